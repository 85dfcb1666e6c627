//! Building, matching, binding and unifying terms.

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use prolift_frontend::atom::Functor;
use prolift_frontend::term::Term;
use prolift_frontend::wam::{Constant, Instruction, Pattern, Target, Trailing};

use super::cells::{self, WORD};
use super::ir::field;
use super::lower::Lowering;
use super::path::{Edge, Known};

/// What stays the same throughout one instruction.
#[derive(Clone, Copy)]
struct Unifying<'a> {
    trailing: Trailing,
    fail: Target,
    /// The copies of the literals that may not be shared.
    copies: &'a [(&'a Term, Value)],
}

pub fn literals<'a>(pattern: &'a Pattern, found: &mut Vec<&'a Term>) {
    match pattern {
        Pattern::Literal(term) => found.push(term),
        Pattern::Compound(_, args) => args.iter().for_each(|arg| literals(arg, found)),
        _ => {}
    }
}

pub fn patterns(instruction: &Instruction) -> &[Pattern] {
    match instruction {
        Instruction::Put { pattern, .. } | Instruction::Get { pattern, .. } | Instruction::Fill { pattern, .. } => {
            std::slice::from_ref(pattern)
        }
        Instruction::GetArguments { args, .. } => args,
        _ => &[],
    }
}

impl Lowering<'_, '_> {
    pub fn term_instruction(&mut self, instruction: &Instruction) -> Option<()> {
        let mut unshared = Vec::new();
        if !self.procedure.shares_ground_terms {
            patterns(instruction).iter().for_each(|pattern| literals(pattern, &mut unshared));
        }
        unshared.retain(|term| matches!(term, Term::Compound(_)));
        let copies: Vec<(&Term, Value)> = unshared.into_iter().map(|term| (term, self.duplicate(term))).collect();
        let how = |trailing, fail| Unifying { trailing, fail, copies: &copies };
        match *instruction {
            Instruction::Put { dst, ref pattern } => {
                let (term, known) = self.build(pattern, &copies);
                self.write(dst, term, known);
            }
            Instruction::Fill { src, ref pattern, trailing } => {
                let (var, term) = (self.read(src), self.build_stored(pattern, &copies));
                self.bind(var, term, trailing, false);
            }
            Instruction::Get { src, ref pattern, trailing, fail } => {
                let term = self.read(src);
                self.get(term, self.known(src), pattern, how(trailing, fail))?;
            }
            Instruction::GetArguments { src, functor, ref args, trailing, fail } => {
                let term = self.read(src);
                self.get_arguments(term, functor, args, how(trailing, fail))?;
            }
            _ => {}
        }
        Some(())
    }

    fn shared(&mut self, literal: &Term) -> Value {
        self.ir.address_in(self.symbols.literals.id, self.symbols.literals.term(literal))
    }

    fn duplicate(&mut self, literal: &Term) -> Value {
        self.release_popped();
        let original = self.shared(literal);
        let ending = self.call_fallible(self.symbols.duplicate, |_| vec![original]);
        self.fail_or_raise(ending, None);
        self.ir.get(field!(message))
    }

    /// Takes heap cells, and gives their offset from `Path::heap`.
    pub fn reserve(&mut self, bytes: i32) -> i32 {
        self.path.allocated += bytes;
        self.path.allocated - bytes
    }

    fn build(&mut self, pattern: &Pattern, copies: &[(&Term, Value)]) -> (Value, Known) {
        match pattern {
            Pattern::Void | Pattern::New(_) => {
                let offset = self.reserve(WORD);
                (self.new_variable(pattern, offset), Known::Nothing)
            }
            Pattern::Value(reg) => (self.read(*reg), self.known(*reg)),
            Pattern::Constant(constant @ Constant::Int(_)) => (self.ir.word(cells::constant(*constant)), Known::Small),
            Pattern::Constant(constant) => (self.ir.word(cells::constant(*constant)), Known::Immediate),
            Pattern::Literal(literal) => {
                let copy = copies.iter().find(|(original, _)| std::ptr::eq(*original, literal));
                let term = copy.map_or_else(|| self.shared(literal), |&(_, copy)| copy);
                (term, Known::Nonvar)
            }
            Pattern::Compound(functor, args) => {
                let start = self.build_compound(*functor, args, copies);
                (self.ir.plus(self.path.heap, (start + cells::tag_of(*functor)).into()), Known::Nonvar)
            }
        }
    }

