//! Arithmetic on floats, and on the integers that meet them.
//!
//! An integer is carried as the float that equals it, with a flag. Whatever could tell the two apart, and any
//! result that is not finite, leaves for the emulator.

use std::f64::consts::PI;

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};
use prolift_frontend::atom::Atom;
use prolift_frontend::term::{Boxed, Term};
use prolift_frontend::wam::{Expr, Reg};

use super::cells;
use super::integers::is_integral;
use super::lower::Lowering;
use super::path::Known;

/// Every integer of less than this magnitude is a float exactly.
const EXACT_LIMIT: f64 = (1u64 << 53) as f64;

/// Whether a value stands for an integer.
#[derive(Clone, Copy, PartialEq)]
pub enum Whole {
    No,
    Yes,
    If(Value),
}

fn float_literal(term: &Term) -> Option<f64> {
    let Term::Boxed(boxed) = term else { return None };
    if let Boxed::Float(bits) = **boxed { Some(f64::from_bits(bits)).filter(|value| value.is_finite()) } else { None }
}

fn is_operation(name: Atom, args: &[Expr]) -> bool {
    use Atom as A;
    match (name, args) {
        (A::PLUS | A::MINUS | A::TIMES | A::SLASH | A::POWER | A::CARET, [_, _]) | (A::MINUS | A::ABS, [_]) => true,
        _ => args.len() == usize::from(name != A::PI) && is_always_float(name),
    }
}

fn is_always_float(name: Atom) -> bool {
    use Atom as A;
    matches!(name, A::SQRT | A::FLOAT | A::SIN | A::COS | A::TAN | A::ATAN | A::EXP | A::LOG | A::PI)
}

/// Whether this module can evaluate `expr`, given floats and small integers.
pub fn is_floating(expr: &Expr) -> bool {
    match expr {
        Expr::Reg(_) => true,
        Expr::Int(value) => (*value as f64).abs() < EXACT_LIMIT,
        Expr::Literal(term) => float_literal(term).is_some(),
        Expr::Apply(functor, args) if is_operation(functor.name, args) => args.iter().all(is_floating),
        Expr::Apply(..) => is_integral(expr, true),
    }
}

/// Whether a floating expression can have a float for its value.
pub fn may_be_float(expr: &Expr) -> bool {
    match expr {
        Expr::Int(_) => false,
        Expr::Apply(functor, args) => {
            is_operation(functor.name, args) && (is_always_float(functor.name) || args.iter().any(may_be_float))
        }
        Expr::Reg(_) | Expr::Literal(_) => true,
    }
}

impl Lowering<'_, '_> {
    fn require_below(&mut self, value: Value, limit: f64, slow: Block) {
        let (magnitude, limit) = (self.ir.ins().fabs(value), self.ir.ins().f64const(limit));
        let is_below = self.ir.ins().fcmp(FloatCC::GreaterThan, limit, magnitude);
        self.ir.leave_unless(is_below, slow);
    }

    pub fn require_finite(&mut self, value: Value, slow: Block) {
        self.require_below(value, f64::INFINITY, slow);
    }

    pub fn require_exact(&mut self, value: Value, slow: Block) {
        self.require_below(value, EXACT_LIMIT, slow);
    }

    pub fn require_float(&mut self, whole: Whole, slow: Block) {
        match whole {
            Whole::No => {}
            Whole::If(flag) => self.ir.leave_if(flag, slow, &[]),
            Whole::Yes => {
                let always = self.ir.word(1);
                self.ir.leave_if(always, slow, &[]);
            }
        }
    }

    fn convert(&mut self, integer: Value, slow: Block) -> Value {
        let value = self.ir.ins().fcvt_from_sint(types::F64, integer);
        self.require_exact(value, slow);
        value
    }

    fn operand(&mut self, reg: Reg, slow: Block) -> (Value, Whole) {
        let (term, known) = (self.read(reg), self.known(reg));
        if let Known::Float(value) = known {
            return (value, Whole::No);
        }
        let (head, [term]) = self.ir.start_loop([term]);
        let (is_other, other, done) =
            (self.ir.lacks_tag(term, cells::STRUCTURE), self.ir.new_block(), self.ir.new_block());
        self.ir.leave_if(is_other, other, &[]);
        let header = self.ir.header_of(term);
        let is_float = self.ir.is_float_header(header);
        self.ir.leave_unless(is_float, slow);
        let (value, no) = (self.ir.float_in(term), self.ir.word(0));
        self.ir.jump(done, &[value, no]);

        self.ir.enter(other);
        let (is_other, chain) = (self.ir.is_not_small(term), self.ir.new_block());
        self.ir.leave_if(is_other, chain, &[]);
        let integer = self.raw(super::integers::Int::Cell(term));
        let (value, yes) = (self.convert(integer, slow), self.ir.word(1));
        self.ir.jump(done, &[value, yes]);

        self.ir.enter(chain);
        let is_reference = self.ir.is_reference(term);
        self.ir.leave_unless(is_reference, slow);
        self.ir.follow(term, head);
        self.ir.jump(slow, &[]);
        self.ir.enter(done);
        (self.ir.param(done, types::F64), Whole::If(self.ir.param(done, types::I64)))
    }

