//! Variables whose address the program has asked for, which the runtime reads and writes from then on.

use basicc_abi::{Address, Real, Text};

use crate::storage::text_assign;
use crate::{Result, Runtime};

/// A variable or a whole array. Compiled code gives its address and length together, and it lasts until CLR.
pub struct Cells<T> {
    first: *mut T,
    count: usize,
}

impl<T: Copy + Default> Cells<T> {
    /// `T` must be what compiled code keeps there: `i16`, `Text`, or a `Real` that takes a whole word.
    pub fn new(first: Address, count: i64) -> Self {
        Self { first: first.0.cast(), count: count as usize }
    }

    pub fn get(&self, index: usize) -> T {
        // SAFETY: the index is inside the array.
        if index < self.count { unsafe { self.first.add(index).read() } } else { T::default() }
    }

    fn put(&self, index: usize, value: T) {
        if index < self.count {
            // SAFETY: the index is inside the array.
            unsafe { self.first.add(index).write(value) }
        }
    }
}

impl Cells<i16> {
    pub fn set(&self, index: usize, value: i16) {
        self.put(index, value);
    }
}

impl Cells<Real> {
    pub fn set(&self, index: usize, value: Real) {
        self.put(index, value);
    }
}

impl Cells<Text> {
    pub fn set(&self, rt: &mut Runtime, index: usize, bytes: &[u8]) -> Result<()> {
        let value = rt.temporaries.copy(bytes)?;
        text_assign(rt, self.get(index), value).map(|owned| self.put(index, owned))
    }
}
