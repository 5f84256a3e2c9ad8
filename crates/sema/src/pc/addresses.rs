//! Variables as bytes: for VARPTR and its kin, and for the statements that keep images and palettes in arrays.

use basicc_abi::{Function, Holding, Omissible, functions as rt};
use basicc_hir::{ArrayId, Expr, ExprKind, Place, Type, VariableKind};
use basicc_syntax as ast;

use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::statements::item_kind;

/// The variable or array that a place is a part of.
struct Whole {
    address: Expr,
    /// Of the variable, or of an element.
    ty: Type,
    holding: Holding,
}

impl Checker<'_> {
    /// The place, and the array around it. An array's name alone stands for its first element.
    pub(crate) fn array_argument(&mut self, argument: &ast::Expr) -> Checked<[Expr; 4]> {
        let (place, whole) = match &argument.value {
            ast::ExprKind::Reference(reference) if !reference.arguments.is_empty() => {
                let place = self.any_storage(reference).map(|(place, ty)| place.address(ty))?;
                (place.clone(), self.whole_of(&place))
            }
            _ => match self.named_array(argument)?.kind {
                ExprKind::Array(array) => (Expr::int(0), self.whole_array(array)),
                _ => return Err(Fault::syntax(argument.span, "expected an array")),
            },
        };
        if whole.holding != Holding::Elements || whole.ty == Type::Text {
            return Err(Fault::mismatch(argument.span, "expected an array of numbers"));
        }
        let [address, bytes, holding] = self.described(whole);
        Ok([place, address, bytes, holding])
    }

    fn whole_array(&self, array: ArrayId) -> Whole {
        let address = Expr::new(ExprKind::Array(array), [], Type::Address);
        Whole { address, ty: self.program.arrays[array].element, holding: Holding::Elements }
    }

    fn whole_of(&self, place: &Expr) -> Whole {
        match root_of(place).map(|root| (root, &root.kind)) {
            Some((_, &ExprKind::Element(array))) if self.program.arrays[array].element != Type::Text => {
                self.whole_array(array)
            }
            Some((root, _)) => self.alone(&address_of(root.clone())),
            None => self.alone(place),
        }
    }

    /// A place, without what is around it.
    fn alone(&self, place: &Expr) -> Whole {
        let stored = place.operands.first().and_then(Expr::as_place);
        let ty = stored.as_ref().map_or(Type::Nothing, |place: &Place| self.program.type_at(place));
        Whole { address: place.clone(), ty, holding: if ty == Type::Text { Holding::Text } else { Holding::Bytes } }
    }

    fn described(&self, whole: Whole) -> [Expr; 3] {
        [whole.address, Expr::int(self.program.cell(whole.ty).size().into()), Expr::int(whole.holding as i64)]
    }

    /// Lends the runtime what holds a place: a procedure's own variable or parameter only until it returns.
    fn loan(&self, place: &Expr, whole: Whole) -> Expr {
        let is_in_frame = matches!(root_of(place), Some(&Expr { kind: ExprKind::Variable(variable), .. })
            if matches!(self.program.variables[variable].kind, VariableKind::Local | VariableKind::Reference));
        let procedure = self.functions.current().or(self.subprograms.current()).filter(|_| is_in_frame);
        let procedure = Expr::int(procedure.map_or(Omissible::OMITTED, |id| id.index() as i64));
        let [address, bytes, holding] = self.described(whole);
        Expr::runtime(&rt::loan_begin, [address, bytes, holding, procedure], Type::Long)
    }

    /// VARPTR or VARSEG.
    pub(crate) fn address_part(&self, part: &'static Function, variable: Expr) -> Expr {
        let place = address_of(variable);
        let whole = self.whole_of(&place);
        // A string is lent alone, and its subscripts must not be evaluated twice.
        let inside = if whole.holding == Holding::Text { Expr::int(0) } else { place.clone() };
        Expr::runtime(part, [inside, self.loan(&place, whole)], Type::Integer)
    }

    /// SADD.
    pub(crate) fn address_of_characters(&self, variable: Expr) -> Expr {
        let place = address_of(variable);
        let alone = self.alone(&place);
        let holding = if alone.holding == Holding::Text { Holding::Characters } else { alone.holding };
        Expr::runtime(&rt::pc_offset_of, [Expr::int(0), self.loan(&place, Whole { holding, ..alone })], Type::Integer)
    }

    /// VARPTR$.
    pub(crate) fn pointer_to(&self, variable: Expr) -> Expr {
        let place = address_of(variable);
        let alone = self.alone(&place);
        let kind = Expr::int(item_kind(alone.ty.of_value()) as i64);
        Expr::runtime(&rt::pc_pointer_to, [kind, self.loan(&place, alone)], Type::Text)
    }
}

fn address_of(variable: Expr) -> Expr {
    Expr::new(ExprKind::Address, [variable], Type::Address)
}

/// The variable or element that an address points into.
fn root_of(address: &Expr) -> Option<&Expr> {
    std::iter::successors(Some(address), |node| node.operands.first())
        .find(|node| matches!(node.kind, ExprKind::Variable(_) | ExprKind::Element(_)))
}
