//! Splits text into lexemes. ISO 6.4. Numbers are in `numerals`, quoted text in `quoted`.
//!
//! Invariants: `at` is on a character boundary, and every call of `next` short of the end of the
//! input moves it forward, even one that fails.

use super::layout::Recorder;
use super::{Fault, Input};
use crate::syntax::chars::{self, CharClass};
use crate::syntax::{Number, SyntaxErrorKind, SyntaxFlags};

#[derive(Debug)]
pub(super) enum Lexeme {
    /// An unquoted atom, spelled by [`Lexer::spelling`].
    Name,
    /// Spelled by [`Lexer::spelling`].
    Variable,
    /// Text between the given quotes, held in [`Lexer::unquoted`].
    Quoted(u8),
    Number(Number),
    /// One of `()[]{},|`.
    Punctuation(u8),
    FullStop,
    EndOfInput,
}

pub(super) struct Lexer<'a, I> {
    input: &'a mut I,
    exhausted: bool,
    pub flags: SyntaxFlags,
    /// Where the latest lexeme starts.
    pub start: usize,
    pub at: usize,
    pub unquoted: String,
    /// Whether the latest lexeme ended the clause.
    pub finished: bool,
    pub recorder: Option<Recorder>,
}

impl<'a, I: Input> Lexer<'a, I> {
    pub fn new(input: &'a mut I, flags: SyntaxFlags) -> Self {
        let unquoted = String::new();
        Self { input, exhausted: false, flags, start: 0, at: 0, unquoted, finished: false, recorder: None }
    }

    #[inline]
    pub fn text(&self) -> &str {
        self.input.text()
    }

    #[inline]
    pub fn spelling(&self) -> &str {
        &self.text()[self.start..self.at]
    }

    /// Appends the text from `from` up to `at` to `unquoted`.
    pub fn keep(&mut self, from: usize) {
        self.unquoted.push_str(&self.input.text()[from..self.at]);
    }

    #[inline]
    pub fn byte(&mut self, offset: usize) -> Option<u8> {
        match self.text().as_bytes().get(offset) {
            Some(&byte) => Some(byte),
            None => self.byte_after_filling(offset),
        }
    }

    /// A terminal reports its end once, so it is not asked again.
    #[cold]
    fn byte_after_filling(&mut self, offset: usize) -> Option<u8> {
        while offset >= self.text().len() && !self.exhausted {
            self.exhausted = !self.input.fill();
        }
        self.text().as_bytes().get(offset).copied()
    }

    #[inline]
    pub fn char(&mut self, offset: usize) -> Option<char> {
        match self.byte(offset)? {
            byte @ ..0x80 => Some(char::from(byte)),
            _ => self.text()[offset..].chars().next(),
        }
    }

    /// The offset of the first character from `offset` on that `belongs` rejects.
    #[inline]
    pub fn span(&mut self, mut offset: usize, belongs: impl Fn(char) -> bool) -> usize {
        while let Some(c) = self.char(offset)
            && belongs(c)
        {
            offset += c.len_utf8();
        }
        offset
    }

    /// Whether `word` stands at `offset`. Looks no further than the first difference.
    pub fn has(&mut self, offset: usize, word: &str) -> bool {
        word.bytes().enumerate().all(|(i, byte)| self.byte(offset + i) == Some(byte))
    }

    pub fn next(&mut self) -> Result<Lexeme, Fault> {
        self.skip_layout()?;
        self.start = self.at;
        let Some(c) = self.char(self.at) else {
            self.finished = true;
            return Ok(Lexeme::EndOfInput);
        };
        self.at += c.len_utf8();
        Ok(match chars::class(c) {
            class @ (CharClass::Lower | CharClass::Upper) => {
                self.at = self.span(self.at, chars::is_alphanumeric);
                let variable = class == CharClass::Upper && (c == '_' || !self.flags.var_prefix);
                if variable { Lexeme::Variable } else { Lexeme::Name }
            }
            CharClass::Digit => Lexeme::Number(self.number()?),
            CharClass::Mark if let Some(zero) = chars::foreign_zero(c).filter(|_| !self.flags.is_strict()) => {
                Lexeme::Number(self.foreign_number(zero)?)
            }
            CharClass::Symbol if c == '.' && self.at_gap() => {
                self.finished = true;
                Lexeme::FullStop
            }
            CharClass::Symbol => {
                self.at = self.span(self.at, chars::is_symbol);
                Lexeme::Name
            }
            CharClass::Solo => Lexeme::Name,
            CharClass::Punctuation if matches!(c, '\'' | '"' | '`') => {
                self.quoted(c as u8)?;
                Lexeme::Quoted(c as u8)
            }
            CharClass::Punctuation => Lexeme::Punctuation(c as u8),
            CharClass::Layout | CharClass::Mark | CharClass::Control => {
                return Err(SyntaxErrorKind::IllegalCharacter(c).at(self.start));
            }
        })
    }

    /// Whether what follows makes a dot a full stop.
    fn at_gap(&mut self) -> bool {
        self.char(self.at).is_none_or(|c| c == '%' || chars::is_layout(c))
    }

    pub fn skip_layout(&mut self) -> Result<(), Fault> {
        loop {
            self.at = self.span(self.at, chars::is_layout);
            let comment = self.at;
            match self.byte(self.at) {
                Some(b'%') => self.at = self.span(self.at, |c| c != '\n'),
                Some(b'/') if self.byte(self.at + 1) == Some(b'*') => self.skip_block_comment()?,
                _ => return Ok(()),
            }
            if let Some(recorder) = &mut self.recorder {
                recorder.comment(comment..self.at, self.input.text());
            }
        }
    }

    /// Comments nest in SWI-Prolog's notation. One that would then never close was written for
    /// a system where they do not, and ends at its first `*/`.
    fn skip_block_comment(&mut self) -> Result<(), Fault> {
        let opening = self.at;
        let mut offset = opening + 2;
        let mut depth = 1_usize;
        let mut first_closing = None;
        while let Some(byte) = self.byte(offset) {
            offset += 1;
            if byte == b'*' && self.byte(offset) == Some(b'/') {
                depth -= 1;
                if depth == 0 {
                    self.at = offset + 1;
                    return Ok(());
                }
                first_closing.get_or_insert(offset + 1);
            } else if byte == b'/' && !self.flags.is_strict() && self.byte(offset) == Some(b'*') {
                depth += 1;
            }
        }
        let closing = first_closing.filter(|_| I::WHOLE);
        self.at = closing.unwrap_or(offset);
        closing.map(drop).ok_or(SyntaxErrorKind::EndOfFileInComment.at(opening))
    }

    /// Passes over the rest of a faulty clause. Only its first fault is reported.
    pub fn skip_clause(&mut self) {
        while !self.finished {
            let _ = self.next();
        }
    }
}
