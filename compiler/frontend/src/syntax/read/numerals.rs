//! Number tokens. ISO 6.4.4 and 6.4.5, with SWI-Prolog's digit groups, rationals and special
//! floats.
//!
//! Invariant: a token is the longest text that spells a number, so `1e` is `1` and then `e`.

use std::borrow::Cow;

use dashu_int::IBig;

use super::lexer::{Lexeme, Lexer};
use super::{Fault, Input};
use crate::syntax::chars::{foreign_zero, is_layout};
use crate::syntax::{Number, SyntaxErrorKind, SyntaxFlags};

/// The number that `text` spells, as for `number_codes/2`: layout may come first, and in ISO comments.
pub fn parse_number(mut text: &str, flags: SyntaxFlags) -> Result<Number, SyntaxErrorKind> {
    let mut lexer = Lexer::new(&mut text, flags);
    if flags.is_strict() {
        lexer.skip_layout().map_err(|_| SyntaxErrorKind::IllegalNumber)?;
    }
    lexer.at = lexer.span(lexer.at, is_layout);
    lexer.signed_number(flags.is_strict())
}

/// The number that `text` spells with no layout at all, as for `atom_number/2`.
pub fn parse_number_token(mut text: &str, flags: SyntaxFlags) -> Result<Number, SyntaxErrorKind> {
    Lexer::new(&mut text, flags).signed_number(false)
}

