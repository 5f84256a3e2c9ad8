//! Repeats the body of a tiny loop, each copy with its own test, so that fewer jumps are taken.

use basicc_ir::{Block, BlockId, Function, Heat, Op, Program, Terminator, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many instructions the copies may have together, apart from constants.
const LARGEST: usize = 48;
const MOST_COPIES: usize = 4;

pub(crate) fn run(program: &mut Program) {
    for function in &mut program.functions {
        let uses = function.use_counts();
        for id in function.blocks.indices() {
            let block = &function.blocks[id];
            let is_loop = matches!(block.terminator, Terminator::Branch(_, targets) if targets.contains(&id));
            let calls =
                block.instructions.iter().any(|instruction| matches!(instruction.op, Op::Runtime(_) | Op::Call(_)));
            if !is_loop || calls || block.heat != Heat::Hot {
                continue;
            }
            let own: FxHashSet<_> = block.results().collect();
            let keeps_its_values = block.operands().filter(|value| own.contains(value)).count()
                == own.iter().map(|&value| uses[value] as usize).sum::<usize>();
            let size = block
                .instructions
                .iter()
                .filter(|instruction| !matches!(instruction.op, Op::Constant(_) | Op::AddressOf(_)))
                .count();
            if keeps_its_values {
                repeat(function, id, (LARGEST / size.max(1)).min(MOST_COPIES));
            }
        }
    }
}

fn repeat(function: &mut Function, first: BlockId, copies: usize) {
    let (body, mut last) = (function.blocks[first].clone(), first);
    for _ in 1..copies {
        let copy = renamed(body.clone(), function);
        let copy = function.blocks.push(copy);
        function.blocks[last]
            .terminator
            .targets_mut()
            .iter_mut()
            .filter(|target| **target == first)
            .for_each(|target| *target = copy);
        last = copy;
    }
}

fn renamed(mut block: Block, function: &mut Function) -> Block {
    let names: FxHashMap<Value, Value> =
        block.results().map(|value| (value, function.values.push(function.values[value]))).collect();
    block
        .instructions
        .iter_mut()
        .flat_map(|instruction| &mut instruction.result)
        .for_each(|result| *result = names[result]);
    block.operands_mut().for_each(|operand| *operand = names.get(operand).copied().unwrap_or(*operand));
    block
}
