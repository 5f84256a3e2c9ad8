//! The statements that open a subprogram, end it and leave it.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, ArrayKind, ProcedureId, Shape, Type, VariableKind};
use basicc_syntax::{Declarator, Heading, Spanned, Subprogram};

use super::{Parameter, Scope};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::Names;
use crate::statements::{BlockKind, Open, misdeclared};

impl Checker<'_> {
    pub(crate) fn subprogram(&mut self, statement: &Subprogram, span: Span) -> Checked<()> {
        match statement {
            Subprogram::Declare(heading) => self.declare(heading)?,
            Subprogram::Open { heading, is_static } => self.open_subprogram(heading, *is_static, span),
            Subprogram::Call(name, arguments) => self.call_sub(name, arguments)?,
            Subprogram::Exit(kind) => {
                self.enclosing(BlockKind::Subprogram(*kind), span)?;
                self.leave_subprogram();
            }
            Subprogram::End(kind) => {
                let block = self.close_block(BlockKind::Subprogram(*kind), span)?;
                self.leave_subprogram();
                self.close_scope();
                self.place(block.end);
            }
        }
        Ok(())
    }

    fn open_subprogram(&mut self, heading: &Heading, is_static: bool, span: Span) {
        self.close_all_blocks();
        self.close_scope();
        let name = &heading.name;
        self.attempt(|checker| checker.check_variable_name(name));
        let mut signature = self.subprograms.by_name[&name.value.letters].clone();
        if signature.span != name.span {
            let message = format!("`{}` is already defined", name.value);
            let fault = Fault::new(Code::DuplicateDefinition, Error::DuplicateDefinition, name.span, message);
            self.fail(fault.related(signature.span, "first defined here"));
            signature = self.signature(heading);
        }
        let (procedure, result) = (signature.procedure, signature.result);
        let end = self.open_block(Open::Subprogram(heading.kind), span);
        self.emit(Action::Jump(end));
        self.place(self.program.procedures[procedure].entry);
        let own = Names {
            constants: self.names.constants.clone(),
            ranks: self.names.ranks.clone(),
            base: self.names.base.clone(),
            allocation: self.names.allocation,
            default_types: self.names.default_types,
            ..self.subprograms.shared.clone()
        };
        let module_names = std::mem::replace(&mut self.names, own);
        self.subprograms.open = Some(Scope { signature, is_static, result: None, module_names });
        let result = (result != Type::Nothing).then(|| self.hidden_variable(&name.value.to_string(), result));
        self.subprograms.open.iter_mut().for_each(|scope| scope.result = result);
        for item in heading.parameters.iter().flatten() {
            self.attempt(|checker| checker.add_parameter(procedure, item));
        }
    }

    fn add_parameter(&mut self, procedure: ProcedureId, item: &Declarator) -> Checked<()> {
        let (name, parameter) = (&item.name, self.parameter_of(item)?);
        self.check_variable_name(name)?;
        self.names.hide(item);
        self.declare_type(item)?;
        let (variable, earlier) = match parameter {
            Parameter::Simple(ty) => {
                let variable = self.new_variable(name.value.to_string(), ty, VariableKind::Reference);
                let earlier =
                    self.names.variables.insert(self.key(&name.value), Spanned { value: variable, span: name.span });
                (variable, earlier.map(|earlier| earlier.span))
            }
            Parameter::Array(_) => {
                let variable = self.new_variable(name.value.to_string(), Type::Address, VariableKind::Local);
                let array = self.new_array(name, Shape::Executed { implicit: None });
                self.program.arrays[array].kind = ArrayKind::Parameter(variable);
                (variable, None)
            }
        };
        self.program.procedures[procedure].parameters.push(variable);
        match earlier.filter(|&earlier| self.subprograms.is_own(earlier)) {
            Some(earlier) => Err(misdeclared(name.span, "two parameters have this name").related(earlier, "the other")),
            None => Ok(()),
        }
    }

    fn leave_subprogram(&mut self) {
        let result = self.subprograms.open.as_ref().and_then(|scope| scope.result);
        self.emit(Action::Leave(result.map(|result| self.read(result))));
    }

    pub(crate) fn close_scope(&mut self) {
        if let Some(scope) = self.subprograms.open.take() {
            let Names { allocation, default_types, .. } = self.names;
            self.names = Names { allocation, default_types, ..scope.module_names };
        }
    }
}
