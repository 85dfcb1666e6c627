//! Reading characters and bytes, with any amount of lookahead.
//!
//! Invariants: the device is asked for more only when what is wanted is not in the buffer, so a read
//! from a terminal or a pipe never waits for input that it does not need. Standard output is flushed
//! before standard input is waited for.

use std::char::REPLACEMENT_CHARACTER;

use prolift_frontend::syntax;

use super::device::make_room;
use super::{Device, Encoding, EndOfStream, EofAction, Newline, Position, Stream, StreamId, Streams};
use crate::error::{Error, Result};

const FILE_CHUNK: usize = 64 * 1024;
const MEMORY_CHUNK: usize = 4096;
/// How much a scan decodes at a time: about one clause.
const SCAN_CHUNK: usize = 256;

/// An input stream, ready to be read.
pub struct Input<'a> {
    stream: &'a mut Stream,
    console: Option<Console<'a>>,
}

/// The output that goes with standard input.
struct Console<'a> {
    output: &'a mut Stream,
    prompt: &'a str,
    next_prompt: &'a mut Option<String>,
}

impl Streams {
    /// Starts a read, and applies the stream's `eof_action` if the last one met the end.
    #[inline]
    pub fn input(&mut self, id: StreamId) -> Result<Input<'_>> {
        let stream = &mut self[id];
        if stream.past_end {
            match stream.eof_action {
                EofAction::Error => return Err(Error::permission("input", "past_end_of_stream", id)),
                EofAction::Reset => (stream.past_end, stream.drained) = (false, false),
                EofAction::EofCode => {}
            }
        }
        Ok(self.inspect(id))
    }

    /// As [`Streams::input`], without the `eof_action`.
    #[inline]
    pub fn inspect(&mut self, id: StreamId) -> Input<'_> {
        if id != StreamId::INPUT {
            return Input { stream: &mut self[id], console: None };
        }
        let (input, outputs) = self.open.split_at_mut(1);
        let console = Console { output: &mut outputs[0], prompt: &self.prompt, next_prompt: &mut self.next_prompt };
        Input { stream: &mut input[0], console: Some(console) }
    }

    /// Starts reading a term.
    pub fn scan(&mut self, id: StreamId) -> Result<Scan<'_>> {
        Ok(Scan { input: self.input(id)?, text: String::new(), ahead: 0, verbatim: true, error: None })
    }
}

