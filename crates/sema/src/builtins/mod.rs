//! The built-in functions and simple statements, as tables.
//!
//! A dialect file maps each of its words to a meaning, and a row here gives that meaning its arguments and its body.
//! Where dialects differ, there are several meanings for one spelling, such as `POS` and `POS.from-zero`. Several rows
//! for one meaning are forms with different numbers of arguments.

mod arrays;
mod commodore;
mod commodore_machine;
mod cpm;
mod dos_files;
mod enterprise;
mod files;
mod numeric;
mod pc;
mod pc_machine;
mod strings;
mod system;

use basicc_abi::{Error, Function, Omissible};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Expr, IntOp, Type};
use basicc_syntax as ast;

use crate::Checker;
use crate::fault::{Checked, Fault};

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    [
        numeric::TABLE,
        strings::TABLE,
        system::TABLE,
        files::TABLE,
        cpm::TABLE,
        cpm::USER_ROUTINES,
        enterprise::TABLE,
        commodore::TABLE,
        commodore_machine::TABLE,
        arrays::TABLE,
        dos_files::TABLE,
        pc::TABLE,
        pc_machine::TABLE,
        pc_machine::SWITCHES,
    ]
    .into_iter()
    .flatten()
}

pub struct Builtin {
    pub meaning: &'static str,
    pub role: Role,
    pub summary: &'static str,
    parameters: &'static [Parameter],
    body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Function,
    Statement,
    /// `NAME = value`, with the value as the only argument.
    Assignment,
}

/// What an argument is converted to.
#[derive(Clone, Copy)]
enum Parameter {
    /// A number of any type, as it is.
    Number,
    /// The same, which may be left out.
    OptionalNumber,
    /// A number in the type that the dialect gives SQR and its kin.
    Float,
    /// An integer from the first value to the second, or else an illegal argument.
    Int(i64, i64),
    /// The same, which may be left out. It is passed as an [`Omissible`].
    OptionalInt(i64, i64),
    /// An integer from this value to the length of the longest string.
    Count(i64),
    /// 16 bits, written with or without a sign. It is passed without one.
    Word,
    /// The number of a file, which may have `#` before it.
    Channel,
    /// The same, which must have.
    MarkedChannel,
    /// Any number of channels, as the last parameter.
    Channels,
    /// A long, which may be left out.
    OptionalLong,
    Text,
    /// A variable or an element, as its address in a Commodore's memory.
    Pointer,
    /// A string that is written out, as the name of a device is.
    Literal,
    /// A string that is empty if it is left out.
    OptionalText,
    /// A number or a string.
    Any,
    /// The same, or a record.
    Stored,
    /// One of those that is a variable, an element or a field.
    Variable,
    /// The name of an array.
    Array,
    /// An array from one of its elements on. It is passed as the operands of one expression.
    Elements,
}

const BYTE: Parameter = Parameter::Int(0, 255);

