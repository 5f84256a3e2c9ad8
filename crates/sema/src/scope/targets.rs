//! Assignment to names that are bound as the program runs.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::Span;
use basicc_hir::{Action, Array, ArrayId, ArrayKind, Expr, Place, Shape, Type, VariableId, VariableKind};
use basicc_syntax::{self as ast, ExprKind, Let, Name, Reference, Spanned};

use super::values::not_an_array;
use super::{cell_value, set_cell};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::names::Key;

pub(crate) struct Target {
    home: Home,
    pub ty: Type,
}

enum Home {
    Plain(Place),
    /// What finds its cell in the table.
    Cell(Expr),
}

impl Checker<'_> {
    pub(super) fn plain_array(&mut self, key: &Key) -> ArrayId {
        let shape = Shape::Executed { implicit: None };
        let array = || Array { name: key.letters.clone(), element: key.ty, shape, kind: ArrayKind::Global };
        *self.bindings.arrays.entry(key.clone()).or_insert_with(|| self.program.arrays.push(array()))
    }

    pub(super) fn plain_element(&mut self, reference: &Reference, key: &Key) -> Checked<Place> {
        match self.census.usage(key).ranks.first().copied() {
            None => Err(not_an_array(&reference.name.value, Error::Syntax, reference.span)),
            Some(rank) if rank != reference.arguments.len() => {
                Err(Fault::syntax(reference.span, format!("`{}` takes {rank} subscript(s)", reference.name.value)))
            }
            Some(_) => {
                Ok(Place::Element(self.plain_array(key), self.in_order(&reference.arguments, Self::whole_number)?))
            }
        }
    }

    fn target_cell(&mut self, key: &Key, subscripts: Vec<Expr>) -> Expr {
        let arguments = vec![self.name_number(key), self.longest(key)];
        self.cell(&rt::name_target, arguments, subscripts)
    }

    fn bound_target(&mut self, reference: &Reference) -> Checked<Target> {
        let (name, is_bare) = (&reference.name.value, reference.arguments.is_empty());
        let key = self.bound_key(name, !is_bare);
        let is_tabled = self.census.usage(&key).is_tabled();
        let is_function = key == self.key(name) && self.is_defined(name);
        let home = if is_bare && is_function && (!is_tabled || self.is_defining(name)) {
            Home::Plain(Place::Variable(self.bound_result(name)))
        } else {
            let usage = self.census.usage(&key);
            usage.is_variable |= is_bare;
            if usage.is_tabled() {
                let subscripts = self.in_order(&reference.arguments, Self::whole_number)?;
                Home::Cell(self.target_cell(&key, subscripts))
            } else if is_bare {
                Home::Plain(Place::Variable(self.dynamic_variable(&key)))
            } else {
                Home::Plain(self.plain_element(reference, &key)?)
            }
        };
        Ok(Target { home, ty: key.ty })
    }

    /// What INPUT, READ or GET stores to.
    pub(crate) fn bound_receiver(&mut self, target: &ast::Expr) -> Checked<Target> {
        match &target.value {
            ExprKind::Reference(reference) => self.bound_target(reference),
            ExprKind::Fault(_) | ExprKind::Missing => Err(Fault::from_parser()),
            _ => Err(Fault::syntax(target.span, "expected a variable or an element")),
        }
    }

    pub(crate) fn store_to(&mut self, target: Target, value: Expr, span: Span) -> Checked<()> {
        let value = self.assignable(value, target.ty, span)?;
        self.store_all(vec![target], value);
        Ok(())
    }

    pub(crate) fn bound_assignment(&mut self, assignment: &Let, span: Span) -> Checked<()> {
        let targets = assignment.targets.iter().map(|target| self.bound_target(target)).collect::<Checked<Vec<_>>>()?;
        let ty = targets.first().map_or(Type::Single, |first| first.ty);
        if targets.iter().any(|target| target.ty != ty) {
            return Err(Fault::syntax(span, "these variables have different types"));
        }
        // One step must find all the places before it evaluates the value, so they go in the table together.
        if targets.iter().any(|target| matches!(target.home, Home::Cell(_))) {
            for target in &assignment.targets {
                let key = self.scoped_key(&target.name.value);
                self.census.usage(&key).needs_table = true;
            }
        }
        let value = self.value_for(&assignment.value, ty)?;
        self.store_all(targets, value);
        Ok(())
    }

    fn store_all(&mut self, targets: Vec<Target>, value: Expr) {
        let (mut places, mut cells) = (Vec::new(), Vec::new());
        for target in targets {
            match target.home {
                Home::Plain(place) => places.push(place),
                Home::Cell(cell) => cells.push(cell),
            }
        }
        let bound = Expr::bound(cells.len(), value.ty);
        let stores: Vec<_> =
            (0..cells.len()).map(|cell| set_cell(Expr::bound(cell, Type::Long), bound.clone())).collect();
        let value = match stores.is_empty() {
            true => value,
            false => Expr::bind(
                [cells, vec![value]].concat(),
                Expr::bind([vec![bound.clone()], stores].concat(), Expr::bound(0, bound.ty)),
            ),
        };
        self.emit(if places.is_empty() { Action::Evaluate(value) } else { Action::Assign(places, value) });
    }

    /// The counter of a FOR. For a name in the table it is a stand-in, which `read` and `assign` see through.
    pub(crate) fn bound_counter(&mut self, name: &Spanned<Name>) -> Checked<VariableId> {
        let target = self.bound_target(&Reference::bare(name.clone()))?;
        if let Home::Plain(Place::Variable(variable)) = target.home {
            return Ok(variable);
        }
        let stand_in = self.new_variable(name.value.to_string(), target.ty, VariableKind::Hidden);
        self.bindings.counters.insert(stand_in, self.scoped_key(&name.value));
        Ok(stand_in)
    }

    pub(crate) fn read_counter(&self, stand_in: VariableId) -> Option<Expr> {
        let key = self.bindings.counters.get(&stand_in)?;
        let arguments = [self.census.number(key)? as i64, 0, 0, 0].map(Expr::int);
        Some(cell_value(Expr::runtime(&rt::name_source, arguments, Type::Long), key.ty))
    }

    pub(crate) fn counter_cell(&mut self, stand_in: VariableId) -> Option<Expr> {
        let key = self.bindings.counters.get(&stand_in)?.clone();
        Some(self.target_cell(&key, Vec::new()))
    }
}
