//! Allocating or freeing the bitmap moves the program's text, and a DEF that has already run still points at the old place.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Diagnostic, Span};
use basicc_hir::{Expr, Relation, Type, VariableId};
use rustc_hash::FxHashMap;

use crate::Checker;
use crate::names::Key;

/// What the text suggests when it is read from top to bottom, which is enough for a warning.
#[derive(Default)]
pub(super) struct Moves {
    has_bitmap: bool,
    last_move: Span,
    /// For each function, whether there was a bitmap at its last DEF.
    definitions: FxHashMap<Key, bool>,
}

impl Checker<'_> {
    /// What a function's binding holds while the definition at `index` can be called.
    pub(crate) fn binding_number(&self, index: usize) -> Expr {
        let number = index as i64 + 1;
        match self.commodore.moves {
            Some(_) => {
                Expr::choose(Expr::runtime(&rt::cbm_has_bitmap, [], Type::Bool), Expr::int(-number), Expr::int(number))
            }
            None => Expr::int(number),
        }
    }

    /// A call whose binding matches no definition.
    pub(crate) fn unbound_call(&self, binding: VariableId, ty: Type) -> Expr {
        let undefined = Expr::fail(Error::UndefinedFunction, ty);
        match self.commodore.moves {
            Some(_) => Expr::choose(
                self.read(binding).int_compare(Relation::EQUAL, Expr::int(0)),
                undefined,
                Expr::fail(Error::Syntax, ty),
            ),
            None => undefined,
        }
    }

    pub(super) fn note_bitmap(&mut self, has_bitmap: bool, span: Span) {
        if let Some(moves) = self.commodore.moves.as_mut().filter(|moves| moves.has_bitmap != has_bitmap) {
            (moves.has_bitmap, moves.last_move) = (has_bitmap, span);
        }
    }

    pub(crate) fn note_definition(&mut self, function: &Key) {
        if let Some(moves) = &mut self.commodore.moves {
            moves.definitions.insert(function.clone(), moves.has_bitmap);
        }
    }

    pub(crate) fn warn_if_moved(&mut self, function: &Key, call: Span) {
        if let Some(moves) = &mut self.commodore.moves
            && moves.definitions.get(function) == Some(&!moves.has_bitmap)
        {
            moves.definitions.remove(function);
            let warning = Diagnostic::warning(
                Code::LostDefinition,
                call,
                "this function was defined before the program's text moved",
            );
            let warning = warning.with_related(moves.last_move, "this moves it");
            self.diagnostics
                .push(warning.with_note("the call fails, as on the machine: put the DEF after the GRAPHIC"));
        }
    }
}
