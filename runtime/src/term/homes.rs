//! Makes each variable of a term one cell, which a walker can overwrite or a program assign to.
//!
//! That is how variables always are, unless the representation has cycles.

use rustc_hash::FxHashSet;

use super::representation::{Chosen, Representation};
use super::{Address, Term, Var, walk};
use crate::machine::Machine;

/// While this lives, the variables of the terms that were added are one cell each. It holds the cells that it has
/// overwritten, without the trail, and their links.
#[derive(Default)]
pub(crate) struct Homes(Vec<(Address, Term)>);

impl Homes {
    #[inline(always)]
    pub(crate) fn of(term: Term) -> Homes {
        let mut homes = Homes::default();
        homes.add(term);
        homes
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, term: Term) {
        self.add_and(term, |_| {});
    }

    #[inline(always)]
    fn add_and(&mut self, term: Term, mut visit: impl FnMut(Var)) {
        if Chosen::HAS_CYCLES {
            walk::any_variable(term, |var| {
                Chosen::gather(var.referent(), |cell, reference| {
                    self.0.push((cell, cell.read()));
                    cell.write(reference);
                });
                visit(Var(var.referent()));
                false
            });
        }
    }
}

impl Drop for Homes {
    #[inline(always)]
    fn drop(&mut self) {
        if Chosen::HAS_CYCLES {
            self.0.iter().for_each(|&(cell, link)| cell.write(link));
        }
    }
}

impl Machine {
    /// As [`Homes::of`], with the variables in attributes too.
    #[inline(always)]
    pub(super) fn homes(&self, term: Term) -> Homes {
        let mut homes = Homes::default();
        if Chosen::HAS_CYCLES {
            let (mut next, mut pending, mut seen) = (Some(term), Vec::new(), FxHashSet::default());
            while let Some(term) = next {
                homes.add_and(term, |var| pending.extend(self.attributes(var).filter(|_| seen.insert(var))));
                next = pending.pop();
            }
        }
        homes
    }

    /// Makes each variable of `term` one cell, until backtracking.
    #[inline(always)]
    pub(crate) fn gather_variables(&mut self, term: Term) {
        if Chosen::HAS_CYCLES {
            for var in self.term_variables(term) {
                Chosen::gather(var.0, |cell, reference| self.assign(cell, reference));
            }
        }
    }

    /// Leaves a term in an argument's cell, and not a part of a larger variable.
    #[inline(always)]
    pub(crate) fn isolate_cell(&mut self, cell: Address) {
        if cell.term() != cell.read() {
            self.gather_variables(cell.term());
        }
    }
}
