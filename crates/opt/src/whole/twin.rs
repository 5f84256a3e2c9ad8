//! Builds a function's fast twin.
//!
//! Its first blocks are the fast versions of the original's, under the same numbers. The ordinary code follows.

use basicc_abi::{Binary, Format, Rounding, Unary};
use basicc_ir::{
    Block, BlockId, Builder, Cell, Constant, Data, Failure, Function, FunctionId, Instruction, IntOp, Op, Primitive,
    Relation, Terminator, Type, Value,
};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::Plan;
use super::fallback::{self, Exit};
use super::idioms::{Idiom, Kind, Stage};
use super::infer::{Node, exact_limit, factor_limit, whole_value};

pub(super) fn build(id: FunctionId, original: &Function, plan: &Plan, data: &mut Data) -> Function {
    let mut function =
        Function { name: format!("{}.whole", original.name), parameters: Vec::new(), ..original.clone() };
    function.blocks.iter_mut().for_each(|block| block.instructions.clear());
    let ir = Builder::new(&mut function, data);
    let mut twin = Twin {
        id,
        original,
        plan,
        ir,
        uses: original.use_counts(),
        forms: FxHashMap::default(),
        exits: Vec::new(),
        index: 0,
    };
    twin.signature();
    for (id, block) in original.blocks.iter_enumerated() {
        twin.block(id, block);
    }
    let result_is_whole = twin.result_limit(id, original.result).is_some();
    fallback::attach(twin.ir, original, plan, twin.exits, result_is_whole);
    function
}

/// An integer, and the greatest magnitude that it can have.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    pub value: Value,
    most: i64,
}

/// How the fast code has one of the original's values. It may have it both ways.
#[derive(Clone, Copy, Default)]
pub(super) struct Forms {
    pub plain: Option<Value>,
    pub whole: Option<Whole>,
}

struct Twin<'a> {
    id: FunctionId,
    original: &'a Function,
    plan: &'a Plan,
    ir: Builder<'a>,
    uses: IndexVec<Value, u32>,
    /// For the values of the current block.
    forms: FxHashMap<Value, Forms>,
    exits: Vec<Exit>,
    /// The instruction of the current block at which the ordinary code would take over.
    index: usize,
}

