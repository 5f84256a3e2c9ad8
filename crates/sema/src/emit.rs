//! Appends steps and labels to the program.

use basicc_abi::Function;
use basicc_diagnostics::Span;
use basicc_hir::{Action, Expr, Label, Place, Statement, Step, StepId, Type, VariableId};

use crate::Checker;

impl Checker<'_> {
    pub(crate) fn begin_statement(&mut self, span: Span) {
        self.statement =
            self.program.statements.push(Statement { start: self.program.steps.next_idx(), line: self.line, span });
    }

    pub(crate) fn emit(&mut self, action: Action) -> StepId {
        self.program.steps.push(Step { action, statement: self.statement })
    }

    /// Calls a runtime function that has no result.
    pub(crate) fn call(&mut self, function: &'static Function, arguments: impl Into<Vec<Expr>>) {
        self.emit(Action::Evaluate(Expr::runtime(function, arguments, Type::Nothing)));
    }

    pub(crate) fn assign(&mut self, variable: VariableId, value: Expr) {
        match self.counter_cell(variable) {
            Some(cell) => self.emit(Action::Evaluate(crate::scope::set_cell(cell, value))),
            None => self.emit(Action::Assign(vec![Place::Variable(variable)], value)),
        };
    }

    /// A label that must be placed before checking ends.
    pub(crate) fn new_label(&mut self) -> Label {
        self.program.labels.push(StepId::new(0))
    }

    /// Makes a label stand for the next step.
    pub(crate) fn place(&mut self, label: Label) {
        self.program.labels[label] = self.program.steps.next_idx();
    }

    pub(crate) fn label_here(&mut self) -> Label {
        self.program.labels.push(self.program.steps.next_idx())
    }
}
