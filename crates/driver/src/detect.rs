//! Chooses a dialect for a file that names none.

use basicc_diagnostics::{Code, Severity};
use basicc_dialect::{Dialect, LoadError, SavedForm};

use crate::Analysis;

pub struct Detection {
    pub dialect: Dialect,
    /// The other dialects that suit the file just as well. No two of them print everything alike.
    pub rivals: Vec<String>,
}

/// A tokenised file is known by its load address. Text goes to the dialect that finds the fewest faults in it.
pub fn detect(bytes: &[u8]) -> Result<Detection, LoadError> {
    let mut dialects = Dialect::all_built_in()?;
    if let Some(address) = basicc_source::load_address(bytes) {
        if let Some(index) = dialects.iter().position(|dialect| dialect.about.load_addresses.contains(&address)) {
            return Ok(Detection { dialect: dialects.swap_remove(index), rivals: Vec::new() });
        }
        dialects.retain(|dialect| dialect.text.saved_form == SavedForm::Commodore);
    }
    if basicc_source::is_saved_by_basic80(bytes) {
        dialects.retain(|dialect| dialect.text.saved_form == SavedForm::Basic80);
    }
    if basicc_source::is_enterprise_program(bytes) {
        dialects.retain(|dialect| dialect.text.saved_form == SavedForm::Enterprise);
    }
    let ranked = dialects.into_iter().filter_map(|dialect| {
        let rank = dialect.about.detection_rank?;
        Some((faults(bytes, &dialect), rank, dialect))
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by_key(|&(faults, rank, _)| (faults, rank));
    let mut ranked = ranked.into_iter();
    let (fewest, _, dialect) = ranked.next().ok_or_else(|| LoadError::Unknown("to suit this file".to_owned()))?;
    let rivals = ranked.take_while(|&(faults, ..)| faults == fewest).map(|(.., rival)| rival.name).collect();
    Ok(Detection { dialect, rivals })
}

fn faults(bytes: &[u8], dialect: &Dialect) -> usize {
    let Ok(analysis) = Analysis::of(bytes, dialect) else { return usize::MAX };
    let strange_characters =
        analysis.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::Character).count();
    analysis.count(Severity::Deferred) + analysis.count(Severity::Error) + strange_characters
}
