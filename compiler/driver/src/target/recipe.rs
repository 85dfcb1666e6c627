//! How Cargo builds the runtime as a static library. `build.rs` follows it for the host, and `prolift target add`
//! for other targets.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Recipe<'a> {
    pub workspace: &'a Path,
    pub target: &'a str,
    pub profile: &'a str,
    /// Cargo's target folder.
    pub folder: &'a Path,
    /// Names the sources. The library holds it, so that a compiler can tell its own runtime.
    pub fingerprint: &'a str,
}

impl Recipe<'_> {
    /// Gives `cargo` the last of its arguments.
    pub fn instruct(&self, cargo: &mut Command) {
        cargo.current_dir(self.workspace).args(["rustc", "--package", "prolift-runtime", "--lib"]);
        cargo.args(["--crate-type", "staticlib", "--profile", self.profile, "--target", self.target]);
        cargo.arg("--target-dir").arg(self.folder).env("PROLIFT_FINGERPRINT", self.fingerprint);
        // Hot paths ask to be in line. Doing less of it elsewhere keeps executables small.
        cargo.args(["--", "-Cllvm-args=-inline-threshold=125"]);
        // Flags meant for other code could tie the runtime to one processor.
        for inherited in ["RUSTC_WORKSPACE_WRAPPER", "CARGO_ENCODED_RUSTFLAGS", "RUSTFLAGS", "CLIPPY_ARGS"] {
            cargo.env_remove(inherited);
        }
    }

    /// Copies what Cargo built to `library`. The standard library's debug information and bitcode are most of its
    /// size, so `strip` drops them if it can.
    pub fn collect(&self, library: &Path, mut strip: Command) -> std::io::Result<()> {
        let built: PathBuf = [self.target, self.profile, "libprolift_runtime.a"].iter().collect();
        std::fs::copy(self.folder.join(built), library)?;
        let flags: &[&str] =
            if self.target.contains("apple") { &[] } else { &["-D", "-R", ".llvmbc", "-R", ".llvmcmd"] };
        // The names of the runtime's own functions would be a tenth of a small executable.
        let names = (self.profile == "embedded").then_some("-x");
        // Nothing unwinds, so the tables for that would serve only a debugger's view of the runtime.
        let tables = (names.is_some() && self.target.contains("linux")).then_some("--remove-section=.eh_frame");
        let _ = strip.arg("-S").args(names).args(tables).args(flags).arg(library).output();
        Ok(())
    }
}
