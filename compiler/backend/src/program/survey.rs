//! What a program as a whole may do: call goals that it builds, assign to terms, suspend goals, or redefine itself.
//!
//! Invariant: a doubt is settled in favour of the slower, more general code.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::compile::{Environment, Goal, Resolution};
use prolift_frontend::term::{Boxed, Clause, Term};
use prolift_frontend::wam::{Callee, Constant, PredicateId};
use prolift_runtime::builtins;
use prolift_runtime::database::Kind;
use prolift_runtime::flags::OnUnderflow;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use super::closures::{goals, is_specialized, strip_module};

const ASSIGNING: [&str; 5] = ["setarg", "nb_setarg", "nb_linkarg", "b_set_dict", "g_assignb"];
const ASSERTING: [&str; 3] = ["assert", "asserta", "assertz"];
const REDEFINING: [&str; 12] = [
    "abolish",
    "consult",
    "dynamic",
    "ensure_loaded",
    "load_files",
    "make",
    "reconsult",
    "redefine_system_predicate",
    "unload_file",
    "use_module",
    "[|]",
    ".",
];
const HOOKING: [&str; 4] = ["put_attr", "$enter_cleanup", "$fd_", "$watch_attributes"];
const FLOATING: [&str; 14] =
    ["float", "sqrt", "sin", "cos", "tan", "atan", "atan2", "exp", "log", "pi", "e", "random_float", "inf", "epsilon"];

/// The most arguments that a call is expected to add to a closure that the program holds as data.
const ADDED_ARGUMENTS: u32 = 4;

#[derive(Default)]
pub struct Survey {
    /// The program's own predicates.
    own: Vec<PredicateId>,
    /// The atoms and compounds within the arguments of its clauses, each with the module of its clause.
    data: FxHashSet<(Atom, Functor)>,
    /// The bodies of its rules that are not compiled ahead of time.
    loose_rules: Vec<Clause>,
    /// What it asserts, and so must not find in a library.
    pub asserted: FxHashSet<Functor>,
    /// The predicates that may be running when a static one is redefined.
    pub cautious: FxHashSet<PredicateId>,
    pub assigns: bool,
    pub has_floats: bool,
    pub has_lambdas: bool,
    pub lambda_count: u32,
    defines_hooks: bool,
}

