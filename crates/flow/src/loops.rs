//! Which FOR each NEXT closes, where loops pair on a run-time stack.
//!
//! The analysis runs the stack abstractly, above the nearest GOSUB. It keeps the frames that can be on top before each
//! step, and the frames that can lie directly under each loop's. That stays small however many frames a program
//! abandons by jumping out of loops, and a tidy loop is proven whatever lies beneath it.
//!
//! A loop needs a real frame only if some NEXT is unsure of it, if recursion can reopen it, or if it lies under a loop
//! that has one, since closing it must then drop that frame.

use std::collections::BTreeSet;

use basicc_hir::{Action, LoopId, Program, StepId, VariableId};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Effort, Subroutines, gosub_target, successors};

/// Past this many visits to frames, the analysis gives up and proves nothing.
const BUDGET: usize = 5_000_000;

#[derive(Default)]
pub struct Loops {
    /// For each NEXT, the loops that it may close.
    candidates: FxHashMap<StepId, Vec<LoopId>>,
    stacked: FxHashSet<LoopId>,
    reentrant: FxHashSet<LoopId>,
    /// The FORs and RETURNs that may have real frames to drop.
    dropping: FxHashSet<StepId>,
    /// Whether a LOOP or EXIT may find its DO under a GOSUB, and so leave the subroutine.
    pub(crate) may_leave_subroutines: bool,
}

impl Loops {
    pub(crate) fn of(program: &Program, subroutines: &Subroutines, effort: Effort) -> Self {
        match effort {
            _ if program.loops.is_empty() => Self::default(),
            Effort::Full => {
                Stacks::of(program).map_or_else(|| Self::unproven(program), |stacks| stacks.prove(subroutines))
            }
            Effort::None => Self::unproven(program),
        }
    }

    fn unproven(program: &Program) -> Self {
        let mut loops = Self { stacked: program.loops.indices().collect(), ..Self::default() };
        loops.reentrant.clone_from(&loops.stacked);
        let (dos, fors): (Vec<_>, Vec<_>) = program.loops.indices().partition(|&id| program.loops[id].is_do);
        loops.may_leave_subroutines = !dos.is_empty();
        for (id, step) in program.steps.iter_enumerated() {
            match step.action {
                Action::Next(counter) => {
                    let matches = |&id: &LoopId| counter.is_none_or(|counter| program.loops[id].counter == counter);
                    loops.candidates.insert(id, fors.iter().copied().filter(matches).collect());
                }
                Action::CloseDo { .. } => _ = loops.candidates.insert(id, dos.clone()),
                Action::Return => _ = loops.dropping.insert(id),
                _ => {}
            }
        }
        loops
    }

    /// The loops that a NEXT may close. If they are not stacked, there is exactly one, and it is sure to be open.
    pub fn candidates(&self, next: StepId) -> &[LoopId] {
        self.candidates.get(&next).map_or(&[], Vec::as_slice)
    }

    pub fn is_stacked(&self, id: LoopId) -> bool {
        self.stacked.contains(&id)
    }

    /// Whether the loop can be open twice at once, so that its frame must hold its limit and step.
    pub fn is_reentrant(&self, id: LoopId) -> bool {
        self.reentrant.contains(&id)
    }

    /// Whether a RETURN, or a FOR that has no frame of its own, may have frames to drop.
    pub fn drops_frames(&self, step: StepId) -> bool {
        self.dropping.contains(&step)
    }

    /// Where a step can jump back to, if it is a NEXT.
    pub(crate) fn bodies(&self, program: &Program, step: StepId) -> impl Iterator<Item = StepId> {
        self.candidates(step).iter().map(|&id| program.labels[program.loops[id].body])
    }
}

/// A loop's frame, or with none, the GOSUB or the start of the run that lies under them all.
type Frame = Option<LoopId>;
type Frames = BTreeSet<Frame>;

struct Stacks<'a> {
    program: &'a Program,
    tops: IndexVec<StepId, Frames>,
    under: IndexVec<LoopId, Frames>,
    pending: BTreeSet<StepId>,
    work: std::cell::Cell<usize>,
}

