//! Declarations, of which CONST, OPTION BASE and CLR are here.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, Type};
use basicc_syntax::{self as ast, Declaration, Name, Reference, Spanned};

use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn declaration(&mut self, declaration: &Declaration, span: Span) -> Checked<()> {
        match declaration {
            Declaration::Dim(visibility, items) => items.iter().try_for_each(|item| self.dimension(item, *visibility)),
            Declaration::Redim(visibility, items) => {
                items.iter().try_for_each(|item| self.redimension(item, *visibility))
            }
            Declaration::Allocation(allocation) => {
                self.names.allocation = *allocation;
                Ok(())
            }
            Declaration::Const(items) => items.iter().try_for_each(|(name, value)| self.define_constant(name, value)),
            Declaration::Static(items) => items.iter().try_for_each(|item| self.declare_static(item)),
            Declaration::Shared(items) => items.iter().try_for_each(|item| self.declare_shared(item)),
            Declaration::Common { visibility, block, items } => self.common(*visibility, block.as_ref(), items, span),
            Declaration::Bindings(bindings) => self.declare_bindings(bindings, span),
            Declaration::OptionBase(base) => self.option_base(base, span),
            Declaration::Erase(names) => names.iter().try_for_each(|name| self.erase(name)),
            Declaration::DefaultType(suffix, letters) => self.default_type(*suffix, letters),
            Declaration::Clear => {
                self.emit(Action::Clear);
                Ok(())
            }
        }
    }

    fn define_constant(&mut self, name: &Spanned<Name>, written: &ast::Expr) -> Checked<()> {
        self.check_variable_name(name)?;
        let value = self.expr(written)?;
        let ty = if name.value.suffix.is_some() { self.type_of(&name.value) } else { value.ty.max(Type::Integer) };
        let value = self.assignable(value, ty, written.span)?;
        if value.as_constant().is_none() {
            return Err(misdeclared(written.span, "this is not a constant, or it fails when it is worked out"));
        }
        let constant = Spanned { value, span: name.span };
        match self.names.constants.insert(name.value.letters.clone(), constant) {
            Some(earlier) if self.subprograms.is_own(earlier.span) => {
                Err(misdeclared(name.span, "this constant is already defined").related(earlier.span, "here"))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn constant(&self, reference: &Reference) -> Option<Expr> {
        let name = &reference.name.value;
        let constant = &self.names.constants.get(&name.letters)?.value;
        let is_hidden = !reference.arguments.is_empty() || self.functions.local(&self.key(name)).is_some();
        (!is_hidden && self.suffix_suits(name, constant.ty)).then(|| constant.clone())
    }

    fn option_base(&mut self, base: &Spanned<String>, span: Span) -> Checked<()> {
        let value = match base.value.as_str() {
            "0" => 0,
            "1" => 1,
            _ => return Err(Fault::syntax(base.span, "the base is 0 or 1")),
        };
        if self.dialect.names.declarations == basicc_dialect::Declarations::Executed {
            return self.executed_option_base(value, span);
        }
        if let Some(earlier) = &self.names.base {
            return Err(
                misdeclared(span, "there can be only one OPTION BASE").related(earlier.span, "the first is here")
            );
        }
        if let Some(array) = self.names.arrays.values().map(|array| array.span).min() {
            return Err(
                misdeclared(span, "OPTION BASE must come before every array").related(array, "an array is here")
            );
        }
        self.names.base = Some(Spanned { value, span });
        Ok(())
    }
}

pub(crate) fn misdeclared(span: Span, message: impl Into<String>) -> Fault {
    Fault::new(Code::Declaration, Error::Redimensioned, span, message)
}
