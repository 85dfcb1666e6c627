//! Checks that code keeps the invariants on which both engines and the collector rely.

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;

/// A broken invariant, and the index of the instruction that breaks it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    pub at: usize,
    pub problem: &'static str,
}

/// What holds on every path to a point.
#[derive(Clone, Default)]
struct Known {
    regs: FxHashSet<Reg>,
    frame: Option<u32>,
    slots: FxHashSet<Slot>,
    /// After a `try`, how many registers it saved.
    saved: Option<usize>,
}

type Check = Result<(), &'static str>;

fn require(holds: bool, problem: &'static str) -> Check {
    if holds { Ok(()) } else { Err(problem) }
}

impl Known {
    fn meet(&mut self, other: &Known) -> Check {
        self.regs.retain(|reg| other.regs.contains(reg));
        self.slots.retain(|slot| other.slots.contains(slot));
        require(self.saved.is_none() && other.saved.is_none(), "an alternative has another way in")?;
        require(self.frame == other.frame, "paths with different environments meet")
    }

    /// A collection may happen, which leaves only these registers and slots valid.
    fn keep(&mut self, regs: &[Reg], frame: Option<&FrameMap>) -> Check {
        require(self.frame == frame.map(|frame| frame.size), "the frame map does not fit the environment")?;
        let slots = frame.map_or(&[][..], |frame| &frame.live);
        require(slots.iter().all(|slot| self.slots.contains(slot)), "a live slot holds nothing")?;
        (self.regs, self.slots) = (regs.iter().copied().collect(), slots.iter().copied().collect());
        Ok(())
    }

    fn step(&mut self, instruction: &Instruction) -> Check {
        use Instruction::*;
        let expected = if let Trust { regs } = instruction { Some(regs.len()) } else { None };
        require(self.saved.take() == expected, "a trust does not match its try")?;
        let mut outcome = Ok(());
        instruction.for_each_reg(&mut |&reg, role| match role {
            Role::Use if !self.regs.contains(&reg) => outcome = Err("a register is read before it is written"),
            Role::Def if reg.index() >= REGISTER_COUNT => outcome = Err("there is no such register"),
            _ => _ = self.regs.insert(reg),
        });
        outcome?;
        match instruction {
            Allocate { size } => require(self.frame.replace(*size).is_none(), "a second environment"),
            Deallocate => {
                self.slots.clear();
                require(self.frame.take().is_some(), "no environment to pop")
            }
            Store { slot, .. } | PutLocal { slot, .. } => {
                require(self.frame.is_some_and(|size| slot.0 < size), "there is no such slot")?;
                require(self.slots.insert(*slot), "a slot is stored twice")
            }
            Load { slot, .. } => require(self.slots.contains(slot), "a slot is read before it is written"),
            Call { results, frame, .. } => self.keep(results, Some(frame)),
            Poll { live } | Suspend { live, .. } => self.keep(&live.regs, live.frame.as_ref()),
            Execute { .. } | Proceed { .. } => require(self.frame.is_none(), "an environment is left behind"),
            _ => Ok(()),
        }
    }
}

#[derive(Default)]
struct Verifier {
    here: Option<Known>,
    ahead: FxHashMap<Label, Known>,
}

impl Verifier {
    fn arrive(&mut self, label: Label, known: Known) -> Check {
        match self.ahead.get_mut(&label) {
            Some(other) => other.meet(&known),
            None => {
                self.ahead.insert(label, known);
                Ok(())
            }
        }
    }

    fn step(&mut self, instruction: &Instruction) -> Check {
        let here = self.here.take();
        if let Instruction::Label(label) = instruction {
            here.map_or(Ok(()), |known| self.arrive(*label, known))?;
            self.here = self.ahead.remove(label);
            return Ok(());
        }
        let mut known = here.ok_or("the instruction cannot be reached")?;
        let mut labels = Vec::new();
        instruction.for_each_label(&mut |&label| labels.push(label));
        let mut away = if labels.is_empty() { Known::default() } else { known.clone() };
        known.step(instruction)?;
        match instruction {
            Instruction::Try { live, .. } => {
                away.keep(&[], live.frame.as_ref())?;
                away.saved = Some(live.regs.len());
            }
            Instruction::Switch { dst, .. } => _ = away.regs.insert(*dst),
            _ => instruction.for_each_reg(&mut |reg, role| _ = role == Role::Def && away.regs.remove(reg)),
        }
        labels.into_iter().try_for_each(|label| self.arrive(label, away.clone()))?;
        self.here = instruction.falls_through().then_some(known);
        Ok(())
    }
}

impl Procedure {
    pub fn verify(&self) -> Result<(), Violation> {
        let entry = Known { regs: (0..self.inputs).map(Reg).collect(), ..Known::default() };
        let mut verifier = Verifier { here: Some(entry), ..Verifier::default() };
        for (at, instruction) in self.code.iter().enumerate() {
            verifier.step(instruction).map_err(|problem| Violation { at, problem })?;
        }
        require(verifier.here.is_none(), "control runs off the end")
            .and(require(verifier.ahead.is_empty(), "a jump does not go forward to a label"))
            .map_err(|problem| Violation { at: self.code.len(), problem })
    }
}

#[cfg(test)]
mod tests {
    use super::Instruction::*;
    use super::*;

    fn problem(code: Vec<Instruction>) -> Option<&'static str> {
        Procedure { inputs: 1, shares_ground_terms: true, code, goals: Vec::new() }
            .verify()
            .err()
            .map(|violation| violation.problem)
    }

    #[test]
    fn broken_code_is_refused() {
        let proceed = |reg| Proceed { results: vec![Reg(reg)] };
        let (label, store) = (super::Label(0), Store { slot: Slot(0), src: Reg(0) });
        assert_eq!(problem(vec![proceed(0)]), None);
        assert_eq!(problem(vec![proceed(1)]), Some("a register is read before it is written"));
        assert_eq!(problem(vec![Poll { live: Live::default() }, proceed(0)]), problem(vec![proceed(1)]));
        assert_eq!(
            problem(vec![Instruction::Label(label), Jump(Some(label))]),
            Some("a jump does not go forward to a label")
        );
        assert_eq!(problem(vec![Allocate { size: 1 }, store.clone(), store]), Some("a slot is stored twice"));
        assert_eq!(problem(vec![Allocate { size: 0 }, proceed(0)]), Some("an environment is left behind"));
    }
}
