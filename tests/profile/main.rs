//! Runs `prolift profile` on programs whose costs are known.

#![cfg(target_os = "linux")]

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

fn profile(arguments: &[&str]) -> Output {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/profile");
    Command::new(env!("CARGO_BIN_EXE_prolift")).current_dir(folder).arg("profile").args(arguments).output().unwrap()
}

fn json_report(arguments: &[&str]) -> (Output, Value) {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("report.json");
    let run = profile(&[arguments, &["-o", path.to_str().unwrap()]].concat());
    let text = std::fs::read(path).unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&run.stderr)));
    (run, serde_json::from_slice(&text).unwrap())
}

#[test]
fn the_hot_predicate_comes_first() {
    for flag in ["-O0", "-O2", "--engine=emulator"] {
        let (run, report) = json_report(&["hot.pl", flag]);
        assert_eq!((run.status.code(), &run.stdout[..]), (Some(0), &b"done\n"[..]));
        let first = &report["predicates"][0];
        assert_eq!([&first["name"], &first["file"], &first["line"]], [&json!("spin/2"), &json!("hot.pl"), &json!(15)]);
        let stacks = report["stacks"].as_array().unwrap();
        assert!(
            stacks
                .iter()
                .map(|stack| stack["frames"].as_array().unwrap())
                .any(|it| it.len() > 1 && it[it.len() - 1] == "spin/2")
        );
    }
}

#[test]
fn counts_are_exact_and_the_status_is_the_programs() {
    let (run, report) = json_report(&["counted.pl", "--count"]);
    assert_eq!(run.status.code(), Some(3));
    let counts = |name: &str| {
        let row = report["predicates"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap();
        ["calls", "redos", "choice_points", "left_behind", "heap_bytes"].map(|field| row[field].as_u64().unwrap())
    };
    assert_eq!(counts("pick/1"), [1, 2, 2, 2, 0]);
    assert_eq!(counts("copy/2"), [5, 0, 0, 0, 4 * 16]);
}

#[test]
fn a_report_does_not_replace_a_source() {
    let before = include_str!("counted.pl");
    let scratch = tempfile::tempdir().unwrap();
    let source = scratch.path().join("counted.pl");
    std::fs::write(&source, before).unwrap();
    let run = profile(&[source.to_str().unwrap(), "-o", source.to_str().unwrap()]);
    assert_eq!((run.status.code(), std::fs::read_to_string(source).unwrap().as_str()), (Some(1), before));
}
