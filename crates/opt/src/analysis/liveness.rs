//! Which local variables may still be read.

use std::collections::BTreeSet;

use basicc_ir::graph::{predecessors, reverse_postorder};
use basicc_ir::{Block, BlockId, Data, Failure, Function, Home, Instruction, Op, VarId};
use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

pub(crate) struct Liveness {
    /// Those that the function reads, in order. A [`Live`] has a bit for each.
    locals: Vec<VarId>,
    on_entry: IndexVec<BlockId, Live>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Live(FixedBitSet);

impl Liveness {
    pub(crate) fn of(function: &Function, data: &Data) -> Self {
        let read = function.instructions().filter_map(|instruction| match instruction.op {
            Op::Load(var) if data.vars[var].home == Home::Local => Some(var),
            _ => None,
        });
        let locals = Vec::from_iter(BTreeSet::from_iter(read));
        let on_entry = index_vec![Live(FixedBitSet::with_capacity(locals.len())); function.blocks.len()];
        let mut liveness = Self { locals, on_entry };
        let reachable = reverse_postorder(function);
        let (predecessors, mut pending) = (predecessors(function, &reachable), BTreeSet::from_iter(reachable));
        while let Some(id) = pending.pop_last() {
            let live = liveness.before(&function.blocks[id], 0);
            if live != liveness.on_entry[id] {
                liveness.on_entry[id] = live;
                pending.extend(&predecessors[id]);
            }
        }
        liveness
    }

    /// What is live before an instruction of a block, or before its terminator.
    pub(crate) fn before(&self, block: &Block, index: usize) -> Live {
        let mut live = Live(FixedBitSet::with_capacity(self.locals.len()));
        block.terminator.targets().iter().for_each(|&target| live.0.union_with(&self.on_entry[target].0));
        block.instructions[index..].iter().rev().for_each(|instruction| self.step_back(block, instruction, &mut live));
        live
    }

    /// Turns what is live after an instruction into what is live before it.
    pub(crate) fn step_back(&self, block: &Block, instruction: &Instruction, live: &mut Live) {
        match instruction.op {
            Op::Load(var) | Op::Store(var) if let Ok(bit) = self.locals.binary_search(&var) => {
                live.0.set(bit, instruction.result.is_some());
            }
            Op::Check(Failure::Exit(target)) => live.0.union_with(&self.on_entry[target].0),
            ref op if let Some(handler) = block.on_error.filter(|_| op.can_fail()) => {
                live.0.union_with(&self.on_entry[handler].0)
            }
            _ => {}
        }
    }

    pub(crate) fn includes(&self, live: &Live, var: VarId) -> bool {
        self.locals.binary_search(&var).is_ok_and(|bit| live.0[bit])
    }

    pub(crate) fn members(&self, live: &Live) -> Vec<VarId> {
        live.0.ones().map(|bit| self.locals[bit]).collect()
    }
}
