//! Puts blocks in an order in which every jump goes forward, and removes the jumps that do nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::emit::Blocks;
use crate::term::Line;
use crate::wam::{Instruction, Label};

/// The blocks that the entry reaches, each after all that lead to it, and each behind its label.
pub fn linearize(mut blocks: Blocks) -> Vec<Instruction> {
    let (mut is_seen, mut order) = (vec![false; blocks.len()], Vec::new());
    let mut pending = vec![(Label(0), false)];
    while let Some((label, is_done)) = pending.pop() {
        if is_done {
            order.push(label);
        } else if !std::mem::replace(&mut is_seen[label.index()], true) {
            pending.push((label, true));
            // The successor that is explored last comes first, so the last instruction's first one follows it.
            for instruction in blocks[label.index()].iter().rev() {
                instruction.for_each_label(&mut |&successor| pending.push((successor, false)));
            }
        }
    }
    let labelled =
        |label: Label| [Instruction::Label(label)].into_iter().chain(std::mem::take(&mut blocks[label.index()]));
    order.into_iter().rev().flat_map(labelled).collect()
}

/// Shortens chains of jumps, and drops the code and labels that nothing reaches.
pub fn tidy(mut code: Vec<Instruction>) -> Vec<Instruction> {
    let (mut forwards, mut ahead) = (FxHashMap::default(), None);
    for instruction in code.iter_mut().rev() {
        thread(instruction, &forwards);
        ahead = match *instruction {
            Instruction::Jump(target) => Some(target),
            Instruction::Goal(_) => ahead,
            Instruction::Label(label) => {
                Some(ahead.inspect(|&target| _ = forwards.insert(label, target)).unwrap_or(Some(label)))
            }
            _ => None,
        };
    }
    let (mut kept, mut wanted, mut is_reachable) =
        (Vec::<Instruction>::new(), FxHashMap::<Label, u32>::default(), true);
    for instruction in code {
        if let Instruction::Label(label) = instruction {
            let mut uses = wanted.get(&label).copied().unwrap_or(0);
            if kept.last() == Some(&Instruction::Jump(Some(label))) {
                kept.pop();
                (uses, is_reachable) = (uses - 1, true);
            }
            is_reachable |= uses > 0;
            kept.extend((uses > 0).then_some(instruction));
        } else if is_reachable {
            instruction.for_each_label(&mut |&label| *wanted.entry(label).or_default() += 1);
            is_reachable = instruction.falls_through();
            kept.push(instruction);
        }
    }
    renumber(kept)
}

/// Sends each jump straight to where its label leads.
fn thread(instruction: &mut Instruction, forwards: &FxHashMap<Label, Option<Label>>) {
    let follow = |target: &mut Option<Label>| {
        *target = target.and_then(|label| forwards.get(&label).copied().unwrap_or(Some(label)))
    };
    match instruction {
        Instruction::Jump(target) => follow(target),
        Instruction::Switch { cases, var, default, .. } => {
            cases.iter_mut().map(|(_, target)| target).chain([var, default]).for_each(follow);
        }
        _ => instruction
            .for_each_label_mut(&mut |label| *label = forwards.get(label).copied().flatten().unwrap_or(*label)),
    }
}

fn renumber(mut code: Vec<Instruction>) -> Vec<Instruction> {
    let mut used = FxHashSet::default();
    code.iter().for_each(|instruction| instruction.for_each_label(&mut |&label| _ = used.insert(label)));
    code.retain(|instruction| !matches!(instruction, Instruction::Label(label) if !used.contains(label)));
    let mut numbers = FxHashMap::default();
    for instruction in &mut code {
        if let Instruction::Label(label) = instruction {
            let number = Label(numbers.len() as u32);
            numbers.insert(std::mem::replace(label, number), number);
        }
    }
    code.iter_mut().for_each(|instruction| instruction.for_each_label_mut(&mut |label| *label = numbers[label]));
    code
}

/// Takes out each `goal` marker, and gives the index of the instruction that followed it.
pub fn take_goals(code: &mut Vec<Instruction>) -> Vec<(u32, Line)> {
    let (mut goals, mut index) = (Vec::new(), 0);
    code.retain(|instruction| {
        let line = if let Instruction::Goal(line) = instruction { Some(*line) } else { None };
        goals.extend(line.map(|line| (index, line)));
        index += u32::from(line.is_none());
        line.is_none()
    });
    goals
}
