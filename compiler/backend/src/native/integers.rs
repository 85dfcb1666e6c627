//! Arithmetic on small integers. An overflow, an error or another kind of number leaves for slower code.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use prolift_frontend::atom::Atom;
use prolift_frontend::wam::Expr;

use super::cells::INT_SHIFT;
use super::floats::is_floating;
use super::ir::Overflowing;
use super::lower::Lowering;

/// A natural number below this, times the reciprocal of another, fits in a word.
const SHORT_LIMIT: i64 = 1 << 28;

/// An integer that is being worked on.
#[derive(Clone, Copy)]
pub enum Int {
    /// It fits in a cell.
    Constant(i64),
    Cell(Value),
    /// It may use all 64 bits, as a product on its way to a remainder often does.
    Raw(Value),
}

/// Whether this module can evaluate `expr`, given small integers. `has_floats` lets it round a float.
pub fn is_integral(expr: &Expr, has_floats: bool) -> bool {
    use Atom as A;
    let Expr::Apply(functor, args) = expr else { return !matches!(expr, Expr::Literal(_)) };
    let is_known = match (functor.name, &args[..]) {
        (A::TRUNCATE, [rounded]) if has_floats && is_floating(rounded) => return true,
        (A::CARET, [_, Expr::Int(2)]) | (A::MINUS | A::PLUS | A::ABS | A::SIGN | A::BACKSLASH, [_]) => true,
        (A::PLUS | A::MINUS | A::TIMES | A::DOUBLE_SLASH | A::MOD | A::REM | A::DIV | A::MIN | A::MAX, [_, _]) => true,
        (A::SHIFT_LEFT | A::SHIFT_RIGHT | A::BIT_AND | A::BIT_OR | A::XOR, [_, _]) => true,
        _ => false,
    };
    is_known && args.iter().all(|arg| is_integral(arg, has_floats))
}

impl Lowering<'_, '_> {
    pub fn raw(&mut self, int: Int) -> Value {
        match int {
            Int::Constant(value) => self.ir.word(value),
            Int::Cell(cell) => self.ir.ins().sshr_imm_u(cell, INT_SHIFT),
            Int::Raw(value) => value,
        }
    }

    /// The cell for an integer. One that does not fit goes to `slow`.
    pub fn cell(&mut self, int: Int, slow: Block) -> Value {
        match int {
            Int::Constant(value) => self.ir.word(value << INT_SHIFT),
            Int::Cell(cell) => cell,
            Int::Raw(value) => {
                let count = self.ir.word(INT_SHIFT);
                self.shift_left(value, count, slow)
            }
        }
    }

    fn unless_overflow(&mut self, (value, has_overflowed): (Value, Value), slow: Block) -> Value {
        self.ir.leave_if(has_overflowed, slow, &[]);
        value
    }

    /// Two integers on the same scale, and how to make an integer of a result on that scale.
    fn alike(&mut self, left: Int, right: Int) -> (Value, Value, fn(Value) -> Int) {
        let mut scaled = |int| match int {
            Int::Constant(value) => self.ir.word(value << INT_SHIFT),
            Int::Cell(value) | Int::Raw(value) => value,
        };
        match (left, right) {
            (Int::Raw(_), _) | (_, Int::Raw(_)) => (self.raw(left), self.raw(right), Int::Raw),
            _ => (scaled(left), scaled(right), Int::Cell),
        }
    }

    pub fn compare_integers(&mut self, condition: IntCC, left: Int, right: Int) -> Value {
        let (left, right, _) = self.alike(left, right);
        self.ir.compare(condition, left, right)
    }

    /// Evaluates an integral expression. An operand that is not small goes to `other`, and any trouble to `slow`.
    pub fn integer(&mut self, expr: &Expr, other: Block, slow: Block) -> Int {
        match expr {
            Expr::Int(value) => Int::Constant(*value),
            Expr::Reg(reg) => Int::Cell(self.small(*reg, other)),
            Expr::Apply(functor, args) if functor.name == Atom::TRUNCATE => {
                let (value, _) = self.real(&args[0], slow);
                self.require_exact(value, slow);
                Int::Raw(self.ir.ins().fcvt_to_sint_sat(types::I64, value))
            }
            Expr::Apply(functor, args) => {
                match args.iter().map(|arg| self.integer(arg, other, slow)).collect::<Vec<Int>>()[..] {
                    [operand] => self.unary(functor.name, operand, slow),
                    [left, right] => self.binary(functor.name, left, right, slow),
                    _ => unreachable!("the expression is integral"),
                }
            }
            Expr::Literal(_) => unreachable!("the expression is integral"),
        }
    }

