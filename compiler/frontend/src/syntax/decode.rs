//! Turns the bytes of a source file into text, however an editor saved it.
//!
//! Invariant: the text has only `\n` line ends, and as many lines as the file.

use super::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceEncoding {
    Utf8,
    Utf16LittleEndian,
    Utf16BigEndian,
    Latin1,
}

impl SourceEncoding {
    /// The encoding that `:- encoding(Name)` declares.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "utf8" | "UTF-8" | "utf-8" | "text" => Some(Self::Utf8),
            "iso_latin_1" | "ISO-8859-1" | "iso-8859-1" | "ascii" | "octet" => Some(Self::Latin1),
            "utf16le" | "unicode_le" => Some(Self::Utf16LittleEndian),
            "utf16be" | "unicode_be" => Some(Self::Utf16BigEndian),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    pub encoding: SourceEncoding,
    /// The first place where the bytes were not what they should be, which deserves a warning.
    /// Bad UTF-8 makes the whole file Latin-1; bad UTF-16 becomes U+FFFD.
    pub malformed_at: Option<Position>,
}

/// As [`decode_text`]. A first line that starts with `#!` becomes a comment.
pub fn decode_source(bytes: Vec<u8>) -> Decoded {
    let mut decoded = decode_text(bytes);
    if decoded.text.starts_with("#!") {
        decoded.text.replace_range(..1, "%");
    }
    decoded
}

/// Decodes by the byte order mark, else by a `:- encoding(Name)` line, else as UTF-8.
pub fn decode_text(bytes: Vec<u8>) -> Decoded {
    let (text, encoding, malformed) = match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, SourceEncoding::Utf16LittleEndian),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, SourceEncoding::Utf16BigEndian),
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_utf8(rest.to_vec()),
        all if !all.is_ascii() && declared_encoding(all) == Some(SourceEncoding::Latin1) => {
            (from_latin1(all), SourceEncoding::Latin1, None)
        }
        _ => from_utf8(bytes),
    };
    let malformed_at = malformed.map(|end| Position::START.after(&unify_line_ends(text[..end].to_owned())));
    Decoded { text: unify_line_ends(text), encoding, malformed_at }
}

/// Text, the encoding it came from, and the offset in the text of the first fault.
type Conversion = (String, SourceEncoding, Option<usize>);

fn from_utf8(bytes: Vec<u8>) -> Conversion {
    match String::from_utf8(bytes) {
        Ok(text) => (text, SourceEncoding::Utf8, None),
        Err(error) => {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            (from_latin1(error.as_bytes()), SourceEncoding::Latin1, Some(from_latin1(valid).len()))
        }
    }
}

fn from_latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn from_utf16(bytes: &[u8], encoding: SourceEncoding) -> Conversion {
    const LONE_SURROGATE: u16 = 0xDC00;
    let units = bytes.chunks(2).map(|pair| match (pair, encoding) {
        (&[high, low], SourceEncoding::Utf16BigEndian) | (&[low, high], _) => u16::from_be_bytes([high, low]),
        _ => LONE_SURROGATE,
    });
    let mut text = String::with_capacity(bytes.len() / 2);
    let mut malformed = None;
    for c in char::decode_utf16(units) {
        if c.is_err() {
            malformed.get_or_insert(text.len());
        }
        text.push(c.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, encoding, malformed)
}

fn declared_encoding(bytes: &[u8]) -> Option<SourceEncoding> {
    bytes.split(|&byte| byte == b'\n' || byte == b'\r').find_map(|line| {
        let directive = line.trim_ascii_start().strip_prefix(b":-")?.trim_ascii_start();
        let name = directive.strip_prefix(b"encoding(")?.split(|&byte| byte == b')').next()?;
        SourceEncoding::from_name(str::from_utf8(name).ok()?.trim().trim_matches('\''))
    })
}

fn unify_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
