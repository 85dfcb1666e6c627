//! Unifies terms with a stored clause, and builds the parts of it that meet a variable.
//!
//! A compound is made before its arguments are filled in. So the unifications that a repeated
//! variable calls for wait until the end, when every term is whole.

use prolift_frontend::atom::Functor;

use super::flat::{Below, Item, box_words, first_argument, item};
use crate::error::{Outcome, Result};
use crate::flags::OccursCheck;
use crate::machine::Machine;
use crate::term::cell::Cell;
use crate::term::{Address, Term, Var};

/// The arguments of a compound, which the next cells are about.
#[derive(Clone, Copy)]
struct Block {
    first: Address,
    arity: u32,
    is_new: bool,
}

/// Buffers that are kept from one match to the next.
#[derive(Default)]
pub(super) struct Matcher {
    variables: Vec<Term>,
    queue: Vec<Block>,
    equations: Vec<(Term, Term)>,
}

impl Matcher {
    #[inline(always)]
    fn unify_argument(&mut self, m: &mut Machine, top: Term, term: Term, below: &mut Below) -> Outcome {
        if !self.unify_cell(m, top, term, below)? {
            return Ok(false);
        }
        if self.queue.is_empty() { Ok(true) } else { self.unify_blocks(m, below) }
    }

    fn unify_blocks(&mut self, m: &mut Machine, below: &mut Below) -> Outcome {
        let mut done = 0;
        while let Some(&Block { first, arity, is_new }) = self.queue.get(done) {
            for place in (0..arity as usize).map(|index| first.plus(index)) {
                let cell = below.next_cell();
                if is_new {
                    place.set(self.build_cell(m, cell, place, below)?);
                } else if !self.unify_cell(m, cell, place.term(), below)? {
                    return Ok(false);
                }
            }
            done += 1;
        }
        self.queue.clear();
        Ok(true)
    }

    #[inline(always)]
    fn unify_cell(&mut self, m: &mut Machine, cell: Term, term: Term, below: &mut Below) -> Outcome {
        let term = term.chase();
        match (item(cell), term.cell()) {
            (Item::New, _) => self.variables.push(term),
            (Item::Seen(number), _) => self.equations.push((self.variables[number], term)),
            (_, Cell::Ref(place)) => {
                let value = self.build_cell(m, cell, place, below)?;
                m.bind(Var(place), value);
            }
            (Item::Constant, _) => return Ok(term == cell),
            (Item::Compound(Functor::CONS), Cell::List(first)) => {
                self.queue.push(Block { first, arity: 2, is_new: false })
            }
            (Item::Compound(Functor { arity, .. }), Cell::Struct(header)) if header.header() == cell => {
                self.queue.push(Block { first: header.field(1), arity, is_new: false });
            }
            (Item::Boxed, Cell::Struct(header)) => return Ok(box_words(header).eq(below.next_box().iter().copied())),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The term for `cell`, which is to go in `place`.
    #[inline(always)]
    fn build_cell(&mut self, m: &mut Machine, cell: Term, place: Address, below: &mut Below) -> Result<Term> {
        Ok(match item(cell) {
            Item::Constant => cell,
            Item::New => {
                self.variables.push(Term::reference(place));
                Term::reference(place)
            }
            Item::Seen(number) if m.flags.occurs_check != OccursCheck::False => {
                self.equations.push((self.variables[number], Term::reference(place)));
                Term::reference(place)
            }
            Item::Seen(number) => self.variables[number],
            Item::Compound(Functor { name, arity }) => {
                let (term, first) = m.open_compound(name, arity as usize)?;
                self.queue.push(Block { first, arity, is_new: true });
                term
            }
            Item::Boxed => m.copy_box(below.next_box())?,
        })
    }

    #[inline(always)]
    fn unify(&mut self, m: &mut Machine, cells: &[Term], first: Address, arity: usize, body: Option<Term>) -> Outcome {
        self.variables.clear();
        self.queue.clear();
        self.equations.clear();
        let mut below = Below::of(cells, arity);
        for (index, &top) in cells[..arity].iter().enumerate() {
            if !self.unify_argument(m, top, first.plus(index).term(), &mut below)? {
                return Ok(false);
            }
        }
        if let Some(body) = body
            && body != cells[arity]
            && !self.unify_argument(m, cells[arity], body, &mut below)?
        {
            return Ok(false);
        }
        Ok(self.equations.iter().all(|&(left, right)| m.unify(left, right)))
    }
}

impl Machine {
    /// Unifies the `arity` terms from `first` on with a clause's arguments, and any `body` with its body.
    #[inline(always)]
    pub(super) fn match_clause(&mut self, cells: &[Term], first: Address, arity: usize, body: Option<Term>) -> Outcome {
        if cells.len() > arity + 1 {
            return self.match_any_clause(cells, first, arity, body);
        }
        // Most facts are only constants. Matching those again after one that is not changes nothing.
        for (index, &cell) in cells[..arity].iter().enumerate() {
            if !cell.is_immediate() {
                return self.match_any_clause(cells, first, arity, body);
            }
            if !self.unify_constant(first.plus(index).term(), cell) {
                return Ok(false);
            }
        }
        match body {
            Some(body) if body != cells[arity] => self.match_any_clause(cells, first, arity, Some(body)),
            _ => Ok(true),
        }
    }

    #[inline(always)]
    pub(super) fn unify_constant(&mut self, term: Term, constant: Term) -> bool {
        let term = term.chase();
        if term.is_reference() {
            self.bind(Var(term.address()), constant);
        }
        term.is_reference() || term == constant
    }

    #[inline(never)]
    fn match_any_clause(&mut self, cells: &[Term], first: Address, arity: usize, body: Option<Term>) -> Outcome {
        let mut matcher = self.database.matcher.take().unwrap_or_default();
        let outcome = matcher.unify(self, cells, first, arity, body);
        self.database.matcher = Some(matcher);
        outcome
    }

    /// A fresh copy of a clause's head and body.
    pub(super) fn instantiate(&mut self, functor: Functor, cells: &[Term]) -> Result<(Term, Term)> {
        let arity = functor.arity as usize;
        let head = if arity == 0 { Term::atom(functor.name) } else { self.skeleton(functor.name, arity)? };
        let body = self.new_var()?;
        self.match_clause(cells, first_argument(head), arity, Some(body))?;
        Ok((head, body.deref()))
    }

    /// A box on the heap with these words, of which the first is its header.
    #[inline]
    pub(super) fn copy_box(&mut self, words: &[Term]) -> Result<Term> {
        let header = self.reserve(words.len())?;
        words.iter().enumerate().for_each(|(index, &word)| header.plus(index).write(word));
        Ok(Term::struct_at(header))
    }
}
