//! Variables whose address the program has asked for, which the runtime reads and writes from then on.

use basicc_abi::{Address, Holding, ItemKind, Real, Text};

use crate::storage::text_assign;
use crate::{Block, Result, Runtime};

/// A variable or a whole array, which a machine shows in its own format. It lasts until it is cleared or erased.
#[derive(Clone, Copy)]
pub struct Values {
    first: *mut u8,
    pub count: usize,
    pub kind: ItemKind,
}

impl Values {
    /// Compiled code gives the addresses of the first value and the last together.
    pub fn new(first: Address, last: Address, kind: ItemKind) -> Self {
        let alone = Self { first: first.0, count: 1, kind };
        Self { count: alone.index_of(last) + 1, ..alone }
    }

    pub fn is(self, other: Self) -> bool {
        self.first == other.first
    }

    pub fn index_of(self, place: Address) -> usize {
        let size = if self.kind == ItemKind::Integer { size_of::<i16>() } else { size_of::<Real>() };
        (place.0.addr() - self.first.addr()) / size
    }

    /// `T` must be what compiled code keeps there: `i16`, `Text`, or a `Real` that takes a whole word.
    pub fn cells<T>(self) -> Cells<T> {
        Cells { first: self.first.cast(), count: self.count }
    }

    /// None unless there is a string at the index.
    pub fn characters(self, index: usize) -> Option<Block> {
        let cell = Address(self.first.wrapping_add(index * size_of::<Text>()));
        (self.kind == ItemKind::Text && index < self.count).then(|| Block::of(cell, 0, Holding::Characters))
    }
}

pub struct Cells<T> {
    first: *mut T,
    count: usize,
}

impl<T: Copy + Default> Cells<T> {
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
