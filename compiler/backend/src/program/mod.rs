//! Compiles all that a program can reach to WAM procedures, with what can be known of the whole.
//!
//! Whatever is left out still runs: the emulator compiles a predicate from its stored clauses when it is
//! first called. That is how dynamic predicates, fact tables and the rarely used parts of the system run.

mod closures;
mod definitions;
mod inline;
mod lambdas;
mod modes;
mod parallel;
mod rewrites;
mod survey;

use std::collections::VecDeque;
use std::rc::Rc;

use prolift_frontend::atom::{Atom, Functor, ListStyle};
use prolift_frontend::compile::{self, Body, Environment, Goal, Mode, Offer, Replacement, Resolution};
use prolift_frontend::term::Term;
use prolift_frontend::wam::{Callee, PredicateId, Procedure, ProcedureId};
use prolift_runtime::machine::Machine;
use rustc_hash::{FxHashMap, FxHashSet};

use self::definitions::Definition;
use self::survey::Survey;
use crate::Error;

/// What holds of a whole program.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// Whether it may make an attributed variable or a cleanup handler.
    pub has_hooks: bool,
    /// Whether arithmetic on floats is worth code of its own.
    pub has_floats: bool,
}

/// One version of a predicate.
pub struct Unit {
    /// `module:name/arity`, and then what sets this version apart.
    pub name: String,
    /// The predicate whose clauses it comes from.
    pub origin: PredicateId,
    pub procedure: Procedure,
}

/// Unit `n` is the procedure `n`.
pub struct Compiled {
    pub units: Vec<Unit>,
    pub traits: Traits,
    pub has_parallel_goals: bool,
}

/// The predicate whose body is in hand.
#[derive(Clone, Copy, Default)]
struct Caller {
    is_system: bool,
    /// Whether it may still be running when a static predicate is redefined, and so must look each one up.
    is_cautious: bool,
    /// How many specialisations led to it.
    generation: u32,
}

struct Program<'m> {
    m: &'m mut Machine,
    level: u8,
    survey: Survey,
    definitions: FxHashMap<PredicateId, Option<Rc<Definition>>>,
    closures: closures::Closures,
    summaries: FxHashMap<PredicateId, Rc<inline::Summary>>,
    /// `None` while a body is read just as it is written.
    caller: Option<Caller>,
    bodies: FxHashMap<PredicateId, Rc<Body>>,
    /// The predicates that have bodies, in the order in which they were reached.
    reached: Vec<PredicateId>,
    modes: modes::Modes,
    /// The first error that the machine gave where none could be returned.
    failure: Option<String>,
}

/// Compiles what `roots` reach, and tells the machine which procedure each predicate starts at.
pub fn compile(m: &mut Machine, roots: &[PredicateId], level: u8, is_library: bool) -> Result<Compiled, Error> {
    let mut program = Program {
        m,
        level,
        survey: Survey::default(),
        definitions: FxHashMap::default(),
        closures: closures::Closures::default(),
        summaries: FxHashMap::default(),
        caller: None,
        bodies: FxHashMap::default(),
        reached: Vec::new(),
        modes: modes::Modes::default(),
        failure: None,
    };
    program.take_survey();
    program.reach(roots);
    let mut entries = roots.to_vec();
    let is_open = is_library || program.is_open();
    if is_open {
        let more = program.open_entries();
        program.reach(&more);
        entries.extend(more);
    }
    let traits = Traits { has_hooks: is_open || program.reaches_hooks(), has_floats: program.survey.has_floats };
    program.find_offers();
    let units = program.generate(&entries, traits)?;
    if let Some(failure) = program.failure.take() {
        return Err(failure.into());
    }
    // In a closed program only the roots start native code, so that no other code can hand it a hook.
    program.bind(if is_open { program.reached.clone() } else { entries });
    let has_parallel_goals = program.prepare_for_workers();
    Ok(Compiled { units, traits, has_parallel_goals })
}

