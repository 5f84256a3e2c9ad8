//! `ON TIMER(n) GOSUB` and its kin, which the grammar cannot tell from `ON n GOSUB`.

use basicc_abi::{EventKind, Omissible, functions as rt};
use basicc_hir::{Expr, Type};
use basicc_syntax::{self as ast, Target};

use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::is_zero;

/// The event that a selector names, with its number if it has one.
pub(crate) fn event_source(selector: &ast::Expr) -> Option<(EventKind, Option<&ast::Expr>)> {
    let ast::ExprKind::Function(meaning, arguments) = &selector.value else { return None };
    let kind = match (meaning.as_str(), arguments.len()) {
        ("TIMER", 1) => EventKind::Timer,
        ("KEY.pc", 1) => EventKind::Key,
        ("PLAY", 1) => EventKind::Play,
        ("STRIG" | "COM", 1) | ("PEN" | "UEVENT", 0) => EventKind::Absent,
        _ => return None,
    };
    Some((kind, arguments.first()))
}

impl Checker<'_> {
    pub(crate) fn on_event(&mut self, kind: EventKind, number: Option<&ast::Expr>, targets: &[Target]) -> Checked<()> {
        let number = number.map_or(Ok(Expr::int(0)), |number| self.number(number))?;
        let handler = match targets {
            [_, second, ..] => return Err(Fault::syntax(second.span, "an event has one handler")),
            [target] if !is_zero(target) => {
                self.check_target_owner(target, None);
                let label = self.label_of(target);
                self.event_handler(label)
            }
            _ => Omissible::OMITTED,
        };
        self.call(&rt::pc_on_event, [Expr::int(kind as i64), self.to_float(number, Type::Double), Expr::int(handler)]);
        Ok(())
    }
}
