//! The open streams, their aliases, and the current input and output.
//!
//! A stream's term is `'$stream'(N)`. Numbers are never used twice, so closing a stream frees all of it
//! and a handle that outlives it names nothing.
//!
//! Invariants: the table is sorted by number and starts with the three standard streams, which never
//! close; every alias, and the current input and output, name an open stream.

mod device;
mod encoding;
mod input;
mod output;
mod position;
mod resolve;
mod sink;
mod stream;
#[cfg(test)]
mod tests;

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

pub use self::device::Device;
pub use self::encoding::Encoding;
pub use self::input::{Input, Scan};
pub use self::position::Position;
pub use self::resolve::{Content, Direction};
pub use self::sink::Sink;
pub use self::stream::{Buffering, EndOfStream, EofAction, Mode, Newline, Stream, Unrepresentable};
use crate::error::{Error, Part, Result};
use crate::term::Term;

/// The most bytes that one stream holds in memory.
pub const MEMORY_LIMIT: usize = 1 << 30;

/// The name of the functor of stream terms.
pub const HANDLE: &str = "$stream";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StreamId(pub usize);

impl StreamId {
    pub const INPUT: StreamId = StreamId(0);
    pub const OUTPUT: StreamId = StreamId(1);
    pub const ERROR: StreamId = StreamId(2);

    pub fn is_standard(self) -> bool {
        self <= StreamId::ERROR
    }
}

impl From<StreamId> for Part {
    fn from(id: StreamId) -> Part {
        Part::Compound(HANDLE, vec![Term::count(id.0).into()])
    }
}

/// The aliases of the standard streams, in the order of their numbers.
pub const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

/// Bytes that streams can be opened on, one at a time.
pub struct MemoryFile {
    /// Empty while a stream has them.
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
    pub stream: Option<StreamId>,
}

/// The default has no streams at all, and stands in while the real table is borrowed.
#[derive(Default)]
pub struct Streams {
    open: Vec<Stream>,
    next: usize,
    aliases: Vec<(Box<str>, StreamId)>,
    current: Option<[StreamId; 2]>,
    pub memory_files: FxHashMap<usize, MemoryFile>,
    /// Whether a directive is running at build time.
    pub building: bool,
    /// What a terminal shows when a line is wanted from it.
    pub prompt: String,
    /// Replaces the prompt once.
    pub next_prompt: Option<String>,
}

/// The state of the table before a directive runs at build time.
#[derive(Clone, Debug)]
pub struct Mark {
    next: usize,
    current: Option<[StreamId; 2]>,
}

impl Streams {
    /// A table of the standard streams. Making it asks nothing of the operating system.
    pub fn standard() -> Streams {
        let mut streams = Streams { prompt: "|: ".into(), ..Streams::default() };
        let devices = [(Device::Stdin, Mode::Read), (Device::Stdout, Mode::Append), (Device::Stderr, Mode::Append)];
        for ((device, mode), alias) in devices.into_iter().zip(STANDARD_ALIASES) {
            let mut stream = Stream::new(device, mode);
            stream.eof_action = EofAction::Reset;
            stream.unrepresentable = Unrepresentable::Unicode;
            let id = streams.add(stream);
            streams.set_alias(alias, id);
        }
        streams[StreamId::ERROR].set_buffering(Buffering::None);
        streams
    }

    /// A number that no stream or memory file has had.
    pub fn fresh_number(&mut self) -> usize {
        self.next += 1;
        self.next - 1
    }

    pub fn add(&mut self, mut stream: Stream) -> StreamId {
        let id = StreamId(self.fresh_number());
        stream.id = id;
        self.open.push(stream);
        id
    }

    #[inline]
    fn slot(&self, id: StreamId) -> Option<usize> {
        if id.is_standard() { Some(id.0) } else { self.open.binary_search_by_key(&id, |stream| stream.id).ok() }
    }

    pub fn is_open(&self, id: StreamId) -> bool {
        self.slot(id).is_some()
    }

