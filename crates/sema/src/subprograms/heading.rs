//! The headings of subprograms, which are collected first because a call may stand above them, and DECLARE.

use basicc_abi::Error;
use basicc_diagnostics::Code;
use basicc_dialect::{DefForm, Faults};
use basicc_hir::{Procedure, Type};
use basicc_syntax::{
    self as ast, Declarator, Definition, Heading, StatementKind, Subprogram, SubprogramKind, TypeName,
};

use super::{Parameter, Signature};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::misdeclared;

impl Checker<'_> {
    pub(crate) fn declare_subprograms(&mut self, tree: &ast::Program) {
        let mut open = None;
        for (index, line) in tree.lines.iter().enumerate() {
            let id = self.first_line + index + 1;
            if self.modules.starts_at(index) {
                self.names.default_types = Default::default();
            }
            for statement in &line.statements {
                match &statement.kind {
                    StatementKind::Subprogram(Subprogram::Open { heading, .. }) => {
                        let signature = self.signature(heading);
                        open = Some(id);
                        self.subprograms.by_name.entry(heading.name.value.letters.clone()).or_insert(signature);
                    }
                    StatementKind::Definition(Definition::Def { body: None, .. }) if self.has_closed_blocks() => {
                        open = open.or(Some(id));
                    }
                    StatementKind::Subprogram(Subprogram::End(_)) | StatementKind::Definition(Definition::EndDef) => {
                        self.subprograms.extents.extend(open.take().map(|first| first..=id));
                    }
                    StatementKind::Declaration(ast::Declaration::DefaultType(suffix, letters)) => {
                        self.names.default_types.declare(*suffix, letters).ok();
                    }
                    _ => {}
                }
            }
        }
        self.names.default_types = Default::default();
        self.subprograms.extents.extend(open.map(|first| first..=self.program.lines.last_idx()));
    }

    /// Whether a block DEF is a compiled procedure, which a jump cannot enter and RESUME can.
    pub(crate) fn has_closed_blocks(&self) -> bool {
        self.dialect.def.form == DefForm::LineOrBlock && self.dialect.syntax.faults == Faults::BeforeRun
    }

    /// A bad type is reported when the checker reaches the heading.
    pub(super) fn signature(&mut self, heading: &Heading) -> Signature {
        let parameters = heading.parameters.iter().flatten();
        let parameters =
            parameters.map(|item| self.parameter_of(item).unwrap_or(Parameter::Simple(Type::Single))).collect();
        let (entry, result) = (self.new_label(), self.result_of(heading));
        let procedure = self.program.procedures.push(Procedure {
            name: heading.name.value.to_string(),
            entry,
            parameters: Vec::new(),
            locals: Vec::new(),
            result,
            blames_caller: false,
            is_resumable: true,
            reentry: None,
        });
        Signature { procedure, parameters, result, span: heading.name.span }
    }

    fn result_of(&self, heading: &Heading) -> Type {
        if heading.kind == SubprogramKind::Sub { Type::Nothing } else { self.type_of(&heading.name.value) }
    }

    pub(super) fn parameter_of(&mut self, item: &Declarator) -> Checked<Parameter> {
        match (item.ty.as_ref().map_or(Ok(self.type_of(&item.name.value)), |ty| self.type_named(ty))?, &item.bounds) {
            (Type::FixedText(_), _) => Err(misdeclared(item.span, "a parameter cannot be a string of a fixed length")),
            (ty, None) => Ok(Parameter::Simple(ty)),
            (ty, Some(_)) => Ok(Parameter::Array(ty)),
        }
    }

    /// A DECLARE adds nothing to the heading, but must agree with it.
    pub(super) fn declare(&mut self, heading: &Heading) -> Checked<()> {
        let name = &heading.name;
        self.subprograms.declared.insert(name.value.letters.clone());
        let Some(signature) = self.subprograms.by_name.get(&name.value.letters).cloned() else { return Ok(()) };
        let differs = |span, what: &str| {
            let message = format!("`{}` is defined with {what}", name.value);
            Err(Fault::new(Code::InvalidDefinition, Error::TypeMismatch, span, message).related(signature.span, "here"))
        };
        if self.result_of(heading) != signature.result {
            return differs(name.span, "another type");
        }
        let Some(items) = &heading.parameters else { return Ok(()) };
        if items.len() != signature.parameters.len() {
            return differs(name.span, &format!("{} parameter(s)", signature.parameters.len()));
        }
        for (item, &defined) in items.iter().zip(&signature.parameters) {
            let is_any =
                item.ty.as_ref().is_some_and(|ty| matches!(&ty.value, TypeName::BuiltIn(word, _) if word == "ANY"));
            if !is_any && self.parameter_of(item)? != defined {
                return differs(item.span, "another type for this parameter");
            }
        }
        Ok(())
    }
}