    /// Gives the compound's offset from `Path::heap`.
    fn build_compound(&mut self, functor: Functor, args: &[Pattern], copies: &[(&Term, Value)]) -> i32 {
        let terms = self.ir.terms();
        if let Some(start) = terms.build(self, functor, args) {
            return start;
        }
        let start = self.reserve(terms.argument_offset(functor, args.len()));
        if let Some(header) = terms.first_word(functor) {
            let header = self.ir.word(header);
            self.ir.initialize(header, self.path.heap, start);
        }
        for (index, arg) in args.iter().enumerate() {
            self.build_at(arg, start + terms.argument_offset(functor, index), copies);
        }
        start
    }

    /// Builds a term as the heap holds it.
    fn build_stored(&mut self, pattern: &Pattern, copies: &[(&Term, Value)]) -> Value {
        let terms = self.ir.terms();
        if let Pattern::Compound(functor, args) = pattern {
            let start = self.build_compound(*functor, args, copies);
            return self.ir.plus(self.path.heap, (start + terms.stored_tag(cells::tag_of(*functor))).into());
        }
        let (term, known) = self.build(pattern, copies);
        if known.is_immediate() { term } else { terms.stored(&mut self.ir, term) }
    }

    /// Builds a term in the cell at `offset`.
    pub fn build_at(&mut self, pattern: &Pattern, offset: i32, copies: &[(&Term, Value)]) {
        match *pattern {
            Pattern::Void | Pattern::New(_) => _ = self.new_variable(pattern, offset),
            // A program that assigns to arguments must find a whole term in each.
            Pattern::Value(reg) if self.known(reg) == Known::Nothing && self.procedure.shares_ground_terms => {
                let term = self.read(reg);
                self.ir.terms().place(self, term, offset);
            }
            _ => {
                let stored = self.build_stored(pattern, copies);
                self.ir.initialize(stored, self.path.heap, offset);
            }
        }
    }

    /// Writes a term, with no regard for what it is, in the new cell at `offset`.
    pub fn initialize_with(&mut self, term: Value, offset: i32) {
        let stored = self.ir.terms().stored(&mut self.ir, term);
        self.ir.initialize(stored, self.path.heap, offset);
    }

    fn new_variable(&mut self, pattern: &Pattern, offset: i32) -> Value {
        let var = self.ir.write_variable(self.path.heap, offset);
        if let Pattern::New(reg) = pattern {
            self.write(*reg, var, Known::Nothing);
        }
        var
    }

    fn bind(&mut self, var: Value, stored: Value, trailing: Trailing, may_wake: bool) {
        self.ir.terms().bind(self, var, stored, trailing, may_wake && self.traits.has_hooks);
    }

    /// Binds a variable that is just one cell.
    pub fn bind_cell(&mut self, var: Value, stored: Value, trailing: Trailing, may_wake: bool) {
        self.ir.write_binding(var, stored);
        let mut edges = Vec::new();
        if trailing == Trailing::Conditional {
            let boundary = self.heap_boundary();
            let is_old = self.ir.terms().must_trail(&mut self.ir, var, boundary, self.path.trail);
            let young = self.side_edge();
            self.ir.leave_unless(is_old, young.block);
            edges.push(young);
        }
        let entry = self.path.trail;
        self.path.trail = self.ir.push_trail(entry, var);
        if may_wake {
            let is_marked = self.ir.may_have_attributes(var);
            self.rarely(is_marked, |this| this.ir.call_preserving(this.symbols.note_binding, &[entry]));
        }
        edges.push(self.edge(&[]));
        self.meet(edges);
    }

    fn get_arguments(&mut self, term: Value, functor: Functor, args: &[Pattern], how: Unifying) -> Option<()> {
        for (index, arg) in args.iter().enumerate().filter(|(_, arg)| **arg != Pattern::Void) {
            let terms = self.ir.terms();
            let offset = terms.argument_offset(functor, index) - cells::tag_of(functor);
            let argument = match functor {
                Functor::CONS => terms.load(&mut self.ir, term, offset),
                _ => terms.argument(&mut self.ir, term, term, offset),
            };
            self.get(argument, Known::Nothing, arg, how)?;
        }
        Some(())
    }

