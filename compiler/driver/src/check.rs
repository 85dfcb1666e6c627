//! `prolift check`: loads a program as a build does, and reports its likely mistakes without running or compiling it.

use std::process::ExitCode;

use clap::{Args, ValueHint};
use prolift_runtime::loader::Loaded;

use crate::cli::LoadArguments;
use crate::diagnostics::{self, Failure};
use crate::progress::Progress;
use crate::{load, mistakes, undefined};

#[derive(Args)]
pub struct CheckArguments {
    /// Source files, loaded in order
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<String>,

    #[command(flatten)]
    load: LoadArguments,
}

/// Fails if it has anything to say, so that it can guard a commit.
pub fn command(CheckArguments { files, load }: &CheckArguments) -> Result<ExitCode, Failure> {
    // Naming a goal lets a library, which has none, be checked too.
    let Loaded { mut machine, diagnostics, .. } = load::program(files, Some("true"), load, &Progress::start())?;
    let mut found = undefined::find(&mut machine);
    found.extend(mistakes::find(&mut machine));
    found.sort_by(|a, b| a.place.cmp(&b.place));
    diagnostics::print(&found, &machine.loader.library);
    if diagnostics.is_empty() && found.is_empty() { Ok(ExitCode::SUCCESS) } else { Err(Failure::Reported) }
}
