//! The clauses that a dialect's statements take.

/// Words, or a sign, that mean something only inside one statement.
#[derive(Clone, Debug)]
pub struct Clause {
    pub spelling: String,
    pub kind: ClauseKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClauseKind {
    /// At the start, or after a value.
    Plain,
    /// Also after a comma or a semicolon.
    Listed,
    /// Among the first, which a colon then divides from the rest of the statement.
    Heading,
}

impl Clause {
    pub(crate) fn list(written: &str) -> Vec<Self> {
        let clause = |written: &str| {
            let (spelling, kind) = match (written.strip_suffix(':'), written.strip_suffix('*')) {
                (Some(spelling), _) => (spelling, ClauseKind::Heading),
                (_, Some(spelling)) => (spelling, ClauseKind::Listed),
                _ => (written, ClauseKind::Plain),
            };
            Self { spelling: spelling.to_owned(), kind }
        };
        written.split(',').map(str::trim).map(clause).filter(|clause| !clause.spelling.is_empty()).collect()
    }
}
