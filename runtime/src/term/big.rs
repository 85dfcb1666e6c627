//! Integers that are computed where they will stay.

use super::Term;
use super::cell::{BoxKind, WORD};
use crate::machine::Machine;

impl Machine {
    /// The integer whose magnitude `compute` writes in `length` words, with `spare` more to work in, if the heap has
    /// room for them.
    #[inline(always)]
    pub(crate) fn integer_in_place(
        &mut self,
        is_negative: bool,
        length: usize,
        spare: usize,
        compute: impl FnOnce(&mut [u64], &mut [u64]),
    ) -> Option<Term> {
        let header = self.reserve(1 + length + spare).ok()?;
        // SAFETY: these words have just been reserved, so no term overlaps them.
        let words = unsafe { std::slice::from_raw_parts_mut(header.plus(1).0 as *mut u64, length + spare) };
        let (magnitude, spare) = words.split_at_mut(length);
        compute(magnitude, spare);
        let length = magnitude.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        let value = i64::try_from(magnitude.first().copied().unwrap_or(0)).ok().filter(|_| length <= 1);
        if let Some(small) = value.and_then(|value| Term::small(if is_negative { -value } else { value })) {
            self.regs.h = header;
            return Some(small);
        }
        let kind = if is_negative { BoxKind::NegativeBig } else { BoxKind::PositiveBig };
        header.write(Term::box_header(kind, length * WORD));
        self.regs.h = header.plus(1 + length);
        Some(Term::struct_at(header))
    }
}
