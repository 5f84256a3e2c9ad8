//! Shows diagnostics with their source lines.

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_to_write_style};

use crate::{Diagnostic, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Always,
    Never,
}

/// Renders diagnostics about the listing `text`, which came from the file `name`.
pub fn render(diagnostics: &[Diagnostic], name: &str, text: &str, colour: Colour) -> String {
    let file = SimpleFile::new(name, without_controls(text));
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
    let related = diagnostic.related.iter().map(|(span, text)| Label::secondary((), span.range()).with_message(text));
    diagnostic::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(without_controls(&diagnostic.message))
        .with_label(Label::primary((), diagnostic.span.range()))
        .with_labels_iter(related)
        .with_notes_iter(diagnostic.notes.iter().map(|note| without_controls(note)))
}

/// Keeps a program's text from driving the terminal. Each stand-in has the length of what it hides, so spans hold.
fn without_controls(text: &str) -> String {
    let stand_in = |character: char| match character {
        '\n' | '\t' => character,
        _ if character.is_ascii_control() => '?',
        _ if character.is_control() => '¿',
        _ => character,
    };
    text.chars().map(stand_in).collect()
}
