//! Finds the files that a program names, which were written for DOS.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use basicc_source::File;

use crate::input::Reader;

/// Looks beside the includer and then in the current folder, for the path and then for its last part alone.
pub(crate) fn find(name: &str, includer: &str, reader: Reader) -> io::Result<File> {
    let parts: Vec<_> = name.trim().split(['\\', '/', ':']).filter(|part| !matches!(*part, "" | ".")).collect();
    let folders = [Path::new(includer).parent().unwrap_or(Path::new("")), Path::new("")];
    let paths = [&parts[..], &parts[parts.len().saturating_sub(1)..]].into_iter();
    let mut found = paths.flat_map(|parts| folders.map(|folder| parts.iter().try_fold(folder.to_owned(), entry)));
    reader.file(&found.find_map(|path| path.filter(|path| path.is_file())).ok_or(io::ErrorKind::NotFound)?)
}

/// Whatever its letter case, and with `.BAS` if nothing has the name alone.
fn entry(folder: PathBuf, name: &&str) -> Option<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(&folder)).ok()?.flatten().map(|entry| entry.file_name());
    let mut entries: Vec<_> = entries.chain(["..".into()]).collect();
    entries.sort_by_key(|entry| (entry != *name, entry.clone()));
    let named = |wanted: &str| entries.iter().find(|entry| entry.eq_ignore_ascii_case(wanted));
    named(name).or_else(|| named(&format!("{name}.BAS"))).map(|entry| folder.join(entry))
}
