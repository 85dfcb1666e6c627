//! Choice points on the heap, each named by one word of the stack that points to its fields.
//!
//! Resuming one sets H to the start of its fields, so they last only until something is built.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::wam::{Instruction, Pattern};
use prolift_runtime::machine::frames::choice;
use prolift_runtime::machine::frames::choice_on_heap::HANDLE;

use super::placement::Placement;
use super::{Pointer, Popped, at};
use crate::native::ir::Ir;
use crate::native::lower::Lowering;
use crate::trace::Area;

pub struct ChoiceOnHeap;

impl Placement for ChoiceOnHeap {
    fn new_choice(&self, this: &mut Lowering, words: usize) -> (Value, Value) {
        let (name, end) = (this.grow_stack(HANDLE), this.grow_heap(words));
        this.ir.write(Area::Choice, end, name, at(HANDLE));
        (name, end)
    }

    /// Nothing has been built since it was resumed. If its fields are in the old generation, H stays.
    fn reuse_choice(&self, this: &mut Lowering, popped: Popped) {
        let top = this.heap_top();
        this.path.heap = this.ir.ins().umax(top, popped.fields);
    }

    fn fields(&self, ir: &mut Ir, choice: Value) -> Value {
        ir.read(Area::Choice, choice, at(HANDLE))
    }

    fn recover(&self, this: &mut Lowering, level: Value) {
        let (newest, top) = (this.pointer(Pointer::Choice), this.heap_top());
        let end = self.fields(&mut this.ir, newest);
        let start = this.ir.read(Area::Choice, end, at(choice::HEAP));
        let is_cut = this.ir.compare(IntCC::UnsignedGreaterThan, newest, level);
        let lowered = this.ir.ins().select(is_cut, start, top);
        let is_on_top = this.ir.compare(IntCC::Equal, end, top);
        this.path.heap = this.ir.ins().select(is_on_top, lowered, top);
    }

    fn overwrites_popped(&self, instruction: &Instruction) -> bool {
        use Instruction::*;
        let is_built = |pattern: &Pattern| matches!(pattern, Pattern::Compound(..) | Pattern::Literal(_));
        match instruction {
            Put { pattern, .. } => !matches!(pattern, Pattern::Constant(_)),
            Get { pattern, .. } | Fill { pattern, .. } => is_built(pattern),
            GetArguments { args, .. } => args.iter().any(is_built),
            Label(_) | Goal(_) | Jump(_) | Move { .. } | Load { .. } | Store { .. } => false,
            Switch { .. } | SwitchOrder { .. } | Test { .. } | TestOrder { .. } | Compare { .. } => false,
            Poll { .. } | IfPending { .. } | Mark { .. } | Undo { .. } | Try { .. } => false,
            _ => true,
        }
    }
}
