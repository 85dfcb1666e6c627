//! Environments and choice points. Nothing else in the runtime knows where they are or how they are
//! laid out, and the backend's one module that emits them takes the offsets from here.
//!
//! By default both live on one stack that grows upward and never moves. A frame is named by the address of its
//! end and its fields lie below that, so the top of the stack is just the greater of E and B. `placement` has
//! what a variant may change.

pub mod choice_on_heap;
mod env_on_heap;
mod placement;

use prolift_frontend::wam::Slot;

pub(crate) use self::placement::{Built, Placement, Scan};
use super::Registers;
use crate::term::{Address, Term};

/// A place where execution resumes: a continuation or an alternative. CP points to one.
#[repr(C)]
pub struct Site {
    /// The native code to jump to. A site in emulated code holds one of the [`Gates`](crate::abi::Gates) here.
    pub code: usize,
    /// How many registers a choice point with this alternative saves.
    pub saved: u32,
    /// The size of the environment that E points to, or [`Site::NO_FRAME`] or [`Site::DISABLED`].
    pub slots: u32,
    /// One bit for each live slot; for more than 64 slots, the address of as many words of bits.
    pub live: u64,
}

impl Site {
    /// For an alternative: its procedure has no environment, so the saved CP describes the saved E.
    pub const NO_FRAME: u32 = u32::MAX;
    /// For an alternative that only fails: it keeps nothing alive.
    pub const DISABLED: u32 = u32::MAX - 1;

    /// The site that a frame or CP points to. Only the base frames point to none.
    #[inline(always)]
    pub(crate) fn at<'a>(site: *const Site) -> Option<&'a Site> {
        // SAFETY: a site outlives the frames that point to it.
        unsafe { site.as_ref() }
    }

