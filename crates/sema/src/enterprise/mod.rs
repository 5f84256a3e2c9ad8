//! Statements that are made of clauses. The dialect lists the words of each, and this gives them their meaning.

mod channels;
mod machine;

use basicc_abi::{Error, Omissible, Verdict, functions as rt};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, IntOp, Type};
use basicc_syntax::{self as ast, ExprKind, Worded, WordedClause};

use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::scope::bare_name;

/// A clause in a form that patterns can match.
type Part<'a> = (&'a str, &'a [ast::Expr]);

fn parts(clauses: &[WordedClause]) -> Vec<Part<'_>> {
    clauses.iter().map(|clause| (clause.word.value.as_str(), clause.values.as_slice())).collect()
}

fn misformed(verb: &str, span: Span) -> Fault {
    Fault::syntax(span, format!("this is not a form of {verb}"))
}

impl Checker<'_> {
    pub(crate) fn worded(&mut self, statement: &Worded, span: Span) -> Checked<()> {
        if !self.binds_at_run_time() {
            return Err(Fault::syntax(span, "this statement needs names that are bound as the program runs"));
        }
        match statement {
            Worded::Verb(verb, clauses) => self.worded_verb(&verb.value, &parts(clauses), span),
            Worded::Print { to_printer, clauses, items } => {
                self.print_with_clauses(*to_printer, &parts(clauses), items, span)
            }
            Worded::Image(template) => {
                self.census.images.insert(self.line, template.clone());
                Ok(())
            }
        }
    }

    fn worded_verb(&mut self, verb: &str, parts: &[Part<'_>], span: Span) -> Checked<()> {
        match (verb, parts) {
            ("WHEN", [("EXCEPTION USE", [name])]) if let Some(name) = bare_name(name) => self.open_when(name, span)?,
            ("HANDLER", [("", [name])]) if let Some(name) = bare_name(name) => self.open_handler(name, span),
            ("RETRY", []) => self.leave_handler(Verdict::Retry, span)?,
            ("CONTINUE", []) => self.leave_handler(Verdict::Continue, span)?,
            ("CAUSE", [("" | "EXCEPTION", [code])]) => {
                let code = self.sixteen_bits(code)?.int_op(IntOp::And, Expr::int(0xFFFF));
                self.call(&rt::raise_code, [code]);
            }
            ("OPTION", [(unit @ ("ANGLE DEGREES" | "ANGLE RADIANS"), [])]) => {
                let is_degrees = *unit == "ANGLE DEGREES";
                self.census.has_degrees |= is_degrees;
                self.call(&rt::ep_set_degrees, [Expr::truth(is_degrees)]);
            }
            ("TRACE", [("OFF", [])]) => self.call(&rt::ep_set_trace, [Expr::int(Omissible::OMITTED)]),
            ("TRACE", [("ON", [])]) => self.trace_to(Expr::int(0)),
            ("TRACE", [("ON TO #", [channel])]) => self.whole_number(channel).map(|channel| self.trace_to(channel))?,
            // What the program takes is assigned only by a CHAIN from another.
            ("PROGRAM", [("", [name])] | [("", [name]), ("(", _), (")", [])]) => {
                if let (None, ExprKind::Text(name)) = (&self.census.program_name, &name.value) {
                    self.census.program_name = Some(name.clone());
                }
            }
            ("CHAIN", [("", [program]), arguments @ ..]) => self.chain_to(program, arguments, span)?,
            ("INPUT" | "LINE" | "READ" | "GET" | "OPEN" | "CLOSE" | "FLUSH" | "COPY", _) => {
                self.channel_statement(verb, parts, span)?;
            }
            ("SET" | "ASK" | "TOGGLE" | "CLEAR" | "DISPLAY" | "WAIT", _) => {
                self.machine_statement(verb, parts, span)?
            }
            ("WHEN" | "HANDLER" | "RETRY" | "CONTINUE" | "CAUSE" | "OPTION" | "TRACE" | "PROGRAM" | "CHAIN", _) => {
                return Err(misformed(verb, span));
            }
            _ => return Err(self.unsupported_verb(verb, parts, span)),
        }
        Ok(())
    }

    /// It may be what would have assigned a variable, which is then no mistake to read.
    fn unsupported_verb(&mut self, verb: &str, parts: &[Part<'_>], span: Span) -> Fault {
        if let ("LOOK", [.., ("", [target, ..])]) | ("CODE", [("", [target]), ..]) = (verb, parts) {
            self.bound_receiver(target).ok();
        }
        Fault::unsupported(span, verb)
    }

    fn sixteen_bits(&mut self, value: &ast::Expr) -> Checked<Expr> {
        Ok(self.whole_number(value)?.within(-0xFFFF, 0xFFFF, Error::IllegalArgument))
    }

    fn trace_to(&mut self, channel: Expr) {
        self.census.has_trace = true;
        self.call(&rt::ep_set_trace, [channel]);
    }

    /// Starts a line, in a program that can turn TRACE on.
    pub(crate) fn trace_line(&mut self, line: &ast::Line) {
        if let Some(number) = line.number.as_ref().filter(|_| self.census.has_trace) {
            self.begin_statement(number.span);
            self.call(&rt::ep_trace, [Expr::int(number.value.into())]);
        }
    }

    /// CHAIN runs a program that is already in memory, and the only one there is this.
    fn chain_to(&mut self, program: &ast::Expr, arguments: &[Part<'_>], span: Span) -> Checked<()> {
        let program = self.expr(program)?;
        let own = match (&self.census.program_name, program.ty) {
            (Some(name), Type::Text) => Expr::text(name),
            (None, Type::Text) => Expr::text(b""),
            _ => Expr::int(0),
        };
        let (is_own, elsewhere) = (self.compare(basicc_hir::Relation::EQUAL, program, own, span)?, self.new_label());
        self.emit(Action::JumpUnless(is_own, elsewhere));
        if arguments.is_empty() {
            self.emit(Action::Clear);
            self.emit(Action::Jump(self.start_label()));
        } else {
            self.fail(Fault::unsupported(span, "CHAIN with arguments"));
        }
        self.place(elsewhere);
        let message = "CHAIN finds no program but this one in memory";
        self.diagnostics.push(basicc_diagnostics::Diagnostic::warning(Code::Unsupported, span, message));
        Err(Fault::reported(Error::NoProgram))
    }
}
