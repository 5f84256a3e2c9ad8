//! The console and the state of the run.

use basicc_abi::functions as rt;
use basicc_hir::{Action, Expr, IntOp, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Any, Count, OptionalNumber};
use super::{Arguments, Builtin, function, statement};
use crate::Checker;

pub(super) static TABLE: &[Builtin] = &[
    function("POS", &[Any], Expand(|_, a| column(a).int_op(IntOp::Add, Expr::int(1))), "The cursor's column, from 1."),
    function("POS.from-zero", &[Any], Expand(|_, a| column(a)), "The cursor's column, from 0."),
    function("INKEY$", &[], Runtime(&rt::key_text, Type::Text), "The key that is waiting, if any."),
    function("INPUT$", &[Count(1)], Runtime(&rt::key_sequence, Type::Text), "Waits for keys, without showing them."),
    function("ERR", &[], Runtime(&rt::error_code, Type::Integer), "The number of the trapped error."),
    function("ERL", &[], Runtime(&rt::error_line, Type::Long), "The line of the trapped error."),
    statement("CLEAR", &[OptionalNumber; 3], Expand(clear), "Forgets all variables. The sizes have no effect."),
    statement("TRON", &[], Expand(|c, _| c.set_tracing(true)), "Prints the number of each line as it starts."),
    statement(
        "TRON.statements",
        &[],
        Expand(|c, _| c.set_tracing(true)),
        "Prints the line's number before each statement.",
    ),
    statement("TROFF", &[], Expand(|c, _| c.set_tracing(false)), "Ends TRON."),
];

fn clear(checker: &mut Checker<'_>, sizes: Arguments) -> Expr {
    checker.emit(Action::Evaluate(Expr::bind(Vec::from_iter(sizes.0), Expr::int(0))));
    checker.emit(Action::Clear);
    Expr::int(0)
}

fn column(mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::runtime(&rt::print_column, [], Type::Integer))
}
