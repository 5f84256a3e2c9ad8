//! WHEN blocks and their handlers. None of this is in a program that has no WHEN.
//!
//! Each line of each function has a landing, which notes the line and asks the runtime what to do. A handler is called
//! from there, so it sees the variables of the call that failed, and that call can still go on.

use basicc_abi::{Recovery, functions as rt};
use basicc_hir::{GuardId, LineId};
use basicc_ir::{BlockId, Cell, Constant, Home, Op, Relation, Terminator, VarId};
use rustc_hash::FxHashMap;

use crate::{Lowerer, function_id};

#[derive(Default)]
pub(crate) struct Landings {
    by_line: FxHashMap<LineId, BlockId>,
    /// Where they all lead, and the number of the one that was taken, which is -1 if its line cannot be resumed.
    common: Option<(BlockId, VarId)>,
    /// By that number: where RETRY goes, and where CONTINUE goes.
    resumed: [Vec<BlockId>; 2],
    /// The ends of the WHEN blocks that this function can open.
    ends: FxHashMap<GuardId, BlockId>,
}

impl Lowerer<'_> {
    pub(crate) fn open_guard(&mut self, id: GuardId) {
        let (program, guard) = (self.cx.program, &self.cx.program.exceptions.guards[id]);
        let end = self.block_at(program.labels[guard.end]);
        self.landings.ends.insert(id, end);
        let [id, handler] = [id.index(), guard.handler.index()].map(|number| self.ir.int(number as i64));
        let gosubs = self.ir.load(self.cx.storage.gosub_depth);
        self.call(&rt::guard_open, &[id, handler, gosubs]);
    }

    /// Where an error in a line goes.
    pub(crate) fn line_landing(&mut self, line: LineId) -> BlockId {
        if let Some(&landing) = self.landings.by_line.get(&line) {
            return landing;
        }
        let (common, taken) = *self.landings.common.get_or_insert_with(|| {
            (self.ir.new_cold_block(), self.ir.data.add_var("failed_line", Cell::Int32, Home::Local))
        });
        let program = self.cx.program;
        let number = program.exceptions.resumptions[line].map(|resumption| {
            for (index, label) in [resumption.retry, resumption.next].into_iter().enumerate() {
                let target = self.block_at(program.labels[label]);
                self.landings.resumed[index].push(target);
            }
            self.landings.resumed[0].len() as i64 - 1
        });
        let (interrupted, landing) = (self.ir.block, self.ir.new_cold_block());
        self.ir.block = landing;
        self.ir.store_int(taken, number.unwrap_or(-1));
        self.ir.continue_in(Terminator::Jump(common), interrupted);
        self.landings.by_line.insert(line, landing);
        landing
    }

    pub(crate) fn finish_landings(&mut self) {
        let Landings { common: Some((common, taken)), resumed, ends, .. } = std::mem::take(&mut self.landings) else {
            return;
        };
        let exceptions = &self.cx.program.exceptions;
        let handlers = exceptions.handlers.len() as i64;
        self.ir.line = None;
        let abandoned = self.cold(Self::abandon_call);
        let mut table = vec![abandoned; Recovery::Finish(exceptions.guards.len() as i64).index(handlers) as usize];
        let mut set = |recovery: Recovery, block| table[recovery.index(handlers) as usize] = block;
        for (recovery, mut targets) in [Recovery::Retry, Recovery::Continue].into_iter().zip(resumed) {
            targets.push(abandoned);
            let block = self.cold(|this| {
                let number = this.ir.load(taken);
                this.ir.terminate(Terminator::Switch(number, targets));
            });
            set(recovery, block);
        }
        for (id, &procedure) in exceptions.handlers.iter_enumerated() {
            let block = self.cold(|this| {
                this.ir.effect(Op::Call(function_id(procedure)), &[]);
                this.ir.terminate(Terminator::Jump(common));
            });
            set(Recovery::Handle(id.index() as i64), block);
        }
        for (guard, end) in ends {
            let block = self.cold(|this| {
                let gosubs = this.int_call(&rt::guard_gosubs, &[]);
                this.ir.store(this.cx.storage.gosub_depth, gosubs);
                this.ir.terminate(Terminator::Jump(end));
            });
            set(Recovery::Finish(guard.index() as i64), block);
        }
        self.ir.block = common;
        let number = self.ir.load(taken);
        let arguments = [self.ir.compare_with(Relation::AT_LEAST, number, 0), self.ir.int(handlers)];
        let recovery = self.int_call(&rt::exception_recovery, &arguments);
        self.ir.terminate(Terminator::Switch(recovery, table));
    }

    fn cold(&mut self, fill: impl FnOnce(&mut Self)) -> BlockId {
        let block = self.ir.new_cold_block();
        self.ir.block = block;
        fill(self);
        block
    }

    /// Returns in the usual way, so that the call's variables are freed. The caller sees that it failed.
    fn abandon_call(&mut self) {
        let dummy = self.ir.function.result.map(|ty| self.ir.constant(Constant::zero(ty)));
        self.return_with(dummy);
    }
}
