//! The lalrpop grammar of one statement, in any dialect.
//!
//! It accepts the union of the dialects. What a dialect lacks never gets here, because its words are not keywords, or
//! is refused afterwards by a rule. The grammar has a crate of its own so that no other change regenerates it.

use basicc_dialect::Precedence;
use basicc_syntax::{Spanned, StatementKind, Token};
use lalrpop_util::ParseError;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::restriction, unreachable_pub, reason = "generated code")]
    grammar
);

/// Where a statement stopped making sense.
#[derive(Debug)]
pub struct Rejection {
    /// How many tokens are a valid start of a statement.
    pub accepted: usize,
    /// The terminals that could have come next, by their names in the grammar.
    pub expected: Vec<String>,
}

pub fn parse_statement(tokens: &[Spanned<Token>], precedence: &Precedence) -> Result<StatementKind, Rejection> {
    let mut taken = 0_usize;
    let triples =
        tokens.iter().inspect(|_| taken += 1).map(|token| (token.span.start, token.value.clone(), token.span.end));
    grammar::StatementParser::new().parse(precedence, triples).map_err(|error| match error {
        ParseError::UnrecognizedEof { expected, .. } => Rejection { accepted: taken, expected },
        ParseError::UnrecognizedToken { expected, .. } => Rejection { accepted: taken.saturating_sub(1), expected },
        _ => Rejection { accepted: taken.saturating_sub(1), expected: Vec::new() },
    })
}
