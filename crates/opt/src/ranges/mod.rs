//! Finds the range of every integer, and removes the checks and branches that cannot go the other way.
//!
//! Ranges flow forwards through the variables, and are narrowed by every branch and check that they pass. Round a loop,
//! a range that grows jumps to the next bound that its variable has been tested against, so `FOR I=1 TO 24` settles
//! at once on exactly that.

mod interval;
mod walk;

use std::collections::BTreeSet;

use basicc_ir::{
    BlockId, Constant, Data, Function, Heat, Home, Instruction, IntOp, Op, Primitive, Program, Type, VarId,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::analysis::{addressed, definitions};
use interval::Interval;
use walk::Walk;

/// Blocks times tracked variables. A larger function tracks only its busiest variables.
const MOST_STATE: usize = 200_000;
/// After this many growths of one block's ranges, those that still grow are given up.
const PATIENCE: u32 = 12;

pub(crate) fn run(program: &mut Program) {
    let addressed = addressed(program);
    for function in &mut program.functions {
        let tracked = Tracked::choose(function, &program.data, &addressed);
        for (block, index, op) in improvements(function, &program.data, &tracked) {
            let instruction = &mut function.blocks[block].instructions[index];
            if matches!(op, Op::Constant(_)) {
                instruction.operands.clear();
            }
            instruction.op = op;
        }
    }
}

/// The variables whose ranges are followed. The rest are known only by what their cells can hold.
struct Tracked {
    slots: FxHashMap<VarId, usize>,
    limits: State,
    is_global: Vec<bool>,
}

/// The range of each tracked variable.
type State = Vec<Interval>;

impl Tracked {
    fn choose(function: &Function, data: &Data, addressed: &IndexVec<VarId, bool>) -> Self {
        let mut weights = FxHashMap::<VarId, usize>::default();
        for block in &function.blocks {
            for instruction in &block.instructions {
                if let Op::Load(var) = instruction.op
                    && data.vars[var].cell.value_type() == Type::Int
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
            is_global: vars.iter().map(|&var| data.vars[var].home == Home::Global).collect(),
        }
    }
}

/// The instructions that the ranges allow a cheaper operation for. The blocks must be in reverse postorder.
fn improvements(function: &Function, data: &Data, tracked: &Tracked) -> Vec<(BlockId, usize, Op)> {
    let mut walk = Walk::new(function, data, tracked, definitions(function));
    let states = entry_states(function, tracked, &mut walk);
    let mut improvements = Vec::new();
    for (id, state) in states.into_iter_enumerated() {
        let Some(state) = state else { continue };
        walk.through(&function.blocks[id], state, |walk, index, instruction| {
            improvements.extend(improved(instruction, function, walk).map(|op| (id, index, op)));
        });
    }
    improvements
}

fn entry_states(function: &Function, tracked: &Tracked, walk: &mut Walk<'_>) -> IndexVec<BlockId, Option<State>> {
    let mut states: IndexVec<BlockId, Option<State>> = index_vec![None; function.blocks.len()];
    let mut growths: IndexVec<BlockId, u32> = index_vec![0; function.blocks.len()];
    let mut pending = BTreeSet::from([Function::ENTRY]);
    states[Function::ENTRY] = Some(walk.initial_state());
    while let Some(id) = pending.pop_first() {
        let block = &function.blocks[id];
        let mut edges = walk.through(block, states[id].clone().unwrap_or_default(), |_, _, _| {});
        edges.extend(block.on_error.map(|handler| (handler, tracked.limits.clone())));
        for (target, incoming) in edges {
            let Some(known) = &mut states[target] else {
                states[target] = Some(incoming);
                pending.insert(target);
                continue;
            };
            let mut grew = false;
            for (slot, (known, incoming)) in known.iter_mut().zip(incoming).enumerate() {
                if !known.contains(incoming) {
                    grew = true;
                    *known = match growths[target] {
                        _ if target > id => known.hull(incoming),
                        ..PATIENCE => widened(*known, incoming, tracked.limits[slot], walk.bounds_tested(slot)),
                        _ => widened(*known, incoming, tracked.limits[slot], &BTreeSet::new()),
                    };
                }
            }
            if grew {
                growths[target] += u32::from(target <= id);
                pending.insert(target);
            }
        }
    }
    states
}

/// Moves each end that has grown out to the next bound, or else to its limit.
fn widened(known: Interval, incoming: Interval, limit: Interval, bounds: &BTreeSet<i64>) -> Interval {
    let below = || bounds.range(..=incoming.least).next_back().map_or(limit.least, |&bound| bound.max(limit.least));
    let above = || bounds.range(incoming.most..).next().map_or(limit.most, |&bound| bound.min(limit.most));
    Interval::new(
        if incoming.least < known.least { below() } else { known.least },
        if incoming.most > known.most { above() } else { known.most },
    )
}

fn improved(instruction: &Instruction, function: &Function, walk: &Walk<'_>) -> Option<Op> {
    let result =
        instruction.result.filter(|_| !instruction.op.has_effect() && !matches!(instruction.op, Op::Constant(_)))?;
    let operands: Vec<_> = instruction.operands.iter().map(|&value| walk.range(value)).collect();
    let primitive = match (function.values[result], walk.range(result).single(), &instruction.op, operands.as_slice()) {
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
