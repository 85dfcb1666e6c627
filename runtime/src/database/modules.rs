//! Which definition a name stands for in a module.
//!
//! A module sees its own definitions and imports, then those of `user`, then those of `system`. A
//! library module skips `user`, so a program's definitions never change what the library means.
//!
//! Invariant: before an entry that is `relied_on` changes what it stands for, the code and links that
//! may rely on it are discarded.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{Constant, PredicateId};

use super::predicate::{Dispatch, Kind};
use super::{Predicate, is_iso_builtin};
use crate::error::{Error, Part, Result};
use crate::machine::Machine;
use crate::term::Term;

/// The most arguments that a predicate may have.
pub(crate) const MAX_PREDICATE_ARITY: u32 = 1024;

impl Term {
    /// Takes off each `Module:` in front of a term. Returns the innermost module, and the rest dereferenced.
    #[inline]
    pub fn strip_module(self, mut module: Atom) -> (Atom, Term) {
        let (mut term, mut steps) = (self.deref(), 0usize);
        let mut checkpoint = term;
        while let Some([qualifier, inner]) = term.as_struct(Atom::COLON)
            && let Some(name) = qualifier.as_atom()
        {
            (module, term, steps) = (name, inner.deref(), steps + 1);
            if term == checkpoint {
                break;
            }
            if steps.is_power_of_two() {
                checkpoint = term;
            }
        }
        (module, term)
    }

    /// As [`Term::strip_module`], where every qualifier must be an atom.
    #[inline]
    pub fn expect_qualified(self, module: Atom) -> Result<(Atom, Term)> {
        let (module, term) = self.strip_module(module);
        match term.as_struct(Atom::COLON) {
            None => Ok((module, term)),
            Some([qualifier, _]) if qualifier.as_atom().is_some() => Err(Error::representation("cyclic_term")),
            Some([qualifier, _]) => Err(Error::expected("module", qualifier)),
        }
    }
}

impl Machine {
    /// The module in which `module` looks for what it lacks.
    pub fn default_module(&self, module: Atom) -> Option<Atom> {
        self.syntax.base(module)
    }

    /// Makes `module` look in `base` for what it lacks.
    pub(crate) fn set_default_module(&mut self, module: Atom, base: Atom) -> Result<()> {
        if module == Atom::USER || self.syntax.lineage(base).any(|ancestor| ancestor == module) {
            return Err(Error::permission("add_import", "module", Term::atom(base)));
        }
        for id in self.database.ids() {
            if self.database.key(id).0 == module {
                self.stop_relying_on(id);
            }
        }
        self.database.modules.insert(module);
        self.syntax_mut().set_base(module, base);
        Ok(())
    }

    /// The definition that `functor` stands for in `module`. It does not autoload.
    #[inline]
    pub fn find_definition(&mut self, module: Atom, functor: Functor) -> Option<PredicateId> {
        match self.database.find(module, functor) {
            Some(id) if self.database.get(id).is_defined() => Some(id),
            _ => self.follow(module, functor, |m, module, functor| m.database.find(module, functor)),
        }
    }

    /// As [`Machine::find_definition`], for a caller that keeps the answer.
    pub(super) fn rely_on_definition(&mut self, module: Atom, functor: Functor) -> Option<PredicateId> {
        self.find_definition(module, functor)?;
        self.follow(module, functor, |m, module, functor| {
            let id = m.predicate(module, functor);
            m.database.get(id).relied_on = true;
            Some(id)
        })
    }

    fn follow(
        &mut self,
        mut module: Atom,
        mut functor: Functor,
        visit: fn(&mut Machine, Atom, Functor) -> Option<PredicateId>,
    ) -> Option<PredicateId> {
        let mut imported = false;
        loop {
            match visit(self, module, functor).map(|id| (id, self.database.get(id).kind)) {
                Some((_, Kind::Import(target))) => {
                    (module, functor) = self.database.key(target);
                    imported = true;
                }
                // A module may export a built-in, but never what it would only find in its importer.
                None | Some((_, Kind::Undefined)) if imported => {
                    return visit(self, Atom::SYSTEM, functor).filter(|&id| self.database.get(id).is_defined());
                }
                None | Some((_, Kind::Undefined)) => module = self.default_module(module)?,
                Some((id, _)) => return Some(id),
            }
        }
    }

    /// Makes `functor` in `into` stand for the same in `from`, unless `into` defines it.
    pub fn import(&mut self, into: Atom, from: Atom, functor: Functor) {
        self.import_as(into, functor.name, from, functor);
    }

