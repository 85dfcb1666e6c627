//! Opening and closing streams on files, commands and text, and Edinburgh's `see/1` and `tell/1`.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom};
use std::process::Stdio;

use crate::error::{Error, Outcome, Part, Result};
use crate::machine::Machine;
use crate::os;
use crate::streams::{Buffering, Content, Device, Direction, Encoding, EofAction, Mode, Newline, Stream, StreamId};
use crate::term::{Term, View};

builtins! {
    "open" => open3, "open" => open, "close" => close1, "close" => close,
    "open_string" => open_string, "open_null_stream" => open_null_stream,
    "see" => see, "seeing" => seeing, "seen" => seen,
    "tell" => tell, "append" => append, "telling" => telling, "told" => told,
}

/// The options of `open/4`.
#[derive(Default)]
struct Opening {
    binary: bool,
    aliases: Vec<String>,
    eof_action: Option<EofAction>,
    reposition: Option<bool>,
    encoding: Option<Encoding>,
    bom: Option<bool>,
    buffering: Option<Buffering>,
    newline: Option<Newline>,
    /// Whether the lock to take is exclusive.
    lock: Option<bool>,
    impatient: bool,
}

impl Opening {
    fn from_list(m: &Machine, options: Term) -> Result<Opening> {
        let mut how = Opening::default();
        for option in m.settings(options, "stream_option")? {
            match m.name(option.name) {
                "type" => how.binary = option.is_binary(m)?,
                "alias" => how.aliases.push(option.choice(m, |name| Some(name.to_owned()))?),
                "eof_action" => how.eof_action = Some(option.choice(m, EofAction::from_name)?),
                "reposition" => how.reposition = Some(option.boolean(m)?),
                "encoding" => how.encoding = Some(option.encoding(m)?),
                "bom" => how.bom = Some(option.boolean(m)?),
                "buffer" => how.buffering = Some(option.choice(m, Buffering::from_name)?),
                "newline" => how.newline = Some(option.choice(m, Newline::from_name)?),
                "wait" => how.impatient = !option.boolean(m)?,
                "lock" => {
                    how.lock = option.choice(m, |kind| match kind {
                        "none" => Some(None),
                        "read" | "shared" => Some(Some(false)),
                        "write" | "exclusive" => Some(Some(true)),
                        _ => None,
                    })?;
                }
                _ => option.unknown()?,
            }
        }
        Ok(how)
    }

    fn file(&self, path: &str, mode: Mode) -> io::Result<File> {
        let mut options = OpenOptions::new();
        options.read(mode == Mode::Read).write(mode != Mode::Read).create(mode != Mode::Read);
        // A file that is to be locked is not emptied until the lock is held.
        options.append(mode == Mode::Append).truncate(mode == Mode::Write && self.lock.is_none());
        let mut file = options.open(path)?;
        match (self.lock, self.impatient) {
            (None, _) => {}
            (Some(true), false) => file.lock()?,
            (Some(false), false) => file.lock_shared()?,
            (Some(true), true) => file.try_lock()?,
            (Some(false), true) => file.try_lock_shared()?,
        }
        let about = file.metadata()?;
        match mode {
            _ if about.is_dir() => return Err(io::Error::new(ErrorKind::IsADirectory, "Is a directory")),
            Mode::Write if self.lock.is_some() && about.is_file() => file.set_len(0)?,
            Mode::Append if about.is_file() => _ = file.seek(SeekFrom::End(0))?,
            _ => {}
        }
        Ok(file)
    }
}

fn open_command(m: &mut Machine, line: &str, mode: Mode) -> io::Result<Stream> {
    let mut command = m.world.shell(line);
    if mode == Mode::Read {
        command.stdout(Stdio::piped())
    } else {
        command.stdin(Stdio::piped())
    };
    os::ignore_closed_pipes();
    let mut child = command.spawn()?;
    let pipe = child.stdout.take().map(os::file_of).or(child.stdin.take().map(os::file_of));
    let mut stream = Stream::new(Device::File(pipe.ok_or(ErrorKind::BrokenPipe)?), mode);
    stream.process = Some(child.id());
    m.world.children.insert(child.id(), child);
    Ok(stream)
}

