//! The `prolift` command.

#![forbid(unsafe_code)]

mod bench;
mod build;
mod check;
mod cli;
mod depfile;
mod diagnostics;
mod doc;
mod embedded;
mod link;
mod load;
mod manual;
mod mistakes;
mod output;
mod profile;
mod progress;
mod references;
mod repl;
mod run;
mod scratch;
mod session;
mod target;
mod test;
mod undefined;
mod variant;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::cli::{Cli, Command};
use crate::diagnostics::Failure;

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Build(arguments) => build::command(&arguments),
        Command::Run(arguments) => run::command(&arguments),
        Command::Repl(arguments) => repl::command(&arguments),
        Command::Check(arguments) => check::command(&arguments),
        Command::Test(arguments) => test::command(&arguments),
        Command::Bench(arguments) => bench::command(&arguments),
        Command::Profile(arguments) => profile::command(arguments),
        Command::Survey(arguments) => bench::survey(&arguments),
        Command::Target(command) => target::command::run(&command),
        Command::Doc(arguments) => doc::command(&arguments),
        Command::Header => print(embedded::PROLIFT_HEADER.as_bytes()),
        Command::Manual => print(&manual::page()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "prolift", &mut script);
            print(&script)
        }
    };
    outcome.unwrap_or_else(|failure| {
        failure.print();
        ExitCode::FAILURE
    })
}

fn print(text: &[u8]) -> Result<ExitCode, Failure> {
    output::print(text)?;
    Ok(ExitCode::SUCCESS)
}
