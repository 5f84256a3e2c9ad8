//! Operators, and the types that their operands are brought to.

use basicc_abi::rules::StringOrder;
use basicc_abi::{Binary, Error, Unary, functions as rt};
use basicc_diagnostics::Span;
use basicc_dialect::{Expressions, FunctionPrecision, IntegerArithmetic};
use basicc_hir::{self as hir, Expr, IntOp, Primitive, Relation, Type};
use basicc_syntax::{self as ast, ExprKind, Infix, Operator, Prefix};

use super::convert::{expect_number, expect_string, truth_as_number};
use crate::Checker;
use crate::fault::{Checked, Fault};

pub(crate) fn relation(written: ast::Relation) -> Relation {
    Relation::new(written.less, written.equal, written.greater)
}

impl Checker<'_> {
    pub(super) fn prefix(&mut self, prefix: Prefix, operand: &ast::Expr) -> Checked<Expr> {
        if matches!(prefix, Prefix::Plus | Prefix::Minus) {
            self.check_no_sign(operand)?;
        }
        Ok(match prefix {
            // Microsoft's interpreters skip a plus sign without looking at what follows.
            Prefix::Plus if self.dialect.syntax.expressions == Expressions::Free => self.expr(operand)?,
            Prefix::Plus => self.number(operand)?,
            Prefix::Minus => match self.number(operand)? {
                value if value.ty.is_float() => self.unary(Unary::Negate, value),
                value if value.as_int().is_some_and(|whole| whole >= 0) => Expr::int(0).int_op(IntOp::Subtract, value),
                value => self.arithmetic(Binary::Subtract, Expr::int(0), value),
            },
            Prefix::Not if self.short_circuits() => self.condition(operand)?.negated(),
            Prefix::Not | Prefix::Complement => {
                let value = self.number(operand)?;
                let ty = self.logic_type(value.ty, value.ty);
                self.to_integer(value, ty).int_op(IntOp::Xor, Expr::int(-1))
            }
        })
    }

    fn check_no_sign(&self, mut operand: &ast::Expr) -> Checked<()> {
        while let ExprKind::Infix(_, left, _) = &operand.value {
            operand = left;
        }
        match operand.value {
            ExprKind::Prefix(Prefix::Plus | Prefix::Minus, _)
                if self.dialect.syntax.expressions != Expressions::Free =>
            {
                Err(Fault::syntax(operand.span, "a sign cannot follow an operator: put this in parentheses"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn infix(&mut self, infix: Infix, left: &ast::Expr, right: &ast::Expr) -> Checked<Expr> {
        if let (Infix::Other(operator @ (Operator::And | Operator::Or)), true) = (infix, self.short_circuits()) {
            return self.short_circuit(operator, left, right);
        }
        let first = self.expr(left)?;
        let first = self.set_aside(first);
        let second = self.right_operand(infix, right).map_err(|fault| fault.after([first.clone()]))?;
        let operator = match infix {
            Infix::Compare(written) => {
                self.check_not_chained(left, &first)?;
                return self.compare(relation(written), first, second, left.span.to(right.span));
            }
            Infix::Other(operator) => operator,
        };
        let plus_joins = !self.is_standard() && !self.dialect.syntax.precedence.has(Operator::Join);
        let joins = operator == Operator::Join || (operator == Operator::Add && first.ty == Type::Text && plus_joins);
        let expect = if joins { expect_string } else { expect_number };
        let first = expect(first, left.span)?;
        let second = expect(second, right.span).map_err(|fault| fault.after([first.clone()]))?;
        Ok(match operator {
            _ if joins => Expr::runtime(&rt::text_join, [first, second], Type::Text),
            Operator::Add => self.arithmetic(Binary::Add, first, second),
            Operator::Subtract => self.arithmetic(Binary::Subtract, first, second),
            Operator::Multiply => self.arithmetic(Binary::Multiply, first, second),
            Operator::Divide => self.arithmetic(Binary::Divide, first, second),
            Operator::Power => self.arithmetic(Binary::Power, first, second),
            Operator::IntegerDivide => self.divide_integers(IntOp::Quotient, first, second),
            Operator::Mod => self.divide_integers(IntOp::Remainder, first, second),
            Operator::And | Operator::Or | Operator::Xor | Operator::Eqv | Operator::Imp => {
                self.logic(operator, first, second)
            }
            Operator::Band => self.logic(Operator::And, first, second),
            Operator::Bor => self.logic(Operator::Or, first, second),
            Operator::Sign | Operator::Not | Operator::Bnot | Operator::Compare | Operator::Join => {
                return Err(Fault::syntax(left.span.to(right.span), format!("`{operator}` cannot join two operands")));
            }
        })
    }

    fn right_operand(&mut self, infix: Infix, right: &ast::Expr) -> Checked<Expr> {
        if !matches!(
            infix,
            Infix::Compare(_) | Infix::Other(Operator::And | Operator::Or | Operator::Band | Operator::Bor)
        ) {
            self.check_no_sign(right)?;
        }
        self.expr(right)
    }

    /// The Commodore ROM loses its note that a comparison is of strings when another comparison follows at once.
    fn check_not_chained(&self, left: &ast::Expr, value: &Expr) -> Checked<()> {
        let compares_strings = |node: &Expr| match node.kind {
            hir::ExprKind::Primitive(Primitive::TextEqual) => true,
            hir::ExprKind::Runtime(function) => function == &rt::text_compare,
            _ => false,
        };
        let mut first_operands = std::iter::successors(Some(value), |node| node.operands.first()).take(3);
        let is_chained = matches!(left.value, ExprKind::Infix(Infix::Compare(_), ..));
        if is_chained && !self.dialect.syntax.chained_string_comparisons && first_operands.any(compares_strings) {
            return Err(Fault::mismatch(left.span, "this comparison of strings needs parentheses"));
        }
        Ok(())
    }

    pub(crate) fn compare(&self, relation: Relation, left: Expr, right: Expr, span: Span) -> Checked<Expr> {
        let is_equality = [Relation::EQUAL, Relation::UNEQUAL].contains(&relation);
        match (left.ty == Type::Text, right.ty == Type::Text) {
            (false, false) => Ok(self.compare_numbers(relation, left, right)),
            (true, true) if is_equality => {
                let equal = Expr::primitive(Primitive::TextEqual, [left, right], Type::Bool);
                Ok(if relation == Relation::EQUAL { equal } else { equal.negated() })
            }
            (true, true) if self.dialect.strings.order == StringOrder::None => {
                Err(Fault::mismatch(span, "strings can be compared only with `=` and `<>`"))
            }
            (true, true) => {
                let outcome = Expr::runtime(&rt::text_compare, [left, right], Type::Integer);
                let wanted = outcome.int_op(IntOp::And, Expr::int(relation.bits().into()));
                Ok(wanted.int_compare(Relation::UNEQUAL, Expr::int(0)))
            }
            (is_string, _) => {
                let error = if is_string { Error::TypeMismatch } else { Error::NumberExpected };
                let fault = Fault::new(
                    basicc_diagnostics::Code::TypeMismatch,
                    error,
                    span,
                    "a string cannot be compared with a number",
                );
                Err(fault.after([left, right]))
            }
        }
    }

    pub(crate) fn compare_numbers(&self, relation: Relation, left: Expr, right: Expr) -> Expr {
        if !left.ty.is_float() && !right.ty.is_float() {
            return truth_as_number(left).int_compare(relation, truth_as_number(right));
        }
        let ty = self.float_type(left.ty, right.ty);
        let operands = [self.to_float(left, ty), self.to_float(right, ty)];
        Expr::primitive(Primitive::Compare(self.format(ty), relation), operands, Type::Bool)
    }

    pub(crate) fn arithmetic(&self, operation: Binary, left: Expr, right: Expr) -> Expr {
        let (left, right) = (truth_as_number(left), truth_as_number(right));
        let on_integers = match operation {
            Binary::Add => Some(IntOp::Add),
            Binary::Subtract => Some(IntOp::Subtract),
            Binary::Multiply => Some(IntOp::Multiply),
            Binary::Divide | Binary::Power => None,
        };
        if let Some(op) = on_integers.filter(|_| self.has_checked_integers() && !left.ty.max(right.ty).is_float()) {
            return overflow_checked(left.int_op(op, right));
        }
        let ty = match operation {
            Binary::Power => self.function_type(left.ty).max(self.function_type(right.ty)),
            _ => self.float_type(left.ty, right.ty),
        };
        let operands = [self.to_float(left, ty), self.to_float(right, ty)];
        Expr::primitive(Primitive::Binary(self.format(ty), operation), operands, ty)
    }

    fn has_checked_integers(&self) -> bool {
        self.dialect.numbers.integers == IntegerArithmetic::Checked
    }

    /// The float that holds both types. A single cannot hold a long.
    pub(crate) fn float_type(&self, left: Type, right: Type) -> Type {
        let needs_double = |ty| ty == Type::Double || (ty == Type::Long && self.has_checked_integers());
        if needs_double(left) || needs_double(right) { Type::Double } else { Type::Single }
    }

    /// The type of SQR and its kin for an argument's type.
    pub(crate) fn function_type(&self, argument: Type) -> Type {
        match self.dialect.numbers.functions {
            FunctionPrecision::Single => Type::Single,
            FunctionPrecision::OfArgument => self.float_type(argument, argument),
        }
    }

    fn logic_type(&self, left: Type, right: Type) -> Type {
        if self.has_checked_integers() && left.max(right) > Type::Integer { Type::Long } else { Type::Integer }
    }

    fn logic(&self, operator: Operator, left: Expr, right: Expr) -> Expr {
        match (operator, left.ty, right.ty) {
            (Operator::And, Type::Bool, Type::Bool) => {
                return Expr::primitive(Primitive::And, [left, right], Type::Bool);
            }
            (Operator::Or, Type::Bool, Type::Bool) => return Expr::primitive(Primitive::Or, [left, right], Type::Bool),
            _ => {}
        }
        let ty = self.logic_type(left.ty, right.ty);
        let (left, right) = (self.to_integer(left, ty), self.to_integer(right, ty));
        let inverted = |value: Expr| value.int_op(IntOp::Xor, Expr::int(-1));
        match operator {
            Operator::And => left.int_op(IntOp::And, right),
            Operator::Or => left.int_op(IntOp::Or, right),
            Operator::Eqv => inverted(left).int_op(IntOp::Xor, right),
            Operator::Imp => inverted(left).int_op(IntOp::Or, right),
            _ => left.int_op(IntOp::Xor, right),
        }
    }

    fn divide_integers(&self, op: IntOp, left: Expr, right: Expr) -> Expr {
        let ty = self.logic_type(left.ty, right.ty);
        let (left, right) = (self.to_integer(left, ty), self.to_integer(right, ty));
        if right.as_int().is_some_and(|divisor| divisor > 0) {
            return left.int_op(op, right);
        }
        let (dividend, divisor) = (Expr::bound(0, ty), Expr::bound(1, ty));
        let is_divisible = divisor.clone().int_compare(Relation::UNEQUAL, Expr::int(0));
        let result = dividend.int_op(op, divisor);
        let result =
            Expr::bind([left, right], Expr::choose(is_divisible, result, Expr::fail(Error::IntegerDivisionByZero, ty)));
        // -32768\-1 does not fit an integer.
        if self.has_checked_integers() { overflow_checked(result) } else { result.retyped(Type::Long) }
    }
}

fn overflow_checked(value: Expr) -> Expr {
    let (least, most) = value.ty.range();
    value.within(least, most, Error::IntegerOverflow)
}
