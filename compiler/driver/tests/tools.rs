//! `prolift check`, `prolift test`, and `prolift repl` on a pipe.

use std::fs::{self, File};
use std::process::Command;

struct Ran {
    status: i32,
    out: String,
    err: String,
}

/// Runs `prolift` in a folder that holds `files`. The one called `input` is its standard input.
fn prolift(arguments: &str, files: &[(&str, &str)]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("input", "")].iter().chain(files) {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_prolift"));
    command.args(arguments.split(' ')).current_dir(&folder).stdin(File::open(folder.path().join("input")).unwrap());
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

#[test]
fn check_reports_each_kind_of_mistake_and_runs_nothing() {
    let program = r#"
:- writeln(ran).
colour(red).
a :- colour(blue).
b(L) :- lenght(L, _).
c(X) :- X is Y + 1, Y = 2.
d(X) :- X > cube(2).
e :- format("~w and ~*c~n", [one, 2]).
f :- format(user_error, 'ends in ~', []).
"#;
    let Ran { status, out, err } = prolift("check p.pl", &[("p.pl", program)]);
    let titles: Vec<_> = err.lines().filter_map(|line| line.strip_prefix("warning: ")).collect();
    let expected = [
        "A call of colour/1 in this clause matches no clause",
        "Unknown procedure: lenght/2",
        "A call of is/2 in this clause evaluates a variable that nothing has bound",
        "A call of >/2 in this clause evaluates cube/1, which is not a function",
        "A call of format/2 in this clause has a template that takes 3 arguments, but gives it 2",
        "A call of format/3 in this clause has a template that ends within a directive",
    ];
    assert_eq!(titles, expected, "{err}");
    assert!(err.contains("p.pl:4:1"), "{err}");
    assert_eq!((status, out.as_str()), (1, ""));
}

#[test]
fn check_passes_what_only_looks_wrong() {
    let program = r#"
:- dynamic seen/1.
seen(a).
colour(red).
a(X, Args) :- seen(b), \+ colour(blue), colour(X), format("~w ~w", Args), format("~w~t~8|~n", one).
b(X) :- catch(X is oops, _, true), freeze(Y, Y > 0), Y is "a" + [0'b] + pi.
"#;
    for arguments in ["check p.pl", "check --iso p.pl"] {
        let Ran { status, err, .. } = prolift(arguments, &[("p.pl", program)]);
        assert_eq!((status, err.as_str()), (0, ""));
    }
}

const DOUBLE: (&str, &str) = ("double.pl", ":- module(double, [double/2]).\ndouble(X, Y) :- Y is 2 * X.\n");

#[test]
fn test_runs_the_units_beside_a_source() {
    let tests = "
:- begin_tests(double).
test(true, Y == 4) :- double(2, Y).
test(fails, fail) :- double(2, 5).
test(raises, error(type_error(_, _))) :- double(a, _).
test(every, all(Y == [2, 4])) :- member(X, [1, 2]), double(X, Y).
test(each, forall(member(X, [1, 2]))) :- double(X, _).
test(prepared, [setup(X = 3), true(Y =:= 6)]) :- double(X, Y).
test(later, blocked(reason)) :- fail.
test(elsewhere, condition(fail)) :- fail.
:- end_tests(double).
";
    let Ran { status, err, .. } = prolift("test double.pl", &[DOUBLE, ("double.plt", tests)]);
    assert!(err.ends_with("% 1 blocked or known to fail\n% All 7 tests passed\n"), "{err}");
    assert_eq!(status, 0);
}

#[test]
fn test_names_each_failure_and_can_select() {
    let tests = ":- begin_tests(u).
test(right) :- true.
test(wrong, X == 1) :- X = 2.
test(calm, throws(up)) :- true.
:- end_tests(u).
";
    let Ran { status, err, .. } = prolift("test t.pl", &[("t.pl", tests)]);
    for expected in [
        "t.pl:3: test u:wrong wrong answer: 2==1 does not hold",
        "t.pl:4: test u:calm should have raised up, but succeeded",
        "% 2 failed, 1 passed",
    ] {
        assert!(err.contains(expected), "{err}");
    }
    assert_eq!(status, 1);
    assert_eq!(prolift("test t.pl --only u:right", &[("t.pl", tests)]).status, 0);
    assert_eq!(prolift("test t.pl --only u:absent", &[("t.pl", tests)]).status, 1);
}

#[test]
fn test_gives_up_on_one_that_never_ends() {
    let tests = ":- begin_tests(u).\ntest(endless) :- repeat, fail.\n:- end_tests(u).\n";
    let Ran { status, err, .. } = prolift("test t.pl --timeout 1", &[("t.pl", tests)]);
    assert!(status == 1 && err.contains("t.pl:2: test u:endless raised time_limit_exceeded"), "{err}");
}

#[test]
fn test_fails_without_tests_or_after_a_faulty_load() {
    assert_eq!(prolift("test double.pl", &[DOUBLE]).status, 1);
    let faulty = [("t.pl", ":- begin_tests(u).\ntest(a) :- true.\ntest(b) :- ).\n:- end_tests(u).\n")];
    assert_eq!(prolift("test t.pl", &faulty).status, 1);
    assert_eq!(prolift("test t.pl --keep-going", &faulty).status, 0);
}

#[test]
fn repl_answers_a_script() {
    let script = "double(4, X).\nmember(X, [a, b, c]).\n;\nX = Y, Z = [Y|_].\nX = f(X, Y), Y = g(Y).\nfail.\n";
    let Ran { status, out, err } = prolift("repl double.pl", &[DOUBLE, ("input", script)]);
    assert_eq!(out, "X = 8.\n\nX = a ;\nX = b .\n\nX = Y,\nZ = [Y|_].\n\nX = f(X, Y),\nY = g(Y).\n\nfalse.\n\n");
    assert_eq!((status, err.as_str()), (0, ""));
}

#[test]
fn listing_keeps_the_names_of_a_source_that_is_at_hand() {
    let Ran { out, .. } = prolift("repl double.pl", &[DOUBLE, ("input", "listing(double/2).\n")]);
    assert_eq!(out, "double(X, Y) :-\n    Y is 2*X.\n\ntrue.\n\n");
}
