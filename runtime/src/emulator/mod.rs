//! Runs WAM code without compiling it to machine code.

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::Procedure;

use crate::abi::Gates;
use crate::machine::Machine;
use crate::machine::frames::Site;

/// A place in assembled code.
#[derive(Clone, Copy, Debug)]
pub struct Entry(*const u8);

/// An assembled procedure. It stays at one address, and must outlive every frame that points into it.
pub struct Code(Box<[u8]>);

impl Code {
    pub fn entry(&self) -> Entry {
        Entry(self.0.as_ptr())
    }

    /// The addresses that a [`Site`] within this code can have.
    pub fn addresses(&self) -> std::ops::Range<usize> {
        self.0.as_ptr() as usize..self.0.as_ptr_range().end as usize
    }

    pub fn mark_atoms(&self, _mark: &mut dyn FnMut(Atom)) {}

    pub(crate) fn retry_stub(_gates: Gates, _count: usize) -> Code {
        Code(Box::default())
    }

    pub(crate) fn site(&self) -> *const Site {
        self.0.as_ptr().cast()
    }
}

impl Machine {
    pub fn assemble(&mut self, _procedure: &Procedure) -> Code {
        Code(Box::default())
    }
}
