//! How far a stream has got, in bytes, characters, lines and columns.

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

const FUNCTOR: &str = "$stream_position";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub chars: u64,
    /// Counted from 1.
    pub line: u64,
    /// Counted from 0, with a tab stop every eight.
    pub column: u64,
    pub bytes: u64,
}

impl Position {
    pub const START: Position = Position { chars: 0, line: 1, column: 0, bytes: 0 };

    /// The column after `c`.
    #[inline]
    pub fn column_after(column: u64, c: char) -> u64 {
        match c {
            ' '.. => column + 1,
            '\n' | '\r' => 0,
            '\t' => (column | 7) + 1,
            '\x08' => column.saturating_sub(1),
            _ => column + 1,
        }
    }

    /// Moves over a character, but not over its bytes.
    #[inline]
    pub(super) fn pass(&mut self, c: char) {
        self.chars += 1;
        self.line += u64::from(c == '\n');
        self.column = Position::column_after(self.column, c);
    }

    /// Moves over the characters of `text`, but not over their bytes.
    #[inline]
    pub(crate) fn pass_text(&mut self, text: &str) {
        if text.bytes().fold(true, |plain, byte| plain & (b' '..0x80).contains(&byte)) {
            self.chars += text.len() as u64;
            self.column += text.len() as u64;
        } else {
            text.chars().for_each(|c| self.pass(c));
        }
    }
}

impl Machine {
    /// `'$stream_position'(Chars, Line, Column, Bytes)`.
    pub fn position_term(&mut self, Position { chars, line, column, bytes }: Position) -> Result<Term> {
        let [chars, line, column, bytes] = [chars, line, column, bytes].map(|count| self.big(&count.into()));
        self.structure(FUNCTOR, &[chars?, line?, column?, bytes?])
    }

    /// The position that [`Machine::position_term`] made `term` of.
    pub fn position_of(&mut self, term: Term) -> Result<Position> {
        let position = term.as_struct(self.intern(FUNCTOR)).and_then(|fields| {
            let [chars, line, column, bytes] = fields.map(|field| u64::try_from(field.as_small()?).ok());
            Some(Position { chars: chars?, line: line?, column: column?, bytes: bytes? })
        });
        position.ok_or_else(|| Error::domain("stream_position", term))
    }
}
