//! Lowers one step.

use basicc_abi::functions as rt;
use basicc_hir::{Action, ArrayKind, StepId, VariableKind};
use basicc_ir::Terminator;

use crate::{Effort, Lowerer};

#[derive(PartialEq, Eq)]
pub(crate) enum Control {
    /// To the next step, in the current block.
    GoesOn,
    Left,
}

impl Lowerer<'_> {
    pub(crate) fn step(&mut self, id: StepId) -> Control {
        let program = self.cx.program;
        let step = &program.steps[id];
        let blames_caller = self.procedure().is_some_and(|procedure| procedure.blames_caller);
        self.ir.line = (!blames_caller).then_some(program.statements[step.statement].line);
        self.bindings.step = Some(id);
        self.release_temporaries_for(&step.action);
        match &step.action {
            Action::Nothing => {}
            Action::Assign(places, value) => {
                self.before_assigning(places, value);
                self.assign(places, value);
                self.after_assigning(places);
            }
            Action::Swap(places) => self.swap(places),
            Action::Revise(place, function, arguments) => self.revise(place, function, arguments),
            Action::Evaluate(value) => _ = self.evaluate(value),
            Action::Dimension(array, bounds) => {
                self.dimension(*array, bounds);
                self.allocate_marks(*array);
            }
            Action::Declare(variable, if_repeated) => self.declare(*variable, *if_repeated),
            Action::OpenGuard(guard, _) => self.open_guard(*guard),
            Action::Erase(array) => self.erase_existing(*array),
            Action::Keep(_) => {}
            Action::Clear => self.clear(id),
            Action::Jump(label) if program.labels[*label] == id => self.call(&rt::idle, &[]),
            Action::Jump(label) => {
                self.mark_jump(id);
                self.jump_to(program.labels[*label]);
            }
            Action::JumpUnless(condition, label) => {
                let (next, target) = (self.ir.new_sibling(), self.block_at(program.labels[*label]));
                self.branch(condition, next, target);
                self.ir.block = next;
            }
            Action::Switch(index, labels) => {
                let (index, next) = (self.value(index), self.ir.new_sibling());
                let targets = labels.iter().map(|&label| self.block_at(program.labels[label])).chain([next]).collect();
                self.ir.continue_in(Terminator::Switch(index, targets), next);
            }
            Action::Gosub(label) => self.gosub(id, program.labels[*label]),
            Action::Return => self.return_from_gosub(id),
            Action::DropGosub => self.drop_gosub(id),
            Action::Leave(result) => self.leave(result.as_ref()),
            Action::Resume(resume) => self.resume(*resume),
            Action::ResumeAt(label) => self.resume_at(*label),
            Action::OpenLoop(opened) if program.loops[*opened].is_do => self.open_do(*opened),
            Action::CloseDo { repeats } => return self.close_do(id, *repeats),
            Action::OpenLoop(opened) => self.open_loop(id, *opened),
            Action::Next(counter) => return self.next(id, *counter),
        }
        if step.action.falls_through() { Control::GoesOn } else { Control::Left }
    }

    /// A jump may need no machine code, and a debugger could then not stop at its line.
    fn mark_jump(&mut self, step: StepId) {
        let program = self.cx.program;
        let skips_body = || program.procedures.iter().any(|procedure| program.labels[procedure.entry] == step + 1);
        if self.cx.effort == Effort::None && !skips_body() {
            self.call(&rt::mark, &[]);
        }
    }

    fn clear(&mut self, step: StepId) {
        let cx = self.cx;
        let kept = if let Action::Keep(kept) = &cx.program.steps[step - 1].action { Some(kept) } else { None };
        for (id, variable) in cx.program.variables.iter_enumerated() {
            if matches!(variable.kind, VariableKind::Global | VariableKind::Dynamic)
                && kept.is_none_or(|kept| !kept.variables.contains(&id))
            {
                self.free_if_text(cx.storage.variables[id]);
                self.zero(cx.storage.variables[id]);
            }
        }
        let arrays = cx.program.arrays.iter_enumerated().filter(|(_, array)| array.kind == ArrayKind::Global);
        arrays.filter(|(id, _)| kept.is_none_or(|kept| !kept.arrays.contains(id))).for_each(|(id, _)| self.erase(id));
        self.ir.store_int(cx.storage.gosub_depth, 0);
        self.forget_bindings();
        self.call(if kept.is_some() { &rt::clear_but_files } else { &rt::clear }, &[]);
    }
}
