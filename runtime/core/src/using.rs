//! PRINT USING.

use basicc_abi::rules::UsingRule;
use basicc_abi::{Error, Format, Notation, Real, Text};
use basicc_numbers::using::{self, Cursor, Item, Number, Style, Symbols};

use crate::print::shown;
use crate::{Result, Runtime, Stop};

#[derive(Default)]
pub struct Templates {
    /// What Commodore's PUDEF sets.
    pub symbols: Symbols,
    /// One for each statement that is under way, since an item can call a function that prints.
    pub(crate) open: Vec<Cursor<Vec<u8>>>,
}

impl From<using::Error> for Stop {
    fn from(error: using::Error) -> Self {
        Self::Error(match error {
            using::Error::NoField => Error::NoField,
            using::Error::BadField => Error::BadField,
            using::Error::TypeMismatch => Error::TypeMismatch,
            using::Error::FieldTooShort => Error::FieldTooShort,
        })
    }
}

pub(crate) fn using_begin(rt: &mut Runtime, template: Text) -> Result<()> {
    let style = match rt.manifest.print.using {
        UsingRule::Mbasic => Style::Mbasic,
        UsingRule::Quick => Style::Quick,
        UsingRule::Commodore => Style::Commodore(rt.templates.symbols),
        UsingRule::Enterprise => Style::Enterprise,
    };
    rt.templates.open.push(Cursor::new(style, template.to_vec())?);
    Ok(())
}

pub(crate) fn using_prepare(rt: &mut Runtime) -> Result<()> {
    advance(rt, Cursor::prepare)
}

pub(crate) fn using_real(rt: &mut Runtime, format: Format, notation: Notation, value: Real) -> Result<()> {
    advance(rt, |cursor, text| cursor.item(Item::Number(Number { notation, format, value }), text))
}

pub(crate) fn using_text(rt: &mut Runtime, value: Text) -> Result<()> {
    advance(rt, |cursor, text| cursor.item(Item::Text(&value), text))
}

pub(crate) fn using_end(rt: &mut Runtime) -> Result<()> {
    advance(rt, |cursor, text| {
        cursor.finish(text);
        Ok(())
    })?;
    rt.templates.open.pop();
    Ok(())
}

/// What a step writes is printed even if it then fails.
fn advance(
    rt: &mut Runtime,
    step: impl FnOnce(&mut Cursor<Vec<u8>>, &mut Vec<u8>) -> std::result::Result<(), using::Error>,
) -> Result<()> {
    let mut text = Vec::new();
    let outcome = step(rt.templates.open.last_mut().ok_or(Error::NoField)?, &mut text);
    let (output, host) = rt.output();
    output.write(host, &text)?;
    outcome?;
    shown(rt)
}
