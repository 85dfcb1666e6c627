//! Hands stored clauses to the clause compiler, and tells it what their goals stand for.
//!
//! Code that is compiled while a program runs builds its ground terms afresh, since nothing is known
//! of whether the program will assign to them.

use prolift_frontend::atom::{Atom, Functor, ListStyle};
use prolift_frontend::compile::{self, Environment, Options, Resolution};
use prolift_frontend::term::{self as tree, Clause};
use prolift_frontend::wam::PredicateId;

use super::flat::first_argument;
use super::occurs::with_linear_head;
use super::{Kind, Place};
use crate::arithmetic::Evaluable;
use crate::builtins;
use crate::emulator::Code;
use crate::error::Result;
use crate::machine::Machine;
use crate::term::Term;

impl Environment for Machine {
    /// It does not autoload. A goal with no definition calls the entry in its own module.
    fn resolve(&mut self, module: Atom, functor: Functor) -> Resolution {
        let Some(id) = self.rely_on_definition(module, functor) else {
            let id = self.predicate(module, functor);
            self.database.get(id).has_callers = true;
            return Resolution::Predicate { id, meta: 0, system: false };
        };
        let predicate = self.database.get(id);
        match predicate.kind {
            Kind::Builtin(id) => Resolution::Builtin { id, contextual: builtins::by_id(id).contextual },
            _ => Resolution::Predicate {
                id: predicate.attributes.redirect.unwrap_or(id),
                meta: predicate.meta,
                system: predicate.module == Atom::SYSTEM,
            },
        }
    }

    fn is_evaluable(&mut self, functor: Functor) -> bool {
        Evaluable::of(&self.atoms, functor).is_some()
    }

    fn list_style(&self) -> ListStyle {
        self.atoms.style()
    }

    fn may_check_occurs(&self) -> bool {
        self.database.settings.may_check_occurs
    }

    fn system_predicate(&mut self, name: &str, arity: u32) -> PredicateId {
        self.system_entry(name, arity)
    }
}

impl Machine {
    /// A predicate's clauses, in order, as the compiler takes them.
    pub fn clause_trees(&mut self, id: PredicateId) -> Result<Vec<Clause>> {
        let clauses = self.database.get(id).stored_clauses(false);
        clauses.iter().map(|(cells, _)| self.stored_tree(id, cells)).collect()
    }

    /// Where each of [`Machine::clause_trees`] starts.
    pub fn clause_places(&mut self, id: PredicateId) -> Vec<Option<Place>> {
        self.database.get(id).stored_clauses(false).into_iter().map(|(_, place)| place).collect()
    }

    /// Only the clauses that have a body, each with its place. A table's facts are not read.
    pub fn rule_trees(&mut self, id: PredicateId) -> Result<Vec<(Clause, Option<Place>)>> {
        let rules = self.database.get(id).stored_clauses(true);
        rules.iter().map(|(cells, place)| Ok((self.stored_tree(id, cells)?, *place))).collect()
    }

    fn stored_tree(&mut self, id: PredicateId, cells: &[Term]) -> Result<Clause> {
        let (module, functor) = self.database.key(id);
        self.on_borrowed_heap(|m| {
            let (head, body) = m.instantiate(functor, cells)?;
            m.clause_tree(module, head, body)
        })
    }

    /// Runs `work`, which leaves nothing that points to the terms it makes, and frees those.
    fn on_borrowed_heap<T>(&mut self, work: impl FnOnce(&mut Machine) -> T) -> T {
        let top = self.regs.h;
        let outcome = work(self);
        self.regs.h = top;
        outcome
    }

    fn clause_tree(&mut self, module: Atom, head: Term, body: Term) -> Result<Clause> {
        let clause = self.compound(Atom::NECK, &[head, body])?;
        self.project_goals(module, clause, first_argument(clause).plus(1))?;
        let (clause, var_count) = self.to_tree(clause)?;
        let Some((_, [head, body])) = tree::Term::as_callable(&clause) else { unreachable!("it is a rule") };
        let clause = Clause { module, head: head.clone(), body: body.clone(), var_count, line: None };
        Ok(if self.may_check_occurs() { with_linear_head(clause) } else { clause })
    }

    /// Compiles and assembles clauses, unless they are too large for that.
    pub(crate) fn compile_clauses(&mut self, clauses: &[Clause]) -> Option<Code> {
        self.free_retired_code();
        let procedure = compile::compile(self, clauses, Options::at_run_time(false)).ok()?;
        Some(self.assemble(&procedure))
    }

    pub(super) fn compile_predicate(&mut self, id: PredicateId) -> Result<Option<Code>> {
        let clauses = self.clause_trees(id)?;
        Ok(self.compile_clauses(&clauses))
    }

    /// Compiles one clause, with the level that its cuts go back to as an extra argument.
    pub(super) fn compile_rule(&mut self, id: PredicateId, cells: &[Term]) -> Result<Option<Code>> {
        let (module, functor) = self.database.key(id);
        let clause = self.on_borrowed_heap(|m| {
            let (head, body) = m.instantiate(functor, cells)?;
            let level = m.new_var()?;
            let body = m.convert_body(body, Some(level))?;
            let arguments: Vec<_> =
                head.as_compound().into_iter().flat_map(|head| head.args()).chain([level]).collect();
            let head = m.compound(functor.name, &arguments)?;
            m.clause_tree(module, head, body)
        })?;
        Ok(self.compile_clauses(&[clause]))
    }
}
