//! Finds where to cut a cyclic term so that it can be written as `@(Template, Substitutions)`.

use rustc_hash::FxHashMap;

use super::{Shape, TermView};

/// Compounds such that every cycle passes through one of them.
pub(super) struct Cuts<T> {
    pub terms: Vec<T>,
    /// From a compound's identity to its index in `terms`.
    pub index: FxHashMap<usize, usize>,
}

impl<T: Copy> Cuts<T> {
    pub fn none() -> Self {
        Self { terms: Vec::new(), index: FxHashMap::default() }
    }

    /// Cuts at the target of each back edge of a depth-first search.
    pub fn find(view: &impl TermView<Term = T>, root: T) -> Self {
        let mut cuts = Self::none();
        let mut on_path = FxHashMap::default();
        let mut path = Vec::new();
        let mut next = Some(root);
        loop {
            if let Some(term) = next.take()
                && let Shape::Compound(_, arity) = view.shape(term)
            {
                let identity = view.identity(term);
                match on_path.get(&identity) {
                    None => {
                        on_path.insert(identity, true);
                        path.push((term, 0..arity));
                    }
                    Some(true) if !cuts.index.contains_key(&identity) => {
                        cuts.index.insert(identity, cuts.terms.len());
                        cuts.terms.push(term);
                    }
                    Some(_) => {}
                }
            }
            let Some((term, arguments)) = path.last_mut() else { return cuts };
            next = arguments.next().map(|index| view.argument(*term, index));
            if next.is_none() {
                on_path.insert(view.identity(*term), false);
                path.pop();
            }
        }
    }
}
