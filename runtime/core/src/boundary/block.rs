//! A program's variable or array, as the bytes that graphics statements and PEEK work on.

use basicc_abi::{Address, Holding, Text};

/// Memory that compiled code has handed over. It may be used during that call, or while it is on loan.
#[derive(Clone, Copy)]
pub struct Block {
    start: *mut u8,
    length: usize,
    /// A string variable holds an address, so no program may see or set its bytes.
    holds_text: bool,
}

impl Block {
    /// `bytes` is the size of the variable, or of one element.
    pub fn of(whole: Address, bytes: i64, holding: Holding) -> Self {
        let (start, length) = match holding {
            Holding::Bytes | Holding::Text => (whole.0, bytes as usize),
            Holding::Elements => {
                // SAFETY: compiled code gives a descriptor, which starts with the elements' address and number.
                let [start, count] = unsafe { whole.0.cast::<[usize; 2]>().read_unaligned() };
                (std::ptr::with_exposed_provenance_mut(start), count * bytes as usize)
            }
            Holding::Characters => {
                // SAFETY: compiled code gives a string variable, whose characters are writable.
                let text = unsafe { whole.0.cast::<Text>().read_unaligned() };
                (text.address(), text.length())
            }
        };
        Self { start, length, holds_text: holding == Holding::Text }
    }

    pub fn length(self) -> usize {
        self.length
    }

    /// How far into the block a place is. Any other address stands for the start.
    pub fn offset_of(self, place: Address) -> usize {
        Some(place.0.addr().wrapping_sub(self.start.addr())).filter(|&offset| offset < self.length).unwrap_or(0)
    }

    pub(crate) fn extent(self) -> std::ops::Range<usize> {
        self.start.addr()..self.start.addr() + self.length
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        if self.holds_text || self.length == 0 {
            return &mut [];
        }
        // SAFETY: the block is alive, compiled code is waiting for the runtime, and any bits are a valid number.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.length) }
    }

    /// The value, if the block is a string variable.
    pub fn text(self) -> Option<Text> {
        // SAFETY: the block is alive, and compiled code said that it is such a variable.
        self.holds_text.then(|| unsafe { self.start.cast::<Text>().read_unaligned() })
    }
}
