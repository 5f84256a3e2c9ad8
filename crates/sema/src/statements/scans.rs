//! Commodore's blocks, which nothing pairs beforehand.
//!
//! A false IF scans the text for ELSE or BEND, and a loop that ends early scans for LOOP. Here each scan is a label that
//! waits for the statement at which it would stop. LOOP finds its DO on the run-time stack.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, Label, LineId, Loop, StatementId, Type, VariableKind};
use basicc_syntax::{self as ast, LoopTest};

use super::branches::LineIf;
use crate::Checker;
use crate::fault::{Checked, Fault};

#[derive(Default)]
pub(super) struct Scans {
    /// For each BEGIN that has had no BEND, the branch that is skipping it, if any.
    begins: Vec<(Option<LineIf>, Origin)>,
    /// The scans for a LOOP, each with the number of DOs that were open in the text when it started.
    for_loop: Vec<(usize, Label, Origin)>,
    open_dos: usize,
    last_do: Option<LineId>,
}

impl Scans {
    pub(super) fn depth(&self) -> usize {
        self.begins.len() + self.open_dos
    }
}

/// Where a scan started, and the line that it is blamed on if it finds nothing.
struct Origin {
    statement: StatementId,
    span: Span,
    blamed: Option<LineId>,
}

impl Checker<'_> {
    fn origin(&self, span: Span, blamed: Option<LineId>) -> Origin {
        Origin { statement: self.program.statements.last_idx(), span, blamed }
    }

    /// Every false IF on the line so far comes here. Running into it skips the rest of the line.
    pub(super) fn scanned_else(&mut self) -> Checked<()> {
        let end = self.new_label();
        self.emit(Action::Jump(end));
        for branch in std::mem::take(&mut self.blocks.line_ifs) {
            match branch {
                LineIf::Then(label, _) => self.place(label),
                skipping => self.blocks.line_ifs.push(skipping),
            }
        }
        self.blocks.line_ifs.push(LineIf::Else(end));
        Ok(())
    }

    pub(crate) fn begin(&mut self, statement: &ast::Statement) -> Checked<()> {
        let branch = self.blocks.line_ifs.pop_if(|_| statement.starts_branch);
        let origin = self.origin(statement.span, Some(self.program.lines.last_idx()));
        self.blocks.scans.begins.push((branch, origin));
        if statement.starts_branch {
            Ok(())
        } else {
            Err(Fault::syntax(statement.span, "BEGIN must follow THEN or ELSE"))
        }
    }

    /// The branch that skipped the block goes on as if this line were its own.
    pub(crate) fn bend(&mut self) {
        let branch = self.blocks.scans.begins.pop().and_then(|(branch, _)| branch);
        self.blocks.line_ifs.extend(branch);
    }

    pub(super) fn stacked_do(&mut self, test: Option<&LoopTest>, span: Span) -> Checked<()> {
        let (body, scans) = (self.label_here(), &mut self.blocks.scans);
        (scans.open_dos, scans.last_do) = (scans.open_dos + 1, Some(self.line));
        if test.is_some() {
            let end = self.scan_for_loop(span);
            self.leave_by(test, end)?;
        }
        let counter = self.new_variable("do", Type::Integer, VariableKind::Hidden);
        let code =
            Loop { counter, advance: Expr::int(0), finished: Expr::truth(true), state: Vec::new(), is_do: true, body };
        let id = self.program.loops.push(code);
        self.emit(Action::OpenLoop(id));
        Ok(())
    }

    pub(super) fn stacked_loop(&mut self, test: Option<&LoopTest>) -> Checked<()> {
        let done = self.new_label();
        self.attempt(|checker| checker.leave_by(test, done));
        self.emit(Action::CloseDo { repeats: true });
        self.place(done);
        if test.is_some() {
            self.emit(Action::CloseDo { repeats: false });
        }
        let depth = self.blocks.scans.open_dos;
        self.blocks.scans.open_dos = depth.saturating_sub(1);
        while let Some((_, label, _)) = self.blocks.scans.for_loop.pop_if(|(started_at, ..)| *started_at == depth) {
            self.place(label);
        }
        Ok(())
    }

    pub(crate) fn stacked_exit(&mut self, span: Span) {
        let end = self.scan_for_loop(span);
        self.emit(Action::CloseDo { repeats: false });
        self.emit(Action::Jump(end));
    }

    fn scan_for_loop(&mut self, span: Span) -> Label {
        let (label, origin) = (self.new_label(), self.origin(span, self.blocks.scans.last_do));
        self.blocks.scans.for_loop.push((self.blocks.scans.open_dos, label, origin));
        label
    }

    pub(crate) fn close_all_scans(&mut self) {
        let Scans { begins, for_loop, .. } = std::mem::take(&mut self.blocks.scans);
        let for_bend = begins.into_iter().filter_map(|(branch, origin)| {
            let (LineIf::Then(label, _) | LineIf::Else(label)) = branch?;
            Some((label, origin, Error::BeginWithoutBend, "this BEGIN has no BEND"))
        });
        let for_loop = for_loop
            .into_iter()
            .map(|(_, label, origin)| (label, origin, Error::UnclosedBlock, "no LOOP follows this"));
        for (label, origin, error, message) in for_bend.chain(for_loop) {
            let fault = Fault::new(Code::UnclosedBlock, error, origin.span, message).blaming(origin.blamed);
            self.fail_at(label, origin.statement, fault);
        }
    }
}
