//! GETKEY, GET#, KEY and RREG, and replies that set the clock.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, Place, Type, VariableKind};
use basicc_syntax::{ExprKind, Lead, Reference};

use super::clauses::{BYTE, Clauses};
use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(crate) fn is_clock(&self, reference: &Reference) -> bool {
        reference.arguments.is_empty() && self.predefined(&reference.name.value).is_some_and(|meaning| meaning == "TI$")
    }

    pub(crate) fn clock_reply(&mut self) -> Place {
        let variable = self.new_variable("TI$", Type::Text, VariableKind::Hidden);
        self.commodore.clock_reply = Some(variable);
        Place::Variable(variable)
    }

    pub(crate) fn is_clock_reply(&self, place: &Place) -> bool {
        matches!(place, &Place::Variable(variable) if Some(variable) == self.commodore.clock_reply)
    }

    pub(super) fn get_key(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        loop {
            let target = clauses.required()?;
            self.receiver_in(target)?;
            self.call(&rt::cbm_await_key, []);
            self.get(target)?;
            if clauses.is_empty() {
                return Ok(());
            }
        }
    }

    pub(super) fn get_file(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let file = self.required_int(clauses, BYTE)?;
        self.call(&rt::cbm_select_input, [file]);
        loop {
            let (place, ty) = self.receiver_in(clauses.required()?)?;
            let byte = match ty {
                Type::Text => Expr::runtime(&rt::cbm_get_text, [], ty),
                _ => Expr::runtime(&rt::cbm_get_real, [], Type::Single),
            };
            self.receive(place, ty, byte);
            if clauses.is_empty() {
                self.call(&rt::cbm_clear_channels, []);
                return Ok(());
            }
        }
    }

    pub(super) fn function_keys(&mut self, clauses: &mut Clauses<'_>, span: Span) -> Checked<()> {
        let unimplemented = || Fault::new(Code::Syntax, Error::Unimplemented, span, "KEY cannot be turned on or off");
        if clauses.led_by(Lead::On).is_some() {
            return Err(unimplemented());
        }
        match clauses.optional() {
            None => self.call(&rt::cbm_list_keys, []),
            // OFF means the same as QUIT.
            Some(word) if matches!(&word.value, ExprKind::Function(meaning, _) if meaning == "QUIT") => {
                return Err(unimplemented());
            }
            Some(number) => {
                let arguments = [self.ranged(number, BYTE)?, self.string(clauses.required()?)?];
                self.call(&rt::cbm_define_key, arguments);
            }
        }
        Ok(())
    }

    pub(super) fn read_registers(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        for index in 0..4 {
            if let Some(target) = clauses.optional() {
                let (place, ty) = self.receiver_in(target)?;
                let register = Expr::runtime(&rt::cbm_register, [Expr::int(index)], Type::Integer);
                let value = self.assignable(register, ty, target.span)?;
                self.emit(Action::Assign(vec![place], value));
            }
        }
        Ok(())
    }
}
