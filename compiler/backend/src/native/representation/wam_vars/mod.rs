//! Warren's variables: one that a clause first passes to a call lives in the clause's environment.
//!
//! The stack lies above the trail, which lies above the heap, so TR tells the two kinds of variable apart.

mod locals;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::wam::{Procedure, Trailing};

use super::Representation;
use crate::native::cells::{REFERENCE, WORD};
use crate::native::ir::{Ir, field};
use crate::native::lower::Lowering;
use crate::native::path::Edge;

pub struct WamVars;

/// Follows references until one is not into the stack, and gives the path that has found such a term. This path
/// goes on with an unbound variable of an environment.
fn find_local(this: &mut Lowering, term: Value) -> (Edge, Value) {
    // An `undo` may take the variable's move back.
    this.path.is_tentative |= this.is_in_guard();
    let (head, [term]) = this.ir.start_loop([term]);
    let (global, is_reference) = (Edge { extras: [term][..].into(), ..this.side_edge() }, this.ir.is_reference(term));
    this.ir.leave_unless(is_reference, global.block);
    let is_on_heap = this.ir.is_below(term, this.path.trail);
    this.ir.leave_if(is_on_heap, global.block, &[]);
    this.ir.follow(term, head);
    (global, term)
}

/// Moves a variable of an environment to the new cell at `offset`.
fn relocate(this: &mut Lowering, local: Value, offset: i32) -> Value {
    let var = this.ir.write_variable(this.path.heap, offset);
    this.bind_cell(local, var, Trailing::Conditional, false);
    var
}

impl Lowering<'_, '_> {
    /// What `Function::Global` gives.
    pub fn global(&mut self, term: Value) -> Option<Value> {
        self.finish_pop();
        let (global, local) = find_local(self, term);
        let offset = self.reserve(WORD);
        let var = relocate(self, local, offset);
        Some(self.meet(vec![global, self.edge(&[var])])?[0])
    }
}

impl Representation for WamVars {
    fn prepare(&self, procedure: &mut Procedure) {
        // A program that assigns to arguments could put a reference to the stack on the heap.
        if procedure.shares_ground_terms {
            locals::rewrite(procedure);
        }
    }

    fn place(&self, this: &mut Lowering, term: Value, offset: i32) {
        this.finish_pop();
        let (global, local) = find_local(this, term);
        relocate(this, local, offset);
        let moved = this.edge(&[]);
        let term = this.resume(global)[0];
        this.initialize_with(term, offset);
        this.meet(vec![this.edge(&[]), moved]);
    }

    fn must_trail(&self, ir: &mut Ir, var: Value, boundary: Value, top: Value) -> Value {
        let (is_old, choice) = (ir.is_below(var, boundary), ir.get(field!(b)));
        let (is_local, is_protected) = (ir.compare(IntCC::UnsignedGreaterThan, var, top), ir.is_below(var, choice));
        let is_old_local = ir.ins().band(is_local, is_protected);
        ir.ins().bor(is_old, is_old_local)
    }

    /// Building the term may have moved the variable to the heap.
    fn bind(&self, this: &mut Lowering, var: Value, stored: Value, trailing: Trailing, may_wake: bool) {
        let var = this.ir.load(var, -REFERENCE);
        this.bind_cell(var, stored, trailing, may_wake);
    }
}
