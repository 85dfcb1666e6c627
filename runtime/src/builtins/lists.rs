//! The loops behind `length/2` and `memberchk/2`.

use crate::error::{Error, Outcome};
use crate::machine::Machine;
use crate::term::{Term, View};

builtins! {
    "$skip_list" => skip_list,
    "$length" => length,
    "$skip_mismatches" => skip_mismatches,
}

/// `'$skip_list'(-Length, @List, -Tail)`: `List` is `Length` cells and then `Tail`, which is a list cell only if
/// `List` is cyclic.
fn skip_list(m: &mut Machine, [length, list, tail]: [Term; 3]) -> Outcome {
    let (count, rest) = list.skip_list();
    Ok(m.unify(length, Term::count(count)) && m.unify(tail, rest))
}

/// `'$length'(?List, ?Length)`: `length/2` where one argument decides the other. Otherwise it binds nothing.
fn length(m: &mut Machine, [list, length]: [Term; 2]) -> Outcome {
    m.on_behalf_of("length", 2, |m| {
        let (wanted, (count, tail)) = (length.natural_if_bound()?, list.skip_list());
        match wanted {
            _ if tail.is_nil() => Ok(m.unify(length, Term::count(count))),
            _ if !tail.is_var() => Err(Error::type_error("list", list)),
            None => Ok(tail != length.deref()),
            Some(wanted) if wanted < count => Ok(false),
            Some(wanted) => {
                let rest = m.list_of_variables(wanted - count)?;
                Ok(m.unify(tail, rest))
            }
        }
    })
}

/// Whether two dereferenced terms plainly cannot unify, by their principal functors alone.
#[inline(always)]
fn clashes(a: Term, b: Term) -> bool {
    if a == b || a.is_reference() || b.is_reference() {
        return false;
    }
    a.is_immediate() || b.is_immediate() || (a.arguments_in_step(b).is_none() && !a.is_same_leaf(b))
}

/// `'$skip_mismatches'(@Term, @List, -Rest)`: `Rest` is `List` from the first element that might unify with `Term`,
/// or its unbound tail. Fails at `[]`.
fn skip_mismatches(m: &mut Machine, [term, list, rest]: [Term; 3]) -> Outcome {
    /// How many arguments are looked at before an element is left to unification.
    const PROBED: usize = 4;
    let term = term.deref();
    let found = match term.view() {
        View::Compound(_) => list.skip_while(|element| match term.arguments_in_step(element) {
            Some((ours, theirs, arity)) => (0..arity.min(PROBED))
                .any(|index| clashes(ours.plus(index).read().deref(), theirs.plus(index).read().deref())),
            None => clashes(term, element),
        }),
        _ if term.is_immediate() => list.skip_while(|element| element != term && !element.is_reference()),
        _ => list.skip_while(|element| clashes(term, element)),
    };
    m.on_behalf_of("memberchk", 2, |m| match found {
        Some(Term::NIL) => Ok(false),
        Some(found) if found.is_var() || found.as_cons().is_some() => Ok(m.unify(rest, found)),
        _ => Err(Error::type_error("list", found.unwrap_or(list))),
    })
}

impl Term {
    /// This list from the first dereferenced element that `test` refuses, or its tail; `None` if that never comes.
    #[inline(always)]
    fn skip_while(self, test: impl Fn(Term) -> bool) -> Option<Term> {
        let (mut rest, mut stride) = (self.deref(), 64usize);
        loop {
            let checkpoint = rest;
            for _ in 0..stride {
                match rest.as_cons() {
                    Some((element, tail)) if test(element.deref()) => rest = tail.deref(),
                    _ => return Some(rest),
                }
                if rest == checkpoint {
                    return None;
                }
            }
            stride *= 2;
        }
    }
}