fn open_source(m: &mut Machine, source: Term, mode: Mode, how: &Opening) -> Result<StreamId> {
    if let Some(taken) = how.aliases.iter().find(|alias| m.streams.aliased(alias).is_some()) {
        return Err(Error::permission("open", "source_sink", Part::Compound("alias", vec![taken.clone().into()])));
    }
    let opened = match source.view() {
        View::Compound(pipe) if pipe.arity() == 1 && m.name(pipe.name()) == "pipe" => {
            let line = m.text(pipe.arg(0))?;
            m.touch_world()?;
            m.flush_all()?;
            open_command(m, &line, mode)
        }
        View::Atom(_) | View::String(_) => open_file(m, source, mode, how)?,
        _ if m.flags.iso => return Err(Error::domain("source_sink", source)),
        _ => open_file(m, source, mode, how)?,
    };
    let mut stream = opened.map_err(|error| os::refusal(&error, "open", "source_sink", source))?;
    let stored = stream.device.is_stored();
    if how.reposition == Some(true) && !stored {
        return Err(Error::permission("open", "source_sink", Part::Compound("reposition", vec!["true".into()])));
    }
    stream.set_binary(how.binary);
    stream.reposition = how.reposition.unwrap_or(stored);
    stream.encoding = how.encoding.unwrap_or(stream.encoding);
    stream.newline = how.newline.unwrap_or(stream.newline);
    stream.eof_action = how.eof_action.unwrap_or(stream.eof_action);
    how.buffering.into_iter().for_each(|buffering| stream.set_buffering(buffering));
    if mode != Mode::Read && how.bom == Some(true) {
        stream.write_mark();
    }
    let id = m.streams.add(stream);
    if mode == Mode::Read && how.bom.unwrap_or(stored && !how.binary && how.encoding.is_none()) {
        m.streams.inspect(id).read_mark().inspect_err(|_| drop(m.streams.remove(id)))?;
    }
    how.aliases.iter().for_each(|alias| m.streams.set_alias(alias, id));
    Ok(id)
}

fn open_file(m: &mut Machine, source: Term, mode: Mode, how: &Opening) -> Result<io::Result<Stream>> {
    let path = m.outside_path(source)?;
    Ok(how.file(&path, mode).map(|file| Stream::on_file(file, mode, path)))
}

/// `open(+Source, +Mode, -Stream)`: as `open/4` with no options. ISO 8.11.5.
fn open3(m: &mut Machine, [source, mode, stream]: [Term; 3]) -> Outcome {
    open(m, [source, mode, stream, Term::NIL])
}

/// `open(+Source, +Mode, -Stream, +Options)`: opens a file, or `pipe(Command)`, to `read`, `write`, `append`
/// or `update`. Options are `type/1`, `alias/1`, `eof_action/1`, `reposition/1`, `encoding/1`, `bom/1`,
/// `buffer/1`, `newline/1`, `lock/1` and `wait/1`. ISO 8.11.5.
fn open(m: &mut Machine, [source, mode, stream, options]: [Term; 4]) -> Outcome {
    if source.is_var() {
        return Err(Error::instantiation());
    }
    let mode_name = mode.expect_atom()?;
    let how = Opening::from_list(m, options)?;
    if !stream.is_var() {
        return Err(Error::uninstantiation(stream.deref()));
    }
    let mode = Mode::from_name(m.name(mode_name)).ok_or_else(|| Error::domain("io_mode", mode))?;
    let id = open_source(m, source, mode, &how)?;
    m.unify_stream(stream, id)
}

fn close_stream(m: &mut Machine, id: StreamId) -> Result<()> {
    let process = m.streams[m.touch_stream(id)?].process;
    let closed = m.streams.close(id);
    if let Some(mut child) = process.and_then(|process| m.world.children.remove(&process)) {
        child.wait().map_err(|error| os::refusal(&error, "wait", "process", Term::count(child.id() as usize)))?;
    }
    closed
}

/// `close(+Stream)`: flushes and closes `Stream`. ISO 8.11.6.
fn close1(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    close(m, [stream, Term::NIL])
}

/// `close(+Stream, +Options)`: as `close/1`. With `force(true)`, output that cannot be written is dropped
/// without an error. ISO 8.11.6.
fn close(m: &mut Machine, [stream, options]: [Term; 2]) -> Outcome {
    if stream.is_var() {
        return Err(Error::instantiation());
    }
    let mut force = false;
    for option in m.settings(options, "close_option")? {
        if m.name(option.name) == "force" { force = option.boolean(m)? } else { option.unknown()? }
    }
    let id = match m.stream(stream) {
        Err(_) if force && !m.flags.iso => return Ok(true),
        found => m.touch_stream(found?)?,
    };
    close_stream(m, id).or_else(|error| if force { Ok(()) } else { Err(error) }).map(|()| true)
}

