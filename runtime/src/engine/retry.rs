//! Choice points whose alternative is a Rust function.
//!
//! Such a choice point saves the first few `x` registers and then the address of its [`Retry`].

use super::Next;
use crate::emulator::Code;
use crate::error::Result;
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::Address;

/// What to do on backtracking. It runs with the machine and the saved registers restored, and the
/// choice point popped. Declare one as a `static`.
#[repr(align(8))]
pub struct Retry(pub fn(&mut Machine) -> Result<Next>);

/// The alternative for each number of saved registers.
#[derive(Default)]
pub(super) struct Sites(Vec<Option<Code>>);

impl Machine {
    /// Pushes a choice point that saves `x0..x(count - 1)`, which hold terms, for `retry`.
    #[inline]
    pub(crate) fn push_retry(&mut self, retry: &'static Retry, count: usize) {
        let site = match self.engine.retry_sites.0.get(count) {
            Some(Some(code)) => code.site(),
            _ => self.make_retry_site(count).site(),
        };
        let choice = self.regs.push_choice(site, count + 1);
        for index in 0..count {
            choice.saved(index).write(self.regs.x[index]);
        }
        choice.saved(count).write(Address(std::ptr::from_ref(retry) as usize).to_level());
    }

    #[cold]
    fn make_retry_site(&mut self, count: usize) -> &Code {
        let sites = &mut self.engine.retry_sites.0;
        sites.resize_with(sites.len().max(count + 1), || None);
        sites[count].insert(Code::retry_stub(self.engine.gates, count))
    }

    /// The choice points that will run `retry`, newest first, each with the number of registers it saved.
    pub(crate) fn retries(&self, retry: &'static Retry) -> impl Iterator<Item = (Choice, usize)> {
        let wanted = Address(std::ptr::from_ref(retry) as usize).to_level();
        self.choices().filter_map(move |choice| {
            // SAFETY: a choice point's alternative outlives it.
            let count = (unsafe { &*choice.alternative() }.saved as usize).checked_sub(1)?;
            let site = self.engine.retry_sites.0.get(count)?.as_ref()?.site();
            (site == choice.alternative() && choice.saved(count).read() == wanted).then_some((choice, count))
        })
    }

    /// Every choice point but the base one, newest first.
    fn choices(&self) -> impl Iterator<Item = Choice> {
        std::iter::successors(Some(self.regs.b), |choice| Some(choice.previous()))
            .take_while(|choice| choice.previous().0 != Address(0))
    }
}
