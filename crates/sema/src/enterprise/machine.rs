//! SET, ASK, TOGGLE, CLEAR and WAIT, on the Enterprise's text page and its operating system's variables.

use basicc_abi::enterprise::TIMER;
use basicc_abi::{Error, Function, functions as rt};
use basicc_diagnostics::Span;
use basicc_hir::{Expr, Type};
use basicc_syntax::{self as ast, ExprKind};

use super::channels::PAGE;
use super::{Part, misformed};
use crate::Checker;
use crate::fault::{Checked, Fault};
use crate::scope::bare_name;

/// The options that are only names for the operating system's variables.
const VARIABLES: [(&str, i64); 25] = [
    ("INTERRUPT CODE", 2),
    ("DEFAULT CHANNEL", 4),
    ("TIMER", TIMER),
    ("KEY CLICK", 7),
    ("INTERRUPT STOP", 8),
    ("KEY RATE", 10),
    ("KEY DELAY", 11),
    ("TAPE SOUND", 12),
    ("SOUND STYLE", 13),
    ("SPEAKER", 14),
    ("SOUND BUFFER", 15),
    ("SERIAL BAUD", 16),
    ("SERIAL FORMAT", 17),
    ("VIDEO MODE", 22),
    ("VIDEO COLOUR", 23),
    ("VIDEO X", 24),
    ("VIDEO Y", 25),
    ("STATUS", 26),
    ("BORDER", 27),
    ("BIAS", 28),
    ("EDITOR BUFFER", 31),
    ("FAST SAVE", 33),
    ("TAPE LEVEL", 35),
    ("REM1", 36),
    ("REM2", 37),
];

fn variable(option: &str) -> Option<Expr> {
    let option = option.replace("COLOR", "COLOUR");
    VARIABLES.iter().find(|(name, _)| *name == option).map(|&(_, number)| Expr::int(number))
}

/// ON or OFF.
fn switch(value: &ast::Expr) -> Option<bool> {
    ["OFF", "ON"]
        .iter()
        .position(|word| bare_name(value).is_some_and(|name| name.value.to_string() == *word))
        .map(|on| on > 0)
}

