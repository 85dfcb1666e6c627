//! A table gives the answers that its clauses give when they are compiled one by one, however it is called.

use std::path::Path;

use prolift_frontend::atom::{Atom, Functor, ListStyle};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Rows;
use crate::database::Addition;
use crate::database::packed::Packed;
use crate::image::tests::restarted;
use crate::loader::StandardProlog;
use crate::machine::Machine;

const ARITY: usize = 3;
const ROWS: usize = 600;

/// Ways to fill a column, from a row's number and a random one.
const COLUMNS: [fn(usize, usize) -> String; 12] = [
    |row, _| format!("{row}"),
    |_, n| format!("{}", n as i64 % 9 - 4),
    |_, n| format!("{}", n % 300 * 1_000_003),
    |_, n| format!("a{}", n % 40),
    |_, n| format!("{}.5", n % 50),
    |_, n| format!("\"{}\"", "text ".repeat(n % 5)),
    |_, n| format!("f(k{}, g({}))", n % 30, n % 7),
    |_, n| format!("[{}]", ["x", "y", "1.0", "z"][n % 3..=2 + n / 3 % 2].join(",")),
    |_, n| format!("h{}(V, [V|_], {})", n % 2, n % 11),
    |_, n| ["_", "V", "a1", "3", "f(_, g(1))", "99999999999999999999"][n % 6].into(),
    |_, n| if n % 200 == 0 { "_".into() } else { format!("a{}", n % 25) },
    |row, n| if n % 150 == 0 { format!("odd({row})") } else { format!("{}", row / 3) },
];

/// Compares `t/3` with the chain of small predicates `c0/3`, `c1/3`..., for the goals that some rows suggest. Each
/// argument is given, given in part, unbound, aliased with the others, or void.
const CHECK: &str = "
    pattern(Value, _, Value, Value).
    pattern(Value, _, Part, Part) :- compound(Value), functor(Value, N, A), functor(Part, N, A), arg(1, Value, X), arg(1, Part, X).
    pattern(_, _, Free, Free).
    pattern(_, Shared, Shared, Shared).
    pattern(_, _, _, void).
    agree(A, B, C) :-
        pattern(A, S, X, KeptX), pattern(B, S, Y, KeptY), pattern(C, S, Z, KeptZ),
        Kept = k(KeptX, KeptY, KeptZ),
        findall(Kept, c0(X, Y, Z), Expected),
        retractall(ask(_, _)), assertz((ask(Go, Kept) :- Go == go, t(X, Y, Z))),
        forall(between(1, 5, _), \\+ ask(until_compiled, _)),
        findall(Kept, ask(go, Kept), Found),
        ( Found =@= Expected -> true ; throw(differs(t(X, Y, Z), Expected, Found)) ).
    check :- once(c1(A, B, C)),
        findall(x, ( agree(A, B, C) ; agree(absent, B, f(none, none)) ), Comparisons),
        length(Comparisons, Count), Count >= 128.
";

fn add(m: &mut Machine, text: &str) {
    let clause = m.parse_term(text).unwrap();
    m.add_clause(Atom::USER, clause, Addition::Consult(None)).unwrap();
}

fn check(m: &mut Machine) {
    let goal = m.atom("check");
    let outcome = m.solve_once(goal).map_err(|error| m.describe_escape(error));
    assert_eq!(outcome, Ok(true));
    let functor = Functor::new(m.intern("t"), ARITY as u32);
    let id = m.predicate(Atom::USER, functor);
    assert!(matches!(m.database.get(id).packed, Packed::Table(_)));
}

proptest! {
    #![proptest_config(Config { cases: 16, rng_seed: RngSeed::Fixed(7), max_shrink_iters: 0, failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_table_answers_as_its_clauses_do(
        columns in prop::array::uniform3(0..COLUMNS.len()),
        numbers in prop::collection::vec(0..1usize << 20, ROWS * ARITY),
        has_rules in prop::bool::weighted(0.3),
        through_image: bool,
    ) {
        let prolog = StandardProlog::read(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../std-prolog"))).unwrap();
        let mut m = Machine::boot(ListStyle::Reserved, &prolog).unwrap();
        CHECK.split_terminator(".\n").for_each(|clause| add(&mut m, clause));
        for (row, numbers) in numbers.chunks(ARITY).enumerate() {
            let arguments: Vec<_> = columns.iter().zip(numbers).map(|(&column, &n)| COLUMNS[column](row, n)).collect();
            let body = if has_rules && numbers[0] % 100 == 0 { ":- ( V = 1 ; V = a1 )" } else { "" };
            let (rest, part) = (format!("({}) {body}", arguments.join(", ")), row / 100);
            add(&mut m, &format!("t{rest}"));
            add(&mut m, &format!("c{part}{rest}"));
            if row % 100 == 99 && row + 1 < ROWS {
                add(&mut m, &format!("c{part}(A, B, C) :- c{}(A, B, C)", part + 1));
            }
        }
        check(&mut *if through_image { restarted(&mut m) } else { m });
    }
}

#[test]
fn a_few_irregular_rows_do_not_widen_a_table() {
    let bytes_for = |odd_one: &str| {
        let mut m = Machine::with_atoms(prolift_frontend::atom::AtomTable::new(ListStyle::Reserved));
        let mut rows = Rows::new(2);
        for row in 0..2000 {
            let text =
                if row == 700 { odd_one.to_owned() } else { format!("p({}, f(a{}, x))", row * row % 251, row % 9) };
            let head = m.parse_term(&text).unwrap();
            m.add_row(&mut rows, head, 2, crate::database::Place { file: Atom::USER, line: row + 1, column: 1 })
                .unwrap();
        }
        postcard::to_allocvec(&rows.finish()).unwrap().len()
    };
    assert!(bytes_for("p(1, f(a1, x))") < 2000 * 2 + 400);
    assert!(bytes_for("p(\"a string\", [_, 1.5])") < 2000 * 2 + 800);
}
