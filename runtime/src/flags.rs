//! The Prolog flags that the runtime itself acts on. A dialect is one set of their values.
//!
//! Every other flag is a stored term that only Prolog code reads; see `builtins/flags.rs`.

use prolift_frontend::atom::ListStyle;
use prolift_frontend::syntax::SyntaxFlags;
use serde::{Deserialize, Serialize};

/// Declares the values of a flag, each with the atom that names it.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident $text:literal),* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $name { $($variant),* }

        impl $name {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                match name { $($text => Some(Self::$variant),)* _ => None }
            }
        }
    )*};
}

choices! {
    /// What a call of an undefined predicate does.
    Unknown { Error "error", Warning "warning", Fail "fail" }
    /// What unification does about a cycle.
    OccursCheck { False "false", True "true", Error "error" }
    /// Whether a float operation that overflows or divides by zero raises an error.
    OnInfinity { Error "error", Infinity "infinity" }
    /// Whether a float operation with no defined result raises an error.
    OnUndefined { Error "error", Nan "nan" }
    /// Whether a float result that is too small to represent raises an error.
    OnUnderflow { Error "error", Ignore "ignore" }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flags {
    /// Whether built-ins follow ISO 13211-1 where SWI-Prolog departs from it.
    pub iso: bool,
    /// The notation, `double_quotes`, `back_quotes`, `character_escapes` and `var_prefix`.
    pub syntax: SyntaxFlags,
    pub char_conversion: bool,
    pub unknown: Unknown,
    pub occurs_check: OccursCheck,
    /// Whether `write_term/2` escapes a character as `\uXXXX`.
    pub unicode_escapes: bool,
    pub autoload: bool,
    /// Whether `clause/2` refuses static predicates.
    pub protect_static_code: bool,
    pub prefer_rationals: bool,
    pub float_overflow: OnInfinity,
    pub float_zero_div: OnInfinity,
    pub float_undefined: OnUndefined,
    pub float_underflow: OnUnderflow,
}

impl Flags {
    /// The default dialect.
    pub fn swi() -> Flags {
        Flags {
            iso: false,
            syntax: SyntaxFlags::SWI,
            char_conversion: false,
            unknown: Unknown::Error,
            occurs_check: OccursCheck::False,
            unicode_escapes: true,
            autoload: true,
            protect_static_code: false,
            prefer_rationals: false,
            float_overflow: OnInfinity::Error,
            float_zero_div: OnInfinity::Error,
            float_undefined: OnUndefined::Error,
            float_underflow: OnUnderflow::Ignore,
        }
    }

    /// The dialect of `--iso`.
    pub fn iso() -> Flags {
        Flags { iso: true, syntax: SyntaxFlags::ISO, protect_static_code: true, ..Flags::swi() }
    }

    /// The dialect that spells lists in `style`.
    pub fn of_style(style: ListStyle) -> Flags {
        match style {
            ListStyle::Reserved => Flags::swi(),
            ListStyle::Iso => Flags::iso(),
        }
    }
}
