//! One switch for every NEXT and LOOP that may close very many loops.
//!
//! Where nothing is proven, each may close every loop in the program. A dispatch for each would be quadratic in size.

use std::collections::BTreeMap;

use basicc_hir::LoopId;
use basicc_ir::{BlockId, Cell, Home, Terminator, Value, VarId};

use crate::Lowerer;

/// With more candidates than this, a NEXT or LOOP goes through the switch.
pub(crate) const MANY_CANDIDATES: usize = 8;

pub(crate) struct LoopSwitch {
    block: BlockId,
    /// The loop that was found on the stack.
    found: VarId,
    targets: BTreeMap<LoopId, BlockId>,
    /// The number of the NEXT that entered the switch.
    next: VarId,
    /// Where each NEXT goes on when its loop has finished.
    finished: WayBack,
    /// Where each NEXT's errors go, if the program traps them.
    failed: Option<WayBack>,
}

/// A switch on the NEXT's number.
struct WayBack {
    block: BlockId,
    targets: Vec<BlockId>,
}

impl Lowerer<'_> {
    /// Steps the loop that was `found`, and goes to `done` if that finishes it.
    pub(crate) fn advance_by_switch(&mut self, candidates: &[LoopId], found: Value, done: BlockId) {
        let mut switch = self.take_loop_switch();
        self.ir.store_int(switch.next, switch.finished.targets.len() as i64);
        switch.finished.targets.push(done);
        if let Some(landing) = self.ir.function.blocks[done].on_error {
            let new = || WayBack { block: self.ir.new_cold_block(), targets: Vec::new() };
            switch.failed.get_or_insert_with(new).targets.resize(switch.finished.targets.len(), landing);
        }
        self.enter_loop_switch(&switch, found);
        // The search for the loop has just told the runtime the NEXT's line, which shared code must leave as it is.
        let line = self.ir.line.take();
        for &id in candidates {
            switch.targets.entry(id).or_insert_with(|| {
                let target = self.ir.new_block();
                self.ir.function.blocks[target].on_error = switch.failed.as_ref().map(|failed| failed.block);
                self.ir.block = target;
                self.advance_stacked(id, switch.finished.block);
                target
            });
        }
        (self.ir.line, self.loop_switch) = (line, Some(switch));
    }

    /// Goes back to the DO that was `found`.
    pub(crate) fn repeat_by_switch(&mut self, candidates: &[LoopId], found: Value) {
        let mut switch = self.take_loop_switch();
        self.enter_loop_switch(&switch, found);
        for &id in candidates {
            switch.targets.entry(id).or_insert_with(|| self.body_of(id));
        }
        self.loop_switch = Some(switch);
    }

    fn take_loop_switch(&mut self) -> LoopSwitch {
        self.loop_switch.take().unwrap_or_else(|| LoopSwitch {
            block: self.ir.new_block(),
            found: self.ir.data.add_var("found_loop", Cell::Int32, Home::Local),
            targets: BTreeMap::new(),
            next: self.ir.data.add_var("running_next", Cell::Int32, Home::Local),
            finished: WayBack { block: self.ir.new_block(), targets: Vec::new() },
            failed: None,
        })
    }

    fn enter_loop_switch(&mut self, switch: &LoopSwitch, found: Value) {
        self.ir.store(switch.found, found);
        self.ir.terminate(Terminator::Jump(switch.block));
    }

    pub(crate) fn finish_loop_switch(&mut self) {
        let Some(LoopSwitch { block, found, targets, next, finished, failed }) = self.loop_switch.take() else {
            return;
        };
        let mut table = Vec::new();
        for (id, target) in targets {
            table.resize(id.index() + 1, target);
        }
        self.switch_on(block, found, table);
        for way in failed.into_iter().chain([finished]).filter(|way| !way.targets.is_empty()) {
            self.switch_on(way.block, next, way.targets);
        }
    }

    fn switch_on(&mut self, block: BlockId, var: VarId, targets: Vec<BlockId>) {
        self.ir.block = block;
        let index = self.ir.load(var);
        self.ir.terminate(Terminator::Switch(index, targets));
    }
}