impl Input<'_> {
    /// Adds to the buffer, or returns false at the end of the device.
    #[cold]
    fn fetch(&mut self) -> Result<bool> {
        let stream = &mut *self.stream;
        if stream.drained {
            return Ok(false);
        }
        if let Some(console) = &mut self.console {
            if console.output.position.column == 0 && stream.is_terminal() {
                console.output.write_text(console.next_prompt.take().as_deref().unwrap_or(console.prompt))?;
            }
            console.output.flush()?;
        }
        stream.buffer.drain(..stream.at);
        stream.at = 0;
        let kept = stream.buffer.len();
        if kept < FILE_CHUNK {
            stream.buffer.shrink_to(2 * FILE_CHUNK);
        }
        let chunk = if matches!(stream.device, Device::Memory(_)) { MEMORY_CHUNK } else { FILE_CHUNK };
        let read = make_room(&mut stream.buffer, chunk).and_then(|()| {
            stream.buffer.resize(kept + chunk, 0);
            stream.device.read(&mut stream.buffer[kept..])
        });
        stream.buffer.truncate(kept + read.as_ref().map_or(0, |&count| count));
        stream.drained = read.map_err(|error| stream.failure("read", &error))? == 0;
        Ok(!stream.drained)
    }

    /// The character that starts `ahead` bytes on, and how many bytes it takes.
    #[inline]
    fn char_at(&mut self, ahead: usize) -> Result<Option<(char, usize)>> {
        match self.stream.buffer.get(self.stream.at + ahead) {
            Some(&byte) if byte < 0x80 && byte != b'\r' && self.stream.encoding.extends_ascii() => {
                Ok(Some((char::from(byte), 1)))
            }
            _ => self.decode_at(ahead),
        }
    }

    fn decode_at(&mut self, ahead: usize) -> Result<Option<(char, usize)>> {
        let mut skipped = 0;
        loop {
            match self.stream.encoding.decode(&self.stream.unread()[ahead + skipped..]) {
                Some(('\r', length)) if self.stream.newline != Newline::Posix => skipped += length,
                Some((c, length)) => return Ok(Some((c, skipped + length))),
                None if self.fetch()? => {}
                None => {
                    let left = self.stream.unread().len() - ahead;
                    return Ok((left > skipped).then_some((REPLACEMENT_CHARACTER, left)));
                }
            }
        }
    }

    /// The ASCII characters that are in the buffer `ahead` bytes on, up to `limit` of them or one that `stops`.
    fn plain_run(&self, ahead: usize, limit: usize, stops: impl Fn(char) -> bool) -> &str {
        let bytes = if self.stream.encoding.extends_ascii() { &self.stream.unread()[ahead..] } else { &[] };
        let plain = |&&byte: &&u8| byte < 0x80 && byte != b'\r' && !stops(char::from(byte));
        str::from_utf8(&bytes[..bytes.iter().take(limit).take_while(plain).count()]).unwrap_or_default()
    }

    #[inline]
    fn take(&mut self, text: &str, bytes: usize) {
        self.stream.at += bytes;
        self.stream.position.bytes += bytes as u64;
        self.stream.position.pass_text(text);
        // A terminal echoes what is typed.
        if let Some(Console { output, .. }) = &mut self.console {
            output.position.column = text.chars().fold(output.position.column, Position::column_after);
        }
    }

    #[inline]
    pub fn peek_char(&mut self) -> Result<Option<char>> {
        Ok(self.char_at(0)?.map(|(c, _)| c))
    }

    #[inline]
    pub fn get_char(&mut self) -> Result<Option<char>> {
        let next = self.char_at(0)?;
        match next {
            Some((c, length)) => self.take(c.encode_utf8(&mut [0; 4]), length),
            None => self.stream.past_end = true,
        }
        Ok(next.map(|(c, _)| c))
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        if self.stream.unread().is_empty() {
            self.fetch()?;
        }
        Ok(self.stream.unread().first().copied())
    }

    #[inline]
    pub fn get_byte(&mut self) -> Result<Option<u8>> {
        let next = self.peek_byte()?;
        match next {
            Some(byte) => self.take(char::from(byte).encode_utf8(&mut [0; 4]), 1),
            None => self.stream.past_end = true,
        }
        Ok(next)
    }

    /// The next `count` characters, or as many as there are.
    pub fn peek_text(&mut self, count: usize) -> Result<String> {
        let (mut text, mut ahead) = (String::new(), 0);
        for _ in 0..count {
            let Some((c, length)) = self.char_at(ahead)? else { break };
            text.push(c);
            ahead += length;
        }
        Ok(text)
    }

    /// Appends characters to `text` until `limit` of them are read, or one that `stops`, or the end.
    /// Returns the one that stopped it, which is read and not appended.
    pub fn read_until(
        &mut self,
        text: &mut String,
        mut limit: usize,
        stops: impl Fn(char) -> bool,
    ) -> Result<Option<char>> {
        loop {
            let (start, run) = (text.len(), self.plain_run(0, limit, &stops));
            if start > super::MEMORY_LIMIT || text.try_reserve(run.len() + 4).is_err() {
                return Err(Error::resource("memory"));
            }
            text.push_str(run);
            limit -= text.len() - start;
            self.take(&text[start..], text.len() - start);
            if limit == 0 {
                return Ok(None);
            }
            match self.get_char()? {
                Some(c) if !stops(c) => text.push(c),
                stop => return Ok(stop),
            }
            limit -= 1;
        }
    }

    /// The characters that can be read without waiting.
    pub fn read_pending(&mut self) -> Result<String> {
        let mut text = String::new();
        while let Some((c, length)) = self.stream.encoding.decode(self.stream.unread()) {
            let kept = usize::from(c != '\r' || self.stream.newline == Newline::Posix);
            let start = text.len();
            text.extend(std::iter::repeat_n(c, kept));
            self.take(&text[start..], length);
        }
        if text.is_empty() && self.stream.drained {
            text.extend(self.get_char()?);
        }
        Ok(text)
    }

    /// Waits until a whole character, or the end, is in the buffer.
    pub fn fill(&mut self) -> Result<()> {
        self.peek_char().map(drop)
    }

    /// Where the stream is in relation to its end. With `wait`, even a terminal or a pipe is asked.
    pub fn end_of_stream(&mut self, wait: bool) -> Result<EndOfStream> {
        if self.stream.past_end && self.stream.eof_action != EofAction::Reset {
            return Ok(EndOfStream::Past);
        }
        if self.stream.unread().is_empty() && (wait || self.stream.device.is_stored()) {
            self.fetch()?;
        }
        Ok(if self.stream.unread().is_empty() && self.stream.drained { EndOfStream::At } else { EndOfStream::Not })
    }

    /// Passes a byte order mark, if there is one, and takes its encoding.
    pub fn read_mark(&mut self) -> Result<()> {
        for encoding in [Encoding::Utf8, Encoding::Utf16Be, Encoding::Utf16Le] {
            let mark = encoding.mark();
            while self.stream.unread().len() < mark.len() && mark.starts_with(self.stream.unread()) && self.fetch()? {}
            if self.stream.unread().starts_with(mark) {
                self.take("", mark.len());
                (self.stream.encoding, self.stream.bom) = (encoding, true);
                break;
            }
        }
        // The file may yet grow before its first read.
        self.stream.drained = false;
        Ok(())
    }
}

