//! Embeds `std-prolog`, an optimised static library of the runtime, and the runtime's sources in the `prolift` binary.
//!
//! `PROLIFT_RUNTIME_LIBRARY` names a library to embed instead of building one. It must come from the same
//! sources as the compiler. `PROLIFT_RUNTIME_PROFILE` names another Cargo profile to build it with.

#[path = "src/target/recipe.rs"]
mod recipe;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use self::recipe::{PROFILE, Recipe};

const OVERRIDE: &str = "PROLIFT_RUNTIME_LIBRARY";

const RUNTIME_INPUTS: [&str; 6] = [
    "Cargo.toml",
    "Cargo.lock",
    "runtime/Cargo.toml",
    "runtime/src",
    "compiler/frontend/Cargo.toml",
    "compiler/frontend/src",
];

fn main() {
    let root = path_from("CARGO_MANIFEST_DIR").ancestors().nth(2).expect("the crate is in the workspace").to_owned();
    let (out, prolog) = (path_from("OUT_DIR"), root.join("std-prolog"));
    embed(&out.join("std_prolog.rs"), &prolog, &list_files(&prolog, &["system", "library"], &[".pl"]));
    let sources = list_files(&root, &RUNTIME_INPUTS, &[".rs", ".toml", ".lock"]);
    embed(&out.join("runtime_sources.rs"), &root, &sources);

    let fingerprint = fingerprint(&root, &sources);
    println!("cargo::rustc-env=PROLIFT_RUNTIME_FINGERPRINT={fingerprint}");
    println!("cargo::rerun-if-env-changed={OVERRIDE}");
    let library = env::var_os(OVERRIDE).map_or_else(|| build_runtime(&root, &out, &fingerprint), PathBuf::from);
    println!("cargo::rustc-env=PROLIFT_EMBEDDED_RUNTIME={}", library.display());
}

fn path_from(variable: &str) -> PathBuf {
    env::var_os(variable).expect("Cargo sets this variable").into()
}

/// The paths within `folder` of the files at or below `inputs` that have one of the `extensions`. It watches them.
fn list_files(folder: &Path, inputs: &[&str], extensions: &[&str]) -> Vec<String> {
    let (mut files, mut pending) = (Vec::new(), inputs.iter().map(|&input| input.to_owned()).collect::<Vec<_>>());
    inputs.iter().for_each(|input| println!("cargo::rerun-if-changed={}", folder.join(input).display()));
    while let Some(path) = pending.pop() {
        match fs::read_dir(folder.join(&path)) {
            Ok(entries) => {
                pending.extend(entries.flatten().map(|entry| format!("{path}/{}", entry.file_name().display())))
            }
            Err(_) if extensions.iter().any(|extension| path.ends_with(extension)) => files.push(path),
            Err(_) => {}
        }
    }
    files.sort();
    files
}

/// Writes Rust source for a slice of each file's path and text.
fn embed(source: &Path, folder: &Path, files: &[String]) {
    let entries: String =
        files.iter().map(|path| format!("({path:?}, include_str!({:?})),\n", folder.join(path))).collect();
    fs::write(source, format!("&[\n{entries}]")).expect("OUT_DIR is writable");
}

fn fingerprint(root: &Path, files: &[String]) -> String {
    let mut hasher = DefaultHasher::new();
    files.iter().for_each(|path| fs::read(root.join(path)).expect("a source can be read").hash(&mut hasher));
    format!("{}-{:016x}", env!("CARGO_PKG_VERSION"), hasher.finish())
}

fn build_runtime(workspace: &Path, out: &Path, fingerprint: &str) -> PathBuf {
    // OUT_DIR is TARGET/PROFILE/build/PACKAGE/out. Every profile, `cargo check` and Clippy share one build.
    let folder = out.ancestors().nth(4).unwrap_or(out).join("embedded");
    let target = env::var("TARGET").expect("Cargo sets this variable");
    println!("cargo::rerun-if-env-changed={PROFILE}");
    let recipe = Recipe { workspace, target: &target, feature: None, folder: &folder, fingerprint };
    let mut cargo = Command::new(path_from("CARGO"));
    recipe.instruct(cargo.arg("--locked"));
    assert!(cargo.status().expect("Cargo can be run").success(), "the runtime library did not build");
    let library = out.join("libprolift_runtime.a");
    recipe.collect(&library, Command::new("strip")).expect("Cargo has built the library");
    library
}