    /// The cell for the value of an integral expression.
    pub fn integer_cell(&mut self, expr: &Expr, other: Block, slow: Block) -> Value {
        // A product that must fit in a cell anyway takes one multiplication and one check.
        if let Expr::Apply(functor, args) = expr
            && functor.name == Atom::TIMES
        {
            let [left, right] = [0, 1].map(|index| self.integer(&args[index], other, slow));
            let (scaled, factor) =
                if let Int::Constant(_) | Int::Raw(_) = left { (right, left) } else { (left, right) };
            let (scaled, factor) = (self.cell(scaled, slow), self.raw(factor));
            let product = self.ir.overflowing(Overflowing::Multiply, scaled, factor);
            return self.unless_overflow(product, slow);
        }
        let int = self.integer(expr, other, slow);
        self.cell(int, slow)
    }

    fn unary(&mut self, name: Atom, operand: Int, slow: Block) -> Int {
        match name {
            Atom::MINUS => self.binary(Atom::MINUS, Int::Constant(0), operand, slow),
            Atom::BACKSLASH => self.binary(Atom::XOR, operand, Int::Constant(-1), slow),
            Atom::ABS => {
                let negated = self.unary(Atom::MINUS, operand, slow);
                self.binary(Atom::MAX, operand, negated, slow)
            }
            Atom::SIGN => {
                let capped = self.binary(Atom::MIN, operand, Int::Constant(1), slow);
                self.binary(Atom::MAX, capped, Int::Constant(-1), slow)
            }
            _ => operand,
        }
    }

    fn binary(&mut self, name: Atom, left: Int, right: Int, slow: Block) -> Int {
        match name {
            Atom::CARET => return self.binary(Atom::TIMES, left, left, slow),
            Atom::DOUBLE_SLASH | Atom::MOD | Atom::REM | Atom::DIV => return self.divide(name, left, right, slow),
            Atom::SHIFT_LEFT | Atom::SHIFT_RIGHT => return self.shift(name, left, right, slow),
            Atom::TIMES => {
                let (left, right) = (self.raw(left), self.raw(right));
                let product = self.ir.overflowing(Overflowing::Multiply, left, right);
                return Int::Raw(self.unless_overflow(product, slow));
            }
            _ => {}
        }
        if let (Atom::PLUS | Atom::MINUS, Int::Cell(cell), Int::Constant(step @ -0x7ff_ffff..0x800_0000)) =
            (name, left, right)
        {
            // One comparison is shorter than the processor's flag, as Cranelift reads that.
            let step = if name == Atom::PLUS { step } else { -step } << INT_SHIFT;
            let (condition, bound) =
                if step < 0 { (IntCC::SignedLessThan, i64::MIN) } else { (IntCC::SignedGreaterThan, i64::MAX) };
            let overflows = self.ir.compare_to(condition, cell, bound - step);
            self.ir.leave_if(overflows, slow, &[]);
            return Int::Cell(self.ir.plus(cell, step));
        }
        let (a, b, make) = self.alike(left, right);
        let result = match name {
            Atom::PLUS | Atom::MINUS => {
                let sum = if name == Atom::PLUS {
                    self.ir.overflowing(Overflowing::Add, a, b)
                } else {
                    self.ir.overflowing(Overflowing::Subtract, a, b)
                };
                self.unless_overflow(sum, slow)
            }
            Atom::MIN => self.ir.ins().smin(a, b),
            Atom::MAX => self.ir.ins().smax(a, b),
            Atom::BIT_AND => self.ir.ins().band(a, b),
            Atom::BIT_OR => self.ir.ins().bor(a, b),
            _ => self.ir.ins().bxor(a, b),
        };
        match (name, right, make(result)) {
            (Atom::BIT_AND, Int::Constant(0..), Int::Raw(masked)) => self.fitting(masked),
            (_, _, result) => result,
        }
    }

    /// A value that is known to fit in a cell.
    fn fitting(&mut self, value: Value) -> Int {
        Int::Cell(self.ir.ins().ishl_imm_u(value, INT_SHIFT))
    }

