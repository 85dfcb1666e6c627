//! Puts a procedure's new variables in its environment, and moves to the heap those that must not stay there.

use prolift_frontend::wam::{Callee, Function, Instruction, Label, Pattern, Procedure, Reg, Relation, Role, Slot};
use rustc_hash::FxHashMap;

use crate::native::plan::Plan;

/// The newest place that a term may refer to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    #[default]
    Heap,
    OlderFrame,
    OwnFrame,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Reg(Reg),
    Slot(Slot),
}

/// The reach of each holder on some path to a point. Those that are left out reach only the heap.
#[derive(Clone, Default)]
struct Reaches(FxHashMap<Holder, Reach>);

impl Reaches {
    fn of(&self, holder: Holder) -> Reach {
        self.0.get(&holder).copied().unwrap_or_default()
    }

    fn set(&mut self, holder: Holder, reach: Reach) {
        _ = if reach == Reach::Heap { self.0.remove(&holder) } else { self.0.insert(holder, reach) };
    }

    fn add(&mut self, other: &Reaches) {
        other.0.iter().for_each(|(&holder, &reach)| self.set(holder, reach.max(self.of(holder))));
    }
}

/// Turns each new variable whose first use is to be stored into a `put_local`, and tells which `put`s that replaces.
fn choose_locals(code: &mut [Instruction]) -> Vec<bool> {
    let (mut is_replaced, mut unused) = (vec![false; code.len()], FxHashMap::<Reg, usize>::default());
    for index in 0..code.len() {
        match code[index] {
            Instruction::Put { dst, pattern: Pattern::Void } => _ = unused.insert(dst, index),
            Instruction::Store { slot, src } if let Some(put) = unused.remove(&src) => {
                (is_replaced[put], code[index]) = (true, Instruction::PutLocal { dst: src, slot });
                for between in &mut code[put..index] {
                    if let Instruction::Poll { live } = between {
                        live.regs.retain(|&reg| reg != src);
                    }
                }
            }
            Instruction::Poll { .. } => {}
            ref other => {
                other.for_each_reg(&mut |reg, _| _ = unused.remove(reg));
                let mut is_straight = !matches!(other, Instruction::Label(_) | Instruction::Call { .. });
                other.for_each_label(&mut |_| is_straight = false);
                unused.retain(|_, _| is_straight);
            }
        }
    }
    is_replaced
}

struct Rewriter {
    code: Vec<Instruction>,
    here: Reaches,
    ahead: FxHashMap<Label, Reaches>,
    /// The first register that the procedure does not use.
    spare: u32,
}

impl Rewriter {
    fn reach(&self, reg: Reg) -> Reach {
        self.here.of(Holder::Reg(reg))
    }

    fn globalize(&mut self, dst: Reg, src: Reg) {
        self.add(Instruction::Function { function: Function::Global, dst, args: vec![src], fail: None });
    }

    /// Makes each of the registers that has at least this reach refer only to the heap.
    fn globalize_in_place(&mut self, regs: &[Reg], least: Reach) {
        for &reg in regs {
            if self.reach(reg) >= least {
                self.globalize(reg, reg);
            }
        }
    }

    /// The registers themselves stay as they are, since a guard may have bound their variables only for now.
    fn globalize_operands<'a>(&mut self, operands: impl IntoIterator<Item = &'a mut Reg>) {
        for (spare, operand) in (self.spare..).map(Reg).zip(operands) {
            if self.reach(*operand) > Reach::Heap {
                self.globalize(spare, std::mem::replace(operand, spare));
            }
        }
    }

    /// Adds an instruction, after what it needs. `live` gives the registers that are needed before it.
    fn adapt(&mut self, mut instruction: Instruction, live: impl FnOnce() -> Vec<Reg>) {
        use Instruction::*;
        match &mut instruction {
            // Only unification knows which of two variables to bind.
            &mut Fill { src, pattern: Pattern::Value(value), trailing } if self.reach(value) > Reach::Heap => {
                instruction = Get { src, pattern: Pattern::Value(value), trailing, fail: None };
            }
            Builtin { args, .. } | Function { function: self::Function::Order, args, .. } => {
                self.globalize_operands(args);
            }
            TestOrder { relation: Relation::Equal | Relation::NotEqual, .. } => {}
            TestOrder { left, right, .. } => self.globalize_operands([left, right]),
            Call { callee: Callee::Procedure(_), .. } | Execute { callee: Callee::Procedure(_), .. } => {}
            Call { args, .. } | Execute { args, .. } | Suspend { args, .. } => {
                self.globalize_in_place(args, Reach::OlderFrame);
            }
            Deallocate => self.globalize_in_place(&live(), Reach::OwnFrame),
            _ => {}
        }
        self.add(instruction);
    }

    fn add(&mut self, instruction: Instruction) {
        use Instruction::*;
        let mut away = Vec::new();
        instruction.for_each_label(&mut |&label| away.push(label));
        away.iter().for_each(|&label| self.ahead.entry(label).or_default().add(&self.here));
        let here = &mut self.here;
        match instruction {
            Label(label) => here.add(&self.ahead.remove(&label).unwrap_or_default()),
            Move { dst, src } => here.set(Holder::Reg(dst), here.of(Holder::Reg(src))),
            Load { dst, slot } => here.set(Holder::Reg(dst), here.of(Holder::Slot(slot))),
            Store { slot, src } => here.set(Holder::Slot(slot), here.of(Holder::Reg(src))),
            PutLocal { dst, slot } => {
                here.0.extend([Holder::Reg(dst), Holder::Slot(slot)].map(|at| (at, Reach::OwnFrame)))
            }
            Switch { dst, src, var: Some(label), .. } => {
                let (there, dst) = (self.ahead.entry(label).or_default(), Holder::Reg(dst));
                there.set(dst, there.of(dst).max(here.of(Holder::Reg(src))));
            }
            Call { ref results, .. } => {
                let reach = here.0.values().copied().fold(Reach::OlderFrame, Reach::max);
                here.0.retain(|holder, _| matches!(holder, Holder::Slot(_)));
                here.0.extend(results.iter().map(|&result| (Holder::Reg(result), reach)));
            }
            Deallocate => here.0.retain(|holder, reach| matches!(holder, Holder::Reg(_)) && *reach < Reach::OwnFrame),
            // It restores each register that its `try` saved to itself.
            Trust { .. } => {}
            ref other => other
                .for_each_reg(&mut |&reg, role| _ = role == Role::Def && here.0.remove(&Holder::Reg(reg)).is_some()),
        }
        if !instruction.falls_through() {
            here.0.clear();
        }
        self.code.push(instruction);
    }
}

