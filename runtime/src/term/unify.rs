//! Unification, with and without the occurs check.
//!
//! Invariants: of two variables the younger is bound, except that a plain one is always bound to an
//! attributed one. A failed unification leaves bindings, which backtracking or an `undo` takes back.

use std::ops::ControlFlow;

use super::representation::{Chosen, Representation};
use super::{Address, Homes, Term, Var, walk};
use crate::flags::OccursCheck;
use crate::machine::Machine;

#[inline(always)]
fn go_on_if(success: bool) -> ControlFlow<()> {
    if success { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

impl Machine {
    /// Unifies two terms, as `=/2` does under the current `occurs_check` flag.
    #[inline]
    pub fn unify(&mut self, left: Term, right: Term) -> bool {
        let (a, b) = (left.chase(), right.chase());
        if a == b {
            return true;
        }
        if b.is_immediate() {
            return a.is_reference() && self.bind_to(a, b);
        }
        if a.is_immediate() {
            return b.is_reference() && self.bind_to(b, a);
        }
        self.unify_pointers(a, b)
    }

    #[inline(always)]
    fn bind_to(&mut self, var: Term, value: Term) -> bool {
        self.bind(Var(var.address()), value);
        true
    }

    #[inline(never)]
    fn unify_pointers(&mut self, a: Term, b: Term) -> bool {
        if self.flags.occurs_check != OccursCheck::False {
            self.unify_with_occurs_check(a, b)
        } else if a.is_reference() || b.is_reference() {
            self.unify_leaves(a, b)
        } else {
            self.unify_compounds(a, b)
        }
    }

    #[inline(never)]
    fn unify_compounds(&mut self, a: Term, b: Term) -> bool {
        walk::pairs::<true, ()>(a, b, |a, b| go_on_if(self.unify_leaves(a, b))).is_continue()
    }

    /// Unifies two different, chased cells that are not compounds with the same functor.
    #[inline(always)]
    fn unify_leaves(&mut self, a: Term, b: Term) -> bool {
        match (a.is_reference(), b.is_reference()) {
            (true, true) => {
                self.bind_variables(Var(a.address()), Var(b.address()));
                true
            }
            (true, false) => self.bind_to(a, b),
            (false, true) => self.bind_to(b, a),
            (false, false) => a.is_same_leaf(b),
        }
    }

    #[inline(always)]
    fn bind_variables(&mut self, a: Var, b: Var) {
        let boundary = self.regs.hb;
        if !Chosen::join(&mut self.regs, a.0, b.0, boundary) {
            let (var, value) = self.binding_between(a, b);
            self.bind(var, value.term());
        }
    }

    /// Which of two different variables is to be bound, and the other.
    #[inline(always)]
    fn binding_between(&self, a: Var, b: Var) -> (Var, Var) {
        let (older, younger) = if a < b { (a, b) } else { (b, a) };
        let is_only_younger_attributed = self.attributes(younger).is_some() && self.attributes(older).is_none();
        if is_only_younger_attributed { (older, younger) } else { (younger, older) }
    }

    /// Unifies two terms, and fails rather than make a cycle.
    #[inline(never)]
    pub fn unify_with_occurs_check(&mut self, left: Term, right: Term) -> bool {
        let walked = walk::pairs::<true, ()>(left, right, |a, b| {
            let (var, value) = if a.is_reference() { (a, b) } else { (b, a) };
            let makes_cycle =
                var.is_reference() && !value.is_unique_cell() && self.occurs_in(Var(var.canonical().referent()), value);
            go_on_if(!makes_cycle && self.unify_leaves(a, b))
        });
        walked.is_continue()
    }

    /// Unifies two terms, or else binds nothing. `None` also binds nothing, and means that they unify only by
    /// binding an attributed variable.
    #[inline]
    pub(crate) fn unify_unless_waking(&mut self, left: Term, right: Term) -> Option<bool> {
        let mark = self.regs.tr;
        let unified = self.trailing_all(|m| m.unify(left, right));
        let (words, top) = (Chosen::ENTRY_WORDS, self.regs.tr);
        let entries = (0..top.words_since(mark) / words).map(|index| mark.plus(index * words));
        let cell_of = |entry: Address| entry.plus(words - 1).read().address();
        if !unified || entries.clone().any(|entry| self.attributes(Var(cell_of(entry))).is_some()) {
            self.regs.undo_to(mark);
            return (!unified).then_some(false);
        }
        self.regs.tr = mark;
        for entry in entries {
            if Chosen::must_trail(&self.regs, cell_of(entry), self.regs.hb) {
                (0..words).for_each(|index| self.regs.push_trail(entry.plus(index).read()));
            }
        }
        Some(true)
    }

    /// Whether two terms unify, ignoring attributes. It binds nothing.
    pub fn can_unify(&mut self, left: Term, right: Term) -> bool {
        self.tentatively(|m| m.unify(left, right))
    }

    /// The variables that unifying two terms would bind, oldest binding last, each with its value.
    pub fn unifier(&mut self, left: Term, right: Term) -> Option<Vec<(Var, Term)>> {
        self.can_unify(left, right).then_some(())?;
        let mut bindings = Vec::new();
        self.tentatively(|m| {
            let _ = walk::pairs::<true, ()>(left, right, |a, b| {
                let (var, value) = match (a.as_var(), b.as_var()) {
                    (a, b) if a == b => return ControlFlow::Continue(()),
                    (Some(a), Some(b)) => {
                        let (var, value) = m.binding_between(a, b);
                        (var, value.term())
                    }
                    (Some(var), _) => (var, b),
                    (_, other) => (other.expect("one is a variable"), a),
                };
                m.bind(var, value);
                bindings.push((var, value));
                ControlFlow::Continue(())
            });
        });
        bindings.reverse();
        Some(bindings)
    }

    /// Whether `general` can be made identical to `specific` without binding a variable of `specific`.
    pub fn subsumes(&mut self, general: Term, specific: Term) -> bool {
        let variables = self.term_variables(specific);
        self.tentatively(|m| {
            let unified = m.unify_compounds(general, specific);
            let _homes = Homes::of(specific);
            let mut distinct = walk::Borrowed::default();
            unified
                && variables.iter().all(|var| {
                    let now = var.term().deref();
                    now.is_reference() && {
                        distinct.bind(now, Term::NIL);
                        true
                    }
                })
        })
    }
}
