//! Propagators, and running them until no domain changes.
//!
//! A propagator is `clpfd(Status, Kind, Argument, ...)`. Only its retirement is trailed: between calls of the
//! solver no propagator is queued or running, so those states are written in place.
//!
//! Work that needs Prolog, or a safe point, is handed over by binding a variable whose attribute `clpfd` says
//! what to do. Its hook then runs as any other.

use std::collections::VecDeque;

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashSet;

use super::bound::{Bound, Span};
use super::domain::Domain;
use super::expression::Parser;
use super::linear::Addend;
use super::state::{Events, Field, Link, State};
use super::variable::Look;
use super::{Step, Stop};
use crate::error::{Outcome, Result};
use crate::machine::Machine;
use crate::term::{Compound, Term};

const IDLE: Term = Term::count(0);
const QUEUED: Term = Term::count(1);
const RUNNING: Term = Term::count(2);
/// Running, and woken by what it has done.
const STIRRED: Term = Term::count(3);
const RETIRED: Term = Term::count(4);

/// How many propagators run between two looks at whether a safe point is due.
const STRETCH: usize = 1024;
/// How many changes to vast domains wake propagators in one call. `X #> Y, Y #> X, X #> 0` has no end.
const PATIENCE: usize = 4096;
/// A domain whose bounds are further apart than this is vast.
pub(super) const VAST: i64 = 1 << 32;

macro_rules! kinds {
    ($($kind:ident $name:literal),*) => {
        /// What a propagator enforces. The costly ones come last.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Kind { $($kind),* }

        const KINDS: &[(Kind, &str)] = &[$((Kind::$kind, $name)),*];
    };
}

kinds! {
    Equal "equal", EqualBounds "equal", EqualValues "equal", Different "different", AtMost "at_most",
    Function "function", Member "member", Custom "custom", Element "element", Count "count", Circuit "circuit",
    Table "table", Distinct "distinct", Cumulative "cumulative"
}

impl Kind {
    pub fn named(name: &str) -> Option<Kind> {
        KINDS.iter().find(|(_, known)| *known == name).map(|&(kind, _)| kind)
    }

    pub fn is_linear(self) -> bool {
        self <= Kind::AtMost
    }
}

/// What a propagator says of itself after a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// The constraint holds whatever values are left.
    Entailed,
    /// Another run would change nothing.
    Settled,
    /// It must run again if it changed a domain.
    Unsettled,
}

#[derive(Clone, Copy)]
pub(super) struct Propagator {
    term: Term,
    fields: Compound,
}

impl Propagator {
    #[inline(always)]
    fn of(term: Term) -> Option<Propagator> {
        term.as_compound().map(|fields| Propagator { term: term.deref(), fields })
    }

    #[inline(always)]
    fn status(self) -> Term {
        self.fields.arg(0)
    }

    #[inline(always)]
    fn mark(self, status: Term) {
        self.fields.place(0).write(status);
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        KINDS[self.fields.arg(1).as_small().unwrap_or(0) as usize].0
    }

    #[inline(always)]
    pub fn arg(self, index: usize) -> Term {
        self.fields.arg(2 + index)
    }

    /// The arguments from `start` on.
    #[inline(always)]
    pub fn args_from(self, start: usize) -> impl ExactSizeIterator<Item = Term> + Clone {
        (start..self.arity()).map(move |index| self.arg(index))
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.fields.arity() - 2
    }

    pub fn set_arg(self, m: &mut Machine, index: usize, value: Term) {
        m.assign(self.fields.place(2 + index), value);
    }
}

/// The solver's queues and scratch space. Between calls they are empty and keep only their capacity.
#[derive(Default)]
pub(crate) struct Workspace {
    /// The variables just fixed whose differences are still to be enforced.
    fixed: Vec<(State, Term)>,
    cheap: VecDeque<Propagator>,
    costly: VecDeque<Propagator>,
    custom: Vec<Term>,
    pub(super) addends: Vec<Addend>,
    pub(super) parser: Parser,
}

pub(crate) struct Solver<'a> {
    pub m: &'a mut Machine,
    pub(super) work: &'a mut Workspace,
    patience: usize,
}

impl Machine {
    /// Runs `change`, and then whatever it has woken.
    #[inline]
    pub(crate) fn solve(&mut self, change: impl FnOnce(&mut Solver) -> Step) -> Outcome {
        let mut work = self.solver.take().unwrap_or_default();
        let mut solver = Solver { m: self, work: &mut work, patience: PATIENCE };
        let changed = change(&mut solver);
        let outcome = solver.finish(changed);
        self.solver = Some(work);
        outcome
    }
}

