//! What the built-ins need from the operating system beyond the standard library.

mod clock;

use std::io;

pub use self::clock::cpu_time;

/// The system's own words for an error.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
