//! Threaded code: each operation is the address of its handler and then its operands.
//!
//! A handler ends by calling the next one, which an optimised build makes a jump, so P, H and S stay in
//! processor registers. It therefore lends no local to a function that is not inlined; whatever is long
//! or rare goes in [`Operation::slow`]. A debug build returns to [`Machine::emulate`] after each handler.
//!
//! Invariant: a [`Pc`] always points to a handler that the assembler wrote, in code that is alive.

use super::operand::{Layout, X};
use crate::error::Result;
use crate::machine::frames::Site;
use crate::machine::{Machine, Registers};
use crate::term::cell::WORD;
use crate::term::{Address, Term};

/// The address of an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Pc(pub(crate) usize);

impl Pc {
    /// The operation that follows a site in emulated code.
    #[inline(always)]
    pub(crate) fn after(site: *const Site) -> Pc {
        Pc(site as usize + size_of::<Site>())
    }

    /// The operation that has these operands.
    #[inline(always)]
    pub(super) fn of<O: Operation>(operation: &O) -> Pc {
        Pc(std::ptr::from_ref(operation) as usize - WORD)
    }

    #[inline(always)]
    fn operands<'a, O: Operation>(self) -> &'a O {
        // SAFETY: a handler for `O` is only ever written before the operands of an `O`.
        unsafe { &*((self.0 + WORD) as *const O) }
    }

    #[inline(always)]
    fn past<O: Operation>(self) -> Pc {
        Pc(self.0 + WORD + size_of::<O>().next_multiple_of(WORD))
    }

    #[inline(always)]
    fn handler(self) -> Handler {
        // SAFETY: see the module's invariant.
        unsafe { *(self.0 as *const Handler) }
    }
}

/// Why the emulator returned to the run loop. Operands are in `Registers::message`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Go on from the operation `message[0]`, with S in `message[1]`.
    Step,
    /// The fuel ran out at the operation `message[0]`, which has had no effect yet.
    Refuel,
    /// Enter native code at `message[0]`.
    Native,
    /// Call the predicate `message[0]`.
    Call,
    /// Run the executable's procedure `message[0]`.
    Procedure,
    /// Run `call/N` in the module `message[0]`, with N in `message[1]`.
    Closure,
    /// Run the [`Retry`](crate::engine::Retry) at `message[1]`, whose `message[0]` registers are restored.
    Rust,
    /// Do the work of a `poll`, and then continue at CP.
    Service,
    /// The machine holds an error.
    Raise,
}

/// What an operation asks for next.
pub(super) enum Flow {
    Next,
    /// A jump that is the operation's usual successor, so that merging may follow it.
    Follow(Pc),
    Jump(Pc),
    /// Run [`Operation::slow`] instead. Nothing has changed yet.
    Slow,
    /// A jump, after the newest trail entry has bound an attributed variable.
    Wake(Pc),
    /// As `Wake`, to the next operation.
    WakeNext,
    Stop(Stop),
}

impl Flow {
    #[inline(always)]
    pub fn unless(success: bool, fail: &super::operand::Jump) -> Flow {
        if success { Flow::Next } else { Flow::Jump(fail.target()) }
    }
}

/// The registers of a running handler. `Registers::h` is stale meanwhile.
#[derive(Clone, Copy)]
pub(super) struct Cpu {
    regs: *mut Registers,
    pub h: Address,
    /// While matching, the start of the compound; while building for a `get`, the variable's cell.
    pub s: Address,
}

impl Cpu {
    #[inline(always)]
    pub fn regs(&mut self) -> &mut Registers {
        // SAFETY: `Machine::emulate` lends its registers for as long as handlers run.
        unsafe { &mut *self.regs }
    }

    #[inline(always)]
    pub fn machine(&mut self) -> &mut Machine {
        // SAFETY: `Machine::emulate` lends the machine for as long as handlers run.
        unsafe { &mut *self.regs().machine }
    }

    #[inline(always)]
    pub fn get(&mut self, x: X) -> Term {
        self.regs().x[x.index()]
    }

    #[inline(always)]
    pub fn set(&mut self, x: X, term: Term) {
        self.regs().x[x.index()] = term;
    }

