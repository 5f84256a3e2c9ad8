//! `--compare`: runs one program under several dialects, and groups those that agree.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use crate::judge::MOST_KEPT;
use crate::options::Format;
use crate::report::json;
use crate::runner::{Depth, Observation, from_first_error};
use crate::transcript::{clip, common_lines, printable};
use crate::{Context, Difference, Error, Options, Outcome, Runner, parallel, program};

const MOST_LINES_SHOWN: usize = 12;

/// Dialects under which the program does the same.
#[derive(Serialize)]
struct Group<'a> {
    dialects: Vec<&'a str>,
    #[serde(flatten)]
    behaviour: Behaviour,
    /// Where this group's transcript parts from the first group's.
    first_difference: Option<Parting>,
    rules: Vec<String>,
}

#[derive(Serialize)]
#[serde(tag = "result", rename_all = "kebab-case")]
enum Behaviour {
    Ran { transcript: String },
    Refused { line: u32, error: String },
    Broke { why: String, output: String },
}

#[derive(Serialize)]
struct Parting {
    line: usize,
    /// The line in each transcript, unless it has ended.
    baseline: Option<String>,
    here: Option<String>,
}

pub(crate) fn run(
    options: &Options,
    context: &Context<'_>,
    runner: &Runner,
    out: &mut dyn Write,
) -> Result<Outcome, Error> {
    let [source] = options.paths.as_slice() else { return Err(Error::Usage("--compare takes one program")) };
    if options.format == Format::Junit {
        return Err(Error::Usage("--compare reports as text or JSON"));
    }
    if !source.metadata().map_err(Error::file(source))?.is_file() {
        return Err(Error::malformed(source, "--compare takes a program, not a folder"));
    }
    let keys = program::keys_for(&source.with_extension(""))?;
    let dialects = if options.dialects.is_empty() { &context.families } else { &options.dialects };
    let behaviours = parallel::map(dialects, options.jobs, |dialect| {
        runner.observe_file(source, dialect, &keys, Depth::Run).map(Behaviour::from)
    })?;

    let mut groups = group(dialects, behaviours);
    explain(&mut groups, source, context);
    let any_broke = groups.iter().any(|group| matches!(group.behaviour, Behaviour::Broke { .. }));
    for group in &mut groups {
        if let Behaviour::Ran { transcript: text } | Behaviour::Broke { output: text, .. } = &mut group.behaviour {
            *text = clip(text, MOST_KEPT);
        }
    }
    match options.format {
        Format::Json => json::write(&serde_json::json!({ "program": source.to_string_lossy(), "groups": groups }), out),
        Format::Text | Format::Junit => write_text(&groups, out),
    }
    .map_err(Error::Report)?;
    Ok(if any_broke { Outcome::Failed } else { Outcome::Passed })
}

/// The groups: those that ran first, and the largest first among them.
fn group(dialects: &[String], behaviours: Vec<Behaviour>) -> Vec<Group<'_>> {
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (dialect, behaviour) in dialects.iter().zip(behaviours) {
        match groups.iter_mut().find(|group| group.behaviour.agrees_with(&behaviour)) {
            Some(group) => group.dialects.push(dialect),
            None => {
                groups.push(Group { dialects: vec![dialect], behaviour, first_difference: None, rules: Vec::new() })
            }
        }
    }
    groups.sort_by_key(|group| Reverse((matches!(group.behaviour, Behaviour::Ran { .. }), group.dialects.len())));
    groups
}

fn explain(groups: &mut [Group<'_>], source: &Path, context: &Context<'_>) {
    let Some((first, others)) = groups.split_first_mut() else { return };
    for group in others {
        if let (Behaviour::Ran { transcript: baseline }, Behaviour::Ran { transcript: here }) =
            (&first.behaviour, &group.behaviour)
        {
            let index = common_lines(baseline, here);
            let [baseline, here] =
                [baseline, here].map(|text| text.split_terminator('\n').nth(index).map(|line| clip(line, 400)));
            group.first_difference = Some(Parting { line: index + 1, baseline, here });
        }
        for other in &group.dialects {
            let rule = (context.rule_behind)(&Difference { source, baseline: first.dialects[0], other });
            group.rules.extend(rule.filter(|rule| !group.rules.contains(rule)));
        }
    }
}

fn write_text(groups: &[Group<'_>], out: &mut dyn Write) -> io::Result<()> {
    for group in groups {
        let names = group.dialects.join(", ");
        let mut lines = match (&group.behaviour, &group.first_difference) {
            (_, Some(Parting { line, baseline, here })) => {
                let first = groups[0].dialects[0];
                let width = first.len().max(group.dialects[0].len());
                let side = |name: &str, text: &Option<String>| match text {
                    Some(text) => format!("  {name:width$} |{text}"),
                    None => format!("  {name:width$} (has ended)"),
                };
                let title = format!("{names}: first differs at line {line} of the transcript");
                vec![title, side(first, baseline), side(group.dialects[0], here)]
            }
            (Behaviour::Ran { transcript }, None) if transcript.is_empty() => vec![format!("{names}: prints nothing")],
            (Behaviour::Ran { transcript }, None) => excerpt(format!("{names}: prints"), transcript),
            (Behaviour::Refused { line, error }, None) => excerpt(format!("{names}: refused at line {line}"), error),
            (Behaviour::Broke { why, output }, None) => excerpt(format!("{names}: {why}"), output),
        };
        lines.extend(group.rules.iter().map(|rule| format!("  rule: {rule}")));
        writeln!(out, "{}\n", printable(&lines.join("\n")))?;
    }
    let dialects: usize = groups.iter().map(|group| group.dialects.len()).sum();
    match groups.len() {
        1 => writeln!(out, "all dialects agree"),
        count => writeln!(out, "{dialects} dialects behave in {count} ways"),
    }
}

fn excerpt(title: String, text: &str) -> Vec<String> {
    let shown = text.lines().take(MOST_LINES_SHOWN).map(|line| format!("  |{}", clip(line, 400)));
    let more = text.lines().nth(MOST_LINES_SHOWN).map(|_| "  …".to_owned());
    [title].into_iter().chain(shown).chain(more).collect()
}

impl Behaviour {
    fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Ran { transcript }, Self::Ran { transcript: other }) => transcript == other,
            // The words of a refusal may name the dialect.
            (Self::Refused { line, .. }, Self::Refused { line: other, .. }) => line == other,
            (Self::Broke { why, .. }, Self::Broke { why: other, .. }) => why == other,
            _ => false,
        }
    }
}

impl From<Observation> for Behaviour {
    fn from(observation: Observation) -> Self {
        match observation {
            Observation::Ran { transcript, .. } => Self::Ran { transcript },
            Observation::Refused { line, diagnostics } => {
                let error = from_first_error(&diagnostics).and_then(|error| error.lines().next());
                Self::Refused { line, error: error.unwrap_or_default().to_owned() }
            }
            Observation::Broke { why, output } => Self::Broke { why, output },
        }
    }
}
