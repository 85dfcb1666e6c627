//! Input of many characters at once: lines, fields and whole streams.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::streams::{Content, Direction, Sink};
use crate::term::Term;
use crate::text::TextKind;

builtins! {
    "read_string" => read_string, "read_string" => read_field, "peek_string" => peek_string,
    "read_line_to_string" => read_line_to_string,
    "read_line_to_codes" => read_line_to_codes, "read_line_to_codes" => read_line_to_open_codes,
    "read_stream_to_codes" => read_stream_to_codes, "read_stream_to_codes" => read_stream_to_open_codes,
    "read_pending_codes" => read_pending_codes, "read_pending_chars" => read_pending_chars,
    "fill_buffer" => fill_buffer, "copy_stream_data" => copy_stream, "copy_stream_data" => copy_stream_data,
}

/// How many characters a copy holds at a time.
const COPY_CHUNK: usize = 16 * 1024;

/// Up to `limit` characters, and the one that stopped the read, if any did.
fn read_until(
    m: &mut Machine,
    stream: Term,
    limit: usize,
    stops: impl Fn(char) -> bool,
) -> Result<(String, Option<char>)> {
    let (id, mut text) = (m.text_input(Some(stream))?, String::new());
    let stop = m.streams.input(id)?.read_until(&mut text, limit, stops)?;
    Ok((text, stop))
}

fn expect_length(term: Term) -> Result<usize> {
    usize::try_from(term.expect_integer()?).map_err(|_| Error::type_error("not_less_than_zero", term))
}

/// `read_string(+Stream, ?Length, -String)`: the next `Length` characters, or if that is unbound all that are left.
fn read_string(m: &mut Machine, [stream, length, string]: [Term; 3]) -> Outcome {
    let limit = if length.is_var() { usize::MAX } else { expect_length(length)? };
    let (text, _) = read_until(m, stream, limit, |_| false)?;
    Ok((!length.is_var() || m.unify(length, Term::count(text.chars().count())))
        && m.unify_text(string, TextKind::String, &text)?)
}

/// `read_string(+Stream, +Separators, +Padding, -Separator, -String)`: the text up to one of `Separators`, with
/// `Padding` stripped from both ends. `Separator` is the code that ended it, or -1.
fn read_field(m: &mut Machine, [stream, separators, padding, separator, string]: [Term; 5]) -> Outcome {
    let (separators, padding) = (m.text(separators)?, m.text(padding)?);
    let id = m.text_input(Some(stream))?;
    let (mut input, mut text) = (m.streams.input(id)?, String::new());
    while input.peek_char()?.is_some_and(|c| padding.contains(c)) {
        input.get_char()?;
    }
    let stop = input.read_until(&mut text, usize::MAX, |c| separators.chars().any(|separator| separator == c))?;
    let stop = m.code_or_end(stop)?;
    Ok(m.unify(separator, stop)
        && m.unify_text(string, TextKind::String, text.trim_end_matches(|c| padding.contains(c)))?)
}

/// `peek_string(+Stream, +Length, -String)`: the next `Length` characters, or as many as there are, left unread.
fn peek_string(m: &mut Machine, [stream, length, string]: [Term; 3]) -> Outcome {
    let (id, length) = (m.text_input(Some(stream))?, expect_length(length)?);
    let text = m.streams.input(id)?.peek_text(length)?;
    m.unify_text(string, TextKind::String, &text)
}

fn read_line(m: &mut Machine, stream: Term, line: Term, kind: TextKind) -> Outcome {
    match read_until(m, stream, usize::MAX, |c| c == '\n')? {
        (text, None) if text.is_empty() => Ok(m.unify(line, Term::atom(Atom::END_OF_FILE))),
        (text, _) => m.unify_text(line, kind, text.strip_suffix('\r').unwrap_or(&text)),
    }
}

/// `read_line_to_string(+Stream, -Line)`: the next line without its ending, or `end_of_file`.
fn read_line_to_string(m: &mut Machine, [stream, line]: [Term; 2]) -> Outcome {
    read_line(m, stream, line, TextKind::String)
}

