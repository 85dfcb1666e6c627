//! Hashes of terms. They depend on the text of atoms and never on addresses, so every run gives the same.

use std::hash::Hasher;
use std::ops::ControlFlow;

use rustc_hash::FxHasher;

use super::walk::{self, Borrowed, Node};
use super::{Homes, Term, View};
use crate::machine::Machine;

/// A term with more nodes than this is checked for cycles, and one with a cycle is hashed only this far.
const CYCLIC_PREFIX: usize = 4096;

/// Sharing can make a small term stand for an enormous tree, which is hashed only this far.
const LONGEST_PREFIX: usize = 1 << 26;

impl Machine {
    /// The value of `term_hash/2`, which has 24 bits, unless `term` has a variable.
    pub fn term_hash(&self, term: Term) -> Option<u32> {
        self.is_ground(term).then(|| self.variant_hash(term))
    }

    /// A hash of 24 bits that is the same for all variants of `term`.
    pub fn variant_hash(&self, term: Term) -> u32 {
        let mut hasher = FxHasher::default();
        if !self.describe(term, CYCLIC_PREFIX, |bytes| hasher.write(bytes)) && self.is_acyclic(term) {
            self.describe(term, LONGEST_PREFIX, |bytes| hasher.write(bytes));
        }
        (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as u32
    }

    /// Hands `write` a description of `term` that only its variants share, unless it is cyclic or enormous.
    pub fn describe_variant(&self, term: Term, write: impl FnMut(&[u8])) -> bool {
        self.describe(term, LONGEST_PREFIX, write)
    }

    /// Describes at most `nodes` nodes of `term`, and tells whether those were all.
    fn describe(&self, term: Term, mut nodes: usize, mut write: impl FnMut(&[u8])) -> bool {
        let _homes = Homes::of(term);
        let mut numbered = Borrowed::default();
        let walked = walk::nodes::<false, ()>(term, |node| {
            let (Node::Leaf(mut cell) | Node::Compound(mut cell)) = node else { return ControlFlow::Break(()) };
            if cell.is_reference() {
                numbered.bind(cell, Term::numbered(numbered.0.len() as u32));
                cell = cell.deref();
            }
            let mut part = |kind: u8, number: u64, text: &str| {
                let mut fixed = [kind; 13];
                fixed[1..9].copy_from_slice(&number.to_le_bytes());
                fixed[9..].copy_from_slice(&(text.len() as u32).to_le_bytes());
                write(&fixed);
                write(text.as_bytes());
            };
            match (cell.as_numbered(), cell.view()) {
                (Some(number), _) => part(b'v', number.into(), ""),
                (_, View::Int(value)) => part(b'i', value as u64, ""),
                (_, View::Atom(atom)) => part(b'a', self.is_proper_atom(atom).into(), self.name(atom)),
                (_, View::Compound(compound)) => part(b'c', compound.arity() as u64, self.name(compound.name())),
                _ => {
                    let header = cell.address();
                    let words = header.words_until(header.plus(header.read().object_words()));
                    words.iter().for_each(|&word| part(b'b', word, ""));
                }
            }
            nodes -= 1;
            if nodes == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        walked.is_continue()
    }
}
