//! Decides what is held as an integer.
//!
//! Numbers flow along a graph of variables, arrays, results and values. Something *can* be an integer if no fraction
//! flows to it. It is *wanted* as one if it flows to hot code. Being wrong costs speed and never correctness, but one
//! failed guard slows the whole rest of the run, so nothing is made an integer without a reason.

use basicc_abi::{Binary, Format, Real, Rounding, Unary, functions as rt};
use basicc_ir::{
    ArrayId, ArrayStorage, Block, Constant, Function, FunctionId, Heat, Home, Instruction, Op, Primitive, Program,
    Terminator, Type, Value, VarId,
};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::NARROW;
use super::idioms::{Idiom, Kind};
use crate::analysis::{addressed, definitions};

/// A product with a constant up to this seldom overflows, so it is made in integers even if only a float needs it.
const SMALL_FACTOR: i64 = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Var(VarId),
    Array(ArrayId),
    Result(FunctionId),
    /// Parameters are values too.
    Value(FunctionId, Value),
}

pub(super) struct Inference {
    whole: FxHashSet<Node>,
    /// The variables that accumulate sums or products, which get the format's whole range.
    growing: FxHashSet<Node>,
}

impl Inference {
    pub(super) fn of(program: &Program) -> Self {
        let mut graph = Graph::default();
        graph.add_exposed(program);
        for (id, function) in program.functions.iter_enumerated() {
            let scan = Scan::new(program, id);
            function.blocks.iter().for_each(|block| scan.block(block, &mut graph));
        }
        graph.solve()
    }

    pub(super) fn finds_any(&self) -> bool {
        self.whole.iter().any(|node| !matches!(node, Node::Value(..)))
    }

    pub(super) fn is_whole(&self, node: Node) -> bool {
        self.whole.contains(&node)
    }

    /// The greatest magnitude that a holder may have, if it is to be an integer.
    pub(super) fn limit(&self, node: Node, ty: Type) -> Option<i64> {
        let Type::Real(format) = ty else { return None };
        let most = if self.growing.contains(&node) { exact_limit(format) } else { exact_limit(format).min(NARROW) };
        self.is_whole(node).then_some(most)
    }
}

/// The greatest magnitude up to which a format's arithmetic on integers is exact.
pub(super) fn exact_limit(format: Format) -> i64 {
    format.whole_limit().min(1 << 53) - 1
}

/// The same for the right operand of a product: Commodore 2.0 gets `1*16777217` wrong.
pub(super) fn factor_limit(format: Format) -> i64 {
    if format == Format::Cbm2 { (1 << 24) - 1 } else { exact_limit(format) }
}

pub(super) fn whole_value(format: Format, value: Real) -> Option<i64> {
    let whole = format.to_int(value, Rounding::Floor);
    let is_exact = || format.from_int(whole) == value || (whole == 0 && format.to_f64(value) == 0.0);
    (whole.unsigned_abs() <= exact_limit(format).unsigned_abs() && is_exact()).then_some(whole)
}

#[derive(Default)]
struct Graph {
    /// The first can be an integer only if the second is.
    needs: Vec<(Node, Node)>,
    /// Nodes that gain from being integers only together, and what must be wanted for that to matter, if anything.
    groups: Vec<(Option<Node>, Vec<Node>)>,
    fractional: Vec<Node>,
    /// Numbers from outside, which are guessed to be whole if they are used as integers.
    inputs: Vec<Node>,
    used_as_integers: Vec<Node>,
    growing: FxHashSet<Node>,
}

impl Graph {
    fn add_exposed(&mut self, program: &Program) {
        let addressed = addressed(program);
        self.fractional.extend(addressed.indices().filter(|&var| addressed[var]).map(Node::Var));
        for (id, array) in program.data.arrays.iter_enumerated() {
            let home = match array.storage {
                ArrayStorage::Fixed { bytes: var, .. } | ArrayStorage::Heap { base: var, .. } => {
                    program.data.vars[var].home
                }
            };
            self.fractional.extend((array.exposed || home == Home::Local).then_some(Node::Array(id)));
        }
    }

    fn solve(self) -> Inference {
        let (sources, users) =
            (adjacency(self.needs.iter().copied()), adjacency(self.needs.iter().map(|&(user, source)| (source, user))));
        let integral = closure(self.used_as_integers, |node| sources.get(&node).cloned().unwrap_or_default());
        let doubtful = self.inputs.into_iter().filter(|input| !integral.contains(input));
        let fractional =
            closure(self.fractional.into_iter().chain(doubtful), |node| users.get(&node).cloned().unwrap_or_default());
        let feasible = self.groups.iter().filter(|(_, group)| !group.iter().any(|node| fractional.contains(node)));
        let helpers = adjacency(feasible.flat_map(|(reason, group)| group.iter().map(move |&node| (*reason, node))));
        let seeds = helpers.get(&None).cloned().unwrap_or_default();
        let whole = closure(seeds, |node| {
            sources.get(&node).into_iter().chain(helpers.get(&Some(node))).flatten().copied().collect()
        });
        Inference { whole, growing: self.growing }
    }
}

