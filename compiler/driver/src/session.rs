//! A machine inside the `prolift` process, for the commands that run Prolog without building it.
//!
//! It loads files as `consult/1` does, so a directive runs when it is read.

use std::process::ExitCode;

use prolift_frontend::atom::{Atom, ListStyle};
use prolift_runtime::error::{Raised, Result};
use prolift_runtime::machine::Machine;
use prolift_runtime::term::Term;

use crate::cli::LoadArguments;
use crate::diagnostics::Failure;
use crate::embedded;

pub struct Session {
    pub machine: Box<Machine>,
}

impl Session {
    pub fn start(load: &LoadArguments) -> std::result::Result<Session, Failure> {
        let style = if load.iso { ListStyle::Iso } else { ListStyle::Reserved };
        let mut machine = Machine::boot(style, &embedded::standard_prolog())?;
        machine.set_arguments(vec!["prolift".into()]);
        for (alias, folder) in &load.search_paths {
            let arguments = [machine.atom(alias), machine.atom(folder)];
            machine.call_system("$add_search_path", &arguments).map_err(|error| machine.describe_escape(error))?;
        }
        Ok(Session { machine })
    }

    /// Solves `module:name(arguments...)` once, where `module` is that of the bundled `library`.
    pub fn call(
        &mut self,
        (library, module): (&str, &str),
        name: &str,
        arguments: impl FnOnce(&mut Machine) -> Result<Vec<Term>>,
    ) -> Result<bool> {
        let m = &mut *self.machine;
        let library = m.atom(library);
        let load = [m.structure("library", &[library])?, Term::NIL];
        m.call_system("use_module", &load)?;
        let arguments = arguments(m)?;
        let goal = if arguments.is_empty() { m.atom(name) } else { m.structure(name, &arguments)? };
        let module = m.atom(module);
        let qualified = m.compound(Atom::COLON, &[module, goal])?;
        m.solve_once(qualified)
    }

    /// Halts as a program would, with status 0 after success and 1 after failure, unless it has halted already.
    pub fn finish(mut self, outcome: Result<bool>) -> std::result::Result<ExitCode, Failure> {
        let halted =
            outcome.and_then(|succeeded| self.machine.call_system("halt", &[Term::count((!succeeded).into())]));
        let Err(error) = halted else { return Ok(ExitCode::FAILURE) };
        match *error.raised() {
            Raised::Halt(status) => Ok(ExitCode::from(status as u8)),
            _ => Err(self.machine.describe_escape(error).into()),
        }
    }
}

/// The list of `names` as atoms.
pub fn atom_list(m: &mut Machine, names: &[String]) -> Result<Term> {
    let atoms: Vec<Term> = names.iter().map(|name| m.atom(name)).collect();
    m.list(&atoms)
}
