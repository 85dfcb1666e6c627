//! Decides which calls are replaced by the clauses that they call.

use std::rc::Rc;
use std::sync::Arc;

use prolift_frontend::compile::{self, Goal};
use prolift_frontend::term::Clause;
use prolift_frontend::wam::{Callee, PredicateId};

use super::Program;

/// How deeply predicates nest in line.
const DEPTH_LIMIT: u32 = 3;
/// The most nodes in one clause that goes in line, and in several that call nothing.
const RULE_SIZE: u32 = 40;
const LEAF_SIZE: u32 = 56;
const LEAF_CLAUSES: usize = 4;

/// What a predicate calls, as it is written.
#[derive(Default)]
pub struct Summary {
    pub callees: Vec<PredicateId>,
    pub call_count: usize,
}

impl Program<'_> {
    pub(super) fn summary(&mut self, id: PredicateId) -> Rc<Summary> {
        if let Some(known) = self.summaries.get(&id) {
            return known.clone();
        }
        let mut summary = Summary::default();
        if let Some(definition) = self.definition(id) {
            let caller = self.caller.take();
            compile::normalize(self, &definition.clauses).choice.for_each_goal(&mut |goal| {
                if let Goal::Call { callee, .. } = goal {
                    summary.call_count += 1;
                    summary.callees.extend(if let Callee::Predicate(id) = callee { Some(*id) } else { None });
                }
            });
            self.caller = caller;
        }
        self.summaries.entry(id).or_insert(Rc::new(summary)).clone()
    }

    /// The clauses to put in place of a call of `id`.
    pub(super) fn in_line(&mut self, id: PredicateId, depth: u32) -> Option<Arc<[Clause]>> {
        let definition =
            self.definition(id).filter(|definition| depth < DEPTH_LIMIT && definition.size <= LEAF_SIZE)?;
        let (summary, count) = (self.summary(id), definition.clauses.len());
        let is_small = match summary.call_count {
            0 => count <= LEAF_CLAUSES,
            calls => {
                count == 1
                    && calls <= 2
                    && definition.size <= RULE_SIZE
                    && !summary.callees.contains(&definition.origin)
            }
        };
        is_small.then(|| definition.clauses.clone())
    }
}
