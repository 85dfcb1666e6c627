//! Where output may be sent: to a stream, or into a term as `atom(A)` and its relatives ask.

use super::StreamId;
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::Term;
use crate::text::TextKind;

#[derive(Clone, Copy, Debug)]
pub enum Sink {
    Stream(StreamId),
    /// A list of codes or characters ends in `tail`.
    Term {
        term: Term,
        kind: TextKind,
        tail: Term,
    },
}

impl Machine {
    /// A stream that is about to be written, or `atom/1`, `string/1`, `codes/1,2` or `chars/1,2`.
    pub fn sink(&self, term: Term) -> Result<Sink> {
        let Some(spec) = term.as_compound().filter(|_| !self.is_stream_term(term)) else {
            return self.text_output(Some(term)).map(Sink::Stream);
        };
        let tail = if spec.arity() == 2 { spec.arg(1) } else { Term::NIL };
        let kind = match (self.name(spec.name()), spec.arity()) {
            ("atom", 1) => TextKind::Atom,
            ("string", 1) => TextKind::String,
            ("codes", 1 | 2) => TextKind::Codes,
            ("chars", 1 | 2) => TextKind::Chars,
            _ if self.flags.iso => return Err(Error::domain("stream_or_alias", term)),
            _ => return Err(Error::type_error("output", term)),
        };
        Ok(Sink::Term { term: spec.arg(0), kind, tail })
    }

    #[inline]
    pub fn deliver(&mut self, sink: Sink, text: &str) -> Outcome {
        match sink {
            Sink::Stream(id) => self.streams.write_text(id, text).map(|()| true),
            Sink::Term { term, kind, tail } => {
                let value = match kind {
                    TextKind::Codes => self.code_list(text, tail)?,
                    TextKind::Chars => self.char_list(text, tail)?,
                    _ => self.text_term(kind, text)?,
                };
                Ok(self.unify(term, value))
            }
        }
    }

    /// Unifies `term` with the atom called `name`.
    pub fn unify_name(&mut self, term: Term, name: &str) -> Outcome {
        self.unify_text(term, TextKind::Atom, name)
    }
}
