//! Sums, differences and one-word multiples of big integers, computed from heap to heap.
//!
//! These take one pass over their operands, so copying the operands out and the result back would cost more than
//! the arithmetic does.

use std::cmp::Ordering;

use prolift_frontend::atom::Atom;

use super::cell::{BoxKind, WORD};
use super::{Term, View};
use crate::machine::Machine;

/// An integer's sign, and its magnitude with no leading zero word.
#[derive(Clone, Copy)]
struct Signed<'a> {
    is_negative: bool,
    words: &'a [u64],
}

impl<'a> Signed<'a> {
    fn of(view: &'a View, small: &'a mut u64) -> Option<Signed<'a>> {
        match view {
            View::Big(big) => Some(Signed { is_negative: big.is_negative(), words: big.magnitude() }),
            View::Int(value) if *value != 0 => {
                *small = value.unsigned_abs();
                Some(Signed { is_negative: *value < 0, words: std::slice::from_ref(small) })
            }
            _ => None,
        }
    }

    fn compare_magnitude(self, other: Signed) -> Ordering {
        self.words.len().cmp(&other.words.len()).then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()))
    }
}

/// Writes `long` and `short`, combined word by word through `step`, and then the last carry.
#[inline(always)]
fn carry_through(out: &mut [u64], long: &[u64], short: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool)) {
    // Within a block the carry stays in the processor's flag.
    const BLOCK: usize = 8;
    let (mut carry, blocks) = (false, short.as_chunks::<BLOCK>().0);
    for ((out, a), b) in out.as_chunks_mut::<BLOCK>().0.iter_mut().zip(long.as_chunks::<BLOCK>().0).zip(blocks) {
        (0..BLOCK).for_each(|index| (out[index], carry) = step(a[index], b[index], carry));
    }
    for index in blocks.len() * BLOCK..long.len() {
        (out[index], carry) = step(long[index], short.get(index).copied().unwrap_or(0), carry);
    }
    out[long.len()] = u64::from(carry);
}

fn multiply(out: &mut [u64], long: &[u64], factor: u64) {
    let mut carry = 0;
    out.iter_mut().zip(long).for_each(|(out, &word)| (*out, carry) = word.carrying_mul(factor, carry));
    out[long.len()] = carry;
}

impl Machine {
    /// The value of `left operator right`, if that takes one pass and the heap has room for it.
    pub(crate) fn combine_integers(&mut self, operator: Atom, left: Term, right: Term) -> Option<Term> {
        let (views, [mut left_word, mut right_word]) = ([left.view(), right.view()], [0; 2]);
        let (a, mut b) = (Signed::of(&views[0], &mut left_word)?, Signed::of(&views[1], &mut right_word)?);
        b.is_negative ^= operator == Atom::MINUS;
        let (long, short) = if a.compare_magnitude(b).is_lt() { (b, a) } else { (a, b) };
        if !matches!((operator, short.words), (Atom::PLUS | Atom::MINUS, _) | (Atom::TIMES, [_])) {
            return None;
        }

        let header = self.reserve(long.words.len() + 2).ok()?;
        // SAFETY: these words have just been reserved, so no operand overlaps them.
        let out = unsafe { std::slice::from_raw_parts_mut(header.plus(1).0 as *mut u64, long.words.len() + 1) };
        match operator {
            Atom::TIMES => multiply(out, long.words, short.words[0]),
            _ if long.is_negative == short.is_negative => {
                carry_through(out, long.words, short.words, u64::carrying_add)
            }
            _ => carry_through(out, long.words, short.words, u64::borrowing_sub),
        }
        let is_negative = long.is_negative ^ (operator == Atom::TIMES && short.is_negative);
        let length = out.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let value = i64::try_from(out[0]).ok().filter(|_| length <= 1);
        if let Some(small) = value.and_then(|value| Term::small(if is_negative { -value } else { value })) {
            self.regs.h = header;
            return Some(small);
        }
        let kind = if is_negative { BoxKind::NegativeBig } else { BoxKind::PositiveBig };
        header.write(Term::box_header(kind, length * WORD));
        self.regs.h = header.plus(1 + length);
        Some(Term::struct_at(header))
    }
}

#[cfg(test)]
mod tests {
    use dashu_int::{IBig, Sign, UBig};
    use prolift_frontend::atom::{AtomTable, ListStyle};
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn integers() -> impl Strategy<Value = IBig> {
        let word = prop_oneof![Just(0), Just(1), Just(1 << 60), Just((1 << 60) - 1), Just(u64::MAX), any::<u64>()];
        let words = prop_oneof![prop::collection::vec(word.clone(), 1..3), prop::collection::vec(word, 1..20)];
        (any::<bool>(), words).prop_map(|(sign, words)| IBig::from_parts(Sign::from(sign), UBig::from_words(&words)))
    }

    proptest! {
        #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn one_pass_gives_the_same_term_as_the_general_route(a in integers(), b in integers(), near in -2..3) {
            let mut m = Machine::with_atoms(AtomTable::new(ListStyle::Reserved));
            for b in [b, &a + near].iter().filter(|b| !a.is_zero() && !b.is_zero()) {
                let (left, right) = (m.big(&a).unwrap(), m.big(b).unwrap());
                let is_multiple = a.as_sign_words().1.len() == 1 || b.as_sign_words().1.len() == 1;
                for (operator, value) in [(Atom::PLUS, &a + b), (Atom::MINUS, &a - b), (Atom::TIMES, &a * b)] {
                    let (found, expected) = (m.combine_integers(operator, left, right), m.big(&value).unwrap());
                    prop_assert_eq!(found.is_some(), operator != Atom::TIMES || is_multiple);
                    prop_assert!(found.is_none_or(|found| m.is_identical(found, expected)));
                }
            }
        }
    }
}
