//! Entering and leaving a procedure.
//!
//! Dynamic scope is shallow binding: the global holds the newest value, and each call keeps the one that it hides.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{self as hir, Action, Expr, ProcedureId, StepId, VariableId};
use basicc_ir::{Constant, Function, Home, Op, Terminator, Type, Value, VarId};

use crate::strings::makes_temporaries;
use crate::{Context, Lowerer};

/// What a call must put back when it returns.
#[derive(Clone)]
pub(crate) struct Frame {
    pub procedure: ProcedureId,
    /// Each of its variables, with the value that it hides, if any.
    variables: Vec<(VarId, Option<Value>)>,
    /// The GOSUB depth at the call, if it has GOSUBs of its own.
    pub gosub_floor: Option<Value>,
    /// The caller's protected temporaries, if it makes any of its own.
    protected: Option<Value>,
}

impl Context<'_> {
    pub(crate) fn signature(&self, id: ProcedureId) -> Function {
        let (program, procedure) = (self.program, &self.program.procedures[id]);
        let parameters: Vec<_> =
            procedure.parameters.iter().map(|&id| program.value_type(program.variables[id].ty)).collect();
        let result = (procedure.result != hir::Type::Nothing).then(|| program.value_type(procedure.result));
        Function::new(&procedure.name, &parameters, result)
    }
}

impl Lowerer<'_> {
    /// Emits the prologue, and gives the first step.
    pub(crate) fn enter(&mut self, id: ProcedureId) -> StepId {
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
                variables.push(self.bind(variable, argument, facts.private.contains(&variable)));
            }
        }
        let has_gosubs = actions().any(|action| matches!(action, Action::Gosub(_) | Action::Return));
        let gosub_floor = has_gosubs.then(|| self.ir.load(self.cx.storage.gosub_depth));
        let protected = actions().any(makes_temporaries).then(|| self.int_call(&rt::temporaries_protect, &[]));
        self.frame = Some(Frame { procedure: id, variables, gosub_floor, protected });
        program.labels[procedure.entry]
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
        let zero = self.ir.constant(Constant::zero(declared.cell.value_type()));
        let first = match argument.or(outer) {
            Some(text) if self.holds_text(var) => self.text_call(&rt::text_assign, &[zero, text]),
            first => first.unwrap_or(zero),
        };
        self.ir.store(var, first);
        (var, outer.filter(|_| !is_private))
    }

    pub(crate) fn leave(&mut self, result: Option<&Expr>) {
        // The main program gets here only by jumping into a block.
        let Some(frame) = self.frame.clone() else { return self.ir.fail(Error::UnopenedBlock) };
        let mut value = result.map(|result| self.value(result));
        match (self.ir.function.result, value.map(|value| self.ir.function.values[value])) {
            (wanted, given) if wanted != given => return self.ir.fail(Error::UnopenedBlock),
            (Some(Type::Text), _) => value = value.map(|text| self.text_call(&rt::text_copy, &[text])),
            _ if frame.protected.is_some() => self.call(&rt::temporaries_release, &[]),
            _ => {}
        }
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
        if let Some(running) = self.cx.storage.running[frame.procedure] {
            self.ir.store_int(running, 0);
        }
        self.ir.terminate(Terminator::Return(value));
    }
}
