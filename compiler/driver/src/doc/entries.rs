//! Finds the reference's entries in source text. Predicates whose names start with `$` have none.
//!
//! In Rust an entry is a doc comment that opens with templates in backquotes and a colon, in the file whose table
//! has that name. A sentence "Also `name/arity`." gives it another name. In Prolog it is a run of `%!` lines and the
//! comment after them.

use super::template::Template;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Home {
    BuiltIn,
    Arithmetic,
    Library(String),
}

impl Home {
    pub fn title(&self) -> String {
        match self {
            Home::BuiltIn => "Built-in predicates".into(),
            Home::Arithmetic => "Arithmetic functions".into(),
            Home::Library(name) => format!("library({name})"),
        }
    }
}

pub struct Entry {
    pub home: Home,
    /// There is at least one.
    pub templates: Vec<Template>,
    pub text: String,
}

fn entry(home: &Home, mut templates: Vec<Template>, text: String) -> Option<Entry> {
    templates.retain(|template| !template.plain_name().starts_with('$'));
    (!templates.is_empty()).then(|| Entry { home: home.clone(), templates, text })
}

/// Each run of lines that start with `mark`, without it.
fn comments<'a>(source: &'a str, mark: &str) -> Vec<Vec<&'a str>> {
    let lines: Vec<Option<&str>> = source.lines().map(|line| line.trim_start().strip_prefix(mark)).collect();
    lines
        .split(Option::is_none)
        .filter(|run| !run.is_empty())
        .map(|run| run.iter().flatten().copied().collect())
        .collect()
}

pub fn of_rust(path: &str, source: &str) -> Vec<Entry> {
    let home = if path.starts_with("runtime/src/arithmetic/") { Home::Arithmetic } else { Home::BuiltIn };
    let read = |lines: Vec<&str>| {
        let comment = lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n");
        let (heads, text) = comment.strip_prefix('`')?.split_once("`:")?;
        let other_names = text.split("Also `").skip(1).filter_map(|rest| rest.split('`').next());
        let templates: Vec<Template> = heads.split('`').step_by(2).chain(other_names).map(Template::parse).collect();
        let is_declared = path.starts_with("runtime/") && source.contains(&format!("{:?}", templates[0].name));
        entry(&home, templates, capitalised(text.trim())).filter(|_| is_declared)
    };
    comments(source, "///").into_iter().filter_map(read).collect()
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

pub fn of_prolog(path: &str, source: &str) -> Vec<Entry> {
    let library = path.strip_prefix("library/").and_then(|file| file.strip_suffix(".pl"));
    let home = library.map_or(Home::BuiltIn, |name| Home::Library(public_name(name).into()));
    let exports = source.split_once(":- module(").and_then(|(_, rest)| rest.split_once("]).")).map(|(list, _)| list);
    let read = |lines: Vec<&str>| {
        let heads = lines.iter().map_while(|line| line.strip_prefix('!'));
        let mut templates: Vec<Template> = heads.map(|head| Template::parse(head.trim())).collect();
        let text = lines[templates.len()..].iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n");
        templates
            .retain(|found| found.name != found.plain_name() || exports.is_none_or(|list| list.contains(&found.name)));
        entry(&home, templates, text)
    };
    comments(source, "%").into_iter().filter_map(read).collect()
}

/// The files in a folder that is named after a library are parts of that library.
fn public_name(name: &str) -> &str {
    let is_library =
        |folder: &&str| crate::embedded::STD_PROLOG.iter().any(|(path, _)| *path == format!("library/{folder}.pl"));
    name.split_once('/').map(|(folder, _)| folder).filter(is_library).unwrap_or(name)
}
