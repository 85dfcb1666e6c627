//! The calls that differ on Unix, which includes macOS.

use std::ffi::{CStr, CString};
use std::fs::{File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};

use super::Access;
use super::calendar::Zone;

/// The signals that `process_kill/2` knows by name.
pub const SIGNALS: &[(&str, i32)] = &[
    ("hup", libc::SIGHUP),
    ("int", libc::SIGINT),
    ("quit", libc::SIGQUIT),
    ("abrt", libc::SIGABRT),
    ("kill", libc::SIGKILL),
    ("usr1", libc::SIGUSR1),
    ("usr2", libc::SIGUSR2),
    ("pipe", libc::SIGPIPE),
    ("alrm", libc::SIGALRM),
    ("term", libc::SIGTERM),
    ("cont", libc::SIGCONT),
    ("stop", libc::SIGSTOP),
];

pub fn shell_command(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(line);
    command
}

/// One end of a child's pipe, as a file.
pub fn file_of(pipe: impl Into<OwnedFd>) -> File {
    pipe.into().into()
}

/// Writes without the standard library's line buffer, which would split each write in two.
pub fn write_standard_output(bytes: &[u8]) -> io::Result<()> {
    // SAFETY: the descriptor is only borrowed, since the file is never dropped.
    ManuallyDrop::new(unsafe { File::from_raw_fd(libc::STDOUT_FILENO) }).write_all(bytes)
}

/// Bits that no other process can guess.
pub fn entropy() -> u64 {
    RandomState::new().hash_one(0)
}

/// Whether more machines can reserve their memory at no cost.
pub fn has_ample_address_space() -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: `limit` is a valid place for the result.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0 && limit.rlim_cur == libc::RLIM_INFINITY }
}

pub fn descriptor(file: &File) -> Option<usize> {
    usize::try_from(file.as_raw_fd()).ok()
}

/// A value that is equal for two names of one file.
pub fn identity(path: &str) -> Option<impl Eq + use<>> {
    std::fs::metadata(path).ok().map(|about| (about.dev(), about.ino()))
}

/// Makes a new file readable by its owner alone.
pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    options.mode(0o600)
}

pub fn may_access(path: &str, access: Access) -> bool {
    let mode = match access {
        Access::Read => libc::R_OK,
        Access::Write => libc::W_OK,
        Access::Execute => libc::X_OK,
    };
    // SAFETY: the path is a C string that outlives the call.
    CString::new(path).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), mode) } == 0)
}

pub(super) fn is_out_of_files(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

/// Makes a write to a pipe that nobody reads an error, which otherwise ends the process.
pub fn ignore_closed_pipes() {
    // SAFETY: ignoring a signal installs no code.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
}

pub fn send_signal(child: &mut Child, signal: i32) -> io::Result<()> {
    // SAFETY: the call takes no pointers, and the id is that of a child that has not been waited for.
    if unsafe { libc::kill(child.id() as libc::pid_t, signal) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

pub fn ending_signal(status: ExitStatus) -> Option<i32> {
    status.signal()
}

/// The local time zone at a moment, in seconds since 1970.
pub fn local_zone(stamp: i64) -> Option<Zone> {
    // SAFETY: all zeros is a valid `tm`, and both pointers are to locals. On success `tm_zone` is null
    // or a C string that the library keeps.
    unsafe {
        let mut fields: libc::tm = std::mem::zeroed();
        if libc::localtime_r(&stamp, &mut fields).is_null() {
            return None;
        }
        let name = (!fields.tm_zone.is_null()).then(|| CStr::from_ptr(fields.tm_zone).to_string_lossy().into_owned());
        Some(Zone { west: -fields.tm_gmtoff, name, daylight_saving: Some(fields.tm_isdst > 0) })
    }
}

/// Waits for one key on the terminal that is standard input, and does not echo it. Ctrl-C is a key like any other.
pub fn read_key() -> io::Result<Option<char>> {
    // SAFETY: all zeros is a valid `termios`, and the pointer is to a local.
    let usual = unsafe {
        let mut settings: libc::termios = std::mem::zeroed();
        (libc::tcgetattr(libc::STDIN_FILENO, &mut settings) == 0).then_some(settings)
    };
    let usual = usual.ok_or_else(io::Error::last_os_error)?;
    // SAFETY: the pointer comes from a reference.
    let apply = |settings: &libc::termios| unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, settings) };
    let mut raw = libc::termios { c_lflag: usual.c_lflag & !(libc::ICANON | libc::ECHO | libc::ISIG), ..usual };
    (raw.c_cc[libc::VMIN], raw.c_cc[libc::VTIME]) = (1, 0);
    apply(&raw);
    let key = read_character(io::stdin().lock());
    apply(&usual);
    key
}

fn read_character(input: impl io::BufRead) -> io::Result<Option<char>> {
    let mut bytes = Vec::new();
    for byte in input.bytes() {
        bytes.push(byte?);
        if !str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_none()) {
            break;
        }
    }
    Ok(String::from_utf8_lossy(&bytes).chars().next())
}
