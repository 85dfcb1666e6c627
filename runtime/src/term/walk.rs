//! The traversals that the term walkers share. None recurses, and all end on cyclic terms.
//!
//! A small term is walked as a tree, with no allocation. Once a budget of steps is spent, one compound in
//! every [`STRIDE`] steps is remembered, and a remembered one is skipped. Each stretch of free steps is paid for
//! by a new entry, so a cyclic or heavily shared term costs at most `STRIDE` times its size in memory.

use std::hash::Hash;
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::{Address, Term};

const BUDGET: usize = 8192;
const STRIDE: usize = 256;

/// How much work a walk can put off before it allocates.
const SHALLOW: usize = 32;

/// What only a walk of a large term needs.
struct Overflow<T, K> {
    deep: Vec<MaybeUninit<T>>,
    seen: FxHashSet<K>,
}

/// The memory of one [`Walk`]. It stands apart so that the walk's counters can stay in registers.
pub(super) struct Scratch<T, K> {
    shallow: [MaybeUninit<T>; SHALLOW],
    overflow: Option<Box<Overflow<T, K>>>,
}

impl<T: Copy, K: Hash + Eq> Scratch<T, K> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Scratch { shallow: [const { MaybeUninit::uninit() }; SHALLOW], overflow: None }
    }

    #[inline(always)]
    pub(super) fn start(&mut self) -> Walk<'_, T, K> {
        Walk { scratch: self, depth: 0, free_steps: BUDGET }
    }

    #[cold]
    #[inline(never)]
    fn overflow(&mut self) -> &mut Overflow<T, K> {
        self.overflow.get_or_insert_with(|| Box::new(Overflow { deep: Vec::new(), seen: FxHashSet::default() }))
    }

    #[cold]
    #[inline(never)]
    fn remember(&mut self, key: K) -> bool {
        self.overflow().seen.insert(key)
    }

    /// The place for the work that is put off at `depth`, which is not shallow.
    #[cold]
    #[inline(never)]
    fn deep(&mut self, depth: usize) -> &mut MaybeUninit<T> {
        let deep = &mut self.overflow().deep;
        if depth - SHALLOW == deep.len() {
            deep.push(MaybeUninit::uninit());
        }
        &mut deep[depth - SHALLOW]
    }
}

/// The work that a walker has put off, each a `T`, and a sample of the places that it has been to, each a `K`.
pub(super) struct Walk<'a, T, K> {
    scratch: &'a mut Scratch<T, K>,
    depth: usize,
    free_steps: usize,
}

impl<T: Copy, K: Hash + Eq> Walk<'_, T, K> {
    #[inline(always)]
    fn place(&mut self) -> &mut MaybeUninit<T> {
        if self.depth < SHALLOW { &mut self.scratch.shallow[self.depth] } else { self.scratch.deep(self.depth) }
    }

    /// How much work has been put off.
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn push(&mut self, work: T) {
        self.place().write(work);
        self.depth += 1;
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<T> {
        self.depth = self.depth.checked_sub(1)?;
        // SAFETY: every place below the depth has been written by `push`.
        Some(unsafe { self.place().assume_init() })
    }

    /// Whether the walk is known to have been to `key`, which takes `steps` to enter. It may have been even if not.
    #[inline(always)]
    pub(super) fn repeats(&mut self, key: K, steps: usize) -> bool {
        if let Some(left) = self.free_steps.checked_sub(steps) {
            self.free_steps = left;
            return false;
        }
        let is_new = self.scratch.remember(key);
        self.free_steps = if is_new { STRIDE } else { 0 };
        !is_new
    }
}

/// Walks two terms in step, depth first and from left to right. Compounds with the same functor are
/// entered; every other pair, chased, goes to `visit`. With `SKIP_SAME`, a cell is not matched with itself.
#[inline(always)]
pub(super) fn pairs<const SKIP_SAME: bool, B>(
    left: Term,
    right: Term,
    mut visit: impl FnMut(Term, Term) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut scratch = Scratch::new();
    let mut walk = scratch.start();
    let (mut a, mut b) = (left, right);
    // The cells that come next, and where those of the left compound end.
    let (mut next_a, mut next_b, mut end) = (Address(0), Address(0), Address(0));
    loop {
        (a, b) = (a.chase(), b.chase());
        if !(SKIP_SAME && a == b) {
            match a.arguments_in_step(b) {
                None => visit(a, b)?,
                Some((_, _, arity)) if walk.repeats((a, b), arity) => {}
                Some((first_a, first_b, arity)) => {
                    if next_a != end {
                        walk.push((next_a, next_b, end));
                    }
                    (next_a, next_b, end) = (first_a, first_b, first_a.plus(arity));
                }
            }
        }
        loop {
            if next_a == end {
                let Some(resumed) = walk.pop() else { return ControlFlow::Continue(()) };
                (next_a, next_b, end) = resumed;
            }
            (a, b) = (next_a.term(), next_b.term());
            (next_a, next_b) = (next_a.plus(1), next_b.plus(1));
            if !(SKIP_SAME && a == b) {
                break;
            }
        }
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
    let mut scratch = Scratch::new();
    let mut walk = scratch.start();
    let (mut term, mut next, mut end) = (root, Address(0), Address(0));
    loop {
        term = term.deref();
        match term.arguments() {
            None => visit(Node::Leaf(term))?,
            Some((_, arity)) if GUARDED && walk.repeats(term, arity) => visit(Node::Repeat)?,
            Some((first, arity)) => {
                visit(Node::Compound(term))?;
                if next != end {
                    walk.push((next, end));
                }
                (next, end) = (first, first.plus(arity));
            }
        }
        if next == end {
            let Some(resumed) = walk.pop() else { return ControlFlow::Continue(()) };
            (next, end) = resumed;
        }
        (term, next) = (next.term(), next.plus(1));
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
/// [`Homes`](super::Homes) must outlive this.
#[derive(Default)]
pub(super) struct Borrowed(pub(super) SmallVec<[Term; 16]>);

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
