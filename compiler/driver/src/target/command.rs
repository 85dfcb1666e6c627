//! `prolift target list` and `prolift target add`.

use std::process::ExitCode;

use super::runtime::Runtime;
use super::{TARGETS, Target};
use crate::cli::TargetCommand;
use crate::diagnostics::Failure;
use crate::output;

pub fn run(command: &TargetCommand) -> Result<ExitCode, Failure> {
    let text = match command {
        TargetCommand::List => list()?,
        TargetCommand::Add { target, variant } => {
            let runtime = Runtime { target: target.clone().unwrap_or(Target::HOST), variant: variant.difference()? };
            let library = runtime.add()?;
            if let Some(missing) = missing_linker(&runtime.target) {
                eprintln!("note: {missing}");
            }
            format!("{}\n", library.display())
        }
    };
    output::print(text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

fn missing_linker(target: &Target) -> Option<String> {
    let check = |compiler: super::Tool| compiler.run(compiler.command().arg("--version"), "link an executable");
    target.compiler().and_then(check).err()
}

fn list() -> Result<String, String> {
    let mut targets = vec![Target::HOST];
    for cross in TARGETS {
        targets.extend(Some(Target::parse(cross.triple)?).filter(|target| !target.is_host()));
    }
    let mut table = format!("{:29} {:10} LINKER\n", "TARGET", "RUNTIME");
    for target in targets {
        let runtime = match (Runtime { target: target.clone(), variant: None }).library(None) {
            _ if target.is_host() => "built in",
            Ok(_) => "added",
            Err(_) => "not added",
        };
        let linker = match target.compiler() {
            Ok(compiler) if compiler.is_installed() => compiler.name().display().to_string(),
            Ok(compiler) => format!("{} (not installed)", compiler.name().display()),
            Err(_) => "(name one with --linker)".into(),
        };
        table += &format!("{:29} {runtime:10} {linker}\n", target.triple.to_string());
    }
    Ok(table)
}
