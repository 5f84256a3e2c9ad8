//! The console and the state of the run.

use basicc_abi::functions as rt;
use basicc_hir::{Expr, IntOp, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Any, Count};
use super::{Arguments, Builtin, function, statement};

pub(super) static TABLE: &[Builtin] = &[
    function("POS", &[Any], Expand(|_, a| column(a).int_op(IntOp::Add, Expr::int(1))), "The cursor's column, from 1."),
    function("POS.from-zero", &[Any], Expand(|_, a| column(a)), "The cursor's column, from 0."),
    function("INKEY$", &[], Runtime(&rt::key_text, Type::Text), "The key that is waiting, if any."),
    function("INPUT$", &[Count(1)], Runtime(&rt::key_sequence, Type::Text), "Waits for keys, without showing them."),
    function("ERR", &[], Runtime(&rt::error_code, Type::Integer), "The number of the trapped error."),
    function("ERL", &[], Runtime(&rt::error_line, Type::Long), "The line of the trapped error."),
    statement("TRON", &[], Expand(|c, _| c.set_tracing(true)), "Prints the number of each line as it starts."),
    statement(
        "TRON.statements",
        &[],
        Expand(|c, _| c.set_tracing(true)),
        "Prints the line's number before each statement.",
    ),
    statement("TROFF", &[], Expand(|c, _| c.set_tracing(false)), "Ends TRON."),
];

fn column(mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::runtime(&rt::print_column, [], Type::Integer))
}
