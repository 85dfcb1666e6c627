//! Tests of the reader and the writer together, on the compiler's term trees.

mod notation;
mod round_trip;
mod source;

use super::*;
use crate::atom::{AtomTable, ListStyle};
use crate::term::Term;

/// A dialect's standard operators, and some of each kind that it lacks.
struct Dialect {
    flags: SyntaxFlags,
    atoms: AtomTable,
    table: OperatorTable,
}

impl Dialect {
    fn new(flags: SyntaxFlags) -> Self {
        let mut atoms = AtomTable::new(if flags.is_strict() { ListStyle::Iso } else { ListStyle::Reserved });
        let mut table = OperatorTable::standard(flags.notation);
        for (priority, specifier, name) in [
            (200, Specifier::Xf, "once"),
            (200, Specifier::Yf, "more"),
            (200, Specifier::Fy, "pre"),
            (200, Specifier::Yfx, "~"),
            (700, Specifier::Xfx, "is a"),
        ] {
            table.set(atoms.intern(name), Operator { priority, specifier });
        }
        Self { flags, atoms, table }
    }

    fn read_from(&mut self, text: &str, from: Position) -> Result<ReadTerm<Term>, ReadError> {
        Reader::new(self.flags, Operators(&[&self.table])).read_text(text, from, &mut TreeBuilder::new(&mut self.atoms))
    }

    fn read(&mut self, text: &str) -> Result<Term, SyntaxErrorKind> {
        let read = self.read_from(&format!("{text} ."), Position::START).map_err(|failure| failure.error.kind)?;
        Ok(read.term.expect("the text holds a term"))
    }

    fn write(&self, term: &Term, options: &WriteOptions) -> String {
        let mut text = String::new();
        write_term(&mut text, &TreeView(&self.atoms), term, Operators(&[&self.table]), options).unwrap();
        text
    }

    fn writeq(&self, term: &Term) -> String {
        self.write(term, &WriteOptions::writeq(self.flags.notation))
    }
}
