//! What a collection does to the trail.
//!
//! The entries between two choice points are a segment. An entry is dropped if its cell is newer than the
//! segment's choice point, or if an older assignment in the segment has the same cell. If no newer state
//! can reach the cell, the entry is undone at once, so that the value it gave can be collected.

use std::ops::Range;

use super::marks::Marks;
use crate::machine::frames::Choice;
use crate::term::representation::{Chosen, Representation};
use crate::term::{Address, Term};

/// Fills the words of a dropped entry, and stands in a cell whose oldest assignment has been found.
const DROPPED: Term = Term::marker(0);

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// The entry's first word. An assignment keeps the old value there.
    start: Address,
    pub cell: Address,
    is_assignment: bool,
}

impl Entry {
    /// What undoing it writes to the cell.
    pub(super) fn old_value(self) -> Term {
        self.start.read()
    }

    #[inline(always)]
    fn drop(self) {
        self.start.write(DROPPED);
        self.start.plus(usize::from(self.is_assignment)).write(DROPPED);
    }
}

/// The entries of a part of the trail, newest first.
#[inline(always)]
pub(super) fn entries(part: Range<Address>) -> impl Iterator<Item = Entry> {
    let mut top = part.end;
    std::iter::from_fn(move || {
        while top != part.start {
            top = top.minus(1);
            let last = top.read();
            if last != DROPPED {
                let is_assignment = !last.is_reference();
                top = top.minus(usize::from(is_assignment));
                return Some(Entry { start: top, cell: last.address(), is_assignment });
            }
        }
        None
    })
}

/// What `cell` held before the assignments to it in `part`, if there are any.
pub(crate) fn value_before(cell: Address, part: Range<Address>) -> Option<Term> {
    entries(part).filter(|entry| entry.cell == cell).last().map(Entry::old_value)
}

#[derive(Default)]
pub(super) struct Tidier {
    /// The segment's assignments, newest first, each with its cell's value.
    assignments: Vec<(Entry, Term)>,
}

impl Tidier {
    /// Tidies the `segment` that backtracking to `choice` would undo, once all newer states are marked, and
    /// marks the values that it would restore. Assignments to `bookmark` are always undone.
    #[inline(always)]
    pub(super) fn tidy(&mut self, marks: &mut Marks, segment: Range<Address>, choice: Choice, bookmark: Address) {
        for entry in entries(segment) {
            if entry.cell == bookmark || (marks.covers(entry.cell) && !marks.is_marked(entry.cell)) {
                entry.cell.write(entry.old_value());
                entry.drop();
            } else if Chosen::is_newer(entry.cell, choice) || choice.is_base() {
                entry.drop();
            } else if entry.is_assignment {
                self.assignments.push((entry, entry.cell.read()));
            } else {
                marks.mark_local(entry.old_value());
            }
        }
        if !self.assignments.is_empty() {
            self.keep_oldest_assignments(marks);
        }
    }

    fn keep_oldest_assignments(&mut self, marks: &mut Marks) {
        for (entry, _) in self.assignments.iter().rev() {
            if entry.cell.read() == DROPPED {
                entry.drop();
            }
            entry.cell.write(DROPPED);
        }
        self.assignments.iter().for_each(|&(entry, value)| entry.cell.write(value));
        self.assignments.drain(..).for_each(|(entry, _)| marks.mark(entry.old_value()));
    }
}

/// Points the entries of `part` to where their cells and old values go.
pub(super) fn update(marks: &Marks, part: Range<Address>) {
    for entry in entries(part) {
        marks.update(entry.start);
        if entry.is_assignment && marks.covers(entry.cell) {
            entry.start.plus(1).write(marks.destination(entry.cell).to_level());
        }
    }
}

/// Closes the gaps that dropped entries left in `part`, and returns its new top. `choices` have their
/// trail tops within it, and come newest first.
pub(super) fn squeeze(part: Range<Address>, choices: impl Iterator<Item = Choice> + Clone) -> Address {
    let kept_in = |words: Range<Address>| {
        words.start.words_until(words.end).iter().filter(|&&word| word != DROPPED.bits()).count()
    };
    let top = part.start.plus(kept_in(part.clone()));
    if top == part.end {
        return top;
    }
    let (mut from, mut to) = (part.end, top);
    for choice in choices {
        to = to.minus(kept_in(choice.trail_top()..from));
        from = choice.trail_top();
        choice.set_trail_top(to);
    }
    (from, to) = (part.start, part.start);
    while to != top {
        let word = from.read();
        to.write(word);
        (from, to) = (from.plus(1), to.plus(usize::from(word != DROPPED)));
    }
    top
}
