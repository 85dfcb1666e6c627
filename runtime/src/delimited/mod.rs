//! Reads CSV and TSV files as spreadsheets save them.
//!
//! Invariant: what could be read in two ways is refused, with its line and the option that settles it.

#![forbid(unsafe_code)]

mod numerals;
mod records;

use prolift_frontend::syntax::{SourceEncoding, decode_text};

pub(crate) use self::numerals::{DecimalMark, numeral};
pub(crate) use self::records::Records;

/// Why a file cannot be read.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub line: u32,
    pub cause: String,
}

impl Fault {
    pub fn new(line: u32, cause: impl Into<String>) -> Fault {
        Fault { line, cause: cause.into() }
    }
}

/// An encoding that a file does not mark.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CodePage {
    Latin1,
    Windows1252,
}

/// The characters from 0x80 on in which Windows-1252 differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

impl CodePage {
    fn decode(self, byte: u8) -> char {
        let special = byte.checked_sub(0x80).filter(|_| self == CodePage::Windows1252);
        special.and_then(|index| WINDOWS_1252.chars().nth(index.into())).unwrap_or(byte.into())
    }
}

/// The text of a file, with only `\n` line ends.
pub(crate) fn decode(mut bytes: Vec<u8>, code_page: Option<CodePage>) -> Result<String, Fault> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Fault::new(1, "this is a workbook or an archive; save the sheet as CSV"));
    }
    let is_marked = [&b"\xFF\xFE"[..], b"\xFE\xFF", b"\xEF\xBB\xBF"].iter().any(|mark| bytes.starts_with(mark));
    if let Some(page) = code_page.filter(|_| !is_marked) {
        bytes = bytes.into_iter().map(|byte| page.decode(byte)).collect::<String>().into_bytes();
    }
    let decoded = decode_text(bytes);
    let text = decoded.text;
    if let Some(offset) = text.find('\0') {
        let line = text[..offset].matches('\n').count() as u32 + 1;
        return Err(Fault::new(line, "there is a zero byte; if the file is UTF-16, save it with a byte order mark"));
    }
    match (decoded.malformed_at, decoded.encoding) {
        (Some(at), SourceEncoding::Latin1) => {
            Err(Fault::new(at.line, "this is not UTF-8; save it as UTF-8, or give encoding(windows_1252)"))
        }
        (Some(at), _) => Err(Fault::new(at.line, "this is not valid UTF-16")),
        (None, _) => Ok(text),
    }
}