enum Body {
    /// Passes the arguments on, and gives a result of this type.
    Runtime(&'static Function, Type),
    Expand(fn(&mut Checker<'_>, Arguments) -> Expr),
}

/// The converted arguments of a built-in, to be taken in order.
struct Arguments(std::vec::IntoIter<Expr>);

impl Arguments {
    fn take(&mut self) -> Expr {
        self.0.next().unwrap_or_else(omitted)
    }
}

fn omitted() -> Expr {
    Expr::int(Omissible::OMITTED)
}

const fn function(
    meaning: &'static str,
    parameters: &'static [Parameter],
    body: Body,
    summary: &'static str,
) -> Builtin {
    Builtin { meaning, role: Role::Function, summary, parameters, body }
}

const fn statement(
    meaning: &'static str,
    parameters: &'static [Parameter],
    body: Body,
    summary: &'static str,
) -> Builtin {
    Builtin { meaning, role: Role::Statement, summary, parameters, body }
}

const fn assignment(
    meaning: &'static str,
    parameters: &'static [Parameter],
    body: Body,
    summary: &'static str,
) -> Builtin {
    Builtin { meaning, role: Role::Assignment, summary, parameters, body }
}

/// The body of a statement that the runtime carries out.
const fn runs(function: &'static Function) -> Body {
    Body::Runtime(function, Type::Nothing)
}

/// Whether a meaning is a reserved variable such as TI: it takes no arguments, so `TI(1)` is an ordinary array.
pub(crate) fn is_variable(meaning: &str) -> bool {
    builtins().filter(|row| row.meaning == meaning && row.role == Role::Function).all(|row| row.parameters.is_empty())
}

/// Whether a function has a form without arguments.
pub(crate) fn stands_alone(meaning: &str) -> bool {
    builtins().any(|row| row.meaning == meaning && row.parameters.is_empty())
}

impl Builtin {
    fn takes(&self, arguments: &[Option<&ast::Expr>]) -> bool {
        let is_satisfied = |(index, parameter): (usize, &Parameter)| {
            let written = arguments.get(index).copied().flatten().map(|argument| &argument.value);
            match parameter {
                Parameter::MarkedChannel => return matches!(written, Some(ast::ExprKind::Channel(_))),
                Parameter::Literal => return matches!(written, Some(ast::ExprKind::Text(_))),
                _ => {}
            }
            matches!(arguments.get(index), Some(Some(_)))
                || matches!(
                    parameter,
                    Parameter::OptionalNumber
                        | Parameter::OptionalInt(..)
                        | Parameter::OptionalText
                        | Parameter::OptionalLong
                )
        };
        let parameters = self.parameters_for(arguments.len());
        arguments.len() <= parameters.len() && parameters.iter().enumerate().all(is_satisfied)
    }

    fn parameters_for(&self, count: usize) -> Vec<Parameter> {
        let mut parameters = self.parameters.to_vec();
        if let Some(&last @ Parameter::Channels) = parameters.last() {
            parameters.resize(count.max(parameters.len()), last);
        }
        parameters
    }
}

impl Checker<'_> {
    pub(crate) fn builtin(
        &mut self,
        meaning: &str,
        role: Role,
        arguments: Vec<Option<&ast::Expr>>,
        span: Span,
    ) -> Checked<Expr> {
        let rows = || builtins().filter(|row| row.meaning == meaning);
        let Some(row) = rows().find(|row| row.role == role && row.takes(&arguments)) else {
            let word = self.dialect.words.iter().find(|(_, word)| word.meaning == meaning);
            let name = word.map_or(meaning, |(_, word)| &word.spelling);
            return Err(match role {
                _ if rows().next().is_none() => Fault::unsupported(span, name),
                _ if rows().any(|row| row.role == role) => self.wrong_arguments(name, &arguments, span),
                Role::Function => Fault::syntax(span, format!("{name} is a statement, and has no value")),
                Role::Statement => Fault::syntax(span, format!("{name} is a function, and cannot start a statement")),
                Role::Assignment => Fault::syntax(span, format!("{name} cannot be assigned to")),
            });
        };
        let given =
            row.parameters_for(arguments.len()).into_iter().zip(arguments.into_iter().chain(std::iter::repeat(None)));
        let values = self.in_order(given, |checker, (parameter, argument)| match argument {
            Some(argument) => checker.argument(parameter, argument),
            None if matches!(parameter, Parameter::OptionalText) => Ok(Expr::text(b"")),
            None => Ok(omitted()),
        })?;
        Ok(match row.body {
            Body::Runtime(function, result) => Expr::runtime(function, values, result),
            Body::Expand(expand) => expand(self, Arguments(values.into_iter())),
        })
    }

    /// A syntax error inside the arguments is the cause of their wrong number, so it is the one to give.
    fn wrong_arguments(&mut self, name: &str, arguments: &[Option<&ast::Expr>], span: Span) -> Fault {
        match self.in_order(arguments.iter().flatten(), |checker, argument| checker.expr(argument)) {
            Ok(values) => {
                let message = format!("{name} does not take {} argument(s)", values.len());
                Fault::new(Code::ArgumentCount, Error::Syntax, span, message).after(values)
            }
            Err(fault) => fault,
        }
    }

    fn argument(&mut self, parameter: Parameter, argument: &ast::Expr) -> Checked<Expr> {
        let (least, most) = match parameter {
            Parameter::Number | Parameter::OptionalNumber => return self.number(argument),
            Parameter::Float => {
                let value = self.number(argument)?;
                let ty = self.function_type(value.ty);
                return Ok(self.to_float(value, ty));
            }
            Parameter::Text | Parameter::Literal | Parameter::OptionalText => return self.string(argument),
            Parameter::Pointer => return self.pointer(argument),
            Parameter::Any => return self.expr(argument),
            Parameter::Stored => return self.any_value(argument),
            Parameter::Variable => {
                let variable = Some(self.any_value(argument)?).filter(|value| value.as_place().is_some());
                return variable.ok_or_else(|| Fault::syntax(argument.span, "expected a variable"));
            }
            Parameter::OptionalLong => return self.value_for(argument, Type::Long),
            Parameter::Array => return self.named_array(argument),
            Parameter::Elements => {
                return Ok(Expr::new(basicc_hir::ExprKind::Bind, self.array_argument(argument)?, Type::Nothing));
            }
            Parameter::Channel | Parameter::MarkedChannel | Parameter::Channels => return self.channel(argument),
            Parameter::Word => {
                let word =
                    self.whole_number(argument)?.within(i16::MIN.into(), u16::MAX.into(), Error::IntegerOverflow);
                return Ok(word.int_op(IntOp::And, Expr::int(u16::MAX.into())));
            }
            Parameter::Int(least, most) | Parameter::OptionalInt(least, most) => (least, most),
            Parameter::Count(least) => (least, self.dialect.strings.longest.into()),
        };
        let value =
            if most > i16::MAX.into() { self.whole_number(argument)? } else { self.integer_argument(argument)? };
        Ok(value.within(least, most, Error::IllegalArgument))
    }
}
