//! `prolift doc`: the predicate reference, made from the comments in the embedded sources, so it is never stale.

mod entries;
mod template;

use std::collections::BTreeMap;
use std::process::ExitCode;

use clap::Args;

use self::entries::{Entry, Home};
use crate::diagnostics::Failure;
use crate::{embedded, output};

#[derive(Args)]
pub struct DocArguments {
    /// A predicate or function, as append or append/3, or a library, as 'library(lists)' [default: everything]
    #[arg(value_name = "TOPIC", allow_hyphen_values = true)]
    topic: Option<String>,
}

pub fn command(arguments: &DocArguments) -> Result<ExitCode, Failure> {
    output::print(reference(arguments.topic.as_deref())?.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

fn all_entries() -> Vec<Entry> {
    let built_in = embedded::RUNTIME_SOURCES.iter().flat_map(|(path, text)| entries::of_rust(path, text));
    built_in.chain(embedded::STD_PROLOG.iter().flat_map(|(path, text)| entries::of_prolog(path, text))).collect()
}

fn is_about(entry: &Entry, topic: &str) -> bool {
    let named = |(name, arity): (&str, Option<u32>)| entry.templates.iter().any(|known| known.describes(name, arity));
    let indicator = topic.rsplit_once('/').and_then(|(name, arity)| {
        let arity: u32 = arity.parse().ok()?;
        Some([(name, Some(arity)), (name.strip_suffix('/').unwrap_or(name), Some(arity.saturating_add(2)))])
    });
    match indicator {
        Some([plain, rule]) => named(plain) || (rule.0 != plain.0 && named(rule)),
        None => named((topic, None)) || entry.home.title() == topic,
    }
}

/// Markdown, with a section for each home.
fn reference(topic: Option<&str>) -> Result<String, String> {
    let mut sections: BTreeMap<Home, Vec<Entry>> = BTreeMap::new();
    for entry in all_entries().into_iter().filter(|entry| topic.is_none_or(|topic| is_about(entry, topic))) {
        sections.entry(entry.home.clone()).or_default().push(entry);
    }
    if let Some(topic) = topic.filter(|_| sections.is_empty()) {
        return Err(format!("there is no predicate, function or library called `{topic}`"));
    }
    let mut blocks = Vec::new();
    for (home, mut entries) in sections {
        if !matches!(home, Home::Library(_)) {
            entries.sort_by(|a, b| a.templates[0].name.cmp(&b.templates[0].name));
        }
        blocks.push(format!("## {}\n", home.title()));
        for Entry { templates, text, .. } in entries {
            blocks.push(templates.iter().map(|template| format!("    {}\n", template.written)).collect());
            blocks.push(format!("{text}\n"));
        }
    }
    Ok(blocks.join("\n"))
}

#[cfg(test)]
mod tests {
    use prolift_frontend::atom::{Atom, ListStyle};
    use prolift_runtime::arithmetic::EVALUABLES;
    use prolift_runtime::machine::Machine;

    use super::*;

    #[test]
    fn a_topic_is_a_name_an_indicator_or_a_library() {
        let page = |topic| reference(Some(topic)).unwrap();
        assert!(page("atom_length").starts_with("## Built-in predicates\n\n    atom_length(+Atom, ?Length)\n\n"));
        assert!(page("append/3").contains("## library(lists)") && !page("append/3").contains("Built-in"));
        assert!(page("append").contains("Built-in"));
        assert_eq!(page("blanks//0"), page("blanks/2"));
        assert!(page("///2").starts_with("## Arithmetic functions\n\n    X // Y\n"));
        assert!(page("library(clpfd)").contains("labeling(+Options, +Variables) is nondet."));
        assert!(reference(Some("atom_length/9")).unwrap_err().contains("`atom_length/9`"));
    }

    #[test]
    fn every_predicate_and_function_has_an_entry() {
        let mut m = Machine::boot(ListStyle::Reserved, &embedded::standard_prolog()).unwrap();
        let mut wanted: Vec<(String, u32)> = Vec::new();
        for id in m.database.ids() {
            let (module, functor) = m.database.key(id);
            if module == Atom::SYSTEM && m.database.get(id).is_defined() {
                wanted.push((m.name(functor.name).into(), functor.arity));
            }
        }
        wanted.extend(m.loader.library.exports().map(|(name, arity)| (name.into(), arity)));
        wanted.extend(EVALUABLES.iter().map(|function| (function.name.into(), function.arity)));
        assert!(wanted.len() > 1000);

        let entries = all_entries();
        let templates = || entries.iter().filter(|entry| !entry.text.is_empty()).flat_map(|entry| &entry.templates);
        wanted.retain(|(name, arity)| {
            !name.starts_with('$') && !templates().any(|template| template.describes(name, Some(*arity)))
        });
        let missing: Vec<String> = wanted.iter().map(|(name, arity)| format!("{name}/{arity}")).collect();
        assert!(missing.is_empty(), "these have no template and description: {}", missing.join(" "));
    }
}
