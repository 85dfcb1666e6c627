//! Divides a procedure into native functions.
//!
//! A function starts at the entry, after each `call` and at each alternative. Code that several of these
//! reach is copied into each if it is small, and is otherwise a function of its own.

use prolift_frontend::wam::{Instruction, Label, Procedure, Reg, Role};

/// A procedure with more registers than this is always emulated.
const REGISTER_LIMIT: usize = 256;
/// The weight of the largest code that is copied.
const COPY_LIMIT: u32 = 28;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct RegSet([u64; REGISTER_LIMIT / 64]);

impl RegSet {
    pub fn contains(&self, reg: Reg) -> bool {
        self.0[reg.index() / 64] >> (reg.0 % 64) & 1 != 0
    }

    fn set(&mut self, reg: Reg, is_member: bool) {
        let (word, bit) = (&mut self.0[reg.index() / 64], 1 << (reg.0 % 64));
        *word = if is_member { *word | bit } else { *word & !bit };
    }

    pub fn union(mut self, other: RegSet) -> RegSet {
        self.0.iter_mut().zip(other.0).for_each(|(word, other)| *word |= other);
        self
    }

    pub fn regs(&self) -> Vec<Reg> {
        let words = (0..).step_by(64).zip(self.0);
        let bits = |(first, word): (u32, u64)| {
            (0..u64::BITS - word.leading_zeros())
                .filter(move |bit| word >> bit & 1 != 0)
                .map(move |bit| Reg(first + bit))
        };
        words.flat_map(bits).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Entry,
    /// It takes the results of the `call` before it.
    Continuation,
    Alternative,
    /// It takes the registers that are live there.
    Shared,
}

pub struct Plan {
    /// Each function's first instruction, in order.
    pub functions: Vec<(usize, Start)>,
    pub reg_count: usize,
    labels: Vec<usize>,
    /// The registers that are needed before each instruction.
    pub live: Vec<RegSet>,
}

fn weight(instruction: &Instruction) -> u32 {
    use Instruction::*;
    let mut operands = 0;
    instruction.for_each_reg(&mut |_, _| operands += 1);
    match instruction {
        Label(_) | Move { .. } | Mark { .. } | Jump(_) => 0,
        Get { pattern, .. } => 3 + operands + 2 * pattern.cells() as u32,
        Switch { cases, .. } => 2 + cases.len() as u32,
        Put { pattern, .. } | Fill { pattern, .. } => 1 + pattern.cells() as u32 / 2,
        Eval { .. }
        | Compare { .. }
        | Builtin { .. }
        | GetArguments { .. }
        | Try { .. }
        | Function { .. }
        | TestOrder { .. } => 2 + operands,
        _ => 1,
    }
}

/// Whether native code goes on to the next instruction in the same function.
pub fn continues(instruction: &Instruction) -> bool {
    instruction.falls_through()
        && !matches!(instruction, Instruction::Call { .. } | Instruction::Cold | Instruction::Suspend { .. })
}

impl Plan {
    /// `None` if the procedure is left to the emulator.
    pub fn new(procedure: &Procedure) -> Option<Plan> {
        let mut plan =
            Plan { functions: Vec::new(), reg_count: procedure.inputs as usize, labels: Vec::new(), live: Vec::new() };
        for (index, instruction) in procedure.code.iter().enumerate() {
            instruction.for_each_reg(&mut |reg, _| plan.reg_count = plan.reg_count.max(reg.index() + 1));
            if let Instruction::Label(label) = instruction {
                plan.labels.resize(plan.labels.len().max(label.index() + 1), 0);
                plan.labels[label.index()] = index;
            }
        }
        (plan.reg_count <= REGISTER_LIMIT).then_some(())?;
        plan.find_live(&procedure.code);
        plan.divide(&procedure.code);
        Some(plan)
    }

    pub fn index_of(&self, label: Label) -> usize {
        self.labels[label.index()]
    }

    /// The number of the function that starts at an instruction.
    pub fn function_at(&self, index: usize) -> Option<usize> {
        self.functions.binary_search_by_key(&index, |&(start, _)| start).ok()
    }

    /// The distinct places, other than the next, to which an instruction jumps within its function.
    fn targets(&self, instruction: &Instruction) -> Vec<usize> {
        let mut targets = Vec::new();
        if !matches!(instruction, Instruction::Try { .. }) {
            instruction.for_each_label(&mut |&label| targets.push(self.index_of(label)));
        }
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    fn find_live(&mut self, code: &[Instruction]) {
        self.live = vec![RegSet::default(); code.len() + 1];
        for (index, instruction) in code.iter().enumerate().rev() {
            let mut live = if instruction.falls_through() { self.live[index + 1] } else { RegSet::default() };
            let away = self
                .targets(instruction)
                .into_iter()
                .fold(RegSet::default(), |all, target| all.union(self.live[target]));
            let is_switch = matches!(instruction, Instruction::Switch { .. });
            live = if is_switch { away } else { live };
            let mut operands = Vec::new();
            instruction.for_each_reg(&mut |&reg, role| operands.push((reg, role)));
            operands.into_iter().rev().for_each(|(reg, role)| live.set(reg, role == Role::Use));
            self.live[index] = if is_switch { live } else { live.union(away) };
        }
    }

    fn divide(&mut self, code: &[Instruction]) {
        let mut weights = vec![0u32; code.len() + 1];
        for (index, instruction) in code.iter().enumerate().rev() {
            let next = continues(instruction).then_some(index + 1);
            let after = self.targets(instruction).into_iter().chain(next).map(|target| weights[target]);
            weights[index] = after.fold(weight(instruction), u32::saturating_add);
        }
        /// Which functions reach an instruction.
        #[derive(Clone, Copy, PartialEq)]
        enum Owners {
            None,
            One(usize),
            Several,
        }
        let mut owners = vec![Owners::None; code.len() + 1];
        let mut starts = vec![None; code.len() + 1];
        starts[0] = Some(Start::Entry);
        for (index, instruction) in code.iter().enumerate() {
            let is_shared = owners[index] == Owners::Several
                && weights[index] > COPY_LIMIT
                && matches!(instruction, Instruction::Label(_));
            if let Some(start) = starts[index].or(is_shared.then_some(Start::Shared)) {
                self.functions.push((index, start));
                owners[index] = Owners::One(index);
            }
            let here = owners[index];
            match instruction {
                _ if here == Owners::None => continue,
                Instruction::Call { .. } => starts[index + 1] = Some(Start::Continuation),
                Instruction::Try { alternative, .. } => starts[self.index_of(*alternative)] = Some(Start::Alternative),
                _ => {}
            }
            for target in self.targets(instruction).into_iter().chain(continues(instruction).then_some(index + 1)) {
                owners[target] =
                    if owners[target] == Owners::None || owners[target] == here { here } else { Owners::Several };
            }
        }
    }
}
