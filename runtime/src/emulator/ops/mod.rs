//! The emulator's operations. They are finer than WAM instructions; `merge` joins common runs of them.

mod arithmetic;
mod build;
mod call;
mod choice;
mod inspect;
mod read;
mod switch;

pub(super) use self::arithmetic::*;
pub(super) use self::build::*;
pub(super) use self::call::*;
pub(super) use self::choice::*;
pub(super) use self::inspect::*;
pub(super) use self::read::*;
pub(super) use self::switch::*;
use super::dispatch::{Cpu, Flow, Operation, Pc, Stop};
use super::operand::{Held, Jump, Table, Trail, X};
use crate::error::Result;
use crate::machine::{Machine, Registers};
use crate::term::representation::{Chosen, Representation};
use crate::term::{Address, Term};

/// Implements operations that have no slow case.
macro_rules! simple {
    ($($name:ident $(<$n:ident>)? ($op:pat, $cpu:pat) $body:block)*) => {$(
        impl $(<const $n: usize>)? Operation for $name $(<$n>)? {
            #[inline(always)]
            fn run(&self, $cpu: &mut Cpu) -> Flow {
                let $op = self;
                $body
            }
        }
    )*};
}
use simple;

impl Cpu {
    /// Runs `work`, which pushes or removes frames. It is lent H if `moves_h`.
    #[inline(always)]
    fn framing<T>(&mut self, moves_h: bool, work: impl FnOnce(&mut Registers) -> T) -> T {
        if !moves_h {
            return work(self.regs());
        }
        self.regs().h = self.h;
        let outcome = work(self.regs());
        self.h = self.regs().h;
        outcome
    }

    /// Binds the variable at `cell`, and tells whether it has attributes.
    #[inline(always)]
    fn bind(&mut self, cell: Address, value: Term, trail: Trail) -> bool {
        let regs = self.regs();
        Chosen::bind(regs, cell, value, trail.boundary(regs.hb))
    }

    #[inline(always)]
    fn bind_and_go_on(&mut self, cell: Address, value: Term, trail: Trail) -> Flow {
        if self.bind(cell, value, trail) {
            std::hint::cold_path();
            return Flow::WakeNext;
        }
        Flow::Next
    }
}

impl Machine {
    #[inline(always)]
    fn x(&self, x: X) -> Term {
        self.regs.x[x.index()]
    }

    /// Runs `attempt`, which trails as `trail` says.
    #[inline(always)]
    fn trailing<T>(&mut self, trail: Trail, attempt: impl FnOnce(&mut Machine) -> T) -> T {
        let boundary = self.regs.hb;
        self.regs.hb = trail.boundary(boundary);
        let outcome = attempt(self);
        self.regs.hb = boundary;
        outcome
    }
}

/// The result of a slow case that succeeds or goes to `fail`.
#[inline(always)]
fn branch(success: bool, fail: &Jump) -> Result<Option<Pc>> {
    Ok((!success).then(|| fail.target()))
}
