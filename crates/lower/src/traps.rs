//! ON ERROR and RESUME. None of this is in a program that sets no trap.
//!
//! Each statement of the main program has a landing, which notes the statement and goes to the handler. RESUME
//! switches on that note. A procedure returns at once from an error, and its caller sees that the call failed.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Action, Resume, StatementId};
use basicc_ir::{BlockId, Cell, Constant, Home, IntOp, Terminator, VarId};
use rustc_hash::FxHashMap;

use crate::Lowerer;

#[derive(Default)]
pub(crate) struct Traps {
    dispatch: Option<Dispatch>,
    landings: FxHashMap<StatementId, BlockId>,
    unwinding: Option<BlockId>,
}

struct Dispatch {
    to_handler: BlockId,
    /// The number of the landing that was taken last.
    failed: VarId,
    /// For each kind of RESUME in the program, its switch and where that goes for each landing.
    resumes: Vec<(Resume, BlockId, Vec<BlockId>)>,
}

impl Lowerer<'_> {
    /// Where an error in a statement goes.
    pub(crate) fn landing(&mut self, statement: StatementId) -> Option<BlockId> {
        let program = self.cx.program;
        if !program.traps_errors() || self.frame.is_some() {
            return self.unwinding();
        }
        if let Some(&landing) = self.traps.landings.get(&statement) {
            return Some(landing);
        }
        let resumed = self.ir.block;
        let mut dispatch = self.traps.dispatch.take().unwrap_or_else(|| self.dispatch());
        let landing = self.ir.new_cold_block();
        self.ir.block = landing;
        self.ir.store_int(dispatch.failed, self.traps.landings.len() as i64);
        self.ir.continue_in(Terminator::Jump(dispatch.to_handler), resumed);
        self.traps.landings.insert(statement, landing);
        for (resume, _, targets) in &mut dispatch.resumes {
            let next = program.statements.get(statement + 1).filter(|_| *resume == Resume::Next);
            targets.push(self.block_at(next.unwrap_or(&program.statements[statement]).start));
        }
        self.traps.dispatch = Some(dispatch);
        Some(landing)
    }

    fn dispatch(&mut self) -> Dispatch {
        let program = self.cx.program;
        let to_handler = self.ir.new_cold_block();
        self.ir.block = to_handler;
        for &running in self.cx.storage.running.iter().flatten() {
            self.ir.store_int(running, 0);
        }
        let number = self.int_call(&rt::trap_enter, &[]);
        let index = self.ir.int_op_with(IntOp::Subtract, number, 1);
        let handlers = program.handlers.iter().map(|&label| self.block_at(program.labels[label])).collect();
        self.ir.terminate(Terminator::Switch(index, handlers));
        let is_used = |&resume: &Resume| {
            program.steps.iter().any(|step| matches!(step.action, Action::Resume(used) if used == resume))
        };
        let resumes = [Resume::Retry, Resume::Next].into_iter().filter(is_used);
        Dispatch {
            to_handler,
            failed: self.ir.data.add_var("failed_statement", Cell::Int32, Home::Global),
            resumes: resumes.map(|resume| (resume, self.ir.new_cold_block(), Vec::new())).collect(),
        }
    }

    /// Where an error in a procedure goes.
    pub(crate) fn unwinding(&mut self) -> Option<BlockId> {
        if self.traps.unwinding.is_none() && self.cx.program.traps_errors() {
            let (resumed, landing) = (self.ir.block, self.ir.new_cold_block());
            self.ir.block = landing;
            let dummy = self.ir.function.result.map(|ty| self.ir.constant(Constant::zero(ty)));
            self.ir.continue_in(Terminator::Return(dummy), resumed);
            self.traps.unwinding = Some(landing);
        }
        self.traps.unwinding
    }

    pub(crate) fn resume(&mut self, resume: Resume) {
        let mut resumes = self.traps.dispatch.iter().flat_map(|dispatch| &dispatch.resumes);
        match resumes.find(|(kind, ..)| *kind == resume) {
            Some(&(_, switch, _)) => self.ir.terminate(Terminator::Jump(switch)),
            None => self.ir.fail(Error::ResumeWithoutError),
        }
    }

    pub(crate) fn finish_traps(&mut self) {
        let Some(Dispatch { failed, resumes, .. }) = self.traps.dispatch.take() else { return };
        for (_, switch, targets) in resumes {
            self.ir.block = switch;
            let number = self.ir.load(failed);
            self.ir.terminate(Terminator::Switch(number, targets));
        }
    }
}
