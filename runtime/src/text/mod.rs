//! Text in all its forms: atoms, numbers, strings, and lists of codes or characters.
//!
//! Invariant: the text of an atom or a string is never copied in order to be read. Like a term, an
//! [`AnyText`] is valid until the next safe point.

#![forbid(unsafe_code)]

mod index;
mod make;
mod read;

use std::ops::Deref;

use prolift_frontend::atom::Atom;
pub use prolift_frontend::syntax::QuotedText as TextKind;

pub use self::index::{Indexed, char_count};
use crate::term::Text;

/// The characters of a term. It does not borrow the machine.
#[derive(Clone, Debug)]
pub enum AnyText {
    Name(Atom, Text),
    String(Text),
    /// The text of a number or a list.
    Spelled(String),
}

impl Deref for AnyText {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            AnyText::Name(_, text) | AnyText::String(text) => text.as_str(),
            AnyText::Spelled(text) => text,
        }
    }
}

/// What makes text built-ins quick.
pub(crate) struct TextCache {
    /// The atom of each ASCII character, or `[]` until it is needed.
    characters: [Atom; 128],
    /// Space in which to assemble text.
    scratch: String,
    bookmark: index::Bookmark,
    /// Some names of classes of characters, each with a bit for every ASCII character in it.
    pub classes: [Option<(Atom, [u64; 2])>; 16],
}

impl Default for TextCache {
    fn default() -> TextCache {
        TextCache {
            characters: [Atom::NIL; 128],
            scratch: String::new(),
            bookmark: index::Bookmark::default(),
            classes: [None; 16],
        }
    }
}

impl TextCache {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.characters.into_iter().chain(self.classes.iter().flatten().map(|&(name, _)| name)).for_each(mark);
    }
}

/// The character that `text` consists of.
#[inline]
pub fn only_char(text: &str) -> Option<char> {
    if let &[byte] = text.as_bytes() {
        return Some(char::from(byte & 127));
    }
    let mut chars = text.chars();
    chars.next().filter(|_| chars.as_str().is_empty())
}

/// The character with this code. Surrogates are not characters.
#[inline]
pub fn char_of_code(code: i64) -> Option<char> {
    char::from_u32(u32::try_from(code).ok()?)
}

/// The capital of `c`, if it has one that is a single character, and otherwise `c`.
#[inline]
pub fn to_upper(c: char) -> char {
    if c.is_ascii() {
        return c.to_ascii_uppercase();
    }
    let mut capital = c.to_uppercase();
    capital.next().filter(|_| capital.next().is_none()).unwrap_or(c)
}

#[inline]
pub fn to_lower(c: char) -> char {
    if c.is_ascii() { c.to_ascii_lowercase() } else { c.to_lowercase().next().unwrap_or(c) }
}

/// Whether `c` is white space at which a line may break.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}
