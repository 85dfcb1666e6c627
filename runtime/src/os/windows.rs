//! The calls that differ on Windows.

use std::fs::{File, OpenOptions};
use std::io::{self, Write};
use std::os::windows::io::OwnedHandle;
use std::os::windows::process::CommandExt;
use std::process::{Child, Command, ExitStatus};

use super::Access;
use super::calendar::{Date, Zone};

const ERROR_TOO_MANY_OPEN_FILES: i32 = 4;

/// The signals that `process_kill/2` knows by name. Each ends the process.
pub const SIGNALS: &[(&str, i32)] = &[("int", 2), ("kill", 9), ("term", 15)];

pub fn shell_command(line: &str) -> Command {
    let mut command = Command::new("cmd.exe");
    command.arg("/c").raw_arg(line);
    command
}

/// One end of a child's pipe, as a file.
pub fn file_of(pipe: impl Into<OwnedHandle>) -> File {
    pipe.into().into()
}

/// Writes through the standard library, which gives a console UTF-16.
pub fn write_standard_output(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

/// Bits that no other process can guess. The standard library's source of them is a DLL that Wine 8 lacks.
pub fn entropy() -> u64 {
    #[link(name = "advapi32")]
    unsafe extern "system" {
        #[link_name = "SystemFunction036"]
        fn RtlGenRandom(buffer: &mut [u8; 8], bytes: u32) -> u8;
    }
    let mut bits = [0; 8];
    // SAFETY: the buffer has the length given.
    unsafe { RtlGenRandom(&mut bits, 8) };
    u64::from_ne_bytes(bits)
}

/// Each machine's reservation counts against the system's commit limit here.
pub fn has_ample_address_space() -> bool {
    false
}

/// Files have handles here, and no numbers.
pub fn descriptor(_: &File) -> Option<usize> {
    None
}

/// A value that is equal for two names of one file.
pub fn identity(path: &str) -> Option<impl Eq + use<>> {
    std::fs::canonicalize(path).ok()
}

/// Each user has a temporary directory here, so a new file in it is private already.
pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

pub fn may_access(path: &str, access: Access) -> bool {
    std::fs::metadata(path).is_ok_and(|about| access != Access::Write || !about.permissions().readonly())
}

pub(super) fn is_out_of_files(error: &io::Error) -> bool {
    error.raw_os_error() == Some(ERROR_TOO_MANY_OPEN_FILES)
}

/// A write to a pipe that nobody reads is always an error here.
pub fn ignore_closed_pipes() {}

pub fn send_signal(child: &mut Child, _signal: i32) -> io::Result<()> {
    child.kill()
}

/// No process ends by a signal here.
pub fn ending_signal(_: ExitStatus) -> Option<i32> {
    None
}

/// The local time zone at a moment, in seconds since 1970.
pub fn local_zone(stamp: i64) -> Option<Zone> {
    // SAFETY: all zeros is a valid `tm`, and both pointers are to locals.
    let fields = unsafe {
        let mut fields: libc::tm = std::mem::zeroed();
        (libc::localtime_s(&mut fields, &stamp) == 0).then_some(fields)?
    };
    let [year, month, day, hour, minute, second] =
        [fields.tm_year + 1900, fields.tm_mon + 1, fields.tm_mday, fields.tm_hour, fields.tm_min, fields.tm_sec]
            .map(i64::from);
    let local = Date { year, month, day, hour, minute, second }.seconds();
    Some(Zone { west: stamp - local, name: None, daylight_saving: Some(fields.tm_isdst > 0) })
}

/// Waits for one key on the console, and does not echo it.
pub fn read_key() -> io::Result<Option<char>> {
    // SAFETY: this is the C runtime's declaration, and the function has no preconditions.
    unsafe extern "C" {
        safe fn _getwch() -> u16;
    }
    Ok(char::from_u32(_getwch().into()))
}
