//! Lets the goals of `A & B` run in the versions that they would have in `A, B`.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::compile::{Mode, Replacement};
use prolift_frontend::term::{Clause, Term, Var};
use prolift_frontend::wam::{PredicateId, ProcedureId};
use prolift_runtime::parallel::Version;

use super::Program;
use super::closures::is_specialized;

impl Program<'_> {
    /// A predicate of `library(parallel)`, if that is loaded.
    fn parallel_predicate(&mut self, name: &str, arity: u32) -> Option<PredicateId> {
        let (module, name) = self.m.atoms.find("parallel").zip(self.m.atoms.find(name))?;
        self.m.database.find(module, Functor::new(name, arity)).filter(|_| !self.is_own_module(module))
    }

    /// `sketch(Goals, Sketch)` as code that leaves out each variable of `Goals` that is unbound when it runs.
    pub(super) fn expand_sketch(&mut self, id: PredicateId, args: &[Term]) -> Option<Replacement> {
        let [goals, sketch] = args else { return None };
        (self.parallel_predicate("sketch", 2)? == id).then_some(())?;
        let (_, sides) = goals.as_callable()?;
        sides.iter().all(|side| side.as_var().is_none()).then_some(())?;
        let mut variables: Vec<Var> = goals.vars().collect();
        variables.sort_unstable_by_key(|var| var.0);
        variables.dedup();

        // The clause has the goals' variables, then the sketch, and then the sketch's variables.
        let (count, nonvar) = (variables.len() as u32, self.m.intern("nonvar"));
        let (own, sketched) = (|index| Term::Var(Var(index)), |index| Term::Var(Var(count + 1 + index)));
        let pair = |name, left, right| Term::compound(name, vec![left, right]);
        let number = |var: Var| variables.partition_point(|other| other.0 < var.0) as u32;
        let last = pair(Atom::EQUALS, own(count), goals.substitute(&mut |var| sketched(number(var))));
        let body = (0..count).fold(last, |rest, index| {
            let test = Term::compound(nonvar, vec![own(index)]);
            let kept = pair(Atom::ARROW, test, pair(Atom::EQUALS, sketched(index), own(index)));
            pair(Atom::COMMA, pair(Atom::SEMICOLON, kept, Term::Atom(Atom::TRUE)), rest)
        });
        let head = Term::callable(Atom::CALL, (0..=count).map(own).collect());
        let clause = Clause { module: Atom::SYSTEM, head, body, var_count: 2 * count + 1, line: None };
        Some(Replacement::Clauses(
            [clause].into(),
            variables.into_iter().map(Term::Var).chain([sketch.clone()]).collect(),
        ))
    }

    /// Tells workers of the versions that differ from general ones only in their new variables. Returns whether
    /// there may be workers.
    pub(super) fn prepare_for_workers(&mut self) -> bool {
        if self.parallel_predicate("&", 2).is_none() {
            return false;
        }
        let procedures = (0..).map(ProcedureId).map_while(|it| Some((it, self.modes.requested(it)?)));
        for (procedure, (predicate, modes)) in procedures {
            let fresh =
                (0..u64::BITS).zip(&modes).fold(0, |bits, (at, &mode)| bits | u64::from(mode == Mode::Fresh) << at);
            let plain = modes.iter().filter(|&&mode| mode == Mode::Any).count();
            if fresh != 0 && fresh.count_ones() as usize + plain == modes.len() && !is_specialized(predicate) {
                self.m.loader.saved.versions.push(Version { predicate, fresh, procedure });
            }
        }
        true
    }
}
