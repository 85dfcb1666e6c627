//! The pieces of code through which backtracking and returns reach Rust functions.

use prolift_frontend::wam::{FrameMap, Slot};

use super::Code;
use super::assemble::Buffer;
use super::ops::{Backtrack, IfPending, Link, ProceedRust, RetryRust, Service, Trust};
use crate::abi::Gates;
use crate::machine::frames::Site;

impl Code {
    /// An alternative for a choice point that saves `count` registers and then a Rust function.
    pub(crate) fn retry_stub(gates: Gates, count: usize) -> Code {
        let mut out = Buffer::default();
        let (label, site) = (out.label(), out.describe(gates.retry, count + 1, None));
        out.site(label, site);
        out.emit(RetryRust { count: count as u32 });
        out.finish()
    }

    /// A continuation for an environment that holds `count` registers and then a Rust function. It polls first.
    pub(crate) fn proceed_stub(gates: Gates, count: usize) -> Code {
        let mut out = Buffer::default();
        let (count, [start, pending, served]) = (count as u32, [(); 3].map(|()| out.label()));
        let frame = FrameMap { size: count + 1, live: (0..=count).map(Slot).collect() };
        let [first, second] = [(); 2].map(|()| out.describe(gates.proceed, 0, Some(&frame)));
        out.site(start, first);
        out.emit(IfPending { target: pending });
        out.emit(ProceedRust { count });
        out.place(pending);
        out.emit(Link { site: served });
        out.emit(Service {});
        out.site(served, second);
        out.emit(ProceedRust { count });
        out.finish()
    }

    /// An alternative that only fails.
    pub(crate) fn disabled_stub(gates: Gates) -> Code {
        let mut out = Buffer::default();
        let label = out.label();
        out.site(label, Site { code: gates.retry, saved: 0, slots: Site::DISABLED, live: 0 });
        out.emit(Trust::<0> { saved: [] });
        out.emit(Backtrack { gate: gates.retry });
        out.finish()
    }

    /// The site of a stub.
    #[inline]
    pub(crate) fn site(&self) -> *const Site {
        self.words.as_ptr().cast()
    }
}
