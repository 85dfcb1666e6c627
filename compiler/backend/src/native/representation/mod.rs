//! What differs between the representations of terms. Each method's default is what `heap-vars` does.
//!
//! The runtime's module of the same name has each one's layout and invariants.

mod parma;
mod program_sharing;
mod tag_on_data;
mod wam_vars;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use prolift_frontend::atom::Functor;
use prolift_frontend::wam::{Pattern, Procedure, Trailing};
use prolift_runtime::variant::Terms;

use super::cells::{self, WORD};
use super::data::Literals;
use super::ir::{Ir, field};
use super::lower::Lowering;
use crate::object::Data;
use crate::trace::Area;

/// What a binding within the routine for general unification needs. TR is in memory there.
#[derive(Clone, Copy)]
pub struct Routine {
    /// The cells below this are trailed.
    pub boundary: Value,
    /// Where a variable that may have attributes goes, if the program can make one.
    pub attributed: Option<Block>,
    pub next: Block,
}

pub trait Representation {
    /// Adapts a procedure, for both engines.
    fn prepare(&self, _: &mut Procedure) {}

    /// Whether a variable may be several cells, so that unequal references may be to the same one.
    fn has_cycles(&self) -> bool {
        false
    }

    /// The word that starts a compound.
    fn first_word(&self, functor: Functor) -> Option<i64> {
        cells::header(functor)
    }

    /// The tag that a pointer has in a cell of the heap.
    fn stored_tag(&self, tag: i32) -> i32 {
        tag
    }

    /// Any term, as the heap holds it.
    fn stored(&self, _: &mut Ir, term: Value) -> Value {
        term
    }

    /// Whether a reference whose cell holds `content` leads further, and to what.
    fn step(&self, ir: &mut Ir, reference: Value, content: Value) -> (Value, Value) {
        (ir.compare(IntCC::NotEqual, content, reference), content)
    }

    /// The term in the cell at `offset` from `base`.
    fn load(&self, ir: &mut Ir, base: Value, offset: i32) -> Value {
        ir.read(Area::Heap, base, offset)
    }

    /// The header of a structure or a box.
    fn header(&self, ir: &mut Ir, structure: Value) -> Value {
        ir.read(Area::Heap, structure, -cells::STRUCTURE)
    }

    /// The argument of a structure that would be at `offset` from `base` if all followed its header.
    fn argument(&self, ir: &mut Ir, _structure: Value, base: Value, offset: i32) -> Value {
        self.load(ir, base, offset)
    }

    /// Goes to `other` unless a structure's arguments follow its header.
    fn require_plain(&self, _: &mut Ir, _structure: Value, _other: Block) {}

    /// Adds the static data that [`Representation::build`] needs for the compounds of a pattern.
    fn describe(&self, _: &mut Literals, _: &mut Data, _: &Pattern) {}

    /// Builds a pattern's compound and gives its offset from `Path::heap`, if it is not built as a copy.
    fn build(&self, _: &mut Lowering, _: Functor, _args: &[Pattern]) -> Option<i32> {
        None
    }

    /// Makes a term that may be a variable the content of the new cell at `offset` from `Path::heap`.
    fn place(&self, this: &mut Lowering, term: Value, offset: i32) {
        this.initialize_with(term, offset);
    }

    /// Whether a binding is trailed, when the heap's cells below `boundary` are and TR is `top`.
    fn must_trail(&self, ir: &mut Ir, var: Value, boundary: Value, _top: Value) -> Value {
        ir.is_below(var, boundary)
    }

    /// Binds a variable to a term as the heap holds it.
    fn bind(&self, this: &mut Lowering, var: Value, stored: Value, trailing: Trailing, may_wake: bool) {
        this.bind_cell(var, stored, trailing, may_wake);
    }

    /// Ends a block of the routine by binding a variable to any term.
    fn bind_within(&self, ir: &mut Ir, var: Value, term: Value, routine: Routine) {
        let (stored, old, top) = (self.stored(ir, term), ir.new_block(), ir.trail_in_memory());
        let is_old = self.must_trail(ir, var, routine.boundary, top);
        ir.leave_if(is_old, old, &[]);
        ir.write_binding(var, stored);
        ir.jump(routine.next, &[]);
        ir.enter(old);
        routine.pass_on_attributed(ir, var);
        ir.write_binding(var, stored);
        let top = ir.trail_in_memory();
        let top = ir.push_trail(top, var);
        routine.finish(ir, top);
    }

    /// Ends a block of the routine by unifying two unequal references. `bind` takes a variable and its value.
    fn alias_within(&self, ir: &mut Ir, [left, right]: [Value; 2], bind: Block, _: Routine) {
        let (younger, older) = (ir.ins().umax(left, right), ir.ins().umin(left, right));
        ir.jump(bind, &[younger, older]);
    }
}

impl dyn Representation {
    /// The offset of a compound's argument from its start.
    pub fn argument_offset(&self, functor: Functor, index: usize) -> i32 {
        WORD * (index as i32 + i32::from(self.first_word(functor).is_some()))
    }
}

impl Routine {
    fn pass_on_attributed(self, ir: &mut Ir, var: Value) {
        if let Some(attributed) = self.attributed {
            let is_marked = ir.may_have_attributes(var);
            ir.leave_if(is_marked, attributed, &[]);
        }
    }

    /// Ends the block, with `top` as TR.
    fn finish(self, ir: &mut Ir, top: Value) {
        let machine = ir.machine();
        ir.store(top, machine, field!(tr));
        ir.jump(self.next, &[]);
    }
}

struct HeapVars;

impl Representation for HeapVars {}

pub fn named(terms: Terms) -> &'static dyn Representation {
    match terms {
        Terms::HeapVars => &HeapVars,
        Terms::WamVars => &wam_vars::WamVars,
        Terms::Parma => &parma::Parma,
        Terms::TagOnData => &tag_on_data::TagOnData,
        Terms::ProgramSharing => &program_sharing::ProgramSharing,
    }
}

impl Ir<'_> {
    pub fn terms(&self) -> &'static dyn Representation {
        named(self.conventions.variant.terms)
    }

    fn trail_in_memory(&mut self) -> Value {
        let machine = self.machine();
        self.load(machine, field!(tr))
    }
}
