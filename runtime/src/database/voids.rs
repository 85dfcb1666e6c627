//! Leaves the void arguments out of a clause's calls of tables.
//!
//! `q(S) :- row(bruce, _, _, S).` calls a *projection* of `row/4` that has two arguments, and so reads two
//! columns. If the predicate stops being a table, the projection puts fresh variables back and calls it.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use super::Kind;
use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Address, Compound, Term};

/// The library's predicates that only call a goal, each with a bit for every argument that is one.
#[rustfmt::skip]
const CALLERS: &[(&str, u32, u8)] = &[
    (",", 2, 0b11), (";", 2, 0b11), ("->", 2, 0b11), ("*->", 2, 0b11), ("\\+", 1, 1), ("not", 1, 1), ("call", 1, 1),
    ("once", 1, 1), ("ignore", 1, 1), ("forall", 2, 0b11), ("findall", 3, 0b10), ("findall", 4, 0b10),
    ("aggregate_all", 3, 0b10), ("catch", 3, 0b101), ("time", 1, 1), ("limit", 2, 0b10), ("findnsols", 4, 0b100),
];

/// The columns that a projection keeps.
pub(super) fn kept_columns(mask: u64) -> impl DoubleEndedIterator<Item = usize> {
    (0..u64::BITS as usize).filter(move |column| mask >> column & 1 != 0)
}

impl Machine {
    /// Changes the goals of a clause that was made for the purpose, whose body is in the cell `body`.
    pub(super) fn project_goals(&mut self, module: Atom, clause: Term, body: Address) -> Result<()> {
        let goals = self.table_goals(module, body);
        if goals.is_empty() {
            return Ok(());
        }
        let voids = self.singletons(clause);
        for (place, goal, table) in goals {
            let is_kept = |argument: &Term| !argument.as_var().is_some_and(|var| voids.contains(&var));
            let kept: Vec<Term> = goal.args().filter(is_kept).collect();
            if kept.len() < goal.arity() {
                let mask = goal.args().rev().fold(0, |mask, argument| mask << 1 | u64::from(is_kept(&argument)));
                let name = self.projection(table, mask);
                place.write(if kept.is_empty() { Term::atom(name) } else { self.compound(name, &kept)? });
            }
        }
        Ok(())
    }

    /// The cell of each goal that calls a table, with the goal and the table's entry.
    fn table_goals(&mut self, module: Atom, body: Address) -> Vec<(Address, Compound, PredicateId)> {
        let (mut pending, mut found) = (vec![(module, body)], Vec::new());
        while let Some((module, place)) = pending.pop() {
            let (module, goal) = place.term().strip_module(module);
            let Some(goal) = goal.as_compound().filter(|goal| goal.arity() <= u64::BITS as usize) else { continue };
            let definition = self.find_definition(module, goal.functor());
            if let Some(id) = definition.filter(|&id| !self.syntax.is_library(self.database.key(id).0)) {
                let predicate = self.database.get(id);
                if predicate.meta == 0 && predicate.attributes.redirect.is_none() && predicate.is_known_table() {
                    self.rely_on_definition(module, goal.functor());
                    found.push((place, goal, id));
                }
                continue;
            }
            let called = (self.name(goal.name()), goal.arity() as u32);
            let goals = CALLERS.iter().find(|caller| (caller.0, caller.1) == called).map_or(0, |caller| caller.2);
            pending.extend(kept_columns(goals.into()).map(|index| (module, goal.place(index))));
        }
        found
    }

    /// The name of the predicate of `system` that calls `table` with the arguments in `mask`.
    fn projection(&mut self, table: PredicateId, mask: u64) -> Atom {
        let (module, Functor { name, arity }) = self.database.key(table);
        let name = self.intern(&format!("${}:{}/{arity} {mask:b}", self.name(module), self.name(name)));
        let id = self.predicate(Atom::SYSTEM, Functor::new(name, mask.count_ones()));
        self.database.get(id).kind = Kind::Projection { table, mask };
        name
    }

    /// Spreads the arguments of a projection over those of its table, with fresh variables between them.
    pub(super) fn restore_voids(&mut self, table: PredicateId, mask: u64) -> Result<()> {
        let mut kept = mask.count_ones() as usize;
        for index in (0..self.database.key(table).1.arity as usize).rev() {
            let is_kept = mask >> index & 1 != 0;
            kept -= usize::from(is_kept);
            self.regs.x[index] = if is_kept { self.regs.x[kept] } else { self.new_var()? };
        }
        Ok(())
    }
}
