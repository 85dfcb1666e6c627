//! What the machine's registers hold on one path through a native function, and how paths meet.
//!
//! Code is a forward-only graph, so every path to a block is known before the block is entered. Values that
//! differ between the paths become the block's parameters.

use cranelift_codegen::ir::{Block, Value, types};
use prolift_frontend::wam::Reg;
use smallvec::SmallVec;

use super::cells::WORD;
use super::frames::Popped;
use super::ir::{PASSED, field};
use super::lower::Lowering;
use super::plan::RegSet;

/// What a term is known to be. Each but the first is dereferenced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Known {
    #[default]
    Nothing,
    Nonvar,
    /// An atom or a small integer, so that only an equal cell unifies with it.
    Immediate,
    Small,
    /// A float with this value.
    Float(Value),
}

impl Known {
    pub fn is_immediate(self) -> bool {
        matches!(self, Known::Immediate | Known::Small)
    }

    fn meet(self, other: Known) -> Known {
        match (self, other) {
            _ if self == other => self,
            (Known::Nothing, _) | (_, Known::Nothing) => Known::Nothing,
            _ if self.is_immediate() && other.is_immediate() => Known::Immediate,
            _ => Known::Nonvar,
        }
    }
}

/// Where in memory a register's term also is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Home {
    #[default]
    None,
    /// In its own place in `Registers::x`.
    Machine,
    /// At this place in the choice point that was just resumed.
    Choice(u32),
}

/// With neither a value nor a home, a register is dead.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Held {
    pub value: Option<Value>,
    pub home: Home,
    pub known: Known,
}

#[derive(Clone)]
pub struct Path {
    /// H is this value plus `allocated` bytes.
    pub heap: Value,
    pub allocated: i32,
    pub trail: Value,
    pub regs: Vec<Held>,
    /// Copies of E, CP and B, which are always up to date in memory too.
    pub cached: [Option<Value>; 3],
    pub popped: Option<Popped>,
    /// Whether a binding may be undone while the registers stay, so that none may be dereferenced in place.
    pub is_tentative: bool,
}

/// A path that waits at the end of a block, and brings some values of its own.
pub struct Edge {
    pub block: Block,
    pub path: Path,
    pub extras: SmallVec<[Value; 2]>,
}

pub fn x_field(reg: Reg) -> i32 {
    field!(x) + WORD * reg.0 as i32
}

impl Lowering<'_, '_> {
    pub fn read(&mut self, reg: Reg) -> Value {
        let held = self.path.regs[reg.index()];
        let value = held.value.unwrap_or_else(|| match held.home {
            Home::Choice(index) => self.saved_in_popped(index),
            home => {
                debug_assert_eq!(home, Home::Machine, "{reg:?} is dead");
                self.ir.get(x_field(reg))
            }
        });
        self.path.regs[reg.index()].value = Some(value);
        value
    }

    pub fn known(&self, reg: Reg) -> Known {
        self.path.regs[reg.index()].known
    }

    pub fn write(&mut self, reg: Reg, value: Value, known: Known) {
        self.path.regs[reg.index()] = Held { value: Some(value), home: Home::None, known };
    }

    /// Replaces a register's term with what it dereferences to, if that will hold.
    pub fn refine(&mut self, reg: Reg, value: Value, known: Known) {
        if !self.path.is_tentative {
            self.write(reg, value, known);
        }
    }

    pub fn keep_only(&mut self, live: &RegSet) {
        (0..)
            .map(Reg)
            .zip(&mut self.path.regs)
            .filter(|(reg, _)| !live.contains(*reg))
            .for_each(|(_, held)| *held = Held::default());
    }

    pub fn heap_top(&mut self) -> Value {
        let top = self.ir.plus(self.path.heap, self.path.allocated.into());
        (self.path.heap, self.path.allocated) = (top, 0);
        top
    }

    /// Puts a register's term in its place in memory.
    pub fn send_home(&mut self, reg: Reg) {
        if self.path.regs[reg.index()].home != Home::Machine {
            let value = self.read(reg);
            self.ir.set(x_field(reg), value);
            self.path.regs[reg.index()].home = Home::Machine;
        }
    }

    /// The arguments of a jump to another function: H, TR and the first of `regs`. The others go to memory.
    pub fn hand_over(&mut self, regs: &[Reg]) -> Vec<Value> {
        self.finish_pop();
        let (passed, stored) = regs.split_at(regs.len().min(PASSED));
        stored.iter().for_each(|&reg| self.send_home(reg));
        let (heap, trail) = (self.heap_top(), self.path.trail);
        let passed = passed
            .iter()
            .map(|&reg| if self.path.regs[reg.index()] == Held::default() { trail } else { self.read(reg) });
        [heap, trail].into_iter().chain(passed).collect()
    }

