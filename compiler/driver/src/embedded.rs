//! What `build.rs` puts in the binary, so that it works wherever it is copied.

use prolift_runtime::loader::StandardProlog;

/// The runtime for the host, as a static library.
pub static RUNTIME_LIBRARY: &[u8] = include_bytes!(env!("PROLIFT_EMBEDDED_RUNTIME"));

/// The sources from which other targets' runtimes are built, by their paths in the workspace.
pub static RUNTIME_SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/runtime_sources.rs"));

/// A name that changes whenever [`RUNTIME_SOURCES`] do.
pub const FINGERPRINT: &str = env!("PROLIFT_RUNTIME_FINGERPRINT");

pub const PROLIFT_HEADER: &str = include_str!("../../../runtime/include/prolift.h");

/// What a program's C sources can include.
pub static HEADERS: [(&str, &str); 2] =
    [("prolift.h", PROLIFT_HEADER), ("gprolog.h", include_str!("../../../runtime/include/gprolog.h"))];

/// The files of `std-prolog`, by their paths within it.
pub static STD_PROLOG: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/std_prolog.rs"));

pub fn standard_prolog() -> StandardProlog {
    StandardProlog::new(STD_PROLOG)
}
