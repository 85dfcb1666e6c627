//! The standard order, and the in-line parts of `functor/3` and `arg/3`.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{Constant, Function, Reg, Relation, Target};

use super::cells::{self, WORD};
use super::lower::Lowering;
use super::path::{Edge, Known};

/// The greatest arity of a skeleton.
const SKELETON_LIMIT: i64 = 255;

pub fn signed(relation: Relation) -> IntCC {
    match relation {
        Relation::Less => IntCC::SignedLessThan,
        Relation::LessEqual => IntCC::SignedLessThanOrEqual,
        Relation::Equal => IntCC::Equal,
        Relation::NotEqual => IntCC::NotEqual,
        Relation::GreaterEqual => IntCC::SignedGreaterThanOrEqual,
        Relation::Greater => IntCC::SignedGreaterThan,
    }
}

impl Lowering<'_, '_> {
    /// What a register holds or leads to, which may be a variable.
    fn dereferenced(&mut self, reg: Reg) -> Value {
        let term = self.read(reg);
        if self.known(reg) != Known::Nothing {
            return term;
        }
        let done = self.ir.new_block();
        let term = self.ir.dereference(term, done);
        self.ir.jump(done, &[]);
        self.ir.enter(done);
        self.refine(reg, term, Known::Nothing);
        term
    }

    /// Two words that compare as two terms do. With `only_identity`, only their equality means anything.
    fn ranks(&mut self, sides: [Reg; 2], only_identity: bool, fail: Target) -> Option<[Value; 2]> {
        let [left, right] = sides.map(|side| self.dereferenced(side));
        if only_identity && sides.iter().any(|&side| self.known(side).is_immediate()) {
            return Some([left, right]);
        }
        let (quick, general) = (self.ir.new_block(), self.side_edge());
        let edge = Edge { block: quick, ..self.edge(&[left, right]) };
        let is_hard = if only_identity {
            let (is_same, is_reference) = (self.ir.compare(IntCC::Equal, left, right), self.ir.is_reference(left));
            let tags_differ = self.ir.tags_differ(left, right);
            [is_same, tags_differ].into_iter().for_each(|is_easy| self.ir.leave_if(is_easy, quick, &[]));
            let variables = if self.ir.terms().has_cycles() { general.block } else { quick };
            self.ir.leave_if(is_reference, variables, &[]);
            self.ir.is_pointer(left)
        } else {
            let both = self.ir.ins().bor(left, right);
            self.ir.is_not_small(both)
        };
        self.ir.branch(is_hard, general.block, quick);
        self.resume(general);
        self.spill_around(fail);
        let (order, zero) = (self.ir.call_runtime(self.symbols.compare, &[left, right]), self.ir.word(0));
        let ranks = self.meet(vec![edge, self.edge(&[order, zero])])?;
        Some([ranks[0], ranks[1]])
    }

    pub fn test_order(&mut self, relation: Relation, sides: [Reg; 2], fail: Target) -> Option<()> {
        let [left, right] = self.ranks(sides, matches!(relation, Relation::Equal | Relation::NotEqual), fail)?;
        let holds = self.ir.compare(signed(relation), left, right);
        self.go_unless(holds, fail);
        Some(())
    }

    pub fn function(&mut self, function: Function, dst: Reg, args: &[Reg], fail: Target) -> Option<()> {
        let (value, known) = match function {
            Function::Name => (self.name_or_arity(args[0], true)?, Known::Nonvar),
            Function::Arity => (self.name_or_arity(args[0], false)?, Known::Small),
            Function::Argument => (self.argument(args[0], args[1], fail)?, Known::Nothing),
            Function::Skeleton => (self.skeleton(args[0], args[1], fail), Known::Nonvar),
            Function::Global => {
                let term = self.read(args[0]);
                (self.global(term)?, Known::Nothing)
            }
            Function::Order => {
                let [left, right] = self.ranks([args[0], args[1]], false, None)?;
                let mut order = self.ir.word(cells::atom(Atom::EQUALS));
                for (condition, name) in
                    [(IntCC::SignedLessThan, Atom::LESS), (IntCC::SignedGreaterThan, Atom::GREATER)]
                {
                    let (name, holds) = (self.ir.word(cells::atom(name)), self.ir.compare(condition, left, right));
                    order = self.ir.ins().select(holds, name, order);
                }
                (order, Known::Immediate)
            }
        };
        self.write(dst, value, known);
        Some(())
    }

