//! The reader's target. An input is a source file, read in both dialects.
//!
//! Rules: every read moves on, and says where it stopped; a stream that gives one character at a time
//! reads as the whole text does; and each term that is read, once written, reads back the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use prolift_frontend::atom::{AtomTable, ListStyle};
use prolift_frontend::syntax::{
    CharConversion, Input, Operator, OperatorTable, Operators, Position, Reader, Specifier, SyntaxErrorKind,
    SyntaxFlags, TreeBuilder, TreeView, WriteOptions, decode_source, parse_number, write_term,
};
use prolift_frontend::term::Term;

use crate::Target;

#[derive(Default)]
pub struct Reading;

impl Target for Reading {
    const SEEDS: &[&str] = &[
        "append([H|T], L, [H|R]) :- append(T, L, R).",
        "a :- \\+ b, ( c -> d ; e *-> f ), !.",
        "s --> [x], \"text\", { g(_, `q`) }, t | u.",
        "X is - 1 + -(2) * 3.5e-7 ** 0'a mod 0x1F - 16'ff.",
        "n(1_000, 1r3, 1.0Inf, 1.5NaN, 123456789012345678901234567890, 0''', 0'\\n).",
        "'it''s\\x41\\\\101\\\\u00e9\\\n'(\"\\e\", 'é', →).",
        "% line\n/* block /* nested */ */ f(:-, (a, b), [-], - - a, {}(x), []).",
        "pre 1 more ~ 2 once both both 3 both.",
        ":- dynamic a/1, m:b//2.\r\n:- encoding(iso_latin_1).",
        "#!/bin/sh\nf(). '[|]'(a, b). '.'(a, []).",
    ];
    const WORDS: &str = "( ) [ ] { } , | . .\n \n \r ' \" ` \\ % /* */ - + * ^ = :- \\+ ; ! $ a X _ e r 0 1 9 0' 0x 2' \
        .0 Inf \\x \\u \\c [] {} (-) dynamic mod pre once more both ~ é \u{301} \u{FEFF} ¤";

    fn run(&mut self, input: &[u8]) -> u64 {
        let text = decode_source(input.to_vec()).text;
        let mut behaviour = DefaultHasher::new();
        for (flags, style) in [(SyntaxFlags::SWI, ListStyle::Reserved), (SyntaxFlags::ISO, ListStyle::Iso)] {
            parse_number(&text, flags).is_ok().hash(&mut behaviour);
            let mut atoms = AtomTable::new(style);
            let table = operators(flags, &mut atoms);
            let layers = [&table];
            read_all(&text, Reader::new(flags, Operators(&layers)), &mut atoms, &mut behaviour);
        }
        behaviour.finish()
    }
}

fn operators(flags: SyntaxFlags, atoms: &mut AtomTable) -> OperatorTable {
    use Specifier::{Fy, Xf, Xfy, Yf, Yfx};
    let mut table = OperatorTable::standard(flags.notation);
    for (specifier, name) in [(Fy, "pre"), (Xf, "once"), (Yf, "more"), (Yfx, "~"), (Fy, "both"), (Xfy, "both")] {
        table.set(atoms.intern(name), Operator { priority: 200, specifier });
    }
    table
}

/// Text that arrives one character at a time.
struct Trickle<'a> {
    whole: &'a str,
    arrived: usize,
}

impl Input for Trickle<'_> {
    fn text(&self) -> &str {
        &self.whole[..self.arrived]
    }

    fn fill(&mut self) -> bool {
        self.whole[self.arrived..].chars().next().inspect(|c| self.arrived += c.len_utf8()).is_some()
    }
}

fn read_all(text: &str, reader: Reader<'_>, atoms: &mut AtomTable, behaviour: &mut DefaultHasher) {
    let mut conversion = CharConversion::default();
    [('¤', '\''), ('a', '→'), ('9', '%')].into_iter().for_each(|(from, to)| conversion.set(from, to));
    let converting = Reader { conversion: Some(&conversion), records_layout: true, ..reader };
    let mut at = Position::START;
    while at.offset < text.len() {
        let whole = reader.read_text(text, at, &mut TreeBuilder::new(atoms));
        let converted = converting.read_text(text, at, &mut TreeBuilder::new(atoms));
        let [end, _] = [&whole, &converted].map(|read| {
            let end = read.as_ref().map_or_else(|failure| failure.end, |read| read.end);
            assert!(end.offset > at.offset, "a read stood still");
            assert_eq!(end, at.after(&text[at.offset..end.offset]));
            end
        });
        let mut stream = Trickle { whole: &text[at.offset..], arrived: 0 };
        let streamed = reader.read(&mut stream, at, &mut TreeBuilder::new(atoms));
        // Only with the whole text at hand can a nested comment that never closes be read as a plain one.
        let in_comment = streamed.as_ref().is_err_and(|failure| {
            failure.error.kind == SyntaxErrorKind::EndOfFileInComment || failure.end.offset == text.len()
        });
        assert!(in_comment || streamed == whole, "a stream reads differently");
        let summary = match whole {
            Ok(read) => Ok(read.term.map(|term| check_round_trip(&term, reader, atoms))),
            Err(failure) => Err(failure.error.kind.name()),
        };
        if at.offset == 0 {
            summary.hash(behaviour);
        }
        at = end;
    }
}

/// Gives the kinds of character that the written term has.
fn check_round_trip(term: &Term, reader: Reader<'_>, atoms: &mut AtomTable) -> u128 {
    let notation = reader.flags.notation;
    let write = |term: &Term, atoms: &AtomTable, options: &WriteOptions| {
        let mut text = String::new();
        write_term(&mut text, &TreeView(atoms), term, reader.operators, options).expect("a string takes any text");
        text
    };
    let quoted = WriteOptions { quoted: true, fullstop: true, ..WriteOptions::plain(notation) };
    let spaced = WriteOptions { next_argument_spacing: true, ..quoted.clone() };
    let texts = [quoted.clone().ignoring_operators(), spaced, quoted].map(|options| write(term, atoms, &options));
    for text in &texts {
        let again = reader.read_text(text, Position::START, &mut TreeBuilder::new(atoms)).map(|read| read.term);
        assert!(again.is_ok_and(|again| again.as_ref() == Some(term)), "{notation:?}: {text} is not {}", texts[0]);
    }
    texts[2].bytes().filter(u8::is_ascii_punctuation).fold(0, |kinds, byte| kinds | 1 << byte)
}
