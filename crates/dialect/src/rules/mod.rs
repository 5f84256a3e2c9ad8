//! The sections of a dialect file that only the compiler reads, apart from DEF and the vocabulary.

mod control;
mod syntax;
mod text;
mod values;

pub use control::*;
pub use syntax::*;
pub use text::*;
pub use values::*;