impl<I: Input> Lexer<'_, I> {
    /// Reads a number that reaches to the end of the input.
    fn signed_number(&mut self, layout_after_sign: bool) -> Result<Number, SyntaxErrorKind> {
        let sign = self.byte(self.at).filter(|byte| matches!(byte, b'-' | b'+'));
        self.at += usize::from(sign.is_some());
        if sign.is_some() && layout_after_sign && self.byte(self.at) != Some(b'/') {
            self.skip_layout().map_err(|_| SyntaxErrorKind::IllegalNumber)?;
        }
        if self.char(self.at).is_some_and(|c| c.is_ascii_digit() || foreign_zero(c).is_some())
            && let Lexeme::Number(number) = self.next().map_err(|fault| fault.kind)?
            && self.byte(self.at).is_none()
        {
            return Ok(if sign == Some(b'-') { number.negated() } else { number });
        }
        Err(SyntaxErrorKind::IllegalNumber)
    }

    /// Reads a number whose first digit lies between `start` and `at`.
    pub fn number(&mut self) -> Result<Number, Fault> {
        self.unplaced_number().map_err(|kind| kind.at(self.start))
    }

    fn unplaced_number(&mut self) -> Result<Number, SyntaxErrorKind> {
        let extended = !self.flags.is_strict();
        self.at = self.span(self.at, |c| c.is_ascii_digit());
        let zero = self.spelling() == "0";
        let radix = match self.byte(self.at) {
            Some(b'\'') if zero => return Ok(Number::Integer(self.character_code()?.into())),
            Some(b'\'') if extended => self.spelling().parse().ok().filter(|radix| (2..=36).contains(radix)),
            Some(b'b') if zero => Some(2),
            Some(b'o') if zero => Some(8),
            Some(b'x') if zero => Some(16),
            Some(b'.') if self.digit_at(self.at + 1, 10) => return self.float(),
            Some(b'e' | b'E') if extended && self.exponent_end().is_some() => return self.float(),
            _ => None,
        };
        if let Some(radix) = radix {
            if self.digit_at(self.at + 1, radix) {
                return Ok(self.integer(self.at + 1, radix));
            } else if zero && extended {
                return Err(SyntaxErrorKind::IllegalNumber);
            }
        }
        let integer = self.integer(self.start, 10);
        if extended && self.byte(self.at) == Some(b'r') && self.digit_at(self.at + 1, 10) {
            return self.rational(integer);
        }
        Ok(integer)
    }

    /// Reads a decimal number in the digits of another script, whose first digit lies between `start` and `at`.
    pub fn foreign_number(&mut self, zero: char) -> Result<Number, Fault> {
        let digit = |c: char| char::from_digit(u32::from(c).wrapping_sub(zero.into()), 10);
        let end = self.span(self.at, |c| digit(c).is_some() || ".eEr+-".contains(c));
        let run = &self.text()[self.start..end];
        let ascii: String = run.chars().map(|c| digit(c).unwrap_or(c)).collect();
        let mut text = ascii.as_str();
        let mut lexer = Lexer::new(&mut text, self.flags);
        let number = lexer.unplaced_number();
        self.at = run.char_indices().nth(lexer.at).map_or(end, |(offset, _)| self.start + offset);
        number.map_err(|kind| kind.at(self.start))
    }

    fn digit_at(&mut self, offset: usize, radix: u32) -> bool {
        self.byte(offset).is_some_and(|byte| char::from(byte).is_digit(radix))
    }

    /// Reads what follows `0`, when that is a quote. If no character is there, the number is
    /// that `0` and the quote starts the next token.
    fn character_code(&mut self) -> Result<u32, SyntaxErrorKind> {
        let strict = self.flags.is_strict();
        let after = self.at + 1;
        let Some(c) = self.char(after) else { return Ok(0) };
        let next = after + c.len_utf8();
        match c {
            '\'' if self.byte(next) == Some(b'\'') => self.at = next + 1,
            '\'' | ..' ' if strict => return Ok(0),
            '\\' if self.flags.character_escapes => {
                if strict && self.byte(next) == Some(b'\n') {
                    return Ok(0);
                }
                self.at = next;
                let escaped = self.escape().ok().flatten();
                return escaped.map(u32::from).ok_or(SyntaxErrorKind::IllegalNumber);
            }
            _ => self.at = next,
        }
        Ok(c.into())
    }

    /// Reads the digits at `from`, of which there is at least one.
    fn integer(&mut self, from: usize, radix: u32) -> Number {
        self.at = self.span(from, |c| c.is_digit(radix));
        let mut grouped = false;
        while let Some(group) = self.next_digit_group(radix) {
            self.at = self.span(group, |c| c.is_digit(radix));
            grouped = true;
        }
        let mut digits = Cow::from(&self.text()[from..self.at]);
        if grouped {
            digits.to_mut().retain(|c| c.is_digit(radix));
        }
        match i64::from_str_radix(&digits, radix) {
            Ok(value) => Number::Integer(value),
            Err(_) => Number::Big(IBig::from_str_radix(&digits, radix).unwrap_or_default()),
        }
    }

    /// Where the digits go on, after `_` and any layout, or after one space.
    fn next_digit_group(&mut self, radix: u32) -> Option<usize> {
        let group = match self.byte(self.at)? {
            _ if self.flags.is_strict() => return None,
            b'_' => self.span(self.at + 1, is_layout),
            b' ' if radix <= 10 => self.at + 1,
            _ => return None,
        };
        self.digit_at(group, radix).then_some(group)
    }

    fn rational(&mut self, numerator: Number) -> Result<Number, SyntaxErrorKind> {
        let widen = |number| match number {
            Number::Integer(value) => Ok(IBig::from(value)),
            Number::Big(value) => Ok(value),
            _ => Err(SyntaxErrorKind::IllegalNumber),
        };
        match self.integer(self.at + 1, 10) {
            Number::Integer(0) => Err(SyntaxErrorKind::IllegalNumber),
            denominator => Ok(Number::ratio(widen(numerator)?, widen(denominator)?)),
        }
    }

    /// Reads the fraction and the exponent, of which at least one is there.
    fn float(&mut self) -> Result<Number, SyntaxErrorKind> {
        if self.byte(self.at) == Some(b'.') {
            self.at = self.span(self.at + 1, |c| c.is_ascii_digit());
            for (word, value) in [("Inf", f64::INFINITY), ("NaN", f64::NAN)] {
                if self.has(self.at, word) {
                    self.at += word.len();
                    return Ok(Number::Float(value));
                }
            }
        }
        self.at = self.exponent_end().unwrap_or(self.at);
        match self.spelling().parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Number::Float(value)),
            _ => Err(SyntaxErrorKind::FloatOverflow),
        }
    }

    fn exponent_end(&mut self) -> Option<usize> {
        self.byte(self.at).filter(|byte| matches!(byte, b'e' | b'E'))?;
        let digits = self.at + 1 + usize::from(matches!(self.byte(self.at + 1), Some(b'+' | b'-')));
        self.digit_at(digits, 10).then(|| self.span(digits, |c| c.is_ascii_digit()))
    }
}
