//! DO and LOOP that pair on the run-time stack. A proven pair becomes a plain loop, with no frame.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{LoopId, StepId};
use basicc_ir::{Relation, Terminator};

use crate::Lowerer;
use crate::loop_switch::MANY_CANDIDATES;
use crate::steps::Control;

impl Lowerer<'_> {
    pub(crate) fn open_do(&mut self, id: LoopId) {
        if self.cx.flow.loops.is_stacked(id) {
            let arguments = [self.ir.int(id.index() as i64), self.ir.load(self.cx.storage.gosub_depth)];
            self.call(&rt::loop_open_do, &arguments);
        }
    }

    pub(crate) fn close_do(&mut self, step: StepId, repeats: bool) -> Control {
        let loops = &self.cx.flow.loops;
        let Some((&last, others)) = loops.candidates(step).split_last() else {
            self.ir.fail(Error::UnopenedBlock);
            return Control::Left;
        };
        if loops.is_stacked(last) {
            let site = self.int_call(&rt::loop_find_do, &[]);
            let depth = self.int_call(&rt::loop_depth, &[]);
            self.ir.store(self.cx.storage.gosub_depth, depth);
            self.call(&rt::loop_close, &[]);
            if repeats && others.len() >= MANY_CANDIDATES {
                self.repeat_by_switch(loops.candidates(step), site);
                return Control::Left;
            }
            for &id in others.iter().filter(|_| repeats) {
                let (found, next) = (self.body_of(id), self.ir.new_sibling());
                let is_found = self.ir.compare_with(Relation::EQUAL, site, id.index() as i64);
                self.ir.continue_in(Terminator::Branch(is_found, [found, next]), next);
            }
        }
        if !repeats {
            return Control::GoesOn;
        }
        let start = self.body_of(last);
        self.ir.terminate(Terminator::Jump(start));
        Control::Left
    }
}
