//! KILL, NAME and FILES.

use std::fs;

use basicc_abi::rules::FileSystem;
use basicc_abi::{Error, Text};
use basicc_core::{Result, Runtime, print};

use crate::dos::list_folder;
use crate::names::{Name, host_path, host_paths};
use crate::store::failure;
use crate::table::Files;

/// The width of a name in a list, with its dot.
const LISTED_WIDTH: usize = 12;

pub(crate) fn file_delete(rt: &mut Runtime, pattern: Text) -> Result<()> {
    let found = host_paths(rt, &pattern)?;
    let mut open = rt.parts.get::<Files>().open.values();
    if found.is_empty() {
        return Err(Error::FileNotFound.into());
    } else if open.any(|file| found.iter().any(|path| *path == file.borrow().path)) {
        return Err(Error::FileAlreadyOpen.into());
    }
    found.iter().try_for_each(|path| {
        // The host would delete a read-only file, given a folder that can be written.
        let is_protected = fs::metadata(path).map_err(failure)?.permissions().readonly();
        if is_protected { Err(Error::PermissionDenied.into()) } else { fs::remove_file(path).map_err(failure) }
    })
}

pub(crate) fn file_rename(rt: &mut Runtime, old: Text, new: Text) -> Result<()> {
    let (old, new) = (host_path(rt, &old)?, host_path(rt, &new)?);
    match (old.exists(), new.exists()) {
        (false, _) => Err(Error::FileNotFound.into()),
        (true, true) => Err(Error::FileAlreadyExists.into()),
        (true, false) => fs::rename(old, new).map_err(failure),
    }
}

pub(crate) fn file_list(rt: &mut Runtime, pattern: Text) -> Result<()> {
    if rt.manifest.files.system == FileSystem::Dos {
        return list_folder(rt, &pattern);
    }
    let found = Name::parse(rt, &pattern)?.matches();
    if found.is_empty() {
        return Err(Error::FileNotFound.into());
    }
    for (name, _) in found {
        let dot = if name.extension.is_empty() { ' ' } else { '.' };
        let listed = rt.encode(&format!("{:8}{dot}{:3}", name.stem, name.extension).to_uppercase());
        print::write(rt, &listed)?;
        let (output, host) = rt.output();
        if output.width().is_some_and(|width| output.column() + LISTED_WIDTH + 3 >= width) {
            output.new_line(host)?;
        } else {
            output.write(host, b" ")?;
        }
    }
    Ok(())
}
