//! Views of a function's control flow.

use index_vec::{IndexVec, index_vec};

use crate::{BlockId, Function};

/// The reachable blocks, each after those that dominate it. The first target of a branch tends to follow it.
pub fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let successors = |block: BlockId| function.blocks[block].successors().collect::<Vec<_>>();
    let mut seen: IndexVec<BlockId, _> = index_vec![false; function.blocks.len()];
    let (mut order, mut stack) = (Vec::new(), vec![(Function::ENTRY, successors(Function::ENTRY))]);
    seen[Function::ENTRY] = true;
    while let Some((block, unvisited)) = stack.last_mut() {
        match unvisited.pop() {
            Some(next) if !std::mem::replace(&mut seen[next], true) => stack.push((next, successors(next))),
            Some(_) => {}
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    order
}

/// For each block, the source of each edge into it from the given blocks.
pub fn predecessors(function: &Function, from: &[BlockId]) -> IndexVec<BlockId, Vec<BlockId>> {
    let mut predecessors: IndexVec<BlockId, Vec<_>> = index_vec![Vec::new(); function.blocks.len()];
    for &block in from {
        for successor in function.blocks[block].successors() {
            predecessors[successor].push(block);
        }
    }
    predecessors
}
