//! Branching on what a term is.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockCall, InstBuilder, JumpTableData, Value, types};
use prolift_frontend::atom::Functor;
use prolift_frontend::wam::{Expr, Key, Reg, Target, TypeTest};
use prolift_runtime::term::cell::BoxKind;
use rustc_hash::FxHashMap;

use super::cells;
use super::lower::Lowering;
use super::path::Known;

/// The most cases that are tested one by one, and the fewest that get a table.
const LINEAR_LIMIT: usize = 4;
const TABLE_MINIMUM: usize = 7;

impl Lowering<'_, '_> {
    pub fn switch(&mut self, dst: Reg, src: Reg, cases: &[(Key, Target)], var: Target, default: Target) -> Option<()> {
        let (mut term, known, mut head) = (self.read(src), self.known(src), None);
        if known == Known::Nothing {
            let (block, [param]) = self.ir.start_loop([term]);
            (term, head) = (param, Some(block));
        }
        let (mut constants, mut structures, mut ways) = (Vec::new(), Vec::new(), FxHashMap::default());
        let mut way = |this: &mut Self, target: Target, known: Known| {
            this.write(dst, term, known);
            *ways.entry((target, known == Known::Nothing)).or_insert_with(|| this.way_to(target))
        };
        let nonvar = if known == Known::Nothing { Known::Nonvar } else { known };
        for &(key, target) in cases {
            match key {
                Key::Constant(constant) => constants.push((cells::constant(constant), way(self, target, nonvar))),
                Key::Functor(Functor::CONS) => {
                    let (is_other, list) = (self.ir.lacks_tag(term, cells::LIST), way(self, target, nonvar));
                    self.ir.leave_unless(is_other, list);
                }
                Key::Functor(functor) => {
                    structures.extend(cells::header(functor).map(|header| (header, way(self, target, nonvar))))
                }
            }
        }
        let default = way(self, default, nonvar);
        if !structures.is_empty() {
            let (is_other, next) = (self.ir.lacks_tag(term, cells::STRUCTURE), self.ir.new_block());
            self.ir.leave_if(is_other, next, &[]);
            let header = self.ir.header_of(term);
            self.search(header, structures, default, false);
            self.ir.enter(next);
        }
        if constants.len() <= 2 {
            constants.drain(..).for_each(|(cell, block)| self.leave_if_equal(term, cell, block));
        }
        if let Some(head) = head {
            let (is_reference, next) = (self.ir.is_reference(term), self.ir.new_block());
            self.ir.leave_unless(is_reference, next);
            self.ir.follow(term, head);
            let unbound = way(self, var, Known::Nothing);
            self.ir.jump(unbound, &[]);
            self.ir.enter(next);
        }
        self.search(term, constants, default, true);
        None
    }

    fn leave_if_equal(&mut self, word: Value, wanted: i64, block: Block) {
        let is_equal = self.ir.compare_to(IntCC::Equal, word, wanted);
        self.ir.leave_if(is_equal, block, &[]);
    }

    /// Ends the block with a jump to the case for `word`.
    fn search(&mut self, word: Value, mut cases: Vec<(i64, Block)>, default: Block, are_constants: bool) {
        if cases.len() <= LINEAR_LIMIT {
            cases.into_iter().for_each(|(wanted, block)| self.leave_if_equal(word, wanted, block));
            return self.ir.jump(default, &[]);
        }
        cases.sort_unstable();
        let (low, step) = (cases[0].0, 1 << cells::CONSTANT_SHIFT);
        let span = cases[cases.len() - 1].0.abs_diff(low) as usize / step as usize + 1;
        if are_constants
            && cases.len() >= TABLE_MINIMUM
            && span <= 8 * cases.len()
            && cases.iter().all(|(cell, _)| (cell - low) % step == 0)
        {
            let mut blocks = vec![default; span];
            cases.into_iter().for_each(|(cell, block)| blocks[((cell - low) / step) as usize] = block);
            // Rotating turns a cell with another tag into an index beyond the table.
            let offset = self.ir.plus(word, low.wrapping_neg());
            let index = self.ir.ins().rotr_imm_u(offset, cells::CONSTANT_SHIFT);
            let is_beyond = self.ir.compare_to(IntCC::UnsignedGreaterThanOrEqual, index, span as i64);
            self.ir.leave_if(is_beyond, default, &[]);
            let (index, graph) = (self.ir.ins().ireduce(types::I32, index), &mut self.ir.function().dfg);
            let calls: Vec<BlockCall> =
                blocks.into_iter().chain([default]).map(|block| graph.block_call(block, &[])).collect();
            let table = graph.jump_tables.push(JumpTableData::new(calls[span], &calls[..span]));
            self.ir.ins().br_table(index, table);
            return;
        }
        let (upper, block) = (cases.split_off(cases.len() / 2), self.ir.new_block());
        let is_upper = self.ir.compare_to(IntCC::SignedGreaterThanOrEqual, word, upper[0].0);
        self.ir.leave_if(is_upper, block, &[]);
        self.search(word, cases, default, are_constants);
        self.ir.enter(block);
        self.search(word, upper, default, are_constants);
    }

