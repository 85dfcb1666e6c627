//! Which tables are unfinished, which calls wait for them, and when a group of them is complete.
//!
//! Unfinished tables stand on a completion stack in the order of their first calls. A generator that depends
//! on nothing older than itself leads a component: itself and every table above it. The leader resumes the
//! component's consumers until none has an unread answer, and then all its tables are complete. No answer
//! leaves a component before that.
//!
//! Invariant: whatever was made after a generator started lies above its marks, so completing or abandoning
//! it is a truncation.

use super::continuation::Continuation;
use super::table::{AnswerIndex, Cursor, Table};
use super::{Request, Store, TableId};
use crate::error::{Error, Result};
use crate::machine::frames::Choice;
use crate::term::Flat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ConsumerId(pub u32);

/// A suspended call.
pub(super) struct Consumer {
    pub table: TableId,
    /// Its first unread answer.
    pub cursor: Cursor,
    pub continuation: Continuation,
    /// The table that its continuation adds answers to, by position.
    owner: u32,
    next: ConsumerId,
}

/// The first and last of some consumers, which are linked through their `next`. Each is in at most one queue.
#[derive(Clone, Copy, Default)]
struct Queue(Option<(ConsumerId, ConsumerId)>);

impl Queue {
    fn of(consumer: ConsumerId) -> Queue {
        Queue(Some((consumer, consumer)))
    }

    fn first(self) -> Option<ConsumerId> {
        self.0.map(|(first, _)| first)
    }

    #[inline(always)]
    fn append(&mut self, other: Queue, consumers: &mut [Consumer]) {
        match (&mut self.0, other.0) {
            (_, None) => {}
            (None, _) => *self = other,
            (Some((_, last)), Some((first, new_last))) => {
                consumers[last.0 as usize].next = first;
                *last = new_last;
            }
        }
    }

    fn pop(&mut self, consumers: &[Consumer]) -> Option<ConsumerId> {
        let (first, last) = self.0?;
        self.0 = (first != last).then(|| (consumers[first.0 as usize].next, last));
        Some(first)
    }
}

/// What a table needs only until it is complete.
struct Unfinished {
    table: TableId,
    index: AnswerIndex,
    /// The consumers that have read all of its answers.
    waiting: Queue,
    is_abolished: bool,
}

/// The first call of a variant, while it runs the clauses or leads its component.
pub(super) struct Generator {
    pub table: TableId,
    pub request: Request,
    /// The choice point that it comes back to when it has run out of work, or when a ball is thrown.
    pub choice: Choice,
    position: u32,
    /// The lowest position of a table that it depends on.
    depends_on: u32,
    /// The table whose code is running: its own, or the owner of the consumer that it has resumed.
    running: u32,
    first_consumer: ConsumerId,
    ready: Queue,
}

#[derive(Default)]
pub(super) struct Schedule {
    unfinished: Vec<Unfinished>,
    generators: Vec<Generator>,
    consumers: Vec<Consumer>,
    pub bytes: usize,
}

/// Vectors with more room than this give it back when the outermost evaluation ends.
const KEPT_CAPACITY: usize = 1024;

const UNFINISHED_BYTES: usize = size_of::<Unfinished>() + size_of::<Generator>();

impl Schedule {
    #[inline(always)]
    pub(super) fn generator(&self) -> Option<&Generator> {
        self.generators.last()
    }

    #[inline(always)]
    pub(super) fn consumer(&mut self, id: ConsumerId) -> &mut Consumer {
        &mut self.consumers[id.0 as usize]
    }

    pub(super) fn continuations(&self) -> impl Iterator<Item = &Continuation> {
        self.consumers.iter().map(|consumer| &consumer.continuation)
    }

    #[inline(always)]
    pub(super) fn is_running_above(&self, choice: Choice) -> bool {
        self.generator().is_some_and(|generator| generator.choice > choice)
    }

    /// Makes sure that [`Schedule::start`] needs no more memory.
    pub(super) fn reserve(&mut self) -> Result<()> {
        self.unfinished.try_reserve(1).and(self.generators.try_reserve(1)).map_err(|_| Error::resource("memory"))
    }

    pub(super) fn start(&mut self, store: &mut Store, table: TableId, request: Request, choice: Choice) {
        let position = self.unfinished.len() as u32;
        store[table].position = Some(position);
        let (index, waiting) = Default::default();
        self.unfinished.push(Unfinished { table, index, waiting, is_abolished: false });
        self.generators.push(Generator {
            table,
            request,
            choice,
            position,
            depends_on: position,
            running: position,
            first_consumer: ConsumerId(self.consumers.len() as u32),
            ready: Queue::default(),
        });
        self.bytes += UNFINISHED_BYTES;
    }

    /// The table that the running code adds answers to, and its index.
    #[inline(always)]
    pub(super) fn running(&self) -> Option<(TableId, &AnswerIndex)> {
        let entry = &self.unfinished[self.generator()?.running as usize];
        Some((entry.table, &entry.index))
    }

