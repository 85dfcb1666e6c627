//! Sorting by the standard order of terms. ISO 8.4.3 and 8.4.4.
//!
//! Each key is first reduced to an integer rank that agrees with the standard order as far as it goes: a small
//! integer's value, or the first bytes of a name. Ranks sort quickly, and terms are compared only where ranks tie.
//!
//! Invariant: the sort is stable, and ends even on cyclic terms, whose order is not transitive.

use std::cmp::Ordering;

use prolift_frontend::atom::Atom;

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

/// How far into compound keys a rank is looked for.
const RANK_DEPTH: usize = 4;

impl Order<'_> {
    fn unify_sorted(&self, m: &mut Machine, list: Term, sorted: Term) -> Outcome {
        // Skipping a cyclic list passes each of its cells, and dropping duplicates leaves each element once.
        let length = match list.skip_list() {
            (passed, rest) if rest.is_nil() || (self.unique && !m.flags.iso && rest.as_cons().is_some()) => passed,
            _ => list.expect_length()?,
        };
        m.check_result_list(sorted)?;
        m.admit_bytes(length * size_of::<Entry>())?;
        let mut entries = Vec::with_capacity(length);
        entries.extend(list.elements().take(length).map(|element| Entry { rank: 0, element: element.deref() }));
        self.arrange(m, &mut entries);
        let result = m.list_with_tail(entries.iter().map(|entry| entry.element), Term::NIL)?;
        Ok(m.unify(sorted, result))
    }

    fn arrange(&self, m: &Machine, entries: &mut Vec<Entry>) {
        let ranks_decide = entries.len() > 1 && self.rank(m, entries);
        if self.descending {
            entries.iter_mut().for_each(|entry| entry.rank = !entry.rank);
        }
        entries.sort_by_key(|entry| entry.rank);
        if !ranks_decide {
            let mut scratch = Vec::new();
            let ties = entries.chunk_by_mut(|a, b| a.rank == b.rank).filter(|tied| tied.len() > 1);
            ties.for_each(|tied| self.merge_sort(m, tied, &mut scratch));
        }
        if self.unique {
            entries.dedup_by(|b, a| a.rank == b.rank && (ranks_decide || m.is_identical(self.key(a), self.key(b))));
        }
    }

    #[inline(always)]
    fn key(&self, entry: &Entry) -> Term {
        self.path.iter().fold(entry.element, |term, &index| term.as_compound().map_or(term, |parent| parent.arg(index)))
    }

    /// Ranks the entries, or leaves them all tied if their keys differ in shape. Tells whether equal ranks mean
    /// identical keys.
    fn rank(&self, m: &Machine, entries: &mut [Entry]) -> bool {
        let mut functors = smallvec::SmallVec::<[_; RANK_DEPTH]>::new();
        let mut model = self.key(&entries[0]);
        while let Some(compound) =
            model.as_compound().filter(|parent| parent.arity() > 0 && functors.len() < RANK_DEPTH)
        {
            functors.push(compound.functor());
            model = compound.arg(0);
        }
        let leaf = |entry: &Entry| {
            functors.iter().try_fold(self.key(entry), |term, &functor| {
                term.as_compound().filter(|compound| compound.functor() == functor).map(|compound| compound.arg(0))
            })
        };
        let mut decides = functors.iter().all(|functor| functor.arity == 1);
        let mut rank_text = |text: &str| {
            let (mut bytes, shown) = ([0; 8], text.len().min(8));
            bytes[..shown].copy_from_slice(&text.as_bytes()[..shown]);
            decides &= text.len() <= 8 && !text.ends_with('\0');
            Some(i64::from_be_bytes(bytes) ^ i64::MIN)
        };
        let ranked = match model.view() {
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
            _ => false,
        };
        ranked && decides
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

/// Gives every entry its rank, or if one has none gives them all the same.
#[inline(always)]
fn assign_ranks(entries: &mut [Entry], mut rank: impl FnMut(&Entry) -> Option<i64>) -> bool {
    let ranked = entries.iter_mut().all(|entry| rank(entry).map(|found| entry.rank = found).is_some());
    if !ranked {
        entries.iter_mut().for_each(|entry| entry.rank = 0);
    }
    ranked
}

/// Turns a float's sign and magnitude into an integer with the same order.
fn order_float_bits(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
