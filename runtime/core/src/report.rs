//! Errors and warnings, in the original's words.

use std::io::Write;

use basicc_abi::rules::{ErrorRules, Message, MessageStart};
use basicc_abi::{Error, ErrorCode, Real};
use basicc_numbers::Fault;

use crate::{Result, Runtime};

impl Runtime {
    /// Writes a message to standard error, after all that the program has printed.
    pub(crate) fn report(&mut self, message: fn(&ErrorRules) -> &Message, code: ErrorCode) {
        let text = self.compose(message(&self.manifest.errors), code);
        self.console.report(&mut self.host, &text);
    }

    /// Reports an error that the dialect goes on after. Any other error, or one that is trapped, is passed on.
    #[cold]
    pub fn warn(&mut self, error: Error) -> Result<()> {
        let rules = &self.manifest.errors;
        if !rules.warnings.contains(&error) || self.trap.is_set() {
            return Err(error.into());
        }
        let code = rules.code(error);
        if rules.warning_keeps_column {
            self.report(|rules| &rules.warning, code);
            return Ok(());
        }
        let text = self.compose(&rules.warning, code);
        self.console.write_lines(&mut self.host, &text)
    }

    /// The result of an operation, or what stands in for it after a warning.
    #[inline]
    pub fn recover(&mut self, outcome: std::result::Result<Real, Fault>) -> Result<Real> {
        outcome.or_else(|fault| self.warn(fault.kind.into()).map(|()| fault.substitute))
    }

    /// Text from the dialect file, in the machine's codes. A line feed still stands for a new line.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        text.chars().map(|character| self.manifest.charset.encode(character).unwrap_or(b'?')).collect()
    }

    fn compose(&self, message: &Message, code: ErrorCode) -> Vec<u8> {
        let line = self.shared.line();
        let needs_break = message.starts == MessageStart::FreshLine && self.console.is_mid_line();
        let mut form = String::from(if needs_break { "\n" } else { "" });
        for (index, piece) in message.form.split(['[', ']']).enumerate() {
            if index % 2 == 0 || line.is_some() {
                form.push_str(piece);
            }
        }
        let form = form.replace("{text}", self.manifest.errors.text(code)).replace("{code}", &code.0.to_string());
        let form = form.replace("{class}", self.manifest.errors.class(code));
        let form = form.replace("{line}", &line.unwrap_or_default().to_string());
        let listed = self.manifest.listing.iter().find(|listed| Some(listed.number) == line);
        let pieces: Vec<_> = form.split("{listing}").map(|piece| self.encode(piece)).collect();
        pieces.join(listed.map_or(&[][..], |listed| &listed.text))
    }
}

pub fn write_to_stderr(text: &str) {
    // There is nowhere left to tell of a failure.
    std::io::stderr().write_all(text.as_bytes()).ok();
}