impl<'a> Stacks<'a> {
    fn of(program: &'a Program) -> Option<Self> {
        let mut stacks = Self {
            program,
            tops: index_vec![Frames::new(); program.steps.len()],
            under: index_vec![Frames::new(); program.loops.len()],
            pending: BTreeSet::new(),
            work: 0.into(),
        };
        for entry in program.procedures.iter().map(|procedure| program.labels[procedure.entry]).chain([StepId::new(0)])
        {
            stacks.reach(entry, &Frames::from([None]));
        }
        // What lies under a frame is not part of any one step's state, so every search is repeated until it is settled.
        loop {
            let known: usize = stacks.under.iter().map(Frames::len).sum();
            while let Some(step) = stacks.pending.pop_first() {
                stacks.visit(step);
                (stacks.work.get() < BUDGET).then_some(())?;
            }
            if known == stacks.under.iter().map(Frames::len).sum::<usize>() {
                return Some(stacks);
            }
            let searches = |&step: &StepId| {
                matches!(program.steps[step].action, Action::OpenLoop(_) | Action::Next(_) | Action::CloseDo { .. })
            };
            stacks.pending =
                program.steps.indices().filter(searches).filter(|&step| !stacks.tops[step].is_empty()).collect();
        }
    }

    fn reach(&mut self, step: StepId, frames: &Frames) {
        self.work.update(|work| work + frames.len());
        if !frames.is_subset(&self.tops[step]) {
            self.tops[step].extend(frames);
            self.pending.insert(step);
        }
    }

    fn visit(&mut self, step: StepId) {
        let program = self.program;
        let after = match program.steps[step].action {
            Action::Clear => Frames::from([None]),
            Action::OpenLoop(id) if program.loops[id].is_do => {
                self.under[id].extend(&self.tops[step]);
                Frames::from([Some(id)])
            }
            Action::CloseDo { repeats } => {
                let mut after = Frames::new();
                for id in self.search_do(step).into_iter().flatten() {
                    if repeats {
                        self.reach(program.labels[program.loops[id].body], &self.under[id].clone());
                    }
                    after.extend(&self.under[id]);
                }
                after
            }
            Action::OpenLoop(id) => {
                let counter = program.loops[id].counter;
                let found = self.search(step, Some(counter));
                let mut under: Frames = found.iter().flatten().flat_map(|&old| &self.under[old]).copied().collect();
                if found.contains(&None) {
                    under.extend(self.tops[step].iter().filter(|&&top| !self.counts(top, counter)));
                }
                self.under[id].extend(under);
                Frames::from([Some(id)])
            }
            Action::Next(counter) => {
                let mut after = Frames::new();
                for id in self.search(step, counter).into_iter().flatten() {
                    self.reach(program.labels[program.loops[id].body], &Frames::from([Some(id)]));
                    after.extend(&self.under[id]);
                }
                after
            }
            _ => self.tops[step].clone(),
        };
        if let Some(entry) = gosub_target(program, step) {
            self.reach(entry, &Frames::from([None]));
        }
        for next in successors(program, step) {
            self.reach(next, &after);
        }
    }

    fn counts(&self, frame: Frame, counter: VariableId) -> bool {
        frame.is_some_and(|id| self.program.loops[id].counter == counter)
    }

    /// Where a search down the stack for a counter, or for any loop, can stop.
    /// One that stops at a DO has found nothing.
    fn search(&self, step: StepId, counter: Option<VariableId>) -> Frames {
        self.stops(step, counter).into_iter().map(|frame| frame.filter(|_| !self.is_do(frame))).collect()
    }

    fn stops(&self, step: StepId, counter: Option<VariableId>) -> Frames {
        self.first_where(step, |frame| self.is_do(frame) || counter.is_none_or(|counter| self.counts(frame, counter)))
    }

    fn search_do(&self, step: StepId) -> Frames {
        self.first_where(step, |frame| self.is_do(frame))
    }

