//! The list of cases that are known to fail.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{Case, Error, Judgement, Status};

/// Lines of `FOLDER/NAME.DIALECT: reason`, each naming a case by the end of its path.
#[derive(Clone, Debug, Default)]
pub struct KnownFailures {
    entries: Vec<(PathBuf, String)>,
}

impl KnownFailures {
    pub fn load(path: &Path) -> Result<Self, Error> {
        let text = fs::read_to_string(path).map_err(Error::file(path))?;
        let lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
        let entries = lines.map(|(line, number): (_, u32)| match line.split_once(": ") {
            Some((case, reason)) if Path::new(case).extension().is_some() => Ok((case.into(), reason.trim().into())),
            _ => Err(Error::malformed(path, format!("line {number} must be `FOLDER/NAME.DIALECT: reason`"))),
        });
        Ok(Self { entries: entries.collect::<Result<_, _>>()? })
    }

    /// Why the case is on the list, if it is.
    pub fn reason(&self, case: &Case) -> Option<&str> {
        let name = fs::canonicalize(&case.path).unwrap_or_else(|_| case.path.clone()).with_extension("");
        self.entries.iter().find(|(end, _)| name.ends_with(end)).map(|(_, reason)| reason.as_str())
    }

    /// Turns a listed case's failure into a known one, and its pass into an unexpected one.
    pub fn apply(&self, case: &Case, judgement: Judgement) -> Judgement {
        let (status, reason) = match (self.reason(case), judgement.status) {
            (Some(reason), Status::Failed) => (Status::KnownFailure, reason.to_owned()),
            (Some(reason), Status::Passed) => {
                (Status::UnexpectedPass, format!("passes now; take it off the list of known failures ({reason})"))
            }
            _ => return judgement,
        };
        Judgement { status, reason, ..judgement }
    }
}
