//! Writes tokens, quoting them where asked and putting a space wherever two would run together.

use std::fmt::{self, Write};

use super::WriteOptions;
use crate::syntax::Notation;
use crate::syntax::chars::{self, CharClass};

/// What the last token demands of the next, beyond not running into it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum After {
    Nothing,
    /// A bracket must not touch this operator, which would make it a functor.
    PrefixOperator,
    /// As `PrefixOperator`, and a digit must not touch it either.
    Minus,
    /// ISO writes `(fy 1)yfx 2`, where GNU Prolog's habit would put a space before the word.
    Regrouping,
}

pub(super) struct Output<'a> {
    sink: &'a mut dyn Write,
    options: &'a WriteOptions,
    last: Option<char>,
    pub after: After,
    /// Whether a space went before the last token.
    pub spaced: bool,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Write, options: &'a WriteOptions) -> Self {
        Self { sink, options, last: options.preceded_by, after: After::Nothing, spaced: false }
    }

    /// Writes `text` with no regard for what came before.
    pub fn raw(&mut self, text: &str) -> fmt::Result {
        self.last = text.chars().next_back().or(self.last);
        self.after = After::Nothing;
        self.sink.write_str(text)
    }

    /// Writes nothing, but lets the sink stop a descent that has yet to produce any text.
    pub fn pulse(&mut self) -> fmt::Result {
        self.sink.write_str("")
    }

    pub fn token(&mut self, text: &str) -> fmt::Result {
        match text.chars().next() {
            Some(first) => self.separate(first).and_then(|()| self.raw(text)),
            None => Ok(()),
        }
    }

    fn separate(&mut self, next: char) -> fmt::Result {
        let Some(last) = self.last else { return Ok(()) };
        let after_prefix = matches!(self.after, After::PrefixOperator | After::Minus);
        self.spaced = match next {
            '(' => after_prefix,
            '{' => after_prefix && self.options.notation == Notation::Swi,
            '\'' => last == next || last.is_ascii_digit(),
            '"' | '`' => last == next,
            '0'..='9' if self.after == After::Minus => true,
            _ if chars::is_alphanumeric(next) => chars::is_alphanumeric(last),
            _ => chars::is_symbol(next) && chars::is_symbol(last),
        };
        if self.spaced { self.sink.write_char(' ') } else { Ok(()) }
    }

    pub fn quoted(&mut self, text: &str, quote: char) -> fmt::Result {
        self.separate(quote)?;
        self.sink.write_char(quote)?;
        let WriteOptions { character_escapes: escapes, escape_above, .. } = *self.options;
        let special = |c: char| c == quote || (escapes && (c == '\\' || c > escape_above || !is_printable(c)));
        let mut written = 0;
        for (at, c) in text.char_indices().filter(|&(_, c)| special(c)) {
            self.sink.write_str(&text[written..at])?;
            self.escape(c, quote)?;
            written = at + c.len_utf8();
        }
        self.sink.write_str(&text[written..])?;
        self.raw(quote.encode_utf8(&mut [0; 4]))
    }

    fn escape(&mut self, c: char, quote: char) -> fmt::Result {
        let iso = self.options.notation == Notation::Iso;
        let code = u32::from(c);
        let letter = match c {
            _ if c == quote && (iso || !self.options.character_escapes) => {
                return write!(self.sink, "{c}{c}");
            }
            '\x07' => 'a',
            '\x08' => 'b',
            '\t' => 't',
            '\n' => 'n',
            '\x0B' => 'v',
            '\x0C' => 'f',
            '\r' => 'r',
            '\\' | '\'' | '"' | '`' => c,
            _ if iso => return write!(self.sink, "\\{code:o}\\"),
            _ if !self.options.unicode_escapes => return write!(self.sink, "\\x{code:X}\\"),
            ..='\u{FFFF}' => return write!(self.sink, "\\u{code:04X}"),
            _ => return write!(self.sink, "\\U{code:08X}"),
        };
        write!(self.sink, "\\{letter}")
    }
}

fn is_printable(c: char) -> bool {
    c == ' ' || !matches!(chars::class(c), CharClass::Control | CharClass::Layout)
}
