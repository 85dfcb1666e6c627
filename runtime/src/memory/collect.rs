//! One collection: mark a region, tidy the trail, and slide what is live into the old generation.
//!
//! A minor collection leaves out what cannot point into the nursery: a choice point that was made when
//! the nursery was empty, all that is older than it, and the trail as the last collection left it.
//!
//! Invariant: afterwards the nursery is empty, and so is every choice point's share of it.

use super::areas::Area;
use super::marks::Marks;
use super::trail::{self, Tidier};
use crate::engine::Scope;
use crate::machine::Machine;
use crate::machine::frames::{Built, Choice, Placement, Scan, Site};
use crate::term::representation::{Chosen, Representation};
use crate::term::{Address, Term};

type Environments = <Built as Placement>::Scan;

/// What is live where the machine has stopped, beside the stack.
pub(crate) struct SafePoint<'a> {
    /// The values of the live registers. A collection updates them.
    pub registers: &'a mut [Term],
    /// The map of the environment that E points to: CP, unless the running procedure has its own.
    pub frame: *const Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Generation {
    Young,
    /// This is collected only when the nursery is empty.
    Old,
}

/// The collector's tables, which keep their memory from one collection to the next.
#[derive(Default)]
pub(super) struct Workspace {
    marks: Marks,
    environments: Environments,
    tidier: Tidier,
    /// The old cells that point into the nursery.
    remembered: Vec<Address>,
}

/// Tables for a region of more bytes than this are freed after use.
const KEPT_TABLES: usize = 64 << 20;

/// What a collection had to do, in bytes.
pub(super) struct Effort {
    pub survivors: usize,
    pub stack: usize,
}

/// The part of the machine that one collection looks at.
struct Extent {
    generation: Generation,
    /// The newest choice point that is left out.
    floor: Choice,
    trail_start: Address,
}

impl Machine {
    pub(super) fn collect(&mut self, generation: Generation, at: &mut SafePoint) -> Effort {
        let (region, destination) = match generation {
            Generation::Young => (self.memory.nursery_start()..self.regs.h, self.memory.old_top),
            Generation::Old => (self.memory.old_start()..self.memory.old_top, self.memory.old_start()),
        };
        let mut woken: Vec<Term> = self.take_woken().into_iter().map(|var| var.term()).collect();
        let mut work = std::mem::take(&mut self.memory.workspace);
        work.marks.reset(region.clone(), generation == Generation::Old);
        work.environments.start(&self.regs, region.clone());
        let extent = self.extent(generation, &work.marks);
        work.marks.set_floor(extent.floor);

        at.registers.iter().chain(&woken).for_each(|&root| work.marks.mark(root));
        self.mark_present(&mut work, &extent, at.frame);
        self.mark_alternatives(&mut work, &extent);

        if let Some(pinned) = (generation == Generation::Old).then(|| self.pinned_top()).flatten() {
            work.marks.keep_below(pinned);
        }
        let top = work.marks.plan(destination);
        self.memory.areas.touch(Area::Old, top.0 - self.memory.old_start().0);
        at.registers.iter_mut().chain(&mut woken).for_each(|root| *root = work.marks.updated(*root));
        self.update_roots(&mut work, &extent);
        work.marks.update_locals();
        work.marks.slide();

        self.finish(top, &woken);
        let effort = Effort { survivors: top.0 - destination.0, stack: work.environments.finish(KEPT_TABLES) };
        self.memory.statistics.collected_bytes += region.end.0 - region.start.0 - effort.survivors;
        work.marks.shrink(KEPT_TABLES);
        self.memory.workspace = work;
        effort
    }

    fn extent(&self, generation: Generation, marks: &Marks) -> Extent {
        let is_floor = |choice: &Choice| match generation {
            Generation::Young => {
                choice.heap_top() == self.memory.nursery_start() && !Built::moves_choice(marks, *choice)
            }
            Generation::Old => choice.is_base(),
        };
        let floor = self.regs.b.and_older().find(is_floor).expect("the base choice point has an empty nursery");
        let clean = Address::from_level(self.memory.trail_bookmark().read());
        // A plot lifts choice points that are older than the bookmark above the floor.
        let resumes = generation == Generation::Young && clean > floor.trail_top() && !self.has_given_plots();
        // The bookmark's own entry is taken in, so that these do not pile up.
        Extent { generation, floor, trail_start: if resumes { clean.minus(2) } else { floor.trail_top() } }
    }

