//! Adding and erasing clauses, and the references that name them.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::{PredicateId, ProcedureId};

use super::flat::TRUE;
use super::index::Slot;
use super::packed::Packed;
use super::predicate::Dispatch;
use super::{Kind, Place};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// How a clause joins its predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addition {
    /// As `asserta/1` adds it.
    First,
    /// As `assertz/1` adds it.
    Last,
    /// From a source file: at the end, of a predicate that is static unless it was declared dynamic.
    Consult(Option<Place>),
}

/// A clause, taken apart.
#[derive(Clone, Copy, Debug)]
pub struct ClauseParts {
    /// The module of the head.
    pub module: Atom,
    pub functor: Functor,
    pub head: Term,
    /// The module in which the body runs.
    pub body_module: Atom,
    pub body: Term,
}

/// Names one clause for ever: once that is erased, it names no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef {
    pub predicate: PredicateId,
    pub(super) slot: Slot,
    pub(super) born: u64,
}

const REFERENCE_PREFIX: &str = "<clause>(0x";

impl ClauseRef {
    /// An atom that spells out the three numbers.
    pub fn to_term(self, m: &mut Machine) -> Term {
        let packed = u128::from(self.born) << 64 | u128::from(self.slot) << 32 | u128::from(self.predicate.0);
        m.atom(&format!("{REFERENCE_PREFIX}{packed:x})"))
    }

    pub fn from_term(m: &Machine, term: Term) -> Result<ClauseRef> {
        let digits = term.as_atom().and_then(|atom| m.name(atom).strip_prefix(REFERENCE_PREFIX)?.strip_suffix(')'));
        let packed = digits.and_then(|digits| u128::from_str_radix(digits, 16).ok());
        let packed = packed.filter(|&packed| (packed as u32 as usize) < m.database.predicates.len());
        let packed = packed.ok_or_else(|| Error::expected("db_reference", term))?;
        Ok(ClauseRef {
            predicate: PredicateId(packed as u32),
            slot: (packed >> 32) as Slot,
            born: (packed >> 64) as u64,
        })
    }
}

impl Term {
    /// The module, the rest and the functor of a goal or a clause's head.
    #[inline]
    pub fn expect_head(self, module: Atom) -> Result<(Atom, Term, Functor)> {
        let (module, head) = self.expect_qualified(module)?;
        Ok((module, head, head.functor().ok_or_else(|| Error::expected("callable", head))?))
    }
}

impl Machine {
    /// Takes apart `Head`, `Head :- Body` or either with modules in front of it or of its head.
    #[inline]
    pub fn split_clause(&self, module: Atom, clause: Term) -> Result<ClauseParts> {
        if let Some(functor) = clause.functor()
            && functor.name != Atom::COLON
            && functor.name != Atom::NECK
        {
            return Ok(ClauseParts { module, functor, head: clause.deref(), body_module: module, body: TRUE });
        }
        let (body_module, clause) = clause.expect_qualified(module)?;
        let [head, body] = clause.as_struct(Atom::NECK).unwrap_or([clause, TRUE]);
        let (module, head, functor) = head.expect_head(body_module)?;
        Ok(ClauseParts { module, functor, head, body_module, body: body.deref() })
    }

    #[inline]
    pub fn add_clause(&mut self, module: Atom, clause: Term, how: Addition) -> Result<ClauseRef> {
        let parts = self.split_clause(module, clause)?;
        self.add_parts(parts, how)
    }

    #[inline]
    pub fn add_parts(&mut self, parts: ClauseParts, how: Addition) -> Result<ClauseRef> {
        let ClauseParts { module, functor, head, .. } = parts;
        let top = self.regs.h;
        let body = if parts.body == TRUE { TRUE } else { self.stored_body(parts)? };
        self.encode_clause(head, functor.arity as usize, body)?;
        self.regs.h = top;
        let mut predicate = self.predicate(module, functor);
        match (self.database.get(predicate).kind, how) {
            (Kind::Dynamic, _) | (Kind::Static, Addition::Consult(_)) => {}
            (_, Addition::Consult(_)) => self.define(predicate, Kind::Static)?,
            _ => {
                predicate = self.dynamic_target(predicate)?;
                let (module, functor) = self.database.key(predicate);
                if module != parts.module {
                    return self.add_parts(ClauseParts { module, functor, ..parts }, how);
                }
            }
        }
        let added = if let Addition::Consult(place) = how {
            let cells = std::mem::take(&mut self.database.encoder.cells);
            let added = self.database.get(predicate).consult(&cells, place);
            self.database.encoder.cells = cells;
            if matches!(self.database.get(predicate).packed, Packed::Rows(_)) {
                self.discard_code(predicate);
            }
            added
        } else {
            let cells = self.database.encoder.take();
            self.database.get(predicate).store().add(cells, how == Addition::First, None)
        };
        let (slot, born) = added.ok_or_else(|| Error::resource("clauses"))?;
        self.note_change(predicate);
        Ok(ClauseRef { predicate, slot, born })
    }

    /// The body as `clause/2` gives it back: converted, and qualified if it runs in another module than its head.
    fn stored_body(&mut self, parts: ClauseParts) -> Result<Term> {
        let (module, body) = parts.body.strip_module(parts.body_module);
        let body = self.convert_body(body, None)?;
        self.relative_body(parts.module, module, body)
    }

