//! `prolift bench`, and the programs in `benchmarks/`.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const COUNT: &str = "main :- count(1000), writeln(done).\ncount(0) :- !.\ncount(N) :- M is N - 1, count(M).\n";

/// Runs `prolift bench p.pl` in `folder`, where programs are looked for first.
fn bench(folder: &Path, source: &str, arguments: &str) -> Output {
    fs::write(folder.join("p.pl"), source).unwrap();
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([folder.into()].into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_prolift"));
    command.args(["bench", "p.pl"]).args(arguments.split(' ')).current_dir(folder).env("PATH", path).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

#[cfg(unix)]
#[test]
fn a_peer_is_timed_only_if_it_prints_the_same() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let peers =
        [("swipl", "case \"$*\" in *'-g main '*/p.pl) echo done;; esac"), ("yap", "echo other"), ("ciao", "exit 3")];
    for (name, script) in peers {
        fs::write(folder.path().join(name), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(folder.path().join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    let output = bench(folder.path(), COUNT, "--against emulator,swipl,yap,ciao --runs 3 -o report.json");
    assert!(output.status.success(), "{}", text(&output.stderr));
    let report: Value = serde_json::from_slice(&fs::read(folder.path().join("report.json")).unwrap()).unwrap();
    let program = &report["programs"][0];
    assert!((1000..2000).contains(&program["inferences"].as_u64().unwrap()), "{program}");
    let systems = program["systems"].as_array().unwrap();
    for (entry, name) in systems.iter().zip(["native", "emulator", "swipl"]) {
        assert_eq!(
            (entry["system"].as_str(), entry["seconds"].as_array().map(Vec::len)),
            (Some(name), Some(3)),
            "{entry}"
        );
        assert!(entry["peak_bytes"].as_u64() > Some(0));
    }
    let reasons: Vec<_> = systems[3..].iter().map(|entry| entry["left_out"].as_str().unwrap()).collect();
    assert!(reasons[0].starts_with(r#"prints "other" where the first run printed "done""#), "{reasons:?}");
    assert_eq!(reasons[1], "ends with exit status: 3");
}

#[test]
fn a_program_that_cannot_be_timed_is_an_error() {
    let unsteady = "main :- X is random(1 << 60), format('drew ~d~n', [X]).";
    let cases =
        [("main :- .", "has a build that ends with"), ("main :- throw(oops).", "oops"), (unsteady, "prints \"drew ")];
    for (source, reason) in cases {
        let output = bench(tempfile::tempdir().unwrap().path(), source, "--against emulator --runs 1");
        assert_eq!((output.status.code(), text(&output.stdout)), (Some(1), ""));
        assert!(text(&output.stderr).contains(reason), "{}", text(&output.stderr));
    }
    let output = bench(tempfile::tempdir().unwrap().path(), unsteady, "--against emulator --runs 1 --ignore drew");
    assert_eq!(text(&output.stdout).lines().count(), 3, "{}", text(&output.stderr));
}

/// The rows of a comparison of one program.
fn compare(source: &str, arguments: &str) -> Vec<Value> {
    let output = bench(tempfile::tempdir().unwrap().path(), source, &format!("--runs 1 --format json {arguments}"));
    assert!(output.status.success(), "{}", text(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    report["programs"][0]["rows"].as_array().unwrap().clone()
}

/// Each of 1,000 levels leaves a list cell, an environment of two slots and a choice point that saves two registers,
/// and binds one variable that is older than a choice point. Backtracking frees it all before the program ends.
const LEVELS: &str = "
main :- ( levels(1000, _), fail ; true ).
levels(0, []) :- !.
levels(N, [N|Rest]) :- either(N, Rest), M is N - 1, levels(M, Rest), true(Rest).
either(_, _).
either(N, Rest) :- N == Rest.
true(_).
";

#[test]
fn both_engines_find_the_peak_of_each_area() {
    let rows = compare(LEVELS, "--compare frames --only stack");
    assert_eq!(rows.iter().map(|row| &row["engine"]).collect::<Vec<_>>(), ["native", "emulator"]);
    for row in rows {
        let per_level = ["heap", "trail", "environments", "choice_points"].map(|area| {
            let words = row[area].as_u64().unwrap();
            (words + 100) / 1000
        });
        assert_eq!(per_level, [2, 1, 4, 8], "{row}");
    }
}

#[test]
fn only_unconditional_trailing_costs_the_emulator_space() {
    let source = "main :- down(1000, _).\ndown(N, L) :- ( N > 0 -> L = [N|R], M is N - 1, down(M, R) ; L = [] ).\n";
    let rows = compare(source, "--compare emulator");
    let thousands = |row: &Value, area: &str| (row[area].as_u64().unwrap() + 100) / 1000;
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row["design"].as_str().unwrap(), thousands(row, "heap"), thousands(row, "trail")))
        .collect();
    assert_eq!(found, [("default", 2, 0), ("no-merging", 2, 0), ("no-specialisation", 2, 0), ("always-trail", 2, 1)]);
}

#[test]
fn a_comparison_that_cannot_be_made_is_refused_before_any_build() {
    for (arguments, reason) in [
        ("--compare frames --only parma", "It has stack, env-on-heap, choice-on-heap"),
        ("--compare terms -O2", "--terms=wam-vars cannot be combined with -O2"),
        ("--compare emulator --against swipl", "cannot be used with"),
    ] {
        let output = bench(tempfile::tempdir().unwrap().path(), COUNT, arguments);
        assert!(!output.status.success() && text(&output.stderr).contains(reason), "{}", text(&output.stderr));
    }
}

#[test]
fn the_everyday_benchmarks_print_their_answers() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benchmarks/everyday");
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "pl")).collect();
    assert!(!sources.is_empty());
    for source in sources {
        let output = Command::new(env!("CARGO_BIN_EXE_prolift")).arg("run").arg(&source).output().unwrap();
        let expected = fs::read_to_string(source.with_extension("out")).unwrap();
        assert_eq!((text(&output.stdout), text(&output.stderr)), (expected.as_str(), ""), "{}", source.display());
    }
}
