//! Runs random programs on a reference interpreter, on the emulator and natively at each level, and compares them.
//!
//! Many programs share one executable. `PROLIFT_RANDOM_PROGRAMS` says how many to try in all, and
//! `PROLIFT_RANDOM_SEED` with which batch to start. A program that shows a difference is made smaller and printed.
//! `TEST_FLAGS` chooses a variant of the machine, which has no `-O2`.

mod generate;
mod program;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

use self::generate::Features;
use self::program::Program;

const BATCH: usize = 50;
const USUAL_PROGRAMS: usize = 4 * BATCH;

/// Only a program that will never end should meet this.
const PATIENCE: Duration = Duration::from_secs(300);

const EMULATOR: &str = "--engine=emulator";
const ENGINES: [&str; 4] = [EMULATOR, "-O0", "-O1", "-O2"];
const REPORT: &str = include_str!("report.pl");
const REFERENCE: &str = include_str!("reference.pl");

/// For each query that ran, by its name, what it printed.
type Lines = BTreeMap<String, String>;

/// What a command printed, and then a line on how it ended if that was not well.
fn output(command: &mut Command) -> (String, Option<String>) {
    let scratch = tempfile::tempdir().unwrap();
    let [out, err] = ["out", "err"].map(|name| scratch.path().join(name));
    command.stdin(Stdio::null()).stdout(File::create(&out).unwrap()).stderr(File::create(&err).unwrap());
    let mut child = command.spawn().unwrap();
    let status =
        child.wait_timeout(PATIENCE).unwrap().unwrap_or_else(|| child.kill().and_then(|()| child.wait()).unwrap());
    let [out, err] = [out, err].map(|path| String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned());
    (out, (!status.success()).then(|| format!("{status}: {err}")))
}

/// Builds a source that has `count` programs, and runs it once for each of the `collections`.
fn run(source: &str, count: usize, engine: &str, collections: &[&str]) -> Result<Vec<Lines>, String> {
    let scratch = tempfile::tempdir().unwrap();
    let [file, executable] = ["batch.pl", "batch"].map(|name| scratch.path().join(name));
    let runs: String = (0..count).map(|number| format!("run_{number}, ")).collect();
    fs::write(&file, format!("{REPORT}{source}main :- {runs}true.\n")).unwrap();
    let mut build = Command::new(env!("CARGO_BIN_EXE_prolift"));
    if let (_, Some(fault)) =
        output(build.arg("build").args(variant_flags()).arg(file).arg(engine).arg("-o").arg(&executable))
    {
        return Err(format!("the build ended with {fault}"));
    }
    let lines = |collection: &&str| {
        let (out, fault) = output(Command::new(&executable).env("PROLIFT_GC", collection));
        let mut lines: Lines = out
            .lines()
            .filter_map(|line| line.split_once(' '))
            .map(|(query, rest)| (query.into(), rest.into()))
            .collect();
        lines.extend(fault.map(|fault| (String::new(), fault)));
        lines
    };
    Ok(collections.iter().map(lines).collect())
}

fn source(programs: &[Program], text: fn(&Program, usize) -> String) -> String {
    programs.iter().enumerate().map(|(number, program)| text(program, number)).collect()
}

fn query_name(query: &str, number: usize) -> String {
    query.replace('#', &number.to_string())
}

/// Programs with what the reference prints for them, and with no query that it finds too costly.
struct Batch {
    programs: Vec<Program>,
    expected: Lines,
}

impl Batch {
    fn new(mut programs: Vec<Program>) -> Batch {
        let text = format!("{REFERENCE}{}", source(&programs, Program::for_reference));
        let expected = run(&text, programs.len(), EMULATOR, &["normal"]).unwrap().remove(0);
        assert_eq!(expected.get(""), None, "the reference did not finish");
        for (number, program) in programs.iter_mut().enumerate() {
            program.queries.retain(|query| !expected[&query_name(query, number)].contains("too_costly"));
        }
        Batch { programs, expected }
    }

    /// The first program on which `engine` departs from the reference, and how it does.
    fn first_fault(&self, engine: &str) -> Option<(Program, String)> {
        let collections = ["normal", "always"];
        let runs = match run(&source(&self.programs, Program::for_compiler), self.programs.len(), engine, &collections)
        {
            Ok(runs) => runs,
            Err(fault) if self.programs.len() == 1 => return Some((self.programs[0].clone(), fault)),
            Err(fault) => {
                let halves = self.programs.chunks(self.programs.len().div_ceil(2));
                let culprit = halves.into_iter().find_map(|half| Batch::new(half.to_vec()).first_fault(engine));
                return Some(culprit.unwrap_or_else(|| panic!("only the whole batch fails: {fault}")));
            }
        };
        for (number, program) in self.programs.iter().enumerate() {
            for name in program.queries.iter().map(|query| query_name(query, number)) {
                let expected = &self.expected[&name];
                if let Some((lines, gc)) =
                    runs.iter().zip(collections).find(|(lines, _)| lines.get(&name) != Some(expected))
                {
                    let found = lines.get(&name).or(lines.get("")).map_or("nothing", String::as_str);
                    return Some((
                        program.clone(),
                        format!("with PROLIFT_GC={gc}\n   found: {found}\nexpected: {expected}"),
                    ));
                }
            }
        }
        runs.iter().for_each(|lines| assert_eq!(lines.get(""), None, "{engine} fails after its last query"));
        None
    }
}

fn shrink(mut fault: (Program, String), engine: &str) -> (Program, String) {
    while let Some(smaller) =
        fault.0.simpler().chunks(BATCH).find_map(|some| Batch::new(some.to_vec()).first_fault(engine))
    {
        fault = smaller;
    }
    fault
}

fn variant_flags() -> Vec<String> {
    std::env::var("TEST_FLAGS").unwrap_or_default().split_whitespace().map(String::from).collect()
}

fn setting(name: &str, usual: usize) -> usize {
    std::env::var(name).map_or(usual, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

#[test]
fn every_engine_agrees_with_the_reference() {
    let (count, first) = (setting("PROLIFT_RANDOM_PROGRAMS", USUAL_PROGRAMS), setting("PROLIFT_RANDOM_SEED", 0));
    for seed in first..first + count.div_ceil(BATCH) {
        let features = Features { closures: seed % 2 == 1, coroutines: seed % 4 >= 2, assignment: seed % 3 == 2 };
        let mut rng = fastrand::Rng::with_seed(seed as u64);
        let batch = Batch::new((0..BATCH).map(|_| generate::program(&mut rng, features)).collect());
        let answered = batch.expected.values().filter(|line| line.contains('[') && !line.contains("raised")).count();
        assert!(answered * 5 > batch.expected.len(), "too few of the queries of seed {seed} have an answer");
        for engine in ENGINES.into_iter().filter(|&engine| engine != "-O2" || variant_flags().is_empty()) {
            if let Some(fault) = batch.first_fault(engine) {
                let (program, difference) = shrink(fault, engine);
                panic!("seed {seed}, {engine}, {difference}\n\n{}", program.for_compiler(0));
            }
        }
    }
}
