//! Gathers clauses on their way into a table, and decides which of them are irregular.

use prolift_frontend::atom::Atom;

use super::column::{Column, spell, spellings};
use super::numbers::Numbers;
use super::{Places, Table};
use crate::database::Place;
use crate::database::flat::{Below, Item, TRUE, item};
use crate::database::index::END;
use crate::term::{Term, mark_atoms};

/// Rows whose argument differs in shape from the rest are set apart, if at most one in this many does.
const RARITY: usize = 64;

pub(crate) struct Rows {
    /// For each argument, its spellings end to end.
    arguments: Vec<Vec<u64>>,
    len: usize,
    /// The rows that have a body, and the spellings of those.
    rules: Vec<usize>,
    bodies: Vec<u64>,
    repeats_variables: bool,
    /// The file, line and column of each row.
    places: [Vec<u32>; 3],
}

/// Arguments of one shape pack well together.
fn shape(spelling: &[u64]) -> (usize, bool, bool) {
    let top = Term::from_bits(spelling[0]);
    (spelling.len(), top.is_immediate(), top.named_atom().is_some())
}

impl Rows {
    pub fn new(arity: usize) -> Rows {
        let (arguments, places) = (vec![Vec::new(); arity], Default::default());
        Rows { arguments, len: 0, rules: Vec::new(), bodies: Vec::new(), repeats_variables: false, places }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    pub fn first_place(&self) -> Option<Place> {
        Places::decode(self.places.each_ref().map(|parts| parts.first().copied().unwrap_or(0)))
    }

    /// Adds a stored clause and returns its row, unless there are too many.
    #[inline]
    pub fn add(&mut self, cells: &[Term], place: Option<Place>) -> Option<usize> {
        if self.len == END as usize {
            return None;
        }
        let arity = self.arguments.len();
        let mut below = Below::of(cells, arity);
        for (words, &top) in self.arguments.iter_mut().zip(cells) {
            spell(top, &mut below, words);
        }
        if cells[arity] != TRUE {
            self.rules.push(self.len);
            spell(cells[arity], &mut below, &mut self.bodies);
        }
        let mut below = Below::of(cells, arity);
        for &top in &cells[..arity] {
            below.walk(top, |cell| self.repeats_variables |= matches!(item(cell), Item::Seen(_)));
        }
        self.places.iter_mut().zip(Places::encode(place)).for_each(|(parts, part)| parts.push(part));
        self.len += 1;
        Some(self.len - 1)
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.arguments.iter().chain([&self.bodies]).for_each(|words| mark_atoms(words, mark));
        self.places[0].iter().for_each(|&file| mark(Atom(file)));
    }

    /// The rules, and the rows with an argument of a rare shape.
    fn irregular_rows(&self) -> Vec<usize> {
        let mut rows = self.rules.clone();
        for words in &self.arguments {
            let shapes = spellings(words).map(shape);
            let (commonest, _) = shapes.clone().fold((None, 0), |(leader, lead), next| match lead {
                0 => (Some(next), 1),
                _ => (leader, if leader == Some(next) { lead + 1 } else { lead - 1 }),
            });
            let others = shapes.enumerate().filter(|&(_, shape)| Some(shape) != commonest).map(|(row, _)| row);
            let others: Vec<usize> = others.take(self.len / RARITY + 1).collect();
            if others.len() <= self.len / RARITY {
                rows.extend(others);
            }
        }
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    pub fn finish(self) -> Table {
        let apart = self.irregular_rows();
        let (mut columns, mut irregular) = (Vec::new(), Vec::new());
        for words in self.arguments {
            if apart.is_empty() {
                let is_flat = words.len() == self.len;
                columns.push(if is_flat { Column::pack_cells(&words) } else { Column::pack(spellings(&words)) });
                continue;
            }
            let mut rows: Vec<&[u64]> = spellings(&words).collect();
            irregular.push(Column::pack(apart.iter().map(|&row| rows[row])));
            let filler = rows[(0..self.len).find(|row| apart.binary_search(row).is_err()).unwrap_or(0)];
            apart.iter().for_each(|&row| rows[row] = filler);
            columns.push(Column::pack(rows.iter().copied()));
        }
        let (fact, mut bodies) = ([TRUE.bits()], self.rules.iter().zip(spellings(&self.bodies)).peekable());
        let body = |&row: &usize| bodies.next_if(|&(&rule, _)| rule == row).map_or(&fact[..], |(_, body)| body);
        irregular.push(Column::pack(apart.iter().map(body).collect::<Vec<_>>().into_iter()));
        Table {
            len: self.len,
            columns,
            irregular_rows: Numbers::pack(&apart.iter().map(|&row| row as u64).collect::<Vec<_>>()),
            irregular,
            rules: self.rules.len(),
            is_separable: self.rules.is_empty() && !self.repeats_variables,
            places: Places(self.places.map(|parts| Numbers::pack(&parts))),
            indexes: Default::default(),
            has_collectable_atoms: true,
        }
    }
}