    fn get(&mut self, term: Value, known: Known, pattern: &Pattern, how: Unifying) -> Option<()> {
        match pattern {
            Pattern::Void => {}
            Pattern::New(reg) => self.write(*reg, term, known),
            Pattern::Compound(functor, args) => self.get_compound(term, *functor, args, pattern, how)?,
            _ => {
                let (other, other_known) = self.build(pattern, how.copies);
                match () {
                    () if other_known.is_immediate() => self.get_immediate(term, known, other, how),
                    () if known.is_immediate() => self.get_immediate(other, other_known, term, how),
                    () => self.unify(term, known, other, other_known, how),
                }
            }
        }
        Some(())
    }

    fn get_immediate(&mut self, term: Value, known: Known, cell: Value, how: Unifying) {
        if known != Known::Nothing {
            let differs = self.ir.compare(IntCC::NotEqual, term, cell);
            return self.go_if(differs, how.fail);
        }
        let (head, [term]) = self.ir.start_loop([term]);
        let (is_equal, equal) = (self.ir.compare(IntCC::Equal, term, cell), self.side_edge());
        self.ir.leave_if(is_equal, equal.block, &[]);
        let is_reference = self.ir.is_reference(term);
        self.go_unless(is_reference, how.fail);
        self.ir.follow(term, head);
        self.bind(term, cell, how.trailing, true);
        self.meet(vec![equal, self.edge(&[])]);
    }

    fn get_compound(
        &mut self,
        term: Value,
        functor: Functor,
        args: &[Pattern],
        whole: &Pattern,
        how: Unifying,
    ) -> Option<()> {
        let (head, [term]) = self.ir.start_loop([term]);
        let (is_other, other) = (self.ir.lacks_tag(term, cells::tag_of(functor)), self.side_edge());
        self.ir.leave_if(is_other, other.block, &[]);
        if let Some(wanted) = cells::header(functor) {
            let header = self.ir.header_of(term);
            let differs = self.ir.compare_to(IntCC::NotEqual, header, wanted);
            self.go_if(differs, how.fail);
        }
        let mut edges: Vec<Edge> =
            self.get_arguments(term, functor, args, how).map(|()| self.edge(&[])).into_iter().collect();

        self.resume(other);
        let is_reference = self.ir.is_reference(term);
        self.go_unless(is_reference, how.fail);
        self.ir.follow(term, head);
        let built = self.build_stored(whole, how.copies);
        self.bind(term, built, how.trailing, true);
        edges.push(self.edge(&[]));
        self.meet(edges).map(drop)
    }

    /// Binds a variable or compares two cells in line, and leaves two variables or two pointers to a routine.
    fn unify(&mut self, left: Value, left_known: Known, mut right: Value, right_known: Known, how: Unifying) {
        let (mut left, mut bindings, mut general) = (left, Vec::new(), Vec::new());
        if left_known == Known::Nothing {
            let unbound = self.side_edge();
            left = self.ir.dereference(left, unbound.block);
            let bound = self.edge(&[]);
            self.resume(unbound);
            let mut value = right;
            if right_known == Known::Nothing {
                let both = self.side_edge();
                value = self.ir.dereference(right, both.block);
                general.push(Edge { extras: [left, value].into(), ..both });
            }
            bindings.push(self.edge(&[left, value]));
            self.resume(bound);
        }
        if right_known == Known::Nothing {
            let unbound = self.side_edge();
            right = self.ir.dereference(right, unbound.block);
            bindings.push(Edge { extras: [right, left].into(), ..unbound });
        }
        let (is_equal, equal) = (self.ir.compare(IntCC::Equal, left, right), self.side_edge());
        self.ir.leave_if(is_equal, equal.block, &[]);
        let is_pointer = self.ir.is_pointer(left);
        self.go_unless(is_pointer, how.fail);
        general.push(self.edge(&[left, right]));

        let mut done = vec![equal];
        if let Some(binding) = self.meet(bindings) {
            let stored = self.ir.terms().stored(&mut self.ir, binding[1]);
            self.bind(binding[0], stored, how.trailing, true);
            done.push(self.edge(&[]));
        }
        if let Some(pair) = self.meet(general) {
            let boundary = if how.trailing == Trailing::Always { self.ir.word(-1) } else { self.heap_boundary() };
            self.ir.call_preserving(self.symbols.unify, &[pair[0], pair[1], self.path.trail, boundary]);
            let machine = self.ir.machine();
            self.path.trail = self.ir.load(machine, field!(tr));
            let has_unified = self.ir.load(machine, field!(message));
            self.go_unless(has_unified, how.fail);
            done.push(self.edge(&[]));
        }
        self.meet(done);
    }
}
