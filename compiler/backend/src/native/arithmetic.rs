//! `eval` and `compare`: first on small integers, then on floats if the program has any, then in the emulator.

use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::{Block, InstBuilder};
use prolift_frontend::wam::{Expr, Reg, Relation, Target};

use super::cells::WORD;
use super::floats::{is_floating, may_be_float};
use super::inspect::signed;
use super::integers::is_integral;
use super::lower::Lowering;
use super::path::{Edge, Known};

fn ordered(relation: Relation) -> FloatCC {
    match relation {
        Relation::Less => FloatCC::LessThan,
        Relation::LessEqual => FloatCC::LessThanOrEqual,
        Relation::Equal => FloatCC::Equal,
        Relation::NotEqual => FloatCC::NotEqual,
        Relation::GreaterEqual => FloatCC::GreaterThanOrEqual,
        Relation::Greater => FloatCC::GreaterThan,
    }
}

impl Lowering<'_, '_> {
    /// Lowers the versions of an instruction that are worth having, and goes on where they meet.
    fn versions(
        &mut self,
        exprs: &[&Expr],
        integers: impl FnOnce(&mut Self, Block, Block),
        floats: impl FnOnce(&mut Self, Block),
    ) -> Option<()> {
        let (mut has_float, mut has_unknown) = (false, false);
        for expr in exprs {
            expr.for_each_reg(&mut |&reg, _| {
                has_float |= matches!(self.known(reg), Known::Float(_));
                has_unknown |= self.known(reg) != Known::Small;
            });
        }
        let has_floats = self.traits.has_floats;
        let does_floats =
            has_floats && exprs.iter().all(|expr| is_floating(expr)) && exprs.iter().any(|expr| may_be_float(expr));
        let does_integers = exprs.iter().all(|expr| is_integral(expr, has_floats)) && !(has_float && does_floats);
        if !does_integers && !does_floats {
            return self.emulate();
        }
        let (slow, mut done) = (self.way_to_emulator(), Vec::<Edge>::new());
        if does_integers {
            let other = (does_floats && has_unknown).then(|| self.side_edge());
            integers(self, other.as_ref().map_or(slow, |edge| edge.block), slow);
            let Some(other) = other else { return Some(()) };
            done.push(self.edge(&[]));
            self.resume(other);
        }
        floats(self, slow);
        done.push(self.edge(&[]));
        self.meet(done).map(drop)
    }

    pub fn evaluate(&mut self, dst: Reg, expr: &Expr) -> Option<()> {
        let integers = |this: &mut Self, other, slow| {
            let cell = this.integer_cell(expr, other, slow);
            this.write(dst, cell, Known::Small);
        };
        self.versions(&[expr], integers, |this, slow| {
            let (value, whole) = this.real(expr, slow);
            this.require_float(whole, slow);
            this.require_finite(value, slow);
            let offset = this.reserve(2 * WORD);
            let term = this.ir.write_float(value, this.path.heap, offset);
            this.write(dst, term, Known::Float(value));
        })
    }

    pub fn compare(&mut self, relation: Relation, sides: [&Expr; 2], fail: Target) -> Option<()> {
        let integers = |this: &mut Self, other, slow| {
            let [left, right] = sides.map(|side| this.integer(side, other, slow));
            let holds = this.compare_integers(signed(relation), left, right);
            this.go_unless(holds, fail);
        };
        self.versions(&sides, integers, |this, slow| {
            let [left, right] = sides.map(|side| {
                let (value, _) = this.real(side, slow);
                if matches!(side, Expr::Apply(..) | Expr::Reg(_)) {
                    this.require_finite(value, slow);
                }
                value
            });
            let holds = this.ir.ins().fcmp(ordered(relation), left, right);
            this.go_unless(holds, fail);
        })
    }
}
