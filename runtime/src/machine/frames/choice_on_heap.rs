//! Choice points on the heap, after Demoen and Nguyen.
//!
//! A choice point's fields take their words at H, and its heap top is where they start, so resuming it frees
//! them. A cut frees those of the newest if nothing has been built on them. The collector frees the others.
//!
//! One word stays on the stack, and points to the fields. It protects the environments below it, and its address
//! is the choice point's name, which holds when the collector moves the fields.

use super::placement::{Place, Placement};
use super::{Choice, choice};
use crate::machine::Registers;
use crate::memory::{Marks, StackCells};
use crate::term::Address;
use crate::variant::Frames;

/// The word on the stack, in words below a choice point's name.
pub const HANDLE: usize = 1;

#[inline(always)]
fn point(choice: Choice, fields: Address) -> Choice {
    super::set_field(choice.0, HANDLE, fields);
    choice
}

impl Placement for Place<{ Frames::ChoiceOnHeap as u8 }> {
    const CHOICES_MOVE_H: bool = true;

    type Scan = StackCells;

    #[inline(always)]
    fn new_choice(regs: &mut Registers, words: usize, name: Option<Choice>) -> Choice {
        let name = regs.grow_stack_to(name.map_or(regs.stack_top().plus(HANDLE), |name| name.0));
        regs.h = regs.h.plus(words);
        point(Choice(name), regs.h)
    }

    fn base_choice(end: Address) -> Choice {
        point(Choice(end.plus(HANDLE)), end)
    }

    #[inline(always)]
    fn fields(choice: Choice) -> Address {
        super::field(choice.0, HANDLE)
    }

    fn stack_words(_: Choice) -> usize {
        HANDLE
    }

    #[inline(always)]
    fn recover(regs: &mut Registers, level: Choice) {
        if regs.b > level && Self::fields(regs.b) == regs.h {
            regs.h = regs.b.heap_top();
        }
    }

    #[inline(always)]
    fn moves_choice(marks: &Marks, choice: Choice) -> bool {
        marks.covers(Self::fields(choice).minus(1))
    }

    fn keep_choice(marks: &mut Marks, choice: Choice) {
        let words = choice::FIXED + choice.saved_cells().count();
        marks.keep(Self::fields(choice).minus(words), words);
    }

    /// Its saved registers are updated as they slide, like any other cell.
    fn update_choice(marks: &Marks, choice: Choice) {
        point(choice, marks.updated_end(Self::fields(choice)));
    }
}
