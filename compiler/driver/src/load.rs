//! Loads a program and reports what is wrong with its source.

use prolift_runtime::loader::{Diagnostic, Loaded, Program, Severity};

use crate::cli::LoadArguments;
use crate::diagnostics::{self, Failure};
use crate::embedded;
use crate::progress::{Phase, Progress};

/// Fails if the source has errors, unless the arguments say to keep going.
pub fn program(
    files: &[String],
    goal: Option<&str>,
    arguments: &LoadArguments,
    progress: &Progress,
) -> Result<Loaded, Failure> {
    progress.enter(Phase::Loading);
    let LoadArguments { iso, search_paths, keep_going, stack_limit } = arguments;
    let program = Program {
        files: files.to_vec(),
        goal: goal.map(String::from),
        iso: *iso,
        search_paths: search_paths.clone(),
        stack_limit: *stack_limit,
        meter: progress.meter.clone(),
    };
    let loaded = program.load(&embedded::standard_prolog())?;
    progress.suspend(|| diagnostics::print(&loaded.diagnostics, &loaded.machine.loader.library));

    // An error with no place is about the command line, and leaving out a clause does not mend it.
    let is_fatal = |found: &Diagnostic| found.severity == Severity::Error && !(*keep_going && found.place.is_some());
    if loaded.diagnostics.iter().any(is_fatal) { Err(Failure::Reported) } else { Ok(loaded) }
}
