//! The statements that define a function, end it and leave it.

use basicc_diagnostics::Span;
use basicc_dialect::{DefForm, ResultPrecision};
use basicc_hir::{Action, Type};
use basicc_syntax::{self as ast, Name, Spanned};

use super::{Definition, Scope};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::{BlockKind, Open};

impl Checker<'_> {
    pub(crate) fn definition(&mut self, statement: &ast::Definition, span: Span) -> Checked<()> {
        let has_blocks = self.dialect.def.form == DefForm::LineOrBlock;
        match statement {
            ast::Definition::Def { name, parameters, body } => {
                self.attempt(|checker| checker.check_not_in_subprogram("DEF", span));
                self.define(name, parameters, body.as_ref(), span);
            }
            ast::Definition::EndDef | ast::Definition::ExitDef if !has_blocks => {
                return Err(Fault::syntax(span, "functions are one line here, so there is no block to end"));
            }
            ast::Definition::EndDef => {
                let block = self.close_block(BlockKind::Def, span)?;
                if matches!(block.open, Open::Def { has_scope: true }) {
                    self.leave();
                    self.pop_function();
                }
                self.place(block.end);
            }
            ast::Definition::ExitDef => {
                let position = self.enclosing(BlockKind::Def, span)?;
                self.check_exit(position, 1, span)?;
                self.leave();
            }
            ast::Definition::Call(ast::Expr { value: ast::ExprKind::Reference(call), .. })
                if self.dialect.subprograms.bare_calls =>
            {
                self.call_sub(&call.name, &call.arguments)?;
            }
            ast::Definition::Call(call) => {
                let value = match &call.value {
                    ast::ExprKind::Reference(call) if self.binds_at_run_time() => {
                        self.bound_value(call, crate::scope::Purpose::Effect)?
                    }
                    _ => self.expr(call)?,
                };
                if value.ty == Type::Text {
                    return Err(Fault::mismatch(call.span, "CALL takes a number"));
                }
                self.emit(Action::Evaluate(value));
            }
        }
        Ok(())
    }

    fn define(&mut self, name: &Spanned<Name>, parameters: &[ast::Parameter], body: Option<&ast::Expr>, span: Span) {
        self.note_function();
        if self.settings.reach().is_some() {
            return self.define_instances(name, body, span);
        }
        let heading = self.functions.headings.remove(&name.span).unwrap_or(Err(Fault::from_parser()));
        let is_block = body.is_none() && self.dialect.def.form == DefForm::LineOrBlock;
        let end =
            if is_block { self.open_block(Open::Def { has_scope: heading.is_ok() }, span) } else { self.new_label() };
        if let Some(definition) = self.attempt(|_| heading) {
            self.bind(&definition);
            self.emit(Action::Jump(end));
            self.place(self.program.procedures[definition.procedure].entry);
            let ty = definition.key.ty;
            self.functions.open.push(Scope {
                definition,
                result: None,
                outer_types: self.names.variable_types.clone(),
            });
            self.begin_call(Some(&name.value));
            for ast::Parameter { name, ty, .. } in parameters {
                self.names.variable_types.remove(&name.value.letters);
                let ty = ty.as_ref().and_then(|ty| self.type_named(ty).ok());
                self.names
                    .variable_types
                    .extend(ty.map(|value| (name.value.letters.clone(), Spanned { value, span: name.span })));
            }
            if is_block {
                let result = self.result_for(&name.value, ty);
                self.functions.open.last_mut().into_iter().for_each(|scope| scope.result = Some(result));
                return;
            }
            self.attempt(|checker| checker.one_line_body(body, ty, span));
            self.pop_function();
        }
        if !is_block {
            self.place(end);
        }
    }

    /// Makes the name mean this definition from now on, where it takes running the DEF to do so.
    pub(super) fn bind(&mut self, definition: &Definition) {
        let Some(function) = self.functions.by_name.get(&definition.key) else { return };
        let index =
            function.definitions_for(definition.setting).position(|other| other.procedure == definition.procedure);
        if let (Some(binding), Some(index)) = (function.binding, index) {
            self.assign(binding, self.binding_number(index));
            self.note_definition(&definition.key);
        }
    }

    pub(super) fn one_line_body(&mut self, body: Option<&ast::Expr>, ty: Type, span: Span) -> Checked<()> {
        let body = body.ok_or_else(|| Fault::syntax(span, "this function has no `=` and expression"))?;
        let value = self.expr(body)?;
        let result = match self.dialect.def.result {
            ResultPrecision::Stored => self.assignable(value, ty, body.span)?,
            ResultPrecision::Accumulator => self.converted(value, ty, body.span)?,
        };
        self.emit(Action::Leave(Some(self.end_call(result, false))));
        Ok(())
    }

    pub(super) fn pop_function(&mut self) {
        self.functions.open.pop().into_iter().for_each(|scope| self.names.variable_types = scope.outer_types);
    }

    fn leave(&mut self) {
        let result = self.functions.open.last().and_then(|scope| scope.result);
        self.emit(Action::Leave(result.map(|result| self.end_call(self.read(result), true))));
    }
}
