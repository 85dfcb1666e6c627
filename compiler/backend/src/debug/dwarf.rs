//! Adds DWARF to an object: one unit, with an entry and a run of line rows for each function.

use cranelift_codegen::gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, FileId, LineProgram, LineString, RelocateWriter, Relocation,
    RelocationTarget, Sections,
};
use cranelift_codegen::gimli::{self, Encoding, Format, LineEncoding, LittleEndian, SectionId};
use cranelift_object::object::write::{self as object, Object, StandardSegment, SymbolId};
use cranelift_object::object::{BinaryFormat, RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use rustc_hash::FxHashMap;

use crate::Error;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 8 };

/// From `offset` bytes into a function, its code comes from this line.
pub struct Row<'a> {
    pub offset: u32,
    pub file: &'a str,
    pub line: u32,
}

pub struct Function<'a> {
    pub name: &'a str,
    pub symbol: SymbolId,
    pub length: u32,
    /// In order, and never empty.
    pub rows: Vec<Row<'a>>,
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

/// DWARF's strings end at a zero.
fn text(name: &str) -> Vec<u8> {
    name.replace('\0', "\\0").into()
}

/// `functions` are in the order of their addresses, in one section.
pub fn add(object: &mut Object, functions: &[Function]) -> Result<(), Error> {
    let (Some(first), Some(last)) = (functions.first(), functions.last()) else { return Ok(()) };
    let name = text(first.rows[0].file);
    let mut dwarf = DwarfUnit::new(ENCODING);
    let (folder, file) = (LineString::String(b".".into()), LineString::String(name.clone()));
    dwarf.unit.line_program = LineProgram::new(ENCODING, LineEncoding::default(), folder, None, file, None);

    let root = dwarf.unit.root();
    let span = object.symbol(last.symbol).value - object.symbol(first.symbol).value + u64::from(last.length);
    let entry = dwarf.unit.get_mut(root);
    entry.set(gimli::DW_AT_producer, AttributeValue::String(text(concat!("Prolift ", env!("CARGO_PKG_VERSION")))));
    entry.set(gimli::DW_AT_name, AttributeValue::String(name));
    entry.set(gimli::DW_AT_comp_dir, AttributeValue::String(b".".into()));
    entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Symbol { symbol: 0, addend: 0 }));
    entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(span));

    let mut files = FxHashMap::default();
    for (symbol, function) in functions.iter().enumerate() {
        let start = Address::Symbol { symbol, addend: 0 };
        add_rows(&mut dwarf.unit.line_program, &mut files, function, start);
        let id = dwarf.unit.add(root, gimli::DW_TAG_subprogram);
        let entry = dwarf.unit.get_mut(id);
        entry.set(gimli::DW_AT_name, AttributeValue::String(text(function.name)));
        entry.set(gimli::DW_AT_low_pc, AttributeValue::Address(start));
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(function.length.into()));
    }

    let mut sections = Sections::new(Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
    dwarf.write(&mut sections)?;
    add_sections(object, &sections, functions)
}

fn add_rows<'a>(
    program: &mut LineProgram,
    files: &mut FxHashMap<&'a str, FileId>,
    function: &Function<'a>,
    start: Address,
) {
    program.begin_sequence(Some(start));
    for &Row { offset, file, line } in &function.rows {
        let folder = program.default_directory();
        let file = *files.entry(file).or_insert_with(|| program.add_file(LineString::String(text(file)), folder, None));
        let row = program.row();
        (row.address_offset, row.file, row.line) = (offset.into(), file, line.into());
        program.generate_row();
    }
    program.end_sequence(function.length.into());
}

fn add_sections(object: &mut Object, sections: &Sections<Section>, functions: &[Function]) -> Result<(), Error> {
    let format = object.format();
    let mut added = FxHashMap::default();
    let used = [SectionId::DebugAbbrev, SectionId::DebugLine, SectionId::DebugInfo];
    for (id, section) in used.into_iter().filter_map(|id| Some((id, sections.get(id)?))) {
        let name = if format == BinaryFormat::MachO { id.name().replace('.', "__") } else { id.name().into() };
        let place =
            object.add_section(object.segment_name(StandardSegment::Debug).into(), name.into(), SectionKind::Debug);
        object.append_section_data(place, section.bytes.slice(), 1);
        added.insert(id, place);
        for &Relocation { offset, size, target, addend, .. } in &section.relocations {
            let (symbol, kind) = match (target, format) {
                (RelocationTarget::Symbol(index), _) => (functions[index].symbol, RelocationKind::Absolute),
                // Apple's linker leaves DWARF in the object, where the one unit is at the start of each section.
                (_, BinaryFormat::MachO) => continue,
                (RelocationTarget::Section(to), BinaryFormat::Coff) => {
                    (object.section_symbol(added[&to]), RelocationKind::SectionOffset)
                }
                (RelocationTarget::Section(to), _) => (object.section_symbol(added[&to]), RelocationKind::Absolute),
            };
            let flags = RelocationFlags::Generic { kind, encoding: RelocationEncoding::Generic, size: size * 8 };
            object.add_relocation(place, object::Relocation { offset: offset as u64, symbol, addend, flags })?;
        }
    }
    Ok(())
}
