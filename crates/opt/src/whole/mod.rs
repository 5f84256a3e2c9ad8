//! Integer inference: runs whole numbers as machine integers.
//!
//! Old BASIC holds counters, subscripts and flags in floats. It is easy to see that such a variable is only ever given
//! whole numbers, and usually impossible to prove that they stay small enough to be exact. So each function gets a fast
//! twin, which keeps those variables and arrays as integers, and guards every result that could outgrow its format.
//!
//! If a guard fails, the twin converts every integer back, and goes on from that same instruction in a copy of the
//! ordinary code, for the rest of the run. The range analysis then removes most guards, and often all of them and the
//! ordinary code too.

mod fallback;
mod idioms;
mod infer;
mod localise;
mod twin;

use basicc_ir::{ArrayId, Cell, Function, FunctionId, Heat, Home, Program, Type, VarId};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use crate::analysis::{callees, size};
use infer::{Inference, Node};

/// A larger program is left as it is, since its twin would double the time to compile it.
const LARGEST: usize = 40_000;

/// The magnitude that most integers are held to. Sums of a few of them, and the product of two, need no guard in 64 bits.
const NARROW: i64 = (1 << 30) - 1;

pub(crate) fn run(program: &mut Program) {
    if !is_suitable(program) {
        return;
    }
    let mut functions = program.functions.clone();
    functions.iter_mut().for_each(|function| localise::run(function, &mut program.data));
    let ordinary = std::mem::replace(&mut program.functions, functions);
    let inference = Inference::of(program);
    if !inference.finds_any() {
        program.functions = ordinary;
        return;
    }
    let plan = Plan::new(inference, program);
    let twins: Vec<_> = program
        .functions
        .iter_enumerated()
        .map(|(id, function)| twin::build(id, function, &plan, &mut program.data))
        .collect();
    program.functions = ordinary;
    program.functions.extend(twins);
    program.functions.swap(Program::MAIN, plan.twin_of(Program::MAIN));
    program.functions.push(fallback::converter(&plan, &mut program.data));
}

fn is_suitable(program: &Program) -> bool {
    let blocks = || program.functions.iter().flat_map(|function| &function.blocks);
    let mut calls = program.functions.iter().flat_map(callees);
    // A trapped error in a callee that had fallen back would land in its caller's fast code.
    let calls_are_safe = if blocks().any(|block| block.on_error.is_some()) {
        calls.next().is_none()
    } else {
        calls.all(|callee| callee != Program::MAIN)
    };
    calls_are_safe
        && blocks().any(|block| block.heat == Heat::Hot)
        && program.functions.iter().map(size).sum::<usize>() <= LARGEST
}

/// What the twins share.
struct Plan {
    inference: Inference,
    /// The integer that stands for each whole variable.
    vars: IndexVec<VarId, Option<VarId>>,
    /// What the fast code has in the same memory as an array.
    arrays: IndexVec<ArrayId, Option<ArrayId>>,
    /// Whether the program has left the fast code.
    fallen_back: VarId,
    /// Where a twin that has fallen back leaves a result that its fast caller expected as an integer.
    results: FxHashMap<Type, VarId>,
    function_count: usize,
}

impl Plan {
    fn new(inference: Inference, program: &mut Program) -> Self {
        let data = &mut program.data;
        let vars = data.vars.indices().map(|var| {
            let original = data.vars[var].clone();
            let most = inference.limit(Node::Var(var), original.cell.value_type())?;
            Some(data.add_var(format!("{}.whole", original.name), Cell::Bounded(most), original.home))
        });
        let vars = vars.collect();
        let arrays = data.arrays.indices().map(|array| {
            let mut twin = data.arrays[array].clone();
            match (inference.limit(Node::Array(array), twin.element.value_type()), twin.element) {
                (Some(most), _) => twin.element = Cell::Bounded(most),
                // Under a name of its own, its range is not spoilt by what the ordinary code stores.
                (None, Cell::Rounded(format)) if format.is_ieee() && !twin.exposed => data.arrays[array].exposed = true,
                (None, _) => return None,
            }
            twin.name += ".whole";
            Some(data.arrays.push(twin))
        });
        let arrays = arrays.collect();
        let mut results = FxHashMap::default();
        for ty in program.functions.iter().filter_map(|function: &Function| function.result) {
            results.entry(ty).or_insert_with(|| data.add_var("fallback.result", Cell::Word(ty), Home::Global));
        }
        let fallen_back = data.add_var("fallen_back", Cell::Int32, Home::Global);
        Self { inference, vars, arrays, fallen_back, results, function_count: program.functions.len() }
    }

    fn twin_of(&self, function: FunctionId) -> FunctionId {
        function + self.function_count
    }

    fn converter(&self) -> FunctionId {
        FunctionId::new(2 * self.function_count)
    }

    /// Variables that were made after the plan have no twin.
    fn whole_var(&self, var: VarId) -> Option<VarId> {
        self.vars.get(var).copied().flatten()
    }
}
