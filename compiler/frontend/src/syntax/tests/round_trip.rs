//! What is written quoted reads back as the same term, and no text makes the reader panic.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const NAMES: &[&str] = &[
    "a", "e", "r3", "-", "-", "+", "*", "^", "**", "=", ":-", ",", "|", ";", "\\+", "mod", "dynamic", "once", "more",
    "pre", "~", "is a", "[]", "{}", ".", "", "$", "!", "/*", "A", "_", "é", "→",
];

#[derive(Clone, Debug)]
enum Plan {
    Atom(String),
    Number(Number),
    String(String),
    Compound(&'static str, Vec<Plan>),
    List(Vec<Plan>, Box<Plan>),
}

fn plans() -> impl Strategy<Value = Plan> {
    let text = || prop::collection::vec(any::<char>(), 0..4).prop_map(String::from_iter);
    let leaf = prop_oneof![
        6 => select(NAMES).prop_map(|name| Plan::Atom(name.into())),
        3 => (-2..3_i64).prop_map(|value| Plan::Number(Number::Integer(value))),
        1 => any::<i128>().prop_map(|value| Plan::Number(Number::integer(value.into()))),
        1 => any::<f64>().prop_map(|value| Plan::Number(Number::Float(value))),
        1 => text().prop_map(Plan::Atom),
        1 => text().prop_map(Plan::String),
    ];
    leaf.prop_recursive(5, 24, 2, |inner| {
        let some = || prop::collection::vec(inner.clone(), 1..3);
        prop_oneof![
            8 => (select(NAMES), some()).prop_map(|(name, arguments)| Plan::Compound(name, arguments)),
            1 => (some(), inner.clone()).prop_map(|(elements, tail)| Plan::List(elements, tail.into())),
        ]
    })
}

fn build(plan: &Plan, builder: &mut TreeBuilder<'_>) -> Term {
    let mut all = |plans: &[Plan]| plans.iter().map(|plan| build(plan, builder)).collect::<Vec<_>>();
    match plan {
        Plan::Atom(name) => Term::Atom(builder.intern(name)),
        Plan::Number(number) => builder.number(number.clone()),
        Plan::String(text) => builder.string(text),
        Plan::Compound(name, arguments) => {
            let arguments = all(arguments);
            Term::compound(builder.intern(name), arguments)
        }
        Plan::List(elements, tail) => {
            let (elements, tail) = (all(elements), build(tail, builder));
            builder.list(&elements, tail)
        }
    }
}

const DIALECTS: [SyntaxFlags; 2] =
    [SyntaxFlags::SWI, SyntaxFlags { double_quotes: QuotedText::String, ..SyntaxFlags::ISO }];

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn written_terms_read_back(plan in plans()) {
        for flags in DIALECTS {
            let mut dialect = Dialect::new(flags);
            let term = build(&plan, &mut TreeBuilder::new(&mut dialect.atoms));
            for options in [WriteOptions::writeq(flags.notation), WriteOptions::canonical(flags.notation)] {
                let text = dialect.write(&term, &options);
                prop_assert!(dialect.read(&text).as_ref() == Ok(&term), "{:?}: {}", flags.notation, text);
            }
        }
    }

    #[test]
    fn every_read_of_any_text_makes_progress(text in "[-a0-2X_'\"\\\\()\\[\\]{},|. \n%/*xeré²\u{301}]{0,24}") {
        for flags in DIALECTS {
            let (mut dialect, mut at) = (Dialect::new(flags), Position::START);
            while at.offset < text.len() {
                let end = dialect.read_from(&text, at).map_or_else(|failure| failure.end, |read| read.end);
                prop_assert!(end.offset > at.offset);
                prop_assert_eq!(end, Position::START.after(&text[..end.offset]));
                at = end;
            }
        }
    }
}