    fn name_or_arity(&mut self, src: Reg, is_name: bool) -> Option<Value> {
        let term = self.dereferenced(src);
        let (atomic, list) = (self.side_edge(), self.side_edge());
        let (is_other, other) = (self.ir.lacks_tag(term, cells::STRUCTURE), self.ir.new_block());
        self.ir.leave_if(is_other, other, &[]);
        let header = self.ir.header_of(term);
        let is_box = self.ir.is_box_header(header);
        self.ir.leave_if(is_box, atomic.block, &[]);
        let part = if is_name { self.ir.name_in(header) } else { self.ir.arity_in(header) };
        let mut edges = vec![self.edge(&[part])];
        self.ir.enter(other);
        let is_other = self.ir.lacks_tag(term, cells::LIST);
        self.ir.branch(is_other, atomic.block, list.block);
        self.resume(list);
        let part = self.ir.word(cells::constant(if is_name { Constant::Atom(Atom::CONS) } else { Constant::Int(2) }));
        edges.push(self.edge(&[part]));
        self.resume(atomic);
        let part = if is_name { term } else { self.ir.word(cells::constant(Constant::Int(0))) };
        edges.push(self.edge(&[part]));
        Some(self.meet(edges)?[0])
    }

    fn argument(&mut self, n: Reg, compound: Reg, fail: Target) -> Option<Value> {
        let [n, term] = [n, compound].map(|reg| self.dereferenced(reg));
        // A small integer is also its own multiple of a word.
        let (offset, list) = (self.ir.plus(n, (-WORD).into()), self.side_edge());
        let is_list = self.ir.lacks_tag(term, cells::STRUCTURE);
        self.ir.leave_if(is_list, list.block, &[]);
        let within = |this: &mut Self, size: Value| {
            let is_within = this.ir.compare(IntCC::UnsignedLessThan, offset, size);
            this.go_unless(is_within, fail);
            this.ir.ins().iadd(term, offset)
        };
        let (terms, header) = (self.ir.terms(), self.ir.header_of(term));
        let size = self.ir.arity_in(header);
        let base = within(self, size);
        let argument = terms.argument(&mut self.ir, term, base, WORD - cells::STRUCTURE);
        let structure = self.edge(&[argument]);
        self.resume(list);
        let size = self.ir.word((2 * WORD).into());
        let base = within(self, size);
        let argument = terms.load(&mut self.ir, base, terms.argument_offset(Functor::CONS, 0) - cells::LIST);
        let list = self.edge(&[argument]);
        Some(self.meet(vec![structure, list])?[0])
    }

    /// It fails for a list cell too, which the built-in then makes.
    fn skeleton(&mut self, name: Reg, arity: Reg, fail: Target) -> Value {
        let fail = self.way_to(fail);
        let (name, size) = (self.nonvar(name, |_| fail), self.small(arity, fail));
        let is_other = self.ir.is_not_atom(name);
        self.ir.leave_if(is_other, fail, &[]);
        let is_list = self.ir.compare_to(IntCC::Equal, name, cells::atom(Atom::CONS));
        self.ir.leave_if(is_list, fail, &[]);
        let beyond_first = self.ir.plus(size, (-WORD).into());
        let is_out_of_range =
            self.ir.compare_to(IntCC::UnsignedGreaterThanOrEqual, beyond_first, SKELETON_LIMIT * i64::from(WORD));
        self.ir.leave_if(is_out_of_range, fail, &[]);

        let (start, header) = (self.heap_top(), self.ir.make_header(name, size));
        self.ir.initialize(header, start, 0);
        let last = self.ir.ins().iadd(start, size);
        let (head, [before]) = self.ir.start_loop([start]);
        self.ir.write_variable(before, WORD);
        let cell = self.ir.plus(before, WORD.into());
        let has_more = self.ir.compare(IntCC::NotEqual, cell, last);
        self.ir.leave_if(has_more, head, &[cell]);
        (self.path.heap, self.path.allocated) = (last, WORD);
        self.ir.plus(start, cells::STRUCTURE.into())
    }
}
