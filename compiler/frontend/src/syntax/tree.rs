//! Reads into, and writes from, the compiler's own [`Term`] trees.

use std::sync::Arc;

use dashu_int::{IBig, Sign, UBig};

use super::{Number, Shape, TermBuilder, TermView};
use crate::atom::{Atom, AtomTable};
use crate::term::{Boxed, SMALL_MAX, SMALL_MIN, Term, Var};

/// Builds [`Term`]s, numbering their variables from 0.
pub struct TreeBuilder<'a> {
    atoms: &'a mut AtomTable,
    pub var_count: u32,
}

impl<'a> TreeBuilder<'a> {
    pub fn new(atoms: &'a mut AtomTable) -> Self {
        Self { atoms, var_count: 0 }
    }
}

fn to_words(value: IBig) -> (bool, Vec<u64>) {
    let (sign, magnitude) = value.into_parts();
    (sign == Sign::Negative, magnitude.as_words().to_vec())
}

fn from_words(negative: bool, words: &[u64]) -> IBig {
    IBig::from_parts(if negative { Sign::Negative } else { Sign::Positive }, UBig::from_words(words))
}

impl TermBuilder for TreeBuilder<'_> {
    type Term = Term;

    fn intern(&mut self, name: &str) -> Atom {
        self.atoms.intern(name)
    }

    fn atom(&mut self, atom: Atom) -> Term {
        Term::Atom(atom)
    }

    fn number(&mut self, number: Number) -> Term {
        Term::Boxed(Arc::new(match number {
            Number::Integer(value @ SMALL_MIN..=SMALL_MAX) => return Term::Int(value),
            Number::Integer(value) => Boxed::Big { negative: value < 0, magnitude: vec![value.unsigned_abs()] },
            Number::Big(value) => {
                let (negative, magnitude) = to_words(value);
                Boxed::Big { negative, magnitude }
            }
            Number::Rational(numerator, denominator) => {
                let (negative, numerator) = to_words(numerator);
                Boxed::Rational { negative, numerator, denominator: to_words(denominator).1 }
            }
            Number::Float(value) => Boxed::Float(value.to_bits()),
        }))
    }

    fn string(&mut self, text: &str) -> Term {
        Term::Boxed(Arc::new(Boxed::String(text.into())))
    }

    fn variable(&mut self) -> Term {
        self.var_count += 1;
        Term::Var(Var(self.var_count - 1))
    }

    fn compound(&mut self, name: Atom, arguments: &[Term]) -> Term {
        Term::compound(name, arguments.to_vec())
    }

    fn list(&mut self, elements: &[Term], tail: Term) -> Term {
        elements.iter().rfold(tail, |tail, head| Term::compound(Atom::CONS, vec![head.clone(), tail]))
    }
}

/// Shows [`Term`]s to the writer.
pub struct TreeView<'a>(pub &'a AtomTable);

impl<'a> TermView for TreeView<'a> {
    type Term = &'a Term;

    fn shape(&self, term: &'a Term) -> Shape<'_> {
        match term {
            Term::Var(var) => Shape::Variable(var.0 as usize),
            Term::Atom(atom) => Shape::Atom(*atom),
            Term::Int(value) => Shape::Number(Number::Integer(*value)),
            Term::Compound(compound) => Shape::Compound(compound.name, compound.args.len()),
            Term::Boxed(boxed) => match &**boxed {
                Boxed::Float(bits) => Shape::Number(Number::Float(f64::from_bits(*bits))),
                Boxed::Big { negative, magnitude } => Shape::Number(Number::integer(from_words(*negative, magnitude))),
                Boxed::Rational { negative, numerator, denominator } => {
                    Shape::Number(Number::Rational(from_words(*negative, numerator), from_words(false, denominator)))
                }
                Boxed::String(text) => Shape::String(text.into()),
            },
        }
    }

    fn argument(&self, compound: &'a Term, index: usize) -> &'a Term {
        &compound.as_callable().unwrap_or((Atom::NIL, &[])).1[index]
    }

    fn identity(&self, compound: &'a Term) -> usize {
        std::ptr::from_ref(compound).addr()
    }

    fn name(&self, atom: Atom) -> &str {
        self.0.name(atom)
    }
}
