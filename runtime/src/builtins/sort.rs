//! Sorting by the standard order of terms. ISO 8.4.3 and 8.4.4.
//!
//! Each key is first reduced to an integer rank that agrees with the standard order as far as it goes: a small
//! integer's value, or the first bytes of a name. Ranks sort quickly. Keys that tie are ranked again by what comes next
//! in them, and terms are compared only in small groups or where keys differ in shape.
//!
//! Invariant: the sort is stable, and ends even on cyclic terms, whose order is not transitive.

use std::cmp::Ordering;

use prolift_frontend::atom::{Atom, Functor};
use smallvec::SmallVec;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    "sort" => sort,
    "msort" => msort,
    "keysort" => keysort,
    "sort" => sort_on_key,
}

/// `sort(+List, ?Sorted)`: `List` in the standard order, without duplicates. ISO 8.4.3.
fn sort(m: &mut Machine, [list, sorted]: [Term; 2]) -> Outcome {
    Order { path: &[], descending: false, unique: true }.unify_sorted(m, list, sorted)
}

/// `msort(+List, ?Sorted)`: `List` in the standard order, with its duplicates.
fn msort(m: &mut Machine, [list, sorted]: [Term; 2]) -> Outcome {
    Order { path: &[], descending: false, unique: false }.unify_sorted(m, list, sorted)
}

/// `keysort(+Pairs, ?Sorted)`: the `Key-Value` terms in the order of their keys. Equal keys keep their order.
/// ISO 8.4.4.
fn keysort(m: &mut Machine, [pairs, sorted]: [Term; 2]) -> Outcome {
    let is_not_pair = |element: &Term| element.as_struct::<2>(Atom::MINUS).is_none();
    pairs.expect_length()?;
    m.check_result_list(sorted)?;
    let given = m.flags.iso.then(|| sorted.elements().filter(|element| !element.is_var()));
    if let Some(element) = pairs.elements().chain(given.into_iter().flatten()).find(is_not_pair) {
        return Err(Error::expected("pair", element));
    }
    Order { path: &[0], descending: false, unique: false }.unify_sorted(m, pairs, sorted)
}

/// `sort(+Key, +Order, +List, ?Sorted)`: sorts on argument `Key` of each element: the whole for 0, and a nested
/// argument for a list. `Order` is `@<` or `@>`, which keep the first of equal keys, or `@=<` or `@>=`, which keep all.
fn sort_on_key(m: &mut Machine, [key, order, list, sorted]: [Term; 4]) -> Outcome {
    let position = |step: Term| match step.expect_integer()? {
        index @ 1.. => Ok(index as usize - 1),
        _ => Err(Error::domain("not_less_than_one", step)),
    };
    let path = match key.as_small() {
        Some(0) => Vec::new(),
        _ if key.as_cons().is_some() => key.expect_list()?.into_iter().map(position).collect::<Result<_>>()?,
        _ if key.as_compound().is_some() => return Err(Error::type_error("sort_key", key)),
        _ => vec![position(key)?],
    };
    let (descending, unique) = match order.expect_atom()? {
        Atom::TERM_LESS | Atom::LESS => (false, true),
        Atom::TERM_LESS_EQUAL | Atom::LESS_EQUAL => (false, false),
        Atom::TERM_GREATER | Atom::GREATER => (true, true),
        Atom::TERM_GREATER_EQUAL | Atom::GREATER_EQUAL => (true, false),
        _ => return Err(Error::domain("order", order)),
    };
    list.expect_length()?;
    for element in list.elements() {
        path.iter().try_fold(element, |term, &index| match term.expect_compound()? {
            compound if index < compound.arity() => Ok(compound.arg(index)),
            _ => {
                let position = m.integer(index as i64 + 1)?;
                Err(Error::formal("existence_error", vec!["argument".into(), position.into(), term.into()]))
            }
        })?;
    }
    Order { path: &path, descending, unique }.unify_sorted(m, list, sorted)
}

struct Order<'a> {
    /// The arguments that lead from an element to its key. Every element has them.
    path: &'a [usize],
    descending: bool,
    unique: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    rank: i64,
    element: Term,
}

/// A list this short is sorted by insertion.
const SHORT: usize = 6;

/// How deep in a key a rank is looked for, and how often tied keys are ranked again.
const RANK_DEPTH: usize = 6;
const RANKINGS: usize = 8;

/// The bytes of text in one rank.
const RANK_BYTES: usize = 8;

/// A place in the keys that are being sorted. They are identical in all that comes before it.
#[derive(Clone, Default)]
struct Column {
    /// Each compound on the way, with the argument to take.
    steps: SmallVec<[(Functor, usize); RANK_DEPTH]>,
    /// How many bytes of text to pass over.
    offset: usize,
}

impl Column {
    #[inline(always)]
    fn find(&self, key: Term) -> Option<Term> {
        self.steps
            .iter()
            .try_fold(key, |term, &(functor, index)| term.as_compound_of(functor).map(|compound| compound.arg(index)))
    }

    /// Moves down to the first leaf that `key` has here.
    fn descend(&mut self, key: Term) -> Option<Term> {
        let mut term = self.find(key)?;
        while let Some(compound) =
            term.as_compound().filter(|parent| parent.arity() > 0 && self.steps.len() < RANK_DEPTH)
        {
            self.steps.push((compound.functor(), 0));
            term = compound.arg(0);
        }
        Some(term)
    }

    /// The place after this leaf, unless it is the last.
    fn after(mut self) -> Option<Column> {
        loop {
            let (functor, index) = self.steps.pop()?;
            if index + 1 < functor.arity as usize {
                self.steps.push((functor, index + 1));
                return Some(Column { offset: 0, ..self });
            }
        }
    }
}

