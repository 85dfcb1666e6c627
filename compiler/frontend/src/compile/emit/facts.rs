//! What is known about the terms in registers, on one path.
//!
//! Invariant: what is known of a term that is not a variable stays true. What allows for a variable is
//! forgotten as soon as anything may have been bound.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::term::{Boxed, Term};
use crate::wam::{Constant, Expr, Key, Reg, Relation, TypeTest};

/// A set of kinds of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Types(u8);

impl Types {
    pub const VAR: Types = Types(1);
    const SYMBOL: Types = Types(2);
    pub const SMALL: Types = Types(4);
    const BIG: Types = Types(8);
    const FLOAT: Types = Types(16);
    const RATIONAL: Types = Types(32);
    const STRING: Types = Types(64);
    pub const COMPOUND: Types = Types(128);
    pub const ANY: Types = Types(u8::MAX);
    pub const NONVAR: Types = Types::VAR.complement();
    pub const NUMBER: Types = Types::SMALL.or(Types::BIG).or(Types::FLOAT).or(Types::RATIONAL);

    pub fn passing(test: TypeTest) -> Types {
        match test {
            TypeTest::Var => Types::VAR,
            TypeTest::Nonvar => Types::NONVAR,
            TypeTest::Symbol => Types::SYMBOL,
            TypeTest::Number => Types::NUMBER,
            TypeTest::Atomic => Types::VAR.or(Types::COMPOUND).complement(),
            TypeTest::Compound => Types::COMPOUND,
            TypeTest::Integer => Types::SMALL.or(Types::BIG),
            TypeTest::Small => Types::SMALL,
            TypeTest::Float => Types::FLOAT,
        }
    }

    fn of_key(key: Key) -> Types {
        match key {
            Key::Constant(Constant::Atom(_)) => Types::SYMBOL,
            Key::Constant(Constant::Int(_)) => Types::SMALL,
            Key::Functor(_) => Types::COMPOUND,
        }
    }

    pub const fn or(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }

    pub fn and(self, other: Types) -> Types {
        Types(self.0 & other.0)
    }

    pub const fn complement(self) -> Types {
        Types(!self.0)
    }

    pub fn meets(self, other: Types) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Types) -> bool {
        !self.meets(other.complement())
    }

    /// Whether a term of these kinds is among `wanted`, if that is certain either way.
    pub fn decide(self, wanted: Types) -> Option<bool> {
        if !self.meets(wanted) { Some(false) } else { self.is_within(wanted).then_some(true) }
    }
}

pub fn key_of(term: &Term) -> Option<Key> {
    match term {
        Term::Atom(atom) => Some(Key::Constant(Constant::Atom(*atom))),
        Term::Int(value) => Some(Key::Constant(Constant::Int(*value))),
        Term::Compound(compound) => Some(Key::Functor(compound.functor())),
        Term::Var(_) | Term::Boxed(_) => None,
    }
}

/// The top of one term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub types: Types,
    pub key: Option<Key>,
    /// Whether the register holds the term itself and not a reference that leads to it.
    pub is_dereferenced: bool,
}

impl Shape {
    pub const UNKNOWN: Shape = Shape::of_types(Types::ANY);

    pub const fn of_types(types: Types) -> Shape {
        Shape { types, key: None, is_dereferenced: false }
    }

    pub fn of_key(key: Key) -> Shape {
        Shape { key: Some(key), ..Shape::of_types(Types::of_key(key)) }
    }

    pub fn of_term(term: &Term) -> Shape {
        match (key_of(term), term) {
            (Some(key), _) => Shape::of_key(key),
            (_, Term::Boxed(boxed)) => Shape::of_types(match **boxed {
                Boxed::Float(_) => Types::FLOAT,
                Boxed::Big { .. } => Types::BIG,
                Boxed::Rational { .. } => Types::RATIONAL,
                Boxed::String(_) => Types::STRING,
            }),
            _ => Shape::UNKNOWN,
        }
    }

    pub fn dereferenced(self, is_dereferenced: bool) -> Shape {
        Shape { is_dereferenced, ..self }
    }

    pub fn is_nonvar(self) -> bool {
        !self.types.meets(Types::VAR)
    }

    /// Whether two terms are certainly not identical.
    pub fn differs(self, other: Shape) -> bool {
        !self.types.meets(other.types) || matches!((self.key, other.key), (Some(a), Some(b)) if a != b)
    }

    /// Whether two terms certainly do not unify.
    pub fn clashes(self, other: Shape) -> bool {
        self.is_nonvar() && other.is_nonvar() && self.differs(other)
    }

