//! Types, constants, variables and arrays.

use std::rc::Rc;

use basicc_numbers::{Format, Real};

use crate::VarId;

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Bool,
    /// 64 bits, signed. Addresses are integers too.
    Int,
    /// A number, perhaps with more precision than a variable keeps.
    Real(Format),
    /// A view of a string: see [`basicc_abi::Text`].
    Text,
}

/// What a variable or an element holds. A value is stored only if it fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cell {
    Int16,
    Int32,
    /// An integer of at most this magnitude, in 32 bits if that is enough.
    Bounded(i64),
    /// A number that has been rounded to its format's stored precision.
    Rounded(Format),
    /// Any value of the type, in one word.
    Word(Type),
    /// A word of an array's descriptor. It can be read at any time, and no store to another kind of cell changes it.
    Shape,
    /// Raw memory, reached only through its address.
    Bytes(u32),
}

impl Cell {
    /// The type of a load.
    pub fn value_type(self) -> Type {
        match self {
            Self::Int16 | Self::Int32 | Self::Bounded(_) | Self::Shape | Self::Bytes(_) => Type::Int,
            Self::Rounded(format) => Type::Real(format),
            Self::Word(ty) => ty,
        }
    }

    pub fn size(self) -> u32 {
        match self {
            Self::Int16 => 2,
            Self::Int32 | Self::Bounded(..=0x7FFF_FFFF) | Self::Rounded(Format::Single) => 4,
            Self::Bounded(_) | Self::Rounded(_) | Self::Word(_) | Self::Shape => 8,
            Self::Bytes(size) => size,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Bool(bool),
    Int(i64),
    Real(Format, Real),
    Text(Rc<[u8]>),
}

impl Constant {
    pub fn zero(ty: Type) -> Self {
        match ty {
            Type::Bool => Self::Bool(false),
            Type::Int => Self::Int(0),
            Type::Real(format) => Self::Real(format, Real::ZERO),
            Type::Text => Self::Text(Rc::default()),
        }
    }

    pub fn ty(&self) -> Type {
        match self {
            Self::Bool(_) => Type::Bool,
            Self::Int(_) => Type::Int,
            Self::Real(format, _) => Type::Real(*format),
            Self::Text(_) => Type::Text,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Var {
    /// For people only: two variables may share a name.
    pub name: String,
    pub cell: Cell,
    pub home: Home,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// In memory for the whole run, starting as zero.
    Global,
    /// In each call of a function that mentions it, starting as nothing in particular. It is kept in a register unless
    /// its address is taken.
    Local,
}

/// Elements of one type. Element instructions are given the base address, and name the array so that passes can tell
/// which of them may touch the same memory.
#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub element: Cell,
    pub storage: ArrayStorage,
    /// Whether anything but its own element instructions reads it, or writes anything but zeros to it.
    pub exposed: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ArrayStorage {
    Fixed {
        bytes: VarId,
        length: u32,
    },
    /// `length` is 0 while nothing is allocated.
    Heap {
        base: VarId,
        length: VarId,
    },
}
