//! Keeps the place of a build out of its image, so that builds in different folders are identical.
//!
//! Invariant: a program that can tell where its sources are gets the same answer as from `consult/1`.

#![forbid(unsafe_code)]

use std::collections::BTreeSet;

use prolift_frontend::atom::Atom;

use crate::loader::{Saved, read_source};
use crate::machine::{Machine, SavedGlobals};
use crate::os::paths;

/// The predicates that give a source's path. A directive may have saved what they gave.
const REVEALING: [&str; 5] =
    ["prolog_load_context", "source_file", "source_location", "module_property", "absolute_file_name"];

/// The predicates that look for a file beside the source, when a clause or a start-up goal calls them.
const SEARCHING: [&str; 5] = ["consult", "ensure_loaded", "load_files", "use_module", "exists_source"];

/// The sources of a program that need not know where they are.
pub struct Portable {
    /// The folder of the first source.
    root: String,
    files: BTreeSet<String>,
}

impl Portable {
    /// `file` from the root, unless the two have no folder in common.
    fn relative(&self, file: &str) -> Option<String> {
        let (mut folder, mut up) = (self.root.as_str(), String::new());
        loop {
            if let Some(rest) = file.strip_prefix(folder.trim_end_matches('/')).and_then(|rest| rest.strip_prefix('/'))
            {
                return Some(up + rest);
            }
            folder = Some(paths::split(folder).0).filter(|&parent| paths::split(parent).0 != parent)?;
            up += "../";
        }
    }
}

impl Machine {
    /// Has the image name `files` from the folder of the one called `first`, unless the program could tell.
    pub fn make_portable(&mut self, first: &str, files: &BTreeSet<String>) {
        let reveals =
            |file: &String| read_source(file).is_ok_and(|read| REVEALING.iter().any(|name| read.text.contains(name)));
        let searching =
            [SEARCHING, REVEALING].concat().into_iter().filter_map(|name| self.atoms.find(name)).collect::<Vec<_>>();
        let mut searches = false;
        for id in self.database.ids() {
            if !self.syntax.is_library(self.database.key(id).0) && self.database.get(id).rule_count() > 0 {
                self.database.get(id).mark_atoms(&mut |atom| searches |= searching.contains(&atom));
            }
        }
        let Ok(first) = std::path::absolute(first) else { return };
        let root = paths::split(&paths::normalize(&paths::from_system(&first))).0.to_owned();
        self.loader.portable =
            (!searches && !files.iter().any(reveals)).then(|| Portable { root, files: files.clone() });
    }

    /// The name under which an executable knows a source.
    pub fn portable_name(&self, file: &str) -> String {
        let portable = self.loader.portable.as_ref().filter(|portable| portable.files.contains(file));
        portable.and_then(|portable| portable.relative(file)).unwrap_or_else(|| file.to_owned())
    }

    pub(super) fn portable_steps(&self) -> Saved {
        let mut saved = self.loader.saved.clone();
        for place in saved.steps.iter_mut().filter_map(|step| step.place.as_mut()) {
            place.file = self.portable_name(&place.file).into();
        }
        saved
    }

    /// New names for the atoms of sources, and empty ones for the paths that nothing holds, such as those
    /// that were tried in the search for a source.
    pub(super) fn portable_atoms(&self, globals: &SavedGlobals) -> impl Fn(Atom) -> Option<String> {
        let mut is_held = vec![false; self.atoms.capacity()];
        let mut mark = |atom: Atom| is_held[atom.0 as usize] = true;
        self.mark_held_atoms(&mut mark);
        globals.mark_atoms(&mut mark);
        move |atom| {
            let name = Some(self.name(atom)).filter(|name| name.contains('/'))?;
            if is_held[atom.0 as usize] {
                self.loader.portable.as_ref().filter(|portable| portable.files.contains(name))?.relative(name)
            } else {
                name.contains(char::is_alphanumeric).then(String::new)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_relative_if_it_shares_a_folder_with_the_root() {
        let from = |root: &str, file| Portable { root: root.into(), files: BTreeSet::new() }.relative(file);
        assert_eq!(from("/home/app", "/home/app/lib/a.pl").as_deref(), Some("lib/a.pl"));
        assert_eq!(from("/home/app", "/home/apple/a.pl").as_deref(), Some("../apple/a.pl"));
        assert_eq!(from("/", "/a.pl").as_deref(), Some("a.pl"));
        assert_eq!(from("/home/app", "/usr/share/a.pl"), None);
    }
}