    /// Whether two terms are identical, if their tops tell.
    pub fn identical(self, other: Shape) -> Option<bool> {
        let is_same_constant = matches!(self.key, Some(Key::Constant(_))) && self.key == other.key;
        if self.differs(other) { Some(false) } else { is_same_constant.then_some(true) }
    }

    pub fn as_int(self) -> Option<i64> {
        if let Some(Key::Constant(Constant::Int(value))) = self.key { Some(value) } else { None }
    }
}

/// A set of ways in which two values can compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orders(u8);

impl Orders {
    pub const LESS: Orders = Orders(1);
    pub const EQUAL: Orders = Orders(2);
    pub const GREATER: Orders = Orders(4);
    /// The fourth bit is for a float that is not a number.
    pub const ANY: Orders = Orders(15);

    pub fn passing(relation: Relation) -> Orders {
        Orders(match relation {
            Relation::Less => 1,
            Relation::LessEqual => 3,
            Relation::Equal => 2,
            Relation::NotEqual => 13,
            Relation::GreaterEqual => 6,
            Relation::Greater => 4,
        })
    }

    pub fn or(self, other: Orders) -> Orders {
        Orders(self.0 | other.0)
    }

    fn swapped(self) -> Orders {
        Orders(self.0 & 10 | (self.0 & 1) << 2 | (self.0 & 4) >> 2)
    }

    /// Whether `relation` holds, if that is certain either way.
    pub fn decide(self, relation: Relation) -> Option<bool> {
        let passing = Orders::passing(relation).0;
        if self.0 & passing == 0 { Some(false) } else { (self.0 & !passing == 0).then_some(true) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ordering {
    Arithmetic,
    Standard,
}

/// How many comparisons are remembered.
const COMPARISON_LIMIT: usize = 8;

#[derive(Clone, Default)]
pub struct Facts {
    shapes: FxHashMap<Reg, Shape>,
    /// The registers whose shapes allow for a variable.
    volatile: SmallVec<[Reg; 4]>,
    /// Unbound variables that nothing but their register can reach until this procedure returns.
    pub fresh: FxHashSet<Reg>,
    /// The registers that hold arguments of compounds in other registers.
    pub arguments: FxHashMap<(Reg, u32), Reg>,
    comparisons: Vec<(Ordering, Expr, Expr, Orders)>,
}

impl Facts {
    pub fn shape(&self, reg: Reg) -> Shape {
        if self.fresh.contains(&reg) {
            return Shape::of_types(Types::VAR).dereferenced(true);
        }
        self.shapes.get(&reg).copied().unwrap_or(Shape::UNKNOWN)
    }

    /// Adds to what is known.
    pub fn learn(&mut self, reg: Reg, new: Shape) {
        let old = self.shapes.entry(reg).or_insert(Shape::UNKNOWN);
        old.types = old.types.and(new.types);
        old.key = old.key.or(new.key);
        old.is_dereferenced |= new.is_dereferenced;
        if !old.is_nonvar() {
            self.volatile.push(reg);
        }
    }

    pub fn orders(&self, ordering: Ordering, left: &Expr, right: &Expr) -> Orders {
        if let (Expr::Int(left), Expr::Int(right)) = (left, right) {
            return Orders(1 << (left.cmp(right) as i8 + 1));
        }
        let known = self.comparisons.iter().filter(|known| known.0 == ordering);
        known.fold(Orders::ANY, |all, (_, a, b, orders)| match () {
            () if (a, b) == (left, right) => Orders(all.0 & orders.0),
            () if (b, a) == (left, right) => Orders(all.0 & orders.swapped().0),
            () => all,
        })
    }

    pub fn learn_orders(&mut self, ordering: Ordering, left: Expr, right: Expr, orders: Orders) {
        if self.comparisons.len() == COMPARISON_LIMIT {
            self.comparisons.remove(0);
        }
        self.comparisons.push((ordering, left, right, orders));
    }

    /// Some variable may have been bound.
    pub fn after_binding(&mut self) {
        for reg in std::mem::take(&mut self.volatile) {
            if !self.shape(reg).is_nonvar() {
                self.shapes.remove(&reg);
            }
        }
        self.comparisons.retain(|known| known.0 == Ordering::Arithmetic);
    }

    /// Other code has run, which may also have assigned to arguments.
    pub fn after_other_code(&mut self) {
        self.after_binding();
        self.arguments.clear();
        self.comparisons.clear();
    }

    /// Registers come back from their slots, which may hold references to what they held.
    pub fn after_call(&mut self) {
        self.after_other_code();
        self.shapes.values_mut().for_each(|shape| shape.is_dereferenced = false);
    }

    pub fn retain(&mut self, keep: impl Fn(Reg) -> bool) {
        self.shapes.retain(|&reg, _| keep(reg));
        self.fresh.retain(|&reg| keep(reg));
    }
}
