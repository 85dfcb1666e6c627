//! The processor time that this process has used.

use std::time::Duration;

#[cfg(unix)]
pub fn cpu_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(windows)]
pub fn cpu_time() -> Duration {
    unsafe extern "system" {
        fn GetCurrentProcess() -> isize;
        fn GetProcessTimes(process: isize, start: &mut u64, exit: &mut u64, kernel: &mut u64, user: &mut u64) -> i32;
    }
    let (mut kernel, mut user) = (0, 0);
    // SAFETY: each reference is a valid place for a FILETIME, which counts in units of 100 ns.
    unsafe { GetProcessTimes(GetCurrentProcess(), &mut 0, &mut 0, &mut kernel, &mut user) };
    Duration::from_nanos((kernel + user) * 100)
}
