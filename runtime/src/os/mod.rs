//! What the built-ins need from the operating system beyond the standard library.

use std::io;

/// The system's own words for an error.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
