//! Loading a program for a build.
//!
//! A goal directive is attempted under a budget, with the outside world shut off. If it reaches for the
//! world or spends the budget, the load starts again on a fresh machine and leaves that directive for
//! start-up. A directive can be inside another's load, so this may happen once for each level of nesting.
//!
//! What a directive prints is recorded. The attempt stands if it was brief or the rest of the load may depend on it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use prolift_frontend::atom::{Atom, Functor, ListStyle};

use super::{Place, StandardProlog};
use crate::error::{Error, Raised, Result};
use crate::machine::Machine;
use crate::streams::{Mark, Streams};
use crate::term::Term;

/// The inferences that one directive may take at build time.
const BUDGET: u64 = 10_000_000;

/// A directive that prints and takes more inferences than this is the program at work, not a banner.
const BANNER_BUDGET: u64 = 2_000;

/// What to load.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub files: Vec<String>,
    /// The text of the main goal.
    pub goal: Option<String>,
    pub iso: bool,
    /// Aliases for `file_search_path/2`, each with a folder.
    pub search_paths: Vec<(String, String)>,
    /// In bytes. The program itself may set another.
    pub stack_limit: Option<usize>,
    pub meter: Arc<Meter>,
}

/// How far a build has read into its current file, for another thread to show.
#[derive(Debug, Default)]
pub struct Meter {
    read: AtomicU64,
    length: AtomicU64,
}

impl Meter {
    pub(super) fn set(&self, read: usize, length: usize) {
        self.read.store(read as u64, Ordering::Relaxed);
        self.length.store(length as u64, Ordering::Relaxed);
    }

    /// The bytes that have been read, and the file's length.
    pub fn get(&self) -> (u64, u64) {
        (self.read.load(Ordering::Relaxed), self.length.load(Ordering::Relaxed))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

/// A fault in a program. Lines of the message after the first are notes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Option<Place>,
}

/// A machine that holds a program, ready to be saved or run.
pub struct Loaded {
    pub machine: Box<Machine>,
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read, apart from the bundled library.
    pub files: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Build {
    pub diagnostics: Vec<Diagnostic>,
    pub files: BTreeSet<String>,
    pub meter: Arc<Meter>,
    /// The directives that earlier loads found they had to leave.
    left: BTreeSet<Place>,
    /// Whether a directive has been left, so that all later ones must be.
    pub deferring: bool,
    pub has_attempted: bool,
    /// Whether an attempt that stands has printed something.
    pub has_printed: bool,
    /// The attempts under way, innermost last.
    attempts: Vec<Attempt>,
    /// The program's last file, once its turn has come.
    pub last_file: Option<Box<str>>,
}

/// A directive that is running, and how things stood when it began.
struct Attempt {
    place: Place,
    streams: Mark,
    printed_bytes: u64,
    files: usize,
}

/// The state of an attempt while a file that it asked for is loading.
pub(super) struct Pause {
    building: bool,
    budget: Option<u64>,
}

impl Program {
    /// Loads the program as a build does. The error is a fault in `prolog` or a machine that could not go on.
    pub fn load(&self, prolog: &StandardProlog) -> std::result::Result<Loaded, String> {
        let mut left = BTreeSet::new();
        loop {
            let mut machine = Machine::boot(if self.iso { ListStyle::Iso } else { ListStyle::Reserved }, prolog)?;
            machine.loader.build = Some(Build { left, meter: self.meter.clone(), ..Build::default() });
            let outcome = self.load_into(&mut machine);
            let mut build = machine.loader.build.take().unwrap_or_default();
            let Err(error) = outcome else {
                return Ok(Loaded { machine, diagnostics: build.diagnostics, files: build.files });
            };
            let culprit = build.attempts.pop().filter(|_| matches!(*error.0, Raised::Deferred));
            if !culprit.is_some_and(|attempt| build.left.insert(attempt.place)) {
                return Err(machine.describe_escape(error));
            }
            left = build.left;
        }
    }

