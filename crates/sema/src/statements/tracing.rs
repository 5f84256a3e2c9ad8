//! TRON and TROFF. Only a program that has a TRON looks at whether tracing is on.

use basicc_abi::functions as rt;
use basicc_hir::{Action, Expr, Relation, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, StatementKind, Verb};

use crate::commodore::is_phrase;
use crate::{Checker, Unit};

#[derive(Default)]
pub(crate) struct Tracing {
    /// None in a program that has no TRON.
    grain: Option<Grain>,
    is_on: Option<VariableId>,
}

/// What the line's number is printed before.
#[derive(Clone, Copy)]
enum Grain {
    Line,
    Statement,
}

impl Tracing {
    pub(crate) fn of(units: &[Unit<'_>]) -> Self {
        let mut statements = units.iter().flat_map(|unit| &unit.tree.lines).flat_map(|line| &line.statements);
        let grain = statements.find_map(|statement| match &statement.kind {
            StatementKind::Command(meaning, _) if meaning.value == "TRON" => Some(Grain::Line),
            StatementKind::Command(meaning, _) if meaning.value == "TRON.statements" => Some(Grain::Statement),
            _ => None,
        });
        Self { grain, is_on: None }
    }
}

impl Checker<'_> {
    pub(crate) fn set_tracing(&mut self, is_on: bool) -> Expr {
        let flag = self.tracing_flag();
        self.assign(flag, Expr::int(is_on.into()));
        Expr::int(0)
    }

    /// Comes before the statement at an index in its line.
    pub(super) fn trace(&mut self, line: &ast::Line, index: usize) {
        let number = match self.tracing.grain {
            Some(Grain::Line) if index == 0 => line.number.as_ref().map(|number| number.value),
            Some(Grain::Statement) if !is_phrase(&line.statements[index], Verb::Begin) => {
                self.program.lines[self.line].number
            }
            _ => None,
        };
        let Some(number) = number else { return };
        let (flag, after) = (self.tracing_flag(), self.new_label());
        self.emit(Action::JumpUnless(self.read(flag).int_compare(Relation::UNEQUAL, Expr::int(0)), after));
        self.call(&rt::print_plain, [Expr::text(format!("[{number}]").as_bytes())]);
        self.place(after);
    }

    fn tracing_flag(&mut self) -> VariableId {
        let flag =
            self.tracing.is_on.unwrap_or_else(|| self.new_variable("tracing", Type::Integer, VariableKind::Hidden));
        *self.tracing.is_on.insert(flag)
    }
}
