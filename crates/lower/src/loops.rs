//! FOR and NEXT that pair on the run-time stack. A proven pair becomes a plain loop, with no frame.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{LoopId, Place, StepId, VariableId};
use basicc_ir::{BlockId, IntOp, Op, Relation, Terminator, Value, VarId};

use crate::Lowerer;
use crate::loop_switch::MANY_CANDIDATES;
use crate::steps::Control;

impl Lowerer<'_> {
    pub(crate) fn open_loop(&mut self, step: StepId, id: LoopId) {
        let loops = &self.cx.flow.loops;
        let counter = Some(self.cx.program.loops[id].counter);
        if loops.is_stacked(id) {
            let ([key, depth], site) = (self.search_arguments(counter), self.ir.int(id.index() as i64));
            self.call(&rt::loop_open, &[key, site, depth]);
            for (var, address) in self.frame_slots(id) {
                let value = self.ir.load(var);
                self.ir.effect(Op::StoreAt(self.ir.data.vars[var].cell), &[address, value]);
            }
        } else if loops.drops_frames(step) {
            let arguments = self.search_arguments(counter);
            self.call(&rt::loop_drop, &arguments);
        }
    }

    pub(crate) fn next(&mut self, step: StepId, counter: Option<VariableId>) -> Control {
        let loops = &self.cx.flow.loops;
        let done = self.ir.new_sibling();
        match *loops.candidates(step) {
            [] => {
                self.ir.fail(Error::NextWithoutFor);
                return Control::Left;
            }
            [proven] if !loops.is_stacked(proven) => {
                self.advance(proven, done);
                self.ir.block = done;
            }
            ref candidates => {
                let arguments = self.search_arguments(counter);
                let site = self.int_call(&rt::loop_find, &arguments);
                if candidates.len() > MANY_CANDIDATES {
                    self.advance_by_switch(candidates, site, done);
                } else {
                    self.advance_one_of(candidates, site, done);
                }
                self.ir.block = done;
                self.call(&rt::loop_close, &[]);
            }
        }
        Control::GoesOn
    }

    fn advance_one_of(&mut self, candidates: &[LoopId], site: Value, done: BlockId) {
        let Some((&last, others)) = candidates.split_last() else { return };
        for &id in others {
            let [found, next] = [self.ir.new_sibling(), self.ir.new_sibling()];
            let is_found = self.ir.compare_with(Relation::EQUAL, site, id.index() as i64);
            self.ir.continue_in(Terminator::Branch(is_found, [found, next]), found);
            self.advance_stacked(id, done);
            self.ir.block = next;
        }
        self.advance_stacked(last, done);
    }

    pub(crate) fn advance_stacked(&mut self, id: LoopId, done: BlockId) {
        for (var, address) in self.frame_slots(id) {
            let cell = self.ir.data.vars[var].cell;
            let value = self.ir.value(Op::LoadAt(cell), &[address], cell.value_type());
            self.ir.store(var, value);
        }
        self.advance(id, done);
    }

    fn advance(&mut self, id: LoopId, done: BlockId) {
        let code = &self.cx.program.loops[id];
        self.assign(&[Place::Variable(code.counter)], &code.advance);
        let body = self.body_of(id);
        self.branch(&code.finished, done, body);
    }

    pub(crate) fn body_of(&mut self, id: LoopId) -> BlockId {
        let program = self.cx.program;
        self.block_at(program.labels[program.loops[id].body])
    }

    fn search_arguments(&mut self, counter: Option<VariableId>) -> [Value; 2] {
        [self.ir.int(counter.map_or(-1, |counter| counter.index() as i64)), self.ir.load(self.cx.storage.gosub_depth)]
    }

    /// The variables that the top frame keeps a copy of, with the address of each copy.
    fn frame_slots(&mut self, id: LoopId) -> Vec<(VarId, Value)> {
        let state = &self.cx.program.loops[id].state;
        if state.is_empty() || !self.cx.flow.loops.is_reentrant(id) {
            return Vec::new();
        }
        let frame = self.int_call(&rt::loop_state, &[]);
        let offsets = (0..).step_by(size_of::<u64>());
        state
            .iter()
            .zip(offsets)
            .map(|(&variable, offset)| (self.var(variable), self.ir.int_op_with(IntOp::Add, frame, offset)))
            .collect()
    }
}
