//! Chooses a dialect for a file that names none.

use basicc_diagnostics::{Code, Diagnostic, Severity};
use basicc_dialect::{Dialect, LoadError, SavedForm};
use basicc_source::{ReadError, Source};

use crate::Analysis;

/// How many lines are parsed to see that a dialect is a poor fit.
const SAMPLE_LINES: usize = 20;

/// The built-in dialects, loaded once for any number of files.
pub struct Detector {
    dialects: Vec<Dialect>,
}

pub struct Detection<'a> {
    pub dialect: &'a Dialect,
    pub analysis: Result<Analysis, ReadError>,
}

impl Detector {
    pub fn new() -> Result<Self, LoadError> {
        let mut dialects = Dialect::all_built_in()?;
        dialects.sort_by_key(|dialect| dialect.about.detection_rank);
        Ok(Self { dialects })
    }

    pub fn named(&self, name: &str) -> Option<&Dialect> {
        self.dialects.iter().find(|dialect| dialect.name == name)
    }

    /// The dialects that are tried on text, with the one that wins a tie first.
    pub fn ranked(&self) -> impl Iterator<Item = &Dialect> {
        self.dialects.iter().filter(|dialect| dialect.about.detection_rank.is_some())
    }

    /// A tokenised file is known by its load address. Text goes to the dialect that finds the fewest faults in it.
    pub fn detect(&self, bytes: &[u8]) -> Result<Detection<'_>, LoadError> {
        let mut best: Option<((usize, usize), Detection<'_>)> = None;
        // Each candidate waits with the fewest faults that it can have, so most files are checked in full only once.
        let mut waiting: Vec<_> =
            self.candidates(bytes).into_iter().enumerate().map(|(rank, dialect)| ((0, rank), false, dialect)).collect();
        let has_choice = waiting.len() > 1;
        while let Some(((least, rank), is_sampled, dialect)) = pop_least(&mut waiting) {
            if best.as_ref().is_some_and(|(score, _)| *score < (least, rank)) {
                break;
            } else if has_choice && !is_sampled {
                waiting.push(((sampled_faults(bytes, dialect), rank), true, dialect));
                continue;
            }
            let analysis = Analysis::of(bytes, dialect);
            let score = (faults(&analysis), rank);
            if best.as_ref().is_none_or(|(best, _)| score < *best) {
                best = Some((score, Detection { dialect, analysis }));
            }
        }
        best.map(|(_, detection)| detection).ok_or_else(|| LoadError::Unknown("to suit this file".to_owned()))
    }

    /// The other dialects that suit the file just as well. No two of them print everything alike.
    pub fn rivals(&self, bytes: &[u8], chosen: &Detection<'_>) -> Vec<&str> {
        let fewest = faults(&chosen.analysis);
        let ties = |rival: &&Dialect| {
            rival.name != chosen.dialect.name
                && sampled_faults(bytes, rival) <= fewest
                && faults(&Analysis::of(bytes, rival)) == fewest
        };
        self.candidates(bytes).into_iter().filter(ties).map(|rival| rival.name.as_str()).collect()
    }

    fn candidates(&self, bytes: &[u8]) -> Vec<&Dialect> {
        let saving = |form| self.ranked().filter(|dialect| dialect.text.saved_form == form).collect();
        if basicc_source::is_enterprise_program(bytes) {
            return saving(SavedForm::Enterprise);
        } else if basicc_source::is_saved_by_basic80(bytes) {
            return saving(SavedForm::Basic80);
        }
        let Some(address) = basicc_source::load_address(bytes) else { return self.ranked().collect() };
        match self.dialects.iter().find(|dialect| dialect.about.load_addresses.contains(&address)) {
            Some(dialect) => vec![dialect],
            None => saving(SavedForm::Commodore),
        }
    }
}

fn pop_least<'a>(
    waiting: &mut Vec<((usize, usize), bool, &'a Dialect)>,
) -> Option<((usize, usize), bool, &'a Dialect)> {
    let least = (0..waiting.len()).min_by_key(|&index| waiting[index].0)?;
    Some(waiting.swap_remove(least))
}

fn faults(analysis: &Result<Analysis, ReadError>) -> usize {
    analysis.as_ref().map_or(usize::MAX, |analysis| count(&analysis.diagnostics))
}

/// No more than [`faults`] would find.
fn sampled_faults(bytes: &[u8], dialect: &Dialect) -> usize {
    let Ok(source) = Source::read_start(bytes, dialect, SAMPLE_LINES) else { return usize::MAX };
    count(&source.diagnostics) + count(&basicc_parse::parse(&source, dialect).1)
}

fn count(diagnostics: &[Diagnostic]) -> usize {
    let weight = |found: &Diagnostic| match found.severity {
        Severity::Error => 2,
        Severity::Deferred => 1,
        Severity::Warning => 0,
    };
    diagnostics.iter().map(|found| weight(found) + usize::from(found.code == Code::Character)).sum()
}
