//! Entering and leaving a procedure.
//!
//! Dynamic scope is shallow binding: the global holds the newest value, and each call keeps the one that it hides.

use basicc_abi::{Error, functions as rt};
use basicc_flow::Passing;
use basicc_hir::{self as hir, Action, ArrayId, ArrayKind, Expr, ProcedureId, VariableId};
use basicc_ir::{Constant, Function, Home, Op, Terminator, Type, Value, VarId};

use crate::{Context, Lowerer, Unit};

/// What a call must put back when it returns.
#[derive(Clone, Default)]
pub(crate) struct Frame {
    /// Each of its variables, with the value that it hides, if any.
    pub variables: Vec<(VarId, Option<Value>)>,
    /// The GOSUB depth at the call, if it has GOSUBs of its own.
    pub gosub_floor: Option<Value>,
    /// The caller's protected temporaries, if it makes any of its own.
    pub protected: Option<Value>,
}

impl Context<'_> {
    pub(crate) fn signature(&self, id: ProcedureId) -> Function {
        let (program, procedure) = (self.program, &self.program.procedures[id]);
        let parameters: Vec<_> = procedure
            .parameters
            .iter()
            .map(|&id| match self.flow.references.passing(id) {
                Passing::Address => Type::Int,
                Passing::Copy | Passing::View => program.value_type(program.variables[id].ty),
            })
            .collect();
        let result = (procedure.result != hir::Type::Nothing).then(|| program.value_type(procedure.result));
        // The step before the body is the heading's jump over it. A definition that was refused has no body.
        let jump = program.steps.raw[..program.labels[procedure.entry].index()].last();
        Function {
            heading: jump.map(|jump| program.statements[jump.statement].line),
            ..Function::new(&procedure.name, &parameters, result)
        }
    }
}

impl Lowerer<'_> {
    pub(crate) fn procedure(&self) -> Option<&hir::Procedure> {
        match self.unit {
            Unit::Procedure(id) => Some(&self.cx.program.procedures[id]),
            Unit::Main | Unit::Handlers => None,
        }
    }

    fn own_arrays(&self) -> Vec<ArrayId> {
        let arrays = self.cx.program.arrays.iter_enumerated();
        let is_own = |kind| matches!(kind, ArrayKind::Local(owner) if self.unit == Unit::Procedure(owner));
        arrays.filter(|(_, array)| is_own(array.kind)).map(|(id, _)| id).collect()
    }

    /// Emits the prologue.
    pub(crate) fn enter(&mut self, id: ProcedureId) {
        let (program, facts) = (self.cx.program, &self.cx.flow.procedures[id]);
        let procedure = &program.procedures[id];
        let actions = || facts.body.iter().map(|&step| &program.steps[step].action);
        self.ir.function.blocks[Function::ENTRY].on_error = self.unwinding();
        if let (Some(running), Some(error)) = (self.cx.storage.running[id], procedure.reentry) {
            let is_running = self.ir.load(running);
            self.ir.require_within(is_running, 0, 0, error);
            self.ir.store_int(running, 1);
        } else if facts.is_recursive {
            let has_room = self.ir.value(Op::StackHasRoom, &[], Type::Bool);
            self.ir.require(has_room, Error::OutOfStack);
        }
        let mut variables = Vec::new();
        for (index, variable) in procedure.variables().enumerate() {
            // Of two parameters with one name, the last wins.
            if procedure.variables().skip(index + 1).all(|later| later != variable) {
                let argument = self.ir.function.parameters.get(index).copied();
                match argument {
                    Some(view) if self.cx.flow.references.passing(variable) == Passing::View => {
                        self.ir.store(self.var(variable), view);
                    }
                    _ => variables.push(self.bind(variable, argument, facts.private.contains(&variable))),
                }
            }
        }
        self.enter_bindings(id);
        self.own_arrays().into_iter().for_each(|array| self.unshape(array));
        let has_gosubs =
            actions().any(|action| matches!(action, Action::Gosub(_) | Action::Return | Action::DropGosub));
        let gosub_floor = has_gosubs.then(|| self.ir.load(self.cx.storage.gosub_depth));
        let protected = actions()
            .any(|action| self.makes_temporaries(action))
            .then(|| self.int_call(&rt::temporaries_protect, &[]));
        self.frame = Some(Frame { variables, gosub_floor, protected });
        self.jump_to(program.labels[procedure.entry]);
    }

    /// Gives a variable its first value in this call: the argument, or else the value that it hides.
    fn bind(&mut self, variable: VariableId, argument: Option<Value>, is_private: bool) -> (VarId, Option<Value>) {
        let mut var = self.var(variable);
        let declared = self.ir.data.vars[var].clone();
        let outer = (declared.home == Home::Global).then(|| self.ir.load(var));
        if outer.is_some() && is_private {
            var = self.ir.data.add_var(declared.name, declared.cell, Home::Local);
            self.private.insert(variable, var);
        }
        match argument.or(outer) {
            Some(text) if self.holds_text(var) => {
                let empty = self.ir.constant(Constant::zero(Type::Text));
                let copy = self.text_call(&rt::text_assign, &[empty, text]);
                self.ir.store(var, copy);
            }
            Some(first) => self.ir.store(var, first),
            None => self.zero(var),
        }
        (var, outer.filter(|_| !is_private))
    }

    pub(crate) fn leave(&mut self, result: Option<&Expr>) {
        // The main program gets here only by jumping into a block.
        let (Some(frame), Unit::Procedure(_)) = (&self.frame, self.unit) else {
            return self.ir.fail(Error::UnopenedBlock);
        };
        let has_temporaries = frame.protected.is_some();
        let mut value = result.map(|result| self.value(result));
        match (self.ir.function.result, value.map(|value| self.ir.function.values[value])) {
            (wanted, given) if wanted != given => return self.ir.fail(Error::UnopenedBlock),
            (Some(Type::Text), _) => value = value.map(|text| self.text_call(&rt::text_copy, &[text])),
            _ if has_temporaries => self.call(&rt::temporaries_release, &[]),
            _ => {}
        }
        self.return_with(value);
    }

    /// The runtime must forget the addresses in a frame that is about to go.
    pub(crate) fn end_loans(&mut self) {
        let Unit::Procedure(id) = self.unit else { return };
        let mut nodes =
            self.cx.flow.procedures[id].body.iter().flat_map(|&step| self.cx.program.steps[step].action.nodes());
        if nodes.any(|node| matches!(node.kind, hir::ExprKind::Runtime(function) if function == &rt::loan_begin)) {
            let procedure = self.ir.int(id.index() as i64);
            self.call(&rt::loans_end, &[procedure]);
        }
    }

    /// Emits the epilogue.
    pub(crate) fn return_with(&mut self, value: Option<Value>) {
        let frame = self.frame.clone().unwrap_or_default();
        self.end_loans();
        self.leave_bindings();
        self.own_arrays().into_iter().for_each(|array| self.erase(array));
        if let Some(previous) = frame.protected {
            self.call(&rt::temporaries_unprotect, &[previous]);
        }
        for (var, hidden) in frame.variables {
            self.free_if_text(var);
            if let Some(hidden) = hidden {
                self.ir.store(var, hidden);
            }
        }
        if let Some(floor) = frame.gosub_floor {
            self.ir.store(self.cx.storage.gosub_depth, floor);
        }
        if let Unit::Procedure(id) = self.unit
            && let Some(running) = self.cx.storage.running[id]
        {
            self.ir.store_int(running, 0);
        }
        self.ir.terminate(Terminator::Return(value));
    }
}
