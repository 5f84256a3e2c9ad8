//! DOS's paths, and the host's files that they stand for.
//!
//! The root of every drive is the folder that the program started in. A path that starts with `/` is the host's own.

use std::fs;
use std::path::{Path, PathBuf};

use basicc_abi::Error;
use basicc_charset::cp437;
use basicc_core::{Result, Runtime};

use crate::file::Device;
use crate::names::fits;

/// A path that has been followed as far as its last part.
pub(crate) struct DosPath {
    folder: PathBuf,
    pub last: String,
}

impl DosPath {
    pub(crate) fn parse(rt: &Runtime, codes: &[u8]) -> Result<Self> {
        // A fixed string ends in spaces or zeros.
        let codes = codes.split(|&code| code == 0).next().unwrap_or_default().trim_ascii();
        let codes = match codes {
            [] => return Err(Error::BadFileNumber.into()),
            [drive, b':', rest @ ..] if drive.is_ascii_alphabetic() => rest,
            _ => codes,
        };
        let text: String = codes.iter().map(|&code| cp437::glyph(code)).collect();
        let mut folder = match codes.first() {
            Some(b'/') => "/".into(),
            Some(b'\\') => ".".into(),
            _ => rt.folder.clone(),
        };
        let (parents, last) = text.rsplit_once(['\\', '/']).unwrap_or(("", &text));
        for part in parents.split(['\\', '/']) {
            folder = Some(find(&folder, part)).filter(|inner| inner.is_dir()).ok_or(Error::PathNotFound)?;
        }
        Ok(Self { folder, last: last.to_owned() })
    }

    /// What has this name, or else the file to create.
    pub(crate) fn path(&self) -> Result<PathBuf> {
        if self.last.contains(['*', '?']) { Err(Error::BadFileName.into()) } else { Ok(find(&self.folder, &self.last)) }
    }

    /// The files and folders that match, in order.
    pub(crate) fn matches(&self) -> Vec<PathBuf> {
        let parts = |name: &str| name.rsplit_once('.').map_or([name, ""], Into::into).map(str::to_owned);
        let pattern = parts(if self.last.is_empty() { "*.*" } else { &self.last });
        let is_match = |name: &String| pattern.iter().zip(parts(name)).all(|(pattern, part)| fits(pattern, &part));
        // DOS's wildcards pass over hidden files.
        let visible = names_in(&self.folder).into_iter().filter(|name| !name.starts_with('.'));
        visible.filter(is_match).map(|name| self.folder.join(name)).collect()
    }
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.sort();
    names
}

fn find(folder: &Path, name: &str) -> PathBuf {
    match name {
        "" | "." => folder.into(),
        ".." if folder.file_name().is_some() => folder.parent().unwrap_or(folder).into(),
        _ if folder.join(name).exists() => folder.join(name),
        _ => {
            let name = name.strip_suffix('.').unwrap_or(name);
            let existing = names_in(folder).into_iter().find(|other| other.to_uppercase() == name.to_uppercase());
            folder.join(existing.as_deref().unwrap_or(name))
        }
    }
}

pub(crate) fn device_named(codes: &[u8]) -> Result<Option<Device>> {
    Ok(match codes.trim_ascii().to_ascii_uppercase().as_slice() {
        b"CONS:" | b"SCRN:" | b"CON" => Some(Device::Console),
        b"PRN" | [b'L', b'P', b'T', b'1'..=b'3'] | [b'L', b'P', b'T', b'1'..=b'3', b':', ..] => Some(Device::Printer),
        b"NUL" => Some(Device::Null),
        b"KYBD:" | [b'C', b'O', b'M', b'1'..=b'4', b':', ..] => return Err(Error::DeviceUnavailable.into()),
        _ => None,
    })
}