    /// Calls `visit` on each live slot of the environment that this site describes.
    #[inline(always)]
    pub(crate) fn for_each_live(&self, mut visit: impl FnMut(Slot)) {
        let words = match self.slots {
            0..=u64::BITS => std::slice::from_ref(&self.live),
            slots => {
                let table = Address(self.live as usize);
                table.words_until(table.plus(slots.div_ceil(u64::BITS) as usize))
            }
        };
        for (first, &word) in (0..).step_by(u64::BITS as usize).zip(words) {
            let mut rest = word;
            while rest != 0 {
                visit(Slot(first + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        }
    }
}

/// An environment's fields, in words below its end.
pub mod environment {
    pub const PREVIOUS: usize = 1;
    pub const CONTINUATION: usize = 2;
    /// Slot `n` is `FIXED + 1 + n` words below the end.
    pub const FIXED: usize = 2;
}

/// A choice point's fields, in words below its end.
pub mod choice {
    pub const ALTERNATIVE: usize = 1;
    pub const PREVIOUS: usize = 2;
    pub const HEAP: usize = 3;
    pub const TRAIL: usize = 4;
    pub const ENVIRONMENT: usize = 5;
    pub const CONTINUATION: usize = 6;
    /// Saved register `n` is `FIXED + 1 + n` words below the end.
    pub const FIXED: usize = 6;
}

#[inline(always)]
fn field(end: Address, words: usize) -> Address {
    Address::from_level(end.minus(words).read())
}

#[inline(always)]
fn set_field(end: Address, words: usize, value: Address) {
    end.minus(words).write(value.to_level());
}

/// An environment. A collection may move it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Environment(pub(crate) Address);

impl Environment {
    #[inline(always)]
    pub(crate) fn previous(self) -> Environment {
        Environment(field(self.0, environment::PREVIOUS))
    }

    /// Where the caller resumes; this describes [`Environment::previous`].
    #[inline(always)]
    pub(crate) fn continuation(self) -> *const Site {
        field(self.0, environment::CONTINUATION).0 as *const Site
    }

    /// A cell that belongs to this environment alone, and reads as a small integer.
    #[inline(always)]
    pub(crate) fn own_cell(self) -> Address {
        self.0.minus(environment::PREVIOUS)
    }

    #[inline(always)]
    pub(crate) fn slot(self, slot: Slot) -> Address {
        self.0.minus(environment::FIXED + 1 + slot.index())
    }
}

/// A choice point. Newer ones are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Choice(pub(crate) Address);

impl Choice {
    #[inline(always)]
    fn fields(self) -> Address {
        Built::fields(self)
    }

    #[inline(always)]
    pub(crate) fn alternative(self) -> *const Site {
        field(self.fields(), choice::ALTERNATIVE).0 as *const Site
    }

    #[inline(always)]
    pub(crate) fn set_alternative(self, site: *const Site) {
        set_field(self.fields(), choice::ALTERNATIVE, Address(site as usize));
    }

    #[inline(always)]
    pub(crate) fn previous(self) -> Choice {
        Choice(field(self.fields(), choice::PREVIOUS))
    }

    #[inline(always)]
    pub(crate) fn heap_top(self) -> Address {
        field(self.fields(), choice::HEAP)
    }

    pub(crate) fn set_heap_top(self, top: Address) {
        set_field(self.fields(), choice::HEAP, top);
    }

    #[inline(always)]
    pub(crate) fn trail_top(self) -> Address {
        field(self.fields(), choice::TRAIL)
    }

    #[inline(always)]
    pub(crate) fn set_trail_top(self, top: Address) {
        set_field(self.fields(), choice::TRAIL, top);
    }

    #[inline(always)]
    pub(crate) fn environment(self) -> Environment {
        Environment(field(self.fields(), choice::ENVIRONMENT))
    }

    #[inline(always)]
    pub(crate) fn set_environment(self, frame: Environment) {
        set_field(self.fields(), choice::ENVIRONMENT, frame.0);
    }

    #[inline(always)]
    pub(crate) fn continuation(self) -> *const Site {
        field(self.fields(), choice::CONTINUATION).0 as *const Site
    }

    #[inline(always)]
    pub(crate) fn saved(self, index: usize) -> Address {
        self.fields().minus(choice::FIXED + 1 + index)
    }

    /// The cells of its first `count` saved registers.
    #[inline(always)]
    pub(crate) fn first_saved(self, count: usize) -> impl Iterator<Item = Address> {
        let first = self.saved(0);
        (0..count).map(move |index| first.minus(index))
    }

    /// Whether this is the choice point at the bottom of the stack, to which nothing backtracks.
    #[inline(always)]
    pub(crate) fn is_base(self) -> bool {
        self.previous().0 == Address(0)
    }

    /// This choice point and every older one.
    pub(crate) fn and_older(self) -> impl Iterator<Item = Choice> + Clone {
        std::iter::successors(Some(self), |choice| (!choice.is_base()).then(|| choice.previous()))
    }

    /// The cells of the registers that its alternative will restore.
    #[inline(always)]
    pub(crate) fn saved_cells(self) -> impl Iterator<Item = Address> {
        let site = Site::at(self.alternative()).filter(|site| site.slots != Site::DISABLED);
        self.first_saved(site.map_or(0, |site| site.saved as usize))
    }

    /// The site that describes [`Choice::environment`], unless the alternative only fails.
    #[inline(always)]
    pub(crate) fn frame_site(self) -> Option<*const Site> {
        match Site::at(self.alternative())?.slots {
            Site::DISABLED => None,
            Site::NO_FRAME => Some(self.continuation()),
            _ => Some(self.alternative()),
        }
    }

    /// This choice point as a small integer.
    #[inline(always)]
    pub(crate) fn to_level(self) -> Term {
        self.0.to_level()
    }

    #[inline(always)]
    pub(crate) fn from_level(level: Term) -> Choice {
        Choice(Address::from_level(level))
    }
}

impl Registers {
    /// Starts an empty stack at `start` with one environment and one choice point, which lead nowhere.
    pub(crate) fn push_base_frames(&mut self, start: Address) {
        (self.e, self.b, self.cp) = (Environment(Address(0)), Choice(Address(0)), std::ptr::null());
        self.enter_environment(Environment(start.plus(environment::FIXED)));
        self.enter_choice(Built::base_choice(self.e.0.plus(choice::FIXED)), std::ptr::null(), self.h);
    }

    #[inline(always)]
    pub(crate) fn stack_top(&self) -> Address {
        Built::stack_top(self)
    }

    #[inline(always)]
    fn grow_stack_to(&mut self, end: Address) -> Address {
        if end > self.stack_limit {
            self.trip();
        }
        end
    }

    /// Whether a loop that pushes frames must stop for a poll.
    #[inline(always)]
    pub(crate) fn frames_need_room(&self) -> bool {
        self.stack_top() > self.stack_limit
            || (Built::ENVIRONMENTS_MOVE_H || Built::CHOICES_MOVE_H) && self.is_pending()
    }

    #[inline(always)]
    pub(crate) fn allocate(&mut self, slots: usize) {
        let new = Built::new_environment(self, environment::FIXED + slots, None);
        self.enter_environment(new);
    }

    /// Pushes an environment in place of one that has gone. On the stack it stands where that one stood, and no
    /// live frame may be there.
    #[inline(always)]
    pub(crate) fn allocate_again(&mut self, gone: Environment, slots: usize) {
        let new = Built::new_environment(self, environment::FIXED + slots, Some(gone));
        self.enter_environment(new);
    }

    #[inline(always)]
    fn enter_environment(&mut self, new: Environment) {
        set_field(new.0, environment::PREVIOUS, self.e.0);
        set_field(new.0, environment::CONTINUATION, Address(self.cp as usize));
        self.e = new;
    }

    #[inline(always)]
    pub(crate) fn deallocate(&mut self) {
        self.cp = self.e.continuation();
        self.e = self.e.previous();
    }

    /// Pushes a choice point. The caller fills its `saved` cells.
    #[inline(always)]
    pub(crate) fn push_choice(&mut self, alternative: *const Site, saved: usize) -> Choice {
        let heap_top = self.h;
        let new = Built::new_choice(self, choice::FIXED + saved, None);
        self.enter_choice(new, alternative, heap_top)
    }

    /// Pushes a choice point under the name of one that has gone. That is above B, and no live frame is there.
    #[inline(always)]
    pub(crate) fn push_choice_at(&mut self, gone: Choice, alternative: *const Site) -> Choice {
        let (heap_top, saved) = (self.h, Site::at(alternative).map_or(0, |site| site.saved as usize));
        let new = Built::new_choice(self, choice::FIXED + saved, Some(gone));
        self.enter_choice(new, alternative, heap_top)
    }

    #[inline(always)]
    fn enter_choice(&mut self, new: Choice, alternative: *const Site, heap_top: Address) -> Choice {
        let end = new.fields();
        set_field(end, choice::ALTERNATIVE, Address(alternative as usize));
        set_field(end, choice::HEAP, heap_top);
        set_field(end, choice::TRAIL, self.tr);
        set_field(end, choice::PREVIOUS, self.b.0);
        set_field(end, choice::ENVIRONMENT, self.e.0);
        set_field(end, choice::CONTINUATION, Address(self.cp as usize));
        self.b = new;
        self.hb = heap_top;
        new
    }

    /// Goes back to the state that the newest choice point saved. The caller pops it before it builds anything.
    #[inline(always)]
    pub(crate) fn restore_choice(&mut self) {
        let end = self.b.fields();
        self.undo_to(field(end, choice::TRAIL));
        self.h = field(end, choice::HEAP);
        self.e = Environment(field(end, choice::ENVIRONMENT));
        self.cp = field(end, choice::CONTINUATION).0 as *const Site;
    }

    #[inline(always)]
    pub(crate) fn pop_choice(&mut self) {
        self.b = self.b.previous();
        self.hb = self.b.heap_top();
    }

    /// Removes every choice point newer than `level`.
    #[inline(always)]
    pub(crate) fn cut_to(&mut self, level: Choice) {
        if level < self.cleanup_level {
            self.trip();
        }
        Built::recover(self, level);
        self.b = level;
        self.hb = level.heap_top();
    }
}