pub fn rewrite(procedure: &mut Procedure) {
    // A procedure that is too large for a plan has no variables in its environment.
    let (plan, mut code) = (Plan::new(procedure), std::mem::take(&mut procedure.code));
    let is_replaced = if plan.is_some() { choose_locals(&mut code) } else { vec![false; code.len()] };
    let mut spare = procedure.inputs;
    code.iter().for_each(|instruction| instruction.for_each_reg(&mut |reg, _| spare = spare.max(reg.0 + 1)));
    let here = Reaches((0..procedure.inputs).map(|input| (Holder::Reg(Reg(input)), Reach::OlderFrame)).collect());
    let (mut rewriter, mut starts) =
        (Rewriter { code: Vec::new(), here, ahead: FxHashMap::default(), spare }, Vec::new());
    for (index, instruction) in code.into_iter().enumerate() {
        starts.push(rewriter.code.len() as u32);
        if !is_replaced[index] {
            rewriter.adapt(instruction, || plan.iter().flat_map(|plan| plan.live[index].regs()).collect());
        }
    }
    starts.push(rewriter.code.len() as u32);
    procedure.goals.iter_mut().for_each(|(index, _)| *index = starts[*index as usize]);
    procedure.code = rewriter.code;
    debug_assert_eq!(procedure.verify(), Ok(()));
}

#[cfg(test)]
mod tests {
    use prolift_frontend::wam::Instruction::{Allocate, Call, Deallocate, Execute, Load, Put, PutLocal, Store};
    use prolift_frontend::wam::{FrameMap, PredicateId, ProcedureId};

    use super::*;

    const X: Reg = Reg(0);
    const Y: Slot = Slot(0);
    const OWN: Callee = Callee::Procedure(ProcedureId(0));

    fn rewritten(inputs: u32, code: Vec<Instruction>) -> Vec<Instruction> {
        let mut procedure = Procedure { inputs, shares_ground_terms: true, code, goals: Vec::new() };
        rewrite(&mut procedure);
        procedure.code
    }

    fn global() -> Instruction {
        Instruction::Function { function: Function::Global, dst: X, args: vec![X], fail: None }
    }

    #[test]
    fn a_variable_lives_in_its_environment_until_the_last_call() {
        let call = Call { callee: OWN, args: vec![X], results: vec![], frame: FrameMap { size: 1, live: vec![Y] } };
        let (allocate, load) = (Allocate { size: 1 }, Load { dst: X, slot: Y });
        let last = Execute { callee: OWN, args: vec![X] };
        let (put, store) = (Put { dst: X, pattern: Pattern::Void }, Store { slot: Y, src: X });
        assert_eq!(
            rewritten(0, vec![put, allocate.clone(), store, call.clone(), load.clone(), Deallocate, last.clone()]),
            [allocate, PutLocal { dst: X, slot: Y }, call, load, global(), Deallocate, last]
        );
    }

    #[test]
    fn only_compiled_procedures_are_passed_references_to_the_stack() {
        let [own, other] = [OWN, Callee::Predicate(PredicateId(0))].map(|callee| Execute { callee, args: vec![X] });
        assert_eq!(rewritten(1, vec![own.clone()]), [own]);
        assert_eq!(rewritten(1, vec![other.clone()]), [global(), other]);
    }
}
