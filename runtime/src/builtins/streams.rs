//! The current streams, and the properties, settings and positions of open ones.

use std::io::SeekFrom;

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Part, Result};
use crate::machine::Machine;
use crate::os;
use crate::streams::{
    Buffering, Content, Device, Direction, EndOfStream, EofAction, Mode, Newline, Position, StreamId, Unrepresentable,
};
use crate::syntax::Setting;
use crate::term::Term;

builtins! {
    "current_input" => current_input, "current_output" => current_output,
    "set_input" => set_input, "set_output" => set_output,
    "flush_output" => flush_current, "flush_output" => flush_output, "ttyflush" => ttyflush,
    "at_end_of_stream" => current_at_end, "at_end_of_stream" => at_end_of_stream,
    "is_stream" => is_stream, "$stream_properties" => stream_properties, "set_stream" => set_stream,
    "set_stream_position" => set_stream_position, "seek" => seek, "set_end_of_stream" => set_end_of_stream,
    "line_count" => line_count, "line_position" => line_position,
    "character_count" => character_count, "byte_count" => byte_count,
    "prompt" => prompt, "prompt1" => prompt1,
}

/// Each property's name and arity, and whether it can differ between a build and a run.
#[rustfmt::skip]
const PROPERTIES: [(&str, u32, bool); 17] = [
    ("file_name", 1, false), ("mode", 1, false), ("input", 0, false), ("output", 0, false), ("alias", 1, false),
    ("position", 1, true), ("end_of_stream", 1, true), ("eof_action", 1, false), ("reposition", 1, false),
    ("type", 1, false), ("file_no", 1, true), ("buffer", 1, true), ("encoding", 1, false), ("bom", 1, false),
    ("newline", 1, false), ("representation_errors", 1, false), ("tty", 1, true),
];

/// How many of `PROPERTIES` are the standard's.
const ISO_PROPERTIES: usize = 10;

fn current(m: &mut Machine, stream: Term, direction: Direction) -> Outcome {
    let id = m.streams.current(direction);
    match m.stream(stream) {
        _ if stream.is_var() => m.unify_stream(stream, id),
        Ok(named) if !m.flags.iso || m.is_stream_term(stream) => Ok(named == id),
        Err(error) if !m.flags.iso => Err(error),
        _ => Err(Error::domain("stream", stream)),
    }
}

/// `current_input(?Stream)`: the current input. ISO 8.11.1.
fn current_input(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    current(m, stream, Direction::Input)
}

/// `current_output(?Stream)`: the current output. ISO 8.11.2.
fn current_output(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    current(m, stream, Direction::Output)
}

fn set_current(m: &mut Machine, stream: Term, direction: Direction) -> Outcome {
    let id = m.checked_stream(Some(stream), direction, Content::Either)?;
    m.streams.set_current(direction, id);
    Ok(true)
}

/// `set_input(+Stream)`: makes `Stream` the current input. ISO 8.11.3.
fn set_input(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    set_current(m, stream, Direction::Input)
}

/// `set_output(+Stream)`: makes `Stream` the current output. ISO 8.11.4.
fn set_output(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    set_current(m, stream, Direction::Output)
}

fn flush(m: &mut Machine, stream: Option<Term>) -> Outcome {
    let id = m.stream_for(stream, Direction::Output, Content::Either)?;
    m.streams[id].flush().map(|()| true)
}

/// `flush_output`: sends on what is buffered for the current output. ISO 8.11.7.
fn flush_current(m: &mut Machine, []: [Term; 0]) -> Outcome {
    flush(m, None)
}

/// `flush_output(+Stream)`: sends on what is buffered for `Stream`. ISO 8.11.7.
fn flush_output(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    flush(m, Some(stream))
}

/// `ttyflush`: flushes `user_output`.
fn ttyflush(m: &mut Machine, []: [Term; 0]) -> Outcome {
    let id = m.streams.user(Direction::Output);
    m.streams[id].flush().map(|()| true)
}

fn at_end(m: &mut Machine, id: StreamId) -> Outcome {
    m.touch_stream(id)?;
    Ok(m.streams[id].direction() == Direction::Input && m.streams.inspect(id).end_of_stream(true)? != EndOfStream::Not)
}

/// `at_end_of_stream`: the current input has nothing more to read. ISO 8.11.8.
fn current_at_end(m: &mut Machine, []: [Term; 0]) -> Outcome {
    at_end(m, m.streams.current(Direction::Input))
}

/// `at_end_of_stream(+Stream)`: `Stream` has nothing more to read. It waits for a terminal or a pipe. ISO 8.11.8.
fn at_end_of_stream(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    at_end(m, m.stream(stream)?)
}

/// `is_stream(@Term)`: `Term` is an open stream or an alias of one.
fn is_stream(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    Ok(m.stream(term).is_ok())
}

