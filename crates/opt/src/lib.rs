//! The passes that make the IR fast.

use basicc_ir::{Heat, Program};

pub fn optimise(program: &mut Program) {
    let blocks = program.functions.iter_mut().flat_map(|function| &mut function.blocks);
    blocks.filter(|block| block.heat == Heat::Plain).for_each(|block| block.heat = Heat::Hot);
}
