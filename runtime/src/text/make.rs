//! From text to terms.

use prolift_frontend::atom::Atom;

use super::TextKind;
use crate::error::{Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;

/// Scratch space above this size is freed after use.
const KEPT_SCRATCH: usize = 1 << 16;

impl Machine {
    /// The one-character atom for `c`.
    #[inline]
    pub fn char_atom(&mut self, c: char) -> Term {
        match self.text_cache.characters.get(c as usize) {
            Some(&atom) if atom != Atom::NIL => Term::atom(atom),
            _ => self.intern_char(c),
        }
    }

    #[cold]
    fn intern_char(&mut self, c: char) -> Term {
        let atom = self.intern(c.encode_utf8(&mut [0; 4]));
        if let Some(cached) = self.text_cache.characters.get_mut(c as usize) {
            *cached = atom;
        }
        Term::atom(atom)
    }

    /// `text` as a list of codes that ends in `tail`.
    pub fn code_list(&mut self, text: &str, tail: Term) -> Result<Term> {
        self.list_with_tail(text.chars().map(|c| Term::count(c as usize)), tail)
    }

    /// `text` as a list of one-character atoms that ends in `tail`.
    pub fn char_list(&mut self, text: &str, tail: Term) -> Result<Term> {
        self.list_of_constants(text.chars(), tail, Machine::char_atom)
    }

    /// `text` as a term of `kind`.
    #[inline]
    pub fn text_term(&mut self, kind: TextKind, text: &str) -> Result<Term> {
        match (kind, text.as_bytes()) {
            (TextKind::Atom, &[byte]) => Ok(self.char_atom(byte.into())),
            (TextKind::Atom, _) => self.admit_text(text.len()).map(|()| self.atom(text)),
            (TextKind::String, _) => self.string(text),
            (TextKind::Codes, _) => self.code_list(text, Term::NIL),
            (TextKind::Chars, _) => self.char_list(text, Term::NIL),
        }
    }

    /// Unifies `term` with `text` as a term of `kind`.
    #[inline]
    pub fn unify_text(&mut self, term: Term, kind: TextKind, text: &str) -> Outcome {
        let value = self.text_term(kind, text)?;
        Ok(self.unify(term, value))
    }

    /// As [`Machine::unify_text`], but a `term` that is already text of any kind need only have the same characters.
    #[inline]
    pub fn match_text(&mut self, term: Term, kind: TextKind, text: &str) -> Outcome {
        if term.is_var() {
            self.unify_text(term, kind, text)
        } else {
            Ok(self.text(term).is_ok_and(|given| *given == *text))
        }
    }

    /// Refuses text of `bytes` bytes unless it and a copy of it fit in memory.
    #[inline]
    pub fn admit_text(&self, bytes: usize) -> Result<()> {
        self.admit_bytes(bytes.saturating_mul(2))
    }

    /// Runs `assemble` with an empty buffer that usually needs no allocation.
    #[inline]
    pub fn with_scratch<T>(&mut self, assemble: impl FnOnce(&mut Machine, &mut String) -> T) -> T {
        let mut scratch = std::mem::take(&mut self.text_cache.scratch);
        scratch.clear();
        let result = assemble(self, &mut scratch);
        if scratch.capacity() <= KEPT_SCRATCH {
            self.text_cache.scratch = scratch;
        }
        result
    }
}
