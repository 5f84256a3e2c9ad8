//! String functions. Those that only take a part of a string copy nothing.

use basicc_abi::{Error, Function, Text as TextValue, functions as rt};
use basicc_hir::{Expr, IntOp, Primitive, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Any, Count, Number, Text, Word};
use super::{Arguments, BYTE, Builtin, function};
use crate::Checker;

pub(super) static TABLE: &[Builtin] = &[
    function("LEN", &[Text], Expand(length), "The number of characters."),
    function("ASC", &[Text], Expand(first_code), "The code of the first character."),
    function("CHR$", &[BYTE], Expand(character), "The character with a code."),
    function("LEFT$", &[Text, Count(0)], Expand(left), "The first characters."),
    function("RIGHT$", &[Text, Count(0)], Expand(right), "The last characters."),
    function("MID$", &[Text, Count(1)], Expand(middle), "The characters from a position on."),
    function("MID$", &[Text, Count(1), Count(0)], Expand(middle), "Some characters from a position on."),
    function("STR$", &[Number], Expand(number_to_text), "A number as PRINT shows it."),
    function("VAL", &[Text], Expand(text_to_number), "The number that a string starts with."),
    function("INSTR", &[Text, Text], Expand(find), "Where the second string is in the first, or 0."),
    function("INSTR", &[Count(1), Text, Text], Runtime(&rt::text_find, Type::Integer), "The same, from a position on."),
    function("STRING$", &[Count(0), Any], Expand(repeated), "A character, or the one with a code, repeated."),
    function("SPACE$", &[Count(0)], Expand(spaces), "Spaces."),
    function("UCASE$", &[Text], Runtime(&rt::text_upper, Type::Text), "A string in capitals."),
    function("LCASE$", &[Text], Runtime(&rt::text_lower, Type::Text), "A string in small letters."),
    function("LTRIM$", &[Text], Runtime(&rt::text_trim_start, Type::Text), "A string without its first spaces."),
    function("RTRIM$", &[Text], Runtime(&rt::text_trim_end, Type::Text), "A string without its last spaces."),
    function(
        "HEX$",
        &[Number],
        Expand(|c, a| digits(&rt::text_hexadecimal, own_bits(c, a))),
        "A number in hexadecimal.",
    ),
    function("OCT$", &[Number], Expand(|c, a| digits(&rt::text_octal, own_bits(c, a))), "A number in octal."),
    function("HEX$.16-bit", &[Word], Runtime(&rt::text_hexadecimal, Type::Text), "16 bits in hexadecimal."),
    function("OCT$.16-bit", &[Word], Runtime(&rt::text_octal, Type::Text), "16 bits in octal."),
];

fn length(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::Length, [arguments.take()], Type::Integer)
}

fn first_code(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::FirstByte, [arguments.take()], Type::Integer).within(0, 255, Error::IllegalArgument)
}

fn character(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::primitive(Primitive::Character, [arguments.take()], Type::Text)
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
    checker.numeral(arguments.take())
}

fn find(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::runtime(&rt::text_find, [Expr::int(1), arguments.take(), arguments.take()], Type::Integer)
}

fn repeated(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let (count, character) = (arguments.take(), arguments.take());
    let code = match character.ty {
        Type::Text => Expr::primitive(Primitive::FirstByte, [character], Type::Integer),
        _ => checker.to_whole(character),
    };
    Expr::runtime(&rt::text_repeat, [count, code.within(0, 255, Error::IllegalArgument)], Type::Text)
}

fn spaces(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::runtime(&rt::text_repeat, [arguments.take(), Expr::int(b' '.into())], Type::Text)
}

/// An integer has 16 bits, and any other number 32.
fn own_bits(checker: &Checker<'_>, mut arguments: Arguments) -> Expr {
    let number = arguments.take();
    let mask = if number.ty == Type::Integer { u16::MAX.into() } else { u32::MAX.into() };
    checker.to_integer(number, Type::Long).int_op(IntOp::And, Expr::int(mask))
}

fn digits(radix: &'static Function, bits: Expr) -> Expr {
    Expr::runtime(radix, [bits], Type::Text)
}

fn text_to_number(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let text = arguments.take();
    // BASIC-80 gives the type that a suffix asks for. Types are settled before the run, so only a constant can ask.
    let is_narrow = matches!(text.as_constant(), Some(basicc_hir::Constant::Text(text)) if matches!(text.last(), Some(b'!' | b'%')));
    let ty = if is_narrow { checker.function_type(Type::Double) } else { Type::Double };
    let [format, notation] = checker.format_arguments(ty);
    Expr::runtime(&rt::real_from_text, [format, notation, text], ty)
}
