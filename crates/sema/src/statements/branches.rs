//! IF and SELECT.

use basicc_abi::Error;
use basicc_diagnostics::Span;
use basicc_dialect::{Faults, IfForm};
use basicc_hir::{Action, Expr, Label, Primitive, Relation, Type, VariableId};
use basicc_syntax::{self as ast, Block, CaseTest, StatementKind};

use super::{BlockKind, Open};
use crate::Checker;
use crate::expr::relation;
use crate::fault::{Checked, Fault};

pub(super) enum LineIf {
    /// In the THEN part. A false condition goes to this label.
    Then(Label, basicc_hir::StatementId),
    /// In the ELSE part. The THEN part skips to this label.
    Else(Label),
}

impl Checker<'_> {
    pub(super) fn jump_unless(&mut self, condition: &ast::Expr, label: Label) -> Checked<()> {
        self.for_each_setting(|checker| {
            let condition = checker.condition(condition)?;
            checker.emit(Action::JumpUnless(condition, label));
            Ok(())
        });
        Ok(())
    }

    pub(super) fn open_if(&mut self, condition: &ast::Expr, rest: &[ast::Statement], span: Span) -> Checked<()> {
        let next = self.new_label();
        match self.dialect.control.if_form {
            IfForm::LineOrBlock if rest.is_empty() => _ = self.open_block(Open::If { next: Some(next) }, span),
            IfForm::Jump if rest.is_empty() => {
                self.condition(condition)?;
                return Err(Fault::syntax(span.after(), "THEN needs a line number"));
            }
            _ => self.blocks.line_ifs.push(LineIf::Then(next, self.statement)),
        }
        self.jump_unless(condition, next)
    }

    /// ELSE belongs to the nearest one-line IF that has none, or else to a block.
    pub(super) fn otherwise(&mut self, span: Span) -> Checked<()> {
        let Some(position) = self.blocks.line_ifs.iter().rposition(|open| matches!(open, LineIf::Then(..))) else {
            if self.dialect.control.if_form == IfForm::LineOrBlock {
                return self.next_branch(None, span);
            }
            // An interpreter that runs into an ELSE skips the rest of the line.
            self.skip_rest_of_line();
            return Ok(());
        };
        self.end_line_ifs_from(position + 1);
        let end = self.new_label();
        self.emit(Action::Jump(end));
        // The IF runs the first statement after ELSE itself, so RESUME goes back to the IF.
        if let LineIf::Then(_, statement) = self.blocks.line_ifs[position]
            && !self.dialect.control.branch_is_a_statement
        {
            self.statement = statement;
        }
        self.end_line_ifs_from(position);
        self.blocks.line_ifs.push(LineIf::Else(end));
        Ok(())
    }

    pub(super) fn skip_rest_of_line(&mut self) {
        let end = self.new_label();
        self.emit(Action::Jump(end));
        self.blocks.line_ifs.push(LineIf::Else(end));
    }

    pub(super) fn end_line_ifs(&mut self) {
        self.end_line_ifs_from(0);
    }

    fn end_line_ifs_from(&mut self, position: usize) {
        for LineIf::Then(label, _) | LineIf::Else(label) in self.blocks.line_ifs.split_off(position) {
            self.place(label);
        }
    }

    /// ELSEIF, or a block's ELSE.
    pub(super) fn next_branch(&mut self, condition: Option<&ast::Expr>, span: Span) -> Checked<()> {
        match (self.start_branch(BlockKind::If, condition.is_some(), span)?, condition) {
            (Some(next), Some(condition)) => self.jump_unless(condition, next),
            _ => Ok(()),
        }
    }

    /// Ends the branch before, and starts one. If it has a test, gives the label for when that fails.
    fn start_branch(&mut self, kind: BlockKind, has_test: bool, span: Span) -> Checked<Option<Label>> {
        let position = self.enclosing(kind, span)?;
        let following = has_test.then(|| self.new_label());
        let block = &mut self.blocks.open[position];
        let end = block.end;
        let start = match &mut block.open {
            Open::If { next } | Open::Select { next, .. } if next.is_some() => std::mem::replace(next, following),
            _ => None,
        };
        let start = start.ok_or_else(|| Fault::syntax(span, "no branch can follow ELSE"))?;
        self.emit(Action::Jump(end));
        self.place(start);
        Ok(following)
    }

    pub(super) fn close_branches(&mut self, kind: BlockKind, span: Span) -> Checked<()> {
        let block = self.close_block(kind, span)?;
        match block.open {
            Open::Select { next: Some(next), .. } if self.dialect.control.unmatched_case_fails => {
                self.emit(Action::Jump(block.end));
                self.place(next);
                self.emit(Action::Evaluate(Expr::fail(Error::NoCase, Type::Nothing)));
            }
            Open::If { next: Some(next) } | Open::Select { next: Some(next), .. } => self.place(next),
            _ => {}
        }
        self.place(block.end);
        Ok(())
    }

    pub(super) fn open_select(&mut self, selector: &ast::Expr, span: Span) -> Checked<()> {
        let variable = self.attempt(|checker| {
            let value = checker.expr(selector)?;
            let ty = value.ty.max(Type::Integer);
            let (variable, value) = (checker.hidden_variable("selector", ty), checker.assignable(value, ty, span)?);
            checker.assign(variable, value);
            Ok(variable)
        });
        let next = self.new_label();
        self.open_block(Open::Select { selector: variable, next: Some(next) }, span);
        self.emit(Action::Jump(next));
        self.blocks.awaits_case = self.dialect.syntax.faults == Faults::BeforeRun;
        Ok(())
    }

    pub(super) fn check_case_follows(&mut self, statement: &ast::Statement) {
        if !matches!(statement.kind, StatementKind::Remark)
            && std::mem::take(&mut self.blocks.awaits_case)
            && !matches!(
                statement.kind,
                StatementKind::Fault | StatementKind::Block(Block::Case(_) | Block::CaseElse | Block::EndSelect)
            )
        {
            self.fail(Fault::syntax(statement.span, "nothing may stand between SELECT CASE and its first CASE"));
        }
    }

    /// CASE, or with no tests, CASE ELSE.
    pub(super) fn case(&mut self, tests: Option<&[CaseTest]>, span: Span) -> Checked<()> {
        let position = self.enclosing(BlockKind::Select, span)?;
        let next = self.start_branch(BlockKind::Select, tests.is_some(), span)?;
        let (Some(next), &Open::Select { selector: Some(selector), .. }) = (next, &self.blocks.open[position].open)
        else {
            return Ok(());
        };
        let matched = self.new_label();
        let outcome = tests.into_iter().flatten().try_for_each(|test| {
            let matches = self.case_test(selector, test)?;
            self.emit(Action::JumpUnless(matches.negated(), matched));
            Ok(())
        });
        self.attempt(|_| outcome);
        self.emit(Action::Jump(next));
        self.place(matched);
        Ok(())
    }

    fn case_test(&mut self, selector: VariableId, test: &CaseTest) -> Checked<Expr> {
        let mut compare = |relation, value: &ast::Expr| {
            let converted = self.value_for(value, self.program.variables[selector].ty)?;
            self.compare(relation, self.read(selector), converted, value.span)
        };
        match test {
            CaseTest::Is(written, value) => compare(relation(*written), value),
            CaseTest::Range(least, most) => {
                let bounds = [compare(Relation::AT_LEAST, least)?, compare(Relation::AT_MOST, most)?];
                Ok(Expr::primitive(Primitive::And, bounds, Type::Bool))
            }
        }
    }
}
