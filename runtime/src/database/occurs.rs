//! Makes compiled code obey the flag `occurs_check`.
//!
//! Compiled unification never looks at the flag. A head in which no variable is repeated cannot make a cycle, so
//! once a program may set the flag, each repetition becomes a call of the built-in `=/2`.

use prolift_frontend::atom::Atom;
use prolift_frontend::term::{Clause, Term, Var};
use rustc_hash::FxHashSet;

use crate::machine::Machine;

impl Machine {
    /// Has all code obey the flag from its next call on.
    pub(crate) fn prepare_occurs_check(&mut self) {
        if !std::mem::replace(&mut self.database.settings.may_check_occurs, true) {
            self.abandon_procedures();
            self.discard_links_and_code(true);
        }
    }

    /// Prepares ahead if `source` sets the flag, so that the clause that does so obeys it too.
    pub(crate) fn foresee_occurs_check(&mut self, source: &str) {
        const SETTER: &str = "set_prolog_flag(";
        if source
            .match_indices(SETTER)
            .any(|(at, _)| source[at + SETTER.len()..].trim_start().starts_with("occurs_check"))
        {
            self.prepare_occurs_check();
        }
    }
}

pub(super) fn with_linear_head(Clause { module, head, mut body, mut var_count, line }: Clause) -> Clause {
    let mut seen = FxHashSet::default();
    let head = head.substitute(&mut |variable| {
        if seen.insert(variable) {
            return Term::Var(variable);
        }
        let stand_in = Term::Var(Var(var_count));
        let equation = Term::compound(Atom::EQUALS, vec![Term::Var(variable), stand_in.clone()]);
        body = Term::compound(Atom::COMMA, vec![equation, body.clone()]);
        var_count += 1;
        stand_in
    });
    Clause { module, head, body, var_count, line }
}
