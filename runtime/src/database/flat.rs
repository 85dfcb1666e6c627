//! The stored form of a clause: one array of cells, which a call matches without compiling it.
//!
//! The array opens with one cell for each argument and one for the body. What lies below each of
//! these follows in turn, breadth first. A cell is a constant, a functor, a variable, or the hash of a
//! box; the box's own words come next among the cells that follow.
//!
//! `p(f(X, a), 1) :- q(X)` is `f/2 1 q/1`, then `New a`, then `Seen(0)`.
//!
//! Invariant: a cell that is no variable equals the [`key_of`] any term that could unify with it.

use std::rc::Rc;

use prolift_frontend::atom::{Atom, Functor};

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::cell::{Cell, WORD};
use crate::term::{Address, Homes, Term};

/// Enough for a fact of four constants.
const SHORT_CELLS: usize = 5;

/// A clause's cells. A short clause holds them itself, which saves an allocation and a cache miss.
#[derive(Clone)]
pub(crate) enum Flat {
    Short(u8, [Term; SHORT_CELLS]),
    Long(Rc<[Term]>),
}

impl From<&[Term]> for Flat {
    #[inline(always)]
    fn from(cells: &[Term]) -> Flat {
        match cells.len() {
            length @ ..=SHORT_CELLS => {
                Flat::Short(length as u8, std::array::from_fn(|index| cells.get(index).copied().unwrap_or(TRUE)))
            }
            _ => Flat::Long(cells.into()),
        }
    }
}

impl std::ops::Deref for Flat {
    type Target = [Term];

    #[inline(always)]
    fn deref(&self) -> &[Term] {
        match self {
            Flat::Short(length, cells) => &cells[..usize::from(*length).min(SHORT_CELLS)],
            Flat::Long(cells) => cells,
        }
    }
}

/// What a stored cell stands for.
#[derive(Clone, Copy)]
pub(crate) enum Item {
    Constant,
    Compound(Functor),
    /// The first occurrence of a variable. Variables are numbered in the order of these.
    New,
    Seen(usize),
    Boxed,
}

const SEEN: usize = 1;
const BOXED: usize = 2;
const ITEM_BITS: u32 = 2;

pub(crate) const NEW: Term = Term::marker(0);
pub(crate) const TRUE: Term = Term::atom(Atom::TRUE);

#[inline(always)]
pub(crate) fn item(cell: Term) -> Item {
    match cell.cell() {
        Cell::FunctorHeader(functor) => Item::Compound(functor),
        Cell::Marker(0) => Item::New,
        Cell::Marker(payload) if payload & BOXED == 0 => Item::Seen(payload >> ITEM_BITS),
        Cell::Marker(_) => Item::Boxed,
        _ => Item::Constant,
    }
}

#[inline(always)]
pub(crate) fn is_variable(cell: Term) -> bool {
    matches!(cell.cell(), Cell::Marker(payload) if payload & BOXED == 0)
}

/// Adds a word to a hash.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(26) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The size of a box in words, with its header.
#[inline]
pub(crate) fn box_size(header: Term) -> usize {
    if let Cell::BoxHeader { bytes, .. } = header.cell() { 1 + bytes.div_ceil(WORD) } else { 1 }
}

pub(crate) fn box_words(header: Address) -> impl Iterator<Item = Term> {
    (0..box_size(header.read())).map(move |index| header.plus(index).read())
}

pub(crate) fn box_key(words: impl Iterator<Item = Term>) -> Term {
    let hash = words.fold(0, |hash, word| mix(hash, word.bits()));
    Term::marker(((hash >> 16) as usize) << ITEM_BITS | BOXED)
}

/// The cell that would store the top of `term`, unless it is a variable.
#[inline(always)]
pub(crate) fn key_of(term: Term) -> Option<Term> {
    let term = term.chase();
    match term.cell() {
        Cell::Ref(_) => None,
        Cell::List(_) => Some(Term::LIST_HEADER),
        Cell::Struct(header) => Some(match header.header().cell() {
            Cell::FunctorHeader(_) => header.header(),
            _ => box_key(box_words(header)),
        }),
        _ => Some(term),
    }
}

/// The cells below a clause's arguments, read from the start.
pub(crate) struct Below<'a>(pub(crate) &'a [Term]);

impl<'a> Below<'a> {
    #[inline(always)]
    pub(crate) fn of(cells: &'a [Term], arity: usize) -> Self {
        Below(&cells[arity + 1..])
    }

    #[inline(always)]
    pub(crate) fn next_cell(&mut self) -> Term {
        let cell = self.0[0];
        self.0 = &self.0[1..];
        cell
    }

