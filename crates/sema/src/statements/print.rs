//! PRINT, PRINT USING and WRITE, to any destination.

use basicc_abi::{Error, functions as rt};
use basicc_diagnostics::{Code, Span};
use basicc_hir::{Action, Expr, Type};
use basicc_syntax::{self as ast, Destination, PrintItem};

use super::channels::Route;
use crate::Checker;
use crate::fault::{Checked, Fault};

impl Checker<'_> {
    pub(super) fn print(&mut self, destination: &Destination, items: &[PrintItem], span: Span) -> Checked<()> {
        let route = self.route(destination, span)?;
        self.print_by(route, items, span)
    }

    pub(crate) fn print_by(&mut self, route: Option<Route>, items: &[PrintItem], span: Span) -> Checked<()> {
        self.routed(route, |checker, route| {
            checker.print_items(items, route, span)?;
            let ends_line = match items.last() {
                Some(PrintItem::Comma | PrintItem::Semicolon) => false,
                Some(PrintItem::Tab(_) | PrintItem::Spaces(_)) => checker.dialect.syntax.final_tab_ends_line,
                _ => true,
            };
            if ends_line {
                checker.call(&rt::print_line_end, []);
            }
            Ok(())
        })
    }

    /// Checks a statement that prints, between the steps that send its output elsewhere and bring it back.
    fn routed(
        &mut self,
        route: Option<Route>,
        body: impl FnOnce(&mut Self, Option<&Route>) -> Checked<()>,
    ) -> Checked<()> {
        let Some(route) = route else { return body(self, None) };
        self.emit(Action::Evaluate(route.select.clone()));
        body(self, Some(&route))?;
        self.emit(Action::Evaluate(route.release));
        Ok(())
    }

    fn print_items(&mut self, items: &[PrintItem], route: Option<&Route>, span: Span) -> Checked<()> {
        for (index, item) in items.iter().enumerate() {
            match item {
                PrintItem::Using(template) if index > 0 && self.is_strict_about_using() => {
                    return Err(Fault::syntax(template.span, "USING must come first"));
                }
                PrintItem::Using(template) => return self.print_using(template, &items[index + 1..], route, span),
                PrintItem::Value(value) if let Some(items) = self.as_two_items(value) => {
                    self.print_items(&items, route, span)?
                }
                PrintItem::Value(value) if self.print_side_by_side(value, route)? => {}
                PrintItem::Value(value) => self.print_value(value, route)?,
                _ => self.print_spacing(item)?,
            }
        }
        Ok(())
    }

    /// A function with no parameters does not look at a bracket after it, which then starts the next item.
    fn as_two_items(&self, value: &ast::Expr) -> Option<[PrintItem; 2]> {
        let ast::ExprKind::Reference(call) = &value.value else { return None };
        let [argument] = call.arguments.as_slice() else { return None };
        (self.dialect.text.loose_punctuation && self.has_no_parameters(&call.name.value)).then(|| {
            let bare = ast::ExprKind::Reference(ast::Reference { arguments: Vec::new(), ..call.clone() });
            [ast::Expr { value: bare, span: call.name.span }, argument.clone()].map(PrintItem::Value)
        })
    }

    fn is_strict_about_using(&self) -> bool {
        self.dialect.print.using == basicc_abi::rules::UsingRule::Commodore
    }

    fn print_value(&mut self, value: &ast::Expr, route: Option<&Route>) -> Checked<()> {
        let value = self.printed(value, route)?;
        match value.ty {
            Type::Text => self.call(&rt::print_text, [value]),
            Type::Single | Type::Double => self.call(&rt::print_real, self.with_format(value)),
            _ => self.call(&rt::print_int, [self.to_whole(value)]),
        }
        Ok(())
    }

    /// Where arrays share their names with variables, `X(1)` is two items while X is a number. False if it never is.
    fn print_side_by_side(&mut self, item: &ast::Expr, route: Option<&Route>) -> Checked<bool> {
        let ast::ExprKind::Reference(reference) = &item.value else { return Ok(false) };
        let ([second], true) = (reference.arguments.as_slice(), self.binds_at_run_time()) else { return Ok(false) };
        let Some(is_variable) = self.is_numeric_variable(reference) else { return Ok(false) };
        let first = ast::ExprKind::Reference(ast::Reference::bare(reference.name.clone()));
        let (whole, done) = (self.new_label(), self.new_label());
        self.emit(Action::JumpUnless(is_variable, whole));
        self.attempt(|checker| {
            checker.print_value(&ast::Expr { value: first, span: reference.name.span }, route)?;
            checker.print_value(second, route)
        });
        self.emit(Action::Jump(done));
        self.place(whole);
        self.attempt(|checker| checker.print_value(item, route));
        self.place(done);
        Ok(true)
    }

    fn print_spacing(&mut self, item: &PrintItem) -> Checked<()> {
        let (function, argument) = match item {
            PrintItem::Tab(column) => (&rt::print_tab, Some(self.whole_number(column)?)),
            PrintItem::Spaces(count) => (&rt::print_spaces, Some(self.whole_number(count)?)),
            PrintItem::Comma => (&rt::print_zone, None),
            _ => return Ok(()),
        };
        self.call(function, Vec::from_iter(argument));
        Ok(())
    }

    fn print_using(
        &mut self,
        template: &ast::Expr,
        rest: &[PrintItem],
        route: Option<&Route>,
        span: Span,
    ) -> Checked<()> {
        let text = self.string(template)?;
        let [PrintItem::Semicolon, items @ ..] = rest else {
            return Err(Fault::syntax(template.span.after(), "a semicolon must follow the template").after([text]));
        };
        self.call(&rt::using_begin, [text]);
        if items.is_empty() {
            self.call(&rt::using_prepare, []);
            return Err(Fault::new(Code::Syntax, Error::MissingOperand, span.after(), "USING needs a value to print"));
        }
        for (index, item) in items.iter().enumerate() {
            match item {
                PrintItem::Semicolon if index + 1 < items.len() && self.is_strict_about_using() => {
                    return Err(Fault::syntax(span, "commas go between the values of a PRINT USING"));
                }
                PrintItem::Value(value) => {
                    self.call(&rt::using_prepare, []);
                    let value = self.printed(value, route)?;
                    if value.ty == Type::Text {
                        self.call(&rt::using_text, [value]);
                    } else {
                        let ty = self.float_type(value.ty, value.ty);
                        // A long needs a double's digits, but its exponent is written with a single's letter.
                        let [_, notation] = self.format_arguments(value.ty);
                        let [format, _, value] = self.with_format(self.to_float(value, ty));
                        self.call(&rt::using_real, [format, notation, value]);
                    }
                }
                PrintItem::Using(second) => return Err(Fault::syntax(second.span, "a PRINT has one template")),
                PrintItem::Tab(_) | PrintItem::Spaces(_) => self.print_spacing(item)?,
                PrintItem::Comma | PrintItem::Semicolon => {}
            }
        }
        self.call(&rt::using_end, []);
        Ok(())
    }

    pub(super) fn write(&mut self, destination: &Destination, values: &[ast::Expr], span: Span) -> Checked<()> {
        let route = self.route(destination, span)?;
        self.routed(route, |checker, route| {
            for (index, value) in values.iter().enumerate() {
                if index > 0 && !matches!(value.value, ast::ExprKind::Fault(None)) {
                    checker.call(&rt::print_plain, [Expr::text(b",")]);
                }
                let value = checker.printed(value, route)?;
                if value.ty == Type::Text {
                    checker.call(&rt::print_quoted, [value]);
                } else {
                    checker.call(&rt::print_trimmed, [checker.numeral(value)]);
                }
            }
            checker.call(&rt::print_list_end, []);
            Ok(())
        })
    }

    /// A value to print. Whatever a function in it prints goes to the console.
    fn printed(&mut self, value: &ast::Expr, route: Option<&Route>) -> Checked<Expr> {
        let value = self.expr(value)?;
        Ok(match route.filter(|_| value.calls_procedure() && self.dialect.def.form != basicc_dialect::DefForm::Line) {
            Some(route) => {
                let result = Expr::bound(1, value.ty);
                Expr::bind(
                    [Expr::runtime(&rt::print_to_console, [], Type::Nothing), value, route.select.clone()],
                    result,
                )
            }
            None => value,
        })
    }

    /// A float, after the format and notation that the runtime needs to write it.
    pub(crate) fn with_format(&self, float: Expr) -> [Expr; 3] {
        let [format, notation] = self.format_arguments(float.ty);
        [format, notation, float]
    }

    /// A number as STR$ gives it.
    pub(crate) fn numeral(&self, number: Expr) -> Expr {
        if number.ty.is_float() {
            Expr::runtime(&rt::real_to_text, self.with_format(number), Type::Text)
        } else {
            Expr::runtime(&rt::int_to_text, [self.to_whole(number)], Type::Text)
        }
    }
}
