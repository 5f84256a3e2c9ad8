//! SWAP, and the statements that change a string where it lies: `MID$(..)=`, LSET, RSET and FIELD.

use basicc_abi::rules::OverwriteRule;
use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::Span;
use basicc_hir::{Action, Expr, Place, Type};
use basicc_syntax::{Overwrite, Reference, Side, Update};

use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn update(&mut self, update: &Update, span: Span) -> Checked<()> {
        match update {
            Update::Swap(first, second) => self.swap(first, second, span)?,
            Update::Overwrite(_) if self.dialect.strings.overwrite == OverwriteRule::None => {
                return Err(Fault::syntax(span, "MID$ cannot be assigned to in this dialect"));
            }
            Update::Overwrite(statement) => self.overwrite(statement)?,
            Update::Justify(Side::Left, target, value) if matches!(self.type_of_reference(target), Type::Record(_)) => {
                let (place, _) = self.any_target(target)?;
                let bytes = Some(self.any_value(value)?).filter(|bytes| matches!(bytes.ty, Type::Record(_)));
                let bytes = bytes.ok_or_else(|| Fault::mismatch(value.span, "expected a record"))?;
                self.emit(Action::Revise(place, &rt::text_set_left, vec![bytes]));
            }
            Update::Justify(side, target, value) => {
                let function = if *side == Side::Left { &rt::text_set_left } else { &rt::text_set_right };
                let action = Action::Revise(self.string_target(target)?, function, vec![self.string(value)?]);
                self.emit(action);
            }
            Update::Field(channel, windows) => {
                let number = self.channel(channel)?;
                self.call(&rt::field_begin, [number]);
                for (width, target) in windows {
                    let longest = self.dialect.strings.longest.into();
                    let width = self.whole_number(width)?.within(0, longest, Error::IllegalArgument);
                    let place = self.string_target(target)?;
                    if self.program.type_at(&place) != Type::Text {
                        return Err(Fault::mismatch(target.span, "FIELD cannot take a string of a fixed length"));
                    }
                    self.emit(Action::Revise(place, &rt::field_window, vec![width]));
                }
            }
        }
        Ok(())
    }

    fn swap(&mut self, first: &Reference, second: &Reference, span: Span) -> Checked<()> {
        let ((first, ty), (second, other)) = (self.any_target(first)?, self.any_target(second)?);
        if ty != other {
            return Err(Fault::mismatch(span, "SWAP needs two variables of one type"));
        }
        self.require_made(&second);
        self.emit(Action::Swap([first, second]));
        Ok(())
    }

    /// BASIC-80 would have to make the variable, which moves others whose addresses it already holds.
    pub(crate) fn require_made(&mut self, place: &Place) {
        if let (&Place::Variable(variable), true) = (place, self.dialect.names.made_by_assignment) {
            let step = self.emit(Action::Nothing);
            self.names.must_exist.push((step, variable));
        }
    }

    pub(crate) fn refuse_unassigned(&mut self) {
        for (step, variable) in std::mem::take(&mut self.names.must_exist) {
            let makes = |action: &Action| {
                let places =
                    if let Action::Swap([first, _]) = action { std::slice::from_ref(first) } else { action.places() };
                places.iter().any(|place| matches!(place, Place::Variable(other) if *other == variable))
            };
            if !self.names.declared.contains(&variable) && !self.program.steps.iter().any(|step| makes(&step.action)) {
                self.program.steps[step].action = Action::Evaluate(Expr::fail(Error::IllegalArgument, Type::Nothing));
            }
        }
    }

    fn overwrite(&mut self, Overwrite { target, start, count, value }: &Overwrite) -> Checked<()> {
        let (place, longest) = (self.string_target(target)?, self.dialect.strings.longest.into());
        let start = self.whole_number(start)?.within(1, longest, Error::IllegalArgument);
        let count = match count {
            Some(count) => self.whole_number(count)?.within(0, longest, Error::IllegalArgument),
            None => Expr::int(longest),
        };
        let is_variable =
            matches!(value.value, basicc_syntax::ExprKind::Reference(_) | basicc_syntax::ExprKind::Text(_));
        let value = self.string(value).map_err(|fault| fault.after([start.clone(), count.clone()]))?;
        // Only a variable itself can overlap the target: what LEFT$ and its kin give is a copy on the originals.
        let value = if is_variable { value } else { Expr::runtime(&rt::text_copy, [value], Type::Text) };
        self.emit(Action::Revise(place, &rt::text_overwrite, vec![start, count, value]));
        Ok(())
    }

    pub(crate) fn string_target(&mut self, target: &Reference) -> Checked<Place> {
        match self.target(target)? {
            (place, Type::Text) => Ok(place),
            _ => Err(Fault::mismatch(target.span, "expected a string variable")),
        }
    }
}