    #[inline]
    pub(crate) fn next_box(&mut self) -> &'a [Term] {
        let (words, rest) = self.0.split_at(box_size(self.0[0]));
        self.0 = rest;
        words
    }

    /// Passes over the argument whose own cell is `top`, visiting that and each cell below it.
    #[inline]
    pub(crate) fn walk(&mut self, top: Term, mut visit: impl FnMut(Term)) {
        let (mut cell, mut pending) = (top, 0usize);
        loop {
            visit(cell);
            match item(cell) {
                Item::Compound(functor) => pending += functor.arity as usize,
                Item::Boxed => _ = self.next_box(),
                _ => {}
            }
            let Some(left) = pending.checked_sub(1) else { return };
            (cell, pending) = (self.next_cell(), left);
        }
    }
}

/// Reports each atom and functor in a clause. An atom comes as a functor of no arguments.
pub(crate) fn each_name(cells: &[Term], arity: usize, visit: &mut dyn FnMut(Functor)) {
    let mut below = Below::of(cells, arity);
    for &top in &cells[..=arity] {
        below.walk(top, |cell| match cell.cell() {
            Cell::Atom(atom) => visit(Functor::new(atom, 0)),
            Cell::FunctorHeader(functor) => visit(functor),
            _ => {}
        });
    }
}

/// A clause this large may be cyclic, and is checked once.
const SUSPICIOUS_CELLS: usize = 1 << 14;

/// Buffers that are kept from one clause to the next.
#[derive(Default)]
pub(super) struct Encoder {
    pub(super) cells: Vec<Term>,
    /// The first argument and the arity of each compound whose arguments are still to come.
    queue: Vec<(Address, usize)>,
    /// The variables met so far. Each holds its number until the clause is done.
    variables: Vec<Address>,
}

impl Encoder {
    /// Fills `cells`, or gives up and returns false once they pass `limit`.
    fn encode(&mut self, first: Address, arity: usize, body: Term, limit: usize) -> bool {
        self.cells.clear();
        self.cells.resize(arity + 1, TRUE);
        let (mut homes, part) = (Homes::default(), |index| if index < arity { first.plus(index).term() } else { body });
        (0..=arity).for_each(|index| homes.add(part(index)));
        let fits = (0..=arity).all(|index| self.argument(part(index), index, limit));
        self.variables.drain(..).for_each(|cell| cell.write(Term::reference(cell)));
        fits
    }

    #[inline(always)]
    fn argument(&mut self, term: Term, index: usize, limit: usize) -> bool {
        self.queue.clear();
        self.put(term, |cells, cell| cells[index] = cell);
        let mut done = 0;
        while let Some(&(first, arity)) = self.queue.get(done) {
            if self.cells.len() > limit {
                return false;
            }
            (0..arity).for_each(|index| self.put(first.plus(index).term(), Vec::push));
            done += 1;
        }
        true
    }

    #[inline(always)]
    fn put(&mut self, term: Term, write: impl FnOnce(&mut Vec<Term>, Term)) {
        let term = term.chase();
        let cell = match term.cell() {
            Cell::Ref(place) => {
                place.write(Term::numbered(self.variables.len() as u32));
                self.variables.push(place);
                NEW
            }
            Cell::List(head) => {
                self.queue.push((head, 2));
                Term::LIST_HEADER
            }
            Cell::Struct(start) => {
                let Cell::FunctorHeader(functor) = start.header().cell() else {
                    write(&mut self.cells, box_key(box_words(start)));
                    return self.cells.extend(box_words(start));
                };
                self.queue.push((start.field(1), functor.arity as usize));
                start.header()
            }
            _ => term.as_numbered().map_or(term, |number| Term::marker((number as usize) << ITEM_BITS | SEEN)),
        };
        write(&mut self.cells, cell);
    }
}

/// Where the arguments of a callable term start.
#[inline(always)]
pub(crate) fn first_argument(head: Term) -> Address {
    head.as_compound().filter(|compound| compound.arity() > 0).map_or(Address(0), |compound| compound.place(0))
}

impl Machine {
    /// Leaves the stored form of a clause in the encoder's cells.
    #[inline]
    pub(super) fn encode_clause(&mut self, head: Term, arity: usize, body: Term) -> Result<()> {
        if self.database.encoder.encode(first_argument(head), arity, body, SUSPICIOUS_CELLS) {
            return Ok(());
        }
        if !self.is_acyclic(head) || !self.is_acyclic(body) {
            return Err(Error::representation("cyclic_term"));
        }
        // Shared subterms are stored once for each path to them. What the heap could not take back is refused.
        let limit = (self.regs.heap_end.0.saturating_sub(self.regs.h.0) / WORD).min(Term::NUMBERED_LIMIT / 2);
        if self.database.encoder.encode(first_argument(head), arity, body, limit) {
            return Ok(());
        }
        self.database.encoder = Encoder::default();
        Err(Error::overflow())
    }
}

impl Encoder {
    /// The clause last encoded.
    #[inline]
    pub(super) fn take(&mut self) -> Flat {
        let flat = Flat::from(&self.cells[..]);
        if self.cells.len() > SUSPICIOUS_CELLS {
            *self = Encoder::default();
        }
        flat
    }
}
