//! The names of files, and the host's files that they stand for.
//!
//! Every drive is the current folder, and a name matches whatever its letter case there.

use std::fs;
use std::path::PathBuf;

use basicc_abi::Error;
use basicc_abi::rules::FileSystem;
use basicc_core::{Result, Runtime};

use crate::dos::paths::DosPath;

const STEM: usize = 8;
const EXTENSION: usize = 3;

/// The host's file that has a name, or else the one to create.
pub(crate) fn host_path(rt: &Runtime, codes: &[u8]) -> Result<PathBuf> {
    match rt.manifest.files.system {
        FileSystem::Dos => DosPath::parse(rt, codes)?.path(),
        _ => Ok(Name::parse(rt, codes)?.path()),
    }
}

/// The host's files that match a name with wildcards.
pub(crate) fn host_paths(rt: &Runtime, codes: &[u8]) -> Result<Vec<PathBuf>> {
    Ok(match rt.manifest.files.system {
        FileSystem::Dos => {
            let pattern = DosPath::parse(rt, codes)?;
            let found = if pattern.last.contains(['*', '?']) { pattern.matches() } else { vec![pattern.path()?] };
            found.into_iter().filter(|path| path.is_file()).collect()
        }
        _ => Name::parse(rt, codes)?.matches().into_iter().map(|(_, path)| path).collect(),
    })
}

/// A name of 8 and 3 characters, which may hold `*` and `?`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name {
    pub stem: String,
    pub extension: String,
}

impl Name {
    pub(crate) fn parse(rt: &Runtime, codes: &[u8]) -> Result<Self> {
        let glyphs: Option<String> = codes.iter().map(|&code| rt.manifest.charset.glyph(code)).collect();
        Ok(glyphs.and_then(|text| Self::from_text(&text)).ok_or(Error::BadFileName)?)
    }

    /// With no dot, the characters after the eighth are the extension.
    fn from_text(text: &str) -> Option<Self> {
        let text = match text.as_bytes() {
            [drive, b':', ..] if drive.is_ascii_alphabetic() => &text[2..],
            _ => text,
        };
        let ninth = text.char_indices().nth(STEM).map_or(text.len(), |(index, _)| index);
        let (stem, extension) = text.split_once('.').unwrap_or(text.split_at(ninth));
        let extension: String = extension.chars().take(EXTENSION).collect();
        let is_valid = (1..=STEM).contains(&stem.trim_end().chars().count()) && !text.contains(['/', '\0']);
        is_valid.then(|| Self { stem: stem.trim_end().to_owned(), extension: extension.trim_end().to_owned() })
    }

    fn host_name(&self) -> String {
        if self.extension.is_empty() { self.stem.clone() } else { format!("{}.{}", self.stem, self.extension) }
    }

    /// The file that has this name, or else the one to create.
    pub(crate) fn path(&self) -> PathBuf {
        let exact = PathBuf::from(self.host_name());
        if exact.exists() { exact } else { self.matches().into_iter().next().map_or(exact, |(_, path)| path) }
    }

    /// The files that match, in order. Those whose names are too long for the old system are not seen.
    pub(crate) fn matches(&self) -> Vec<(Self, PathBuf)> {
        let entries = fs::read_dir(".").into_iter().flatten().flatten().filter(|entry| entry.path().is_file());
        let mut found: Vec<_> = entries
            .filter_map(|entry| {
                let host_name = entry.file_name().into_string().ok()?;
                let name = Self::from_text(&host_name).filter(|name| name.host_name() == host_name)?;
                let is_match = fits(&self.stem, &name.stem) && fits(&self.extension, &name.extension);
                is_match.then(|| (name, host_name.into()))
            })
            .collect();
        found.sort();
        found
    }
}

/// `*` stands for the rest of a part, and `?` for any character or none.
pub(crate) fn fits(pattern: &str, part: &str) -> bool {
    let mut characters = part.chars();
    for wanted in pattern.chars() {
        match (wanted, characters.next()) {
            ('*', _) => return true,
            ('?', _) => {}
            (_, found) if found.is_some_and(|found| found.eq_ignore_ascii_case(&wanted)) => {}
            _ => return false,
        }
    }
    characters.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_to_eight_and_three() {
        let host_name = |text| Name::from_text(text).map(|name| name.host_name());
        assert_eq!(host_name("B:DATA.TEXT").as_deref(), Some("DATA.TEX"));
        assert_eq!(host_name("INVENTORY").as_deref(), Some("INVENTOR.Y"));
        assert_eq!(host_name("ONE     .A  ").as_deref(), Some("ONE.A"));
        assert!(
            ["", ".X", "A:", "..", "../X", "A/B", "INVENTORY.DAT"].into_iter().all(|text| host_name(text).is_none())
        );
    }

    #[test]
    fn wildcards_match_in_any_case() {
        assert!(fits("T*", "two") && fits("T??", "To") && fits("", ""));
        assert!(!fits("T?", "TWO") && !fits("TWO", "TW"));
    }
}
