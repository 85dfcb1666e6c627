//! What register allocation needs to know in advance: environments, slots, and where values are headed.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::compile::liveness::Liveness;
use crate::wam::{Instruction, Label, Reg, Slot};

/// The layout that a set of paths share because they meet while they have an environment.
#[derive(Default)]
pub struct Frame {
    pub slots: FxHashMap<Reg, Slot>,
    /// The last `call` that each value outlives.
    pub last_calls: FxHashMap<Reg, usize>,
    pub last_call: usize,
}

#[derive(Default)]
pub struct Plan {
    pub frames: Vec<Frame>,
    /// The frame of each `call`, and of each label that a path with an environment reaches, by index.
    pub frame_at: FxHashMap<usize, usize>,
    /// The values that a `switch` dereferences in place, and that a slot therefore cannot restore.
    pub switched: FxHashSet<Reg>,
    /// For each value, the instructions that pass it, and in which register.
    wishes: FxHashMap<Reg, SmallVec<[(usize, Reg); 2]>>,
    moved_to: FxHashMap<Reg, Reg>,
    /// No call or return uses this register or a higher one.
    pub floor: u32,
}

fn find(parents: &mut [usize], mut frame: usize) -> usize {
    while parents[frame] != frame {
        parents[frame] = parents[parents[frame]];
        frame = parents[frame];
    }
    frame
}

fn unite(parents: &mut [usize], a: usize, b: usize) {
    let (a, b) = (find(parents, a), find(parents, b));
    parents[a] = b;
}

impl Plan {
    pub fn new(code: &[Instruction], liveness: &Liveness) -> Plan {
        let mut plan = Plan::default();
        plan.group_frames(code);
        let mut across = liveness.across_calls.iter();
        for (index, instruction) in code.iter().enumerate() {
            match instruction {
                Instruction::Call { args, results, .. } => {
                    plan.note_wishes(index, args);
                    plan.floor = plan.floor.max(results.len() as u32);
                    let frame = &mut plan.frames[plan.frame_at[&index]];
                    frame.last_call = index;
                    for &reg in across.next().into_iter().flatten() {
                        let next = Slot(frame.slots.len() as u32);
                        frame.slots.entry(reg).or_insert(next);
                        frame.last_calls.insert(reg, index);
                    }
                }
                Instruction::Execute { args, .. } | Instruction::Proceed { results: args } => {
                    plan.note_wishes(index, args)
                }
                Instruction::Move { dst, src } => _ = plan.moved_to.insert(*src, *dst),
                Instruction::Switch { dst, .. } => _ = plan.switched.insert(*dst),
                _ => {}
            }
        }
        plan
    }

    fn group_frames(&mut self, code: &[Instruction]) {
        let (mut parents, mut at_labels, mut current) = (Vec::new(), FxHashMap::<Label, usize>::default(), None);
        for (index, instruction) in code.iter().enumerate() {
            match instruction {
                Instruction::Label(label) => current = at_labels.get(label).copied(),
                Instruction::Call { .. } if current.is_none() => {
                    current = Some(parents.len());
                    parents.push(parents.len());
                }
                _ => {}
            }
            let Some(frame) = current else { continue };
            if let Instruction::Label(_) | Instruction::Call { .. } = instruction {
                self.frame_at.insert(index, frame);
            }
            instruction
                .for_each_label(&mut |&label| unite(&mut parents, *at_labels.entry(label).or_insert(frame), frame));
        }
        self.frame_at.values_mut().for_each(|frame| *frame = find(&mut parents, *frame));
        self.frames.resize_with(parents.len(), Frame::default);
    }

    fn note_wishes(&mut self, index: usize, args: &[Reg]) {
        self.floor = self.floor.max(args.len() as u32);
        for (wish, &arg) in (0..).map(Reg).zip(args) {
            self.wishes.entry(arg).or_default().push((index, wish));
        }
    }

    /// The register in which `value` is next passed after the instruction `index`.
    pub fn wish(&self, value: Reg, index: usize) -> Option<Reg> {
        std::iter::successors(Some(value), |value| self.moved_to.get(value).copied()).take(4).find_map(|value| {
            let wishes = self.wishes.get(&value)?;
            wishes.get(wishes.partition_point(|&(at, _)| at < index)).map(|&(_, wish)| wish)
        })
    }
}
