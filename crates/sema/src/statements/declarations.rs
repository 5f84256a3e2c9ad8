//! DIM, OPTION BASE and CLR.

use basicc_abi::Error;
use basicc_diagnostics::{Code, Span};
use basicc_dialect::ArrayDeclaration;
use basicc_hir::{Action, Bounds, Expr, Shape};
use basicc_syntax::{self as ast, Declaration, ExprKind, Name, Reference, Spanned};

use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn declaration(&mut self, declaration: &Declaration, span: Span) -> Checked<()> {
        match declaration {
            Declaration::Dim(references) => references.iter().try_for_each(|reference| self.dimension(reference)),
            Declaration::Local(references) => references.iter().try_for_each(|reference| self.localise(reference)),
            Declaration::OptionBase(base) => self.option_base(base, span),
            Declaration::Erase(names) => names.iter().try_for_each(|name| self.erase(name)),
            Declaration::DefaultType(suffix, letters) => self.default_type(*suffix, letters),
            Declaration::Clear => {
                self.emit(Action::Clear);
                Ok(())
            }
        }
    }

    fn dimension(&mut self, reference: &Reference) -> Checked<()> {
        self.settings.base_used.set(true);
        match self.dialect.arrays.declaration {
            ArrayDeclaration::InText => self.dimension_in_text(reference),
            // DIM of a simple variable only makes it exist.
            ArrayDeclaration::Executed if reference.arguments.is_empty() => {
                self.variable(&reference.name).map(|variable| self.names.declared.push(variable))
            }
            ArrayDeclaration::Executed => {
                let array = self.array(reference)?;
                let (lower, largest) = (self.names.lower_bound(), self.dialect.arrays.largest_bound.into());
                let uppers = self.in_order(&reference.arguments, |checker, upper| {
                    Ok(checker.whole_number(upper)?.within(0, largest, Error::IllegalSubscript))
                })?;
                let bounds = uppers.into_iter().map(|upper| Bounds { lower: Expr::int(lower), upper });
                self.emit(Action::Dimension(array, bounds.collect()));
                Ok(())
            }
        }
    }

    fn erase(&mut self, name: &Spanned<Name>) -> Checked<()> {
        let array = self.array(&Reference { name: name.clone(), arguments: Vec::new(), span: name.span })?;
        self.emit(Action::Erase(array));
        Ok(())
    }

    fn dimension_in_text(&mut self, reference: &Reference) -> Checked<()> {
        if reference.arguments.is_empty() {
            return Err(Fault::syntax(reference.span, "DIM needs the array's bounds"));
        }
        if let Some(earlier) = self.names.arrays.get(&self.key(&reference.name.value)) {
            let message = "an array has one DIM, above its every use";
            return Err(misdeclared(reference.span, message).related(earlier.span, "it is already mentioned here"));
        }
        let array = self.array(reference)?;
        let bounds =
            reference.arguments.iter().map(|upper| self.constant_bounds(upper)).collect::<Checked<Vec<_>>>()?;
        self.program.arrays[array].shape = Shape::Fixed(bounds);
        Ok(())
    }

    fn constant_bounds(&self, upper: &ast::Expr) -> Checked<(i64, i64)> {
        let (lower, largest) = (self.names.lower_bound(), self.dialect.arrays.largest_bound.into());
        match &upper.value {
            ExprKind::Number(digits) => digits.parse().ok().filter(|upper| (lower..=largest).contains(upper)),
            _ => None,
        }
        .map(|upper| (lower, upper))
        .ok_or_else(|| misdeclared(upper.span, format!("a bound must be a whole constant from {lower} to {largest}")))
    }

    /// Gives a name its own value until the running function returns.
    fn localise(&mut self, reference: &Reference) -> Checked<()> {
        if !reference.arguments.is_empty() {
            return self.dimension(reference);
        }
        let variable = self.variable(&reference.name)?;
        if let Some(procedure) = self.functions.current().map(|id| &mut self.program.procedures[id])
            && procedure.variables().all(|own| own != variable)
        {
            procedure.locals.push(variable);
        }
        Ok(())
    }

    fn option_base(&mut self, base: &Spanned<String>, span: Span) -> Checked<()> {
        let value = match base.value.as_str() {
            "0" => 0,
            "1" => 1,
            _ => return Err(Fault::syntax(base.span, "the base is 0 or 1")),
        };
        if self.dialect.names.declarations == ArrayDeclaration::Executed {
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

fn misdeclared(span: Span, message: impl Into<String>) -> Fault {
    Fault::new(Code::Declaration, Error::Redimensioned, span, message)
}
