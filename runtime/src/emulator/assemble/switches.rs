//! Assembles a `switch` as a few comparisons or as a hash table.

use prolift_frontend::atom::Functor;
use prolift_frontend::wam::{Key, Reg, Target};

use super::{Assembler, specialised};
use crate::emulator::operand::Jump;
use crate::emulator::ops::*;
use crate::term::Term;

/// How many multipliers are tried for a table. The first spreads an arithmetic progression evenly.
const MULTIPLIERS: usize = 4;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

const LIST: Term = Term::functor_header(Functor::CONS);

/// The slots for `cases`, and how many steps past its home each is, in all.
fn fill_table(cases: &[(Term, Jump)], default: Jump, multiplier: u64, shift: u8) -> (Vec<Case>, usize) {
    let vacant = || Case { key: Case::VACANT, target: default };
    let mut slots: Vec<Case> = std::iter::repeat_with(vacant).take((1 << (u64::BITS as u8 - shift)) + 1).collect();
    let mut steps = 0;
    for &(key, target) in cases {
        let home = Case::home(key, multiplier, shift);
        let distance = slots[home..].iter().take_while(|slot| slot.key != Case::VACANT).count();
        slots[home + distance] = Case { key, target };
        if home + distance + 1 == slots.len() {
            slots.push(vacant());
        }
        steps += distance;
    }
    (slots, steps)
}

impl Assembler<'_> {
    pub(super) fn switch(&mut self, dst: Reg, src: Reg, cases: &[(Key, Target)], var: Target, default: Target) {
        let (dst, src, var, default) = (dst.into(), src.into(), self.target(var), self.target(default));
        let cell = |key| match key {
            Key::Constant(constant) => Term::constant(constant),
            Key::Functor(functor) => Term::functor_header(functor),
        };
        let cases: Vec<(Term, Jump)> = cases.iter().map(|&(key, target)| (cell(key), self.target(target))).collect();
        let count = self.special_count(cases.len());
        let on_list = match cases[..] {
            _ if count > 2 => None,
            [(LIST, list)] => Some((list, Term::NIL, default)),
            [(LIST, list), (cell, constant)] | [(cell, constant), (LIST, list)] if cell.is_immediate() => {
                Some((list, cell, constant))
            }
            _ => None,
        };
        if let Some((list, cell, constant)) = on_list {
            return self.out.emit_towards(SwitchList { cell, list, constant, var, default, dst, src }, Some(list));
        }
        specialised!(
            N = count,
            [0, 1, 2, 3, 4] => {
                let (keys, targets) = (std::array::from_fn(|n| cases[n].0), std::array::from_fn(|n| cases[n].1));
                let first = cases.first().map_or(default, |case| case.1);
                self.out.emit_towards(SwitchFew::<N> { keys, targets, var, default, dst, src }, Some(first));
            },
            _ => {
                let shift = (u64::BITS - (cases.len().max(1) * 2).next_power_of_two().ilog2()) as u8;
                let multipliers = std::iter::successors(Some(GOLDEN_RATIO), |last| Some(last.wrapping_mul(GOLDEN_RATIO)));
                let tables = multipliers.take(MULTIPLIERS).map(|by| (by, fill_table(&cases, default, by, shift)));
                let (multiplier, (slots, _)) = tables.min_by_key(|(_, (_, steps))| *steps).expect("one is tried");
                let cases = self.out.table(&slots);
                self.out.emit(SwitchHash { multiplier, cases, var, dst, src, shift });
            }
        );
    }
}
