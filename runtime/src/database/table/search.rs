//! Calls the rows of a table that match a goal, one on each backtracking.
//!
//! A search looks ahead, so the last row that its bound arguments allow leaves no choice point. The choice
//! point saves the goal's registers and then the three small integers of a [`Search`].
//!
//! Invariant: a view lasts for as long as an entry's dispatch or a choice point names it.

use std::ops::Range;
use std::rc::Rc;

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::PredicateId;

use super::Table;
use super::column::Column;
use super::groups::Groups;
use crate::database::flat::{TRUE, is_variable};
use crate::database::index::{self, END, Part, Position, Positions};
use crate::database::predicate::Dispatch;
use crate::database::store::Filter;
use crate::engine::{Next, Retry};
use crate::error::Result;
use crate::machine::Machine;
use crate::term::{Address, Term};

/// How many rows are read to judge which arguments to index.
const SAMPLED_ROWS: usize = 1 << 16;
/// An index whose groups are this small is good enough, however much more a call has bound.
const SHARP: usize = 4;
/// Beyond this many indexes, a table makes only those on one position.
const MAX_INDEXES: usize = 32;

const STATE_REGISTERS: usize = 3;
const FIELD_BITS: u32 = END.count_ones();

/// How calls that are bound in one way are searched.
struct Plan {
    mask: u64,
    bound: Positions,
    /// The index's positions among the call's arguments.
    positions: Positions,
    groups: Rc<Groups>,
    /// Whether it suits any call with this mask that has its key.
    is_sharp: bool,
    /// Whether a row with the right key needs no other test of the bound arguments' tops.
    is_exact: bool,
    /// Whether one argument is bound, its group is just the answers, and they are all constants.
    is_plain: bool,
    /// Each unbound argument with its column.
    outputs: Vec<(usize, usize)>,
}

/// A table as one entry calls it: with all its arguments, or with those that are not void.
struct View {
    table: Rc<Table>,
    /// The predicate that the table belongs to. With none it is a copy of the entry's store, and a change to that
    /// resets the entry's dispatch.
    owner: Option<PredicateId>,
    module: Atom,
    /// The entry whose dispatch this is.
    entry: PredicateId,
    /// The column of each argument.
    columns: Vec<usize>,
    /// Whether all those columns hold only constants.
    is_flat: bool,
    plans: Vec<Plan>,
    cells: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct Views(Vec<Option<Box<View>>>);

impl Views {
    pub fn mark_atoms(&self, mark: &mut dyn FnMut(Atom)) {
        self.0.iter().flatten().for_each(|view| view.table.mark_atoms(mark));
    }
}

#[derive(Clone, Copy)]
struct Search {
    view: usize,
    plan: usize,
    /// The next place in the index's group, and where the group ends.
    keyed: usize,
    end: usize,
    /// The next place among the index's open rows.
    open: usize,
}

impl Search {
    #[inline(always)]
    fn pack(self) -> [Term; STATE_REGISTERS] {
        let (what, group) = (self.view << FIELD_BITS | self.plan, self.end << FIELD_BITS | self.keyed);
        [Term::count(what), Term::count(group), Term::count(self.open)]
    }

    #[inline(always)]
    fn unpack(state: impl Fn(usize) -> Term) -> Search {
        let (what, group, open) = (state(0).as_count(), state(1).as_count(), state(2).as_count());
        let low = |fields| fields & END as usize;
        Search { view: what >> FIELD_BITS, plan: low(what), keyed: low(group), end: group >> FIELD_BITS, open }
    }
}

impl View {
    #[inline(always)]
    fn is_current(&self, m: &mut Machine) -> bool {
        self.owner.is_none_or(|owner| m.database.get(owner).holds(&self.table))
    }

