//! The logos token sets. `Lexeme` starts a token, and the others extend it where a dialect allows more.

use basicc_syntax::Operator;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
pub(super) enum Lexeme {
    #[regex(b"[ \t\n]+")]
    Space,
    #[regex(b"[A-Za-z][A-Za-z0-9]*")]
    #[token(b"?")]
    Word,
    #[regex(br"[0-9]+(\.[0-9]*)?|\.[0-9]*")]
    Digits,
    #[regex(b"&[Hh][0-9A-Fa-f]*|&[Oo][0-7]*|&[0-7]+")]
    Radix,
    #[token(b"\"")]
    Quote,
    #[regex(b"[<=>]")]
    Comparison,

    #[token(b"^", |_| Operator::Power)]
    #[token(b"*", |_| Operator::Multiply)]
    #[token(b"/", |_| Operator::Divide)]
    #[token(b"\\", |_| Operator::IntegerDivide)]
    #[token(b"&", |_| Operator::Join)]
    Operator(Operator),
    #[token(b"+")]
    Plus,
    #[token(b"-")]
    Minus,
    #[token(b"(")]
    Open,
    #[token(b")")]
    Close,
    #[token(b",")]
    Comma,
    #[token(b";")]
    Semicolon,
    #[token(b":")]
    Colon,
    #[token(b"#")]
    Hash,
}

/// Tokens for interpreters that fetch characters through a routine that skips spaces.
#[derive(Logos)]
#[logos(utf8 = false)]
pub(super) enum Spaced {
    #[regex(b"[A-Za-z][A-Za-z0-9 ]*")]
    Name,
    #[regex(br"[0-9][0-9 ]*(\.[0-9 ]*)?|\.[0-9 ]*")]
    Digits,
}

/// Such an interpreter needs no digits after the E either.
#[derive(Logos)]
#[logos(utf8 = false)]
pub(super) enum SpacedExponent {
    #[regex(b"[EeDd] *[+-]?[0-9 ]*")]
    Exponent,
}

#[derive(Logos)]
#[logos(utf8 = false)]
pub(super) enum Exponent {
    #[regex(b"[EeDd][+-]?[0-9]+")]
    Exponent,
}

/// The token that `codes` start with, and its length.
pub(super) fn first<'a, T>(codes: &'a [u8]) -> Option<(T, usize)>
where
    T: Logos<'a, Source = [u8], Extras = ()>,
{
    let mut lexer = T::lexer(codes);
    let token = lexer.next()?.ok()?;
    Some((token, lexer.span().end))
}

pub(super) fn length<'a, T>(codes: &'a [u8]) -> usize
where
    T: Logos<'a, Source = [u8], Extras = ()>,
{
    first::<T>(codes).map_or(0, |(_, length)| length)
}