    /// What the stored body of a clause with these parts unifies with.
    #[inline]
    pub(crate) fn body_pattern(&mut self, parts: ClauseParts) -> Result<Term> {
        if parts.body == TRUE || parts.body.is_var() {
            return Ok(parts.body);
        }
        let (module, body) = parts.body.strip_module(parts.body_module);
        self.relative_body(parts.module, module, body)
    }

    fn relative_body(&mut self, head_module: Atom, module: Atom, body: Term) -> Result<Term> {
        if module == head_module || body == TRUE {
            return Ok(body);
        }
        self.compound(Atom::COLON, &[Term::atom(module), body])
    }

    /// The dynamic predicate that an assertion to an entry changes, made if there is none.
    #[cold]
    pub(crate) fn dynamic_target(&mut self, id: PredicateId) -> Result<PredicateId> {
        let entry = self.database.get(id);
        let (kind, module, functor) = (entry.kind, entry.module, entry.functor);
        if let Kind::Import(_) = kind
            && let Some(target) = self.find_definition(module, functor)
        {
            let target_entry = self.database.get(target);
            if target_entry.kind == Kind::Dynamic {
                return Ok(target);
            }
            if !self.syntax.is_library(target_entry.module) {
                return Err(self.refuse_change(target));
            }
        }
        match kind {
            Kind::Dynamic => {}
            // It has only been declared `multifile` or `discontiguous`.
            Kind::Static if self.database.get(id).clause_count() == 0 => self.set_kind(id, Kind::Dynamic),
            _ => self.define(id, Kind::Dynamic)?,
        }
        Ok(id)
    }

    /// Declares an entry dynamic, and keeps any clauses that it has.
    pub fn make_dynamic(&mut self, id: PredicateId) -> Result<()> {
        let entry = self.database.get(id);
        match (entry.kind, entry.module) {
            (Kind::Import(_), _) if self.dynamic_target(id).is_ok() => {}
            (Kind::Dynamic, _) => {}
            (Kind::Static, module) => {
                let is_protected = self.flags.protect_static_code || module == Atom::SYSTEM;
                if is_protected && self.database.get(id).clause_count() > 0 {
                    return Err(self.refuse_change(id));
                }
                self.set_kind(id, Kind::Dynamic);
            }
            _ => self.define(id, Kind::Dynamic)?,
        }
        Ok(())
    }

    /// Erases a clause. Returns false if it was erased already.
    #[inline]
    pub fn erase(&mut self, clause: ClauseRef) -> bool {
        let store = self.database.get(clause.predicate).store();
        if store.find(clause.slot, clause.born).is_none() {
            return false;
        }
        let (code, wants_purge) = (store.erase(clause.slot), store.wants_purge());
        if let Some(code) = code {
            self.database.retired.extend([*code]);
        }
        self.note_change(clause.predicate);
        if wants_purge {
            self.purge(clause.predicate);
        }
        true
    }

    /// A predicate's clauses, in order.
    pub fn clause_refs(&mut self, predicate: PredicateId) -> Vec<ClauseRef> {
        let store = self.database.get(predicate).store();
        store.slots().map(|slot| ClauseRef { predicate, slot, born: store[slot].born }).collect()
    }

    /// Where a clause was read. The outer option is `None` if it has been erased.
    pub fn clause_place(&mut self, clause: ClauseRef) -> Option<Option<Place>> {
        Some(self.database.get(clause.predicate).store().find(clause.slot, clause.born)?.place)
    }

    /// A fresh copy of a clause's head and body, unless it has been erased.
    pub fn clause_terms(&mut self, clause: ClauseRef) -> Result<Option<(Term, Term)>> {
        let predicate = self.database.get(clause.predicate);
        let functor = predicate.functor;
        let Some(found) = predicate.store().find(clause.slot, clause.born) else { return Ok(None) };
        let cells = found.cells.clone();
        self.instantiate(functor, &cells).map(Some)
    }

    /// Erases all of a predicate's clauses. It stays defined.
    pub fn wipe(&mut self, id: PredicateId) {
        let predicate = self.database.get(id);
        if let Packed::Rows(_) | Packed::Table(_) = predicate.packed {
            predicate.packed = Packed::Nothing;
            self.discard_code(id);
        }
        for clause in self.clause_refs(id) {
            self.erase(clause);
        }
    }

    /// Takes away a predicate's clauses, declarations and definition.
    pub fn undefine(&mut self, id: PredicateId) {
        self.wipe(id);
        self.set_kind(id, Kind::Undefined);
        self.database.get(id).attributes = Default::default();
    }

    /// Erases every clause that was read from `file`, before it is read again.
    pub fn remove_clauses_from(&mut self, file: Atom) {
        for id in self.database.ids() {
            if self.syntax.is_library(self.database.key(id).0) {
                continue;
            }
            if let Some(table) = self.database.get(id).table() {
                let read_there =
                    (0..table.len()).filter(|&row| table.place(row).is_some_and(|place| place.file == file));
                match read_there.count() {
                    0 => continue,
                    count if count == table.len() => self.wipe(id),
                    _ => {}
                }
            }
            for clause in self.clause_refs(id) {
                if self.clause_place(clause).flatten().is_some_and(|place| place.file == file) {
                    self.erase(clause);
                }
            }
        }
    }

    /// Makes a static predicate run a procedure of the executable.
    pub fn set_procedure(&mut self, id: PredicateId, procedure: ProcedureId) {
        let predicate = self.database.get(id);
        (predicate.procedure, predicate.dispatch) = (Some(procedure), Dispatch::Unknown);
    }
}
