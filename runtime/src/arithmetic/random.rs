//! The generator behind `random/1` and `random_float`: xoshiro256**, seeded on first use. A program that
//! sets an integer seed gets the slower [`Twister`] instead.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::Number;
use super::integer::not_less_than_one;
use super::twister::Twister;
use crate::error::Result;
use crate::machine::Machine;

/// The state is all zeros until it is seeded, and never afterwards.
#[derive(Clone, Debug, Default)]
pub struct Random([u64; 4], Option<Box<Twister>>);

impl Random {
    /// A generator whose sequence depends only on `seed`, spread over the state by SplitMix64.
    pub fn seeded(mut seed: u64) -> Random {
        let words = std::array::from_fn(|_| {
            seed = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let mixed = (seed ^ (seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            mixed ^ (mixed >> 31)
        });
        Random(words, None)
    }

    /// The generator that `set_random(seed(Integer))` asks for.
    pub fn portable(seed: &IBig) -> Random {
        // A seed that fits in a word counts as unsigned.
        let unsigned = i64::try_from(seed).map(|word| IBig::from(word as u64));
        Random::twisting(Twister::seeded(unsigned.as_ref().unwrap_or(seed)))
    }

    fn twisting(twister: Twister) -> Random {
        Random([1; 4], Some(Box::new(twister)))
    }

    /// The generator that [`Random::state`] described.
    pub fn from_state(state: &IBig) -> Option<Random> {
        let (_, words) = state.as_sign_words();
        if let Some(twister) = Twister::from_state(&UBig::try_from(state.clone()).ok()?) {
            return Some(Random::twisting(twister));
        }
        let mut restored = [0; 4];
        restored.get_mut(..words.len())?.copy_from_slice(words);
        (*state > IBig::ZERO).then_some(Random(restored, None))
    }

    pub fn state(&self) -> IBig {
        self.1.as_ref().map_or_else(|| UBig::from_words(&self.0), |twister| twister.state()).into()
    }

    fn next(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), (d ^ b).rotate_left(45)];
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }

    /// Lemire's method: the high word of a product, without the few that would bias it.
    fn below(&mut self, bound: u64) -> u64 {
        if let Some(twister) = &mut self.1 {
            return twister.below(bound);
        }
        loop {
            let product = u128::from(self.next()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    fn below_big(&mut self, bound: &UBig) -> UBig {
        if let Some(twister) = &mut self.1 {
            return twister.below_big(bound);
        }
        loop {
            let words: Vec<u64> = bound.as_words().iter().map(|_| self.next()).collect();
            let candidate = UBig::from_words(&words) >> (words.len() * 64 - bound.bit_len());
            if candidate < *bound {
                return candidate;
            }
        }
    }
}

impl Machine {
    /// The generator, seeded by the operating system unless the program has seeded it.
    pub(crate) fn generator(&mut self) -> Result<&mut Random> {
        self.touch_world()?;
        if self.random.0 == [0; 4] {
            self.random = Random::seeded(crate::os::entropy());
        }
        Ok(&mut self.random)
    }
}

pub(super) fn integer(m: &mut Machine, bound: &Number) -> Result<Number> {
    if let Number::Int(bound @ 1..) = *bound {
        return Ok(Number::Int(m.generator()?.below(bound as u64) as i64));
    }
    let bound = not_less_than_one(m, bound)?;
    Ok(IBig::from(m.generator()?.below_big(&bound)).into())
}

pub(super) fn float(m: &mut Machine) -> Result<Number> {
    Ok(Number::Float(match m.generator()? {
        Random(_, Some(twister)) => twister.fraction(),
        fast => ((fast.next() >> 12) as f64 + 0.5) * f64::EPSILON,
    }))
}