    fn shift(&mut self, name: Atom, left: Int, right: Int, slow: Block) -> Int {
        let (value, count) = (self.raw(left), self.raw(right));
        if !matches!(right, Int::Constant(0..64)) {
            let is_far = self.ir.compare_to(IntCC::UnsignedGreaterThan, count, 63);
            self.ir.leave_if(is_far, slow, &[]);
        }
        if name == Atom::SHIFT_RIGHT {
            let shifted = self.ir.ins().sshr(value, count);
            return if let Int::Raw(_) = left { Int::Raw(shifted) } else { self.fitting(shifted) };
        }
        Int::Raw(self.shift_left(value, count, slow))
    }

    fn shift_left(&mut self, value: Value, count: Value, slow: Block) -> Value {
        let shifted = self.ir.ins().ishl(value, count);
        let restored = self.ir.ins().sshr(shifted, count);
        let has_overflowed = self.ir.compare(IntCC::NotEqual, restored, value);
        self.unless_overflow((shifted, has_overflowed), slow)
    }

    /// A divisor that is not positive goes to `slow`.
    fn divide(&mut self, name: Atom, left: Int, right: Int, slow: Block) -> Int {
        if let (Atom::MOD, Int::Constant(divisor @ 1..)) = (name, right)
            && divisor.count_ones() == 1
        {
            return self.binary(Atom::BIT_AND, left, Int::Constant(divisor - 1), slow);
        }
        let (Int::Cell(cell), Int::Constant(divisor @ 2..SHORT_LIMIT)) = (left, right) else {
            return self.divide_long(name, left, right, slow);
        };
        let (long, done) = (self.ir.cold_block(), self.ir.new_block());
        let is_long = self.ir.compare_to(IntCC::UnsignedGreaterThan, cell, (SHORT_LIMIT << INT_SHIFT) - 1);
        self.ir.leave_if(is_long, long, &[]);
        let bits = SHORT_LIMIT.ilog2() + (divisor as u64).next_power_of_two().ilog2();
        let product = self.ir.ins().imul_imm_s(cell, (1i64 << bits) / divisor + 1);
        let quotient = self.ir.ins().ushr_imm_u(product, i64::from(bits) + INT_SHIFT);
        let result = if matches!(name, Atom::MOD | Atom::REM) {
            let whole = self.ir.ins().imul_imm_s(quotient, divisor << INT_SHIFT);
            self.ir.ins().isub(cell, whole)
        } else {
            self.ir.ins().ishl_imm_u(quotient, INT_SHIFT)
        };
        self.ir.jump(done, &[result]);
        self.ir.enter(long);
        let result = self.divide_long(name, left, right, slow);
        let result = self.cell(result, slow);
        self.ir.jump(done, &[result]);
        self.ir.enter(done);
        Int::Cell(self.ir.param(done, types::I64))
    }

    fn divide_long(&mut self, name: Atom, left: Int, right: Int, slow: Block) -> Int {
        let (dividend, divisor) = (self.raw(left), self.raw(right));
        let quotient = if let Int::Constant(divisor @ 2..) = right {
            self.divide_by(dividend, divisor as u64)
        } else {
            let is_unusual = self.ir.compare_to(IntCC::SignedLessThanOrEqual, divisor, 0);
            self.ir.leave_if(is_unusual, slow, &[]);
            self.ir.ins().sdiv(dividend, divisor)
        };
        let mut result = quotient;
        if name != Atom::DOUBLE_SLASH {
            let product = self.ir.ins().imul(quotient, divisor);
            let remainder = self.ir.ins().isub(dividend, product);
            let if_negative = self.ir.ins().sshr_imm_u(remainder, 63);
            result = match name {
                Atom::REM => remainder,
                Atom::DIV => self.ir.ins().iadd(quotient, if_negative),
                _ => {
                    let correction = self.ir.ins().band(if_negative, divisor);
                    self.ir.ins().iadd(remainder, correction)
                }
            };
        }
        let bound = if matches!(name, Atom::MOD | Atom::REM) { right } else { left };
        if let Int::Raw(_) = bound { Int::Raw(result) } else { self.fitting(result) }
    }

    /// Truncating division by a constant of at least 2, as a multiplication by its reciprocal.
    fn divide_by(&mut self, dividend: Value, divisor: u64) -> Value {
        let bits = divisor.next_power_of_two().ilog2();
        let reciprocal = self.ir.word(((1u128 << (63 + bits)) / u128::from(divisor) + 1) as i64);
        let high = self.ir.ins().smulhi(dividend, reciprocal);
        let product = self.ir.ins().iadd(high, dividend);
        let (floor, sign) =
            (self.ir.ins().sshr_imm_u(product, i64::from(bits - 1)), self.ir.ins().sshr_imm_u(dividend, 63));
        self.ir.ins().isub(floor, sign)
    }
}
