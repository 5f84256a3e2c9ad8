//! The passes that make the IR fast. None of them changes what a program does.
//!
//! Cranelift selects instructions, allocates registers and tidies pure expressions. Anything that needs to know about
//! variables, number formats or checks is done here.

mod analysis;
mod counted;
mod heat;
mod inline;
mod ranges;
mod registers;
mod rotate;
mod selects;
mod simplify;
mod whole;

use basicc_ir::Program;

pub struct Pass {
    pub name: &'static str,
    pub run: fn(&mut Program),
}

/// In the order in which they run.
pub const PASSES: &[Pass] = &[
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "inline", run: inline::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "heat", run: heat::run },
    Pass { name: "rotate", run: rotate::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "whole", run: whole::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "ranges", run: ranges::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "fuse", run: simplify::fuse_rounding },
    Pass { name: "selects", run: selects::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "counted", run: counted::run },
    Pass { name: "simplify", run: simplify::run },
    Pass { name: "registers", run: registers::run },
    Pass { name: "simplify", run: simplify::run },
];
