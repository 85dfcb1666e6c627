//! `prolift bench`: builds each program for every system at hand, checks that they print the same, and times them.
//!
//! Invariant: no time is reported for a run that failed or printed something else.

mod chart;
mod compare;
mod measure;
mod report;
mod survey;
mod svg;
mod systems;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};
use indicatif::ProgressBar;

use self::compare::{Aspect, Comparison, Plan};
use self::measure::{Run, Stopwatch};
use self::report::{Entry, Figures, Program, Report};
pub use self::survey::{SurveyArguments, survey};
use self::systems::{Launch, Subject, System};
use crate::diagnostics::Failure;
use crate::output;
use crate::scratch::Scratch;

#[derive(Args)]
pub struct BenchArguments {
    /// Programs, one a file
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<String>,

    /// Load the files together, as one program
    #[arg(long)]
    together: bool,

    /// The goal to run once the directives have run [default: main]
    #[arg(short, long)]
    goal: Option<String>,

    /// Follow ISO 13211-1 instead of SWI-Prolog
    #[arg(long)]
    iso: bool,

    /// The optimisation level, as for build [default: 2, or 1 with --compare]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(..=2))]
    level: Option<u8>,

    /// What to set native code against [default: the emulator, and each other Prolog on PATH]
    #[arg(long, value_name = "SYSTEM,...", value_enum, value_delimiter = ',')]
    against: Vec<System>,

    /// Set designs of Prolift's own machine against each other instead, in time and in space
    #[arg(long, value_name = "ASPECT", value_enum, conflicts_with = "against")]
    compare: Option<Aspect>,

    /// Compare only these designs with the default
    #[arg(long, value_name = "DESIGN,...", value_delimiter = ',', requires = "compare")]
    only: Vec<String>,

    /// How many times to run each
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,

    /// Give up on a build or a run that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 300, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,

    /// Give each run this file as its standard input
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,

    /// Leave lines that contain TEXT, such as a program's own timings, out of the comparison
    #[arg(long, value_name = "TEXT")]
    ignore: Vec<String>,

    /// The form of the report [default: that of -o's extension, or table]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the report here instead of to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
    Svg,
}

impl Format {
    fn render<R: serde::Serialize>(self, report: &R, table: fn(&R) -> String, chart: fn(&R) -> String) -> String {
        match self {
            Format::Table => table(report),
            Format::Json => serde_json::to_string_pretty(report).expect("a report has only names and numbers") + "\n",
            Format::Svg => chart(report),
        }
    }
}

impl BenchArguments {
    /// The files of each program.
    fn programs(&self) -> std::slice::Chunks<'_, String> {
        self.files.chunks(if self.together { self.files.len() } else { 1 })
    }

    fn subject<'a>(&'a self, files: &'a [String], level: u8) -> Subject<'a> {
        Subject { files, goal: self.goal.as_deref(), iso: self.iso, level }
    }

    fn format(&self) -> Format {
        let by_extension = || Format::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        self.format.or_else(by_extension).unwrap_or(Format::Table)
    }

    /// Native code, and then what it is set against.
    fn systems(&self) -> Result<Vec<System>, String> {
        if let Some(missing) = self.against.iter().find(|system| !system.is_at_hand()) {
            return Err(format!("{} is not on PATH", missing.name()));
        }
        let is_wanted =
            |system: &System| if self.against.is_empty() { system.is_at_hand() } else { self.against.contains(system) };
        Ok([System::Native].into_iter().chain(System::value_variants().iter().copied().filter(is_wanted)).collect())
    }
}

pub fn command(arguments: &BenchArguments) -> Result<ExitCode, Failure> {
    let systems = arguments.systems()?;
    if let Some(destination) = &arguments.output {
        output::check(destination, &arguments.files.iter().cloned().collect())?;
    }
    let plan = arguments.compare.map(|aspect| Plan::prepare(aspect, arguments)).transpose()?;
    let scratch = Scratch::new()?;
    let bench = Bench {
        arguments,
        stopwatch: Stopwatch { scratch: &scratch, patience: Duration::from_secs(arguments.timeout.into()) },
        progress: ProgressBar::new((arguments.programs().len() * usize::from(arguments.runs)) as u64),
    };
    let format = arguments.format();
    let text = match plan {
        Some(plan) => plan.carry_out(&bench).map(|found| format.render(&found, Comparison::table, compare::draw)),
        None => bench.report(&systems).map(|report| format.render(&report, Report::table, chart::draw)),
    };
    bench.progress.finish_and_clear();
    let text = text?;
    match &arguments.output {
        Some(destination) => output::install(&scratch.write("report", text.as_bytes())?, destination)?,
        None => output::print(text.as_bytes())?,
    }
    Ok(ExitCode::SUCCESS)
}

