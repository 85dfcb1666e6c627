//! The progress bar of a long build. It shows only on a terminal, and only once the build is slow.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use prolift_runtime::loader::Meter;

const PATIENCE: Duration = Duration::from_millis(700);
/// The positions of the bar that each phase takes up.
const STEPS: u64 = 100;
const TICK: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug)]
pub enum Phase {
    Loading,
    Checking,
    Compiling,
    Linking,
}

/// Dropping it clears the bar.
pub struct Progress {
    bar: ProgressBar,
    pub meter: Arc<Meter>,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start() -> Progress {
        let style =
            ProgressStyle::with_template("{spinner} {msg:10} [{bar:24}] {elapsed}").expect("the template is valid");
        let phases = Phase::Linking as u64 + 1;
        let bar = ProgressBar::with_draw_target(Some(phases * STEPS), ProgressDrawTarget::hidden());
        bar.set_style(style.progress_chars("=> "));
        let (stop, stopped) = mpsc::channel();
        let meter = Arc::<Meter>::default();
        let (shown, watched) = (bar.clone(), meter.clone());
        let ticker = thread::spawn(move || {
            if stopped.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    let (read, length) = watched.get();
                    shown.update(|state| {
                        if state.pos() < STEPS {
                            state.set_pos((read * STEPS / (length + 1)).min(STEPS - 1));
                        }
                    });
                }
            }
        });
        Progress { bar, meter, ticker: Some((stop, ticker)) }
    }

    pub fn enter(&self, phase: Phase) {
        self.bar.set_position(phase as u64 * STEPS);
        self.bar.set_message(format!("{phase:?}"));
    }

    /// Runs `print` with the bar out of the way.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, ticker)) = self.ticker.take() {
            drop(stop);
            // A ticker that panicked has already said so.
            let _ = ticker.join();
        }
        self.bar.finish_and_clear();
    }
}
