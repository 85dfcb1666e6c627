//! Short steps on integers of any size, computed from heap to heap.
//!
//! A step gives up on whatever is long, rare or an error, and the general evaluator then starts afresh.

use std::cmp::Ordering;

use prolift_frontend::atom::Atom;

use super::words::{self, BLOCK, SMALL_DIVISOR};
use crate::machine::Machine;
use crate::term::{Term, View};

/// With more words than these `dashu-int` is the quicker: in a product's shorter factor, and in a dividend.
const SHORT_FACTOR: usize = 6;
const SHORT_DIVIDEND: usize = 2 * BLOCK;

const WORD_BITS: usize = u64::BITS as usize;

/// An integer's sign, and its magnitude with no leading zero word.
#[derive(Clone, Copy)]
struct Signed<'a> {
    is_negative: bool,
    words: &'a [u64],
}

/// Runs `step` on two terms, if both are integers.
#[inline(always)]
fn on_integers<T>(terms: [Term; 2], step: impl FnOnce(Signed, Signed) -> Option<T>) -> Option<T> {
    #[inline(always)]
    fn read<'a>(view: &'a View, small: &'a mut [u64; 1]) -> Option<Signed<'a>> {
        match view {
            View::Big(big) => Some(Signed { is_negative: big.is_negative(), words: big.magnitude() }),
            View::Int(value) => {
                small[0] = value.unsigned_abs();
                Some(Signed { is_negative: *value < 0, words: &small[..usize::from(*value != 0)] })
            }
            _ => None,
        }
    }
    step(read(&terms[0].view(), &mut [0])?, read(&terms[1].view(), &mut [0])?)
}

/// The order of two terms, if both are integers.
pub(crate) fn compare_integers(left: Term, right: Term) -> Option<Ordering> {
    on_integers([left, right], |a, b| {
        let (below, above) = if a.is_negative { (b, a) } else { (a, b) };
        Some(b.is_negative.cmp(&a.is_negative).then_with(|| words::compare(below.words, above.words)))
    })
}

impl Machine {
    /// The value of `left operator right`, if both are integers, the step is short and the heap has room for it.
    pub(crate) fn combine_integers(&mut self, operator: Atom, left: Term, right: Term) -> Option<Term> {
        on_integers([left, right], |a, b| match operator {
            Atom::PLUS | Atom::MINUS => {
                self.sum(a, Signed { is_negative: b.is_negative ^ (operator == Atom::MINUS), ..b })
            }
            Atom::TIMES => self.product(a, b),
            Atom::DOUBLE_SLASH | Atom::REM => self.division(a, b, operator == Atom::REM),
            _ if a.is_negative || b.is_negative => None,
            Atom::DIV | Atom::MOD => self.division(a, b, operator == Atom::MOD),
            Atom::SHIFT_LEFT | Atom::SHIFT_RIGHT => {
                self.shifted(a.words, right.as_small()? as usize, operator == Atom::SHIFT_LEFT)
            }
            Atom::BIT_AND | Atom::BIT_OR | Atom::XOR => self.bitwise(operator, a.words, b.words),
            _ => None,
        })
    }

    #[inline(always)]
    fn sum(&mut self, a: Signed, b: Signed) -> Option<Term> {
        let (long, short) = if words::compare(a.words, b.words).is_lt() { (b, a) } else { (a, b) };
        self.integer_in_place(long.is_negative, long.words.len() + 1, 0, |out, _| {
            if long.is_negative == short.is_negative {
                words::carry_through(out, long.words, short.words, u64::carrying_add)
            } else {
                words::carry_through(out, long.words, short.words, u64::borrowing_sub)
            }
        })
    }

    #[inline(always)]
    fn product(&mut self, a: Signed, b: Signed) -> Option<Term> {
        let (long, short) = if a.words.len() < b.words.len() { (b.words, a.words) } else { (a.words, b.words) };
        let is_negative = a.is_negative != b.is_negative;
        (1..=SHORT_FACTOR).contains(&short.len()).then_some(())?;
        self.integer_in_place(is_negative, long.len() + short.len(), 0, |out, _| words::multiply(out, long, short))
    }