fn adjacency<K: Eq + std::hash::Hash>(edges: impl Iterator<Item = (K, Node)>) -> FxHashMap<K, Vec<Node>> {
    let mut map = FxHashMap::<_, Vec<_>>::default();
    edges.for_each(|(from, to)| map.entry(from).or_default().push(to));
    map
}

fn closure(seeds: impl IntoIterator<Item = Node>, next: impl Fn(Node) -> Vec<Node>) -> FxHashSet<Node> {
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(seeds));
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            pending.extend(next(node));
        }
    }
    seen
}

struct Scan<'a> {
    program: &'a Program,
    id: FunctionId,
    function: &'a Function,
    definitions: IndexVec<Value, Option<&'a Instruction>>,
    uses: IndexVec<Value, u32>,
    /// The quotients that are guessed to be whole.
    reductions: FxHashSet<Value>,
}

impl<'a> Scan<'a> {
    fn new(program: &'a Program, id: FunctionId) -> Self {
        let (function, reductions) = (&program.functions[id], FxHashSet::default());
        let scan =
            Self { program, id, function, definitions: definitions(function), uses: function.use_counts(), reductions };
        Self { reductions: scan.find_reductions(), ..scan }
    }

    /// Finds each `N=N/D` in a function that also tests whether D divides N.
    fn find_reductions(&self) -> FxHashSet<Value> {
        let sources = |values: &[Value]| {
            Vec::from_iter(values.iter().map(|&value| self.definitions[value].map(|source| &source.op)))
        };
        let tails = self
            .function
            .blocks
            .iter()
            .flat_map(|block| (0..block.instructions.len()).map(|index| &block.instructions[index..]));
        let tests = tails
            .filter_map(|rest| Idiom::starting(rest, &self.uses))
            .filter(|idiom| matches!(idiom.kind, Kind::Divisible { .. }));
        let tested: FxHashSet<_> = tests.map(|idiom| sources(&idiom.operands)).collect();
        let reduction = |store: &Instruction| {
            let Op::Store(var) = store.op else { return None };
            let mut division = self.definitions[store.operands[0]]?;
            if let Op::Primitive(Primitive::Unary(_, Unary::Round)) = division.op {
                division = self.definitions[division.operands[0]]?;
            }
            let operands = matches!(division.op, Op::Primitive(Primitive::Binary(_, Binary::Divide)))
                .then(|| sources(&division.operands))?;
            division.result.filter(|_| operands[0] == Some(&Op::Load(var)) && tested.contains(&operands))
        };
        self.function.instructions().filter_map(reduction).collect()
    }

    fn node(&self, value: Value) -> Node {
        Node::Value(self.id, value)
    }

    fn is_real(&self, value: Value) -> bool {
        matches!(self.function.values[value], Type::Real(_))
    }

    fn constant(&self, value: Value) -> Option<i64> {
        match self.definitions[value]?.op {
            Op::Constant(Constant::Real(format, real)) => whole_value(format, real),
            _ => None,
        }
    }

    fn block(&self, block: &Block, graph: &mut Graph) {
        let is_hot = block.heat == Heat::Hot;
        for (index, instruction) in block.instructions.iter().enumerate() {
            let operands = || instruction.operands.iter().map(|&value| self.node(value)).collect::<Vec<_>>();
            self.sinks(instruction, graph);
            if let Some(Idiom { kind: Kind::Quotient(_), result: quotient, .. }) =
                Idiom::starting(&block.instructions[index..], &self.uses)
            {
                graph.used_as_integers.extend(operands());
                graph.groups.push((Some(self.node(quotient)), operands()));
                graph.groups.extend(is_hot.then(|| (None, [operands(), vec![self.node(quotient)]].concat())));
            }
            if let Op::Primitive(primitive @ (Primitive::ToInt(..) | Primitive::Compare(..))) = instruction.op {
                graph
                    .used_as_integers
                    .extend(operands().into_iter().filter(|_| matches!(primitive, Primitive::ToInt(..))));
                graph.groups.extend(is_hot.then(|| (None, operands())));
            }
            if let Some(result) = instruction.result.filter(|&result| self.is_real(result)) {
                let is_cheap = self.source(instruction, result, graph);
                graph.groups.extend((is_hot && is_cheap).then(|| (None, vec![self.node(result)])));
            }
        }
        if let Terminator::Return(Some(value)) = block.terminator {
            graph.needs.push((Node::Result(self.id), self.node(value)));
        }
    }

