//! What remains to be done after a suspended call: the frames between it and its generator.
//!
//! Those on the stack are put back where they stood, above the leader that resumes them. A slot may hold a cut's
//! level, which looks like any integer, so a choice point that some integer names is put back too, with no
//! alternative. The code that runs in these frames therefore needs to know nothing of tabling. Only the choice
//! points of the `catch/3` calls around the suspended call keep their alternatives.
//!
//! Invariant: the oldest environment is a generator's, which never returns.

use prolift_frontend::atom::Atom;
use smallvec::SmallVec;

use crate::engine::{Retry, Scope};
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::frames::{Choice, Environment, Site};
use crate::memory::value_before;
use crate::term::{Address, StoredTerm, Term};

/// Stands where a generator's choice point stood, since a `catch/3` that exits makes that the catcher again.
static STAND_IN: Retry = Retry(|m| Ok(m.pass_ball_on()));

/// An environment, and the site that resumes in it.
#[derive(Clone, Copy)]
struct Frame {
    place: Environment,
    site: *const Site,
}

impl Frame {
    #[inline(always)]
    fn for_each_live(self, mut visit: impl FnMut(Address)) {
        if let Some(map) = Site::at(self.site) {
            map.for_each_live(|slot| visit(self.place.slot(slot)));
        }
    }
}

/// How a choice point is put back.
#[derive(Clone, Copy)]
enum Role {
    CutBarrier,
    Generator,
    /// With its alternative and its CP. Its E is the last of the oldest `depth` frames.
    Catcher {
        alternative: *const Site,
        continuation: *const Site,
        depth: usize,
    },
}

/// Visits the cells that backtracking to a catcher reads, beyond those of its callers.
fn for_each_restored(catcher: Choice, mut visit: impl FnMut(Address)) {
    catcher.saved_cells().for_each(&mut visit);
    if catcher.frame_site() == Some(catcher.alternative()) {
        Frame { place: catcher.environment(), site: catcher.alternative() }.for_each_live(visit);
    }
}

pub(super) struct Continuation {
    /// Oldest first.
    frames: SmallVec<[Frame; 2]>,
    /// Oldest first.
    levels: Box<[(Choice, Role)]>,
    /// A compound of the call's template, every live slot, and what each catcher restores.
    terms: StoredTerm,
}

impl Continuation {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.frames[..]) + size_of_val(&*self.levels) + self.terms.bytes()
    }

    pub(super) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.terms.mark_atoms(mark);
    }

    /// A catcher's alternative lies in the same code as one of these.
    pub(super) fn sites(&self) -> impl Iterator<Item = usize> {
        self.frames.iter().map(|frame| frame.site as usize)
    }
}

impl Machine {
    /// Saves the continuation in CP, as far as the frames above `generator` go.
    pub(super) fn capture(&mut self, template: Term, generator: Choice) -> Result<Continuation> {
        let mut frames = SmallVec::<[Frame; 2]>::new();
        let mut frame = Frame { place: self.regs.e, site: self.regs.cp };
        while frame.place != generator.environment() {
            frames.push(frame);
            frame = Frame { place: frame.place.previous(), site: frame.place.continuation() };
        }
        frames.reverse();
        let catchers = self.catchers_above(generator);

        let mut values = SmallVec::<[Term; 16]>::from_slice(&[template]);
        frames.iter().for_each(|frame| frame.for_each_live(|slot| values.push(slot.read())));
        catchers.iter().for_each(|&catcher| for_each_restored(catcher, |cell| values.push(cell.read())));
        let all = self.compound(Atom::CALL, &values)?;
        let terms = self.store(all)?;
        let levels = self.levels_to_keep(&terms, &frames, &catchers, generator);
        Ok(Continuation { frames, levels, terms })
    }

    /// The choice points of the `catch/3` calls that are running above `generator`, oldest first.
    fn catchers_above(&self, generator: Choice) -> Vec<Choice> {
        let (mut found, mut trail_top) = (Vec::new(), self.regs.tr);
        let mut level = Some(self.scope(Scope::Catcher));
        while let Some(catcher) = level.map(Choice::from_level).filter(|&catcher| catcher > generator) {
            if self.saved_for(catcher, &STAND_IN).is_none() {
                found.push(catcher);
            }
            level = value_before(self.memory.scope_cell(Scope::Catcher), catcher.trail_top()..trail_top);
            trail_top = catcher.trail_top();
        }
        found.reverse();
        found
    }

    fn levels_to_keep(
        &self,
        terms: &StoredTerm,
        frames: &[Frame],
        catchers: &[Choice],
        generator: Choice,
    ) -> Box<[(Choice, Role)]> {
        let range = generator..=self.regs.b;
        let mut named: Vec<Choice> = terms.integers().map(Choice::from_level).filter(|at| range.contains(at)).collect();
        named.extend(catchers);
        named.sort_unstable();
        let Some(&oldest) = named.first() else { return Box::default() };
        let choices = self.regs.b.and_older().take_while(|&choice| choice >= oldest);
        let mut depth = frames.len();
        let mut role = |choice: Choice| {
            if catchers.binary_search(&choice).is_ok() {
                depth = frames[..depth]
                    .iter()
                    .rposition(|frame| frame.place == choice.environment())
                    .map_or(0, |at| at + 1);
                Role::Catcher { alternative: choice.alternative(), continuation: choice.continuation(), depth }
            } else if choice == generator || self.saved_for(choice, &STAND_IN).is_some() {
                Role::Generator
            } else {
                Role::CutBarrier
            }
        };
        let mut levels: Box<[_]> =
            choices.filter(|at| named.binary_search(at).is_ok()).map(|at| (at, role(at))).collect();
        levels.reverse();
        levels
    }

    /// Makes a saved continuation the present one, and returns its template. The newest choice point is the
    /// leader's.
    pub(super) fn reinstate(&mut self, continuation: &Continuation) -> Result<Term> {
        let all = self.restore(&continuation.terms)?;
        let mut values = all.as_compound().into_iter().flat_map(|all| all.args());
        let mut next = || values.next().expect("each live cell has been saved");
        let (template, leader) = (next(), self.regs.b);
        let mut places = Vec::new();
        for frame in &continuation.frames {
            if !continuation.levels.is_empty() {
                places.push(self.regs.e);
            }
            self.regs.allocate_again(frame.place, Site::at(frame.site).map_or(0, |site| site.slots as usize));
            Frame { place: self.regs.e, ..*frame }.for_each_live(|slot| slot.write(next()));
            self.regs.cp = frame.site;
        }
        let present = (self.regs.e, self.regs.cp);
        for &(place, role) in continuation.levels.iter().filter(|&&(place, _)| place > leader) {
            (self.regs.e, self.regs.cp) = (leader.environment(), leader.continuation());
            match role {
                Role::CutBarrier => {
                    let site = self.disabled_site();
                    self.regs.push_choice_at(place, site);
                }
                Role::Generator => self.push_retry_at(place, &STAND_IN),
                Role::Catcher { alternative, continuation, depth } => {
                    (self.regs.e, self.regs.cp) = (places.get(depth).copied().unwrap_or(present.0), continuation);
                    self.regs.push_choice_at(place, alternative);
                    for_each_restored(place, |cell| cell.write(next()));
                    self.set_scope(Scope::Catcher, place.to_level());
                }
            }
        }
        (self.regs.e, self.regs.cp) = present;
        Ok(template)
    }
}
