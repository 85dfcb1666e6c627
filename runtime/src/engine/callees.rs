//! Finds the predicate that a goal built at run time calls, through a small cache of recent ones.
//!
//! Invariant: the cache holds no control construct. It is never stale, since a name always has the same entry.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use super::Next;
use crate::database::Dispatch;
use crate::error::Result;
use crate::machine::Machine;
use crate::term::Term;

const PLACE_BITS: u32 = 7;
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy)]
struct Recent {
    header: Term,
    module: Atom,
    id: PredicateId,
}

pub(super) struct Callees([Recent; 1 << PLACE_BITS]);

impl Default for Callees {
    fn default() -> Callees {
        Callees([Recent { header: Term::NIL, module: Atom::NIL, id: PredicateId(0) }; 1 << PLACE_BITS])
    }
}

impl Callees {
    #[inline(always)]
    fn place(&mut self, module: Atom, header: Term) -> &mut Recent {
        let hash = header.bits().wrapping_add(u64::from(module.0) << 16).wrapping_mul(GOLDEN_RATIO);
        &mut self.0[(hash >> (u64::BITS - PLACE_BITS)) as usize]
    }
}

impl Machine {
    /// The entry for a functor header in a module, if it has been called lately.
    #[inline(always)]
    pub(super) fn recent_callee(&mut self, module: Atom, header: Term) -> Option<PredicateId> {
        let recent = self.engine.callees.place(module, header);
        (recent.header == header && recent.module == module).then_some(recent.id)
    }

    /// Calls what is not a control construct, on `x0..`, and remembers its entry.
    pub(super) fn call_new(&mut self, module: Atom, functor: Functor) -> Result<Next> {
        let (id, header) = (self.predicate(module, functor), Term::functor_header(functor));
        *self.engine.callees.place(module, header) = Recent { header, module, id };
        self.call_recent(id)
    }

    /// Calls an entry on `x0..`, from its own module.
    #[inline(always)]
    pub(super) fn call_recent(&mut self, id: PredicateId) -> Result<Next> {
        let predicate = self.database.get(id);
        let (module, functor) = (predicate.module, predicate.functor);
        if predicate.meta != 0 || predicate.attributes.redirect.is_some() {
            return self.call_in_module(module, functor);
        }
        let dispatch = match predicate.dispatch {
            Dispatch::Link { target, meta: 0 } => &self.database.get(target).dispatch,
            _ => &self.database.get(id).dispatch,
        };
        match *dispatch {
            Dispatch::Direct(next) => Ok(next),
            Dispatch::Builtin(builtin) => self.call_builtin(builtin, module),
            _ => self.call_predicate(id),
        }
    }
}
