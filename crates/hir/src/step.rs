use basicc_abi::{Effect, Error, Function};
use basicc_diagnostics::Span;

use crate::{ArrayId, Expr, ExprKind, GuardId, Label, LineId, LoopId, Place, StatementId, StepId, VariableId};

#[derive(Debug)]
pub struct Step {
    pub action: Action,
    pub statement: StatementId,
}

/// A statement as RESUME sees it.
#[derive(Debug)]
pub struct Statement {
    pub start: StepId,
    pub line: LineId,
    pub span: Span,
}

#[derive(Debug)]
pub enum Action {
    Nothing,
    /// The places are found before the value is evaluated. They all have its type.
    Assign(Vec<Place>, Expr),
    /// Exchanges the values of two places of one type.
    Swap([Place; 2]),
    /// Hands a variable's own string to the runtime, before the other arguments, and keeps the one that comes back.
    Revise(Place, &'static Function, Vec<Expr>),
    Evaluate(Expr),
    Dimension(ArrayId, Vec<Bounds>),
    /// Zeroes an array of a fixed shape, and takes away the shape of any other.
    Erase(ArrayId),
    /// Binds a dynamic variable anew in the running call. If that has already bound it, this is the error.
    Declare(VariableId, Error),
    /// Opens a WHEN block, whose end is at the label.
    OpenGuard(GuardId, Label),
    /// CLR: forgets variables, arrays, open loops and GOSUBs.
    Clear,
    /// Comes just before a `Clear`, which then spares these and leaves files open.
    Keep(Kept),

    Jump(Label),
    JumpUnless(Expr, Label),
    /// Jumps to the label at an index, or falls through if there is none.
    Switch(Expr, Vec<Label>),
    Gosub(Label),
    Return,
    /// Forgets the newest GOSUB, and goes on.
    DropGosub,
    /// Returns from a procedure.
    Leave(Option<Expr>),
    Resume(Resume),
    /// Leaves every procedure that a trapped error came from, and jumps.
    ResumeAt(Label),

    /// Pushes a loop on the run-time stack.
    OpenLoop(LoopId),
    /// Advances the open loop that has this counter, or the innermost one.
    Next(Option<VariableId>),
    /// Drops the newest DO with every loop and GOSUB above it, and goes back to it or goes on.
    CloseDo {
        repeats: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Kept {
    pub variables: Vec<VariableId>,
    pub arrays: Vec<ArrayId>,
}

#[derive(Debug)]
pub struct Bounds {
    pub lower: Expr,
    pub upper: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resume {
    Retry,
    Next,
}

impl Action {
    /// The expressions that it evaluates itself, and everything in them.
    pub fn nodes(&self) -> impl Iterator<Item = &Expr> {
        self.operands().into_iter().flat_map(Expr::nodes)
    }

    pub fn operands(&self) -> Vec<&Expr> {
        match self {
            Self::Assign(places, value) => places.iter().flat_map(Place::subscripts).chain([value]).collect(),
            Self::Swap(places) => places.iter().flat_map(Place::subscripts).collect(),
            Self::Revise(place, _, arguments) => place.subscripts().iter().chain(arguments).collect(),
            Self::Evaluate(value) | Self::JumpUnless(value, _) | Self::Switch(value, _) => vec![value],
            Self::Leave(value) => value.iter().collect(),
            Self::Dimension(_, bounds) => bounds.iter().flat_map(|bounds| [&bounds.lower, &bounds.upper]).collect(),
            _ => Vec::new(),
        }
    }

    /// The places that it stores to.
    pub fn places(&self) -> &[Place] {
        match self {
            Self::Assign(places, _) => places,
            Self::Swap(places) => places,
            Self::Revise(place, ..) => std::slice::from_ref(place),
            _ => &[],
        }
    }

    /// The labels that it can jump to and not come back from.
    pub fn jumps(&self) -> &[Label] {
        match self {
            Self::Jump(label) | Self::JumpUnless(_, label) | Self::ResumeAt(label) => std::slice::from_ref(label),
            Self::OpenGuard(_, end) => std::slice::from_ref(end),
            Self::Switch(_, labels) => labels,
            _ => &[],
        }
    }

    /// Whether the next step can follow it. After a GOSUB, that is by way of the subroutine.
    pub fn falls_through(&self) -> bool {
        match self {
            Self::Evaluate(Expr { kind: ExprKind::Fail(..), .. }) => false,
            Self::Evaluate(Expr { kind: ExprKind::Runtime(function), .. }) => function.effect != Effect::Final,
            Self::CloseDo { repeats } => !repeats,
            Self::Jump(_) | Self::Return | Self::Leave(_) | Self::Resume(_) | Self::ResumeAt(_) => false,
            _ => true,
        }
    }
}
