//! The part of the machine that native code reads and writes directly.

use prolift_frontend::wam::REGISTER_COUNT;

use super::Machine;
use super::frames::{Choice, Environment, Site};
use crate::term::{Address, Term};

/// The most arguments that a deterministic built-in takes.
pub const BUILTIN_ARITY_LIMIT: usize = 12;

/// Native code finds this through its pinned register. While it runs, `h`, `tr` and the first few of
/// `x` are in processor registers and the fields here are stale.
#[repr(C)]
pub struct Registers {
    pub e: Environment,
    pub cp: *const Site,
    pub b: Choice,
    /// Bindings of cells below this are trailed. It is `b`'s heap top, or all ones during a tentative built-in.
    pub hb: Address,
    /// A `poll` has work to do once `h` reaches this. Whatever needs a safe point sets it to zero.
    pub heap_limit: Address,
    /// Whoever pushes a frame that ends beyond this trips `heap_limit`.
    pub stack_limit: Address,
    pub h: Address,
    pub tr: Address,
    /// Whoever cuts to a level below this trips `heap_limit`, so that a cleanup handler runs.
    pub cleanup_level: Choice,
    /// No built-in allocates beyond this.
    pub heap_end: Address,
    /// The operands of an [`Exit`](crate::abi::Exit) from native code, or the result of a routine it calls.
    pub message: [u64; 2],
    pub machine: *mut Machine,
    /// How many more calls the emulator may make before it returns to the run loop.
    pub fuel: i64,
    /// The arguments of a deterministic built-in.
    pub args: [Term; BUILTIN_ARITY_LIMIT],
    /// Whoever trails without using the heap, and takes TR beyond this, trips `heap_limit`.
    pub trail_limit: Address,
    pub x: [Term; REGISTER_COUNT],
}

/// Keeps a load apart from its neighbours. One wide load of words that have just been stored waits for them all.
#[inline(always)]
fn read_alone(register: &Term) -> Term {
    // SAFETY: a reference is valid to read.
    unsafe { std::ptr::read_volatile(register) }
}

impl Registers {
    pub(super) fn zeroed() -> Box<Registers> {
        // SAFETY: every field is an integer or a raw pointer. Zeroed pages cost nothing until they are touched.
        unsafe { Box::new_zeroed().assume_init() }
    }

    /// An argument of the running built-in.
    #[inline(always)]
    pub(crate) fn builtin_argument(&self, index: usize) -> Term {
        read_alone(&self.args[index])
    }

    /// Makes the first `count` of `x` the arguments of a built-in.
    #[inline(always)]
    pub(crate) fn pass_to_builtin(&mut self, count: usize) {
        self.args.iter_mut().zip(&self.x).take(count).for_each(|(argument, x)| *argument = read_alone(x));
    }

    /// Makes the next `poll` stop.
    #[inline(always)]
    pub(crate) fn trip(&mut self) {
        self.heap_limit = Address(0);
    }

    /// Whether a `poll` has work to do.
    #[inline(always)]
    pub(crate) fn is_pending(&self) -> bool {
        self.h >= self.heap_limit
    }
}
