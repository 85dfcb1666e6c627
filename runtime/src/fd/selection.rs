//! Choosing the variable to label next.

use super::bound::Bound;
use super::solver::Solver;
use super::state::State;
use super::variable::Look;
use crate::error::Result;
use crate::term::Term;

/// What makes a variable the best. Of equals, the leftmost is chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Strategy {
    FewestValues,
    /// As `FewestValues`, and then the most constraints.
    MostConstrained,
    LeastMin,
    /// As `LeastMin`, and then the most constraints.
    LeastMinConstrained,
    GreatestMax,
    /// As `GreatestMax`, and then the most constraints.
    GreatestMaxConstrained,
    /// The widest gap between the two least values, and then the most constraints.
    GreatestRegret,
}

impl Strategy {
    pub fn named(name: &str) -> Option<Strategy> {
        Some(match name {
            "ff" => Strategy::FewestValues,
            "ffc" => Strategy::MostConstrained,
            "min" => Strategy::LeastMin,
            "smallest" => Strategy::LeastMinConstrained,
            "max" => Strategy::GreatestMax,
            "largest" => Strategy::GreatestMaxConstrained,
            "max_regret" => Strategy::GreatestRegret,
            _ => return None,
        })
    }

    #[inline]
    fn cost(self, state: State) -> Bound {
        match self {
            Strategy::FewestValues | Strategy::MostConstrained => state.size(),
            Strategy::LeastMin | Strategy::LeastMinConstrained => state.bounds().low,
            Strategy::GreatestMax | Strategy::GreatestMaxConstrained => -&state.bounds().high,
            Strategy::GreatestRegret => match state.domain().spans() {
                [first, second, ..] if first.value().is_some() => &first.low - &second.low,
                _ => Bound::Small(-1),
            },
        }
    }

    fn counts_constraints(self) -> bool {
        !matches!(self, Strategy::FewestValues | Strategy::LeastMin | Strategy::GreatestMax)
    }
}

impl Solver<'_> {
    /// The best of the variables in a list, which may also hold integers.
    pub fn select(&mut self, strategy: Strategy, list: Term) -> Result<Option<Term>> {
        let (mut best, mut least, mut best_degree) = (None, Bound::Sup, None);
        let (mut rest, (length, _)) = (list, list.skip_list());
        for _ in 0..length {
            let Some((term, more)) = rest.as_cons() else { break };
            rest = more;
            let Look::Open(state) = self.look(term)? else { continue };
            let cost = strategy.cost(state);
            match best {
                Some(_) if cost > least => {}
                Some(rival) if cost == least => {
                    if strategy.counts_constraints() {
                        let degree = self.degree(term);
                        if degree > *best_degree.get_or_insert_with(|| self.degree(rival)) {
                            (best, best_degree) = (Some(term), Some(degree));
                        }
                    }
                }
                _ => (best, least, best_degree) = (Some(term), cost, None),
            }
            if strategy == Strategy::FewestValues && least == Bound::Small(2) {
                break;
            }
        }
        Ok(best)
    }
}
