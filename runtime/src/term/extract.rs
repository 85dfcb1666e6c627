//! A term on its way to another machine, which may read some of its parts where they are.

use prolift_frontend::atom::{Atom, Functor};

use super::cell::{Cell, WORD};
use super::{Address, Term, Var, mark_atoms};
use crate::error::{Error, Result};
use crate::machine::Machine;

pub(crate) struct Extract {
    /// The first is the term itself.
    cells: Vec<u64>,
    /// Where the cells lay when they were made. A pointer to anywhere else leads to a shared part.
    base: Address,
    pub has_shared_parts: bool,
}

impl Extract {
    pub fn words(&self) -> usize {
        self.cells.len()
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        mark_atoms(&self.cells, mark);
    }
}

impl Machine {
    /// Copies `term` without its attributes, and without the parts that `is_shared`. Gives its variables too.
    pub(crate) fn extract(&self, term: Term, is_shared: &dyn Fn(Term) -> bool) -> Result<(Extract, Vec<Var>)> {
        let (base, mut has_shared_parts, mut cells) = (self.regs.h, false, Vec::new());
        let (top, variables) = self.duplicate_unshared(term, &mut |part| {
            let is_shared = is_shared(part);
            has_shared_parts |= is_shared;
            is_shared
        })?;
        cells.try_reserve_exact(top.words_since(base)).map_err(|_| Error::resource("memory"))?;
        cells.extend_from_slice(base.words_until(top));
        Ok((Extract { cells, base, has_shared_parts }, variables))
    }

    /// A fresh copy of an extract, in which each atom outside the shared parts has been passed through `rename`.
    pub(crate) fn insert(&mut self, extract: &Extract, rename: impl Fn(Atom) -> Atom) -> Result<Term> {
        let start = self.reserve(extract.words())?;
        let (bytes, shift, mut raw_end) = (extract.words() * WORD, start.0.wrapping_sub(extract.base.0), 0);
        for (index, cell) in extract.cells.iter().map(|&bits| Term::from_bits(bits)).enumerate() {
            start.plus(index).write(match cell.cell() {
                _ if index < raw_end => cell,
                _ if cell.points_within(extract.base, bytes) => cell.shifted(shift),
                Cell::Atom(atom) => Term::atom(rename(atom)),
                Cell::FunctorHeader(Functor { name, arity }) => Term::functor_header(Functor::new(rename(name), arity)),
                Cell::BoxHeader { .. } => {
                    raw_end = index + cell.object_words();
                    cell
                }
                _ => cell,
            });
        }
        Ok(start.read())
    }
}
