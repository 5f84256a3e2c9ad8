use basicc_abi::Error;

use crate::{
    ArrayId, ArrayStorage, Block, BlockId, Constant, Data, Failure, Function, Heat, Instruction, IntOp, LineId, Op,
    Primitive, Relation, Terminator, Type, Value, VarId,
};

/// Appends instructions to a function, one block at a time.
pub struct Builder<'a> {
    pub function: &'a mut Function,
    pub data: &'a mut Data,
    pub block: BlockId,
    pub line: Option<LineId>,
}

impl<'a> Builder<'a> {
    pub fn new(function: &'a mut Function, data: &'a mut Data) -> Self {
        Self { function, data, block: Function::ENTRY, line: None }
    }

    pub fn new_block(&mut self) -> BlockId {
        self.function.blocks.push(Block::default())
    }

    pub fn new_cold_block(&mut self) -> BlockId {
        self.function.blocks.push(Block { heat: Heat::Cold, ..Block::default() })
    }

    /// A block that continues the current one, and so has its handler.
    pub fn new_sibling(&mut self) -> BlockId {
        let &Block { on_error, heat, .. } = &self.function.blocks[self.block];
        self.function.blocks.push(Block { on_error, heat, ..Block::default() })
    }

    pub fn new_cold_sibling(&mut self) -> BlockId {
        let on_error = self.function.blocks[self.block].on_error;
        self.function.blocks.push(Block { on_error, heat: Heat::Cold, ..Block::default() })
    }

    pub fn terminate(&mut self, terminator: Terminator) {
        self.function.blocks[self.block].terminator = terminator;
    }

    /// Ends the current block and goes on in another.
    pub fn continue_in(&mut self, terminator: Terminator, next: BlockId) {
        self.terminate(terminator);
        self.block = next;
    }

    /// Appends an instruction that has a result.
    pub fn value(&mut self, op: Op, operands: &[Value], ty: Type) -> Value {
        let result = self.function.values.push(ty);
        self.push(Instruction { result: Some(result), op, operands: operands.into(), line: self.line });
        result
    }

    /// Appends an instruction that has none.
    pub fn effect(&mut self, op: Op, operands: &[Value]) {
        self.push(Instruction { result: None, op, operands: operands.into(), line: self.line });
    }

    pub fn push(&mut self, instruction: Instruction) {
        self.function.blocks[self.block].instructions.push(instruction);
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        let ty = constant.ty();
        self.value(Op::Constant(constant), &[], ty)
    }

    pub fn int(&mut self, value: i64) -> Value {
        self.constant(Constant::Int(value))
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        self.value(Op::Primitive(primitive), operands, primitive.signature().1)
    }

    pub fn int_op(&mut self, op: IntOp, left: Value, right: Value) -> Value {
        self.primitive(Primitive::Int(op), &[left, right])
    }

    pub fn int_op_with(&mut self, op: IntOp, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.int_op(op, left, right)
    }

    pub fn compare_with(&mut self, relation: Relation, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.primitive(Primitive::IntCompare(relation), &[left, right])
    }

    pub fn load(&mut self, var: VarId) -> Value {
        self.value(Op::Load(var), &[], self.data.vars[var].cell.value_type())
    }

    pub fn store(&mut self, var: VarId, value: Value) {
        self.effect(Op::Store(var), &[value]);
    }

    pub fn store_int(&mut self, var: VarId, value: i64) {
        let value = self.int(value);
        self.store(var, value);
    }

    pub fn store_zero(&mut self, var: VarId) {
        let zero = self.constant(Constant::zero(self.data.vars[var].cell.value_type()));
        self.store(var, zero);
    }

    pub fn array_base(&mut self, array: ArrayId) -> Value {
        match self.data.arrays[array].storage {
            ArrayStorage::Fixed { bytes, .. } => self.value(Op::AddressOf(bytes), &[], Type::Int),
            ArrayStorage::Heap { base, .. } => self.load(base),
        }
    }

    pub fn array_length(&mut self, array: ArrayId) -> Value {
        match self.data.arrays[array].storage {
            ArrayStorage::Fixed { length, .. } => self.int(length.into()),
            ArrayStorage::Heap { length, .. } => self.load(length),
        }
    }

    pub fn load_element(&mut self, array: ArrayId, index: Value) -> Value {
        let base = self.array_base(array);
        self.value(Op::LoadElement(array), &[base, index], self.data.arrays[array].element.value_type())
    }

    pub fn store_element(&mut self, array: ArrayId, index: Value, value: Value) {
        let base = self.array_base(array);
        self.effect(Op::StoreElement(array), &[base, index, value]);
    }

    pub fn require(&mut self, condition: Value, error: Error) {
        self.effect(Op::Check(Failure::Raise(error)), &[condition]);
    }

    pub fn require_within(&mut self, value: Value, least: i64, most: i64, error: Error) {
        let within = self.primitive(Primitive::Within { least, most }, &[value]);
        self.require(within, error);
    }

    /// Raises an error. Whatever is appended after it never runs.
    pub fn fail(&mut self, error: Error) {
        let never = self.constant(Constant::Bool(false));
        self.require(never, error);
    }
}
