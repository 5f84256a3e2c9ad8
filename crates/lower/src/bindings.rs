//! Variables that come to exist when they are assigned or declared, and elements that start without a value.
//!
//! The value stays in a plain variable. Beside it, and only if some check could not be proven, stands its state. A
//! declaration in a call saves both, and the return puts them back. An array has a mark for each element.

use basicc_abi::{Error, functions as rt};
use basicc_flow::Flow;
use basicc_hir::{self as hir, Action, Expr, ExprKind, Place, ProcedureId, StepId, VariableId};
use basicc_ir::{Array, ArrayId, ArrayStorage, Cell, Data, Home, IntOp, Primitive, Relation, Terminator, Value, VarId};
use rustc_hash::FxHashMap;

use crate::Lowerer;
use crate::places::Slot;

const UNBOUND: i64 = 0;
const DECLARED: i64 = 1;
const ASSIGNED: i64 = 2;
/// In place of a hidden state, while nothing is hidden.
const NOTHING: i64 = -1;
const MARK: Cell = Cell::Int16;

/// The states and marks of the whole program.
#[derive(Default)]
pub(crate) struct States {
    variables: FxHashMap<VariableId, VarId>,
    marks: FxHashMap<ArrayId, ArrayId>,
}

/// What one function keeps.
#[derive(Default)]
pub(crate) struct Bindings {
    /// The step that is being lowered.
    pub step: Option<StepId>,
    /// The states of its private variables.
    private: FxHashMap<VariableId, VarId>,
    restored: Vec<Restored>,
}

/// A variable whose state a call must put back.
#[derive(Clone, Copy)]
struct Restored {
    variable: VariableId,
    state: VarId,
    at_entry: Value,
    binding: Binding,
}

#[derive(Clone, Copy)]
enum Binding {
    /// It is a parameter, or is declared before anything else happens.
    AtEntry,
    /// It belongs to the call only if the caller had no such variable.
    WhenAssigned,
    /// The same, unless a declaration runs and hides the caller's in these.
    WhenDeclared { value: VarId, state: VarId },
}

impl States {
    pub(crate) fn new(flow: &Flow<'_>, arrays: impl Iterator<Item = ArrayId>, data: &mut Data) -> Self {
        let mut states = Self::default();
        arrays.filter(|_| flow.program.starts_unassigned).for_each(|array| states.add_marks(array, data));
        for (id, variable) in flow.program.variables.iter_enumerated().filter(|&(id, _)| flow.bindings.is_watched(id)) {
            states.variables.insert(id, data.add_var(format!("{}.state", variable.name), Cell::Int32, Home::Global));
        }
        states
    }

    fn add_marks(&mut self, array: ArrayId, data: &mut Data) {
        let name = format!("{}.marks", data.arrays[array].name);
        let marks = match data.arrays[array].storage {
            ArrayStorage::Fixed { length, .. } => data.add_fixed_array(name, MARK, length),
            ArrayStorage::Heap { base, length } => {
                let [base, length] = [base, length].map(|var| data.add_var(&name, data.vars[var].cell, Home::Global));
                let storage = ArrayStorage::Heap { base, length };
                data.arrays.push(Array { name, element: MARK, storage, ..data.arrays[array].clone() })
            }
        };
        self.marks.insert(array, marks);
    }
}

