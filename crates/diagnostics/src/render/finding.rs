//! A diagnostic with its places worked out. It is also an object of the `json` format.

use serde::Serialize;

use super::Report;
use crate::{Diagnostic, Severity, Span};

#[derive(Serialize)]
pub(super) struct Finding<'a> {
    pub code: String,
    pub severity: &'static str,
    pub message: &'a str,
    pub file: &'a str,
    #[serde(flatten)]
    pub place: Place,
    basic_line: Option<u32>,
    dialect: Option<&'a str>,
    original_error: Option<&'a str>,
    accepted_by: &'a [String],
    pub related: Vec<Related<'a>>,
    notes: &'a [String],
    help: Option<&'static str>,
    #[serde(skip)]
    pub diagnostic: &'a Diagnostic,
}

/// Lines and characters count from 1, and the end is just past the last character.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Place {
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

#[derive(Serialize)]
pub(super) struct Related<'a> {
    pub message: &'a str,
    #[serde(flatten)]
    pub place: Place,
}

impl<'a> Finding<'a> {
    pub(super) fn all_in(report: &'a Report) -> impl Iterator<Item = Self> {
        let lines = Lines::of(&report.text);
        report.diagnostics.iter().map(move |diagnostic| Self {
            code: diagnostic.code.to_string(),
            severity: if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            message: &diagnostic.message,
            file: &report.file,
            place: lines.place(diagnostic.span),
            basic_line: diagnostic.basic_line,
            dialect: report.dialect.as_deref(),
            original_error: diagnostic.original.as_deref(),
            accepted_by: &diagnostic.accepted_by,
            related: diagnostic
                .related
                .iter()
                .map(|(span, message)| Related { message, place: lines.place(*span) })
                .collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help(),
            diagnostic,
        })
    }

    pub(super) fn headline(&self) -> String {
        match self.basic_line {
            Some(number) => format!("{} (in line {number})", self.message),
            None => self.message.to_owned(),
        }
    }

    /// For formats that have one field for all that there is to say.
    pub(super) fn paragraphs(&self) -> impl Iterator<Item = String> {
        let help = self.help.map(|help| format!("help: {help}"));
        [self.headline()].into_iter().chain(self.diagnostic.remarks()).chain(help)
    }
}

struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Self {
        Self { text, starts: [0].into_iter().chain(text.match_indices('\n').map(|(end, _)| end + 1)).collect() }
    }

    fn place(&self, span: Span) -> Place {
        let [(line, column), (end_line, end_column)] = [span.start, span.end.max(span.start)].map(|offset| {
            let offset = self.text.floor_char_boundary(offset as usize);
            let line = self.starts.partition_point(|&start| start <= offset);
            (line, self.text[self.starts[line - 1]..offset].chars().count() + 1)
        });
        Place { line, column, end_line, end_column }
    }
}
