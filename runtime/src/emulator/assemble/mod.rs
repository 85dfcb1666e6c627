//! Turns WAM instructions into operations.
//!
//! Invariant: scratch registers and S carry nothing into an instruction at which native code may hand over.

mod arithmetic;
mod buffer;
mod calls;
mod instances;
mod patterns;
mod switches;

use prolift_frontend::wam::{
    Expr, Function, Instruction, Label, Live, Procedure, ProcedureId, Reg, Relation, Target, Trailing, TypeTest,
};
use rustc_hash::FxHashMap;

pub(super) use self::buffer::{Buffer, Section};
use super::Code;
use super::operand::{Jump, Trail, X};
use super::ops::*;
use crate::abi::Gates;
use crate::experiment::{self, Handicap};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::profile::Event;
use crate::term::Term;
use crate::term::representation::{Chosen, Representation};

/// Evaluates `$body` with the constant `$n` equal to `$value`, if that is one of the `$case`s.
macro_rules! specialised {
    ($n:ident = $value:expr, [$($case:expr),*] => $body:expr, _ => $otherwise:expr) => {
        match $value {
            $(value if value == $case => {
                const $n: usize = $case;
                $body
            })*
            _ => $otherwise,
        }
    };
}
use specialised;

struct Assembler<'a> {
    m: &'a mut Machine,
    out: Buffer,
    gates: Gates,
    shares_ground_terms: bool,
    labels: FxHashMap<Label, Jump>,
    /// The sites of the alternatives whose labels are still to come.
    alternatives: FxHashMap<Label, Site>,
    backtrack: Jump,
}

/// Assembles `procedure`, and tells `note_start` the word at which each instruction starts.
pub(super) fn assemble(
    m: &mut Machine,
    procedure: &Procedure,
    tallied: Option<ProcedureId>,
    mut note_start: impl FnMut(usize),
) -> Code {
    let mut out = Buffer::default();
    let mut assembler = Assembler {
        gates: m.engine.gates,
        m,
        backtrack: out.label(),
        out,
        shares_ground_terms: procedure.shares_ground_terms,
        labels: FxHashMap::default(),
        alternatives: FxHashMap::default(),
    };
    for (index, instruction) in procedure.code.iter().enumerate() {
        note_start(assembler.out.word());
        assembler.tally(tallied, (index == 0).then_some(Event::Call));
        let (before, after) = if tallied.is_some() { events_around(instruction) } else { (None, None) };
        assembler.tally(tallied, before);
        if experiment::is_gauged(index, instruction) {
            assembler.gauge();
        }
        assembler.instruction(instruction);
        assembler.tally(tallied, after);
    }
    assembler.out.place(assembler.backtrack);
    assembler.jump(None);
    if !assembler.has(Handicap::NoMerging) {
        assembler.out.merge();
    }
    assembler.out.finish()
}

/// What a profile is told before an instruction, and after it.
fn events_around(instruction: &Instruction) -> (Option<Event>, Option<Event>) {
    match instruction {
        Instruction::Try { live, .. } => (None, Some(Event::Choice { has_frame: live.frame.is_some() })),
        Instruction::Trust { .. } => (Some(Event::Redo), Some(Event::Step)),
        Instruction::Execute { .. } | Instruction::Proceed { .. } => (Some(Event::Exit), None),
        Instruction::Poll { .. } => (Some(Event::Step), Some(Event::Step)),
        Instruction::Call { .. } | Instruction::Cut { .. } | Instruction::SoftCut { .. } => (None, Some(Event::Step)),
        _ => (None, None),
    }
}

fn registers<const N: usize>(regs: &[Reg]) -> [X; N] {
    std::array::from_fn(|index| regs[index].into())
}