impl Solver<'_> {
    fn finish(&mut self, changed: Step) -> Outcome {
        let Err(stop) = changed.and_then(|()| self.propagate()) else { return Ok(true) };
        self.dequeue_all().for_each(drop);
        self.work.fixed.clear();
        self.work.custom.clear();
        match stop {
            Stop::Fail => Ok(false),
            Stop::Raise(error) => Err(error),
        }
    }

    fn dequeue_all(&mut self) -> impl Iterator<Item = Term> {
        self.work.cheap.drain(..).chain(self.work.costly.drain(..)).map(|propagator| {
            propagator.mark(IDLE);
            propagator.term
        })
    }

    fn propagate(&mut self) -> Step {
        for runs in 1.. {
            while let Some((state, value)) = self.work.fixed.pop() {
                self.enforce_differences(state, value)?;
            }
            if runs % STRETCH == 0 && self.m.regs.is_pending() {
                let waiting: Vec<Term> = [Term::count(self.patience)].into_iter().chain(self.dequeue_all()).collect();
                self.hand_over("resume", &waiting)?;
            }
            let Some(next) = self.work.cheap.pop_front().or_else(|| self.work.costly.pop_front()) else { break };
            self.run(next)?;
        }
        if !self.work.custom.is_empty() {
            let woken = std::mem::take(&mut self.work.custom);
            self.hand_over("run", &woken)?;
        }
        Ok(())
    }

    #[cold]
    fn hand_over(&mut self, request: &str, items: &[Term]) -> Result<()> {
        let items = self.m.list(items)?;
        let request = self.m.structure(request, &[items])?;
        let chain = self.m.compound(Atom::ATTRIBUTE, &[Term::atom(Atom::CLPFD), request, Term::NIL])?;
        let signal = self.m.new_attributed(chain)?;
        self.m.bind(signal, Term::NIL);
        Ok(())
    }

    /// Takes back what `resume/1` handed over: the patience that was left, and propagators.
    pub fn resume(&mut self, waiting: &[Term]) {
        self.patience = waiting.first().and_then(|left| usize::try_from(left.as_small()?).ok()).unwrap_or(PATIENCE);
        let is_propagator = |found: &Propagator| found.fields.name() == Atom::CLPFD && found.fields.arity() > 2;
        waiting.iter().filter_map(|&term| Propagator::of(term)).filter(is_propagator).for_each(|p| self.schedule(p));
    }

    #[inline]
    fn enforce_differences(&mut self, state: State, value: Term) -> Step {
        let Some(small) = value.as_small() else { return self.enforce_large_differences(state, value) };
        for Link { item, number } in state.links(Field::Differences) {
            if let Some(group) = item.as_compound() {
                for index in (0..group.arity()).filter(|&index| index as i64 != number) {
                    self.remove_small(group.arg(index), small)?;
                }
            } else {
                self.remove_small(item, small - number)?;
            }
        }
        Ok(())
    }

    #[cold]
    fn enforce_large_differences(&mut self, state: State, value: Term) -> Step {
        let value = self.bounds(value)?.low;
        state.links(Field::Differences).try_for_each(|Link { item, number }| match item.as_compound() {
            Some(group) => (0..)
                .zip(group.args())
                .filter(|&(index, _)| index != number)
                .try_for_each(|(_, x)| self.remove(x, &value)),
            None => self.remove(item, &value.plus(-number)),
        })
    }

    #[inline]
    fn run(&mut self, propagator: Propagator) -> Step {
        propagator.mark(RUNNING);
        let verdict = self.dispatch(propagator);
        let is_stirred = propagator.status() == STIRRED;
        propagator.mark(IDLE);
        match verdict? {
            Verdict::Entailed => self.m.assign(propagator.fields.place(0), RETIRED),
            Verdict::Unsettled if is_stirred => self.schedule(propagator),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn dispatch(&mut self, propagator: Propagator) -> Step<Verdict> {
        match propagator.kind() {
            Kind::Equal | Kind::EqualBounds | Kind::EqualValues | Kind::Different | Kind::AtMost => {
                self.run_linear(propagator)
            }
            Kind::Function => self.run_function(propagator),
            Kind::Member => self.run_member(propagator),
            Kind::Element => self.run_element(propagator),
            Kind::Count => self.run_count(propagator),
            Kind::Circuit => self.run_circuit(propagator),
            Kind::Table => self.run_table(propagator),
            Kind::Distinct => self.run_distinct(propagator),
            Kind::Cumulative => self.run_cumulative(propagator),
            Kind::Custom => {
                self.work.custom.push(propagator.arg(0));
                Ok(Verdict::Settled)
            }
        }
    }

    #[inline(always)]
    pub(super) fn schedule(&mut self, propagator: Propagator) {
        if propagator.status() == IDLE {
            propagator.mark(QUEUED);
            let queue = if propagator.kind() < Kind::Element { &mut self.work.cheap } else { &mut self.work.costly };
            queue.push_back(propagator);
        } else if propagator.status() == RUNNING {
            propagator.mark(STIRRED);
        }
    }

    #[inline(always)]
    fn wake(&mut self, links: impl Iterator<Item = Link>) {
        for link in links {
            if let Some(propagator) = Propagator::of(link.item) {
                self.schedule(propagator);
            }
        }
    }

    /// Queues the propagators that wait for a change which leaves more than one value.
    #[inline(always)]
    pub(super) fn notify(&mut self, state: State, events: Events) {
        if events != Events::HOLE {
            self.wake(state.links(Field::OnBounds).filter(|link| link.number as usize & events.0 != 0));
        }
        self.wake(state.links(Field::OnHoles));
    }

    pub(super) fn note_fixed(&mut self, state: State, value: Term) {
        if !state.get(Field::Differences).is_nil() {
            self.work.fixed.push((state, value));
        }
        self.wake(state.links(Field::OnBounds));
        self.wake(state.links(Field::OnHoles));
    }

    /// Whether a change from the bounds `before` to `domain` should wake anything. Numbers that can grow without
    /// end use up patience by their size.
    pub(super) fn has_patience_for(&mut self, before: &Span, domain: &Domain, hull: &Span) -> bool {
        let width = &hull.high - &hull.low;
        if width.is_finite() {
            return width <= Bound::Small(VAST) || !(&before.high - &before.low).is_finite() || self.spend_patience(1);
        }
        let ends = domain.spans().iter().flat_map(|span| [&span.low, &span.high]);
        self.spend_patience(ends.map(|end| if let Bound::Big(_) = end { end.bits() } else { 1 }).max().unwrap_or(1))
    }

    /// Says whether there was any.
    pub(super) fn spend_patience(&mut self, cost: usize) -> bool {
        let had_any = self.patience > 0;
        self.patience = self.patience.saturating_sub(cost);
        had_any
    }

    pub(super) fn new_propagator(&mut self, kind: Kind, args: &[&[Term]]) -> Result<Propagator> {
        let arity = 2 + args.iter().map(|part| part.len()).sum::<usize>();
        let (term, first) = self.m.open_compound(Atom::CLPFD, arity)?;
        let cells = [IDLE, Term::count(kind as usize)].into_iter().chain(args.iter().copied().flatten().copied());
        cells.enumerate().for_each(|(index, cell)| first.plus(index).write(cell));
        Ok(Propagator { term, fields: term.expect_compound()? })
    }

    /// Has `propagator` run after `events` on `term`, which must be a variable or an integer.
    pub(super) fn watch(&mut self, term: Term, events: Events, propagator: Propagator) -> Result<()> {
        let Look::Open(state) = self.look(term)? else { return Ok(()) };
        let chain = if events == Events::ANY { Field::OnHoles } else { Field::OnBounds };
        state.add_link(self.m, chain, Link { item: propagator.term, number: events.0 as i64 })
    }

    /// Queues a propagator whose arguments are `fixed` and then `watched`, and has it wait for `events` on those.
    pub fn post(&mut self, kind: Kind, fixed: &[Term], watched: &[Term], events: Events) -> Step {
        let propagator = self.new_propagator(kind, &[fixed, watched])?;
        watched.iter().try_for_each(|&term| self.watch(term, events, propagator))?;
        self.schedule(propagator);
        Ok(())
    }

    /// Has `goal` handed over whenever the domain of `term` changes.
    pub fn attach_custom(&mut self, term: Term, goal: Term) -> Result<()> {
        let propagator = self.new_propagator(Kind::Custom, &[&[goal, term]])?;
        self.watch(term, Events::ANY, propagator)
    }

    fn live_propagators(state: State) -> impl Iterator<Item = Propagator> {
        let links = state.links(Field::OnBounds).chain(state.links(Field::OnHoles));
        links.filter_map(|link| Propagator::of(link.item)).filter(|propagator| propagator.status() != RETIRED)
    }

    /// Runs the propagators of a variable that has become another. A sum that holds both is stated anew.
    pub(super) fn revise_aliased(&mut self, state: State) -> Step {
        for propagator in Solver::live_propagators(state) {
            if propagator.kind().is_linear() && propagator.status() != RETIRED && self.restate_linear(propagator)? {
                self.work.cheap.retain(|queued| queued.term != propagator.term);
                propagator.mark(IDLE);
                self.m.assign(propagator.fields.place(0), RETIRED);
            }
            self.schedule(propagator);
        }
        Ok(())
    }

    /// The number of constraints that are still in force on `term`.
    pub fn degree(&self, term: Term) -> usize {
        self.state(term).map_or(0, |state| {
            let differences = state.links(Field::Differences).filter(|link| Bound::of(link.item).is_none());
            differences.count() + Solver::live_propagators(state).count()
        })
    }

    /// The constraints in force on `term`, newest first: `Kind(Arguments)` for a propagator, `apart(Other, Offset)`
    /// and `all_different(List)`.
    pub fn constraints(&mut self, term: Term) -> Result<Vec<Term>> {
        let Some(state) = self.state(term) else { return Ok(Vec::new()) };
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for propagator in Solver::live_propagators(state).filter(|propagator| seen.insert(propagator.term)) {
            let args = self.m.list_with_tail(propagator.args_from(0), Term::NIL)?;
            found.push(self.m.structure(KINDS[propagator.kind() as usize].1, &[args])?);
        }
        for Link { item, number } in state.links(Field::Differences) {
            if let Some(group) = item.as_compound() {
                let members = self.m.list_with_tail(group.args(), Term::NIL)?;
                found.push(self.m.structure("all_different", &[members])?);
            } else if item.is_var() {
                let offset = self.m.integer(number)?;
                found.push(self.m.structure("apart", &[item, offset])?);
            }
        }
        Ok(found)
    }
}
