//! Environments on the heap, after Demoen and Nguyen. The stack holds choice points alone.
//!
//! An environment takes its words at H. Popping it frees nothing: backtracking or the collector does. A live one
//! moves as a block, whose length its site gives.
//!
//! A store into a slot is never trailed, so an old environment can point into the nursery unannounced. Only the
//! first old one of a chain can, since its callers have not run since the last collection.

use std::ops::Range;

use prolift_frontend::wam::Slot;
use rustc_hash::FxHashSet;

use super::placement::{Place, Placement, Scan};
use super::{Choice, Environment, Site, environment};
use crate::machine::Registers;
use crate::memory::{Marks, StackCells};
use crate::term::{Address, Term};
use crate::variant::Frames;

impl Placement for Place<{ Frames::EnvOnHeap as u8 }> {
    const ENVIRONMENTS_MOVE_H: bool = true;

    type Scan = MovingEnvironments;

    #[inline(always)]
    fn stack_top(regs: &Registers) -> Address {
        regs.b.0
    }

    #[inline(always)]
    fn new_environment(regs: &mut Registers, words: usize, _: Option<Environment>) -> Environment {
        regs.h = regs.h.plus(words);
        Environment(regs.h)
    }

    fn first_visits(_: &Registers) -> impl FnMut(Environment) -> bool {
        let mut seen = FxHashSet::default();
        move |frame| seen.insert(frame.0)
    }
}

#[derive(Default)]
pub(crate) struct MovingEnvironments {
    /// The cell that links each moving environment to its caller's.
    links: StackCells,
    /// Their slots that no site has called live. These may hold anything, so they are cleared before they move.
    dead: StackCells,
    /// The slots of old environments that point into the nursery.
    remembered: Vec<Address>,
}

impl Scan for MovingEnvironments {
    fn start(&mut self, _: &Registers, region: Range<Address>) {
        self.links.reset(region.end);
        self.dead.reset(region.end);
    }

    fn mark(&mut self, marks: &mut Marks, mut frame: Environment, mut site: *const Site, _: Choice) {
        while let Some(map) = Site::at(site) {
            let moves = marks.covers(frame.own_cell());
            let is_new = moves && self.links.insert(frame.own_cell());
            if is_new {
                let words = environment::FIXED + map.slots as usize;
                marks.keep(frame.0.minus(words), words);
                (0..map.slots).for_each(|slot| _ = self.dead.insert(frame.slot(Slot(slot))));
            }
            map.for_each_live(|slot| {
                let cell = frame.slot(slot);
                marks.mark(cell.read());
                if moves {
                    self.dead.remove(cell);
                } else if marks.wants(cell.read()) {
                    self.remembered.push(cell);
                }
            });
            if !is_new {
                break;
            }
            (frame, site) = (frame.previous(), frame.continuation());
        }
    }

    fn update(&mut self, marks: &Marks) {
        self.dead.for_each(|slot| slot.write(Term::NIL));
        self.links.for_each(|link| {
            let caller = Environment(Address::from_level(link.read()));
            link.write(Self::destination(marks, caller).0.to_level());
        });
        // A slot may be listed twice, but the second update finds that it no longer points into the nursery.
        self.remembered.drain(..).for_each(|slot| marks.update(slot));
    }

    #[inline(always)]
    fn destination(marks: &Marks, frame: Environment) -> Environment {
        Environment(marks.updated_end(frame.0))
    }

    fn finish(&mut self, kept: usize) -> usize {
        self.links.finish(kept);
        self.dead.finish(kept);
        0
    }
}
