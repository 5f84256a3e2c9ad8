//! VARPTR. A variable stays where compiled code keeps it, and PEEK and POKE see it in the original's format.
#![allow(unsafe_code, reason = "compiled code passes the raw addresses of its variables")]

use std::ops::Range;

use basicc_abi::{Address, Error, Format, ItemKind, Real, Text};
use basicc_core::{Part, Result, Runtime};

/// Where variables appear, from the bottom up.
const VARIABLES: Range<usize> = 0x6200..0xD000;
/// Above them, the characters of the strings whose addresses were read last, each in a page of its own.
const STRING_PAGES: usize = 16;

#[derive(Default)]
struct Variables {
    regions: Vec<Region>,
    /// The descriptor of the string in each page.
    pages: [usize; STRING_PAGES],
    next_page: usize,
}

impl Part for Variables {}

/// A variable or an array.
struct Region {
    addresses: Range<usize>,
    first: *mut u8,
    kind: ItemKind,
    /// For an array, how many had been freed when its address was taken.
    arrays_freed: Option<u64>,
}

fn host_size(kind: ItemKind) -> usize {
    if kind == ItemKind::Integer { size_of::<i16>() } else { size_of::<u64>() }
}

fn variables(rt: &mut Runtime) -> Option<&mut Variables> {
    let freed = rt.arrays_freed;
    let variables = rt.parts.find::<Variables>()?;
    variables.regions.retain(|region| region.arrays_freed.is_none_or(|then| then == freed));
    Some(variables)
}

pub(crate) fn cpm_address(
    rt: &mut Runtime,
    place: Address,
    first: Address,
    last: Address,
    kind: ItemKind,
    is_array: bool,
) -> Result<i64> {
    let offset = |address: Address| (address.0.addr() - first.0.addr()) / host_size(kind) * kind.stored_size();
    let arrays_freed = is_array.then_some(rt.arrays_freed);
    rt.parts.get::<Variables>();
    let regions = &mut variables(rt).ok_or(Error::OutOfMemory)?.regions;
    let start = match regions.iter().find(|region| region.first == first.0) {
        Some(known) => known.addresses.start,
        None => {
            let start = regions.last().map_or(VARIABLES.start, |region| region.addresses.end);
            let end = Some(start + offset(last) + kind.stored_size()).filter(|&end| end <= VARIABLES.end);
            regions.push(Region {
                addresses: start..end.ok_or(Error::OutOfMemory)?,
                first: first.0,
                kind,
                arrays_freed,
            });
            start
        }
    };
    Ok(((start + offset(place)) as u16).cast_signed().into())
}

/// One byte of a variable that is still alive.
struct Byte {
    cell: *mut u8,
    kind: ItemKind,
    index: usize,
}

impl Variables {
    fn byte_at(&self, address: usize) -> Option<Byte> {
        let region = self.regions.iter().find(|region| region.addresses.contains(&address))?;
        let (offset, size) = (address - region.addresses.start, region.kind.stored_size());
        let cell = region.first.wrapping_add(offset / size * host_size(region.kind));
        Some(Byte { cell, kind: region.kind, index: offset % size })
    }

    fn character_at(&self, address: usize) -> Option<*mut u8> {
        let offset = address.checked_sub(VARIABLES.end)?;
        let text = self.byte_at(*self.pages.get(offset >> 8)?).filter(|byte| byte.kind == ItemKind::Text)?.text();
        (offset & 0xFF < text.length()).then(|| text.address().wrapping_add(offset & 0xFF))
    }

    fn page_for(&mut self, descriptor: usize) -> usize {
        let page = self.pages.iter().position(|&known| known == descriptor).unwrap_or_else(|| {
            self.next_page = (self.next_page + 1) % STRING_PAGES;
            self.next_page
        });
        self.pages[page] = descriptor;
        VARIABLES.end + (page << 8)
    }
}

impl Byte {
    fn text(&self) -> Text {
        // SAFETY: the cell is alive, and only one that holds a string is asked for its text.
        unsafe { self.cell.cast::<Text>().read() }
    }

    /// The format that it is held in, and the original's.
    fn formats(&self, rt: &Runtime) -> (Format, Format) {
        let formats = rt.manifest.formats;
        if self.kind == ItemKind::Double {
            (formats.double.format, Format::MbfDouble)
        } else {
            (formats.single.format, Format::MbfSingle)
        }
    }

    fn float_bytes(&self, rt: &Runtime) -> Vec<u8> {
        // SAFETY: the cell is alive, and holds a float.
        let ((held, stored), value) = (self.formats(rt), unsafe { self.cell.cast::<Real>().read() });
        stored.to_bytes(stored.convert(held, value).unwrap_or_else(|fault| fault.substitute)).as_bytes().to_vec()
    }
}

pub(crate) fn peek(rt: &mut Runtime, address: usize) -> Option<u8> {
    let variables = variables(rt)?;
    if let Some(character) = variables.character_at(address) {
        // SAFETY: it is inside a variable's string.
        return Some(unsafe { character.read() });
    }
    let byte = variables.byte_at(address)?;
    Some(match (byte.kind, byte.index) {
        (ItemKind::Text, 0) => byte.text().length() as u8,
        (ItemKind::Text, index) => variables.page_for(address - index).to_le_bytes()[index - 1],
        // SAFETY: the cell is alive, and holds an integer.
        (ItemKind::Integer, index) => unsafe { byte.cell.cast::<i16>().read().to_le_bytes()[index] },
        (_, index) => byte.float_bytes(rt)[index],
    })
}

/// A string's length and address cannot be changed.
pub(crate) fn poke(rt: &mut Runtime, address: usize, value: u8) -> Option<()> {
    let variables = variables(rt)?;
    if let Some(character) = variables.character_at(address) {
        // SAFETY: it is inside a variable's string, which is writable.
        unsafe { character.write(value) };
        return Some(());
    }
    let byte = variables.byte_at(address).filter(|byte| byte.kind != ItemKind::Text)?;
    if byte.kind == ItemKind::Integer {
        let cell = byte.cell.cast::<i16>();
        // SAFETY: the cell is alive, and holds an integer.
        unsafe {
            let mut bytes = cell.read().to_le_bytes();
            bytes[byte.index] = value;
            cell.write(i16::from_le_bytes(bytes));
        }
        return Some(());
    }
    let ((held, stored), mut bytes) = (byte.formats(rt), byte.float_bytes(rt));
    // A float whose exponent is 0 cannot keep the other bytes that have been poked into it.
    if let [mantissa @ .., 0] = bytes.as_mut_slice() {
        mantissa.copy_from_slice(&crate::memory::poked(rt)[address - byte.index..][..mantissa.len()]);
    }
    bytes[byte.index] = value;
    let changed = held.convert(stored, stored.from_bytes(&bytes)?).ok()?;
    // SAFETY: the cell is alive, and holds a float.
    unsafe { byte.cell.cast::<Real>().write(changed) };
    Some(())
}
