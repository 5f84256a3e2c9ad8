//! DEFINT and its kin, which give a type to the names that have no suffix.

use basicc_syntax::{Letters, Name, Spanned, Suffix};

use crate::fault::{Checked, Fault};

/// The suffix that each first letter implies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DefaultTypes([Suffix; 26]);

impl Default for DefaultTypes {
    fn default() -> Self {
        Self([Suffix::Single; 26])
    }
}

impl DefaultTypes {
    pub(crate) fn suffix_of(&self, name: &Name) -> Suffix {
        name.suffix.or_else(|| self.0.get(initial(name)?).copied()).unwrap_or(Suffix::Single)
    }

    /// The ranges before a bad one still count.
    pub(crate) fn declare(&mut self, suffix: Suffix, ranges: &[Letters]) -> Checked<()> {
        for Letters { first, last } in ranges {
            let last = last.as_ref().unwrap_or(first);
            let backwards = || Fault::syntax(first.span.to(last.span), "these letters are not in order");
            let range = self.0.get_mut(letter(first)?..=letter(last)?).filter(|range| !range.is_empty());
            range.ok_or_else(backwards)?.fill(suffix);
        }
        Ok(())
    }
}

fn initial(name: &Name) -> Option<usize> {
    name.letters.bytes().next()?.checked_sub(b'A').map(usize::from)
}

fn letter(name: &Spanned<Name>) -> Checked<usize> {
    let is_letter = name.value.letters.len() == 1 && name.value.suffix.is_none();
    initial(&name.value).filter(|_| is_letter).ok_or_else(|| Fault::syntax(name.span, "expected one letter"))
}
