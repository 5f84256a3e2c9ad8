//! The statements that take positions, and GRAPHIC and SPRSAV.

use basicc_abi::{Function, PositionForm, functions as rt};
use basicc_diagnostics::Span;
use basicc_hir::{Expr, Type};
use basicc_syntax::{self as ast, ExprKind, Lead, Prefix, Verb};

use super::clauses::{BYTE, Clauses, WORD, value_of};
use crate::Checker;
use crate::fault::{Checked, Fault};

const COORDINATE: (i64, i64) = (-0xFFFF, 0xFFFF);

#[derive(Clone, Copy)]
enum Argument {
    Shape,
    Position,
    /// The pixel cursor, if it is left out.
    OptionalPosition,
    Optional((i64, i64)),
}

fn form_of(verb: Verb) -> (&'static Function, &'static [Argument]) {
    use Argument::{Optional, OptionalPosition, Position, Shape};
    const SMALL: Argument = Optional(BYTE);
    const LARGE: Argument = Optional(WORD);
    match verb {
        Verb::Box => (&rt::cbm_box, &[SMALL, Position, OptionalPosition, LARGE, SMALL]),
        Verb::Circle => (&rt::cbm_circle, &[SMALL, OptionalPosition, LARGE, LARGE, LARGE, LARGE, LARGE, SMALL]),
        Verb::Paint => (&rt::cbm_paint, &[SMALL, OptionalPosition, SMALL]),
        Verb::GShape => (&rt::cbm_gshape, &[Shape, OptionalPosition, SMALL]),
        _ => (&rt::cbm_locate, &[Position]),
    }
}

/// A coordinate that starts with a sign counts from the pixel cursor or the sprite.
fn is_relative(mut coordinate: &ast::Expr) -> bool {
    while let ExprKind::Infix(_, left, _) = &coordinate.value {
        coordinate = left;
    }
    matches!(coordinate.value, ExprKind::Prefix(Prefix::Plus | Prefix::Minus, _))
}

fn pixel_cursor() -> [Expr; 3] {
    [PositionForm::Omitted as i64, 0, 0].map(Expr::int)
}

impl Checker<'_> {
    /// `x,y` or `distance;angle`, of which `first` has been taken.
    fn position(&mut self, first: &ast::Expr, clauses: &mut Clauses<'_>) -> Checked<[Expr; 3]> {
        let x = self.ranged(first, COORDINATE)?;
        let (form, second) = match clauses.led_by(Lead::Semicolon) {
            Some(angle) => (PositionForm::Polar, value_of(angle)?),
            None => {
                let second = clauses.required()?;
                let form = match (is_relative(first), is_relative(second)) {
                    (false, false) => PositionForm::Absolute,
                    (true, false) => PositionForm::RelativeX,
                    (false, true) => PositionForm::RelativeY,
                    (true, true) => PositionForm::Relative,
                };
                (form, second)
            }
        };
        Ok([Expr::int(form as i64), x, self.ranged(second, COORDINATE)?])
    }

    fn graphic_arguments(&mut self, wanted: &[Argument], clauses: &mut Clauses<'_>) -> Checked<Vec<Expr>> {
        let mut values = Vec::new();
        for argument in wanted {
            match argument {
                Argument::Shape => values.push(self.string(clauses.required()?)?),
                Argument::Position => values.extend(self.position(clauses.required()?, clauses)?),
                Argument::OptionalPosition => match clauses.optional() {
                    Some(first) => values.extend(self.position(first, clauses)?),
                    None => values.extend(pixel_cursor()),
                },
                Argument::Optional(range) => values.push(self.optional_int(clauses, *range)?),
            }
        }
        Ok(values)
    }

    pub(super) fn figure(&mut self, verb: Verb, clauses: &mut Clauses<'_>) -> Checked<()> {
        let (function, wanted) = form_of(verb);
        let arguments = self.graphic_arguments(wanted, clauses)?;
        self.call(function, arguments);
        Ok(())
    }

    pub(super) fn graphic(&mut self, clauses: &mut Clauses<'_>, span: Span) -> Checked<()> {
        if clauses.led_by(Lead::Clr).is_some() {
            self.note_bitmap(false, span);
            self.call(&rt::cbm_graphic_clr, []);
            return Ok(());
        }
        let mode = self.required_int(clauses, BYTE)?;
        if let Some(1..=4) = mode.as_int() {
            self.note_bitmap(true, span);
        }
        let arguments = [mode, self.optional_int(clauses, BYTE)?, self.optional_int(clauses, BYTE)?];
        self.call(&rt::cbm_graphic, arguments);
        Ok(())
    }

    /// Each part is drawn before the next is evaluated, since that can look at the pixel cursor.
    pub(super) fn draw(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let source = self.optional_int(clauses, BYTE)?;
        let source = self.kept("source", source, &mut Vec::new());
        if clauses.is_empty() {
            self.call(&rt::cbm_draw_dot, [&[source.clone()][..], &pixel_cursor()].concat());
        }
        while !clauses.is_empty() {
            let (function, first) = match clauses.led_by(Lead::To) {
                Some(clause) => (&rt::cbm_draw_line, value_of(clause)?),
                None => (&rt::cbm_draw_dot, clauses.required()?),
            };
            let position = self.position(first, clauses)?;
            self.call(function, [&[source.clone()][..], &position].concat());
        }
        Ok(())
    }

    fn store_shape(&mut self, target: &ast::Expr, shape: Expr) -> Checked<()> {
        match self.receiver_in(target)? {
            (place, Type::Text) => self.receive(place, Type::Text, shape),
            _ => return Err(Fault::mismatch(target.span, "a shape goes in a string variable")),
        }
        Ok(())
    }

    pub(super) fn save_shape(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let target = clauses.required()?;
        let corners = self.graphic_arguments(&[Argument::Position, Argument::OptionalPosition], clauses)?;
        self.store_shape(target, Expr::runtime(&rt::cbm_sshape, corners, Type::Text))
    }

    pub(super) fn move_sprite(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let (number, first) = (self.required_int(clauses, BYTE)?, clauses.required()?);
        if let Some(speed) = clauses.led_by(Lead::Hash) {
            let arguments = [number, self.ranged(first, COORDINATE)?, self.ranged(value_of(speed)?, COORDINATE)?];
            self.call(&rt::cbm_movspr_motion, arguments);
        } else {
            let position = self.position(first, clauses)?;
            self.call(&rt::cbm_movspr, [&[number][..], &position].concat());
        }
        Ok(())
    }

    /// Each side is a sprite's number or a string.
    pub(super) fn save_sprite(&mut self, clauses: &mut Clauses<'_>) -> Checked<()> {
        let (source, target) = (self.expr(clauses.required()?)?, clauses.required()?);
        let sprite = |checker: &Self, number| checker.to_whole(number).within(1, 8, basicc_abi::Error::IllegalArgument);
        let shape = match source.ty {
            Type::Text => source,
            _ => Expr::runtime(&rt::cbm_sprite_shape, [sprite(self, source)], Type::Text),
        };
        match self.expr(target)? {
            Expr { ty: Type::Text, .. } => self.store_shape(target, shape)?,
            number => self.call(&rt::cbm_set_sprite_shape, [shape, sprite(self, number)]),
        }
        Ok(())
    }
}
