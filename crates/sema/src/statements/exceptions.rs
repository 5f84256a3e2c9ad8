//! WHEN, HANDLER, and the ways out of each.

use basicc_abi::{Error, Verdict, functions as rt};
use basicc_diagnostics::{Code, Diagnostic, Severity, Span};
use basicc_hir::{Action, Expr, ExprKind, Guard, GuardId, IntOp, Label, LineId, Relation, Resumption, Type};
use basicc_syntax::{Name, Spanned};

use super::{BlockKind, Open};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::scope::unknown;

impl Checker<'_> {
    pub(crate) fn open_when(&mut self, name: &Spanned<Name>, span: Span) -> Checked<()> {
        self.census.has_guards = true;
        let handler = self.census.handlers.get(&name.value.to_string()).copied().map(|line| self.handler_at(line));
        let guard = handler.map(|_| self.program.exceptions.guards.next_idx());
        let gosubs = self.hidden_variable("when_gosubs", Type::Long);
        let end = self.open_block(Open::When { guard, gosubs }, span);
        self.assign(gosubs, gosub_depth());
        let guard = self.program.exceptions.guards.push(Guard { handler: handler.ok_or_else(|| unknown(name))?, end });
        self.emit(Action::OpenGuard(guard, end));
        Ok(())
    }

    pub(super) fn close_when(&mut self, span: Span) -> Checked<()> {
        let block = self.close_block(BlockKind::When, span)?;
        if let Open::When { guard: Some(guard), .. } = block.open {
            self.close_guard(guard);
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
    }

    /// A GOTO leaves a WHEN block open, but a RETURN closes those that its subroutine opened.
    pub(super) fn close_guards_for_return(&mut self) {
        let guards = self.blocks.open.iter().rev().filter_map(|block| match block.open {
            Open::When { guard, gosubs } => Some((guard?, gosubs)),
            _ => None,
        });
        for (guard, gosubs) in guards.collect::<Vec<_>>() {
            let kept = self.new_label();
            let is_own =
                self.read(gosubs).int_compare(Relation::AT_LEAST, gosub_depth().int_op(IntOp::Max, Expr::int(1)));
            self.emit(Action::JumpUnless(is_own, kept));
            self.close_guard(guard);
            self.place(kept);
        }
    }

    fn close_guard(&mut self, guard: GuardId) {
        self.call(&rt::guard_close, [Expr::int(guard.index() as i64)]);
    }
}

fn gosub_depth() -> Expr {
    Expr::new(ExprKind::GosubDepth, [], Type::Long)
}
