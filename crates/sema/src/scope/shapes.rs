//! The built-ins that take a name, and tell of its declaration.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Expr, ExprKind, IntOp, Relation, Side, Type};
use basicc_syntax::{self as ast, Name, Reference, Spanned};
use strum::EnumString;

use super::values::{bare_name, not_an_array};
use crate::Checker;
use crate::fault::{Checked, Fault};

#[derive(Clone, Copy, PartialEq, Eq, EnumString)]
enum Measure {
    #[strum(serialize = "LBOUND.name")]
    Lower,
    #[strum(serialize = "UBOUND.name")]
    Upper,
    #[strum(serialize = "SIZE")]
    Size,
    #[strum(serialize = "MAXLEN")]
    Longest,
}

pub(super) fn takes_name(meaning: &str) -> bool {
    meaning.parse::<Measure>().is_ok()
}

impl Checker<'_> {
    /// None if the built-in is not one of these.
    pub(super) fn shape_of(&mut self, meaning: &str, call: &Reference) -> Option<Checked<Expr>> {
        let name = call.arguments.first().and_then(bare_name);
        Some(match (meaning.parse().ok()?, name, call.arguments.get(1..)) {
            (Measure::Longest, Some(name), Some([])) => self.longest_of(name),
            (Measure::Longest, ..) => Err(Fault::syntax(call.span, "MAXLEN takes the name of a string variable")),
            (measure, Some(name), Some(dimension @ ([] | [_]))) => self.measured(measure, name, dimension.first()),
            _ => Err(Fault::syntax(call.span, "expected the name of an array, and perhaps a dimension")),
        })
    }

    fn longest_of(&mut self, name: &Spanned<Name>) -> Checked<Expr> {
        let key = self.bound_key(&name.value, false);
        if key.ty != Type::Text {
            return Err(Fault::mismatch(name.span, "expected a string, found a number"));
        } else if !self.census.usage(&key).is_tabled() {
            return Ok(self.longest(&key));
        }
        Ok(Expr::runtime(&rt::cell_longest, [self.source_cell(&key, Vec::new())], Type::Integer))
    }

    fn measured(&mut self, measure: Measure, name: &Spanned<Name>, dimension: Option<&ast::Expr>) -> Checked<Expr> {
        let key = self.bound_key(&name.value, false);
        let usage = self.census.usage(&key).clone();
        let (array, rank) = match usage.ranks.first() {
            _ if usage.is_tabled() => (None, Expr::runtime(&rt::name_rank, [self.name_number(&key)], Type::Integer)),
            Some(&rank) => (Some((self.plain_array(&key), rank)), Expr::int(rank as i64)),
            None => return Err(not_an_array(&name.value, Error::ArrayExpected, name.span)),
        };
        let number = Expr::int(usage.number as i64);
        let bound = |side, index: Expr| match array {
            Some((array, _)) => {
                Expr::new(ExprKind::ArrayBound(array, side), [index.int_op(IntOp::Add, Expr::int(1))], Type::Long)
            }
            None => {
                Expr::runtime(&rt::name_bound, [number.clone(), index, Expr::truth(side == Side::Upper)], Type::Long)
            }
        };
        let extent = |index: Expr| {
            let span = bound(Side::Upper, index.clone()).int_op(IntOp::Subtract, bound(Side::Lower, index));
            span.int_op(IntOp::Add, Expr::int(1))
        };
        let index = Expr::bound(1, Type::Long).int_op(IntOp::Subtract, Expr::int(1));
        let (value, error) = match measure {
            Measure::Lower => (bound(Side::Lower, index), Error::LowerBoundIndex),
            Measure::Upper => (bound(Side::Upper, index), Error::UpperBoundIndex),
            _ if dimension.is_none() && array.is_none_or(|(_, rank)| rank > 1) => {
                (extent(Expr::int(0)).int_op(IntOp::Multiply, extent(Expr::int(1))), Error::SizeIndex)
            }
            _ => (extent(index), Error::SizeIndex),
        };
        let dimension = dimension.map_or(Ok(Expr::int(1)), |dimension| self.whole_number(dimension))?;
        let exists = Expr::bound(1, Type::Long).int_compare(Relation::AT_MOST, Expr::bound(0, Type::Integer));
        let value = Expr::choose(exists, value, Expr::fail(error, Type::Long));
        Ok(Expr::bind([rank, dimension.within(1, 2, error)], value))
    }
}
