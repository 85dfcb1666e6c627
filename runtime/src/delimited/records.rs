//! Splits text into records and fields, as RFC 4180 does, and passes over blank records.

use std::borrow::Cow;

use super::Fault;

const QUOTE: char = '"';
/// The comma is last, since the others' files may have it in their numbers.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// How many records are read to find the separator.
const TRIED_RECORDS: usize = 100;

#[derive(Clone)]
pub(crate) struct Records<'a> {
    rest: &'a str,
    /// The line on which `rest` starts.
    line: u32,
    pub separator: u8,
}

impl<'a> Records<'a> {
    /// Starts after `skipped` lines. A `sep=;` line names the separator. Without that or a given one, it is the
    /// one that splits the first records into `width` fields for longest, or else into the most.
    pub fn new(text: &'a str, skipped: usize, separator: Option<u8>, width: usize) -> Records<'a> {
        let named =
            if let [b's', b'e', b'p', b'=', named @ ..0x80, b'\n', ..] = text.as_bytes() { Some(*named) } else { None };
        let lines = text.split_inclusive('\n').take(skipped.saturating_add(named.is_some().into()));
        let (offset, line) = lines.fold((0, 1), |(offset, number), line| (offset + line.len(), number + 1));
        let with = |separator| Records { rest: &text[offset..], line, separator };
        let fit = |&separator: &u8| {
            let (mut records, mut fields) = (with(separator), Vec::new());
            let counts = std::iter::from_fn(|| records.next(&mut fields, width).ok()?.map(|_| fields.len()));
            let counts: Vec<usize> = counts.take(TRIED_RECORDS).collect();
            (counts.iter().take_while(|&&count| count == width).count(), counts.first().copied())
        };
        let detected = || SEPARATORS.into_iter().rev().max_by_key(fit).filter(|_| width > 1);
        with(separator.or(named).or_else(detected).unwrap_or(b','))
    }

    /// Fills `fields` with the next record that is not blank, and returns its line. Empty fields at its end, beyond
    /// the first `width`, are left out.
    pub fn next(&mut self, fields: &mut Vec<Cow<'a, str>>, width: usize) -> Result<Option<u32>, Fault> {
        while !self.rest.is_empty() {
            let line = self.line;
            fields.clear();
            while self.field(fields)? {}
            if let Some(last) = fields.iter().rposition(|field| !field.is_empty()) {
                fields.truncate(width.max(last + 1));
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// How many bytes are left.
    pub fn unread(&self) -> usize {
        self.rest.len()
    }

    fn is_padding(&self, c: char) -> bool {
        matches!(c, ' ' | '\t' | '\u{a0}' | '\u{1a}') && c != char::from(self.separator)
    }

    /// Adds a field. Returns whether the record has another.
    #[inline]
    fn field(&mut self, fields: &mut Vec<Cow<'a, str>>) -> Result<bool, Fault> {
        self.rest = self.rest.trim_start_matches(|c| self.is_padding(c));
        let quoted = if self.rest.starts_with(QUOTE) { Some(self.quoted()?) } else { None };
        let end = self.rest.bytes().position(|byte| byte == self.separator || byte == b'\n');
        let (plain, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        let plain = plain.trim_end_matches(|c| self.is_padding(c));
        if quoted.is_some() && !plain.is_empty() {
            return Err(Fault::new(self.line, "text follows a closing quote; write a quote within a field twice"));
        }
        fields.push(quoted.unwrap_or(plain.into()));
        self.rest = rest.get(1..).unwrap_or_default();
        self.line += u32::from(rest.starts_with('\n'));
        Ok(rest.as_bytes().first() == Some(&self.separator))
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Fault> {
        let (inside, mut length) = (&self.rest[1..], 0);
        loop {
            length += inside[length..].find(QUOTE).ok_or_else(|| Fault::new(self.line, "a quote is never closed"))?;
            if !inside[length + 1..].starts_with(QUOTE) {
                break;
            }
            length += 2;
        }
        let text = &inside[..length];
        self.rest = &inside[length + 1..];
        self.line += text.matches('\n').count() as u32;
        Ok(if text.contains(QUOTE) { text.replace("\"\"", "\"").into() } else { text.into() })
    }
}
