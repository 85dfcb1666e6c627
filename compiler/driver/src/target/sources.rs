//! Lays out the embedded sources of the runtime and the frontend as a Cargo workspace.
//!
//! Invariant: a file that is already right is not touched, so that Cargo rebuilds only what has changed.

use std::borrow::Cow;
use std::path::Path;
use std::{fs, io};

use crate::embedded::RUNTIME_SOURCES;

/// Makes `workspace` hold the sources and nothing else. Its lock file holds their dependencies at their versions.
pub fn unpack(workspace: &Path) -> io::Result<()> {
    for &(name, text) in RUNTIME_SOURCES {
        let narrowed = |line| if str::starts_with(line, "members = ") { "members = [\"runtime\"]\n" } else { line };
        let text = match name {
            "Cargo.toml" => text.split_inclusive('\n').map(narrowed).collect(),
            // The examples come last in the manifest, and their sources are not here.
            "runtime/Cargo.toml" => Cow::from(text.split_once("[[example]]").map_or(text, |(library, _)| library)),
            _ => Cow::from(text),
        };
        let path = workspace.join(name);
        if !fs::read(&path).is_ok_and(|found| found == text.as_bytes()) {
            fs::create_dir_all(path.parent().unwrap_or(workspace))?;
            fs::write(path, text.as_bytes())?;
        }
    }
    remove_other_files(workspace, workspace)
}

fn remove_other_files(workspace: &Path, folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            remove_other_files(workspace, &path)?;
        } else if !RUNTIME_SOURCES.iter().any(|(name, _)| path.strip_prefix(workspace) == Ok(Path::new(name))) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
