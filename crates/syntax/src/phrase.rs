//! Commodore's own statements. Each is a verb and clauses, and only the verb tells what its clauses may be.

use basicc_diagnostics::Span;
use strum::{Display, EnumString};

use crate::{Expr, Spanned};

#[derive(Debug)]
pub struct Phrase {
    pub verb: Spanned<Verb>,
    pub clauses: Vec<Clause>,
}

/// In `BOX ,0,0,9;45` the first clause has no value, and the last is led by a semicolon.
#[derive(Debug)]
pub struct Clause {
    pub lead: Lead,
    pub value: Option<Expr>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    /// The clause follows the verb.
    Verb,
    Comma,
    Semicolon,
    Hash,
    To,
    On,
    Clr,
    For,
    Gosub,
    Next,
}

/// A dialect file gives one of these as a meaning with `.cbm` after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Verb {
    Begin,
    Bend,
    Exit,
    Trap,
    Resume,
    Restore,
    Run,
    Dispose,
    Help,
    Go,
    Monitor,
    SprDef,

    GetKey,
    #[strum(serialize = "GET#")]
    GetFile,
    Key,
    RReg,

    Graphic,
    Draw,
    Locate,
    Box,
    Circle,
    Paint,
    SShape,
    GShape,
    MovSpr,
    SprSav,
    Collision,

    Load,
    Record,
    DOpen,
    Append,
    DClose,
    Directory,
    Header,
    Scratch,
    Rename,
    Copy,
    Concat,
    Backup,
    Collect,
    DClear,
    DSave,
    DVerify,
    DLoad,
    BSave,
    BLoad,
    Boot,
}

impl Verb {
    pub fn of_meaning(meaning: &str) -> Option<Self> {
        meaning.strip_suffix(".cbm")?.parse().ok()
    }
}
