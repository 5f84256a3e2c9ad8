//! BASIC-80's console, memory and ports.

use basicc_abi::{Error, functions as rt};
use basicc_hir::{Expr, IntOp, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Any, Int, OptionalInt, Text, Word};
use super::{Arguments, BYTE, Builtin, Parameter, function, runs, statement};
use crate::Checker;

/// What FRE gives. Nothing that a program does makes it less.
const FREE_BYTES: i64 = 30_000;

pub(super) static TABLE: &[Builtin] = &[
    statement("WIDTH.cpm", &[BYTE], runs(&rt::cpm_set_width), "Sets the console's width. 255 means none."),
    statement("NULL", &[BYTE], Expand(|_, mut a| a.take()), "Sets the padding after a line, which no terminal shows."),
    function("POS.cpm", &[Any], Expand(column), "The cursor's column, from 1, as a byte."),
    statement("RANDOMIZE.cpm", &[], Expand(ask_for_seed), "Asks for a seed for RND."),
    statement(
        "RANDOMIZE.cpm",
        &[Int(i16::MIN as i64, i16::MAX as i64)],
        Expand(|c, mut a| seed(c, a.take())),
        "Seeds RND.",
    ),
    statement("CONT.cpm", &[], Expand(|_, _| Expr::fail(Error::CannotContinue, Type::Nothing)), "Fails in a program."),
    statement("LLIST", &[], Expand(list_on_printer), "Prints the program, and ends it."),
    statement("SAVE.cpm", &[Text], Expand(save), "Writes the program as text."),
    statement(
        "SAVE.cpm",
        &[Text, Any],
        Expand(|c, a| then_end(save(c, a))),
        "Writes the program as text, and ends it.",
    ),
    function(
        "FRE.cpm",
        &[Any],
        Expand(|_, mut a| Expr::bind([a.take()], Expr::int(FREE_BYTES))),
        "A fixed amount of memory.",
    ),
    function(
        "VARPTR.cpm",
        &[Parameter::Variable],
        Expand(|c, mut a| c.varptr(a.take())),
        "The address of a variable or an element.",
    ),
    function("PEEK.cpm", &[Word], Runtime(&rt::cpm_peek, Type::Integer), "The byte at an address."),
    statement("POKE.cpm", &[Word, BYTE], runs(&rt::cpm_poke), "Sets the byte at an address."),
    function("INP.cpm", &[BYTE], Runtime(&rt::cpm_read_port, Type::Integer), "255, since no port has a device."),
    statement("OUT.cpm", &[BYTE, BYTE], runs(&rt::cpm_write_port), "Writes to a port that has no device."),
    statement("WAIT.cpm", &[BYTE, BYTE, OptionalInt(0, 255)], runs(&rt::cpm_wait), "Waits for bits at a port."),
];

macro_rules! user_routines {
    ($($digit:literal)*) => { &[$(
        function(concat!("USR", $digit), &[Any], Expand(|c, a| call_routine(c, a, $digit)), "Stops, since 8080 code cannot run."),
        statement(concat!("DEF USR", $digit), &[Word], Expand(|_, a| set_routine(a, $digit)), "Sets a routine's address."),
    )*] };
}

pub(super) static USER_ROUTINES: &[Builtin] = user_routines!(0 1 2 3 4 5 6 7 8 9);

fn column(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let column = Expr::runtime(&rt::print_column, [], Type::Integer).int_op(IntOp::Min, Expr::int(255));
    Expr::bind([arguments.take()], column.int_op(IntOp::Add, Expr::int(1)).int_op(IntOp::And, Expr::int(255)))
}

fn seed(checker: &Checker<'_>, seed: Expr) -> Expr {
    let [format, _] = checker.format_arguments(Type::Single);
    Expr::runtime(&rt::randomize_with, [format, checker.to_float(seed, Type::Single)], Type::Nothing)
}

fn ask_for_seed(checker: &mut Checker<'_>, _: Arguments) -> Expr {
    seed(checker, checker.to_integer(Expr::runtime(&rt::cpm_ask_for_seed, [], Type::Single), Type::Integer))
}

fn then_end(effect: Expr) -> Expr {
    Expr::bind([effect], Expr::runtime(&rt::end, [], Type::Nothing))
}

fn list_on_printer(checker: &mut Checker<'_>, _: Arguments) -> Expr {
    checker.lists_itself = true;
    checker.call(&rt::printer_select, []);
    then_end(Expr::runtime(&rt::list, [Expr::int(0), Expr::int(i32::MAX.into())], Type::Nothing))
}

fn save(checker: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    checker.lists_itself = true;
    Expr::runtime(&rt::program_save, [arguments.take()], Type::Nothing)
}

fn set_routine(mut arguments: Arguments, digit: i64) -> Expr {
    Expr::runtime(&rt::cpm_set_routine, [Expr::int(digit), arguments.take()], Type::Nothing)
}

fn call_routine(checker: &mut Checker<'_>, mut arguments: Arguments, digit: i64) -> Expr {
    let span = checker.program.statements[checker.statement].span;
    checker.warn_of_stop(span, "USR's 8080 code");
    let argument = arguments.take();
    let unchanged = Expr::bound(0, argument.ty);
    Expr::bind([argument, Expr::runtime(&rt::cpm_call_routine, [Expr::int(digit)], Type::Nothing)], unchanged)
}
