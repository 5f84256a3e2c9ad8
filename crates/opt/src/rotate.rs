//! Copies the test at the top of a loop to its bottom, so that a trip takes one jump and WHILE looks like FOR.

use basicc_ir::{Heat, Op, Program, Terminator};
use rustc_hash::FxHashMap;

const LONGEST_TEST: usize = 16;

/// The blocks must be in reverse postorder.
pub(crate) fn run(program: &mut Program) {
    for function in &mut program.functions {
        let uses = function.use_counts();
        for id in function.blocks.indices() {
            let latch = &function.blocks[id];
            let Terminator::Jump(header) = latch.terminator else { continue };
            let test = &function.blocks[header];
            let is_test = matches!(test.terminator, Terminator::Branch(..))
                && test.instructions.len() <= LONGEST_TEST
                && test.instructions.iter().all(|instruction| !matches!(instruction.op, Op::Runtime(_) | Op::Call(_)));
            let keeps_its_values = || {
                test.results()
                    .all(|value| test.operands().filter(|&used| used == value).count() == uses[value] as usize)
            };
            if header < id && latch.heat == Heat::Hot && is_test && keeps_its_values() {
                let copy = function.renamed(test.clone(), &mut FxHashMap::default());
                function.blocks[id].terminator = Terminator::Jump(function.blocks.push(copy));
            }
        }
    }
}