/// `read_line_to_codes(+Stream, -Line)`: the codes of the next line without its ending, or `end_of_file`.
fn read_line_to_codes(m: &mut Machine, [stream, line]: [Term; 2]) -> Outcome {
    read_line(m, stream, line, TextKind::Codes)
}

/// `read_line_to_codes(+Stream, -Line, ?Tail)`: the next line with its ending, as a difference list.
/// At the end of the stream `Tail` is `[]`.
fn read_line_to_open_codes(m: &mut Machine, [stream, line, tail]: [Term; 3]) -> Outcome {
    let (mut text, stop) = read_until(m, stream, usize::MAX, |c| c == '\n')?;
    text.extend(stop);
    Ok((stop.is_some() || m.unify(tail, Term::NIL))
        && m.deliver(Sink::Term { term: line, kind: TextKind::Codes, tail }, &text)?)
}

/// `read_stream_to_codes(+Stream, -Codes)`: all that is left of `Stream`.
fn read_stream_to_codes(m: &mut Machine, [stream, codes]: [Term; 2]) -> Outcome {
    read_stream_to_open_codes(m, [stream, codes, Term::NIL])
}

/// `read_stream_to_codes(+Stream, -Codes, ?Tail)`: all that is left of `Stream`, as a difference list.
fn read_stream_to_open_codes(m: &mut Machine, [stream, codes, tail]: [Term; 3]) -> Outcome {
    let (text, _) = read_until(m, stream, usize::MAX, |_| false)?;
    m.deliver(Sink::Term { term: codes, kind: TextKind::Codes, tail }, &text)
}

fn read_pending(m: &mut Machine, [stream, list, tail]: [Term; 3], kind: TextKind) -> Outcome {
    let id = m.text_input(Some(stream))?;
    let text = m.streams.input(id)?.read_pending()?;
    let ended = text.is_empty() && m.streams[id].is_past_end();
    Ok((!ended || m.unify(tail, Term::NIL)) && m.deliver(Sink::Term { term: list, kind, tail }, &text)?)
}

/// `read_pending_codes(+Stream, -Codes, ?Tail)`: what is in the buffer, as a difference list. At the end of the
/// stream both are `[]`.
fn read_pending_codes(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    read_pending(m, arguments, TextKind::Codes)
}

/// `read_pending_chars(+Stream, -Chars, ?Tail)`: as `read_pending_codes/3`, with characters.
fn read_pending_chars(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    read_pending(m, arguments, TextKind::Chars)
}

/// `fill_buffer(+Stream)`: waits until there is something in the buffer, or the stream has ended.
fn fill_buffer(m: &mut Machine, [stream]: [Term; 1]) -> Outcome {
    let id = m.text_input(Some(stream))?;
    m.streams.input(id)?.fill().map(|()| true)
}

fn copy(m: &mut Machine, from: Term, to: Term, mut left: usize) -> Outcome {
    let usable = |stream, direction| m.stream_for(Some(stream), direction, Content::Either);
    let (from, to) = (usable(from, Direction::Input)?, usable(to, Direction::Output)?);
    let mut text = String::new();
    while left > 0 {
        let wanted = left.min(COPY_CHUNK);
        text.clear();
        m.streams.input(from)?.read_until(&mut text, wanted, |_| false)?;
        m.streams.write_text(to, &text)?;
        left = if m.streams[from].is_past_end() { 0 } else { left - wanted };
    }
    Ok(true)
}

/// `copy_stream_data(+From, +To)`: writes all that is left of one stream to another.
fn copy_stream(m: &mut Machine, [from, to]: [Term; 2]) -> Outcome {
    copy(m, from, to, usize::MAX)
}

/// `copy_stream_data(+From, +To, +Length)`: copies at most `Length` characters.
fn copy_stream_data(m: &mut Machine, [from, to, length]: [Term; 3]) -> Outcome {
    copy(m, from, to, expect_length(length)?)
}
