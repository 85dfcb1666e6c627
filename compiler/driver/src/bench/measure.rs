//! Runs one process, and accounts for its processor time and memory.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{io, thread};

use prolift_runtime::os::describe;
use wait4::{ResUse, Wait4};

use super::systems::Launch;
use crate::scratch::Scratch;

/// How often a process is looked at. The figures come from the system, and do not depend on it.
const GLANCE: Duration = Duration::from_millis(5);

pub struct Run {
    /// User and system time together.
    pub seconds: f64,
    pub peak_bytes: u64,
}

pub struct Stopwatch<'a> {
    pub scratch: &'a Scratch,
    pub patience: Duration,
}

impl Stopwatch<'_> {
    /// Runs a process that must succeed. An error continues a sentence about it, and then quotes its own messages.
    pub fn run(&self, launch: &Launch, input: Option<&Path>) -> Result<Run, String> {
        let input = match input {
            Some(path) => File::open(path)
                .map_err(|error| format!("cannot read {}: {}", path.display(), describe(&error)))?
                .into(),
            None => Stdio::null(),
        };
        match self.finish(launch, input).map_err(|error| format!("cannot be started: {}", describe(&error)))? {
            Some(ResUse { status, rusage }) if status.success() => {
                Ok(Run { seconds: (rusage.utime + rusage.stime).as_secs_f64(), peak_bytes: rusage.maxrss })
            }
            Some(ResUse { status, .. }) => Err(format!("ends with {status}\n{}", self.read("stderr").trim())),
            None if self.scratch.is_interrupted() => Err("was interrupted".into()),
            None => Err(format!("takes over {} s\n--timeout allows longer", self.patience.as_secs())),
        }
    }

    /// What the process used, unless it had to be stopped.
    fn finish(&self, launch: &Launch, input: Stdio) -> io::Result<Option<ResUse>> {
        let file = |name| File::create(self.scratch.path().join(name));
        let mut command = Command::new(&launch.program);
        command.envs(launch.variables.iter().map(|(name, value)| (name, value)));
        command.args(&launch.arguments).stdin(input).stdout(file("stdout")?).stderr(file("stderr")?);
        #[cfg(unix)]
        {
            use std::os::unix::{fs::MetadataExt, process::CommandExt};
            // Naming the user, though it is the same, makes the child start by `fork`. One that starts by `vfork`
            // takes this process's peak memory for its own.
            command.uid(self.scratch.path().metadata()?.uid());
        }
        let (mut child, started) = (command.spawn()?, Instant::now());
        while started.elapsed() < self.patience && !self.scratch.is_interrupted() {
            if let Some(used) = child.try_wait4()? {
                return Ok(Some(used));
            }
            thread::sleep(GLANCE);
        }
        child.kill()?;
        child.wait().map(|_| None)
    }

    /// The standard output of the last process.
    pub fn printed(&self) -> String {
        self.read("stdout")
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.scratch.path().join(name)).unwrap_or_default()).into_owned()
    }
}
