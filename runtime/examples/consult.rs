//! Runs a program as its executable would, on the emulator and with no compiler behind it.
//!
//! `consult [--iso] [--std FOLDER] FILE... [-g GOAL] [-- ARGUMENT...]`
//!
//! It reads `std-prolog` when it starts, so a change there needs no rebuild. The folder is that of `--std`, or else
//! that of `PROLIFT_STD`, or else the one beside these sources.

use std::path::PathBuf;
use std::process::ExitCode;

use prolift_runtime::loader::{Diagnostic, Loaded, Program, StandardProlog};

const USAGE: &str = "usage: consult [--iso] [--std FOLDER] FILE... [-g GOAL] [-- ARGUMENT...]";

fn main() -> ExitCode {
    match run() {
        Ok(status) => ExitCode::from(status as u8),
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<i32, String> {
    let beside_sources = concat!(env!("CARGO_MANIFEST_DIR"), "/../std-prolog");
    let mut folder = std::env::var_os("PROLIFT_STD").map_or(beside_sources.into(), PathBuf::from);
    let mut program = Program::default();
    let mut arguments = std::env::args();
    let mut argv: Vec<String> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--iso" => program.iso = true,
            "--std" => folder = arguments.next().ok_or(USAGE)?.into(),
            "-g" => program.goal = Some(arguments.next().ok_or(USAGE)?),
            "--" => argv.extend(&mut arguments),
            option if option.starts_with('-') => return Err(USAGE.into()),
            _ => program.files.push(argument),
        }
    }
    let prolog = StandardProlog::read(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let Loaded { mut machine, diagnostics, .. } = program.load(&prolog)?;
    for Diagnostic { severity, message, place } in diagnostics {
        let place = place.map(|place| format!("{}:{}:{}: ", place.file, place.line, place.column));
        eprintln!("{}{}: {message}", place.unwrap_or_default(), severity.name());
    }
    machine.set_arguments(argv);
    Ok(machine.run_program())
}
