//! Lists a line from its tokens, for a machine that keeps no more of it than those.

use basicc_syntax::{Keyword, Token};

use super::Lexer;
use super::keywords::starts_statement;

impl Lexer<'_> {
    /// Adds a token that is about to be pushed, given the codes that it was written as.
    pub(super) fn relist(&mut self, token: &Token, written: &[u8]) {
        let Some(listing) = &mut self.relisting else { return };
        let is_first = starts_statement(&self.tokens);
        match token {
            Token::Remark | Token::Data(_) | Token::Image(_) => {
                let (word, raw) =
                    written.split_at(written.iter().take_while(|code| code.is_ascii_alphabetic()).count());
                listing.verbatim(&word.to_ascii_uppercase(), raw);
            }
            Token::Name(name) => {
                if is_first {
                    listing.statement(b"LET");
                }
                listing.word(name.to_string().as_bytes());
            }
            Token::Number(digits) => {
                let number = self.dialect.formats.single;
                let value = number.notation.read_literal(number.format, digits.as_bytes()).value.unwrap_or_default();
                listing.word(number.notation.write(number.format, value).as_bytes().trim_ascii_start());
            }
            Token::Text(text) => listing.string(text),
            Token::Keyword(Keyword::Tab) => listing.word(b"TAB"),
            Token::Open | Token::Relation(_) => listing.sign(token.to_string().as_bytes()),
            _ if !written.first().is_some_and(u8::is_ascii_alphabetic) => listing.sign(written.trim_ascii_end()),
            _ if is_first => listing.statement(&written.to_ascii_uppercase()),
            Token::Clause(words) => listing.word(words.as_bytes()),
            _ => listing.word(&written.to_ascii_uppercase()),
        }
    }
}
