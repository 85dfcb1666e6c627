//! Decides what a call of a predicate runs.
//!
//! A static predicate is compiled whole on its first call. A dynamic one is searched clause by
//! clause, and compiled whole only if it has rules and is called many times between changes. One with
//! many clauses is always searched, since its indexes then beat a decision tree. If those are facts of
//! constants and seldom change, calls search a table that is a copy of them, and so miss the cache far less.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use super::predicate::{Dispatch, Kind, Predicate};
use super::search::Purpose;
use super::voids::kept_columns;
use crate::engine::{Next, controls, is_pure_control};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

/// The most clauses that are compiled together at run time.
pub(super) const MAX_COMPILED_CLAUSES: usize = 512;

/// How many calls of a dynamic predicate pay for compiling one of its clauses.
const CALLS_PER_CLAUSE: usize = 128;

/// How many calls and retries of a dynamic predicate pay for copying one of its facts into a table.
const TRIES_PER_ROW: usize = 3;

impl Machine {
    /// Calls a predicate on `x0..`. The caller has qualified the meta-arguments that it knew of.
    #[inline]
    pub fn call_predicate(&mut self, id: PredicateId) -> Result<Next> {
        let predicate = self.database.get(id);
        match predicate.dispatch {
            Dispatch::Direct(next) => Ok(next),
            Dispatch::Search if predicate.store.rule_count() == 0 => {
                predicate.heat = predicate.heat.saturating_add(1);
                if (predicate.store.len().max(MAX_COMPILED_CLAUSES) * TRIES_PER_ROW..u32::MAX as usize)
                    .contains(&(predicate.heat as usize))
                {
                    predicate.heat = u32::MAX;
                    self.snapshot_facts(id);
                }
                self.search_clauses(id, Purpose::Call)
            }
            Dispatch::Table(view) => self.search_table(view),
            _ => {
                let context = predicate.module;
                self.dispatch(id, context)
            }
        }
    }

    /// Calls whatever `functor` stands for in `module`, on `x0..`.
    #[inline]
    pub fn call_in_module(&mut self, module: Atom, functor: Functor) -> Result<Next> {
        let id = self.predicate(module, functor);
        let predicate = self.database.get(id);
        let id = predicate.attributes.redirect.unwrap_or(id);
        if predicate.meta != 0 && predicate.is_defined() {
            let meta = predicate.meta;
            self.qualify_arguments(module, meta)?;
        }
        self.call_predicate(id)
    }

    fn dispatch(&mut self, mut id: PredicateId, context: Atom) -> Result<Next> {
        loop {
            let predicate = self.database.get(id);
            match predicate.dispatch {
                Dispatch::Direct(next) => return Ok(next),
                Dispatch::Builtin(builtin) => return self.call_builtin(builtin, context),
                Dispatch::Control(control) => {
                    let functor = predicate.functor;
                    self.context = context;
                    return (control.run)(self).map_err(|error| error.blaming(functor));
                }
                Dispatch::Search => {
                    let (count, rules) = (predicate.store.len(), predicate.store.rule_count());
                    if rules > 0 && count <= MAX_COMPILED_CLAUSES {
                        predicate.heat = predicate.heat.saturating_add(1);
                        if predicate.heat as usize == count * CALLS_PER_CLAUSE {
                            self.install_code(id)?;
                            continue;
                        }
                    }
                    return self.search_clauses(id, Purpose::Call);
                }
                Dispatch::Table(view) => return self.search_table(view),
                Dispatch::Widen { table, mask } => {
                    self.restore_voids(table, mask)?;
                    id = table;
                }
                Dispatch::Link { target, meta } => {
                    self.qualify_arguments(context, meta)?;
                    id = target;
                }
                Dispatch::Unknown => {
                    if !self.settle_dispatch(id)? {
                        return self.call_undefined(id);
                    }
                }
            }
        }
    }

