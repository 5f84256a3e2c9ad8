//! WHEN blocks and their handlers.

use index_vec::{IndexVec, define_index_type};

use crate::{Label, LineId, ProcedureId};

define_index_type! { pub struct GuardId = u32; }
define_index_type! { pub struct HandlerId = u32; }

#[derive(Debug, Default)]
pub struct Exceptions {
    pub guards: IndexVec<GuardId, Guard>,
    pub handlers: IndexVec<HandlerId, ProcedureId>,
    /// For each line, if there are any guards. A line that ends a procedure has none, and its caller is resumed.
    pub resumptions: IndexVec<LineId, Option<Resumption>>,
}

/// A WHEN block.
#[derive(Debug)]
pub struct Guard {
    pub handler: HandlerId,
    /// Where control goes when the handler ends.
    pub end: Label,
}

/// Where RETRY and CONTINUE go after an error in a line.
#[derive(Clone, Copy, Debug)]
pub struct Resumption {
    pub retry: Label,
    pub next: Label,
}
