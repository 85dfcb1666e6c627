//! Jumps, and branches on a term's principal functor.

use super::*;

layouts! {
    Goto { next: Jump }
    /// Tells a list cell and one constant from the rest.
    SwitchList { cell: Term, list: Jump, constant: Jump, var: Jump, default: Jump, dst: X, src: X }
    /// Tries `N` keys in turn.
    SwitchFew<N> { keys: [Term; N], targets: [Jump; N], var: Jump, default: Jump, dst: X, src: X }
    /// Looks the key up in an open-addressed table whose last slot is vacant, so that no search wraps.
    SwitchHash { multiplier: u64, cases: Table<Case>, var: Jump, dst: X, src: X, shift: u8 }
    /// A slot of [`SwitchHash`]. A vacant one has the default target.
    Case { key: Term, target: Jump }
}

impl Case {
    /// No term has this key.
    pub const VACANT: Term = Term::ATTRIBUTED;

    #[inline(always)]
    pub fn home(key: Term, multiplier: u64, shift: u8) -> usize {
        key.bits().wrapping_mul(multiplier).wrapping_shr(shift.into()) as usize
    }
}

simple! {
    Goto(op, _) {
        Flow::Follow(op.next.target())
    }
    SwitchList(op, cpu) {
        let term = cpu.get(op.src).chase();
        cpu.set(op.dst, term);
        if term.is_reference() {
            Flow::Jump(op.var.target())
        } else if term.list_address().is_some() {
            Flow::Follow(op.list.target())
        } else if term == op.cell {
            Flow::Jump(op.constant.target())
        } else {
            Flow::Jump(op.default.target())
        }
    }
    SwitchFew<N>(op, cpu) {
        let term = cpu.get(op.src).chase();
        cpu.set(op.dst, term);
        if term.is_reference() {
            return Flow::Jump(op.var.target());
        }
        let key = term.switch_key();
        match op.keys.iter().position(|&case| case == key) {
            Some(0) => Flow::Follow(op.targets[0].target()),
            Some(index) => Flow::Jump(op.targets[index].target()),
            None => Flow::Jump(op.default.target()),
        }
    }
    SwitchHash(op, cpu) {
        let term = cpu.get(op.src).chase();
        cpu.set(op.dst, term);
        if term.is_reference() {
            return Flow::Jump(op.var.target());
        }
        let key = term.switch_key();
        let mut index = Case::home(key, op.multiplier, op.shift);
        loop {
            // SAFETY: the table has a slot for every home, and ends with a vacant one.
            let case = unsafe { op.cases.items().get_unchecked(index) };
            if case.key == key || case.key == Case::VACANT {
                return Flow::Jump(case.target.target());
            }
            index += 1;
        }
    }
}
