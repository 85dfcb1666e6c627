//! From terms to text.

use prolift_frontend::atom::Atom;

use super::{AnyText, TextKind, char_of_code, only_char};
use crate::arithmetic::Number;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, Text, View};

impl Machine {
    #[inline]
    pub fn name_text(&self, atom: Atom) -> AnyText {
        AnyText::Name(atom, Text::of_name(&self.atoms, atom))
    }

    /// The text of an atom, a string or a number. That of `[]` is `"[]"`.
    #[inline]
    pub fn as_atomic_text(&self, term: Term) -> Option<AnyText> {
        match term.view() {
            View::Atom(atom) => Some(self.name_text(atom)),
            View::String(text) => Some(AnyText::String(text)),
            View::Var(_) | View::Compound(_) => None,
            _ => {
                let mut text = String::new();
                Number::of(term)?.write(self.syntax.notation(), &mut text);
                Some(AnyText::Spelled(text))
            }
        }
    }

    /// The text of what the standard wants to be an atom. Outside ISO it may be a number.
    #[inline]
    pub fn atom_text(&self, term: Term, expected: &'static str) -> Result<AnyText> {
        match self.as_atomic_text(term) {
            Some(AnyText::Spelled(_)) if self.flags.iso => Err(Error::type_error(expected, term)),
            text => text.ok_or_else(|| Error::expected(expected, term)),
        }
    }

    /// The text of an atom, a string, a number, or a list of codes or characters. That of `[]` is empty.
    #[inline]
    pub fn text(&self, term: Term) -> Result<AnyText> {
        if term.is_nil() || term.as_cons().is_some() {
            let mut text = String::new();
            self.append_list(term, None, &mut text)?;
            return Ok(AnyText::Spelled(text));
        }
        self.as_atomic_text(term).ok_or_else(|| Error::expected("text", term))
    }

    /// Appends the text of an atom, a string or a number, and says whether `term` was one.
    #[inline]
    pub fn append_atomic(&self, term: Term, out: &mut String) -> bool {
        match term.view() {
            View::Atom(atom) => out.push_str(self.name(atom)),
            View::String(text) => out.push_str(text.as_str()),
            View::Int(value) => out.push_str(itoa::Buffer::new().format(value)),
            _ => return Number::of(term).map(|number| number.write(self.syntax.notation(), out)).is_some(),
        }
        true
    }

    /// Appends the text of a list of `kind`, or with `None` of whichever kind its first element is.
    pub fn append_list(&self, list: Term, kind: Option<TextKind>, out: &mut String) -> Result<()> {
        let starts_unbound = || list.as_cons().is_some_and(|(first, _)| first.is_var()) && !self.flags.iso;
        let length =
            list.expect_length().map_err(|error| if starts_unbound() { Error::instantiation() } else { error })?;
        let starts_with_character = || list.as_cons().is_some_and(|(first, _)| self.as_character(first).is_some());
        let of_characters = kind.map_or_else(starts_with_character, |kind| kind == TextKind::Chars);
        out.reserve(length);
        for item in list.elements() {
            match item.as_small() {
                Some(code @ 0..128) if !of_characters => out.push(char::from(code as u8 & 127)),
                _ => out.push(if of_characters { self.character(item)? } else { self.character_code(item)? }),
            }
        }
        Ok(())
    }

    /// The character that a one-character atom stands for.
    #[inline]
    pub fn as_character(&self, term: Term) -> Option<char> {
        only_char(self.name(term.as_atom()?))
    }

    #[inline]
    pub fn character(&self, term: Term) -> Result<char> {
        self.as_character(term).ok_or_else(|| Error::expected("character", term))
    }

    /// The character whose code is `term`.
    #[inline]
    pub fn character_code(&self, term: Term) -> Result<char> {
        term.as_small().and_then(char_of_code).ok_or_else(|| match term.expect_integer() {
            Ok(_) if self.flags.iso => Error::representation("character_code"),
            Err(error) if self.flags.iso => error,
            _ => Error::expected("character_code", term),
        })
    }

    /// A character, given as an atom or as a code.
    #[inline]
    pub fn character_or_code(&self, term: Term) -> Result<char> {
        term.as_small().and_then(char_of_code).map_or_else(|| self.character(term), Ok)
    }
}
