//! BASIC-80's loops, which pair in the text but are kept on the stack.
//!
//! A FOR belongs to one NEXT, so its frame is found by a key of its own, and not by its counter. NEXT takes the frame
//! off, and puts it back to go round again. Where the flow analysis proves the pair, both steps vanish.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_dialect::Pairing;
use basicc_hir::{Action, Expr, Label, Loop, Place, Relation, StepId, Type, VariableId, VariableKind};
use basicc_syntax::{For, Name, Spanned};

use super::blocks::OpenBlock;
use super::{BlockKind, Open};
use crate::Checker;
use crate::fault::{Checked, Fault};

pub(crate) struct KeptLoop {
    counter: Name,
    key: VariableId,
    /// One for each set of types that the FOR can run with, of which `chosen` says which did. Each body opens the frame.
    versions: Vec<Loop>,
    chosen: VariableId,
    /// Where a loop that makes no trip goes.
    skipped: Label,
}

/// A bare NEXT and a WEND fail if a FOR inside their loop was left open. These are the steps at which that changes.
/// They are filled in only for a loop that needs to know.
#[derive(Default)]
pub(crate) struct OnTop(Vec<(StepId, bool)>);

impl Checker<'_> {
    pub(super) fn open_kept_for(&mut self, header: &For, span: Span) {
        let (key, chosen) =
            (self.hidden_variable("frame", Type::Integer), self.hidden_variable("version", Type::Integer));
        let (skipped, body, mut versions) = (self.new_label(), self.new_label(), Vec::new());
        let is_varied = self.is_varied();
        self.for_each_setting(|checker| {
            let code = checker.start_loop(header)?;
            if is_varied {
                checker.assign(chosen, Expr::int(versions.len() as i64));
            }
            versions.push(code);
            Ok(())
        });
        self.note_on_top(false);
        let starts = versions.clone();
        let kept = KeptLoop { counter: header.counter.value.clone(), key, versions, chosen, skipped };
        // If there is no NEXT, the block's first step fails.
        self.place(skipped);
        self.open_block(Open::KeptFor(Box::new(kept)), span);
        self.by_version(chosen, &starts, |checker, code| {
            let frame = Loop { counter: key, advance: Expr::int(0), finished: Expr::truth(true), body, ..code.clone() };
            let frame = checker.program.loops.push(frame);
            checker.emit(Action::JumpUnless(code.finished.clone(), code.body));
            // Even a loop that makes no trip drops an earlier frame of its own.
            checker.emit(Action::OpenLoop(frame));
            checker.emit(Action::Next(Some(key)));
            checker.emit(Action::Jump(skipped));
            checker.place(code.body);
            checker.emit(Action::OpenLoop(frame));
        });
        self.place(body);
        self.note_on_top(true);
    }

    fn by_version(&mut self, chosen: VariableId, versions: &[Loop], mut emit: impl FnMut(&mut Self, &Loop)) {
        let Some((last, others)) = versions.split_last() else { return };
        let end = self.new_label();
        for (index, version) in others.iter().enumerate() {
            let next = self.new_label();
            self.emit(Action::JumpUnless(
                self.read(chosen).int_compare(Relation::EQUAL, Expr::int(index as i64)),
                next,
            ));
            emit(self, version);
            self.emit(Action::Jump(end));
            self.place(next);
        }
        emit(self, last);
        self.place(end);
    }

    pub(super) fn close_kept_fors(&mut self, names: &[Spanned<Name>], span: Span) -> Checked<()> {
        let mut skipped = None;
        let names = names.iter().map(Some).chain(names.is_empty().then_some(None));
        let outcome = { names }.try_for_each(|name| self.close_kept_for(name, &mut skipped, span));
        if let Some((label, _)) = skipped {
            self.place(label);
        }
        self.note_on_top(true);
        outcome
    }

    /// `skipped` is where the loop before this one in the same NEXT goes if it makes no trip, with its start.
    fn close_kept_for(
        &mut self,
        name: Option<&Spanned<Name>>,
        skipped: &mut Option<(Label, Option<Expr>)>,
        span: Span,
    ) -> Checked<()> {
        let block = self.close_block(BlockKind::For, span)?;
        let Open::KeptFor(kept) = &block.open else { return Ok(()) };
        match name {
            Some(name)
                if name.value != kept.counter
                    && !self.is_varied()
                    && self.key(&name.value) != self.key(&kept.counter) =>
            {
                let message = format!("the FOR that pairs with this NEXT does not count with `{}`", name.value);
                let fault = Fault::new(Code::LoopVariable, Error::NextWithoutFor, name.span, message);
                let mut fault = fault.related(block.span, "this is that FOR").blaming(Some(self.line));
                self.report(&mut fault);
                // FOR makes its first test at the NEXT.
                self.program.steps[block.guard].action = Action::Evaluate(fault.into_expr(Type::Nothing));
            }
            Some(_) => {}
            None if block.on_top.0.iter().all(|&(_, is_on_top)| is_on_top) => {}
            None => self.require_on_top(&block, Error::NextWithoutFor),
        }
        let close = |checker: &mut Self, start: Option<&Expr>| {
            checker.emit(Action::Next(Some(kept.key)));
            checker.by_version(kept.chosen, &kept.versions, |checker, code| {
                let start = start.filter(|start| start.ty == code.advance.ty);
                checker.assign(code.counter, start.unwrap_or(&code.advance).clone());
                checker.emit(Action::JumpUnless(code.finished.clone(), code.body));
            });
        };
        close(self, None);
        // After an inner loop that made no trip, the original stores that loop's start in this counter.
        if let Some((label, start)) = skipped.take() {
            self.emit(Action::Jump(block.end));
            self.place(label);
            close(self, start.as_ref());
        }
        self.place(block.end);
        *skipped = Some((kept.skipped, kept.versions.first().map(|code| self.read(code.counter))));
        Ok(())
    }

    /// Notes whether the innermost loop in the text now has no FOR open above it.
    pub(super) fn note_on_top(&mut self, is_on_top: bool) {
        if self.dialect.loops.pairing == Pairing::Both && !self.blocks.open.is_empty() {
            let step = self.emit(Action::Nothing);
            self.blocks.open.last_mut().into_iter().for_each(|block| block.on_top.0.push((step, is_on_top)));
        }
    }

    /// A subroutine may have run the same loops again, and RETURN has dropped those that it left open.
    pub(super) fn note_return(&mut self) {
        self.note_on_top(true);
    }

    pub(super) fn require_on_top(&mut self, block: &OpenBlock, error: Error) {
        let flag = self.new_variable("on_top", Type::Integer, VariableKind::Global);
        for &(step, is_on_top) in &block.on_top.0 {
            self.program.steps[step].action = Action::Assign(vec![Place::Variable(flag)], Expr::int(is_on_top.into()));
        }
        self.emit(Action::Evaluate(self.read(flag).within(1, 1, error)));
    }
}