fn property_values(m: &mut Machine, id: StreamId, name: &str) -> Result<Vec<Part>> {
    let stream = &m.streams[id];
    let reads = stream.direction() == Direction::Input;
    let truth = |holds: bool| if holds { "true" } else { "false" };
    let atom = match name {
        "alias" => return Ok(m.streams.aliases_of(id).map(|alias| alias.to_owned().into()).collect()),
        "file_name" => return Ok(stream.file_name.iter().map(|name| name.to_string().into()).collect()),
        "position" => return Ok(vec![m.position_term(m.streams.position(id))?.into()]),
        "file_no" => {
            let number = match &stream.device {
                Device::File(file) => os::descriptor(file),
                _ => id.is_standard().then_some(id.0),
            };
            return Ok(number.map(|number| Term::count(number).into()).into_iter().collect());
        }
        "input" | "output" if name == stream.direction().name() => "",
        "mode" if id.is_standard() && !reads && !m.flags.iso => Mode::Write.name(),
        "mode" => stream.mode.name(),
        "end_of_stream" if reads => m.streams.inspect(id).end_of_stream(false)?.name(),
        "eof_action" => stream.eof_action.name(),
        "reposition" => truth(stream.reposition),
        "type" if stream.binary => "binary",
        "type" => "text",
        "buffer" if !reads => m.streams[id].buffering().name(),
        "encoding" => stream.encoding.name(),
        "bom" if stream.bom => "true",
        "newline" => stream.newline.name(),
        "representation_errors" if !reads => stream.unrepresentable.name(),
        "tty" if stream.is_terminal() => "true",
        _ => return Ok(Vec::new()),
    };
    Ok(vec![atom.into()])
}

/// `'$stream_properties'(?Stream, ?Property, -Pairs)`: each `Stream-Property` that may match.
fn stream_properties(m: &mut Machine, [stream, property, pairs]: [Term; 3]) -> Outcome {
    let ids = match m.stream(stream) {
        _ if stream.is_var() => m.streams.ids().collect(),
        Ok(id) if !m.flags.iso || m.is_stream_term(stream) => vec![id],
        Err(error) if !m.flags.iso => return Err(error),
        _ => return Err(Error::domain("stream", stream)),
    };
    let asked = property.functor().map(|functor| (m.name(functor.name), functor.arity));
    let wanted = match PROPERTIES.iter().find(|&&(name, arity, _)| asked == Some((name, arity))) {
        Some(one) => std::slice::from_ref(one),
        None if property.is_var() => &PROPERTIES[..if m.flags.iso { ISO_PROPERTIES } else { PROPERTIES.len() }],
        None if m.flags.iso => return Err(Error::domain("stream_property", property)),
        None => &[],
    };
    let known = property.as_compound().filter(|known| known.arity() == 1).and_then(|known| known.arg(0).as_atom());
    let mut found = Vec::new();
    for id in ids {
        let handle = if stream.is_var() { m.stream_term(id)? } else { stream };
        for &(name, arity, varies) in wanted {
            if varies {
                m.touch_stream(id)?;
            }
            for value in property_values(m, id, name)? {
                let value = value.build(m)?;
                if known.is_none() || known == value.as_atom() {
                    let property = if arity == 0 { m.atom(name) } else { m.structure(name, &[value])? };
                    found.push(m.compound(Atom::MINUS, &[handle, property])?);
                }
            }
        }
    }
    let list = m.list(&found)?;
    Ok(m.unify(pairs, list))
}

/// `set_stream(+Stream, +Attribute)`: changes one of `alias/1`, `type/1`, `encoding/1`, `eof_action/1`, `buffer/1`,
/// `newline/1`, `representation_errors/1`, `file_name/1`, `line_position/1` and `tty/1`.
fn set_stream(m: &mut Machine, [stream, attribute]: [Term; 2]) -> Outcome {
    let id = m.touch_stream(m.stream(stream)?)?;
    let attributes = m.list(&[attribute])?;
    let (setting, invalid) =
        (m.settings(attributes, "stream_attribute")?[0], || Error::domain("stream_attribute", attribute));
    match m.name(setting.name) {
        "alias" => set_alias(m, stream, id, setting)?,
        "type" => {
            let binary = setting.is_binary(m)?;
            m.streams[id].set_binary(binary);
        }
        "encoding" if setting.choice(m, |name| Some(name == "bom"))? => {
            m.checked_stream(Some(stream), Direction::Input, Content::Either)?;
            m.streams.inspect(id).read_mark()?;
            return Ok(m.streams[id].bom);
        }
        "encoding" => m.streams[id].encoding = setting.encoding(m)?,
        "eof_action" => m.streams[id].eof_action = setting.choice(m, EofAction::from_name)?,
        "buffer" => {
            let buffering = setting.choice(m, Buffering::from_name)?;
            m.streams[id].set_buffering(buffering);
            m.streams[id].flush()?;
        }
        "newline" => m.streams[id].newline = setting.choice(m, Newline::from_name)?,
        "representation_errors" => m.streams[id].unrepresentable = setting.choice(m, Unrepresentable::from_name)?,
        "file_name" => m.streams[id].file_name = Some(Box::from(&*m.text(setting.value)?)),
        "line_position" => {
            let column = u32::try_from(setting.value.expect_integer()?).map_err(|_| invalid())?;
            m.streams[id].position.column = column.into();
        }
        "tty" => m.streams[id].terminal = Some(setting.boolean(m)?),
        // Every stream records its position, sizes its own buffer, and is closed in a child process.
        "record_position" | "close_on_abort" | "close_on_exec" => _ = setting.boolean(m)?,
        "buffer_size" => _ = setting.value.expect_integer()?,
        _ => return Err(invalid()),
    }
    Ok(true)
}

