//! Line tables, so that debuggers and profilers show where in the program's sources its code comes from.
//!
//! Code that is put in line, from the library or from a predicate of one clause, counts as its caller's.

mod dwarf;
mod lines;

use cranelift_module::FuncId;
use cranelift_object::ObjectProduct;
use prolift_frontend::wam::ProcedureId;
use prolift_runtime::machine::Machine;

use self::dwarf::{Function, Row};
use self::lines::Sources;
use crate::Error;
use crate::program::Unit;

/// Which WAM instructions a native function's code comes from.
pub struct Provenance {
    pub function: FuncId,
    pub procedure: ProcedureId,
    pub length: u32,
    /// An offset in the code, and the instruction that it is from, in order of offset.
    pub instructions: Vec<(u32, u32)>,
}

/// `functions` are in the order in which they were defined, and so grouped by procedure.
pub fn add_line_tables(
    product: &mut ObjectProduct,
    m: &Machine,
    units: &[Unit],
    functions: &[Provenance],
) -> Result<(), Error> {
    let sources = Sources::read(m, units);
    let mut described = Vec::new();
    for group in functions.chunk_by(|left, right| left.procedure == right.procedure) {
        let unit = &units[group[0].procedure.index()];
        let lines = sources.of_instructions(m, units, &unit.procedure);
        for function in group.iter().filter(|_| !lines.is_empty()) {
            let row = |&(offset, index): &(u32, u32)| {
                let line = lines[index as usize];
                Row { offset, file: sources.name(line.file), line: line.number }
            };
            let mut rows: Vec<Row> = function.instructions.iter().map(row).collect();
            rows.dedup_by_key(|row| (row.file, row.line));
            let Some(first) = rows.first_mut() else { continue };
            first.offset = 0;
            let symbol = product.function_symbol(function.function);
            described.push(Function { name: &unit.name, symbol, length: function.length, rows });
        }
    }
    dwarf::add(&mut product.object, &described)
}
