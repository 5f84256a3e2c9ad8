//! Skips empty blocks, merges straight lines of blocks, and drops those that cannot be reached.

use basicc_ir::graph::{predecessors, reverse_postorder};
use basicc_ir::{Block, BlockId, Function, Heat, Terminator};
use index_vec::{IndexVec, index_vec};

/// Leaves the blocks in reverse postorder, and tells whether there are fewer.
pub(super) fn tidy(function: &mut Function) -> bool {
    let before = function.blocks.len();
    for block in &mut function.blocks {
        if !can_fail(block) {
            block.on_error = None;
        }
    }
    skip_empty_blocks(function);
    merge_chains(function);
    renumber(function);
    function.blocks.len() < before
}

fn can_fail(block: &Block) -> bool {
    block.instructions.iter().any(|instruction| instruction.op.can_fail())
}

fn skip_empty_blocks(function: &mut Function) {
    /// An empty endless loop would be followed for ever.
    const MOST_HOPS: usize = 16;
    let onward = |id: &BlockId| match &function.blocks[*id] {
        Block { instructions, terminator: Terminator::Jump(target), .. } if instructions.is_empty() => Some(*target),
        _ => None,
    };
    let last_hop = |id| std::iter::successors(Some(id), onward).take(MOST_HOPS).last().unwrap_or(id);
    let destinations: IndexVec<BlockId, _> = function.blocks.indices().map(last_hop).collect();
    for block in &mut function.blocks {
        block.terminator.targets_mut().iter_mut().for_each(|target| *target = destinations[*target]);
        if let [first, rest @ ..] = block.terminator.targets()
            && rest.iter().all(|other| other == first)
        {
            block.terminator = Terminator::Jump(*first);
        }
    }
}

fn merge_chains(function: &mut Function) {
    let order = reverse_postorder(function);
    let predecessors = predecessors(function, &order);
    for id in order {
        while let Terminator::Jump(next) = function.blocks[id].terminator
            && next != id
            && predecessors[next].len() == 1
            && can_merge(&function.blocks[id], &function.blocks[next])
        {
            let next = std::mem::take(&mut function.blocks[next]);
            let block = &mut function.blocks[id];
            block.instructions.extend(next.instructions);
            (block.terminator, block.on_error) = (next.terminator, block.on_error.or(next.on_error));
            block.heat = block.heat.max(next.heat);
        }
    }
}

fn can_merge(first: &Block, second: &Block) -> bool {
    let have_one_handler = match (first.on_error, second.on_error) {
        (one, other) if one == other => true,
        (None, _) => !can_fail(first),
        (_, None) => !can_fail(second),
        _ => false,
    };
    have_one_handler && (first.heat == Heat::Cold) == (second.heat == Heat::Cold)
}

fn renumber(function: &mut Function) {
    let order = reverse_postorder(function);
    let mut numbers: IndexVec<BlockId, _> = index_vec![Function::ENTRY; function.blocks.len()];
    order.iter().enumerate().for_each(|(position, &id)| numbers[id] = BlockId::new(position));
    function.blocks = order.into_iter().map(|id| std::mem::take(&mut function.blocks[id])).collect();
    function.blocks.iter_mut().flat_map(Block::successors_mut).for_each(|target| *target = numbers[*target]);
}
