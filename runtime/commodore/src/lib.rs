//! Commodore's statements and functions, on the emulated machine.

mod clock;
mod memory;
mod screen;

mod exports {
    use crate::{clock::*, memory::*, screen::*};

    basicc_abi::commodore_functions!(basicc_core::export);
    basicc_abi::commodore_machine_functions!(basicc_core::export);
}
