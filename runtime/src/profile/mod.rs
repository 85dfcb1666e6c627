//! Measures a run for `prolift profile`. An executable that was not built for that does none of this.

mod samples;
mod tallies;
#[cfg_attr(not(target_os = "linux"), path = "no_ticker.rs")]
mod ticker;

use std::io;

use prolift_frontend::wam::ProcedureId;
use serde::{Deserialize, Serialize};

use self::samples::Sampler;
pub(crate) use self::tallies::Event;
use self::tallies::Tallies;
use crate::machine::Machine;

/// What a build asks its executable to measure.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    /// Where the [`Record`] goes.
    pub path: String,
    /// Whether the emulator keeps [`Counts`].
    pub counts: bool,
}

/// What the processor was running when a sample was taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Activity {
    Compiled,
    /// Built-ins, the database, and clauses that were compiled at run time.
    Runtime,
    Collector,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    /// The procedures that were running, outermost first. None occurs twice.
    pub stack: Vec<ProcedureId>,
    pub activity: Activity,
    pub seconds: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Counts {
    pub calls: u64,
    /// How often one of its choice points was resumed.
    pub redos: u64,
    pub choice_points: u64,
    /// Those of its choice points that were still there when it returned or made its last call.
    pub left_behind: u64,
    pub heap_bytes: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub samples: Vec<Sample>,
    /// For each procedure, if they were asked for.
    pub counts: Vec<Counts>,
}

impl Record {
    pub fn from_bytes(bytes: &[u8]) -> Option<Record> {
        postcard::from_bytes(bytes).ok()
    }
}

pub(crate) struct Profiler {
    sampler: Sampler,
    tallies: Option<Tallies>,
}

impl Machine {
    /// Runs the program as [`Machine::run_program`] does, and writes what it measures.
    #[cold]
    pub(crate) fn profile_program(&mut self, request: &Request) -> io::Result<i32> {
        let procedures = self.engine.executable.map_or(0, |executable| executable.procedure_count);
        let tallies = request.counts.then(|| Tallies::new(procedures));
        self.engine.profiler = Some(Box::new(Profiler { sampler: Sampler::start(self)?, tallies }));
        let status = self.run_program();
        if let Some(profiler) = self.engine.profiler.take() {
            let counts = profiler.tallies.map_or_else(Vec::new, Tallies::into_counts);
            let record = Record { samples: profiler.sampler.into_samples(), counts };
            std::fs::write(&request.path, postcard::to_allocvec(&record).map_err(|_| io::ErrorKind::OutOfMemory)?)?;
        }
        Ok(status)
    }

    /// Takes a sample at a safe point, if the ticker has asked for one.
    #[inline(always)]
    pub(crate) fn sample(&mut self, has_collected: bool) {
        if let Some(mut profiler) = self.engine.profiler.take() {
            profiler.sampler.sample(self, has_collected);
            self.engine.profiler = Some(profiler);
        }
    }

    /// Whether the executable's procedures are to be assembled with tallies.
    pub(crate) fn keeps_tallies(&self) -> bool {
        self.engine.profiler.as_ref().is_some_and(|profiler| profiler.tallies.is_some())
    }

    pub(crate) fn tally(&mut self, id: ProcedureId, event: Event) {
        if let Some(tallies) = self.engine.profiler.as_mut().and_then(|profiler| profiler.tallies.as_mut()) {
            tallies.note(&self.regs, id, event);
        }
    }
}