    /// Works out an entry's dispatch. Returns false if it stands for no definition.
    #[cold]
    fn settle_dispatch(&mut self, id: PredicateId) -> Result<bool> {
        let Predicate { kind, is_changed, .. } = *self.database.get(id);
        if is_changed || matches!(kind, Kind::Control(number) if !is_pure_control(number as usize)) {
            self.leave_to_lender()?;
        }
        self.parallel.has_read_dynamic |= kind == Kind::Dynamic;
        let predicate = self.database.get(id);
        let (module, functor) = (predicate.module, predicate.functor);
        let dispatch = match (predicate.kind, predicate.procedure) {
            (Kind::Static, Some(procedure)) => Dispatch::Direct(Next::Procedure(procedure)),
            (Kind::Static, None) if (1..=MAX_COMPILED_CLAUSES).contains(&predicate.clause_count()) => {
                return self.install_code(id).map(|()| true);
            }
            (Kind::Static | Kind::Dynamic, _) => {
                predicate.heat = 0;
                self.view_table(id, id, (0..functor.arity as usize).collect()).unwrap_or(Dispatch::Search)
            }
            (Kind::Projection { table, mask }, _) => {
                self.view_table(id, table, kept_columns(mask).collect()).unwrap_or(Dispatch::Widen { table, mask })
            }
            (Kind::Builtin(builtin), _) => Dispatch::Builtin(builtin),
            (Kind::Control(number), _) => {
                Dispatch::Control(controls().nth(number as usize).expect("the image was built with this runtime"))
            }
            (Kind::Undefined | Kind::Import(_), _) => match self.rely_on_definition(module, functor) {
                Some(target) => {
                    let definition = self.database.get(target);
                    Dispatch::Link { target: definition.attributes.redirect.unwrap_or(target), meta: definition.meta }
                }
                None => return Ok(false),
            },
        };
        self.database.get(id).dispatch = dispatch;
        Ok(true)
    }

    /// Compiles a predicate whole. One that is too large for that is searched instead.
    #[cold]
    fn install_code(&mut self, id: PredicateId) -> Result<()> {
        let code = self.compile_predicate(id)?;
        let predicate = self.database.get(id);
        predicate.dispatch =
            code.as_ref().map_or(Dispatch::Search, |code| Dispatch::Direct(Next::Emulate(code.entry())));
        let replaced = std::mem::replace(&mut predicate.code, code);
        self.database.retired.extend(replaced);
        Ok(())
    }

    /// Forgets the code that was compiled from all of a predicate's clauses together.
    #[inline]
    pub(super) fn discard_code(&mut self, id: PredicateId) {
        let predicate = self.database.get(id);
        predicate.dispatch = Dispatch::Unknown;
        predicate.procedure = None;
        let (code, was_compiled) = (predicate.code.take(), predicate.attributes.compiled);
        if !std::mem::replace(&mut predicate.is_changed, true) {
            self.database.changed.push(id);
        }
        self.database.retired.extend(code);
        if was_compiled {
            self.abandon_procedures();
        }
    }

    /// Makes every later call by id run from the stored clauses, since the executable's code is out of date.
    #[cold]
    pub(super) fn abandon_procedures(&mut self) {
        for id in self.database.ids() {
            let predicate = self.database.get(id);
            predicate.attributes.compiled = false;
            if predicate.procedure.take().is_some() {
                predicate.dispatch = Dispatch::Unknown;
            }
        }
    }

    /// Notes that a predicate's clauses have changed.
    #[inline(always)]
    pub(super) fn note_change(&mut self, id: PredicateId) {
        let predicate = self.database.get(id);
        predicate.heat = 0;
        self.tabling.is_stale |= predicate.attributes.incremental;
        if !matches!(predicate.dispatch, Dispatch::Search) || predicate.attributes.compiled || !predicate.is_changed {
            self.discard_code(id);
        }
    }

    /// Puts `module:` before each argument in `meta` that has no module yet.
    #[inline]
    fn qualify_arguments(&mut self, module: Atom, mut meta: u64) -> Result<()> {
        while meta != 0 {
            let index = meta.trailing_zeros() as usize;
            let argument = self.regs.x[index];
            if argument.as_struct::<2>(Atom::COLON).is_none() {
                self.regs.x[index] = self.compound(Atom::COLON, &[Term::atom(module), argument])?;
            }
            meta &= meta - 1;
        }
        Ok(())
    }

    /// Hands the goal to `'$undefined'/2`, which autoloads it or obeys the flag `unknown`.
    #[cold]
    fn call_undefined(&mut self, id: PredicateId) -> Result<Next> {
        let (module, functor) = self.database.key(id);
        let handler = self.system_entry("$undefined", 2);
        if module == Atom::SYSTEM && self.name(functor.name).starts_with('$')
            || !self.database.get(handler).is_defined()
        {
            return Err(Error::existence("procedure", self.qualified_indicator(module, functor)).blaming(functor));
        }
        let arguments = self.regs.x[..functor.arity as usize].to_vec();
        self.regs.x[1] =
            if arguments.is_empty() { Term::atom(functor.name) } else { self.compound(functor.name, &arguments)? };
        self.regs.x[0] = Term::atom(module);
        Ok(Next::Call(handler))
    }
}
