//! Finds the range of every integer and IEEE number, and removes the checks and branches that cannot go the other way.
//!
//! Ranges flow forwards through the variables, and are narrowed by every branch and check that they pass. Round a loop,
//! a range that grows jumps to the next bound that its variable has been tested against, so `FOR I=1 TO 24` settles
//! at once on exactly that.

mod holdings;
mod interval;
mod reals;
mod walk;

use std::collections::BTreeSet;

use basicc_ir::{
    BlockId, Constant, Data, Function, FunctionId, Heat, Instruction, IntOp, Op, Primitive, Program, Type, VarId,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::analysis::{addressed, callees};
use holdings::Holdings;
use interval::Interval;
use walk::Walk;

/// Blocks times tracked variables. A larger function tracks only its busiest variables.
const MOST_STATE: usize = 200_000;
/// After this many growths of one block's ranges, those that still grow are given up.
const PATIENCE: u32 = 20;

pub(crate) fn run(program: &mut Program) {
    for (function, block, index, op) in improvements(program) {
        let instruction = &mut program.functions[function].blocks[block].instructions[index];
        if matches!(op, Op::Constant(_)) {
            instruction.operands.clear();
        }
        instruction.op = op;
    }
}

fn has_range(ty: Type) -> bool {
    ty == Type::Int || matches!(ty, Type::Real(format) if format.is_ieee())
}

/// The variables whose ranges are followed. The rest are known only by what their cells can hold.
struct Tracked {
    slots: FxHashMap<VarId, usize>,
    vars: Vec<VarId>,
    limits: State,
}

/// The range of each tracked variable.
type State = Vec<Interval>;

impl Tracked {
    fn choose(function: &Function, data: &Data, addressed: &IndexVec<VarId, bool>) -> Self {
        let mut weights = FxHashMap::<VarId, usize>::default();
        for block in &function.blocks {
            for instruction in &block.instructions {
                if let Op::Load(var) = instruction.op
                    && has_range(data.vars[var].cell.value_type())
                    && !addressed[var]
                {
                    *weights.entry(var).or_default() += if block.heat == Heat::Hot { 16 } else { 1 };
                }
            }
        }
        let mut vars: Vec<_> = weights.keys().copied().collect();
        vars.sort_by_key(|var| (std::cmp::Reverse(weights[var]), *var));
        vars.truncate(MOST_STATE / function.blocks.len());
        Self {
            slots: vars.iter().copied().zip(0..).collect(),
            limits: vars.iter().map(|&var| Interval::of_cell(data.vars[var].cell)).collect(),
            vars,
        }
    }
}

/// The instructions that the ranges allow a cheaper operation for. The blocks must be in reverse postorder.
fn improvements(program: &Program) -> Vec<(FunctionId, BlockId, usize, Op)> {
    let addressed = addressed(program);
    let mut holdings = Holdings::new(program, &addressed);
    let solver = |(id, function): (FunctionId, &Function)| Solver {
        walk: Walk::new(program, id, Tracked::choose(function, &program.data, &addressed)),
        states: index_vec![None; function.blocks.len()],
        growths: index_vec![0; function.blocks.len()],
    };
    let mut solvers: IndexVec<FunctionId, _> = program.functions.iter_enumerated().map(solver).collect();
    let runs_once = program.functions.iter().flat_map(callees).all(|callee| callee != Program::MAIN);
    loop {
        for (id, solver) in solvers.iter_mut_enumerated() {
            let start = solver.walk.initial_state(&holdings, runs_once && id == Program::MAIN);
            solver.solve(start, &mut holdings);
        }
        if holdings.settle() {
            break;
        }
    }
    let mut improvements = Vec::new();
    for (id, Solver { mut walk, states, .. }) in solvers.into_iter_enumerated() {
        for (block, state) in states.into_iter_enumerated().filter_map(|(block, state)| Some((block, state?))) {
            walk.through(block, state, &mut holdings, |walk, index, instruction| {
                improvements.extend(improved(instruction, walk).map(|op| (id, block, index, op)));
            });
        }
    }
    improvements
}

/// Finds the state on entry to each block of one function.
struct Solver<'a> {
    walk: Walk<'a>,
    states: IndexVec<BlockId, Option<State>>,
    growths: IndexVec<BlockId, u32>,
}

impl Solver<'_> {
    /// Goes on from the last round, since the holdings have only grown.
    fn solve(&mut self, start: State, holdings: &mut Holdings) {
        self.states[Function::ENTRY] = Some(start);
        let mut pending: BTreeSet<_> = self.states.indices().filter(|&id| self.states[id].is_some()).collect();
        while let Some(id) = pending.pop_first() {
            let state = self.states[id].clone().unwrap_or_default();
            for (target, incoming) in self.walk.through(id, state, holdings, |_, _, _| {}) {
                if self.merge(target, incoming, target <= id) {
                    pending.insert(target);
                }
            }
        }
    }

    /// Tells whether the state grew.
    fn merge(&mut self, target: BlockId, incoming: State, is_backwards: bool) -> bool {
        let Some(known) = &mut self.states[target] else {
            self.states[target] = Some(incoming);
            return true;
        };
        let mut grew = false;
        for (slot, (known, incoming)) in known.iter_mut().zip(incoming).enumerate() {
            if !known.contains(incoming) {
                grew = true;
                *known = match self.growths[target] {
                    _ if !is_backwards => known.hull(incoming),
                    ..PATIENCE => known.widened(incoming, self.walk.limit(slot), self.walk.bounds_tested(slot)),
                    _ => known.widened(incoming, self.walk.limit(slot), &BTreeSet::new()),
                };
            }
        }
        self.growths[target] += u32::from(grew && is_backwards);
        grew
    }
}

fn improved(instruction: &Instruction, walk: &Walk<'_>) -> Option<Op> {
    let result = instruction.result.filter(|_| !matches!(instruction.op, Op::Constant(_)))?;
    if instruction.op.has_effect() {
        // Arithmetic has a finite range only if it cannot fail.
        return walk.range(result).finite_ends().and(match instruction.op {
            Op::Primitive(Primitive::Binary(format, op)) => Some(Op::Primitive(Primitive::SureBinary(format, op))),
            Op::Primitive(Primitive::Unary(format, op)) => Some(Op::Primitive(Primitive::SureUnary(format, op))),
            _ => None,
        });
    }
    let operands: Vec<_> = instruction.operands.iter().map(|&value| walk.range(value)).collect();
    let primitive =
        match (walk.function.values[result], walk.range(result).single(), &instruction.op, operands.as_slice()) {
            (Type::Int, Some(value), ..) => return Some(Op::Constant(Constant::Int(value))),
            (Type::Bool, Some(value), ..) => return Some(Op::Constant(Constant::Bool(value != 0))),
            // A test of one end is a single comparison.
            (.., &Op::Primitive(Primitive::Within { least, most }), &[value]) if least != 0 && value.least >= least => {
                Primitive::Within { least: i64::MIN, most }
            }
            (.., &Op::Primitive(Primitive::Within { least, most }), &[value]) if value.most <= most => {
                Primitive::Within { least, most: i64::MAX }
            }
            (
                ..,
                Op::Primitive(Primitive::Int(op @ (IntOp::Quotient | IntOp::FloorQuotient | IntOp::Remainder))),
                operands,
            ) if operands.iter().all(|&range| Interval::new(0, u32::MAX.into()).contains(range)) => {
                Primitive::Int(if *op == IntOp::Remainder { IntOp::SmallRemainder } else { IntOp::SmallQuotient })
            }
            _ => return None,
        };
    Some(Op::Primitive(primitive))
}
