//! What a worker may call: only what depends on nothing but its arguments, the flags and unchanged clauses, and
//! changes nothing but bindings.
//!
//! Invariant: a built-in that is not listed here makes a worker give up.

use crate::error::{Raised, Result};
use crate::machine::Machine;

/// The modules of `builtins` whose built-ins are pure, apart from [`EXCEPTIONS`].
#[rustfmt::skip]
const PURE_MODULES: &[&str] = &[
    "arithmetic", "char_type", "comparison", "concatenation", "control", "conversion", "copying", "lists", "parallel",
    "solutions", "sort", "structure", "sub_text", "types", "variables",
];

/// The built-ins that differ from the rest of their module.
#[rustfmt::skip]
const EXCEPTIONS: &[&str] = &[
    "$halt", "$inference_deadline", "$set_alarm", "$cancel_alarm", "$signal", "$trap_signal", "set_random",
    "random_property", "$parallel_counts",
    "strip_module", "context_module", "attvar", "get_attr", "term_attvars",
];

/// Whether `path`, or its last part, is one of `names`.
const fn is_among(path: &str, names: &[&str]) -> bool {
    let (path, mut index) = (path.as_bytes(), 0);
    while index < names.len() {
        if let Some(start) = path.len().checked_sub(names[index].len())
            && path.split_at(start).1.eq_ignore_ascii_case(names[index].as_bytes())
            && (start == 0 || path[start - 1] == b':')
        {
            return true;
        }
        index += 1;
    }
    false
}

/// Whether a worker may run the built-in `name` of the Rust module at `path`.
pub const fn is_pure(path: &str, name: &str) -> bool {
    is_among(path, PURE_MODULES) != is_among(name, EXCEPTIONS)
}

impl Machine {
    /// Comes before anything that only the program's own machine may do.
    #[inline(always)]
    pub(crate) fn leave_to_lender(&self) -> Result<()> {
        if self.parallel.is_worker { Err(Raised::Deferred.into()) } else { Ok(()) }
    }
}
