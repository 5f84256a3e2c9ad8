//! Mathematics and random numbers.

use basicc_abi::{Error, Unary, functions as rt};
use basicc_dialect::IntegerArithmetic;
use basicc_hir::{Constant, Expr, IntOp, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Float, Number};
use super::{Arguments, Builtin, function, runs, statement};
use crate::Checker;

pub(super) static TABLE: &[Builtin] = &[
    function("ABS", &[Number], Expand(abs), "The magnitude."),
    function("SGN", &[Number], Expand(sign), "-1, 0 or 1, by the sign."),
    function("INT", &[Number], Expand(|c, a| whole_part(c, a, Unary::Floor)), "The floor."),
    function("FIX", &[Number], Expand(|c, a| whole_part(c, a, Unary::Truncate)), "The number without its fraction."),
    function("SQR", &[Float], Expand(|c, mut a| c.unary(Unary::Sqrt, a.take())), "The square root."),
    function("EXP", &[Float], Expand(|c, mut a| c.unary(Unary::Exp, a.take())), "e to a power."),
    function("LOG", &[Float], Expand(|c, mut a| c.unary(Unary::Log, a.take())), "The natural logarithm."),
    function("SIN", &[Float], Expand(|c, mut a| c.unary(Unary::Sin, a.take())), "The sine."),
    function("COS", &[Float], Expand(|c, mut a| c.unary(Unary::Cos, a.take())), "The cosine."),
    function("TAN", &[Float], Expand(|c, mut a| c.unary(Unary::Tan, a.take())), "The tangent."),
    function("ATN", &[Float], Expand(|c, mut a| c.unary(Unary::Atn, a.take())), "The arctangent."),
    function("PI", &[], Expand(pi), "π."),
    function("CINT", &[Number], Expand(|c, mut a| c.stored(a.take(), Type::Integer)), "The number as an integer."),
    function("CLNG", &[Number], Expand(|c, mut a| c.stored(a.take(), Type::Long)), "The number as a long."),
    function("CSNG", &[Number], Expand(|c, mut a| c.stored(a.take(), Type::Single)), "The number as a single."),
    function("CDBL", &[Number], Expand(|c, mut a| c.stored(a.take(), Type::Double)), "The number as a double."),
    function("RND", &[], Runtime(&rt::random, Type::Single), "The next random number."),
    function("RND", &[Number], Expand(random_with), "A random number, chosen by the argument's sign."),
    function("RND.bare", &[], Runtime(&rt::random, Type::Single), "The next random number."),
    function("RND.argument", &[Number], Expand(random_with), "A random number, chosen by the argument's sign."),
    statement("RANDOMIZE", &[Number], Expand(randomize_with), "Seeds RND."),
    statement("RANDOMIZE.bare", &[], runs(&rt::randomize), "Seeds RND from the clock."),
];

fn abs(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let value = arguments.take();
    if value.ty.is_float() || checker.dialect.numbers.integers == IntegerArithmetic::Float {
        let ty = checker.float_type(value.ty, value.ty);
        return checker.unary(Unary::Abs, checker.to_float(value, ty));
    }
    let (bound, (least, most)) = (Expr::bound(0, value.ty), value.ty.range());
    let magnitude = Expr::int(0).int_op(IntOp::Subtract, bound.clone()).int_op(IntOp::Max, bound);
    Expr::bind([value], magnitude).within(least, most, Error::IntegerOverflow)
}

fn sign(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let value = arguments.take();
    let whole = if value.ty.is_float() { checker.to_whole(checker.unary(Unary::Sign, value)) } else { value };
    whole.int_op(IntOp::Min, Expr::int(1)).int_op(IntOp::Max, Expr::int(-1)).retyped(Type::Integer)
}

fn whole_part(checker: &Checker<'_>, mut arguments: Arguments, operation: Unary) -> Expr {
    let value = arguments.take();
    if value.ty.is_float() { checker.unary(operation, value) } else { value }
}

fn pi(checker: &mut Checker<'_>, _: Arguments) -> Expr {
    let format = checker.format(Type::Single);
    Expr::constant(Constant::Real(format, format.pi()), Type::Single)
}

fn random_with(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::runtime(&rt::random_with, [checker.to_float(arguments.take(), Type::Single)], Type::Single)
}

fn randomize_with(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let seed = arguments.take();
    let ty = checker.float_type(seed.ty, seed.ty);
    let [format, _] = checker.format_arguments(ty);
    Expr::runtime(&rt::randomize_with, [format, checker.to_float(seed, ty)], Type::Nothing)
}
