//! `PRINT #n`, `INPUT #n` and LPRINT, in terms of the entry points of the dialect's file system.

use basicc_abi::rules::FileSystem;
use basicc_abi::{Function, functions as rt};
use basicc_diagnostics::Span;
use basicc_hir::{Action, Expr, Type};
use basicc_syntax::{self as ast, Destination, ExprKind};

use super::console::{item_kind, item_type};
use crate::Checker;
use crate::fault::{Checked, Fault};

/// What a file system does for these statements.
struct EntryPoints {
    /// `(channel)` sets the runtime's redirection.
    select_output: &'static Function,
    /// `()` does the same for the printer.
    select_printer: &'static Function,
    /// `()` ends a statement that printed.
    release_output: &'static Function,
    /// `(channel)` starts a statement that reads.
    select_input: &'static Function,
    /// `() -> bool` reads ahead, and tells whether there is anything to assign.
    has_items: Option<&'static Function>,
    /// `()` ends a statement that read.
    release_input: Option<&'static Function>,
    /// `(kind) -> Real`
    read_real: &'static Function,
    /// `() -> Text`
    read_text: &'static Function,
    /// `() -> Text`
    read_line: &'static Function,
}

static MICROSOFT: EntryPoints = EntryPoints {
    select_output: &rt::file_select_output,
    select_printer: &rt::printer_select,
    release_output: &rt::print_to_console,
    select_input: &rt::file_select_input,
    has_items: None,
    release_input: None,
    read_real: &rt::file_read_real,
    read_text: &rt::file_read_text,
    read_line: &rt::file_read_line,
};

static COMMODORE: EntryPoints = EntryPoints {
    select_output: &rt::cbm_select_output,
    release_output: &rt::cbm_clear_channels,
    select_input: &rt::cbm_select_input,
    has_items: Some(&rt::cbm_input_begin),
    release_input: Some(&rt::cbm_clear_channels),
    read_real: &rt::cbm_input_real,
    read_text: &rt::cbm_input_text,
    read_line: &rt::cbm_input_text,
    ..MICROSOFT
};

/// The calls that send PRINT somewhere other than the console, and bring it back. `select` can be repeated.
pub(crate) struct Route {
    pub select: Expr,
    pub release: Expr,
}

impl Checker<'_> {
    fn entry_points(&self, span: Span) -> Checked<&'static EntryPoints> {
        match self.dialect.files.system {
            FileSystem::None => Err(Fault::syntax(span, "this dialect has no files")),
            FileSystem::Cpm | FileSystem::Dos => Ok(&MICROSOFT),
            FileSystem::Commodore => Ok(&COMMODORE),
        }
    }

    /// The number of a channel, with or without its `#`.
    pub(crate) fn channel(&mut self, channel: &ast::Expr) -> Checked<Expr> {
        match &channel.value {
            ExprKind::Channel(number) => self.whole_number(number),
            _ => self.whole_number(channel),
        }
    }

    pub(super) fn route(&mut self, destination: &Destination, span: Span) -> Checked<Option<Route>> {
        let select = match destination {
            Destination::Console => return Ok(None),
            Destination::Printer => Expr::runtime(self.entry_points(span)?.select_printer, [], Type::Nothing),
            Destination::Channel(channel) => {
                let number = self.channel(channel)?;
                let number = self.kept("channel", self.to_integer(number, Type::Integer), &mut Vec::new());
                Expr::runtime(self.entry_points(span)?.select_output, [number], Type::Nothing)
            }
        };
        Ok(Some(Route { select, release: Expr::runtime(self.entry_points(span)?.release_output, [], Type::Nothing) }))
    }

    fn select_input(&mut self, channel: &ast::Expr) -> Checked<&'static EntryPoints> {
        let (calls, number) = (self.entry_points(channel.span)?, self.channel(channel)?);
        self.call(calls.select_input, [number]);
        Ok(calls)
    }

    pub(super) fn input_from(&mut self, channel: &ast::Expr, targets: &[ast::Expr]) -> Checked<()> {
        let (calls, done) = (self.select_input(channel)?, self.new_label());
        if let Some(has_items) = calls.has_items {
            self.emit(Action::JumpUnless(Expr::runtime(has_items, [], Type::Bool), done));
        }
        self.attempt(|checker| checker.read_items(calls, targets));
        self.place(done);
        calls.release_input.into_iter().for_each(|release| self.call(release, []));
        Ok(())
    }

    fn read_items(&mut self, calls: &EntryPoints, targets: &[ast::Expr]) -> Checked<()> {
        for target in targets {
            let (place, ty) = self.receiver(target)?;
            let item = match ty {
                Type::Text => Expr::runtime(calls.read_text, [], ty),
                _ => Expr::runtime(calls.read_real, [Expr::int(item_kind(ty) as i64)], item_type(ty)),
            };
            self.receive(place, ty, item);
        }
        Ok(())
    }

    pub(super) fn line_input_from(&mut self, channel: &ast::Expr, target: &ast::Expr) -> Checked<()> {
        let calls = self.select_input(channel)?;
        let place = self.string_receiver(target)?;
        self.receive(place, Type::Text, Expr::runtime(calls.read_line, [], Type::Text));
        Ok(())
    }
}
