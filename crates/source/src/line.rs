use std::ops::Range;

use basicc_diagnostics::Span;
use basicc_dialect::WordId;

/// One physical line, as the machine's codes.
#[derive(Debug)]
pub struct Line {
    pub codes: Vec<u8>,
    /// Where each code starts in the listing, and then where the line ends.
    offsets: Vec<u32>,
    /// The keywords whose places are already settled, by crunching or by the tokens of a saved program.
    pub keywords: Vec<Crunched>,
    pub floats: Vec<StoredFloat>,
}

#[derive(Clone, Debug)]
pub struct Crunched {
    pub codes: Range<usize>,
    pub word: WordId,
}

/// A constant of a saved program, in Microsoft Binary Format, whose digits in the listing start at this code.
#[derive(Clone, Debug)]
pub struct StoredFloat {
    pub start: usize,
    pub bytes: Vec<u8>,
}

impl Line {
    pub fn span(&self) -> Span {
        self.span_of(0..self.codes.len())
    }

    pub fn span_of(&self, codes: Range<usize>) -> Span {
        Span::new(self.offsets[codes.start], self.offsets[codes.end])
    }

    pub(crate) fn starting_at(offset: u32) -> Self {
        Self { codes: Vec::new(), offsets: vec![offset], keywords: Vec::new(), floats: Vec::new() }
    }

    /// Adds the codes that the next `length` bytes of the listing stand for.
    pub(crate) fn push(&mut self, codes: &[u8], length: usize) {
        let start = self.offsets.pop().unwrap_or_default();
        self.codes.extend(codes);
        self.offsets.resize(self.codes.len(), start);
        self.offsets.push(start + length as u32);
    }

    /// Whether it ends in a `_` that is not in a string, a remark or DATA.
    pub(crate) fn is_continued(&self) -> bool {
        let Some(before) = self.codes.trim_ascii_end().strip_suffix(b"_") else { return false };
        let pieces = || before.split(|&code| code == b'"');
        let takes_the_rest = |unquoted: &[u8]| {
            let mut words = unquoted.split(|code| !code.is_ascii_alphanumeric() && !b".$".contains(code));
            unquoted.contains(&b'\'')
                || words.any(|word| word.eq_ignore_ascii_case(b"REM") || word.eq_ignore_ascii_case(b"DATA"))
        };
        pieces().count() % 2 == 1 && !pieces().step_by(2).any(takes_the_rest)
    }

    /// Puts a space in place of the final `_`, and the next line after it.
    pub(crate) fn continue_with(&mut self, next: Self) {
        self.codes.truncate(self.codes.trim_ascii_end().len() - 1);
        self.codes.push(b' ');
        self.offsets.truncate(self.codes.len());
        self.codes.extend(next.codes);
        self.offsets.extend(next.offsets);
    }

    pub(crate) fn remove(&mut self, codes: Range<usize>) {
        self.codes.drain(codes.clone());
        self.offsets.drain(codes);
    }
}
