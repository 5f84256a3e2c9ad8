//! ON ERROR and RESUME. None of this is in a program that sets no trap.
//!
//! Each statement of the main program has a landing, which notes the statement and goes to the handler. RESUME
//! switches on that note. A procedure returns at once from an error, and its caller sees that the call failed, unless
//! it can be resumed: see [`crate::resumption`].

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Action, Resume, Statement, StatementId};
use basicc_ir::{BlockId, Cell, Constant, Home, IntOp, Terminator, Value, VarId};
use rustc_hash::FxHashMap;

use crate::{Lowerer, Unit};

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

impl<'a> Lowerer<'a> {
    /// Where an error in a statement goes.
    pub(crate) fn landing(&mut self, statement: StatementId) -> Option<BlockId> {
        let program = self.cx.program;
        if !program.exceptions.guards.is_empty() {
            return Some(self.line_landing(program.statements[statement].line));
        }
        if !program.traps_errors() || self.procedure().is_some_and(|procedure| !procedure.is_resumable) {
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
            let next = self.statement_after(statement).filter(|_| *resume == Resume::Next);
            targets.push(self.block_at(next.unwrap_or(&program.statements[statement]).start));
        }
        self.traps.dispatch = Some(dispatch);
        Some(landing)
    }

    /// The next statement in the text, unless that would be a way into a procedure or out of one.
    fn statement_after(&self, statement: StatementId) -> Option<&'a Statement> {
        let program = self.cx.program;
        let next = program.statements.get(statement + 1)?;
        let is_entry = || program.procedures.iter().any(|procedure| program.labels[procedure.entry] == next.start);
        match program.steps[program.statements[statement].start..next.start].last().map(|step| &step.action) {
            Some(Action::Leave(_)) if self.procedure().is_some() => None,
            Some(Action::Jump(_)) if is_entry() => None,
            _ => Some(next),
        }
    }

    pub(crate) fn jump_to_handler(&mut self, number: Value) {
        let program = self.cx.program;
        let index = self.ir.int_op_with(IntOp::Subtract, number, 1);
        let handlers = program.handlers.iter().map(|&label| self.block_at(program.labels[label])).collect();
        self.ir.terminate(Terminator::Switch(index, handlers));
    }

    fn dispatch(&mut self) -> Dispatch {
        let program = self.cx.program;
        let is_used = |&resume: &Resume| {
            program.steps.iter().any(|step| matches!(step.action, Action::Resume(used) if used == resume))
        };
        let resumes = [Resume::Retry, Resume::Next].into_iter().filter(is_used);
        let resumes: Vec<_> = resumes.map(|resume| (resume, self.ir.new_cold_block(), Vec::new())).collect();
        let to_handler = self.ir.new_cold_block();
        self.ir.block = to_handler;
        for &running in self.cx.storage.running.iter().flatten() {
            self.ir.store_int(running, 0);
        }
        let home = if self.unit == Unit::Main {
            let number = self.int_call(&rt::trap_enter, &[]);
            self.finish_unwinding();
            self.jump_to_handler(number);
            Home::Global
        } else {
            self.call_handlers(resumes.iter().map(|&(resume, switch, _)| (resume, switch)));
            Home::Local
        };
        Dispatch { to_handler, failed: self.ir.data.add_var("failed_statement", Cell::Int32, home), resumes }
    }

    /// Where an error in a procedure goes.
    pub(crate) fn unwinding(&mut self) -> Option<BlockId> {
        if self.traps.unwinding.is_none() && self.cx.program.traps_errors() {
            let (resumed, landing) = (self.ir.block, self.ir.new_cold_block());
            self.ir.block = landing;
            self.end_loans();
            let dummy = self.ir.function.result.map(|ty| self.ir.constant(Constant::zero(ty)));
            self.ir.continue_in(Terminator::Return(dummy), resumed);
            self.traps.unwinding = Some(landing);
        }
        self.traps.unwinding
    }

    pub(crate) fn resume(&mut self, resume: Resume) {
        if self.unit != Unit::Main {
            return self.resume_caller(resume);
        }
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