    #[inline(always)]
    fn select_plan(&mut self, first: Address, mask: u64) -> (usize, Option<u64>) {
        for (number, plan) in self.plans.iter().enumerate().filter(|(_, plan)| plan.mask == mask && plan.is_sharp) {
            let key = index::call_key(&plan.positions, first);
            if key.is_some() || plan.positions.is_empty() {
                return (number, key);
            }
        }
        let bound = index::bound_positions(first, self.columns.len());
        let number =
            self.plans.iter().position(|plan| plan.bound == bound).unwrap_or_else(|| self.add_plan(bound, mask));
        (number, index::call_key(&self.plans[number].positions, first))
    }

    fn in_table(&self, positions: &[Position]) -> Vec<Position> {
        let column = |position: &Position| self.columns[usize::from(position.argument)] as u16;
        positions.iter().map(|position| Position { argument: column(position), ..*position }).collect()
    }

    #[cold]
    fn add_plan(&mut self, bound: Positions, mask: u64) -> usize {
        let mut positions = self.choose(&bound);
        if self.table.indexes.borrow().len() >= MAX_INDEXES {
            positions.truncate(1);
        }
        let groups = self.table.index(self.in_table(&positions));
        let is_constant = |position: &Position| {
            matches!(self.table.columns[self.columns[usize::from(position.argument)]], Column::Constants(_))
        };
        // Beyond 64 arguments a mask stands for more than one way of being bound.
        let is_told_by_mask = self.columns.len() <= u64::BITS as usize;
        let is_sharp = is_told_by_mask && (bound.iter().all(is_constant) || groups.crowding <= SHARP);
        let is_exact = is_told_by_mask
            && positions.len() == mask.count_ones() as usize
            && matches!(positions[..], [] | [Position { part: Part::Top, .. }]);
        let is_plain = is_exact && self.is_flat && !positions.is_empty() && self.table.irregular_rows.len() == 0;
        let told = self.columns.iter().copied().enumerate().take(u64::BITS as usize);
        let outputs = told.filter(|&(index, _)| mask >> index & 1 == 0).collect();
        self.plans.push(Plan { mask, bound, positions, groups, is_sharp, is_exact, is_plain, outputs });
        self.plans.len() - 1
    }

    /// The positions among `bound` to index: one that has a sharp index, or else those that a sample favours.
    fn choose(&self, bound: &Positions) -> Positions {
        let is_sharp = |position: &&Position| {
            self.table.existing_index(&self.in_table(&[**position])).is_some_and(|groups| groups.crowding <= SHARP)
        };
        if let Some(&position) = bound.iter().find(is_sharp) {
            return smallvec::smallvec![position];
        }
        if bound.len() <= 1 {
            return bound.clone();
        }
        let rows = (0..self.table.len).step_by(self.table.len.div_ceil(SAMPLED_ROWS).max(1));
        // A fixed stride would meet only some of the values of an argument that repeats in a cycle.
        let stride = self.table.len / SAMPLED_ROWS + 1;
        let sample = rows.map(|row| {
            let mut cells = Vec::new();
            let row =
                (row + (crate::database::flat::mix(0, row as u64) >> 32) as usize % stride).min(self.table.len - 1);
            self.table.read_part(row, self.columns.iter().copied(), &mut cells);
            cells
        });
        let sample: Vec<Vec<Term>> = sample.collect();
        index::choose(bound, &sample.iter().map(Vec::as_slice).collect::<Vec<_>>(), self.columns.len()).0
    }

    #[inline(always)]
    fn admits(&self, row: usize, filter: &Filter) -> bool {
        let (columns, row) = self.table.locate(row);
        filter.keys().all(|(argument, key)| {
            let top = columns[self.columns[argument]].top(row);
            top == key || is_variable(top)
        })
    }

