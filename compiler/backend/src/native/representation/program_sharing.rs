//! Li's structures: the heap holds a stub that names a static skeleton, and one cell for each variable.

use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use prolift_frontend::atom::Functor;
use prolift_frontend::wam::Pattern;
use prolift_runtime::term::Term;
use prolift_runtime::term::representation::program_sharing::{Content, EXTENT_WORDS, Instance, SkeletonWord};

use super::Representation;
use crate::native::cells::{MARKER, REFERENCE, STRUCTURE, WORD};
use crate::native::data::Literals;
use crate::native::ir::Ir;
use crate::native::lower::Lowering;
use crate::object::Data;
use crate::trace::Area;

pub struct ProgramSharing;

/// Goes on with the stub of a structure. If it has a header instead, that goes to `plain`.
fn stub_of(ir: &mut Ir, structure: Value, plain: Block) -> Value {
    let first = ir.read(Area::Heap, structure, -STRUCTURE);
    let is_header = ir.lacks_tag(first, MARKER);
    ir.leave_if(is_header, plain, &[first]);
    first
}

/// Ends the block with a last way to `done`, and goes on there with the word that it takes.
fn arrive(ir: &mut Ir, done: Block, word: Value) -> Value {
    ir.jump(done, &[word]);
    ir.enter(done);
    ir.param(done, types::I64)
}

impl Representation for ProgramSharing {
    fn header(&self, ir: &mut Ir, structure: Value) -> Value {
        let done = ir.new_block();
        let stub = stub_of(ir, structure, done);
        let header = ir.load(stub, -MARKER);
        arrive(ir, done, header)
    }

    fn argument(&self, ir: &mut Ir, structure: Value, base: Value, offset: i32) -> Value {
        let [plain, part, done] = [(); 3].map(|()| ir.new_block());
        let mut within = stub_of(ir, structure, plain);
        if base != structure {
            let beyond = ir.ins().isub(base, structure);
            within = ir.ins().iadd(within, beyond);
        }
        let word = ir.load(within, offset + STRUCTURE + WORD * EXTENT_WORDS as i32 - MARKER);
        let is_relative = ir.masked(word, 1);
        ir.ins().brif(is_relative, part, &[], done, &[word.into()]);

        ir.enter(part);
        let (relative, start) = (ir.ins().sshr_imm_u(word, 1), ir.plus(structure, (-STRUCTURE).into()));
        let pointer = ir.ins().iadd(start, relative);
        let (is_cell, cell) = (ir.is_reference(pointer), ir.new_block());
        ir.ins().brif(is_cell, cell, &[], done, &[pointer.into()]);
        ir.enter(cell);
        let content = ir.read(Area::Heap, pointer, -REFERENCE);
        ir.jump(done, &[content]);

        ir.enter(plain);
        ir.param(plain, types::I64);
        let content = ir.read(Area::Heap, base, offset);
        arrive(ir, done, content)
    }

    fn require_plain(&self, ir: &mut Ir, structure: Value, other: Block) {
        let first = ir.read(Area::Heap, structure, -STRUCTURE);
        let is_header = ir.lacks_tag(first, MARKER);
        ir.leave_unless(is_header, other);
    }

    /// Matching may build any of them on its own.
    fn describe(&self, literals: &mut Literals, data: &mut Data, pattern: &Pattern) {
        let Pattern::Compound(functor, args) = pattern else { return };
        args.iter().for_each(|arg| self.describe(literals, data, arg));
        let Some(instance) = Instance::of(*functor, args) else { return };
        literals.descriptions.insert(args.as_ptr().addr(), data.len() as i64);
        for word in instance.skeletons {
            match word {
                SkeletonWord::Bits(bits) => data.push(bits),
                SkeletonWord::Literal(literal) => {
                    data.point_to_data(data.len(), literals.id, literals.term(literal));
                    data.push(0);
                }
            }
        }
    }

    fn build(&self, this: &mut Lowering, functor: Functor, args: &[Pattern]) -> Option<i32> {
        let literals = &this.symbols.literals;
        let (&skeletons, instance) = (literals.descriptions.get(&args.as_ptr().addr())?, Instance::of(functor, args)?);
        let start = this.reserve(WORD * instance.words as i32);
        for (index, content) in instance.contents {
            let offset = start + WORD * index as i32;
            let word = match content {
                Content::Stub(first) => {
                    this.ir.address_in(literals.id, skeletons + i64::from(WORD * first as i32 + MARKER))
                }
                Content::Header(functor) => this.ir.word(Term::functor_header(functor).bits() as i64),
                Content::Pointer(pointer) => this.ir.plus(this.path.heap, i64::from(start) + pointer.bits() as i64),
                Content::Part(pattern) => {
                    this.build_at(pattern, offset, &[]);
                    continue;
                }
            };
            this.ir.initialize(word, this.path.heap, offset);
        }
        Some(start)
    }
}