impl Program<'_> {
    /// Reads the program's own clauses.
    pub(super) fn take_survey(&mut self) {
        let (mut names, mut rules, hook) = (FxHashSet::default(), Vec::new(), self.m.atoms.find("attr_unify_hook"));
        for id in self.m.database.ids() {
            let (module, functor) = self.m.database.key(id);
            if module == Atom::SYSTEM || !matches!(self.m.database.get(id).kind, Kind::Static | Kind::Dynamic) {
                continue;
            }
            self.survey.defines_hooks |= Some(functor.name) == hook;
            if self.is_own_module(module) {
                let clauses = match self.m.database.get(id).is_table() {
                    true => self.m.rule_trees(id).map(|rules| rules.into_iter().map(|(clause, _)| clause).collect()),
                    false => self.m.clause_trees(id),
                };
                let mut clauses: Vec<Clause> = self.check(clauses).unwrap_or_default();
                clauses.iter().for_each(|clause| self.read_clause(clause, &mut names));
                clauses.retain(|clause| !matches!(clause.body, Term::Atom(Atom::TRUE)));
                self.survey.own.push(id);
                rules.push((id, clauses));
            }
        }
        let atoms = &self.m.atoms;
        let mentions =
            |wanted: &[&str]| wanted.iter().filter_map(|name| atoms.find(name)).any(|atom| names.contains(&atom));
        self.survey.assigns = mentions(&ASSIGNING);
        self.survey.has_lambdas = names.contains(&Atom::SHIFT_RIGHT);
        let is_usual = self.m.flags.float_underflow == OnUnderflow::Ignore && !mentions(&["float_underflow"]);
        self.survey.has_floats = is_usual && (self.survey.has_floats || mentions(&FLOATING));
        let redefining: Vec<Atom> = REDEFINING.iter().filter_map(|name| atoms.find(name)).collect();
        self.find_cautious(&rules, &redefining);
        for (id, clauses) in rules {
            if self.definition(id).is_none() {
                self.survey.loose_rules.extend(clauses);
            }
        }
    }

    fn read_clause(&mut self, clause: &Clause, names: &mut FxHashSet<Atom>) {
        let tops = goals(&clause.body, clause.module).chain([(clause.module, &clause.head)]);
        for (module, top) in tops {
            for (index, term) in top.subterms().enumerate() {
                self.survey.has_floats |= matches!(term, Term::Boxed(boxed) if matches!(**boxed, Boxed::Float(_)));
                let Some((name, args)) = term.as_callable() else { continue };
                names.insert(name);
                self.survey.data.extend((index > 0).then_some((module, Functor::new(name, args.len() as u32))));
                if let [asserted, ..] = args
                    && args.len() <= 2
                    && ASSERTING.contains(&self.m.name(name))
                {
                    let head = match strip_module(asserted, module).1.as_callable() {
                        Some((Atom::NECK, [head, _])) => strip_module(head, module).1.as_callable(),
                        fact => fact,
                    };
                    self.survey.asserted.extend(head.map(|(name, args)| Functor::new(name, args.len() as u32)));
                }
            }
        }
    }

    /// Finds the predicates that mention a way to redefine others, or mention a predicate that does.
    fn find_cautious(&mut self, rules: &[(PredicateId, Vec<Clause>)], redefining: &[Atom]) {
        let (mut callers, mut pending) = (FxHashMap::<Atom, Vec<PredicateId>>::default(), Vec::new());
        for (id, clauses) in rules {
            for (_, goal) in clauses.iter().flat_map(|clause| goals(&clause.body, clause.module)) {
                let parts = goal.subterms().enumerate().filter_map(|(index, term)| Some((index, term.as_callable()?)));
                for (index, (name, args)) in parts.filter(|&(index, (name, _))| index == 0 || name != Atom::CONS) {
                    if redefining.contains(&name)
                        && !self.spares_static_code(name, args)
                        && (index == 0 || !args.is_empty())
                    {
                        pending.push(*id);
                    }
                    callers.entry(name).or_default().push(*id);
                }
            }
        }
        while let Some(id) = pending.pop() {
            if self.survey.cautious.insert(id) {
                pending.extend(callers.remove(&self.m.database.key(id).1.name).into_iter().flatten());
            }
        }
    }

    /// Whether a goal that can redefine predicates names only a library, or a predicate that is not static.
    fn spares_static_code(&mut self, name: Atom, args: &[Term]) -> bool {
        let (name, arity) = match (args, args.first().and_then(Term::as_callable)) {
            (_, Some((alias, [_]))) => return self.m.name(alias) == "library",
            (_, Some((Atom::SLASH, [Term::Atom(name), Term::Int(arity)]))) => (*name, *arity),
            ([Term::Atom(abolished), Term::Int(arity)], _) if name != Atom::CONS => (*abolished, *arity),
            _ => return false,
        };
        let (functor, database) = (Functor::new(name, arity as u32), &mut self.m.database);
        !self.survey.own.iter().any(|&id| database.key(id).1 == functor && database.get(id).kind == Kind::Static)
    }

    /// The goals of the bodies that have been reached, each with whether only the system decides what it does.
    fn any_goal(&mut self, mut holds: impl FnMut(&mut Self, &Goal, bool) -> bool) -> bool {
        self.reached.clone().into_iter().any(|id| {
            let (body, mut found) = (self.bodies[&id].clone(), false);
            let is_system = self.definition(id).is_some_and(|definition| definition.is_system);
            body.choice.for_each_goal(&mut |goal| found = found || holds(self, goal, is_system));
            found
        })
    }

    /// The arguments that an unspecialised call of `id` will call, each with how many it will add.
    fn called_arguments<'a>(&mut self, id: PredicateId, args: &'a [Term]) -> Vec<(&'a Term, u32)> {
        let specifiers = if is_specialized(id) { None } else { self.m.database.get(id).meta_specification.as_deref() };
        let added = |(arg, specifier): (&'a Term, &Constant)| match specifier {
            Constant::Int(added) => Some((arg, *added as u32)),
            Constant::Atom(Atom::CARET) => Some((arg, 0)),
            Constant::Atom(Atom::DOUBLE_SLASH) => Some((arg, 2)),
            Constant::Atom(_) => None,
        };
        args.iter().zip(specifiers.unwrap_or_default()).filter_map(added).collect()
    }

    /// Whether the program may run goals that are not compiled with it.
    pub(super) fn is_open(&mut self) -> bool {
        !self.survey.loose_rules.is_empty()
            || !self.survey.cautious.is_empty()
            || self.any_goal(|this, goal, is_system| match goal {
                _ if is_system => false,
                Goal::Call { callee: Callee::Predicate(id), args } if !is_specialized(*id) => {
                    let (module, functor) = this.m.database.key(*id);
                    let is_loose = this.definition(*id).is_none() && this.m.database.get(*id).rule_count() > 0;
                    let is_caller = matches!(
                        this.m.name(functor.name),
                        "apply" | "@" | "$call_with_level" | "$offer" | "use_module" | "ensure_loaded"
                    );
                    if module == Atom::SYSTEM {
                        is_caller || !this.called_arguments(*id, args).is_empty()
                    } else {
                        is_loose
                    }
                }
                Goal::Call { callee, .. } => matches!(callee, Callee::Closure(_)),
                Goal::Builtin { id, args, .. } if ASSERTING.contains(&builtins::by_id(*id).name) => {
                    matches!(
                        strip_module(&args[0], Atom::USER).1.as_callable(),
                        None | Some((Atom::NECK | Atom::COLON | Atom::RULE_ARROW, _))
                    )
                }
                _ => false,
            })
    }

    pub(super) fn reaches_hooks(&mut self) -> bool {
        self.survey.defines_hooks
            || self.any_goal(|_, goal, _| {
                matches!(goal, Goal::Builtin { id, .. } if HOOKING.iter().any(|prefix| builtins::by_id(*id).name.starts_with(prefix)))
            })
    }

    /// The predicates that an open program is likely to call by name.
    pub(super) fn open_entries(&mut self) -> Vec<PredicateId> {
        let mut entries: Vec<PredicateId> = self.survey.own.clone();
        entries.retain(|id| !self.bodies.contains_key(id) || !self.survey.cautious.is_empty());
        // What a loose rule or a goal argument calls is sure to be code, so its library is loaded now.
        let mut pending: Vec<(Atom, Term, u32)> =
            self.survey.loose_rules.iter().map(|rule| (rule.module, rule.body.clone(), 0)).collect();
        self.any_goal(|this, goal, is_system| {
            if let (Goal::Call { callee: Callee::Predicate(id), args }, false) = (goal, is_system) {
                pending.extend(
                    this.called_arguments(*id, args).into_iter().map(|(arg, added)| (Atom::USER, arg.clone(), added)),
                );
            }
            false
        });
        while let Some((module, body, added)) = pending.pop() {
            for (module, (name, args)) in
                goals(&body, module).filter_map(|(module, goal)| Some((module, goal.as_callable()?)))
            {
                if let (Atom::CARET, [_, inner]) = (name, args) {
                    pending.push((module, inner.clone(), added));
                } else if let Resolution::Predicate { id, .. } =
                    self.resolve(module, Functor::new(name, args.len() as u32 + added))
                {
                    entries.push(id);
                    pending.extend(
                        self.called_arguments(id, args).into_iter().map(|(arg, added)| (module, arg.clone(), added)),
                    );
                }
            }
        }
        let mut data: Vec<(Atom, Functor)> = self.survey.data.iter().copied().collect();
        data.sort_unstable();
        for ((module, functor), added) in
            data.into_iter().flat_map(|datum| (0..=ADDED_ARGUMENTS).map(move |added| (datum, added)))
        {
            let found = self.m.find_definition(module, Functor::new(functor.name, functor.arity + added));
            let found =
                found.filter(|&id| added == 0 && functor.arity > 0 || self.m.database.key(id).0 != Atom::SYSTEM);
            entries.extend(
                found.into_iter().flat_map(|id| [Some(id), self.m.database.get(id).attributes.redirect]).flatten(),
            );
        }
        entries
    }
}
