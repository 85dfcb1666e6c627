//! Runs `prolift profile` on programs whose costs are known.

#![cfg(target_os = "linux")]

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

fn profile(arguments: &[&str]) -> Output {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/profile");
    Command::new(env!("CARGO_BIN_EXE_prolift"))
        .current_dir(folder)
        .envs([("PROLIFT_CORES", "2"), ("PROLIFT_LEND", "always")])
        .arg("profile")
        .args(arguments)
        .output()
        .unwrap()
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
fn the_program_has_the_name_that_run_gives_it() {
    let goal = "current_prolog_flag(argv, Words), print(Words), nl";
    let (run, _) = json_report(&["frames.pl", "--engine=emulator", "-g", goal]);
    assert_eq!(String::from_utf8_lossy(&run.stdout), "[frames]\n");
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

#[test]
fn the_memory_report_counts_each_frame_and_cell() {
    let (run, report) = json_report(&["--memory", "-O0", "frames.pl"]);
    assert_eq!((run.status.code(), &run.stdout[..]), (Some(0), &b"1000\n"[..]));
    // Each level of the recursion pushes a choice point, resumes it at once, and then pushes an environment.
    let at_least =
        |value: &Value, least: u64| assert!((least..least + 50).contains(&value.as_u64().unwrap()), "{value}");
    at_least(&report["shallow_backtracks"], 1000);
    at_least(&report["deep_backtracks"], 0);
    at_least(&report["environment_sizes"]["4"], 1000);
    assert_eq!(report["references"][1]["area"], "environments");
    at_least(&report["references"][1]["writes"], 4000);
    assert_eq!(report["models"].as_array().unwrap().len(), 5);
}

#[test]
fn a_parallel_run_adds_the_coherent_caches() {
    let (_, report) = json_report(&["--memory", "--processors", "4", "shared.pl"]);
    let models = report["models"].as_array().unwrap();
    let efficiency = |name: &str| {
        models.iter().find(|model| model["name"] == name).unwrap()["sizes"][0]["bus_efficiency"].as_f64().unwrap()
    };
    assert!(efficiency("write-through caches") < efficiency("broadcast caches"));
}
