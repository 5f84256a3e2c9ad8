//! What BASIC-80's LIST shows in place of what was typed, since it keeps only the tokens.

use basicc_numbers::{Format, Notation};
use basicc_syntax::{Keyword, Spanned, Token};

/// A constant, given its squeezed and its typed form.
pub(super) fn constant(written: &str, typed: &[u8], before: &[Spanned<Token>]) -> Vec<u8> {
    let spaces = &typed[typed.trim_ascii_end().len()..];
    let digits = written.split(['E', 'D']).next().unwrap_or_default().bytes().filter(u8::is_ascii_digit);
    let is_long = digits.skip_while(|&digit| digit == b'0').count() > 7 && !written.ends_with('!');
    let format = if is_long || written.contains(['D', '#']) { Format::MbfDouble } else { Format::MbfSingle };
    let listed = match written.parse::<u16>() {
        Ok(whole) if i16::try_from(whole).is_ok() || is_line_number(before) => whole.to_string(),
        _ if written.starts_with('&') || written.ends_with('%') => written.to_owned(),
        _ => {
            let value = Notation::MbasicDouble.read_literal(format, written.as_bytes()).value;
            basicc_source::listed_float(format, value.unwrap_or_else(|fault| fault.substitute))
        }
    };
    [listed.as_bytes(), spaces].concat()
}

fn is_line_number(before: &[Spanned<Token>]) -> bool {
    use Keyword::{Else, Gosub, Goto, Restore, Resume, Run, Then};
    let word = before.iter().rfind(|token| !matches!(token.value, Token::Number(_) | Token::Comma));
    word.is_some_and(|word| matches!(word.value, Token::Keyword(Else | Gosub | Goto | Restore | Resume | Run | Then)))
}

/// `GO TO` and `GO SUB` lose their space.
pub(super) fn join_go(listing: &mut Vec<u8>) {
    for second in [&b"TO"[..], b"SUB"] {
        if let Some(go) = listing.strip_suffix(second).map(<[u8]>::trim_ascii_end).filter(|rest| rest.ends_with(b"GO"))
        {
            *listing = [go, second].concat();
        }
    }
}
