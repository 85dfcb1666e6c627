//! Checks evaluation against num-bigint and num-rational, which share no code with the runtime's bignums.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use prolift_frontend::atom::{AtomTable, ListStyle};
use prolift_frontend::wam::Relation;
use prolift_runtime::machine::Machine;
use prolift_runtime::term::Term;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

/// An expression's text, and its value unless it divides by zero.
type Sample<T> = (String, Option<T>);

/// Integers gather round the sizes at which their representation changes.
fn integer() -> impl Strategy<Value = BigInt> {
    let edge = (select(&[0, 31, 32, 53, 60, 61, 62, 63, 64, 127, 128, 192][..]), -2..=2, select(&[1, -1][..]));
    prop_oneof![
        (-9..=9).prop_map(BigInt::from),
        any::<i64>().prop_map(BigInt::from),
        edge.prop_map(|(bits, offset, sign)| ((BigInt::from(1) << bits) + offset) * sign),
        prop::collection::vec(any::<u8>(), 1..60).prop_map(|bytes| BigInt::from_signed_bytes_le(&bytes)),
    ]
}

fn unary(name: &str, x: BigInt) -> BigInt {
    match name {
        "-" => -x,
        "abs" => x.abs(),
        "sign" => x.signum(),
        "succ" => x + 1,
        _ => !x,
    }
}

fn binary(name: &str, x: BigInt, y: BigInt) -> Option<BigInt> {
    Some(match name {
        "+" => x + y,
        "-" => x - y,
        "*" => x * y,
        "min" => x.min(y),
        "max" => x.max(y),
        "gcd" => x.gcd(&y),
        "lcm" => x.lcm(&y),
        "/\\" => x & y,
        "\\/" => x | y,
        "xor" => x ^ y,
        _ if y.is_zero() => return None,
        "//" => x / y,
        "rem" => x % y,
        "div" => x.div_floor(&y),
        _ => x.mod_floor(&y),
    })
}

fn integer_expression() -> impl Strategy<Value = Sample<BigInt>> {
    const UNARY: &[&str] = &["-", "abs", "sign", "succ", "\\"];
    const BINARY: &[&str] =
        &["+", "-", "*", "min", "max", "gcd", "lcm", "/\\", "\\/", "xor", "//", "rem", "div", "mod"];
    integer().prop_map(|value| (value.to_string(), Some(value))).prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            2 => (select(UNARY), inner.clone())
                .prop_map(|(name, (text, x))| (format!("{name}({text})"), x.map(|x| unary(name, x)))),
            8 => (select(BINARY), inner.clone(), inner.clone()).prop_map(|(name, (left, x), (right, y))| {
                (format!("{name}({left}, {right})"), x.zip(y).and_then(|(x, y)| binary(name, x, y)))
            }),
            2 => (inner.clone(), -130..130i32, any::<bool>()).prop_map(|((text, x), distance, is_left)| {
                let shift = |x: BigInt| if is_left == (distance > 0) { x << distance.abs() } else { x >> distance.abs() };
                (format!("{}({text}, {distance})", if is_left { "<<" } else { ">>" }), x.map(shift))
            }),
            1 => (inner, 0..5u32).prop_map(|((text, x), power)| (format!("^({text}, {power})"), x.map(|x| x.pow(power)))),
        ]
    })
}

fn rational_expression() -> impl Strategy<Value = Sample<BigRational>> {
    let leaf = integer().prop_map(|value| (value.to_string(), Some(BigRational::from(value))));
    leaf.prop_recursive(3, 12, 2, |inner| {
        let binary = (select(&["+", "-", "*", "rdiv", "rdiv"][..]), inner.clone(), inner.clone());
        let rounding = (select(&["floor", "ceiling", "truncate", "round"][..]), inner);
        prop_oneof![
            3 => binary.prop_map(|(name, (left, x), (right, y)): (_, Sample<BigRational>, Sample<BigRational>)| {
                let value = x.zip(y).and_then(|(x, y)| match name {
                    "+" => Some(x + y),
                    "-" => Some(x - y),
                    "*" => Some(x * y),
                    _ => (!y.is_zero()).then(|| x / y),
                });
                (format!("{name}({left}, {right})"), value)
            }),
            1 => rounding.prop_map(|(name, (text, x))| {
                let round = |x: BigRational| match name {
                    "floor" => x.floor(),
                    "ceiling" => x.ceil(),
                    "truncate" => x.trunc(),
                    _ => x.round(),
                };
                (format!("{name}({text})"), x.map(round))
            }),
        ]
    })
}

fn machine() -> Box<Machine> {
    Machine::with_atoms(AtomTable::new(ListStyle::Reserved))
}

/// The value as a term, so that it passes through the heap's form of each kind of number.
fn evaluate(m: &mut Machine, text: &str) -> Option<Term> {
    let expression = m.parse_term(text).unwrap();
    let value = m.evaluate(expression).ok()?;
    Some(m.number(&value).unwrap())
}

/// Checks that `text` gives the very term that `expected` reads as, which each value has only one of.
fn check(text: &str, expected: Option<String>) -> Result<(), TestCaseError> {
    let mut m = machine();
    let found = evaluate(&mut m, text);
    prop_assert_eq!(found.map(|found| m.writeq_to_string(found).unwrap()), expected.clone());
    if let Some((found, expected)) = found.zip(expected) {
        let read = m.parse_term(&expected).unwrap();
        prop_assert!(m.is_identical(found, read));
    }
    Ok(())
}

proptest! {
    #![proptest_config(Config { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn integers_agree((text, value) in integer_expression()) {
        check(&text, value.map(|value| value.to_string()))?;
    }

    #[test]
    fn rationals_agree((text, value) in rational_expression()) {
        check(&text, value.map(|value| value.to_string().replace('/', "r")))?;
    }

    #[test]
    fn both_orders_agree(x in integer(), y in integer()) {
        let mut m = machine();
        let (left, right) = (m.parse_term(&x.to_string()).unwrap(), m.parse_term(&y.to_string()).unwrap());
        prop_assert_eq!(m.compare(left, right), x.cmp(&y));
        prop_assert_eq!(m.compare_expressions(Relation::Less, left, right).unwrap(), x < y);
        prop_assert_eq!(m.compare_expressions(Relation::Equal, left, right).unwrap(), x == y);
    }

    #[test]
    fn a_fraction_becomes_the_nearest_float(x in integer(), y in integer().prop_filter("a divisor", |y| !y.is_zero())) {
        let mut m = machine();
        let expression = m.parse_term(&format!("float(rdiv({x}, {y}))")).unwrap();
        prop_assert_eq!(Some(m.evaluate(expression).unwrap().to_f64()), BigRational::new(x, y).to_f64());
    }

    #[test]
    fn a_float_truncates_exactly(x in prop::num::f64::NORMAL) {
        let exact = BigRational::from_float(x).unwrap().to_integer();
        check(&format!("truncate({x:.17e})"), Some(exact.to_string()))?;
    }
}
