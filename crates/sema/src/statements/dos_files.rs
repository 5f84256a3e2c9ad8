//! OPEN with its mode in words, and what CLOSE does to FIELD's variables.

use basicc_abi::rules::FileSystem;
use basicc_abi::{Error, FileMode, Omissible, functions as rt};
use basicc_hir::{Action, Expr, ExprKind, Place, StepId, Type, VariableKind};
use basicc_syntax::Open;
use index_vec::IndexVec;

use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn open_file(&mut self, open: &Open) -> Checked<()> {
        if self.dialect.files.system != FileSystem::Dos || open.word.value != "OPEN.by-letter" {
            return Err(Fault::syntax(open.name.span.after(), "this statement takes no AS"));
        }
        let words: Vec<_> = open.words.iter().map(|word| word.value.as_str()).collect();
        let (mode, rest) = match words.as_slice() {
            ["FOR", "INPUT", rest @ ..] => (FileMode::Input, rest),
            ["FOR", "OUTPUT", rest @ ..] => (FileMode::Output, rest),
            ["FOR", "APPEND", rest @ ..] => (FileMode::Append, rest),
            ["FOR", "BINARY", rest @ ..] => (FileMode::Binary, rest),
            ["FOR", "RANDOM", rest @ ..] | rest => (FileMode::Random, rest),
        };
        let (function, rest) = match rest {
            ["ACCESS", "READ", "WRITE", rest @ ..] => (&rt::file_open, rest),
            ["ACCESS", "READ", rest @ ..] => (&rt::file_open_to_read, rest),
            ["ACCESS", "WRITE", rest @ ..] | rest => (&rt::file_open, rest),
        };
        // These speak to other programs, and the host keeps no locks that they must obey.
        if !matches!(rest, [] | ["SHARED"] | ["LOCK", "READ" | "WRITE"] | ["LOCK", "READ", "WRITE"]) {
            let span = open.words[words.len() - rest.len()].span;
            return Err(Fault::syntax(span, "expected FOR and a mode, then ACCESS, then SHARED or LOCK"));
        }
        let (name, number) = (self.string(&open.name)?, self.channel(&open.number)?);
        let length = match &open.length {
            Some(length) => self.whole_number(length)?.within(1, i16::MAX.into(), Error::IllegalArgument),
            None => Expr::int(Omissible::OMITTED),
        };
        let arguments = [Expr::int(mode as i64), Expr::bound(1, Type::Long), Expr::bound(0, Type::Text), length];
        self.emit(Action::Evaluate(Expr::bind([name, number], Expr::runtime(function, arguments, Type::Nothing))));
        Ok(())
    }

    /// After each CLOSE, empties the variables that FIELD tied to a file which is now closed.
    pub(crate) fn release_fields(&mut self) {
        let mut fielded: Vec<_> = (self.program.steps.iter())
            .filter_map(|step| match step.action {
                Action::Revise(Place::Variable(variable), function, _) if function == &rt::field_window => {
                    Some(variable)
                }
                _ => None,
            })
            .filter(|&variable| self.program.variables[variable].kind == VariableKind::Global)
            .collect();
        if self.dialect.files.system != FileSystem::Dos || fielded.is_empty() {
            return;
        }
        fielded.sort();
        fielded.dedup();
        let closers = [&rt::file_close, &rt::file_close_all];
        let closes = |node: &Expr| matches!(node.kind, ExprKind::Runtime(called) if closers.contains(&called));
        let after_steps = self.program.steps.iter().map(|step| step.action.nodes().any(closes));
        let follows_close: IndexVec<StepId, _> = [false].into_iter().chain(after_steps).collect();
        self.insert_steps(|checker, step, _| {
            for &variable in fielded.iter().filter(|_| follows_close[step]) {
                checker.emit(Action::Revise(Place::Variable(variable), &rt::field_release, Vec::new()));
            }
        });
    }
}