    /// Moves every live register to memory, so that none has to be kept across a call of the runtime.
    pub fn spill(&mut self, live: &RegSet) {
        self.keep_only(live);
        for reg in live.regs() {
            if self.path.regs[reg.index()] != Held::default() {
                self.send_home(reg);
                let held = &mut self.path.regs[reg.index()];
                (held.value, held.known) =
                    (None, if let Known::Float(_) = held.known { Known::Nonvar } else { held.known });
            }
        }
        self.release_popped();
        self.path.cached = [None; 3];
    }

    /// The path so far, which ends its block here.
    pub fn edge(&self, extras: &[Value]) -> Edge {
        Edge { block: self.ir.block, path: self.path.clone(), extras: extras.into() }
    }

    /// The path so far, which goes on in a new block to which the caller will branch.
    pub fn side_edge(&mut self) -> Edge {
        Edge { block: self.ir.new_block(), ..self.edge(&[]) }
    }

    pub fn resume(&mut self, edge: Edge) -> SmallVec<[Value; 2]> {
        self.ir.enter(edge.block);
        self.path = edge.path;
        edge.extras
    }

    /// Goes on where all of `edges` meet, and gives their extra values there. `None` if there is no edge.
    pub fn meet(&mut self, mut edges: Vec<Edge>) -> Option<SmallVec<[Value; 2]>> {
        if edges.len() <= 1 {
            return edges.pop().map(|edge| self.resume(edge));
        }
        if edges.iter().any(|edge| edge.path.popped != edges[0].path.popped) {
            edges = edges.into_iter().map(|edge| self.amend(edge, Lowering::release_popped)).collect();
        }
        let warmest = edges.iter().map(|edge| edge.block).min_by_key(|&block| self.ir.is_cold(block))?;
        self.ir.enter(warmest);
        let (block, first) = (self.ir.new_block(), &edges[0]);
        let (mut path, mut extras) = (first.path.clone(), first.extras.clone());
        let differ = |of: &dyn Fn(&Edge) -> Option<Value>| edges.iter().any(|edge| of(edge) != of(first));
        let mut parts = Vec::new();
        if differ(&|edge| Some(edge.path.heap)) || edges.iter().any(|edge| edge.path.allocated != path.allocated) {
            (path.heap, path.allocated) = (self.ir.param(block, types::I64), 0);
            parts.push(Part::Heap);
        }
        if differ(&|edge| Some(edge.path.trail)) {
            path.trail = self.ir.param(block, types::I64);
            parts.push(Part::Trail);
        }
        for (index, extra) in
            extras.iter_mut().enumerate().filter(|&(index, _)| differ(&|edge| Some(edge.extras[index])))
        {
            let kind = self.ir.function().dfg.value_type(*extra);
            *extra = self.ir.param(block, kind);
            parts.push(Part::Extra(index));
        }
        for (index, held) in path.regs.iter_mut().enumerate() {
            let all = || edges.iter().map(|edge| edge.path.regs[index]);
            if all().any(|other| other == Held::default()) {
                *held = Held::default();
                continue;
            }
            held.known = all().fold(held.known, |known, other| known.meet(other.known));
            held.home = if all().all(|other| other.home == held.home) { held.home } else { Home::None };
            if differ(&|edge| edge.path.regs[index].value) || held.value.is_none() {
                held.value = (held.home == Home::None).then(|| self.ir.param(block, types::I64));
                parts.extend(held.value.map(|_| Part::Reg(Reg(index as u32))));
            }
        }
        (0..path.cached.len())
            .filter(|&index| differ(&|edge| edge.path.cached[index]))
            .for_each(|index| path.cached[index] = None);
        path.is_tentative = edges.iter().any(|edge| edge.path.is_tentative);
        for edge in edges {
            let own = self.resume(edge);
            let args: Vec<Value> = (parts.iter())
                .map(|part| match *part {
                    Part::Heap => self.heap_top(),
                    Part::Trail => self.path.trail,
                    Part::Extra(index) => own[index],
                    Part::Reg(reg) => self.read(reg),
                })
                .collect();
            self.ir.jump(block, &args);
        }
        Some(self.resume(Edge { block, path, extras }))
    }

    /// Adds code to a waiting path.
    pub fn amend(&mut self, edge: Edge, add: impl FnOnce(&mut Self)) -> Edge {
        let extras = self.resume(edge);
        add(self);
        self.edge(&extras)
    }

    /// Runs `rare` in a cold block if `condition` holds, and goes on either way. It may change only memory.
    pub fn rarely(&mut self, condition: Value, rare: impl FnOnce(&mut Self)) {
        let (cold, next) = (self.ir.cold_block(), self.ir.new_block());
        self.ir.branch(condition, cold, next);
        self.ir.enter(cold);
        rare(self);
        self.ir.jump(next, &[]);
        self.ir.enter(next);
    }
}

/// A parameter of a block where paths meet.
enum Part {
    Heap,
    Trail,
    Extra(usize),
    Reg(Reg),
}
