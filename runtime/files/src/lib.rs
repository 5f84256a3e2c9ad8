//! Microsoft's sequential and random files, and the printer, on the host's file system.

mod bytes;
mod directory;
mod file;
mod names;
mod printer;
mod records;
mod store;
mod table;
mod text;

pub use printer::printer_select;

mod exports {
    use crate::{bytes::*, directory::*, printer::*, records::*, table::*, text::*};

    basicc_abi::file_functions!(basicc_core::export);
}
