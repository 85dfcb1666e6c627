//! Evaluates a term as an expression, from left to right and without recursion. ISO 7.9.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::Relation;
use smallvec::SmallVec;

use super::{Evaluable, Number};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Compound, Term, View};

/// A compound whose first `done` arguments have their values on the stack.
struct Pending {
    compound: Compound,
    evaluable: &'static Evaluable,
    done: usize,
}

impl Machine {
    /// The value of `expression`, as `is/2` finds it.
    #[inline]
    pub fn evaluate(&mut self, expression: Term) -> Result<Number> {
        match expression.view() {
            View::Int(value) => Ok(Number::Int(value)),
            View::Float(value) => Ok(Number::Float(value)),
            View::Compound(compound) if let Some(value) = small_result(compound) => Ok(Number::Int(value)),
            View::Big(big) => Ok(big.value().into()),
            _ => self.evaluate_tree(expression),
        }
    }

    /// Evaluates both terms and compares them.
    #[inline]
    pub fn compare_expressions(&mut self, relation: Relation, left: Term, right: Term) -> Outcome {
        Ok(self.evaluate(left)?.is_related(relation, &self.evaluate(right)?))
    }

    fn evaluate_tree(&mut self, expression: Term) -> Result<Number> {
        let mut path = SmallVec::<[Pending; 8]>::new();
        let mut values = SmallVec::<[Number; 8]>::new();
        let mut next = expression;
        loop {
            let mut value = match next.view() {
                View::Int(value) => Number::Int(value),
                View::Float(value) => Number::Float(value),
                View::Compound(compound) if let Some(value) = small_result(compound) => Number::Int(value),
                View::Compound(compound) if compound.arity() > 0 && compound.functor() != Functor::CONS => {
                    // An endless descent is periodic, so it meets the last compound at a depth of 2^n again.
                    if path.len().checked_ilog2().is_some_and(|log| path[(1 << log) - 1].compound == compound) {
                        return Err(Error::type_error("expression", expression).with_message("cyclic term"));
                    }
                    path.push(Pending { compound, evaluable: self.evaluable(compound.functor())?, done: 0 });
                    next = compound.arg(0);
                    continue;
                }
                _ => self.evaluate_leaf(next)?,
            };
            loop {
                let Some(pending) = path.last_mut() else { return Ok(value) };
                values.push(value);
                pending.done += 1;
                if pending.done < pending.compound.arity() {
                    next = pending.compound.arg(pending.done);
                    break;
                }
                value = self.apply(pending.evaluable, &values)?;
                values.truncate(values.len() - pending.done);
                path.pop();
            }
        }
    }

    #[inline]
    fn evaluable(&self, functor: Functor) -> Result<&'static Evaluable> {
        Evaluable::of(&self.atoms, functor).ok_or_else(|| Error::type_error("evaluable", functor))
    }

    fn evaluate_leaf(&mut self, leaf: Term) -> Result<Number> {
        let one_character = || Error::formal("type_error", vec![Term::NIL.into(), leaf.into()]);
        let code = match (leaf.view(), leaf.as_cons()) {
            (_, Some((head, tail))) if tail.is_nil() => self.character_or_code(head)?,
            (_, Some(_)) => return Err(one_character().with_message("\"x\" must hold one character")),
            (View::String(text), _) => crate::text::only_char(text.as_str()).ok_or_else(one_character)?,
            (View::Atom(name), _) if !self.is_proper_atom(name) => return Err(Error::type_error("evaluable", leaf)),
            _ => {
                return match leaf.functor() {
                    Some(functor) => self.apply(self.evaluable(functor)?, &[]),
                    None => Number::of(leaf).ok_or_else(Error::instantiation),
                };
            }
        };
        Ok(Number::Int(u32::from(code).into()))
    }
}

/// The value of the commonest expressions: one step on two small integers.
#[inline(always)]
fn small_result(compound: Compound) -> Option<i64> {
    if compound.arity() != 2 {
        return None;
    }
    let (x, y) = (compound.arg(0).as_small()?, compound.arg(1).as_small()?);
    match compound.name() {
        Atom::PLUS => Some(x + y),
        Atom::MINUS => Some(x - y),
        Atom::TIMES => x.checked_mul(y),
        _ => None,
    }
}
