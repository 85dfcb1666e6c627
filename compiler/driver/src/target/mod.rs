//! The machines that Prolift builds for, and the tools that each needs.

pub mod command;
mod recipe;
pub mod runtime;
mod sources;

use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::process::Command;

use target_lexicon::{BinaryFormat, HOST, Triple};

/// How to build for a target from another machine.
pub struct Cross {
    pub triple: &'static str,
    /// What the names of its GNU tools start with. Apple's targets have none.
    prefix: Option<&'static str>,
    /// The Debian packages of those tools.
    packages: &'static str,
    /// The command that runs its executables, and the Debian package of that.
    emulator: Option<(&'static [&'static str], &'static str)>,
}

pub const TARGETS: &[Cross] = &[
    Cross {
        triple: "x86_64-unknown-linux-gnu",
        prefix: Some("x86_64-linux-gnu"),
        packages: "gcc-x86-64-linux-gnu libc6-dev-amd64-cross",
        emulator: Some((&["qemu-x86_64", "-L", "/usr/x86_64-linux-gnu"], "qemu-user")),
    },
    Cross {
        triple: "aarch64-unknown-linux-gnu",
        prefix: Some("aarch64-linux-gnu"),
        packages: "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
        emulator: Some((&["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"], "qemu-user")),
    },
    Cross {
        triple: "riscv64gc-unknown-linux-gnu",
        prefix: Some("riscv64-linux-gnu"),
        packages: "gcc-riscv64-linux-gnu libc6-dev-riscv64-cross",
        emulator: Some((&["qemu-riscv64", "-L", "/usr/riscv64-linux-gnu"], "qemu-user")),
    },
    Cross {
        triple: "x86_64-pc-windows-gnu",
        prefix: Some("x86_64-w64-mingw32"),
        packages: "gcc-mingw-w64-x86-64-win32",
        emulator: Some((&["wine"], "wine wine64")),
    },
    Cross { triple: "x86_64-apple-darwin", prefix: None, packages: "", emulator: None },
    Cross { triple: "aarch64-apple-darwin", prefix: None, packages: "", emulator: None },
];

/// The host, or one of [`TARGETS`].
#[derive(Clone)]
pub struct Target {
    pub triple: Triple,
    cross: Option<&'static Cross>,
}

impl Target {
    pub const HOST: Target = Target { triple: HOST, cross: None };

    pub fn parse(name: &str) -> Result<Target, String> {
        if name == HOST.to_string() {
            return Ok(Target::HOST);
        }
        let names = || TARGETS.iter().map(|cross| cross.triple).collect::<Vec<_>>().join("\n  ");
        let cross = TARGETS.iter().find(|cross| cross.triple == name);
        let cross = cross.ok_or_else(|| format!("the targets are\n  {}", names()))?;
        Ok(Target { triple: name.parse().map_err(|error| format!("{error}"))?, cross: Some(cross) })
    }

    pub fn is_host(&self) -> bool {
        self.cross.is_none()
    }

    pub fn executable_suffix(&self) -> &'static str {
        if self.triple.binary_format == BinaryFormat::Coff { ".exe" } else { "" }
    }

    /// One of the binary utilities, such as `ar`. `variable` may name another for the host.
    pub fn utility(&self, name: &str, variable: &str) -> Tool {
        match self.cross {
            Some(Cross { prefix: Some(prefix), packages, .. }) => Tool::packaged(format!("{prefix}-{name}"), packages),
            Some(_) => Tool::packaged(format!("llvm-{name}"), "llvm"),
            None => Tool::from_environment(variable, name, "binutils"),
        }
    }

    /// The C compiler, which also links.
    pub fn compiler(&self) -> Result<Tool, String> {
        match self.cross {
            Some(Cross { prefix: Some(_), .. }) => Ok(self.utility("gcc", "CC")),
            Some(_) => Err(format!(
                "linking for {} needs Apple's SDK\nName a C compiler that has it with --linker, or stop at `--emit obj`",
                self.triple
            )),
            None => Ok(Tool::from_environment("CC", "cc", "gcc libc6-dev")),
        }
    }

    /// What runs the target's executables here, and its first arguments. The host needs nothing.
    pub fn emulator(&self) -> Result<Option<(Tool, &'static [&'static str])>, String> {
        let Some(cross) = self.cross else { return Ok(None) };
        let (words, packages) = cross.emulator.ok_or_else(|| format!("nothing here can run {}", self.triple))?;
        Ok(Some((Tool::packaged(words[0], packages), &words[1..])))
    }
}

/// A program from outside, with what to say if it is missing.
pub struct Tool {
    program: OsString,
    advice: String,
}

impl Tool {
    pub fn new(program: impl Into<OsString>, advice: impl Into<String>) -> Tool {
        Tool { program: program.into(), advice: advice.into() }
    }

    fn packaged(program: impl Into<OsString>, packages: &str) -> Tool {
        Tool::new(program, format!("On Debian and Ubuntu this installs it: apt-get install {packages}"))
    }

    fn from_environment(variable: &str, default: &str, packages: &str) -> Tool {
        match std::env::var_os(variable).filter(|name| !name.is_empty()) {
            Some(program) => Tool::new(program, format!("The environment variable {variable} names it")),
            None => Tool::packaged(default, packages),
        }
    }

    pub fn name(&self) -> &OsStr {
        &self.program
    }

    pub fn command(&self) -> Command {
        Command::new(&self.program)
    }

    pub fn is_installed(&self) -> bool {
        self.command().arg("--version").output().is_ok()
    }

    /// Why it could not be started in order to do `job`.
    pub fn cannot_start(&self, job: &str, error: &std::io::Error) -> String {
        let program = self.program.display();
        match error.kind() {
            ErrorKind::NotFound => format!("cannot find `{program}`, which Prolift needs to {job}\n{}", self.advice),
            _ => format!("cannot run `{program}`: {}", prolift_runtime::os::describe(error)),
        }
    }

    /// Runs one of its commands to do `job`, and gives what it said.
    pub fn run(&self, command: &mut Command, job: &str) -> Result<String, String> {
        let finished = command.output().map_err(|error| self.cannot_start(job, &error))?;
        let said = String::from_utf8_lossy(&finished.stderr).trim_end().to_owned();
        if finished.status.success() {
            Ok(said)
        } else {
            Err(format!("`{}` could not {job}\n{said}", self.program.display()))
        }
    }
}
