//! The name and parameters of a DEF.

use basicc_abi::Error;
use basicc_diagnostics::Code;
use basicc_dialect::{Binding, DefForm, ErrorLine, HeadingChecked, Prefix, Recursion, Redefinition, Scope, TypeClass};
use basicc_hir::{LineId, Procedure, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, Name, Spanned, StatementKind};

use super::Definition;
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::Key;

impl Checker<'_> {
    pub(crate) fn declare_functions(&mut self, tree: &ast::Program) {
        for (index, line) in tree.lines.iter().enumerate() {
            if self.modules.starts_at(index) {
                self.functions.later.push_back(std::mem::take(&mut self.functions.by_name));
                self.names.default_types = Default::default();
            }
            for statement in &line.statements {
                if let StatementKind::Definition(ast::Definition::Def { name, parameters, body }) = &statement.kind {
                    let line = self.first_line + index + 1;
                    if self.settings.reach().is_some() {
                        self.declare_instances(name, parameters, body.is_some(), (line, statement.span));
                        continue;
                    }
                    let heading = self.heading(name, parameters, body.is_some(), line);
                    self.functions.headings.insert(name.span, heading);
                } else if let StatementKind::Declaration(ast::Declaration::DefaultType(suffix, letters)) =
                    &statement.kind
                {
                    // A fault here is reported when the statement is checked.
                    self.names.default_types.declare(*suffix, letters).ok();
                }
            }
        }
        self.names.default_types = Default::default();
        self.functions.next_module();
    }

    pub(super) fn heading(
        &mut self,
        name: &Spanned<Name>,
        parameters: &[ast::Parameter],
        has_body: bool,
        line: LineId,
    ) -> Checked<Definition> {
        let rules = &self.dialect.def;
        let key = self.function_key(&name.value);
        self.check_function_name(name)?;
        check_class(name, key.ty, &rules.result_types, "give")?;
        let parameters =
            parameters.iter().map(|parameter| self.parameter(parameter, line)).collect::<Checked<Vec<_>>>()?;
        let (least, most) = (usize::from(rules.min_parameters), usize::from(rules.max_parameters));
        if !(least..=most).contains(&parameters.len()) {
            let limit = if parameters.len() < least { format!("at least {least}") } else { format!("at most {most}") };
            return Err(invalid(name, Error::Syntax, format!("a function takes {limit} parameter(s)")));
        }
        if !has_body && rules.form == DefForm::Line && rules.heading_checked == HeadingChecked::AtDefinition {
            return Err(invalid(name, Error::Syntax, "a function is one line, with `=` and an expression"));
        }
        let entry = self.new_label();
        let procedure = self.program.procedures.push(Procedure {
            name: name.value.to_string(),
            entry,
            parameters: parameters.iter().map(|&(_, variable)| variable).collect(),
            locals: Vec::new(),
            result: key.ty,
            blames_caller: rules.error_line == ErrorLine::Caller,
            is_resumable: !has_body && self.has_closed_blocks(),
            reentry: (rules.recursion != Recursion::Allowed).then_some(Error::Recursion),
        });
        let definition =
            Definition { key, procedure, parameters, line, name_span: name.span, setting: self.settings.current };
        self.register(name, &definition)?;
        if !has_body {
            self.add_purpose(&definition);
        }
        Ok(definition)
    }

    fn check_function_name(&self, name: &Spanned<Name>) -> Checked<()> {
        let (own, longest) = (self.own_name(&name.value).letters, self.dialect.def.longest_name);
        if self.dialect.def.prefix == Prefix::Fn && !self.has_function_prefix(&name.value) {
            Err(invalid(name, Error::Syntax, "a function's name starts with FN"))
        } else if !own.starts_with(|first: char| first.is_ascii_alphabetic()) {
            Err(invalid(name, Error::Syntax, "a letter must follow FN"))
        } else if own.len() > usize::from(longest) {
            Err(invalid(
                name,
                Error::Syntax,
                format!("a function's name has at most {longest} character(s) of its own"),
            ))
        } else {
            Ok(())
        }
    }

    fn parameter(&mut self, parameter: &ast::Parameter, line: LineId) -> Checked<(Key, VariableId)> {
        let (name, ty) = (&parameter.name, parameter.ty.as_ref().map(|ty| self.type_named(ty)).transpose()?);
        let key = Key { ty: ty.unwrap_or(self.type_of(&name.value)), ..self.key(&name.value) };
        if key.ty > Type::Text {
            return Err(invalid(name, Error::Syntax, "a parameter here is a number or a plain string"));
        }
        check_class(name, key.ty, &self.dialect.def.parameter_types, "take")?;
        if self.binds_at_run_time() {
            return Ok(self.bound_parameter(parameter, line));
        } else if parameter.is_reference {
            return Err(invalid(name, Error::Syntax, "a parameter cannot be REF here"));
        }
        self.check_variable_name(name)?;
        let variable = match self.dialect.def.scope {
            Scope::Lexical => self.new_variable(name.value.to_string(), key.ty, VariableKind::Local),
            Scope::Dynamic => self.global(name)?,
        };
        Ok((key, variable))
    }

    fn register(&mut self, name: &Spanned<Name>, definition: &Definition) -> Checked<()> {
        let rules = &self.dialect.def;
        let function = self.functions.by_name.entry(definition.key.clone()).or_default();
        match function.definitions.first() {
            Some(first) if rules.redefinition == Redefinition::Refused => {
                let message = format!("`{}` is already defined", name.value);
                let fault = Fault::new(Code::DuplicateDefinition, Error::DuplicateDefinition, name.span, message);
                let fault = fault.related(first.name_span, "first defined here");
                if rules.binding != Binding::BeforeRun {
                    return Err(fault);
                }
                self.fail(fault);
            }
            Some(_) => function.definitions.push(definition.clone()),
            None => {
                function.definitions.push(definition.clone());
                if rules.binding == Binding::WhenExecuted {
                    let name = format!("{}.binding", name.value);
                    let variable = basicc_hir::Variable { name, ty: Type::Long, kind: VariableKind::Global };
                    function.binding = Some(self.program.variables.push(variable));
                }
            }
        }
        Ok(())
    }
}

fn check_class(name: &Spanned<Name>, ty: Type, allowed: &[TypeClass], verb: &str) -> Checked<()> {
    // The Commodore ROM refuses `%` as it reads the name, and `$` only when it checks the type.
    let (class, error) = match ty {
        Type::Text => (TypeClass::String, Error::TypeMismatch),
        Type::Integer | Type::Long => (TypeClass::Integer, Error::Syntax),
        _ => (TypeClass::Float, Error::TypeMismatch),
    };
    if allowed.contains(&class) {
        Ok(())
    } else {
        Err(invalid(name, error, format!("a function cannot {verb} {class}s")))
    }
}

fn invalid(name: &Spanned<Name>, error: Error, message: impl Into<String>) -> Fault {
    Fault::new(Code::InvalidDefinition, error, name.span, message)
}
