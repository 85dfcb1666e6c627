//! What docs/variants.md says of space, checked on both engines. It also shows that each variant is what its name says.
//!
//! `cargo test --test findings` runs it, and builds any runtime that is missing.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// The rows of one round of a program in `benchmarks/variants`, for each engine.
fn compare(aspect: &str, program: &str) -> [Designs; 2] {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../benchmarks/variants/{program}.pl"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_prolift"));
    command.args(["bench", "--compare", aspect, "--runs=1", "--goal=run(1)", "--format=json"]).arg(source);
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let rows = report["programs"][0]["rows"].as_array().unwrap();
    ["native", "emulator"].map(|engine| Designs(rows.iter().filter(|row| row["engine"] == engine).cloned().collect()))
}

#[derive(Debug)]
struct Designs(Vec<Value>);

impl Designs {
    fn words(&self, design: &str, area: &str) -> u64 {
        self.0.iter().find(|row| row["design"] == design).unwrap()[area].as_u64().unwrap()
    }
}

#[test]
fn variables_in_environments_leave_only_the_lists_on_the_heap() {
    for found in compare("terms", "nrev30") {
        let heap = |design| found.words(design, "heap");
        assert_eq!(heap("wam-vars"), 930);
        assert!(heap("heap-vars") > 930 && heap("parma") == heap("heap-vars"), "{found:?}");
        assert!(heap("tag-on-data") > heap("heap-vars") && heap("program-sharing") <= heap("heap-vars"), "{found:?}");
    }
}

#[test]
fn parma_trails_twice_the_words_and_skeletons_save_heap() {
    for found in compare("terms", "simplify") {
        assert!(found.words("parma", "trail") >= 2 * found.words("heap-vars", "trail"), "{found:?}");
        assert!(found.words("program-sharing", "heap") < found.words("heap-vars", "heap"), "{found:?}");
    }
}

#[test]
fn buried_frames_cost_heap() {
    for found in compare("frames", "simplify") {
        let heap = |design| found.words(design, "heap");
        assert!(heap("env-on-heap") > 3 * heap("stack") && heap("choice-on-heap") > heap("stack"), "{found:?}");
        assert_eq!(found.words("env-on-heap", "environments"), 0);
    }
}
