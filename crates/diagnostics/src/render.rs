//! Shows diagnostics with their source lines.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{Config, emit_to_write_style};

use crate::{Diagnostic, Severity, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Always,
    Never,
}

/// A stretch of a listing that was put together from several files. It lasts until the next one starts.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub start: u32,
    pub file: String,
    /// How many lines of the file stand above it.
    pub lines_before: usize,
}

/// Renders diagnostics about the listing `text`, which came from the file `name` unless it has excerpts.
pub fn render(diagnostics: &[Diagnostic], name: &str, text: &str, excerpts: &[Excerpt], colour: Colour) -> String {
    let whole = [Excerpt { start: 0, file: name.to_owned(), lines_before: 0 }];
    let excerpts = if excerpts.is_empty() { &whole } else { excerpts };
    let (mut file, mut added) = (SimpleFiles::new(), BTreeMap::new());
    let mut locate = |span: Span| {
        let index = excerpts.partition_point(|excerpt| excerpt.start <= span.start).saturating_sub(1);
        let (excerpt, end) = (&excerpts[index], excerpts.get(index + 1).map_or(text.len(), |next| next.start as usize));
        let id = *added.entry(index).or_insert_with(|| {
            let own = without_controls(&text[excerpt.start as usize..end]);
            file.add(without_controls(&excerpt.file), "\n".repeat(excerpt.lines_before) + &own)
        });
        let moved = |offset: u32| (offset - excerpt.start) as usize + excerpt.lines_before;
        (id, moved(span.start)..moved(span.end.max(span.start)))
    };
    let converted: Vec<_> = diagnostics.iter().map(|diagnostic| convert(diagnostic, &mut locate)).collect();
    let mut buffer = match colour {
        Colour::Always => Buffer::ansi(),
        Colour::Never => Buffer::no_color(),
    };
    for mut shown in converted {
        if emit_to_write_style(&mut buffer, &Config::default(), &file, &shown).is_err() {
            // A span outside the text must not cost the user the message. Writing to memory cannot fail.
            shown.labels.clear();
            emit_to_write_style(&mut buffer, &Config::default(), &file, &shown).ok();
        }
    }
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

fn convert(
    diagnostic: &Diagnostic,
    mut locate: impl FnMut(Span) -> (usize, Range<usize>),
) -> diagnostic::Diagnostic<usize> {
    let severity = match diagnostic.severity {
        Severity::Error => diagnostic::Severity::Error,
        Severity::Deferred | Severity::Warning => diagnostic::Severity::Warning,
    };
    let (file, range) = locate(diagnostic.span);
    let related = diagnostic.related.iter().map(|(span, text)| {
        let (file, range) = locate(*span);
        Label::secondary(file, range).with_message(text)
    });
    diagnostic::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(without_controls(&diagnostic.message))
        .with_label(Label::primary(file, range))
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
