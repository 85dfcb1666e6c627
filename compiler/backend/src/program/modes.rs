//! The ways in which each predicate can be called, and the versions that calls have asked for.
//!
//! A caller knows which of its arguments are new variables, so modes need no declaration and no proof.
//! An argument can come back in a register only if that costs no last call: each last call must be handed
//! the variable untouched, and must return it too.

use prolift_frontend::compile::{Choice, Goal, Mode, Offer};
use prolift_frontend::term::Var;
use prolift_frontend::wam::{Callee, PredicateId, ProcedureId};
use rustc_hash::FxHashMap;

use super::Program;

#[derive(Default)]
pub struct Modes {
    program_size: u32,
    offers: FxHashMap<PredicateId, Offer>,
    /// Each procedure's predicate and modes.
    requests: Vec<(PredicateId, Vec<Mode>)>,
    versions: FxHashMap<PredicateId, Vec<ProcedureId>>,
}

/// A predicate with more nodes than this has only its general version.
const SPECIALIZED_SIZE: u32 = 1200;

/// How many versions a predicate gets before calls make do with those it has. Both sizes count nodes.
fn version_limit(size: u32, program_size: u32) -> usize {
    match (size, program_size) {
        (0..=60, 0..=20_000) => 6,
        (0..=60, _) | (0..=250, 0..=20_000) => 3,
        (0..=250, 0..=60_000) | (_, 0..=20_000) => 2,
        _ => 1,
    }
}

/// How much a version in the modes `has` is worth to a call that wants `wanted`, if it can serve it.
fn worth(has: &[Mode], wanted: &[Mode]) -> Option<u32> {
    let (mut results, mut worth) = (0, 0);
    for pair in has.iter().zip(wanted) {
        worth += match pair {
            (Mode::Any, _) => 0,
            (Mode::Fresh, Mode::Fresh | Mode::Result(_) | Mode::Void) => 2,
            (Mode::Void, Mode::Void) => 4,
            (Mode::Result(number), Mode::Result(_)) if *number == results => {
                results += 1;
                3
            }
            _ => return None,
        };
    }
    Some(worth)
}

impl Modes {
    pub fn offer(&self, id: PredicateId) -> Offer {
        self.offers.get(&id).copied().unwrap_or_default()
    }

    pub fn requested(&self, procedure: ProcedureId) -> Option<(PredicateId, Vec<Mode>)> {
        self.requests.get(procedure.index()).cloned()
    }

    fn versions(&self, id: PredicateId) -> impl Iterator<Item = (ProcedureId, &[Mode])> {
        self.versions.get(&id).into_iter().flatten().map(|&version| (version, &self.requests[version.index()].1[..]))
    }

    pub fn general(&self, id: PredicateId) -> Option<ProcedureId> {
        self.versions(id).find(|(_, modes)| modes.iter().all(|&mode| mode == Mode::Any)).map(|(version, _)| version)
    }

    /// The procedure for a call in `modes`, which it may weaken unless they are `exact`.
    pub fn choose(&mut self, id: PredicateId, size: u32, modes: &mut [Mode], exact: bool) -> ProcedureId {
        if let Some((version, _)) = self.versions(id).find(|(_, has)| *has == modes) {
            return version;
        }
        if !exact && self.versions(id).count() >= version_limit(size, self.program_size) {
            let usable = self.versions(id).filter_map(|(version, has)| Some((worth(has, modes)?, version)));
            if let Some((_, version)) = usable.max() {
                modes.copy_from_slice(&self.requests[version.index()].1);
                return version;
            }
            modes.fill(Mode::Any);
        }
        let version = ProcedureId(self.requests.len() as u32);
        self.requests.push((id, modes.to_vec()));
        self.versions.entry(id).or_default().push(version);
        version
    }
}

/// Lists the callees and arguments that must return `var` for this choice to. `None` means that it cannot.
fn hand_overs(choice: &Choice, var: Var, is_touched: bool, found: &mut Vec<(PredicateId, usize)>) -> Option<()> {
    for branch in &choice.branches {
        let Some((last, before)) = branch.goals.split_last() else { continue };
        let mut is_touched = is_touched;
        before.iter().for_each(|goal| goal.for_each_var(&mut |other| is_touched |= other == var));
        match last {
            Goal::Choice(inner) => hand_overs(inner, var, is_touched, found)?,
            Goal::Call { callee: Callee::Predicate(id), args } if !is_touched => {
                let index = args.iter().position(|arg| arg.as_var() == Some(var)).filter(|&index| index < 64)?;
                (args.iter().flat_map(|arg| arg.vars()).filter(|&other| other == var).count() == 1).then_some(())?;
                found.push((*id, index));
            }
            Goal::Call { .. } => return None,
            _ => {}
        }
    }
    Some(())
}

impl Program<'_> {
    pub(super) fn general_version(&mut self, id: PredicateId) -> Option<ProcedureId> {
        let arity = self.bodies.get(&id)?.arity as usize;
        Some(self.modes.choose(id, 0, &mut vec![Mode::Any; arity], true))
    }

    /// Assumes that every argument can be returned, and takes that back wherever it cannot hold.
    pub(super) fn find_offers(&mut self) {
        if self.level < 2 {
            return;
        }
        let (mut dependents, mut refused) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for &id in &self.reached {
            let (body, mut offer) = (&self.bodies[&id], Offer::default());
            let size = self.definitions[&id].as_ref().map_or(0, |definition| definition.size);
            self.modes.program_size += size.min(SPECIALIZED_SIZE);
            if size > SPECIALIZED_SIZE {
                refused.extend((0..body.arity.min(64) as usize).map(|index| (id, index)));
                continue;
            }
            for index in 0..body.arity.min(64) as usize {
                let (var, mut found) = (Var(index as u32), Vec::new());
                offer.fresh |= u64::from(body.choice.mentions(var)) << index;
                offer.results |= 1 << index;
                let is_bound = |found: &[(PredicateId, usize)]| {
                    found.iter().all(|(callee, _)| self.bodies.contains_key(callee))
                        && (found.is_empty() || !self.survey.cautious.contains(&id))
                };
                match hand_overs(&body.choice, var, false, &mut found) {
                    Some(()) if is_bound(&found) => {
                        found.into_iter().for_each(|place| dependents.entry(place).or_default().push((id, index)))
                    }
                    _ => refused.push((id, index)),
                }
            }
            self.modes.offers.insert(id, offer);
        }
        while let Some((id, index)) = refused.pop() {
            self.modes.offers.entry(id).and_modify(|offer| offer.results &= !(1 << index));
            refused.extend(dependents.remove(&(id, index)).into_iter().flatten());
        }
    }
}