    /// Moves a search past the rows that the bound arguments from `first` on rule out.
    fn skip(&self, search: &mut Search, first: Address) {
        let (groups, mut filter) = (&self.plans[search.plan].groups, Filter::new());
        filter.read(first, self.columns.len());
        while search.keyed < search.end && !self.admits(groups.rows.at(search.keyed), &filter) {
            search.keyed += 1;
        }
        while search.open < groups.open.len() && !self.admits(groups.open.at(search.open), &filter) {
            search.open += 1;
        }
    }
}

static RESUME: Retry = Retry(|m| {
    let state = m.regs.message[0] as usize - STATE_REGISTERS;
    let search = Search::unpack(|index| m.regs.x[state + index]);
    m.with_view(search.view, |m, view| match view.plans[search.plan].is_plain {
        true => Ok(Next::after(m.take_plain_row(view, search))),
        false => m.take_any_row(view, Search::unpack(|index| m.regs.x[state + index])),
    })
});

impl Machine {
    /// The dispatch of an entry that calls these columns of the table of `owner`, if it has one that allows that.
    pub(in crate::database) fn view_table(
        &mut self,
        entry: PredicateId,
        owner: PredicateId,
        columns: Vec<usize>,
    ) -> Option<Dispatch> {
        let predicate = self.database.get(owner);
        let table = predicate.table().filter(|_| predicate.is_table())?;
        if columns.len() < table.columns.len() && !table.is_separable {
            return None;
        }
        Some(self.add_view(entry, Some(owner), table, columns))
    }

    pub(in crate::database) fn add_view(
        &mut self,
        entry: PredicateId,
        owner: Option<PredicateId>,
        table: Rc<Table>,
        columns: Vec<usize>,
    ) -> Dispatch {
        self.free_views();
        let is_flat = columns.iter().all(|&column| matches!(table.columns[column], Column::Constants(_)));
        let (module, _) = self.database.key(owner.unwrap_or(entry));
        let view = View { table, owner, module, entry, columns, is_flat, plans: Vec::new(), cells: Vec::new() };
        let views = &mut self.database.views.0;
        let number = views.iter().position(Option::is_none).unwrap_or(views.len());
        views.resize_with(views.len().max(number + 1), || None);
        views[number] = Some(Box::new(view));
        Dispatch::Table(number as u32)
    }

    /// Frees the views that are out of date and that no search is using.
    fn free_views(&mut self) {
        let mut is_searched = vec![false; self.database.views.0.len()];
        for (choice, count) in self.retries(&RESUME) {
            let state = |index| choice.saved(count - STATE_REGISTERS + index).read();
            is_searched[Search::unpack(state).view] = true;
        }
        for (number, is_searched) in is_searched.into_iter().enumerate() {
            let Some(view) = self.database.views.0[number].take() else { continue };
            let is_current = view.is_current(self);
            let dispatch = &mut self.database.get(view.entry).dispatch;
            let is_named = matches!(*dispatch, Dispatch::Table(named) if named as usize == number);
            if is_searched || is_named && is_current {
                self.database.views.0[number] = Some(view);
            } else if is_named {
                *dispatch = Dispatch::Unknown;
            }
        }
    }

    #[inline(always)]
    fn with_view<T>(&mut self, number: usize, work: impl FnOnce(&mut Machine, &mut View) -> T) -> T {
        let mut view = self.database.views.0[number].take().expect("a view outlives its searches");
        let outcome = work(self, &mut view);
        // Its place is still empty.
        std::mem::forget(self.database.views.0[number].replace(view));
        outcome
    }

