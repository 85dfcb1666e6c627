//! Converts a term to a clause body. ISO 7.6.2.

use prolift_frontend::atom::{Atom, Functor};

use super::modules::MAX_PREDICATE_ARITY;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, View};

/// A body with this many goals may be cyclic, and is checked once.
const SUSPICIOUS_GOALS: usize = 1 << 12;

impl Machine {
    /// A copy of the control constructs in `body`, with `call/1` around each variable that is a goal.
    ///
    /// With a `level`, each cut that would cut the clause becomes `'$cut'(Level)`.
    pub(crate) fn convert_body(&mut self, body: Term, level: Option<Term>) -> Result<Term> {
        let root = self.reserve(1)?;
        let (mut pending, mut visited) = (vec![(body, root, level)], 0);
        while let Some((goal, place, level)) = pending.pop() {
            visited += 1;
            if visited == SUSPICIOUS_GOALS && !self.is_acyclic(body) {
                return Err(Error::representation("cyclic_term"));
            }
            let converted = match (goal.view(), level) {
                (View::Var(_), _) => self.compound(Atom::CALL, &[goal])?,
                (View::Atom(Atom::CUT), Some(level)) => self.compound(Atom::CUT_TO, &[level])?,
                (View::Atom(Atom::DOLLAR), None) => Term::atom(Atom::CUT),
                (View::Atom(name), _) if self.is_proper_atom(name) => goal,
                (View::Compound(construct), _) => match construct.functor() {
                    functor @ Functor { name, .. } if functor.is_connective() => {
                        let (copy, first) =
                            self.open_compound(if name == Atom::BAR { Atom::SEMICOLON } else { name }, 2)?;
                        let is_condition = matches!(name, Atom::ARROW | Atom::SOFT_ARROW);
                        pending.push((construct.arg(1), first.plus(1), level));
                        pending.push((construct.arg(0), first, level.filter(|_| !is_condition)));
                        copy
                    }
                    Functor { name: Atom::COLON, arity: 2 }
                        if construct.arg(0).as_atom().is_some() && !construct.arg(1).is_var() =>
                    {
                        let (copy, first) = self.open_compound(Atom::COLON, 2)?;
                        first.write(construct.arg(0));
                        pending.push((construct.arg(1), first.plus(1), level));
                        copy
                    }
                    Functor { arity, .. } if arity > MAX_PREDICATE_ARITY => {
                        return Err(Error::representation("max_procedure_arity"));
                    }
                    _ => goal,
                },
                _ => return Err(Error::type_error("callable", body)),
            };
            place.write(converted);
        }
        Ok(root.read().deref())
    }
}
