//! The memory areas, their one limit, and the collector.
//!
//! Invariants: the old generation points into the nursery only from cells that the trail names; the
//! old generation, the nursery and the trail together always fit in one area, so neither a collection
//! nor the trail, which compiled code never checks, can overflow.

#[cfg(target_os = "linux")]
mod allocator;
mod areas;
mod atoms;
mod collect;
mod marks;
mod pages;
mod plots;
mod policy;
mod settled;
mod stack;
#[cfg(test)]
mod tests;
mod trail;

pub(crate) use self::areas::Area;
use self::areas::{Areas, SLACK};
pub(crate) use self::collect::SafePoint;
pub(crate) use self::marks::Marks;
pub(crate) use self::plots::Plot;
pub use self::policy::Statistics;
pub(crate) use self::stack::StackCells;
pub(crate) use self::trail::value_before;
use crate::engine::Scope;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::machine::frames::{Choice, Environment};
use crate::term::cell::WORD;
use crate::term::{Address, Term};

const DEFAULT_LIMIT: usize = 1 << 30;
const SMALLEST_LIMIT: usize = 256 << 10;

/// Reads a size such as `512m` or `2G`: a number of bytes with an optional unit.
pub fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim();
    let (digits, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim_start().to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" => 10,
        "m" | "mb" => 20,
        "g" | "gb" => 30,
        _ => return None,
    };
    digits.parse::<usize>().ok()?.checked_mul(1 << shift)
}

/// Ends the process over a fault in its surroundings, found before there is a machine to raise an error.
#[cold]
pub(crate) fn refuse_to_start(reason: &str) -> ! {
    eprintln!("error: {reason}");
    std::process::exit(2)
}

fn limit_from_environment() -> Option<usize> {
    let text = std::env::var_os("PROLIFT_STACK_LIMIT").filter(|text| !text.is_empty())?;
    let limit = text.to_str().and_then(parse_size);
    limit.or_else(|| refuse_to_start(&format!("PROLIFT_STACK_LIMIT is {text:?}, which is not a size such as 512m")))
}

fn reserve_areas(limit: usize) -> Areas {
    Areas::reserve(limit).unwrap_or_else(|| refuse_to_start("there is not enough address space for Prolog's stacks"))
}

pub(crate) struct Memory {
    areas: Areas,
    /// The most bytes that all areas together may hold.
    limit: usize,
    limit_is_from_environment: bool,
    old_top: Address,
    /// Making an atom when the collectable ones take more than this asks for a collection.
    pub(crate) atom_limit: usize,
    policy: policy::Policy,
    workspace: collect::Workspace,
    settled: settled::Settled,
    plots: plots::Plots,
    pub statistics: Statistics,
}

impl Memory {
    pub(crate) fn new() -> Memory {
        let chosen = limit_from_environment();
        let limit = chosen.unwrap_or(DEFAULT_LIMIT);
        let areas = reserve_areas(limit);
        Memory {
            limit: limit.clamp(SMALLEST_LIMIT, areas.capacity() - SLACK),
            limit_is_from_environment: chosen.is_some(),
            old_top: Address(0),
            policy: policy::Policy::from_environment(),
            atom_limit: atoms::LEAST_ATOM_BYTES,
            workspace: collect::Workspace::default(),
            settled: settled::Settled::default(),
            plots: plots::Plots::default(),
            statistics: Statistics::default(),
            areas,
        }
    }

    /// The cell before the old generation. It holds the top that the trail had after a collection, and
    /// is set by a trailed assignment, so it never names a part of the trail that has since been undone.
    fn trail_bookmark(&self) -> Address {
        self.areas.start(Area::Old)
    }

    /// The cell of a [`Scope`]. It never moves, and the collector keeps what it holds.
    #[inline(always)]
    pub(crate) fn scope_cell(&self, scope: Scope) -> Address {
        self.trail_bookmark().plus(1 + scope as usize)
    }

    fn old_start(&self) -> Address {
        self.trail_bookmark().plus(1 + Scope::ALL.len())
    }

    #[inline(always)]
    pub(crate) fn nursery_start(&self) -> Address {
        self.areas.start(Area::Nursery)
    }

    /// Whether `cell` is in the old generation or the nursery, and so is not static data. In a plot it also holds of
    /// what lies between the two.
    #[inline(always)]
    pub(crate) fn is_on_heap(&self, cell: Address) -> bool {
        self.areas.start(Area::Old) <= cell && cell < self.areas.nursery_end()
    }

