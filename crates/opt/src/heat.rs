//! Marks the blocks that are worth making fast: those in loops that wait for no one, and the functions that they call.

use basicc_abi::functions as rt;
use basicc_ir::{BlockId, Function, FunctionId, Heat, Op, Program};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use crate::analysis::{Loop, call_order, callees, hot_cost, loops, size};

/// Hot code is several times larger and slower to compile. Past this cost, only the tightest loops are hot.
const MOST_HOT: usize = 4000;
/// A loop with more instructions than this outside its inner loops is a whole program, most of which seldom runs.
const LARGEST_LOOP: usize = 1000;
const IN_NO_LOOP: usize = usize::MAX;

pub(crate) fn run(program: &mut Program) {
    // The size of the smallest loop that each function is called in.
    let mut callers: IndexVec<FunctionId, usize> = index_vec![IN_NO_LOOP; program.functions.len()];
    let mut ranked = Vec::new();
    for group in call_order(program).into_iter().rev() {
        for &id in &group {
            let function = &program.functions[id];
            let is_recursive = callees(function).any(|callee| group.contains(&callee));
            let around = callers[id].min(if is_recursive { size(function) } else { IN_NO_LOOP });
            let mut tightest = index_vec![around; function.blocks.len()];
            loops(function).iter().for_each(|nest| tighten(function, nest, &mut tightest));
            for (block, &around) in tightest.iter_enumerated().filter(|&(_, &around)| around != IN_NO_LOOP) {
                ranked.push((around, id, block));
                for instruction in &function.blocks[block].instructions {
                    if let Op::Call(callee) = instruction.op {
                        callers[callee] = callers[callee].min(around + size(&program.functions[callee]));
                    }
                }
            }
        }
    }
    ranked.sort_unstable();
    let mut budget = MOST_HOT;
    for (_, function, block) in ranked {
        let block = &mut program.functions[function].blocks[block];
        if let (Heat::Plain, Some(left)) = (block.heat, budget.checked_sub(hot_cost(block))) {
            (block.heat, budget) = (Heat::Hot, left);
        }
    }
}

fn tighten(function: &Function, nest: &Loop, tightest: &mut IndexVec<BlockId, usize>) {
    let inner: FxHashSet<_> = nest.inner.iter().flat_map(|inner| &inner.blocks).collect();
    let own = nest.blocks.iter().filter(|block| !inner.contains(block));
    let own_size: usize = own.map(|&block| function.blocks[block].instructions.len()).sum();
    let instructions = || nest.blocks.iter().flat_map(|&block| &function.blocks[block].instructions);
    if own_size <= LARGEST_LOOP && !instructions().any(|instruction| instruction.op == Op::Runtime(&rt::input_begin)) {
        let size = instructions().count();
        nest.blocks.iter().for_each(|&block| tightest[block] = tightest[block].min(size));
    }
    nest.inner.iter().for_each(|inner| tighten(function, inner, tightest));
}
