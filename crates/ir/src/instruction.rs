use basicc_abi::{Effect, Error};
use basicc_numbers::Unary;
use smallvec::SmallVec;

use crate::{ArrayId, BlockId, Cell, Constant, Data, FunctionId, LineId, Primitive, Value, VarId};

#[derive(Clone, Debug)]
pub struct Instruction {
    pub result: Option<Value>,
    pub op: Op,
    pub operands: SmallVec<[Value; 3]>,
    /// The line that an error here names. With none, it is the line of the call that led here.
    pub line: Option<LineId>,
}

/// The operands of each are given in brackets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Constant(Constant),
    Primitive(Primitive),
    Load(VarId),
    /// `[value]`
    Store(VarId),
    /// `[base, index]`
    LoadElement(ArrayId),
    /// `[base, index, value]`
    StoreElement(ArrayId),
    /// `[base, index, value, condition]` Unless the condition holds, the index may be anything.
    StoreElementIf(ArrayId),
    /// `[base, index, value]` Stores to [`Op::FILLED`] elements, from the index up.
    FillElements(ArrayId),
    /// Taking a variable's address keeps it in memory everywhere.
    AddressOf(VarId),
    /// `[address]`
    LoadAt(Cell),
    /// `[address, value]`
    StoreAt(Cell),
    Runtime(&'static basicc_abi::Function),
    Call(FunctionId),
    /// `[condition, ..]` Goes on if the condition holds, and otherwise leaves the block by a cold path.
    Check(Failure),
    /// Whether there is room on the stack for another call.
    StackHasRoom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Failure {
    Raise(Error),
    /// The second operand is the subscript, since some dialects choose the error by it.
    Subscript,
    /// Continues in another block, which may use the values that were defined before the check.
    Exit(BlockId),
}

impl Op {
    pub const FILLED: i64 = 16;

    /// Whether it can raise or report a BASIC error.
    pub fn can_fail(&self) -> bool {
        match self {
            Self::Primitive(primitive) => primitive.can_fail(),
            Self::Runtime(function) => matches!(function.effect, Effect::Fallible | Effect::Final),
            Self::Call(_) | Self::Check(Failure::Raise(_) | Failure::Subscript) => true,
            _ => false,
        }
    }

    /// Whether it must stay even if its result is not used.
    pub fn has_effect(&self) -> bool {
        match self {
            Self::Store(_)
            | Self::StoreElement(_)
            | Self::StoreElementIf(_)
            | Self::FillElements(_)
            | Self::StoreAt(_)
            | Self::Check(_) => true,
            Self::Runtime(function) => function.effect != Effect::Pure,
            _ => self.can_fail(),
        }
    }

    /// Whether its result is sure to be a number that a variable could hold, given whether its operands are.
    pub fn gives_rounded(&self, operands_are_rounded: bool, data: &Data) -> bool {
        let is_rounded = |cell| matches!(cell, Cell::Rounded(_));
        match *self {
            Self::Constant(Constant::Real(format, value)) => {
                format.unary(Unary::Round, value).is_ok_and(|rounded| rounded == value)
            }
            Self::Load(var) => is_rounded(data.vars[var].cell),
            Self::LoadElement(array) => is_rounded(data.arrays[array].element),
            Self::LoadAt(cell) => is_rounded(cell),
            Self::Primitive(Primitive::Unary(_, Unary::Negate | Unary::Abs | Unary::Floor | Unary::Truncate)) => {
                operands_are_rounded
            }
            Self::Primitive(
                Primitive::Unary(_, Unary::Round | Unary::RoundLimit | Unary::Sign)
                | Primitive::SureUnary(_, Unary::Round | Unary::RoundLimit)
                | Primitive::BinaryRounded(..)
                | Primitive::FromInt(_),
            ) => true,
            _ => false,
        }
    }
}
