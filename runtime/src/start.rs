//! Where an executable starts.

use std::ffi::{CStr, c_char, c_int};

use crate::abi::Executable;
use crate::machine::Machine;

/// Runs the program in `executable`, and returns its exit status.
///
/// # Safety
///
/// `argc` and `argv` must be those of `main`, and `executable` must come from the compiler that goes with this runtime.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prolift_main(
    argc: c_int,
    argv: *const *const c_char,
    executable: &'static Executable,
) -> c_int {
    // SAFETY: the caller's promise.
    run(unsafe { Machine::start(executable, argc, argv) }, Machine::run_program)
}

/// Where an executable that measures itself starts instead. The linker leaves this code out of any other.
///
/// # Safety
///
/// As for [`prolift_main`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn prolift_main_measured(
    argc: c_int,
    argv: *const *const c_char,
    executable: &'static Executable,
) -> c_int {
    // SAFETY: the caller's promise.
    run(unsafe { Machine::start(executable, argc, argv) }, |machine| match machine.loader.saved.profile.take() {
        None => machine.run_experiment(),
        Some(request) => machine.profile_program(&request).unwrap_or_else(|error| {
            eprintln!("error: cannot profile the program: {error}");
            libc::EXIT_FAILURE
        }),
    })
}

fn run(machine: Box<Machine>, program: impl FnOnce(&mut Machine) -> c_int) -> c_int {
    // The system takes the memory back sooner than a walk over the database would.
    program(Box::leak(machine))
}

impl Machine {
    /// A machine that holds the program in `executable`, and has run none of it.
    ///
    /// # Safety
    ///
    /// As for [`prolift_main`].
    pub(crate) unsafe fn start(
        executable: &'static Executable,
        argc: c_int,
        argv: *const *const c_char,
    ) -> Box<Machine> {
        // SAFETY: `argv` holds `argc` strings that end in a zero.
        let argument = |index| unsafe { CStr::from_ptr(*argv.add(index)) }.to_string_lossy().into_owned();
        let mut machine = Machine::of_executable(executable);
        machine.set_arguments((0..argc.max(0) as usize).map(argument).collect());
        machine
    }

    pub(crate) fn of_executable(executable: &'static Executable) -> Box<Machine> {
        // SAFETY: the image is read-only data of the executable, of this length, that `save_image` wrote.
        let mut machine =
            unsafe { Machine::from_image(std::slice::from_raw_parts(executable.image, executable.image_bytes)) };
        machine.attach(executable);
        machine
    }
}