impl Twin<'_> {
    fn limit(&self, node: Node, ty: Type) -> Option<i64> {
        self.plan.inference.limit(node, ty)
    }

    fn result_limit(&self, function: FunctionId, ty: Option<Type>) -> Option<i64> {
        self.limit(Node::Result(function), ty?)
    }

    fn signature(&mut self) {
        for &parameter in &self.original.parameters {
            let ty = self.original.values[parameter];
            let limit = self.limit(Node::Value(self.id, parameter), ty);
            let value = self.ir.function.values.push(limit.map_or(ty, |_| Type::Int));
            self.ir.function.parameters.push(value);
            self.define(parameter, value, limit);
        }
        if self.result_limit(self.id, self.original.result).is_some() {
            self.ir.function.result = Some(Type::Int);
        }
    }

    /// Notes a value's fast form, which is an integer if it has a limit.
    fn define(&mut self, original: Value, value: Value, limit: Option<i64>) {
        let whole = limit.map(|most| Whole { value, most });
        self.forms.insert(original, Forms { plain: whole.is_none().then_some(value), whole });
    }

    fn block(&mut self, id: BlockId, block: &Block) {
        (self.ir.block, self.index) = (id, 0);
        while let Some(instruction) = block.instructions.get(self.index) {
            self.ir.line = instruction.line;
            let idiom = Idiom::starting(&block.instructions[self.index..], &self.uses);
            self.index += idiom.and_then(|idiom| self.idiom(&idiom)).unwrap_or_else(|| {
                self.instruction(instruction);
                1
            });
        }
        let mut terminator = block.terminator.clone();
        let limit =
            self.result_limit(self.id, self.original.result).filter(|_| matches!(terminator, Terminator::Return(_)));
        terminator.operand_mut().into_iter().for_each(|operand| *operand = self.passed(*operand, limit));
        self.ir.terminate(terminator);
        self.forms.clear();
    }

    fn instruction(&mut self, instruction: &Instruction) {
        let operands = instruction.operands.as_slice();
        let bound = |cell| if let Cell::Bounded(most) = cell { Some(most) } else { None };
        match instruction.op {
            Op::Load(var) | Op::Store(var) if let Some(twin) = self.plan.whole_var(var) => {
                let op = if instruction.result.is_some() { Op::Load(twin) } else { Op::Store(twin) };
                let limit = bound(self.ir.data.vars[twin].cell);
                self.copy(instruction, op, &[limit], limit);
            }
            Op::LoadElement(array) | Op::StoreElement(array) if let Some(twin) = self.plan.arrays[array] => {
                let op = if instruction.result.is_some() { Op::LoadElement(twin) } else { Op::StoreElement(twin) };
                let limit = bound(self.ir.data.arrays[twin].element);
                self.copy(instruction, op, &[None, None, limit], limit);
            }
            Op::Call(callee) => self.call(instruction, callee),
            Op::Primitive(Primitive::Compare(_, relation))
                if operands.iter().all(|&value| self.whole(value).is_some()) =>
            {
                self.copy(instruction, Op::Primitive(Primitive::IntCompare(relation)), &[Some(i64::MAX); 2], None);
            }
            Op::Primitive(Primitive::ToInt(..))
                if let Some((whole, result)) = self.whole(operands[0]).zip(instruction.result) =>
            {
                self.define(result, whole.value, None);
            }
            _ => self.number(instruction),
        }
    }

    /// Emits an instruction under a new operation. An operand or the result is an integer where it has a limit.
    fn copy(&mut self, instruction: &Instruction, op: Op, operand_limits: &[Option<i64>], result_limit: Option<i64>) {
        let limits = operand_limits.iter().copied().chain(std::iter::repeat(None));
        let operands: Vec<_> =
            instruction.operands.iter().zip(limits).map(|(&value, limit)| self.passed(value, limit)).collect();
        match instruction.result {
            Some(result) => {
                let value =
                    self.ir.value(op, &operands, result_limit.map_or(self.original.values[result], |_| Type::Int));
                self.define(result, value, result_limit);
            }
            None => self.ir.effect(op, &operands),
        }
    }

    fn call(&mut self, instruction: &Instruction, callee: FunctionId) {
        // A function's parameters are its first values.
        let limit = |(index, &argument): (usize, &Value)| {
            self.limit(Node::Value(callee, Value::new(index)), self.original.values[argument])
        };
        let limits: Vec<_> = instruction.operands.iter().enumerate().map(limit).collect();
        let result_limit = self.result_limit(callee, instruction.result.map(|result| self.original.values[result]));
        self.copy(instruction, Op::Call(self.plan.twin_of(callee)), &limits, result_limit);
        let fallen_back = self.ir.load(self.plan.fallen_back);
        let is_fast = self.ir.compare_with(Relation::EQUAL, fallen_back, 0);
        self.leave_unless(is_fast, self.index + 1, instruction.result.filter(|_| result_limit.is_some()));
    }

    /// Any other instruction, in integers if the inference says so.
    fn number(&mut self, instruction: &Instruction) {
        let typed = instruction.result.map(|result| (result, self.original.values[result]));
        let Some((result, Type::Real(format))) = typed else {
            return self.copy(instruction, instruction.op.clone(), &[], None);
        };
        let is_whole = self.plan.inference.is_whole(Node::Value(self.id, result));
        if let Some(whole) = is_whole.then(|| self.in_integers(instruction, format)).flatten() {
            let whole = self.guarded(whole, exact_limit(format));
            return self.define(result, whole.value, Some(whole.most));
        }
        self.copy(instruction, instruction.op.clone(), &[], None);
        let whole = match instruction.op {
            Op::Constant(Constant::Real(_, real)) => {
                whole_value(format, real).map(|value| Whole { value: self.ir.int(value), most: value.abs() })
            }
            _ if is_whole => Some(self.converted(instruction, result, format)),
            _ => None,
        };
        self.forms.entry(result).or_default().whole = whole;
    }

    fn in_integers(&mut self, instruction: &Instruction, format: Format) -> Option<Whole> {
        let Op::Primitive(primitive) = instruction.op else { return None };
        if let Primitive::FromInt(_) = primitive {
            return Some(Whole { value: self.plain(instruction.operands[0]), most: exact_limit(format) });
        }
        let operands: Vec<_> = instruction.operands.iter().map(|&value| self.whole(value)).collect::<Option<_>>()?;
        Some(match (primitive, operands.as_slice()) {
            (Primitive::Binary(_, Binary::Add), &[left, right]) => {
                self.apply(IntOp::Add, left, right, left.most + right.most)
            }
            (Primitive::Binary(_, Binary::Subtract), &[left, right]) => {
                self.apply(IntOp::Subtract, left, right, left.most + right.most)
            }
            (Primitive::Binary(_, Binary::Multiply), &[left, right]) => self.product(left, right, format),
            (Primitive::Binary(_, Binary::Divide), &[left, right]) => {
                let remainder = self.divided(IntOp::Remainder, left, right);
                let is_exact = self.ir.compare_with(Relation::EQUAL, remainder.value, 0);
                self.leave_unless(is_exact, self.index, None);
                self.apply(IntOp::Quotient, left, right, left.most)
            }
            (Primitive::Unary(_, Unary::Negate), &[operand]) => self.negated(operand),
            (Primitive::Unary(_, Unary::Abs), &[operand]) => {
                let negated = self.negated(operand);
                self.apply(IntOp::Max, operand, negated, operand.most)
            }
            (Primitive::Unary(_, Unary::Sign), &[operand]) => {
                let capped = self.ir.int_op_with(IntOp::Min, operand.value, 1);
                Whole { value: self.ir.int_op_with(IntOp::Max, capped, -1), most: 1 }
            }
            (
                Primitive::Unary(_, Unary::Floor | Unary::Truncate | Unary::Round | Unary::RoundLimit)
                | Primitive::Convert { .. },
                &[operand],
            ) => operand,
            _ => return None,
        })
    }

    fn apply(&mut self, op: IntOp, left: Whole, right: Whole, most: i64) -> Whole {
        Whole { value: self.ir.int_op(op, left.value, right.value), most }
    }

    fn negated(&mut self, operand: Whole) -> Whole {
        let zero = self.ir.int(0);
        Whole { value: self.ir.int_op(IntOp::Subtract, zero, operand.value), ..operand }
    }

    fn product(&mut self, mut left: Whole, right: Whole, format: Format) -> Whole {
        let mut right = self.guarded(right, factor_limit(format));
        if left.most.checked_mul(right.most).is_none() {
            // The factor that has less room keeps it, and the other gets what is left of 64 bits.
            let room = |other: Whole| i64::MAX / other.most.min(i32::MAX.into());
            (left, right) = if left.most < right.most {
                (self.guarded(left, i32::MAX.into()), self.guarded(right, room(left)))
            } else {
                (self.guarded(left, room(right)), self.guarded(right, i32::MAX.into()))
            };
        }
        self.apply(IntOp::Multiply, left, right, left.most * right.most)
    }

    /// Gives its length, if its operands are integers. No format's quotient is inexact enough to reach a whole number.
    fn idiom(&mut self, &Idiom { kind, operands, result, length }: &Idiom) -> Option<usize> {
        let (dividend, divisor) = (self.whole(operands[0])?, self.whole(operands[1])?);
        let Type::Real(format) = self.original.values[operands[0]] else { return None };
        let most = match (format, kind) {
            // A comparison rounds only the last byte of its right operand, and does not carry.
            (Format::Cbm2 | Format::Cbm7, Kind::Divisible { right: Stage::Nothing, .. }) => (1 << 23) - 1,
            // Rounding the quotient, as BASIC 7.0's INT does too, takes some of the margin.
            (Format::Cbm7, _) | (Format::Cbm2, Kind::Divisible { .. }) => exact_limit(format) / 2,
            (Format::Decimal, Kind::Divisible { .. }) => exact_limit(format) / 8,
            _ => exact_limit(format),
        };
        let dividend = self.guarded(dividend, most);
        match kind {
            Kind::Quotient(rounding) => {
                let op = if rounding == Unary::Floor { IntOp::FloorQuotient } else { IntOp::Quotient };
                let quotient = self.divided(op, dividend, divisor);
                self.define(result, quotient.value, Some(quotient.most));
            }
            Kind::Divisible { relation, .. } => {
                let remainder = self.divided(IntOp::Remainder, dividend, divisor);
                let holds = self.ir.compare_with(relation, remainder.value, 0);
                self.define(result, holds, None);
            }
        }
        Some(length)
    }

    fn divided(&mut self, op: IntOp, dividend: Whole, divisor: Whole) -> Whole {
        let is_defined = self.ir.compare_with(Relation::UNEQUAL, divisor.value, 0);
        self.leave_unless(is_defined, self.index, None);
        self.apply(op, dividend, divisor, dividend.most)
    }

    /// The integer form of a float that has just been computed, which is whole by construction or by guess.
    fn converted(&mut self, instruction: &Instruction, result: Value, format: Format) -> Whole {
        let real = self.plain(result);
        let value = self.ir.primitive(Primitive::ToInt(format, Rounding::Truncate), &[real]);
        // Commodore's INT leaves the fraction on a number of 2^31 or more.
        let most = if matches!(format, Format::Cbm2 | Format::Cbm7) { i32::MAX.into() } else { exact_limit(format) };
        let fits = self.ir.primitive(Primitive::Within { least: -most, most }, &[value]);
        self.leave_unless(fits, self.index + 1, None);
        if !matches!(instruction.op, Op::Primitive(Primitive::Unary(_, Unary::Floor | Unary::Truncate | Unary::Sign))) {
            let back = self.ir.primitive(Primitive::FromInt(format), &[value]);
            let is_whole = self.ir.primitive(Primitive::Compare(format, Relation::EQUAL), &[real, back]);
            self.leave_unless(is_whole, self.index + 1, None);
        }
        Whole { value, most }
    }

    fn whole(&self, value: Value) -> Option<Whole> {
        self.forms.get(&value)?.whole
    }

    /// A value in its original type.
    fn plain(&mut self, value: Value) -> Value {
        let forms = self.forms.entry(value).or_default();
        *forms.plain.insert(fallback::in_original_type(&mut self.ir, *forms, self.original.values[value]))
    }

    /// A value as an integer within a limit, or with none, in its original type.
    fn passed(&mut self, value: Value, limit: Option<i64>) -> Value {
        match self.whole(value).zip(limit) {
            Some((whole, most)) => self.guarded(whole, most).value,
            None => self.plain(value),
        }
    }

    fn guarded(&mut self, whole: Whole, most: i64) -> Whole {
        if whole.most > most {
            let fits = self.ir.primitive(Primitive::Within { least: -most, most }, &[whole.value]);
            self.leave_unless(fits, self.index, None);
        }
        Whole { most: whole.most.min(most), ..whole }
    }

    /// Unless the condition holds, goes on from an instruction of the ordinary code.
    fn leave_unless(&mut self, condition: Value, index: usize, returned: Option<Value>) {
        let (stub, block) = (self.ir.new_cold_block(), self.ir.block);
        self.ir.effect(Op::Check(Failure::Exit(stub)), &[condition]);
        let live = fallback::live_values(&self.original.blocks[block], index);
        let live = live.into_iter().map(|value| (value, self.forms.get(&value).copied().unwrap_or_default())).collect();
        self.exits.push(Exit { stub, block, index, live, returned });
    }
}
