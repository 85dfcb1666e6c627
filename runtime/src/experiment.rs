//! What `prolift bench --compare` asks of a run: the high-water marks of the areas, or an emulator that lacks a
//! technique. Only an executable that was built with `--instrumented` does any of this.
//!
//! Invariant: compiled code reads the gauges before it shrinks an area, and before it leaves for code that may.

use std::{env, fs};

use prolift_frontend::wam::Instruction;
use serde::{Deserialize, Serialize};

use crate::machine::Machine;
use crate::machine::frames::{Built, Placement};
use crate::memory::{Area, refuse_to_start};
use crate::term::Address;
use crate::term::cell::WORD;

/// The variable of the environment that names a [`Handicap`].
pub const HANDICAP: &str = "PROLIFT_HANDICAP";
/// The variable of the environment that names the file for the [`HighWater`] marks.
pub const HIGH_WATER: &str = "PROLIFT_HIGH_WATER";

/// A technique that the emulator does without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handicap {
    /// Each operation has a dispatch of its own.
    NoMerging,
    /// No operation is chosen for the number of its registers or cases, or for a constant operand.
    NoSpecialisation,
    /// Instructions trail every binding, however new the variable.
    AlwaysTrail,
}

impl Handicap {
    pub const ALL: [Handicap; 3] = [Handicap::NoMerging, Handicap::NoSpecialisation, Handicap::AlwaysTrail];

    pub fn name(self) -> &'static str {
        match self {
            Handicap::NoMerging => "no-merging",
            Handicap::NoSpecialisation => "no-specialisation",
            Handicap::AlwaysTrail => "always-trail",
        }
    }
}

/// The most words that each area has held, beyond those that it held when the program's code first ran.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HighWater {
    pub heap: u64,
    pub trail: u64,
    pub environments: u64,
    pub choice_points: u64,
    /// How often the collector ran all the same: at the stack limit, or because the program asked.
    pub collections: u64,
}

impl HighWater {
    pub fn from_bytes(bytes: &[u8]) -> Option<HighWater> {
        postcard::from_bytes(bytes).ok()
    }
}

/// Whether the gauges are read before the instruction at `index`. They are also read before backtracking.
pub fn is_gauged(index: usize, instruction: &Instruction) -> bool {
    use Instruction::*;
    index == 0
        || matches!(instruction, Allocate { .. } | Deallocate | Try { .. } | Cut { .. } | SoftCut { .. } | Undo { .. })
        || matches!(instruction, Call { .. } | Execute { .. } | Proceed { .. })
}

#[derive(Default)]
pub(crate) struct Experiment {
    pub handicap: Option<Handicap>,
    pub gauges: Option<Gauges>,
}

/// Words of heap, trail, environments and choice points.
type Reading = [usize; 4];

#[derive(Default)]
pub(crate) struct Gauges {
    first: Option<Reading>,
    highest: Reading,
    /// The choice points that take room on the stack, oldest first, each as its end and the words of all up to it.
    /// One that has been cut stays while an environment above it does.
    choices: Vec<(Address, usize)>,
}

impl Gauges {
    fn read(&mut self, m: &Machine) {
        let (top, choices) = (m.regs.stack_top(), &mut self.choices);
        while choices.pop_if(|(end, _)| *end > top).is_some() {}
        let known = choices.last().map_or(Address(0), |&(end, _)| end);
        let new: smallvec::SmallVec<[_; 4]> = m.regs.b.and_older().take_while(|choice| choice.0 > known).collect();
        for &choice in new.iter().rev() {
            let words = Built::stack_words(choice);
            // The run loop may have put it in the place of another since the last reading.
            while choices.pop_if(|(end, _)| *end > choice.0.minus(words)).is_some() {}
            choices.push((choice.0, words + choices.last().map_or(0, |&(_, below)| below)));
        }
        let choice_words = choices.last().map_or(0, |&(_, words)| words);
        let [old, nursery, trail, stack] = Area::ALL.map(|area| m.used(area) / WORD);
        let reading = [old + nursery, trail, stack - choice_words, choice_words];
        self.first.get_or_insert(reading);
        self.highest = std::array::from_fn(|area| self.highest[area].max(reading[area]));
    }

    fn high_water(&self, collections: usize) -> HighWater {
        let [heap, trail, environments, choice_points] =
            std::array::from_fn(|area| (self.highest[area] - self.first.map_or(0, |first| first[area])) as u64);
        HighWater { heap, trail, environments, choice_points, collections: collections as u64 }
    }
}

impl Machine {
    /// Runs the program as [`Machine::run_program`] does, with what the environment asks for.
    pub(crate) fn run_experiment(&mut self) -> i32 {
        self.engine.experiment.handicap = env::var_os(HANDICAP).map(|name| {
            let named = Handicap::ALL.into_iter().find(|handicap| name == handicap.name());
            named.unwrap_or_else(|| refuse_to_start(&format!("{HANDICAP} is {name:?}, which is no handicap")))
        });
        let Some(path) = env::var_os(HIGH_WATER) else { return self.run_program() };
        self.engine.experiment.gauges = Some(Gauges::default());
        self.postpone_collection();
        let status = self.run_program();
        let gauges = self.engine.experiment.gauges.take().unwrap_or_default();
        let bytes = postcard::to_allocvec(&gauges.high_water(self.memory.statistics.collections));
        fs::write(&path, bytes.expect("numbers can be encoded")).map_or_else(
            |error| {
                eprintln!("error: cannot write {}: {error}", path.display());
                libc::EXIT_FAILURE
            },
            |()| status,
        )
    }

    /// It expects H and TR in the registers.
    pub(crate) fn read_gauges(&mut self) {
        if let Some(mut gauges) = self.engine.experiment.gauges.take() {
            gauges.read(self);
            self.engine.experiment.gauges = Some(gauges);
        }
    }
}
