//! The foreign interface in both directions.

use crate::Folder;

const ROUTES: &str = "\
915 km: [amsterdam,brussels,cologne,paris]
520 km: [amsterdam,brussels,paris]
750 km: [amsterdam,cologne,paris]
error: The town atlantis does not exist
";

#[test]
fn the_foreign_example_runs_from_a_source_an_object_and_a_library() {
    let folder = Folder::with_example("foreign");
    folder.sh("prolift header > prolift.h; cc -c -I. divisors.c; ar rc libdivisors.a divisors.o").succeeds();
    for inputs in ["divisors.c", "divisors.o", "libdivisors.a", "--cc-flag -L. -ldivisors"] {
        assert_eq!(
            folder.sh(&format!("prolift run divisors.pl {inputs}")).succeeds(),
            "checksum: 7c80dc0d\ndivisors of 28: [1,2,4,7,14,28], with a mean of 9.33\ntype_error(number,two)\n"
        );
    }
}

#[test]
fn faults_in_foreign_code_are_named() {
    let folder = Folder::with(&[
        ("good.pl", ":- foreign(absent(+integer)).\nmain :- absent(1).\n"),
        ("bad.pl", ":- foreign(f(+widget)).\n:- foreign('a b').\n:- foreign(g, [colour(red)]).\nmain.\n"),
        ("broken.c", "int absent(long n) { return m; }\n"),
    ]);
    folder.sh("prolift build good.pl").fails(1, "absent");
    folder.sh("prolift build good.pl missing.c").fails(1, "cannot find the file missing.c");
    folder.sh("prolift build good.pl broken.c").fails(1, "could not compile broken.c");
    folder.sh("prolift build broken.c").fails(1, "none of the files is Prolog source");
    for complaint in ["widget", "fct_name/1", "colour(red)"] {
        folder.sh("prolift build bad.pl").fails(1, complaint);
    }
    folder.sh("prolift build good.pl broken.c -o broken.c").fails(1, "it is one of the sources");
}

#[test]
fn the_embedding_examples_run() {
    let folder = Folder::with_example("embedding");
    folder.sh("prolift build routes.pl --emit staticlib; prolift header > prolift.h").succeeds();
    assert_eq!(folder.sh("cc main.c libroutes.a -Wl,--gc-sections -lm -o from_c; ./from_c").succeeds(), ROUTES);
    assert_eq!(folder.sh("rustc --edition 2024 -L . main.rs -o from_rust; ./from_rust").succeeds(), ROUTES);
}

#[test]
fn queries_nest_report_errors_and_survive_collection() {
    let folder = Folder::with(&[("guest.pl", include_str!("guest.pl")), ("host.c", include_str!("host.c"))]);
    folder.sh("prolift header > prolift.h").succeeds();
    for engine in ["native", "emulator"] {
        folder.sh(&format!("prolift build guest.pl --emit staticlib --engine {engine}")).succeeds();
        folder.sh("cc -Wall -Werror host.c libguest.a -Wl,--gc-sections -lm -lpthread -o host").succeeds();
        for collection in ["normal", "always"] {
            assert_eq!(folder.sh(&format!("PROLIFT_GC={collection} ./host one")).succeeds(), include_str!("host.out"));
        }
    }
}