    /// Evaluates a floating expression. Any trouble goes to `slow`.
    pub fn real(&mut self, expr: &Expr, slow: Block) -> (Value, Whole) {
        self.real_with(expr, &mut Vec::new(), slow)
    }

    fn real_with(&mut self, expr: &Expr, operands: &mut Vec<(Reg, (Value, Whole))>, slow: Block) -> (Value, Whole) {
        match expr {
            Expr::Reg(reg) => {
                operands.iter().find(|(other, _)| other == reg).map(|found| found.1).unwrap_or_else(|| {
                    let operand = self.operand(*reg, slow);
                    operands.push((*reg, operand));
                    operand
                })
            }
            Expr::Int(value) => (self.ir.ins().f64const(*value as f64), Whole::Yes),
            Expr::Literal(term) => (self.ir.ins().f64const(float_literal(term).unwrap_or(f64::NAN)), Whole::No),
            Expr::Apply(functor, _) if functor.name == Atom::PI => (self.ir.ins().f64const(PI), Whole::No),
            Expr::Apply(functor, args) if is_operation(functor.name, args) => {
                let args: Vec<(Value, Whole)> = args.iter().map(|arg| self.real_with(arg, operands, slow)).collect();
                self.operate(functor.name, &args, slow)
            }
            Expr::Apply(..) => {
                let integer = self.integer(expr, slow, slow);
                let integer = self.raw(integer);
                (self.convert(integer, slow), Whole::Yes)
            }
        }
    }

    fn call_math(&mut self, name: Atom, args: [Value; 2], slow: Block) -> Value {
        let [left, right] = args.map(|arg| {
            self.require_finite(arg, slow);
            self.ir.ins().bitcast(types::I64, MemFlagsData::new(), arg)
        });
        let name = self.ir.word(name.0.into());
        let bits = self.ir.call_runtime(self.symbols.math, &[name, left, right]);
        self.ir.ins().bitcast(types::F64, MemFlagsData::new(), bits)
    }

    fn operate(&mut self, name: Atom, args: &[(Value, Whole)], slow: Block) -> (Value, Whole) {
        let (left, right) = (args[0].0, args[args.len() - 1].0);
        let whole = match (args[0].1, args[args.len() - 1].1) {
            (Whole::No, _) | (_, Whole::No) => Whole::No,
            (Whole::Yes, whole) | (whole, Whole::Yes) => whole,
            (Whole::If(a), Whole::If(b)) => Whole::If(if a == b { a } else { self.ir.ins().band(a, b) }),
        };
        let value = match (name, args.len()) {
            (Atom::FLOAT, _) => return (left, Whole::No),
            (Atom::SQRT, _) => return (self.ir.ins().sqrt(left), Whole::No),
            (Atom::ABS, _) => return (self.ir.ins().fabs(left), whole),
            (Atom::SLASH, _) => {
                // Flags decide what the quotient of two integers is, and an infinite divisor would vanish.
                self.require_float(whole, slow);
                self.require_finite(right, slow);
                return (self.ir.ins().fdiv(left, right), Whole::No);
            }
            (Atom::POWER | Atom::CARET, _) => {
                self.require_float(whole, slow);
                // A base of 1 or an exponent of 0 may give an integer.
                let (power, one) = (self.call_math(name, [left, right], slow), self.ir.ins().f64const(1.0));
                let is_one = self.ir.ins().fcmp(FloatCC::Equal, power, one);
                self.ir.leave_if(is_one, slow, &[]);
                return (power, Whole::No);
            }
            _ if is_always_float(name) => return (self.call_math(name, [left, right], slow), Whole::No),
            (Atom::MINUS, 1) => self.ir.ins().fneg(left),
            (Atom::MINUS, _) => self.ir.ins().fsub(left, right),
            (Atom::PLUS, _) => self.ir.ins().fadd(left, right),
            _ => self.ir.ins().fmul(left, right),
        };
        let as_integer = |this: &mut Self| {
            // Adding zero turns a negative zero, which no integer is, into zero.
            let zero = this.ir.ins().f64const(0.0);
            this.require_exact(value, slow);
            this.ir.ins().fadd(value, zero)
        };
        match whole {
            Whole::No => (value, whole),
            Whole::Yes => (as_integer(self), whole),
            Whole::If(flag) => {
                let (integral, done) = (self.ir.cold_block(), self.ir.new_block());
                self.ir.ins().brif(flag, integral, &[], done, &[value.into()]);
                self.ir.enter(integral);
                let value = as_integer(self);
                self.ir.jump(done, &[value]);
                self.ir.enter(done);
                (self.ir.param(done, types::F64), whole)
            }
        }
    }
}
