//! Makes the loops by which a game measures the machine come out as they did on a PC of the time.

use basicc_abi::functions as rt;
use basicc_hir::{Action, Expr, ExprKind, StepId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Checker;

/// A loop of at most this many steps that tests the clock does little but wait for it.
const TIGHT_LOOP: usize = 8;

impl Checker<'_> {
    /// Announces each reading of TIMER to the runtime, with whether a tight loop is waiting on it.
    pub(crate) fn announce_clock_readings(&mut self) {
        let (steps, labels) = (&self.program.steps, &self.program.labels);
        let mut in_tight_loops = FxHashSet::default();
        for (end, step) in steps.iter_enumerated() {
            let starts = step.action.jumps().iter().map(|&label| labels[label].index());
            in_tight_loops
                .extend(starts.filter(|start| start + TIGHT_LOOP > end.index()).flat_map(|start| start..=end.index()));
        }
        let is_timer = |node: &Expr| matches!(node.kind, ExprKind::Runtime(function) if function == &rt::dos_timer);
        let readings: FxHashMap<StepId, bool> = steps
            .iter_enumerated()
            .filter(|(_, step)| step.action.nodes().any(is_timer))
            .map(|(id, step)| {
                (id, matches!(step.action, Action::JumpUnless(..)) && in_tight_loops.contains(&id.index()))
            })
            .collect();
        if !readings.is_empty() {
            self.insert_steps(|checker, id, _| {
                if let Some(&is_waiting) = readings.get(&id) {
                    checker.call(&rt::dos_timer_is_next, [Expr::int(id.index() as i64), Expr::truth(is_waiting)]);
                }
            });
        }
    }
}
