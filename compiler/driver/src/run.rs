//! `prolift run`: builds in a temporary folder, and runs the result.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus};

use crate::build;
use crate::cli::{CompileArguments, RunArguments};
use crate::diagnostics::Failure;
use crate::scratch::Scratch;

pub fn command(RunArguments { compile, arguments }: &RunArguments) -> Result<ExitCode, Failure> {
    let emulator = compile.target().emulator()?;
    let (scratch, executable) = build::temporary_executable(compile)?;
    if let Some((emulator, flags)) = emulator {
        let ran = emulator.command().args(flags).arg(&executable).args(arguments).status();
        return Ok(ran.map(exit_code).map_err(|error| emulator.cannot_start("run the program", &error))?);
    }
    Ok(start(scratch, &executable, compile, arguments)?)
}

/// The command that runs `executable` under the name that `prolift build` would give it.
fn program(executable: &Path, compile: &CompileArguments, arguments: &[OsString]) -> Command {
    let (mut command, _name) = (Command::new(executable), build::named_after_source(compile, "", ""));
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, _name);
    command.args(arguments);
    command
}

fn cannot_run(error: io::Error) -> String {
    format!("cannot run the program: {error}")
}

/// Runs an executable for this machine to its end.
pub fn wait_for(executable: &Path, compile: &CompileArguments, arguments: &[OsString]) -> Result<ExitStatus, String> {
    program(executable, compile, arguments).status().map_err(cannot_run)
}

/// The program takes the place of this process, so it alone receives signals and gives the exit status.
#[cfg(target_os = "linux")]
fn start(
    scratch: Scratch,
    executable: &Path,
    compile: &CompileArguments,
    arguments: &[OsString],
) -> Result<ExitCode, String> {
    use std::os::fd::AsRawFd;
    use std::os::unix::process::CommandExt;

    let file = std::fs::File::open(executable).map_err(cannot_run)?;
    drop(scratch);
    Err(cannot_run(program(format!("/proc/self/fd/{}", file.as_raw_fd()).as_ref(), compile, arguments).exec()))
}

#[cfg(not(target_os = "linux"))]
fn start(
    _scratch: Scratch,
    executable: &Path,
    compile: &CompileArguments,
    arguments: &[OsString],
) -> Result<ExitCode, String> {
    wait_for(executable, compile, arguments).map(exit_code)
}

/// The program's status, or as a shell has it, 128 more than the signal that ended it.
pub fn exit_code(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return ExitCode::from(128 + signal as u8);
    }
    status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8))
}
