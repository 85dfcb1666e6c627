//! When to collect, how large the nursery is, when to give memory back, and when it has run out.
//!
//! Each threshold grows with the work that the last collection did, so that collecting costs a bounded
//! share of a run however much is live.

use std::time::{Duration, Instant};

use super::areas::{Area, SLACK};
use super::collect::{Effort, Generation, SafePoint};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Address, Term};

const MB: usize = 1 << 20;

/// A short run stays within this much of each area, on small pages.
const FIRST_SIZE: usize = MB;
/// The nursery stays in the processor's cache while little survives.
const LEAST_NURSERY: usize = 2 * MB;
const GREATEST_NURSERY: usize = 8 * MB;
const LEAST_OLD: usize = 12 * MB;
/// The least room that the nursery and the stack get, even at the limit.
const LEAST_STEP: usize = 32 << 10;
/// Unused memory below this amount is not worth giving back.
const LEAST_RELEASE: usize = 16 * MB;

/// A large old generation that has stopped growing is collected once this many times its size has been allocated.
const LEAST_PATIENCE: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Statistics {
    pub collections: usize,
    pub collected_bytes: usize,
    pub time: Duration,
    pub atom_collections: usize,
    pub collected_atoms: usize,
    pub atom_time: Duration,
}

#[derive(Default)]
pub(super) struct Policy {
    pub nursery_bytes: usize,
    /// The old generation is collected once it and the trail hold more than this.
    pub old_bytes: usize,
    /// How much has been allocated since the old generation was collected.
    allocated_bytes: usize,
    /// How many times in a row a large old generation has proved mostly live. Each doubles the patience.
    vain_collections: u32,
    /// Where the trail stood after the last collection.
    trail_bytes: usize,
    /// Tables that grow beyond this ask for a look at the limit.
    table_limit: usize,
    /// For each area, how much has been allocated since it last needed the memory that it has.
    idle_bytes: [usize; 4],
    /// Whether a resource error has just been raised, so that its handler needs room to run.
    is_recovering: bool,
    /// Under `PROLIFT_GC=always`, the number of collections before the next major one.
    stress: Option<usize>,
}

impl Policy {
    pub(super) fn from_environment() -> Policy {
        let stress = std::env::var_os("PROLIFT_GC").is_some_and(|mode| mode == "always").then_some(0);
        Policy { nursery_bytes: FIRST_SIZE, old_bytes: LEAST_OLD, stress, ..Policy::default() }
    }
}

impl Machine {
    /// Memory's part of a `poll` that has stopped: collects garbage if that is due, and raises a resource
    /// error if the areas are over their limit.
    ///
    /// It clears the trip, so the caller looks for woken goals, cleanup handlers and signals afterwards.
    pub(crate) fn make_room(&mut self, mut at: SafePoint) -> Result<()> {
        let outcome = if self.is_comfortable() { Ok(()) } else { self.relieve(&mut at) };
        self.set_limits();
        if outcome.is_err() {
            self.memory.policy.is_recovering = true;
            self.regs.trip();
        }
        outcome
    }

    /// Collects everything that can be collected, and gives back the memory that this frees.
    pub(crate) fn collect_all(&mut self, mut at: SafePoint, with_atoms: bool) {
        self.collect_young(&mut at);
        self.collect_old(&mut at);
        if with_atoms {
            self.collect_atoms(&at);
        }
        self.release_unused(usize::MAX);
        self.set_limits();
        self.regs.trip();
    }

    /// Empties the nursery, so that what is live now outlasts backtracking.
    pub(crate) fn promote(&mut self, mut at: SafePoint) {
        self.collect_young(&mut at);
        self.set_limits();
        self.regs.trip();
    }

    /// Lets garbage pile up until it nears the limit.
    pub(crate) fn postpone_collection(&mut self) {
        (self.memory.policy.nursery_bytes, self.memory.policy.old_bytes) = (self.memory.limit, self.memory.limit);
        self.set_limits();
    }

    fn total_used(&self) -> usize {
        Area::ALL.into_iter().map(|area| self.used(area)).sum::<usize>() + self.tabling.bytes()
    }

    /// Follows the growth of a table. Near the limit, the next poll decides whether garbage is to blame.
    #[inline(always)]
    pub(crate) fn admit_tables(&mut self) -> Result<()> {
        if self.tabling.bytes() > self.memory.policy.table_limit {
            self.regs.trip();
            if self.tabling.bytes() > self.memory.limit {
                return Err(self.out_of_memory());
            }
        }
        Ok(())
    }

