//! Whole files and streams: positions, recovery, decoding and size.

use super::*;

fn line_and_column(position: Position) -> (u32, u32) {
    (position.line, position.column)
}

#[test]
fn clauses_and_variables_have_positions() {
    let text = "% é\n  p('é', X,\n Y, X). q.";
    let read = Dialect::new(SyntaxFlags::SWI).read_from(text, Position::START).unwrap();
    assert_eq!(&text[read.start.offset..read.end.offset], "p('é', X,\n Y, X).");
    assert_eq!([read.start, read.variables[0].position, read.end].map(line_and_column), [(2, 3), (2, 10), (3, 8)]);
    assert_eq!(read.singletons().map(|variable| &*variable.name).collect::<Vec<_>>(), ["Y"]);
}

#[test]
fn reading_goes_on_after_each_error() {
    let mut iso = Dialect::new(SyntaxFlags::ISO);
    let text = "a b 'c. d'.\nok1.\nf('\\q. ').\nok2.\ng('open).\nok3.\nh(.\nlast";
    let (mut at, mut seen) = (Position::START, Vec::new());
    while at.offset < text.len() {
        let read = iso.read_from(text, at);
        at = read.as_ref().map_or_else(|failure| failure.end, |read| read.end);
        seen.push(read.map_or_else(|failure| failure.error.to_string(), |read| iso.writeq(&read.term.unwrap())));
    }
    let expected = [
        "1:3: expected an operator, a comma or a full stop",
        "ok1",
        "3:4: unknown escape sequence `\\q`",
        "ok2",
        "5:3: this ' quote is not closed on its line",
        "ok3",
        "7:3: expected a term before the full stop",
        "8:5: the text ends before the clause's full stop",
    ];
    assert_eq!(seen, expected);
    assert_eq!(iso.read_from(text, at).unwrap().term, None);
}

/// Gives out one character at a time, as a terminal might.
struct Trickle<'a> {
    all: &'a str,
    given: usize,
}

impl Input for Trickle<'_> {
    fn text(&self) -> &str {
        &self.all[..self.given]
    }

    fn fill(&mut self) -> bool {
        self.all[self.given..].chars().next().map(|c| self.given += c.len_utf8()).is_some()
    }
}

#[test]
fn a_stream_is_asked_for_one_character_past_the_full_stop() {
    let mut swi = Dialect::new(SyntaxFlags::SWI);
    for clause in ["X = 1.", "é(1.5).", "0'a.", "a b c.", "[]."] {
        let all = format!("{clause}\nnext.");
        let mut input = Trickle { all: &all, given: 0 };
        let mut builder = TreeBuilder::new(&mut swi.atoms);
        let read = Reader::new(swi.flags, Operators(&[&swi.table])).read(&mut input, Position::START, &mut builder);
        let end = read.map_or_else(|failure| failure.end, |read| read.end);
        assert_eq!((end.offset, input.given), (clause.len(), clause.len() + 1), "{clause}");
    }
}

#[test]
fn conversion_leaves_quoted_characters_alone() {
    let mut iso = Dialect::new(SyntaxFlags::ISO);
    let mut table = CharConversion::default();
    table.set('é', 'e');
    let text = "é('é', 0'é, /* ' */ é). rest";
    let layers = [&iso.table];
    let reader = Reader { conversion: Some(&table), ..Reader::new(iso.flags, Operators(&layers)) };
    let read = reader.read_text(text, Position::START, &mut TreeBuilder::new(&mut iso.atoms)).unwrap();
    assert_eq!(iso.writeq(&read.term.unwrap()), "e(é,233,e)");
    assert_eq!(&text[read.end.offset..], " rest");
}

#[test]
fn deep_terms_need_no_call_stack() {
    let mut swi = Dialect::new(SyntaxFlags::SWI);
    for (before, after) in [("f(", ")"), ("[", "]"), ("pre ", ""), ("a^", ""), ("", "+a")] {
        let text = format!("{}x{}", before.repeat(50_000), after.repeat(50_000));
        let term = swi.read(&text).unwrap();
        assert!(swi.writeq(&term) == text, "{before}x{after}");
    }
}

#[test]
fn every_way_of_saving_a_file_gives_one_text() {
    let text = "a('é').\nb.\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes).collect();
    for bytes in [
        text.into(),
        format!("\u{FEFF}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ] {
        let decoded = decode_source(bytes);
        assert_eq!((decoded.text.as_str(), decoded.malformed_at), (text, None));
    }
    let guessed = decode_source(b"a.\r\nb('\xE9').".into());
    assert_eq!((guessed.text.as_str(), guessed.malformed_at.map(line_and_column)), ("a.\nb('é').", Some((2, 4))));
    assert_eq!(decode_source(b":- encoding(iso_latin_1).\n'\xE9'.".into()).malformed_at, None);
    assert_eq!(decode_source(b"#!/bin/sh\na.".into()).text, "%!/bin/sh\na.");
}
