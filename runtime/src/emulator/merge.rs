//! The runs of operations that one handler performs, without dispatching between them.
//!
//! Merging changes only the handler of a run's first operation. The others keep theirs, so a jump into
//! the middle of a run is valid, and a run may follow an operation's usual jump.

use super::dispatch::{Handler, handler};
use super::operand::Layout;
use super::ops::*;

/// The most operations in a run.
pub(super) const LONGEST: usize = 6;

macro_rules! sequence {
    () => { () };
    ($first:ty $(, $rest:ty)*) => { ($first, sequence!($($rest),*)) };
}

/// A run must come before any that it starts with.
macro_rules! runs {
    ($([$($operation:ty),*])*) => {
        /// The handler of the longest run that `ids` starts with.
        pub(super) fn longest(ids: &[u64; LONGEST]) -> Option<Handler> {
            match ids {
                $([$(<$operation>::ID,)* ..] => Some(handler::<sequence!($($operation),*)>),)*
                _ => None,
            }
        }
    };
}

runs! {
    [Link, ExecuteProcedure]
    [Link, ExecutePredicate]
    [SwitchList, Open, ReadNew, ReadNew]
    [Move, Move]
    [Load, Load]
    [Store, Store]
}
