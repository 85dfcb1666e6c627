//! The bags in which `findall/3` gathers solutions, and the free variables of `bagof/3`. ISO 8.10.
//!
//! Bags nest as their calls do, so they form a stack. A bag is named by its place in it.

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::machine::frames::Choice;
use crate::term::{StoredList, Term, Var};

builtins! {
    "$open_bag" => open_bag,
    "$add_to_bag" => add_to_bag,
    "$close_bag" => close_bag,
    "$free_variables" => free_variables,
}

/// A closed bag keeps no more memory than this for the next call.
const KEPT_BYTES: usize = 256 << 10;

/// Closed bags deeper than this keep nothing.
const KEPT_BAGS: usize = 16;

#[derive(Default)]
pub(crate) struct Bags {
    /// For each open bag, the newest choice point when it was opened.
    levels: Vec<Choice>,
    /// The open bags, and then empty ones.
    lists: Vec<StoredList>,
}

impl Bags {
    /// Closes the bags that were opened under `choice`, to which an exception has unwound.
    pub(crate) fn abandon(&mut self, choice: Choice) {
        self.close_from(self.levels.partition_point(|&level| level < choice));
    }

    /// Whether a bag that was opened under `choice` is still open.
    pub(crate) fn is_open_under(&self, choice: Choice) -> bool {
        self.levels.last().is_some_and(|&level| level >= choice)
    }

    fn close_from(&mut self, depth: usize) {
        for list in &mut self.lists[depth..self.levels.len()] {
            if list.bytes() > KEPT_BYTES { *list = StoredList::default() } else { list.clear() }
        }
        self.levels.truncate(depth);
        self.lists.truncate(depth.max(KEPT_BAGS));
    }

    #[inline]
    fn find(&self, bag: Term) -> Result<usize> {
        let depth = bag.as_small().map(|depth| depth as usize).filter(|&depth| depth < self.levels.len());
        depth.ok_or_else(|| Error::existence("bag", bag))
    }

    pub(crate) fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.lists.iter().for_each(|list| list.mark_atoms(mark));
    }
}

/// `'$open_bag'(@Result, -Bag)`: starts an empty bag, whose contents will be unified with `Result`.
fn open_bag(m: &mut Machine, [result, bag]: [Term; 2]) -> Outcome {
    m.on_behalf_of("findall", 3, |m| m.check_result_list(result))?;
    let depth = m.bags.levels.len();
    m.bags.levels.push(m.regs.b);
    if m.bags.lists.len() == depth {
        m.bags.lists.push(StoredList::default());
    }
    Ok(m.unify(bag, Term::count(depth)))
}

/// Runs `work` on a bag's list, which meanwhile is out of the machine.
#[inline(always)]
fn with_list<T>(
    m: &mut Machine,
    depth: usize,
    work: impl FnOnce(&mut Machine, &mut StoredList) -> Result<T>,
) -> Result<T> {
    let mut lists = std::mem::take(&mut m.bags.lists);
    let result = m.on_behalf_of("findall", 3, |m| work(m, &mut lists[depth]));
    m.bags.lists = lists;
    result
}

/// `'$add_to_bag'(+Bag, @Term)`: adds a copy of `Term`.
fn add_to_bag(m: &mut Machine, [bag, term]: [Term; 2]) -> Outcome {
    with_list(m, m.bags.find(bag)?, |m, list| m.store_in(list, term)).map(|()| true)
}

/// `'$close_bag'(+Bag, ?List, ?Tail)`: `List` is what was added, and then `Tail`.
fn close_bag(m: &mut Machine, [bag, list, tail]: [Term; 3]) -> Outcome {
    let depth = m.bags.find(bag)?;
    let found = with_list(m, depth, |m, stored| m.restore_list(stored, tail));
    m.bags.close_from(depth);
    Ok(m.unify(list, found?))
}

/// `'$free_variables'(@Template, :Quantified, @Result, -Goal, -Witness)`: `Goal` is `Quantified` without each `Var^` in
/// front of it. `Witness` is the atom `[]`, its one free variable, or a compound of them all. ISO 7.1.1.4.
fn free_variables(m: &mut Machine, [template, quantified, result, goal, witness]: [Term; 5]) -> Outcome {
    /// So many prefixes are suspected of being a cycle.
    const SUSPICIOUS: usize = 1000;
    m.on_behalf_of("bagof", 3, |m| {
        let (mut inner, mut module, mut bound, mut prefixes) = (quantified, None, template, 0);
        loop {
            if let Some([variables, rest]) = inner.as_struct(Atom::CARET) {
                (bound, inner) = (m.cons(variables, bound)?, rest);
            } else if let Some([name, rest]) = inner.as_struct(Atom::COLON).filter(|[name, _]| name.as_atom().is_some())
            {
                (module, inner) = (Some(name), rest);
            } else {
                break;
            }
            prefixes += 1;
            if prefixes == SUSPICIOUS && !m.is_acyclic(inner) {
                return Err(Error::representation("acyclic_term"));
            }
        }
        if inner.functor().is_none() {
            return Err(Error::expected("callable", inner));
        }
        m.check_result_list(result)?;

        let (bound_count, both) = (m.term_variables(bound).len(), m.cons(bound, inner)?);
        let free: Vec<Term> = m.term_variables(both).into_iter().skip(bound_count).map(Var::term).collect();
        let found = match free[..] {
            [] => Term::NIL,
            [only] => only,
            _ => m.compound(Atom::CARET, &free)?,
        };
        let plain = module.map_or(Ok(inner), |module| m.compound(Atom::COLON, &[module, inner]))?;
        Ok(m.unify(goal, plain) && m.unify(witness, found))
    })
}
