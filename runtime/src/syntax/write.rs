//! Writes terms from the heap as text.

use std::fmt;

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::{self, Notation, Number, Operators, Shape, TermView, WriteOptions};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

/// The longest text of one term. Shared subterms can make it exponential in the term's size.
const TEXT_LIMIT: usize = 1 << 30;

/// Text this long may come from a cyclic term, so the writer starts again and looks for cycles.
/// Nearly all terms are shorter, and never pay for the search.
const SUSPICIOUS_LENGTH: usize = 1 << 16;

/// How to write one term.
#[derive(Clone, Debug)]
pub struct Writing {
    pub options: WriteOptions,
    /// Whose operators apply.
    pub module: Atom,
    /// Text to write in place of certain dereferenced terms, such as named variables.
    pub replacements: FxHashMap<Term, String>,
}

impl From<WriteOptions> for Writing {
    fn from(options: WriteOptions) -> Writing {
        Writing { options, module: Atom::USER, replacements: FxHashMap::default() }
    }
}

struct HeapView<'a> {
    m: &'a Machine,
    replacements: &'a FxHashMap<Term, String>,
}

impl TermView for HeapView<'_> {
    type Term = Term;

    fn shape(&self, term: Term) -> Shape<'_> {
        if let Some(text) = self.replacements.get(&term.deref()) {
            return Shape::Verbatim(text.into());
        }
        match term.view() {
            View::Var(var) => Shape::Variable(self.m.memory.cell_number(var.0)),
            View::Atom(atom) => Shape::Atom(atom),
            View::Int(value) => Shape::Number(Number::Integer(value)),
            View::Float(value) => Shape::Number(Number::Float(value)),
            View::Big(big) => Shape::Number(Number::Big(big.value())),
            View::Rational(rational) => {
                let (numerator, denominator) = rational.parts();
                Shape::Number(Number::Rational(numerator, denominator.into()))
            }
            View::String(text) => Shape::String(text.as_str().to_owned().into()),
            View::Compound(compound) => Shape::Compound(compound.name(), compound.arity()),
        }
    }

    fn argument(&self, compound: Term, index: usize) -> Term {
        compound.as_compound().map_or(compound, |compound| compound.arg(index))
    }

    fn identity(&self, compound: Term) -> usize {
        compound.deref().bits() as usize
    }

    fn name(&self, atom: Atom) -> &str {
        self.m.name(atom)
    }
}

/// A string that refuses to grow by more than `room`. A write costs at least one, so that even
/// a cyclic term of empty atoms runs out.
struct Bounded<'a> {
    text: &'a mut String,
    room: usize,
}

impl fmt::Write for Bounded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.checked_sub(text.len().max(1)).ok_or(fmt::Error)?;
        self.text.try_reserve(text.len()).map_err(|_| fmt::Error)?;
        self.text.push_str(text);
        Ok(())
    }
}

impl Machine {
    /// Appends `term` to `out`. A cyclic term is written as `@(Template, Substitutions)`.
    pub fn write_term_to(&self, out: &mut String, term: Term, how: &Writing) -> Result<()> {
        let view = HeapView { m: self, replacements: &how.replacements };
        let layers = self.syntax.layers(how.module);
        let start = out.len();
        let mut attempt = |options: &WriteOptions, room| {
            out.truncate(start);
            syntax::write_term(&mut Bounded { text: out, room }, &view, term, Operators(&layers), options)
        };
        attempt(&how.options, SUSPICIOUS_LENGTH)
            .or_else(|_| attempt(&WriteOptions { cycles: true, ..how.options }, TEXT_LIMIT))
            .map_err(|_| Error::resource("memory"))
    }

    pub fn term_text(&self, term: Term, how: &Writing) -> Result<String> {
        let mut text = String::new();
        self.write_term_to(&mut text, term, how)?;
        Ok(text)
    }

    /// How `write_canonical/1` writes `term`. Outside ISO its variables are `A`, `B` and so on, and `_` if they
    /// occur once.
    pub fn canonical_writing(&self, term: Term) -> Writing {
        let mut how = Writing::from(WriteOptions::canonical(self.syntax.notation()));
        if how.options.notation == Notation::Iso || self.is_ground(term) {
            return how;
        }
        let mut names = (0..).map(syntax::variable_name);
        let singletons = self.singletons(term);
        for variable in self.term_variables(term) {
            let name = if singletons.contains(&variable) { None } else { names.next() };
            how.replacements.insert(variable.term(), name.unwrap_or_else(|| "_".into()));
        }
        how
    }

    /// What `write/1` prints.
    pub fn write_to_string(&self, term: Term) -> Result<String> {
        self.term_text(term, &WriteOptions::write(self.syntax.notation()).into())
    }

    /// What `writeq/1` prints.
    pub fn writeq_to_string(&self, term: Term) -> Result<String> {
        self.term_text(term, &WriteOptions::writeq(self.syntax.notation()).into())
    }
}
