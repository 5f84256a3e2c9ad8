//! Who owns strings.
//!
//! A variable owns its bytes. Any other string is a view of a variable, a constant or a temporary. Temporaries are
//! released all at once, at the start of the next step that makes some.

use basicc_abi::{Effect, functions as rt};
use basicc_hir::{Action, Expr, ExprKind, Place, Type, VariableId};
use basicc_ir::{Cell, VarId};

use crate::Lowerer;

impl Lowerer<'_> {
    pub(crate) fn release_temporaries_for(&mut self, action: &Action) {
        if self.makes_temporaries(action) {
            self.call(&rt::temporaries_release, &[]);
        }
    }

    /// Lowers `A$=X$+Y$` with no temporary, and `A$=A$+Y$` without copying A$, if that is what the assignment is.
    pub(crate) fn join_in_place(&mut self, places: &[Place], value: &Expr) -> bool {
        let Some((target, [head, tail])) = self.joined(places, value) else { return false };
        let (slot, left, right) = (self.slot(&Place::Variable(target)), self.value(head), self.value(tail));
        let new = if matches!(head.kind, ExprKind::Variable(variable) if variable == target) {
            self.text_call(&rt::text_append, &[left, right])
        } else {
            let old = self.load(slot);
            self.text_call(&rt::text_assign_joined, &[old, left, right])
        };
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

    fn joined<'e>(&self, places: &[Place], value: &'e Expr) -> Option<(VariableId, [&'e Expr; 2])> {
        match (places, &value.kind, value.operands.as_slice()) {
            (&[Place::Variable(target)], ExprKind::Runtime(function), [head, tail]) if *function == &rt::text_join => {
                let can_grow = self.cx.program.variables[target].ty == Type::Text;
                (can_grow && !value.calls_procedure()).then_some((target, [head, tail]))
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
            Action::Assign(places, value) if let Some((_, parts)) = self.joined(places, value) => {
                parts.into_iter().flat_map(Expr::nodes).any(allocates)
            }
            _ => action.nodes().any(allocates),
        }
    }
}
