//! The errors that only the other dialect finds.

use basicc_diagnostics::{Code, Diagnostic, Severity};
use basicc_dialect::Dialect;
use rustc_hash::FxHashSet;

use super::{Difference, Port};
use crate::is_error;

pub(super) fn check(port: &Port<'_>) -> Vec<Difference> {
    let line = |diagnostic: &Diagnostic| port.own.text.line_of(diagnostic.span);
    let wrong_anyway: FxHashSet<_> = port.own_diagnostics.iter().filter(|&own| is_error(own)).map(line).collect();
    let mut said = FxHashSet::default();
    let errors = port.other_diagnostics.iter().filter(|&error| is_error(error) && !wrong_anyway.contains(&line(error)));
    // A program without line numbers needs to be told so only once.
    let errors = errors.filter(|error| error.code != Code::LineNumber || said.insert(&error.message));
    let differences = errors.map(|error| Difference {
        diagnostic: Diagnostic { code: Code::UnportableConstruct, severity: Severity::Error, ..error.clone() },
        rule: rule(error.code, port.own.dialect, port.other.dialect),
    });
    differences.collect()
}

/// The first of the rules that can cause an error in which the dialects differ.
fn rule(code: Code, own: &Dialect, other: &Dialect) -> Option<&'static str> {
    macro_rules! differing {
        ($($section:ident.$key:ident),*) => {
            None$(.or((own.$section.$key != other.$section.$key).then_some(concat!(stringify!($section), ".", stringify!($key)))))*
        };
    }
    match code {
        Code::UndefinedFunction | Code::CallBeforeDefinition | Code::LostDefinition => differing!(def.binding),
        Code::DuplicateDefinition => differing!(def.redefinition),
        Code::Recursion | Code::EndlessRecursion => differing!(def.recursion),
        Code::InvalidDefinition => Some("[def]"),
        Code::InvalidName | Code::NameConflict => differing!(names.shape),
        Code::KeywordInName => differing!(text.keywords),
        Code::Layout | Code::Character => differing!(text.layout),
        Code::LineNumber => differing!(lines.numbers, lines.last),
        Code::MisplacedEnd => differing!(control.end_is_last),
        Code::Declaration => differing!(arrays.declaration),
        Code::JumpIntoLoop => differing!(loops.strict_nesting),
        Code::LoopVariable | Code::NextWithoutFor => differing!(loops.pairing, loops.next_name, loops.strict_nesting),
        _ => None,
    }
}
