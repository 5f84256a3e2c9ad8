//! Which local variables may still be read.

use std::collections::BTreeSet;

use basicc_ir::graph::{predecessors, reverse_postorder};
use basicc_ir::{Block, BlockId, Data, Failure, Function, Home, Instruction, Op, VarId};
use index_vec::{IndexVec, index_vec};

pub(crate) struct Liveness<'a> {
    data: &'a Data,
    /// Locals are few and short-lived, so these sets stay small however large the function is.
    on_entry: IndexVec<BlockId, BTreeSet<VarId>>,
}

impl<'a> Liveness<'a> {
    pub(crate) fn of(function: &Function, data: &'a Data) -> Self {
        let mut liveness = Self { data, on_entry: index_vec![BTreeSet::new(); function.blocks.len()] };
        let mut pending = reverse_postorder(function);
        let predecessors = predecessors(function, &pending);
        while let Some(id) = pending.pop() {
            let live = liveness.before(&function.blocks[id], 0);
            if live != liveness.on_entry[id] {
                liveness.on_entry[id] = live;
                pending.extend(&predecessors[id]);
            }
        }
        liveness
    }

    /// The locals that are live before an instruction of a block, or before its terminator.
    pub(crate) fn before(&self, block: &Block, index: usize) -> BTreeSet<VarId> {
        let mut live = block.terminator.targets().iter().flat_map(|&target| &self.on_entry[target]).copied().collect();
        block.instructions[index..].iter().rev().for_each(|instruction| self.step_back(block, instruction, &mut live));
        live
    }

    /// Turns what is live after an instruction into what is live before it.
    pub(crate) fn step_back(&self, block: &Block, instruction: &Instruction, live: &mut BTreeSet<VarId>) {
        match instruction.op {
            Op::Load(var) if self.data.vars[var].home == Home::Local => _ = live.insert(var),
            Op::Store(var) => _ = live.remove(&var),
            Op::Check(Failure::Exit(target)) => live.extend(&self.on_entry[target]),
            ref op if op.can_fail() => live.extend(block.on_error.iter().flat_map(|&handler| &self.on_entry[handler])),
            _ => {}
        }
    }
}
