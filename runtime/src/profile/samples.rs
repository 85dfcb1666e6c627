//! Turns ticks into stacks of procedures.
//!
//! A tick gives the running procedure. Its callers are read at the next safe point, where the frames are whole.

use std::io;
use std::time::Duration;

use prolift_frontend::wam::ProcedureId;
use rustc_hash::FxHashMap;

use super::ticker::Ticker;
use super::{Activity, Sample};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::os::cpu_time;

/// A deeper stack loses its outer frames.
const MOST_FRAMES: usize = 2000;

/// How many frames may have been pushed between a tick and its safe point.
const LATE_FRAMES: usize = 3;

pub(super) struct Sampler {
    ticker: Ticker,
    /// Where each procedure's native code starts, in order, and then where the last one's ends.
    starts: Vec<(usize, Option<ProcedureId>)>,
    owners: FxHashMap<*const Site, Option<ProcedureId>>,
    last: Duration,
    times: FxHashMap<(Vec<ProcedureId>, Activity), Duration>,
}

impl Sampler {
    pub fn start(m: &mut Machine) -> io::Result<Sampler> {
        let entries = m.native_entries().iter().zip(0..).filter(|&(&code, _)| code != 0);
        let mut starts: Vec<_> = entries.map(|(&code, id)| (code, Some(ProcedureId(id)))).collect();
        if let Some(enter) = m.engine.executable.and_then(|executable| executable.enter) {
            starts.extend([enter as usize, m.engine.gates.proceed, m.engine.gates.retry].map(|stub| (stub, None)));
        }
        starts.sort_unstable();
        let ticker = Ticker::start(&mut m.regs)?;
        Ok(Sampler { ticker, starts, owners: FxHashMap::default(), last: cpu_time(), times: FxHashMap::default() })
    }

    fn native_owner(&self, code: usize) -> Option<ProcedureId> {
        self.starts[..self.starts.partition_point(|&(start, _)| start <= code)].last()?.1
    }

    fn owner(&mut self, m: &Machine, site: &Site) -> Option<ProcedureId> {
        if site.code != m.engine.gates.proceed {
            return self.native_owner(site.code);
        }
        *self.owners.entry(site).or_insert_with(|| m.emulated_owner(site))
    }

    /// The procedures that wait for the safe point, innermost first.
    fn callers(&mut self, m: &Machine) -> Vec<ProcedureId> {
        let (mut found, mut frame, mut next) = (Vec::new(), m.regs.e, m.regs.cp);
        for _ in 0..MOST_FRAMES {
            let Some(site) = Site::at(next) else { break };
            found.extend(self.owner(m, site).filter(|id| found.last() != Some(id)));
            (frame, next) = (frame.previous(), frame.continuation());
        }
        found
    }

    #[inline(never)]
    pub fn sample(&mut self, m: &Machine, has_collected: bool) {
        let Some(counter) = self.ticker.take() else { return };
        let (mut callers, running) = (self.callers(m), self.native_owner(counter));
        if let Some(running) = running {
            let late = callers.iter().take(LATE_FRAMES).position(|&id| id == running).unwrap_or(0);
            callers.splice(..(late + 1).min(callers.len()), [running]);
        }
        let mut stack = Vec::new();
        for &id in callers.iter().rev() {
            stack.truncate(stack.iter().position(|&outer| outer == id).unwrap_or(stack.len()));
            stack.push(id);
        }
        let activity = match running {
            None if has_collected => Activity::Collector,
            None if !self.starts.is_empty() => Activity::Runtime,
            _ => Activity::Compiled,
        };
        let now = cpu_time();
        *self.times.entry((stack, activity)).or_default() += now.saturating_sub(std::mem::replace(&mut self.last, now));
    }

    pub fn into_samples(self) -> Vec<Sample> {
        let sample = |((stack, activity), time): (_, Duration)| Sample { stack, activity, seconds: time.as_secs_f64() };
        self.times.into_iter().map(sample).collect()
    }
}
