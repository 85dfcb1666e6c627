//! Choice points and environments that resume in a Rust function.
//!
//! Such a frame saves a few terms and then the address of its [`Retry`].

use prolift_frontend::wam::Slot;

use super::Next;
use crate::abi::Gates;
use crate::emulator::Code;
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::frames::{Choice, Site};
use crate::term::{Address, Term};

/// What to do on backtracking or on return. It runs with the saved terms in `x0..` and the frame popped.
/// Declare one as a `static`.
#[repr(align(8))]
pub struct Retry(pub fn(&mut Machine) -> Result<Next>);

impl Retry {
    #[inline(always)]
    fn to_cell(&'static self) -> Term {
        Address(std::ptr::from_ref(self) as usize).to_level()
    }
}

/// A stub for each number of saved terms, made when it is first needed.
#[derive(Default)]
struct ByCount(Vec<Option<Code>>);

impl ByCount {
    #[inline(always)]
    fn find(&self, count: usize) -> Option<*const Site> {
        Some(self.0.get(count)?.as_ref()?.site())
    }

    #[inline(always)]
    fn site(&mut self, count: usize, gates: &Gates, make: fn(Gates, usize) -> Code) -> *const Site {
        self.find(count).unwrap_or_else(|| self.add(count, gates, make))
    }

    #[cold]
    fn add(&mut self, count: usize, gates: &Gates, make: fn(Gates, usize) -> Code) -> *const Site {
        self.0.resize_with(self.0.len().max(count + 1), || None);
        self.0[count].insert(make(*gates, count)).site()
    }
}

#[derive(Default)]
pub(super) struct Stubs {
    alternatives: ByCount,
    continuations: ByCount,
    disabled: Option<Code>,
}

impl Machine {
    /// How many registers were restored for the [`Retry`] that has just started.
    #[inline(always)]
    pub(crate) fn restored(&self) -> usize {
        self.regs.message[0] as usize
    }

    /// Pushes a choice point that saves `x0..x(count - 1)`, which hold terms, for `retry`.
    #[inline]
    pub(crate) fn push_retry(&mut self, retry: &'static Retry, count: usize) {
        let site = self.engine.stubs.alternatives.site(count, &self.engine.gates, Code::retry_stub);
        let choice = self.regs.push_choice(site, count + 1);
        for index in 0..count {
            choice.saved(index).write(self.regs.x[index]);
        }
        choice.saved(count).write(retry.to_cell());
    }

    /// As [`Machine::push_retry`] with no registers, at the place of another such choice point that has gone.
    pub(crate) fn push_retry_at(&mut self, place: Choice, retry: &'static Retry) {
        let site = self.engine.stubs.alternatives.site(0, &self.engine.gates, Code::retry_stub);
        self.regs.push_choice_at(place, site).saved(0).write(retry.to_cell());
    }

    /// Pushes an environment that saves `x0..x(count - 1)`, which hold terms, and makes `then` the
    /// continuation. A poll comes before `then` runs.
    #[inline]
    pub(crate) fn push_continuation(&mut self, then: &'static Retry, count: usize) {
        let site = self.engine.stubs.continuations.site(count, &self.engine.gates, Code::proceed_stub);
        self.regs.allocate(count + 1);
        for index in 0..count {
            self.regs.e.slot(Slot(index as u32)).write(self.regs.x[index]);
        }
        self.regs.e.slot(Slot(count as u32)).write(then.to_cell());
        self.regs.cp = site;
    }

    /// The alternative of a choice point that only fails.
    pub(crate) fn disabled_site(&mut self) -> *const Site {
        self.engine.stubs.disabled.get_or_insert_with(|| Code::disabled_stub(self.engine.gates)).site()
    }

    /// The choice points that will run `retry`, newest first, each with the number of registers it saved.
    pub(crate) fn retries(&self, retry: &'static Retry) -> impl Iterator<Item = (Choice, usize)> {
        self.regs.b.and_older().filter_map(move |choice| Some((choice, self.saved_for(choice, retry)?)))
    }

    /// How many registers `choice` saved, if it will run `retry`.
    #[inline]
    pub(crate) fn saved_for(&self, choice: Choice, retry: &'static Retry) -> Option<usize> {
        self.saved_for_rust(choice).filter(|&count| choice.saved(count).read() == retry.to_cell())
    }

    /// How many registers `choice` saved, if it will run any [`Retry`].
    #[inline(always)]
    pub(super) fn saved_for_rust(&self, choice: Choice) -> Option<usize> {
        let count = (Site::at(choice.alternative())?.saved as usize).checked_sub(1)?;
        (self.engine.stubs.alternatives.find(count)? == choice.alternative()).then_some(count)
    }
}
