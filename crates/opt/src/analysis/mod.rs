//! Facts that several passes need.

mod liveness;
mod loops;

use basicc_ir::{Block, Function, FunctionId, Instruction, Op, Program, Value, VarId};
use index_vec::{IndexVec, index_vec};

pub(crate) use liveness::Liveness;
pub(crate) use loops::{Loop, loops};

/// About how many machine instructions that takes inline.
pub(crate) const CHECKED_ARITHMETIC: usize = 10;

/// For each variable, whether its address is taken, so that any call or store through a pointer may change it.
pub(crate) fn addressed(program: &Program) -> IndexVec<VarId, bool> {
    let mut addressed: IndexVec<VarId, _> = index_vec![false; program.data.vars.len()];
    for instruction in program.functions.iter().flat_map(Function::instructions) {
        if let Op::AddressOf(var) = instruction.op {
            addressed[var] = true;
        }
    }
    addressed
}

/// The instruction that defines each value, unless it is a parameter.
pub(crate) fn definitions(function: &Function) -> IndexVec<Value, Option<&Instruction>> {
    let mut definitions: IndexVec<Value, _> = index_vec![None; function.values.len()];
    for instruction in function.instructions() {
        if let Some(result) = instruction.result {
            definitions[result] = Some(instruction);
        }
    }
    definitions
}

pub(crate) fn callees(function: &Function) -> impl Iterator<Item = FunctionId> {
    function.instructions().filter_map(|instruction| match instruction.op {
        Op::Call(callee) => Some(callee),
        _ => None,
    })
}

pub(crate) fn size(function: &Function) -> usize {
    function.blocks.iter().map(|block| block.instructions.len() + 1).sum()
}

/// What making a block hot would add to the time to compile, in instructions.
pub(crate) fn hot_cost(block: &Block) -> usize {
    block
        .instructions
        .iter()
        .map(|instruction| if is_checked_arithmetic(&instruction.op) { CHECKED_ARITHMETIC } else { 1 })
        .sum()
}

pub(crate) fn is_checked_arithmetic(op: &Op) -> bool {
    matches!(op, Op::Primitive(primitive) if primitive.can_fail() || primitive.reads_memory())
}

/// The functions in groups that call one another, each group after those that it calls.
pub(crate) fn call_order(program: &Program) -> Vec<Vec<FunctionId>> {
    let edges = program
        .functions
        .iter_enumerated()
        .flat_map(|(id, function)| callees(function).map(move |to| (id.index(), to.index())));
    let groups = components(program.functions.len(), edges);
    groups.into_iter().map(|group| group.into_iter().map(FunctionId::new).collect()).collect()
}

/// The strongly connected components of a graph, each after those that it leads to.
fn components(nodes: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut graph = petgraph::graph::DiGraph::<(), ()>::with_capacity(nodes, nodes);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.map(|(from, to)| (from as u32, to as u32)));
    let components = petgraph::algo::kosaraju_scc(&graph);
    components.into_iter().map(|component| component.into_iter().map(|node| node.index()).collect()).collect()
}
