//! Copies small functions, and those that are called from one place, into their callers, and recursive ones into themselves.

use std::borrow::Cow;

use basicc_ir::{
    Block, BlockId, Builder, Cell, Constant, Data, Function, FunctionId, Home, Instruction, Op, Program, Terminator,
    Value,
};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use crate::analysis::{call_order, callees, size};

/// Sizes in instructions.
const SMALL: usize = 200;
const SMALL_IF_CALLED_ONCE: usize = 2000;
const LARGEST_UNFOLDED: usize = 600;
const MOST_UNFOLDINGS: usize = 3;
const MOST_GROWTH: usize = 10_000;

pub(crate) fn run(program: &mut Program) {
    let mut calls: IndexVec<FunctionId, usize> = index_vec![0; program.functions.len()];
    program.functions.iter().flat_map(callees).for_each(|callee| calls[callee] += 1);
    let mut bodies: IndexVec<FunctionId, Option<Function>> = index_vec![None; program.functions.len()];
    let mut budget = MOST_GROWTH;
    for group in call_order(program) {
        for &id in &group {
            let function = &mut program.functions[id];
            inline_calls(function, &mut program.data, &mut budget, |callee, _| {
                bodies[callee].as_ref().map(Cow::Borrowed)
            });
            let is_recursive = callees(function).any(|callee| group.contains(&callee));
            // A function that can fail in a program that traps returns early, and only a call notices that.
            let has_handlers = function.blocks.iter().any(|block| block.on_error.is_some());
            let limit = if calls[id] == 1 { SMALL_IF_CALLED_ONCE } else { SMALL };
            if !is_recursive && !has_handlers && size(function) <= limit {
                bodies[id] = Some(function.clone());
            } else if !has_handlers {
                unfold(id, function, &mut program.data, &mut budget);
            }
        }
    }
}

/// Most calls in a tree are near its leaves, and with a few levels in one frame they are never made.
fn unfold(id: FunctionId, function: &mut Function, data: &mut Data, budget: &mut usize) {
    let mut body = function.clone();
    for instruction in body.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        if instruction.op == Op::StackHasRoom {
            instruction.op = Op::Constant(Constant::Bool(true));
        }
    }
    for _ in 0..MOST_UNFOLDINGS {
        let calls = callees(function).filter(|&callee| callee == id).count();
        if size(function) + calls * size(&body) <= LARGEST_UNFOLDED {
            let copy =
                |callee, data: &mut Data| (callee == id).then(|| Cow::Owned(with_new_locals(body.clone(), data)));
            inline_calls(function, data, budget, copy);
        }
    }
}

fn with_new_locals(mut function: Function, data: &mut Data) -> Function {
    let mut names = FxHashMap::default();
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        if let Op::Load(var) | Op::Store(var) | Op::AddressOf(var) = &mut instruction.op
            && data.vars[*var].home == Home::Local
        {
            *var = *names.entry(*var).or_insert_with(|| data.vars.push(data.vars[*var].clone()));
        }
    }
    function
}

fn inline_calls<'a>(
    caller: &mut Function,
    data: &mut Data,
    budget: &mut usize,
    body_of: impl Fn(FunctionId, &mut Data) -> Option<Cow<'a, Function>>,
) {
    let mut pending: Vec<_> = caller.blocks.indices().rev().collect();
    while let Some(block) = pending.pop() {
        let call = caller.blocks[block].instructions.iter().enumerate().find_map(|(index, instruction)| {
            match instruction.op {
                Op::Call(callee) => Some(index).zip(body_of(callee, data).filter(|body| size(body) <= *budget)),
                _ => None,
            }
        });
        if let Some((index, callee)) = call {
            *budget -= size(&callee);
            pending.push(splice(Builder { function: caller, data, block, line: None }, index, &callee));
        }
    }
}

/// Replaces an instruction of the builder's block with the callee's body, and gives the block that follows it.
///
/// The copies of a function that is not recursive share its locals, since no two of them can be running at once.
fn splice(mut ir: Builder<'_>, index: usize, callee: &Function) -> BlockId {
    let after = ir.new_sibling();
    let block = &mut ir.function.blocks[ir.block];
    let (mut rest, call, on_error) =
        (block.instructions.split_off(index + 1), block.instructions.remove(index), block.on_error);
    let (first_block, first_value) = (ir.function.blocks.next_idx(), ir.function.values.next_idx());
    let terminator = std::mem::replace(&mut ir.function.blocks[ir.block].terminator, Terminator::Jump(first_block));
    let result =
        callee.result.map(|ty| ir.data.add_var(format!("{}.result", callee.name), Cell::Word(ty), Home::Local));
    let load = result.map(|var| Instruction { op: Op::Load(var), operands: Default::default(), ..call });
    rest.splice(..0, load);
    ir.function.blocks[after] = Block { instructions: rest, terminator, ..ir.function.blocks[after] };

    ir.function.values.extend(callee.values.iter().copied());
    let renamed = |value: Value| match callee.parameters.iter().position(|&parameter| parameter == value) {
        Some(position) => call.operands[position],
        None => first_value + value,
    };
    for mut copy in callee.blocks.iter().cloned() {
        copy.operands_mut().for_each(|operand| *operand = renamed(*operand));
        copy.successors_mut().for_each(|target| *target += first_block);
        for instruction in &mut copy.instructions {
            (instruction.result, instruction.line) = (instruction.result.map(renamed), instruction.line.or(call.line));
        }
        ir.block = ir.function.blocks.push(Block { on_error, ..copy });
        if let Terminator::Return(value) = ir.function.blocks[ir.block].terminator {
            result.into_iter().zip(value).for_each(|(var, value)| ir.store(var, value));
            ir.terminate(Terminator::Jump(after));
        }
    }
    after
}
