//! What differs between the places where frames can be kept. Each method's default is what the stack does.

use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::wam::Instruction;
use prolift_runtime::variant::Frames;

use super::choice_on_heap::ChoiceOnHeap;
use super::env_on_heap::EnvOnHeap;
use super::{Pointer, Popped};
use crate::native::ir::Ir;
use crate::native::lower::Lowering;

pub trait Placement {
    fn stack_top(&self, this: &mut Lowering) -> Value {
        let (environment, choice) = (this.pointer(Pointer::Environment), this.pointer(Pointer::Choice));
        this.ir.ins().umax(environment, choice)
    }

    /// Makes room for an environment of `words`, and gives its end.
    fn new_environment(&self, this: &mut Lowering, words: usize) -> Value {
        this.grow_stack(words)
    }

    /// Makes room for a choice point with `words` of fields, and gives its name and the end of the fields.
    fn new_choice(&self, this: &mut Lowering, words: usize) -> (Value, Value) {
        let end = this.grow_stack(words);
        (end, end)
    }

    /// Takes back the room of the resumed choice point, which is pushed again.
    fn reuse_choice(&self, _: &mut Lowering, _: Popped) {}

    /// Where the fields of a choice point end.
    fn fields(&self, _: &mut Ir, choice: Value) -> Value {
        choice
    }

    /// Frees what it can of the choice points that a cut to `level` is about to remove.
    fn recover(&self, _: &mut Lowering, _level: Value) {}

    /// Whether an instruction that pushes no frame may write over the fields of the resumed choice point.
    fn overwrites_popped(&self, _: &Instruction) -> bool {
        false
    }
}

struct Stack;

impl Placement for Stack {}

impl Ir<'_> {
    pub(super) fn placement(&self) -> &'static dyn Placement {
        match self.conventions.variant.frames {
            Frames::Stack => &Stack,
            Frames::EnvOnHeap => &EnvOnHeap,
            Frames::ChoiceOnHeap => &ChoiceOnHeap,
        }
    }
}
