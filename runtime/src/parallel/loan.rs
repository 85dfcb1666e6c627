//! What passes between a lender and a worker about one goal.
//!
//! Invariant: a worker that uses the lender's memory has stopped by the time its loan is gone.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::parcel::Parcel;
use crate::engine::Bell;
use crate::flags::Flags;
use crate::machine::frames::Choice;
use crate::memory::Plot;
use crate::term::Term;

/// How often a lender looks whether a plot has been vacated.
const GLANCE: Duration = Duration::from_micros(100);

/// A module, a name and an arity.
pub(super) type Indicator = (Box<str>, Box<str>, u32);

pub(super) struct Order {
    /// `Variables-Goal`.
    pub goal: Parcel,
    pub variable_count: usize,
    pub flags: Flags,
    /// The predicates that the worker must not call. The list only ever grows.
    pub changed: Arc<[Indicator]>,
    pub plot: Option<Plot>,
}

impl Order {
    pub fn lends_memory(&self) -> bool {
        self.plot.is_some() || self.goal.term.has_shared_parts
    }
}

/// The values of a goal's variables, as a list.
pub(super) enum Values {
    /// With the words that the worker took from the plot.
    InPlot(Term, usize),
    Packed(Parcel),
}

pub(super) enum Reply {
    Answer { values: Values, is_last: bool },
    Fails,
    GivenUp,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Wish {
    #[default]
    GoOn,
    Vacate,
    Stop,
}

#[derive(Default)]
pub(super) struct Contact {
    pub wish: Wish,
    /// The worker's, while it is at work.
    pub bell: Option<Bell>,
}

/// The worker's side of a loan.
pub(super) struct Job {
    pub order: Arc<Order>,
    pub contact: Arc<Mutex<Contact>>,
    /// Takes the reply, and the time that solving the goal took.
    pub replies: Sender<(Reply, Duration)>,
}

/// The lender's side. Dropping it stops the worker.
pub(super) struct Loan {
    pub order: Arc<Order>,
    /// The choice point that is resumed when the left goal fails.
    pub level: Choice,
    /// What the loan has cost the lender.
    pub cost: Duration,
    pub reply: Option<(Reply, Duration)>,
    contact: Arc<Mutex<Contact>>,
    replies: Receiver<(Reply, Duration)>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Looks for a message without sleeping, since waking up again can take longer than a short goal.
pub(super) fn receive_soon<T>(receiver: &Receiver<T>, patience: Duration) -> Option<T> {
    let start = Instant::now();
    loop {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) if start.elapsed() < patience => thread::yield_now(),
            other => return other.ok(),
        }
    }
}

impl Loan {
    pub fn new(order: Order, level: Choice) -> (Loan, Job) {
        let (order, contact, (sender, replies)) = (Arc::new(order), Arc::default(), mpsc::channel());
        let job = Job { order: order.clone(), contact: Arc::clone(&contact), replies: sender };
        (Loan { order, level, cost: Duration::ZERO, reply: None, contact, replies }, job)
    }

    /// Whether the reply is here, or comes before long.
    pub fn is_answered_soon(&mut self, patience: Duration) -> bool {
        self.reply = self.reply.take().or_else(|| receive_soon(&self.replies, patience));
        self.reply.is_some()
    }

    /// As [`Loan::is_answered_soon`], but asleep. A job that was dropped has been given up.
    pub fn is_answered_within(&mut self, patience: Duration) -> bool {
        self.reply = self.reply.take().or_else(|| match self.replies.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => None,
            other => Some(other.unwrap_or((Reply::GivenUp, Duration::ZERO))),
        });
        self.reply.is_some()
    }

    fn tell(&self, wish: Wish) {
        let mut contact = lock(&self.contact);
        contact.wish = wish;
        contact.bell.iter().for_each(Bell::ring);
    }

    /// Waits until the worker has replied or has left its plot.
    pub fn evict(&mut self) {
        if let Some(plot) = self.order.plot.clone().filter(Plot::is_occupied) {
            self.tell(Wish::Vacate);
            while plot.is_occupied() && !self.is_answered_within(GLANCE) {}
        }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if self.reply.is_none() {
            self.tell(Wish::Stop);
            while self.order.lends_memory() && !self.is_answered_within(Duration::from_secs(1)) {}
        }
    }
}
