//! Splits a template into literal text and directives.

use crate::error::{Error, Result};

/// The greatest column, repeat count or number of digits that a directive takes.
pub const COUNT_LIMIT: usize = 1 << 28;

/// What stands between a tilde and its letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Absent,
    /// Digits, or the code of the character after a back quote.
    Given(usize),
    /// `*`.
    FromArgument,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directive {
    pub count: Count,
    pub letter: char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Literal(&'a str),
    Directive(Directive),
}

pub struct Pieces<'a>(&'a str);

impl<'a> Pieces<'a> {
    pub fn of(template: &'a str) -> Self {
        Pieces(template)
    }

    #[inline]
    fn take(&mut self) -> Result<char> {
        let mut chars = self.0.chars();
        let next = chars.next().ok_or_else(|| super::misuse("truncated format specification"));
        self.0 = chars.as_str();
        next
    }

    #[inline]
    fn directive(&mut self) -> Result<Directive> {
        let mut letter = self.take()?;
        let count = match letter {
            '*' => Count::FromArgument,
            '`' => Count::Given(self.take()? as usize),
            _ => Count::Absent,
        };
        if count != Count::Absent {
            letter = self.take()?;
        }
        let mut digits: Option<usize> = None;
        while let (Count::Absent, Some(digit)) = (count, letter.to_digit(10)) {
            digits = Some(digits.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            letter = self.take()?;
        }
        // A colon asks for the locale's digit grouping, and the only locale has none.
        if letter == ':' {
            letter = self.take()?;
        }
        Ok(Directive { count: digits.map_or(count, Count::Given), letter })
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = std::result::Result<Piece<'a>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(rest) = self.0.strip_prefix('~') {
            self.0 = rest;
            return Some(self.directive().map(Piece::Directive));
        }
        let (literal, rest) = self.0.split_at(self.0.bytes().position(|byte| byte == b'~').unwrap_or(self.0.len()));
        self.0 = rest;
        (!literal.is_empty()).then_some(Ok(Piece::Literal(literal)))
    }
}

/// How many arguments `template` takes, unless it ends within a directive.
pub fn arguments_wanted(template: &str) -> Option<usize> {
    let wanted = |piece| match piece {
        Piece::Literal(_) => 0,
        Piece::Directive(Directive { count, letter }) => {
            let values = if letter == 'W' { 2 } else { usize::from(!"~nNt|+".contains(letter)) };
            values + usize::from(count == Count::FromArgument)
        }
    };
    Pieces::of(template).map(|piece| piece.ok().map(wanted)).sum()
}