    pub fn ids(&self) -> impl Iterator<Item = StreamId> + '_ {
        self.open.iter().map(|stream| stream.id)
    }

    #[inline]
    pub fn current(&self, direction: Direction) -> StreamId {
        self.current.unwrap_or([StreamId::INPUT, StreamId::OUTPUT])[direction as usize]
    }

    pub fn set_current(&mut self, direction: Direction, id: StreamId) {
        self.current.get_or_insert([StreamId::INPUT, StreamId::OUTPUT])[direction as usize] = id;
    }

    pub fn aliased(&self, name: &str) -> Option<StreamId> {
        self.aliases.iter().find(|(alias, _)| **alias == *name).map(|&(_, id)| id)
    }

    pub fn aliases_of(&self, id: StreamId) -> impl Iterator<Item = &str> {
        self.aliases.iter().filter(move |(_, named)| *named == id).map(|(alias, _)| &**alias)
    }

    /// Gives `name` to a stream, taking it from any other.
    pub fn set_alias(&mut self, name: &str, id: StreamId) {
        match self.aliases.iter_mut().find(|(alias, _)| **alias == *name) {
            Some((_, named)) => *named = id,
            None => self.aliases.push((name.into(), id)),
        }
    }

    /// The stream that `user_input` or `user_output` names.
    pub fn user(&self, direction: Direction) -> StreamId {
        self.aliases[direction as usize].1
    }

    /// Flushes and removes a stream. It is gone even if this gives an error. A standard stream stays.
    pub fn close(&mut self, id: StreamId) -> Result<()> {
        let flushed = self[id].flush();
        if let Some(stream) = self.remove(id)
            && let Some(file) = stream.memory_file.and_then(|number| self.memory_files.get_mut(&number))
        {
            file.stream = None;
            file.bytes = stream.device.into_bytes();
        } else if id.is_standard() {
            self.stop_using(id);
        }
        flushed
    }

    /// Takes a stream out of the table as it is.
    pub fn remove(&mut self, id: StreamId) -> Option<Stream> {
        let slot = self.slot(id).filter(|_| !id.is_standard())?;
        for (standard, (_, named)) in self.aliases.iter_mut().enumerate().take(STANDARD_ALIASES.len()) {
            if *named == id {
                *named = StreamId(standard);
            }
        }
        self.aliases.retain(|&(_, named)| named != id);
        self.stop_using(id);
        Some(self.open.remove(slot))
    }

    fn stop_using(&mut self, id: StreamId) {
        for direction in [Direction::Input, Direction::Output] {
            if self.current(direction) == id {
                self.set_current(direction, self.user(direction));
            }
        }
    }

    /// Flushes every stream, and gives the first error.
    pub fn flush_all(&mut self) -> Result<()> {
        let mut first: Option<Error> = None;
        for stream in &mut self.open {
            first = first.or(stream.flush().err());
        }
        first.map_or(Ok(()), Err)
    }

    pub fn mark(&self) -> Mark {
        Mark { next: self.next, current: Some([Direction::Input, Direction::Output].map(|way| self.current(way))) }
    }

    /// Whether something has been opened or redirected since `mark`, and still is. An image holds neither.
    pub fn changed_since(&self, mark: &Mark) -> bool {
        self.mark().current != mark.current
            || self.ids().any(|id| id.0 >= mark.next)
            || self.memory_files.keys().any(|&number| number >= mark.next)
    }

    /// Drops whatever has been opened since `mark`, and undoes any redirection.
    pub fn roll_back(&mut self, mark: &Mark) {
        while let Some(id) = self.open.last().map(|stream| stream.id).filter(|id| id.0 >= mark.next) {
            self.remove(id);
        }
        self.memory_files.retain(|&number, _| number < mark.next);
        self.current = mark.current.filter(|ids| ids.iter().all(|&id| self.is_open(id)));
    }
}

impl Index<StreamId> for Streams {
    type Output = Stream;

    #[inline]
    fn index(&self, id: StreamId) -> &Stream {
        &self.open[self.slot(id).expect("an id is used only while its stream is open")]
    }
}

impl IndexMut<StreamId> for Streams {
    #[inline]
    fn index_mut(&mut self, id: StreamId) -> &mut Stream {
        let slot = self.slot(id).expect("an id is used only while its stream is open");
        &mut self.open[slot]
    }
}
