//! Stands for the ticker on a system that has no timer of processor time.

use std::io;

use crate::machine::Registers;

pub(super) enum Ticker {}

impl Ticker {
    pub fn start(_: &mut Registers) -> io::Result<Ticker> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "sampling needs Linux"))
    }

    pub fn take(&self) -> Option<usize> {
        match *self {}
    }
}
