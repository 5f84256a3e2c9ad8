//! Lowers one step.

use basicc_abi::{Function, functions as rt};
use basicc_hir::{Action, Expr, Place, StepId, VariableId, VariableKind};
use basicc_ir::{ArrayId, Terminator, Value, VarId};

use crate::Lowerer;

#[derive(PartialEq, Eq)]
pub(crate) enum Control {
    /// To the next step, in the current block.
    GoesOn,
    Left,
}

/// A place whose subscripts have been evaluated and checked.
#[derive(Clone, Copy)]
pub(crate) enum Slot {
    Var(VarId),
    Element(ArrayId, Value),
}

impl Lowerer<'_> {
    pub(crate) fn step(&mut self, id: StepId) -> Control {
        let program = self.cx.program;
        let step = &program.steps[id];
        let blames_caller = self.frame.as_ref().is_some_and(|frame| program.procedures[frame.procedure].blames_caller);
        self.ir.line = (!blames_caller).then_some(program.statements[step.statement].line);
        self.release_temporaries_for(&step.action);
        match &step.action {
            Action::Nothing => {}
            Action::Assign(places, value) => self.assign(places, value),
            Action::Swap(places) => self.swap(places),
            Action::Revise(place, function, arguments) => self.revise(place, function, arguments),
            Action::Evaluate(value) => _ = self.evaluate(value),
            Action::Dimension(array, bounds) => self.dimension(*array, bounds),
            Action::Erase(array) => self.erase(*array),
            Action::Keep(_) => {}
            Action::Clear => self.clear(id),
            Action::Jump(label) if program.labels[*label] == id => self.call(&rt::idle, &[]),
            Action::Jump(label) => self.jump_to(program.labels[*label]),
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
            Action::Gosub(label) => self.gosub(program.labels[*label]),
            Action::Return => self.return_from_gosub(id),
            Action::Leave(result) => self.leave(result.as_ref()),
            Action::Resume(resume) => self.resume(*resume),
            Action::OpenLoop(opened) if program.loops[*opened].is_do => self.open_do(*opened),
            Action::CloseDo { repeats } => return self.close_do(id, *repeats),
            Action::OpenLoop(opened) => self.open_loop(id, *opened),
            Action::Next(counter) => return self.next(id, *counter),
        }
        if step.action.falls_through() { Control::GoesOn } else { Control::Left }
    }

    pub(crate) fn var(&self, variable: VariableId) -> VarId {
        self.private.get(&variable).copied().unwrap_or(self.cx.storage.variables[variable])
    }

    pub(crate) fn assign(&mut self, places: &[Place], value: &Expr) {
        if self.append_in_place(places, value) {
            return;
        }
        let slots: Vec<_> = places.iter().map(|place| self.slot(place)).collect();
        let mut stored = self.value(value);
        for slot in slots {
            if value.ty == basicc_hir::Type::Text {
                // Each takes its copy from the one before, since the original may have been its own old string.
                let old = self.load(slot);
                stored = self.text_call(&rt::text_assign, &[old, stored]);
            }
            self.store(slot, stored);
        }
    }

    /// Strings change owners, and are not copied.
    fn swap(&mut self, places: &[Place; 2]) {
        let [first, second] = places.each_ref().map(|place| self.slot(place));
        let (first_value, second_value) = (self.load(first), self.load(second));
        self.store(first, second_value);
        self.store(second, first_value);
    }

    fn revise(&mut self, place: &Place, function: &'static Function, arguments: &[Expr]) {
        let slot = self.slot(place);
        let mut arguments = self.operands(arguments);
        arguments.insert(0, self.load(slot));
        let revised = self.text_call(function, &arguments);
        self.store(slot, revised);
    }

    fn slot(&mut self, place: &Place) -> Slot {
        match place {
            Place::Variable(variable) => Slot::Var(self.var(*variable)),
            Place::Element(array, subscripts) => self.element(*array, subscripts),
        }
    }

    pub(crate) fn load(&mut self, slot: Slot) -> Value {
        match slot {
            Slot::Var(var) => self.ir.load(var),
            Slot::Element(array, index) => self.ir.load_element(array, index),
        }
    }

    fn store(&mut self, slot: Slot, value: Value) {
        match slot {
            Slot::Var(var) => self.ir.store(var, value),
            Slot::Element(array, index) => self.ir.store_element(array, index, value),
        }
    }

    fn clear(&mut self, step: StepId) {
        let cx = self.cx;
        let kept = if let Action::Keep(kept) = &cx.program.steps[step - 1].action { Some(kept) } else { None };
        for (id, variable) in cx.program.variables.iter_enumerated() {
            if variable.kind == VariableKind::Global && kept.is_none_or(|kept| !kept.variables.contains(&id)) {
                self.free_if_text(cx.storage.variables[id]);
                self.ir.store_zero(cx.storage.variables[id]);
            }
        }
        cx.program
            .arrays
            .indices()
            .filter(|array| kept.is_none_or(|kept| !kept.arrays.contains(array)))
            .for_each(|array| self.forget_array(array));
        self.ir.store_int(cx.storage.gosub_depth, 0);
        self.call(if kept.is_some() { &rt::clear_but_files } else { &rt::clear }, &[]);
    }
}
