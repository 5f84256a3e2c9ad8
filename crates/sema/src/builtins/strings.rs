//! String functions. Those that only take a part of a string copy nothing.

use basicc_abi::{Error, Text as TextValue, functions as rt};
use basicc_hir::{Expr, IntOp, Primitive, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Count, Number, Text};
use super::{Arguments, BYTE, Builtin, function};
use crate::Checker;

pub(super) static TABLE: &[Builtin] = &[
    function("LEN", &[Text], Expand(length), "The number of characters."),
    function("ASC", &[Text], Expand(first_code), "The code of the first character."),
    function("CHR$", &[BYTE], Runtime(&rt::text_of_code, Type::Text), "The character with a code."),
    function("LEFT$", &[Text, Count(0)], Expand(left), "The first characters."),
    function("RIGHT$", &[Text, Count(0)], Expand(right), "The last characters."),
    function("MID$", &[Text, Count(1)], Expand(middle), "The characters from a position on."),
    function("MID$", &[Text, Count(1), Count(0)], Expand(middle), "Some characters from a position on."),
    function("STR$", &[Number], Expand(number_to_text), "A number as PRINT shows it."),
    function("VAL", &[Text], Expand(text_to_number), "The number that a string starts with."),
];

fn length(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::Length, [arguments.take()], Type::Integer)
}

fn first_code(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::FirstByte, [arguments.take()], Type::Integer).within(0, 255, Error::IllegalArgument)
}

fn left(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::Slice, [arguments.take(), Expr::int(0), arguments.take()], Type::Text)
}

fn right(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::Tail, [arguments.take(), arguments.take()], Type::Text)
}

fn middle(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let (text, start) = (arguments.take(), arguments.take().int_op(IntOp::Subtract, Expr::int(1)));
    let count = arguments.0.next().unwrap_or(Expr::int(TextValue::LONGEST as i64));
    Expr::primitive(Primitive::Slice, [text, start, count], Type::Text)
}

fn number_to_text(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let value = arguments.take();
    if !value.ty.is_float() {
        return Expr::runtime(&rt::int_to_text, [value], Type::Text);
    }
    let [format, notation] = checker.format_arguments(value.ty);
    Expr::runtime(&rt::real_to_text, [format, notation, value], Type::Text)
}

fn text_to_number(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let [format, notation] = checker.format_arguments(Type::Double);
    Expr::runtime(&rt::real_from_text, [format, notation, arguments.take()], Type::Double)
}
