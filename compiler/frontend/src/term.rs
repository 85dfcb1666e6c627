//! Terms as the compiler sees them: immutable trees with numbered variables.
//!
//! Invariant: nothing here recurses, so a term may be a million levels deep.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::atom::{Atom, Functor};

/// The bounds of the integers that fit in a cell.
pub const SMALL_MIN: i64 = -(1 << 60);
pub const SMALL_MAX: i64 = (1 << 60) - 1;

/// A variable's number within its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Var(pub u32);

/// An atomic term that does not fit in a cell. Magnitudes are 64-bit words, least significant first.
#[derive(Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Boxed {
    /// The bits of an `f64`.
    Float(u64),
    Big {
        negative: bool,
        magnitude: Vec<u64>,
    },
    Rational {
        negative: bool,
        numerator: Vec<u64>,
        denominator: Vec<u64>,
    },
    String(String),
}

#[derive(Clone, Debug)]
pub enum Term {
    Var(Var),
    Atom(Atom),
    /// Between [`SMALL_MIN`] and [`SMALL_MAX`].
    Int(i64),
    Boxed(Arc<Boxed>),
    Compound(Arc<Compound>),
}

#[derive(Debug)]
pub struct Compound {
    pub name: Atom,
    pub args: Vec<Term>,
    size: u32,
    ground: bool,
}

impl Compound {
    pub fn functor(&self) -> Functor {
        Functor::new(self.name, self.args.len() as u32)
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        if self.size < 64 {
            return;
        }
        let mut pending = std::mem::take(&mut self.args);
        while let Some(term) = pending.pop() {
            if let Term::Compound(shared) = term
                && let Some(mut compound) = Arc::into_inner(shared)
            {
                pending.append(&mut compound.args);
            }
        }
    }
}

impl Term {
    pub fn compound(name: Atom, args: Vec<Term>) -> Term {
        let size = args.iter().fold(1u32, |size, arg| size.saturating_add(arg.size()));
        let ground = args.iter().all(Term::is_ground);
        Term::Compound(Arc::new(Compound { name, args, size, ground }))
    }

    /// An atom if `args` is empty, and otherwise a compound.
    pub fn callable(name: Atom, args: Vec<Term>) -> Term {
        if args.is_empty() { Term::Atom(name) } else { Term::compound(name, args) }
    }

    /// The name and arguments of an atom or a compound.
    pub fn as_callable(&self) -> Option<(Atom, &[Term])> {
        match self {
            Term::Atom(name) => Some((*name, &[])),
            Term::Compound(compound) => Some((compound.name, &compound.args)),
            _ => None,
        }
    }

    /// Whether it is a control construct that joins two goals.
    pub fn is_connective(&self) -> bool {
        matches!(self, Term::Compound(compound) if compound.functor().is_connective())
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Term::Var(var) = self { Some(*var) } else { None }
    }

    /// The number of nodes, saturating.
    pub fn size(&self) -> u32 {
        if let Term::Compound(compound) = self { compound.size } else { 1 }
    }

    pub fn is_ground(&self) -> bool {
        match self {
            Term::Var(_) => false,
            Term::Compound(compound) => compound.ground,
            _ => true,
        }
    }

    /// This term and all within it, parents first and from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        self.walk(|_| true)
    }

    /// Every occurrence of a variable, from left to right.
    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.walk(|compound| !compound.ground).filter_map(Term::as_var)
    }

    fn walk(&self, enter: impl Fn(&Compound) -> bool) -> impl Iterator<Item = &Term> {
        let mut pending: smallvec::SmallVec<[&Term; 16]> = smallvec::smallvec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            if let Term::Compound(compound) = term
                && enter(compound)
            {
                pending.extend(compound.args.iter().rev());
            }
            Some(term)
        })
    }

    /// This term with each variable replaced.
    pub fn substitute(&self, replace: &mut impl FnMut(Var) -> Term) -> Term {
        let order: Vec<&Term> = self.walk(|compound| !compound.ground).collect();
        let mut built = Vec::new();
        for term in order.into_iter().rev() {
            let term = match term {
                Term::Var(var) => replace(*var),
                Term::Compound(compound) if !compound.ground => pop_compound(&mut built, compound.functor()),
                _ => term.clone(),
            };
            built.push(term);
        }
        built.swap_remove(0)
    }

    fn nodes(&self) -> impl Iterator<Item = Node> + '_ {
        self.subterms().map(|term| match term {
            Term::Var(var) => Node::Var(*var),
            Term::Atom(atom) => Node::Atom(*atom),
            Term::Int(value) => Node::Int(*value),
            Term::Boxed(boxed) => Node::Boxed(boxed.clone()),
            Term::Compound(compound) => Node::Compound(compound.functor()),
        })
    }

    /// The term whose nodes, parents first and from left to right, are `nodes`.
    pub fn from_nodes(nodes: Vec<Node>) -> Term {
        let mut built = Vec::new();
        for node in nodes.into_iter().rev() {
            let term = match node {
                Node::Var(var) => Term::Var(var),
                Node::Atom(atom) => Term::Atom(atom),
                Node::Int(value) => Term::Int(value),
                Node::Boxed(boxed) => Term::Boxed(boxed),
                Node::Compound(functor) => pop_compound(&mut built, functor),
            };
            built.push(term);
        }
        built.swap_remove(0)
    }
}

/// Takes the arguments from the top of a stack that holds the first one last.
fn pop_compound(built: &mut Vec<Term>, functor: Functor) -> Term {
    let args = built.drain(built.len() - functor.arity as usize..).rev().collect();
    Term::compound(functor.name, args)
}

/// One node of a term in its flat form.
#[derive(Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Var(Var),
    Atom(Atom),
    Int(i64),
    Boxed(Arc<Boxed>),
    Compound(Functor),
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.size() == other.size() && self.nodes().eq(other.nodes())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.nodes().for_each(|node| node.hash(state));
    }
}

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.nodes().collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Term, D::Error> {
        Vec::deserialize(deserializer).map(Term::from_nodes)
    }
}

/// A clause ready to compile. A fact's body is `true`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The module in which the body's goals are looked up.
    pub module: Atom,
    pub head: Term,
    pub body: Term,
    /// The clause's variables are numbered below this.
    pub var_count: u32,
    /// Where it starts, if its code is to say so.
    pub line: Option<Line>,
}

/// A line of a source file, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Line {
    pub file: Atom,
    pub number: u32,
}
