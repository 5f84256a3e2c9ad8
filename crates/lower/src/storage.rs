//! Gives each variable and array its place.

use basicc_abi::STACK_DEPTH;
use basicc_flow::Flow;
use basicc_hir::{self as hir, ProcedureId, VariableId, VariableKind};
use basicc_ir::{ArrayId, Cell, Data, Home, Type, VarId};
use index_vec::IndexVec;

use crate::arrays::Layout;

pub(crate) struct Storage {
    pub variables: IndexVec<VariableId, VarId>,
    pub arrays: IndexVec<hir::ArrayId, Layout>,
    /// For each open GOSUB, its number among those that share its RETURNs.
    pub gosub_stack: ArrayId,
    pub gosub_depth: VarId,
    /// For each procedure that must not be re-entered but could be, whether it is running.
    pub running: IndexVec<ProcedureId, Option<VarId>>,
}

impl Storage {
    pub(crate) fn new(flow: &Flow<'_>, data: &mut Data) -> Self {
        let program = flow.program;
        let variables = program.variables.iter().map(|variable| {
            let home = if variable.kind == VariableKind::Local { Home::Local } else { Home::Global };
            data.add_var(&variable.name, cell(program, variable.ty), home)
        });
        let variables = variables.collect();
        let running = program.procedures.iter().zip(&flow.procedures).map(|(procedure, facts)| {
            let is_watched = procedure.reentry.is_some() && facts.is_recursive;
            is_watched.then(|| data.add_var(format!("{}.running", procedure.name), Cell::Int32, Home::Global))
        });
        Self {
            variables,
            running: running.collect(),
            arrays: Layout::all(flow, data),
            gosub_stack: data.add_fixed_array("gosub.stack", Cell::Int32, STACK_DEPTH as u32),
            gosub_depth: data.add_var("gosub.depth", Cell::Int32, Home::Global),
        }
    }
}

/// What holds a BASIC variable of a type.
pub(crate) fn cell(program: &hir::Program, ty: hir::Type) -> Cell {
    match (ty, program.value_type(ty)) {
        (hir::Type::Integer, _) => Cell::Int16,
        (hir::Type::Long, _) => Cell::Int32,
        (_, Type::Real(format)) => Cell::Rounded(format),
        (_, ty) => Cell::Word(ty),
    }
}