pub struct Bench<'a> {
    arguments: &'a BenchArguments,
    stopwatch: Stopwatch<'a>,
    progress: ProgressBar,
}

/// One system's runs of a program, or the reason why it has dropped out.
type Attempt = Result<(Launch, Vec<Run>), String>;

fn program_name(files: &[String]) -> String {
    Path::new(&files[0]).file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl Bench<'_> {
    fn report(&self, systems: &[System]) -> Result<Report, String> {
        let programs = self.arguments.programs().map(|files| self.program(files, systems));
        Ok(Report::new(self.arguments.runs, programs.collect::<Result<_, _>>()?))
    }

    fn program(&self, files: &[String], systems: &[System]) -> Result<Program, String> {
        let BenchArguments { level, runs, input, .. } = self.arguments;
        let (name, mut subject) = (program_name(files), self.arguments.subject(files, level.unwrap_or(2)));
        // Another Prolog may drop out. If one of Prolift's engines does, there is nothing to report.
        let admit = |system: System, attempt: Attempt| match attempt {
            Err(reason) if !system.is_peer() => Err(format!("{} ({}) {reason}", files[0], system.name())),
            attempt => Ok(attempt),
        };
        let prepare = |system: System, subject: &Subject| {
            admit(system, system.prepare(subject, &self.stopwatch).map(|launch| (launch, Vec::new())))
        };

        let (own, peers) = systems.split_at(systems.partition_point(|system| !system.is_peer()));
        let mut attempts = own.iter().map(|&system| prepare(system, &subject)).collect::<Result<Vec<_>, _>>()?;
        let found = survey::take(&subject, &self.stopwatch, input.as_deref());
        let found = found.map_err(|reason| format!("{} {reason}", files[0]))?;
        subject.goal = subject.goal.or(found.is_main_implied.then_some("main"));
        for &peer in peers {
            attempts.push(prepare(peer, &subject)?);
        }

        // The systems take turns, so that a drift in the machine's speed falls on all alike.
        let mut expected = None;
        for _ in 0..*runs {
            for (&system, attempt) in systems.iter().zip(&mut attempts) {
                if let Ok((launch, runs)) = attempt
                    && let Err(reason) = self.checked_run(launch, &mut expected).map(|run| runs.push(run))
                {
                    *attempt = admit(system, Err(reason))?;
                }
            }
            self.progress.inc(1);
        }
        let entry = |(system, attempt): (&System, Attempt)| match attempt {
            Ok((_, runs)) => Entry::timed(system.name(), Figures::of(&runs, found.inferences)),
            Err(reason) => Entry::left_out(system.name(), &reason),
        };
        Ok(Program { name, inferences: found.inferences, systems: systems.iter().zip(attempts).map(entry).collect() })
    }

    /// A run that printed what the first run of all did.
    fn checked_run(&self, launch: &Launch, expected: &mut Option<Vec<String>>) -> Result<Run, String> {
        let run = self.stopwatch.run(launch, self.arguments.input.as_deref())?;
        let printed = comparable(&self.stopwatch.printed(), &self.arguments.ignore);
        let Some(expected) = expected else {
            *expected = Some(printed);
            return Ok(run);
        };
        let shown =
            |line: Option<&String>| line.map_or("nothing".into(), |line| format!("{:?}", report::shorten(line)));
        match (0..printed.len().max(expected.len())).find(|&index| printed.get(index) != expected.get(index)) {
            None => Ok(run),
            Some(index) => Err(format!(
                "prints {} where the first run printed {}\n--ignore TEXT leaves out lines that may differ",
                shown(printed.get(index)),
                shown(expected.get(index))
            )),
        }
    }
}

/// The lines that count, with the numbers of unbound variables such as `_G12` taken out.
fn comparable(printed: &str, ignored: &[String]) -> Vec<String> {
    let is_inside_word = |c: char| c == '_' || c.is_alphanumeric();
    let is_variable = |word: &str| {
        let number = word.strip_prefix("_G").or(word.strip_prefix('_'));
        number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let without_variables = |line: &str| {
        let pieces = line.split_inclusive(|c| !is_inside_word(c)).flat_map(|piece| {
            let (word, end) = piece.split_at(piece.find(|c| !is_inside_word(c)).unwrap_or(piece.len()));
            [if is_variable(word) { "_" } else { word }, end]
        });
        pieces.collect()
    };
    printed.lines().filter(|line| !ignored.iter().any(|text| line.contains(text))).map(without_variables).collect()
}

#[cfg(test)]
mod tests {
    use super::comparable;

    #[test]
    fn variables_and_ignored_lines_do_not_count() {
        let lines = comparable("f(_G12,_345) x_1 _1a é\r\ntook 3 msec\n_7", &["msec".into()]);
        assert_eq!(lines, ["f(_,_) x_1 _1a é", "_"]);
    }
}
