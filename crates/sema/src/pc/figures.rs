//! The graphics statements that start with a point or two.

use basicc_abi::{Error, Function, LineShape, Omissible, PositionForm, PutAction, functions as rt};
use basicc_hir::{Expr, Type};
use basicc_syntax::{self as ast, ExprKind, Figure, Point};

use crate::Checker;
use crate::fault::{Checked, Fault};

/// What an argument after the points is.
#[derive(Clone, Copy)]
enum Parameter {
    Radius,
    /// An integer that may be left out.
    Color,
    /// Sixteen bits that may be left out.
    Style,
    /// A number that may be left out.
    Measure,
    /// A colour or a tile.
    Fill,
    Background,
    Shape,
    Image,
    Action,
}

impl Checker<'_> {
    pub(crate) fn pc_figure(&mut self, figure: &Figure) -> Checked<()> {
        use Parameter::{Action, Background, Color, Fill, Image, Measure, Radius, Shape, Style};
        let verb = figure.verb.value.split('.').next().unwrap_or_default();
        let (mut function, parameters): (&'static Function, &[_]) = match (verb, figure.second.is_some()) {
            ("PSET", false) => (&rt::pc_pset, &[Color]),
            ("PRESET", false) => (&rt::pc_preset, &[Color]),
            ("LINE", true) => (&rt::pc_line, &[Color, Shape, Style]),
            ("CIRCLE", false) => (&rt::pc_circle, &[Radius, Color, Measure, Measure, Measure]),
            ("PAINT", false) => (&rt::pc_paint, &[Fill, Color, Background]),
            ("GET", true) => (&rt::pc_get_image, &[Image]),
            ("PUT", false) => (&rt::pc_put_image, &[Image, Action]),
            ("VIEW" | "VIEW SCREEN", true) => (&rt::pc_view, &[Color, Color]),
            ("WINDOW" | "WINDOW SCREEN", true) => (&rt::pc_window, &[]),
            _ => return Err(Fault::syntax(figure.verb.span, format!("{verb} does not take these points"))),
        };
        if !self.dialect.words.iter().any(|(_, word)| word.meaning == "PSET") {
            return Err(Fault::syntax(figure.verb.span, "this dialect does not draw by points"));
        }
        if let Some(extra) = figure.arguments.iter().skip(parameters.len()).flatten().next() {
            return Err(Fault::syntax(extra.span, format!("{verb} takes no more arguments")));
        }
        let mut values = Vec::new();
        if [&rt::pc_view, &rt::pc_window].contains(&function) {
            values.push(Expr::truth(verb.ends_with("SCREEN")));
            for corner in figure.first.iter().chain(&figure.second) {
                values
                    .extend(self.corner(corner, if function == &rt::pc_view { Type::Integer } else { Type::Single })?);
            }
        } else {
            for point in [figure.first.as_ref()].into_iter().chain(figure.second.as_ref().map(Some)) {
                values.extend(self.pc_point(point)?);
            }
        }
        for (index, &parameter) in parameters.iter().enumerate() {
            let argument = figure.arguments.get(index).and_then(Option::as_ref);
            let converted = self.figure_argument(parameter, argument, figure)?;
            if matches!((parameter, converted.as_slice()), (Fill, [Expr { ty: Type::Text, .. }])) {
                function = &rt::pc_tile;
            }
            values.extend(converted);
        }
        self.call(function, values);
        Ok(())
    }

    fn measure(&mut self, written: Option<&ast::Expr>) -> Checked<Expr> {
        let value = written.map_or(Ok(Expr::int(0)), |written| self.number(written))?;
        Ok(self.to_float(value, Type::Single))
    }

    fn pc_point(&mut self, point: Option<&Point>) -> Checked<[Expr; 3]> {
        let form = match point {
            None => PositionForm::Omitted,
            Some(Point { is_relative: true, .. }) => PositionForm::Relative,
            Some(_) => PositionForm::Absolute,
        };
        let (x, y) = point.map(|point| (&point.x, &point.y)).unzip();
        Ok([Expr::int(form as i64), self.measure(x)?, self.measure(y)?])
    }

    fn corner(&mut self, corner: &Point, ty: Type) -> Checked<[Expr; 2]> {
        if corner.is_relative {
            return Err(Fault::syntax(corner.x.span, "a corner cannot have STEP"));
        }
        Ok([self.value_for(&corner.x, ty)?, self.value_for(&corner.y, ty)?])
    }

    fn figure_argument(
        &mut self,
        parameter: Parameter,
        written: Option<&ast::Expr>,
        figure: &Figure,
    ) -> Checked<Vec<Expr>> {
        let value = match (parameter, written) {
            (Parameter::Radius | Parameter::Image, None) => {
                return Err(Fault::syntax(figure.verb.span, "an argument is missing after the point"));
            }
            (Parameter::Image, Some(array)) => return self.array_argument(array).map(Vec::from),
            (Parameter::Measure, _) => return Ok(vec![Expr::truth(written.is_some()), self.measure(written)?]),
            (Parameter::Radius, _) => self.measure(written)?,
            (Parameter::Color | Parameter::Style | Parameter::Fill, None) => Expr::int(Omissible::OMITTED),
            (Parameter::Color, Some(color)) => self.value_for(color, Type::Integer)?,
            (Parameter::Style, Some(bits)) => {
                self.whole_number(bits)?.within(i16::MIN.into(), u16::MAX.into(), Error::IntegerOverflow)
            }
            (Parameter::Fill, Some(fill)) => match self.expr(fill)? {
                tile if tile.ty == Type::Text => tile,
                color => self.to_integer(color, Type::Integer),
            },
            (Parameter::Background, _) => written.map_or(Ok(Expr::text(b"")), |tile| self.string(tile))?,
            (Parameter::Shape, _) => Expr::int(written.map_or(Ok(LineShape::Line), shape)? as i64),
            (Parameter::Action, _) => Expr::int(written.map_or(Ok(PutAction::Xor), action)? as i64),
        };
        Ok(vec![value])
    }
}

/// The word that an argument consists of.
fn word(written: &ast::Expr) -> Option<String> {
    match &written.value {
        ExprKind::Reference(reference) if reference.arguments.is_empty() => Some(reference.name.value.to_string()),
        ExprKind::Function(meaning, arguments) if arguments.is_empty() => Some(meaning.clone()),
        _ => None,
    }
}

fn shape(written: &ast::Expr) -> Checked<LineShape> {
    match word(written).as_deref() {
        Some("B") => Ok(LineShape::Box),
        Some("BF") => Ok(LineShape::FilledBox),
        _ => Err(Fault::syntax(written.span, "expected B or BF")),
    }
}

fn action(written: &ast::Expr) -> Checked<PutAction> {
    match word(written).as_deref() {
        Some("PSET") => Ok(PutAction::Pset),
        Some("PRESET") => Ok(PutAction::Preset),
        Some("AND") => Ok(PutAction::And),
        Some("OR") => Ok(PutAction::Or),
        Some("XOR") => Ok(PutAction::Xor),
        _ => Err(Fault::syntax(written.span, "expected PSET, PRESET, AND, OR or XOR")),
    }
}
