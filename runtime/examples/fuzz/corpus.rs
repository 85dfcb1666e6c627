//! The inputs worth mutating, and the mutations.

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;

const LONGEST_INPUT: usize = 600;
/// Beyond this many inputs, a new one takes the place of one that is not a seed.
const CAPACITY: usize = 20_000;

pub struct Corpus {
    inputs: Vec<Vec<u8>>,
    seeds: usize,
    words: Vec<&'static str>,
    seen: HashSet<u64>,
    random: Rng,
}

impl Corpus {
    pub fn new(seeds: &[&str], words: &'static str, seed: u64) -> Corpus {
        Corpus {
            inputs: seeds.iter().map(|text| text.as_bytes().to_vec()).collect(),
            seeds: seeds.len(),
            words: words.split(' ').chain([" "]).collect(),
            seen: HashSet::new(),
            random: Rng::with_seed(seed),
        }
    }

    pub fn behaviours(&self) -> usize {
        self.seen.len()
    }

    /// Keeps `input` if nothing has behaved like it before.
    pub fn offer(&mut self, input: Vec<u8>, behaviour: u64) {
        if !self.seen.insert(behaviour) {
            return;
        }
        if self.inputs.len() < CAPACITY {
            self.inputs.push(input);
        } else {
            self.inputs[self.random.usize(self.seeds..CAPACITY)] = input;
        }
    }

    pub fn mutant(&mut self) -> Vec<u8> {
        let mut input = self.parent();
        for _ in 0..self.random.usize(1..4) {
            let place = self.span(input.len());
            let replacement = match self.random.usize(..12) {
                0 => vec![self.random.u8(..)],
                1 => self.random.char(..).to_string().into_bytes(),
                2 => input[place.clone()].repeat(self.random.usize(..20)),
                3 => Vec::new(),
                4..=6 => {
                    let other = self.parent();
                    other[self.span(other.len())].to_vec()
                }
                _ => self.words[self.random.usize(..self.words.len())].into(),
            };
            let kept = if self.random.bool() { place.end } else { place.start };
            input.splice(kept..place.end, replacement);
        }
        input.truncate(LONGEST_INPUT);
        input
    }

    /// Mutants drift towards nonsense, so the seeds keep a fixed share.
    fn parent(&mut self) -> Vec<u8> {
        let among = if self.random.usize(..3) == 0 { self.seeds } else { self.inputs.len() };
        self.inputs[self.random.usize(..among)].clone()
    }

    fn span(&mut self, length: usize) -> Range<usize> {
        let (start, most) = (self.random.usize(..=length), 1 << self.random.usize(..5));
        start..length.min(start + self.random.usize(..=most))
    }
}
