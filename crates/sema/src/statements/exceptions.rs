//! WHEN, HANDLER, and the ways out of each.

use basicc_abi::{Error, Verdict, functions as rt};
use basicc_diagnostics::{Code, Diagnostic, Severity, Span};
use basicc_hir::{Action, Expr, ExprKind, Guard, GuardId, Label, LineId, Relation, Resumption, Step, StepId, Type};
use basicc_syntax::{Name, Spanned};

use super::{BlockKind, Open};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::scope::unknown;

/// A WHEN block that has been closed.
pub(super) struct Guarded {
    guard: GuardId,
    /// Those after its WHEN, up to its END WHEN.
    lines: std::ops::RangeInclusive<LineId>,
    first_step: StepId,
}

impl Checker<'_> {
    pub(crate) fn open_when(&mut self, name: &Spanned<Name>, span: Span) -> Checked<()> {
        self.census.has_guards = true;
        let handler = self.census.handlers.get(&name.value.to_string()).copied().map(|line| self.handler_at(line));
        let guard = handler.map(|_| self.program.exceptions.guards.next_idx());
        let end = self.open_block(Open::When { guard, first_step: self.program.steps.next_idx() }, span);
        let guard = self.program.exceptions.guards.push(Guard { handler: handler.ok_or_else(|| unknown(name))?, end });
        self.emit(Action::OpenGuard(guard, end));
        Ok(())
    }

    pub(super) fn close_when(&mut self, span: Span) -> Checked<()> {
        let block = self.close_block(BlockKind::When, span)?;
        if let Open::When { guard: Some(guard), first_step } = block.open {
            self.emit(Action::Evaluate(close_guard(guard)));
            self.blocks.guarded.push(Guarded { guard, lines: block.line + 1..=self.line, first_step });
        }
        self.place(block.end);
        Ok(())
    }

    pub(crate) fn open_handler(&mut self, name: &Spanned<Name>, span: Span) {
        let first = *self.census.handlers.entry(name.value.to_string()).or_insert(self.line);
        if first != self.line || self.is_defined(&name.value) {
            self.census.has_repeated_handler = true;
            let diagnostic = Diagnostic::error(Code::DuplicateDefinition, name.span, "this name is already defined");
            self.diagnostics.push(diagnostic.with_severity(Severity::Deferred));
        }
        let end = self.open_block(Open::Handler, span);
        self.emit(Action::Jump(end));
        self.open_handler_scope(name.span);
    }

    pub(super) fn close_handler(&mut self, span: Span) -> Checked<()> {
        self.leave_handler(Verdict::Unwind, span)?;
        let block = self.close_block(BlockKind::Handler, span)?;
        self.close_function();
        self.place(block.end);
        Ok(())
    }

    pub(crate) fn leave_handler(&mut self, verdict: Verdict, span: Span) -> Checked<()> {
        self.enclosing(BlockKind::Handler, span)?;
        self.call(&rt::scope_leave, []);
        self.call(&rt::exception_decide, [Expr::int(verdict as i64)]);
        self.emit(Action::Leave(None));
        Ok(())
    }

    /// Handlers are declared before the run, with the functions.
    pub(crate) fn check_handlers_differ(&mut self) {
        if self.census.has_repeated_handler {
            self.fail(Fault::reported(Error::DuplicateDefinition));
        }
    }

    /// `text_end` is where control goes after the last line.
    pub(crate) fn finish_guards(&mut self, text_end: Label) {
        if self.program.exceptions.guards.is_empty() {
            return;
        }
        let resumption = |line: LineId| {
            let (retry, next) = (self.line_label(line)?, self.line_label(line + 1).unwrap_or(text_end));
            (!self.bindings.last_lines.contains(&line)).then_some(Resumption { retry, next })
        };
        self.program.exceptions.resumptions = self.program.lines.indices().map(resumption).collect();
        let detours = self.program.steps.next_idx();
        for guarded in std::mem::take(&mut self.blocks.guarded) {
            self.close_on_exits(&guarded, detours);
        }
    }

    /// Makes each jump or RETURN out of a WHEN block go by way of a step that closes it. Inner blocks come first.
    fn close_on_exits(&mut self, guarded: &Guarded, detours: StepId) {
        let program = &self.program;
        let is_inside = |step: StepId| guarded.lines.contains(&program.statements[program.steps[step].statement].line);
        let text = (guarded.first_step.index()..detours.index()).map(StepId::new);
        let own = text.chain((detours.index()..program.steps.len()).map(StepId::new)).filter(|&step| is_inside(step));
        let own: Vec<_> = own.collect();
        let has_subroutine = own.iter().any(
            |&step| matches!(program.steps[step].action, Action::Gosub(label) if is_inside(program.labels[label])),
        );
        let leaves = |&step: &StepId| match program.steps[step].action {
            Action::Jump(label) => !is_inside(program.labels[label]),
            Action::Return => !has_subroutine,
            _ => false,
        };
        for step in own.into_iter().filter(leaves).collect::<Vec<_>>() {
            let detour = Action::Jump(self.label_here());
            let Step { action, statement } = &mut self.program.steps[step];
            let (exit, statement) = (std::mem::replace(action, detour), *statement);
            let mut close = close_guard(guarded.guard);
            if matches!(exit, Action::Return) {
                // A RETURN without a GOSUB fails inside the block.
                let can_return =
                    Expr::new(ExprKind::GosubDepth, [], Type::Long).int_compare(Relation::GREATER, Expr::int(0));
                close = Expr::choose(can_return, Expr::bind([close], Expr::int(0)), Expr::int(0));
            }
            self.program.steps.extend([Action::Evaluate(close), exit].map(|action| Step { action, statement }));
        }
    }
}

fn close_guard(guard: GuardId) -> Expr {
    Expr::runtime(&rt::guard_close, [Expr::int(guard.index() as i64)], Type::Nothing)
}
