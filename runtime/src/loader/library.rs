//! The text of `std-prolog`, and the archive in which an executable carries the library.
//!
//! Invariant: an archive is not looked at until a library is wanted, so it costs start-up nothing.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::Path;
use std::{fs, io};

use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::decompress_to_vec;
use prolift_frontend::atom::{Atom, AtomTable, Functor, ListStyle};
use prolift_frontend::syntax::{Notation, OperatorTable, Operators, Position, Reader, SyntaxFlags, TreeBuilder};
use prolift_frontend::term::Term;
use serde::{Deserialize, Serialize};

use crate::machine::Machine;

/// What the name of every bundled library file starts with. No path of a program's own file does.
const PREFIX: &str = "std-prolog/library/";

/// Every build pays for it, and higher levels gain little.
const COMPRESSION_LEVEL: u8 = 3;

/// The sources that a machine boots from.
pub struct StandardProlog {
    /// The path within `std-prolog` and the text of each file of `system`.
    pub(super) system: Vec<(&'static str, &'static str)>,
    pub(super) archive: &'static [u8],
}

impl StandardProlog {
    /// Takes each file's path within `std-prolog`, and its text. What it makes lasts as long as the process.
    pub fn new(files: &[(&'static str, &'static str)]) -> StandardProlog {
        let mut files = files.to_vec();
        files.sort_unstable_by_key(|&(path, _)| path);
        let library = files.iter().filter_map(|&(path, text)| Some((library_name(path)?, text))).collect();
        files.retain(|(path, _)| path.starts_with("system/"));
        StandardProlog { system: files, archive: pack(library).leak() }
    }

    /// Reads a `std-prolog` folder.
    pub fn read(folder: &Path) -> io::Result<StandardProlog> {
        let (mut files, mut pending) = (Vec::new(), vec![String::from("system"), String::from("library")]);
        while let Some(path) = pending.pop() {
            let place = folder.join(&path);
            if place.is_dir() {
                for entry in fs::read_dir(place)? {
                    pending.push(format!("{path}/{}", entry?.file_name().to_string_lossy()));
                }
            } else if path.ends_with(".pl") {
                files.push((&*path.leak(), &*fs::read_to_string(place)?.leak()));
            }
        }
        Ok(StandardProlog::new(&files))
    }
}

fn library_name(path: &str) -> Option<&str> {
    path.strip_prefix("library/")?.strip_suffix(".pl")
}

#[derive(Default, Serialize, Deserialize)]
struct Archive<'a> {
    /// The name and text of each library.
    #[serde(borrow)]
    files: Vec<(&'a str, &'a [u8])>,
    /// Whether each text has been deflated.
    is_compressed: bool,
    /// The name, arity and file of each predicate that autoloads, sorted.
    #[serde(borrow)]
    exports: Vec<(&'a str, u32, usize)>,
}

/// Only the libraries at the top of the folder autoload.
fn pack(files: Vec<(&str, &str)>) -> Vec<u8> {
    let mut atoms = AtomTable::new(ListStyle::Reserved);
    let operators = OperatorTable::standard(Notation::Swi);
    let mut found = Vec::new();
    for (index, (_, text)) in files.iter().enumerate().filter(|(_, (name, _))| !name.contains('/')) {
        found.extend(exports_of(text, &mut atoms, &operators).into_iter().map(|functor| (functor, index)));
    }
    let mut exports: Vec<_> =
        found.into_iter().map(|(functor, index)| (atoms.name(functor.name), functor.arity, index)).collect();
    exports.sort_unstable();
    exports.dedup_by_key(|&mut (name, arity, _)| (name, arity));
    let files = files.into_iter().map(|(name, text)| (name, text.as_bytes())).collect();
    postcard::to_allocvec(&Archive { files, is_compressed: false, exports }).expect("an archive is plain data")
}

/// The predicates in the `module/2` directive with which `text` opens.
fn exports_of(text: &str, atoms: &mut AtomTable, operators: &OperatorTable) -> Vec<Functor> {
    let layers = [operators];
    let reader = Reader::new(SyntaxFlags::SWI, Operators(&layers));
    let header = reader.read_text(text, Position::START, &mut TreeBuilder::new(atoms)).ok().and_then(|read| read.term);
    let indicator = |term: &Term| match term.as_callable()? {
        (Atom::SLASH, &[Term::Atom(name), Term::Int(arity)]) => Some(Functor::new(name, arity as u32)),
        (Atom::DOUBLE_SLASH, &[Term::Atom(name), Term::Int(arity)]) => Some(Functor::new(name, arity as u32 + 2)),
        _ => None,
    };
    let directive = header.filter(|term| matches!(term.as_callable(), Some((Atom::NECK, [_]))));
    directive.iter().flat_map(Term::subterms).filter_map(indicator).collect()
}