/// `open_string(+Text, -Stream)`: an input stream that reads `Text`.
fn open_string(m: &mut Machine, [text, stream]: [Term; 2]) -> Outcome {
    let text = m.text(text)?;
    let mut opened = Stream::reading(String::new());
    match text.chars().map(u8::try_from).collect() {
        Ok(bytes) => (opened.device, opened.encoding) = (Device::memory(bytes), Encoding::Latin1),
        Err(_) => opened = Stream::reading(text.to_string()),
    }
    let id = m.streams.add(opened);
    m.unify_stream(stream, id)
}

/// `open_null_stream(-Stream)`: an output stream that counts what is written and keeps none of it.
fn open_null_stream(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    let id = m.streams.add(Stream::new(Device::Null, Mode::Write));
    m.unify_stream(stream, id)
}

/// Makes a stream current. A file stays open under its name until `seen/0` or `told/0`.
fn switch_to(m: &mut Machine, source: Term, mode: Mode) -> Outcome {
    let direction = if mode == Mode::Read { Direction::Input } else { Direction::Output };
    let id = if source.as_atom().is_some_and(|name| m.name(name) == "user") {
        m.streams.user(direction)
    } else if source.is_var() || m.stream(source).is_ok() || m.is_stream_term(source) {
        m.checked_stream(Some(source), direction, Content::Either)?
    } else {
        let name = m.text(source).ok();
        let is_named = |stream: &Stream| name.is_some() && stream.file_name.as_deref() == name.as_deref();
        let reusable =
            |stream: &Stream| stream.replaced.is_some() && stream.direction() == direction && is_named(stream);
        let found = m.streams.ids().find(|&id| reusable(&m.streams[id]));
        let id = found.map_or_else(|| open_source(m, source, mode, &Opening::default()), Ok)?;
        let current = m.streams.current(direction);
        m.streams[id].replaced.get_or_insert(current);
        id
    };
    m.streams.set_current(direction, id);
    Ok(true)
}

fn switch_back(m: &mut Machine, direction: Direction) -> Outcome {
    let id = m.streams.current(direction);
    let replaced = m.streams[id].replaced;
    let closed = close_stream(m, id);
    if let Some(earlier) = replaced.filter(|&earlier| m.streams.is_open(earlier) && !m.streams.is_open(id)) {
        m.streams.set_current(direction, earlier);
    }
    closed.map(|()| true)
}

fn current_name(m: &mut Machine, name: Term, direction: Direction) -> Outcome {
    let id = m.streams.current(direction);
    if id == m.streams.user(direction) { m.unify_name(name, "user") } else { m.unify_stream(name, id) }
}

/// `see(+Source)`: makes a file, a stream or `user` the current input.
fn see(m: &mut Machine, [source]: [Term; 1]) -> Outcome {
    switch_to(m, source, Mode::Read)
}

/// `seeing(-Source)`: the current input, or `user`.
fn seeing(m: &mut Machine, [source]: [Term; 1]) -> Outcome {
    current_name(m, source, Direction::Input)
}

/// `seen`: closes the current input, and returns to the one that `see/1` replaced.
fn seen(m: &mut Machine, []: [Term; 0]) -> Outcome {
    switch_back(m, Direction::Input)
}

/// `tell(+Sink)`: makes a file, a stream or `user` the current output.
fn tell(m: &mut Machine, [sink]: [Term; 1]) -> Outcome {
    switch_to(m, sink, Mode::Write)
}

/// `append(+Sink)`: as `tell/1`, but adds to the end of a file.
fn append(m: &mut Machine, [sink]: [Term; 1]) -> Outcome {
    switch_to(m, sink, Mode::Append)
}

/// `telling(-Sink)`: the current output, or `user`.
fn telling(m: &mut Machine, [sink]: [Term; 1]) -> Outcome {
    current_name(m, sink, Direction::Output)
}

/// `told`: closes the current output, and returns to the one that `tell/1` replaced.
fn told(m: &mut Machine, []: [Term; 0]) -> Outcome {
    switch_back(m, Direction::Output)
}
