//! POINTER, which gives a variable or an array a place in the machine's memory.

use basicc_abi::functions as rt;
use basicc_hir::{Expr, ExprKind, IntOp, Place, Side, Type};
use basicc_syntax as ast;

use crate::Checker;
use crate::fault::Checked;
use crate::statements::item_kind;

/// The bit of a name's two bytes that tells its type.
const MARK: u8 = 0x80;

impl Checker<'_> {
    pub(crate) fn pointer(&mut self, variable: &ast::Expr) -> Checked<Expr> {
        let (place, ty) = self.receiver_in(variable)?;
        let (name, first, count) = match &place {
            Place::Element(array, subscripts) => {
                let extent = |dimension| {
                    let upper =
                        Expr::new(ExprKind::ArrayBound(*array, Side::Upper), [Expr::int(dimension)], Type::Long);
                    upper.int_op(IntOp::Add, Expr::int(1))
                };
                let count = (1..=subscripts.len() as i64)
                    .map(extent)
                    .fold(Expr::int(1), |count, extent| count.int_op(IntOp::Multiply, extent));
                (
                    &self.program.arrays[*array].name[..],
                    Place::Element(*array, vec![Expr::int(0); subscripts.len()]),
                    count,
                )
            }
            Place::Variable(variable) => (&self.program.variables[*variable].name[..], place.clone(), Expr::int(1)),
            Place::At(..) => ("", place.clone(), Expr::int(1)),
        };
        let mut letters = name.bytes().filter(u8::is_ascii_alphanumeric);
        let marks = [ty == Type::Integer, !ty.is_float()];
        let name = marks.map(|is_marked| letters.next().unwrap_or_default() | if is_marked { MARK } else { 0 });
        let arguments =
            [Expr::text(&name), Expr::int(item_kind(ty) as i64), place.address(ty), first.address(ty), count];
        Ok(Expr::runtime(&rt::cbm_pointer, arguments, Type::Long))
    }
}