    pub fn switch_order(
        &mut self,
        sides: [&Expr; 2],
        [less, equal, greater]: [Target; 3],
        other: Target,
    ) -> Option<()> {
        let other = self.way_to(other);
        let [left, right] = sides.map(|side| self.integer(side, other, other));
        let decisions = match () {
            () if less == equal && equal == greater => vec![],
            () if less == equal => vec![(IntCC::SignedLessThanOrEqual, less)],
            () if equal == greater => vec![(IntCC::SignedLessThan, less)],
            () if less == greater => vec![(IntCC::Equal, equal)],
            () => vec![(IntCC::SignedLessThan, less), (IntCC::Equal, equal)],
        };
        for (condition, target) in decisions {
            let holds = self.compare_integers(condition, left, right);
            self.go_if(holds, target);
        }
        self.go(greater)
    }

    /// The small integer that a register holds or leads to. Anything else goes to `other`.
    pub fn small(&mut self, reg: Reg, other: Block) -> Value {
        let term = self.read(reg);
        if self.known(reg) == Known::Small {
            return term;
        }
        let (head, [term]) = self.ir.start_loop([term]);
        let (is_other, chain) = (self.ir.is_not_small(term), self.ir.cold_block());
        self.ir.leave_if(is_other, chain, &[]);
        let next = self.ir.block;
        self.ir.enter(chain);
        let is_reference = self.ir.is_reference(term);
        self.ir.leave_unless(is_reference, other);
        self.ir.follow(term, head);
        self.ir.jump(other, &[]);
        self.ir.enter(next);
        self.refine(reg, term, Known::Small);
        term
    }

    /// The term that a register holds or leads to. An unbound variable goes to the block that `unbound` gives.
    pub fn nonvar(&mut self, reg: Reg, unbound: impl FnOnce(&mut Self) -> Block) -> Value {
        let term = self.read(reg);
        if self.known(reg) != Known::Nothing {
            return term;
        }
        let unbound = unbound(self);
        let term = self.ir.dereference(term, unbound);
        self.refine(reg, term, Known::Nonvar);
        term
    }

    pub fn test(&mut self, test: TypeTest, src: Reg, fail: Target) -> Option<()> {
        if let (TypeTest::Small | TypeTest::Integer | TypeTest::Number | TypeTest::Atomic, Known::Small) =
            (test, self.known(src))
        {
            return Some(());
        }
        let mut passed = Vec::new();
        let term = self.nonvar(src, |this| {
            if test != TypeTest::Var {
                return this.way_to(fail);
            }
            passed.push(this.side_edge());
            passed[0].block
        });
        let mut pass_unless = |this: &mut Self, condition: Value| {
            passed.push(this.side_edge());
            this.ir.leave_unless(condition, passed[passed.len() - 1].block);
        };
        let fails = match test {
            TypeTest::Nonvar => return Some(()),
            TypeTest::Var => {
                self.go(fail);
                return self.meet(passed).map(drop);
            }
            TypeTest::Symbol => self.ir.is_not_atom(term),
            TypeTest::Small => self.ir.is_not_small(term),
            TypeTest::Compound => {
                let is_other = self.ir.lacks_tag(term, cells::LIST);
                pass_unless(self, is_other);
                let header = self.structure_header(term, fail);
                self.ir.is_box_header(header)
            }
            TypeTest::Atomic | TypeTest::Number | TypeTest::Integer | TypeTest::Float => {
                match test {
                    TypeTest::Atomic => Some(self.ir.is_pointer(term)),
                    TypeTest::Float => None,
                    _ => Some(self.ir.is_not_small(term)),
                }
                .into_iter()
                .for_each(|is_other| pass_unless(self, is_other));
                let header = self.structure_header(term, fail);
                let is_box = self.ir.is_box_header(header);
                self.go_unless(is_box, fail);
                let (first, last) = match test {
                    TypeTest::Integer => (BoxKind::PositiveBig, BoxKind::NegativeBig),
                    TypeTest::Float => (BoxKind::Float, BoxKind::Float),
                    TypeTest::Number => (BoxKind::Float, BoxKind::Rational),
                    _ => (BoxKind::Float, BoxKind::String),
                };
                let passes = self.ir.is_box_of(header, first, last);
                self.ir.compare_to(IntCC::Equal, passes, 0)
            }
        };
        self.go_if(fails, fail);
        match test {
            TypeTest::Symbol => self.refine(src, term, Known::Immediate),
            TypeTest::Small => self.refine(src, term, Known::Small),
            _ => {}
        }
        passed.push(self.edge(&[]));
        self.meet(passed).map(drop)
    }

    /// The header of a structure or a box. Any other term goes to `other`.
    pub fn structure_header(&mut self, term: Value, other: Target) -> Value {
        let is_other = self.ir.lacks_tag(term, cells::STRUCTURE);
        self.go_if(is_other, other);
        self.ir.header_of(term)
    }
}
