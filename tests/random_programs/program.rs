//! A random program: its text, and the programs that are one step simpler.
//!
//! A `#` in any text stands for the program's number, so that many can share a source file.

use std::fmt::Write;

/// Text with a [`HOLE`] for each of its bodies.
#[derive(Clone)]
pub struct Goal {
    pub text: String,
    pub bodies: Vec<Body>,
}

pub type Body = Vec<Goal>;

impl From<String> for Goal {
    fn from(text: String) -> Goal {
        Goal { text, bodies: Vec::new() }
    }
}

/// What stands for a body in a [`Goal`]'s text.
pub const HOLE: &str = "@@";

fn body_text(body: &[Goal]) -> String {
    let goal_text =
        |goal: &Goal| goal.bodies.iter().fold(goal.text.clone(), |text, body| text.replacen(HOLE, &body_text(body), 1));
    if body.is_empty() { "true".into() } else { body.iter().map(goal_text).collect::<Vec<_>>().join(", ") }
}

fn simpler_bodies(body: &[Goal]) -> Vec<Body> {
    let mut simpler = Vec::new();
    for (index, goal) in body.iter().enumerate() {
        let mut replace = |goals: &[Goal]| simpler.push([&body[..index], goals, &body[index + 1..]].concat());
        replace(&[]);
        for (place, inner) in goal.bodies.iter().enumerate() {
            replace(inner);
            for smaller in simpler_bodies(inner) {
                let mut changed = goal.clone();
                changed.bodies[place] = smaller;
                replace(&[changed]);
            }
        }
    }
    simpler
}

#[derive(Clone)]
pub struct Clause {
    pub head: String,
    pub body: Body,
}

impl Clause {
    fn write(&self, out: &mut String) {
        _ = writeln!(out, "{} :- {}.", self.head, body_text(&self.body));
    }
}

#[derive(Clone)]
pub struct Predicate {
    pub name: String,
    pub arity: usize,
    /// There is at least one.
    pub clauses: Vec<Clause>,
}

#[derive(Clone)]
pub struct Program {
    pub predicates: Vec<Predicate>,
    /// The names of the predicates that are run. Each has its answer as its one argument.
    pub queries: Vec<String>,
}

impl Program {
    fn clauses(&self, out: &mut String) {
        self.predicates.iter().flat_map(|predicate| &predicate.clauses).for_each(|clause| clause.write(out));
    }

    /// The program with a `run_N/0` that has the reference interpret each query.
    pub fn for_reference(&self, number: usize) -> String {
        let mut out = String::new();
        self.predicates
            .iter()
            .for_each(|Predicate { name, arity, .. }| _ = writeln!(out, ":- dynamic({name}/{arity})."));
        self.clauses(&mut out);
        let runs: String = self.queries.iter().map(|query| format!("reference({query}), ")).collect();
        (out + &format!("run_# :- {runs}true.\n")).replace('#', &number.to_string())
    }

    /// The program with a `run_N/0` that calls each query.
    pub fn for_compiler(&self, number: usize) -> String {
        let (mut out, mut runs) = (String::new(), String::new());
        self.clauses(&mut out);
        for (index, query) in self.queries.iter().enumerate() {
            _ = writeln!(out, "all_{query} :- {query}(Answer), say(Answer), fail.\nall_{query}.");
            _ = write!(runs, "start({query}), catch(all_{query}, B{index}, raised(B{index})), finish, ");
        }
        (out + &format!("run_# :- {runs}true.\n")).replace('#', &number.to_string())
    }

    /// Drops the predicates that no query reaches.
    fn pruned(mut self) -> Program {
        let (mut text, mut kept) = (self.queries.join(" "), Vec::new());
        while let Some(index) = self.predicates.iter().position(|predicate| text.contains(&predicate.name)) {
            let predicate = self.predicates.remove(index);
            predicate.clauses.iter().for_each(|clause| clause.write(&mut text));
            kept.push(predicate);
        }
        Program { predicates: kept, queries: self.queries }
    }

    /// Each program that lacks one query, clause or goal of this one, the smallest first.
    pub fn simpler(&self) -> Vec<Program> {
        let mut simpler = Vec::new();
        let mut change = |edit: &mut dyn FnMut(&mut Program)| {
            let mut program = self.clone();
            edit(&mut program);
            simpler.push(program.pruned());
        };
        for query in (0..self.queries.len()).filter(|_| self.queries.len() > 1) {
            change(&mut |program| program.queries = vec![self.queries[query].clone()]);
            change(&mut |program| _ = program.queries.remove(query));
        }
        for (p, predicate) in self.predicates.iter().enumerate() {
            for (c, clause) in predicate.clauses.iter().enumerate() {
                if predicate.clauses.len() > 1 {
                    change(&mut |program| _ = program.predicates[p].clauses.remove(c));
                }
                for body in simpler_bodies(&clause.body).into_iter().chain((clause.body.len() > 1).then(Vec::new)) {
                    change(&mut |program| program.predicates[p].clauses[c].body = body.clone());
                }
            }
        }
        simpler.sort_by_cached_key(|program| program.for_compiler(0).len());
        simpler
    }
}
