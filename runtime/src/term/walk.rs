//! The traversals that the term walkers share. None recurses, and all end on cyclic terms.
//!
//! A small term is walked as a tree, with no allocation. Once a budget of steps is spent, one compound in
//! every [`STRIDE`] is remembered, and a remembered one is skipped. Each stretch of free steps is paid for
//! by a new entry, so a cyclic or heavily shared term costs at most `STRIDE` times its size in memory.

use std::hash::Hash;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::{Address, Term};

const BUDGET: u32 = 2048;
const STRIDE: u32 = 64;

/// The work that a walker has put off.
pub(super) type Pending<T> = SmallVec<[T; 16]>;

/// A sample of the places that a walk has been to.
pub(super) struct Visits<K> {
    free_steps: u32,
    seen: Option<Box<FxHashSet<K>>>,
}

impl<K: Hash + Eq> Visits<K> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Visits { free_steps: BUDGET, seen: None }
    }

    /// Whether the walk is known to have been to `key`. It may have been even if not.
    #[inline(always)]
    pub(super) fn repeats(&mut self, key: K) -> bool {
        if self.free_steps > 0 {
            self.free_steps -= 1;
            return false;
        }
        let is_new = remember(&mut self.seen, key);
        self.free_steps = if is_new { STRIDE } else { 0 };
        !is_new
    }
}

#[cold]
#[inline(never)]
fn remember<K: Hash + Eq>(seen: &mut Option<Box<FxHashSet<K>>>, key: K) -> bool {
    seen.get_or_insert_default().insert(key)
}

/// Walks two terms in step, depth first and from left to right. Compounds with the same functor are
/// entered; every other pair, dereferenced, goes to `visit`. With `SKIP_SAME`, a cell is not matched with itself.
#[inline(always)]
pub(super) fn pairs<const SKIP_SAME: bool, B>(
    left: Term,
    right: Term,
    mut visit: impl FnMut(Term, Term) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut pending: Pending<(Address, Address, usize)> = Pending::new();
    let mut visits = Visits::new();
    let (mut a, mut b) = (left, right);
    let (mut next_a, mut next_b, mut remaining) = (Address(0), Address(0), 0);
    loop {
        (a, b) = (a.deref(), b.deref());
        if !(SKIP_SAME && a == b) {
            match a.arguments_in_step(b) {
                None => visit(a, b)?,
                Some(_) if visits.repeats((a, b)) => {}
                Some(arguments) => {
                    if remaining > 0 {
                        pending.push((next_a, next_b, remaining));
                    }
                    (next_a, next_b, remaining) = arguments;
                }
            }
        }
        if remaining == 0 {
            let Some(resumed) = pending.pop() else { return ControlFlow::Continue(()) };
            (next_a, next_b, remaining) = resumed;
        }
        (a, b) = (next_a.read(), next_b.read());
        (next_a, next_b, remaining) = (next_a.plus(1), next_b.plus(1), remaining - 1);
    }
}

/// What [`nodes`] has come to.
pub(super) enum Node {
    /// A dereferenced term that is not a compound.
    Leaf(Term),
    /// A compound, before its arguments.
    Compound(Term),
    /// A compound that has been entered before, and is now skipped.
    Repeat,
}

/// Walks a term depth first and from left to right. Unless `GUARDED`, it is walked as a tree, and `visit`
/// must stop a walk that would not end.
#[inline(always)]
pub(super) fn nodes<const GUARDED: bool, B>(
    root: Term,
    mut visit: impl FnMut(Node) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut pending: Pending<(Address, usize)> = Pending::new();
    let mut visits = Visits::new();
    let (mut term, mut next, mut remaining) = (root, Address(0), 0);
    loop {
        term = term.deref();
        match term.arguments() {
            None => visit(Node::Leaf(term))?,
            Some(_) if GUARDED && visits.repeats(term) => visit(Node::Repeat)?,
            Some(arguments) => {
                visit(Node::Compound(term))?;
                if remaining > 0 {
                    pending.push((next, remaining));
                }
                (next, remaining) = arguments;
            }
        }
        if remaining == 0 {
            let Some(resumed) = pending.pop() else { return ControlFlow::Continue(()) };
            (next, remaining) = resumed;
        }
        term = next.read();
        (next, remaining) = (next.plus(1), remaining - 1);
    }
}

/// Whether `test` holds of a variable in `term`. It may be asked about one variable many times.
#[inline(always)]
pub(super) fn any_variable(term: Term, mut test: impl FnMut(Term) -> bool) -> bool {
    let found = nodes::<true, ()>(term, |node| match node {
        Node::Leaf(leaf) if leaf.is_reference() && test(leaf) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    found.is_break()
}

/// Variables that a walker has overwritten, without the trail. They are unbound again on drop.
#[derive(Default)]
pub(super) struct Borrowed(pub(super) Pending<Term>);

impl Borrowed {
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Term, value: Term) {
        var.address().write(value);
        self.0.push(var);
    }
}

impl Drop for Borrowed {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.iter().for_each(|&var| var.address().write(var));
    }
}
