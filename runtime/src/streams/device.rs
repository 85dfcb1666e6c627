//! Where a stream's bytes come from and go to. Nothing here buffers or decodes.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};

use super::MEMORY_LIMIT;
use crate::os;

pub enum Device {
    Stdin,
    Stdout,
    Stderr,
    /// A file, or one end of a pipe.
    File(File),
    Memory(Cursor<Vec<u8>>),
    /// Has nothing to read, and forgets what is written.
    Null,
}

/// Makes room for `extra` more bytes, within the limit of a stream's memory.
pub(super) fn make_room(bytes: &mut Vec<u8>, extra: usize) -> io::Result<()> {
    if bytes.len().saturating_add(extra) > MEMORY_LIMIT || bytes.try_reserve(extra).is_err() {
        return Err(ErrorKind::OutOfMemory.into());
    }
    Ok(())
}

impl Device {
    pub fn memory(bytes: Vec<u8>) -> Device {
        Device::Memory(Cursor::new(bytes))
    }

    /// Whether using it touches the world outside the machine.
    #[inline]
    pub fn is_outside(&self) -> bool {
        !matches!(self, Device::Memory(_) | Device::Null)
    }

    pub fn is_terminal(&self) -> bool {
        match self {
            Device::Stdin => io::stdin().is_terminal(),
            Device::Stdout => io::stdout().is_terminal(),
            Device::Stderr => io::stderr().is_terminal(),
            Device::File(file) => file.is_terminal(),
            Device::Memory(_) | Device::Null => false,
        }
    }

    /// Whether it can seek, and a read from it never waits.
    pub fn is_stored(&self) -> bool {
        match self {
            Device::File(file) => file.metadata().is_ok_and(|about| about.is_file()),
            other => matches!(other, Device::Memory(_)),
        }
    }

    /// What a memory device holds; nothing for any other.
    pub fn into_bytes(self) -> Vec<u8> {
        if let Device::Memory(cursor) = self { cursor.into_inner() } else { Vec::new() }
    }

    pub(super) fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let outcome = match self {
                Device::Stdin => io::stdin().read(into),
                Device::File(file) => file.read(into),
                Device::Memory(cursor) => cursor.read(into),
                Device::Stdout | Device::Stderr | Device::Null => Ok(0),
            };
            if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {
                return outcome;
            }
        }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Device::Stdout => {
                os::flush_c_streams();
                os::write_standard_output(bytes)
            }
            Device::Stderr => io::stderr().write_all(bytes),
            Device::File(file) => file.write_all(bytes),
            Device::Memory(cursor) => {
                let end = usize::try_from(cursor.position()).unwrap_or(usize::MAX).saturating_add(bytes.len());
                let extra = end.saturating_sub(cursor.get_ref().len());
                make_room(cursor.get_mut(), extra)?;
                cursor.write_all(bytes)
            }
            Device::Stdin | Device::Null => Ok(()),
        }
    }

    pub(super) fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match self {
            Device::File(file) => file.seek(to),
            Device::Memory(cursor) => cursor.seek(to),
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }

    /// Drops everything past the current place.
    pub(super) fn truncate(&mut self) -> io::Result<()> {
        let end = self.seek(SeekFrom::Current(0))?;
        match self {
            Device::File(file) => return file.set_len(end),
            Device::Memory(cursor) => cursor.get_mut().truncate(usize::try_from(end).unwrap_or(usize::MAX)),
            _ => {}
        }
        Ok(())
    }
}
