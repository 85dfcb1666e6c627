//! What a built-in raises. An error is plain data until the engine turns it into a ball, and adds
//! the name of the built-in as its context.

use std::borrow::Cow;

use prolift_frontend::atom::Functor;

use crate::machine::Machine;
use crate::term::Term;

pub type Result<T> = std::result::Result<T, Error>;

/// Success, failure or an error.
pub type Outcome = Result<bool>;

#[derive(Debug)]
pub struct Error(pub(crate) Box<Raised>);

#[derive(Debug)]
pub enum Raised {
    /// `error(Formal, context(Culprit, Message))`. Without a culprit, the running built-in is named.
    Formal { formal: Part, culprit: Option<Functor>, message: Option<String> },
    /// Any term, as `throw/1` raises it.
    Ball(Term),
    /// Ends the run with this status. No `catch/3` sees it.
    Halt(i32),
    /// A directive that runs at build time has touched the outside world. No `catch/3` sees it.
    Deferred,
}

/// A piece of an error term.
#[derive(Debug)]
pub enum Part {
    Atom(Cow<'static, str>),
    Term(Term),
    Indicator(Functor),
    Compound(&'static str, Vec<Part>),
}

impl From<&'static str> for Part {
    fn from(name: &'static str) -> Part {
        Part::Atom(name.into())
    }
}

impl From<String> for Part {
    fn from(name: String) -> Part {
        Part::Atom(name.into())
    }
}

impl From<Term> for Part {
    fn from(term: Term) -> Part {
        Part::Term(term)
    }
}

impl From<Functor> for Part {
    fn from(functor: Functor) -> Part {
        Part::Indicator(functor)
    }
}

impl Part {
    pub fn build(&self, m: &mut Machine) -> Result<Term> {
        match self {
            Part::Atom(name) => Ok(m.atom(name)),
            Part::Term(term) => Ok(*term),
            Part::Indicator(functor) => m.indicator(*functor),
            Part::Compound(name, parts) => {
                let args = parts.iter().map(|part| part.build(m)).collect::<Result<Vec<_>>>()?;
                m.structure(name, &args)
            }
        }
    }
}

impl From<Raised> for Error {
    #[cold]
    fn from(raised: Raised) -> Error {
        Error(Box::new(raised))
    }
}

impl Error {
    pub fn raised(&self) -> &Raised {
        &self.0
    }

    /// `error(name(parts...), _)`.
    #[cold]
    pub fn formal(name: &'static str, parts: Vec<Part>) -> Error {
        let formal = if parts.is_empty() { name.into() } else { Part::Compound(name, parts) };
        Raised::Formal { formal, culprit: None, message: None }.into()
    }

    #[cold]
    pub fn instantiation() -> Error {
        Error::formal("instantiation_error", vec![])
    }

    #[cold]
    pub fn uninstantiation(found: Term) -> Error {
        Error::formal("uninstantiation_error", vec![found.into()])
    }

    #[cold]
    pub fn type_error(expected: &'static str, found: impl Into<Part>) -> Error {
        Error::formal("type_error", vec![expected.into(), found.into()])
    }

    /// An instantiation error if `found` is a variable, and otherwise a type error.
    #[cold]
    pub fn expected(expected: &'static str, found: Term) -> Error {
        if found.is_var() { Error::instantiation() } else { Error::type_error(expected, found) }
    }

    #[cold]
    pub fn domain(expected: &'static str, found: impl Into<Part>) -> Error {
        Error::formal("domain_error", vec![expected.into(), found.into()])
    }

    #[cold]
    pub fn existence(kind: &'static str, culprit: impl Into<Part>) -> Error {
        Error::formal("existence_error", vec![kind.into(), culprit.into()])
    }

    #[cold]
    pub fn permission(action: &'static str, kind: &'static str, culprit: impl Into<Part>) -> Error {
        Error::formal("permission_error", vec![action.into(), kind.into(), culprit.into()])
    }

    #[cold]
    pub fn representation(limit: &'static str) -> Error {
        Error::formal("representation_error", vec![limit.into()])
    }

    #[cold]
    pub fn evaluation(what: &'static str) -> Error {
        Error::formal("evaluation_error", vec![what.into()])
    }

    #[cold]
    pub fn resource(what: &'static str) -> Error {
        Error::formal("resource_error", vec![what.into()])
    }

    /// Something does not fit within the stack limit.
    #[cold]
    pub fn overflow() -> Error {
        Error::resource("stack")
    }

    #[cold]
    pub fn syntax(what: impl Into<Part>) -> Error {
        Error::formal("syntax_error", vec![what.into()])
    }

    /// Adds an explanation, such as the operating system's.
    pub fn with_message(mut self, text: impl Into<String>) -> Error {
        if let Raised::Formal { message, .. } = &mut *self.0 {
            *message = Some(text.into());
        }
        self
    }

    /// Names the predicate or evaluable at fault, unless one is named already.
    pub fn blaming(mut self, functor: Functor) -> Error {
        if let Raised::Formal { culprit, .. } = &mut *self.0 {
            culprit.get_or_insert(functor);
        }
        self
    }
}
