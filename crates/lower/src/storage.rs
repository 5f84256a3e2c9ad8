//! Gives each variable and array its place.

use basicc_abi::STACK_DEPTH;
use basicc_flow::{Flow, Passing};
use basicc_hir::{self as hir, ProcedureId, VariableId, VariableKind};
use basicc_ir::{ArrayId, Cell, Data, Home, VarId};
use index_vec::IndexVec;

use crate::bindings::States;
use crate::layout::Layout;
use crate::resumption::Resumption;

pub(crate) struct Storage {
    pub variables: IndexVec<VariableId, VarId>,
    pub arrays: IndexVec<hir::ArrayId, Layout>,
    pub states: States,
    /// For each open GOSUB, its number among those that share its RETURNs.
    pub gosub_stack: ArrayId,
    pub gosub_depth: VarId,
    /// None unless an error can be resumed inside a procedure.
    pub resumption: Option<Resumption>,
    /// For each procedure that must not be re-entered but could be, whether it is running.
    pub running: IndexVec<ProcedureId, Option<VarId>>,
}

impl Storage {
    pub(crate) fn new(flow: &Flow<'_>, data: &mut Data) -> Self {
        let program = flow.program;
        let variables = program.variables.iter_enumerated().map(|(id, variable)| {
            let is_local = matches!(variable.kind, VariableKind::Local | VariableKind::Reference);
            let ty = if flow.references.passing(id) == Passing::Address { hir::Type::Address } else { variable.ty };
            let cell =
                if program.unrounded.contains(&id) { Cell::Word(program.value_type(ty)) } else { program.cell(ty) };
            data.add_var(&variable.name, cell, if is_local { Home::Local } else { Home::Global })
        });
        let variables = variables.collect();
        let arrays = Layout::all(flow, &variables, data);
        let states = States::new(flow, arrays.iter().filter_map(|layout| layout.array), data);
        let running = program.procedures.iter().zip(&flow.procedures).map(|(procedure, facts)| {
            let is_watched = procedure.reentry.is_some() && facts.is_recursive;
            is_watched.then(|| data.add_var(format!("{}.running", procedure.name), Cell::Int32, Home::Global))
        });

        Self {
            running: running.collect(),
            states,
            arrays,
            variables,
            resumption: Resumption::of(program, data),
            gosub_stack: data.add_fixed_array("gosub.stack", Cell::Int32, STACK_DEPTH as u32),
            gosub_depth: data.add_var("gosub.depth", Cell::Int32, Home::Global),
        }
    }
}
