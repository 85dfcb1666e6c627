//! Which predicates are compiled ahead of time, and their clauses.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use prolift_frontend::atom::Atom;
use prolift_frontend::compile::Mode;
use prolift_frontend::term::{Clause, Line, Term};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::database::Kind;

use super::Program;
use crate::listing::indicator;

/// A predicate with more clauses or nodes than this is left to the database, whose indexes suit it better.
const CLAUSE_LIMIT: usize = 1500;
const SIZE_LIMIT: u32 = 30_000;

/// The files of `system` that load code and report errors. Nearly every program reaches them and few run them.
const RARELY_RUN: [&str; 8] = ["directives", "errors", "expand", "files", "load", "messages", "modules", "paths"];

pub struct Definition {
    pub clauses: Arc<[Clause]>,
    /// The predicate of the database that it is, or that it specialises.
    pub origin: PredicateId,
    /// Whether only the system's own code decides what it does.
    pub is_system: bool,
    /// Whether it is the program's, and neither the system's nor the library's.
    pub is_own: bool,
    pub generation: u32,
    /// About how many nodes of code its clauses make.
    pub size: u32,
}

/// A ground argument is one operand however large it is.
pub fn code_size(clauses: &[Clause]) -> u32 {
    let size = |term: &Term| if term.is_ground() { term.size().min(8) } else { term.size() };
    let head = |clause: &Clause| {
        clause.head.as_callable().map_or(0, |(_, args)| args.iter().map(size).fold(1, u32::saturating_add))
    };
    clauses.iter().map(|clause| head(clause).saturating_add(clause.body.size())).fold(0, u32::saturating_add)
}

impl Program<'_> {
    pub(super) fn is_own_module(&self, module: Atom) -> bool {
        module != Atom::SYSTEM && !self.m.syntax.is_library(module)
    }

    /// The clauses of a predicate that is compiled ahead of time.
    pub(super) fn definition(&mut self, id: PredicateId) -> Option<Rc<Definition>> {
        if let Some(known) = self.definitions.get(&id) {
            return known.clone();
        }
        let definition = self.read_definition(id).map(Rc::new);
        self.definitions.insert(id, definition.clone());
        definition
    }

    fn read_definition(&mut self, id: PredicateId) -> Option<Definition> {
        let predicate = self.m.database.get(id);
        let (module, place) = (predicate.module, predicate.place());
        let is_fixed = predicate.kind == Kind::Static && !predicate.attributes.multifile;
        if !is_fixed || predicate.is_table() || !(1..=CLAUSE_LIMIT).contains(&predicate.clause_count()) {
            return None;
        }
        let is_system = module == Atom::SYSTEM;
        let file = place.and_then(|place| Path::new(self.m.name(place.file)).file_stem()?.to_str());
        if is_system && file.is_some_and(|file| RARELY_RUN.contains(&file)) {
            return None;
        }
        let clauses = self.m.clause_trees(id);
        let mut clauses = self.check(clauses)?;
        let (size, is_own) = (code_size(&clauses), self.is_own_module(module));
        if is_own {
            for (clause, place) in clauses.iter_mut().zip(self.m.clause_places(id)) {
                clause.line = place.map(|place| Line { file: place.file, number: place.line });
            }
        }
        if self.level >= 2 && self.survey.has_lambdas && is_own {
            clauses.iter_mut().for_each(|clause| self.lift_lambdas(clause));
        }
        (size <= SIZE_LIMIT).then(|| Definition {
            clauses: clauses.into(),
            origin: id,
            is_system,
            is_own,
            generation: 0,
            size,
        })
    }

    /// As in `lists:append/3`, `lists:append/3 ++-` for a fresh last argument, or `apply:maplist_/3 #2 +>`
    /// for a specialisation that returns its second. A void argument is `_`.
    pub(super) fn version_name(&self, id: PredicateId, definition: &Definition, modes: &[Mode]) -> String {
        let mut name = indicator(self.m, definition.origin);
        if let Some(number) = super::closures::number(id) {
            name += &format!(" #{number}");
        }
        if modes.iter().any(|&mode| mode != Mode::Any) {
            name.push(' ');
            name.extend(modes.iter().map(|mode| match mode {
                Mode::Any => '+',
                Mode::Fresh => '-',
                Mode::Result(_) => '>',
                Mode::Void => '_',
            }));
        }
        name
    }
}
