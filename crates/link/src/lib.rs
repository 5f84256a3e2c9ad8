//! Links an object file with the embedded runtime.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.a"));

#[derive(Debug, thiserror::Error)]
pub enum LinkError {
    #[error("cannot run `{}`, which links programs: {source}. Install a C compiler, or name one in CC", linker.display())]
    NoLinker { linker: OsString, source: io::Error },
    #[error("the linker failed:\n{0}")]
    Failed(String),
    #[error("cannot write a temporary file: {0}")]
    Scratch(#[from] io::Error),
}

/// Whether an executable keeps its symbols and debug information.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    Stripped,
    Kept,
}

/// Writes an executable to `output`. It needs only libc and libm to run.
pub fn link(object: &[u8], output: &Path, symbols: Symbols) -> Result<(), LinkError> {
    let scratch = tempfile::tempdir()?;
    let (program, runtime) = (scratch.path().join("program.o"), scratch.path().join("runtime.a"));
    fs::write(&program, object)?;
    fs::write(&runtime, RUNTIME)?;
    let linker = std::env::var_os("CC").filter(|name| !name.is_empty()).unwrap_or_else(|| "cc".into());
    let outcome = Command::new(&linker)
        .args([&program, &runtime])
        .args(["-Wl,--gc-sections", "-Wl,--as-needed", "-Wl,-z,noexecstack", "-static-libgcc"])
        .args((symbols == Symbols::Stripped).then_some("-s"))
        .args(["-lm", "-lpthread", "-ldl", "-o"])
        .arg(output)
        .stdin(Stdio::null())
        .output()
        .map_err(|source| LinkError::NoLinker { linker, source })?;
    if outcome.status.success() {
        Ok(())
    } else {
        Err(LinkError::Failed(String::from_utf8_lossy(&outcome.stderr).trim_end().to_owned()))
    }
}
