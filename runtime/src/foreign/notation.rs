//! Reads `:- foreign(p(?integer))`, in which `?` is a prefix operator as it is nowhere else.

#![forbid(unsafe_code)]

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{Operator, Position, ReadTerm, Specifier};

use crate::machine::Machine;
use crate::term::Term;

impl Machine {
    /// The clause of `text` from `from` to `end`, which did not read, if that operator makes it a declaration.
    pub(crate) fn read_foreign_directive(
        &mut self,
        text: &str,
        [from, end]: [Position; 2],
        module: Atom,
    ) -> Option<ReadTerm<Term>> {
        text.get(from.offset..end.offset)?.find("foreign(")?;
        let (usual, mode) = (self.syntax.clone(), self.intern("?"));
        self.syntax_mut().set_operator(module, mode, Operator { priority: 200, specifier: Specifier::Fy });
        let read = self.read_text(text, from, module);
        self.syntax = usual;
        let read = read.ok()?.ok()?;
        let [goal] = read.term?.as_struct(Atom::NECK)?;
        (self.name(goal.functor()?.name) == "foreign").then_some(read)
    }
}
