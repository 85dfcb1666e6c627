//! Builds and runs the Prolog files under `tests/programs` and `tests/diagnostics`.
//!
//! A program `NAME.pl` must print `NAME.out`, and `NAME.err` or nothing on standard error, given `NAME.in`. It is
//! built for the emulator and natively at `-O0` and `-O2`, and each executable runs twice: as it is, and with a
//! collection at every safe point. A `.pl` file with no `.out` is there for others to load. Comments at the top
//! of a program may say:
//!
//! - `% flags: --iso`: more flags for `prolift build`
//! - `% args: a b`: the executable's arguments
//! - `% status: 2`: its exit status, if not 0
//! - `% gc: normal`: it keeps too much alive to collect at every safe point
//! - `% variants: no`: it tests what only the default machine has
//!
//! A diagnostic test is only built. `NAME.err` holds what the build prints, and `% status:` is the build's.
//! `UPDATE=1` rewrites those snapshots.
//!
//! `TEST_TARGET` names another machine to build the programs for, and `TEST_RUNNER` the command that runs them.
//! `TEST_FLAGS` holds more flags for every build. If they choose a variant, `-O1` takes the place of `-O2`.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};
use wait_timeout::ChildExt;

const CONFIGURATIONS: [(&str, &str); 2] = [("emulator", "--engine=emulator"), ("O0", "-O0")];
const TOP_LEVEL: (&str, &str) = ("O2", "-O2");

/// `-O1` has no pass that `-O2` lacks, so it gets only the programs that are written to catch wrong optimisations.
const MIDDLE_LEVEL: (&str, &str) = ("O1", "-O1");

