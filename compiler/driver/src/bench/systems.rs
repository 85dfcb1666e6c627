//! How each Prolog system is told to run a program.

use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, path};

use clap::ValueEnum;
use prolift_runtime::os::describe;

use super::measure::Stopwatch;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum System {
    #[value(skip)]
    Native,
    Emulator,
    Gplc,
    Swipl,
    Yap,
    Ciao,
    ScryerProlog,
}

/// A program to run.
pub struct Subject<'a> {
    pub files: &'a [String],
    pub goal: Option<&'a str>,
    pub iso: bool,
    pub level: u8,
}

/// A command line.
#[derive(Clone)]
pub struct Launch {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
    /// What is added to its environment.
    pub variables: Vec<(&'static str, OsString)>,
}

impl Launch {
    fn new(program: impl Into<PathBuf>) -> Launch {
        Launch { program: program.into(), arguments: Vec::new(), variables: Vec::new() }
    }

    /// A subcommand of this very `prolift`, on `subject`. A process starts with the memory of its parent, so the
    /// one that measures must do no work of its own.
    pub fn of_prolift(words: impl IntoIterator<Item = OsString>, subject: &Subject) -> Result<Launch, String> {
        let program = env::current_exe().map_err(|error| format!("cannot find prolift: {}", describe(&error)))?;
        let goal = subject.goal.map(|goal| format!("--goal={goal}"));
        Ok(Launch::new(program)
            .with(words)
            .with(goal)
            .with(subject.iso.then_some("--iso"))
            .with(["--"])
            .with(subject.files))
    }

    fn with(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Launch {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    pub fn with_variable(mut self, name: &'static str, value: impl Into<OsString>) -> Launch {
        self.variables.push((name, value.into()));
        self
    }

    /// Runs this compiler, and gives the command that runs what it has made.
    fn make(&self, executable: PathBuf, stopwatch: &Stopwatch) -> Result<Launch, String> {
        stopwatch.run(self, None).map_err(|reason| format!("has a build that {reason}"))?;
        Ok(Launch::new(executable))
    }
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            System::Native => "native",
            System::Emulator => "emulator",
            System::Gplc => "gplc",
            System::Swipl => "swipl",
            System::Yap => "yap",
            System::Ciao => "ciao",
            System::ScryerProlog => "scryer-prolog",
        }
    }

    /// Whether it is another Prolog.
    pub fn is_peer(self) -> bool {
        !matches!(self, System::Native | System::Emulator)
    }

    pub fn is_at_hand(self) -> bool {
        let file = format!("{}{}", self.name(), env::consts::EXE_SUFFIX);
        let folders = env::var_os("PATH").unwrap_or_default();
        !self.is_peer() || env::split_paths(&folders).any(|folder| folder.join(&file).is_file())
    }

    /// Builds `subject` for one of Prolift's engines, with more `flags`.
    pub fn build(
        self,
        subject: &Subject,
        flags: impl IntoIterator<Item = OsString>,
        executable: PathBuf,
        stopwatch: &Stopwatch,
    ) -> Result<Launch, String> {
        let words = ["build".into(), format!("-O{}", subject.level), format!("--engine={}", self.name()), "-o".into()];
        let words = words.map(OsString::from).into_iter().chain([executable.clone().into()]).chain(flags);
        Launch::of_prolift(words, subject)?.make(executable, stopwatch)
    }

    /// Builds `subject` if this system has a compiler, and gives the command that runs it.
    pub fn prepare(self, subject: &Subject, stopwatch: &Stopwatch) -> Result<Launch, String> {
        let executable = stopwatch.scratch.path().join(format!("{}{}", self.name(), env::consts::EXE_SUFFIX));
        let absolute = |file| path::absolute(file).map_err(|error| format!("cannot find {file}: {}", describe(&error)));
        let files = subject.files.iter().map(absolute).collect::<Result<Vec<_>, _>>()?;
        let goal = subject.goal.map_or("true", |goal| goal.trim_end().trim_end_matches('.'));
        let script = || stopwatch.scratch.write(&format!("{}.pl", self.name()), script(&files, goal).as_bytes());
        let peer = Launch::new(self.name());
        match self {
            System::Native | System::Emulator => self.build(subject, None, executable, stopwatch),
            System::Gplc => {
                peer.with(["--no-top-level", "-o"]).with([&executable, &script()?]).make(executable, stopwatch)
            }
            System::Swipl => {
                let dialect = subject.iso.then_some("--traditional");
                Ok(peer.with(dialect).with(["-O", "-q", "-f", "none", "-g", goal, "-t", "halt"]).with(files))
            }
            System::Yap => Ok(peer.with(["-q", "-L"]).with([script()?])),
            System::Ciao => Ok(peer.with(["-f", "-q", "-l"]).with([script()?]).with(["-e", "halt"])),
            System::ScryerProlog => Ok(peer.with(["-f"]).with(files).with(["-g", goal, "-g", "halt"])),
        }
    }
}

/// A source in ISO Prolog that holds the program, runs `goal` and halts with a status that tells how that went.
fn script(files: &[PathBuf], goal: &str) -> String {
    let include = |file: &PathBuf| format!(":- include({}).\n", quoted(&file.to_string_lossy()));
    let includes: String = files.iter().map(include).collect();
    let report = "write(user_error, Ball), nl(user_error), halt(2)";
    format!("{includes}:- initialization((catch((\n{goal}\n), Ball, ({report})) -> halt ; halt(1))).\n")
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''").replace('\n', "\\n"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_stays_one_atom() {
        assert_eq!(super::quoted("C:\\it's').\nhalt"), r"'C:\\it''s'').\nhalt'");
    }
}
