//! Code that knows the bits of a cell and of a trail entry. Only `representation` shares that.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};
use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::Constant;
use prolift_runtime::term::Term;
use prolift_runtime::term::cell::{self, *};

use super::ir::Ir;
use crate::trace::{Area, Kind};

pub const WORD: i32 = cell::WORD as i32;
/// A small integer is its value shifted this far, so sums, differences and comparisons work on cells as they are.
pub const INT_SHIFT: i64 = TAG_BITS as i64;
/// Consecutive atoms, and consecutive integers, are two to this power apart.
pub const CONSTANT_SHIFT: i64 = TAG_BITS as i64;

pub fn constant(constant: Constant) -> i64 {
    Term::constant(constant).bits() as i64
}

pub fn atom(atom: Atom) -> i64 {
    constant(Constant::Atom(atom))
}

/// The word that starts a compound, unless it is a list.
pub fn header(functor: Functor) -> Option<i64> {
    (functor != Functor::CONS).then(|| Term::functor_header(functor).bits() as i64)
}

/// What to add to the address of a cell, a list or a structure or box to make a term of it.
pub const REFERENCE: i32 = REF_TAG as i32;
pub const LIST: i32 = LIST_TAG as i32;
pub const STRUCTURE: i32 = STRUCT_TAG as i32;
pub const MARKER: i32 = MARKER_TAG as i32;

pub fn tag_of(functor: Functor) -> i32 {
    if functor == Functor::CONS { LIST } else { STRUCTURE }
}

