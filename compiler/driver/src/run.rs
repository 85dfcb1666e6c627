//! `prolift run`: builds in a temporary folder, and runs the result.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus};

use crate::build;
use crate::cli::RunArguments;
use crate::diagnostics::Failure;
use crate::scratch::Scratch;

pub fn command(RunArguments { compile, arguments }: &RunArguments) -> Result<ExitCode, Failure> {
    let emulator = compile.target().emulator()?;
    let (scratch, executable) = build::temporary_executable(compile)?;
    if let Some((emulator, flags)) = emulator {
        let ran = emulator.command().args(flags).arg(&executable).args(arguments).status();
        return Ok(ran.map(exit_code).map_err(|error| emulator.cannot_start("run the program", &error))?);
    }
    let name = build::named_after_source(compile, "", "");
    start(scratch, &executable, &name, arguments).map_err(|error| format!("cannot run the program: {error}").into())
}

/// The program takes the place of this process, so it alone receives signals and gives the exit status.
#[cfg(target_os = "linux")]
fn start(scratch: Scratch, executable: &Path, name: &Path, arguments: &[OsString]) -> io::Result<ExitCode> {
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;

    let file = std::fs::File::open(executable)?;
    drop(scratch);
    Err(Command::new(format!("/proc/self/fd/{}", file.as_raw_fd())).arg0(name).args(arguments).exec())
}

#[cfg(not(target_os = "linux"))]
fn start(_scratch: Scratch, executable: &Path, _name: &Path, arguments: &[OsString]) -> io::Result<ExitCode> {
    Command::new(executable).args(arguments).status().map(exit_code)
}

fn exit_code(status: ExitStatus) -> ExitCode {
    status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8))
}
