//! Environments, calls, returns and safe points.
//!
//! An operation that sets CP ends with its [`Site`], so the continuation is the next operation.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{BuiltinId, ProcedureId, Slot};

use super::*;
use crate::builtins::Builtin;
use crate::database::Dispatch;
use crate::engine::Action;
use crate::machine::frames::{Built, Placement, Site};
use crate::profile::Event;

layouts! {
    Allocate { size: u32 }
    Deallocate {}
    /// Points CP to the site, which follows the operation after this one.
    Link { site: Jump }
    /// Enters emulated code if `dispatch` leads straight to some, and otherwise stops with `id`.
    Execute { dispatch: Held<Dispatch>, id: u32, stop: Stop }
    ExecuteClosure { module: Atom, count: u32 }
    /// `gate` is the code of a site in emulated code.
    Proceed { gate: usize }
    /// Pops an environment of `count` registers, and runs the Rust function that is saved after them.
    ProceedRust { count: u32 }

    /// Jumps if a safe point has work to do.
    IfPending { target: Jump }
    /// Pushes an environment that holds the registers.
    Save { saved: Table<X> }
    Service {}
    /// Takes the registers back from the environment that [`Save`] pushed, and pops it.
    Restore { saved: Table<X> }

    RunBuiltin<N> { builtin: Held<Builtin>, id: u32, fail: Jump, args: [X; N], trail: Trail }
    /// Sets an argument of a built-in beyond those that [`RunBuiltin`] sets.
    SetArgument { src: X, index: u8 }
    SetContext { module: Atom }

    /// Tells the profiler what the procedure `id` does.
    Tally { id: u32, event: Event }
    ReadGauges {}
}

plain_operands!(Event, Stop);

impl Cpu {
    /// Continues at a site, in whichever engine it belongs to.
    #[inline(always)]
    pub(super) fn resume(&mut self, site: *const Site, gate: usize) -> Flow {
        // SAFETY: a site outlives the frames that point to it.
        let code = unsafe { (*site).code };
        if code != gate {
            std::hint::cold_path();
            return self.stop(Stop::Native, code);
        }
        Flow::Jump(Pc::after(site))
    }

    #[inline(always)]
    pub(super) fn run_rust(&mut self, function: Term, count: u32) -> Flow {
        self.regs().message[1] = Address::from_level(function).0 as u64;
        self.stop(Stop::Rust, count as usize)
    }

    /// Counts an inference, and runs `call` unless the fuel has run out.
    #[inline(always)]
    fn infer<O: Operation>(&mut self, operation: &O, call: impl FnOnce(&mut Cpu) -> Flow) -> Flow {
        self.regs().fuel -= 1;
        if self.regs().fuel < 0 {
            std::hint::cold_path();
            return self.stop(Stop::Refuel, Pc::of(operation).0);
        }
        call(self)
    }
}

simple! {
    Allocate(op, cpu) {
        cpu.framing(Built::ENVIRONMENTS_MOVE_H, |regs| regs.allocate(op.size as usize));
        Flow::Next
    }
    Deallocate(_, cpu) {
        cpu.regs().deallocate();
        Flow::Next
    }
    Link(op, cpu) {
        cpu.regs().cp = op.site.target().0 as *const Site;
        Flow::Next
    }
    Execute(op, cpu) {
        cpu.infer(op, |cpu| match *op.dispatch.get() {
            Dispatch::Direct(next) if let Action::Emulate(entry) = next.action() => Flow::Jump(entry),
            _ => cpu.stop(op.stop, op.id as usize),
        })
    }
    ExecuteClosure(op, cpu) {
        cpu.infer(op, |cpu| {
            cpu.regs().message[1] = op.count.into();
            cpu.stop(Stop::Closure, op.module.0 as usize)
        })
    }
    Proceed(op, cpu) {
        let site = cpu.regs().cp;
        cpu.resume(site, op.gate)
    }
    ProceedRust(op, cpu) {
        let frame = cpu.regs().e;
        for index in 0..op.count as u16 {
            cpu.set(X(index), frame.slot(Slot(index.into())).read());
        }
        cpu.regs().deallocate();
        cpu.run_rust(frame.slot(Slot(op.count)).read(), op.count)
    }
    IfPending(op, cpu) {
        let limit = cpu.regs().heap_limit;
        if cpu.h >= limit {
            std::hint::cold_path();
            return Flow::Jump(op.target.target());
        }
        Flow::Next
    }
    Save(op, cpu) {
        let saved = op.saved.items();
        cpu.framing(Built::ENVIRONMENTS_MOVE_H, |regs| regs.allocate(saved.len()));
        for (slot, &x) in (0..).zip(saved) {
            let term = cpu.get(x);
            cpu.regs().e.slot(Slot(slot)).write(term);
        }
        Flow::Next
    }
    Service(_, _) {
        Flow::Stop(Stop::Service)
    }
    Restore(op, cpu) {
        for (slot, &x) in (0..).zip(op.saved.items()) {
            let term = cpu.regs().e.slot(Slot(slot)).read();
            cpu.set(x, term);
        }
        cpu.regs().deallocate();
        Flow::Next
    }
    SetArgument(op, cpu) {
        let term = cpu.get(op.src);
        if let Some(argument) = cpu.regs().args.get_mut(usize::from(op.index)) {
            *argument = term;
        }
        Flow::Next
    }
    SetContext(op, cpu) {
        cpu.machine().context = op.module;
        Flow::Next
    }
}

impl<const N: usize> Operation for RunBuiltin<N> {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    #[inline(always)]
    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        for (index, &x) in self.args.iter().enumerate() {
            m.regs.args[index] = m.x(x);
        }
        match m.trailing(self.trail, self.builtin.get().run) {
            Ok(success) => branch(success, &self.fail),
            Err(error) => Err(m.blame_builtin(error, BuiltinId(self.id))),
        }
    }
}

impl Operation for Tally {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        m.tally(ProcedureId(self.id), self.event);
        Ok(None)
    }
}

impl Operation for ReadGauges {
    #[inline(always)]
    fn run(&self, _: &mut Cpu) -> Flow {
        Flow::Slow
    }

    fn slow(&self, m: &mut Machine, _: Address) -> Result<Option<Pc>> {
        m.read_gauges();
        Ok(None)
    }
}
