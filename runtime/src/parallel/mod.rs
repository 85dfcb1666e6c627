//! AND-parallelism for `A & B`: while a machine runs `A`, a worker may find the first answer of `B`.
//!
//! A worker is a machine of its own, made from the executable's image. It reads the settled parts of the goal in
//! place and gets a copy of the rest, and it builds a large answer in a plot of the lender's nursery. It gives the
//! goal up as soon as that has an effect, reads state that it does not share, or throws. The goal then runs where
//! it would have without a worker.
//!
//! Invariant: a worker's answer is used only if `B`, the flags and the program are as they were when it was sent,
//! so `A & B` does what `A, B` does.

#![forbid(unsafe_code)]

mod ledger;
mod lender;
mod loan;
mod parcel;
mod pool;
pub mod purity;
mod task;
mod worker;

use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashSet;

use self::ledger::Ledger;
pub use self::lender::LENDING;
use self::loan::{Contact, Indicator, Loan};
use self::pool::Pool;
use self::task::Mark;
pub use self::task::Task;
pub use self::worker::Version;
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::Term;

/// Picks loans by their numbers and contents.
type Selection<'a> = &'a dyn Fn(usize, &Loan) -> bool;

/// The only way to the code that lends and works, so that an executable without `library(parallel)` has none of it.
pub struct Lending {
    pub(crate) may_fork: fn(&mut Machine) -> bool,
    pub(crate) offer: fn(&mut Machine, Term, Term, Term) -> Result<bool>,
    pub(crate) end_offer: fn(&mut Machine, Task) -> Result<bool>,
    pub(crate) claim: fn(&mut Machine, Task, Term) -> Result<Option<Term>>,
    pub(crate) collect_reply: fn(&mut Machine, Task) -> Result<Verdict>,
    evict_workers: fn(&mut Machine),
    cancel: fn(&mut Parallel, Selection),
    close: fn(&mut Parallel),
}

/// What has become of a goal that was lent.
pub(crate) enum Verdict {
    /// It is to run on this machine.
    Here,
    Waiting,
    Fails,
    /// The values of its variables in its first answer.
    Answer {
        values: Term,
        is_last: bool,
    },
}

#[derive(Default)]
pub struct Parallel {
    pub(crate) lending: Option<&'static Lending>,
    pub(crate) is_worker: bool,
    /// Whether this worker has called a dynamic predicate.
    pub(crate) has_read_dynamic: bool,
    /// Whether this worker has run out of memory.
    is_cramped: bool,
    /// Leads to this worker's lender.
    contact: Option<Arc<Mutex<Contact>>>,
    task_name: Option<Atom>,
    /// Made on first use. It holds nothing if there can be no workers.
    pool: ManuallyDrop<Option<Option<Arc<Pool>>>>,
    /// Each with its number. [`Lending::close`] drops these and the pool.
    loans: ManuallyDrop<Vec<(usize, Loan)>>,
    /// The predicates that differ from the image, as far as `Database::changed` has been copied.
    changed: Arc<[Indicator]>,
    ledger: Ledger,
    /// How many of the newest tasks could be lent, as last counted.
    waiting: usize,
    plots_earned: u32,
    /// How many goals have been lent, and how many answers or failures from workers were used.
    pub(crate) counts: [usize; 2],
}

impl Drop for Parallel {
    fn drop(&mut self) {
        self.lending.inspect(|lending| (lending.close)(self));
    }
}

impl Parallel {
    /// Follows a failure or a throw that has gone back to `choice`.
    #[inline]
    pub(crate) fn unwind(&mut self, choice: Choice) {
        if let Some(lending) = self.lending {
            self.waiting = 0;
            (lending.cancel)(self, &|_, loan| loan.level > choice);
        }
    }

    pub(crate) fn withdraw(&mut self, task: Task) {
        self.lending.inspect(|lending| (lending.cancel)(self, &|number, _| task.mark() == Mark::Lent(number)));
    }

    pub(crate) fn has_lent_memory(&self) -> bool {
        self.loans.iter().any(|(_, loan)| loan.order.lends_memory())
    }

    /// Stops every worker that uses this machine's memory.
    pub(crate) fn recall_memory(&mut self) {
        self.lending.inspect(|lending| (lending.cancel)(self, &|_, loan| loan.order.lends_memory()));
    }
}

impl Machine {
    /// Comes before a minor collection.
    pub(crate) fn reclaim_plots(&mut self) {
        self.parallel.lending.inspect(|lending| (lending.evict_workers)(self));
    }

    /// Whether the terms have no variable in common, and none with attributes that could link them.
    pub fn are_independent(&self, left: Term, right: Term) -> bool {
        let own: FxHashSet<_> = self.term_variables(right).into_iter().collect();
        let others = if own.is_empty() { Vec::new() } else { self.term_variables(left) };
        others.iter().all(|var| !own.contains(var)) && own.iter().all(|&var| self.attributes(var).is_none())
    }
}