    /// Searches for the rows that match the registers, or calls the entry afresh if the table is no longer its own.
    #[inline(never)]
    pub(in crate::database) fn search_table(&mut self, number: u32) -> Result<Next> {
        self.with_view(number as usize, |m, view| {
            if !view.is_current(m) {
                m.database.get(view.entry).dispatch = Dispatch::Unknown;
                return Ok(Next::Call(view.entry));
            }
            let (mut mask, mut last_bound) = (0, Term::NIL);
            for (index, argument) in m.regs.x[..view.columns.len()].iter().enumerate() {
                let argument = argument.deref();
                if !argument.is_reference() {
                    (mask, last_bound) = (mask | 1 << (index % u64::BITS as usize), argument);
                }
            }
            let Some(plan) = view.plans.iter().position(|plan| plan.mask == mask && plan.is_plain) else {
                return m.start_any_search(view, number as usize, mask);
            };
            // Only an atom or a small integer is the key of a row.
            let Range { start, end } = view.plans[plan].groups.find(&view.table, last_bound.bits());
            let search = Search { view: number as usize, plan, keyed: start, end, open: 0 };
            Ok(Next::after(start < end && m.take_plain_row(view, search)))
        })
    }

    #[inline(never)]
    fn start_any_search(&mut self, view: &mut View, number: usize, mask: u64) -> Result<Next> {
        let first = self.argument_registers();
        let (number_of_plan, key) = view.select_plan(first, mask);
        let plan = &view.plans[number_of_plan];
        let group = key.map_or(0..0, |key| plan.groups.find(&view.table, key));
        let mut search = Search { view: number, plan: number_of_plan, keyed: group.start, end: group.end, open: 0 };
        if !plan.is_exact {
            view.skip(&mut search, first);
        }
        let is_done = search.keyed == search.end && search.open == plan.groups.open.len();
        if is_done { Ok(Next::Fail) } else { self.take_any_row(view, search) }
    }

    #[inline(always)]
    fn suspend_search(&mut self, search: Search, arity: usize) {
        let [what, group, open] = search.pack();
        (self.regs.x[arity], self.regs.x[arity + 1], self.regs.x[arity + 2]) = (what, group, open);
        self.push_retry(&RESUME, arity + STATE_REGISTERS);
    }

    #[inline(always)]
    fn take_plain_row(&mut self, view: &View, search: Search) -> bool {
        let Plan { groups, outputs, .. } = &view.plans[search.plan];
        let row = groups.rows.at(search.keyed);
        if search.keyed + 1 < search.end {
            self.suspend_search(Search { keyed: search.keyed + 1, ..search }, view.columns.len());
        }
        self.unify_fields(outputs, &view.table, row)
    }

    /// Unifies arguments with a row of their columns, which hold constants.
    #[inline(always)]
    fn unify_fields(&mut self, outputs: &[(usize, usize)], table: &Table, row: usize) -> bool {
        for &(argument, column) in outputs {
            let Column::Constants(cells) = &table.columns[column] else { return false };
            if !self.unify_constant(self.regs.x[argument], Term::from_bits(cells.get(row))) {
                return false;
            }
        }
        true
    }

    #[inline(never)]
    fn take_any_row(&mut self, view: &mut View, mut search: Search) -> Result<Next> {
        let Plan { ref groups, ref outputs, is_exact, .. } = view.plans[search.plan];
        let keyed = if search.keyed < search.end { groups.rows.at(search.keyed) } else { usize::MAX };
        let open = if search.open < groups.open.len() { groups.open.at(search.open) } else { usize::MAX };
        search.keyed += usize::from(keyed < open);
        search.open += usize::from(open < keyed);
        let (row, arity, first, level) = (keyed.min(open), view.columns.len(), self.argument_registers(), self.regs.b);
        if !is_exact {
            view.skip(&mut search, first);
        }
        if search.keyed < search.end || search.open < groups.open.len() {
            self.suspend_search(search, arity);
        }
        if view.is_flat && arity <= u64::BITS as usize && view.table.irregular_rows.position(row).is_none() {
            // The arguments that the call had bound are known to match.
            return Ok(Next::after(self.unify_fields(outputs, &view.table, row)));
        }
        view.table.read_part(row, view.columns.iter().copied(), &mut view.cells);
        if view.cells[arity] == TRUE {
            return self.match_clause(&view.cells, first, arity, None).map(Next::after);
        }
        self.interpret_rule(view.module, &view.cells, arity, level.to_level())
    }
}
