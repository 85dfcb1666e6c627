//! MT19937, seeded and drawn from so that a program that sets an integer seed gets SWI-Prolog's numbers.

use dashu_int::ops::{BitTest, RemEuclid};
use dashu_int::{IBig, UBig};

const WORDS: usize = 624;
const MIDDLE: usize = 397;
const STATE_BITS: usize = 19937;
const TOP: u32 = 1 << 31;

/// A seed is spread over the state by raising it to this power.
const SEED_POWER: u32 = 0x4011_8124;
const DISCARDED_DRAWS: usize = 1376;

#[derive(Clone, Debug)]
pub struct Twister {
    words: [u32; WORDS],
    /// How many of the words have been drawn.
    used: usize,
}

impl Twister {
    pub fn seeded(seed: &IBig) -> Twister {
        let below_limit = |gap: u32| (UBig::ONE << STATE_BITS) - gap;
        let (base, modulus) = (seed.rem_euclid(IBig::from(below_limit(20027))) + 2u8, below_limit(20023));
        let mut spread = UBig::ONE;
        for bit in (0..u32::BITS).rev() {
            spread = spread.sqr() % &modulus;
            if SEED_POWER >> bit & 1 == 1 {
                spread = spread * &base % &modulus;
            }
        }
        let first = if spread.bit(STATE_BITS - 1) { TOP } else { 0 };
        let mut twister = Twister::from_words(std::iter::once(first).chain(halves(&spread)), WORDS);
        (0..DISCARDED_DRAWS).for_each(|_| _ = twister.next());
        twister
    }

    fn from_words(mut given: impl Iterator<Item = u32>, used: usize) -> Twister {
        Twister { words: std::array::from_fn(|_| given.next().unwrap_or(0)), used }
    }

    /// The words, and above them one more than the number drawn.
    pub fn state(&self) -> UBig {
        let words = self.words.iter().copied().chain([self.used as u32 + 1]);
        UBig::from_le_bytes(&words.flat_map(u32::to_le_bytes).collect::<Vec<_>>())
    }

    /// The inverse of [`Twister::state`]. Words that are all zeros would never give another number.
    pub fn from_state(state: &UBig) -> Option<Twister> {
        let used = usize::try_from(state >> (WORDS * 32)).ok()?.checked_sub(1).filter(|&used| used <= WORDS)?;
        Some(Twister::from_words(halves(state), used))
            .filter(|twister| twister.words[1..].iter().any(|&word| word != 0))
    }

    fn next(&mut self) -> u32 {
        if self.used == WORDS {
            self.twist();
        }
        let mut word = self.words[self.used];
        self.used += 1;
        word ^= word >> 11;
        word ^= word << 7 & 0x9d2c_5680;
        word ^= word << 15 & 0xefc6_0000;
        word ^ word >> 18
    }

    #[cold]
    fn twist(&mut self) {
        for index in 0..WORDS {
            let joined = self.words[index] & TOP | self.words[(index + 1) % WORDS] & !TOP;
            self.words[index] = self.words[(index + MIDDLE) % WORDS] ^ joined >> 1 ^ ((joined & 1) * 0x9908_b0df);
        }
        self.used = 0;
    }

    /// From 1 to 64 bits.
    fn bits(&mut self, count: u32) -> u64 {
        let low = u64::from(self.next());
        let high = if count > u32::BITS { u64::from(self.next()) } else { 0 };
        (high << u32::BITS | low) & u64::MAX >> (u64::BITS - count)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        let count = u64::BITS - (bound - 1).leading_zeros();
        loop {
            let candidate = if count == 0 { 0 } else { self.bits(count) };
            if candidate < bound {
                return candidate;
            }
        }
    }

    pub fn below_big(&mut self, bound: &UBig) -> UBig {
        let count = (bound - 1u8).bit_len();
        loop {
            let words: Vec<u64> = (0..count).step_by(64).map(|done| self.bits((count - done).min(64) as u32)).collect();
            let candidate = UBig::from_words(&words);
            if candidate < *bound {
                return candidate;
            }
        }
    }

    /// A fraction of 64 bits that is not zero, cut to the precision of a float.
    pub fn fraction(&mut self) -> f64 {
        loop {
            if let drawn @ 1.. = self.bits(u64::BITS) {
                let excess = (drawn.ilog2() + 1).saturating_sub(f64::MANTISSA_DIGITS);
                return (drawn >> excess << excess) as f64 / 2f64.powi(64);
            }
        }
    }
}

/// The 32-bit words of a number, least significant first.
fn halves(number: &UBig) -> impl Iterator<Item = u32> {
    number.as_words().iter().flat_map(|&word| [word as u32, (word >> u32::BITS) as u32])
}
