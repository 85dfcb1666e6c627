//! Warns about calls of predicates that nothing defines, and suggests what may have been meant.

use std::collections::{BTreeSet, HashMap, HashSet};

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::flags::Unknown;
use prolift_runtime::loader::{Diagnostic, Place, Severity, read_source};
use prolift_runtime::machine::Machine;
use prolift_runtime::term::Term;

use crate::references::{self, Reference};

/// How far below the start of a clause its call is looked for.
const LONGEST_CLAUSE: usize = 500;

/// Each hint takes a look at every predicate, so only this many are given.
const MOST_HINTS: usize = 100;

struct Call {
    module: Atom,
    functor: Functor,
    caller: PredicateId,
    /// Where the calling clause starts.
    place: Option<Place>,
}

/// One warning for each undefined predicate, at its first call.
pub fn find(m: &mut Machine) -> Vec<Diagnostic> {
    if m.flags.unknown != Unknown::Error {
        return Vec::new();
    }
    let mut calls = undefined_calls(m);
    if calls.is_empty() {
        return Vec::new();
    }
    calls.sort_by(|a, b| a.place.cmp(&b.place));
    let mut seen = HashSet::new();
    calls.retain(|call| seen.insert((call.module, call.functor)));

    let (known, mut texts) = (Known::gather(m), HashMap::new());
    let warn = |(index, call): (usize, Call)| {
        let place = call.place.as_ref().map(|start| {
            let lines = texts.entry(start.file.clone()).or_insert_with(|| lines_of(&start.file));
            let is_recursive = m.database.key(call.caller).1.name == call.functor.name;
            mention(lines, start, m.name(call.functor.name), usize::from(is_recursive)).unwrap_or_else(|| start.clone())
        });
        let title = format!("Unknown procedure: {}", indicator(m, call.module, call.functor));
        let hint = if index < MOST_HINTS { known.hint(m, call.module, call.functor) } else { None };
        let message = [title].into_iter().chain(hint).collect::<Vec<_>>().join("\n");
        Diagnostic { severity: Severity::Warning, message, place }
    };
    calls.into_iter().enumerate().map(warn).collect()
}

fn undefined_calls(m: &mut Machine) -> Vec<Call> {
    let (mut calls, mut asserted) = (Vec::new(), HashSet::new());
    references::each_own_rule(m, |m, caller, clause, place| {
        for reference in references::of_body(m, m.database.key(caller).0, &clause.body) {
            match reference {
                Reference::Call(module, functor) if m.find_definition(module, functor).is_none() => {
                    calls.push(Call { module, functor, caller, place: place.clone() });
                }
                Reference::Call(..) => {}
                Reference::Assertion(functor) => _ = asserted.insert(functor),
            }
        }
    });
    calls.retain(|call| !asserted.contains(&call.functor));
    calls
}

fn lines_of(file: &str) -> Vec<String> {
    read_source(file).map(|source| source.text.lines().map(String::from).collect()).unwrap_or_default()
}

/// Where `name` stands as a word of its own in the clause at `start`, once `skipped` mentions have been passed.
fn mention(lines: &[String], start: &Place, name: &str, skipped: usize) -> Option<Place> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let clause = (start.line..).zip(lines.get(start.line as usize - 1..)?).take(LONGEST_CLAUSE);
    let mentions = clause.flat_map(|(line, text)| {
        let code = text.split('%').next().unwrap_or_default();
        let words = code.match_indices(name).map(|(offset, _)| (&code[..offset], &code[offset + name.len()..]));
        let alone = words.filter(|(before, after)| !before.ends_with(is_word) && !after.starts_with(is_word));
        alone.map(move |(before, _)| Place {
            file: start.file.clone(),
            line,
            column: before.chars().count() as u32 + 1,
        })
    });
    mentions.filter(|place| place >= start).nth(skipped)
}

pub fn indicator(m: &Machine, module: Atom, functor: Functor) -> String {
    let spell = |atom| m.writeq_to_string(Term::atom(atom)).unwrap_or_default();
    let qualifier = if module == Atom::USER { String::new() } else { spell(module) + ":" };
    format!("{qualifier}{}/{}", spell(functor.name), functor.arity)
}

/// Every predicate that a program could have meant.
struct Known {
    own: Vec<(Atom, Functor)>,
    /// The names and arities of the program's, the built-in and the library's predicates, in that order of likelihood.
    names: BTreeSet<(bool, String, u32)>,
}

impl Known {
    fn gather(m: &mut Machine) -> Known {
        let exports = m.loader.library.exports().map(|(name, arity)| (true, name.to_owned(), arity));
        let mut known = Known { own: Vec::new(), names: exports.collect() };
        for id in m.database.ids() {
            let (module, functor) = m.database.key(id);
            let is_foreign = m.syntax.is_library(module);
            let is_public = (!is_foreign || module == Atom::SYSTEM) && !m.name(functor.name).starts_with('$');
            if is_public && m.database.get(id).is_defined() {
                known.names.insert((is_foreign, m.name(functor.name).to_owned(), functor.arity));
                known.own.extend((!is_foreign).then_some((module, functor)));
            }
        }
        known
    }

    fn hint(&self, m: &Machine, module: Atom, functor: Functor) -> Option<String> {
        let name = m.name(functor.name);
        if let Some(&(owner, _)) = self.own.iter().find(|&&(owner, own)| own == functor && owner != module) {
            return Some(format!("The module {} defines it, but it is not imported here", m.name(owner)));
        }
        let arities: BTreeSet<u32> = self.names.iter().filter(|known| known.1 == name).map(|known| known.2).collect();
        if !arities.is_empty() {
            let others: Vec<_> = arities.iter().map(|arity| format!("{name}/{arity}")).collect();
            return Some(format!("Did you mean {}?", others.join(" or ")));
        }
        let tolerance = (name.chars().count() / 4).min(3);
        let alike = self.names.iter().filter(|known| known.1.len().abs_diff(name.len()) <= tolerance);
        let scored =
            alike.map(|known| (strsim::osa_distance(name, &known.1) + usize::from(known.2 != functor.arity), known));
        let (_, (_, meant, arity)) = scored.filter(|&(distance, _)| distance <= tolerance).min()?;
        Some(format!("Did you mean {meant}/{arity}?"))
    }
}
