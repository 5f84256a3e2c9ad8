//! Commodore BASIC 2.0's clock and memory.

use basicc_abi::functions as rt;
use basicc_hir::{Expr, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Any, Int, OptionalInt, Text};
use super::{Arguments, BYTE, Builtin, Parameter, assignment, function, runs, statement};
use crate::Checker;

const ADDRESS: Parameter = Int(0, 0xFFFF);

pub(super) static TABLE: &[Builtin] = &[
    function("TI", &[], Runtime(&rt::cbm_jiffies, Type::Long), "The clock, in sixtieths of a second."),
    function("TI$", &[], Runtime(&rt::cbm_time, Type::Text), "The clock, as HHMMSS."),
    assignment("TI$", &[Text], runs(&rt::cbm_set_time), "Sets the clock."),
    function("ST", &[], Runtime(&rt::cbm_status, Type::Integer), "The status of the last input or output."),
    function("FRE.cbm", &[Any], Expand(free_bytes), "The free memory of a C64 that has no program in it."),
    statement("CONT.cbm", &[], runs(&rt::cbm_hang), "Waits for ever, as CONT in a program does."),
    function("PEEK.cbm", &[ADDRESS], Runtime(&rt::cbm_peek, Type::Integer), "The byte at an address."),
    statement("POKE.cbm", &[ADDRESS, BYTE], runs(&rt::cbm_poke), "Sets the byte at an address."),
    statement("WAIT.cbm", &[ADDRESS, BYTE, OptionalInt(0, 255)], runs(&rt::cbm_wait), "Waits for bits at an address."),
    function("USR.cbm", &[Any], Expand(user_routine), "Calls the machine code that the USR vector points to."),
];

fn free_bytes(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::runtime(&rt::cbm_free_bytes, [], Type::Integer))
}

fn user_routine(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    let argument = arguments.take();
    let unchanged = Expr::bound(0, argument.ty);
    Expr::bind([argument, Expr::runtime(&rt::cbm_usr, [], Type::Nothing)], unchanged)
}
