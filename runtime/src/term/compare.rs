//! The standard order of terms, identity and variance.
//!
//! The order is: variables by age, numbers by value, strings, a reserved `[]`, atoms, and compounds by
//! arity, name and arguments. A float comes before an equal integer, and under the `iso` flag before any.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use dashu_int::{IBig, UBig};
use prolift_frontend::atom::Atom;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Term, View, walk};
use crate::machine::Machine;

impl Machine {
    /// Compares by the standard order of terms.
    #[inline]
    pub fn compare(&self, left: Term, right: Term) -> Ordering {
        let (a, b) = (left.chase(), right.chase());
        match a.compare_small(b) {
            Some(order) => order,
            None if a.is_immediate() => self.compare_leaves(a, b),
            None => self.compare_compounds(a, b),
        }
    }

    /// Most keys differ in their functors or in a constant argument, which needs no walk.
    #[inline(never)]
    fn compare_compounds(&self, a: Term, b: Term) -> Ordering {
        let Some((left, right, arity)) = a.arguments_in_step(b) else { return self.compare_leaves(a, b) };
        for index in 0..arity {
            let (x, y) = (left.plus(index).term().chase(), right.plus(index).term().chase());
            match x.compare_small(y) {
                _ if x == y => {}
                Some(order) => return order,
                None if x.is_immediate() => return self.compare_leaves(x, y),
                None => return self.compare_deeply(a, b),
            }
        }
        Ordering::Equal
    }

    #[inline(never)]
    fn compare_deeply(&self, a: Term, b: Term) -> Ordering {
        let walked = walk::pairs::<true, Ordering>(a, b, |a, b| {
            match a.compare_small(b).unwrap_or_else(|| self.compare_leaves(a, b)) {
                Ordering::Equal => ControlFlow::Continue(()),
                order => ControlFlow::Break(order),
            }
        });
        walked.break_value().unwrap_or(Ordering::Equal)
    }

    /// Compares two dereferenced cells without looking at any arguments.
    #[inline(never)]
    fn compare_leaves(&self, a: Term, b: Term) -> Ordering {
        if let (Some(a), Some(b)) = (a.as_atom(), b.as_atom()) {
            return self.compare_atoms(a, b);
        }
        if let (Some(a), Some(b)) = (a.as_compound(), b.as_compound()) {
            return a.arity().cmp(&b.arity()).then_with(|| self.compare_atoms(a.name(), b.name()));
        }
        self.compare_views(a.view(), b.view())
    }

