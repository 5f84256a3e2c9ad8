//! Jumps, and the statements that end a run or trap its errors.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Diagnostic, Span};
use basicc_dialect::OnRange;
use basicc_hir::{Action, Expr, IntOp, Label, Resume};
use basicc_syntax::{self as ast, Jump, StatementKind, Target, TargetKind};

use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    /// Jumps to a line of the main program, from wherever.
    fn go_to(&mut self, target: &Target, action: fn(Label) -> Action) {
        self.check_target_owner(target, None);
        let label = self.label_of(target);
        self.emit(action(label));
    }

    /// Jumps to a line of the same subprogram.
    fn go_within(&mut self, target: &Target, action: fn(Label) -> Action) {
        self.check_target_owner(target, self.heading_above(self.line));
        let label = self.label_of(target);
        // A GOSUB that fails leaves nothing on the stack.
        let step = self.emit(if self.target_line(target).is_ok() { action(label) } else { Action::Jump(label) });
        if matches!(self.program.steps[step].action, Action::Gosub(_)) {
            self.note_return();
        }
    }

    pub(crate) fn jump(&mut self, jump: &Jump) -> Checked<()> {
        match jump {
            Jump::Goto(target) => self.go_within(target, Action::Jump),
            Jump::Gosub(target) => {
                self.go_within(target, Action::Gosub);
                if self.dialect.control.returns_to_next_line {
                    self.skip_rest_of_line();
                }
            }
            Jump::ReturnTo(target) if !self.dialect.control.return_takes_line => {
                return Err(Fault::syntax(target.span, "RETURN takes no line number"));
            }
            Jump::ReturnTo(target) => {
                self.emit(Action::DropGosub);
                self.go_within(target, Action::Jump);
            }
            Jump::Return => {
                self.close_guards_for_return();
                self.emit(Action::Return);
            }
            Jump::OnGoto(selector, targets) => self.on(selector, targets, Action::Jump)?,
            Jump::OnGosub(selector, targets) if let Some((kind, number)) = crate::pc::event_source(selector) => {
                self.on_event(kind, number, targets)?;
            }
            Jump::OnGosub(selector, targets) => self.on(selector, targets, Action::Gosub)?,
            Jump::Run(target) => {
                self.emit(Action::Clear);
                match target {
                    Some(target) => self.go_to(target, Action::Jump),
                    None => _ = self.emit(Action::Jump(self.start_label())),
                }
            }
            Jump::End => self.call(&rt::end, []),
            Jump::Stop => self.call(&rt::stop, []),
            Jump::OnError(target) if is_zero(target) => self.call(&rt::trap_set, [Expr::int(0)]),
            Jump::OnError(target) => {
                self.target_line(target)?;
                self.check_target_owner(target, None);
                let handler = self.label_of(target);
                self.program.handlers.push(handler);
                self.call(&rt::trap_set, [Expr::int(self.program.handlers.len() as i64)]);
            }
            Jump::Resume(Some(target)) if !is_zero(target) => {
                self.call(&rt::trap_resume, []);
                self.go_to(target, Action::ResumeAt);
            }
            Jump::Resume(_) => self.resume(Resume::Retry),
            Jump::ResumeNext => self.resume(Resume::Next),
            Jump::Raise(code) => {
                let code = self.whole_number(code)?.within(1, 255, Error::IllegalArgument);
                self.call(&rt::raise_code, [code]);
            }
        }
        Ok(())
    }

    fn resume(&mut self, resume: Resume) {
        self.call(&rt::trap_resume, []);
        self.emit(Action::Resume(resume));
    }

    fn on(&mut self, selector: &ast::Expr, targets: &[Target], action: fn(Label) -> Action) -> Checked<()> {
        let selector = self.whole_number(selector)?;
        let selector = match self.dialect.control.on_range {
            OnRange::FallsThrough => selector.int_op(IntOp::Max, Expr::int(0)),
            OnRange::Byte => selector.within(0, 255, Error::SelectorRange),
            OnRange::Fails => selector.within(1, targets.len() as i64, Error::SelectorRange),
        };
        let (arms, end): (Vec<_>, _) = (targets.iter().map(|_| self.new_label()).collect(), self.new_label());
        self.emit(Action::Switch(selector.int_op(IntOp::Subtract, Expr::int(1)), arms.clone()));
        for (arm, target) in arms.into_iter().zip(targets) {
            self.emit(Action::Jump(end));
            self.place(arm);
            self.go_within(target, action);
        }
        self.place(end);
        Ok(())
    }

    pub(crate) fn check_end_is_last(&mut self, tree: &ast::Program) {
        let is_end = |line: &ast::Line| {
            line.statements.iter().any(|statement| matches!(statement.kind, StatementKind::Jump(Jump::End)))
        };
        let (span, message) = match tree.lines.iter().position(is_end).map(|end| tree.lines.get(end + 1)) {
            _ if !self.dialect.control.end_is_last => return,
            Some(None) => return,
            Some(Some(after)) => (after.span, "nothing may follow END"),
            None => (tree.lines.last().map_or(Span::default(), |last| last.span), "the last line must be END"),
        };
        self.diagnostics.push(Diagnostic::error(Code::MisplacedEnd, span, message));
    }
}

pub(crate) fn is_zero(target: &Target) -> bool {
    matches!(&target.value, TargetKind::Number(digits) if digits.parse() == Ok(0_u32))
}