/// The libraries that `library(Name)` and autoloading can find.
#[derive(Default)]
pub struct Library {
    bytes: &'static [u8],
    archive: OnceCell<Archive<'static>>,
}

impl Library {
    pub fn new(bytes: &'static [u8]) -> Library {
        Library { bytes, archive: OnceCell::new() }
    }

    /// The archive as an executable carries it: compressed, with comment lines left blank.
    pub fn compressed(&self) -> Vec<u8> {
        let Archive { files, is_compressed: false, exports } = self.archive() else { return self.bytes.to_vec() };
        let compress = |text: &[u8]| {
            let lines = text.split_inclusive(|&byte| byte == b'\n');
            let kept: Vec<&[u8]> = lines.map(|line| if line.starts_with(b"%") { b"\n" } else { line }).collect();
            compress_to_vec(&kept.concat(), COMPRESSION_LEVEL)
        };
        let texts: Vec<_> = files.iter().map(|(_, text)| compress(text)).collect();
        let files = files.iter().zip(&texts).map(|(&(name, _), text)| (name, &text[..])).collect();
        let archive = Archive { files, is_compressed: true, exports: exports.clone() };
        postcard::to_allocvec(&archive).expect("an archive is plain data")
    }

    fn archive(&self) -> &Archive<'static> {
        self.archive.get_or_init(|| postcard::from_bytes(self.bytes).unwrap_or_default())
    }

    /// The file name under which the library `name` loads, if there is such a library.
    pub fn file(&self, name: &str) -> Option<String> {
        self.archive().files.iter().any(|&(known, _)| known == name).then(|| format!("{PREFIX}{name}.pl"))
    }

    /// The inverse of [`Library::file`].
    pub fn name_of(file: &str) -> Option<&str> {
        file.strip_prefix(PREFIX)?.strip_suffix(".pl")
    }

    pub fn text(&self, file: &str) -> Option<Cow<'static, str>> {
        let name = Library::name_of(file)?;
        let (_, bytes) = self.archive().files.iter().find(|&&(known, _)| known == name)?;
        if self.archive().is_compressed {
            String::from_utf8(decompress_to_vec(bytes).ok()?).ok().map(Cow::Owned)
        } else {
            str::from_utf8(bytes).ok().map(Cow::Borrowed)
        }
    }

    /// The name of the library from which a predicate autoloads.
    pub fn exporter(&self, name: &str, arity: u32) -> Option<&'static str> {
        let Archive { files, exports, .. } = self.archive();
        let found = exports.binary_search_by_key(&(name, arity), |&(name, arity, _)| (name, arity)).ok()?;
        Some(files[exports[found].2].0)
    }

    /// The name and arity of every predicate that autoloads.
    pub fn exports(&self) -> impl Iterator<Item = (&'static str, u32)> + '_ {
        self.archive().exports.iter().map(|&(name, arity, _)| (name, arity))
    }
}

impl Machine {
    /// Whether a library exports `functor` for autoloading.
    pub fn can_autoload(&self, functor: Functor) -> bool {
        self.loader.library.exporter(self.name(functor.name), functor.arity).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_exports_of_top_level_libraries_autoload() {
        let prolog = StandardProlog::new(&[
            ("library/top.pl", ":- module(top, [plain/1, rule//1, op(700, xfx, ===)]). hidden(1/2)."),
            ("library/deep/down.pl", ":- module(down, [below/0])."),
        ]);
        let library = Library::new(prolog.archive);
        assert_eq!(library.exports().collect::<Vec<_>>(), [("plain", 1), ("rule", 3)]);
        assert_eq!(library.exporter("rule", 3), Some("top"));
        assert_eq!(library.text(&library.file("deep/down").unwrap()).unwrap(), ":- module(down, [below/0]).");
    }

    #[test]
    fn compression_keeps_the_code_on_its_lines() {
        let prolog = StandardProlog::new(&[("library/top.pl", "% About.\n:- module(top, [a/0]).\n%! a\na.")]);
        let library = Library::new(Library::new(prolog.archive).compressed().leak());
        assert_eq!(library.text(&library.file("top").unwrap()).unwrap(), "\n:- module(top, [a/0]).\n\na.");
        assert_eq!(library.exporter("a", 0), Some("top"));
    }
}
