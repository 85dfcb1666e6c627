//! Choice points, cuts and tentative bindings.

use super::*;
use crate::machine::frames::{Built, Choice, Placement, Site};

layouts! {
    /// Pushes a choice point that saves `N` registers. `site` labels the alternative's [`Site`].
    Try<N> { site: Jump, saved: [X; N] }
    TryMany { site: Jump, saved: Table<X> }
    /// Lowers the trail top of the newest choice point to a mark.
    Backdate { mark: X }
    Trust<N> { saved: [X; N] }
    TrustMany { saved: Table<X> }
    /// Resumes the newest choice point. `gate` is the code of a site in emulated code.
    Backtrack { gate: usize }
    /// Restores `count` registers, and runs the Rust function that is saved after them.
    RetryRust { count: u32 }

    Mark { dst: X }
    Undo { mark: X }
    GetLevel { dst: X }
    Cut { level: X }
    /// `site` is the address of an alternative that only fails.
    SoftCut { site: usize, level: X }
}

#[inline(always)]
fn push(cpu: &mut Cpu, site: &Jump, saved: &[X]) -> Flow {
    cpu.regs().h = cpu.h;
    let alternative = site.target().0 as *const Site;
    let choice = cpu.framing(Built::CHOICES_MOVE_H, |regs| regs.push_choice(alternative, saved.len()));
    for (cell, &x) in choice.first_saved(saved.len()).zip(saved) {
        cell.write(cpu.get(x));
    }
    Flow::Next
}

/// Goes back to the newest choice point and pops it. Its cells stay readable until a push or a new term.
#[inline(always)]
fn pop(cpu: &mut Cpu) -> Choice {
    let choice = cpu.regs().b;
    cpu.regs().restore_choice();
    cpu.h = cpu.regs().h;
    cpu.regs().pop_choice();
    choice
}

#[inline(always)]
fn trust(cpu: &mut Cpu, saved: &[X]) -> Flow {
    let choice = pop(cpu);
    for (cell, &x) in choice.first_saved(saved.len()).zip(saved) {
        cpu.set(x, cell.read());
    }
    Flow::Next
}

simple! {
    Try<N>(op, cpu) {
        push(cpu, &op.site, &op.saved)
    }
    TryMany(op, cpu) {
        push(cpu, &op.site, op.saved.items())
    }
    Backdate(op, cpu) {
        let mark = Address::from_level(cpu.get(op.mark));
        cpu.regs().b.set_trail_top(mark);
        Flow::Next
    }
    Trust<N>(op, cpu) {
        trust(cpu, &op.saved)
    }
    TrustMany(op, cpu) {
        trust(cpu, op.saved.items())
    }
    Backtrack(op, cpu) {
        let site = cpu.regs().b.alternative();
        cpu.resume(site, op.gate)
    }
    RetryRust(op, cpu) {
        let choice = pop(cpu);
        for index in 0..op.count as u16 {
            cpu.set(X(index), choice.saved(index.into()).read());
        }
        cpu.run_rust(choice.saved(op.count as usize).read(), op.count)
    }
    Mark(op, cpu) {
        let mark = cpu.regs().tr.to_level();
        cpu.set(op.dst, mark);
        Flow::Next
    }
    Undo(op, cpu) {
        let mark = Address::from_level(cpu.get(op.mark));
        cpu.regs().undo_to(mark);
        Flow::Next
    }
    GetLevel(op, cpu) {
        let level = cpu.regs().b.to_level();
        cpu.set(op.dst, level);
        Flow::Next
    }
    Cut(op, cpu) {
        let level = Choice::from_level(cpu.get(op.level).deref());
        cpu.framing(Built::CHOICES_MOVE_H, |regs| regs.cut_to(level));
        Flow::Next
    }
    SoftCut(op, cpu) {
        let level = Choice::from_level(cpu.get(op.level).deref());
        if level == cpu.regs().b {
            cpu.regs().pop_choice();
        } else {
            level.set_alternative(op.site as *const Site);
        }
        Flow::Next
    }
}
