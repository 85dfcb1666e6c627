//! Gives each value a machine register, and a slot in an environment if it outlives a call.
//!
//! One pass follows the code forward. An environment is pushed at the first call on a path, a value is
//! stored at the first call that it outlives, and it is loaded when it is next needed. Where paths meet,
//! each gets the moves that make it agree with the others.

mod plan;

use rustc_hash::{FxHashMap, FxHashSet};

use self::plan::Plan;
use super::liveness::Liveness;
use super::{TooLarge, moves};
use crate::wam::{FrameMap, Instruction, Label, Live, REGISTER_COUNT, Reg, Role, Slot};

/// Where the live values are on one path.
#[derive(Clone, Default)]
struct Places {
    frame: Option<usize>,
    regs: FxHashMap<Reg, Reg>,
    stored: FxHashSet<Reg>,
    /// One bit for each machine register in use.
    busy: Vec<u64>,
}

impl Places {
    fn is_busy(&self, reg: Reg) -> bool {
        self.busy.get(reg.index() / 64).is_some_and(|word| word >> (reg.0 % 64) & 1 != 0)
    }

    fn hold(&mut self, value: Reg, reg: Reg) {
        self.busy.resize(self.busy.len().max(reg.index() / 64 + 1), 0);
        self.busy[reg.index() / 64] |= 1 << (reg.0 % 64);
        self.regs.insert(value, reg);
    }

    fn release(&mut self, value: Reg) {
        if let Some(reg) = self.regs.remove(&value) {
            self.busy[reg.index() / 64] &= !(1 << (reg.0 % 64));
        }
    }

    fn first_free(&self, mut from: u32) -> Reg {
        while self.is_busy(Reg(from)) {
            from = if self.busy[from as usize / 64] == u64::MAX { (from | 63) + 1 } else { from + 1 };
        }
        Reg(from)
    }

    /// The places of just these values.
    fn only(&self, values: &[Reg]) -> Places {
        let stored = values.iter().copied().filter(|value| self.stored.contains(value)).collect();
        let mut places = Places { frame: self.frame, stored, ..Places::default() };
        values
            .iter()
            .filter_map(|value| self.regs.get_key_value(value))
            .for_each(|(&value, &reg)| places.hold(value, reg));
        places
    }

    fn sorted_regs(&self) -> Vec<Reg> {
        let mut regs: Vec<Reg> = self.regs.values().copied().collect();
        regs.sort_unstable();
        regs
    }
}

/// A path to a label that has not been reached yet.
struct Edge {
    places: Places,
    way: Way,
}

enum Way {
    /// The path ends this chunk of code, so its moves can go there.
    Jump(usize),
    /// The path branches to this label, which leads to its moves.
    Branch(Label),
}

struct Allocator<'a> {
    plan: Plan,
    liveness: &'a Liveness,
    here: Places,
    /// The index of the instruction in hand.
    index: usize,
    chunks: Vec<Vec<Instruction>>,
    edges: FxHashMap<Label, Vec<Edge>>,
    label_count: u32,
}

/// Rewrites code whose every block starts with a label and ends with a jump of some kind.
pub fn allocate(code: Vec<Instruction>, liveness: &Liveness, inputs: u32) -> Result<Vec<Instruction>, TooLarge> {
    let mut allocator = Allocator {
        plan: Plan::new(&code, liveness),
        liveness,
        here: Places::default(),
        index: 0,
        chunks: vec![Vec::new()],
        edges: FxHashMap::default(),
        label_count: liveness.at_labels.keys().map(|label| label.0 + 1).max().unwrap_or(0),
    };
    (0..inputs).for_each(|input| allocator.here.hold(Reg(input), Reg(input)));
    allocator.step(Instruction::Jump(Some(Label(0))));
    for (index, instruction) in code.into_iter().enumerate() {
        allocator.index = index;
        allocator.step(instruction);
        allocator.forget_dying();
    }
    let code: Vec<Instruction> = allocator.chunks.into_iter().flatten().collect();
    let mut count = inputs as usize;
    code.iter().for_each(|instruction| instruction.for_each_reg(&mut |reg, _| count = count.max(reg.index() + 1)));
    // The engines keep the highest registers for themselves.
    if count < REGISTER_COUNT - 1024 { Ok(code) } else { Err(TooLarge) }
}

fn first_regs(count: usize) -> Vec<Reg> {
    (0..count as u32).map(Reg).collect()
}

