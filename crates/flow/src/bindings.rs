//! Where a dynamic variable is sure to have a value, so that reading it needs no check.

use std::collections::BTreeSet;

use basicc_hir::{Action, ExprKind, Place, Program, StepId, VariableId, VariableKind};
use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use crate::{Effort, Loops, Subroutines, gosub_target, successors};

#[derive(Default)]
pub struct Bindings {
    /// None where nothing is known.
    before: IndexVec<StepId, Option<Known>>,
    watched: FixedBitSet,
}

/// What holds on every path to a step.
#[derive(Clone)]
struct Known {
    assigned: FixedBitSet,
    /// Only in the main program, and outside its subroutines.
    unbound: FixedBitSet,
}

impl Bindings {
    pub(crate) fn of(program: &Program, subroutines: &Subroutines, loops: &Loops, effort: Effort) -> Self {
        let mut dynamic = FixedBitSet::with_capacity(program.variables.len());
        let variables = program.variables.iter_enumerated();
        dynamic
            .extend(variables.filter(|(_, variable)| variable.kind == VariableKind::Dynamic).map(|(id, _)| id.index()));
        if effort == Effort::None || dynamic.is_clear() {
            return Self { watched: dynamic, ..Self::default() };
        }
        let before = propagate(program, subroutines, loops, &dynamic);
        let mut watched = FixedBitSet::with_capacity(dynamic.len());
        for (step, known) in program.steps.iter().zip(&before).filter_map(|(step, known)| Some((step, known.as_ref()?)))
        {
            let reads = step.action.nodes().filter_map(|node| match node.kind {
                ExprKind::Variable(variable) => Some(variable.index()),
                _ => None,
            });
            watched.extend(reads.filter(|&variable| !known.assigned[variable]));
            if let Action::Declare(variable, _) = step.action
                && !known.unbound[variable.index()]
            {
                watched.insert(variable.index());
            }
        }
        watched.intersect_with(&dynamic);
        Self { before, watched }
    }

    /// Whether the program must keep track of the variable's state as it runs.
    pub fn is_watched(&self, variable: VariableId) -> bool {
        self.watched.contains(variable.index())
    }

    pub fn is_assigned(&self, step: StepId, variable: VariableId) -> bool {
        matches!(self.before.get(step), Some(Some(known)) if known.assigned[variable.index()])
    }
}

/// A call leaves what is known as it is, since it can only assign to its caller's variables, and frees its own.
fn propagate(
    program: &Program,
    subroutines: &Subroutines,
    loops: &Loops,
    dynamic: &FixedBitSet,
) -> IndexVec<StepId, Option<Known>> {
    let at_start = Known { assigned: FixedBitSet::with_capacity(dynamic.len()), unbound: dynamic.clone() };
    let mut declared_by_subroutines = at_start.assigned.clone();
    for (id, step) in program.steps.iter_enumerated() {
        if let (Action::Declare(variable, _), Some(_)) = (&step.action, subroutines.group(id)) {
            declared_by_subroutines.insert(variable.index());
        }
    }
    let mut before: IndexVec<StepId, Option<Known>> = index_vec![None; program.steps.len()];
    before[StepId::new(0)] = Some(at_start.clone());
    let mut pending = BTreeSet::from([StepId::new(0)]);
    while let Some(step) = pending.pop_first() {
        let (action, Some(mut known)) = (&program.steps[step].action, before[step].clone()) else { continue };
        let mut reach = |step: StepId, known: &Known| pending.extend(narrow(&mut before[step], known).then_some(step));
        for node in action.nodes() {
            if let ExprKind::Call(procedure) = node.kind {
                let (procedure, mut inside) = (&program.procedures[procedure], known.clone());
                inside.unbound.clear();
                inside.assigned.extend(procedure.parameters.iter().map(|parameter| parameter.index()));
                procedure.locals.iter().for_each(|local| inside.assigned.remove(local.index()));
                reach(program.labels[procedure.entry], &inside);
            }
        }
        for place in action.places() {
            if let Place::Variable(variable) = place {
                known.bind(*variable, true);
            }
        }
        match action {
            Action::Declare(variable, _) => known.bind(*variable, false),
            Action::Clear => known.clone_from(&at_start),
            _ => {}
        }
        if let Some(entry) = gosub_target(program, step) {
            known.unbound.clear();
            reach(entry, &known);
            known.assigned.difference_with(&declared_by_subroutines);
        }
        successors(program, step).chain(loops.bodies(program, step)).for_each(|next| reach(next, &known));
    }
    before
}

impl Known {
    fn bind(&mut self, variable: VariableId, is_assigned: bool) {
        self.assigned.set(variable.index(), is_assigned);
        self.unbound.remove(variable.index());
    }
}

/// Keeps only what also holds in `other`, and tells whether that changed anything.
fn narrow(known: &mut Option<Known>, other: &Known) -> bool {
    match known {
        Some(known) if known.assigned.is_subset(&other.assigned) && known.unbound.is_subset(&other.unbound) => {
            return false;
        }
        Some(known) => {
            known.assigned.intersect_with(&other.assigned);
            known.unbound.intersect_with(&other.unbound);
        }
        None => *known = Some(other.clone()),
    }
    true
}