    /// Whether `bytes` are within one part in `parts` of the limit.
    fn is_near_limit(&self, bytes: usize, parts: usize) -> bool {
        bytes > self.memory.limit - self.memory.limit / parts
    }

    fn old_is_due(&self) -> bool {
        self.used(Area::Old) + self.memory.policy.trail_bytes > self.memory.policy.old_bytes
    }

    /// Whether the old generation may hold the remains of a peak.
    fn old_is_stale(&self) -> bool {
        let (policy, old) = (&self.memory.policy, self.used(Area::Old));
        old > 2 * LEAST_RELEASE && policy.allocated_bytes / old >= LEAST_PATIENCE << policy.vain_collections
    }

    fn atoms_are_due(&self) -> bool {
        self.atoms.growing_bytes() > self.memory.atom_limit
    }

    fn is_comfortable(&self) -> bool {
        let policy = &self.memory.policy;
        self.used(Area::Nursery) < self.nursery_bounds().0
            && self.regs.tr <= self.regs.trail_limit
            && !(self.old_is_due() || self.atoms_are_due() || self.is_near_limit(self.total_used(), 32))
            && !(policy.is_recovering || policy.stress.is_some())
    }

    #[cold]
    fn relieve(&mut self, at: &mut SafePoint) -> Result<()> {
        let was_recovering = std::mem::take(&mut self.memory.policy.is_recovering);
        let mut is_full = self.is_near_limit(self.used(Area::Stack), 16);
        if !is_full {
            let allocated = self.used(Area::Nursery) - self.plotted_bytes();
            let was_tight = self.is_near_limit(self.total_used(), 32);
            self.collect_young(at);
            let is_tight = was_tight && self.is_near_limit(self.total_used(), 16);
            if is_tight {
                self.parallel.recall_memory();
            }
            let (stress_old, stress_atoms) = self.stress_is_due();
            let atoms_are_due = self.atoms_are_due() || stress_atoms;
            let (is_stale, before) = (self.old_is_stale(), self.used(Area::Old));
            let mut has_shrunk = false;
            if is_tight || was_recovering || atoms_are_due || stress_old || is_stale || self.old_is_due() {
                self.collect_old(at);
                if is_stale {
                    has_shrunk = self.used(Area::Old) < before / 4;
                    let vain = &mut self.memory.policy.vain_collections;
                    *vain = if has_shrunk { 0 } else { *vain + 1 };
                }
                is_full = self.is_near_limit(self.total_used(), 16);
            }
            if atoms_are_due {
                self.collect_atoms(at);
            }
            self.release_unused(if was_recovering || has_shrunk { usize::MAX } else { allocated });
        }
        let has_grace = was_recovering && self.total_used() < self.memory.limit + SLACK / 4;
        if is_full && !has_grace { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// Whether `PROLIFT_GC=always` wants the old generation collected, and the atoms too. These come
    /// less often as they grow dearer.
    fn stress_is_due(&mut self) -> (bool, bool) {
        let pause = 3 + (self.used(Area::Old) + self.used(Area::Stack) + self.used(Area::Trail)) / 256;
        let Some(countdown) = &mut self.memory.policy.stress else { return (false, false) };
        let is_due = *countdown == 0;
        *countdown = if is_due { pause } else { *countdown - 1 };
        (is_due, self.memory.statistics.collections.is_multiple_of(4096))
    }

    fn out_of_memory(&self) -> Error {
        let size =
            |bytes: usize| if bytes < 10 * MB { format!("{} KB", bytes >> 10) } else { format!("{} MB", bytes / MB) };
        let (limit, heap) = (size(self.memory.limit), size(self.used(Area::Old) + self.used(Area::Nursery)));
        let (stack, trail) = (size(self.used(Area::Stack)), size(self.used(Area::Trail)));
        let tables = Some(self.tabling.bytes()).filter(|&bytes| bytes > 0);
        let tables = tables.map(|bytes| format!(", tables {}", size(bytes))).unwrap_or_default();
        Error::overflow()
            .with_message(format!("stack limit of {limit} exceeded: heap {heap}, stack {stack}, trail {trail}{tables}"))
    }

    fn timed_collection(&mut self, generation: Generation, at: &mut SafePoint) -> Effort {
        for area in Area::ALL {
            self.memory.areas.touch(area, self.used(area));
        }
        let start = Instant::now();
        let effort = self.collect(generation, at);
        self.memory.statistics.collections += 1;
        self.memory.statistics.time += start.elapsed();
        self.memory.policy.trail_bytes = self.used(Area::Trail);
        effort
    }

    fn collect_young(&mut self, at: &mut SafePoint) {
        self.reclaim_plots();
        let (allocated, start) = (self.used(Area::Nursery) - self.plotted_bytes(), self.memory.nursery_start());
        let effort = self.timed_collection(Generation::Young, at);
        let policy = &mut self.memory.policy;
        policy.allocated_bytes += allocated;
        if allocated >= policy.nursery_bytes / 2 {
            let wanted = (effort.survivors * 16).max(policy.nursery_bytes * 7 / 8).min(policy.nursery_bytes * 2);
            policy.nursery_bytes = wanted.clamp(LEAST_NURSERY, GREATEST_NURSERY).max(effort.stack);
        }
        if policy.stress.is_some() {
            // A term that was wrongly kept across the collection then fails at once.
            (0..allocated / size_of::<Term>()).for_each(|index| start.plus(index).write(Term::marker(1)));
        }
        self.leave_plot();
    }

    fn collect_old(&mut self, at: &mut SafePoint) {
        self.free_retired_tables();
        let effort = self.timed_collection(Generation::Old, at);
        let live = effort.survivors + self.used(Area::Trail);
        self.memory.policy.allocated_bytes = 0;
        self.memory.policy.old_bytes = LEAST_OLD + 3 * live + effort.stack / 2;
    }

    /// Gives back memory that has stood unused while as much again was allocated, or with `usize::MAX` all of it.
    pub(crate) fn release_unused(&mut self, allocated: usize) {
        if allocated == usize::MAX {
            super::pages::trim_allocator();
        }
        for area in Area::ALL {
            let policy = &self.memory.policy;
            let kept = match area {
                Area::Old if allocated != usize::MAX => policy.old_bytes.max(self.used(area)),
                Area::Nursery => policy.nursery_bytes.max(self.used(area)),
                _ => 2 * self.used(area),
            } + FIRST_SIZE;
            let excess = self.memory.areas.excess(area, kept);
            let idle = &mut self.memory.policy.idle_bytes[area as usize];
            let was_needed = area == Area::Nursery && allocated > kept && allocated != usize::MAX;
            *idle = if excess < LEAST_RELEASE || was_needed { 0 } else { idle.saturating_add(allocated) };
            if *idle > excess {
                *idle = 0;
                self.memory.areas.release(area, kept);
            }
        }
    }

    /// Shares what the limit leaves among the nursery, the stack and the trail, and clears the trip.
    pub(super) fn set_limits(&mut self) {
        let [old, nursery, trail, stack] = Area::ALL.map(|area| self.used(area));
        let (wanted_bytes, most_bytes) = self.nursery_bounds();
        let (memory, regs, tables) = (&mut self.memory, &mut *self.regs, self.tabling.bytes());
        let share = (memory.limit.saturating_sub(old + nursery + trail + stack + tables) / 2).max(LEAST_STEP);
        memory.policy.table_limit = (tables + share).min(memory.limit);
        let nursery_bytes = wanted_bytes.min(nursery + share);
        let stack_bytes = FIRST_SIZE.max(2 * stack).min(stack + share);
        let assignment_bytes = memory.policy.nursery_bytes.min(share / 2);
        let hard_bytes = memory.areas.capacity().saturating_sub(old + trail + assignment_bytes);

        memory.areas.touch(Area::Nursery, nursery_bytes);
        memory.areas.touch(Area::Stack, stack_bytes);
        if memory.areas.excess(Area::Stack, 2 * stack_bytes) == 0 {
            memory.policy.idle_bytes[Area::Stack as usize] = 0;
        }
        let within = |area, bytes| Address(memory.areas.start(area).0 + bytes);
        regs.heap_end = within(Area::Nursery, hard_bytes.min(memory.limit).min(most_bytes));
        regs.heap_limit = within(Area::Nursery, nursery_bytes).min(regs.heap_end);
        regs.stack_limit = within(Area::Stack, stack_bytes);
        regs.trail_limit = within(Area::Trail, memory.policy.trail_bytes.min(trail) + assignment_bytes);
        if memory.policy.stress.is_some() {
            regs.trip();
        }
    }
}
