//! Embeds `std-prolog` and an optimised static library of the runtime in the `prolift` binary.
//!
//! `PROLIFT_RUNTIME_LIBRARY` names a library to embed instead of building one. It must come from the same
//! sources as the compiler. `PROLIFT_RUNTIME_PROFILE` names another Cargo profile to build it with.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const OVERRIDE: &str = "PROLIFT_RUNTIME_LIBRARY";
const PROFILE: &str = "PROLIFT_RUNTIME_PROFILE";

fn main() {
    let root = path_from("CARGO_MANIFEST_DIR").ancestors().nth(2).expect("the crate is in the workspace").to_owned();
    let out = path_from("OUT_DIR");
    fs::write(out.join("std_prolog.rs"), list_prolog(&root.join("std-prolog"))).expect("OUT_DIR is writable");

    println!("cargo::rerun-if-env-changed={OVERRIDE}");
    let library = env::var_os(OVERRIDE).map_or_else(|| build_runtime(&root, &out), PathBuf::from);
    println!("cargo::rustc-env=PROLIFT_EMBEDDED_RUNTIME={}", library.display());
}

fn path_from(variable: &str) -> PathBuf {
    env::var_os(variable).expect("Cargo sets this variable").into()
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Rust source for a slice of each file's path within `folder` and its text.
fn list_prolog(folder: &Path) -> String {
    watch(folder);
    let (mut files, mut pending) = (Vec::new(), vec![String::from("system"), String::from("library")]);
    while let Some(path) = pending.pop() {
        match fs::read_dir(folder.join(&path)) {
            Ok(entries) => {
                pending.extend(entries.flatten().map(|entry| format!("{path}/{}", entry.file_name().display())))
            }
            Err(_) if path.ends_with(".pl") => files.push(path),
            Err(_) => {}
        }
    }
    files.sort();
    let mut source = String::from("&[\n");
    for path in files {
        writeln!(source, "({path:?}, include_str!({:?})),", folder.join(&path)).expect("a string takes any text");
    }
    source + "]"
}

fn build_runtime(root: &Path, out: &Path) -> PathBuf {
    for input in ["runtime/src", "runtime/Cargo.toml", "compiler/frontend", "Cargo.toml", "Cargo.lock"] {
        watch(&root.join(input));
    }
    // OUT_DIR is TARGET/PROFILE/build/PACKAGE/out. Every profile, `cargo check` and Clippy share one build.
    let folder = out.ancestors().nth(4).unwrap_or(out).join("embedded");
    let target = env::var("TARGET").expect("Cargo sets this variable");
    println!("cargo::rerun-if-env-changed={PROFILE}");
    let profile = env::var(PROFILE).unwrap_or_else(|_| "embedded".into());
    let mut cargo = Command::new(path_from("CARGO"));
    cargo.current_dir(root).args(["rustc", "--locked", "--package", "prolift-runtime", "--lib"]);
    cargo.args(["--crate-type", "staticlib", "--profile", &profile, "--target", &target, "--target-dir"]).arg(&folder);
    if target.contains("linux") {
        cargo.args(["--", "-C", "relocation-model=static"]);
    }
    for inherited in ["RUSTC_WORKSPACE_WRAPPER", "CARGO_ENCODED_RUSTFLAGS", "RUSTFLAGS", "CLIPPY_ARGS"] {
        cargo.env_remove(inherited);
    }
    assert!(cargo.status().expect("Cargo can be run").success(), "the runtime library did not build");
    let name = if target.contains("msvc") { "prolift_runtime.lib" } else { "libprolift_runtime.a" };
    folder.join(target).join(profile).join(name)
}
