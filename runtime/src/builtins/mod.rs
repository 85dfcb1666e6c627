//! The deterministic built-ins, one topic a file. They are safe code.

#![forbid(unsafe_code)]

#[macro_use]
mod declare;
mod arguments;
mod arithmetic;
pub(crate) mod attributes;
mod char_io;
mod char_type;
pub(crate) mod clauses;
mod comparison;
mod concatenation;
mod control;
mod conversion;
mod copying;
mod counters;
mod declarations;
mod fact_files;
mod fd;
mod file_names;
mod files;
mod flags;
mod foreign;
mod format;
mod line_io;
mod lists;
mod load;
mod memory_files;
mod mutation;
mod open;
mod operators;
pub(crate) mod parallel;
mod predicates;
mod processes;
mod read;
pub(crate) mod solutions;
mod sort;
pub(crate) mod statistics;
mod streams;
mod structure;
pub(crate) mod sub_text;
pub(crate) mod tabling;
mod terminal;
mod time;
mod types;
mod variables;
mod write;

use prolift_frontend::wam::BuiltinId;

pub use self::char_type::ascii_runs;
pub use self::declare::Builtin;
pub(crate) use self::declare::arity_of;

/// Every file's table. It is the same on every target, since the compiler's ids must be the runtime's.
#[rustfmt::skip]
static TABLES: &[&[Builtin]] = &[
    arithmetic::BUILTINS,
    char_type::BUILTINS,
    comparison::BUILTINS,
    concatenation::BUILTINS,
    conversion::BUILTINS,
    fact_files::BUILTINS,
    lists::BUILTINS,
    solutions::BUILTINS,
    sort::BUILTINS,
    structure::BUILTINS,
    sub_text::BUILTINS,
    types::BUILTINS,
    variables::BUILTINS,
    attributes::BUILTINS,
    clauses::BUILTINS,
    control::BUILTINS,
    copying::BUILTINS,
    counters::BUILTINS,
    declarations::BUILTINS,
    flags::BUILTINS,
    mutation::BUILTINS,
    predicates::BUILTINS,
    statistics::BUILTINS,
    char_io::BUILTINS,
    fd::BUILTINS,
    file_names::BUILTINS,
    files::BUILTINS,
    foreign::BUILTINS,
    format::BUILTINS,
    line_io::BUILTINS,
    load::BUILTINS,
    memory_files::BUILTINS,
    open::BUILTINS,
    parallel::BUILTINS,
    processes::BUILTINS,
    streams::BUILTINS,
    tabling::BUILTINS,
    time::BUILTINS,
    operators::BUILTINS,
    read::BUILTINS,
    terminal::BUILTINS,
    write::BUILTINS,
];

const ENTRY_BITS: u32 = 8;

#[inline(always)]
pub fn by_id(id: BuiltinId) -> &'static Builtin {
    &TABLES[id.index() >> ENTRY_BITS][id.index() & ((1 << ENTRY_BITS) - 1)]
}

pub fn all() -> impl Iterator<Item = (BuiltinId, &'static Builtin)> {
    (0u32..).zip(TABLES).flat_map(|(table, entries)| {
        assert!(entries.len() <= 1 << ENTRY_BITS);
        (0u32..).zip(*entries).map(move |(entry, builtin)| (BuiltinId(table << ENTRY_BITS | entry), builtin))
    })
}
