//! A RETURN that only the main program reaches.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Diagnostic};
use basicc_hir::Action;
use basicc_syntax::Keyword;

use crate::Subject;

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let steps = &subject.program.steps;
    let has_no_gosub = subject.faults.hide_control
        && !subject.text.lines().flat_map(|line| &line.tokens).any(|token| token.value.is(Keyword::Gosub))
        && !steps.iter().any(|step| matches!(step.action, Action::Gosub(_)));
    for (id, _) in steps.iter_enumerated().filter(|(_, step)| matches!(step.action, Action::Return)) {
        if has_no_gosub || subject.is_only_in_main(id) {
            let span = subject.token_in(id, |token| token.is(Keyword::Return));
            let message = "no GOSUB can be open at this RETURN".to_owned();
            found.push(subject.failure(Code::ReturnWithoutGosub, Error::ReturnWithoutGosub, span, message));
        }
    }
}
