//! Puts DWARF into the object file.

use cranelift_object::object::write::{Object, Relocation, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::NativeEndian;
use gimli::write::{self, DwarfUnit, EndianVec, RelocateWriter, RelocationTarget, Sections};
use rustc_hash::FxHashMap;

use crate::{Error, failure};

/// `symbols` are those that the DWARF's addresses name by their index.
pub(super) fn append(mut dwarf: DwarfUnit, symbols: &[SymbolId], object: &mut Object<'_>) -> Result<(), Error> {
    let mut sections = Sections::new(Section { bytes: EndianVec::new(NativeEndian), relocations: Vec::new() });
    dwarf.write(&mut sections).map_err(failure)?;
    let mut placed = FxHashMap::default();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            let own = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.append_section_data(own, section.bytes.slice(), 1);
            placed.insert(id, own);
        }
        Ok(())
    })?;
    sections.for_each(|id, section| {
        section.relocations.iter().try_for_each(|relocation| {
            let symbol = match relocation.target {
                RelocationTarget::Symbol(index) => symbols[index],
                RelocationTarget::Section(target) => object.section_symbol(placed[&target]),
            };
            let (kind, encoding) = (RelocationKind::Absolute, RelocationEncoding::Generic);
            let flags = RelocationFlags::Generic { kind, encoding, size: relocation.size * 8 };
            let relocation = Relocation { offset: relocation.offset as u64, symbol, addend: relocation.addend, flags };
            object.add_relocation(placed[&id], relocation).map_err(failure)
        })
    })
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<NativeEndian>,
    relocations: Vec<write::Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<NativeEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: write::Relocation) {
        self.relocations.push(relocation);
    }
}
