//! One untimed run on the emulator, which counts a program's inferences and finds out whether it names its own goal.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use prolift_runtime::loader::{Loaded, Program, Role};
use prolift_runtime::os::describe;
use serde::{Deserialize, Serialize};

use super::measure::Stopwatch;
use super::systems::{Launch, Subject};
use crate::diagnostics::Failure;
use crate::embedded;

#[derive(Serialize, Deserialize)]
pub struct Survey {
    pub inferences: u64,
    /// Whether the program runs a goal that its source does not ask for, as other systems must then be told to.
    pub is_main_implied: bool,
}

#[derive(Args)]
pub struct SurveyArguments {
    #[arg(long)]
    findings: PathBuf,
    #[arg(long)]
    goal: Option<String>,
    #[arg(long)]
    iso: bool,
    files: Vec<String>,
}

/// Surveys `subject` in another process.
pub fn take(subject: &Subject, stopwatch: &Stopwatch, input: Option<&Path>) -> Result<Survey, String> {
    let findings = stopwatch.scratch.path().join("survey");
    stopwatch.run(&Launch::of_prolift(["survey".into(), "--findings".into(), findings.into()], subject)?, input)?;
    serde_json::from_str(&stopwatch.read("survey")).map_err(|error| format!("cannot be surveyed: {error}"))
}

/// That other process.
pub fn survey(SurveyArguments { findings, goal, iso, files }: &SurveyArguments) -> Result<ExitCode, Failure> {
    let program = Program { files: files.clone(), goal: goal.clone(), iso: *iso, ..Program::default() };
    let Loaded { mut machine, .. } = program.load(&embedded::standard_prolog())?;
    let is_main_implied = machine.loader.saved.steps.iter().any(|step| step.role == Role::Main && step.place.is_none());
    machine.set_arguments(vec!["prolift".into()]);
    let before = machine.inferences();
    let status = machine.run_program();
    let found = serde_json::json!(Survey { inferences: machine.inferences() - before, is_main_implied });
    fs::write(findings, found.to_string())
        .map_err(|error| format!("cannot write {}: {}", findings.display(), describe(&error)))?;
    Ok(ExitCode::from(status as u8))
}
