//! Errors that RESUME can go back to inside a procedure.
//!
//! The handler is a part of the main program, but must run while the procedure's frame is still there. So the
//! handlers are lowered once more, as a function that a failed statement calls, and that gives back how to resume.
//! To resume at a label, each procedure returns as a failed call, until the main program can jump there.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Action, Label, Program, Resume};
use basicc_ir::{BlockId, Cell, Constant, Data, FunctionId, Home, Op, Relation, Terminator, Type, VarId};

use crate::procedure::Frame;
use crate::{Lowerer, Unit};

/// What the handlers' function gives for a RESUME at a label. For the others, it gives the [`Resume`].
const UNWIND: i64 = 2;

pub(crate) struct Resumption {
    labels: Vec<Label>,
    /// While procedures are being left, the label to go to, counted from 1.
    destination: VarId,
}

impl Resumption {
    pub(crate) fn of(program: &Program, data: &mut Data) -> Option<Self> {
        let labels = program.steps.iter().filter_map(|step| match step.action {
            Action::ResumeAt(label) => Some(label),
            _ => None,
        });
        (program.traps_errors() && program.procedures.iter().any(|procedure| procedure.is_resumable)).then(|| Self {
            labels: labels.collect(),
            destination: data.add_var("resume.destination", Cell::Int32, Home::Global),
        })
    }
}

impl Lowerer<'_> {
    pub(crate) fn enter_handlers(&mut self) {
        let gosub_floor = Some(self.ir.load(self.cx.storage.gosub_depth));
        let protected = Some(self.int_call(&rt::temporaries_protect, &[]));
        self.frame = Some(Frame { gosub_floor, protected, variables: Vec::new() });
        let number = self.int_call(&rt::trap_enter_inside, &[]);
        self.jump_to_handler(number);
    }

    /// Ends the block to which a procedure's errors come, given the switch for each kind of RESUME.
    pub(crate) fn call_handlers(&mut self, resumes: impl Iterator<Item = (Resume, BlockId)>) {
        let Some(resumption) = &self.cx.storage.resumption else { return };
        let (call, unwind) = (self.ir.new_cold_block(), self.ir.new_cold_block());
        let destination = self.ir.load(resumption.destination);
        let is_new = self.ir.compare_with(Relation::EQUAL, destination, 0);
        self.ir.continue_in(Terminator::Branch(is_new, [call, unwind]), call);
        let handlers = FunctionId::new(self.cx.program.procedures.len() + 1);
        let outcome = self.ir.value(Op::Call(handlers), &[], Type::Int);
        let mut targets = vec![unwind; UNWIND as usize + 1];
        resumes.for_each(|(resume, switch)| targets[resume as usize] = switch);
        self.ir.continue_in(Terminator::Switch(outcome, targets), unwind);
        self.unwind();
    }

    fn unwind(&mut self) {
        self.call(&rt::trap_unwind, &[]);
        let result = if self.unit == Unit::Handlers {
            Some(Constant::Int(UNWIND))
        } else {
            self.ir.function.result.map(Constant::zero)
        };
        let result = result.map(|result| self.ir.constant(result));
        self.return_with(result);
    }

    /// RESUME or RESUME NEXT, anywhere but in the main program.
    pub(crate) fn resume_caller(&mut self, resume: Resume) {
        if self.unit != Unit::Handlers {
            return self.ir.fail(Error::ResumeWithoutError);
        }
        let outcome = self.ir.int(resume as i64);
        self.return_with(Some(outcome));
    }

    pub(crate) fn resume_at(&mut self, label: Label) {
        match self.cx.storage.resumption.as_ref().filter(|_| self.unit != Unit::Main) {
            Some(resumption) => {
                let index = resumption.labels.iter().position(|&other| other == label).unwrap_or_default();
                self.ir.store_int(resumption.destination, index as i64 + 1);
                self.unwind();
            }
            None => self.jump_to(self.cx.program.labels[label]),
        }
    }

    /// In the main program, jumps to the label if the failed call was only on its way there.
    pub(crate) fn finish_unwinding(&mut self) {
        let Some(resumption) = &self.cx.storage.resumption else { return };
        let (destination, is_new) = (self.ir.load(resumption.destination), self.ir.new_cold_block());
        self.ir.store_int(resumption.destination, 0);
        let labels = resumption.labels.iter().map(|&label| self.block_at(self.cx.program.labels[label]));
        let targets = [is_new].into_iter().chain(labels).collect();
        self.ir.continue_in(Terminator::Switch(destination, targets), is_new);
    }
}
