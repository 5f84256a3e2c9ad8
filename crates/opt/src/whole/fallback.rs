//! The way from a failed guard back to the ordinary code.

use std::collections::BTreeSet;

use basicc_ir::{
    ArrayId, Block, BlockId, Builder, Cell, Constant, Data, Function, Heat, Home, IntOp, Op, Primitive, Relation,
    Terminator, Type, Value, VarId,
};
use rustc_hash::FxHashMap;

use super::Plan;
use super::twin::Forms;
use crate::analysis::Liveness;

/// A guard, and the point in the original function at which the ordinary code takes over from it.
pub(super) struct Exit {
    pub stub: BlockId,
    pub block: BlockId,
    pub index: usize,
    /// As `live_values` gives them, with their fast forms.
    pub live: Vec<(Value, Forms)>,
    /// The result of a call that has itself fallen back, and so could not return it as an integer.
    pub returned: Option<Value>,
}

/// The values that a block defines before an instruction and uses from there on.
pub(super) fn live_values(block: &Block, index: usize) -> BTreeSet<Value> {
    let mut live = BTreeSet::from_iter(block.terminator.operand());
    for instruction in block.instructions[index..].iter().rev() {
        instruction.result.iter().for_each(|result| _ = live.remove(result));
        live.extend(&instruction.operands);
    }
    live
}

pub(super) fn in_original_type(ir: &mut Builder<'_>, forms: Forms, ty: Type) -> Value {
    match (forms.plain, forms.whole) {
        (Some(value), _) => value,
        (None, Some(whole)) => as_real(ir, whole.value, ty),
        (None, None) => ir.constant(Constant::zero(ty)),
    }
}

fn as_real(ir: &mut Builder<'_>, int: Value, ty: Type) -> Value {
    if let Type::Real(format) = ty { ir.primitive(Primitive::FromInt(format), &[int]) } else { int }
}

/// Adds the ordinary code to a twin, cut at each point where a guard can enter it, and fills in the guards' stubs.
pub(super) fn attach(ir: Builder<'_>, original: &Function, plan: &Plan, exits: Vec<Exit>, result_is_whole: bool) {
    let liveness = Liveness::of(original, ir.data);
    let locals: Vec<_> = exits.iter().map(|exit| liveness.before(&original.blocks[exit.block], exit.index)).collect();
    let mut ordinary = Ordinary { first: ir.function.blocks.next_idx(), ir, original, carriers: FxHashMap::default() };
    // What carries values over a cut belongs to no line.
    ordinary.ir.line = None;
    original.blocks.iter().for_each(|_| _ = ordinary.ir.new_block());
    let cuts: BTreeSet<_> = exits.iter().map(|exit| (exit.block, exit.index)).collect();
    let mut entries = FxHashMap::default();
    for id in original.blocks.indices() {
        let cuts = cuts.range((id, 0)..=(id, usize::MAX)).map(|&(_, index)| index);
        entries.extend(ordinary.copy(id, cuts).into_iter().map(|(index, entry)| ((id, index), entry)));
        if let Terminator::Return(Some(value)) = ordinary.ir.function.blocks[ordinary.ir.block].terminator
            && result_is_whole
        {
            ordinary.ir.store(plan.results[&ordinary.ir.function.values[value]], value);
            let dummy = ordinary.ir.int(0);
            ordinary.ir.terminate(Terminator::Return(Some(dummy)));
        }
    }
    for (exit, locals) in exits.into_iter().zip(locals) {
        let entry = entries[&(exit.block, exit.index)];
        ordinary.fill_stub(exit, locals, entry, plan);
    }
}

struct Ordinary<'a> {
    ir: Builder<'a>,
    original: &'a Function,
    /// The copy of the original's first block.
    first: BlockId,
    /// The locals that carry live values over a cut, by type and position.
    carriers: FxHashMap<(Type, usize), VarId>,
}