impl Allocator<'_> {
    fn push(&mut self, instruction: Instruction) {
        self.out().push(instruction);
    }

    fn out(&mut self) -> &mut Vec<Instruction> {
        let last = self.chunks.len() - 1;
        &mut self.chunks[last]
    }

    fn forget_dying(&mut self) {
        for &value in &self.liveness.dying[self.index] {
            self.here.release(value);
            self.here.stored.remove(&value);
        }
    }

    fn slot(&self, places: &Places, value: Reg) -> Slot {
        self.plan.frames[places.frame.expect("a stored value has a frame")].slots[&value]
    }

    fn frame_map(&self, places: &Places) -> Option<FrameMap> {
        let size = self.plan.frames[places.frame?].slots.len() as u32;
        let mut live: Vec<Slot> = places.stored.iter().map(|&value| self.slot(places, value)).collect();
        live.sort_unstable();
        Some(FrameMap { size, live })
    }

    fn define(&mut self, value: Reg) -> Reg {
        let wish = self.plan.wish(value, self.index).filter(|&wish| !self.here.is_busy(wish));
        let reg = wish.unwrap_or_else(|| self.here.first_free(self.plan.floor));
        self.here.hold(value, reg);
        reg
    }

    fn load(&mut self, value: Reg) {
        if self.here.stored.contains(&value) && !self.here.regs.contains_key(&value) {
            let (dst, slot) = (self.define(value), self.slot(&self.here, value));
            self.push(Instruction::Load { dst, slot });
        }
    }

    fn step(&mut self, mut instruction: Instruction) {
        use Instruction as I;
        match &mut instruction {
            I::Label(label) => return self.meet(*label),
            I::Jump(Some(label)) => {
                let edge = Edge {
                    places: self.here.only(&self.liveness.at_labels[label]),
                    way: Way::Jump(self.chunks.len() - 1),
                };
                self.edges.entry(*label).or_default().push(edge);
                return self.chunks.push(vec![instruction]);
            }
            I::Move { dst, src } if self.liveness.dying[self.index].contains(src) => {
                self.load(*src);
                let reg = self.here.regs[src];
                self.here.release(*src);
                return self.here.hold(*dst, reg);
            }
            I::Call { args, results, frame, .. } => {
                self.enter_frame();
                self.pass(args);
                self.forget_dying();
                *frame = self.frame_map(&self.here).unwrap_or_default();
                (self.here.regs, self.here.busy) = Default::default();
                results.iter().zip(0..).for_each(|(&value, reg)| self.here.hold(value, Reg(reg)));
                *results = first_regs(results.len());
            }
            I::Execute { args, .. } | I::Proceed { results: args } => {
                self.pass(args);
                if self.here.frame.is_some() {
                    self.push(I::Deallocate);
                }
            }
            I::Try { alternative, mark, live } => {
                *mark = mark.map(|mark| self.here.regs[&mark]);
                let mut places = self.here.only(&self.liveness.at_labels[alternative]);
                let restorable = places.stored.iter().filter(|value| !self.plan.switched.contains(value));
                restorable.copied().collect::<Vec<Reg>>().into_iter().for_each(|value| places.release(value));
                *live = Live { regs: places.sorted_regs(), frame: self.frame_map(&places) };
                self.edges.insert(*alternative, vec![Edge { places, way: Way::Jump(0) }]);
            }
            I::Trust { regs } => *regs = self.here.sorted_regs(),
            _ => self.rename(&mut instruction),
        }
        if let I::Poll { live } | I::Suspend { live, .. } = &mut instruction {
            self.forget_dying();
            *live = Live { regs: self.here.sorted_regs(), frame: self.frame_map(&self.here) };
        }
        self.push(instruction);
    }

    /// Gives an ordinary instruction its machine registers, and notes the paths that leave it.
    fn rename(&mut self, instruction: &mut Instruction) {
        use Instruction as I;
        let mut uses = Vec::new();
        instruction.for_each_reg(&mut |&value, role| uses.extend((role == Role::Use).then_some(value)));
        uses.iter().for_each(|&value| self.load(value));

        let (mut branches, mut needed_away) = (FxHashMap::default(), FxHashSet::<Reg>::default());
        instruction.for_each_label_mut(&mut |label| {
            *label = *branches.entry(*label).or_insert_with(|| {
                let (values, way) = (&self.liveness.at_labels[label], Label(self.label_count));
                self.label_count += 1;
                needed_away.extend(values);
                self.edges
                    .entry(*label)
                    .or_default()
                    .push(Edge { places: self.here.only(values), way: Way::Branch(way) });
                way
            });
        });

        // A register that is read for the last time may take a result, where the instruction allows it.
        let dying = &self.liveness.dying[self.index];
        let is_spent = |value: &Reg| dying.contains(value) && !needed_away.contains(value);
        let (spent, first_def): (Vec<Reg>, bool) = match instruction {
            I::Get { src, .. } | I::GetArguments { src, .. } | I::Fill { src, .. } => {
                (Some(*src).filter(|src| is_spent(src) && !uses[1..].contains(src)).into_iter().collect(), true)
            }
            I::Eval { .. } | I::Function { .. } | I::Put { .. } => {
                (uses.iter().copied().filter(is_spent).collect(), false)
            }
            _ => (Vec::new(), false),
        };
        let last = match instruction {
            I::Put { dst, .. } => Some(*dst),
            _ => None,
        };
        let mut read: FxHashMap<Reg, Reg> =
            uses.iter().filter_map(|value| Some((*value, *self.here.regs.get(value)?))).collect();
        instruction.for_each_reg_mut(&mut |value, role| {
            if role == Role::Def && !read.contains_key(value) {
                if first_def || last.is_none_or(|last| last == *value) {
                    spent.iter().for_each(|&value| self.here.release(value));
                }
                read.insert(*value, self.define(*value));
            }
            *value = read[value];
        });
    }

    /// Makes sure of an environment, and stores in it the values that outlive the call in hand.
    fn enter_frame(&mut self) {
        let frame = self.plan.frame_at[&self.index];
        if self.here.frame.replace(frame).is_none() {
            self.push(Instruction::Allocate { size: self.plan.frames[frame].slots.len() as u32 });
        }
        let dying = &self.liveness.dying[self.index];
        let unsaved =
            self.here.regs.iter().filter(|(value, _)| !dying.contains(value) && !self.here.stored.contains(value));
        let mut stores: Vec<(Slot, Reg, Reg)> =
            unsaved.map(|(&value, &src)| (self.slot(&self.here, value), value, src)).collect();
        stores.sort_unstable();
        for (slot, value, src) in stores {
            self.here.stored.insert(value);
            self.push(Instruction::Store { slot, src });
        }
    }

    /// Puts values in the first registers.
    fn pass(&mut self, values: &mut Vec<Reg>) {
        let wanted: Vec<(Reg, Reg)> = values.iter().copied().zip(first_regs(values.len())).collect();
        let code = self.fetch(&self.here, &wanted);
        self.out().extend(code);
        *values = first_regs(values.len());
    }

    /// The code that brings each value from where it is to the register beside it.
    fn fetch(&self, places: &Places, wanted: &[(Reg, Reg)]) -> Vec<Instruction> {
        let (mut copies, mut loads, mut code) = (Vec::new(), Vec::new(), Vec::new());
        for &(value, dst) in wanted {
            match places.regs.get(&value) {
                Some(&src) => copies.push((dst, src)),
                None => loads.push(Instruction::Load { dst, slot: self.slot(places, value) }),
            }
        }
        let spare = copies.iter().map(|(dst, src)| dst.0.max(src.0) + 1).max().unwrap_or(0);
        moves::sequence(copies, Reg(spare), &mut code);
        code.extend(loads);
        code
    }

    /// Settles where values are at a label, and gives each path to it the code that puts them there.
    fn meet(&mut self, label: Label) {
        let edges = self.edges.remove(&label).unwrap_or_default();
        self.here = match &edges[..] {
            [only] => only.places.clone(),
            _ => self.agree(&edges, &self.liveness.at_labels[&label]),
        };
        for Edge { places, way } in edges {
            let code = self.adapt(places);
            match way {
                Way::Jump(chunk) => self.chunks[chunk].extend(code),
                Way::Branch(way) => {
                    self.push(Instruction::Label(way));
                    self.out().extend(code);
                    self.push(Instruction::Jump(Some(label)));
                }
            }
        }
        self.push(Instruction::Label(label));
    }

    fn agree(&self, edges: &[Edge], values: &[Reg]) -> Places {
        let paths = || edges.iter().map(|edge| &edge.places);
        let frame = paths().find_map(|places| places.frame);
        let frame = frame.filter(|&frame| {
            self.plan.frames[frame].last_call > self.index || paths().all(|places| places.frame.is_some())
        });
        let (mut places, mut homeless) = (Places { frame, ..Places::default() }, Vec::new());
        for &value in values {
            let is_stored = frame.is_some_and(|frame| {
                let outlives_more =
                    self.plan.frames[frame].last_calls.get(&value).is_some_and(|&last| last > self.index);
                let mut stored = paths().map(|places| places.stored.contains(&value));
                if outlives_more { stored.any(|stored| stored) } else { stored.all(|stored| stored) }
            });
            places.stored.extend(is_stored.then_some(value));
            if !is_stored || paths().all(|places| places.regs.contains_key(&value)) {
                match paths().filter_map(|path| path.regs.get(&value)).find(|&&reg| !places.is_busy(reg)) {
                    Some(&reg) => places.hold(value, reg),
                    None => homeless.push(value),
                }
            }
        }
        for value in homeless {
            places.hold(value, places.first_free(self.plan.floor));
        }
        places
    }

    /// The code that takes a path from `from` to the places here.
    fn adapt(&self, from: Places) -> Vec<Instruction> {
        let mut code = Vec::new();
        if let (None, Some(frame)) = (from.frame, self.here.frame) {
            code.push(Instruction::Allocate { size: self.plan.frames[frame].slots.len() as u32 });
        }
        let mut stores: Vec<Reg> = self.here.stored.difference(&from.stored).copied().collect();
        stores.sort_unstable();
        code.extend(
            stores
                .iter()
                .map(|value| Instruction::Store { slot: self.slot(&self.here, *value), src: from.regs[value] }),
        );
        let mut wanted: Vec<(Reg, Reg)> = self.here.regs.iter().map(|(&value, &reg)| (value, reg)).collect();
        wanted.sort_unstable();
        code.extend(self.fetch(&from, &wanted));
        code.extend((from.frame.is_some() && self.here.frame.is_none()).then_some(Instruction::Deallocate));
        code
    }
}
