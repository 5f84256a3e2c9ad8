//! Keeps variables in registers through loop nests.
//!
//! A variable's copy is loaded on the way into the nest, and every store goes to memory as well. Memory is therefore
//! always right, so no exit, error or signal has anything to write back. The stores are off the critical path, and a
//! processor retires them for almost nothing.

use basicc_ir::{
    BlockId, Builder, Cell, Data, Function, Heat, Home, Instruction, Op, Program, Terminator, Type, VarId,
};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::{Loop, addressed, loops};

/// How many variables of each kind the processor has room for, beside the temporaries.
const INTEGER_REGISTERS: usize = 9;
const FLOAT_REGISTERS: usize = 10;

pub(crate) fn run(program: &mut Program) {
    let addressed = addressed(program);
    let mut pool = FxHashMap::default();
    for function in &mut program.functions {
        let mut regions = Vec::new();
        loops(function).into_iter().for_each(|nest| choose(nest, function, &program.data, &addressed, &mut regions));
        let predecessors = basicc_ir::graph::predecessors(function, &function.blocks.indices().collect::<Vec<_>>());
        for region in regions {
            // Regions do not overlap, so they share their locals, of which Cranelift wants few.
            let mut local = |(slot, var): (usize, VarId)| {
                let cell = program.data.vars[var].cell;
                (var, *pool.entry((cell, slot)).or_insert_with(|| program.data.add_var("register", cell, Home::Local)))
            };
            let copies: Vec<_> = region.vars.iter().copied().enumerate().map(&mut local).collect();
            cache(Builder::new(function, &mut program.data), &region.blocks, &copies, &predecessors);
        }
    }
}

struct Region {
    blocks: Vec<BlockId>,
    vars: Vec<VarId>,
}

/// Takes the largest nests whose variables all fit, and the busiest variables of an innermost loop that has too many.
fn choose(nest: Loop, function: &Function, data: &Data, addressed: &IndexVec<VarId, bool>, regions: &mut Vec<Region>) {
    let (mut loads, mut calls_runtime, mut calls_procedure) = (FxHashMap::<VarId, usize>::default(), false, false);
    for instruction in nest.blocks.iter().flat_map(|&block| &function.blocks[block].instructions) {
        match instruction.op {
            Op::Load(var) if data.vars[var].home == Home::Global && !addressed[var] => {
                *loads.entry(var).or_default() += 1
            }
            Op::Runtime(_) => calls_runtime = true,
            Op::Call(_) => calls_procedure = true,
            _ => {}
        }
    }
    let mut vars: Vec<_> = loads.keys().copied().collect();
    vars.sort_by_key(|var| (std::cmp::Reverse(loads[var]), *var));
    let (mut floats, mut integers): (Vec<_>, Vec<_>) = vars.into_iter().partition(|&var| is_float(data.vars[var].cell));
    let fits = integers.len() <= INTEGER_REGISTERS && floats.len() <= FLOAT_REGISTERS && !calls_runtime;
    if calls_procedure || (!fits && !nest.inner.is_empty()) {
        return nest.inner.into_iter().for_each(|inner| choose(inner, function, data, addressed, regions));
    }
    // A call overwrites every floating-point register, and about half of the others.
    floats.truncate(if calls_runtime { 0 } else { FLOAT_REGISTERS });
    integers.truncate(if calls_runtime { INTEGER_REGISTERS / 2 } else { INTEGER_REGISTERS });
    if nest.blocks.iter().any(|&block| function.blocks[block].heat == Heat::Hot) {
        regions.push(Region { blocks: nest.blocks, vars: [integers, floats].concat() });
    }
}

fn is_float(cell: Cell) -> bool {
    matches!(cell.value_type(), Type::Real(_))
}

fn cache(
    mut ir: Builder<'_>,
    blocks: &[BlockId],
    copies: &[(VarId, VarId)],
    predecessors: &IndexVec<BlockId, Vec<BlockId>>,
) {
    let inside: FxHashSet<_> = blocks.iter().copied().collect();
    let copy_of = |var| copies.iter().find(|&&(global, _)| global == var).map(|&(_, local)| local);
    for &block in blocks {
        ir.block = block;
        for instruction in std::mem::take(&mut ir.function.blocks[block].instructions) {
            match instruction.op {
                Op::Load(var) if let Some(local) = copy_of(var) => {
                    ir.push(Instruction { op: Op::Load(local), ..instruction })
                }
                Op::Store(var) if let Some(local) = copy_of(var) => {
                    ir.push(Instruction { op: Op::Store(local), ..instruction.clone() });
                    ir.push(instruction);
                }
                _ => ir.push(instruction),
            }
        }
        let outside: Vec<_> = predecessors[block].iter().copied().filter(|from| !inside.contains(from)).collect();
        if outside.is_empty() {
            continue;
        }
        let is_cold = outside.iter().all(|&from| ir.function.blocks[from].heat == Heat::Cold);
        let entry = if is_cold { ir.new_cold_block() } else { ir.new_block() };
        ir.block = entry;
        for &(global, local) in copies {
            let value = ir.load(global);
            ir.store(local, value);
        }
        ir.terminate(Terminator::Jump(block));
        for from in outside {
            ir.function.blocks[from]
                .successors_mut()
                .filter(|target| **target == block)
                .for_each(|target| *target = entry);
        }
    }
}
