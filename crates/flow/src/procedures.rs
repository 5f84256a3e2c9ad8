//! The call graph, and where it makes dynamic scope unobservable.

use basicc_hir::{Action, ExprKind, Place, ProcedureId, Program, StepId, VariableId, VariableKind};
use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::{Effort, Loops, gosub_target, reachable, successors};

pub type Procedures = IndexVec<ProcedureId, ProcedureFacts>;

#[derive(Debug)]
pub struct ProcedureFacts {
    /// Every step that can run as part of it, its subroutines included.
    pub body: Vec<StepId>,
    pub is_recursive: bool,
    pub callees: FxHashSet<ProcedureId>,
    /// Its variables that nothing it calls can see. Each can be a plain local, with no global to save and restore.
    pub private: FxHashSet<VariableId>,
}

pub(crate) fn analyse(program: &Program, loops: &Loops, effort: Effort) -> Procedures {
    let following = |step| {
        successors(program, step)
            .chain(gosub_target(program, step))
            .chain(loops.bodies(program, step))
            .chain(resumptions(program, step))
    };
    let bodies: IndexVec<ProcedureId, Vec<_>> = program
        .procedures
        .iter()
        .map(|procedure| reachable(program.labels[procedure.entry], following).collect())
        .collect();
    let summaries: IndexVec<ProcedureId, _> = bodies.iter().map(|body| Summary::of(program, body)).collect();
    let facts = bodies.into_iter_enumerated().map(|(id, body)| {
        let callees = || summaries[id].callees.iter().copied();
        // A handler is called from wherever an error is, which may be in that handler's own calls.
        let is_recursive = !program.exceptions.guards.is_empty()
            || callees().any(|callee| reachable(callee, |id| summaries[id].callees.clone()).any(|to| to == id));
        let is_seen = |variable| callees().any(|callee| sees_outer(program, &summaries, callee, variable));
        let clears = body.iter().any(|&step| matches!(program.steps[step].action, Action::Clear));
        let may_prove = effort == Effort::Full && !clears;
        let is_global = |&variable: &VariableId| {
            matches!(program.variables[variable].kind, VariableKind::Global | VariableKind::Dynamic)
        };
        let private = program.procedures[id]
            .variables()
            .filter(is_global)
            .filter(|&variable| may_prove && !is_seen(variable))
            .collect();
        ProcedureFacts { body, is_recursive, callees: callees().collect(), private }
    });
    facts.collect()
}

/// Where RETRY and CONTINUE can go after an error in a step.
fn resumptions(program: &Program, step: StepId) -> impl Iterator<Item = StepId> {
    let line = program.statements[program.steps[step].statement].line;
    let resumption = program.exceptions.resumptions.get(line).copied().flatten();
    resumption.into_iter().flat_map(|resumption| [resumption.retry, resumption.next]).map(|label| program.labels[label])
}

/// Whether a call can reach the variable before some procedure has rebound it at its entry.
fn sees_outer(
    program: &Program,
    summaries: &IndexVec<ProcedureId, Summary>,
    callee: ProcedureId,
    variable: VariableId,
) -> bool {
    let is_dynamic = program.variables[variable].kind == VariableKind::Dynamic;
    let is_open = |id: ProcedureId| {
        let procedure = &program.procedures[id];
        !(procedure.parameters.contains(&variable) || (is_dynamic && procedure.locals.contains(&variable)))
    };
    let onward = |id: ProcedureId| summaries[id].callees.iter().copied().filter(move |_| is_open(id));
    reachable(callee, onward).any(|id| is_open(id) && summaries[id].variables.contains(&variable))
}

#[derive(Default)]
struct Summary {
    callees: FxHashSet<ProcedureId>,
    variables: FxHashSet<VariableId>,
}

impl Summary {
    fn of(program: &Program, body: &[StepId]) -> Self {
        let mut summary = Self::default();
        for action in body.iter().map(|&step| &program.steps[step].action) {
            for node in action.nodes() {
                match node.kind {
                    ExprKind::Call(callee) => _ = summary.callees.insert(callee),
                    ExprKind::Variable(variable) => _ = summary.variables.insert(variable),
                    _ => {}
                }
            }
            if let Action::Declare(variable, _) = action {
                summary.variables.insert(*variable);
            }
            summary.variables.extend(action.places().iter().filter_map(|place| match place {
                Place::Variable(variable) => Some(*variable),
                Place::Element(..) | Place::At(..) => None,
            }));
        }
        summary
    }
}
