//! What a variable, an array, a parameter or a result can hold at any time in the run.
//!
//! These ranges start as zero, and grow by what is stored until they settle. They carry facts through memory and calls.

use std::collections::BTreeSet;

use basicc_ir::{ArrayId, FunctionId, Heat, Op, Program, Type, Value, VarId};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::{Interval, has_range, reals};
use crate::analysis::size;

/// Each round walks the whole program, so a larger one than this goes without.
const LARGEST: usize = 6000;
const EXACT_ROUNDS: u32 = 2;
/// In later rounds, a range that still grows is given up.
const WIDENING_ROUNDS: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    Var(VarId),
    Array(ArrayId),
    Parameter(FunctionId, Value),
    Result(FunctionId),
}

struct Holding {
    ty: Type,
    /// What this round takes it to hold.
    assumed: Interval,
    given: Interval,
}

pub(super) struct Holdings {
    /// Only those that hot code reads.
    known: FxHashMap<Holder, Holding>,
    round: u32,
}

impl Holdings {
    pub(super) fn new(program: &Program, addressed: &IndexVec<VarId, bool>) -> Self {
        let is_small = program.functions.iter().map(size).sum::<usize>() <= LARGEST;
        let mut read = Vec::new();
        for function in program.functions.iter().filter(|_| is_small) {
            let hot = function.blocks.iter().filter(|block| block.heat == Heat::Hot);
            for instruction in hot.flat_map(|block| &block.instructions) {
                let holder = match instruction.op {
                    Op::Load(var) if !addressed[var] => Holder::Var(var),
                    Op::LoadElement(array) if !program.data.arrays[array].exposed => Holder::Array(array),
                    Op::Call(id) => {
                        let callee = &program.functions[id];
                        read.extend(
                            callee.parameters.iter().map(|&value| (Holder::Parameter(id, value), callee.values[value])),
                        );
                        Holder::Result(id)
                    }
                    _ => continue,
                };
                read.extend(instruction.result.map(|result| (holder, function.values[result])));
            }
        }
        let zero = |(holder, ty)| (holder, Holding { ty, assumed: Interval::only(0), given: Interval::only(0) });
        Self { known: read.into_iter().filter(|&(_, ty)| has_range(ty)).map(zero).collect(), round: 0 }
    }

    /// Its range, within the limit that its type sets.
    pub(super) fn of(&self, holder: Holder, limit: Interval) -> Interval {
        self.known.get(&holder).and_then(|holding| holding.assumed.meet(limit)).unwrap_or(limit)
    }

    pub(super) fn give(&mut self, holder: Holder, range: Interval) {
        self.known.entry(holder).and_modify(|holding| holding.given = holding.given.hull(range));
    }

    /// Ends a round, and tells whether its assumptions held.
    pub(super) fn settle(&mut self) -> bool {
        let integers = BTreeSet::from([-0x7FFF, -0x7F, 0x7F, 0x7FFF]);
        let (reals, mut held) = (reals::plateaus().collect(), true);
        self.round += 1;
        self.known.retain(|_, Holding { ty, assumed, given }| {
            if assumed.contains(*given) {
                return true;
            }
            held = false;
            let bounds = if *ty == Type::Int { &integers } else { &reals };
            *assumed = if self.round <= EXACT_ROUNDS { *given } else { assumed.widened(*given, Interval::ANY, bounds) };
            self.round <= WIDENING_ROUNDS
        });
        held
    }
}