    fn load_into(&self, m: &mut Machine) -> Result<()> {
        m.start_recording();
        if let Some(bytes) = self.stack_limit {
            m.database.settings.stack_limit = Some(bytes);
            m.set_default_stack_limit(bytes);
        }
        for (alias, folder) in &self.search_paths {
            let arguments = [m.atom(alias), m.atom(folder)];
            m.call_system("$add_search_path", &arguments)?;
        }
        for (index, file) in self.files.iter().enumerate() {
            let last = if index + 1 == self.files.len() { Atom::TRUE } else { Atom::FALSE };
            let arguments = [m.atom(file), Term::atom(last)];
            m.call_system("$build_file", &arguments)?;
        }
        let goal = self.goal.as_deref().map_or(Ok(Term::NIL), |text| m.string(text))?;
        m.call_system("$finish_build", &[goal])?;
        m.loader.saved.printed = m.take_recording()?;
        m.streams = Streams::standard();
        Ok(())
    }
}

impl Machine {
    /// Solves `system:name(arguments...)` once. No built-in may call it.
    pub fn call_system(&mut self, name: &str, arguments: &[Term]) -> Result<bool> {
        let goal = if arguments.is_empty() { self.atom(name) } else { self.structure(name, arguments)? };
        self.call_in(Atom::SYSTEM, goal)
    }

    /// Makes a library's predicate visible in `module`, if nothing else there has its name. No built-in may call it.
    pub fn autoload(&mut self, module: Atom, functor: Functor) -> Result<bool> {
        if self.find_definition(module, functor).is_some() || !self.can_autoload(functor) {
            return Ok(false);
        }
        self.call_system(
            "$autoload",
            &[Term::atom(module), Term::atom(functor.name), Term::count(functor.arity as usize)],
        )
    }

    pub(super) fn call_in(&mut self, module: Atom, goal: Term) -> Result<bool> {
        let qualified = self.compound(Atom::COLON, &[Term::atom(module), goal])?;
        self.solve_once(qualified)
    }

    /// Words for an error that no Prolog code is left to report.
    pub fn describe_escape(&mut self, error: Error) -> String {
        let term = match *error.0 {
            Raised::Halt(status) => return format!("the program called halt({status}) while it was being loaded"),
            Raised::Deferred => return "a directive could be neither run nor left for start-up".into(),
            Raised::Ball(ball) => Ok(ball),
            Raised::Formal { formal, .. } => formal.build(self),
        };
        term.and_then(|term| self.writeq_to_string(term)).unwrap_or_else(|_| "out of memory".into())
    }

    /// Starts to run the directive at `place`, unless it has to be left for start-up.
    pub(crate) fn begin_attempt(&mut self, place: Place) -> bool {
        let (streams, printed_bytes) = (self.streams.mark(), self.printed_bytes());
        let Some(build) = &mut self.loader.build else { return false };
        build.deferring |= build.left.contains(&place);
        if build.deferring {
            return false;
        }
        build.has_attempted = true;
        build.attempts.push(Attempt { place, streams, printed_bytes, files: build.files.len() });
        self.resume_attempt(Pause { building: true, budget: Some(BUDGET) });
        true
    }

    /// A directive that leaves a stream open or redirected has to run at start-up, as an image holds no streams.
    pub(crate) fn end_attempt(&mut self) -> Result<()> {
        let spent = BUDGET - self.pause_attempt().budget.unwrap_or_default();
        let (printed_bytes, expansions) = (self.printed_bytes(), self.expansions());
        let Some(Build { attempts, files, has_printed, .. }) = &mut self.loader.build else { return Ok(()) };
        let Some(attempt) = attempts.last() else { return Ok(()) };
        let printed = printed_bytes != attempt.printed_bytes;
        let shapes_load = files.len() != attempt.files || expansions.of_terms();
        if self.streams.changed_since(&attempt.streams) || printed && spent > BANNER_BUDGET && !shapes_load {
            return Err(Raised::Deferred.into());
        }
        *has_printed |= printed;
        attempts.pop();
        Ok(())
    }

    /// Expansion and `:- if` can only run at build time, so while a file loads nothing is held back.
    pub(super) fn pause_attempt(&mut self) -> Pause {
        Pause { building: std::mem::take(&mut self.streams.building), budget: self.set_budget(None) }
    }

    pub(super) fn resume_attempt(&mut self, Pause { building, budget }: Pause) {
        self.streams.building = building;
        self.set_budget(budget);
    }
}