impl Ordinary<'_> {
    fn carrier(&mut self, position: usize, value: Value) -> VarId {
        let ty = self.original.values[value];
        *self
            .carriers
            .entry((ty, position))
            .or_insert_with(|| self.ir.data.add_var("carried", Cell::Word(ty), Home::Local))
    }

    /// Copies a block, and gives the block that starts at each cut.
    fn copy(&mut self, id: BlockId, cuts: impl Iterator<Item = usize>) -> Vec<(usize, BlockId)> {
        let mut block = self.original.blocks[id].clone();
        block.successors_mut().for_each(|target| *target += self.first);
        self.ir.block = self.first + id;
        self.ir.function.blocks[self.ir.block] =
            Block { on_error: block.on_error, heat: block.heat, ..Block::default() };
        let (mut entries, mut renamed, mut start) = (Vec::new(), FxHashMap::default(), 0);
        for cut in cuts.map(Some).chain([None]) {
            for mut instruction in block.instructions[start..cut.unwrap_or(block.instructions.len())].iter().cloned() {
                instruction
                    .operands
                    .iter_mut()
                    .for_each(|operand| *operand = renamed.get(operand).copied().unwrap_or(*operand));
                self.ir.push(instruction);
            }
            let Some(cut) = cut else { break };
            let live = live_values(&block, cut);
            for (position, &value) in live.iter().enumerate() {
                let carrier = self.carrier(position, value);
                self.ir.store(carrier, renamed.get(&value).copied().unwrap_or(value));
            }
            let entry = self.ir.new_sibling();
            self.ir.continue_in(Terminator::Jump(entry), entry);
            for (position, &value) in live.iter().enumerate() {
                let constant = block.instructions[..cut]
                    .iter()
                    .find(|earlier| earlier.result == Some(value) && is_constant(&earlier.op));
                let op =
                    constant.map_or_else(|| Op::Load(self.carrier(position, value)), |constant| constant.op.clone());
                renamed.insert(value, self.ir.value(op, &[], self.original.values[value]));
            }
            entries.push((cut, entry));
            start = cut;
        }
        block
            .terminator
            .operand_mut()
            .into_iter()
            .for_each(|operand| *operand = renamed.get(operand).copied().unwrap_or(*operand));
        self.ir.terminate(block.terminator);
        entries
    }

    fn fill_stub(&mut self, exit: Exit, live_locals: BTreeSet<VarId>, entry: BlockId, plan: &Plan) {
        (self.ir.block, self.ir.line) = (exit.stub, None);
        self.ir.effect(Op::Call(plan.converter()), &[]);
        live_locals.into_iter().for_each(|var| convert_var(&mut self.ir, var, plan));
        for (position, (value, forms)) in exit.live.into_iter().enumerate() {
            let ty = self.original.values[value];
            let carried = if exit.returned == Some(value) {
                self.ir.load(plan.results[&ty])
            } else {
                in_original_type(&mut self.ir, forms, ty)
            };
            let carrier = self.carrier(position, value);
            self.ir.store(carrier, carried);
        }
        self.ir.terminate(Terminator::Jump(entry));
    }
}

fn is_constant(op: &Op) -> bool {
    matches!(op, Op::Constant(_) | Op::AddressOf(_))
}

fn convert_var(ir: &mut Builder<'_>, var: VarId, plan: &Plan) {
    if let Some(twin) = plan.whole_var(var) {
        let int = ir.load(twin);
        let real = as_real(ir, int, ir.data.vars[var].cell.value_type());
        ir.store(var, real);
    }
}

/// The function that converts every global integer back, the first time that it is called.
pub(super) fn converter(plan: &Plan, data: &mut Data) -> Function {
    let mut function = Function::new("fall_back", &[], None);
    function.blocks[Function::ENTRY].heat = Heat::Cold;
    let mut ir = Builder::new(&mut function, data);
    let (convert, done) = (ir.new_block(), ir.new_block());
    let fallen_back = ir.load(plan.fallen_back);
    let is_first = ir.compare_with(Relation::EQUAL, fallen_back, 0);
    ir.continue_in(Terminator::Branch(is_first, [convert, done]), convert);
    ir.store_int(plan.fallen_back, 1);
    for var in plan.vars.indices() {
        if ir.data.vars[var].home == Home::Global {
            convert_var(&mut ir, var, plan);
        }
    }
    let counter = ir.data.add_var("index", Cell::Int32, Home::Local);
    for (array, twin) in plan.arrays.iter_enumerated().filter_map(|(array, twin)| Some((array, (*twin)?))) {
        if ir.data.arrays[array].element != ir.data.arrays[twin].element {
            convert_array(&mut ir, array, twin, counter);
        }
    }
    ir.continue_in(Terminator::Jump(done), done);
    ir.terminate(Terminator::Return(None));
    function
}

/// The integers are no wider than the floats that replace them, so going from the end overwrites none too soon.
fn convert_array(ir: &mut Builder<'_>, array: ArrayId, twin: ArrayId, counter: VarId) {
    let [test, body, done] = [(); 3].map(|()| ir.new_block());
    let length = ir.array_length(array);
    ir.store(counter, length);
    ir.continue_in(Terminator::Jump(test), test);
    let left = ir.load(counter);
    let has_more = ir.compare_with(Relation::GREATER, left, 0);
    ir.continue_in(Terminator::Branch(has_more, [body, done]), body);
    let index = ir.int_op_with(IntOp::Subtract, left, 1);
    let int = ir.load_element(twin, index);
    let real = as_real(ir, int, ir.data.arrays[array].element.value_type());
    ir.store_element(array, index, real);
    ir.store(counter, index);
    ir.continue_in(Terminator::Jump(test), done);
}
