//! Gathers the programs that a program chains to, and checks them together with it.

use std::collections::BTreeSet;

use basicc_diagnostics::{Code, Diagnostic, Span};
use basicc_dialect::Dialect;
use basicc_sema::{Unit, programs_named_in};

use crate::Analysis;

/// The name of the file that CHAIN looks for: in capitals, with no drive, and with `.BAS` if it has no extension.
fn file_name(written: &[u8]) -> Option<String> {
    let name = match written {
        [_, b':', name @ ..] => name,
        name => name,
    };
    let name = str::from_utf8(name.trim_ascii()).ok().filter(|name| !name.is_empty() && !name.contains('/'))?;
    Some(name.to_ascii_uppercase() + if name.contains('.') { "" } else { ".BAS" })
}

impl Analysis {
    /// `find` gives the file beside the program that has a name, in any letter case.
    pub fn with_chained(mut self, own_name: &str, dialect: &Dialect, find: impl Fn(&str) -> Option<Vec<u8>>) -> Self {
        let mut wanted = Vec::from_iter(programs_named_in(&self.tree));
        if wanted.is_empty() {
            return self;
        }
        let own_name = own_name.to_ascii_uppercase();
        let (mut seen, mut others) = (BTreeSet::from([own_name.clone()]), Vec::new());
        while let Some(written) = wanted.pop() {
            let Some(name) = file_name(&written).filter(|name| seen.insert(name.clone())) else { continue };
            let Some(bytes) = find(&name) else { continue };
            match Self::of(&bytes, dialect) {
                Ok(other) if !other.is_refused() => {
                    wanted.extend(programs_named_in(&other.tree));
                    others.push((name, other.tree));
                }
                _ if name.ends_with(".BAS") => {
                    let warning =
                        Diagnostic::warning(Code::Unsupported, Span::default(), format!("{name} cannot be compiled"));
                    self.diagnostics
                        .push(warning.with_note("the program stops if it chains to it: compile it alone to see why"));
                }
                _ => {}
            }
        }
        let others = others.iter().map(|(name, tree)| Unit { name: name.clone(), tree });
        let units: Vec<_> = [Unit { name: own_name, tree: &self.tree }].into_iter().chain(others).collect();
        let (program, diagnostics) = basicc_sema::check_together(&units, dialect);
        self.diagnostics.extend(diagnostics.into_iter().filter(|diagnostic| diagnostic.code == Code::Limit));
        Self { program, ..self }
    }
}
