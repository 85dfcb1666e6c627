//! Interrupts the program as it uses processor time, notes where it is, and trips the heap limit.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::machine::Registers;

/// The kernel rounds this up to its own tick.
const PERIOD: libc::timespec = libc::timespec { tv_sec: 0, tv_nsec: 1_000_000 };

/// Stands for a program counter that cannot be read on this processor.
const SOMEWHERE: usize = 1;

struct Shared {
    /// Where the last tick found the program, or zero once that has been taken.
    counter: AtomicUsize,
    heap_limit: &'static AtomicUsize,
}

pub(super) struct Ticker {
    timer: libc::timer_t,
    /// A tick may still be on its way after the timer is gone, so this is never freed.
    shared: &'static Shared,
}

fn program_counter(_context: &libc::ucontext_t) -> usize {
    #[cfg(target_arch = "x86_64")]
    return _context.uc_mcontext.gregs[libc::REG_RIP as usize] as usize;
    #[cfg(target_arch = "aarch64")]
    return _context.uc_mcontext.pc as usize;
    #[cfg(target_arch = "riscv64")]
    return _context.uc_mcontext.__gregs[0] as usize;
    #[allow(unreachable_code)]
    SOMEWHERE
}

extern "C" fn tick(_: libc::c_int, info: *mut libc::siginfo_t, context: *mut libc::c_void) {
    // SAFETY: the kernel passes both, and a signal from a timer carries the value that the timer was made with.
    unsafe {
        if (*info).si_code == libc::SI_TIMER {
            let shared = &*(*info).si_value().sival_ptr.cast::<Shared>();
            shared.counter.store(program_counter(&*context.cast()), Ordering::Relaxed);
            shared.heap_limit.store(0, Ordering::Relaxed);
        }
    }
}

fn check(status: libc::c_int) -> io::Result<()> {
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

impl Ticker {
    /// Starts ticking for a machine that lives until the process ends.
    pub fn start(regs: &mut Registers) -> io::Result<Ticker> {
        // SAFETY: the registers are boxed and outlive every tick. Zeros are valid for the C structures, and
        // each pointer that is passed is to a local or to leaked memory.
        unsafe {
            let heap_limit = AtomicUsize::from_ptr(&raw mut regs.heap_limit.0);
            let shared: &Shared = Box::leak(Box::new(Shared { counter: AtomicUsize::new(0), heap_limit }));
            let (mut action, mut event): (libc::sigaction, libc::sigevent) = std::mem::zeroed();
            action.sa_sigaction = tick as *const () as libc::sighandler_t;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_RESTART;
            check(libc::sigaction(libc::SIGPROF, &action, std::ptr::null_mut()))?;
            (event.sigev_notify, event.sigev_signo) = (libc::SIGEV_SIGNAL, libc::SIGPROF);
            event.sigev_value.sival_ptr = std::ptr::from_ref(shared).cast_mut().cast();
            let mut timer = std::mem::zeroed();
            check(libc::timer_create(libc::CLOCK_THREAD_CPUTIME_ID, &mut event, &mut timer))?;
            let (ticker, setting) =
                (Ticker { timer, shared }, libc::itimerspec { it_interval: PERIOD, it_value: PERIOD });
            check(libc::timer_settime(timer, 0, &setting, std::ptr::null_mut())).map(|()| ticker)
        }
    }

    /// Where the program was at the last tick, if there has been one since the last call.
    pub fn take(&self) -> Option<usize> {
        Some(self.shared.counter.swap(0, Ordering::Relaxed)).filter(|&counter| counter != 0)
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        // SAFETY: the timer is this value's own.
        unsafe { libc::timer_delete(self.timer) };
    }
}
