//! The run loop, and the work of a safe point.
//!
//! Compiled code polls for itself. The loop polls on each side of a predicate that is written in Rust.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{PredicateId, ProcedureId};

use super::{Action, Next, Retry};
use crate::abi::Exit;
use crate::emulator::{Entry, Stop};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::memory::SafePoint;
use crate::term::{Address, Term};

/// Calls the predicate whose id follows its arguments.
static CALL: Retry = Retry(|m| {
    let id = m.regs.x[m.restored() - 1].small_value();
    m.call_predicate(PredicateId(id as u32))
});

/// Runs `call/N` in the module that follows its arguments.
static CALL_CLOSURE: Retry = Retry(|m| {
    let count = m.restored() - 1;
    m.call_closure(m.regs.x[count].as_atom().unwrap_or(Atom::USER), count)
});

/// Continues at a site, in whichever engine it belongs to.
#[inline(always)]
fn resume(site: *const Site, gate: usize) -> Next {
    // SAFETY: a query's own frames lie above the base ones, so this is a site, which outlives the frame.
    let code = unsafe { (*site).code };
    if code == gate { Next::Emulate(Entry::after(site)) } else { Next::Native(code) }
}

impl Machine {
    /// Runs until a query has an answer or has none. An error is a halt or a deferral.
    pub(super) fn run(&mut self, first: Next) -> Outcome {
        let mut next = first;
        loop {
            let step = match next.action() {
                Action::Proceed if self.regs.is_pending() => self.serve(),
                Action::Proceed => Ok(self.continuation()),
                Action::Fail => self.backtrack(),
                Action::Call(id) => self.start_call(id),
                Action::Procedure(id) => Ok(self.start_procedure(id)),
                Action::Closure(module, count) => self.start_closure(module, count as usize),
                Action::Emulate(entry) => self.run_emulated(entry),
                Action::Native(code) => self.run_native(code),
                Action::Finish(has_answer) => return Ok(has_answer),
            };
            next = step.or_else(|error| self.throw(error))?;
        }
    }

    /// Continues at CP without polling.
    #[inline(always)]
    pub(super) fn continuation(&self) -> Next {
        resume(self.regs.cp, self.engine.gates.proceed)
    }

    /// Resumes the newest choice point. One that leads to Rust does not go through its stub.
    #[inline(always)]
    fn backtrack(&mut self) -> Result<Next> {
        let choice = self.regs.b;
        let Some(count) = self.saved_for_rust(choice) else {
            return Ok(resume(choice.alternative(), self.engine.gates.retry));
        };
        self.regs.restore_choice();
        self.regs.pop_choice();
        (0..count).for_each(|index| self.regs.x[usize::from(index as u16)] = choice.saved(index).read());
        self.regs.message[0] = count as u64;
        self.run_retry(Address::from_level(choice.saved(count).read()))
    }

    #[inline(always)]
    fn run_retry(&mut self, retry: Address) -> Result<Next> {
        // SAFETY: a stub's frame holds the address of a static `Retry`.
        (unsafe { &*(retry.0 as *const Retry) }.0)(self)
    }

    #[inline(always)]
    fn start_call(&mut self, id: PredicateId) -> Result<Next> {
        if self.regs.is_pending() && self.database.direct(id).is_none() {
            let arity = self.database.get(id).functor.arity as usize;
            return Ok(self.poll_before(&CALL, arity, Term::count(id.index())));
        }
        self.call_predicate(id)
    }

    #[inline(always)]
    fn start_closure(&mut self, module: Atom, count: usize) -> Result<Next> {
        if self.regs.is_pending() {
            return Ok(self.poll_before(&CALL_CLOSURE, count, Term::atom(module)));
        }
        self.call_closure(module, count)
    }

    /// Polls, and then runs `then` on the first `count` registers and `extra`.
    #[cold]
    fn poll_before(&mut self, then: &'static Retry, count: usize, extra: Term) -> Next {
        self.regs.x[count] = extra;
        self.push_continuation(then, count + 1);
        self.continuation()
    }

    #[inline(always)]
    fn run_emulated(&mut self, entry: Entry) -> Result<Next> {
        let stop = self.emulate(entry);
        let [first, second] = self.regs.message;
        match stop {
            Stop::Step => unreachable!("the emulator takes its own steps"),
            Stop::Refuel => {
                // The call that found no fuel is made again.
                self.regs.fuel += 1;
                self.refuel().map(|()| Next::Emulate(Entry(first as usize)))
            }
            Stop::Native => Ok(Next::Native(first as usize)),
            Stop::Call => self.start_call(PredicateId(first as u32)),
            Stop::Procedure => Ok(self.start_procedure(ProcedureId(first as u32))),
            Stop::Closure => self.start_closure(Atom(first as u32), second as usize),
            Stop::Rust => self.run_retry(Address(second as usize)),
            Stop::Service => self.serve(),
            Stop::Raise => Err(self.take_raised()),
        }
    }

    #[inline(always)]
    fn run_native(&mut self, code: usize) -> Result<Next> {
        let enter = self.engine.executable.and_then(|executable| executable.enter);
        self.regs.machine = &raw mut *self;
        // SAFETY: `code` is an entry or a site of the executable, whose code keeps the machine's invariants.
        let exit = unsafe { enter.expect("native code comes with its entry")(&raw mut *self.regs, code) };
        let [first, second] = self.regs.message;
        match exit {
            Exit::Proceed => Ok(Next::Emulate(Entry::after(self.regs.cp))),
            Exit::Retry => self.backtrack(),
            Exit::Call => self.start_call(PredicateId(first as u32)),
            Exit::CallClosure => self.start_closure(Atom(first as u32), second as u32 as usize),
            Exit::Resume => Ok(Next::Emulate(self.instruction(ProcedureId(first as u32), second as u32 as usize))),
            Exit::Raise => Err(self.take_raised()),
        }
    }

    #[cold]
    fn take_raised(&mut self) -> Error {
        self.engine.raised.take().expect("whoever stops for an error leaves it with the machine")
    }

    /// Does what a `poll` has stopped for, and continues at CP. No register is live.
    #[inline(never)]
    fn serve(&mut self) -> Result<Next> {
        if self.regs.b < self.regs.cleanup_level
            && let Some(handlers) = self.start_cut_cleanups()?
        {
            return Ok(handlers);
        }
        self.sample(false);
        self.make_room(SafePoint { registers: &mut [], frame: self.regs.cp })?;
        self.sample(true);
        if let Some(woken) = self.take_wakeups()? {
            self.regs.x[0] = woken;
            let wakeup = self.engine.wakeup.unwrap_or_else(|| self.system_entry("$wakeup", 1));
            self.engine.wakeup = Some(wakeup);
            return Ok(Next::Call(wakeup));
        }
        match self.start_interrupt()? {
            Some(handler) => Ok(handler),
            None => self.heed_lender().map(|()| self.continuation()),
        }
    }
}
