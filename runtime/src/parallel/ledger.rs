//! Granularity control: lending pauses after a loan that cost more than it saved.
//!
//! The pause is a multiple of the loss, which doubles until gains have made up for the losses. So a program whose
//! goals are too small, or too dear to copy, spends about one part in [`LONGEST_PAUSE`] on finding that out.

use std::time::{Duration, Instant};

/// About what it costs to reach another thread and hear back.
const HANDOVER: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: u32 = 32;
/// How many goals in a row may pass during a pause without a look at the clock.
const LONGEST_STRIDE: u32 = 63;

#[derive(Default)]
pub(super) struct Ledger {
    /// Recent losses, less the gains since.
    debt: Duration,
    /// Twice the multiple for the last pause.
    penalty: u32,
    paused_until: Option<Instant>,
    stride: u32,
    skips: u32,
}

impl Ledger {
    /// Notes what a loan cost the lender, waiting included, and how much work it was spared.
    pub fn note(&mut self, cost: Duration, gain: Duration, now: Instant) {
        let cost = cost + HANDOVER;
        if gain >= cost {
            self.debt = self.debt.saturating_sub(gain - cost);
            self.penalty = if self.debt.is_zero() { 0 } else { self.penalty };
        } else {
            self.debt = self.debt * 3 / 4 + (cost - gain);
            self.penalty = (2 * self.penalty).clamp(1, 2 * LONGEST_PAUSE);
            self.paused_until = self.paused_until.max(Some(now + (cost - gain) * self.penalty / 2));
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
        (ledger.paused_until.unwrap() - now).as_millis()
    }

    #[test]
    fn pauses_grow_until_gains_have_made_up_for_the_losses() {
        let (mut ledger, now) = (Ledger::default(), Instant::now());
        assert_eq!([(); 8].map(|()| lose(&mut ledger, now)), [1, 2, 4, 8, 16, 32, 64, 64]);
        ledger.note(Duration::ZERO, LOSS, now);
        assert_eq!(lose(&mut ledger, now), 64);
        ledger.note(Duration::ZERO, 5 * LOSS, now);
        assert_eq!(lose(&mut ledger, now), 1);
        assert!(ledger.is_paused_at(now) && !ledger.is_paused_at(now + LOSS));
    }
}
