//! Spells predicates and WAM code for people.

use std::fmt::Write;

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{Operators, TreeView, WriteOptions, write_term};
use prolift_frontend::term::Term;
use prolift_frontend::wam::{BuiltinId, Callee, Names, PredicateId};
use prolift_runtime::builtins;
use prolift_runtime::machine::Machine;

use crate::program::Unit;

pub struct Listing<'a> {
    pub m: &'a Machine,
    pub units: &'a [Unit],
}

/// `module:name/arity`. Atoms are quoted, so it holds no control character.
pub fn indicator(m: &Machine, id: PredicateId) -> String {
    let ((module, functor), names) = (m.database.key(id), Listing { m, units: &[] });
    format!("{}:{}/{}", names.atom(module), names.atom(functor.name), functor.arity)
}

impl Listing<'_> {
    pub fn text(&self) -> String {
        self.units.iter().fold(String::new(), |mut text, unit| {
            _ = writeln!(text, "procedure {}\n{}", unit.name, unit.procedure.to_text(self));
            text
        })
    }
}

impl Names for Listing<'_> {
    fn atom(&self, atom: Atom) -> String {
        self.term(&Term::Atom(atom))
    }

    fn term(&self, term: &Term) -> String {
        let (mut text, options) = (String::new(), WriteOptions::writeq(self.m.flags.syntax.notation));
        _ = write_term(&mut text, &TreeView(&self.m.atoms), term, Operators(&[]), &options);
        text
    }

    fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Procedure(id) => self.units[id.index()].name.clone(),
            Callee::Predicate(id) => format!("lookup {}", indicator(self.m, id)),
            Callee::Closure(module) => format!("closure in {}", self.atom(module)),
        }
    }

    fn builtin(&self, id: BuiltinId) -> String {
        let builtin = builtins::by_id(id);
        format!("{}/{}", builtin.name, builtin.arity)
    }
}
