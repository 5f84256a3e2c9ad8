//! Turns statements into steps.

mod arrays;
mod blocks;
mod branches;
mod channels;
mod console;
mod declarations;
mod dos_files;
mod exceptions;
mod jumps;
mod kept_loops;
mod loop_rules;
mod loops;
mod print;
mod scans;
mod scopes;
mod targets;
mod tracing;
mod updates;

use basicc_dialect::{IfForm, Pairing};
use basicc_hir::{Action, Type};
use basicc_syntax::{self as ast, Block, Let, StatementKind};

pub(crate) use blocks::{BlockKind, Blocks, Open};
pub(crate) use channels::Route;
pub(crate) use console::item_kind;
pub(crate) use declarations::misdeclared;
pub(crate) use jumps::is_zero;
pub(crate) use targets::Targets;
pub(crate) use tracing::Tracing;

use crate::Checker;
use crate::builtins::{self, Role};
use crate::chain::Transfer;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(crate) fn source_line(&mut self, line: &ast::Line) {
        self.place_line();
        self.trace_line(line);
        for (index, statement) in line.statements.iter().enumerate() {
            let is_trailing_fault = index > 0 && line.statements[index - 1].span == statement.span;
            if !is_trailing_fault && (!statement.starts_branch || self.dialect.control.branch_is_a_statement) {
                self.begin_statement(statement.span);
            }
            self.trace(line, index);
            let rest = &line.statements[index + 1..];
            self.enter_site(statement.span);
            match statement.kind {
                // These shape the program once, and see to their own expressions.
                StatementKind::Block(_) | StatementKind::Definition(_) => {
                    _ = self.attempt(|checker| checker.statement(statement, rest))
                }
                _ => self.for_each_setting(|checker| checker.statement(statement, rest)),
            }
            self.check_depth(statement.span);
        }
        self.end_line_ifs();
    }

    /// `rest` is what follows on the line.
    fn statement(&mut self, statement: &ast::Statement, rest: &[ast::Statement]) -> Checked<()> {
        let span = statement.span;
        self.check_fits_record(statement);
        self.modules.note(statement);
        self.check_case_follows(statement);
        match &statement.kind {
            StatementKind::Remark | StatementKind::Label(_) => Ok(()),
            StatementKind::Let(assignment) if self.binds_at_run_time() => self.bound_assignment(assignment, span),
            StatementKind::Worded(worded) => self.worded(worded, span),
            StatementKind::Let(assignment) => self.assignment(assignment, statement),
            StatementKind::Update(update) => self.update(update, span),
            StatementKind::Declaration(declaration) => self.declaration(declaration, span),
            StatementKind::Definition(definition) => self.definition(definition, span),
            StatementKind::Subprogram(subprogram) => self.subprogram(subprogram, span),
            StatementKind::Record(record) => self.record_statement(record, span),
            StatementKind::Jump(jump) => self.jump(jump),
            StatementKind::Console(console) => self.console(console, span),
            StatementKind::Phrase(phrase) => self.phrase(phrase, statement),
            StatementKind::Command(meaning, arguments) if let Some(transfer) = Transfer::named(&meaning.value) => {
                self.transfer(transfer, arguments, span)
            }
            StatementKind::Figure(figure) => self.pc_figure(figure),
            StatementKind::Command(meaning, arguments) => {
                let arguments = arguments.iter().map(Option::as_ref).collect();
                let effect = self.builtin(&meaning.value, Role::Statement, arguments, meaning.span)?;
                self.emit(Action::Evaluate(effect));
                Ok(())
            }
            StatementKind::Open(open) => self.open_file(open),
            StatementKind::Setting(meaning, value) => {
                let effect = self.builtin(&meaning.value, Role::Assignment, vec![Some(value)], meaning.span)?;
                self.emit(Action::Evaluate(effect));
                Ok(())
            }
            StatementKind::Fault => Err(Fault::from_parser()),
            StatementKind::Block(block) => match block {
                Block::If(condition) => self.open_if(condition, rest, span),
                Block::ElseIf(condition) => self.next_branch(Some(condition), span),
                Block::Else if self.dialect.control.if_form == IfForm::Scanned => self.scanned_else(),
                Block::Else => self.otherwise(span),
                Block::EndIf => self.close_branches(BlockKind::If, span),
                Block::Select(selector) => self.open_select(selector, span),
                Block::Case(tests) => self.case(Some(tests), span),
                Block::CaseElse => self.case(None, span),
                Block::EndSelect => self.close_branches(BlockKind::Select, span),
                Block::For(header) => self.open_for(header, span),
                Block::Next(counters) => self.next(counters, span),
                Block::While(condition) => self.open_while(condition, span),
                Block::Wend => self.close_loop(BlockKind::While, None, span),
                Block::Do(test) if self.dialect.loops.do_pairing == Pairing::Stack => {
                    self.stacked_do(test.as_ref(), span)
                }
                Block::Loop(test) if self.dialect.loops.do_pairing == Pairing::Stack => {
                    self.stacked_loop(test.as_ref())
                }
                Block::Do(test) => self.open_do(test.as_ref(), span),
                Block::Loop(test) => self.close_loop(BlockKind::Do, test.as_ref(), span),
                Block::ExitFor => self.exit(BlockKind::For, span),
                Block::ExitDo => self.exit(BlockKind::Do, span),
                Block::EndWhen => self.close_when(span),
                Block::EndHandler => self.close_handler(span),
                Block::ExitHandler => self.leave_handler(basicc_abi::Verdict::Pass, span),
            },
        }
    }

    fn assignment(&mut self, assignment: &Let, statement: &ast::Statement) -> Checked<()> {
        let rules = &self.dialect.syntax;
        if rules.needs_let && !assignment.has_keyword {
            return Err(Fault::syntax(statement.span, "an assignment needs LET"));
        }
        match assignment.targets.as_slice() {
            [_, second, ..] if !rules.multiple_assignment => {
                return Err(Fault::syntax(second.span, "LET takes one variable"));
            }
            [only] if only.arguments.is_empty() => {
                if let Some(meaning) =
                    self.predefined(&only.name.value).filter(|meaning| builtins::is_variable(meaning))
                {
                    let effect = self.builtin(&meaning, Role::Assignment, vec![Some(&assignment.value)], only.span)?;
                    self.emit(Action::Evaluate(effect));
                    return Ok(());
                }
            }
            _ => {}
        }
        let targets = assignment.targets.iter().map(|target| self.any_target(target)).collect::<Checked<Vec<_>>>()?;
        let ty = targets.first().map_or(Type::Single, |&(_, ty)| ty);
        if targets.iter().any(|&(_, other)| other != ty) {
            return Err(Fault::mismatch(statement.span, "these variables have different types"));
        }
        let places: Vec<_> = targets.into_iter().map(|(place, _)| place).collect();
        match self.value_for(&assignment.value, ty) {
            Ok(value) => self.emit(Action::Assign(places, value)),
            Err(fault) => return Err(fault.after(places.into_iter().map(|place| place.read(ty)))),
        };
        Ok(())
    }
}
