//! Calls, inspects or retracts the stored clauses that match a goal, one on each backtracking.
//!
//! A search looks ahead to the next clause that its bound arguments allow, so the last one leaves no
//! choice point. The choice point saves the goal's registers and then three small integers: the
//! predicate with the index and the purpose, the cursor's two slots, and its generation.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::wam::PredicateId;

use super::flat::{TRUE, first_argument};
use super::index::{END, Slot};
use super::store::{Cursor, Filter};
use super::{ClauseRef, Kind};
use crate::engine::{Next, Retry};
use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Address, Term};

/// A rule is compiled once it has run this often.
const RUNS_BEFORE_COMPILING: u8 = 4;

const STATE_REGISTERS: usize = 3;
const SLOT_BITS: u32 = END.count_ones();

/// What to do with a clause. The registers hold the head's arguments, and then those named here.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Call,
    /// The body.
    Inspect,
    /// The body.
    Retract,
    /// The body and the clause's reference.
    Identify,
}

impl Purpose {
    const ALL: [Purpose; 4] = [Purpose::Call, Purpose::Inspect, Purpose::Retract, Purpose::Identify];

    #[inline(always)]
    fn extra_registers(self) -> usize {
        [0, 1, 1, 2][self as usize]
    }
}

#[derive(Clone, Copy)]
struct Search {
    predicate: PredicateId,
    purpose: Purpose,
    cursor: Cursor,
}

impl Search {
    #[inline(always)]
    fn pack(self) -> [Term; STATE_REGISTERS] {
        let Cursor { index, keyed, open, generation } = self.cursor;
        let what = self.predicate.index() << 16 | (index as usize) << 8 | self.purpose as usize;
        [
            Term::count(what),
            Term::count((keyed as usize) << SLOT_BITS | open as usize),
            Term::count(generation as usize),
        ]
    }

    #[inline(always)]
    fn unpack(state: impl Fn(usize) -> Term) -> Search {
        let (what, slots, generation) = (state(0).as_count(), state(1).as_count(), state(2).as_count() as u64);
        let (keyed, open) = ((slots >> SLOT_BITS) as Slot, slots as Slot & END);
        Search {
            predicate: PredicateId((what >> 16) as u32),
            purpose: Purpose::ALL[what % Purpose::ALL.len()],
            cursor: Cursor { index: (what >> 8) as u8, keyed, open, generation },
        }
    }
}

static RESUME: Retry = Retry(|m| {
    let state = m.regs.message[0] as usize - STATE_REGISTERS;
    let search = Search::unpack(|index| m.regs.x[state + index]);
    let arity = state - search.purpose.extra_registers();
    let entry = m.database.get(search.predicate);
    entry.heat = entry.heat.saturating_add(u32::from(search.purpose == Purpose::Call && entry.store.rule_count() == 0));
    let mut filter = Filter::new();
    filter.read(m.argument_registers(), arity);
    m.take_clause(search, arity, &filter)
});

impl Machine {
    #[inline(always)]
    pub(super) fn argument_registers(&mut self) -> Address {
        Address(self.regs.x.as_mut_ptr() as usize)
    }

    /// Searches for the clauses that match the registers.
    #[inline(never)]
    pub(super) fn search_clauses(&mut self, predicate: PredicateId, purpose: Purpose) -> Result<Next> {
        let first = self.argument_registers();
        let entry = self.database.get(predicate);
        let arity = entry.functor.arity as usize;
        let mut filter = Filter::new();
        filter.read(first, arity);
        let cursor = entry.store().search(first, &filter);
        if cursor.is_done() {
            return Ok(Next::Fail);
        }
        self.take_clause(Search { predicate, purpose, cursor }, arity, &filter)
    }

    /// Searches for the clauses that match `head`, with the other terms that `purpose` names.
    pub(crate) fn search_head(
        &mut self,
        id: PredicateId,
        head: Term,
        purpose: Purpose,
        others: &[Term],
    ) -> Result<Next> {
        let arguments = head.as_compound().into_iter().flat_map(|head| head.args());
        arguments.chain(others.iter().copied()).enumerate().for_each(|(index, term)| self.regs.x[index] = term);
        self.search_clauses(id, purpose)
    }

