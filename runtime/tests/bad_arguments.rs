//! Calls every built-in with unbound, ill-typed, huge and cyclic arguments. Each call must succeed, fail or raise.
//!
//! A call runs sealed, as a directive does during a build: the machine stops it before it can start a process, sleep,
//! or use a file or a standard stream. The built-ins of [`ON_FILES`] run unsealed too, in a temporary folder.
//!
//! `CALLS=5000` tries more combinations than the usual few, and `ONLY=name` tries one built-in.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{env, thread};

use prolift_frontend::atom::Atom;
use prolift_runtime::error::Raised;
use prolift_runtime::loader::{Loaded, Program, StandardProlog};
use prolift_runtime::machine::Machine;
use prolift_runtime::term::Term;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

const ON_FILES: &str = "open see tell append exists_file exists_directory access_file same_file size_file time_file \
    read_link delete_file rename_file make_directory delete_directory directory_files expand_file_name";

/// Inferences after which a call is taken never to end.
const BUDGET: u64 = 400_000;

/// Only a loop in Rust that will never end should meet this.
const PATIENCE: Duration = Duration::from_secs(120);

const STACK_BYTES: usize = 384 << 10;

/// The numbers of a clause of `ordinary/1` or `odd/1`, counting from 1.
type Sample = (&'static str, usize);

#[derive(Clone, Copy)]
struct Samples {
    ordinary: usize,
    odd: usize,
}

impl Samples {
    /// Each odd sample in each place, among ordinary ones, and then `extra` combinations of any.
    fn combinations(self, arity: usize, extra: usize) -> Vec<Vec<Sample>> {
        let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        let mut draw = |odd_percent: u32| match random.next_u32() as usize {
            number if random.next_u32() % 100 < odd_percent => ("odd", number % self.odd + 1),
            number => ("ordinary", number % self.ordinary + 1),
        };
        let mut found = Vec::new();
        for (place, odd) in (0..arity).flat_map(|place| (1..=self.odd).map(move |odd| (place, odd))) {
            found.push((0..arity).map(|other| if other == place { ("odd", odd) } else { draw(0) }).collect());
        }
        found.extend((0..extra).map(|_| (0..arity).map(|_| draw(30)).collect()));
        found.sort();
        found.dedup();
        found
    }
}

/// The first answer of `name(Answer)`, as `read` sees it.
fn ask<T>(m: &mut Machine, name: &str, read: impl FnOnce(&Machine, Term) -> Option<T>) -> T {
    let answer = m.new_var().unwrap();
    let goal = m.structure(name, &[answer]).unwrap();
    let query = m.open_query(goal, answer);
    let found = m.next_answer(&query).unwrap().and_then(|answer| read(m, answer)).expect("the samples answer");
    m.close_query(query).unwrap();
    found
}

fn count(term: Term) -> Option<usize> {
    term.as_small()?.try_into().ok()
}

/// A copy that lasts, and is aligned as an image must be.
fn keep(bytes: &[u8]) -> &'static [u8] {
    let room = vec![0; bytes.len() + 8].leak();
    let start = room.as_ptr().align_offset(8);
    room[start..][..bytes.len()].copy_from_slice(bytes);
    &room[start..][..bytes.len()]
}

#[derive(Clone)]
struct Subject {
    name: String,
    arity: usize,
    is_sealed: bool,
    is_iso: bool,
}

enum Event {
    Started(String),
    Fault(String),
}

impl Subject {
    fn machine(&self, image: &'static [u8]) -> Box<Machine> {
        // SAFETY: `image` is what `save_image` returned, and `keep` aligned it.
        let mut machine = unsafe { Machine::from_image(image) };
        machine.flags.iso = self.is_iso;
        machine.set_stack_limit(8 << 20);
        machine
    }

