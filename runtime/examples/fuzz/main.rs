//! Feeds mutated text to the reader or to `format/2`, and stops at the first input that breaks a rule.
//!
//! ```text
//! cargo run --release -p prolift-runtime --example fuzz -- reader|format SECONDS [SEED]
//! ```
//!
//! It needs no instrumentation. Each target sums up what an input did, and an input whose summary is new
//! joins those that are mutated. A run is decided by its seed.

#![forbid(unsafe_code)]

mod corpus;
mod format;
mod reader;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use crate::corpus::Corpus;

/// Something to feed.
trait Target: Default {
    /// Whole inputs to start from.
    const SEEDS: &[&str];
    /// Pieces that mean something to the target, with spaces between them.
    const WORDS: &str;

    /// Panics if `input` breaks a rule, and otherwise gives a hash of the kind of thing that happened.
    fn run(&mut self, input: &[u8]) -> u64;
}

#[derive(Debug)]
struct Totals {
    inputs: u64,
    behaviours: usize,
}

/// Runs while `goes_on` says so, given the number of inputs so far. The error is the input that panicked.
fn fuzz<T: Target>(seed: u64, goes_on: impl Fn(u64) -> bool) -> Result<Totals, Vec<u8>> {
    let (mut corpus, mut target, mut inputs) = (Corpus::new(T::SEEDS, T::WORDS, seed), T::default(), 0);
    while goes_on(inputs) {
        let input = corpus.mutant();
        match catch_unwind(AssertUnwindSafe(|| target.run(&input))) {
            Ok(behaviour) => corpus.offer(input, behaviour),
            Err(_) => return Err(input),
        }
        inputs += 1;
    }
    Ok(Totals { inputs, behaviours: corpus.behaviours() })
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let numbers: Result<Vec<u64>, _> = arguments.iter().skip(1).map(|number| number.parse()).collect();
    let (seconds, seed) = match numbers.as_deref() {
        Ok(&[seconds]) => (seconds, fastrand::u64(..)),
        Ok(&[seconds, seed]) => (seconds, seed),
        _ => return usage(),
    };
    let start = Instant::now();
    let goes_on = |_| start.elapsed() < Duration::from_secs(seconds);
    let outcome = match arguments[0].as_str() {
        "reader" => fuzz::<reader::Reading>(seed, goes_on),
        "format" => fuzz::<format::Formatting>(seed, goes_on),
        _ => return usage(),
    };
    match outcome {
        Ok(Totals { inputs, behaviours }) => {
            println!("seed {seed}: {inputs} inputs, {behaviours} behaviours, no fault");
            ExitCode::SUCCESS
        }
        Err(input) => {
            eprintln!("seed {seed}: fault on b\"{}\"", input.escape_ascii());
            ExitCode::FAILURE
        }
    }
}

fn usage() -> ExitCode {
    eprintln!("usage: prolift-fuzz reader|format SECONDS [SEED]");
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::*;

    fn survives<T: Target>() {
        let totals = fuzz::<T>(1, |inputs| inputs < 2000).unwrap_or_else(|input| panic!("{}", input.escape_ascii()));
        assert!(totals.behaviours > 100, "{totals:?}");
    }

    #[test]
    fn the_reader_survives_a_short_run() {
        survives::<reader::Reading>();
    }

    #[test]
    fn format_survives_a_short_run() {
        survives::<format::Formatting>();
    }

    #[test]
    fn a_fault_is_found_and_its_input_reported() {
        #[derive(Default)]
        struct Fragile;

        impl Target for Fragile {
            const SEEDS: &[&str] = &["whole"];
            const WORDS: &str = "crack";

            fn run(&mut self, input: &[u8]) -> u64 {
                assert!(!input.ends_with(b"crack"));
                0
            }
        }

        assert!(fuzz::<Fragile>(1, |inputs| inputs < 2000).unwrap_err().ends_with(b"crack"));
    }
}
