//! Integers and truth values.

use basicc_ir::{Heat, IntOp, Relation};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value, types};

use super::{Known, Operand, Translator};

impl Translator<'_> {
    pub(super) fn int_op(&mut self, op: IntOp, left: Value, right: Operand) -> Value {
        let (known, right) = (right.known, right.value);
        match op {
            IntOp::Add => self.builder.ins().iadd(left, right),
            IntOp::Subtract => self.builder.ins().isub(left, right),
            IntOp::Multiply => self.builder.ins().imul(left, right),
            IntOp::Quotient | IntOp::Remainder | IntOp::FloorQuotient
                if !matches!(known, Known::Constant(_)) && self.block.heat == Heat::Hot =>
            {
                self.mostly_small_division(op, left, right)
            }
            IntOp::Quotient => self.builder.ins().sdiv(left, right),
            IntOp::Remainder => self.builder.ins().srem(left, right),
            IntOp::FloorQuotient if matches!(known, Known::Constant(1..)) => {
                // The floor of a negative quotient is the complement of the complement's quotient.
                let sign = self.with(left, 63, |ins, value, bits| ins.sshr(value, bits));
                let magnitude = self.builder.ins().bxor(left, sign);
                let quotient = self.builder.ins().udiv(magnitude, right);
                self.builder.ins().bxor(quotient, sign)
            }
            IntOp::FloorQuotient => self.floor_quotient(left, right),
            IntOp::SmallQuotient => self.small_quotient(left, right, known),
            IntOp::SmallRemainder => {
                let quotient = self.small_quotient(left, right, known);
                let product = self.builder.ins().imul(quotient, right);
                self.builder.ins().isub(left, product)
            }
            IntOp::Min => self.builder.ins().smin(left, right),
            IntOp::Max => self.builder.ins().smax(left, right),
            IntOp::And => self.builder.ins().band(left, right),
            IntOp::Or => self.builder.ins().bor(left, right),
            IntOp::Xor => self.builder.ins().bxor(left, right),
        }
    }

    /// Takes the constants out of a subscript, so that `A(X+1,Y-1)` shares its arithmetic with `A(X,Y)`.
    pub(super) fn as_sum(&mut self, op: IntOp, left: Operand, right: Operand) -> Known {
        let split = |operand: Operand| match operand.known {
            Known::Sum(rest, constant) => (rest, constant),
            _ => (operand.value, 0),
        };
        let ((rest, constant), (other_rest, other_constant)) = (split(left), split(right));
        let (rest, constant) = match (op, right.known) {
            (IntOp::Add | IntOp::Subtract, Known::Constant(addend)) => (rest, op.apply(constant, addend)),
            (IntOp::Multiply, Known::Constant(factor)) if constant != 0 => {
                (self.builder.ins().imul(rest, right.value), op.apply(constant, factor))
            }
            (IntOp::Add | IntOp::Subtract, _) if (constant, other_constant) != (0, 0) => {
                (self.int_op(op, rest, Operand::plain(other_rest)), op.apply(constant, other_constant))
            }
            _ => return Known::Nothing,
        };
        constant.map_or(Known::Nothing, |constant| Known::Sum(rest, constant))
    }

    fn small_quotient(&mut self, left: Value, right: Value, divisor: Known) -> Value {
        if matches!(divisor, Known::Constant(_)) {
            return self.builder.ins().udiv(left, right);
        }
        let (left, right) =
            (self.builder.ins().ireduce(types::I32, left), self.builder.ins().ireduce(types::I32, right));
        let quotient = self.builder.ins().udiv(left, right);
        self.builder.ins().uextend(types::I64, quotient)
    }

    /// Operands are nearly always small and positive, and a branch keeps the slower instruction off their path.
    fn mostly_small_division(&mut self, op: IntOp, left: Value, right: Value) -> Value {
        let (general, done) = (self.cold_block(), self.builder.create_block());
        let result = self.builder.append_block_param(done, types::I64);
        let both = self.builder.ins().bor(left, right);
        let is_small = self.within(both, 0, i32::MAX.into());
        self.leave_unless(is_small, general, &[]);
        let small_op = if op == IntOp::Remainder { IntOp::SmallRemainder } else { IntOp::SmallQuotient };
        let small = self.int_op(small_op, left, Operand::plain(right));
        self.builder.ins().jump(done, &[small.into()]);

        self.builder.switch_to_block(general);
        let large = match op {
            IntOp::Quotient => self.builder.ins().sdiv(left, right),
            IntOp::Remainder => self.builder.ins().srem(left, right),
            _ => self.floor_quotient(left, right),
        };
        self.builder.ins().jump(done, &[large.into()]);
        self.switch_to(done);
        result
    }

    fn floor_quotient(&mut self, left: Value, right: Value) -> Value {
        let (quotient, remainder) = (self.builder.ins().sdiv(left, right), self.builder.ins().srem(left, right));
        let signs = self.builder.ins().bxor(remainder, right);
        let correction = self.with(signs, 63, |ins, value, bits| ins.sshr(value, bits));
        let lowered = self.builder.ins().iadd(quotient, correction);
        self.builder.ins().select(remainder, lowered, quotient)
    }

    pub(super) fn int_compare(&mut self, relation: Relation, left: Value, right: Value) -> Value {
        let condition = match relation.outcomes() {
            [true, false, false] => IntCC::SignedLessThan,
            [true, true, false] => IntCC::SignedLessThanOrEqual,
            [false, true, false] => IntCC::Equal,
            [true, false, true] => IntCC::NotEqual,
            [false, true, true] => IntCC::SignedGreaterThanOrEqual,
            [false, false, true] => IntCC::SignedGreaterThan,
            [always, ..] => return self.builder.ins().iconst(types::I8, i64::from(always)),
        };
        self.builder.ins().icmp(condition, left, right)
    }

    pub(super) fn within(&mut self, value: Value, least: i64, most: i64) -> Value {
        match (least, most) {
            (i64::MIN, _) => self.compare_with(IntCC::SignedLessThanOrEqual, value, most),
            (_, i64::MAX) => self.compare_with(IntCC::SignedGreaterThanOrEqual, value, least),
            (-0x8000_0000, 0x7FFF_FFFF) => {
                let narrow = self.builder.ins().ireduce(types::I32, value);
                let widened = self.builder.ins().sextend(types::I64, narrow);
                self.builder.ins().icmp(IntCC::Equal, widened, value)
            }
            _ => {
                let offset = self.with(value, least.wrapping_neg(), |ins, value, least| ins.iadd(value, least));
                self.compare_with(IntCC::UnsignedLessThanOrEqual, offset, most.wrapping_sub(least))
            }
        }
    }

    pub(super) fn below(&mut self, index: Value, length: Value) -> Value {
        self.builder.ins().icmp(IntCC::UnsignedLessThan, index, length)
    }

    pub(super) fn not(&mut self, value: Value) -> Value {
        self.compare_with(IntCC::Equal, value, 0)
    }

    pub(super) fn compare_with(&mut self, condition: IntCC, left: Value, right: i64) -> Value {
        self.with(left, right, |ins, left, right| ins.icmp(condition, left, right))
    }

    /// Applies an instruction to an integer and a constant of its type.
    pub(super) fn with(
        &mut self,
        left: Value,
        right: i64,
        apply: impl FnOnce(cranelift_frontend::FuncInstBuilder<'_, '_>, Value, Value) -> Value,
    ) -> Value {
        let ty = self.builder.func.dfg.value_type(left);
        let right = self.builder.ins().iconst(ty, right);
        apply(self.builder.ins(), left, right)
    }

    pub(super) fn shift_right(&mut self, value: Value, bits: u32) -> Value {
        self.with(value, bits.into(), |ins, value, bits| ins.ushr(value, bits))
    }

    pub(super) fn shift_left(&mut self, value: Value, bits: u32) -> Value {
        self.with(value, bits.into(), |ins, value, bits| ins.ishl(value, bits))
    }

    pub(super) fn mask(&mut self, value: Value, mask: i64) -> Value {
        self.with(value, mask, |ins, value, mask| ins.band(value, mask))
    }

    pub(super) fn add(&mut self, value: Value, addend: i64) -> Value {
        self.with(value, addend, |ins, value, addend| ins.iadd(value, addend))
    }
}
