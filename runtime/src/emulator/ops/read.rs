//! Unifying registers, and the read stream.
//!
//! S points to the start of the compound that is being matched, and each `Read` takes the cell `at` words
//! into it. An operation that finds a variable where it wants a compound points S to the variable and
//! jumps to a write stream.

use super::*;

layouts! {
    GetConstant { cell: Term, fail: Jump, src: X, trail: Trail }
    GetValue { fail: Jump, left: X, right: X, trail: Trail }
    GetList { write: Jump, fail: Jump, src: X }
    GetStructure { header: Term, write: Jump, fail: Jump, src: X }
    /// Points S to a register's dereferenced compound.
    Open { src: X }
    /// Keeps S in a scratch register, from which [`Open`] takes it back.
    Keep { dst: X }

    ReadNew { at: u32, dst: X }
    ReadConstant { cell: Term, at: u32, fail: Jump, trail: Trail }
    ReadValue { at: u32, fail: Jump, src: X, trail: Trail }
    ReadList { at: u32, write: Jump, fail: Jump }
    ReadStructure { header: Term, at: u32, write: Jump, fail: Jump }
}

#[inline(always)]
fn match_constant(cpu: &mut Cpu, term: Term, cell: Term, trail: Trail, fail: &Jump) -> Flow {
    let term = term.chase();
    if term.is_reference() {
        cpu.bind_and_go_on(term.referent(), cell, trail)
    } else {
        Flow::unless(term == cell, fail)
    }
}

#[inline(always)]
fn match_value(cpu: &mut Cpu, left: Term, right: Term, trail: Trail, fail: &Jump) -> Flow {
    let (left, right) = (left.chase(), right.chase());
    match (left.is_reference(), right.is_reference()) {
        (true, false) => cpu.bind_and_go_on(left.referent(), right, trail),
        (false, true) => cpu.bind_and_go_on(right.referent(), left, trail),
        _ if left == right => Flow::Next,
        (true, true) => {
            let boundary = trail.boundary(cpu.regs().hb);
            if Chosen::join(cpu.regs(), left.referent(), right.referent(), boundary) {
                return Flow::Next;
            }
            let (older, younger) = if left.referent() < right.referent() { (left, right) } else { (right, left) };
            // Only general unification knows which way to bind an attributed variable.
            if younger.referent().plus(1).read() == Term::ATTRIBUTED {
                return Flow::Slow;
            }
            cpu.bind_and_go_on(younger.referent(), older, trail)
        }
        (false, false) if left.is_unique_cell() => Flow::Jump(fail.target()),
        (false, false) => Flow::Slow,
    }
}

#[inline(always)]
fn match_compound(cpu: &mut Cpu, term: Term, start: Option<Address>, write: &Jump, fail: &Jump) -> Flow {
    if term.is_reference() {
        cpu.s = term.referent();
        return Flow::Jump(write.target());
    }
    let Some(start) = start else { return Flow::Jump(fail.target()) };
    cpu.s = start;
    Flow::Next
}

#[inline(always)]
fn match_list(cpu: &mut Cpu, term: Term, write: &Jump, fail: &Jump) -> Flow {
    let term = term.chase();
    match_compound(cpu, term, term.list_start(), write, fail)
}

#[inline(always)]
fn match_structure(cpu: &mut Cpu, term: Term, header: Term, write: &Jump, fail: &Jump) -> Flow {
    let term = term.chase();
    match_compound(cpu, term, term.struct_address().filter(|start| start.header() == header), write, fail)
}

simple! {
    GetConstant(op, cpu) {
        let term = cpu.get(op.src);
        match_constant(cpu, term, op.cell, op.trail, &op.fail)
    }
    GetList(op, cpu) {
        let term = cpu.get(op.src);
        match_list(cpu, term, &op.write, &op.fail)
    }
    GetStructure(op, cpu) {
        let term = cpu.get(op.src);
        match_structure(cpu, term, op.header, &op.write, &op.fail)
    }
    Open(op, cpu) {
        cpu.s = cpu.get(op.src).address();
        Flow::Next
    }
    Keep(op, cpu) {
        cpu.set(op.dst, cpu.s.to_level());
        Flow::Next
    }
    ReadNew(op, cpu) {
        cpu.set(op.dst, cpu.s.field(op.at as usize).term());
        Flow::Next
    }
    ReadConstant(op, cpu) {
        match_constant(cpu, cpu.s.field(op.at as usize).term(), op.cell, op.trail, &op.fail)
    }
    ReadList(op, cpu) {
        match_list(cpu, cpu.s.field(op.at as usize).term(), &op.write, &op.fail)
    }
    ReadStructure(op, cpu) {
        match_structure(cpu, cpu.s.field(op.at as usize).term(), op.header, &op.write, &op.fail)
    }
}

impl Operation for GetValue {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let (left, right) = (cpu.get(self.left), cpu.get(self.right));
        match_value(cpu, left, right, self.trail, &self.fail)
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        branch(m.trailing(self.trail, |m| m.unify(m.x(self.left), m.x(self.right))), &self.fail)
    }
}

impl Operation for ReadValue {
    #[inline(always)]
    fn run(&self, cpu: &mut Cpu) -> Flow {
        let value = cpu.get(self.src);
        match_value(cpu, cpu.s.field(self.at as usize).term(), value, self.trail, &self.fail)
    }

    fn slow(&self, m: &mut Machine, s: Address) -> Result<Option<Pc>> {
        branch(m.trailing(self.trail, |m| m.unify(s.field(self.at as usize).term(), m.x(self.src))), &self.fail)
    }
}
