//! Granularity control: lending pauses once loans have cost more than they saved.
//!
//! Gains pay for later losses, since one recursion has goals of every size. A pause is a multiple of what was lost,
//! which doubles until there are gains again. So a program whose goals are too small, or too dear to copy, spends
//! about one part in [`LONGEST_PAUSE`] on finding that out.

use std::time::{Duration, Instant};

/// About what it costs to reach another thread and hear back.
const HANDOVER: Duration = Duration::from_micros(20);
/// What may be lost between two pauses, and the most that gains may add to that.
const ALLOWANCE: Duration = Duration::from_micros(500);
const MOST_SAVINGS: Duration = Duration::from_millis(20);
const LONGEST_PAUSE: u32 = 32;
/// How many goals in a row may pass during a pause without a look at the clock.
const LONGEST_STRIDE: u32 = 63;

#[derive(Default)]
pub(super) struct Ledger {
    /// The part of the allowance that has been lost.
    debt: Duration,
    savings: Duration,
    /// Twice the multiple for the last pause.
    penalty: u32,
    paused_until: Option<Instant>,
    stride: u32,
    skips: u32,
}

impl Ledger {
    /// Notes what a loan cost the lender, waiting included, and how much work it was spared.
    pub fn note(&mut self, cost: Duration, gain: Duration, now: Instant) {
        let (spent, earned) = (self.debt + cost + HANDOVER, self.savings + gain);
        (self.debt, self.savings) = (spent.saturating_sub(earned), earned.saturating_sub(spent).min(MOST_SAVINGS));
        if self.savings > ALLOWANCE {
            self.penalty = 0;
        } else if self.debt > ALLOWANCE {
            self.penalty = (2 * self.penalty).clamp(1, 2 * LONGEST_PAUSE);
            self.paused_until = self.paused_until.max(Some(now + std::mem::take(&mut self.debt) * self.penalty / 2));
            (self.stride, self.skips) = (0, 0);
        }
    }

    #[inline]
    pub fn is_paused(&mut self, now: fn() -> Instant) -> bool {
        if self.skips > 0 {
            self.skips -= 1;
            return true;
        }
        self.paused_until.is_some() && self.is_paused_at(now())
    }

    fn is_paused_at(&mut self, now: Instant) -> bool {
        self.paused_until = self.paused_until.filter(|&until| now < until);
        if self.paused_until.is_some() {
            (self.skips, self.stride) = (self.stride, (2 * self.stride + 1).min(LONGEST_STRIDE));
        }
        self.paused_until.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOSS: Duration = Duration::from_millis(2);

    /// The pause after one more loss, in halves of the loss.
    fn lose(ledger: &mut Ledger, now: Instant) -> u128 {
        ledger.paused_until = None;
        ledger.note(LOSS - HANDOVER, Duration::ZERO, now);
        (ledger.paused_until.unwrap_or(now) - now).as_millis()
    }

    #[test]
    fn pauses_grow_until_there_are_gains_which_then_pay_for_losses() {
        let (mut ledger, now) = (Ledger::default(), Instant::now());
        assert_eq!([(); 8].map(|()| lose(&mut ledger, now)), [1, 2, 4, 8, 16, 32, 64, 64]);
        ledger.note(Duration::ZERO, 2 * LOSS + HANDOVER, now);
        assert_eq!([(); 4].map(|()| lose(&mut ledger, now)), [0, 0, 1, 2]);
        assert!(ledger.is_paused_at(now) && !ledger.is_paused_at(now + LOSS));
    }

    #[test]
    fn a_few_small_goals_bring_no_pause() {
        let (mut ledger, now) = (Ledger::default(), Instant::now());
        let pauses = |_: &u32| {
            ledger.note(Duration::ZERO, Duration::ZERO, now);
            ledger.is_paused_at(now)
        };
        assert_eq!((1..100).find(pauses), Some(26));
    }
}
