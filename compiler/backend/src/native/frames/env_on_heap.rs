//! Environments on the heap. Pushing one only moves H, which the next poll checks.

use cranelift_codegen::ir::Value;

use super::Pointer;
use super::placement::Placement;
use crate::native::lower::Lowering;

pub struct EnvOnHeap;

impl Placement for EnvOnHeap {
    fn stack_top(&self, this: &mut Lowering) -> Value {
        this.pointer(Pointer::Choice)
    }

    fn new_environment(&self, this: &mut Lowering, words: usize) -> Value {
        this.grow_heap(words)
    }
}