fn set_alias(m: &mut Machine, stream: Term, id: StreamId, setting: Setting) -> Result<()> {
    let alias = setting.choice(m, |name| Some(name.to_owned()))?;
    let direction = match alias.as_str() {
        "user_input" | "current_input" => Direction::Input,
        "user_output" | "user_error" | "current_output" => Direction::Output,
        _ => m.streams[id].direction(),
    };
    m.checked_stream(Some(stream), direction, Content::Either)?;
    match alias.as_str() {
        "current_input" | "current_output" => m.streams.set_current(direction, id),
        _ => m.streams.set_alias(&alias, id),
    }
    Ok(())
}

/// `set_stream_position(+Stream, +Position)`: returns to a position that `stream_property/2` gave. ISO 8.11.9.
fn set_stream_position(m: &mut Machine, [stream, position]: [Term; 2]) -> Outcome {
    if position.is_var() {
        return Err(Error::instantiation());
    }
    let id = m.touch_stream(m.stream(stream)?)?;
    let target = m.position_of(position)?;
    if !m.streams[id].reposition {
        return Err(Error::permission("reposition", "stream", stream));
    }
    m.streams[id].seek(SeekFrom::Start(target.bytes))?;
    m.streams[id].position = target;
    Ok(true)
}

/// `seek(+Stream, +Offset, +From, -Place)`: moves `Offset` bytes from `bof`, `current` or `eof`, to byte `Place`.
fn seek(m: &mut Machine, [stream, offset, from, place]: [Term; 4]) -> Outcome {
    let (id, distance) = (m.touch_stream(m.stream(stream)?)?, offset.expect_integer()?);
    let target = match m.name(from.expect_atom()?) {
        "bof" => SeekFrom::Start(u64::try_from(distance).map_err(|_| Error::domain("position", offset))?),
        "current" => SeekFrom::Current(distance),
        "eof" => SeekFrom::End(distance),
        _ => return Err(Error::domain("seek_method", from)),
    };
    let reached = m.streams[id].seek(target)?;
    let reached = m.big(&reached.into())?;
    Ok(m.unify(place, reached))
}

/// `set_end_of_stream(+Stream)`: drops everything in the file past the current position.
fn set_end_of_stream(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    let id = m.stream_for(Some(stream), Direction::Output, Content::Either)?;
    m.streams[id].truncate().map(|()| true)
}

fn counted(m: &mut Machine, [stream, count]: [Term; 2], field: fn(Position) -> u64) -> Outcome {
    let id = m.touch_stream(m.stream(stream)?)?;
    let value = m.big(&field(m.streams.position(id)).into())?;
    Ok(m.unify(count, value))
}

/// `line_count(+Stream, -Line)`: the number of the current line, from 1.
fn line_count(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    counted(m, arguments, |position| position.line)
}

/// `line_position(+Stream, -Column)`: the current column, from 0.
fn line_position(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    counted(m, arguments, |position| position.column)
}

/// `character_count(+Stream, -Count)`: the number of characters read or written.
fn character_count(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    counted(m, arguments, |position| position.chars)
}

/// `byte_count(+Stream, -Count)`: the number of bytes read or written.
fn byte_count(m: &mut Machine, arguments: [Term; 2]) -> Outcome {
    counted(m, arguments, |position| position.bytes)
}

/// `prompt(-Old, +New)`: the text shown when a line is wanted from the terminal.
fn prompt(m: &mut Machine, [old, new]: [Term; 2]) -> Outcome {
    m.touch_world()?;
    let previous = m.streams.prompt.clone();
    if !m.unify_name(old, &previous)? {
        return Ok(false);
    }
    m.streams.prompt = m.text(new)?.to_string();
    Ok(true)
}

/// `prompt1(+Prompt)`: replaces the prompt for the next line only.
fn prompt1(m: &mut Machine, [text]: [Term; 1]) -> Outcome {
    m.touch_world()?;
    m.streams.next_prompt = Some(m.text(text)?.to_string());
    Ok(true)
}
