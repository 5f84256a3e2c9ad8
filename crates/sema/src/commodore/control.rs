//! TRAP, RESUME, RESTORE and COLLISION, whose lines may be computed, and the other statements that steer a run.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::Code;
use basicc_hir::{Action, Expr, ExprKind, Label, Relation, Resume, Type};
use basicc_syntax::{self as ast, Jump, Lead, Phrase, Spanned, TargetKind};

use super::clauses::{BYTE, Clauses, WORD, omitted};
use crate::Checker;
use crate::fault::{Checked, Fault};

/// Whether an error has been trapped, and not yet resumed from.
pub(crate) fn has_error() -> Expr {
    Expr::runtime(&rt::error_code, [], Type::Integer).int_compare(Relation::UNEQUAL, Expr::int(0))
}

/// Finds the bound line number in a table by bisection.
fn look_up(table: &[(i64, i64)], missing: &Expr) -> Expr {
    let number_is = |relation, number| Expr::bound(0, Type::Long).int_compare(relation, Expr::int(number));
    match table.split_at(table.len() / 2) {
        (_, []) => missing.clone(),
        ([], &[(number, value), ..]) => {
            Expr::choose(number_is(Relation::EQUAL, number), Expr::int(value).retyped(Type::Long), missing.clone())
        }
        (lower, upper @ &[(middle, _), ..]) => {
            Expr::choose(number_is(Relation::LESS, middle), look_up(lower, missing), look_up(upper, missing))
        }
    }
}

impl Checker<'_> {
    /// What `value_of` gives for the line that an expression names, from its label and the DATA items above it.
    /// It is asked about every line unless the expression is a constant.
    fn by_line(
        &mut self,
        line: &ast::Expr,
        mut value_of: impl FnMut(&mut Self, Label, usize) -> i64,
        missing: impl FnOnce(&mut Self) -> Expr,
    ) -> Checked<Expr> {
        let number = self.ranged(line, WORD)?;
        let lines =
            self.numbered_lines().into_iter().filter(|&(own, ..)| number.as_int().is_none_or(|known| known == own));
        let table: Vec<_> = lines.map(|(own, label, data_before)| (own, value_of(self, label, data_before))).collect();
        Ok(match (number.as_int(), table.first()) {
            (Some(_), Some(&(_, value))) => Expr::int(value),
            (Some(known), None) => {
                let message = format!("there is no line {known}");
                self.report(&mut Fault::new(Code::UndefinedLine, Error::UndefinedLine, line.span, message));
                missing(self)
            }
            (None, _) => Expr::bind([number], look_up(&table, &missing(self))),
        })
    }

    fn failing_label(&mut self, failure: Expr) -> Label {
        let label = self.new_label();
        self.evaluate_at(label, self.program.statements.last_idx(), failure);
        label
    }

    fn error_handler(&mut self, label: Label) -> i64 {
        self.program.handlers.push(label);
        self.program.handlers.len() as i64
    }

    /// A line that does not exist is an error only when one is trapped.
    pub(super) fn trap(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let missing = |checker: &mut Self| {
            let label = checker.failing_label(Expr::runtime(&rt::trap_is_missing, [], Type::Nothing));
            Expr::int(checker.error_handler(label))
        };
        let handler = match clauses.optional() {
            Some(line) => self.by_line(line, |checker, label, _| checker.error_handler(label), missing)?,
            None => Expr::int(0),
        };
        self.call(&rt::trap_arm, [handler]);
        Ok(())
    }

    pub(super) fn resume_phrase(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let resume = if clauses.led_by(Lead::Next).is_some() { Resume::Next } else { Resume::Retry };
        let mut labels = Vec::new();
        let mut index_of = |_: &mut Self, label, _| {
            labels.push(label);
            labels.len() as i64 - 1
        };
        let Some(line) = clauses.optional() else {
            self.call(&rt::trap_rearm, []);
            self.emit(Action::Resume(resume));
            return Ok(());
        };
        let index = self.by_line(line, &mut index_of, |_| Expr::int(-1))?;
        let rearm = Expr::runtime(&rt::trap_rearm, [], Type::Nothing);
        self.emit(Action::Switch(Expr::bind([index, rearm], Expr::bound(0, Type::Long)), labels));
        self.emit(Action::Evaluate(undefined_line()));
        Ok(())
    }

    pub(super) fn restore_phrase(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let item = match clauses.optional() {
            Some(line) => self.by_line(line, |_, _, data_before| data_before as i64, |_| undefined_line())?,
            None => Expr::int(self.first_datum() as i64),
        };
        self.call(&rt::restore, [item]);
        Ok(())
    }

    pub(super) fn collision(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let missing = |checker: &mut Self| {
            let label = checker.failing_label(undefined_line());
            Expr::int(checker.event_handler(label))
        };
        let kind = self.required_int(clauses, BYTE)?;
        let handler = match clauses.optional() {
            Some(line) => self.by_line(line, |checker, label, _| checker.event_handler(label), missing)?,
            None => omitted(),
        };
        self.call(&rt::cbm_collision, [kind, handler]);
        Ok(())
    }

    pub(super) fn run_phrase(&mut self, phrase: &Phrase) -> Checked<()> {
        match Clauses::of(phrase).optional().map(|first| (&first.value, first.span)) {
            None => self.jump(&Jump::Run(None)),
            Some((ast::ExprKind::Number(digits), span)) => {
                self.jump(&Jump::Run(Some(Spanned { value: TargetKind::Number(digits.clone()), span })))
            }
            Some(_) => self.disk_statement(phrase),
        }
    }

    pub(super) fn dispose(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        if clauses.led_by(Lead::For).is_some() {
            self.call(&rt::loop_dispose, []);
        } else if clauses.led_by(Lead::Gosub).is_some() {
            self.call(&rt::loop_inherit, [Expr::new(ExprKind::GosubDepth, [], Type::Long)]);
            self.emit(Action::DropGosub);
        } else {
            return Err(Fault::syntax(clauses.span(), "expected FOR or GOSUB"));
        }
        Ok(())
    }

    pub(super) fn go(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let mode = clauses.required()?;
        Err(match self.ranged(mode, BYTE)?.as_int() {
            Some(64) | None => Fault::unsupported(mode.span, "GO 64"),
            Some(_) => Fault::syntax(mode.span, "expected TO or 64"),
        })
    }

    pub(super) fn help(&mut self) {
        self.lists_itself = true;
        let line = Expr::choose(has_error(), Expr::runtime(&rt::error_line, [], Type::Long), Expr::int(-1));
        self.call(&rt::list, [line.clone(), line]);
    }
}

fn undefined_line() -> Expr {
    Expr::fail(Error::UndefinedLine, Type::Long)
}
