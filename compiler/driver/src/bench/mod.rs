//! `prolift bench`: builds each program for every system at hand, checks that they print the same, and times them.
//!
//! Invariant: no time is reported for a run that failed or printed something else.

mod chart;
mod measure;
mod report;
mod survey;
mod systems;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};
use indicatif::ProgressBar;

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

    /// The optimisation level, as for build
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 2, value_parser = clap::value_parser!(u8).range(..=2))]
    level: u8,

    /// What to set native code against [default: the emulator, and each other Prolog on PATH]
    #[arg(long, value_name = "SYSTEM,...", value_enum, value_delimiter = ',')]
    against: Vec<System>,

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

impl BenchArguments {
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
    let scratch = Scratch::new()?;
    let groups = arguments.files.chunks(if arguments.together { arguments.files.len() } else { 1 });
    let bench = Bench {
        arguments,
        stopwatch: Stopwatch { scratch: &scratch, patience: Duration::from_secs(arguments.timeout.into()) },
        progress: ProgressBar::new((groups.len() * usize::from(arguments.runs)) as u64),
    };
    let programs = groups.map(|files| bench.program(files, &systems)).collect::<Result<_, _>>();
    bench.progress.finish_and_clear();

    let report = Report::new(arguments.runs, programs?);
    let text = match arguments.format() {
        Format::Table => report.table(),
        Format::Json => report.json(),
        Format::Svg => chart::draw(&report),
    };
    match &arguments.output {
        Some(destination) => output::install(&scratch.write("report", text.as_bytes())?, destination)?,
        None => output::print(text.as_bytes())?,
    }
    Ok(ExitCode::SUCCESS)
}

struct Bench<'a> {
    arguments: &'a BenchArguments,
    stopwatch: Stopwatch<'a>,
    progress: ProgressBar,
}

/// One system's runs of a program, or the reason why it has dropped out.
type Attempt = Result<(Launch, Vec<Run>), String>;

impl Bench<'_> {
    fn program(&self, files: &[String], systems: &[System]) -> Result<Program, String> {
        let BenchArguments { goal, iso, level, runs, input, .. } = self.arguments;
        let name = Path::new(&files[0]).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let mut subject = Subject { files, goal: goal.as_deref(), iso: *iso, level: *level };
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
                "prints {} where the first native run printed {}\n--ignore TEXT leaves out lines that may differ",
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
