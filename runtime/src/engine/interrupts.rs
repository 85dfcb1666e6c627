//! Alarms and the operating system's signals.
//!
//! A thread, started on first use, watches for them and trips the heap limit until a safe point has taken
//! them. A trip that races with the machine's own setting of the limit is thus only late.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use prolift_frontend::atom::Atom;
use rustc_hash::FxHashMap;

use super::{Next, Scope};
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{StoredTerm, Term};

const RETRIP: Duration = Duration::from_millis(1);
const SIGNAL_CHECK: Duration = Duration::from_millis(5);
const IDLE: Duration = Duration::from_secs(3600);
const WATCHER_STACK: usize = 64 << 10;

/// A bit for each signal that has arrived. Signals belong to the process, and a handler can reach nothing else.
static ARRIVED: AtomicU64 = AtomicU64::new(0);

extern "C" fn note_signal(number: libc::c_int) {
    ARRIVED.fetch_or(1 << number, Ordering::Relaxed);
}

/// What a signal does.
pub(crate) enum Response {
    Default,
    Ignore,
    Call(StoredTerm),
}

#[derive(Default)]
struct Orders {
    deadline: Option<Instant>,
    /// A bit for each signal that this machine handles.
    signals: u64,
    is_dismissed: bool,
}

#[derive(Default)]
struct Shared {
    orders: Mutex<Orders>,
    changed: Condvar,
    is_due: AtomicBool,
}

impl Shared {
    fn orders(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn watch(&self, heap_limit: &AtomicUsize) {
        let mut orders = self.orders();
        while !orders.is_dismissed {
            let mut pause = orders.deadline.map_or(IDLE, |deadline| deadline.saturating_duration_since(Instant::now()));
            if pause.is_zero() || ARRIVED.load(Ordering::Relaxed) & orders.signals != 0 {
                self.is_due.store(true, Ordering::Release);
                heap_limit.store(0, Ordering::Release);
                pause = RETRIP;
            } else if orders.signals != 0 {
                pause = pause.min(SIGNAL_CHECK);
            }
            orders = self.changed.wait_timeout(orders, pause).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

/// Lets another thread bring a machine to a safe point.
pub(crate) struct Bell(Arc<Shared>);

impl Bell {
    pub fn ring(&self) {
        self.0.orders().deadline = Some(Instant::now());
        self.0.changed.notify_one();
    }

    pub fn silence(&self) {
        self.0.orders().deadline = None;
    }
}

#[derive(Default)]
pub(super) struct Interrupts {
    watcher: Option<(Arc<Shared>, JoinHandle<()>)>,
    alarm: Option<StoredTerm>,
    handlers: FxHashMap<u32, StoredTerm>,
}

impl Interrupts {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.alarm.iter().chain(self.handlers.values()).for_each(|goal| goal.mark_atoms(mark));
    }

    /// The goal of the alarm or of a signal, if one is due. It is then no longer due.
    fn take_due(&mut self) -> Option<StoredTerm> {
        let (shared, _) = self.watcher.as_ref().filter(|(shared, _)| shared.is_due.swap(false, Ordering::Acquire))?;
        let mut orders = shared.orders();
        if orders.deadline.take_if(|deadline| *deadline <= Instant::now()).is_some() {
            return self.alarm.take();
        }
        let number = (ARRIVED.load(Ordering::Relaxed) & orders.signals).checked_ilog2()?;
        ARRIVED.fetch_and(!(1 << number), Ordering::Relaxed);
        self.handlers.get(&number).cloned()
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        if let Some((shared, thread)) = self.watcher.take() {
            shared.orders().is_dismissed = true;
            shared.changed.notify_one();
            // The thread has nothing to report.
            _ = thread.join();
        }
    }
}

impl Machine {
    fn instruct_watcher(&mut self, change: impl FnOnce(&mut Orders)) -> Result<()> {
        let (shared, _) = match &mut self.engine.interrupts.watcher {
            Some(watcher) => watcher,
            none => {
                // SAFETY: the registers are boxed, and the machine joins the thread before it drops them.
                let heap_limit = unsafe { AtomicUsize::from_ptr(&raw mut self.regs.heap_limit.0) };
                let shared = Arc::new(Shared::default());
                let (theirs, builder) = (shared.clone(), std::thread::Builder::new().stack_size(WATCHER_STACK));
                let thread = builder.spawn(move || theirs.watch(heap_limit)).map_err(|_| Error::resource("threads"))?;
                none.insert((shared, thread))
            }
        };
        change(&mut shared.orders());
        shared.changed.notify_one();
        Ok(())
    }

    /// Has a safe point call a goal after a delay, in place of any earlier alarm.
    pub(crate) fn set_alarm(&mut self, alarm: Option<(Duration, StoredTerm)>) -> Result<()> {
        let (delay, goal) = alarm.unzip();
        self.engine.interrupts.alarm = goal;
        self.instruct_watcher(|orders| orders.deadline = delay.and_then(|delay| Instant::now().checked_add(delay)))
    }

    /// A bell for a machine that sets no alarm.
    pub(crate) fn bell(&mut self) -> Result<Bell> {
        if self.engine.interrupts.watcher.is_none() {
            self.set_alarm(None)?;
        }
        let shared = self.engine.interrupts.watcher.as_ref().map(|(shared, _)| shared.clone());
        Ok(Bell(shared.expect("an alarm has a watcher")))
    }

    /// Sets what a signal below 64 does. Returns false if the system does not let it be changed.
    pub(crate) fn trap_signal(&mut self, number: u32, response: Response) -> Result<bool> {
        let action = match response {
            Response::Default => libc::SIG_DFL,
            Response::Ignore => libc::SIG_IGN,
            Response::Call(_) => note_signal as *const () as libc::sighandler_t,
        };
        // SAFETY: the handler only sets a bit atomically.
        if unsafe { libc::signal(number as libc::c_int, action) } == libc::SIG_ERR as libc::sighandler_t {
            return Ok(false);
        }
        let handlers = &mut self.engine.interrupts.handlers;
        match response {
            Response::Call(goal) => handlers.insert(number, goal),
            _ => handlers.remove(&number),
        };
        let signals = handlers.keys().fold(0, |bits, number| bits | 1 << number);
        self.instruct_watcher(|orders| orders.signals = signals).map(|()| true)
    }

    /// Calls `'$interrupt'/1` on the goal of an alarm or a signal, if one is due and may run here.
    #[inline]
    pub(super) fn start_interrupt(&mut self) -> Result<Option<Next>> {
        if self.scope(Scope::Blocked) != Term::NIL || self.engine.unwinding.is_some() {
            return Ok(None);
        }
        let Some(goal) = self.engine.interrupts.take_due() else { return Ok(None) };
        self.regs.x[0] = self.restore(&goal)?;
        Ok(Some(Next::Call(self.system_entry("$interrupt", 1))))
    }
}