    fn first_where(&self, step: StepId, is_wanted: impl Fn(Frame) -> bool) -> Frames {
        let stops = |frame: Frame| frame.is_none() || is_wanted(frame);
        self.descend(&self.tops[step], stops).into_iter().filter(|&frame| stops(frame)).collect()
    }

    fn is_do(&self, frame: Frame) -> bool {
        frame.is_some_and(|id| self.program.loops[id].is_do)
    }

    /// The frames from `tops` down, without looking under those where the descent `stops`.
    fn descend(&self, tops: &Frames, stops: impl Fn(Frame) -> bool) -> Frames {
        let (mut seen, mut stack) = (tops.clone(), Vec::from_iter(tops.iter().copied()));
        while let Some(frame) = stack.pop() {
            if let Some(id) = frame.filter(|_| !stops(frame)) {
                self.work.update(|work| work + self.under[id].len());
                stack.extend(self.under[id].iter().filter(|&&lower| seen.insert(lower)));
            }
        }
        seen
    }

    fn open_at(&self, step: StepId) -> impl Iterator<Item = LoopId> {
        self.descend(&self.tops[step], |_| false).into_iter().flatten()
    }

    fn prove(&self, subroutines: &Subroutines) -> Loops {
        let program = self.program;
        let mut loops = Loops { reentrant: self.reentrant(subroutines), ..Loops::default() };
        let mut unsure: Frames = loops.reentrant.iter().copied().map(Some).collect();
        for (id, step) in program.steps.iter_enumerated() {
            match step.action {
                Action::Next(counter) => {
                    let found = self.search(id, counter);
                    loops.candidates.insert(id, found.iter().flatten().copied().collect());
                    if found.len() > 1 {
                        unsure.extend(self.stops(id, counter));
                    }
                }
                // A DO needs a frame where it may hide a loop that would otherwise be dropped.
                Action::OpenLoop(opened) if !program.loops[opened].is_do => {
                    let counter = Some(program.loops[opened].counter);
                    if self.search(id, counter).iter().any(Option::is_some) {
                        unsure.extend(self.stops(id, counter).into_iter().filter(|&frame| self.is_do(frame)));
                    }
                }
                // One that is entered again while it is open fills the stack.
                Action::OpenLoop(opened) if self.open_at(id).any(|open| open == opened) => {
                    unsure.insert(Some(opened));
                }
                Action::CloseDo { .. } => {
                    let found = self.search_do(id);
                    loops.may_leave_subroutines |= found.contains(&None) && subroutines.group(id).is_some();
                    loops.candidates.insert(id, found.iter().flatten().copied().collect());
                    if found.len() > 1 {
                        unsure.extend(found);
                    }
                }
                _ => {}
            }
        }
        loops.stacked = self.descend(&unsure, |_| false).into_iter().flatten().collect();
        for (id, step) in program.steps.iter_enumerated().filter(|_| !loops.stacked.is_empty()) {
            let dropped = match step.action {
                Action::Return => self.open_at(id).collect(),
                Action::OpenLoop(opened) => {
                    self.search(id, Some(program.loops[opened].counter)).into_iter().flatten().collect()
                }
                _ => Vec::new(),
            };
            if dropped.iter().any(|dropped| loops.stacked.contains(dropped)) {
                loops.dropping.insert(id);
            }
        }
        loops
    }

    /// The loops with a limit or step to keep that are open at a GOSUB during which they can be opened again.
    fn reentrant(&self, subroutines: &Subroutines) -> FxHashSet<LoopId> {
        let program = self.program;
        let group_of = |id: LoopId| subroutines.group(program.labels[program.loops[id].body]);
        let mut reentrant = FxHashSet::default();
        for step in program.steps.indices().filter(|&step| subroutines.group(step).is_some()) {
            let Some(callee) = gosub_target(program, step).and_then(|entry| subroutines.group(entry)) else { continue };
            let at_risk = self.open_at(step).filter(|&id| !program.loops[id].state.is_empty());
            reentrant
                .extend(at_risk.filter(|&id| subroutines.run_during(callee).any(|group| Some(group) == group_of(id))));
        }
        reentrant
    }
}
