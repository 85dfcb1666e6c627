//! Reads the two sides of an arithmetic constraint into one linear sum.
//!
//! Each part that is not linear becomes a variable, tied to its operands by a propagator of its own.

use prolift_frontend::atom::Atom;

use super::bound::Bound;
use super::linear::{Product, TRUE};
use super::solver::{Kind, Solver};
use super::{Step, Stop};
use crate::error::Error;
use crate::term::{Compound, Term};

/// What is still to be done with a subterm.
enum Task {
    Read(Term),
    /// Its operands are the top sums.
    Apply(Compound),
}

/// A constant plus the products from `start` to the start of the next sum.
struct Sum {
    start: usize,
    constant: Bound,
}

#[derive(Default)]
pub(super) struct Parser {
    tasks: Vec<Task>,
    sums: Vec<Sum>,
    products: Vec<Product>,
}

impl Parser {
    fn clear(&mut self) {
        self.tasks.clear();
        self.sums.clear();
        self.products.clear();
    }

    fn push_simple(&mut self, term: Term) -> bool {
        let (start, value) = (self.products.len(), Bound::of(term));
        if value.is_none() {
            if !term.is_var() {
                return false;
            }
            self.products.push((Bound::ONE, term.deref()));
        }
        self.sums.push(Sum { start, constant: value.unwrap_or(Bound::ZERO) });
        true
    }

    fn pop(&mut self) -> Sum {
        self.sums.pop().unwrap_or(Sum { start: 0, constant: Bound::ZERO })
    }

    fn scale_top(&mut self, factor: &Bound) {
        let Sum { start, constant } = self.pop();
        self.products[start..].iter_mut().for_each(|(coefficient, _)| *coefficient = &*coefficient * factor);
        self.sums.push(Sum { start, constant: &constant * factor });
    }

    fn add_top_two(&mut self) {
        let (right, left) = (self.pop(), self.pop());
        self.sums.push(Sum { start: left.start, constant: &left.constant + &right.constant });
    }

    fn subtract_top_two(&mut self) {
        self.scale_top(&Bound::Small(-1));
        self.add_top_two();
    }

    /// Multiplies the top two sums if one is a constant, and says whether it was.
    fn multiply_top_two(&mut self) -> bool {
        let (right, left) = (self.pop(), self.pop());
        let (factor, other) = match () {
            () if right.start == self.products.len() => (right, left),
            () if left.start == right.start => (left, right),
            () => {
                self.sums.extend([left, right]);
                return false;
            }
        };
        self.sums.push(other);
        self.scale_top(&factor.constant);
        true
    }
}