impl Lowerer<'_> {
    fn state(&self, variable: VariableId) -> Option<VarId> {
        self.bindings.private.get(&variable).or(self.cx.storage.states.variables.get(&variable)).copied()
    }

    /// The state of a variable that may have no value yet.
    fn state_in_doubt(&self, variable: VariableId) -> Option<VarId> {
        let is_sure = self.bindings.step.is_some_and(|step| self.cx.flow.bindings.is_assigned(step, variable));
        self.state(variable).filter(|_| !is_sure)
    }

    /// Checks the name that an expression reads.
    pub(crate) fn require_bound(&mut self, read: &ExprKind) {
        match *read {
            ExprKind::Variable(variable) => self.require_assigned(variable),
            ExprKind::Element(array) => self.require_declared(array),
            _ => {}
        }
    }

    fn require_assigned(&mut self, variable: VariableId) {
        if let Some(state) = self.state_in_doubt(variable) {
            let state = self.ir.load(state);
            self.ir.require_within(state, ASSIGNED, ASSIGNED, Error::Unassigned);
        }
    }

    /// A variable exists before its value is evaluated, so a function in that value shares it.
    pub(crate) fn before_assigning(&mut self, places: &[Place], value: &Expr) {
        for state in self.states_of(places).into_iter().filter(|_| value.calls_procedure()) {
            let current = self.ir.load(state);
            let bound = self.ir.int_op_with(IntOp::Max, current, DECLARED);
            self.ir.store(state, bound);
        }
    }

    pub(crate) fn after_assigning(&mut self, places: &[Place]) {
        self.states_of(places).into_iter().for_each(|state| self.ir.store_int(state, ASSIGNED));
    }

    fn states_of(&self, places: &[Place]) -> Vec<VarId> {
        let state =
            |place: &Place| if let Place::Variable(variable) = place { self.state_in_doubt(*variable) } else { None };
        places.iter().filter_map(state).collect()
    }

    pub(crate) fn require_marked(&mut self, slot: Slot) {
        if let Some((marks, index)) = self.mark_of(slot) {
            let mark = self.ir.load_element(marks, index);
            let is_marked = self.ir.compare_with(Relation::UNEQUAL, mark, 0);
            self.ir.require(is_marked, Error::Unassigned);
        }
    }

    pub(crate) fn mark(&mut self, slot: Slot) {
        if let Some((marks, index)) = self.mark_of(slot) {
            let mark = self.ir.int(1);
            self.ir.store_element(marks, index, mark);
        }
    }

    fn mark_of(&self, slot: Slot) -> Option<(ArrayId, Value)> {
        let Slot::Element(array, index) = slot else { return None };
        Some((*self.cx.storage.states.marks.get(&array)?, index))
    }

    /// Gives an array that has just been dimensioned its marks.
    pub(crate) fn allocate_marks(&mut self, id: hir::ArrayId) {
        let Some(array) = self.cx.storage.arrays[id].array else { return };
        let marks = self.cx.storage.states.marks.get(&array).map(|&marks| self.ir.data.arrays[marks].storage);
        if let Some(ArrayStorage::Heap { base, length }) = marks {
            let count = self.ir.array_length(array);
            let bytes = self.ir.int_op_with(IntOp::Multiply, count, MARK.size().into());
            let address = self.int_call(&rt::array_allocate, &[bytes]);
            self.ir.store(base, address);
            self.ir.store(length, count);
        }
    }

    /// An array that has not been declared is as unknown as any other name.
    fn require_declared(&mut self, id: hir::ArrayId) {
        let is_in_doubt = self.cx.program.starts_unassigned && self.cx.flow.arrays[id].used_undimensioned;
        if let Some(array) = self.cx.storage.arrays[id].array.filter(|_| is_in_doubt) {
            let length = self.ir.array_length(array);
            self.ir.require_within(length, 1, i64::MAX, Error::Unassigned);
        }
    }

    pub(crate) fn forget_bindings(&mut self) {
        let states = &self.cx.storage.states;
        states.variables.values().for_each(|&state| self.ir.store_int(state, UNBOUND));
        for &marks in states.marks.values() {
            let (address, count) = (self.ir.array_base(marks), self.ir.array_length(marks));
            let bytes = self.ir.int_op_with(IntOp::Multiply, count, MARK.size().into());
            match self.ir.data.arrays[marks].storage {
                ArrayStorage::Fixed { .. } => self.call(&rt::memory_zero, &[address, bytes]),
                ArrayStorage::Heap { base, length } => {
                    self.call(&rt::array_free, &[address, bytes]);
                    [base, length].into_iter().for_each(|var| self.ir.store_int(var, 0));
                }
            }
        }
    }

    /// The part of a prologue that follows the binding of the procedure's own variables.
    pub(crate) fn enter_bindings(&mut self, id: ProcedureId) {
        let (program, body) = (self.cx.program, &self.cx.flow.procedures[id].body);
        let procedure = &program.procedures[id];
        for variable in procedure.variables() {
            let Some(mut state) = self.state(variable) else { continue };
            if self.private.contains_key(&variable) {
                state = self.ir.data.add_var(self.ir.data.vars[state].name.clone(), Cell::Int32, Home::Local);
                self.bindings.private.insert(variable, state);
            } else {
                self.restore_later(variable, |_| Binding::AtEntry);
            }
            self.ir.store_int(state, if procedure.parameters.contains(&variable) { ASSIGNED } else { DECLARED });
        }
        for &step in body {
            if let Action::Declare(variable, _) = program.steps[step].action {
                self.restore_later(variable, |lowerer| lowerer.hiding_place(variable));
            }
        }
        for &step in body {
            for place in program.steps[step].action.places() {
                if let &Place::Variable(variable) = place
                    && !self.cx.flow.bindings.is_assigned(step, variable)
                {
                    self.restore_later(variable, |_| Binding::WhenAssigned);
                }
            }
        }
    }

    fn restored(&self, variable: VariableId) -> Option<Restored> {
        self.bindings.restored.iter().find(|restored| restored.variable == variable).copied()
    }

    fn restore_later(&mut self, variable: VariableId, binding: impl FnOnce(&mut Self) -> Binding) {
        let is_new = self.restored(variable).is_none() && !self.bindings.private.contains_key(&variable);
        if let Some(state) = self.state(variable).filter(|_| is_new) {
            let restored = Restored { variable, state, at_entry: self.ir.load(state), binding: binding(self) };
            self.bindings.restored.push(restored);
        }
    }

    fn hiding_place(&mut self, variable: VariableId) -> Binding {
        let declared = self.ir.data.vars[self.var(variable)].clone();
        let name = format!("{}.hidden", declared.name);
        let [value, state] = [declared.cell, Cell::Int32].map(|cell| self.ir.data.add_var(&name, cell, Home::Local));
        self.ir.store_zero(value);
        self.ir.store_int(state, NOTHING);
        Binding::WhenDeclared { value, state }
    }

    /// The highest state that a variable can have unless this call has made it.
    fn ceiling(&mut self, restored: Restored) -> Value {
        self.ir.int_op_with(IntOp::Multiply, restored.at_entry, ASSIGNED)
    }

    pub(crate) fn declare(&mut self, variable: VariableId, if_repeated: Error) {
        let Some(state) = self.state(variable) else { return };
        let current = self.ir.load(state);
        match self.restored(variable) {
            Some(restored @ Restored { binding: Binding::WhenDeclared { value, state: hidden }, .. }) => {
                let (already_hidden, ceiling) = (self.ir.load(hidden), self.ceiling(restored));
                self.ir.require_within(already_hidden, NOTHING, NOTHING, if_repeated);
                let is_callers = self.ir.primitive(Primitive::IntCompare(Relation::AT_MOST), &[current, ceiling]);
                self.ir.require(is_callers, if_repeated);
                let var = self.var(variable);
                let outer = self.ir.load(var);
                self.ir.store(value, outer);
                self.ir.store(hidden, current);
                self.ir.store_zero(var);
            }
            // In the main program, and for a variable that is bound at entry.
            _ => self.ir.require_within(current, UNBOUND, UNBOUND, if_repeated),
        }
        self.ir.store_int(state, DECLARED);
    }

    pub(crate) fn leave_bindings(&mut self) {
        for restored in self.bindings.restored.clone() {
            if let Binding::WhenDeclared { value, state } = restored.binding {
                self.reveal(restored, value, state);
            }
            let state = match restored.binding {
                Binding::AtEntry => restored.at_entry,
                Binding::WhenAssigned | Binding::WhenDeclared { .. } => {
                    let (current, ceiling) = (self.ir.load(restored.state), self.ceiling(restored));
                    self.ir.int_op(IntOp::Min, current, ceiling)
                }
            };
            self.ir.store(restored.state, state);
        }
    }

    /// Brings back what a declaration hid, if one ran.
    fn reveal(&mut self, restored: Restored, value: VarId, state: VarId) {
        let (reveal, done) = (self.ir.new_sibling(), self.ir.new_sibling());
        let state = self.ir.load(state);
        let has_hidden = self.ir.compare_with(Relation::UNEQUAL, state, NOTHING);
        self.ir.continue_in(Terminator::Branch(has_hidden, [reveal, done]), reveal);
        let var = self.var(restored.variable);
        self.free_if_text(var);
        let value = self.ir.load(value);
        self.ir.store(var, value);
        self.ir.store(restored.state, state);
        self.ir.continue_in(Terminator::Jump(done), done);
    }
}
