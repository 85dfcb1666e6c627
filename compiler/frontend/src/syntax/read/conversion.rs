//! Character conversion: replaces characters outside quotes before the lexer sees them.
//! ISO 3.29 and 8.14.5.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Input;
use crate::syntax::chars::is_alphanumeric;

/// The table that `char_conversion/2` edits. It holds no character that maps to itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CharConversion(BTreeMap<char, char>);

impl CharConversion {
    pub fn set(&mut self, from: char, to: char) {
        if from == to {
            self.0.remove(&from);
        } else {
            self.0.insert(from, to);
        }
    }

    pub fn get(&self, from: char) -> char {
        self.0.get(&from).copied().unwrap_or(from)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The characters that change, with what they become.
    pub fn iter(&self) -> impl Iterator<Item = (char, char)> + '_ {
        self.0.iter().map(|(&from, &to)| (from, to))
    }
}

/// As much of the lexer's state as tells whether the next character is quoted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Plain,
    Word,
    Zero,
    Digits,
    Slash,
    LineComment,
    BlockComment,
    BlockCommentStar,
    /// After `0'`.
    CharacterCode,
    /// After `0''` or `0'\`, where a quote is the character itself.
    CharacterCodeRest,
    Quoted(char),
    Escape(char),
    NumericEscape(char),
}

impl State {
    fn is_quoted(self) -> bool {
        matches!(
            self,
            Self::CharacterCode | Self::CharacterCodeRest | Self::Quoted(_) | Self::Escape(_) | Self::NumericEscape(_)
        )
    }

    fn next(self, c: char) -> Self {
        match (self, c) {
            (Self::Quoted(quote) | Self::NumericEscape(quote), _) if c == quote => Self::Plain,
            (Self::Quoted(quote), '\\') => Self::Escape(quote),
            (Self::Escape(quote), 'x' | '0'..='7') => Self::NumericEscape(quote),
            (Self::NumericEscape(_), _) if c.is_ascii_hexdigit() => self,
            (Self::Quoted(q) | Self::Escape(q) | Self::NumericEscape(q), _) => Self::Quoted(q),
            (Self::CharacterCode, '\'' | '\\') => Self::CharacterCodeRest,
            (Self::CharacterCode | Self::CharacterCodeRest, _) => Self::Plain,
            (Self::LineComment, '\n') | (Self::BlockCommentStar, '/') => Self::Plain,
            (Self::LineComment, _) | (Self::Word, '0'..='9') => self,
            (Self::BlockComment | Self::BlockCommentStar, '*') => Self::BlockCommentStar,
            (Self::BlockComment | Self::BlockCommentStar, _) | (Self::Slash, '*') => Self::BlockComment,
            (Self::Zero, '\'') => Self::CharacterCode,
            (Self::Digits, '\'') => Self::Word,
            (Self::Plain | Self::Slash, '0') => Self::Zero,
            (_, '0'..='9') => Self::Digits,
            (_, '\'' | '"' | '`') => Self::Quoted(c),
            (_, '%') => Self::LineComment,
            (_, '/') => Self::Slash,
            _ if is_alphanumeric(c) => Self::Word,
            _ => Self::Plain,
        }
    }
}

/// An input seen through a conversion table.
pub(super) struct Converted<'a, I> {
    source: &'a mut I,
    table: &'a CharConversion,
    text: String,
    taken: usize,
    state: State,
    /// Offsets here and in the source, after each character whose width changed.
    shifts: Vec<(usize, usize)>,
}

impl<'a, I: Input> Converted<'a, I> {
    pub fn new(source: &'a mut I, table: &'a CharConversion) -> Self {
        let shifts = vec![(0, 0)];
        Self { source, table, text: String::new(), taken: 0, state: State::Plain, shifts }
    }

    pub fn original(&self) -> &str {
        self.source.text()
    }

    pub fn original_offset(&self, offset: usize) -> usize {
        let (here, there) = self.shifts[self.shifts.partition_point(|&(at, _)| at <= offset) - 1];
        there + (offset - here)
    }
}

impl<I: Input> Input for Converted<'_, I> {
    fn text(&self) -> &str {
        &self.text
    }

    fn fill(&mut self) -> bool {
        if self.taken == self.source.text().len() && !self.source.fill() {
            return false;
        }
        let Some(original) = self.source.text()[self.taken..].chars().next() else { return false };
        let c = if self.state.is_quoted() { original } else { self.table.get(original) };
        self.state = self.state.next(c);
        self.text.push(c);
        self.taken += original.len_utf8();
        if c.len_utf8() != original.len_utf8() {
            self.shifts.push((self.text.len(), self.taken));
        }
        true
    }
}