impl Assembler<'_> {
    fn label(&mut self, label: Label) -> Jump {
        *self.labels.entry(label).or_insert_with(|| self.out.label())
    }

    fn target(&mut self, target: Target) -> Jump {
        target.map_or(self.backtrack, |label| self.label(label))
    }

    fn tally(&mut self, procedure: Option<ProcedureId>, event: Option<Event>) {
        if let (Some(ProcedureId(id)), Some(event)) = (procedure, event) {
            self.out.emit(Tally { id, event });
        }
    }

    fn gauge(&mut self) {
        if self.m.engine.experiment.gauges.is_some() {
            self.out.emit(ReadGauges {});
        }
    }

    fn has(&self, handicap: Handicap) -> bool {
        self.m.engine.experiment.handicap == Some(handicap)
    }

    fn trail(&self, trailing: Trailing) -> Trail {
        if self.has(Handicap::AlwaysTrail) { Trailing::Always } else { trailing }.into()
    }

    /// The count to specialise an operation for. The greatest of all gets the general one.
    fn special_count(&self, count: usize) -> usize {
        if self.has(Handicap::NoSpecialisation) { usize::MAX } else { count }
    }

    /// The constant to specialise an operation for, if `expr` is one.
    fn special_constant(&self, expr: &Expr) -> Option<Term> {
        match *expr {
            Expr::Int(value) if !self.has(Handicap::NoSpecialisation) => Some(Term::fitting(value)),
            _ => None,
        }
    }

    fn goto(&mut self, next: Jump) {
        self.out.emit_towards(Goto { next }, Some(next));
    }

    fn jump(&mut self, target: Target) {
        match target.map(|label| self.label(label)) {
            Some(next) => self.goto(next),
            None => {
                self.gauge();
                self.out.emit(Backtrack { gate: self.gates.retry });
            }
        }
    }

    /// Emits operations out of line, and returns their label.
    fn aside(&mut self, emit: impl FnOnce(&mut Self)) -> Jump {
        let (label, section) = (self.out.label(), self.out.switch_to(Section::Aside));
        self.out.place(label);
        emit(self);
        self.out.switch_to(section);
        label
    }

    fn register_table(&mut self, regs: &[Reg]) -> super::operand::Table<X> {
        self.out.table(&regs.iter().map(|&reg| reg.into()).collect::<Vec<X>>())
    }

    fn instruction(&mut self, instruction: &Instruction) {
        match *instruction {
            Instruction::Label(label) => self.place_label(label),
            Instruction::Cold | Instruction::Goal(_) => {}
            Instruction::Jump(target) => self.jump(target),
            Instruction::Move { dst, src } => self.copy(dst.into(), src.into()),
            Instruction::Load { dst, slot } => self.out.emit(Load { dst: dst.into(), slot: slot.0 }),
            Instruction::Store { slot, src } => self.out.emit(Store { src: src.into(), slot: slot.0 }),
            Instruction::PutLocal { dst, slot } if Chosen::HAS_LOCALS => {
                self.out.emit(PutLocal { dst: dst.into(), slot: slot.0 });
            }
            Instruction::PutLocal { .. } => unreachable!("the procedure was compiled for this runtime"),

            Instruction::Put { dst, ref pattern } => self.put(dst.into(), pattern),
            Instruction::Get { src, ref pattern, trailing, fail } => {
                let fail = self.target(fail);
                self.get(src.into(), pattern, self.trail(trailing), fail);
            }
            Instruction::GetArguments { src, functor, ref args, trailing, fail } => {
                let fail = self.target(fail);
                self.get_arguments(src.into(), functor, args, self.trail(trailing), fail);
            }
            Instruction::Fill { src, ref pattern, trailing } => self.fill(src.into(), pattern, self.trail(trailing)),

            Instruction::Switch { dst, src, ref cases, var, default } => self.switch(dst, src, cases, var, default),
            Instruction::SwitchOrder { ref left, ref right, less, equal, greater, other } => {
                let targets = [less, equal, greater, other].map(|target| self.target(target));
                self.switch_order(left, right, targets);
            }
            Instruction::Test { test, src, fail } => self.test(test, src.into(), fail),
            Instruction::TestOrder { relation, left, right, fail } => {
                self.test_order(relation, left.into(), right.into(), fail);
            }
            Instruction::Compare { relation, ref left, ref right, fail } => {
                let fail = self.target(fail);
                self.compare(relation, left, right, fail);
            }
            Instruction::Eval { dst, ref expr } => self.evaluate(dst.into(), expr),
            Instruction::Function { function, dst, ref args, fail } => self.function(function, dst.into(), args, fail),
            Instruction::Builtin { id, ref args, context, trailing, fail } => {
                if let Some(module) = context {
                    self.out.emit(SetContext { module });
                }
                let fail = self.target(fail);
                self.builtin(id, args, trailing.into(), fail);
            }

            Instruction::Allocate { size } => self.out.emit(Allocate { size }),
            Instruction::Deallocate => self.out.emit(Deallocate {}),
            Instruction::Call { callee, ref args, ref results, ref frame } => self.call(callee, args, results, frame),
            Instruction::Execute { callee, ref args } => self.execute(callee, args),
            Instruction::Proceed { ref results } => self.proceed(results),
            Instruction::Suspend { callee, ref args, ref live } => self.suspend(callee, args, live),
            Instruction::Poll { ref live } => self.poll(live),
            Instruction::IfPending { target } => {
                let target = self.label(target);
                self.out.emit(IfPending { target });
            }

            Instruction::Mark { dst } => self.out.emit(Mark { dst: dst.into() }),
            Instruction::Undo { mark } => self.out.emit(Undo { mark: mark.into() }),
            Instruction::Try { alternative, mark, ref live } => self.try_alternative(alternative, mark, live),
            Instruction::Trust { ref regs } => self.trust(regs),
            Instruction::GetLevel { dst } => self.out.emit(GetLevel { dst: dst.into() }),
            Instruction::Cut { level } => self.out.emit(Cut { level: level.into() }),
            Instruction::SoftCut { level } => {
                self.out.emit(SoftCut { site: self.m.disabled_site() as usize, level: level.into() });
            }
        }
    }

    fn place_label(&mut self, label: Label) {
        let place = self.label(label);
        match self.alternatives.remove(&label) {
            Some(site) => self.out.site(place, site),
            None => self.out.place(place),
        }
    }

    fn copy(&mut self, dst: X, src: X) {
        if dst != src {
            self.out.emit(Move { dst, src });
        }
    }

    fn test(&mut self, test: TypeTest, src: X, fail: Target) {
        use super::ops::test::*;
        let fail = self.target(fail);
        specialised!(
            N = test as usize,
            [VAR, NONVAR, SYMBOL, NUMBER, ATOMIC, COMPOUND, INTEGER, SMALL] => self.out.emit(Test::<N> { fail, src }),
            _ => self.out.emit(Test::<FLOAT> { fail, src })
        );
    }

    fn test_order(&mut self, relation: Relation, left: X, right: X, fail: Target) {
        let fail = self.target(fail);
        match relation {
            Relation::Equal => self.out.emit(TestIdentical::<1> { fail, left, right }),
            Relation::NotEqual => self.out.emit(TestIdentical::<0> { fail, left, right }),
            _ => self.out.emit(TestOrder { fail, left, right, orders: Orders::of(relation) }),
        }
    }

    fn function(&mut self, function: Function, dst: X, args: &[Reg], fail: Target) {
        let (fail, arg) = (self.target(fail), |index: usize| X::from(args[index]));
        match function {
            Function::Name => self.out.emit(Name { dst, src: arg(0) }),
            Function::Arity => self.out.emit(Arity { dst, src: arg(0) }),
            Function::Argument => self.out.emit(Argument { fail, dst, index: arg(0), src: arg(1) }),
            Function::Skeleton => self.out.emit(Skeleton { fail, dst, name: arg(0), arity: arg(1) }),
            Function::Order => self.out.emit(Order { dst, left: arg(0), right: arg(1) }),
            Function::Global if Chosen::HAS_LOCALS => self.out.emit(Global { dst, src: arg(0) }),
            Function::Global => self.copy(dst, arg(0)),
        }
    }

    fn try_alternative(&mut self, alternative: Label, mark: Option<Reg>, live: &Live) {
        let described = self.out.describe(self.gates.retry, live.regs.len(), live.frame.as_ref());
        self.alternatives.insert(alternative, described);
        let site = self.label(alternative);
        specialised!(
            N = self.special_count(live.regs.len()),
            [0, 1, 2, 3, 4, 5, 6] => self.out.emit(Try::<N> { site, saved: registers(&live.regs) }),
            _ => {
                let saved = self.register_table(&live.regs);
                self.out.emit(TryMany { site, saved });
            }
        );
        if let Some(mark) = mark {
            self.out.emit(Backdate { mark: mark.into() });
        }
    }

    fn trust(&mut self, regs: &[Reg]) {
        specialised!(
            N = self.special_count(regs.len()),
            [0, 1, 2, 3, 4, 5, 6] => self.out.emit(Trust::<N> { saved: registers(regs) }),
            _ => {
                let saved = self.register_table(regs);
                self.out.emit(TrustMany { saved });
            }
        );
    }
}
