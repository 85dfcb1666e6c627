//! A temporary folder that even an interrupted build removes.
//!
//! Invariant: while a [`Scratch`] exists, a signal that would end the process waits until it is dropped.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use prolift_runtime::os::describe;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use tempfile::TempDir;

pub struct Scratch {
    /// It is dropped before the signals are let through.
    folder: TempDir,
    signals: HeldSignals,
}

impl Scratch {
    pub fn new() -> Result<Scratch, String> {
        let signals = HeldSignals::hold();
        let folder = tempfile::Builder::new().prefix("prolift").tempdir().map_err(|error| {
            let parent = std::env::temp_dir();
            format!(
                "cannot make a temporary folder in {}: {}\nTMPDIR names another place",
                parent.display(),
                describe(&error)
            )
        })?;
        Ok(Scratch { folder, signals })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Whether a signal is waiting to end the process.
    pub fn is_interrupted(&self) -> bool {
        self.signals.arrived.load(Ordering::SeqCst) != 0
    }

    /// Makes a file in the folder.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<PathBuf, String> {
        let path = self.path().join(name);
        fs::write(&path, bytes).map_err(|error| format!("cannot write {}: {}", path.display(), describe(&error)))?;
        Ok(path)
    }
}

#[derive(Default)]
struct HeldSignals {
    is_released: Arc<AtomicBool>,
    /// The signal that arrived, or zero.
    arrived: Arc<AtomicUsize>,
}

impl HeldSignals {
    fn hold() -> HeldSignals {
        let held = HeldSignals::default();
        for signal in [SIGINT, SIGTERM] {
            // A signal that cannot be held keeps its default action, which at worst leaves the folder behind.
            let _ = flag::register_conditional_default(signal, held.is_released.clone())
                .and_then(|_| flag::register_usize(signal, held.arrived.clone(), signal as usize));
        }
        held
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.is_released.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.arrived.load(Ordering::SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
