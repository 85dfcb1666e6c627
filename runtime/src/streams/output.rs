//! Writing characters and bytes.
//!
//! Invariant: what goes to standard output and standard error arrives in the order it was written.
//! The two share a column, as they share a terminal.

use std::io;

use super::{Buffering, Direction, Encoding, Newline, Position, Stream, StreamId, Streams, Unrepresentable};
use crate::error::Result;

const BUFFER_SIZE: usize = 64 * 1024;

impl Streams {
    #[inline]
    pub fn write_text(&mut self, id: StreamId, text: &str) -> Result<()> {
        self.writing(id, |stream| stream.write_text(text))
    }

    #[inline]
    pub fn write_char(&mut self, id: StreamId, c: char) -> Result<()> {
        let stream = &mut self[id];
        if c.is_ascii() && stream.takes_plain_byte() && id != StreamId::ERROR {
            stream.push_byte(c as u8);
            return Ok(());
        }
        self.write_text(id, c.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    pub fn write_bytes(&mut self, id: StreamId, bytes: &[u8]) -> Result<()> {
        self.writing(id, |stream| stream.write_bytes(bytes))
    }

    #[inline]
    fn writing(&mut self, id: StreamId, write: impl FnOnce(&mut Stream) -> Result<()>) -> Result<()> {
        if id != StreamId::ERROR {
            return write(&mut self[id]);
        }
        // A message must get out even if standard output is failing, so that fault waits for its next flush.
        self[StreamId::OUTPUT].hand_over();
        self[id].position.column = self[StreamId::OUTPUT].position.column;
        write(&mut self[id])?;
        self[StreamId::OUTPUT].position.column = self[id].position.column;
        Ok(())
    }

    /// How far a stream has got. Standard error is at the column of standard output.
    #[inline]
    pub fn position(&self, id: StreamId) -> Position {
        let column = self[if id == StreamId::ERROR { StreamId::OUTPUT } else { id }].position.column;
        Position { column, ..self[id].position }
    }
}

impl Stream {
    /// Whether an ASCII character only has to be put in the buffer.
    #[inline(always)]
    fn takes_plain_byte(&self) -> bool {
        let has_room = self.buffering == Some(Buffering::Full) && self.buffer.len() < BUFFER_SIZE;
        has_room && self.encoding.extends_ascii() && self.newline != Newline::Dos
    }

    #[inline(always)]
    fn push_byte(&mut self, byte: u8) {
        self.buffer.push(byte);
        self.position.bytes += 1;
        self.position.pass(byte.into());
        self.last_char = Some(byte.into());
    }

    #[inline]
    pub(super) fn write_text(&mut self, text: &str) -> Result<()> {
        if self.encoding == Encoding::Utf8 && self.newline != Newline::Dos {
            self.buffer.extend_from_slice(text.as_bytes());
            self.position.bytes += text.len() as u64;
            self.position.pass_text(text);
        } else {
            text.chars().try_for_each(|c| self.encode(c))?;
        }
        self.last_char = text.chars().next_back().or(self.last_char);
        self.flush_if_due(text.as_bytes())
    }

    fn encode(&mut self, c: char) -> Result<()> {
        let start = self.buffer.len();
        if c == '\n' && self.newline == Newline::Dos {
            self.encoding.encode('\r', &mut self.buffer);
        }
        if self.encoding.encode(c, &mut self.buffer) {
            self.position.bytes += (self.buffer.len() - start) as u64;
            self.position.pass(c);
            return Ok(());
        }
        let code = u32::from(c);
        let escape = match self.unrepresentable {
            Unrepresentable::Prolog => format!("\\x{code:X}\\"),
            Unrepresentable::Unicode if code <= 0xFFFF => format!("\\u{code:04X}"),
            Unrepresentable::Unicode => format!("\\U{code:08X}"),
            Unrepresentable::Xml => format!("&#{code};"),
            Unrepresentable::Error => {
                return Err(self.failure("write", &io::Error::other("Encoding cannot represent character")));
            }
        };
        escape.chars().try_for_each(|c| self.encode(c))
    }

    /// Starts the stream with its encoding's byte order mark.
    pub fn write_mark(&mut self) {
        self.buffer.extend_from_slice(self.encoding.mark());
        self.position.bytes += self.encoding.mark().len() as u64;
        self.bom = !self.encoding.mark().is_empty();
    }

    #[inline]
    fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.buffer.extend_from_slice(bytes);
        self.position.bytes += bytes.len() as u64;
        bytes.iter().for_each(|&byte| self.position.pass(char::from(byte)));
        self.flush_if_due(bytes)
    }

    #[inline]
    fn flush_if_due(&mut self, written: &[u8]) -> Result<()> {
        let due = match self.buffering() {
            Buffering::Full => false,
            Buffering::Line => written.contains(&b'\n'),
            Buffering::None => true,
        };
        if due || self.buffer.len() >= BUFFER_SIZE { self.flush() } else { Ok(()) }
    }

    /// Hands the buffer to the device. What the device refuses is lost, so one fault is reported once.
    pub fn flush(&mut self) -> Result<()> {
        self.hand_over();
        self.refusal.take().map_or(Ok(()), |error| Err(self.failure("write", &error)))
    }

    fn hand_over(&mut self) {
        if self.direction() == Direction::Output && !self.buffer.is_empty() {
            self.refusal = self.device.write(&self.buffer).err().or(self.refusal.take());
            self.buffer.clear();
            self.buffer.shrink_to(2 * BUFFER_SIZE);
        }
    }

    /// Everything written to a UTF-8 stream in memory.
    pub fn into_text(mut self) -> Result<String> {
        self.flush()?;
        let bytes = self.device.into_bytes();
        Ok(match self.encoding {
            Encoding::Utf8 => String::from_utf8(bytes).unwrap_or_else(|bad| Encoding::Utf8.decode_all(bad.as_bytes())),
            other => other.decode_all(&bytes),
        })
    }
}