    fn choices_above(&self, floor: Choice) -> impl Iterator<Item = Choice> + Clone + use<> {
        self.regs.b.and_older().take_while(move |&choice| choice != floor)
    }

    /// Marks what the program can reach without backtracking.
    fn mark_present(&self, work: &mut Workspace, extent: &Extent, frame: *const Site) {
        match extent.generation {
            Generation::Old => {
                let scopes = Scope::ALL.map(|scope| self.scope(scope));
                self.globals.roots().chain(scopes).for_each(|root| work.marks.mark(root));
            }
            Generation::Young => {
                for entry in trail::entries(extent.trail_start..self.regs.tr) {
                    let is_left_out = !work.marks.covers(entry.cell) && !Chosen::is_above(entry.cell, extent.floor);
                    if is_left_out && work.marks.wants(entry.cell.read()) {
                        work.remembered.push(entry.cell);
                        work.marks.mark(entry.cell.read());
                    }
                }
            }
        }
        work.environments.mark(&mut work.marks, self.regs.e, frame, extent.floor);
    }

    /// Marks what each choice point would bring back, newest first.
    fn mark_alternatives(&self, work: &mut Workspace, extent: &Extent) {
        let (mut trail_top, bookmark) = (self.regs.tr, self.memory.trail_bookmark());
        for choice in self.choices_above(extent.floor) {
            work.tidier.tidy(&mut work.marks, choice.trail_top()..trail_top, choice, bookmark);
            trail_top = choice.trail_top();
            Built::keep_choice(&mut work.marks, choice);
            choice.saved_cells().for_each(|cell| work.marks.mark(cell.read()));
            if let Some(site) = choice.frame_site() {
                work.environments.mark(&mut work.marks, choice.environment(), site, extent.floor);
            }
        }
        work.tidier.tidy(&mut work.marks, extent.trail_start..trail_top, extent.floor, bookmark);
    }

    fn update_roots(&mut self, work: &mut Workspace, extent: &Extent) {
        let marks = &work.marks;
        if extent.generation == Generation::Old {
            self.globals.update_roots(|root| marks.updated(root));
            Scope::ALL.into_iter().for_each(|scope| marks.update(self.memory.scope_cell(scope)));
        }
        // A cell may be listed twice, but the second update finds that it no longer points into the nursery.
        work.remembered.drain(..).for_each(|cell| marks.update(cell));
        trail::update(marks, extent.trail_start..self.regs.tr);
        self.regs.tr = trail::squeeze(extent.trail_start..self.regs.tr, self.choices_above(extent.floor));

        work.environments.update(marks);
        self.regs.e = Environments::destination(marks, self.regs.e);
        let mut choice = self.regs.b;
        while choice != extent.floor {
            let older = choice.previous();
            choice.set_heap_top(self.memory.nursery_start());
            choice.set_environment(Environments::destination(marks, choice.environment()));
            Built::update_choice(marks, choice);
            choice = older;
        }
    }

    fn finish(&mut self, old_top: Address, woken: &[Term]) {
        self.memory.old_top = old_top;
        old_top.write(Term::NIL);
        self.regs.h = self.memory.nursery_start();
        self.regs.hb = self.regs.h;

        let bookmark = self.memory.trail_bookmark();
        self.regs.push_trail(bookmark.read());
        self.regs.push_trail(bookmark.to_level());
        bookmark.write(self.regs.tr.to_level());

        // An assignment that changes nothing stands for each binding, which spares tracking its entry.
        for var in woken {
            self.regs.push_trail(var.address().read());
            self.regs.push_trail(var.address().to_level());
            self.note_wakeup(self.regs.tr.minus(1));
        }
    }
}
