//! The table of evaluable functors.

use std::cmp::Ordering::{Greater, Less};
use std::f64::consts;

use prolift_frontend::atom::{Atom, AtomTable, Functor};
use prolift_frontend::term::{SMALL_MAX, SMALL_MIN};

use super::Number::{self, Float, Int};
use super::{Ratio, basic, float, integer, power, random, rounding};
use crate::error::{Error, Result};
use crate::machine::Machine;

/// A function that an expression can apply.
#[derive(Debug)]
pub struct Evaluable {
    pub name: &'static str,
    pub arity: u32,
    function: Function,
}

#[derive(Debug)]
enum Function {
    Constant(fn(&mut Machine) -> Result<Number>),
    Unary(fn(&mut Machine, &Number) -> Result<Number>),
    Binary(fn(&mut Machine, &Number, &Number) -> Result<Number>),
    Ternary(fn(&mut Machine, &Number, &Number, &Number) -> Result<Number>),
}

/// Declares [`EVALUABLES`] and the two ways into it. An entry that names its predefined atom is found without
/// looking at text.
macro_rules! evaluables {
    (@function 0 $function:expr) => { Function::Constant($function) };
    (@function 1 $function:expr) => { Function::Unary($function) };
    (@function 2 $function:expr) => { Function::Binary($function) };
    (@function 3 $function:expr) => { Function::Ternary($function) };
    ($($(#[doc = $doc:literal])* $id:ident $name:literal / $arity:tt $(as $atom:ident)? => $function:expr,)*) => {
        enum Index { $($id),* }

        pub static EVALUABLES: &[Evaluable] =
            &[$(Evaluable { name: $name, arity: $arity, function: evaluables!(@function $arity $function) }),*];

        #[inline]
        fn by_atom(functor: Functor) -> Option<Index> {
            match (functor.name, functor.arity) {
                $($((Atom::$atom, $arity) => Some(Index::$id),)?)*
                _ => None,
            }
        }

        fn by_name(name: &str, arity: u32) -> Option<Index> {
            match (arity, name) {
                $(($arity, $name) => Some(Index::$id),)*
                _ => None,
            }
        }
    };
}

evaluables! {
    /// `X + Y`: the sum. ISO 9.1.7.
    Add "+"/2 as PLUS => basic::add,
    /// `X - Y`: the difference. ISO 9.1.7.
    Subtract "-"/2 as MINUS => basic::subtract,
    /// `X * Y`: the product. ISO 9.1.7.
    Multiply "*"/2 as TIMES => basic::multiply,
    /// `X / Y`: the quotient. Of two integers it is an integer if it is whole, except under ISO. ISO 9.1.7.
    Divide "/"/2 as SLASH => basic::divide,
    /// `X rdiv Y`: the exact quotient of two rationals.
    Rdiv "rdiv"/2 => basic::divide_exactly,
    /// `- X`: the negation. ISO 9.1.7.
    Negate "-"/1 as MINUS => basic::negate,
    /// `+ X`: the value of `X`. ISO 9.1.7.
    Identity "+"/1 as PLUS => |_, x| Ok(x.clone()),
    /// `eval(X)`: the value of `X`.
    Eval "eval"/1 => |_, x| Ok(x.clone()),
    /// `plus(X, Y)`: the sum.
    Plus "plus"/2 => basic::add,
    /// `succ(X)`: the integer after `X`.
    Succ "succ"/1 => |m, x| m.integer_operand(x).and_then(|_| basic::add(m, x, &Int(1))),
    /// `abs(X)`: the magnitude. ISO 9.1.7.
    Abs "abs"/1 as ABS => basic::abs,
    /// `sign(X)`: -1, 0 or 1, as a float if `X` is one. ISO 9.1.4.
    Sign "sign"/1 as SIGN => basic::sign,
    /// `copysign(X, Y)`: the magnitude of `X` with the sign of `Y`.
    CopySign "copysign"/2 => basic::copy_sign,
    /// `max(X, Y)`: the greater. ISO 9.3.8.
    Max "max"/2 as MAX => |_, x, y| Ok(basic::extreme(Greater, x, y)),
    /// `min(X, Y)`: the lesser. ISO 9.3.9.
    Min "min"/2 as MIN => |_, x, y| Ok(basic::extreme(Less, x, y)),
    /// `maxr(X, Y)`: the greater, by exact comparison.
    Maxr "maxr"/2 => |_, x, y| Ok(basic::exact_extreme(Greater, x, y)),
    /// `minr(X, Y)`: the lesser, by exact comparison.
    Minr "minr"/2 => |_, x, y| Ok(basic::exact_extreme(Less, x, y)),
    /// `cmpr(X, Y)`: -1, 0 or 1, by exact comparison.
    Cmpr "cmpr"/2 => basic::compare_exactly,

    /// `X // Y`: the integer quotient, toward zero. ISO 9.1.7.
    Quotient "//"/2 as DOUBLE_SLASH => integer::quotient,
    /// `X rem Y`: the remainder of `//`. ISO 9.1.7.
    Rem "rem"/2 as REM => integer::remainder,
    /// `X div Y`: the integer quotient, rounded down. ISO 9.1.7.
    Div "div"/2 as DIV => integer::floor_quotient,
    /// `X mod Y`: the remainder of `div`. ISO 9.1.7.
    Mod "mod"/2 as MOD => integer::modulo,
    /// `gcd(X, Y)`: the greatest common divisor.
    Gcd "gcd"/2 => integer::gcd,
    /// `lcm(X, Y)`: the least common multiple.
    Lcm "lcm"/2 => integer::lcm,
    /// `X >> Y`: `X` shifted right, rounding down. ISO 9.4.1.
    ShiftRight ">>"/2 as SHIFT_RIGHT => integer::shift_right,
    /// `X << Y`: `X` shifted left. ISO 9.4.2.
    ShiftLeft "<<"/2 as SHIFT_LEFT => integer::shift_left,
    /// `X /\ Y`: bitwise and. ISO 9.4.3.
    And "/\\"/2 as BIT_AND => |m, x, y| integer::binary(m, x, y, |x, y| Some(x & y), |x, y| x & y),
    /// `X \/ Y`: bitwise or. ISO 9.4.4.
    Or "\\/"/2 as BIT_OR => |m, x, y| integer::binary(m, x, y, |x, y| Some(x | y), |x, y| x | y),
    /// `\ X`: the bitwise complement. ISO 9.4.5.
    Complement "\\"/1 as BACKSLASH => integer::complement,
    /// `xor(X, Y)`: bitwise exclusive or. ISO 9.4.6.
    Xor "xor"/2 as XOR => |m, x, y| integer::binary(m, x, y, |x, y| Some(x ^ y), |x, y| x ^ y),
    /// `msb(X)`: the index of the highest bit that is set.
    Msb "msb"/1 => integer::msb,
    /// `lsb(X)`: the index of the lowest bit that is set.
    Lsb "lsb"/1 => integer::lsb,
    /// `popcount(X)`: the number of bits that are set.
    Popcount "popcount"/1 => integer::popcount,
    /// `getbit(X, Index)`: one bit of `X`.
    GetBit "getbit"/2 => integer::get_bit,

    /// `X ** Y`: the power. Under ISO it is always a float. ISO 9.3.1.
    Power "**"/2 as POWER => power::power,
    /// `X ^ Y`: the power. ISO 9.3.10.
    Caret "^"/2 as CARET => power::caret,
    /// `powm(X, Y, Modulus)`: `X ** Y mod Modulus`, without the large power.
    Powm "powm"/3 => integer::power_modulo,

    /// `float(X)`: the nearest float. ISO 9.1.7.
    ToFloat "float"/1 as FLOAT => |m, x| m.map_float(x, |x| x),
    /// `integer(X)`: the nearest integer; a half goes away from zero.
    ToInteger "integer"/1 as INTEGER => |_, x| rounding::to_integer(x, f64::round, Ratio::round),
    /// `round(X)`: the nearest integer; a half goes away from zero, or under ISO up. ISO 9.1.7.
    Round "round"/1 => rounding::round,
    /// `truncate(X)`: the next integer toward zero. ISO 9.1.7.
    Truncate "truncate"/1 as TRUNCATE => |_, x| rounding::to_integer(x, |x| x, Ratio::truncate),
    /// `trunc(X)`: as `truncate`.
    Trunc "trunc"/1 => |_, x| rounding::to_integer(x, |x| x, Ratio::truncate),
    /// `floor(X)`: the greatest integer not above `X`. ISO 9.1.7.
    Floor "floor"/1 => |_, x| rounding::to_integer(x, f64::floor, Ratio::floor),
    /// `ceiling(X)`: the least integer not below `X`. ISO 9.1.7.
    Ceiling "ceiling"/1 => |_, x| rounding::to_integer(x, f64::ceil, Ratio::ceiling),
    /// `ceil(X)`: as `ceiling`.
    Ceil "ceil"/1 => |_, x| rounding::to_integer(x, f64::ceil, Ratio::ceiling),
    /// `float_integer_part(X)`: `X` without its fraction. ISO 9.1.7.
    IntegerPart "float_integer_part"/1 => rounding::integer_part,
    /// `float_fractional_part(X)`: the fraction of `X`, with its sign. ISO 9.1.7.
    FractionalPart "float_fractional_part"/1 => rounding::fractional_part,
    /// `rational(X)`: the exact value of a float.
    Rational "rational"/1 => |_, x| rounding::to_rational(x, Ratio::of_float),
    /// `rationalize(X)`: a simple rational that rounds to the float `X`.
    Rationalize "rationalize"/1 => |_, x| rounding::to_rational(x, Ratio::simplest_for),
    /// `numerator(X)`: the numerator of a rational.
    Numerator "numerator"/1 => rounding::numerator,
    /// `denominator(X)`: the denominator of a rational.
    Denominator "denominator"/1 => rounding::denominator,

    /// `sqrt(X)`: the square root. ISO 9.3.7.
    Sqrt "sqrt"/1 as SQRT => |m, x| m.map_float(x, f64::sqrt),
    /// `exp(X)`: e to the power `X`. ISO 9.3.5.
    Exp "exp"/1 => float::exp,
    /// `log(X)`: the natural logarithm. ISO 9.3.6.
    Log "log"/1 => |m, x| float::logarithm(m, x, f64::ln),
    /// `log(Base, X)`: the logarithm to `Base`.
    LogBase "log"/2 => float::logarithm_to_base,
    /// `log2(X)`: the logarithm to base 2.
    Log2 "log2"/1 => |m, x| float::logarithm(m, x, f64::log2),
    /// `log10(X)`: the logarithm to base 10.
    Log10 "log10"/1 => |m, x| float::logarithm(m, x, f64::log10),
    /// `sin(X)`: the sine. ISO 9.3.2.
    Sin "sin"/1 => |m, x| m.map_float(x, f64::sin),
    /// `cos(X)`: the cosine. ISO 9.3.3.
    Cos "cos"/1 => |m, x| m.map_float(x, f64::cos),
    /// `tan(X)`: the tangent. ISO 9.3.14.
    Tan "tan"/1 => |m, x| m.map_float(x, f64::tan),
    /// `cot(X)`: the cotangent.
    Cot "cot"/1 => float::cot,
    /// `asin(X)`: the arc sine. ISO 9.3.11.
    Asin "asin"/1 => |m, x| m.map_float(x, f64::asin),
    /// `acos(X)`: the arc cosine. ISO 9.3.12.
    Acos "acos"/1 => |m, x| m.map_float(x, f64::acos),
    /// `atan(X)`: the arc tangent. ISO 9.3.4.
    Atan "atan"/1 => |m, x| m.map_float(x, f64::atan),
    /// `acot(X)`: the arc cotangent.
    Acot "acot"/1 => |m, x| m.map_float(x, |x| x.recip().atan()),
    /// `atan2(Y, X)`: the angle of the point (`X`, `Y`). ISO 9.3.13.
    Atan2 "atan2"/2 => float::atan2,
    /// `atan(Y, X)`: as `atan2`.
    AtanOfPoint "atan"/2 => float::atan2,
    /// `sinh(X)`: the hyperbolic sine.
    Sinh "sinh"/1 => |m, x| m.map_float(x, f64::sinh),
    /// `cosh(X)`: the hyperbolic cosine.
    Cosh "cosh"/1 => |m, x| m.map_float(x, f64::cosh),
    /// `tanh(X)`: the hyperbolic tangent.
    Tanh "tanh"/1 => |m, x| m.map_float(x, f64::tanh),
    /// `asinh(X)`: the inverse of `sinh`.
    Asinh "asinh"/1 => |m, x| m.map_float(x, libm::asinh),
    /// `acosh(X)`: the inverse of `cosh`.
    Acosh "acosh"/1 => |m, x| m.map_float(x, libm::acosh),
    /// `atanh(X)`: the inverse of `tanh`.
    Atanh "atanh"/1 => |m, x| m.map_float(x, libm::atanh),
    /// `acoth(X)`: the inverse hyperbolic cotangent.
    Acoth "acoth"/1 => |m, x| m.map_float(x, |x| libm::atanh(x.recip())),
    /// `erf(X)`: the error function.
    Erf "erf"/1 => |m, x| m.map_float(x, libm::erf),
    /// `erfc(X)`: the complementary error function.
    Erfc "erfc"/1 => |m, x| m.map_float(x, libm::erfc),
    /// `lgamma(X)`: the logarithm of the magnitude of the gamma function.
    Lgamma "lgamma"/1 => |m, x| m.map_float(x, libm::lgamma),
    /// `nexttoward(X, Y)`: the float next to `X` in the direction of `Y`.
    NextToward "nexttoward"/2 => float::next_toward,

    /// `pi`: the ratio of a circle's circumference to its diameter. ISO 9.3.15.
    Pi "pi"/0 => |_| Ok(Float(consts::PI)),
    /// `e`: the base of natural logarithms.
    E "e"/0 => |_| Ok(Float(consts::E)),
    /// `inf`: positive infinity.
    Inf "inf"/0 => |_| Ok(Float(f64::INFINITY)),
    /// `infinite`: as `inf`.
    Infinite "infinite"/0 => |_| Ok(Float(f64::INFINITY)),
    /// `nan`: not a number.
    Nan "nan"/0 => |_| Ok(Float(f64::NAN)),
    /// `epsilon`: the gap between 1.0 and the next float.
    Epsilon "epsilon"/0 => |_| Ok(Float(f64::EPSILON)),
    /// `max_integer`: the greatest integer of 64 bits.
    MaxInteger "max_integer"/0 => |_| Ok(Int(i64::MAX)),
    /// `min_integer`: the least integer of 64 bits.
    MinInteger "min_integer"/0 => |_| Ok(Int(i64::MIN)),
    /// `max_tagged_integer`: the greatest integer that takes no memory.
    MaxTagged "max_tagged_integer"/0 => |_| Ok(Int(SMALL_MAX)),
    /// `min_tagged_integer`: the least integer that takes no memory.
    MinTagged "min_tagged_integer"/0 => |_| Ok(Int(SMALL_MIN)),

    /// `random(Bound)`: a random integer from 0 up to, but not including, `Bound`.
    RandomInteger "random"/1 => random::integer,
    /// `random_float`: a random float strictly between 0 and 1.
    RandomFloat "random_float"/0 => random::float,
    /// `cputime`: the processor time used so far, in seconds.
    CpuTime "cputime"/0 => |m| m.touch_world().map(|()| Float(crate::os::cpu_time().as_secs_f64())),
    /// `realtime`: the seconds since 1970, as an integer.
    RealTime "realtime"/0 => |m| {
        m.touch_world().map(|()| Int(std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64))
    },
}

impl Evaluable {
    /// The evaluable that `functor` names.
    #[inline]
    pub fn of(atoms: &AtomTable, functor: Functor) -> Option<&'static Evaluable> {
        let index = by_atom(functor).or_else(|| by_name(atoms.name(functor.name), functor.arity))?;
        Some(&EVALUABLES[index as usize])
    }
}

impl Machine {
    /// Applies `evaluable` to the last `evaluable.arity` of `operands`, which has at least that many.
    #[inline]
    pub fn apply(&mut self, evaluable: &Evaluable, operands: &[Number]) -> Result<Number> {
        match (&evaluable.function, operands) {
            (Function::Binary(function), [.., x, y]) => function(self, x, y),
            (Function::Unary(function), [.., x]) => function(self, x),
            (Function::Ternary(function), [.., x, y, z]) => function(self, x, y, z),
            (Function::Constant(function), _) => function(self),
            _ => unreachable!("an evaluable is given all its operands"),
        }
        .map_err(|error| self.blame_evaluable(error, evaluable))
    }

    #[cold]
    fn blame_evaluable(&mut self, error: Error, evaluable: &Evaluable) -> Error {
        error.blaming(Functor::new(self.intern(evaluable.name), evaluable.arity))
    }
}
