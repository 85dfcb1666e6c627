//! What the built-ins need from the operating system beyond the standard library.
//!
//! Invariant: `unix.rs` and `windows.rs` offer the same functions.

pub mod calendar;
mod clock;
pub mod paths;
pub mod strftime;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;
pub mod wildcard;

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::{Child, Command};

pub use self::clock::cpu_time;
pub use self::system::{
    SIGNALS, descriptor, ending_signal, entropy, file_of, has_ample_address_space, identity, ignore_closed_pipes,
    local_zone, may_access, private, read_key, send_signal, shell_command, write_standard_output,
};
use crate::error::{Error, Part, Result};
use crate::machine::Machine;

/// A way to use a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Write,
    Execute,
}

/// What a program has done to the world outside that must be remembered.
#[derive(Default)]
pub struct World {
    /// Changes to the environment, which children inherit. The process's own is never written, since
    /// other threads may be reading it.
    environment: BTreeMap<String, Option<String>>,
    /// Children that have not been waited for, by process id.
    pub children: BTreeMap<u32, Child>,
    /// Removed when the program ends.
    pub temporary_files: Vec<PathBuf>,
}

impl World {
    pub fn variable(&self, name: &str) -> Option<String> {
        match self.environment.get(name) {
            Some(changed) => changed.clone(),
            None => std::env::var_os(name).map(|value| value.to_string_lossy().into_owned()),
        }
    }

    pub fn set_variable(&mut self, name: String, value: Option<String>) {
        self.environment.insert(name, value);
    }

    pub fn variables(&self) -> BTreeMap<String, String> {
        let lossy = |text: OsString| text.to_string_lossy().into_owned();
        let names = std::env::vars_os().map(|(name, _)| lossy(name)).chain(self.environment.keys().cloned());
        names.filter_map(|name| self.variable(&name).map(|value| (name, value))).collect()
    }

    /// A command that runs `program` in the environment as this program sees it.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        self.with_environment(Command::new(program))
    }

    /// A command that has the system's shell run `line`.
    pub fn shell(&self, line: &str) -> Command {
        self.with_environment(shell_command(line))
    }

    fn with_environment(&self, mut command: Command) -> Command {
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }
}

impl Machine {
    /// The last thing a program does: flushes every stream and removes its temporary files.
    pub fn leave_world(&mut self) -> Result<()> {
        flush_c_streams();
        let flushed = self.flush_all();
        for path in self.world.temporary_files.drain(..) {
            // The program may never have made it, or have removed it.
            _ = std::fs::remove_file(path);
        }
        flushed
    }
}

/// Sends on what foreign code has printed, so that it keeps its place among Prolog's output.
pub fn flush_c_streams() {
    // SAFETY: a null stream stands for all of them.
    unsafe { libc::fflush(std::ptr::null_mut()) };
}

/// The system's own words for an error.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

/// The error for a failed `action` on `culprit`, which is a `kind` of thing.
#[cold]
pub fn refusal(error: &io::Error, action: &'static str, kind: &'static str, culprit: impl Into<Part>) -> Error {
    let formal = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Error::existence(kind, culprit),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::resource("disk_space"),
        ErrorKind::OutOfMemory => Error::resource("memory"),
        ErrorKind::InvalidFilename => Error::representation("max_path_length"),
        ErrorKind::InvalidInput => Error::domain(kind, culprit),
        _ if system::is_out_of_files(error) => Error::resource("max_files"),
        _ => Error::permission(action, kind, culprit),
    };
    formal.with_message(describe(error))
}
