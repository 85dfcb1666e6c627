//! The source line of each instruction of a procedure.
//!
//! The database knows only where a clause starts. A goal's line is found by looking on through the clause's text
//! for the name of what the goal calls; one that is not found, as after expansion, stays on the line before.

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::chars;
use prolift_frontend::term::Line;
use prolift_frontend::wam::{Callee, Instruction, Procedure, Relation};
use prolift_runtime::builtins;
use prolift_runtime::loader::read_source;
use prolift_runtime::machine::Machine;
use rustc_hash::FxHashMap;

use crate::program::Unit;

/// How many lines of a clause are searched.
const LONGEST_CLAUSE: usize = 200;

struct Source {
    name: String,
    /// Each line without its comment.
    lines: Vec<String>,
}

pub struct Sources(FxHashMap<Atom, Source>);

/// The words of a clause's body, each with its line, and how many of them have been passed.
struct Body<'a> {
    words: Vec<(&'a str, u32)>,
    passed: usize,
    line: u32,
}

/// The runs of letters and digits, and of symbol characters.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start_matches(|c| !chars::is_alphanumeric(c) && !chars::is_symbol(c));
        let is_alike = if chars::is_symbol(text.chars().next()?) { chars::is_symbol } else { chars::is_alphanumeric };
        let word;
        (word, text) = text.split_at(text.find(|c| !is_alike(c)).unwrap_or(text.len()));
        Some(word)
    })
}

impl<'a> Body<'a> {
    fn at(lines: &'a [String], first: u32) -> Body<'a> {
        let mut found = Vec::new();
        for (text, line) in lines.iter().zip(1..).skip(first.saturating_sub(1) as usize).take(LONGEST_CLAUSE) {
            found.extend(words(text).map(|word| (word, line)));
            if text.trim_end().ends_with('.') {
                break;
            }
        }
        let neck = found.iter().position(|(word, _)| matches!(*word, ":-" | "-->" | "=>"));
        Body { passed: 0, words: found.split_off(neck.map_or(0, |neck| neck + 1)), line: first }
    }

    /// Goes on to the next mention of `name`, or back to the first, since a goal may be compiled more than once.
    fn seek(&mut self, name: &str) {
        if let Some(at) = (self.passed..self.words.len()).chain(0..self.passed).find(|&at| self.words[at].0 == name) {
            (self.passed, self.line) = (at + 1, self.words[at].1);
        }
    }
}

/// The name of the goal that an instruction is for, if that can be told.
fn goal_name<'a>(m: &'a Machine, units: &[Unit], instruction: &Instruction) -> Option<&'a str> {
    Some(match instruction {
        Instruction::Call { callee, .. } | Instruction::Execute { callee, .. } => match *callee {
            Callee::Procedure(id) => m.name(m.database.key(units[id.index()].origin).1.name),
            Callee::Predicate(id) => m.name(m.database.key(id).1.name),
            Callee::Closure(_) => "call",
        },
        Instruction::Builtin { id, .. } => builtins::by_id(*id).name.trim_start_matches('$'),
        Instruction::Eval { .. } => "is",
        Instruction::Compare { relation, .. } => match relation {
            Relation::Less => "<",
            Relation::LessEqual => "=<",
            Relation::Equal => "=:=",
            Relation::NotEqual => "=\\=",
            Relation::GreaterEqual => ">=",
            Relation::Greater => ">",
        },
        _ => return None,
    })
}

impl Sources {
    /// The files that the units' clauses come from. One that can no longer be read has no lines.
    pub fn read(m: &Machine, units: &[Unit]) -> Sources {
        let mut sources = FxHashMap::default();
        for (_, Line { file, .. }) in units.iter().flat_map(|unit| &unit.procedure.goals) {
            sources.entry(*file).or_insert_with(|| {
                let text = read_source(m.name(*file)).map(|read| read.text).unwrap_or_default();
                let lines = text.lines().map(|line| line.split('%').next().unwrap_or_default().to_owned()).collect();
                Source { name: m.portable_name(m.name(*file)), lines }
            });
        }
        Sources(sources)
    }

    pub fn name(&self, file: Atom) -> &str {
        &self.0[&file].name
    }

    /// One line for each instruction, or none at all if the procedure is not from a source.
    pub fn of_instructions(&self, m: &Machine, units: &[Unit], Procedure { code, goals, .. }: &Procedure) -> Vec<Line> {
        let (mut bodies, mut lines) = (FxHashMap::default(), Vec::with_capacity(code.len()));
        for (number, &(_, clause)) in goals.iter().enumerate() {
            // What stands between a label and the next goal, such as the resumption of a choice, leads to that goal.
            let (start, next) = (lines.len(), goals.get(number + 1).map(|&(index, _)| index as usize));
            let is_label = |&index: &usize| matches!(code[index], Instruction::Label(_));
            let own = goals[number].0 as usize;
            let end = next.map_or(code.len(), |next| (own..next).rfind(is_label).unwrap_or(next));
            let body = bodies.entry(clause).or_insert_with(|| Body::at(&self.0[&clause.file].lines, clause.number));
            if let Some(name) = code[own..end].iter().rev().find_map(|instruction| goal_name(m, units, instruction)) {
                body.seek(name);
            }
            lines.extend(std::iter::repeat_n(Line { number: body.line, ..clause }, end - start));
        }
        lines
    }
}