    #[inline(never)]
    fn compare_views(&self, a: View, b: View) -> Ordering {
        match (a, b) {
            (View::Var(a), View::Var(b)) => a.cmp(&b),
            (View::Float(a), View::Float(b)) => compare_floats(a, b),
            (View::String(a), View::String(b)) => a.as_str().cmp(b.as_str()),
            _ => rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
                (View::Float(a), _) => self.compare_float_with_exact(a, b),
                (_, View::Float(b)) => self.compare_float_with_exact(b, a).reverse(),
                _ => compare_fractions(fraction(a), fraction(b)),
            }),
        }
    }

    /// Compares atoms by their characters.
    #[inline]
    pub fn compare_atoms(&self, a: Atom, b: Atom) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        if (a == Atom::NIL || b == Atom::NIL) && !self.is_proper_atom(Atom::NIL) {
            return if a == Atom::NIL { Ordering::Less } else { Ordering::Greater };
        }
        let (a, b) = (self.name(a).as_bytes(), self.name(b).as_bytes());
        // Most names differ early, where a loop is quicker than a call of `memcmp`.
        a.iter().zip(b).take(12).find(|(a, b)| a != b).map_or_else(|| a.cmp(b), |(a, b)| a.cmp(b))
    }

    fn compare_float_with_exact(&self, float: f64, exact: View) -> Ordering {
        if self.flags.iso || float.is_nan() {
            return Ordering::Less;
        }
        let by_value = match exact {
            _ if float.is_infinite() => float.total_cmp(&0.0),
            View::Int(value) if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => float.total_cmp(&(value as f64)),
            _ => compare_fractions(float_as_fraction(float), fraction(exact)),
        };
        by_value.then(Ordering::Less)
    }

    /// Whether two terms are identical, as `==/2` tests.
    #[inline]
    pub fn is_identical(&self, left: Term, right: Term) -> bool {
        let (a, b) = (left.deref(), right.deref());
        a == b || (a.is_list_or_struct() && b.is_list_or_struct() && are_identical(a, b))
    }

    /// Whether two terms are the same but for a one-to-one renaming of variables. Attributes do not count.
    pub fn is_variant(&self, left: Term, right: Term) -> bool {
        let mut renaming = Renaming::default();
        let walked = walk::pairs::<false, ()>(left, right, |a, b| {
            let (a, b) = (a.canonical(), b.canonical());
            let agree = if a.is_reference() && b.is_reference() { renaming.admits(a, b) } else { a.is_same_leaf(b) };
            if agree { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        walked.is_continue()
    }
}

#[inline(never)]
fn are_identical(a: Term, b: Term) -> bool {
    let differ = |a: Term, b: Term| {
        if a.canonical().is_same_leaf(b.canonical()) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    walk::pairs::<true, ()>(a, b, differ).is_continue()
}

/// Pairs of variables. The two terms may share variables, so the cells themselves cannot hold the pairing.
#[derive(Default)]
struct Renaming {
    first: SmallVec<[(Term, Term); 16]>,
    rest: Option<Box<[FxHashMap<Term, Term>; 2]>>,
}

impl Renaming {
    /// Pairs `a` with `b`, unless either has another partner.
    fn admits(&mut self, a: Term, b: Term) -> bool {
        if let Some(&known) = self.first.iter().find(|&&(left, right)| left == a || right == b) {
            return known == (a, b);
        }
        if self.first.len() < self.first.inline_size() {
            self.first.push((a, b));
            return true;
        }
        let [forward, backward] = &mut **self.rest.get_or_insert_default();
        *forward.entry(a).or_insert(b) == b && *backward.entry(b).or_insert(a) == a
    }
}

fn rank(view: View) -> u8 {
    match view {
        View::Var(_) => 0,
        View::Int(_) | View::Float(_) | View::Big(_) | View::Rational(_) => 1,
        View::String(_) => 2,
        View::Atom(_) => 3,
        View::Compound(_) => 4,
    }
}

/// NaN comes first, and -0.0 before 0.0.
fn compare_floats(a: f64, b: f64) -> Ordering {
    b.is_nan().cmp(&a.is_nan()).then_with(|| a.total_cmp(&b))
}

fn fraction(exact: View) -> (IBig, UBig) {
    match exact {
        View::Int(value) => (value.into(), UBig::ONE),
        View::Big(big) => (big.value(), UBig::ONE),
        View::Rational(rational) => rational.parts(),
        _ => unreachable!("only integers and rationals are left to compare"),
    }
}

/// The exact value of a finite float.
fn float_as_fraction(float: f64) -> (IBig, UBig) {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const BIAS: usize = 1023 + FRACTION_BITS as usize;
    let bits = float.abs().to_bits();
    let exponent = (bits >> FRACTION_BITS) as usize;
    let mantissa = IBig::from(bits & ((1 << FRACTION_BITS) - 1) | u64::from(exponent > 0) << FRACTION_BITS);
    let signed = if float < 0.0 { -mantissa } else { mantissa };
    (signed << exponent.max(1), UBig::ONE << BIAS)
}

fn compare_fractions((a, a_below): (IBig, UBig), (b, b_below): (IBig, UBig)) -> Ordering {
    if a_below == b_below { a.cmp(&b) } else { (a * b_below).cmp(&(b * a_below)) }
}
