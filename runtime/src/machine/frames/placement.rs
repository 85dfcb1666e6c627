//! What differs between the places where frames can be kept. Each method's default is what the stack does.
//!
//! Invariant: wherever its fields are, a [`Choice`] is an address on the stack that never changes, and newer
//! ones are greater. So a level can be an integer that a program holds.

use std::ops::Range;

use super::{Choice, Environment, Site, choice};
use crate::machine::Registers;
use crate::memory::{Marks, StackCells};
use crate::term::Address;
use crate::variant::{Frames, Variant};

/// The placement that a [`Frames`] names.
pub(crate) struct Place<const FRAMES: u8>;

/// The placement of this runtime.
pub(crate) type Built = Place<{ Variant::BUILT.frames as u8 }>;

pub(crate) trait Placement {
    /// Whether pushing an environment moves H.
    const ENVIRONMENTS_MOVE_H: bool = false;
    /// Whether pushing or cutting a choice point moves H.
    const CHOICES_MOVE_H: bool = false;

    type Scan: Scan;

    #[inline(always)]
    fn stack_top(regs: &Registers) -> Address {
        regs.e.0.max(regs.b.0)
    }

    /// Makes room for an environment of `words`. On the stack, it ends at `end` if that is given.
    #[inline(always)]
    fn new_environment(regs: &mut Registers, words: usize, end: Option<Environment>) -> Environment {
        Environment(regs.grow_stack_to(end.map_or(regs.stack_top().plus(words), |end| end.0)))
    }

    /// Makes room for a choice point with `words` of fields. It is `name` if that is given.
    #[inline(always)]
    fn new_choice(regs: &mut Registers, words: usize, name: Option<Choice>) -> Choice {
        Choice(regs.grow_stack_to(name.map_or(regs.stack_top().plus(words), |name| name.0)))
    }

    /// Names the base choice point, whose fields end at the top of the stack.
    fn base_choice(end: Address) -> Choice {
        Choice(end)
    }

    /// Where the fields of `choice` end.
    #[inline(always)]
    fn fields(choice: Choice) -> Address {
        choice.0
    }

    /// How many words of the stack `choice` takes.
    fn stack_words(choice: Choice) -> usize {
        choice::FIXED + choice.saved_cells().count()
    }

    /// Frees what it can of the choice points that a cut to `level` is about to remove.
    #[inline(always)]
    fn recover(_: &mut Registers, _level: Choice) {}

    /// Makes a test that holds the first time that it is given each environment.
    fn first_visits(regs: &Registers) -> impl FnMut(Environment) -> bool {
        let mut seen = StackCells::default();
        seen.reset(regs.stack_top());
        move |frame| seen.insert(frame.own_cell())
    }

    /// Whether the collection that `marks` is for moves `choice` itself.
    #[inline(always)]
    fn moves_choice(_: &Marks, _: Choice) -> bool {
        false
    }

    /// Marks the cells that `choice` takes on the heap.
    #[inline(always)]
    fn keep_choice(_: &mut Marks, _: Choice) {}

    /// Brings `choice` up to date with the planned moves. Nothing reads it again until they have been made.
    #[inline(always)]
    fn update_choice(marks: &Marks, choice: Choice) {
        choice.saved_cells().for_each(|cell| marks.update(cell));
    }
}

impl Placement for Place<{ Frames::Stack as u8 }> {
    type Scan = StackCells;
}

/// What one collection does to environments.
pub(crate) trait Scan: Default {
    fn start(&mut self, regs: &Registers, region: Range<Address>);

    /// Marks what `frame`, which `site` describes, and its callers keep alive. `floor` is the newest choice
    /// point that the collection leaves out.
    fn mark(&mut self, marks: &mut Marks, frame: Environment, site: *const Site, floor: Choice);

    /// Brings the marked environments up to date with the planned moves.
    fn update(&mut self, marks: &Marks);

    /// Where the environment that E or a choice point names will be.
    #[inline(always)]
    fn destination(_: &Marks, frame: Environment) -> Environment {
        frame
    }

    /// Frees its tables if they cover more than `kept` bytes, and tells how many bytes of stack it has walked.
    fn finish(&mut self, kept: usize) -> usize;
}
