//! POINTER and BASIC-80's VARPTR, which give a variable, or the whole of an element's array, a place in the machine's memory.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Expr, ExprKind, Place, Side, Type, VariableKind};
use basicc_syntax as ast;

use crate::Checker;
use crate::fault::Checked;
use crate::statements::item_kind;

/// The bit of a name's two bytes that tells its type.
const MARK: u8 = 0x80;

impl Checker<'_> {
    /// On a Commodore, the name stands before the value.
    pub(crate) fn pointer(&mut self, variable: &ast::Expr) -> Checked<Expr> {
        let (place, ty) = self.receiver_in(variable)?;
        let name = match place {
            Place::Element(array, _) => &self.program.arrays[array].name[..],
            Place::Variable(variable) => &self.program.variables[variable].name,
            Place::At(..) => "",
        };
        let mut letters = name.bytes().filter(u8::is_ascii_alphanumeric);
        let marks = [ty == Type::Integer, !ty.is_float()];
        let name = marks.map(|is_marked| letters.next().unwrap_or_default() | if is_marked { MARK } else { 0 });
        Ok(Expr::runtime(&rt::cbm_pointer, [vec![Expr::text(&name)], extent(place, ty)].concat(), Type::Long))
    }

    pub(crate) fn varptr(&mut self, variable: Expr) -> Expr {
        let (ty, Some(place)) = (variable.ty, variable.as_place()) else { return variable };
        // A function's parameter is gone before its address could be used.
        if matches!(place, Place::Variable(variable) if self.program.variables[variable].kind == VariableKind::Local) {
            return Expr::fail(Error::IllegalArgument, Type::Integer);
        }
        self.require_made(&place);
        let is_array = Expr::truth(matches!(place, Place::Element(..)));
        Expr::runtime(&rt::cpm_address, [extent(place, ty), vec![is_array]].concat(), Type::Integer)
    }
}

/// The addresses of a place and of the first and last of its array, and then their kind.
fn extent(place: Place, ty: Type) -> Vec<Expr> {
    let [first, last] = [Side::Lower, Side::Upper].map(|side| match &place {
        Place::Element(array, subscripts) => {
            let bound = |dimension| Expr::new(ExprKind::ArrayBound(*array, side), [Expr::int(dimension)], Type::Long);
            Place::Element(*array, (1..=subscripts.len() as i64).map(bound).collect())
        }
        _ => place.clone(),
    });
    vec![place.address(ty), first.address(ty), last.address(ty), Expr::int(item_kind(ty) as i64)]
}
