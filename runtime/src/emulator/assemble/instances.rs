//! Assembles the building of a structure that has a skeleton.

use super::Assembler;
use super::patterns::Block;
use crate::emulator::ops::{SetConstant, SetPointer};
use crate::term::representation::program_sharing::{Content, Instance, SkeletonWord};
use crate::term::{Address, Term};

impl Assembler<'_> {
    /// The code owns the skeletons. Only an executable's own procedures have any, and those are never freed.
    pub(super) fn lay_out_instance(&mut self, block: &mut Block, instance: &Instance) {
        let word = |word: &SkeletonWord| match *word {
            SkeletonWord::Bits(bits) => bits,
            SkeletonWord::Literal(literal) => self.m.shared_literal(literal).bits(),
        };
        let words: Vec<u64> = instance.skeletons.iter().map(word).collect();
        let skeletons = Address(self.out.hold(words).get().as_ptr() as usize);
        let start = block.words;
        block.words += instance.words as u32;
        for &(index, content) in &instance.contents {
            let at = start + index as u32;
            match content {
                Content::Stub(first) => self.out.emit(SetConstant { cell: Content::stub(skeletons.plus(first)), at }),
                Content::Header(functor) => self.out.emit(SetConstant { cell: Term::functor_header(functor), at }),
                Content::Pointer(pointer) => {
                    self.out.emit(SetPointer { pointer: pointer.based_at(Address(0).plus(start as usize)), at });
                }
                Content::Part(pattern) => self.set(block, at, pattern),
            }
        }
    }
}
