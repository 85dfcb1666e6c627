//! What a program keeps beside its clauses: Prolog flags of its own, and the values of `flag/3`.

use std::collections::BTreeMap;

use prolift_frontend::atom::Atom;
use serde::{Deserialize, Serialize};

use crate::machine::Machine;
use crate::term::{StoredTerm, Term};

/// The values that a stored Prolog flag accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum FlagType {
    Boolean,
    Name,
    Integer,
    Any,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StoredFlag {
    pub value: StoredTerm,
    pub kind: FlagType,
    pub is_fixed: bool,
}

/// A value of `flag/3`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Counter {
    /// An atom or a small integer.
    Cell(u64),
    /// Any other number.
    Boxed(StoredTerm),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub flags: BTreeMap<Atom, StoredFlag>,
    /// A key is the cell of an atom, a small integer or a functor.
    pub counters: BTreeMap<u64, Counter>,
    /// What the program has set the flag `stack_limit` to.
    pub stack_limit: Option<usize>,
    /// Whether code is compiled to obey the flag `occurs_check`.
    pub may_check_occurs: bool,
    #[serde(skip)]
    pub arguments: Vec<String>,
}

impl Settings {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        for (&name, flag) in &self.flags {
            mark(name);
            flag.value.mark_atoms(mark);
        }
        for (&key, counter) in &self.counters {
            let value = if let Counter::Cell(cell) = counter { Some(*cell) } else { None };
            value.into_iter().chain([key]).filter_map(|cell| Term::from_bits(cell).named_atom()).for_each(&mut *mark);
        }
    }
}

impl Machine {
    /// Sets what the flags `argv` and `os_argv` start as. The first is the program's name.
    pub fn set_arguments(&mut self, arguments: Vec<String>) {
        self.database.settings.arguments = arguments;
    }
}
