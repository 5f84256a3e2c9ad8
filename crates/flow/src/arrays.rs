//! Which arrays have one shape for as long as they are used, where DIM is a statement that runs.

use std::collections::BTreeSet;

use basicc_hir::{Action, ArrayId, ArrayKind, Bounds, ExprKind, Place, Program, Shape, StepId};
use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::{Effort, Group, Loops, Subroutines, gosub_target, successors};

pub type Arrays = IndexVec<ArrayId, ArrayFacts>;

#[derive(Clone, Debug, Default)]
pub struct ArrayFacts {
    /// The bounds of each dimension, if they are the same at every use.
    pub bounds: Option<Vec<(i64, i64)>>,
    /// The lower bound, if it is the same for every dimension of every shape.
    pub lower_bound: Option<i64>,
    /// The numbers of subscripts that it is declared or used with.
    pub ranks: BTreeSet<usize>,
    /// Whether some use may come before any DIM.
    pub used_undimensioned: bool,
    /// Whether it needs a descriptor, because it is a parameter or is passed as one.
    pub is_passed: bool,
    pub is_erased: bool,
}

pub(crate) fn analyse(program: &Program, subroutines: &Subroutines, loops: &Loops, effort: Effort) -> Arrays {
    let mut arrays: Arrays = index_vec![ArrayFacts::default(); program.arrays.len()];
    let mut declared: IndexVec<ArrayId, BTreeSet<Option<Vec<_>>>> = index_vec![BTreeSet::new(); arrays.len()];
    let mut lowers: IndexVec<ArrayId, BTreeSet<_>> = program
        .arrays
        .iter()
        .map(|array| match &array.shape {
            Shape::Fixed(bounds) => bounds.iter().map(|&(lower, _)| Some(lower)).collect(),
            Shape::Executed { implicit } => implicit.iter().map(|&(lower, _)| Some(lower)).collect(),
        })
        .collect();
    let dimensioned = (effort == Effort::Full).then(|| surely_dimensioned(program, subroutines, loops));
    for (id, step) in program.steps.iter_enumerated() {
        if let Action::Dimension(array, bounds) = &step.action {
            let constant = |bounds: &Bounds| bounds.lower.as_int().zip(bounds.upper.as_int());
            declared[*array].insert(bounds.iter().map(constant).collect());
            lowers[*array].extend(bounds.iter().map(|bounds| bounds.lower.as_int()));
            arrays[*array].ranks.insert(bounds.len());
        }
        if let Action::Erase(array) = step.action {
            arrays[array].is_erased = true;
        }
        for node in step.action.nodes() {
            match node.kind {
                ExprKind::Array(array) => arrays[array].is_passed = true,
                ExprKind::ArrayBound(array, _) => arrays[array].used_undimensioned = true,
                _ => {}
            }
        }
        for (array, rank) in uses(&step.action) {
            let is_sure =
                |sets: &IndexVec<StepId, Option<FixedBitSet>>| sets[id].as_ref().is_none_or(|set| set[array.index()]);
            arrays[array].ranks.insert(rank);
            arrays[array].used_undimensioned |= !dimensioned.as_ref().is_some_and(is_sure);
        }
    }
    for (id, facts) in arrays.iter_mut_enumerated() {
        let declared = &mut declared[id];
        let array = &program.arrays[id];
        facts.is_passed |= matches!(array.kind, ArrayKind::Parameter(_));
        facts.used_undimensioned |= facts.is_erased || facts.is_passed;
        facts.lower_bound = lowers[id].pop_first().flatten().filter(|_| lowers[id].is_empty());
        if let Shape::Fixed(bounds) = &array.shape {
            facts.ranks.insert(bounds.len());
        }
        facts.bounds = match &array.shape {
            Shape::Fixed(bounds) => Some(bounds.clone()),
            Shape::Executed { .. } if facts.is_passed || facts.is_erased => None,
            Shape::Executed { .. } if effort == Effort::None || facts.ranks.len() != 1 => None,
            Shape::Executed { implicit } if declared.is_empty() => {
                implicit.zip(facts.ranks.first()).map(|(bounds, &rank)| vec![bounds; rank])
            }
            Shape::Executed { .. } if declared.len() == 1 && !facts.used_undimensioned => {
                declared.pop_first().flatten()
            }
            Shape::Executed { .. } => None,
        };
    }
    arrays
}

/// The arrays whose elements an action reads or writes, each with its number of subscripts.
fn uses(action: &Action) -> impl Iterator<Item = (ArrayId, usize)> {
    let reads = action.nodes().filter_map(|node| match node.kind {
        ExprKind::Element(array) => Some((array, node.operands.len())),
        _ => None,
    });
    reads.chain(action.places().iter().filter_map(|place| match place {
        Place::Element(array, subscripts) => Some((*array, subscripts.len())),
        Place::Variable(_) | Place::At(..) => None,
    }))
}

/// For each step that can be reached, the arrays that a DIM has shaped on every path to it.
fn surely_dimensioned(
    program: &Program,
    subroutines: &Subroutines,
    loops: &Loops,
) -> IndexVec<StepId, Option<FixedBitSet>> {
    let mut before: IndexVec<StepId, Option<FixedBitSet>> = index_vec![None; program.steps.len()];
    let mut at_return = FxHashMap::<Group, Option<FixedBitSet>>::default();
    let mut callers = FxHashMap::<Group, BTreeSet<StepId>>::default();
    let clears =
        |(id, step): (_, &basicc_hir::Step)| matches!(step.action, Action::Clear) && subroutines.group(id).is_some();
    let subroutines_clear = program.steps.iter_enumerated().any(clears);
    let mut pending = BTreeSet::from([StepId::new(0)]);
    before[StepId::new(0)] = Some(FixedBitSet::with_capacity(program.arrays.len()));
    while let Some(step) = pending.pop_first() {
        let (action, mut set) = (&program.steps[step].action, before[step].clone().unwrap_or_default());
        let callees = action.nodes().filter_map(|node| match node.kind {
            ExprKind::Call(procedure) => Some(program.labels[program.procedures[procedure].entry]),
            _ => None,
        });
        pending.extend(callees.chain(gosub_target(program, step)).filter(|&entry| narrow(&mut before[entry], &set)));
        let group = subroutines.group(gosub_target(program, step).unwrap_or(step));
        match (action, group) {
            (Action::Dimension(array, _), _) => set.insert(array.index()),
            (Action::Clear, _) => set.clear(),
            (Action::Return, Some(group)) if narrow(at_return.entry(group).or_default(), &set) => {
                pending.extend(callers.get(&group).into_iter().flatten());
            }
            (Action::Gosub(_), Some(group)) => {
                callers.entry(group).or_default().insert(step);
                let Some(Some(returned)) = at_return.get(&group) else { continue };
                // A subroutine that is also called before a DIM does not undo that DIM for its other callers.
                if subroutines_clear { set.clone_from(returned) } else { set.union_with(returned) }
            }
            _ => {}
        }
        let following = successors(program, step).chain(loops.bodies(program, step));
        pending.extend(following.filter(|&next| narrow(&mut before[next], &set)));
    }
    before
}

/// Keeps only what is also in `set`, and tells whether that changed anything.
fn narrow(known: &mut Option<FixedBitSet>, set: &FixedBitSet) -> bool {
    match known {
        Some(known) if known.is_subset(set) => return false,
        Some(known) => known.intersect_with(set),
        None => *known = Some(set.clone()),
    }
    true
}
