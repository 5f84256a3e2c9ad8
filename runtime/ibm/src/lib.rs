//! QuickBASIC's statements and functions, on the emulated PC and the host's system.

mod clock;
mod environment;
mod screen;
mod text;

mod exports {
    use crate::{clock::*, environment::*, screen::*, text::*};

    basicc_abi::pc_functions!(basicc_core::export);
    basicc_abi::pc_text_functions!(basicc_core::export);
    basicc_abi::pc_polling_functions!(basicc_core::export);
}