    /// The quotient toward zero, or its remainder.
    #[inline(always)]
    fn division(&mut self, a: Signed, b: Signed, wants_remainder: bool) -> Option<Term> {
        let (dividend, divisor) = (a.words, b.words);
        if divisor.is_empty() || dividend.len() > SHORT_DIVIDEND && !matches!(divisor, [..=SMALL_DIVISOR]) {
            return None;
        }
        let is_negative = a.is_negative ^ (b.is_negative && !wants_remainder);
        let Some(excess) = dividend.len().checked_sub(divisor.len()) else {
            let kept = if wants_remainder { dividend } else { &[] };
            return self.integer_in_place(is_negative, kept.len(), 0, |out, _| out.copy_from_slice(kept));
        };
        let (length, other) = if wants_remainder { (divisor.len(), excess + 1) } else { (excess + 1, divisor.len()) };
        self.integer_in_place(is_negative, length, other + words::division_scratch(dividend, divisor), |out, spare| {
            let (other, scratch) = spare.split_at_mut(other);
            words::divide(
                if wants_remainder { [other, out, scratch] } else { [out, other, scratch] },
                dividend,
                divisor,
            )
        })
    }

    #[inline(always)]
    fn shifted(&mut self, magnitude: &[u64], distance: usize, is_leftward: bool) -> Option<Term> {
        let (whole, bits) = (distance / WORD_BITS, (distance % WORD_BITS) as u32);
        if is_leftward {
            self.admit_bits(distance).ok()?;
            return self.integer_in_place(false, whole + magnitude.len() + 1, 0, |out, _| {
                out[..whole].fill(0);
                words::scale(&mut out[whole..], magnitude, 1 << bits)
            });
        }
        let kept = magnitude.get(whole..).filter(|kept| !kept.is_empty())?;
        self.integer_in_place(false, kept.len(), 0, |out, _| words::shift_right(out, kept, bits))
    }

    #[inline(always)]
    fn bitwise(&mut self, operator: Atom, a: &[u64], b: &[u64]) -> Option<Term> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        // `a \/ b` is `(a /\ b) xor (a xor b)`, so one loop serves all three.
        let [both, either] = [Atom::XOR, Atom::BIT_AND].map(|other| if operator == other { 0 } else { u64::MAX });
        self.integer_in_place(false, if either == 0 { short.len() } else { long.len() }, 0, |out, _| {
            out.iter_mut().zip(long).zip(short).for_each(|((out, a), b)| *out = a & b & both | (a ^ b) & either);
            out.iter_mut().zip(long).skip(short.len()).for_each(|(out, &word)| *out = word);
        })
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
        let edges = [0, 1, 2, 1 << 60, (1 << 60) - 1, 1 << 63, (1 << 63) - 1, u64::MAX - 1, u64::MAX, SMALL_DIVISOR];
        let word = prop_oneof![3 => prop::sample::select(edges.to_vec()), 1 => any::<u64>(), 1 => 0..200u64];
        let words = |lengths: std::ops::Range<usize>| prop::collection::vec(word.clone(), lengths);
        (prop::bool::weighted(0.3), prop_oneof![words(1..2), words(2..5), words(2..9), words(9..90)])
            .prop_map(|(sign, words)| IBig::from_parts(Sign::from(sign), UBig::from_words(&words)))
    }

    proptest! {
        #![proptest_config(Config { cases: 10_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn a_step_gives_the_same_term_as_the_general_evaluator(a in integers(), b in integers(), near in -2..3) {
            use Atom as A;
            thread_local!(static MACHINE: std::cell::RefCell<Box<Machine>> =
                Machine::with_atoms(AtomTable::new(ListStyle::Reserved)).into());
            MACHINE.with_borrow_mut(|m| {
                let top = m.regs.h;
                for (a, b) in [(&a, &b), (&a, &(&a + near)), (&(&a * &b + near), &b)] {
                    let sides = [m.big(a).unwrap(), m.big(b).unwrap()];
                    assert_eq!(compare_integers(sides[0], sides[1]), Some(a.cmp(b)));
                    let is_easy = *a > IBig::ZERO && (IBig::ONE..IBig::from(64)).contains(b);
                    let divisions = [A::DOUBLE_SLASH, A::REM, A::DIV, A::MOD];
                    let bitwise = [A::SHIFT_LEFT, A::SHIFT_RIGHT, A::BIT_AND, A::BIT_OR, A::XOR];
                    for operator in [&[A::PLUS, A::MINUS, A::TIMES][..], &divisions, &bitwise].concat() {
                        let Some(found) = m.combine_integers(operator, sides[0], sides[1]) else {
                            assert!(!is_easy, "{a} {} {b}", m.name(operator));
                            continue;
                        };
                        let expression = m.compound(operator, &sides).unwrap();
                        let expected = m.evaluate(expression).and_then(|value| m.number(&value)).unwrap();
                        assert!(m.is_identical(found, expected), "{a} {} {b}", m.name(operator));
                    }
                }
                m.regs.h = top;
            });
        }
    }
}
