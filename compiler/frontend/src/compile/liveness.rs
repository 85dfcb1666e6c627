//! Finds where each register's value is last needed, and removes the instructions whose values never are.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::wam::{Function, Instruction, Label, Pattern, Reg, Role};

#[derive(Default)]
pub struct Liveness {
    /// The registers that are needed at each label, in order.
    pub at_labels: FxHashMap<Label, Vec<Reg>>,
    /// For each instruction, the registers that it or a target of its needs and the next one does not.
    pub dying: Vec<SmallVec<[Reg; 4]>>,
    /// For each `call`, in order, the registers that outlive it.
    pub across_calls: Vec<Vec<Reg>>,
}

fn sorted(live: &FxHashSet<Reg>) -> Vec<Reg> {
    let mut regs: Vec<Reg> = live.iter().copied().collect();
    regs.sort_unstable();
    regs
}

/// Turns each `New` that nothing reads into `Void`. `later` gathers the registers that later parts read.
fn clear_unread(pattern: &mut Pattern, live: &FxHashSet<Reg>, later: &mut FxHashSet<Reg>) {
    match pattern {
        Pattern::New(reg) if !live.contains(reg) && !later.contains(reg) => *pattern = Pattern::Void,
        Pattern::Value(reg) => _ = later.insert(*reg),
        Pattern::Compound(_, args) => args.iter_mut().rev().for_each(|arg| clear_unread(arg, live, later)),
        _ => {}
    }
}

fn is_dead(instruction: &mut Instruction, live: &FxHashSet<Reg>) -> bool {
    use Instruction as I;
    let later = &mut FxHashSet::default();
    let is_pure = match instruction {
        I::Put { pattern, .. } => {
            clear_unread(pattern, live, later);
            true
        }
        I::Get { pattern, .. } | I::Fill { pattern, .. } => {
            clear_unread(pattern, live, later);
            false
        }
        I::GetArguments { args, .. } => {
            args.iter_mut().rev().for_each(|arg| clear_unread(arg, live, later));
            args.iter().all(Pattern::is_free)
        }
        I::Function { function, .. } => matches!(function, Function::Name | Function::Arity | Function::Order),
        I::Move { .. } | I::Mark { .. } | I::GetLevel { .. } => true,
        _ => false,
    };
    let mut is_read = false;
    instruction.for_each_reg(&mut |reg, role| is_read |= role == Role::Def && live.contains(reg));
    is_pure && !is_read
}

pub fn remove_dead_code(code: &mut Vec<Instruction>) -> Liveness {
    let (mut result, mut live, mut kept) = (Liveness::default(), FxHashSet::default(), Vec::new());
    while let Some(mut instruction) = code.pop() {
        if !instruction.falls_through() {
            live = FxHashSet::default();
        }
        if is_dead(&mut instruction, &live) {
            continue;
        }
        let mut operands: SmallVec<[(Reg, Role); 8]> = SmallVec::new();
        instruction.for_each_reg(&mut |&reg, role| operands.push((reg, role)));
        let mut dying: SmallVec<[Reg; 4]> =
            operands.iter().map(|&(reg, _)| reg).filter(|reg| !live.contains(reg)).collect();
        match &instruction {
            Instruction::Label(label) => _ = result.at_labels.insert(*label, sorted(&live)),
            Instruction::Call { results, .. } => {
                result.across_calls.push(sorted(&live).into_iter().filter(|reg| !results.contains(reg)).collect());
            }
            _ => {}
        }
        for (reg, role) in operands.into_iter().rev() {
            _ = if role == Role::Def { live.remove(&reg) } else { live.insert(reg) };
        }
        instruction.for_each_label(&mut |label| {
            dying.extend(result.at_labels[label].iter().copied().filter(|&reg| live.insert(reg)))
        });
        result.dying.push(dying);
        kept.push(instruction);
    }
    result.dying.reverse();
    result.across_calls.reverse();
    code.extend(kept.into_iter().rev());
    result
}
