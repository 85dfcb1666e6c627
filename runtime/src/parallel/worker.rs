//! What a worker does with a job.

use std::sync::Arc;
use std::time::{Duration, Instant};

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{PredicateId, ProcedureId};
use serde::{Deserialize, Serialize};

use super::loan::{Indicator, Job, Order, Reply, Values, Wish, lock};
use super::parcel::Parcel;
use crate::database::Kind;
use crate::engine::{Next, Retry};
use crate::error::{Error, Raised, Result};
use crate::machine::Machine;
use crate::memory::{Area, Plot, SafePoint};
use crate::term::Term;

/// A procedure that counts on some arguments being variables that nothing else holds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Version {
    pub predicate: PredicateId,
    /// A bit for each such argument.
    pub fresh: u64,
    pub procedure: ProcedureId,
}

/// Calls the goal as compiled code would, in the version that makes the most of its new variables.
static START: Retry = Retry(|m| {
    let (module, goal) = m.regs.x[0].strip_module(Atom::USER);
    let Some((version, goal)) = m.best_version(module, goal).zip(goal.as_compound()) else {
        return Ok(Next::Closure(Atom::USER, 1));
    };
    goal.args().enumerate().for_each(|(index, argument)| m.regs.x[index] = argument.deref());
    Ok(Next::Procedure(version.procedure))
});

impl Machine {
    /// The nursery must hold nothing but the order's `Variables-Goal`.
    fn best_version(&mut self, module: Atom, term: Term) -> Option<Version> {
        let goal = term.as_compound()?;
        let id = self.find_definition(module, Functor::new(goal.name(), goal.arity() as u32))?;
        let predicate = self.database.get(id);
        let is_plain = predicate.kind == Kind::Static && predicate.meta == 0 && predicate.attributes.redirect.is_none();
        is_plain.then_some(())?;
        let cells = self.memory.nursery_start().words_until(self.regs.h);
        let mentions = |term: Term| cells.iter().filter(|&&cell| cell == term.bits()).count();
        // A goal that holds itself holds its variables again. The list of variables has each of them once.
        (mentions(term) == 1).then_some(())?;
        let is_fresh = |argument: Term| argument.as_var().is_some_and(|var| mentions(var.term()) == 2);
        let fresh =
            goal.args().zip(0..u64::BITS).fold(0, |bits, (arg, index)| bits | u64::from(is_fresh(arg)) << index);
        let usable = self.loader.saved.versions.iter().filter(|it| it.predicate == id && it.fresh & !fresh == 0);
        usable.max_by_key(|version| version.fresh.count_ones()).copied()
    }

    /// The reply, and the time that solving the goal took.
    pub(super) fn work(&mut self, job: &Job) -> (Reply, Duration) {
        let Ok(bell) = self.bell() else { return (Reply::GivenUp, Duration::ZERO) };
        lock(&job.contact).bell = Some(bell);
        self.parallel.contact = Some(job.contact.clone());
        self.disown(&job.order.changed);
        self.flags = job.order.flags.clone();

        let mut outcome = self.attempt(&job.order, job.order.plot.as_ref());
        if std::mem::take(&mut self.parallel.is_cramped) && self.is_in_plot() {
            job.order.plot.iter().for_each(Plot::vacate);
            outcome = self.attempt(&job.order, None);
        }

        let mut contact = lock(&job.contact);
        contact.bell.take().filter(|_| contact.wish != Wish::GoOn).inspect(|bell| bell.silence());
        outcome.unwrap_or((Reply::GivenUp, Duration::ZERO))
    }

    fn disown(&mut self, changed: &Arc<[Indicator]>) {
        let Some(news) = changed.get(self.parallel.changed.len()..) else { return };
        for (module, name, arity) in news {
            let (module, functor) = (self.intern(module), Functor::new(self.intern(name), *arity));
            self.disown_predicate(module, functor);
        }
        self.parallel.changed = changed.clone();
    }

    fn attempt(&mut self, order: &Order, plot: Option<&Plot>) -> Result<(Reply, Duration)> {
        self.start_afresh(plot);
        (self.parallel.waiting, self.parallel.is_cramped) = (0, false);
        // The lender may have made a wish before there was a bell.
        self.regs.trip();
        let goal = order.goal.unpack(self).map_err(|_| self.give_up_for_room())?;
        let [variables, goal] = goal.as_struct(Atom::MINUS).ok_or(Raised::Deferred)?;
        let (query, start) = (self.open_query_with(&START, goal, variables), Instant::now());
        let answer = self.next_answer(&query);
        let (time, is_last) = (start.elapsed(), !self.has_alternatives(&query));
        let reply = answer.and_then(|answer| {
            Ok(match answer {
                None => Reply::Fails,
                // The lender finds later answers by running the goal again, when the clauses may have changed.
                Some(_) if !is_last && self.parallel.has_read_dynamic => Reply::GivenUp,
                Some(values) if self.can_hand_over_plot() && self.keep_bindings(&query) => {
                    let words = (self.used(Area::Nursery) - self.plotted_bytes()) / size_of::<Term>();
                    Reply::Answer { values: Values::InPlot(values, words), is_last }
                }
                Some(values) => {
                    let packed = Parcel::pack(self, values, Machine::is_common);
                    let packed = packed.map_err(|_| self.give_up_for_room())?;
                    Reply::Answer { values: Values::Packed(packed), is_last }
                }
            })
        });
        self.close_query(query).and(reply).map(|reply| (reply, time))
    }

    /// Does what the lender wishes, if this is a worker. No register is live.
    #[inline]
    pub(crate) fn heed_lender(&mut self) -> Result<()> {
        match self.parallel.contact.as_ref().map(|contact| lock(contact).wish) {
            Some(Wish::Stop) => return Err(Raised::Deferred.into()),
            Some(Wish::Vacate) if self.is_in_plot() => {
                self.promote(SafePoint { registers: &mut [], frame: self.regs.cp })
            }
            _ => {}
        }
        Ok(())
    }

    /// Stands for a resource error in a worker, whose memory says nothing about the lender's.
    pub(crate) fn give_up_for_room(&mut self) -> Error {
        self.parallel.is_cramped = true;
        Raised::Deferred.into()
    }
}
