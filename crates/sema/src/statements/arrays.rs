//! DIM, REDIM and ERASE.

use basicc_abi::Error;
use basicc_diagnostics::Code;
use basicc_dialect::ArrayDeclaration;
use basicc_hir::{Action, ArrayId, ArrayKind, Bounds, Expr, Shape};
use basicc_syntax::{self as ast, Allocation, Declarator, ExprKind, Name, Spanned, Visibility};

use super::item_kind;
use super::misdeclared;
use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn dimension(&mut self, item: &Declarator, visibility: Visibility) -> Checked<()> {
        self.declare_type(item)?;
        match (self.dialect.arrays.declaration, item.bounds.as_deref()) {
            (_, Some([])) | (ArrayDeclaration::InText, None) => {
                return Err(Fault::syntax(item.span, "DIM needs the array's bounds"));
            }
            // DIM of a simple variable only makes it exist.
            (_, None) => self.variable(&item.name).map(|variable| self.names.declared.push(variable))?,
            (ArrayDeclaration::InText, Some(bounds)) => self.dimension_in_text(item, bounds)?,
            (ArrayDeclaration::ByBounds, Some(bounds)) => self.dimension_by_bounds(item, bounds)?,
            (ArrayDeclaration::Executed, Some(bounds)) => {
                let array = self.array(&item.name, bounds.len(), item.span)?;
                let (lower, largest) = (self.names.lower_bound(), self.dialect.arrays.largest_bound.into());
                let uppers = self.in_order(bounds, |checker, bounds| {
                    Ok(checker.integer_argument(upper_alone(bounds)?)?.within(0, largest, Error::IllegalSubscript))
                })?;
                self.settings.base_used.set(true);
                self.check_size(array, lower, &uppers, item)?;
                let bounds = uppers.into_iter().map(|upper| Bounds { lower: Expr::int(lower), upper });
                self.emit(Action::Dimension(array, bounds.collect()));
            }
        }
        self.set_visibility(item, visibility)
    }

    /// BASIC-80 works a size out in 16 bits, and programs trap the error. Only constant bounds are held to that.
    fn check_size(&self, array: ArrayId, lower: i64, uppers: &[Expr], item: &Declarator) -> Checked<()> {
        let (element, most) = (self.program.arrays[array].element, self.dialect.arrays.largest_size);
        let extents = uppers.iter().filter_map(Expr::as_int).map(|upper| upper - lower + 1);
        if most == 0 || extents.fold(item_kind(element).stored_size() as i64, i64::saturating_mul) <= most.into() {
            return Ok(());
        }
        Err(Fault::new(Code::Declaration, Error::Subscript, item.span, format!("an array has at most {most} bytes")))
    }

    fn dimension_in_text(&mut self, item: &Declarator, bounds: &[ast::Bounds]) -> Checked<()> {
        if let Some(earlier) = self.names.arrays.get(&self.array_key(&item.name.value)) {
            let message = "an array has one DIM, above its every use";
            return Err(misdeclared(item.span, message).related(earlier.span, "it is already mentioned here"));
        }
        let array = self.array(&item.name, bounds.len(), item.span)?;
        let bounds = bounds.iter().map(|bounds| self.literal_bounds(upper_alone(bounds)?));
        self.program.arrays[array].shape = Shape::Fixed(bounds.collect::<Checked<_>>()?);
        Ok(())
    }

    fn literal_bounds(&self, upper: &ast::Expr) -> Checked<(i64, i64)> {
        let (lower, largest) = (self.names.lower_bound(), self.dialect.arrays.largest_bound.into());
        match &upper.value {
            ExprKind::Number(digits) => digits.parse().ok().filter(|upper| (lower..=largest).contains(upper)),
            _ => None,
        }
        .map(|upper| (lower, upper))
        .ok_or_else(|| misdeclared(upper.span, format!("a bound must be a whole constant from {lower} to {largest}")))
    }

    fn dimension_by_bounds(&mut self, item: &Declarator, written: &[ast::Bounds]) -> Checked<()> {
        let bounds = self.bounds(written)?;
        let constant: Option<Vec<_>> =
            bounds.iter().map(|bounds| bounds.lower.as_int().zip(bounds.upper.as_int())).collect();
        let is_static = self.names.allocation == Allocation::Static
            && self.subprograms.owner_of_names().is_none()
            && !self.names.arrays.contains_key(&self.array_key(&item.name.value));
        match constant.filter(|_| is_static) {
            Some(bounds) => {
                let array = self.array(&item.name, bounds.len(), item.span)?;
                if bounds.iter().any(|(lower, upper)| lower > upper) {
                    return Err(misdeclared(item.span, "a lower bound is above its upper bound"));
                }
                self.program.arrays[array].shape = Shape::Fixed(bounds);
            }
            None => {
                let array = self.dynamic_array(item, bounds.len())?;
                self.emit(Action::Dimension(array, bounds));
            }
        }
        Ok(())
    }

    pub(super) fn redimension(&mut self, item: &Declarator, visibility: Visibility) -> Checked<()> {
        let Some(written @ [_, ..]) = item.bounds.as_deref() else {
            return Err(Fault::syntax(item.span, "REDIM needs the array's bounds"));
        };
        self.declare_type(item)?;
        // The new bounds may be worked out from the old.
        let bounds = self.bounds(written)?.into_iter().map(|Bounds { lower, upper }| Bounds {
            lower: self.kept("lower", lower, &mut Vec::new()),
            upper: self.kept("upper", upper, &mut Vec::new()),
        });
        let bounds: Vec<_> = bounds.collect();
        let array = self.dynamic_array(item, bounds.len())?;
        self.emit(Action::Erase(array));
        self.emit(Action::Dimension(array, bounds));
        self.set_visibility(item, visibility)
    }

    /// The array that a DIM or REDIM shapes as it runs.
    fn dynamic_array(&mut self, item: &Declarator, rank: usize) -> Checked<ArrayId> {
        let earlier = self.names.arrays.get(&self.array_key(&item.name.value)).map(|array| array.span);
        let id = self.array(&item.name, rank, item.span)?;
        let array = &mut self.program.arrays[id];
        match (earlier, &array.shape) {
            (Some(earlier), Shape::Fixed(_)) => {
                let message = format!("`{}` is static, and already has its bounds", item.name.value);
                return Err(misdeclared(item.span, message).related(earlier, "it gets them here"));
            }
            (Some(_), _) => {}
            (None, _) => array.kind = self.subprograms.owner_of_names().map_or(ArrayKind::Global, ArrayKind::Local),
        }
        array.shape = Shape::Executed { implicit: None };
        Ok(id)
    }

    fn bounds(&mut self, written: &[ast::Bounds]) -> Checked<Vec<Bounds>> {
        let (base, largest) = (self.names.lower_bound(), i64::from(self.dialect.arrays.largest_bound));
        let mut bound = |written: &ast::Expr| -> Checked<_> {
            Ok(self.whole_number(written)?.within(-largest - 1, largest, Error::IntegerOverflow))
        };
        let pair = |written: &ast::Bounds| {
            let lower = written.lower.as_ref().map_or(Ok(Expr::int(base)), &mut bound)?;
            Ok(Bounds { lower, upper: bound(&written.upper)? })
        };
        written.iter().map(pair).collect()
    }

    pub(super) fn erase(&mut self, name: &Spanned<Name>) -> Checked<()> {
        let array = match self.dialect.arrays.declaration {
            ArrayDeclaration::Executed => self.array(name, 0, name.span)?,
            ArrayDeclaration::InText | ArrayDeclaration::ByBounds => self.known_array(name)?,
        };
        self.emit(Action::Erase(array));
        Ok(())
    }
}

fn upper_alone(bounds: &ast::Bounds) -> Checked<&ast::Expr> {
    match &bounds.lower {
        Some(lower) => Err(Fault::syntax(lower.span, "an array takes only upper bounds here")),
        None => Ok(&bounds.upper),
    }
}
