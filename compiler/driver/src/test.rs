//! `prolift test`: loads files and runs the plunit tests that they hold.

use std::process::ExitCode;

use clap::{Args, ValueHint};
use prolift_frontend::atom::Atom;
use prolift_runtime::term::Term;

use crate::cli::LoadArguments;
use crate::diagnostics::Failure;
use crate::session::{Session, atom_list};

const PLUNIT: (&str, &str) = ("plunit", "plunit");

#[derive(Args)]
pub struct TestArguments {
    /// Source files, loaded in order; NAME.plt is loaded too if it lies beside NAME.pl
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<String>,

    #[command(flatten)]
    load: LoadArguments,

    /// Run only this unit or test; may be given more than once
    #[arg(long, value_name = "UNIT[:TEST]")]
    only: Vec<String>,

    /// Fail a test that takes longer than this
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    timeout: Option<u32>,
}

pub fn command(TestArguments { files, load, only, timeout }: &TestArguments) -> Result<ExitCode, Failure> {
    let mut session = Session::start(load)?;
    let outcome = session.call(PLUNIT, "test_files", |m| {
        let keep_going = Term::atom(if load.keep_going { Atom::TRUE } else { Atom::FALSE });
        Ok(vec![atom_list(m, files)?, atom_list(m, only)?, Term::count(timeout.unwrap_or(0) as usize), keep_going])
    });
    session.finish(outcome)
}
