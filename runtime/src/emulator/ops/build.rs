//! Moving terms, and the write stream.
//!
//! A pattern is built as one block above H. Each `Set` fills the cell `at` words into the block, and
//! [`PutBlock`] or [`BindBlock`] then takes the block from the heap.

use prolift_frontend::wam::Slot;

use super::*;
use crate::term::StoredTerm;

layouts! {
    Move { dst: X, src: X }
    Load { dst: X, slot: u32 }
    Store { src: X, slot: u32 }
    PutConstant { cell: Term, dst: X }
    PutVariable { dst: X }
    PutLocal { dst: X, slot: u32 }
    Global { dst: X, src: X }
    /// Makes a fresh copy of a literal.
    PutCopy { term: Held<StoredTerm>, dst: X }

    SetVoid { at: u32 }
    SetNew { at: u32, dst: X }
    SetValue { at: u32, src: X }
    /// As [`SetValue`], and the cell will only refer to a variable.
    SetReference { at: u32, src: X }
    /// Sets a constant, a header or a pointer to static data.
    SetConstant { cell: Term, at: u32 }
    /// Sets an argument of a register's structure, counting from 1.
    SetArgumentOf { at: u32, index: u32, src: X }
    /// Sets a pointer into the block, given as if the block were at address zero.
    SetPointer { pointer: Term, at: u32 }
    /// `N` is 1 for a list cell and 0 for a structure.
    PutBlock<N> { words: u32, dst: X }
    /// Binds the variable at S. `N` is as for [`PutBlock`].
    BindBlock<N> { words: u32, next: Jump, trail: Trail }
    /// Points S to a register's unbound variable.
    Aim { src: X }
}

#[inline(always)]
fn take_block<const LIST: usize>(cpu: &mut Cpu, words: u32) -> Term {
    let start = cpu.h;
    cpu.h = start.plus(words as usize);
    if LIST == 1 { Term::list_at(start) } else { Term::struct_at(start) }
}

#[inline(always)]
fn new_variable(cell: Address) -> Term {
    cell.write(Term::reference(cell));
    Term::reference(cell)
}

simple! {
    Move(op, cpu) {
        let term = cpu.get(op.src);
        cpu.set(op.dst, term);
        Flow::Next
    }
    Load(op, cpu) {
        let term = cpu.regs().e.slot(Slot(op.slot)).read();
        cpu.set(op.dst, term);
        Flow::Next
    }
    Store(op, cpu) {
        let term = cpu.get(op.src);
        cpu.regs().e.slot(Slot(op.slot)).write(term);
        Flow::Next
    }
    PutConstant(op, cpu) {
        cpu.set(op.dst, op.cell);
        Flow::Next
    }
    PutVariable(op, cpu) {
        cpu.set(op.dst, new_variable(cpu.h));
        cpu.h = cpu.h.plus(1);
        Flow::Next
    }
    PutLocal(op, cpu) {
        let var = new_variable(cpu.regs().e.slot(Slot(op.slot)));
        cpu.set(op.dst, var);
        let regs = cpu.regs();
        if regs.tr > regs.trail_limit {
            regs.trip();
        }
        Flow::Next
    }
    Global(op, cpu) {
        let (cell, term) = (cpu.h, cpu.get(op.src));
        Chosen::place(cpu.regs(), cell, term);
        cpu.set(op.dst, cell.read());
        cpu.h = cell.plus(usize::from(cell.read() == Term::reference(cell)));
        Flow::Next
    }
    SetVoid(op, cpu) {
        new_variable(cpu.h.plus(op.at as usize));
        Flow::Next
    }
    SetNew(op, cpu) {
        cpu.set(op.dst, new_variable(cpu.h.plus(op.at as usize)));
        Flow::Next
    }
    SetValue(op, cpu) {
        let (cell, term) = (cpu.h.plus(op.at as usize), cpu.get(op.src));
        Chosen::place(cpu.regs(), cell, term);
        Flow::Next
    }
    SetReference(op, cpu) {
        let term = cpu.get(op.src);
        cpu.h.plus(op.at as usize).set(term);
        Flow::Next
    }
    SetConstant(op, cpu) {
        cpu.h.plus(op.at as usize).write(op.cell);
        Flow::Next
    }
    SetArgumentOf(op, cpu) {
        let term = cpu.get(op.src).address().plus(op.index as usize).read();
        cpu.h.plus(op.at as usize).write(term);
        Flow::Next
    }
    SetPointer(op, cpu) {
        cpu.h.plus(op.at as usize).write(op.pointer.based_at(cpu.h));
        Flow::Next
    }
    PutBlock<N>(op, cpu) {
        let term = take_block::<N>(cpu, op.words);
        cpu.set(op.dst, term);
        Flow::Next
    }
    BindBlock<N>(op, cpu) {
        let term = take_block::<N>(cpu, op.words);
        if cpu.bind(cpu.s, term, op.trail) {
            std::hint::cold_path();
            return Flow::Wake(op.next.target());
        }
        Flow::Follow(op.next.target())
    }
    Aim(op, cpu) {
        cpu.s = cpu.get(op.src).referent();
        Flow::Next
    }
}

impl Operation for PutCopy {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        m.regs.x[self.dst.index()] = m.restore(self.term.get())?;
        Ok(None)
    }
}
