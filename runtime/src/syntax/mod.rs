//! The machine's side of reading and writing: which operators are in force, and terms
//! on the heap as the frontend's reader and writer see them.
//!
//! Invariant: how a library module reads depends neither on the dialect nor on what the program
//! declares in `user`.

#![forbid(unsafe_code)]

mod options;
mod positions;
mod read;
mod write;

use std::collections::BTreeMap;
use std::sync::Arc;

use prolift_frontend::atom::{Atom, AtomTable, ListStyle};
use prolift_frontend::syntax::{CharConversion, Notation, Operator, OperatorTable};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

pub(crate) use self::options::Setting;
pub use self::read::Reading;
pub use self::write::Writing;
use crate::machine::Machine;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct ModuleSyntax {
    operators: OperatorTable,
    library: bool,
    /// Where it looks for the operators and predicates that it lacks, if that has been chosen.
    base: Option<Atom>,
}

impl ModuleSyntax {
    fn base(&self) -> Atom {
        self.base.unwrap_or(if self.library { Atom::SYSTEM } else { Atom::USER })
    }
}

/// What decides, beside the flags, how text is read and terms are written.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Syntax {
    notation: Notation,
    dialect_operators: OperatorTable,
    library_operators: OperatorTable,
    modules: BTreeMap<Atom, ModuleSyntax>,
    /// The module being loaded, and otherwise `user`. `read/1` and `op/3` act in it.
    pub source_module: Atom,
    pub conversion: CharConversion,
}

impl Syntax {
    /// The syntax of the dialect that `atoms` was made for.
    pub fn new(atoms: &AtomTable) -> Syntax {
        let notation = if atoms.style() == ListStyle::Iso { Notation::Iso } else { Notation::Swi };
        let mut syntax = Syntax {
            notation,
            dialect_operators: OperatorTable::standard(notation),
            library_operators: OperatorTable::standard(Notation::Swi),
            modules: BTreeMap::new(),
            source_module: Atom::USER,
            conversion: CharConversion::default(),
        };
        syntax.declare_library(Atom::SYSTEM);
        syntax
    }

    /// The dialect's notation, in which terms are written.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Makes `module` read in the default dialect, blind to the operators of `user`.
    pub fn declare_library(&mut self, module: Atom) {
        self.modules.entry(module).or_default().library = true;
    }

    pub fn is_library(&self, module: Atom) -> bool {
        self.modules.get(&module).is_some_and(|module| module.library)
    }

    /// The module in which `module` looks for what it lacks.
    pub fn base(&self, module: Atom) -> Option<Atom> {
        match module {
            Atom::SYSTEM => None,
            Atom::USER => Some(Atom::SYSTEM),
            _ => Some(self.modules.get(&module).map_or(Atom::USER, ModuleSyntax::base)),
        }
    }

    /// `module`, and then each base in turn.
    pub fn lineage(&self, module: Atom) -> impl Iterator<Item = Atom> {
        std::iter::successors(Some(module), |&module| self.base(module))
    }

    /// `module` must not be in the lineage of `base`.
    pub(crate) fn set_base(&mut self, module: Atom, base: Atom) {
        self.modules.entry(module).or_default().base = Some(base);
    }

    /// The tables that `module` sees, topmost first, for `Operators`.
    pub fn layers(&self, module: Atom) -> SmallVec<[&OperatorTable; 4]> {
        let library = self.is_library(module);
        let declared = self.lineage(module).filter_map(|name| self.modules.get(&name));
        let standard = if library { &self.library_operators } else { &self.dialect_operators };
        declared.map(|module| &module.operators).filter(|table| !table.is_empty()).chain([standard]).collect()
    }

    pub fn set_operator(&mut self, module: Atom, name: Atom, operator: Operator) {
        self.modules.entry(module).or_default().operators.set(name, operator);
    }

    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.modules
            .values()
            .flat_map(|module| module.operators.names().chain(module.base))
            .chain(self.modules.keys().copied())
            .chain([self.source_module])
            .for_each(mark);
    }
}

impl Machine {
    /// A read shares the syntax while it builds on the heap, hence the `Arc`.
    pub fn syntax_mut(&mut self) -> &mut Syntax {
        Arc::make_mut(&mut self.syntax)
    }
}
