//! Files that live in memory, under `library(memfile)`.

use std::io::SeekFrom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::streams::{Device, Encoding, MemoryFile, Mode, Stream};
use crate::term::Term;
use crate::text::TextKind;

builtins! {
    "$new_memory_file" => new_memory_file, "$free_memory_file" => free_memory_file,
    "$open_memory_file" => open_memory_file, "$memory_file_text" => memory_file_text,
}

const HANDLE: &str = "$memory_file";

fn number_of(m: &Machine, handle: Term) -> Result<usize> {
    let number = m.handle_number(HANDLE, handle).ok_or_else(|| Error::expected("memory_file", handle))?;
    if m.streams.memory_files.contains_key(&number) { Ok(number) } else { Err(Error::existence("memory_file", handle)) }
}

/// A memory file that no stream is open on.
fn idle<'a>(m: &'a mut Machine, handle: Term, action: &'static str) -> Result<&'a mut MemoryFile> {
    let number = number_of(m, handle)?;
    let file = m.streams.memory_files.get_mut(&number).filter(|file| file.stream.is_none());
    file.ok_or_else(|| Error::permission(action, "memory_file", handle).with_message("Already open"))
}

/// The encoding that an atom names, or `None` for a variable.
fn chosen_encoding(m: &Machine, name: Term) -> Result<Option<Encoding>> {
    let named = || Encoding::from_name(m.name(name.expect_atom()?)).ok_or_else(|| Error::domain("encoding", name));
    (!name.is_var()).then(named).transpose()
}

/// `'$new_memory_file'(+Text, -Handle)`: a memory file that holds `Text` in UTF-8.
fn new_memory_file(m: &mut Machine, [text, handle]: [Term; 2]) -> Outcome {
    let (bytes, number) = (m.text(text)?.as_bytes().to_vec(), m.streams.fresh_number());
    m.streams.memory_files.insert(number, MemoryFile { bytes, encoding: Encoding::Utf8, stream: None });
    let made = m.structure(HANDLE, &[Term::count(number)])?;
    Ok(m.unify(handle, made))
}

/// `'$free_memory_file'(+Handle)`: discards a memory file, and any stream that is open on it.
fn free_memory_file(m: &mut Machine, [handle]: [Term; 1]) -> Outcome {
    let number = number_of(m, handle)?;
    if let Some(id) = m.streams.memory_files.remove(&number).and_then(|file| file.stream) {
        m.streams.remove(id);
    }
    Ok(true)
}

/// `'$open_memory_file'(+Handle, +Mode, ?Encoding, -Stream)`: opens a memory file.
fn open_memory_file(m: &mut Machine, [handle, mode, encoding, stream]: [Term; 4]) -> Outcome {
    let mode = Mode::from_name(m.name(mode.expect_atom()?)).ok_or_else(|| Error::domain("io_mode", mode))?;
    let (encoding, number) = (chosen_encoding(m, encoding)?, number_of(m, handle)?);
    let file = idle(m, handle, "open")?;
    let bytes = Some(std::mem::take(&mut file.bytes)).filter(|_| mode != Mode::Write).unwrap_or_default();
    let mut opened = Stream::new(Device::memory(bytes), mode);
    opened.encoding = encoding.unwrap_or(file.encoding);
    opened.memory_file = Some(number);
    if mode != Mode::Read {
        file.encoding = opened.encoding;
    }
    if mode == Mode::Append {
        opened.seek(SeekFrom::End(0))?;
    }
    let id = m.streams.add(opened);
    idle(m, handle, "open")?.stream = Some(id);
    m.unify_stream(stream, id)
}

/// `'$memory_file_text'(+Handle, ?Encoding, -String)`: what a memory file holds.
fn memory_file_text(m: &mut Machine, [handle, encoding, string]: [Term; 3]) -> Outcome {
    let encoding = chosen_encoding(m, encoding)?;
    let file = idle(m, handle, "read")?;
    let text = encoding.unwrap_or(file.encoding).decode_all(&file.bytes);
    m.unify_text(string, TextKind::String, &text)
}
