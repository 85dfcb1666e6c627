//! Arithmetic on magnitudes, which are slices of words with the least significant first.
//!
//! `dashu-int` computes only on numbers that it owns. These are the steps so short that copying their operands out
//! of the heap and their result back would cost more than they do.
//!
//! Invariant: an operand has no leading zero word, and a result may.

use std::cmp::Ordering;

const BITS: u32 = u64::BITS;

/// How many words of a dividend [`divide_by_small`] takes for each division by the processor.
pub(super) const BLOCK: usize = 16;
/// A word times a residue of this, for each word of a block and one more, adds up within two words.
pub(super) const SMALL_DIVISOR: u64 = u64::MAX / (BLOCK as u64 + 1);

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << BITS | u128::from(low)
}

#[inline]
pub(super) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Writes `long` and `short`, combined word by word through `step`, and then the last carry.
#[inline(always)]
pub(super) fn carry_through(
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) {
    let (done, carry) = carry_in_runs::<16>(out, long, short, false, &step);
    let (_, mut carry) = carry_in_runs::<1>(&mut out[done..], &long[done..], &short[done..], carry, &step);
    let mut done = short.len();
    while carry && done < long.len() {
        (out[done], carry) = step(long[done], 0, carry);
        done += 1;
    }
    out[done..long.len()].copy_from_slice(&long[done..]);
    out[long.len()] = u64::from(carry);
}

/// Combines the whole runs of `short`, within each of which the carry stays in the processor's flag. Gives how many
/// words that is, and the carry.
#[inline(always)]
fn carry_in_runs<const RUN: usize>(
    out: &mut [u64],
    long: &[u64],
    short: &[u64],
    mut carry: bool,
    step: impl Fn(u64, u64, bool) -> (u64, bool),
) -> (usize, bool) {
    let runs = short.as_chunks::<RUN>().0;
    for ((out, a), b) in out.as_chunks_mut::<RUN>().0.iter_mut().zip(long.as_chunks::<RUN>().0).zip(runs) {
        (0..RUN).for_each(|index| (out[index], carry) = step(a[index], b[index], carry));
    }
    (runs.len() * RUN, carry)
}

/// Writes one word more than `long` has.
#[inline(always)]
pub(super) fn scale(out: &mut [u64], long: &[u64], factor: u64) {
    let mut carry = 0;
    out.iter_mut().zip(long).for_each(|(out, &word)| (*out, carry) = word.carrying_mul(factor, carry));
    out[long.len()] = carry;
}

/// Writes as many words as both have together. `short` is not zero.
#[inline]
pub(super) fn multiply(out: &mut [u64], long: &[u64], short: &[u64]) {
    // With the lengths known, the loops unroll.
    if let (Ok(long), Ok(short)) = (<&[u64; 2]>::try_from(long), <&[u64; 2]>::try_from(short)) {
        return multiply_by_rows(&mut out[..4], long, short);
    }
    multiply_by_rows(out, long, short)
}

#[inline(always)]
fn multiply_by_rows(out: &mut [u64], long: &[u64], short: &[u64]) {
    scale(out, long, short[0]);
    for (row, &factor) in short.iter().enumerate().skip(1) {
        let mut carry = 0;
        for (out, &word) in out[row..].iter_mut().zip(long) {
            (*out, carry) = word.carrying_mul_add(factor, carry, *out);
        }
        out[row + long.len()] = carry;
    }
}

/// Writes as many words as `words` has, which are not none. `bits` is less than a word.
pub(super) fn shift_right(out: &mut [u64], words: &[u64], bits: u32) {
    for ((out, &low), &high) in out.iter_mut().zip(words).zip(&words[1..]) {
        *out = low >> bits | high << 1 << (BITS - 1 - bits);
    }
    out[words.len() - 1] = words[words.len() - 1] >> bits;
}

/// Writes a quotient as long as the dividend, and gives the remainder.
fn divide_by_word(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    quotient.iter_mut().zip(dividend).rev().fold(0, |rest, (digit, &word)| {
        *digit = (join(rest, word) / u128::from(divisor)) as u64;
        word.wrapping_sub(digit.wrapping_mul(divisor))
    })
}

/// Divides `number` in place by an odd `divisor` up to [`SMALL_DIVISOR`], and gives the remainder.
///
/// The remainder after a block is a sum of products, which do not wait for each other. Without it the block divides
/// exactly, and so by multiplying with the divisor's inverse, while the processor goes on to the next block.
fn divide_by_odd(number: &mut [u64], divisor: u64) -> u64 {
    let reduce = |value: u128| (value % u128::from(divisor)) as u64;
    let mut weights = [1; BLOCK + 1];
    (0..BLOCK).for_each(|index| weights[index + 1] = reduce(join(weights[index], 0)));
    // Each round of Newton's method doubles the three bits that are right at first.
    let refine = |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(divisor.wrapping_mul(inverse)));
    let inverse = (0..5).fold(divisor, refine);
    let step = |rest: u64, block: &mut [u64]| {
        let products = block.iter().zip(weights).map(|(&word, weight)| u128::from(word) * u128::from(weight));
        let rest = reduce(products.sum::<u128>() + u128::from(rest) * u128::from(weights[BLOCK]));
        block.iter_mut().fold(rest, |owed, word| {
            let (exact, borrow) = word.overflowing_sub(owed);
            *word = exact.wrapping_mul(inverse);
            word.carrying_mul(divisor, 0).1 + u64::from(borrow)
        });
        rest
    };
    let (blocks, top) = number.as_chunks_mut::<BLOCK>();
    blocks.iter_mut().rev().fold(step(0, top), |rest, block| step(rest, block))
}

