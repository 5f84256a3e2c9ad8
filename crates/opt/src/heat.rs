//! Marks the blocks that are worth making fast: those in loops that wait for no one, and the functions that they call.

use basicc_abi::functions as rt;
use basicc_ir::{BlockId, Function, FunctionId, Heat, Op, Program};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::analysis::{Loop, call_order, callees, loops};

/// Hot code is several times larger and slower to compile. Past this many instructions, only the deepest loops are hot.
const MOST_HOT: usize = 8000;
/// A loop with more instructions than this outside its inner loops is a whole program, most of which seldom runs.
const LARGEST_LOOP: usize = 2500;

pub(crate) fn run(program: &mut Program) {
    // How many loops deep each function is called, at most.
    let mut entry_depths: IndexVec<FunctionId, usize> = index_vec![0; program.functions.len()];
    let mut ranked = Vec::new();
    for group in call_order(program).into_iter().rev() {
        for &id in &group {
            let function = &program.functions[id];
            let is_recursive = callees(function).any(|callee| group.contains(&callee));
            let mut depths = index_vec![entry_depths[id] + usize::from(is_recursive); function.blocks.len()];
            loops(function).iter().for_each(|nest| deepen(function, nest, &mut depths));
            for (block, &depth) in depths.iter_enumerated().filter(|&(_, &depth)| depth > 0) {
                ranked.push((std::cmp::Reverse(depth), id, block));
                for instruction in &function.blocks[block].instructions {
                    if let Op::Call(callee) = instruction.op {
                        entry_depths[callee] = entry_depths[callee].max(depth);
                    }
                }
            }
        }
    }
    ranked.sort_unstable();
    let mut budget = MOST_HOT;
    for (_, function, block) in ranked {
        let block = &mut program.functions[function].blocks[block];
        if let (Heat::Plain, Some(left)) = (block.heat, budget.checked_sub(block.instructions.len())) {
            (block.heat, budget) = (Heat::Hot, left);
        }
    }
}

fn deepen(function: &Function, nest: &Loop, depths: &mut IndexVec<BlockId, usize>) {
    let inner: FxHashSet<_> = nest.inner.iter().flat_map(|inner| &inner.blocks).collect();
    let own = nest.blocks.iter().filter(|block| !inner.contains(block));
    let size: usize = own.map(|&block| function.blocks[block].instructions.len()).sum();
    let mut instructions = nest.blocks.iter().flat_map(|&block| &function.blocks[block].instructions);
    if size <= LARGEST_LOOP && !instructions.any(|instruction| instruction.op == Op::Runtime(&rt::input_begin)) {
        nest.blocks.iter().for_each(|&block| depths[block] += 1);
    }
    nest.inner.iter().for_each(|inner| deepen(function, inner, depths));
}
