//! The buffers of random files, which FIELD lets string variables view.
//!
//! They are static, so a variable that outlives its file still views memory. Only what is used is ever touched.

use std::cell::Cell;
use std::ops::Range;

use basicc_abi::Text;

const SIZE: usize = Text::LONGEST + 1;

struct Buffers([[Cell<u8>; SIZE]; 256]);

// SAFETY: only the program's thread touches the runtime.
unsafe impl Sync for Buffers {}

static BUFFERS: Buffers = Buffers([const { [const { Cell::new(0) }; SIZE] }; 256]);

#[inline]
pub(super) fn holds(address: *const u8) -> bool {
    address.addr().wrapping_sub(BUFFERS.0.as_ptr().addr()) < size_of::<Buffers>()
}

/// The buffer of one file number.
#[derive(Clone, Copy)]
pub struct RecordBuffer(&'static [Cell<u8>]);

impl RecordBuffer {
    pub fn new(number: u8, length: usize) -> Self {
        Self(&BUFFERS.0[usize::from(number)][..length.min(Text::LONGEST)])
    }

    /// The file number whose buffer a string views, if it is a window.
    pub fn owner_of(text: Text) -> Option<u8> {
        holds(text.address()).then(|| ((text.address().addr() - BUFFERS.0.as_ptr().addr()) / SIZE) as u8)
    }

    pub fn bytes(self) -> &'static [Cell<u8>] {
        self.0
    }

    /// A string that a variable can hold without owning it.
    pub fn window(self, part: Range<usize>) -> Option<Text> {
        // SAFETY: the bytes are static, and being cells, may be written through the view.
        self.0.get(part).map(|part| unsafe { Text::new(part.as_ptr().cast(), part.len()) })
    }
}
