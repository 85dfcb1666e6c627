//! The worker threads, and the cores that they take turns on.
//!
//! Invariant: a thread that waits for a worker frees its core, so that worker can lend in its turn.

use std::sync::atomic::{AtomicIsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use super::loan::{Job, Loan, lock, receive_soon};
use crate::abi::Executable;
use crate::machine::Machine;
use crate::variant::Variant;

/// The variable of the environment that says how many threads may run at once.
const CORES_VARIABLE: &str = "PROLIFT_CORES";
/// With the value `always`, this one keeps lending from pausing.
const LENDING_VARIABLE: &str = "PROLIFT_LEND";
const MOST_CORES: usize = 256;
/// Bounds the threads that wait for one another.
const THREADS_PER_CORE: usize = 8;
/// How long a lender stays awake for a reply, and a worker for its next job.
const LENDER_VIGIL: Duration = Duration::from_micros(50);
const WORKER_VIGIL: Duration = Duration::from_micros(200);

struct Threads {
    idle: Vec<Sender<Job>>,
    /// How many more may be started.
    allowance: usize,
    is_closed: bool,
}

pub(super) struct Pool {
    executable: &'static Executable,
    pub never_pauses: bool,
    free_cores: AtomicIsize,
    threads: Mutex<Threads>,
}

impl Pool {
    /// There is none without an executable to make workers from, or where address space is too short for them.
    /// Nor has a variant of the machine any, since terms and frames are shared as the default lays them out.
    pub fn for_machine(m: &Machine) -> Option<Arc<Pool>> {
        let executable = m
            .engine
            .executable
            .filter(|_| Variant::BUILT == Variant::DEFAULT && crate::os::has_ample_address_space())?;
        let chosen = m.world.variable(CORES_VARIABLE).and_then(|count| count.parse().ok());
        let cores = chosen
            .or_else(|| Some(thread::available_parallelism().ok()?.get()))
            .filter(|&cores| cores > 1)?
            .min(MOST_CORES);
        let threads = Mutex::new(Threads { idle: Vec::new(), allowance: cores * THREADS_PER_CORE, is_closed: false });
        let never_pauses = m.world.variable(LENDING_VARIABLE).is_some_and(|mode| mode == "always");
        Some(Arc::new(Pool { executable, never_pauses, free_cores: AtomicIsize::new(cores as isize - 1), threads }))
    }

    #[inline]
    pub fn has_free_core(&self) -> bool {
        self.free_cores.load(Ordering::Relaxed) > 0
    }

    /// Lets every thread end once it has no job.
    pub fn close(&self) {
        *lock(&self.threads) = Threads { idle: Vec::new(), allowance: 0, is_closed: true };
    }

    /// Gives the job to a worker. One that finds none is dropped, which reads as given up.
    pub fn start(self: &Arc<Pool>, job: Job) {
        if let Some(worker) = self.idle_worker() {
            self.free_cores.fetch_sub(1, Ordering::Relaxed);
            let _ = worker.send(job);
        }
    }

    /// Whether the loan's reply is here, or comes within `patience`.
    pub fn wait_for(&self, loan: &mut Loan, patience: Duration) -> bool {
        loan.is_answered_soon(LENDER_VIGIL) || {
            self.free_cores.fetch_add(1, Ordering::Relaxed);
            let is_answered = loan.is_answered_within(patience);
            self.free_cores.fetch_sub(1, Ordering::Relaxed);
            is_answered
        }
    }

    fn idle_worker(self: &Arc<Pool>) -> Option<Sender<Job>> {
        let mut threads = lock(&self.threads);
        if let Some(worker) = threads.idle.pop() {
            return Some(worker);
        }
        threads.allowance = threads.allowance.checked_sub(1)?;
        let ((sender, jobs), pool) = (mpsc::channel(), self.clone());
        thread::Builder::new().spawn(move || pool.serve(jobs)).ok().map(|_| sender)
    }

    /// The machine lasts as long as the pool, since answers point to its static data.
    fn serve(self: Arc<Pool>, mut jobs: Receiver<Job>) {
        let mut m = Machine::of_executable(self.executable);
        (m.parallel.is_worker, *m.parallel.pool, m.streams.building) = (true, Some(Some(self.clone())), true);
        while let Some(job) = receive_soon(&jobs, WORKER_VIGIL).or_else(|| jobs.recv().ok()) {
            let reply = m.work(&job);

            let sender;
            (sender, jobs) = mpsc::channel();
            let mut threads = lock(&self.threads);
            if !threads.is_closed {
                threads.idle.push(sender);
            }
            drop(threads);
            self.free_cores.fetch_add(1, Ordering::Relaxed);
            // The lender may have stopped waiting.
            let _ = job.replies.send(reply);
        }
    }
}
