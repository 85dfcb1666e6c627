//! What `build.rs` puts in the binary, so that it works wherever it is copied.

use prolift_runtime::loader::StandardProlog;

/// The runtime for the host, as a static library.
pub static RUNTIME_LIBRARY: &[u8] = include_bytes!(env!("PROLIFT_EMBEDDED_RUNTIME"));

static STD_PROLOG: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/std_prolog.rs"));

pub fn standard_prolog() -> StandardProlog {
    StandardProlog::new(STD_PROLOG)
}
