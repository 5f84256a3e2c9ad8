//! FOR, WHILE and DO.

use basicc_abi::{Binary, Error, Unary};
use basicc_diagnostics::{Code, Span};
use basicc_dialect::{LoopOrder, NextName, Pairing, ZeroStep};
use basicc_hir::{Action, Expr, Label, Loop, Relation, Type, VariableId};
use basicc_syntax::{self as ast, For, LoopTest, Name, Spanned};

use super::{BlockKind, Open};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::Key;

/// A FOR that is waiting for the NEXT that pairs with it in the text.
pub(crate) struct TextLoop {
    counter: Key,
    /// None if the FOR had a fault.
    code: Option<Loop>,
}

impl Checker<'_> {
    pub(super) fn open_for(&mut self, header: &For, span: Span) -> Checked<()> {
        let rules = &self.dialect.loops;
        if rules.pairing == Pairing::Stack {
            let code = self.start_loop(header)?;
            let (body, id) = (code.body, self.program.loops.next_idx());
            self.program.loops.push(code);
            self.emit(Action::OpenLoop(id));
            self.place(body);
            return Ok(());
        }
        if rules.pairing == Pairing::Both {
            self.open_kept_for(header, span);
            return Ok(());
        }
        let counter = self.key(&header.counter.value);
        self.attempt(|checker| checker.check_own_counter(&counter, &header.counter));
        let code = self.attempt(|checker| checker.start_loop(header));
        let start = code.as_ref().map(|code| (code.finished.clone(), code.body));
        let end = self.open_block(Open::For(Box::new(TextLoop { counter, code })), span);
        if let Some((finished, body)) = start {
            if rules.test_first {
                self.emit(Action::JumpUnless(finished.negated(), end));
            }
            self.note_loop_entry();
            self.place(body);
        }
        Ok(())
    }

    fn check_own_counter(&self, counter: &Key, name: &Spanned<Name>) -> Checked<()> {
        let mut open = self.blocks.open.iter().filter(|_| self.dialect.loops.strict_nesting);
        match open.find(|block| matches!(&block.open, Open::For(outer) if outer.counter == *counter)) {
            Some(outer) => {
                let message = format!("`{}` already counts an outer loop", name.value);
                Err(Fault::new(Code::LoopVariable, Error::Syntax, name.span, message).related(outer.span, "this one"))
            }
            None => Ok(()),
        }
    }

    /// Emits the steps that set a loop up. The caller places its body.
    pub(super) fn start_loop(&mut self, header: &For) -> Checked<Loop> {
        let counter = self.variable(&header.counter)?;
        let ty = self.program.variables[counter].ty;
        if ty >= Type::Text {
            return Err(Fault::mismatch(header.counter.span, "a loop cannot count with a string"));
        } else if ty == Type::Double && !self.dialect.loops.double_counter {
            return Err(Fault::mismatch(header.counter.span, "a loop cannot count with a double"));
        } else if !ty.is_float() && !self.dialect.loops.integer_counter {
            return Err(Fault::syntax(header.counter.span, "a loop cannot count with an integer variable"));
        }
        let mut state = Vec::new();
        let start = match self.dialect.loops.order {
            LoopOrder::AssignFirst => {
                let start = self.value_for(&header.start, ty)?;
                self.assign(counter, start);
                None
            }
            LoopOrder::AssignLast => {
                let start = self.value_for(&header.start, ty)?;
                Some(self.kept("start", start, &mut Vec::new()))
            }
            LoopOrder::LimitFirst => None,
        };
        let limit = self.expr(&header.limit)?;
        let limit = self.converted(limit, ty, header.limit.span)?;
        let limit = self.kept_for_loop("limit", limit, Unary::RoundLimit, &mut state);
        let step = match &header.step {
            Some(step) => self.expr(step).and_then(|value| self.converted(value, ty, step.span))?,
            None => self.stored(Expr::int(1), ty),
        };
        let step = self.kept_for_loop("step", step, Unary::Round, &mut state);
        let is_limit_first = self.dialect.loops.order == LoopOrder::LimitFirst;
        if let Some(start) = if is_limit_first { Some(self.value_for(&header.start, ty)?) } else { start } {
            self.assign(counter, start);
        }
        let advance = self.stored(self.arithmetic(Binary::Add, self.read(counter), step.clone()), ty);
        Ok(Loop {
            counter,
            advance,
            finished: self.is_finished(counter, limit, step),
            state,
            is_do: false,
            body: self.new_label(),
        })
    }

    /// Evaluates an expression now, for use later.
    pub(crate) fn kept(&mut self, name: &str, value: Expr, variables: &mut Vec<VariableId>) -> Expr {
        if value.as_constant().is_some() {
            return value;
        }
        let variable = self.hidden_variable(name, value.ty);
        self.assign(variable, value);
        variables.push(variable);
        self.read(variable)
    }

    fn is_finished(&self, counter: VariableId, limit: Expr, step: Expr) -> Expr {
        let is = |relation| self.compare_numbers(relation, self.read(counter), limit.clone());
        let step_is = |relation| self.compare_numbers(relation, step.clone(), Expr::int(0));
        let at_zero_step = match self.dialect.loops.zero_step {
            ZeroStep::CountsUp => {
                return Expr::choose(step_is(Relation::AT_LEAST), is(Relation::GREATER), is(Relation::LESS));
            }
            ZeroStep::EndsAtLimit => is(Relation::EQUAL),
            ZeroStep::NeverEnds => Expr::constant(basicc_hir::Constant::Bool(false), Type::Bool),
        };
        let otherwise = Expr::choose(step_is(Relation::LESS), is(Relation::LESS), at_zero_step);
        Expr::choose(step_is(Relation::GREATER), is(Relation::GREATER), otherwise)
    }

    pub(super) fn next(&mut self, counters: &[Spanned<Name>], span: Span) -> Checked<()> {
        match (self.dialect.loops.next_name, counters) {
            (NextName::Required, [] | [_, _, ..]) => {
                self.fail(Fault::syntax(span, "NEXT takes exactly one variable"));
                self.next_of(None, span)
            }
            _ if self.dialect.loops.pairing == Pairing::Both => self.close_kept_fors(counters, span),
            (NextName::Ignored, _) | (_, []) => self.next_of(None, span),
            _ => counters.iter().try_for_each(|counter| self.next_of(Some(counter), span)),
        }
    }

    fn next_of(&mut self, name: Option<&Spanned<Name>>, span: Span) -> Checked<()> {
        if self.dialect.loops.pairing == Pairing::Stack {
            let counter = name.map(|name| self.variable(name)).transpose()?;
            self.emit(Action::Next(counter));
            return Ok(());
        }
        let block = self.close_block(BlockKind::For, span)?;
        self.note_loop_body(block.line, block.span);
        if let Open::For(text_loop) = block.open {
            if let Some(name) = name.filter(|name| self.key(&name.value) != text_loop.counter) {
                let message = format!("the innermost open loop does not count with `{}`", name.value);
                let fault = Fault::new(Code::LoopVariable, Error::NextWithoutFor, name.span, message);
                self.fail(fault.related(block.span, "this is that loop"));
            }
            self.check_loop_entry(block.line);
            if let Some(code) = text_loop.code {
                self.assign(code.counter, code.advance);
                self.emit(Action::JumpUnless(code.finished, code.body));
            }
        }
        self.place(block.end);
        self.note_loop_exit(block.line);
        Ok(())
    }

    pub(super) fn open_while(&mut self, condition: &ast::Expr, span: Span) -> Checked<()> {
        let top = self.label_here();
        let end = self.open_block(Open::While { top }, span);
        self.jump_unless(condition, end)?;
        self.note_on_top(true);
        Ok(())
    }

    pub(super) fn open_do(&mut self, test: Option<&LoopTest>, span: Span) -> Checked<()> {
        let top = self.label_here();
        let end = self.open_block(Open::Do { top }, span);
        self.leave_by(test, end)
    }

    pub(super) fn close_loop(&mut self, kind: BlockKind, test: Option<&LoopTest>, span: Span) -> Checked<()> {
        let block = self.close_block(kind, span)?;
        if self.dialect.loops.pairing == Pairing::Both {
            self.require_on_top(&block, Error::WendWithoutWhile);
        }
        self.attempt(|checker| checker.leave_by(test, block.end));
        if let Open::While { top } | Open::Do { top } = block.open {
            self.emit(Action::Jump(top));
        }
        self.place(block.end);
        Ok(())
    }

    pub(super) fn leave_by(&mut self, test: Option<&LoopTest>, end: Label) -> Checked<()> {
        let goes_on = match test {
            Some(LoopTest::While(condition)) => self.condition(condition)?,
            Some(LoopTest::Until(condition)) => self.condition(condition)?.negated(),
            None => return Ok(()),
        };
        self.emit(Action::JumpUnless(goes_on, end));
        Ok(())
    }
}
