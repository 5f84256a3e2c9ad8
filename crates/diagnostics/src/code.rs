use strum::{Display, EnumIter, EnumString};

/// The stable name of a kind of diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, EnumIter, EnumString)]
#[strum(serialize_all = "kebab-case")]
pub enum Code {
    /// A character that the dialect or its machine lacks.
    Character,
    /// Spacing or length that the dialect forbids.
    Layout,
    /// A line number that is missing, out of range or out of order.
    LineNumber,
    Syntax,
    /// An `$INCLUDE` whose file cannot be read, or that includes itself.
    Include,
    /// A size beyond one of the compiler's limits.
    Limit,
    /// A statement or function that a compiled program cannot run.
    Unsupported,

    InvalidName,
    NameConflict,
    TypeMismatch,
    ConstantOverflow,
    ArgumentCount,
    /// A DIM or OPTION BASE that is repeated, misplaced or out of range.
    Declaration,
    InvalidData,

    UndefinedLine,
    DuplicateLabel,
    UnclosedBlock,
    UnopenedBlock,
    LoopVariable,
    JumpIntoLoop,
    MisplacedEnd,

    /// A DEF whose name, parameters or form the dialect does not allow.
    InvalidDefinition,
    UndefinedFunction,
    DuplicateDefinition,
    Recursion,
}
