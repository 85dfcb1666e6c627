//! Counts what each procedure does, from events that the assembler adds to its code.

use prolift_frontend::wam::ProcedureId;

use super::Counts;
use crate::machine::Registers;
use crate::machine::frames::{Choice, Environment, Site};
use crate::term::Address;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Call,
    /// It has pushed a choice point, with or without an environment of its own.
    Choice {
        has_frame: bool,
    },
    /// One of its choice points is about to be resumed.
    Redo,
    /// It is about to return, or to make its last call.
    Exit,
    /// H or B may have changed, or be about to, other than by its own allocation.
    Step,
}

/// Where a call returns to, which tells it from the calls around it.
type Return = (Environment, *const Site);

pub(super) struct Tallies {
    counts: Vec<Counts>,
    /// The procedure of the last event, and H then.
    last: Option<(ProcedureId, Address)>,
    /// The choice points of the calls that have yet to exit, oldest first.
    open: Vec<(Choice, Return)>,
}

impl Tallies {
    pub fn new(procedures: usize) -> Tallies {
        Tallies { counts: vec![Counts::default(); procedures], last: None, open: Vec::new() }
    }

    pub fn note(&mut self, regs: &Registers, id: ProcedureId, event: Event) {
        if let Some((running, top)) = self.last.replace((id, regs.h)) {
            self.counts[running.index()].heap_bytes += regs.h.0.saturating_sub(top.0) as u64;
        }
        while self.open.pop_if(|(choice, _)| *choice > regs.b).is_some() {}
        let counts = &mut self.counts[id.index()];
        match event {
            Event::Call => counts.calls += 1,
            Event::Redo => counts.redos += 1,
            Event::Choice { has_frame } => {
                counts.choice_points += 1;
                let caller = if has_frame { (regs.e.previous(), regs.e.continuation()) } else { (regs.e, regs.cp) };
                self.open.push((regs.b, caller));
            }
            Event::Exit => {
                while self.open.pop_if(|(_, caller)| *caller == (regs.e, regs.cp)).is_some() {
                    counts.left_behind += 1;
                }
            }
            Event::Step => {}
        }
    }

    pub fn into_counts(self) -> Vec<Counts> {
        self.counts
    }
}