    /// As [`Machine::import`], under another name.
    pub fn import_as(&mut self, into: Atom, name: Atom, from: Atom, functor: Functor) {
        let (id, target) = (self.predicate(into, Functor::new(name, functor.arity)), self.predicate(from, functor));
        let mut origin = target;
        while let (true, Kind::Import(next)) = (origin != id, self.database.get(origin).kind) {
            origin = next;
        }
        let entry = self.database.get(id);
        if origin != id && !entry.is_defined() && entry.kind != Kind::Import(target) {
            self.set_kind(id, Kind::Import(target));
        }
    }

    /// Gives an entry that has no definition an empty one, which hides any that it inherited or imported.
    pub fn define(&mut self, id: PredicateId, kind: Kind) -> Result<()> {
        let (module, functor) = self.database.key(id);
        if functor.arity > MAX_PREDICATE_ARITY {
            return Err(Error::representation("max_procedure_arity"));
        }
        let reserved = module != Atom::SYSTEM && is_iso_builtin(self.name(functor.name), functor.arity);
        if reserved || self.database.get(id).is_defined() {
            return Err(self.refuse_change(id));
        }
        self.database.modules.insert(module);
        self.set_kind(id, kind);
        Ok(())
    }

    /// Lets a module define a predicate that is otherwise reserved for `system`.
    pub fn reclaim(&mut self, id: PredicateId) {
        if !self.database.get(id).is_defined() {
            self.set_kind(id, Kind::Static);
        }
    }

    /// Makes a worker of `library(parallel)` give up any goal that calls this predicate.
    pub(crate) fn disown_predicate(&mut self, module: Atom, functor: Functor) {
        let id = self.predicate(module, functor);
        self.set_kind(id, Kind::Dynamic);
    }

    pub(super) fn set_kind(&mut self, id: PredicateId, kind: Kind) {
        self.stop_relying_on(id);
        self.discard_code(id);
        self.database.get(id).kind = kind;
    }

    /// Records a `meta_predicate` declaration.
    pub fn set_meta_specification(&mut self, id: PredicateId, specification: Box<[Constant]>) {
        let is_qualified = |specifier: &Constant| {
            matches!(specifier, Constant::Int(_) | Constant::Atom(Atom::COLON | Atom::CARET | Atom::DOUBLE_SLASH))
        };
        let qualified = specification.iter().zip(0..u64::BITS).filter(|(specifier, _)| is_qualified(specifier));
        let meta = qualified.fold(0, |mask, (_, index)| mask | 1 << index);
        let predicate = self.database.get(id);
        predicate.meta_specification = Some(specification);
        if std::mem::replace(&mut predicate.meta, meta) != meta {
            // A caller that was compiled while the entry was undefined has not relied on it.
            predicate.relied_on |= predicate.has_callers;
            self.stop_relying_on(id);
        }
    }

    /// Makes the goals that name an entry run `target`, or with `None` the entry itself.
    pub(crate) fn redirect(&mut self, id: PredicateId, target: Option<PredicateId>) {
        let predicate = self.database.get(id);
        if std::mem::replace(&mut predicate.attributes.redirect, target) != target {
            predicate.relied_on |= predicate.has_callers;
            self.stop_relying_on(id);
        }
    }

    fn stop_relying_on(&mut self, id: PredicateId) {
        let changed = self.database.get(id);
        if !std::mem::take(&mut changed.relied_on) {
            return;
        }
        let module = changed.module;
        self.discard_links_and_code(self.syntax.is_library(module));
    }

    /// Has the program's predicates, and perhaps the library's, linked and compiled afresh when next called.
    pub(super) fn discard_links_and_code(&mut self, of_library_too: bool) {
        let database = &mut self.database;
        for predicate in database.predicates.iter_mut().flatten() {
            if of_library_too || !self.syntax.is_library(predicate.module) {
                let Predicate { dispatch, code, store, .. } = &mut **predicate;
                *dispatch = Dispatch::Unknown;
                database.retired.extend(code.take().into_iter().chain(store.take_code()));
            }
        }
    }

    /// `Name/Arity`, after its module unless every program sees that.
    pub fn qualified_indicator(&self, module: Atom, functor: Functor) -> Part {
        match module {
            Atom::USER | Atom::SYSTEM => functor.into(),
            _ => Part::Compound(":", vec![Term::atom(module).into(), functor.into()]),
        }
    }

    /// The error for an attempt to change a static predicate.
    #[cold]
    pub(crate) fn refuse_change(&self, id: PredicateId) -> Error {
        let (module, functor) = self.database.key(id);
        Error::permission("modify", "static_procedure", self.qualified_indicator(module, functor))
    }
}
