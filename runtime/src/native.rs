//! The routines that native code calls. Each expects H and TR in `Registers` if it uses them.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::BuiltinId;

use crate::error::Outcome;
use crate::machine::{Machine, Registers};
use crate::term::{Address, Term};

/// How a built-in ended.
#[repr(u64)]
pub enum Ending {
    Succeeded,
    Failed,
    /// The machine holds the error, and native code leaves with [`Exit::Raise`](crate::abi::Exit::Raise).
    Raised,
}

/// The registers of the machine that is running native code. Only that code can make one.
#[repr(transparent)]
pub struct Running(*mut Registers);

impl Running {
    #[inline(always)]
    fn machine<'a>(self) -> &'a mut Machine {
        // SAFETY: the run loop stores the machine's address before it enters native code, and waits for it.
        unsafe { &mut *(*self.0).machine }
    }
}

#[inline(always)]
fn ending(m: &mut Machine, outcome: Outcome) -> Ending {
    match outcome {
        Ok(true) => Ending::Succeeded,
        Ok(false) => Ending::Failed,
        Err(error) => {
            m.raise(error);
            Ending::Raised
        }
    }
}

/// Runs a built-in on `Registers::args`, from the module `context`.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_builtin(running: Running, id: u64, context: u64) -> Ending {
    let m = running.machine();
    m.context = Atom(context as u32);
    let outcome = m.run_builtin(BuiltinId(id as u32));
    ending(m, outcome)
}

/// As [`prolift_native_builtin`], with every binding trailed.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_tentative_builtin(running: Running, id: u64, context: u64) -> Ending {
    let m = running.machine();
    m.context = Atom(context as u32);
    let outcome = m.trailing_all(|m| m.run_builtin(BuiltinId(id as u32)));
    ending(m, outcome)
}

/// Unifies two terms, and trails the bindings of cells below `boundary`. Gives 1 for success.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_unify(running: Running, left: Term, right: Term, boundary: Address) -> u64 {
    let m = running.machine();
    let usual = std::mem::replace(&mut m.regs.hb, boundary);
    let unified = m.unify(left, right);
    m.regs.hb = usual;
    unified.into()
}

/// The standard order of two terms: -1, 0 or 1.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_compare(running: Running, left: Term, right: Term) -> i64 {
    running.machine().compare(left, right) as i64
}

/// Notes that the trail entry at `entry` binds a variable that may have attributes.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_note_binding(running: Running, entry: Address) {
    running.machine().note_wakeup(entry);
}

/// Reads the gauges of an instrumented executable.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_gauge(running: Running, heap: Address, trail: Address) {
    let m = running.machine();
    (m.regs.h, m.regs.tr) = (heap, trail);
    m.read_gauges();
}

/// Puts a copy of a static term, to which the program may assign, in `message[0]`.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_duplicate(running: Running, term: Term) -> Ending {
    let m = running.machine();
    let outcome = m.duplicate_term(term).map(|copy| m.regs.message[0] = copy.bits());
    ending(m, outcome.map(|()| true))
}

/// The bits of a function, named by its atom, of one or two floats. Native code checks that all three are finite.
#[unsafe(no_mangle)]
pub extern "C" fn prolift_native_math(_: Running, name: u64, left: u64, right: u64) -> u64 {
    let [x, y] = [left, right].map(f64::from_bits);
    let value = match Atom(name as u32) {
        Atom::SIN => x.sin(),
        Atom::COS => x.cos(),
        Atom::TAN => x.tan(),
        Atom::ATAN => x.atan(),
        Atom::EXP => x.exp(),
        Atom::LOG => x.ln(),
        Atom::POWER | Atom::CARET => x.powf(y),
        _ => f64::NAN,
    };
    value.to_bits()
}
