//! Between terms on the heap and the trees that the compiler works on.

use std::ops::ControlFlow;
use std::sync::Arc;

use dashu_int::Sign;
use prolift_frontend::term::{self as tree, Boxed};

use super::cell::WORD;
use super::walk::{self, Borrowed, Node};
use super::{Homes, StoredTerm, Term, View, inspect};
use crate::error::{Error, Result};
use crate::machine::Machine;

/// About how many times larger a tree is than the same term on the heap.
const TREE_OVERHEAD: usize = 4;

impl Machine {
    /// `term` as a tree whose variables are numbered in order of appearance, and how many there are.
    /// Attributes are left out, and a cyclic term is a representation error.
    pub fn to_tree(&self, term: Term) -> Result<(tree::Term, u32)> {
        match flatten::<true>(term) {
            Some(flat) => Ok(flat),
            None => match inspect::tree_size(term) {
                None => Err(Error::representation("cyclic_term")),
                Some(cells) if cells > self.stack_limit() / WORD / TREE_OVERHEAD => Err(Error::overflow()),
                Some(_) => Ok(flatten::<false>(term).expect("an unguarded walk reports no repeat")),
            },
        }
    }

    /// Builds a tree on the heap, with fresh variables.
    pub fn from_tree(&mut self, tree: &tree::Term) -> Result<Term> {
        self.restore(&StoredTerm::from_tree(tree))
    }
}

/// Gives up, if `GUARDED`, on a term that may be cyclic.
fn flatten<const GUARDED: bool>(term: Term) -> Option<(tree::Term, u32)> {
    let _homes = Homes::of(term);
    let (mut nodes, mut numbered) = (Vec::with_capacity(16), Borrowed::default());
    let walked = walk::nodes::<GUARDED, ()>(term, |node| {
        let (Node::Leaf(cell) | Node::Compound(cell)) = node else { return ControlFlow::Break(()) };
        let boxed = |boxed| tree::Node::Boxed(Arc::new(boxed));
        nodes.push(match (cell.as_numbered(), cell.view()) {
            (Some(number), _) => tree::Node::Var(tree::Var(number)),
            (_, View::Var(_)) => {
                let number = numbered.0.len() as u32;
                numbered.bind(cell, Term::numbered(number));
                tree::Node::Var(tree::Var(number))
            }
            (_, View::Atom(atom)) => tree::Node::Atom(atom),
            (_, View::Int(value)) => tree::Node::Int(value),
            (_, View::Compound(compound)) => tree::Node::Compound(compound.functor()),
            (_, View::Float(value)) => boxed(Boxed::Float(value.to_bits())),
            (_, View::String(text)) => boxed(Boxed::String(text.as_str().into())),
            (_, View::Big(big)) => boxed(Boxed::Big { negative: big.is_negative(), magnitude: big.magnitude().into() }),
            (_, View::Rational(rational)) => {
                let (numerator, denominator) = rational.parts();
                let (sign, magnitude) = numerator.as_sign_words();
                let (numerator, denominator) = (magnitude.into(), denominator.as_words().into());
                boxed(Boxed::Rational { negative: sign == Sign::Negative, numerator, denominator })
            }
        });
        ControlFlow::Continue(())
    });
    walked.is_continue().then(|| (tree::Term::from_nodes(nodes), numbered.0.len() as u32))
}
