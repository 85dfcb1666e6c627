//! Adds the clauses of a source file, and watches for predicates that are split or defined twice.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;
use rustc_hash::FxHashSet;

use super::{Opening, Place};
use crate::database::{self, Addition, ClauseParts, Kind};
use crate::error::{Outcome, Part, Result};
use crate::machine::Machine;
use crate::term::Term;

const TERM_EXPANSION: &str = "term_expansion";
const GOAL_EXPANSION: &str = "goal_expansion";

/// The predicates for which a file has clauses.
#[derive(Default)]
pub(super) struct Definitions {
    all: FxHashSet<PredicateId>,
    latest: Option<PredicateId>,
    /// Those that have been reported as discontiguous.
    split: FxHashSet<PredicateId>,
}

/// Which kinds of hook apply to the file being read.
#[derive(Clone, Copy)]
pub(super) struct Expansions {
    terms: bool,
    goals: bool,
    hook_names: [Atom; 2],
}

impl Expansions {
    pub(super) fn of_terms(self) -> bool {
        self.terms
    }
}

impl Machine {
    pub(super) fn expansions(&mut self) -> Expansions {
        let hook_names = [TERM_EXPANSION, GOAL_EXPANSION].map(|name| self.intern(name));
        let [terms, goals] = hook_names.map(|name| !self.hooks(name).is_empty());
        Expansions { terms, goals, hook_names }
    }

    /// The modules whose hook `name` applies, nearest first, each with the arities at which it has clauses.
    pub(crate) fn hooks(&mut self, name: Atom) -> Vec<(Atom, Vec<u32>)> {
        let mut hooks = Vec::new();
        let mut next = Some(self.syntax.source_module);
        while let Some(module) = next {
            let arities: Vec<u32> =
                [4, 2].into_iter().filter(|&n| self.has_hook(module, Functor::new(name, n))).collect();
            if !arities.is_empty() {
                hooks.push((module, arities));
            }
            next = self.default_module(module);
        }
        hooks
    }

    fn has_hook(&mut self, module: Atom, functor: Functor) -> bool {
        let own = self.database.find(module, functor).filter(|&id| self.database.get(id).kind != Kind::Undefined);
        own.and_then(|_| self.find_definition(module, functor))
            .is_some_and(|id| self.database.get(id).clause_count() > 0)
    }

    /// Adds `term` if it is a clause that no hook can change. A faulty one is left for Prolog to report.
    pub(super) fn add_plain_clause(&mut self, term: Term, expansions: Expansions) -> bool {
        let [head, body] = term.as_struct(Atom::NECK).map_or([Some(term), None], |parts| parts.map(Some));
        let Some(Functor { name, arity }) = head.and_then(Term::functor) else { return false };
        let is_special = matches!(
            (name, arity),
            (Atom::NECK | Atom::QUERY, 1)
                | (Atom::DCG_ARROW | Atom::RULE_ARROW | Atom::COLON | Atom::CONS, 2)
                | (Atom::NIL, 0)
        );
        let may_expand = expansions.terms || expansions.goals && body.is_some();
        !(is_special || may_expand || expansions.hook_names.contains(&name))
            && matches!(self.add_source_clause(self.syntax.source_module, term), Ok(true))
    }

    /// Adds a clause of the file being read. Fails for one that must wait for the goals deferred before it.
    pub(crate) fn add_source_clause(&mut self, module: Atom, clause: Term) -> Outcome {
        let parts = self.split_clause(module, clause)?;
        let id = self.predicate(parts.module, parts.functor);
        let source = self.loader.sources.last();
        let is_deferring = self.loader.build.as_ref().is_some_and(|build| build.deferring);
        if is_deferring
            && !source.is_some_and(|source| source.is_library())
            && self.database.get(id).kind == Kind::Dynamic
        {
            return Ok(false);
        }
        if self.definitions().is_some_and(|definitions| definitions.latest != Some(id)) {
            self.turn_to(id)?;
        }
        self.add_here(parts)?;
        if let Some(definitions) = self.definitions()
            && definitions.latest.replace(id) != Some(id)
        {
            definitions.all.insert(id);
        }
        Ok(true)
    }

    /// Adds a clause that does not come between those of the predicate being read.
    pub(crate) fn add_auxiliary_clause(&mut self, module: Atom, clause: Term) -> Result<()> {
        let parts = self.split_clause(module, clause)?;
        self.add_here(parts)
    }

    fn add_here(&mut self, parts: ClauseParts) -> Result<()> {
        let place = self.loader.sources.last().map(|source| source.place());
        self.add_parts_at(parts, place.as_ref())
    }

    pub(super) fn add_located_clause(&mut self, module: Atom, clause: Term, place: Option<&Place>) -> Result<()> {
        let parts = self.split_clause(module, clause)?;
        self.add_parts_at(parts, place)
    }

    fn add_parts_at(&mut self, parts: ClauseParts, place: Option<&Place>) -> Result<()> {
        let place =
            place.map(|&Place { ref file, line, column }| database::Place { file: self.intern(file), line, column });
        self.add_parts(parts, Addition::Consult(place)).map(drop)
    }

    /// Those of the innermost file that is not included.
    fn definitions(&mut self) -> Option<&mut Definitions> {
        let source = self.loader.sources.iter_mut().rev().find(|source| source.opening == Opening::Load)?;
        Some(&mut source.definitions)
    }

    /// Comes before a clause whose predicate is not that of the clause before it.
    fn turn_to(&mut self, id: PredicateId) -> Result<()> {
        let (module, functor) = self.database.key(id);
        let predicate = self.database.get(id);
        let (kind, attributes) = (predicate.kind, predicate.attributes);
        if attributes.multifile || !matches!(kind, Kind::Static | Kind::Dynamic) {
            return Ok(());
        }
        let earlier = predicate.place();
        let warns = self.loader.style.discontiguous && !attributes.discontiguous && kind == Kind::Static;
        let Some(definitions) = self.definitions() else { return Ok(()) };
        if definitions.all.contains(&id) {
            if warns && definitions.split.insert(id) {
                self.warn(Part::Compound("discontiguous", vec![functor.into()]));
            }
        } else if let Some(database::Place { file, .. }) = earlier {
            if module == Atom::SYSTEM {
                return Err(self.refuse_change(id));
            }
            // An auxiliary clause may have come first.
            if self.loader.sources.last().is_none_or(|source| *source.file != *self.name(file)) {
                self.wipe(id);
                let parts = vec![self.qualified_indicator(module, functor), Term::atom(file).into()];
                self.warn(Part::Compound("redefined", parts));
            }
        }
        Ok(())
    }

    pub(crate) fn is_defined_here(&mut self, module: Atom, functor: Functor) -> bool {
        let id = self.database.find(module, functor);
        id.zip(self.definitions()).is_some_and(|(id, definitions)| definitions.all.contains(&id))
    }

    /// Imports a predicate. Of two from the program's modules the first stays, and either beats the library's.
    pub(crate) fn import_predicate(&mut self, into: Atom, from: Atom, functor: Functor) {
        let id = self.predicate(into, functor);
        if let Kind::Import(_) = self.database.get(id).kind
            && let Some(kept) = self.find_definition(into, functor)
            && let (owner, _) = self.database.key(kept)
            && !self.syntax.is_library(owner)
        {
            if !self.syntax.is_library(from) && self.find_definition(from, functor).is_some_and(|other| other != kept) {
                let parts = vec![functor.into(), Term::atom(owner).into(), Term::atom(from).into()];
                self.warn(Part::Compound("import_clash", parts));
            }
        } else {
            self.import(into, from, functor);
        }
    }
}
