//! How a deterministic built-in is declared: once, in the table of the file that defines it.

use crate::error::Outcome;
use crate::machine::{BUILTIN_ARITY_LIMIT, Machine};
use crate::term::Term;

/// A built-in that succeeds at most once, calls no Prolog code, and leaves frames and `x` registers alone.
pub struct Builtin {
    pub name: &'static str,
    pub arity: u32,
    /// Whether it reads `Machine::context`.
    pub contextual: bool,
    /// Takes its arguments, which are not dereferenced, from `Registers::args`.
    pub run: fn(&mut Machine) -> Outcome,
}

pub(crate) const fn arity_of<const N: usize>(_: fn(&mut Machine, [Term; N]) -> Outcome) -> u32 {
    assert!(N <= BUILTIN_ARITY_LIMIT);
    N as u32
}

/// Declares a file's `BUILTINS`. Each function's argument array gives its arity.
///
/// `builtins! { "atom_length" => atom_length, contextual "assertz" => assertz }`
macro_rules! builtins {
    (@contextual) => { false };
    (@contextual contextual) => { true };
    ($($($flag:ident)? $name:literal => $function:expr),* $(,)?) => {
        pub(crate) const BUILTINS: &[$crate::builtins::Builtin] = &[$($crate::builtins::Builtin {
            name: $name,
            arity: $crate::builtins::arity_of($function),
            contextual: builtins!(@contextual $($flag)?),
            run: |m| {
                if const { !$crate::parallel::purity::is_pure(module_path!(), $name) } {
                    m.leave_to_lender()?;
                }
                let args = std::array::from_fn(|index| m.regs.builtin_argument(index));
                $function(m, args)
            },
        }),*];
    };
}
