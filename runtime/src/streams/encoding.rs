//! Characters to bytes and back. Malformed input becomes U+FFFD, and never stops a read.

use std::char::REPLACEMENT_CHARACTER;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Octet,
    Latin1,
    Ascii,
    Utf16Be,
    Utf16Le,
}

impl Encoding {
    pub fn from_name(name: &str) -> Option<Encoding> {
        Some(match name {
            "utf8" | "UTF-8" | "utf-8" | "text" | "default" | "wchar_t" => Encoding::Utf8,
            "octet" => Encoding::Octet,
            "iso_latin_1" | "ISO-8859-1" | "iso-8859-1" => Encoding::Latin1,
            "ascii" => Encoding::Ascii,
            "utf16be" | "unicode_be" => Encoding::Utf16Be,
            "utf16le" | "unicode_le" => Encoding::Utf16Le,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf8",
            Encoding::Octet => "octet",
            Encoding::Latin1 => "iso_latin_1",
            Encoding::Ascii => "ascii",
            Encoding::Utf16Be => "utf16be",
            Encoding::Utf16Le => "utf16le",
        }
    }

    /// The byte order mark; empty if there is none.
    pub fn mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 => b"\xEF\xBB\xBF",
            Encoding::Utf16Be => b"\xFE\xFF",
            Encoding::Utf16Le => b"\xFF\xFE",
            _ => b"",
        }
    }

    /// Whether a byte below 128 always stands for that character.
    #[inline]
    pub fn extends_ascii(self) -> bool {
        !matches!(self, Encoding::Utf16Be | Encoding::Utf16Le)
    }

    /// The greatest character that it has.
    pub fn last_char(self) -> char {
        match self {
            Encoding::Utf8 | Encoding::Utf16Be | Encoding::Utf16Le => char::MAX,
            Encoding::Ascii => '\x7F',
            _ => '\u{FF}',
        }
    }

    /// Appends `c`, or returns false if this encoding lacks it.
    pub fn encode(self, c: char, out: &mut Vec<u8>) -> bool {
        match self {
            Encoding::Utf8 => out.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Encoding::Utf16Be => out.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| unit.to_be_bytes())),
            Encoding::Utf16Le => out.extend(c.encode_utf16(&mut [0; 2]).iter().flat_map(|unit| unit.to_le_bytes())),
            Encoding::Ascii if !c.is_ascii() => return false,
            _ => match u8::try_from(c) {
                Ok(byte) => out.push(byte),
                Err(_) => return false,
            },
        }
        true
    }

    /// The first character of `bytes` and its length, or `None` if they end before it does.
    pub fn decode(self, bytes: &[u8]) -> Option<(char, usize)> {
        match self {
            Encoding::Utf8 => decode_utf8(bytes),
            Encoding::Utf16Be => decode_utf16(bytes, u16::from_be_bytes),
            Encoding::Utf16Le => decode_utf16(bytes, u16::from_le_bytes),
            _ => Some((char::from(*bytes.first()?), 1)),
        }
    }

    pub fn decode_all(self, mut bytes: &[u8]) -> String {
        if self == Encoding::Utf8 {
            return String::from_utf8_lossy(bytes).into_owned();
        }
        let mut text = String::with_capacity(bytes.len());
        while !bytes.is_empty() {
            let (c, length) = self.decode(bytes).unwrap_or((REPLACEMENT_CHARACTER, bytes.len()));
            text.push(c);
            bytes = &bytes[length..];
        }
        text
    }
}

fn decode_utf8(bytes: &[u8]) -> Option<(char, usize)> {
    let length = (bytes.first()?.leading_ones() as usize).clamp(1, 4);
    match str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => Some((text.chars().next()?, length)),
        Err(error) => Some((REPLACEMENT_CHARACTER, error.error_len()?)),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<(char, usize)> {
    let first = unit(*bytes.first_chunk()?);
    let second = if (0xD800..0xDC00).contains(&first) { unit(*bytes[2..].first_chunk()?) } else { 0 };
    Some(char::decode_utf16([first, second]).next()?.map_or((REPLACEMENT_CHARACTER, 2), |c| (c, c.len_utf16() * 2)))
}
