//! Evaluation, arithmetic comparison, and the relations over numbers. ISO 8.6 and 8.7.

use std::num::FpCategory;

use dashu_int::IBig;
use prolift_frontend::atom::Functor;
use prolift_frontend::wam::Relation;

use crate::arithmetic::{self, EVALUABLES, Evaluable, Number, Random};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    "is" => is,
    "=:=" => equal,
    "=\\=" => not_equal,
    "<" => less,
    ">" => greater,
    "=<" => less_or_equal,
    ">=" => greater_or_equal,
    "succ" => succ,
    "plus" => plus,
    "divmod" => divmod,
    "nth_integer_root_and_remainder" => root_and_remainder,
    "rational" => rational_parts,
    "float_class" => float_class,
    "float_parts" => float_parts,
    "set_random" => set_random,
    "random_property" => random_property,
    "$evaluables" => evaluables,
}

impl Machine {
    #[inline]
    pub(super) fn unify_number(&mut self, term: Term, number: &Number) -> Outcome {
        let value = self.number(number)?;
        Ok(self.unify(term, value))
    }
}

/// `is(?Value, +Expression)`: `Expression` evaluates to `Value`. ISO 8.6.1.
fn is(m: &mut Machine, [value, expression]: [Term; 2]) -> Outcome {
    let number = m.evaluate(expression)?;
    m.unify_number(value, &number)
}

/// `=:=(+Left, +Right)`: the expressions have equal values. ISO 8.7.1.
fn equal(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::Equal, left, right)
}

/// `=\=(+Left, +Right)`: the expressions have different values. ISO 8.7.1.
fn not_equal(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::NotEqual, left, right)
}

/// `<(+Left, +Right)`: the value of `Left` is below that of `Right`. ISO 8.7.1.
fn less(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::Less, left, right)
}

/// `>(+Left, +Right)`: the value of `Left` is above that of `Right`. ISO 8.7.1.
fn greater(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::Greater, left, right)
}

/// `=<(+Left, +Right)`: the value of `Left` is at most that of `Right`. ISO 8.7.1.
fn less_or_equal(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::LessEqual, left, right)
}

/// `>=(+Left, +Right)`: the value of `Left` is at least that of `Right`. ISO 8.7.1.
fn greater_or_equal(m: &mut Machine, [left, right]: [Term; 2]) -> Outcome {
    m.compare_expressions(Relation::GreaterEqual, left, right)
}

#[inline]
fn integer(term: Term) -> Result<Number> {
    Number::of(term).filter(Number::is_integer).ok_or_else(|| Error::expected("integer", term))
}

fn big_integer(term: Term) -> Result<IBig> {
    let value = Number::of(term).and_then(|number| Some(number.as_integer()?.into_owned()));
    value.ok_or_else(|| Error::expected("integer", term))
}

#[inline]
fn integer_if_bound(term: Term) -> Result<Option<Number>> {
    if term.is_var() { Ok(None) } else { integer(term).map(Some) }
}

/// `succ(?Before, ?After)`: `After` is the natural number that follows `Before`.
fn succ(m: &mut Machine, [before, after]: [Term; 2]) -> Outcome {
    if let Some(next) = before.as_small().filter(|&value| value >= 0).and_then(|value| Term::small(value + 1))
        && after.is_var()
    {
        return Ok(m.unify(after, next));
    }
    let (wanted, value) = match (before.natural_if_bound()?, after.natural_if_bound()?) {
        (Some(_), _) => (after, arithmetic::add(m, &integer(before)?, &Number::Int(1))?),
        (None, Some(0)) => return Ok(false),
        (None, _) => (before, arithmetic::subtract(m, &integer(after)?, &Number::Int(1))?),
    };
    m.unify_number(wanted, &value)
}

/// `plus(?X, ?Y, ?Sum)`: the integers `X` and `Y` add up to `Sum`. Any two give the third.
fn plus(m: &mut Machine, [x, y, sum]: [Term; 3]) -> Outcome {
    let (wanted, value) = match (integer_if_bound(x)?, integer_if_bound(y)?, integer_if_bound(sum)?) {
        (Some(x), Some(y), _) => (sum, arithmetic::add(m, &x, &y)?),
        (Some(x), None, Some(sum)) => (y, arithmetic::subtract(m, &sum, &x)?),
        (None, Some(y), Some(sum)) => (x, arithmetic::subtract(m, &sum, &y)?),
        _ => return Err(Error::instantiation()),
    };
    m.unify_number(wanted, &value)
}

/// `divmod(+Dividend, +Divisor, -Quotient, -Remainder)`: the values of `div` and `mod`.
fn divmod(m: &mut Machine, [dividend, divisor, quotient, remainder]: [Term; 4]) -> Outcome {
    let (x, y) = (integer(dividend)?, integer(divisor)?);
    let (whole, rest) = (arithmetic::floor_quotient(m, &x, &y)?, arithmetic::modulo(m, &x, &y)?);
    Ok(m.unify_number(quotient, &whole)? && m.unify_number(remainder, &rest)?)
}

