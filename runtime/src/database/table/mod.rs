//! Many clauses of one predicate, packed column by column, which one piece of code searches.
//!
//! The method is exo-compilation (Santos Costa, Demoen and Nguyen). A table never changes, so a search of one
//! has the logical update view for nothing. In an executable its arrays are static data, read in as they are used.
//!
//! Invariant: a row reads back as exactly the stored clause that it was made from.

mod column;
mod groups;
mod numbers;
mod rows;
mod search;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::rc::Rc;

use prolift_frontend::atom::Atom;
use serde::{Deserialize, Serialize};

use self::column::Column;
use self::groups::Groups;
use self::numbers::Numbers;
pub(crate) use self::rows::Rows;
pub(super) use self::search::Views;
use super::Place;
use super::flat::{self, TRUE};
use crate::term::Term;

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub(crate) struct Table {
    len: usize,
    /// In an irregular row these hold the arguments of another.
    columns: Vec<Column>,
    /// The rules, and the rows that would make a column wider.
    irregular_rows: Numbers,
    /// Their arguments, and then their bodies.
    irregular: Vec<Column>,
    rules: usize,
    /// Whether a call may leave arguments out: there is no rule, and no variable occurs twice.
    is_separable: bool,
    places: Places,
    indexes: RefCell<Vec<Rc<Groups>>>,
    #[serde(skip)]
    has_collectable_atoms: bool,
}

/// The file, line and column of each row. Line 0 stands for no place.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
struct Places([Numbers; 3]);

impl Places {
    fn encode(place: Option<Place>) -> [u32; 3] {
        place.map_or([0; 3], |place| [place.file.0, place.line, place.column])
    }

    fn decode([file, line, column]: [u32; 3]) -> Option<Place> {
        (line > 0).then_some(Place { file: Atom(file), line, column })
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn rule_count(&self) -> usize {
        self.rules
    }

    pub fn place(&self, row: usize) -> Option<Place> {
        Places::decode(self.places.0.each_ref().map(|parts| parts.get(row) as u32))
    }

    /// The columns that hold a row, and its place in them.
    #[inline(always)]
    fn locate(&self, row: usize) -> (&[Column], usize) {
        self.irregular_rows.position(row).map_or((&self.columns, row), |place| (&self.irregular, place))
    }

    /// Fills `cells` with the stored clause that has only these arguments of a row.
    fn read_part(&self, row: usize, arguments: impl ExactSizeIterator<Item = usize>, cells: &mut Vec<Term>) {
        let ((columns, row), arity) = (self.locate(row), arguments.len());
        cells.clear();
        cells.resize(arity + 1, TRUE);
        arguments.enumerate().for_each(|(place, argument)| columns[argument].read(row, place, cells));
        if let Some(bodies) = columns.get(self.columns.len()) {
            bodies.read(row, arity, cells);
        }
    }

    /// Fills `cells` with a row as a stored clause.
    pub fn read(&self, row: usize, cells: &mut Vec<Term>) {
        self.read_part(row, 0..self.columns.len(), cells);
    }

    /// The rows that have a body, in order.
    pub fn rule_rows(&self) -> impl Iterator<Item = usize> + '_ {
        let bodies = &self.irregular[self.irregular.len() - 1];
        (0..self.irregular_rows.len())
            .filter(|&place| bodies.top(place) != TRUE)
            .map(|place| self.irregular_rows.at(place))
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        let mut cells = Vec::new();
        for row in 0..if self.has_collectable_atoms { self.len } else { 0 } {
            self.read(row, &mut cells);
            flat::each_name(&cells, self.columns.len(), &mut |functor| mark(functor.name));
            self.place(row).iter().for_each(|place| mark(place.file));
        }
    }
}
