//! Text in all its forms: atoms, numbers, strings, and lists of codes or characters.
//!
//! Invariant: the text of an atom or a string is never copied in order to be read. Like a term, an
//! [`AnyText`] is valid until the next safe point.

#![forbid(unsafe_code)]

mod make;
mod read;

use std::ops::Deref;

use prolift_frontend::atom::Atom;
pub use prolift_frontend::syntax::QuotedText as TextKind;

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

/// What makes text built-ins quick. Nothing in it keeps an atom alive.
pub(crate) struct TextCache {
    /// The atom last seen for each ASCII character. It may have been collected since.
    characters: [Atom; 128],
    /// Space in which to assemble text.
    scratch: String,
}

impl Default for TextCache {
    fn default() -> TextCache {
        TextCache { characters: [Atom::NIL; 128], scratch: String::new() }
    }
}

/// The character that `text` consists of.
#[inline]
pub fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.as_str().is_empty())
}

/// The character with this code. Surrogates are not characters.
#[inline]
pub fn char_of_code(code: i64) -> Option<char> {
    char::from_u32(u32::try_from(code).ok()?)
}
