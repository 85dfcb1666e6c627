//! Assembles patterns as two streams: one that reads a compound, and one that builds it for a variable.
//!
//! Each nested compound has a write stream of its own, which rejoins the read stream after it.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::term as tree;
use prolift_frontend::wam::Pattern;

use super::Assembler;
use crate::emulator::operand::{Jump, Trail, X};
use crate::emulator::ops::*;
use crate::term::representation::{Chosen, Representation};
use crate::term::{Address, StoredTerm, Term};

/// Holds a literal, or a compound of all the literals that a block needs copies of.
const LITERALS: X = X::scratch(0);

/// A block that is being laid out.
pub(super) struct Block {
    pub words: u32,
    /// How many of the copied literals have been placed.
    copies: u32,
}

/// Where a compound's first argument is, in words from its start.
fn first_argument(functor: Functor) -> u32 {
    if functor == Functor::CONS { Chosen::LIST_HEADER as u32 } else { 1 }
}

fn collect_literals(args: &[Pattern], found: &mut Vec<tree::Term>) {
    for arg in args {
        match arg {
            Pattern::Literal(literal) => found.push(literal.clone()),
            Pattern::Compound(_, args) => collect_literals(args, found),
            _ => {}
        }
    }
}

impl Assembler<'_> {
    fn put_literal(&mut self, dst: X, literal: &tree::Term) {
        if self.shares_ground_terms {
            let cell = self.m.shared_literal(literal);
            return self.out.emit(PutConstant { cell, dst });
        }
        let stored = StoredTerm::from_tree(literal);
        self.out.keep_atoms(|mark| stored.mark_atoms(mark));
        let term = self.out.hold(stored);
        self.out.emit(PutCopy { term, dst });
    }

    pub(super) fn put(&mut self, dst: X, pattern: &Pattern) {
        match *pattern {
            Pattern::Void => self.out.emit(PutVariable { dst }),
            Pattern::New(reg) => {
                self.out.emit(PutVariable { dst });
                self.copy(reg.into(), dst);
            }
            Pattern::Value(src) => self.copy(dst, src.into()),
            Pattern::Constant(constant) => self.out.emit(PutConstant { cell: Term::constant(constant), dst }),
            Pattern::Literal(ref literal) => self.put_literal(dst, literal),
            Pattern::Compound(functor, ref args) => match self.build(functor, args) {
                words if functor == Functor::CONS => self.out.emit(PutBlock::<1> { words, dst }),
                words => self.out.emit(PutBlock::<0> { words, dst }),
            },
        }
    }

    /// Fills a block above H with a compound, and returns its size.
    fn build(&mut self, functor: Functor, args: &[Pattern]) -> u32 {
        let mut literals = Vec::new();
        if !self.shares_ground_terms {
            collect_literals(args, &mut literals);
        }
        if !literals.is_empty() {
            self.put_literal(LITERALS, &tree::Term::compound(Atom::CURLY, literals));
        }
        let mut block = Block { words: 0, copies: 0 };
        self.lay_out(&mut block, functor, args);
        block.words
    }

    fn lay_out(&mut self, block: &mut Block, functor: Functor, args: &[Pattern]) {
        if let Some(instance) = Chosen::plan(functor, args).filter(|_| self.shares_ground_terms) {
            return self.lay_out_instance(block, &instance);
        }
        if first_argument(functor) > 0 {
            self.out.emit(SetConstant { cell: Term::functor_header(functor), at: block.words });
        }
        let first = block.words + first_argument(functor);
        block.words = first + functor.arity;
        (first..).zip(args).for_each(|(at, arg)| self.set(block, at, arg));
    }

    /// Fills the cell `at` words into the block.
    pub(super) fn set(&mut self, block: &mut Block, at: u32, pattern: &Pattern) {
        match *pattern {
            Pattern::Void => self.out.emit(SetVoid { at }),
            Pattern::New(dst) => self.out.emit(SetNew { at, dst: dst.into() }),
            // A program that assigns to arguments must not find a part of a variable there.
            Pattern::Value(src) if Chosen::HAS_CYCLES && !self.shares_ground_terms => {
                self.out.emit(SetReference { at, src: src.into() });
            }
            Pattern::Value(src) => self.out.emit(SetValue { at, src: src.into() }),
            Pattern::Constant(constant) => self.out.emit(SetConstant { cell: Term::constant(constant), at }),
            Pattern::Literal(ref literal) if self.shares_ground_terms => {
                let cell = Chosen::stored(self.m.shared_literal(literal));
                self.out.emit(SetConstant { cell, at });
            }
            Pattern::Literal(_) => {
                block.copies += 1;
                self.out.emit(SetArgumentOf { at, index: block.copies, src: LITERALS });
            }
            Pattern::Compound(functor, ref args) => {
                let start = Address(0).plus(block.words as usize);
                let pointer = if functor == Functor::CONS { Term::list_at(start) } else { Term::struct_at(start) };
                self.out.emit(SetPointer { pointer: Chosen::stored(pointer), at });
                self.lay_out(block, functor, args);
            }
        }
    }

    /// Builds a compound for the variable at S, and goes on at `next`.
    fn write_stream(&mut self, functor: Functor, args: &[Pattern], trail: Trail, next: Jump) {
        match self.build(functor, args) {
            words if functor == Functor::CONS => {
                self.out.emit_towards(BindBlock::<1> { words, next, trail }, Some(next))
            }
            words => self.out.emit_towards(BindBlock::<0> { words, next, trail }, Some(next)),
        }
    }

    pub(super) fn fill(&mut self, src: X, pattern: &Pattern, trail: Trail) {
        let Pattern::Compound(functor, args) = pattern else { return self.get(src, pattern, trail, self.backtrack) };
        let next = self.out.label();
        self.out.emit(Aim { src });
        self.write_stream(*functor, args, trail, next);
        self.out.place(next);
    }

    pub(super) fn get(&mut self, src: X, pattern: &Pattern, trail: Trail, fail: Jump) {
        match *pattern {
            Pattern::Void => {}
            Pattern::New(dst) => self.copy(dst.into(), src),
            Pattern::Value(right) => self.out.emit(GetValue { fail, left: src, right: right.into(), trail }),
            Pattern::Constant(constant) => {
                self.out.emit(GetConstant { cell: Term::constant(constant), fail, src, trail })
            }
            Pattern::Literal(ref literal) => {
                self.put_literal(LITERALS, literal);
                self.out.emit(GetValue { fail, left: src, right: LITERALS, trail });
            }
            Pattern::Compound(functor, ref args) => {
                let next = self.out.label();
                let write = self.aside(|this| this.write_stream(functor, args, trail, next));
                match functor {
                    Functor::CONS => self.out.emit(GetList { write, fail, src }),
                    _ => self.out.emit(GetStructure { header: Term::functor_header(functor), write, fail, src }),
                }
                self.read_stream(functor, args, 1, trail, fail);
                self.out.place(next);
            }
        }
    }

    pub(super) fn get_arguments(&mut self, src: X, functor: Functor, args: &[Pattern], trail: Trail, fail: Jump) {
        if args.iter().any(|arg| *arg != Pattern::Void) {
            self.out.emit(Open { src });
            self.read_stream(functor, args, 1, trail, fail);
        }
    }

    /// Matches the arguments of the compound at S. Scratch registers from `depth` on are free.
    fn read_stream(&mut self, functor: Functor, args: &[Pattern], depth: usize, trail: Trail, fail: Jump) {
        let needed = args.iter().rposition(|arg| *arg != Pattern::Void).map_or(0, |last| last + 1);
        let (parent, mut is_kept) = (X::scratch(depth), false);
        for (index, (at, arg)) in (first_argument(functor)..).zip(&args[..needed]).enumerate() {
            match *arg {
                Pattern::Void => {}
                Pattern::New(dst) => self.out.emit(ReadNew { at, dst: dst.into() }),
                Pattern::Value(src) => self.out.emit(ReadValue { at, fail, src: src.into(), trail }),
                Pattern::Constant(constant) => {
                    self.out.emit(ReadConstant { cell: Term::constant(constant), at, fail, trail });
                }
                Pattern::Literal(ref literal) => {
                    self.put_literal(LITERALS, literal);
                    self.out.emit(ReadValue { at, fail, src: LITERALS, trail });
                }
                Pattern::Compound(functor, ref args) => {
                    let (next, is_last) = (self.out.label(), index + 1 == needed);
                    if !is_last && !std::mem::replace(&mut is_kept, true) {
                        self.out.emit(Keep { dst: parent });
                    }
                    let write = self.aside(|this| this.write_stream(functor, args, trail, next));
                    match functor {
                        Functor::CONS => self.out.emit(ReadList { at, write, fail }),
                        _ => self.out.emit(ReadStructure { header: Term::functor_header(functor), at, write, fail }),
                    }
                    self.read_stream(functor, args, depth + usize::from(!is_last), trail, fail);
                    self.out.place(next);
                    if !is_last {
                        self.out.emit(Open { src: parent });
                    }
                }
            }
        }
    }
}
