//! How Cargo builds the runtime as a static library. `build.rs` follows it for the host, and `prolift target add`
//! for other targets and variants.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The Cargo profile of a runtime, unless the variable [`PROFILE`] names another.
pub const SHIPPED_PROFILE: &str = "embedded";
pub const PROFILE: &str = "PROLIFT_RUNTIME_PROFILE";

pub fn profile() -> String {
    std::env::var(PROFILE).ok().filter(|name| !name.is_empty()).unwrap_or_else(|| SHIPPED_PROFILE.into())
}

/// The text that a library holds, so that a compiler can tell its own runtime of each variant.
pub fn mark(fingerprint: &str, feature: Option<&str>) -> String {
    format!("{fingerprint}({})", feature.unwrap_or_default())
}

pub struct Recipe<'a> {
    pub workspace: &'a Path,
    pub target: &'a str,
    /// The Cargo feature of a variant.
    pub feature: Option<&'a str>,
    /// Cargo's target folder.
    pub folder: &'a Path,
    /// Names the sources.
    pub fingerprint: &'a str,
}

impl Recipe<'_> {
    /// Gives `cargo` the last of its arguments.
    pub fn instruct(&self, cargo: &mut Command) {
        cargo.current_dir(self.workspace).args(["rustc", "--package", "prolift-runtime", "--lib"]);
        cargo.args(["--crate-type", "staticlib", "--profile", &profile(), "--target", self.target]);
        cargo.args(self.feature.map(|feature| format!("--features={feature}")));
        cargo.arg("--target-dir").arg(self.folder).env("PROLIFT_FINGERPRINT", mark(self.fingerprint, self.feature));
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
        let built: PathBuf = [self.target, &profile(), "libprolift_runtime.a"].iter().collect();
        std::fs::copy(self.folder.join(built), library)?;
        let flags: &[&str] =
            if self.target.contains("apple") { &[] } else { &["-D", "-R", ".llvmbc", "-R", ".llvmcmd"] };
        // The names of the runtime's own functions would be a tenth of a small executable.
        let names = (profile() == SHIPPED_PROFILE).then_some("-x");
        // Nothing unwinds, so the tables for that would serve only a debugger's view of the runtime.
        let tables = (names.is_some() && self.target.contains("linux")).then_some("--remove-section=.eh_frame");
        let _ = strip.arg("-S").args(names).args(tables).args(flags).arg(library).output();
        Ok(())
    }
}
