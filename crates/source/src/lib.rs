//! Turns a file's bytes into a listing and the machine's codes for each line.
//!
//! People read the listing, and diagnostics point into it. The lexer reads the codes, which are what the original
//! would have had in memory: `{clr}` is one code there, and `π` another.

mod assemble;
mod basic80;
mod commodore;
mod crunch;
mod decode;
mod enterprise;
mod line;

use basicc_charset::Charset;
use basicc_diagnostics::{Code, Diagnostic, Excerpt, Span};
use basicc_dialect::{Dialect, KeywordMatching, SavedForm};

pub use assemble::{File, Finder};
pub use basic80::listed_float;
pub use basic80::saved::is_saved_by_basic80;
pub use commodore::saved::{load_address, tokenised};
pub use enterprise::Listing;
pub use enterprise::saved::is_saved as is_enterprise_program;
pub use line::{Crunched, Line, StoredFloat};

/// The largest file that is read, in bytes.
pub const LARGEST_FILE: usize = 16 << 20;

#[derive(Debug, Default)]
pub struct Source {
    /// The program as Unicode text, with LF line ends.
    pub text: String,
    pub lines: Vec<Line>,
    /// Where each module but the first starts in the text.
    pub modules: Vec<u32>,
    /// Which files the text came from, if it may be more than one.
    pub excerpts: Vec<Excerpt>,
    pub diagnostics: Vec<Diagnostic>,
    pub is_tokenised: bool,
}

/// A file that is not a program at all.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("it is larger than the limit of {} MB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("the tokenised program is cut short at offset {0}")]
    Truncated(usize),
    #[error("the tokenised program is damaged at offset {0}")]
    Damaged(usize),
    #[error("it holds several programs: save each in a file of its own")]
    SeveralPrograms,
    #[error("it is a saved IS-BASIC program, which the dialect `{0}` cannot read")]
    NotForEnterprise(String),
    #[error("it is a tokenised BASIC-80 program, which the dialect `{0}` cannot read")]
    SavedByBasic80(String),
    #[error("it is a tokenised Commodore program, which the dialect `{0}` cannot read")]
    WrongDialect(String),
    #[error("it is not BASIC text or a tokenised program: there is a zero byte at offset {0}")]
    Binary(usize),
    #[error(
        "it is in QuickBASIC's binary \"Fast Load and Save\" format: open it in QB.EXE, and choose File, Save As, Text"
    )]
    QuickBasicBinary,
    #[error("a program in the dialect `{0}` is one file")]
    NoModules(String),
    #[error("in its module {0}: {1}")]
    Module(String, Box<ReadError>),
}

impl Source {
    pub fn read(bytes: &[u8], dialect: &Dialect) -> Result<Self, ReadError> {
        Self::read_start(bytes, dialect, usize::MAX)
    }

    /// As `read`, but text is split into no more than so many lines.
    pub fn read_start(bytes: &[u8], dialect: &Dialect, most_lines: usize) -> Result<Self, ReadError> {
        if bytes.len() > LARGEST_FILE {
            return Err(ReadError::TooLarge);
        }
        if matches!(bytes, [0xFC, 0x00, 0x01 | 0x02, 0x00, ..]) {
            return Err(ReadError::QuickBasicBinary);
        } else if is_enterprise_program(bytes) {
            return match dialect.text.saved_form {
                SavedForm::Enterprise => Ok(Self { is_tokenised: true, ..enterprise::saved::read(bytes)? }),
                _ => Err(ReadError::NotForEnterprise(dialect.name.clone())),
            };
        }
        match (load_address(bytes), dialect.text.saved_form) {
            (Some(_), SavedForm::Commodore) => {
                Ok(Self { is_tokenised: true, ..commodore::saved::read(bytes, &dialect.words)? })
            }
            (Some(_), _) => Err(ReadError::WrongDialect(dialect.name.clone())),
            (None, SavedForm::Basic80) if is_saved_by_basic80(bytes) => {
                Ok(Self { is_tokenised: true, ..basic80::saved::read(bytes, dialect)? })
            }
            (None, _) if is_saved_by_basic80(bytes) => Err(ReadError::SavedByBasic80(dialect.name.clone())),
            (None, _) => Ok(Self::from_text(decode::text(bytes, &dialect.text)?, dialect, most_lines)),
        }
    }

    fn from_text(text: String, dialect: &Dialect, most_lines: usize) -> Self {
        let charset = dialect.text.charset;
        let petcat = (charset == Charset::Petscii).then(|| commodore::Petcat::for_program(&text));
        let (mut lines, mut diagnostics, mut start) = (Vec::new(), Vec::new(), 0);
        for physical in decode::lines(&text) {
            if lines.len() >= most_lines && !lines.last().is_some_and(Line::is_continued) {
                break;
            }
            let (mut line, mut rest) = (Line::starting_at(start), physical);
            while let Some(character) = rest.chars().next() {
                let (code, count, length) = match &petcat {
                    _ if rest.starts_with(basic80::CONTINUATION) => (Some(b'\n'), 1, basic80::CONTINUATION.len()),
                    Some(petcat) => petcat.encode(character, rest),
                    None => (charset.encode(character), 1, character.len_utf8()),
                };
                let span = line.span().after();
                if code.is_none() {
                    let message = format!("the machine has no character `{}`", &rest[..length]);
                    let span = Span::new(span.start, span.start + length as u32);
                    diagnostics
                        .push(Diagnostic::warning(Code::Character, span, message).with_note("it is read as `?`"));
                }
                line.push(&[code.unwrap_or(b'?')].repeat(count), length);
                rest = &rest[length..];
            }
            if dialect.text.keywords == KeywordMatching::Crunched {
                crunch::crunch(&mut line, dialect);
            }
            start = line.span().end + 1;
            match lines.last_mut().filter(|_| dialect.text.continued_lines) {
                Some(last) if Line::is_continued(last) => last.continue_with(line),
                _ => lines.push(line),
            }
        }
        Self { text, lines, diagnostics, ..Self::default() }
    }
}