impl Solver<'_> {
    /// States that `truth` is 1 just if `left - right + offset` stands to zero as `kind` says.
    pub fn post_relation(&mut self, kind: Kind, [left, right]: [Term; 2], offset: i64, truth: Term) -> Step {
        self.with_parser(|solver, parser| {
            if truth.deref() == TRUE && offset == 0 {
                for (call, other) in [(left, right), (right, left)] {
                    let Some(call) = call.as_compound() else { continue };
                    if solver.post_special(parser, kind, call, other)? {
                        return Ok(());
                    }
                }
            }
            solver.read_sum(parser, left)?;
            solver.read_sum(parser, right)?;
            parser.subtract_top_two();
            let constant = parser.pop().constant.plus(offset);
            solver.post_linear(kind, &mut parser.products, constant, truth)
        })
    }

    fn with_parser(&mut self, job: impl FnOnce(&mut Self, &mut Parser) -> Step) -> Step {
        let mut parser = std::mem::take(&mut self.work.parser);
        let outcome = job(self, &mut parser);
        parser.clear();
        self.work.parser = parser;
        outcome
    }

    /// Posts `call #= Var` and `abs(Sum) #\= Integer` with no variable for the call, and says whether it was either.
    fn post_special(&mut self, parser: &mut Parser, kind: Kind, call: Compound, other: Term) -> Step<bool> {
        if kind == Kind::Different
            && (call.name(), call.arity()) == (Atom::ABS, 1)
            && let Some(distance) = Bound::of(other).filter(|distance| distance.sign() > 0)
        {
            self.read_sum(parser, call.arg(0))?;
            let constant = parser.pop().constant;
            self.post_linear(kind, &mut parser.products.clone(), &constant + &distance, TRUE)?;
            self.post_linear(kind, &mut parser.products, &constant - &distance, TRUE)?;
            return Ok(true);
        }
        let is_product = call.name() == Atom::TIMES && call.args().all(Term::is_var);
        let is_call = self.is_function(call) && (call.name() != Atom::TIMES || is_product);
        if !(kind < Kind::Different && is_call && other.is_var()) {
            return Ok(false);
        }
        call.args().try_for_each(|operand| self.read_sum(parser, operand))?;
        self.apply_function(parser, call, other).map(|()| true)
    }

    /// Leaves the sum that `expression` stands for on top of the parser's.
    fn read_sum(&mut self, parser: &mut Parser, expression: Term) -> Step {
        if parser.push_simple(expression) {
            return Ok(());
        }
        parser.tasks.push(Task::Read(expression));
        while let Some(task) = parser.tasks.pop() {
            match task {
                Task::Read(term) if parser.push_simple(term) => {}
                Task::Read(term) => self.open_call(parser, term)?,
                Task::Apply(call) => match (call.name(), call.arity()) {
                    (Atom::PLUS, _) => parser.add_top_two(),
                    (Atom::MINUS, 2) => parser.subtract_top_two(),
                    (Atom::MINUS, _) => parser.scale_top(&Bound::Small(-1)),
                    (Atom::TIMES, _) if parser.multiply_top_two() => {}
                    _ => {
                        let result = self.m.new_var()?;
                        self.apply_function(parser, call, result)?;
                        parser.push_simple(result);
                    }
                },
            }
        }
        Ok(())
    }

    fn open_call(&mut self, parser: &mut Parser, term: Term) -> Step {
        let malformed = || Stop::from(Error::domain("clpfd_expression", term));
        let call = term.as_compound().ok_or_else(malformed)?;
        if !(matches!((call.name(), call.arity()), (Atom::PLUS, 2) | (Atom::MINUS, 1 | 2)) || self.is_function(call)) {
            if call.arity() != 1 || !matches!(self.m.name(call.name()), "?" | "#") {
                return Err(malformed());
            }
            self.look(call.arg(0))?;
            parser.push_simple(call.arg(0));
            return Ok(());
        }
        // A cyclic expression ends here.
        self.m.admit_bytes(parser.tasks.len() * size_of::<Task>() + parser.products.len() * size_of::<Product>())?;
        parser.tasks.push(Task::Apply(call));
        parser.tasks.extend(call.args().rev().map(Task::Read));
        Ok(())
    }

    /// Takes the operands of `call` off the parser, and states that its value is `result`.
    fn apply_function(&mut self, parser: &mut Parser, call: Compound, result: Term) -> Step {
        let mut operands = [Term::NIL; 2];
        let operands = &mut operands[..call.arity()];
        for operand in operands.iter_mut().rev() {
            *operand = self.pop_as_term(parser)?;
        }
        self.post_function(call.name(), operands, result)
    }

    /// The top sum as an integer or a variable.
    fn pop_as_term(&mut self, parser: &mut Parser) -> Step<Term> {
        let Sum { start, constant } = parser.pop();
        let mut products = parser.products.split_off(start);
        match products[..] {
            [] => Ok(constant.term(self.m)?),
            [(Bound::Small(1), only)] if constant == Bound::ZERO => Ok(only),
            _ => {
                let total = self.m.new_var()?;
                products.push((Bound::Small(-1), total));
                self.post_linear(Kind::Equal, &mut products, constant, TRUE).map(|()| total)
            }
        }
    }
}