/// The text ahead of a stream, as the term reader looks at it. Nothing is read until [`Scan::finish`].
pub struct Scan<'a> {
    input: Input<'a>,
    text: String,
    /// How many of the stream's bytes `text` stands for.
    ahead: usize,
    /// Whether every character of `text` takes as many bytes there as in the stream.
    verbatim: bool,
    error: Option<Error>,
}

impl Scan<'_> {
    /// Where the text starts.
    pub fn origin(&self) -> syntax::Position {
        let Position { line, column, bytes, .. } = self.input.stream.position;
        let narrow = |count: u64| u32::try_from(count).unwrap_or(u32::MAX);
        syntax::Position { offset: bytes as usize, line: narrow(line), column: narrow(column + 1) }
    }

    /// The position of the stream after the first `offset` bytes of the text.
    pub fn position_at(&self, offset: usize) -> Position {
        let mut position = self.input.stream.position;
        position.pass_text(&self.text[..offset]);
        position.bytes += self.stream_bytes(offset) as u64;
        position
    }

    fn stream_bytes(&self, offset: usize) -> usize {
        if self.verbatim {
            return offset;
        }
        let stream = &*self.input.stream;
        let (mut ahead, mut passed) = (0, 0);
        while passed < offset {
            let rest = &stream.unread()[ahead..];
            let (c, length) = stream.encoding.decode(rest).unwrap_or((REPLACEMENT_CHARACTER, rest.len()));
            ahead += length;
            passed += if c == '\r' && stream.newline != Newline::Posix { 0 } else { c.len_utf8() };
        }
        ahead
    }

    /// Reads the first `used` bytes of the text, and the end of the stream too if `past_end`.
    /// Gives the error, if any, that made the text end early.
    pub fn finish(mut self, used: usize, past_end: bool) -> Result<()> {
        let bytes = self.stream_bytes(used);
        self.input.take(&self.text[..used], bytes);
        self.input.stream.past_end |= past_end && self.error.is_none();
        self.error.map_or(Ok(()), Err)
    }
}

impl syntax::Input for Scan<'_> {
    #[inline]
    fn text(&self) -> &str {
        &self.text
    }

    fn fill(&mut self) -> bool {
        if self.text.try_reserve(SCAN_CHUNK).is_err() {
            self.error = Some(Error::resource("memory"));
            return false;
        }
        let run = self.input.plain_run(self.ahead, SCAN_CHUNK, |_| false);
        if !run.is_empty() {
            self.text.push_str(run);
            self.ahead += run.len();
            return true;
        }
        match self.input.char_at(self.ahead) {
            Ok(Some((c, length))) => {
                self.text.push(c);
                self.ahead += length;
                self.verbatim &= length == c.len_utf8();
                true
            }
            Ok(None) => false,
            Err(error) => {
                self.error = Some(error);
                false
            }
        }
    }
}
