//! The term that `subterm_positions/1` gives: where each subterm of a clause stands, in characters.

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{Form, Subterm};

use crate::error::Result;
use crate::machine::Machine;
use crate::term::Term;

impl Machine {
    /// `base` is the number of characters before the read started.
    pub(crate) fn subterm_positions(&mut self, subterms: &[Subterm], base: usize) -> Result<Term> {
        let at = |offset: usize| Term::count(base + offset);
        let mut open = Vec::new();
        for Subterm { form, range } in subterms {
            let within = open.split_off(open.len().saturating_sub(form.children()));
            let (from, to) = (at(range.start), at(range.end));
            open.push(match form {
                Form::Primitive => self.compound(Atom::MINUS, &[from, to]),
                Form::Text => self.structure("string_position", &[from, to]),
                Form::Parentheses => self.structure("parentheses_term_position", &[from, to, within[0]]),
                Form::Braces => self.structure("brace_term_position", &[from, to, within[0]]),
                Form::List { elements, .. } => {
                    let tail = within.get(*elements).copied().unwrap_or_else(|| self.atom("none"));
                    let elements = self.list(&within[..*elements])?;
                    self.structure("list_position", &[from, to, elements, tail])
                }
                Form::Compound { name, .. } => {
                    let arguments = self.list(&within)?;
                    self.structure("term_position", &[from, to, at(name.start), at(name.end), arguments])
                }
            }?);
        }
        open.pop().map_or_else(|| self.compound(Atom::MINUS, &[at(0), at(0)]), Ok)
    }
}
