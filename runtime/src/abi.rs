//! What an executable's generated object and the runtime agree on.

use crate::foreign::Thunk;
use crate::machine::Registers;
use crate::parallel::Lending;

/// Why native code returned to the runtime. It has stored H, TR and the registers that the exit needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Exit {
    /// Continue at CP, which is not native.
    Proceed,
    /// Resume the newest choice point, whose alternative is not native.
    Retry,
    /// Call the predicate `message[0]`.
    Call,
    /// Run `call/N` in the module `message[0]`, with N in `message[1]`.
    CallClosure,
    /// Emulate procedure `message[0]` from its instruction `message[1]`. That is the first instruction,
    /// a `cold`, `poll`, `eval` or `compare`, and it has had no effect yet.
    Resume,
    /// A built-in raised the error that the machine now holds.
    Raise,
}

/// The addresses of the native stubs that sites in emulated code hold. Both are zero without native code.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Gates {
    /// Returns [`Exit::Proceed`].
    pub proceed: usize,
    /// Returns [`Exit::Retry`].
    pub retry: usize,
}

/// The symbol `prolift_executable`, which the generated `main` passes to `prolift_main`.
#[repr(C)]
pub struct Executable {
    /// The saved state of the loaded program, aligned to 8 bytes.
    pub image: *const u8,
    pub image_bytes: usize,
    /// Loads H, TR and the argument registers, and jumps to `code`: a procedure's entry, or a site's code.
    /// `None` under the emulator.
    pub enter: Option<unsafe extern "C" fn(regs: *mut Registers, code: usize) -> Exit>,
    pub gates: Gates,
    pub procedure_count: usize,
    /// The native entry of each procedure, or zero.
    pub entries: *const usize,
    /// Where each procedure's WAM code starts in `wam`, and then where the last one ends.
    pub wam_offsets: *const u32,
    /// Each [`Procedure`](prolift_frontend::wam::Procedure) in `postcard` form.
    pub wam: *const u8,
    pub foreign_count: usize,
    /// A thunk for each of `Foreign::functions`.
    pub foreign: *const Thunk,
    /// The symbol `prolift_lending`, if the program has loaded `library(parallel)`.
    pub lending: Option<&'static Lending>,
}

// SAFETY: it points only to code and to data that is never written.
unsafe impl Sync for Executable {}

#[unsafe(export_name = "prolift_lending")]
pub static LENDING: Lending = crate::parallel::LENDING;

/// Names the sources of a runtime library, so that a compiler can tell whether the library is its own.
#[unsafe(export_name = "prolift_fingerprint")]
pub static FINGERPRINT: Option<&str> = option_env!("PROLIFT_FINGERPRINT");
