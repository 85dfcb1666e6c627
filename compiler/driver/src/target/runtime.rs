//! The runtime library of each target and variant: embedded for the host's default machine, and otherwise built from
//! embedded sources and cached.
//!
//! Invariant: a library is used only if it holds the mark of its variant and of this compiler's sources.

use std::borrow::Cow;
use std::fs::File;
use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs, io};

use prolift_runtime::os::describe;

use super::recipe::{self, Recipe};
use super::{Target, Tool, sources};
use crate::embedded::{FINGERPRINT, RUNTIME_LIBRARY};
use crate::output;
use crate::scratch::Scratch;
use crate::variant::Difference;

pub const FILE_NAME: &str = "libprolift_runtime.a";

pub struct Runtime {
    pub target: Target,
    pub variant: Option<Difference>,
}

/// The arguments of `prolift target add` that name it.
impl fmt::Display for Runtime {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.target.triple)?;
        self.variant.iter().try_for_each(|variant| write!(f, " {variant}"))
    }
}

impl Runtime {
    fn feature(&self) -> Option<&str> {
        self.variant.as_ref().map(|variant| variant.name.as_str())
    }

    fn is_embedded(&self) -> bool {
        self.target.is_host() && self.variant.is_none()
    }

    fn cache_path(&self) -> Result<PathBuf, String> {
        let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
        let cache =
            named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA")).or_else(|| Some(named("HOME")?.join(".cache")));
        let mut path = cache.ok_or("there is no folder to keep runtimes in\nSet XDG_CACHE_HOME or HOME")?;
        path.extend(["prolift", FINGERPRINT, &self.target.triple.to_string()]);
        path.extend(self.feature());
        path.extend(Some(recipe::profile()).filter(|profile| profile != recipe::SHIPPED_PROFILE));
        Ok(path.join(FILE_NAME))
    }

    /// The library to link with: the `chosen` file, or else its own. A variant's is built if it is missing.
    pub fn library(&self, chosen: Option<&Path>) -> Result<Cow<'static, [u8]>, String> {
        let path = match chosen {
            Some(path) => path.to_owned(),
            None if self.is_embedded() => return Ok(Cow::Borrowed(RUNTIME_LIBRARY)),
            None if self.variant.is_some() => self.add()?,
            None => self.cache_path()?,
        };
        let remedy = format!("This builds it: prolift target add {self}");
        let bytes = fs::read(&path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound if chosen.is_none() => format!("there is no runtime for {self}\n{remedy}"),
            _ => format!("cannot read {}: {}", path.display(), describe(&error)),
        })?;
        let holds = |text: &str| memchr::memmem::find(&bytes, text.as_bytes()).is_some();
        if holds(&recipe::mark(FINGERPRINT, self.feature())) {
            Ok(Cow::Owned(bytes))
        } else if holds(FINGERPRINT) {
            let wanted = self.variant.as_ref().map_or("the default machine".into(), Difference::to_string);
            Err(format!("{} is the runtime of another variant, not of {wanted}\n{remedy}", path.display()))
        } else {
            Err(format!("{} is not the runtime of this version of Prolift\n{remedy}", path.display()))
        }
    }

    /// Builds it into the cache, unless it is there, and gives its path.
    pub fn add(&self) -> Result<PathBuf, String> {
        let cached = self.cache_path()?;
        let is_cached = || self.library(Some(&cached)).is_ok();
        if is_cached() {
            return Ok(cached);
        }
        let _turn = wait_for_turn(&cached)?;
        if !is_cached() {
            let scratch = Scratch::new()?;
            let made =
                if self.is_embedded() { scratch.write(FILE_NAME, RUNTIME_LIBRARY)? } else { self.build(&scratch)? };
            output::install(&made, &cached)?;
        }
        Ok(cached)
    }

    fn build(&self, scratch: &Scratch) -> Result<PathBuf, String> {
        let triple = self.target.triple.to_string();
        let rust = Rust::for_target(&triple)?;
        if triple.contains("windows") {
            let dlltool = self.target.utility("dlltool", "DLLTOOL");
            let started = dlltool.command().arg("--version").output();
            started.map_err(|error| dlltool.cannot_start("build the runtime", &error))?;
        }
        eprintln!("note: building the runtime for {self}, which takes a few minutes and is done once");
        let chosen_folder = env::var_os("CARGO_TARGET_DIR").and_then(|folder| path::absolute(folder).ok());
        let folder = chosen_folder.unwrap_or_else(|| scratch.path().join("target"));
        let workspace = folder.join("prolift-sources");
        let _turn = wait_for_turn(&workspace)?;
        sources::unpack(&workspace)
            .map_err(|error| format!("cannot write in {}: {}", workspace.display(), describe(&error)))?;
        let recipe = Recipe {
            workspace: &workspace,
            target: &triple,
            feature: self.feature(),
            folder: &folder,
            fingerprint: FINGERPRINT,
        };

        let cargo = Tool::new(rust.folder.join("cargo"), "It comes with rustc");
        let mut command = cargo.command();
        command.env("RUSTC", rust.folder.join("rustc"));
        if rust.builds_std {
            command.arg("-Zbuild-std=std,panic_abort").env("RUSTC_BOOTSTRAP", "1");
        }
        recipe.instruct(&mut command);
        let status = command.status().map_err(|error| cargo.cannot_start("build the runtime", &error))?;
        if !status.success() {
            return Err(format!("the runtime for {self} did not build"));
        }
        let made = scratch.path().join(FILE_NAME);
        let strip = self.target.utility("strip", "STRIP").command();
        recipe.collect(&made, strip).map_err(|error| format!("cannot copy the runtime: {}", describe(&error)))?;
        Ok(made)
    }
}

/// Waits until no other process is making `path`, and keeps the others waiting until the result is dropped.
fn wait_for_turn(path: &Path) -> Result<File, String> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| format!("cannot make {}: {}", folder.display(), describe(&error)))?;
    let lock = path.with_extension("lock");
    let taken = File::create(&lock).and_then(|file| file.lock().map(|()| file));
    taken.map_err(|error| format!("cannot lock {}: {}", lock.display(), describe(&error)))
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
