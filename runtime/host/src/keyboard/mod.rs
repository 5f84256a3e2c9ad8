//! Where keys come from: standard input, or someone at a display.

mod key;
mod live;
mod stream;

pub use key::{Key, KeyChange, KeyPress, Modifiers};
pub(crate) use live::LiveKeys;
pub(crate) use stream::Stream;