/// Writes a quotient as long as the dividend, and gives the remainder. The divisor is up to [`SMALL_DIVISOR`].
fn divide_by_small(quotient: &mut [u64], dividend: &[u64], divisor: u64) -> u64 {
    let twos = divisor.trailing_zeros();
    shift_right(quotient, dividend, twos);
    divide_by_odd(quotient, divisor >> twos) << twos | dividend[0] & ((1 << twos) - 1)
}

/// Takes the greatest multiple of `divisor` from `window`, which is one word longer, and gives the factor.
///
/// The divisor's top bit is set, so a guess from the leading words is at most one too great (Knuth's algorithm D).
#[inline(always)]
fn take_multiple(window: &mut [u64], divisor: &[u64]) -> u64 {
    let ([.., third, second, first], &[.., low, high]) = (&*window, divisor) else { return 0 };
    let leading = join(*first, *second);
    if leading < u128::from(high) {
        return 0;
    }
    let mut digit = if *first < high { (leading / u128::from(high)) as u64 } else { u64::MAX };
    let mut rest = leading - u128::from(digit) * u128::from(high);
    while rest >> BITS == 0 && u128::from(digit) * u128::from(low) > join(rest as u64, *third) {
        (digit, rest) = (digit - 1, rest + u128::from(high));
    }
    let (top, mut owed) = (*first, 0);
    for (word, &part) in window.iter_mut().zip(divisor) {
        let (taken, carry) = part.carrying_mul(digit, owed);
        let (left, borrow) = word.overflowing_sub(taken);
        (*word, owed) = (left, carry + u64::from(borrow));
    }
    if owed > top {
        let mut carry = false;
        window.iter_mut().zip(divisor).for_each(|(word, &part)| (*word, carry) = word.carrying_add(part, carry));
        digit -= 1;
    }
    digit
}

/// Divides by two words, which like the remainder stay in the processor's registers. Gives the remainder.
fn divide_by_pair(quotient: &mut [u64], dividend: &[u64], divisor: u128) -> u128 {
    let bits = divisor.leading_zeros();
    let scaled = [(divisor << bits) as u64, (divisor << bits >> BITS) as u64];
    let scaled_word = |place: usize| {
        let [high, low] = [place, place.wrapping_sub(1)].map(|at| dividend.get(at).copied().unwrap_or(0));
        (join(high, low) << (bits % BITS) >> BITS) as u64
    };
    let mut rest = [scaled_word(dividend.len() - 1), scaled_word(dividend.len())];
    for (place, digit) in quotient.iter_mut().enumerate().rev() {
        let mut window = [scaled_word(place), rest[0], rest[1]];
        *digit = take_multiple(&mut window, &scaled);
        rest = [window[0], window[1]];
    }
    join(rest[1], rest[0]) >> bits
}

/// The words of scratch space that [`divide`] needs.
pub(super) fn division_scratch(dividend: &[u64], divisor: &[u64]) -> usize {
    dividend.len() + divisor.len() + 2
}

/// Writes a quotient with one word more than the dividend has beyond the divisor, and a remainder as long as the
/// divisor. The dividend is no shorter.
#[inline]
pub(super) fn divide([quotient, remainder, scratch]: [&mut [u64]; 3], dividend: &[u64], divisor: &[u64]) {
    let length = divisor.len();
    match *divisor {
        [word @ ..=SMALL_DIVISOR] if dividend.len() > 2 * BLOCK => {
            remainder[0] = divide_by_small(quotient, dividend, word)
        }
        [word] => remainder[0] = divide_by_word(quotient, dividend, word),
        [low, high] => {
            let rest = divide_by_pair(quotient, dividend, join(high, low));
            remainder.copy_from_slice(&[rest as u64, (rest >> BITS) as u64]);
        }
        _ => {
            let (bits, (rest, scaled)) =
                (divisor[length - 1].leading_zeros(), scratch.split_at_mut(dividend.len() + 1));
            scale(rest, dividend, 1 << bits);
            scale(scaled, divisor, 1 << bits);
            for (place, digit) in quotient.iter_mut().enumerate().rev() {
                *digit = take_multiple(&mut rest[place..=place + length], &scaled[..length]);
            }
            shift_right(remainder, &rest[..length], bits);
        }
    }
}
