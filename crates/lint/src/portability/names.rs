//! Names that are one in only one of the dialects, and names that only the other splits at a keyword.

use basicc_diagnostics::{Code, Diagnostic};

use super::{Difference, Port};
use crate::rules::colliding_names::collisions;
use crate::text::{Mention, mentions};
use crate::{Subject, is_error};

pub(super) fn check(port: &Port<'_>) -> Vec<Difference> {
    let only_in = |subject: &Subject<'_>, rival: &Subject<'_>, outcome: &str| {
        // A word that only one dialect has is reported as such.
        let is_name =
            |mention: &Mention<'_>| mentions(rival.text.tokens_in(mention.span)).any(|same| same.span == mention.span);
        let pairs = collisions(subject).into_iter().filter(|(first, later)| is_name(first) && is_name(later));
        let differing = pairs.filter(|(first, later)| {
            rival.text.significant(&first.name.letters) != rival.text.significant(&later.name.letters)
        });
        let differences = differing.map(|(first, later)| {
            let warning = Diagnostic::warning(
                Code::UnportableName,
                later.span,
                format!("`{}` and `{}` are {outcome}", later.name, first.name),
            );
            let rule = if first.name.letters.starts_with("FN") {
                "def.significant_length"
            } else {
                "names.significant_length"
            };
            Difference::in_rule(rule, warning.with_related(first.span, "the other is first used here"))
        });
        differences.collect::<Vec<_>>()
    };
    let is_new =
        |split: &&Diagnostic| port.own_diagnostics.iter().all(|own| (own.code, own.span) != (split.code, split.span));
    let split = port
        .other_diagnostics
        .iter()
        .filter(|found| found.code == Code::KeywordInName && !is_error(found))
        .filter(is_new);
    let split = split.map(|warning| {
        Difference::in_rule("text.keywords", Diagnostic { code: Code::UnportableName, ..warning.clone() })
    });
    split.chain(only_in(port.other, port.own, "one name")).chain(only_in(port.own, port.other, "two names")).collect()
}
