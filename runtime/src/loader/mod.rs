//! The Rust half of the loader: source files, the bundled library, builds and start-up.
//!
//! `std-prolog/system/load.pl` drives a load. Clauses that need no expansion never reach it.

#![forbid(unsafe_code)]

mod boot;
mod build;
mod clauses;
mod library;
mod recording;
mod source;
mod startup;

use std::collections::VecDeque;

use prolift_frontend::atom::Atom;
use serde::{Deserialize, Serialize};

pub use self::build::{Diagnostic, Loaded, Meter, Program, Severity};
pub use self::library::{Library, StandardProlog};
pub(crate) use self::source::{Opening, Problem, Source, Style};
pub use self::source::{Place, read_source};
pub use self::startup::{Role, Step};

#[derive(Default)]
pub struct Loader {
    pub library: Library,
    pub saved: Saved,
    /// The files being read, innermost last.
    pub(crate) sources: Vec<Source>,
    pub(crate) style: Style,
    /// Faults found in Rust that the Prolog half has yet to report.
    pub(crate) problems: VecDeque<Problem>,
    /// Present while a program is being loaded for a build.
    pub(crate) build: Option<build::Build>,
    pub(crate) portable: Option<crate::image::Portable>,
}

impl Loader {
    /// Notes that `read` bytes of a file's `length` have been read.
    #[inline]
    pub(crate) fn note_progress(&self, read: usize, length: usize) {
        self.build.iter().for_each(|build| build.meter.set(read, length));
    }

    /// Notes a file that a build reads, so that its output never replaces it.
    pub(crate) fn note_input(&mut self, file: &str) {
        if let Some(build) = &mut self.build {
            build.files.insert(file.to_owned());
        }
    }

    /// The modules of steps need no mark: the database holds them.
    pub(crate) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.sources.iter().for_each(|source| mark(source.outer_module()));
    }
}

/// What an executable keeps of its build.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Saved {
    /// The goals to run at start-up, in order.
    pub steps: Vec<Step>,
    /// The procedures at which a worker of `library(parallel)` may start a goal, beside the general ones.
    pub versions: Vec<crate::parallel::Version>,
    pub profile: Option<crate::profile::Request>,
    /// What the load printed after the last directive that it left.
    printed: recording::Recording,
}
