//! Input and output of one character, code or byte. ISO 8.12 and 8.13.
//!
//! Outside ISO mode a character may be given in any of its forms, and a read into a term of the
//! wrong type fails.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::format::COUNT_LIMIT;
use crate::machine::Machine;
use crate::streams::{Content, Direction, StreamId};
use crate::term::Term;
use crate::text::{char_of_code, only_char};

builtins! {
    "get_char" => get_char1, "get_char" => get_char, "peek_char" => peek_char1, "peek_char" => peek_char,
    "get_code" => get_code1, "get_code" => get_code, "peek_code" => peek_code1, "peek_code" => peek_code,
    "get_byte" => get_byte1, "get_byte" => get_byte, "peek_byte" => peek_byte1, "peek_byte" => peek_byte,
    "put_char" => put_char1, "put_char" => put_char, "put_code" => put_code1, "put_code" => put_code,
    "put_byte" => put_byte1, "put_byte" => put_byte, "nl" => nl0, "nl" => nl, "tab" => tab1, "tab" => tab,
    "get0" => get_code1, "get0" => get_code, "get" => get1, "get" => get, "put" => put1, "put" => put,
    "skip" => skip1, "skip" => skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Unit {
    Char,
    Code,
    Byte,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Get,
    Peek,
}

/// Checks that a bound argument is something that a read could give.
#[cold]
fn check_readable(m: &Machine, term: Term, unit: Unit) -> Result<()> {
    match unit {
        Unit::Char if term.as_atom().is_some_and(|c| c == Atom::END_OF_FILE || only_char(m.name(c)).is_some()) => {
            Ok(())
        }
        Unit::Char => Err(Error::type_error("in_character", term)),
        Unit::Code => match term.expect_integer()? {
            code if code == -1 || char_of_code(code).is_some() => Ok(()),
            _ => Err(Error::representation("in_character_code")),
        },
        Unit::Byte if matches!(term.as_small(), Some(-1..=255)) => Ok(()),
        Unit::Byte => Err(Error::type_error("in_byte", term)),
    }
}

/// The error for a read past the end, naming the stream as the caller did.
#[cold]
pub(super) fn past_end(stream: Option<Term>) -> Option<Error> {
    stream.map(|stream| Error::permission("input", "past_end_of_stream", stream))
}

#[inline(always)]
fn read(m: &mut Machine, stream: Option<Term>, term: Term, unit: Unit, step: Step) -> Outcome {
    if m.flags.iso && !term.is_var() && !stream.is_some_and(Term::is_var) {
        check_readable(m, term, unit)?;
    }
    let id = m.stream_for(stream, Direction::Input, if unit == Unit::Byte { Content::Bytes } else { Content::Text })?;
    let mut input = m.streams.input(id).map_err(|error| past_end(stream).unwrap_or(error))?;
    let next = match (unit, step) {
        (Unit::Byte, Step::Get) => input.get_byte()?.map(char::from),
        (Unit::Byte, Step::Peek) => input.peek_byte()?.map(char::from),
        (_, Step::Get) => input.get_char()?,
        (_, Step::Peek) => input.peek_char()?,
    };
    let value = match unit {
        Unit::Char => next.map_or(Term::atom(Atom::END_OF_FILE), |c| m.char_atom(c)),
        Unit::Code | Unit::Byte => m.code_or_end(next)?,
    };
    Ok(m.unify(term, value))
}

impl Machine {
    /// The code of a character that was read, or -1 for the end.
    #[inline]
    pub(crate) fn code_or_end(&mut self, c: Option<char>) -> Result<Term> {
        self.integer(c.map_or(-1, |c| u32::from(c).into()))
    }
}

/// `get_char(?Char)`: reads a character, or `end_of_file`, from the current input. ISO 8.12.1.
fn get_char1(m: &mut Machine, [c]: [Term; 1]) -> Outcome {
    read(m, None, c, Unit::Char, Step::Get)
}

/// `get_char(+Stream, ?Char)`: reads a character, or `end_of_file`. ISO 8.12.1.
fn get_char(m: &mut Machine, [stream, c]: [Term; 2]) -> Outcome {
    read(m, Some(stream), c, Unit::Char, Step::Get)
}

/// `peek_char(?Char)`: as `get_char/1`, but leaves the character unread. ISO 8.12.2.
fn peek_char1(m: &mut Machine, [c]: [Term; 1]) -> Outcome {
    read(m, None, c, Unit::Char, Step::Peek)
}

/// `peek_char(+Stream, ?Char)`: as `get_char/2`, but leaves the character unread. ISO 8.12.2.
fn peek_char(m: &mut Machine, [stream, c]: [Term; 2]) -> Outcome {
    read(m, Some(stream), c, Unit::Char, Step::Peek)
}

/// `get_code(?Code)`: reads a character code, or -1, from the current input. Also `get0/1`. ISO 8.12.1.
fn get_code1(m: &mut Machine, [code]: [Term; 1]) -> Outcome {
    read(m, None, code, Unit::Code, Step::Get)
}

/// `get_code(+Stream, ?Code)`: reads a character code, or -1. Also `get0/2`. ISO 8.12.1.
fn get_code(m: &mut Machine, [stream, code]: [Term; 2]) -> Outcome {
    read(m, Some(stream), code, Unit::Code, Step::Get)
}

/// `peek_code(?Code)`: as `get_code/1`, but leaves the character unread. ISO 8.12.2.
fn peek_code1(m: &mut Machine, [code]: [Term; 1]) -> Outcome {
    read(m, None, code, Unit::Code, Step::Peek)
}

/// `peek_code(+Stream, ?Code)`: as `get_code/2`, but leaves the character unread. ISO 8.12.2.
fn peek_code(m: &mut Machine, [stream, code]: [Term; 2]) -> Outcome {
    read(m, Some(stream), code, Unit::Code, Step::Peek)
}

/// `get_byte(?Byte)`: reads a byte, or -1, from the current input. ISO 8.13.1.
fn get_byte1(m: &mut Machine, [byte]: [Term; 1]) -> Outcome {
    read(m, None, byte, Unit::Byte, Step::Get)
}

/// `get_byte(+Stream, ?Byte)`: reads a byte, or -1. ISO 8.13.1.
fn get_byte(m: &mut Machine, [stream, byte]: [Term; 2]) -> Outcome {
    read(m, Some(stream), byte, Unit::Byte, Step::Get)
}

/// `peek_byte(?Byte)`: as `get_byte/1`, but leaves the byte unread. ISO 8.13.2.
fn peek_byte1(m: &mut Machine, [byte]: [Term; 1]) -> Outcome {
    read(m, None, byte, Unit::Byte, Step::Peek)
}

/// `peek_byte(+Stream, ?Byte)`: as `get_byte/2`, but leaves the byte unread. ISO 8.13.2.
fn peek_byte(m: &mut Machine, [stream, byte]: [Term; 2]) -> Outcome {
    read(m, Some(stream), byte, Unit::Byte, Step::Peek)
}

/// Reads up to and including a character that is `wanted`.
fn find(m: &mut Machine, stream: Option<Term>, wanted: impl Fn(char) -> bool) -> Result<Option<char>> {
    let id = m.text_input(stream)?;
    let mut input = m.streams.input(id)?;
    loop {
        match input.get_char()? {
            Some(c) if !wanted(c) => {}
            found => return Ok(found),
        }
    }
}

fn get_printing(m: &mut Machine, stream: Option<Term>, code: Term) -> Outcome {
    let found = find(m, stream, |c| c > ' ' && !c.is_whitespace())?;
    let found = m.code_or_end(found)?;
    Ok(m.unify(code, found))
}

/// `get(?Code)`: reads the code of the next character of the current input that is not layout, or -1.
fn get1(m: &mut Machine, [code]: [Term; 1]) -> Outcome {
    get_printing(m, None, code)
}

/// `get(+Stream, ?Code)`: reads the code of the next character that is not layout, or -1.
fn get(m: &mut Machine, [stream, code]: [Term; 2]) -> Outcome {
    get_printing(m, Some(stream), code)
}

/// `skip(+Char)`: reads the current input up to and including `Char`.
fn skip1(m: &mut Machine, [c]: [Term; 1]) -> Outcome {
    let wanted = any_form(m, c)?;
    find(m, None, |c| c == wanted).map(|_| true)
}

/// `skip(+Stream, +Char)`: reads up to and including `Char`.
fn skip(m: &mut Machine, [stream, c]: [Term; 2]) -> Outcome {
    let wanted = any_form(m, c)?;
    find(m, Some(stream), |c| c == wanted).map(|_| true)
}

/// A character from a code, or from any text of length one.
#[inline]
fn any_form(m: &mut Machine, term: Term) -> Result<char> {
    m.character_or_code(term).or_else(|error| m.text(term).ok().as_deref().and_then(only_char).ok_or(error))
}

#[inline(always)]
fn write(m: &mut Machine, stream: Option<Term>, term: Term, unit: Option<Unit>) -> Outcome {
    if stream.is_some_and(Term::is_var) {
        return Err(Error::instantiation());
    }
    let c = match unit.filter(|_| m.flags.iso) {
        None => any_form(m, term)?,
        Some(Unit::Char) => m.character(term)?,
        Some(_) => m.character_code(term)?,
    };
    let id = m.text_output(stream)?;
    m.streams.write_char(id, c).map(|()| true)
}

/// `put_char(+Char)`: writes a character to the current output. ISO 8.12.3.
fn put_char1(m: &mut Machine, [c]: [Term; 1]) -> Outcome {
    write(m, None, c, Some(Unit::Char))
}

/// `put_char(+Stream, +Char)`: writes a character. ISO 8.12.3.
fn put_char(m: &mut Machine, [stream, c]: [Term; 2]) -> Outcome {
    write(m, Some(stream), c, Some(Unit::Char))
}

/// `put_code(+Code)`: writes the character with this code to the current output. ISO 8.12.3.
fn put_code1(m: &mut Machine, [code]: [Term; 1]) -> Outcome {
    write(m, None, code, Some(Unit::Code))
}

/// `put_code(+Stream, +Code)`: writes the character with this code. ISO 8.12.3.
fn put_code(m: &mut Machine, [stream, code]: [Term; 2]) -> Outcome {
    write(m, Some(stream), code, Some(Unit::Code))
}

/// `put(+Char)`: writes a character, given as a code or as text, to the current output.
fn put1(m: &mut Machine, [c]: [Term; 1]) -> Outcome {
    write(m, None, c, None)
}

/// `put(+Stream, +Char)`: writes a character, given as a code or as text.
fn put(m: &mut Machine, [stream, c]: [Term; 2]) -> Outcome {
    write(m, Some(stream), c, None)
}

#[inline]
fn write_byte(m: &mut Machine, stream: Option<Term>, term: Term) -> Outcome {
    if stream.is_some_and(Term::is_var) {
        return Err(Error::instantiation());
    }
    let byte = term.as_small().and_then(|byte| u8::try_from(byte).ok()).ok_or_else(|| Error::expected("byte", term))?;
    let id = m.stream_for(stream, Direction::Output, Content::Bytes)?;
    m.streams.write_bytes(id, &[byte]).map(|()| true)
}

/// `put_byte(+Byte)`: writes a byte to the current output. ISO 8.13.3.
fn put_byte1(m: &mut Machine, [byte]: [Term; 1]) -> Outcome {
    write_byte(m, None, byte)
}

/// `put_byte(+Stream, +Byte)`: writes a byte. ISO 8.13.3.
fn put_byte(m: &mut Machine, [stream, byte]: [Term; 2]) -> Outcome {
    write_byte(m, Some(stream), byte)
}

/// `nl`: ends the line on the current output. ISO 8.12.3.
fn nl0(m: &mut Machine, []: [Term; 0]) -> Outcome {
    let id = m.text_output(None)?;
    m.streams.write_char(id, '\n').map(|()| true)
}

/// `nl(+Stream)`: ends the line. ISO 8.12.3.
fn nl(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    let id = m.text_output(Some(stream))?;
    m.streams.write_char(id, '\n').map(|()| true)
}

fn write_spaces(m: &mut Machine, id: StreamId, count: Term) -> Outcome {
    const SPACES: &str = "                                                                ";
    let value = m.evaluate(count)?;
    let count = usize::try_from(m.number(&value)?.expect_integer()?).unwrap_or(0);
    if count > COUNT_LIMIT {
        return Err(Error::resource("format_count"));
    }
    for done in (0..count).step_by(SPACES.len()) {
        m.streams.write_text(id, &SPACES[..SPACES.len().min(count - done)])?;
    }
    Ok(true)
}

/// `tab(+Count)`: writes as many spaces as the expression `Count` says to the current output.
fn tab1(m: &mut Machine, [count]: [Term; 1]) -> Outcome {
    write_spaces(m, m.text_output(None)?, count)
}

/// `tab(+Stream, +Count)`: writes as many spaces as the expression `Count` says.
fn tab(m: &mut Machine, [stream, count]: [Term; 2]) -> Outcome {
    write_spaces(m, m.text_output(Some(stream))?, count)
}
