//! Makes every value local to its block, by passing those that outlive it through variables.

use basicc_ir::{Builder, Cell, Data, Function, Home, Instruction, Op, Value, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::definitions;

pub(super) fn run(function: &mut Function, data: &mut Data) {
    let foreign: Vec<Vec<Value>> = function
        .blocks
        .iter_enumerated()
        .map(|(id, block)| {
            let parameters = function.parameters.iter().copied().filter(|_| id == Function::ENTRY);
            let mut own: FxHashSet<_> = block.results().chain(parameters).collect();
            block.operands().filter(|&value| own.insert(value)).collect()
        })
        .collect();
    // How a block gets a value that is not its own: a constant is made again, and anything else is loaded.
    let definitions = definitions(function);
    let mut sources = FxHashMap::<Value, Op>::default();
    for &value in foreign.iter().flatten() {
        sources.entry(value).or_insert_with(|| match definitions[value] {
            Some(Instruction { op: op @ (Op::Constant(_) | Op::AddressOf(_)), .. }) => op.clone(),
            _ => Op::Load(data.add_var("kept", Cell::Word(function.values[value]), Home::Local)),
        });
    }
    let keeper = |value: Value| -> Option<(VarId, Value)> {
        if let Op::Load(var) = sources.get(&value)? { Some((*var, value)) } else { None }
    };
    let mut ir = Builder::new(function, data);
    for (id, foreign) in ir.function.blocks.indices().zip(foreign) {
        ir.block = id;
        let instructions = std::mem::take(&mut ir.function.blocks[id].instructions);
        let fetch = |value: Value| (value, ir.value(sources[&value].clone(), &[], ir.function.values[value]));
        let copies: FxHashMap<_, _> = foreign.into_iter().map(fetch).collect();
        let parameters = if id == Function::ENTRY { ir.function.parameters.clone() } else { Vec::new() };
        parameters.into_iter().filter_map(keeper).for_each(|(var, value)| ir.store(var, value));
        for instruction in instructions {
            let kept = instruction.result.and_then(keeper);
            ir.push(instruction);
            kept.into_iter().for_each(|(var, value)| ir.store(var, value));
        }
        ir.function.blocks[id]
            .operands_mut()
            .for_each(|operand| *operand = copies.get(operand).copied().unwrap_or(*operand));
    }
}
