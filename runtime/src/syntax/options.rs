//! The option lists of `read_term/3` and `write_term/3`, with the errors of each dialect.
//!
//! ISO refuses whatever it does not know with `domain_error(Kind, Option)`. SWI-Prolog ignores an
//! unknown option, and blames a bad value by itself.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

/// One element of an option list.
#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub name: Atom,
    pub value: Term,
    whole: Term,
    /// The domain of the list's elements, if the standard's errors apply.
    strict: Option<&'static str>,
}

impl Machine {
    /// The elements of a list of `kind`. Outside ISO mode they may also be `Name = Value`.
    pub(crate) fn settings(&self, list: Term, kind: &'static str) -> Result<Vec<Setting>> {
        let end = list.skip_list().1;
        let elements =
            list.expect_list().map_err(|error| if self.flags.iso { error } else { Error::expected("list", end) })?;
        if elements.iter().any(|element| element.is_var()) {
            return Err(Error::instantiation());
        }
        let strict = self.flags.iso.then_some(kind);
        let setting = |whole: Term| {
            let (name, value) = match whole.view() {
                View::Compound(option) if option.arity() == 1 => (option.name(), option.arg(0)),
                _ if self.flags.iso => return Err(Error::domain(kind, whole)),
                View::Atom(name) => (name, Term::atom(Atom::TRUE)),
                _ => match whole.as_struct(Atom::EQUALS) {
                    Some([name, value]) => (name.expect_atom()?, value),
                    None => return Err(Error::type_error("option", whole)),
                },
            };
            Ok(Setting { name, value, whole, strict })
        };
        elements.into_iter().map(setting).collect()
    }
}

impl Setting {
    /// The error for a bad value, which is `lenient` outside ISO mode.
    pub fn refuse(self, lenient: Error) -> Error {
        match self.strict {
            _ if self.value.is_var() => Error::instantiation(),
            Some(kind) => Error::domain(kind, self.whole),
            None => lenient,
        }
    }

    /// Deals with an option that nothing has claimed.
    pub fn unknown(self) -> Result<()> {
        match self.strict {
            Some(kind) => Err(Error::domain(kind, self.whole)),
            None if self.whole.as_atom().is_some() => Err(Error::type_error("option", self.whole)),
            None => Ok(()),
        }
    }

    pub fn boolean(self, m: &Machine) -> Result<bool> {
        match (self.value.as_atom().map(|atom| m.name(atom)), self.strict) {
            (Some("true"), _) | (Some("on"), None) => Ok(true),
            (Some("false"), _) | (Some("off"), None) => Ok(false),
            _ => Err(self.refuse(Error::type_error("bool", self.value))),
        }
    }

    pub fn integer(self) -> Result<i64> {
        self.value.expect_integer().map_err(|error| self.refuse(error))
    }

    pub fn atom(self) -> Result<Atom> {
        self.value.expect_atom().map_err(|error| self.refuse(error))
    }

    /// What `meaning` makes of the value's name.
    pub fn choice<T>(self, m: &Machine, meaning: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        let outside = || Error::formal("domain_error", vec![Term::atom(self.name).into(), self.value.into()]);
        meaning(m.name(self.atom()?)).ok_or_else(|| self.refuse(outside()))
    }
}