impl Order<'_> {
    fn unify_sorted(&self, m: &mut Machine, list: Term, sorted: Term) -> Outcome {
        // Skipping a cyclic list passes each of its cells, and dropping duplicates leaves each element once.
        let length = match list.skip_list() {
            (passed, rest) if rest.is_nil() || (self.unique && !m.flags.iso && rest.as_cons().is_some()) => passed,
            _ => list.expect_length()?,
        };
        m.check_result_list(sorted)?;
        m.admit_bytes(length * size_of::<Entry>())?;
        let mut entries = SmallVec::<[Entry; 32]>::with_capacity(length);
        entries.extend(list.elements().take(length).map(|element| Entry { rank: 0, element: element.deref() }));
        self.arrange(m, &mut entries, Column::default(), RANKINGS, &mut Vec::new());
        if self.unique {
            entries.dedup_by(|b, a| m.is_identical(self.key(a), self.key(b)));
        }
        let result = m.list_with_tail(entries.iter().map(|entry| entry.element), Term::NIL)?;
        Ok(m.unify(sorted, result))
    }

    /// Sorts entries whose keys agree before `column`. It recurses at most `rankings` deep.
    fn arrange(
        &self,
        m: &Machine,
        entries: &mut [Entry],
        mut column: Column,
        rankings: usize,
        scratch: &mut Vec<Entry>,
    ) {
        let ranked = if entries.len() > 2 && rankings > 0 { self.rank(m, entries, &mut column) } else { None };
        let Some(leaves_are_ranked_whole) = ranked else { return self.merge_sort(m, entries, scratch) };
        if self.descending {
            entries.iter_mut().for_each(|entry| entry.rank = !entry.rank);
        }
        entries.sort_by_key(|entry| entry.rank);
        let next = if leaves_are_ranked_whole {
            column.after()
        } else {
            Some(Column { offset: column.offset + RANK_BYTES, ..column })
        };
        if let Some(next) = next {
            let ties = entries.chunk_by_mut(|a, b| a.rank == b.rank).filter(|tied| tied.len() > 1);
            ties.for_each(|tied| self.arrange(m, tied, next.clone(), rankings - 1, scratch));
        }
    }

    #[inline(always)]
    fn key(&self, entry: &Entry) -> Term {
        self.path.iter().fold(entry.element, |term, &index| term.as_compound().map_or(term, |parent| parent.arg(index)))
    }

    /// Ranks the entries by the leaf at `column`, unless their keys differ in shape. Tells whether equal ranks mean
    /// identical leaves.
    fn rank(&self, m: &Machine, entries: &mut [Entry], column: &mut Column) -> Option<bool> {
        let model = column.descend(self.key(&entries[0]))?;
        let leaf = |entry: &Entry| column.find(self.key(entry));
        let mut is_whole = true;
        let mut rank_text = |text: &str| {
            let rest = text.as_bytes().get(column.offset..).unwrap_or_default();
            is_whole &= rest.len() <= RANK_BYTES;
            // Short text is padded with zeros, so it may have none of its own.
            let mut bytes = rest.iter().zip((0..RANK_BYTES).rev());
            bytes
                .try_fold(i64::MIN, |rank, (&byte, place)| (byte != 0).then_some(rank ^ i64::from(byte) << (8 * place)))
        };
        match model.view() {
            View::Int(_) => assign_ranks(entries, |entry| leaf(entry)?.as_small()),
            View::Atom(_) => assign_ranks(entries, |entry| {
                rank_text(m.name(leaf(entry)?.as_atom().filter(|&name| m.is_proper_atom(name))?))
            }),
            View::String(_) => assign_ranks(entries, |entry| match leaf(entry)?.view() {
                View::String(text) => rank_text(text.as_str()),
                _ => None,
            }),
            View::Float(_) => assign_ranks(entries, |entry| match leaf(entry)?.view() {
                View::Float(value) if !value.is_nan() => Some(order_float_bits(value.to_bits() as i64)),
                _ => None,
            }),
            _ => None,
        }?;
        Some(is_whole)
    }

    #[inline(always)]
    fn is_before(&self, m: &Machine, a: &Entry, b: &Entry) -> bool {
        m.compare(self.key(a), self.key(b)) == if self.descending { Ordering::Greater } else { Ordering::Less }
    }

    /// Sorts by comparing terms. It recurses on halves, so no deeper than the bits of a length.
    fn merge_sort(&self, m: &Machine, entries: &mut [Entry], scratch: &mut Vec<Entry>) {
        if entries.len() <= SHORT {
            for sorted in 1..entries.len() {
                let mut at = sorted;
                while at > 0 && self.is_before(m, &entries[at], &entries[at - 1]) {
                    entries.swap(at, at - 1);
                    at -= 1;
                }
            }
            return;
        }
        let middle = entries.len() / 2;
        self.merge_sort(m, &mut entries[..middle], scratch);
        self.merge_sort(m, &mut entries[middle..], scratch);
        if !self.is_before(m, &entries[middle], &entries[middle - 1]) {
            return;
        }
        scratch.clear();
        scratch.extend_from_slice(&entries[..middle]);
        let (mut back, mut out) = (middle, 0);
        for front in scratch.iter() {
            while back < entries.len() && self.is_before(m, &entries[back], front) {
                entries[out] = entries[back];
                (back, out) = (back + 1, out + 1);
            }
            entries[out] = *front;
            out += 1;
        }
    }
}

#[inline(always)]
fn assign_ranks(entries: &mut [Entry], mut rank: impl FnMut(&Entry) -> Option<i64>) -> Option<()> {
    entries.iter_mut().try_for_each(|entry| rank(entry).map(|found| entry.rank = found))
}

/// Turns a float's sign and magnitude into an integer with the same order.
fn order_float_bits(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
