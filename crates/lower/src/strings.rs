//! Who owns strings.
//!
//! A variable owns its bytes. Any other string is a view of a variable, a constant or a temporary. Temporaries are
//! released all at once, at the start of the next step that makes some.

use basicc_abi::{Effect, functions as rt};
use basicc_hir::{Action, Expr, ExprKind, Place, Type};
use basicc_ir::{Cell, VarId};

use crate::Lowerer;

impl Lowerer<'_> {
    pub(crate) fn release_temporaries_for(&mut self, action: &Action) {
        if self.makes_temporaries(action) {
            self.call(&rt::temporaries_release, &[]);
        }
    }

    /// Lowers `A$=A$+...` without copying A$, if that is what the assignment is.
    pub(crate) fn append_in_place(&mut self, places: &[Place], value: &Expr) -> bool {
        let (Some(tail), [place]) = (self.appended(places, value), places) else { return false };
        self.require_bound(&value.operands[0].kind);
        let (slot, tail) = (self.slot(place), self.value(tail));
        let old = self.load(slot);
        let new = self.text_call(&rt::text_append, &[old, tail]);
        self.store(slot, new);
        true
    }

    pub(crate) fn holds_text(&self, var: VarId) -> bool {
        self.ir.data.vars[var].cell == Cell::Word(basicc_ir::Type::Text)
    }

    pub(crate) fn free_if_text(&mut self, var: VarId) {
        if self.holds_text(var) {
            let owned = self.ir.load(var);
            self.call(&rt::text_free, &[owned]);
        }
    }

    fn appended<'e>(&self, places: &[Place], value: &'e Expr) -> Option<&'e Expr> {
        match (places, &value.kind, value.operands.as_slice()) {
            (
                [Place::Variable(target)],
                ExprKind::Runtime(function),
                [Expr { kind: ExprKind::Variable(head), .. }, tail],
            ) => {
                let can_grow = self.cx.program.variables[*target].ty == Type::Text;
                (*function == &rt::text_join && head == target && can_grow && !tail.calls_procedure()).then_some(tail)
            }
            _ => None,
        }
    }

    pub(crate) fn makes_temporaries(&self, action: &Action) -> bool {
        let allocates = |node: &Expr| match node.kind {
            ExprKind::Runtime(function) if function.effect != Effect::Pure => node.ty == Type::Text,
            ExprKind::Call(_) if node.ty == Type::Text => true,
            _ => {
                (node.ty == Type::Text || node.operands.iter().any(|operand| operand.ty == Type::Text))
                    && node.calls_procedure()
            }
        };
        match action {
            Action::Assign(places, value) if let Some(tail) = self.appended(places, value) => {
                tail.nodes().any(allocates)
            }
            _ => action.nodes().any(allocates),
        }
    }
}
