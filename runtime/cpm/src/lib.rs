//! BASIC-80's console, memory and ports.

mod console;
mod memory;

mod exports {
    use crate::{console::*, memory::*};

    basicc_abi::cpm_functions!(basicc_core::export);
}