    fn sinks(&self, instruction: &Instruction, graph: &mut Graph) {
        match (&instruction.op, instruction.operands.as_slice()) {
            (&Op::Store(var), &[value]) => {
                graph.needs.push((Node::Var(var), self.node(value)));
                graph.growing.extend(self.can_grow_fast(value, 4).then_some(Node::Var(var)));
            }
            (&Op::StoreElement(array), &[.., value]) => graph.needs.push((Node::Array(array), self.node(value))),
            (&Op::Call(callee), arguments) => {
                let parameters =
                    self.program.functions[callee].parameters.iter().map(|&value| Node::Value(callee, value));
                graph.needs.extend(parameters.zip(arguments.iter().map(|&value| self.node(value))));
            }
            _ => {}
        }
    }

    /// Whether a value is a product, a sum of two variables, a large constant or a float made whole.
    fn can_grow_fast(&self, value: Value, depth: u32) -> bool {
        let Some(Instruction { op: Op::Primitive(primitive), operands, .. }) =
            self.definitions[value].filter(|_| depth > 0)
        else {
            return self.constant(value).is_some_and(|constant| constant.abs() > NARROW);
        };
        match primitive {
            Primitive::Binary(_, Binary::Add | Binary::Subtract)
                if operands.iter().all(|&value| self.constant(value).is_none()) =>
            {
                true
            }
            Primitive::Binary(_, Binary::Multiply | Binary::Divide) => true,
            _ => operands.iter().any(|&operand| self.can_grow_fast(operand, depth - 1)),
        }
    }

    /// Notes what a number depends on, and tells whether computing it as an integer risks little.
    fn source(&self, instruction: &Instruction, result: Value, graph: &mut Graph) -> bool {
        let (node, operands) = (self.node(result), instruction.operands.as_slice());
        let mut needs = |source| graph.needs.push((node, source));
        match instruction.op {
            Op::Constant(_) if self.constant(result).is_some() => return false,
            Op::Load(var) => needs(Node::Var(var)),
            Op::LoadElement(array) => needs(Node::Array(array)),
            Op::Call(callee) => needs(Node::Result(callee)),
            _ if let Some(reader) = self.reader(instruction) => {
                let has_no_fractions = reader == &rt::read_real && self.data_is_whole();
                graph.inputs.extend((!has_no_fractions).then_some(node));
                return false;
            }
            Op::Primitive(Primitive::FromInt(_)) => {}
            // Of a fraction, these are converted by a guard.
            Op::Primitive(Primitive::Unary(_, Unary::Floor | Unary::Truncate | Unary::Sign)) => {
                graph.groups.push((Some(node), vec![self.node(operands[0])]));
                return false;
            }
            Op::Primitive(Primitive::Binary(format, Binary::Multiply))
                if self.constant(operands[1]).is_none_or(|factor| factor.abs() <= factor_limit(format)) =>
            {
                operands.iter().for_each(|&operand| needs(self.node(operand)));
                return operands
                    .iter()
                    .filter_map(|&operand| self.constant(operand))
                    .any(|factor| factor.abs() <= SMALL_FACTOR);
            }
            _ if self.reductions.contains(&result) => operands.iter().for_each(|&operand| needs(self.node(operand))),
            Op::Primitive(
                Primitive::Binary(_, Binary::Add | Binary::Subtract)
                | Primitive::Unary(_, Unary::Negate | Unary::Abs | Unary::Round | Unary::RoundLimit)
                | Primitive::Convert { .. },
            ) => operands.iter().for_each(|&operand| needs(self.node(operand))),
            _ => {
                graph.fractional.push(node);
                return false;
            }
        }
        true
    }

    /// The runtime function behind a number from INPUT or READ, once that number has no extra bits to lose.
    fn reader(&self, instruction: &Instruction) -> Option<&'static basicc_abi::Function> {
        let call = match (&instruction.op, self.function.values[instruction.result?]) {
            (Op::Primitive(Primitive::Unary(_, Unary::Round)), _) => self.definitions[instruction.operands[0]]?,
            (_, Type::Real(format)) if !format.has_extra_precision() => instruction,
            _ => return None,
        };
        [&rt::input_real, &rt::read_real].into_iter().find(|&reader| call.op == Op::Runtime(reader))
    }

    fn data_is_whole(&self) -> bool {
        let is_fraction =
            |text: &[u8]| text.array_windows().any(|pair| matches!(pair, [b'.', b'0'..=b'9'] | [b'0'..=b'9', b'E']));
        !self.program.manifest.data.iter().any(|datum| is_fraction(&datum.item.text))
    }
}
