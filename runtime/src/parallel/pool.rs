//! The worker threads, and the cores that they take turns on.
//!
//! Invariant: a thread that waits for a worker frees its core, so that worker can lend in its turn.

use std::sync::atomic::{AtomicIsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use prolift_frontend::atom::{Atom, Functor};

use super::parcel::Parcel;
use crate::abi::Executable;
use crate::engine::Bell;
use crate::error::Result;
use crate::flags::Flags;
use crate::machine::Machine;

/// The variable of the environment that says how many threads may run at once.
const CORES_VARIABLE: &str = "PROLIFT_CORES";
const MOST_CORES: usize = 256;
/// Bounds the threads that wait for one another.
const THREADS_PER_CORE: usize = 8;
const PATIENCE: Duration = Duration::from_millis(20);

/// A module, a name and an arity.
pub(super) type Indicator = (Box<str>, Box<str>, u32);

pub(super) struct Order {
    /// `Variables-Goal`.
    pub goal: Parcel,
    pub flags: Flags,
    /// The predicates that the worker must not call. The list only ever grows.
    pub changed: Arc<[Indicator]>,
}

pub(super) enum Reply {
    Answer { values: Parcel, is_last: bool },
    Fails,
    GivenUp,
}

#[derive(Default)]
enum Progress {
    #[default]
    Sent,
    Running(Bell),
    Over,
}

struct Job {
    order: Arc<Order>,
    progress: Arc<Mutex<Progress>>,
    reply: Sender<(Reply, Duration)>,
}

/// The lender's side of a job. Dropping it stops the worker.
pub(super) struct Loan {
    pub order: Arc<Order>,
    /// What lending has cost the lender.
    pub cost: Duration,
    pub is_checked: bool,
    pool: Arc<Pool>,
    progress: Arc<Mutex<Progress>>,
    reply: Receiver<(Reply, Duration)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Loan {
    /// The reply and the time that went into it, unless it is slow to come.
    pub fn wait(&self) -> Option<(Reply, Duration)> {
        self.pool.free_cores.fetch_add(1, Ordering::Relaxed);
        let received = self.reply.recv_timeout(PATIENCE);
        self.pool.free_cores.fetch_sub(1, Ordering::Relaxed);
        match received {
            Err(RecvTimeoutError::Timeout) => None,
            other => Some(other.unwrap_or((Reply::GivenUp, Duration::ZERO))),
        }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        let mut progress = lock(&self.progress);
        if let Progress::Running(bell) = std::mem::replace(&mut *progress, Progress::Over) {
            bell.ring();
        }
    }
}

struct Threads {
    idle: Vec<Sender<Job>>,
    /// How many more may be started.
    allowance: usize,
    is_closed: bool,
}

pub(super) struct Pool {
    executable: &'static Executable,
    free_cores: AtomicIsize,
    threads: Mutex<Threads>,
}

impl Pool {
    /// There is none without an executable to make workers from, or where address space is too short for them.
    pub fn for_machine(m: &Machine) -> Option<Arc<Pool>> {
        let executable = m.engine.executable.filter(|_| crate::os::has_ample_address_space())?;
        let chosen = m.world.variable(CORES_VARIABLE).and_then(|count| count.parse().ok());
        let cores = chosen
            .or_else(|| Some(thread::available_parallelism().ok()?.get()))
            .filter(|&cores| cores > 1)?
            .min(MOST_CORES);
        let threads = Mutex::new(Threads { idle: Vec::new(), allowance: cores * THREADS_PER_CORE, is_closed: false });
        Some(Arc::new(Pool { executable, free_cores: AtomicIsize::new(cores as isize - 1), threads }))
    }

    #[inline]
    pub fn has_free_core(&self) -> bool {
        self.free_cores.load(Ordering::Relaxed) > 0 && {
            let threads = lock(&self.threads);
            threads.allowance > 0 || !threads.idle.is_empty()
        }
    }

    /// Lets every thread end once it has no job.
    pub fn close(&self) {
        *lock(&self.threads) = Threads { idle: Vec::new(), allowance: 0, is_closed: true };
    }

    /// Gives the order, whose making began at `start`, to a worker if one can be had.
    pub fn lend(self: &Arc<Pool>, order: Order, start: Instant) -> Option<Loan> {
        let worker = self.idle_worker()?;
        let (order, progress, (sender, reply)) = (Arc::new(order), Arc::default(), mpsc::channel());
        self.free_cores.fetch_sub(1, Ordering::Relaxed);
        // A job that is not delivered is dropped, which reads as given up.
        let _ = worker.send(Job { order: order.clone(), progress: Arc::clone(&progress), reply: sender });
        Some(Loan { order, cost: start.elapsed(), is_checked: false, pool: self.clone(), progress, reply })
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

    fn serve(self: Arc<Pool>, mut jobs: Receiver<Job>) {
        let mut kept: Option<Box<Machine>> = None;
        while let Ok(job) = jobs.recv() {
            let current = kept.take().filter(|m| m.parallel.changed.len() == job.order.changed.len());
            let m = kept.insert(current.unwrap_or_else(|| self.new_worker(&job.order.changed)));
            let start = Instant::now();
            let reply = m.work(&job).unwrap_or(Reply::GivenUp);
            *lock(&job.progress) = Progress::Over;
            m.parallel.loans.clear();

            let sender;
            (sender, jobs) = mpsc::channel();
            let mut threads = lock(&self.threads);
            if !threads.is_closed {
                threads.idle.push(sender);
            }
            drop(threads);
            self.free_cores.fetch_add(1, Ordering::Relaxed);
            // The lender may have stopped waiting.
            let _ = job.reply.send((reply, start.elapsed()));
        }
    }

    fn new_worker(self: &Arc<Pool>, changed: &Arc<[Indicator]>) -> Box<Machine> {
        let mut m = Machine::of_executable(self.executable);
        for (module, name, arity) in changed.iter() {
            let (module, functor) = (m.intern(module), Functor::new(m.intern(name), *arity));
            m.disown_predicate(module, functor);
        }
        (m.parallel.is_worker, m.parallel.pool, m.parallel.changed) = (true, Some(Some(self.clone())), changed.clone());
        m.streams.building = true;
        m
    }
}

impl Machine {
    fn work(&mut self, job: &Job) -> Result<Reply> {
        // The bell calls a goal with an effect, so the worker gives up in a way that no `catch/3` sees.
        let effect = self.atom("nl");
        let effect = self.store(effect)?;
        let bell = self.hang_bell(effect)?;
        match &mut *lock(&job.progress) {
            sent @ Progress::Sent => *sent = Progress::Running(bell),
            _ => return Ok(Reply::GivenUp),
        }
        self.flags = job.order.flags.clone();
        let Some([variables, goal]) = job.order.goal.unpack(self)?.as_struct(Atom::MINUS) else {
            return Ok(Reply::GivenUp);
        };
        let query = self.open_query(goal, variables);
        let reply = self.next_answer(&query).and_then(|answer| {
            let is_last = !self.has_alternatives(&query);
            Ok(match answer {
                None => Reply::Fails,
                // The lender finds later answers by running the goal again, when the clauses may have changed.
                Some(_) if !is_last && self.parallel.has_read_dynamic => Reply::GivenUp,
                Some(values) => Reply::Answer { values: Parcel::pack(self, values)?, is_last },
            })
        });
        self.close_query(query).and(reply)
    }
}
