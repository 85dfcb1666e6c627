//! The runtime library of each target: embedded for the host, and otherwise built from embedded sources and cached.
//!
//! Invariant: a library is used only if it holds the fingerprint of the sources that this compiler was built with.

use std::borrow::Cow;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use prolift_runtime::os::describe;

use super::recipe::Recipe;
use super::{Target, Tool};
use crate::embedded::{FINGERPRINT, RUNTIME_LIBRARY, RUNTIME_SOURCES};
use crate::output;
use crate::scratch::Scratch;

pub const FILE_NAME: &str = "libprolift_runtime.a";

/// Where the runtime of a target other than the host is kept.
pub fn cache_path(target: &Target) -> Result<PathBuf, String> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache =
        named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA")).or_else(|| Some(named("HOME")?.join(".cache")));
    let cache = cache.ok_or("there is no folder to keep runtimes in\nSet XDG_CACHE_HOME or HOME")?;
    Ok(cache.join("prolift").join(FINGERPRINT).join(target.triple.to_string()).join(FILE_NAME))
}

/// The library to link with: the `chosen` file, or else the target's own.
pub fn library(target: &Target, chosen: Option<&Path>) -> Result<Cow<'static, [u8]>, String> {
    let remedy = format!("This builds it: prolift target add {}", target.triple);
    let path = match chosen {
        Some(path) => path.to_owned(),
        None if target.is_host() => return Ok(Cow::Borrowed(RUNTIME_LIBRARY)),
        None => cache_path(target)?,
    };
    let bytes = fs::read(&path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound if chosen.is_none() => format!("there is no runtime for {}\n{remedy}", target.triple),
        _ => format!("cannot read {}: {}", path.display(), describe(&error)),
    })?;
    if memchr::memmem::find(&bytes, FINGERPRINT.as_bytes()).is_none() {
        return Err(format!("{} is not the runtime of this version of Prolift\n{remedy}", path.display()));
    }
    Ok(Cow::Owned(bytes))
}

/// Builds the target's runtime into the cache, unless it is there, and gives its path.
pub fn add(target: &Target) -> Result<PathBuf, String> {
    let cached = cache_path(target)?;
    if cached.is_file() && library(target, Some(&cached)).is_ok() {
        return Ok(cached);
    }
    let scratch = Scratch::new()?;
    let made = if target.is_host() { scratch.write(FILE_NAME, RUNTIME_LIBRARY)? } else { build(target, &scratch)? };
    create_parent(&cached)?;
    output::install(&made, &cached)?;
    Ok(cached)
}

fn create_parent(path: &Path) -> Result<(), String> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| format!("cannot make {}: {}", folder.display(), describe(&error)))
}

fn build(target: &Target, scratch: &Scratch) -> Result<PathBuf, String> {
    let triple = target.triple.to_string();
    let rust = Rust::for_target(&triple)?;
    if triple.contains("windows") {
        let dlltool = target.utility("dlltool", "DLLTOOL");
        dlltool
            .command()
            .arg("--version")
            .output()
            .map_err(|error| dlltool.cannot_start("build the runtime", &error))?;
    }
    unpack_sources(scratch)?;
    let chosen_folder = env::var_os("CARGO_TARGET_DIR").and_then(|folder| path::absolute(folder).ok());
    let folder = chosen_folder.unwrap_or_else(|| scratch.path().join("target"));
    let workspace = scratch.path();
    let recipe = Recipe { workspace, target: &triple, profile: "embedded", folder: &folder, fingerprint: FINGERPRINT };

    let cargo = Tool::new(rust.folder.join("cargo"), "It comes with rustc");
    let mut command = cargo.command();
    command.env("RUSTC", rust.folder.join("rustc"));
    if rust.builds_std {
        command.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1");
    }
    recipe.instruct(&mut command);
    let status = command.status().map_err(|error| cargo.cannot_start("build the runtime", &error))?;
    if !status.success() {
        return Err(format!("the runtime for {triple} did not build"));
    }
    let made = scratch.path().join(FILE_NAME);
    let strip = target.utility("strip", "STRIP").command();
    recipe.collect(&made, strip).map_err(|error| format!("cannot copy the runtime: {}", describe(&error)))?;
    Ok(made)
}

/// Lays out a workspace of the runtime and the frontend. Its lock file holds their dependencies at their versions.
fn unpack_sources(scratch: &Scratch) -> Result<(), String> {
    for &(name, text) in RUNTIME_SOURCES {
        create_parent(&scratch.path().join(name))?;
        let narrowed = |line| if str::starts_with(line, "members = ") { "members = [\"runtime\"]\n" } else { line };
        let text = match name {
            "Cargo.toml" => text.split_inclusive('\n').map(narrowed).collect(),
            // The examples come last in the manifest, and their sources are not here.
            "runtime/Cargo.toml" => Cow::from(text.split_once("[[example]]").map_or(text, |(library, _)| library)),
            _ => Cow::from(text),
        };
        scratch.write(name, text.as_bytes())?;
    }
    Ok(())
}

/// A Rust toolchain.
struct Rust {
    /// Where `rustc` and `cargo` are. It is empty for those on the search path.
    folder: &'static Path,
    /// Whether it has only the source of the target's standard library.
    builds_std: bool,
}

impl Rust {
    fn for_target(triple: &str) -> Result<Rust, String> {
        // Debian's toolchain is often behind rustup's on the search path.
        let folders = ["", "/usr/bin"].map(Path::new);
        let printed = |folder: &Path, what| {
            let said = Command::new(folder.join("rustc")).args(["--target", triple, "--print", what]).output().ok()?;
            said.status.success().then(|| PathBuf::from(String::from_utf8_lossy(&said.stdout).trim_end()))
        };
        let has_std = |folder: &&Path| printed(folder, "target-libdir").is_some_and(|libraries| libraries.is_dir());
        let has_source = |folder: &&Path| {
            printed(folder, "sysroot").is_some_and(|root| root.join("lib/rustlib/src/rust/library/std").is_dir())
        };
        let ready = folders.into_iter().find(has_std).map(|folder| Rust { folder, builds_std: false });
        let found =
            ready.or_else(|| folders.into_iter().find(has_source).map(|folder| Rust { folder, builds_std: true }));
        found.ok_or_else(|| {
            format!(
                "building the runtime needs Rust with the standard library of {triple}\n\
                 With rustup: rustup target add {triple}\n\
                 On Debian 12: apt-get install --no-install-recommends rustc-web cargo-web rust-web-src"
            )
        })
    }
}
