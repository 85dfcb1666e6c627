//! What a build writes besides a plain executable, and how an executable meets the system around it.
//!
//! `.ci/targets` has the checks that need cross tools, a debugger or root.

#![cfg(target_os = "linux")]

mod embedding;
mod listings;
mod outputs;
mod release;
mod surroundings;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const PROLIFT: &str = env!("CARGO_BIN_EXE_prolift");

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A temporary folder to run commands in.
struct Folder(TempDir);

/// The exit status, standard output and standard error of a command.
struct Ran(Option<i32>, String, String);

impl Ran {
    #[track_caller]
    fn succeeds(self) -> String {
        assert_eq!(self.0, Some(0), "{}{}", self.1, self.2);
        self.1
    }

    #[track_caller]
    fn fails(self, status: i32, complaint: &str) {
        assert_eq!(self.0, Some(status), "{}{}", self.1, self.2);
        assert!(self.2.contains(complaint), "{complaint:?} is not in:\n{}", self.2);
    }
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn with_example(name: &str) -> Folder {
        let folder = Folder::with(&[]);
        for entry in fs::read_dir(root().join("examples").join(name)).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), folder.path(entry.file_name())).unwrap();
        }
        folder
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Runs a shell script here, with `prolift` on the search path, `ROOT` naming the checkout, and an empty cache.
    fn sh(&self, script: &str) -> Ran {
        let search = format!("{}:{}", Path::new(PROLIFT).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-ec", script]).current_dir(self.0.path()).stdin(Stdio::null());
        let ran =
            command.env("PATH", search).env("ROOT", root()).env("XDG_CACHE_HOME", self.path("cache")).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran(ran.status.code(), text(&ran.stdout), text(&ran.stderr))
    }
}
