//! Writes a build's output.
//!
//! Invariant: the output's path holds either what it held before or the whole of the new output.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use std::{fs, io};

/// Refuses an output that would destroy a source or cannot be made, before any code is compiled for it.
pub fn check(output: &Path, sources: &BTreeSet<String>) -> Result<(), String> {
    let refuse = |reason: &str| Err(format!("cannot write {}: {reason}", output.display()));
    let canonical = fs::canonicalize(output).ok();
    if output.is_dir() {
        refuse("it is a folder\nName the output with -o")
    } else if !folder_of(output).is_dir() {
        refuse("its folder does not exist")
    } else if canonical.is_some() && sources.iter().any(|source| fs::canonicalize(source).ok() == canonical) {
        refuse("it is one of the sources\nName the output with -o")
    } else {
        Ok(())
    }
}

/// Puts a copy of the file `made`, with its permissions, at `output`.
pub fn install(made: &Path, output: &Path) -> Result<(), String> {
    replace(made, output).map_err(|error| format!("cannot write {}: {}", output.display(), describe(&error)))
}

fn replace(made: &Path, output: &Path) -> io::Result<()> {
    // A device or a pipe, such as /dev/null, is written to and not replaced.
    if fs::metadata(output).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(output, fs::read(made)?);
    }
    let staged = tempfile::Builder::new().prefix(".prolift").tempfile_in(folder_of(output))?.into_temp_path();
    fs::copy(made, &staged)?;
    staged.persist(output).map_err(|failure| failure.error)
}

fn folder_of(output: &Path) -> &Path {
    output.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The error without the name of the temporary file, which would mean nothing to the user.
fn describe(error: &io::Error) -> String {
    error.kind().to_string()
}

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(bytes: &[u8]) -> Result<(), String> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {}", describe(&error)))
        }
        _ => Ok(()),
    }
}

/// Text as it must stand in HTML or SVG, between tags or in a quoted attribute.
pub fn markup_text(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
