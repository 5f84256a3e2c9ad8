//! Describes the compiled functions in DWARF.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use gimli::write::{Address, AttributeValue, DwarfUnit, LineProgram, LineString, Range, RangeList, Unit, UnitEntryId};
use gimli::{DwAt, DwTag, Encoding, Format, LineEncoding};
use index_vec::IndexVec;

use super::{FileId, MAIN_PROGRAM, Routine, SourceMap};

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: size_of::<usize>() as u8 };

/// An address names its routine by the index in `routines`.
pub(super) fn describe(map: &SourceMap, routines: &[Routine]) -> DwarfUnit {
    let mut dwarf = DwarfUnit::new(ENCODING);
    let (unit, main_file) = (&mut dwarf.unit, &map.files[0]);
    let start_of = |symbol| Address::Symbol { symbol, addend: 0 };
    let ranges = routines.iter().enumerate();
    let ranges =
        ranges.map(|(index, routine)| Range::StartLength { begin: start_of(index), length: routine.length.into() });
    let attributes = [
        (gimli::DW_AT_producer, text(concat!("basicc ", env!("CARGO_PKG_VERSION")))),
        (gimli::DW_AT_name, AttributeValue::String(bytes(main_file))),
        (gimli::DW_AT_comp_dir, AttributeValue::String(bytes(&map.folder))),
        (gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0))),
        (gimli::DW_AT_ranges, AttributeValue::RangeListRef(unit.ranges.add(RangeList(ranges.collect())))),
    ];
    let root = unit.root();
    attributes.into_iter().for_each(|(name, value)| unit.get_mut(root).set(name, value));

    let path = |path: &Path| LineString::String(bytes(path));
    let mut table = LineProgram::new(ENCODING, LineEncoding::default(), path(&map.folder), None, path(main_file), None);
    let files: IndexVec<FileId, _> =
        map.files.iter().map(|file| table.add_file(path(file), table.default_directory(), None)).collect();
    for (index, routine) in routines.iter().enumerate() {
        table.begin_sequence(Some(start_of(index)));
        for (number, row) in routine.rows.iter().enumerate() {
            let next = table.row();
            (next.file, next.line) = (files[row.position.file], row.position.line.into());
            (next.address_offset, next.is_statement, next.prologue_end) = (row.offset.into(), row.is_stop, number == 1);
            table.generate_row();
        }
        table.end_sequence(routine.length.into());
        describe_routine(unit, index, routine);
    }
    unit.line_program = table;
    dwarf
}

fn describe_routine(unit: &mut Unit, symbol: usize, routine: &Routine) {
    let start =
        |offset: u32| (gimli::DW_AT_low_pc, AttributeValue::Address(Address::Symbol { symbol, addend: offset.into() }));
    let length = |bytes: u32| (gimli::DW_AT_high_pc, AttributeValue::Udata(bytes.into()));
    let is_main = (gimli::DW_AT_main_subprogram, AttributeValue::Flag(routine.name == MAIN_PROGRAM));
    let attributes = [(gimli::DW_AT_name, text(&routine.name)), start(0), length(routine.length), is_main];
    let function = add(unit, unit.root(), gimli::DW_TAG_subprogram, attributes);
    // gdb sets a line's breakpoint once in each block, and takes no notice of a block that declares nothing.
    let ends = routine.rows.iter().skip(2).map(|row| row.offset).chain([routine.length]);
    for (row, end) in routine.rows.iter().skip(1).zip(ends).filter(|(row, _)| row.is_stop) {
        let block = add(unit, function, gimli::DW_TAG_lexical_block, [start(row.offset), length(end - row.offset)]);
        add(unit, block, gimli::DW_TAG_label, [(gimli::DW_AT_name, text("line")), start(row.offset)]);
    }
}

fn add<const N: usize>(
    unit: &mut Unit,
    parent: UnitEntryId,
    tag: DwTag,
    attributes: [(DwAt, AttributeValue); N],
) -> UnitEntryId {
    let entry = unit.add(parent, tag);
    attributes.into_iter().for_each(|(name, value)| unit.get_mut(entry).set(name, value));
    entry
}

fn text(text: &str) -> AttributeValue {
    AttributeValue::String(text.into())
}

fn bytes(path: &Path) -> Vec<u8> {
    path.as_os_str().as_bytes().to_vec()
}