    #[inline(always)]
    pub fn stop(&mut self, stop: Stop, operand: usize) -> Flow {
        self.regs().message[0] = operand as u64;
        Flow::Stop(stop)
    }
}

pub(super) trait Operation: Layout {
    fn run(&self, cpu: &mut Cpu) -> Flow;

    /// The general case, on a machine whose H is up to date. It returns where to jump, or `None` for the next operation.
    fn slow(&self, _m: &mut Machine, _s: Address) -> Result<Option<Pc>> {
        unreachable!("the operation has no slow case")
    }
}

pub(super) type Handler = fn(Pc, *mut Registers, Address, Address) -> Stop;

/// Operations that one handler runs in turn: `(A, (B, ()))`.
pub(super) trait Sequence {
    fn run(pc: Pc, cpu: Cpu) -> Stop;
}

impl Sequence for () {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(pc: Pc, mut cpu: Cpu) -> Stop {
        if cfg!(debug_assertions) {
            cpu.regs().message = [pc.0 as u64, cpu.s.0 as u64];
            cpu.regs().h = cpu.h;
            return Stop::Step;
        }
        pc.handler()(pc, cpu.regs, cpu.h, cpu.s)
    }
}

/// Keeps a debug build from copying an operation into every sequence that has it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn perform<O: Operation>(pc: Pc, cpu: &mut Cpu) -> Flow {
    pc.operands::<O>().run(cpu)
}

impl<O: Operation, Rest: Sequence> Sequence for (O, Rest) {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(pc: Pc, mut cpu: Cpu) -> Stop {
        match perform::<O>(pc, &mut cpu) {
            Flow::Next => Rest::run(pc.past::<O>(), cpu),
            Flow::Follow(target) => Rest::run(target, cpu),
            Flow::Jump(target) => <()>::run(target, cpu),
            Flow::Slow => slow::<O>(pc, cpu.regs, cpu.h, cpu.s),
            Flow::Wake(target) => wake(target, cpu.regs, cpu.h, cpu.s),
            Flow::WakeNext => wake(pc.past::<O>(), cpu.regs, cpu.h, cpu.s),
            Flow::Stop(stop) => {
                cpu.regs().h = cpu.h;
                stop
            }
        }
    }
}

pub(super) fn handler<S: Sequence>(pc: Pc, regs: *mut Registers, h: Address, s: Address) -> Stop {
    S::run(pc, Cpu { regs, h, s })
}

#[inline(never)]
fn slow<O: Operation>(pc: Pc, regs: *mut Registers, h: Address, s: Address) -> Stop {
    /// Has the locals that a handler may not. Zero stands for an error.
    #[inline(never)]
    fn general<O: Operation>(pc: Pc, m: &mut Machine, s: Address) -> usize {
        match pc.operands::<O>().slow(m, s) {
            Ok(target) => target.unwrap_or(pc.past::<O>()).0,
            Err(error) => {
                m.raise(error);
                0
            }
        }
    }

    let mut cpu = Cpu { regs, h, s };
    cpu.regs().h = h;
    match general::<O>(pc, cpu.machine(), s) {
        0 => Stop::Raise,
        target => <()>::run(Pc(target), Cpu { h: cpu.regs().h, ..cpu }),
    }
}

#[cold]
#[inline(never)]
fn wake(pc: Pc, regs: *mut Registers, h: Address, s: Address) -> Stop {
    let mut cpu = Cpu { regs, h, s };
    let entry = cpu.regs().tr.minus(1);
    cpu.machine().note_wakeup(entry);
    <()>::run(pc, cpu)
}

impl Machine {
    /// Runs emulated code until it needs the run loop. It never returns [`Stop::Step`].
    #[inline(always)]
    pub(crate) fn emulate(&mut self, mut pc: Pc) -> Stop {
        self.regs.machine = &raw mut *self;
        let mut s = Address(0);
        loop {
            let h = self.regs.h;
            let stop = pc.handler()(pc, &raw mut *self.regs, h, s);
            if !cfg!(debug_assertions) || stop != Stop::Step {
                return stop;
            }
            (pc, s) = (Pc(self.regs.message[0] as usize), Address(self.regs.message[1] as usize));
        }
    }
}
