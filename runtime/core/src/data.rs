//! READ and RESTORE, and the reading of an item as a number, which INPUT shares.

use basicc_abi::rules::BadDataLine;
use basicc_abi::{Error, ItemKind, Real, Text};
use basicc_items::{Form, Item};
use basicc_numbers::Fault;

use crate::{Result, Runtime, Stop};

#[derive(Default)]
pub(crate) struct Reader {
    next: usize,
    /// Each item's value when it was last read as a number. The originals' conversions are slow, and tables are reread.
    numbers: Vec<Option<(ItemKind, Real)>>,
}

impl Runtime {
    /// The item that READ comes to next.
    pub fn next_datum(&self) -> Option<&Item> {
        Some(&self.manifest.data.get(self.data.next)?.item)
    }

    pub fn pass_datum(&mut self) {
        self.data.next += 1;
    }

    /// None if the item is not a number at all.
    pub fn item_as_number(&self, item: &Item, kind: ItemKind) -> Option<std::result::Result<Real, Fault>> {
        let formats = &self.manifest.formats;
        let number = if matches!(kind, ItemKind::Long | ItemKind::Double) { formats.double } else { formats.single };
        let reading = number.notation.read(number.format, &item.text);
        (item.form == Form::Bare && self.manifest.input.items.is_number(&item.text, reading.length))
            .then_some(reading.value)
    }

    /// The error for an item of the wrong kind, which some dialects blame on the line that the item came from.
    pub(crate) fn bad_item(&mut self, source: Option<u32>) -> Stop {
        if self.manifest.input.bad_data_line == BadDataLine::Data {
            self.shared.set_line(source);
        }
        Error::BadData.into()
    }
}

pub(crate) fn read_real(rt: &mut Runtime, kind: ItemKind) -> Result<Real> {
    let index = rt.data.next;
    let value = match rt.data.numbers.get(index) {
        Some(&Some((known, value))) if known == kind => value,
        _ => convert(rt, index, kind)?,
    };
    rt.data.next += 1;
    Ok(value)
}

fn convert(rt: &mut Runtime, index: usize, kind: ItemKind) -> Result<Real> {
    let datum = rt.manifest.data.get(index).ok_or(Error::OutOfData)?;
    let (line, number) = (datum.line, rt.item_as_number(&datum.item, kind));
    let number = number.ok_or_else(|| rt.bad_item(line))?;
    rt.data.numbers.resize(rt.manifest.data.len(), None);
    rt.data.numbers[index] = number.ok().map(|value| (kind, value));
    rt.recover(number)
}

pub(crate) fn read_text(rt: &mut Runtime) -> Result<Text> {
    let datum = rt.manifest.data.get(rt.data.next).ok_or(Error::OutOfData)?;
    if datum.item.form == Form::Malformed {
        return Err(rt.bad_item(datum.line));
    }
    rt.data.next += 1;
    rt.temporaries.copy(&datum.item.text)
}

pub(crate) fn restore(rt: &mut Runtime, item: i64) {
    rt.data.next = item as usize;
}