/// `nth_integer_root_and_remainder(+N, +Value, -Root, -Remainder)`: `Value` is `Root ** N + Remainder`, with `Root`
/// rounded toward zero.
fn root_and_remainder(m: &mut Machine, [n, value, root, remainder]: [Term; 4]) -> Outcome {
    let (degree, value) = (big_integer(n)?, big_integer(value)?);
    if degree < IBig::ONE {
        return Err(Error::domain("not_less_than_one", n));
    }
    if value < IBig::ZERO && degree.trailing_zeros() != Some(0) {
        return Err(Error::evaluation("undefined"));
    }
    let (found, rest) = Number::integer_root(&value, &degree);
    Ok(m.unify_number(root, &found.into())? && m.unify_number(remainder, &rest.into())?)
}

/// `rational(@Term, -Numerator, -Denominator)`: `Term` is an integer or a rational with these parts.
fn rational_parts(m: &mut Machine, [term, numerator, denominator]: [Term; 3]) -> Outcome {
    let Some(ratio) = Number::of(term).and_then(|number| Some(number.as_ratio()?.into_owned())) else {
        return Ok(false);
    };
    Ok(m.unify_number(numerator, &ratio.numerator.into())? && m.unify_number(denominator, &ratio.denominator.into())?)
}

fn float(term: Term) -> Result<f64> {
    if let View::Float(value) = term.view() { Ok(value) } else { Err(Error::expected("float", term)) }
}

/// `float_class(+Float, -Class)`: `Class` is `nan`, `infinite`, `zero`, `subnormal` or `normal`.
fn float_class(m: &mut Machine, [value, class]: [Term; 2]) -> Outcome {
    let name = m.atom(match float(value)?.classify() {
        FpCategory::Nan => "nan",
        FpCategory::Infinite => "infinite",
        FpCategory::Zero => "zero",
        FpCategory::Subnormal => "subnormal",
        FpCategory::Normal => "normal",
    });
    Ok(m.unify(class, name))
}

/// `float_parts(+Float, ?Mantissa, ?Base, ?Exponent)`: `Float` is `Mantissa * 2 ** Exponent`, where the magnitude
/// of `Mantissa` is at least 0.5 and below 1.
fn float_parts(m: &mut Machine, [value, mantissa, base, exponent]: [Term; 4]) -> Outcome {
    let (fraction, power) = libm::frexp(float(value)?);
    Ok(m.unify(base, Term::count(2))
        && m.unify_number(mantissa, &Number::Float(fraction))?
        && m.unify_number(exponent, &Number::Int(power.into()))?)
}

/// `set_random(+Option)`: with `seed(Number)` makes the random numbers repeatable, with `seed(random)` unpredictable,
/// and with `state(State)` goes back to what `random_property/1` reported.
fn set_random(m: &mut Machine, [option]: [Term; 1]) -> Outcome {
    let refusal = || Error::expected("random_option", option);
    let setting = option.as_compound().filter(|setting| setting.arity() == 1).ok_or_else(refusal)?;
    let value = setting.arg(0);
    let generator = match (m.name(setting.name()), value.view()) {
        ("seed", View::Atom(name)) if m.name(name) == "random" => Random::default(),
        ("seed", View::Int(_) | View::Big(_)) => Random::portable(&big_integer(value)?),
        ("seed", View::Float(seed)) => Random::seeded(seed.to_bits()),
        ("seed", View::Rational(_)) => Random::seeded(m.variant_hash(value).into()),
        ("seed", _) => return Err(Error::expected("seed", value)),
        ("state", _) => Random::from_state(&big_integer(value)?).ok_or_else(|| Error::domain("random_state", value))?,
        _ => return Err(Error::domain("random_option", option)),
    };
    *m.generator()? = generator;
    Ok(true)
}

/// `random_property(?Property)`: `Property` is `state(State)`, the state of the random numbers as an integer.
fn random_property(m: &mut Machine, [property]: [Term; 1]) -> Outcome {
    let state = m.generator()?.state();
    let state = m.big(&state)?;
    let found = m.structure("state", &[state])?;
    Ok(m.unify(property, found))
}

/// `'$evaluables'(?Head, -Heads)`: a most general term for each evaluable functor that `Head` could be.
fn evaluables(m: &mut Machine, [head, heads]: [Term; 2]) -> Outcome {
    let functors = match head.functor() {
        Some(functor) => Vec::from_iter(Evaluable::of(&m.atoms, functor).map(|_| functor)),
        None => EVALUABLES.iter().map(|evaluable| Functor::new(m.intern(evaluable.name), evaluable.arity)).collect(),
    };
    let general = |Functor { name, arity }| match arity {
        0 => Ok(Term::atom(name)),
        _ => m.skeleton(name, arity as usize),
    };
    let found = functors.into_iter().map(general).collect::<Result<Vec<_>>>()?;
    m.unify_list(heads, &found)
}
