//! A FOR whose start may be past its limit.

use basicc_diagnostics::{Code, Diagnostic};
use basicc_hir::Place;
use basicc_syntax::{Block, Expr, ExprKind, Infix, Name, Operator, Prefix, StatementKind};
use rustc_hash::FxHashMap;

use super::{Difference, Port};
use crate::Subject;

pub(super) fn check(port: &Port<'_>) -> Vec<Difference> {
    let tests_first = port.other.dialect.loops.test_first;
    if tests_first == port.own.dialect.loops.test_first {
        return Vec::new();
    }
    let constants = Constants::of(port.own);
    let outcome =
        if tests_first { "is skipped, where here it runs once" } else { "runs once, where here it is skipped" };
    let differences = port.own.statements().filter_map(|statement| {
        let StatementKind::Block(Block::For(header)) = &statement.kind else { return None };
        let step = header.step.as_ref().map_or(Some(1.0), |step| constants.value(step));
        let message = match (constants.value(&header.start), constants.value(&header.limit), step) {
            (Some(start), Some(limit), Some(step)) if (limit - start) * step >= 0.0 => return None,
            (Some(_), Some(_), Some(_)) => format!("this empty loop {outcome}"),
            _ => format!("this loop, if it is empty, {outcome}"),
        };
        Some(Difference::in_rule(
            "loops.test_first",
            Diagnostic::warning(Code::UnportableLoop, statement.span, message),
        ))
    });
    differences.collect()
}

/// The variables that are set only once, and to a constant.
struct Constants<'a>(FxHashMap<&'a Name, f64>);

impl<'a> Constants<'a> {
    fn of(subject: &Subject<'a>) -> Self {
        let mut writes = FxHashMap::<&str, usize>::default();
        for place in subject.program.steps.iter().flat_map(|step| step.action.places()) {
            if let Place::Variable(variable) = *place {
                *writes.entry(&subject.program.variables[variable].name).or_default() += 1;
            }
        }
        let mut constants = Self(FxHashMap::default());
        for statement in subject.statements() {
            if let StatementKind::Let(assignment) = &statement.kind
                && let Some(value) = constants.value(&assignment.value)
            {
                let names = assignment
                    .targets
                    .iter()
                    .filter(|target| target.arguments.is_empty())
                    .map(|target| &target.name.value);
                constants.0.extend(
                    names.filter(|name| writes.get(name.to_string().as_str()) == Some(&1)).map(|name| (name, value)),
                );
            }
        }
        constants
    }

    fn value(&self, expr: &Expr) -> Option<f64> {
        match &expr.value {
            ExprKind::Number(digits) => digits.trim_end_matches(['%', '&', '!', '#']).parse().ok(),
            ExprKind::Reference(reference) if reference.arguments.is_empty() => {
                self.0.get(&reference.name.value).copied()
            }
            ExprKind::Parenthesised(inner) | ExprKind::Prefix(Prefix::Plus, inner) => self.value(inner),
            ExprKind::Prefix(Prefix::Minus, inner) => Some(-self.value(inner)?),
            ExprKind::Infix(Infix::Other(operator), left, right) => {
                match (operator, self.value(left)?, self.value(right)?) {
                    (Operator::Add, left, right) => Some(left + right),
                    (Operator::Subtract, left, right) => Some(left - right),
                    (Operator::Multiply, left, right) => Some(left * right),
                    (Operator::Divide, left, right) => Some(left / right),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