    /// Adds an answer to the running table, and wakes the consumers that wait for it.
    #[inline]
    pub(super) fn add_answer(&mut self, store: &mut Store, answer: &Flat, replaced: Option<Cursor>) -> Result<()> {
        let generator = self.generators.last_mut().expect("a table is running");
        let entry = &mut self.unfinished[generator.running as usize];
        let table = &mut store[entry.table];
        let (table_bytes, index_bytes) = (table.bytes(), entry.index.bytes());
        entry.index.add(table, answer, replaced)?;
        store.bytes += table.bytes() - table_bytes;
        self.bytes += entry.index.bytes() - index_bytes;
        generator.ready.append(std::mem::take(&mut entry.waiting), &mut self.consumers);
        Ok(())
    }

    /// Makes the running code a consumer of an unfinished table.
    pub(super) fn suspend(&mut self, store: &Store, id: TableId, continuation: Continuation) -> Result<()> {
        self.consumers.try_reserve(1).map_err(|_| Error::resource("memory"))?;
        let (table, new) = (&store[id], ConsumerId(self.consumers.len() as u32));
        let position = table.position.expect("the table is unfinished");
        let generator = self.generators.last_mut().expect("an unfinished table has a leader");
        generator.depends_on = generator.depends_on.min(position);
        self.bytes += size_of::<Consumer>() + continuation.bytes();
        let cursor = table.start();
        self.consumers.push(Consumer { table: id, cursor, continuation, owner: generator.running, next: new });
        let queue = if table.has_answer(cursor) {
            &mut generator.ready
        } else {
            &mut self.unfinished[position as usize].waiting
        };
        queue.append(Queue::of(new), &mut self.consumers);
        Ok(())
    }

    /// The consumer that the newest generator must resume, if it is a leader with work left. The consumer stays
    /// at the head of the queue, since a cut may stop it before it has read every answer.
    pub(super) fn next_consumer(&mut self, store: &Store) -> Option<ConsumerId> {
        let leader = self.generators.last_mut().filter(|generator| generator.depends_on == generator.position)?;
        loop {
            let id = leader.ready.first()?;
            let consumer = &self.consumers[id.0 as usize];
            let table = &store[consumer.table];
            let is_wanted = !store[self.unfinished[consumer.owner as usize].table].is_complete;
            if is_wanted && table.has_answer(consumer.cursor) {
                leader.running = consumer.owner;
                return Some(id);
            }
            leader.ready.pop(&self.consumers);
            if is_wanted && let Some(position) = table.position {
                self.unfinished[position as usize].waiting.append(Queue::of(id), &mut self.consumers);
            }
        }
    }

    /// Ends the newest generator, which has no consumer to resume. A leader's component is complete, and any
    /// other generator's work passes to its caller.
    pub(super) fn finish(&mut self, store: &mut Store) -> Generator {
        let generator = self.generators.pop().expect("a generator's choice point is gone when it is");
        if generator.depends_on < generator.position {
            let caller = self.generators.last_mut().expect("an unfinished table has a leader");
            caller.depends_on = caller.depends_on.min(generator.depends_on);
            caller.ready.append(generator.ready, &mut self.consumers);
            return generator;
        }
        self.truncate(&generator, |entry| {
            let table = &mut store[entry.table];
            let before = table.bytes();
            (table.position, table.is_complete) = (None, true);
            table.compact();
            store.bytes -= before - table.bytes();
            if entry.is_abolished {
                store.unlist(entry.table);
                store.retired.push(entry.table);
            }
        });
        generator
    }

    /// Drops every generator above `newest`, with the tables and consumers that were made under it.
    #[cold]
    pub(super) fn abandon(&mut self, newest: Choice, store: &mut Store) {
        let kept = self.generators.partition_point(|generator| generator.choice <= newest);
        let Some(oldest) = self.generators.drain(kept..).next() else { return };
        let dropped = &self.consumers[oldest.first_consumer.0 as usize..];
        let mut awaited: Vec<u32> = dropped.iter().filter_map(|consumer| store[consumer.table].position).collect();
        awaited.retain(|&position| position < oldest.position);
        awaited.sort_unstable();
        awaited.dedup();
        for position in awaited {
            let waiting = &mut self.unfinished[position as usize].waiting;
            let mut before = std::mem::take(waiting);
            while let Some(id) = before.pop(&self.consumers) {
                if id < oldest.first_consumer {
                    waiting.append(Queue::of(id), &mut self.consumers);
                }
            }
        }
        self.truncate(&oldest, |entry| {
            store.unlist(entry.table);
            store.free(entry.table);
        });
    }

    /// Removes the consumers and the unfinished tables from `generator` up.
    #[inline(always)]
    fn truncate(&mut self, generator: &Generator, mut leave: impl FnMut(&Unfinished)) {
        for consumer in self.consumers.drain(generator.first_consumer.0 as usize..) {
            self.bytes -= size_of::<Consumer>() + consumer.continuation.bytes();
        }
        for entry in self.unfinished.drain(generator.position as usize..) {
            self.bytes -= UNFINISHED_BYTES + entry.index.bytes();
            leave(&entry);
        }
        if self.generators.is_empty() && self.unfinished.capacity().max(self.consumers.capacity()) > KEPT_CAPACITY {
            *self = Schedule::default();
        }
    }

    /// Has `table` abolished once its component is complete, and tells whether that is still to come.
    pub(super) fn abolish_when_complete(&mut self, table: &Table) -> bool {
        table.position.inspect(|&position| self.unfinished[position as usize].is_abolished = true).is_some()
    }
}
