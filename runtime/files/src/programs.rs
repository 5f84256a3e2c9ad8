//! Programs as files: SAVE, and the names that CHAIN and RUN are given.

use basicc_abi::{Error, FileMode, Text};
use basicc_core::{RecordBuffer, Result, Runtime, Stop};

use crate::file::File;
use crate::names::Name;

fn program_name(rt: &Runtime, codes: &[u8]) -> Result<Name> {
    let name = Name::parse(rt, codes)?;
    Ok(if name.extension.is_empty() && !codes.contains(&b'.') {
        Name { extension: "BAS".to_owned(), ..name }
    } else {
        name
    })
}

pub(crate) fn program_save(rt: &mut Runtime, name: Text) -> Result<()> {
    let (path, system) = (program_name(rt, &name)?.path(), rt.manifest.files.system);
    let mut file = File::open(path, FileMode::Output, system, RecordBuffer::new(0, 0))?;
    for line in &rt.manifest.listing {
        let pieces: Vec<_> = line.text.split(|&code| code == b'\n').collect();
        file.write(&[line.number.to_string().as_bytes(), b" ", &pieces.join(&b"\n\r"[..]), b"\r\n"].concat())?;
    }
    file.close()
}

pub(crate) fn program_find(rt: &mut Runtime, name: Text, names: Text) -> Result<i64> {
    let wanted = program_name(rt, &name)?;
    let is_wanted = |known: &[u8]| {
        let capitals = |codes: &[u8]| program_name(rt, &codes.to_ascii_uppercase()).ok();
        capitals(known) == capitals(&name)
    };
    match names.split(|&code| code == b'/').position(is_wanted) {
        Some(index) => Ok(index as i64),
        None if wanted.path().is_file() => {
            Err(Stop::Abandon(format!("{} was not compiled together with this program", wanted.path().display())))
        }
        None => Err(Error::FileNotFound.into()),
    }
}
