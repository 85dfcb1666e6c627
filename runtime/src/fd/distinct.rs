//! Variables that all take different values.
//!
//! `all_different/1` needs no propagator: fixing a member removes its value from the rest. `all_distinct/1` adds one
//! that removes every value which is in no matching of variables to values, by Régin's method.

use prolift_frontend::atom::Atom;

use super::bound::Bound;
use super::solver::{Propagator, Solver, Verdict};
use super::state::{Field, Link};
use super::variable::Look;
use super::{Step, require};
use crate::term::Term;

const NONE: usize = usize::MAX;

/// A directed graph whose nodes are numbered from 0.
#[derive(Default)]
struct Graph {
    /// Where each node's edges end.
    ends: Vec<usize>,
    targets: Vec<usize>,
}

impl Graph {
    fn add_node(&mut self, targets: impl Iterator<Item = usize>) {
        self.targets.extend(targets);
        self.ends.push(self.targets.len());
    }

    fn edges(&self, node: usize) -> &[usize] {
        &self.targets[if node == 0 { 0 } else { self.ends[node - 1] }..self.ends[node]]
    }

    /// With nodes as variables and targets as values, the variable that each value goes to in a matching that
    /// covers every variable.
    fn matching(&self, values: usize) -> Option<Vec<usize>> {
        let (mut owner, mut held) = (vec![NONE; values], vec![NONE; self.ends.len()]);
        let (mut reached_from, mut visited, mut queue) = (vec![NONE; values], vec![NONE; values], Vec::new());
        for start in 0..self.ends.len() {
            queue.clear();
            queue.push(start);
            let mut next = 0;
            let mut free = 'search: loop {
                let variable = *queue.get(next)?;
                next += 1;
                for &value in self.edges(variable) {
                    if std::mem::replace(&mut visited[value], start) != start {
                        reached_from[value] = variable;
                        if owner[value] == NONE {
                            break 'search value;
                        }
                        queue.push(owner[value]);
                    }
                }
            };
            while free != NONE {
                owner[free] = reached_from[free];
                free = std::mem::replace(&mut held[owner[free]], free);
            }
        }
        Some(owner)
    }

    /// A label for each node, the same for just those in one strongly connected component, by Tarjan's method.
    fn components(&self) -> Vec<usize> {
        let count = self.ends.len();
        let (mut order, mut lowest, mut component) = (vec![NONE; count], vec![NONE; count], vec![NONE; count]);
        let (mut unassigned, mut path, mut clock) = (Vec::new(), Vec::new(), 0);
        for root in 0..count {
            if order[root] == NONE {
                path.push((root, 0));
            }
            while let Some((node, edge)) = path.pop() {
                if order[node] == NONE {
                    (order[node], lowest[node], clock) = (clock, clock, clock + 1);
                    unassigned.push(node);
                }
                match self.edges(node).get(edge) {
                    Some(&target) if order[target] == NONE => path.extend([(node, edge), (target, 0)]),
                    Some(&target) => {
                        if component[target] == NONE {
                            lowest[node] = lowest[node].min(lowest[target]);
                        }
                        path.push((node, edge + 1));
                    }
                    None if lowest[node] == order[node] => {
                        while let Some(member) = unassigned.pop_if(|member| order[*member] >= order[node]) {
                            component[member] = node;
                        }
                    }
                    None => {}
                }
            }
        }
        component
    }
}

impl Solver<'_> {
    pub fn post_all_different(&mut self, members: &[Term]) -> Step {
        let group = self.m.compound(Atom::CLPFD, members)?;
        let mut variables = Vec::new();
        for (number, &member) in (0..).zip(members) {
            if let Look::Open(state) = self.look(member)? {
                state.add_link(self.m, Field::Differences, Link { item: group, number })?;
                variables.extend(member.as_var());
            }
        }
        variables.sort_unstable();
        require(variables.windows(2).all(|pair| pair[0] != pair[1]))?;
        let fixed: Vec<_> =
            members.iter().enumerate().filter_map(|(at, &member)| Some((at, Bound::of(member)?))).collect();
        for (at, value) in &fixed {
            members[..*at].iter().chain(&members[at + 1..]).try_for_each(|&other| self.remove(other, value))?;
        }
        Ok(())
    }

    /// The arguments are the members. One with as many values as there are open members is never short of a value,
    /// so it stays out of the matching.
    pub(super) fn run_distinct(&mut self, propagator: Propagator) -> Step<Verdict> {
        let open: Vec<Term> = propagator.args_from(0).filter(|member| member.is_var()).collect();
        if open.len() < 2 {
            return Ok(Verdict::Entailed);
        }
        let (mut tight, mut roomy, mut candidates) = (Vec::new(), Vec::new(), Vec::new());
        for &member in &open {
            if self.size(member)? >= Bound::count(open.len()) {
                roomy.push(member);
                continue;
            }
            let start = candidates.len();
            for span in self.domain(member)?.spans() {
                candidates.extend(std::iter::successors(Some(span.low.clone()), |value| {
                    (value < &span.high).then(|| value.plus(1))
                }));
            }
            tight.push((member, start..candidates.len()));
        }
        let (values, numbers) = numbered(&candidates);
        let mut choices = Graph::default();
        tight.iter().for_each(|(_, range)| choices.add_node(numbers[range.clone()].iter().copied()));
        let owner = choices.matching(values.len()).ok_or(super::Stop::Fail)?;

        // A variable points to those whose value it could take. One more node owns the free values.
        let spare = tight.len();
        let holder = |value: usize| owner[value].min(spare);
        let mut exchanges = Graph::default();
        (0..spare).for_each(|variable| exchanges.add_node(choices.edges(variable).iter().map(|&value| holder(value))));
        exchanges.add_node(0..spare);
        let component = exchanges.components();

        for (variable, (member, _)) in tight.iter().enumerate() {
            for &value in
                choices.edges(variable).iter().filter(|&&value| component[holder(value)] != component[variable])
            {
                self.remove(*member, &values[value])?;
            }
        }
        for taken in (0..values.len()).filter(|&value| component[holder(value)] != component[spare]) {
            roomy.iter().try_for_each(|&member| self.remove(member, &values[taken]))?;
        }
        Ok(Verdict::Settled)
    }
}

/// An ascending table that holds `candidates`, and the place of each in it.
fn numbered(candidates: &[Bound]) -> (Vec<Bound>, Vec<usize>) {
    let ends = candidates.iter().min().and_then(Bound::small).zip(candidates.iter().max().and_then(Bound::small));
    if let Some((min, max)) = ends.filter(|(min, max)| max.abs_diff(*min) <= 2 * candidates.len() as u64) {
        let places = candidates.iter().filter_map(Bound::small).map(|value| (value - min) as usize);
        return ((min..=max).map(Bound::Small).collect(), places.collect());
    }
    let mut table = candidates.to_vec();
    table.sort_unstable();
    table.dedup();
    let places = candidates.iter().map(|value| table.partition_point(|known| known < value)).collect();
    (table, places)
}