/// The conditions below are words that are zero for false.
impl Ir<'_> {
    pub fn is_reference(&mut self, term: Value) -> Value {
        self.masked(term, REF_TAG)
    }

    pub fn is_not_small(&mut self, term: Value) -> Value {
        self.masked(term, TAG_MASK)
    }

    pub fn lacks_tag(&mut self, term: Value, tag: i32) -> Value {
        let address = self.plus(term, (-tag).into());
        self.masked(address, TAG_MASK)
    }

    pub fn is_not_atom(&mut self, term: Value) -> Value {
        self.lacks_tag(term, ATOM_TAG as i32)
    }

    /// Whether a term that is not a reference is a list, a structure or a box.
    pub fn is_pointer(&mut self, term: Value) -> Value {
        let shifted = self.plus(term, 2);
        self.masked(shifted, 4)
    }

    pub fn tags_differ(&mut self, left: Value, right: Value) -> Value {
        let difference = self.ins().bxor(left, right);
        self.masked(difference, TAG_MASK)
    }

    pub fn header_of(&mut self, structure: Value) -> Value {
        self.terms().header(self, structure)
    }

    pub fn is_header(&mut self, cell: Value) -> Value {
        // Adding two takes the tags of the two kinds of header, and no other, to odd tags with the high bit.
        let shifted = self.plus(cell, 2);
        let bits = self.masked(shifted, 5);
        self.compare_to(IntCC::Equal, bits, 5)
    }

    /// The reference to the cell that a pointer or a marker names.
    pub fn reference_to(&mut self, pointer: Value) -> Value {
        let address = self.masked(pointer, !TAG_MASK);
        self.plus(address, REFERENCE.into())
    }

    pub fn is_box_header(&mut self, header: Value) -> Value {
        self.masked(header, BOX_TAG & !FUNCTOR_TAG)
    }

    pub fn is_float_header(&mut self, header: Value) -> Value {
        self.compare_to(IntCC::Equal, header, Term::FLOAT_HEADER.bits() as i64)
    }

    /// Whether a box is of one of the kinds from `first` to `last`.
    pub fn is_box_of(&mut self, header: Value, first: BoxKind, last: BoxKind) -> Value {
        let [first, last] = [first, last].map(|kind| Term::box_header(kind, 0).bits() as i64);
        let kind = self.masked(header, 0x7f);
        let beyond = self.plus(kind, -first);
        self.compare_to(IntCC::UnsignedLessThanOrEqual, beyond, last - first)
    }

    /// The arity in a functor header, as a small integer. That is also the size of the arguments in bytes.
    pub fn arity_in(&mut self, header: Value) -> Value {
        let low = self.ins().ireduce(types::I32, header);
        let arity = self.ins().band_imm_s(low, !(TAG_MASK as i64));
        self.ins().uextend(types::I64, arity)
    }

    pub fn name_in(&mut self, header: Value) -> Value {
        let index = self.ins().ushr_imm_u(header, i64::from(NAME_SHIFT));
        let shifted = self.ins().ishl_imm_u(index, INT_SHIFT);
        self.plus(shifted, ATOM_TAG as i64)
    }

    /// The functor header for an atom and a small integer.
    pub fn make_header(&mut self, name: Value, arity: Value) -> Value {
        let index = self.ins().ushr_imm_u(name, INT_SHIFT);
        let high = self.ins().ishl_imm_u(index, i64::from(NAME_SHIFT));
        let both = self.ins().iadd(high, arity);
        self.plus(both, FUNCTOR_TAG as i64)
    }

    pub fn float_in(&mut self, term: Value) -> Value {
        self.trace(Kind::Read(Area::Heap), term, WORD - STRUCTURE);
        self.ins().load(types::F64, MemFlagsData::trusted(), term, WORD - STRUCTURE)
    }

    /// Writes a float's two words at `offset` from `base`, and gives the term.
    pub fn write_float(&mut self, value: Value, base: Value, offset: i32) -> Value {
        let header = self.word(Term::FLOAT_HEADER.bits() as i64);
        self.initialize(header, base, offset);
        self.initialize(value, base, offset + WORD);
        self.plus(base, (offset + STRUCTURE).into())
    }

    /// Makes the cell at `offset` from `base` an unbound variable.
    pub fn write_variable(&mut self, base: Value, offset: i32) -> Value {
        let var = self.plus(base, (offset + REFERENCE).into());
        self.initialize(var, base, offset);
        var
    }

    /// Whether a reference leads further, and to what.
    fn step(&mut self, reference: Value) -> (Value, Value) {
        let content = self.load(reference, -REFERENCE);
        let (is_bound, next) = self.terms().step(self, reference, content);
        self.trace_follow(reference, -REFERENCE, next);
        (is_bound, next)
    }

    /// Given a reference, repeats `head` with what it refers to, and goes on here if that is itself.
    pub fn follow(&mut self, reference: Value, head: Block) {
        let (is_bound, next) = self.step(reference);
        self.leave_if(is_bound, head, &[next]);
    }

    /// Dereferences a term. An unbound variable goes to `unbound`, where the result stands for it too.
    pub fn dereference(&mut self, term: Value, unbound: Block) -> Value {
        let (head, [term]) = self.start_loop([term]);
        let (is_reference, chain, done) = (self.is_reference(term), self.new_block(), self.new_block());
        self.branch(is_reference, chain, done);
        self.enter(chain);
        let (is_bound, next) = self.step(term);
        self.ins().brif(is_bound, head, &[next.into()], unbound, &[]);
        self.enter(done);
        term
    }

    pub fn write_binding(&mut self, var: Value, value: Value) {
        self.write(Area::Heap, value, var, -REFERENCE);
    }

    /// Whether the cell of a variable lies below an address.
    pub fn is_below(&mut self, var: Value, boundary: Value) -> Value {
        self.compare(IntCC::UnsignedLessThan, var, boundary)
    }

    pub fn may_have_attributes(&mut self, var: Value) -> Value {
        let next = self.read(Area::Heap, var, WORD - REFERENCE);
        self.compare_to(IntCC::Equal, next, Term::ATTRIBUTED.bits() as i64)
    }

    /// Gives the new top of the trail.
    pub fn push_trail(&mut self, top: Value, var: Value) -> Value {
        self.write(Area::Trail, var, top, 0);
        self.plus(top, WORD.into())
    }

    /// Notes that the cell of `var` held `old`, and gives the new top of the trail.
    pub fn push_assignment(&mut self, top: Value, var: Value, old: Value) -> Value {
        let cell = self.plus(var, (-REFERENCE).into());
        self.write(Area::Trail, old, top, 0);
        self.write(Area::Trail, cell, top, WORD);
        self.plus(top, (2 * WORD).into())
    }

    /// Takes back the entries of the trail from `top` down to `mark`.
    pub fn undo(&mut self, top: Value, mark: Value) {
        let (head, done) = (self.new_block(), self.new_block());
        let again = |ir: &mut Ir, top: Value| {
            let is_above = ir.compare(IntCC::NotEqual, top, mark);
            ir.ins().brif(is_above, head, &[top.into()], done, &[]);
        };
        again(self, top);
        self.enter(head);
        let top = self.param(head, types::I64);
        let entry = self.read(Area::Trail, top, -WORD);
        let assignment = if self.terms().has_cycles() { self.new_block() } else { self.cold_block() };
        let is_binding = self.is_reference(entry);
        self.leave_unless(is_binding, assignment);
        self.write_binding(entry, entry);
        let below = self.plus(top, (-WORD).into());
        again(self, below);
        self.enter(assignment);
        let old = self.read(Area::Trail, top, -2 * WORD);
        self.write(Area::Heap, old, entry, 0);
        let below = self.plus(top, (-2 * WORD).into());
        again(self, below);
        self.enter(done);
    }
}