    #[inline(always)]
    fn take_clause(&mut self, mut search: Search, arity: usize, filter: &Filter) -> Result<Next> {
        let Search { predicate, purpose, .. } = search;
        let level = self.regs.b.to_level();
        let store = self.database.get(predicate).store();
        let slot = store.advance(&mut search.cursor, filter);
        let (cells, born) = (store[slot].cells.clone(), store[slot].born);
        if !search.cursor.is_done() {
            store.pin(search.cursor.generation);
            let state = arity + purpose.extra_registers();
            let [what, slots, generation] = search.pack();
            (self.regs.x[state], self.regs.x[state + 1], self.regs.x[state + 2]) = (what, slots, generation);
            self.push_retry(&RESUME, state + STATE_REGISTERS);
        }
        if purpose == Purpose::Call && cells[arity] != TRUE {
            return self.run_rule(predicate, slot, &cells, level);
        }
        let (first, body) = (self.argument_registers(), (purpose != Purpose::Call).then(|| self.regs.x[arity]));
        if !self.match_clause(&cells, first, arity, body)? {
            return Ok(Next::Fail);
        }
        match purpose {
            Purpose::Call | Purpose::Inspect => {}
            Purpose::Retract => _ = self.erase(ClauseRef { predicate, slot, born }),
            Purpose::Identify => {
                let reference = ClauseRef { predicate, slot, born }.to_term(self);
                return Ok(Next::after(self.unify(self.regs.x[arity + 1], reference)));
            }
        }
        Ok(Next::Proceed)
    }

    /// Runs a rule whose cut goes back to `level`.
    fn run_rule(&mut self, id: PredicateId, slot: Slot, cells: &[Term], level: Term) -> Result<Next> {
        let predicate = self.database.get(id);
        let (module, arity) = (predicate.module, predicate.functor.arity as usize);
        let clause = &mut predicate.store()[slot];
        if clause.code.is_none() {
            clause.runs = clause.runs.saturating_add(1);
            if clause.runs == RUNS_BEFORE_COMPILING && !clause.is_erased() {
                let code = self.compile_rule(id, cells)?;
                self.database.get(id).store()[slot].code = code.map(Box::new);
            }
        }
        if let Some(code) = &self.database.get(id).store()[slot].code {
            let entry = code.entry();
            self.regs.x[arity] = level;
            return Ok(Next::Emulate(entry));
        }
        self.interpret_rule(module, cells, arity, level)
    }

    /// Matches a rule's head, and calls its body as a term.
    pub(super) fn interpret_rule(&mut self, module: Atom, cells: &[Term], arity: usize, level: Term) -> Result<Next> {
        let (first, body) = (self.argument_registers(), self.new_var()?);
        if !self.match_clause(cells, first, arity, Some(body))? {
            return Ok(Next::Fail);
        }
        self.regs.x[0] = self.compound(Atom::COLON, &[Term::atom(module), body])?;
        self.regs.x[1] = level;
        let call = self.database.call_with_level.unwrap_or_else(|| self.system_entry("$call_with_level", 2));
        self.database.call_with_level = Some(call);
        Ok(Next::Call(call))
    }

    /// Erases every clause whose head unifies with `head`.
    pub(crate) fn erase_matching(&mut self, id: PredicateId, head: Term, functor: Functor) -> Result<()> {
        let (first, arity) = (first_argument(head), functor.arity as usize);
        let mut filter = Filter::new();
        filter.read(first, arity);
        debug_assert_eq!(self.database.get(id).kind, Kind::Dynamic);
        let mut cursor = self.database.get(id).store().search(first, &filter);
        // The cursor rests on clauses that are alive, which no purge frees.
        while !cursor.is_done() {
            let store = self.database.get(id).store();
            let slot = store.advance(&mut cursor, &filter);
            let (cells, born, top) = (store[slot].cells.clone(), store[slot].born, self.regs.h);
            let matches = self.tentatively(|m| m.match_clause(&cells, first, arity, None));
            self.regs.h = top;
            if matches? {
                self.erase(ClauseRef { predicate: id, slot, born });
            }
        }
        Ok(())
    }

    /// Frees the erased clauses of a predicate that no choice point can reach.
    #[cold]
    pub(super) fn purge(&mut self, id: PredicateId) {
        let searches = self
            .retries(&RESUME)
            .map(|(choice, count)| Search::unpack(|index| choice.saved(count - STATE_REGISTERS + index).read()));
        let generations = searches.filter(|search| search.predicate == id).map(|search| search.cursor.generation);
        let (generations, effort) = (generations.collect(), self.regs.b.and_older().count());
        self.database.get(id).store().purge(generations, effort);
    }
}
