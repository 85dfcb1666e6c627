//! File names as text. Only the expansion of a pattern looks at the world.

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::os::{self, paths, wildcard};
use crate::term::{Term, View};

builtins! {
    "file_base_name" => file_base_name, "file_directory_name" => file_directory_name,
    "file_name_extension" => file_name_extension, "is_absolute_file_name" => is_absolute_file_name,
    "prolog_to_os_filename" => prolog_to_os_filename, "$canonical_path" => canonical_path,
    "wildcard_match" => wildcard_match, "expand_file_name" => expand_file_name,
}

impl Machine {
    /// A file name, with a leading `~` replaced by the home directory.
    pub fn path(&mut self, term: Term) -> Result<String> {
        if !matches!(term.view(), View::Atom(_) | View::String(_) | View::Compound(_)) {
            return Err(Error::expected("text", term));
        }
        let name = self.text(term)?;
        let home = || self.world.variable("HOME").or_else(|| self.world.variable("USERPROFILE"));
        match name.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with('/')) {
            Some(rest) => Ok(home().map_or(name.to_string(), |home| paths::with_slashes(&home) + rest)),
            None => Ok(paths::with_slashes(&name)),
        }
    }

    /// The name of a file that is about to be used.
    pub fn outside_path(&mut self, term: Term) -> Result<String> {
        let path = self.path(term)?;
        self.touch_world().map(|()| path)
    }

    /// A list of the atoms called `names`.
    pub fn name_list(&mut self, names: &[String]) -> Result<Term> {
        let atoms: Vec<Term> = names.iter().map(|name| self.atom(name)).collect();
        self.list(&atoms)
    }
}

/// `file_base_name(+Path, -Name)`: the last part of `Path`.
fn file_base_name(m: &mut Machine, [path, name]: [Term; 2]) -> Outcome {
    let path = paths::with_slashes(&m.text(path)?);
    m.unify_name(name, paths::split(&path).1)
}

/// `file_directory_name(+Path, -Directory)`: all but the last part of `Path`, or `'.'`.
fn file_directory_name(m: &mut Machine, [path, directory]: [Term; 2]) -> Outcome {
    let path = paths::with_slashes(&m.text(path)?);
    m.unify_name(directory, paths::split(&path).0)
}

/// `file_name_extension(?Base, ?Extension, ?Name)`: `Name` is `Base` with `Extension`, which is not added twice.
fn file_name_extension(m: &mut Machine, [base, extension, name]: [Term; 3]) -> Outcome {
    if name.is_var() {
        let (base, given) = (m.text(base)?, m.text(extension)?);
        let suffix = format!(".{}", given.strip_prefix('.').unwrap_or(&given));
        let has_it = given.is_empty() || base.ends_with(&suffix);
        return m.unify_name(name, &format!("{}{}", &*base, if has_it { "" } else { &suffix }));
    }
    let name = m.text(name)?;
    let (stem, found) = paths::split_extension(&name);
    let fits = if extension.is_var() {
        m.unify_name(extension, found)?
    } else {
        let given = m.text(extension)?;
        given.strip_prefix('.').unwrap_or(&given) == found
    };
    Ok(fits && if base.is_var() { m.unify_name(base, stem)? } else { *m.text(base)? == *stem })
}

/// `is_absolute_file_name(@Path)`: `Path` is text that does not depend on the working directory.
fn is_absolute_file_name(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    Ok(m.path(path).is_ok_and(|path| paths::is_absolute(&path)))
}

/// `prolog_to_os_filename(?Prolog, ?System)`: a file name with `/`, and with the system's separator.
fn prolog_to_os_filename(m: &mut Machine, [prolog, system]: [Term; 2]) -> Outcome {
    if prolog.is_var() {
        let name = paths::with_slashes(&m.text(system)?);
        return m.unify_name(prolog, &name);
    }
    let name = m.text(prolog)?.replace('/', std::path::MAIN_SEPARATOR_STR);
    m.unify_name(system, &name)
}

/// `'$canonical_path'(+Path, -Absolute)`: `Path` from the root, without `.` and `..`. The loader finds
/// sources with it, so it runs at build time too.
fn canonical_path(m: &mut Machine, [path, absolute]: [Term; 2]) -> Outcome {
    let mut name = m.path(path)?;
    if !paths::is_absolute(&name) {
        let here = std::env::current_dir().map_err(|error| os::refusal(&error, "read", "directory", "."))?;
        name = format!("{}/{name}", paths::from_system(&here));
    }
    m.unify_name(absolute, &paths::normalize(&name))
}

/// `wildcard_match(+Pattern, +Text)`: `Text` matches a pattern of `?`, `*`, `[a-z]` and `{one,other}`.
fn wildcard_match(m: &mut Machine, [pattern, text]: [Term; 2]) -> Outcome {
    wildcard::matches(&m.text(pattern)?, &m.text(text)?).ok_or_else(|| Error::domain("pattern", pattern))
}

/// Replaces each `$NAME` and `${NAME}` by the value of that environment variable.
fn expand_variables(m: &Machine, mut rest: &str) -> Result<String> {
    let mut expanded = String::new();
    while let Some((before, after)) = rest.split_once('$') {
        let plain = || after.split_at(after.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(after.len()));
        let (name, tail) = after.strip_prefix('{').and_then(|inner| inner.split_once('}')).unwrap_or_else(plain);
        let value = if name.is_empty() { Some("$".into()) } else { m.world.variable(name) };
        expanded += before;
        expanded += &value.ok_or_else(|| Error::existence("variable", name.to_owned()))?;
        rest = tail;
    }
    Ok(expanded + rest)
}

/// `expand_file_name(+Pattern, -Paths)`: the files that match, after `~` and `$NAME` are replaced. A name
/// without wildcards stands for itself.
fn expand_file_name(m: &mut Machine, [pattern, list]: [Term; 2]) -> Outcome {
    let name = m.outside_path(pattern)?;
    let name = expand_variables(m, &name)?;
    let found = if wildcard::has_wildcards(&name) { wildcard::expand(&name) } else { Some(vec![name]) };
    let found = m.name_list(&found.ok_or_else(|| Error::domain("pattern", pattern))?)?;
    Ok(m.unify(list, found))
}
