//! Diagnostics with their source lines.

use std::io::IsTerminal;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_to_write_style};

use super::printable;
use crate::{Diagnostic, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Always,
    Never,
}

impl Colour {
    /// A terminal gets colour, unless `NO_COLOR` is set.
    pub fn of(stream: &impl IsTerminal) -> Self {
        let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        if is_wanted && stream.is_terminal() { Self::Always } else { Self::Never }
    }
}

/// Renders diagnostics about the listing `text`, which came from the file `name`.
pub fn render(diagnostics: &[Diagnostic], name: &str, text: &str, colour: Colour) -> String {
    let file = SimpleFile::new(printable(name), text.split('\n').map(printable).collect::<Vec<_>>().join("\n"));
    let mut buffer = match colour {
        Colour::Always => Buffer::ansi(),
        Colour::Never => Buffer::no_color(),
    };
    for diagnostic in diagnostics {
        let mut shown = convert(diagnostic);
        if emit_to_write_style(&mut buffer, &Config::default(), &file, &shown).is_err() {
            // A span outside the text must not cost the user the message. Writing to memory cannot fail.
            shown.labels.clear();
            emit_to_write_style(&mut buffer, &Config::default(), &file, &shown).ok();
        }
    }
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

fn convert(diagnostic: &Diagnostic) -> diagnostic::Diagnostic<()> {
    let severity = match diagnostic.severity {
        Severity::Error => diagnostic::Severity::Error,
        Severity::Deferred | Severity::Warning => diagnostic::Severity::Warning,
    };
    let basic_line = diagnostic.basic_line.map(|number| format!("in line {number}")).unwrap_or_default();
    let related =
        diagnostic.related.iter().map(|(span, text)| Label::secondary((), span.range()).with_message(printable(text)));
    let notes = diagnostic.remarks().into_iter().chain(diagnostic.help().map(|help| format!("help: {help}")));
    diagnostic::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(printable(&diagnostic.message))
        .with_label(Label::primary((), diagnostic.span.range()).with_message(basic_line))
        .with_labels_iter(related)
        .with_notes_iter(notes.map(|note| printable(&note)))
}
