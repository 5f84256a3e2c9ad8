//! Proves facts about the flow of control in a checked program.
//!
//! Old BASIC settles at run time what later languages settle in the text: which FOR a NEXT closes, where a RETURN
//! goes, what shape an array has. Nearly every program is tidier than it had to be, and these analyses show where, so
//! that only the rest pays for a run-time mechanism.
//!
//! A trapped error can leave any statement and resume at any other. In a program that traps, nothing is proven.

mod arrays;
mod bindings;
mod loops;
mod procedures;
mod references;
mod subroutines;

use basicc_hir::{Action, Program, StepId};
use rustc_hash::FxHashSet;

pub use arrays::{ArrayFacts, Arrays};
pub use bindings::Bindings;
pub use loops::Loops;
pub use procedures::{ProcedureFacts, Procedures};
pub use references::{Passing, References};
pub use subroutines::{Group, Subroutines};

pub struct Flow<'a> {
    pub program: &'a Program,
    pub subroutines: Subroutines,
    pub loops: Loops,
    pub arrays: Arrays,
    pub bindings: Bindings,
    pub procedures: Procedures,
    pub references: References,
}

/// How much to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Leaves everything to the run-time mechanisms, which is what `-O0` tests the proofs against.
    None,
    Full,
}

impl<'a> Flow<'a> {
    pub fn of(program: &'a Program, effort: Effort) -> Self {
        let effort = if program.traps_errors() || disposes(program) { Effort::None } else { effort };
        // After `RETURN label`, any RETURN may belong to any GOSUB.
        let drops_gosubs = program.steps.iter().any(|step| matches!(step.action, Action::DropGosub));
        let subroutines = Subroutines::of(program, if drops_gosubs { Effort::None } else { effort });
        let loops = Loops::of(program, &subroutines, effort);
        if loops.may_leave_subroutines && effort == Effort::Full {
            return Self::of(program, Effort::None);
        }
        let arrays = arrays::analyse(program, &subroutines, &loops, effort);
        let bindings = Bindings::of(program, &subroutines, &loops, effort);
        let procedures = procedures::analyse(program, &loops, effort);
        let references = References::of(program, &procedures, effort);
        Self { program, subroutines, loops, arrays, bindings, procedures, references }
    }

    /// The steps of a subroutine, without those that it calls, or none if there are more than `most`.
    pub fn subroutine_body(&self, entry: StepId, most: usize) -> Option<Vec<StepId>> {
        let successors = |step| successors(self.program, step).chain(self.loops.bodies(self.program, step));
        let body: Vec<_> = reachable(entry, successors).take(most + 1).collect();
        (body.len() <= most).then_some(body)
    }
}

/// Whether the runtime drops a loop's frame behind the back of these analyses.
fn disposes(program: &Program) -> bool {
    program.calls_any(&[&basicc_abi::functions::loop_dispose, &basicc_abi::functions::loop_inherit])
}

/// The steps that can come next, passing over a GOSUB's subroutine and leaving out a NEXT's jump back.
fn successors(program: &Program, step: StepId) -> impl Iterator<Item = StepId> {
    let action = &program.steps[step].action;
    action.jumps().iter().map(|&label| program.labels[label]).chain(action.falls_through().then_some(step + 1))
}

fn gosub_target(program: &Program, step: StepId) -> Option<StepId> {
    match program.steps[step].action {
        Action::Gosub(label) => Some(program.labels[label]),
        _ => None,
    }
}

/// The nodes that can be reached from `start`, itself included.
fn reachable<T, I>(start: T, mut successors: impl FnMut(T) -> I) -> impl Iterator<Item = T>
where
    T: Copy + Eq + std::hash::Hash,
    I: IntoIterator<Item = T>,
{
    let (mut seen, mut stack) = (FxHashSet::from_iter([start]), vec![start]);
    std::iter::from_fn(move || {
        let node = stack.pop()?;
        stack.extend(successors(node).into_iter().filter(|&next| seen.insert(next)));
        Some(node)
    })
}
