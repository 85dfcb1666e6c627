//! The `prolift` command.

#![forbid(unsafe_code)]

mod build;
mod cli;
mod diagnostics;
mod embedded;
mod link;
mod load;
mod output;
mod progress;
mod references;
mod run;
mod scratch;
mod undefined;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::cli::{Cli, Command};

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Build(arguments) => build::command(&arguments),
        Command::Run(arguments) => run::command(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "prolift", &mut script);
            output::print(&script).map(|()| ExitCode::SUCCESS).map_err(Into::into)
        }
    };
    outcome.unwrap_or_else(|failure| {
        failure.print();
        ExitCode::FAILURE
    })
}
