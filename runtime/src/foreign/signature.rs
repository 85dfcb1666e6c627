//! What a `foreign` declaration says of a C function.

#![forbid(unsafe_code)]

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::Term;

choices! {
    /// `+` passes a value, `-` a place for one, and `?` a `prolift_argument`.
    Mode { In "+", Out "-", Either "?" }
    Type {
        Integer "integer", Positive "positive", Float "float", Number "number", Atom "atom", Boolean "boolean",
        Char "char", Code "code", Byte "byte", InChar "in_char", InCode "in_code", InByte "in_byte",
        String "string", Chars "chars", Codes "codes", Term "term"
    }
    /// Whether the function's result says if it succeeded.
    Returns { Boolean "boolean", Nothing "none" }
}

const MODES: [Mode; 3] = [Mode::In, Mode::Out, Mode::Either];

#[rustfmt::skip]
const TYPES: [Type; 16] = [
    Type::Integer, Type::Positive, Type::Float, Type::Number, Type::Atom, Type::Boolean, Type::Char, Type::Code,
    Type::Byte, Type::InChar, Type::InCode, Type::InByte, Type::String, Type::Chars, Type::Codes, Type::Term,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub(super) mode: Mode,
    pub(super) kind: Type,
}

/// A C function that a program calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub symbol: String,
    pub parameters: Vec<Parameter>,
    pub returns: Returns,
}

impl Parameter {
    /// From `+Type`, `-Type`, `?Type` or a bare type, which is an input.
    pub fn parse(m: &Machine, term: Term) -> Result<Parameter> {
        let (mode, name) = match term.as_compound() {
            Some(moded) => {
                let mode = Mode::from_name(m.name(moded.name())).filter(|_| moded.arity() == 1);
                (mode.ok_or_else(|| Error::domain("foreign_argument", term))?, moded.arg(0))
            }
            None => (Mode::In, term),
        };
        let kind = Type::from_name(m.name(name.expect_atom()?)).ok_or_else(|| Error::domain("foreign_type", name))?;
        Ok(Parameter { mode, kind })
    }

    /// Whether C takes it as a `double`. Everything else is a word.
    pub fn is_float(self) -> bool {
        self.mode == Mode::In && matches!(self.kind, Type::Float | Type::Number)
    }

    /// The form that a clause holds.
    pub fn encode(self) -> Term {
        Term::count(self.mode as usize * TYPES.len() + self.kind as usize)
    }

    pub(super) fn decode(term: Term) -> Option<Parameter> {
        let code = usize::try_from(term.as_small()?).ok()?;
        Some(Parameter { mode: *MODES.get(code / TYPES.len())?, kind: TYPES[code % TYPES.len()] })
    }
}
