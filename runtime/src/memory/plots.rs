//! Plots: parts of a machine's nursery in which a worker builds its answer, which then needs no copy.
//!
//! The worker uses the plot as its nursery until its first collection, and then goes back to its own.
//!
//! Invariants: the lender neither collects nor backtracks over a plot that is occupied. A plot lies above the
//! worker's old generation, as any nursery must.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Area;
use super::areas::SLACK;
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::Address;

const LEAST_PLOT: usize = SLACK + (1 << 20);
/// Plots take this much address space and a few nurseries' worth, so that workers can give plots in their turn.
const LEAST_ROOM: usize = 10 * SLACK;
/// What a built-in may take in a plot once a collection is due.
const HEADROOM: usize = 256 << 10;

#[derive(Clone)]
pub(crate) struct Plot {
    cells: Range<Address>,
    /// The size that the lender's nursery has grown to.
    nursery_bytes: usize,
    is_occupied: Arc<AtomicBool>,
}

impl Plot {
    pub fn is_occupied(&self) -> bool {
        self.is_occupied.load(Ordering::Acquire)
    }

    pub fn vacate(&self) {
        self.is_occupied.store(false, Ordering::Release);
    }

    fn usable_bytes(&self) -> usize {
        self.cells.end.0 - self.cells.start.0 - SLACK
    }
}

#[derive(Default)]
pub(super) struct Plots {
    /// The plots that have been given. They are mostly empty, so they do not bring a collection nearer.
    given: Vec<Range<Address>>,
    entered: Option<Plot>,
}

impl Machine {
    pub(crate) fn is_in_plot(&self) -> bool {
        self.memory.plots.entered.is_some()
    }

    /// Whether this machine has given a plot since its last collection.
    pub(super) fn has_given_plots(&self) -> bool {
        !self.memory.plots.given.is_empty()
    }

    /// The size of the plots that this machine has given and has not since freed.
    pub(crate) fn plotted_bytes(&self) -> usize {
        let kept = self.memory.plots.given.iter().filter(|plot| plot.end <= self.regs.h);
        kept.map(|plot| plot.end.0 - plot.start.0).sum()
    }

    /// How far the nursery may grow before a collection, and how far at all.
    pub(super) fn nursery_bounds(&self) -> (usize, usize) {
        let most = self.memory.plots.entered.as_ref().map_or(usize::MAX, Plot::usable_bytes);
        ((self.memory.policy.nursery_bytes + self.plotted_bytes()).min(most - HEADROOM), most)
    }

    /// Where a new plot would end. It takes half of the room that is left.
    fn plot_end(&self) -> Option<Address> {
        let own_room = (LEAST_ROOM + 4 * self.memory.policy.nursery_bytes).min(self.memory.limit / 4);
        let room = self.memory.plots.entered.as_ref().map_or(own_room, Plot::usable_bytes);
        let bytes = (room.saturating_sub(self.used(Area::Nursery)) / 2).next_multiple_of(4096);
        let end = Address(self.regs.h.0 + bytes);
        (bytes >= LEAST_PLOT && end <= self.regs.heap_end).then_some(end)
    }

    /// Sets a plot aside, if there is room. Only backtracking beyond `level` frees it.
    pub(crate) fn give_plot(&mut self, level: Choice) -> Option<Plot> {
        let (start, end, nursery_bytes) = (self.regs.h, self.plot_end()?, self.memory.policy.nursery_bytes);
        self.memory.plots.given.retain(|plot| plot.end <= start);
        self.memory.plots.given.push(start..end);
        self.regs.b.and_older().take_while(|&choice| choice >= level).for_each(|choice| choice.set_heap_top(end));
        (self.regs.h, self.regs.hb) = (end, end);
        // The next safe point moves the limit.
        self.regs.trip();
        Some(Plot { cells: start..end, nursery_bytes, is_occupied: Arc::new(true.into()) })
    }

    /// Empties every area and forgets the global variables. The nursery is then `plot`, if that can serve.
    pub(crate) fn start_afresh(&mut self, plot: Option<&Plot>) {
        let entered = plot.filter(|plot| plot.cells.start >= self.memory.areas.own_start(Area::Nursery));
        plot.filter(|_| entered.is_none()).into_iter().for_each(Plot::vacate);
        let policy = &mut self.memory.policy;
        policy.nursery_bytes = policy.nursery_bytes.max(entered.map_or(0, |plot| plot.nursery_bytes));
        self.memory.areas.move_nursery(entered.map(|plot| plot.cells.clone()));
        self.memory.plots = Plots { given: Vec::new(), entered: entered.cloned() };
        self.globals = Default::default();
        // As after a collection, other terms may come to lie where the earlier ones did.
        self.memory.statistics.collections += 1;
        self.forget_settled();
        self.reset_areas();
    }

    /// Follows a minor collection, which has left the nursery empty.
    pub(super) fn leave_plot(&mut self) {
        self.memory.plots.given.clear();
        let Some(plot) = self.memory.plots.entered.take() else { return };
        self.memory.areas.move_nursery(None);
        let start = self.memory.nursery_start();
        self.regs.b.and_older().for_each(|choice| choice.set_heap_top(start));
        (self.regs.h, self.regs.hb) = (start, start);
        plot.vacate();
    }

    /// Whether all that this worker has built lies in its plot, and means the same to the lender.
    pub(crate) fn can_hand_over_plot(&self) -> bool {
        let names_only_the_image = || {
            let cells = (0..self.regs.h.words_since(self.memory.nursery_start()))
                .map(|index| self.memory.nursery_start().plus(index).read());
            cells.filter_map(|cell| cell.named_atom()).all(|atom| self.atoms.is_frozen(atom))
        };
        self.is_in_plot()
            && self.has_portable_literals()
            && self.memory.old_top.words_since(self.memory.old_start()) == self.globals.names().count()
            && (self.atoms.growing_bytes() == 0 || self.plotted_bytes() == 0 && names_only_the_image())
    }
}