    fn try_all(&self, image: &'static [u8], combinations: Vec<Vec<Sample>>, events: &Sender<Event>) {
        let mut m = self.machine(image);
        for combination in combinations {
            let choices: Vec<_> = combination.iter().map(|(kind, index)| format!("{kind}-{index}")).collect();
            events.send(Event::Started(choices.join(", "))).unwrap();
            let arguments = [m.atom(&self.name), m.parse_term(&format!("[{}]", choices.join(","))).unwrap()];
            let goal = m.structure("attempt", &arguments).unwrap();
            m.streams.building = self.is_sealed;
            m.set_budget(Some(BUDGET));
            let Err(error) = m.solve_once(goal) else { continue };
            let fault = match error.raised() {
                Raised::Deferred if m.set_budget(None) == Some(0) => Some("it does not end".into()),
                Raised::Deferred | Raised::Halt(_) => None,
                _ => Some(format!("it raises {:.200}", m.describe_escape(error))),
            };
            if let Some(fault) = fault {
                events.send(Event::Fault(fault)).unwrap();
                return;
            }
            m = self.machine(image);
        }
    }

    /// The first fault. The calls run on a thread named after the built-in, so that even a crash names it.
    fn check(&self, image: &'static [u8], combinations: Vec<Vec<Sample>>) -> Option<String> {
        let label = format!("{}/{}{}", self.name, self.arity, if self.is_iso { " under the iso flag" } else { "" });
        let (subject, (events, received)) = (self.clone(), mpsc::channel());
        let worker = thread::Builder::new().name(label.clone()).stack_size(STACK_BYTES);
        let worker = worker.spawn(move || subject.try_all(image, combinations, &events)).unwrap();
        let mut latest = String::new();
        let fault = loop {
            match received.recv_timeout(PATIENCE) {
                Ok(Event::Started(choices)) => latest = choices,
                Ok(Event::Fault(fault)) => break fault,
                Err(RecvTimeoutError::Timeout) => panic!("{label} hangs on the samples {latest}"),
                Err(RecvTimeoutError::Disconnected) => break worker.join().err().map(|_| "it panics".into())?,
            }
        };
        Some(format!("{label} with the samples {latest}: {fault}"))
    }
}

#[test]
fn every_built_in_succeeds_fails_or_raises() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let prolog = StandardProlog::read(&root.join("../std-prolog")).unwrap();
    let program =
        Program { files: vec![root.join("tests/bad_arguments.pl").display().to_string()], ..Program::default() };
    let Loaded { mut machine, .. } = program.load(&prolog).unwrap();
    let samples = ask(&mut machine, "sample_counts", |_, counts| {
        let [ordinary, odd] = counts.as_struct(Atom::MINUS)?;
        Some(Samples { ordinary: count(ordinary)?, odd: count(odd)? })
    });
    let built_ins: Vec<(String, usize)> = ask(&mut machine, "built_ins", |m, list| {
        let named = |[name, arity]: [Term; 2]| Some((m.name(name.as_atom()?).to_owned(), count(arity)?));
        list.elements().map(|indicator| named(indicator.as_struct(Atom::SLASH)?)).collect()
    });
    assert!(built_ins.len() > 400, "only {} built-ins were found", built_ins.len());
    let image = keep(&machine.save_image().unwrap());

    let folder = tempfile::tempdir().unwrap();
    env::set_current_dir(folder.path()).unwrap();
    let extra = env::var("CALLS").map_or(40, |calls| calls.parse().expect("CALLS is a number"));
    let mut faults = Vec::new();
    for (name, arity) in
        built_ins.into_iter().filter(|(name, _)| env::var("ONLY").ok().is_none_or(|only| only == *name))
    {
        let mut combinations = samples.combinations(arity, extra);
        let sealed = Subject { name, arity, is_sealed: true, is_iso: false };
        if ON_FILES.split(' ').any(|listed| listed == sealed.name) {
            faults.extend(Subject { is_sealed: false, ..sealed.clone() }.check(image, combinations.clone()));
        }
        faults.extend(sealed.check(image, combinations.clone()));
        combinations = combinations.into_iter().step_by(4).collect();
        faults.extend(Subject { is_iso: true, ..sealed }.check(image, combinations));
    }
    env::set_current_dir(root).unwrap();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
