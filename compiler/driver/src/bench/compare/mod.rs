//! `prolift bench --compare`: times each design of the machine, and reads its high-water marks in a run of their own.
//!
//! Invariant: the designs of one comparison differ in nothing else, and the default comes first.

mod chart;
mod report;

use std::ffi::OsString;
use std::{env, fs};

use clap::ValueEnum;
use prolift_runtime::experiment::{HANDICAP, HIGH_WATER, Handicap, HighWater};

pub use self::chart::draw;
pub use self::report::Comparison;
use self::report::{Program, Row};
use super::systems::{Launch, Subject, System};
use super::{Bench, BenchArguments, program_name};
use crate::target::Target;
use crate::target::runtime::Runtime;
use crate::variant::{Frames, Terms, VariantArguments, name_of};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Aspect {
    /// The five representations of terms
    Terms,
    /// The three places for environments and choice points
    Frames,
    /// The emulator without merging, without specialisation, and without conditional trailing
    Emulator,
}

struct Design {
    name: String,
    variant: VariantArguments,
    handicap: Option<Handicap>,
}

impl Aspect {
    fn designs(self) -> Vec<Design> {
        let usual = VariantArguments::default();
        let of_variant = |name, variant| Design { name, variant, handicap: None };
        let of_terms = |&terms| of_variant(name_of(&terms), VariantArguments { terms, ..usual });
        let of_frames = |&frames| of_variant(name_of(&frames), VariantArguments { frames, ..usual });
        let of_handicap = |handicap: Option<Handicap>| Design {
            name: handicap.map_or("default", Handicap::name).into(),
            handicap,
            variant: usual,
        };
        match self {
            Aspect::Terms => Terms::value_variants().iter().map(of_terms).collect(),
            Aspect::Frames => Frames::value_variants().iter().map(of_frames).collect(),
            Aspect::Emulator => [None].into_iter().chain(Handicap::ALL.map(Some)).map(of_handicap).collect(),
        }
    }

    fn engines(self) -> &'static [System] {
        if self == Aspect::Emulator { &[System::Emulator] } else { &[System::Native, System::Emulator] }
    }
}

/// What is to be compared.
pub struct Plan {
    aspect: Aspect,
    designs: Vec<Design>,
    level: u8,
}

impl Plan {
    /// Builds the runtimes that are missing, since that may take longer than any other build is allowed.
    pub fn prepare(aspect: Aspect, BenchArguments { only, level, .. }: &BenchArguments) -> Result<Plan, String> {
        let mut designs = aspect.designs();
        if let Some(unknown) = only.iter().find(|&name| designs.iter().all(|design| design.name != *name)) {
            let names: Vec<_> = designs.iter().map(|design| design.name.as_str()).collect();
            return Err(format!("--compare {} has no `{unknown}`\nIt has {}", name_of(&aspect), names.join(", ")));
        }
        let default = designs[0].name.clone();
        designs.retain(|design| only.is_empty() || design.name == default || only.contains(&design.name));
        let level = level.unwrap_or(1);
        designs.iter().try_for_each(|design| design.variant.level(Some(level)).map(drop))?;
        for design in &designs {
            if let variant @ Some(_) = design.variant.difference()? {
                Runtime { target: Target::HOST, variant }.add()?;
            }
        }
        Ok(Plan { aspect, designs, level })
    }

    pub fn carry_out(&self, bench: &Bench) -> Result<Comparison, String> {
        let programs = bench.arguments.programs().map(|files| self.program(bench, files)).collect::<Result<_, _>>()?;
        Ok(Comparison::new(name_of(&self.aspect), self.level, bench.arguments.runs, programs))
    }

    fn program(&self, bench: &Bench, files: &[String]) -> Result<Program, String> {
        let subject = bench.arguments.subject(files, self.level);
        let engines = self.aspect.engines().iter();
        let entrants: Vec<_> =
            engines.flat_map(|&engine| self.designs.iter().map(move |design| Entrant { engine, design })).collect();

        let (mut expected, mut trials) = (None, Vec::new());
        for entrant in &entrants {
            let prepared = entrant.prepare(bench, &subject, &mut expected);
            let (launch, marks) = prepared.map_err(|reason| entrant.blame(&subject, &reason))?;
            trials.push((launch, marks, Vec::new()));
        }
        // The designs take turns, so that a drift in the machine's speed falls on all alike.
        for _ in 0..bench.arguments.runs {
            for (entrant, (launch, _, runs)) in entrants.iter().zip(&mut trials) {
                runs.push(bench.checked_run(launch, &mut expected).map_err(|reason| entrant.blame(&subject, &reason))?);
            }
            bench.progress.inc(1);
        }
        let rows = entrants
            .iter()
            .zip(trials)
            .map(|(Entrant { engine, design }, (_, marks, runs))| Row::new(engine.name(), &design.name, &runs, marks));
        Ok(Program { name: program_name(files), rows: rows.collect() })
    }
}

/// One design on one engine.
struct Entrant<'a> {
    engine: System,
    design: &'a Design,
}

impl Entrant<'_> {
    fn blame(&self, subject: &Subject, reason: &str) -> String {
        format!("{} ({}, {}) {reason}", subject.files[0], self.engine.name(), self.design.name)
    }

    /// Reads the marks, and gives them with the command to time.
    fn prepare(
        &self,
        bench: &Bench,
        subject: &Subject,
        expected: &mut Option<Vec<String>>,
    ) -> Result<(Launch, HighWater), String> {
        let instrumented = self.build(bench, subject, true)?;
        let path = instrumented.program.with_extension("marks");
        bench.checked_run(&instrumented.clone().with_variable(HIGH_WATER, &path), expected)?;
        let marks = fs::read(&path).ok().and_then(|bytes| HighWater::from_bytes(&bytes));
        let marks = marks.ok_or("ends before it has written its high-water marks")?;
        _ = fs::remove_file(path);
        // Native code has its gauges compiled in. The emulator assembles its own only if they are to be read.
        let timed = if self.engine == System::Native { self.build(bench, subject, false)? } else { instrumented };
        Ok((timed, marks))
    }

    fn build(&self, bench: &Bench, subject: &Subject, is_instrumented: bool) -> Result<Launch, String> {
        let Design { name, variant, handicap } = self.design;
        let file = format!("{}-{name}{}", self.engine.name(), env::consts::EXE_SUFFIX);
        let flags = variant.difference()?.map(|flag| flag.to_string().into());
        let flags = flags.into_iter().chain(is_instrumented.then(|| OsString::from("--instrumented")));
        let launch = self.engine.build(subject, flags, bench.stopwatch.scratch.path().join(file), &bench.stopwatch)?;
        // A worker would be a machine of its own, with no gauges and no handicap.
        let launch = launch.with_variable("PROLIFT_CORES", "1");
        Ok(handicap.iter().fold(launch, |launch, handicap| launch.with_variable(HANDICAP, handicap.name())))
    }
}
