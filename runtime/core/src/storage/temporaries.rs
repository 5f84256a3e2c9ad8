use basicc_abi::{Error, Text};

use crate::Result;
use crate::boundary::heap::Arena;

/// Room for the strings that one statement makes, in each procedure that is running. Only what is used is ever touched.
const CAPACITY: usize = 256 << 20;

/// The strings that expressions make. They are allocated by moving a pointer, and freed all at once.
pub struct Temporaries {
    arena: Arena,
    /// Those below this belong to statements that are waiting for a procedure.
    floor: usize,
}

impl Temporaries {
    pub(crate) fn new() -> Self {
        Self { arena: Arena::new(CAPACITY), floor: 0 }
    }

    /// A string with these bytes, which lasts until the next statement that makes any.
    pub fn copy(&mut self, bytes: &[u8]) -> Result<Text> {
        self.join(Text::default(), bytes)
    }

    #[inline]
    pub(crate) fn join(&mut self, left: Text, right: &[u8]) -> Result<Text> {
        if left.len() + right.len() > Text::LONGEST {
            return Err(Error::StringTooLong.into());
        }
        self.arena.join(left, right).ok_or(Error::OutOfStringSpace.into())
    }

    pub(crate) fn release(&mut self) {
        self.arena.truncate(self.floor);
    }

    pub(crate) fn protect(&mut self) -> usize {
        std::mem::replace(&mut self.floor, self.arena.used())
    }

    pub(crate) fn unprotect(&mut self, previous: usize) {
        self.floor = previous;
    }
}
