//! GOSUB and RETURN.
//!
//! A subroutine stays in its caller's function, so that variables can stay in registers across it, and so that it may
//! leave by a GOTO. A small one is copied to each GOSUB. For the rest, GOSUB pushes a number, and RETURN switches on it.
//! A small recursive one is copied into itself once, so that every other level pushes nothing.

use std::collections::BTreeMap;

use basicc_abi::{Error, STACK_DEPTH, functions as rt};
use basicc_flow::{Effort, Group};
use basicc_hir::{Action, ExprKind, StepId};
use basicc_ir::{BlockId, IntOp, Primitive, Relation, Terminator};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Lowerer, Site};

/// A subroutine is inlined if it costs no more than this, counted in expression nodes.
const INLINE_COST: usize = 150;
/// A call into the runtime is slow enough that saving a GOSUB beside it gains little.
const RUNTIME_CALL_COST: usize = 25;
/// The most that inlining adds to one function.
const INLINE_BUDGET: usize = 5000;
const INLINE_DEPTH: usize = 4;

#[derive(Default)]
pub(crate) struct Returns {
    switches: BTreeMap<Group, Switch>,
    costs: FxHashMap<StepId, Option<usize>>,
    spent: usize,
    /// The continuations of the copies that recursive subroutines have of themselves.
    unfolded: FxHashSet<BlockId>,
}

/// Where the RETURNs of one group of subroutines go.
struct Switch {
    block: BlockId,
    continuations: Vec<BlockId>,
}

impl Lowerer<'_> {
    pub(crate) fn gosub(&mut self, step: StepId, entry: StepId) {
        let (continuation, storage) = (self.ir.new_sibling(), &self.cx.storage);
        let is_inlined = self.should_inline(entry);
        let is_unfolded = !is_inlined && self.should_unfold(step, entry);
        if let Some(group) = self.cx.flow.subroutines.group(entry).filter(|_| !is_inlined) {
            let depth = self.ir.load(storage.gosub_depth);
            self.ir.require_within(depth, 0, STACK_DEPTH - 1, Error::OutOfStack);
            if is_unfolded {
                self.returns.unfolded.insert(continuation);
            } else {
                let continuations = &mut self.switch(group).continuations;
                let number = continuations.len() as i64;
                continuations.push(continuation);
                let number = self.ir.int(number);
                self.ir.store_element(storage.gosub_stack, depth, number);
            }
            self.add_to_depth(1);
        }
        let target = self.block_of(Site { step: entry, inlined: (is_inlined || is_unfolded).then_some(continuation) });
        self.ir.continue_in(Terminator::Jump(target), continuation);
        if is_unfolded {
            self.add_to_depth(-1);
        }
    }

    fn add_to_depth(&mut self, levels: i64) {
        let depth = self.ir.load(self.cx.storage.gosub_depth);
        let depth = self.ir.int_op_with(IntOp::Add, depth, levels);
        self.ir.store(self.cx.storage.gosub_depth, depth);
    }

    pub(crate) fn return_from_gosub(&mut self, step: StepId) {
        if let Some(continuation) = self.inlined {
            return self.ir.terminate(Terminator::Jump(continuation));
        }
        let Some(group) = self.cx.flow.subroutines.group(step) else { return self.ir.fail(Error::ReturnWithoutGosub) };
        self.drop_gosub(step);
        let switch = self.switch(group).block;
        self.ir.terminate(Terminator::Jump(switch));
    }

    pub(crate) fn drop_gosub(&mut self, step: StepId) {
        let depth = self.ir.load(self.cx.storage.gosub_depth);
        let floor = self.frame.as_ref().and_then(|frame| frame.gosub_floor).unwrap_or_else(|| self.ir.int(0));
        let is_open = self.ir.primitive(Primitive::IntCompare(Relation::GREATER), &[depth, floor]);
        self.ir.require(is_open, Error::ReturnWithoutGosub);
        if self.cx.flow.loops.drops_frames(step) {
            self.call(&rt::loop_unwind, &[depth]);
        }
        self.add_to_depth(-1);
    }

    fn switch(&mut self, group: Group) -> &mut Switch {
        let new = || Switch { block: self.ir.new_block(), continuations: Vec::new() };
        self.returns.switches.entry(group).or_insert_with(new)
    }

    pub(crate) fn finish_returns(&mut self) {
        for Switch { block, continuations } in std::mem::take(&mut self.returns.switches).into_values() {
            self.ir.block = block;
            if !continuations.is_empty() {
                let depth = self.ir.load(self.cx.storage.gosub_depth);
                let number = self.ir.load_element(self.cx.storage.gosub_stack, depth);
                self.ir.terminate(Terminator::Switch(number, continuations));
            }
        }
    }

    fn should_inline(&mut self, entry: StepId) -> bool {
        if self.cx.effort == Effort::None || self.cx.counts_gosubs || self.cx.program.traps_errors() {
            return false;
        }
        // What an inlined subroutine calls was counted with it.
        if self.inlined.is_some_and(|continuation| !self.returns.unfolded.contains(&continuation)) {
            return true;
        }
        let cost =
            self.returns.costs.get(&entry).copied().unwrap_or_else(|| self.inline_cost(entry, INLINE_DEPTH, None));
        self.returns.costs.insert(entry, cost);
        self.afford(cost)
    }

    fn should_unfold(&mut self, step: StepId, entry: StepId) -> bool {
        let subroutines = &self.cx.flow.subroutines;
        let group = subroutines
            .group(entry)
            .filter(|&group| subroutines.group(step) == Some(group) && subroutines.calls_itself(group));
        group.is_some() && self.inlined.is_none() && self.afford(self.inline_cost(entry, INLINE_DEPTH, group))
    }

    fn afford(&mut self, cost: Option<usize>) -> bool {
        let spent = cost.map(|cost| self.returns.spent + cost).filter(|&spent| spent <= INLINE_BUDGET);
        spent.inspect(|&spent| self.returns.spent = spent).is_some()
    }

    /// None if the subroutine is too large, or does something that depends on its frame. GOSUBs into `pushed` stay.
    fn inline_cost(&self, entry: StepId, depth: usize, pushed: Option<Group>) -> Option<usize> {
        let (program, loops) = (self.cx.program, &self.cx.flow.loops);
        self.cx.flow.subroutine_body(entry, INLINE_COST)?.into_iter().try_fold(0, |total, step| {
            let action = &program.steps[step].action;
            let cost = match action {
                Action::Clear | Action::DropGosub | Action::Leave(_) | Action::Resume(_) => return None,
                Action::OpenLoop(id) if loops.is_stacked(*id) => return None,
                _ if loops.drops_frames(step) || loops.candidates(step).iter().any(|&id| loops.is_stacked(id)) => {
                    return None;
                }
                Action::Gosub(label) if self.cx.flow.subroutines.group(program.labels[*label]) == pushed => 0,
                Action::Gosub(label) => self.inline_cost(program.labels[*label], depth.checked_sub(1)?, None)?,
                _ => action
                    .nodes()
                    .map(|node| if matches!(node.kind, ExprKind::Runtime(_)) { RUNTIME_CALL_COST } else { 1 })
                    .sum(),
            };
            Some(total + cost + 1).filter(|&total| total <= INLINE_COST)
        })
    }
}
