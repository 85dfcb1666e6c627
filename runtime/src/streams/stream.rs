//! One stream: a device, a buffer and the settings between them.
//!
//! Invariant: the buffer holds bytes as the device does. An input stream's unread ones are `buffer[at..]`;
//! an output stream's are all unwritten. So text and bytes can be mixed, and the encoding changed, at any point.

use std::fs::File;
use std::io::{self, ErrorKind, SeekFrom};

use super::{Device, Direction, Encoding, Position, StreamId};
use crate::error::{Error, Raised, Result};
use crate::os;

/// The status of a process that `SIGPIPE` ends.
const CLOSED_PIPE_STATUS: i32 = 141;

choices! {
    Mode { Read "read", Write "write", Append "append", Update "update" }
    /// What a read does after one that met the end.
    EofAction { Error "error", EofCode "eof_code", Reset "reset" }
    EndOfStream { Not "not", At "at", Past "past" }
    Buffering { Full "full", Line "line", None "false" }
    /// With `Dos`, a newline is written as CR LF. Unless `Posix`, every CR that is read is dropped.
    Newline { Posix "posix", Dos "dos", Detect "detect" }
    /// What is written for a character that the encoding lacks.
    Unrepresentable { Error "error", Prolog "prolog", Unicode "unicode", Xml "xml" }
}

pub struct Stream {
    pub id: StreamId,
    pub device: Device,
    pub mode: Mode,
    pub binary: bool,
    pub encoding: Encoding,
    pub newline: Newline,
    pub unrepresentable: Unrepresentable,
    pub eof_action: EofAction,
    pub reposition: bool,
    /// Whether the device starts with a byte order mark.
    pub bom: bool,
    pub file_name: Option<Box<str>>,
    /// The memory file that gets the device's bytes back.
    pub memory_file: Option<usize>,
    /// The child to wait for on closing.
    pub process: Option<u32>,
    /// The stream that was current when `see/1` or `tell/1` opened this one.
    pub replaced: Option<StreamId>,
    pub position: Position,
    /// Overrides what the device says.
    pub terminal: Option<bool>,
    /// Chosen at the first write, unless set before.
    pub(super) buffering: Option<Buffering>,
    pub(super) buffer: Vec<u8>,
    pub(super) at: usize,
    /// Whether the device has reported an end that no read has passed. A terminal reports it only once.
    pub(super) drained: bool,
    pub(super) past_end: bool,
    pub(super) last_char: Option<char>,
    /// Why the device refused a write, until a flush reports it.
    pub(super) refusal: Option<io::Error>,
}

impl Stream {
    /// A UTF-8 text stream.
    pub fn new(device: Device, mode: Mode) -> Stream {
        Stream {
            id: StreamId::INPUT,
            reposition: matches!(device, Device::Memory(_)),
            device,
            mode,
            binary: false,
            encoding: Encoding::Utf8,
            newline: Newline::Posix,
            unrepresentable: Unrepresentable::Error,
            eof_action: EofAction::EofCode,
            bom: false,
            file_name: None,
            memory_file: None,
            process: None,
            replaced: None,
            position: Position::START,
            terminal: None,
            buffering: None,
            buffer: Vec::new(),
            at: 0,
            drained: false,
            past_end: false,
            last_char: None,
            refusal: None,
        }
    }

    pub fn on_file(file: File, mode: Mode, name: String) -> Stream {
        let mut stream = Stream::new(Device::File(file), mode);
        stream.file_name = Some(name.into());
        stream
    }

    /// An input stream on `text`.
    pub fn reading(text: String) -> Stream {
        Stream::new(Device::memory(text.into_bytes()), Mode::Read)
    }

    #[inline]
    pub fn direction(&self) -> Direction {
        if self.mode == Mode::Read { Direction::Input } else { Direction::Output }
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.unwrap_or_else(|| self.device.is_terminal())
    }

    pub fn set_binary(&mut self, binary: bool) {
        self.binary = binary;
        self.encoding = if binary { Encoding::Octet } else { Encoding::Utf8 };
    }

    #[inline]
    pub fn buffering(&mut self) -> Buffering {
        match self.buffering {
            Some(buffering) => buffering,
            None => *self.buffering.insert(if self.is_terminal() { Buffering::Line } else { Buffering::Full }),
        }
    }

    pub fn set_buffering(&mut self, buffering: Buffering) {
        self.buffering = Some(buffering);
    }

    /// The last character written.
    pub fn last_char(&self) -> Option<char> {
        self.last_char
    }

    /// Whether a read has met the end of the stream.
    pub fn is_past_end(&self) -> bool {
        self.past_end
    }

    /// The bytes that have been fetched and not read.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    /// Moves to a byte offset, and returns it. Only at the start is the line known afterwards.
    pub fn seek(&mut self, to: SeekFrom) -> Result<u64> {
        self.flush()?;
        let unread = self.unread().len() as i64;
        let moved = match to {
            SeekFrom::Current(0) => {
                let offset = self.device.seek(to).map(|offset| offset.saturating_sub(unread as u64));
                return Ok(offset.unwrap_or(self.position.bytes));
            }
            SeekFrom::Current(distance) => self.device.seek(SeekFrom::Current(distance.saturating_sub(unread))),
            _ => self.device.seek(to),
        };
        let offset = moved
            .map_err(|error| Error::permission("reposition", "stream", self.id).with_message(os::describe(&error)))?;
        self.buffer.clear();
        (self.at, self.drained, self.past_end, self.last_char) = (0, false, false, None);
        self.position = Position { chars: offset, line: u64::from(offset == 0), column: 0, bytes: offset };
        Ok(offset)
    }

    /// Makes the current place the end of the file.
    pub fn truncate(&mut self) -> Result<()> {
        self.flush()?;
        self.device.truncate().map_err(|error| self.failure("write", &error))
    }

    #[cold]
    pub(super) fn failure(&self, action: &'static str, error: &io::Error) -> Error {
        match error.kind() {
            ErrorKind::BrokenPipe if self.id.is_standard() => Raised::Halt(CLOSED_PIPE_STATUS).into(),
            ErrorKind::OutOfMemory => Error::resource("memory"),
            _ => {
                let stream = super::STANDARD_ALIASES.get(self.id.0).map_or(self.id.into(), |&alias| alias.into());
                Error::formal("io_error", vec![action.into(), stream]).with_message(os::describe(error))
            }
        }
    }
}