impl Program<'_> {
    fn check<T>(&mut self, outcome: prolift_runtime::error::Result<T>) -> Option<T> {
        let described = outcome.map_err(|error| self.m.describe_escape(error));
        described.map_err(|text| _ = self.failure.get_or_insert(text)).ok()
    }

    fn enter(&mut self, id: PredicateId, definition: &Definition) {
        let is_cautious = self.survey.cautious.contains(&id);
        self.caller = Some(Caller { is_system: definition.is_system, is_cautious, generation: definition.generation });
    }

    /// Gives a body to each predicate that `roots` lead to.
    fn reach(&mut self, roots: &[PredicateId]) {
        let mut pending: VecDeque<PredicateId> = roots.iter().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop_front() {
            if self.bodies.contains_key(&id) || !seen.insert(id) {
                continue;
            }
            let Some(definition) = self.definition(id) else { continue };
            self.enter(id, &definition);
            let body = compile::normalize(self, &definition.clauses);
            pending.extend(callees(&body));
            self.bodies.insert(id, Rc::new(body));
            self.reached.push(id);
        }
    }

    fn generate(&mut self, entries: &[PredicateId], traits: Traits) -> Result<Vec<Unit>, Error> {
        let options = compile::Options {
            optimizes: self.level > 0,
            has_hooks: traits.has_hooks,
            shares_ground_terms: !self.survey.assigns,
        };
        entries.iter().for_each(|&id| _ = self.general_version(id));
        let mut units = Vec::new();
        while let Some((id, modes)) = self.modes.requested(ProcedureId(units.len() as u32)) {
            let definition = self.definition(id).ok_or("a version has no definition")?;
            let (name, body) = (self.version_name(id, &definition, &modes), self.bodies[&id].clone());
            self.enter(id, &definition);
            let procedure = compile::generate(self, &body, &modes, options)
                .map_err(|_| format!("a clause of {name} builds too large a term between two calls"))?;
            units.push(Unit { name, origin: definition.origin, procedure });
        }
        Ok(units)
    }

    fn bind(&mut self, entries: Vec<PredicateId>) {
        for id in entries.into_iter().filter(|&id| !closures::is_specialized(id)) {
            if let Some(procedure) = self.modes.general(id) {
                self.m.set_procedure(id, procedure);
            }
        }
        for definition in self.definitions.values().flatten() {
            self.m.database.get(definition.origin).attributes.compiled = true;
        }
    }

    /// Whether the caller in hand may count on the clauses that `id` has now.
    fn may_bind(&mut self, id: PredicateId) -> bool {
        let is_cautious = self.caller.is_some_and(|caller| caller.is_cautious);
        self.definition(id).is_some_and(|definition| !is_cautious || !definition.is_own)
    }
}

/// The predicates that a body calls, perhaps more than once each.
fn callees(body: &Body) -> Vec<PredicateId> {
    let mut found = Vec::new();
    body.choice.for_each_goal(&mut |goal| {
        if let Goal::Call { callee: Callee::Predicate(id), .. } | Goal::Argument { general: id, .. } = goal {
            found.push(*id);
        }
    });
    found
}

impl Environment for Program<'_> {
    fn resolve(&mut self, module: Atom, functor: Functor) -> Resolution {
        if self.m.flags.autoload && !self.survey.asserted.contains(&functor) {
            let loaded = self.m.autoload(module, functor);
            self.check(loaded);
        }
        self.m.resolve(module, functor)
    }

    fn is_evaluable(&mut self, functor: Functor) -> bool {
        self.m.is_evaluable(functor)
    }

    fn list_style(&self) -> ListStyle {
        self.m.list_style()
    }

    fn may_check_occurs(&self) -> bool {
        self.m.may_check_occurs()
    }

    fn system_predicate(&mut self, name: &str, arity: u32) -> PredicateId {
        self.m.system_predicate(name, arity)
    }

    fn replace(&mut self, id: PredicateId, _module: Atom, args: &[Term], depth: u32) -> Option<Replacement> {
        let caller = self.caller.filter(|caller| self.level >= 2 && !caller.is_cautious)?;
        let expanded = self.expand_grammar_call(id, args).or_else(|| self.expand_sketch(id, args));
        if let Some(expanded) = expanded.or_else(|| self.expand_class_test(id, args)) {
            return Some(expanded);
        }
        let exposed = self.expose_bag_goal(id, args).and_then(|(id, args)| self.specialize(id, &args, caller));
        match exposed.or_else(|| self.specialize(id, args, caller)) {
            Some((id, args)) => Some(match self.in_line(id, depth) {
                Some(clauses) => Replacement::Clauses(clauses, args),
                None => Replacement::Call(id, args),
            }),
            None => self.in_line(id, depth).map(|clauses| Replacement::Clauses(clauses, args.to_vec())),
        }
    }

    fn offer(&mut self, id: PredicateId) -> Offer {
        if self.may_bind(id) { self.modes.offer(id) } else { Offer::default() }
    }

    fn version(&mut self, id: PredicateId, modes: &mut [Mode], exact: bool) -> Callee {
        match self.definition(id) {
            Some(definition) if self.may_bind(id) => {
                Callee::Procedure(self.modes.choose(id, definition.size, modes, exact))
            }
            _ => Callee::Predicate(id),
        }
    }
}