    /// A small number that no other cell of the heap has, for naming a variable.
    pub(crate) fn cell_number(&self, cell: Address) -> usize {
        let young = self.is_young(cell);
        let start = self.areas.start(if young { Area::Nursery } else { Area::Old });
        cell.0.abs_diff(start.0) / size_of::<Term>() * 2 + usize::from(!young)
    }

    /// Whether `cell` is in the nursery, where backtracking may free it.
    #[inline(always)]
    pub(crate) fn is_young(&self, cell: Address) -> bool {
        self.nursery_start() <= cell && cell < self.areas.nursery_end()
    }
}

impl Machine {
    /// Empties every area and pushes the base choice point, which has no alternative and no previous one.
    pub(crate) fn reset_areas(&mut self) {
        let (memory, regs) = (&mut self.memory, &mut *self.regs);
        memory.old_top = memory.old_start();
        regs.h = memory.nursery_start();
        regs.tr = memory.areas.start(Area::Trail);
        memory.trail_bookmark().write(regs.tr.to_level());
        Scope::ALL.into_iter().for_each(|scope| memory.scope_cell(scope).write(Term::NIL));
        regs.push_base_frames(memory.areas.start(Area::Stack));
        regs.cleanup_level = Choice(Address(0));
        self.set_limits();
    }

    /// The most bytes that the heap, the trail and the stack may hold together.
    pub fn stack_limit(&self) -> usize {
        self.memory.limit
    }

    /// Sets the `stack_limit` flag, as far as the reserved address space allows.
    pub fn set_stack_limit(&mut self, bytes: usize) {
        self.memory.limit = bytes.clamp(SMALLEST_LIMIT, self.memory.areas.capacity() - SLACK);
        self.set_limits();
        self.regs.trip();
    }

    /// Applies `--stack-limit`, unless `PROLIFT_STACK_LIMIT` is set. Before any term is made, it may be any size.
    pub fn set_default_stack_limit(&mut self, bytes: usize) {
        if self.memory.limit_is_from_environment {
            return;
        }
        let is_unused = self.regs.h == self.memory.nursery_start()
            && self.memory.old_top == self.memory.old_start()
            && self.regs.b.is_base()
            && self.regs.e.previous() == Environment(Address(0));
        if is_unused
            && bytes > self.memory.areas.capacity() - SLACK
            && let Some(areas) = Areas::reserve(bytes).filter(|areas| areas.capacity() > self.memory.areas.capacity())
        {
            self.memory.areas = areas;
            self.reset_areas();
        }
        self.set_stack_limit(bytes);
    }

    /// Whether `term` is in the nursery.
    #[inline(always)]
    pub(crate) fn is_young(&self, term: Term) -> bool {
        term.deref().is_pointer() && self.memory.is_young(term.deref().address())
    }

    /// How many bytes of `area` are in use.
    pub(crate) fn used(&self, area: Area) -> usize {
        let top = match area {
            Area::Old => self.memory.old_top,
            Area::Nursery => self.regs.h,
            Area::Trail => self.regs.tr,
            Area::Stack => self.regs.stack_top(),
        };
        top.0 - self.memory.areas.start(area).0
    }

    /// The free part of the old generation. [`Machine::take_old`] keeps what is written there.
    #[inline]
    pub(crate) fn old_room(&self) -> std::ops::Range<Address> {
        let top = self.memory.old_top;
        top..Address(top.0 + self.regs.heap_end.0.saturating_sub(self.regs.h.0))
    }

    /// Extends the old generation to `top`, which is within [`Machine::old_room`].
    #[inline]
    pub(crate) fn take_old(&mut self, top: Address) {
        self.regs.heap_end.0 -= top.0 - self.memory.old_top.0;
        self.memory.old_top = top;
        // The cell after a variable says whether it has attributes.
        top.write(Term::NIL);
        if top.0 - self.memory.old_start().0 > self.memory.policy.old_bytes || self.regs.heap_end < self.regs.heap_limit
        {
            self.regs.trip();
        }
    }

    /// Takes `words` cells that backtracking will not free. The caller fills them, with no young pointer.
    #[inline]
    pub(crate) fn reserve_old(&mut self, words: usize) -> Result<Address> {
        let room = self.old_room();
        if words > (room.end.0 - room.start.0) / WORD {
            return Err(Error::overflow());
        }
        self.take_old(room.start.plus(words));
        Ok(room.start)
    }
}
