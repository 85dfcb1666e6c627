//! From a stream term or an alias to a stream that is fit for a purpose, with the errors of ISO 8.11 to 8.14.

use super::{Encoding, HANDLE, StreamId};
use crate::error::{Error, Outcome, Part, Raised, Result};
use crate::machine::Machine;
use crate::syntax::Setting;
use crate::term::{Term, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

impl Direction {
    pub fn name(self) -> &'static str {
        match self {
            Direction::Input => "input",
            Direction::Output => "output",
        }
    }
}

/// What is to be read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Text,
    Bytes,
    Either,
}

impl Machine {
    /// Comes before any effect on the world outside the machine, and any look at it. A directive that is
    /// running at build time stops here, to be run again when the executable starts.
    #[inline]
    pub fn touch_world(&self) -> Result<()> {
        if self.streams.building { Err(Raised::Deferred.into()) } else { Ok(()) }
    }

    /// Flushes every stream, and gives the first error.
    pub fn flush_all(&mut self) -> Result<()> {
        self.streams.flush_all()
    }

    pub fn stream_term(&mut self, id: StreamId) -> Result<Term> {
        self.structure(HANDLE, &[Term::count(id.0)])
    }

    pub fn unify_stream(&mut self, term: Term, id: StreamId) -> Outcome {
        let handle = self.stream_term(id)?;
        Ok(self.unify(term, handle))
    }

    /// Whether `term` has the form of a stream, open or not.
    pub fn is_stream_term(&self, term: Term) -> bool {
        self.handle_number(HANDLE, term).is_some()
    }

    /// The number in `name(Number)`.
    pub fn handle_number(&self, name: &str, term: Term) -> Option<usize> {
        let handle = term.as_compound().filter(|handle| handle.arity() == 1 && self.name(handle.name()) == name)?;
        usize::try_from(handle.arg(0).as_small()?).ok()
    }

    /// The open stream that a stream term or an alias names.
    pub fn stream(&self, term: Term) -> Result<StreamId> {
        let found = match term.view() {
            View::Var(_) => return Err(Error::instantiation()),
            View::Atom(alias) => match self.name(alias) {
                "current_input" if !self.flags.iso => Some(self.streams.current(Direction::Input)),
                "current_output" if !self.flags.iso => Some(self.streams.current(Direction::Output)),
                name => self.streams.aliased(name),
            },
            _ => {
                let number = self.handle_number(HANDLE, term).ok_or_else(|| Error::domain("stream_or_alias", term))?;
                Some(StreamId(number)).filter(|&id| self.streams.is_open(id))
            }
        };
        found.ok_or_else(|| Error::existence("stream", term))
    }

    /// As [`Machine::touch_world`], unless the stream is in memory. A standard stream is only while a build
    /// records what is written to it.
    #[inline]
    pub fn touch_stream(&self, id: StreamId) -> Result<StreamId> {
        if id.is_standard() || self.streams[id].device.is_outside() {
            self.touch_world()?;
        }
        Ok(id)
    }

    /// The stream that `term` names, or the current one, if it goes the right way and has the right type.
    /// Outside ISO mode, any stream carries text, and one with a byte for each character carries bytes.
    #[inline]
    pub fn checked_stream(&self, term: Option<Term>, direction: Direction, content: Content) -> Result<StreamId> {
        let id = term.map_or(Ok(self.streams.current(direction)), |term| self.stream(term))?;
        let stream = &self.streams[id];
        let bytewise = || !self.flags.iso && matches!(stream.encoding, Encoding::Octet | Encoding::Latin1);
        let fault = match content {
            _ if stream.direction() != direction => "stream",
            Content::Text if stream.binary && self.flags.iso => "binary_stream",
            Content::Bytes if !stream.binary && !bytewise() => "text_stream",
            _ => return Ok(id),
        };
        Err(Error::permission(direction.name(), fault, term.map_or_else(|| Part::from(id), Part::from)))
    }

    /// As [`Machine::checked_stream`], for a stream that is about to be used.
    #[inline]
    pub fn stream_for(&self, term: Option<Term>, direction: Direction, content: Content) -> Result<StreamId> {
        let id = self.checked_stream(term, direction, content)?;
        if self.streams[id].device.is_outside() {
            self.touch_world()?;
        }
        Ok(id)
    }

    #[inline]
    pub fn text_input(&self, term: Option<Term>) -> Result<StreamId> {
        self.stream_for(term, Direction::Input, Content::Text)
    }

    #[inline]
    pub fn text_output(&self, term: Option<Term>) -> Result<StreamId> {
        self.stream_for(term, Direction::Output, Content::Text)
    }
}

/// Values of the options of `open/4` and `set_stream/2`.
impl Setting {
    pub fn encoding(self, m: &Machine) -> Result<Encoding> {
        self.choice(m, Encoding::from_name)
    }

    /// The value of `type/1`.
    pub fn is_binary(self, m: &Machine) -> Result<bool> {
        self.choice(m, |name| matches!(name, "text" | "binary").then(|| name == "binary"))
    }
}
