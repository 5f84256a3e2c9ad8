//! Mistakes in a program.
//!
//! A [`Fault`] travels up from where it was found to its statement, collecting the expressions that the original would
//! have evaluated first: `1/0+"A"` is a division by zero, and not a type mismatch.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Diagnostic, Severity, Span};
use basicc_dialect::Faults;
use basicc_hir::{Action, Expr, ExprKind, LineId, Type};

use crate::Checker;

pub(crate) type Checked<T> = Result<T, Fault>;

pub(crate) struct Fault {
    /// None if the parser has already reported it.
    diagnostic: Option<Box<Diagnostic>>,
    evaluated: Vec<Expr>,
    outcome: Outcome,
}

enum Outcome {
    Raise(Error, Option<LineId>),
    /// The program is right, but cannot be run from here on.
    Abandon(String),
}

impl Fault {
    pub(crate) fn new(code: Code, error: Error, span: Span, message: impl Into<String>) -> Self {
        let diagnostic = Some(Diagnostic::error(code, span, message).into());
        Self { diagnostic, evaluated: Vec::new(), outcome: Outcome::Raise(error, None) }
    }

    /// Something that the grammar takes but this dialect does not.
    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(Code::Syntax, Error::Syntax, span, message)
    }

    pub(crate) fn mismatch(span: Span, message: impl Into<String>) -> Self {
        Self::new(Code::TypeMismatch, Error::TypeMismatch, span, message)
    }

    pub(crate) fn from_parser() -> Self {
        Self::reported(Error::Syntax)
    }

    /// A fault that already has its diagnostic.
    pub(crate) fn reported(error: Error) -> Self {
        Self { diagnostic: None, evaluated: Vec::new(), outcome: Outcome::Raise(error, None) }
    }

    pub(crate) fn unsupported(span: Span, what: &str) -> Self {
        let warning = cannot_run(span, what);
        Self {
            outcome: Outcome::Abandon(warning.message.clone()),
            diagnostic: Some(warning.into()),
            evaluated: Vec::new(),
        }
    }

    /// Notes expressions that are evaluated before all those noted so far.
    pub(crate) fn after(mut self, earlier: impl IntoIterator<Item = Expr>) -> Self {
        self.evaluated.splice(..0, earlier);
        self
    }

    /// Forgets the expressions noted so far.
    pub(crate) fn alone(self) -> Self {
        Self { evaluated: Vec::new(), ..self }
    }

    pub(crate) fn related(mut self, span: Span, message: &str) -> Self {
        self.diagnostic = self.diagnostic.map(|diagnostic| diagnostic.with_related(span, message).into());
        self
    }

    /// Makes the run-time error name another line.
    pub(crate) fn blaming(mut self, line: Option<LineId>) -> Self {
        if let Outcome::Raise(_, blamed) = &mut self.outcome {
            *blamed = line;
        }
        self
    }

    /// The fault as an expression, for where it is only one of several things that may happen.
    pub(crate) fn into_expr(self, ty: Type) -> Expr {
        let last = self.outcome.into_expr().retyped(ty);
        if self.evaluated.is_empty() { last } else { Expr::bind(self.evaluated, last) }
    }
}

impl Outcome {
    fn into_expr(self) -> Expr {
        match self {
            Self::Raise(error, line) => Expr::new(ExprKind::Fail(error, line), [], Type::Nothing),
            Self::Abandon(reason) => Expr::runtime(&rt::abandon, [Expr::text(reason.as_bytes())], Type::Nothing),
        }
    }
}

fn cannot_run(span: Span, what: &str) -> Diagnostic {
    Diagnostic::warning(Code::Unsupported, span, format!("{what} cannot run in a compiled program"))
        .with_note("the program stops if it gets here")
}

impl Checker<'_> {
    /// For what is compiled as usual, and which the runtime then refuses.
    pub(crate) fn warn_of_stop(&mut self, span: Span, what: &str) {
        self.diagnostics.push(cannot_run(span, what));
    }

    /// Runs a check. If it finds a fault, reports it and emits the steps that fail as the original would.
    pub(crate) fn attempt<T>(&mut self, check: impl FnOnce(&mut Self) -> Checked<T>) -> Option<T> {
        check(self).map_err(|fault| self.fail(fault)).ok()
    }

    pub(crate) fn fail(&mut self, mut fault: Fault) {
        self.report(&mut fault);
        for expr in fault.evaluated.into_iter().chain([fault.outcome.into_expr()]) {
            self.emit(Action::Evaluate(expr));
        }
    }

    /// Takes a fault's diagnostic, as an error or as a warning, by when the dialect finds faults.
    pub(crate) fn report(&mut self, fault: &mut Fault) {
        let Some(mut diagnostic) = fault.diagnostic.take().map(|boxed| *boxed) else { return };
        if let Outcome::Raise(error, _) = fault.outcome
            && self.dialect.syntax.faults != Faults::BeforeRun
        {
            diagnostic = diagnostic.with_severity(Severity::Deferred);
            diagnostic = diagnostic.with_original(self.dialect.error_message(error));
        }
        self.diagnostics.push(diagnostic);
    }
}
