//! Quoted text and its escape sequences. ISO 6.4.2.1.

use super::lexer::Lexer;
use super::{Fault, Input};
use crate::syntax::SyntaxErrorKind;
use crate::syntax::chars::is_layout;

impl<I: Input> Lexer<'_, I> {
    /// Reads up to the closing quote into `unquoted`. A bad escape does not stop the scan, so
    /// that recovery starts outside the quotes.
    pub fn quoted(&mut self, quote: u8) -> Result<(), Fault> {
        let strict = self.flags.is_strict();
        let mut fault = None;
        self.unquoted.clear();
        loop {
            let run = self.at;
            while self.byte(self.at).is_some_and(|b| b != quote && b != b'\\' && b >= b' ') {
                self.at += 1;
            }
            self.keep(run);
            let place = self.at;
            let Some(byte) = self.byte(place) else {
                return Err(SyntaxErrorKind::EndOfFileInQuoted(quote.into()).at(self.start));
            };
            self.at += 1;
            let character = match byte {
                b'\\' if self.flags.character_escapes => self.escape(),
                b'\n' if strict => return Err(fault.unwrap_or(self.unclosed_line(quote))),
                ..b' ' if strict => Err(SyntaxErrorKind::IllegalCharacter(byte.into())),
                _ if byte != quote => Ok(Some(byte.into())),
                _ if self.byte(self.at) == Some(quote) => {
                    self.at += 1;
                    Ok(Some(quote.into()))
                }
                _ => return fault.map_or(Ok(()), Err),
            };
            match character {
                Ok(character) => self.unquoted.extend(character),
                Err(kind) => fault = fault.or(Some(kind.at(place))),
            }
        }
    }

    /// If the line ends in a dot, that was most likely meant as the clause's full stop.
    fn unclosed_line(&mut self, quote: u8) -> Fault {
        self.finished = self.spelling().trim_end().ends_with('.');
        SyntaxErrorKind::EndOfLineInQuoted(quote.into()).at(self.start)
    }

    /// Reads what follows a backslash. A continuation stands for no character.
    pub fn escape(&mut self) -> Result<Option<char>, SyntaxErrorKind> {
        let extended = !self.flags.is_strict();
        let letter = self.char(self.at).ok_or(SyntaxErrorKind::EndOfFile)?;
        self.at += letter.len_utf8();
        Ok(Some(match letter {
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0C',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0B',
            '\\' | '\'' | '"' | '`' => letter,
            '0'..='7' => self.numeric_escape(self.at - 1, 8)?,
            'x' if self.byte(self.at).is_some_and(|byte| byte.is_ascii_hexdigit()) => {
                self.numeric_escape(self.at, 16)?
            }
            '\n' | '\r' => {
                if letter == '\r' && self.byte(self.at) == Some(b'\n') {
                    self.at += 1;
                }
                if extended {
                    self.at = self.span(self.at, |c| c != '\n' && is_layout(c));
                }
                return Ok(None);
            }
            'c' if extended => {
                self.at = self.span(self.at, is_layout);
                return Ok(None);
            }
            'e' if extended => '\x1B',
            's' if extended => ' ',
            'u' if extended => self.unicode_escape(4)?,
            'U' if extended => self.unicode_escape(8)?,
            _ => return Err(SyntaxErrorKind::UndefinedEscape(letter)),
        }))
    }

    fn numeric_escape(&mut self, from: usize, radix: u32) -> Result<char, SyntaxErrorKind> {
        let end = self.span(from, |c| c.is_digit(radix));
        let closed = self.byte(end) == Some(b'\\');
        self.at = end + usize::from(closed);
        if !closed && self.flags.is_strict() {
            return Err(SyntaxErrorKind::IncompleteEscape);
        }
        character(&self.text()[from..end], radix)
    }

    fn unicode_escape(&mut self, digits: usize) -> Result<char, SyntaxErrorKind> {
        let from = self.at;
        if !(from..from + digits).all(|at| self.byte(at).is_some_and(|b| b.is_ascii_hexdigit())) {
            return Err(SyntaxErrorKind::IncompleteEscape);
        }
        self.at += digits;
        character(&self.text()[from..self.at], 16)
    }
}

fn character(digits: &str, radix: u32) -> Result<char, SyntaxErrorKind> {
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32).ok_or(SyntaxErrorKind::IllegalCharacterCode)
}