/// Only a program that will never end should meet this.
const PATIENCE: Duration = Duration::from_secs(300);

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests").canonicalize().expect("the tests exist");
    let name = |source: &Path| source.strip_prefix(&root).unwrap_or(source).with_extension("").display().to_string();
    let is_variant = extra_flags().iter().any(|flag| flag.starts_with("--terms") || flag.starts_with("--frames"));
    let highest = if is_variant { MIDDLE_LEVEL } else { TOP_LEVEL };
    let mut trials = Vec::new();
    for source in sources_with(&root.join("programs"), "out") {
        let is_left_out = is_variant && header(&source, "variants").is_ok_and(|words| words == ["no"]);
        let is_searching = !is_variant && source.starts_with(root.join("programs/semantics"));
        for (label, flag) in CONFIGURATIONS.into_iter().chain([highest]).chain(is_searching.then_some(MIDDLE_LEVEL)) {
            let source = source.clone();
            let trial = Trial::test(format!("{}::{label}", name(&source)), move || check_program(&source, flag));
            trials.push(trial.with_ignored_flag(is_left_out));
        }
    }
    for source in sources_with(&root.join("diagnostics"), "err") {
        trials.push(Trial::test(name(&source), move || check_diagnostics(&source)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn extra_flags() -> Vec<String> {
    std::env::var("TEST_FLAGS").unwrap_or_default().split_whitespace().map(String::from).collect()
}

/// The source of each expected result below `folder`.
fn sources_with(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for path in fs::read_dir(folder).expect("the folder exists").map(|entry| entry.expect("it can be read").path()) {
        if path.is_dir() {
            sources.extend(sources_with(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            sources.push(path.with_extension("pl"));
        }
    }
    sources.sort();
    sources
}

/// The words of the header comment `% key: ...`.
fn header(source: &Path, key: &str) -> Result<Vec<String>, Failed> {
    let text = String::from_utf8_lossy(&fs::read(source)?).into_owned();
    let comments = text.lines().map_while(|line| line.strip_prefix('%'));
    let values = comments.filter_map(|comment| comment.trim_start().strip_prefix(key)?.strip_prefix(':'));
    Ok(values.flat_map(str::split_whitespace).map(String::from).collect())
}

fn expected_status(source: &Path) -> Result<i32, Failed> {
    Ok(header(source, "status")?.first().map_or(Ok(0), |status| status.parse())?)
}

/// The text of the file beside `source`, or nothing if there is none.
fn expected_text(source: &Path, extension: &str) -> String {
    String::from_utf8_lossy(&fs::read(source.with_extension(extension)).unwrap_or_default()).into_owned()
}

struct Finished {
    status: Option<i32>,
    out: String,
    err: String,
}

fn finish(command: &mut Command, scratch: &Path) -> Result<Finished, Failed> {
    let (out, err) = (scratch.join("stdout"), scratch.join("stderr"));
    let mut child = command.stdout(File::create(&out)?).stderr(File::create(&err)?).spawn()?;
    let Some(status) = child.wait_timeout(PATIENCE)? else {
        child.kill()?;
        child.wait()?;
        return Err(format!("{command:?} did not end").into());
    };
    let text = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    Ok(Finished { status: status.code(), out: text(out)?, err: text(err)? })
}

fn build(source: &Path, flag: &str, scratch: &Path) -> Result<Finished, Failed> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_prolift"));
    command.current_dir(source.parent().ok_or("a source has a folder")?).stdin(Stdio::null());
    command.arg("build").args(std::env::var("TEST_TARGET").map(|target| format!("--target={target}")));
    command.args(extra_flags());
    command.arg(source).arg(flag).args(header(source, "flags")?).arg("-o").arg(scratch.join("program"));
    finish(&mut command, scratch)
}

fn through_runner(executable: &Path) -> Command {
    let runner = std::env::var("TEST_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().map(Path::new).chain([executable]);
    let mut command = Command::new(words.next().unwrap_or(executable));
    command.args(words);
    command
}

fn check_program(source: &Path, flag: &str) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let built = build(source, flag, scratch.path())?;
    if built.status != Some(0) {
        return Err(format!("it does not build:\n{}", built.err).into());
    }
    compare("the build's output", &built.out, "")?;
    let collections: &[&str] = if header(source, "gc")? == ["normal"] { &["normal"] } else { &["normal", "always"] };
    for collection in collections {
        let folder = tempfile::tempdir()?;
        let mut command = through_runner(&scratch.path().join("program"));
        command.args(header(source, "args")?).current_dir(folder.path()).env("PROLIFT_GC", collection);
        command.stdin(File::open(source.with_extension("in")).map_or(Stdio::null(), Stdio::from));
        let run = finish(&mut command, scratch.path())?;
        let checked = compare("standard error", &run.err, &expected_text(source, "err"))
            .and_then(|()| compare("standard output", &run.out, &expected_text(source, "out")))
            .and(compare_status(run.status, expected_status(source)?));
        checked.map_err(|fault| format!("with PROLIFT_GC={collection}, {fault}"))?;
    }
    Ok(())
}

fn check_diagnostics(source: &Path) -> Result<(), Failed> {
    let scratch = tempfile::tempdir()?;
    let built = build(source, "--engine=emulator", scratch.path())?;
    if std::env::var_os("UPDATE").is_some() {
        fs::write(source.with_extension("err"), &built.err)?;
    }
    compare("standard error", &built.err, &expected_text(source, "err"))?;
    compare_status(built.status, expected_status(source)?)?;
    if scratch.path().join("program").exists() == (built.status == Some(0)) {
        Ok(())
    } else {
        Err("an output must exist if and only if the build succeeds".into())
    }
}

fn compare_status(found: Option<i32>, expected: i32) -> Result<(), String> {
    match found {
        Some(status) if status == expected => Ok(()),
        Some(status) => Err(format!("the status is {status}, not {expected}")),
        None => Err("a signal ended it".into()),
    }
}

/// Names the first line that differs.
fn compare(what: &str, found: &str, expected: &str) -> Result<(), String> {
    fn lines(text: &str) -> impl Iterator<Item = &str> {
        text.split_inclusive('\n').chain(["(the end)"])
    }
    match (1..).zip(lines(found).zip(lines(expected))).find(|(_, (found, expected))| found != expected) {
        Some((line, (found, expected))) => {
            Err(format!("{what} differs at line {line}\n   found: {found:?}\nexpected: {expected:?}"))
        }
        None => Ok(()),
    }
}