impl Checker<'_> {
    pub(super) fn machine_statement(&mut self, verb: &str, parts: &[Part<'_>], span: Span) -> Checked<()> {
        let names_channel = matches!(parts, [("#", _), ..]);
        let (channel, parts) = self.leading_channel(parts, PAGE)?;
        let is_on_page = names_channel && channel.as_int() != Some(101);
        match (verb, parts) {
            ("WAIT", [("" | "DELAY", [seconds])]) => self.call_with_integers(&rt::ep_wait, None, [seconds])?,
            ("CLEAR", []) if is_on_page => self.call(&rt::ep_clear, [channel]),
            ("CLEAR", [("SCREEN" | "TEXT", [])]) | ("DISPLAY", [("TEXT", [])]) if !names_channel => {
                // The text page is always the one on display, so DISPLAY TEXT has only to bring it into the program.
                self.call(if verb == "CLEAR" { &rt::ep_clear } else { &rt::ep_select_page }, [channel]);
                self.call(&rt::print_to_console, []);
            }
            ("CLEAR", [("FONT", [])]) => self.call(&rt::ep_clear_font, []),
            ("SET", [part]) if self.set_on_page(&channel, is_on_page, *part)? => {}
            ("SET" | "ASK" | "TOGGLE", [(option, values)]) if option.is_empty() || variable(option).is_some() => {
                self.option_statement(verb, option, values, span)?;
            }
            (_, [(option, values), ..]) if !option.is_empty() && verb != "WAIT" => {
                if let ("ASK", [.., target]) = (verb, values) {
                    self.bound_receiver(target).ok();
                }
                return Err(Fault::unsupported(span, &format!("{verb} {option}")));
            }
            ("CLEAR", []) if names_channel => return Err(Fault::unsupported(span, "CLEAR of the graphics page")),
            _ => return Err(misformed(verb, span)),
        }
        Ok(())
    }

    /// False if this is not an option of the text page. The colours are the graphics page's unless a channel is named.
    fn set_on_page(&mut self, channel: &Expr, is_on_page: bool, part: Part<'_>) -> Checked<bool> {
        let channel = Some(channel.clone());
        match part {
            ("INK" | "PAPER", [entry]) if is_on_page => self.call_with_integers(&rt::ep_set_pair, channel, [entry])?,
            ("COLOUR" | "COLOR", [entry, colour]) if is_on_page => {
                self.call_with_integers(&rt::ep_set_colour, channel, [entry, colour])?;
            }
            ("PALETTE", colours @ [_, ..]) if is_on_page && colours.len() <= 8 => {
                for entry in 0..8 {
                    let colour = colours.get(entry).map_or(Ok(Expr::int(0)), |colour| self.sixteen_bits(colour))?;
                    let arguments = channel.iter().cloned().chain([Expr::int(entry as i64), colour]);
                    self.call(&rt::ep_set_colour, arguments.collect::<Vec<_>>());
                }
            }
            ("BORDER", [colour]) => self.call_with_integers(&rt::ep_set_border, None, [colour])?,
            ("CURSOR", [row, column]) => self.call_with_integers(&rt::ep_move_cursor, channel, [row, column])?,
            (option @ ("CURSOR" | "SCROLL"), [value]) if let Some(is_on) = switch(value) => {
                let function = if option == "CURSOR" { &rt::ep_show_cursor } else { &rt::ep_set_scrolling };
                self.call(function, channel.into_iter().chain([Expr::truth(is_on)]).collect::<Vec<_>>());
            }
            ("CHARACTER", [code, lines @ ..]) if lines.len() <= 9 => {
                let code = self.sixteen_bits(code)?;
                let code = self.kept("character", code, &mut Vec::new());
                for line in 0..9 {
                    let dots = lines.get(line).map_or(Ok(Expr::int(0)), |dots| self.sixteen_bits(dots))?;
                    self.call(&rt::ep_set_glyph, [code.clone(), Expr::int(line as i64), dots]);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn call_with_integers<const N: usize>(
        &mut self,
        function: &'static Function,
        first: Option<Expr>,
        values: [&ast::Expr; N],
    ) -> Checked<()> {
        let values = self.in_order(values, Self::sixteen_bits)?;
        self.call(function, first.into_iter().chain(values).collect::<Vec<_>>());
        Ok(())
    }

    fn option_statement(&mut self, verb: &str, option: &str, values: &[ast::Expr], span: Span) -> Checked<()> {
        let (number, values) = match (variable(option), values) {
            (Some(number), _) => (number, values),
            (None, [number, rest @ ..]) => (self.whole_number(number)?.within(0, 255, Error::IllegalArgument), rest),
            (None, []) => return Err(misformed(verb, span)),
        };
        let is_zero = |value: &ast::Expr| matches!(&value.value, ExprKind::Number(digits) if digits.parse() == Ok(0.0));
        if number.as_int() == Some(TIMER) && verb != "ASK" && !values.first().is_some_and(is_zero) {
            self.warn_of_stop(span, "SET TIMER");
        }
        match (verb, values) {
            ("TOGGLE", []) => self.call(&rt::ep_toggle_option, [number]),
            ("SET", [value]) if let Some(is_on) = switch(value) => {
                self.call(&rt::ep_set_option, [number, Expr::int(if is_on { 0 } else { 255 })]);
            }
            ("SET", [value]) => self.call_with_integers(&rt::ep_set_option, Some(number), [value])?,
            ("ASK", [target @ ast::Expr { value: ExprKind::Reference(_), .. }]) => {
                let receiver = self.bound_receiver(target)?;
                self.store_to(receiver, Expr::runtime(&rt::ep_option, [number], Type::Integer), target.span)?;
            }
            _ => return Err(misformed(verb, span)),
        }
        Ok(())
    }
}
