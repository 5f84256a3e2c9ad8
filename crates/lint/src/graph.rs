//! The flow of control as its author meant it.
//!
//! `basicc-flow` follows what the machine would do, so it stops at a bad statement and gives up on a program that traps
//! errors. A check must find the next mistake too, so here control passes over a bad statement.

use basicc_abi::functions as rt;
use basicc_hir::{Action, Constant, Expr, ExprKind, ProcedureId, Program, Step, StepId};
use index_vec::IndexVec;

use crate::loops::Pairs;

pub(crate) struct Graph<'a> {
    pub program: &'a Program,
    pub pairs: Pairs,
    /// For each step, the procedures that it may call.
    pub calls: IndexVec<StepId, Vec<ProcedureId>>,
}

impl<'a> Graph<'a> {
    pub(crate) fn of(program: &'a Program) -> Self {
        let callee = |node: &Expr| if let ExprKind::Call(procedure) = node.kind { Some(procedure) } else { None };
        let calls = program.steps.iter().map(|step| match program.procedures.is_empty() {
            true => Vec::new(),
            false => step.action.nodes().filter_map(callee).collect(),
        });
        Self { program, pairs: Pairs::of(program), calls: calls.collect() }
    }

    pub(crate) fn action(&self, step: StepId) -> &'a Action {
        &self.program.steps[step].action
    }

    pub(crate) fn entry(&self, procedure: ProcedureId) -> StepId {
        self.program.labels[self.program.procedures[procedure].entry]
    }

    /// The step before a body is the heading's jump over it.
    pub(crate) fn heading(&self, procedure: ProcedureId) -> Option<StepId> {
        self.entry(procedure).index().checked_sub(1).map(StepId::new)
    }

    pub(crate) fn traps_errors(&self) -> bool {
        self.program.traps_errors()
    }

    /// Where control can arrive with no jump in the text.
    pub(crate) fn handlers(&self) -> impl Iterator<Item = StepId> {
        self.program.handlers.iter().map(|&label| self.program.labels[label])
    }

    /// The subroutine that a step calls. A GOSUB to a missing line calls none.
    pub(crate) fn subroutine(&self, step: StepId) -> Option<StepId> {
        let &Action::Gosub(label) = self.action(step) else { return None };
        Some(self.program.labels[label]).filter(|&entry| !is_missing_line(self.program, entry))
    }

    /// The steps that can come next, passing over subroutines and calls.
    pub(crate) fn successors(&self, step: StepId) -> impl Iterator<Item = StepId> {
        onward(self.program, step).chain(self.pairs.bodies(step))
    }

    /// Which steps control can come to from `start`, without going on from those where it `stops`.
    pub(crate) fn walk(&self, start: StepId, stops: impl Fn(StepId) -> bool) -> Vec<StepId> {
        let (mut seen, mut order) = (rustc_hash::FxHashSet::from_iter([start]), vec![start]);
        let mut index = 0;
        while let Some(&step) = order.get(index) {
            index += 1;
            if !stops(step) {
                order.extend(self.successors(step).filter(|&next| seen.insert(next)));
            }
        }
        order
    }

    /// The steps of a procedure, without those of its subroutines.
    pub(crate) fn body(&self, procedure: ProcedureId) -> Vec<StepId> {
        self.walk(self.entry(procedure), |_| false)
    }
}

/// As [`Graph::successors`], without the jump back of a loop that pairs at run time.
pub(crate) fn onward(program: &Program, step: StepId) -> impl Iterator<Item = StepId> {
    let action = &program.steps[step].action;
    let jumps = match action {
        // Before the first line stand the jumps by which a CHAIN enters the program in the middle.
        _ if program.statements[program.steps[step].statement].line == 0 => &[],
        // `WHILE 1` does not end by its test.
        Action::JumpUnless(condition, end) if condition.as_constant() == Some(&Constant::Bool(true)) => {
            let repeats = |last: &Action| last.jumps().iter().any(|&top| program.labels[top] <= step);
            let last = program.labels[*end].index().checked_sub(1).map(|last| &program.steps[last].action);
            if last.is_some_and(repeats) { &[] } else { action.jumps() }
        }
        _ => action.jumps(),
    };
    let goes_on =
        action.falls_through() || (is_fault(action) && !is_missing_line(program, step) && !ends_body(program, step));
    jumps
        .iter()
        .map(|&label| program.labels[label])
        .chain((goes_on && !leaves_program(program, step) && step < program.steps.last_idx()).then_some(step + 1))
}

/// CHAIN, and RUN with a name, clear the variables and then choose among the programs.
fn leaves_program(program: &Program, step: StepId) -> bool {
    let this = &program.steps[step];
    let chooses = |next: &Step| next.statement == this.statement && matches!(next.action, Action::Switch(..));
    matches!(this.action, Action::Clear) && program.steps.get(step + 1).is_some_and(chooses)
}

/// Whether it stands for a statement that is wrong, or that cannot be compiled.
pub(crate) fn is_fault(action: &Action) -> bool {
    match action {
        Action::Evaluate(Expr { kind: ExprKind::Runtime(function), .. }) => **function == rt::abandon,
        Action::Evaluate(Expr { kind: ExprKind::Fail(..), .. }) => true,
        _ => false,
    }
}

/// The steps that stand for missing lines come after those of the last statement.
fn is_missing_line(program: &Program, step: StepId) -> bool {
    let last = program.statements.last_idx();
    step >= program.statements[last].start && program.steps[step].statement != last
}

/// Whether it is the bad body of a one-line function, after which the text goes on outside the function.
fn ends_body(program: &Program, step: StepId) -> bool {
    let statement = program.steps[step].statement;
    program.procedures.iter().map(|procedure| program.labels[procedure.entry]).any(|entry| {
        entry <= step
            && entry.index().checked_sub(1).is_some_and(|heading| program.steps[heading].statement == statement)
    })
}
