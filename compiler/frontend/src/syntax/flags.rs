//! The settings that choose among the variants of Prolog's syntax.

use serde::{Deserialize, Serialize};

/// What text between double quotes or back quotes stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum QuotedText {
    Codes,
    Chars,
    Atom,
    String,
}

impl QuotedText {
    /// The setting that a value of the flag `double_quotes` or `back_quotes` names.
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Codes, Self::Chars, Self::Atom, Self::String].into_iter().find(|q| q.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Codes => "codes",
            Self::Chars => "chars",
            Self::Atom => "atom",
            Self::String => "string",
        }
    }
}

/// Whose rules tokens, operators and spacing follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Notation {
    /// ISO 13211-1 with its corrigenda.
    Iso,
    /// SWI-Prolog 9: more escapes and number forms, nested comments, `f()`, operators as plain
    /// operands, and arguments of any priority.
    Swi,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SyntaxFlags {
    pub notation: Notation,
    pub double_quotes: QuotedText,
    pub back_quotes: QuotedText,
    /// Whether a backslash between quotes starts an escape sequence.
    pub character_escapes: bool,
    /// Whether only `_` starts a variable, so that `Name` is an atom.
    pub var_prefix: bool,
}

impl SyntaxFlags {
    pub const SWI: Self = Self {
        notation: Notation::Swi,
        double_quotes: QuotedText::String,
        back_quotes: QuotedText::Codes,
        character_escapes: true,
        var_prefix: false,
    };

    pub const ISO: Self = Self { notation: Notation::Iso, double_quotes: QuotedText::Codes, ..Self::SWI };

    pub fn is_strict(&self) -> bool {
        self.notation == Notation::Iso
    }
}
