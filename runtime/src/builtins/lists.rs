//! The loops behind `length/2` and `memberchk/2`.

use crate::error::{Error, Outcome};
use crate::machine::Machine;
use crate::term::Term;

builtins! {
    "$skip_list" => skip_list,
    "$length" => length,
    "$memberchk" => memberchk,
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

/// `'$memberchk'(?Element, ?List, -Rest)`: `memberchk/2`, with `[]` for `Rest`. Where a woken goal will decide whether
/// an element counts, it binds nothing else, and `Rest` is `List` from that element, or its attributed tail, on.
fn memberchk(m: &mut Machine, [element, list, rest]: [Term; 3]) -> Outcome {
    let element = element.deref();
    let mut is_done = false;
    let mut is_refused = |m: &mut Machine, candidate| {
        let unified = m.unify_unless_waking(element, candidate);
        is_done = unified == Some(true);
        unified == Some(false)
    };
    let found = if element.is_immediate() {
        list.skip_while(|candidate| candidate != element && (!candidate.is_reference() || is_refused(m, candidate)))
    } else if let Some((ours, arity)) = element.arguments() {
        // Two of its constants rule out most elements.
        let mut constants = (0..arity.min(8))
            .map(|index| (index, ours.plus(index).term().deref()))
            .filter(|(_, argument)| argument.is_immediate());
        let probes = [constants.next(), constants.next()];
        list.skip_while(|candidate| match element.arguments_in_step(candidate) {
            Some((_, theirs, _)) => {
                let clashes = |&(index, constant): &(usize, Term)| {
                    let argument = theirs.plus(index).term().deref();
                    argument != constant && !argument.is_reference()
                };
                probes[0].as_ref().is_some_and(clashes)
                    || probes[1].as_ref().is_some_and(clashes)
                    || is_refused(m, candidate)
            }
            None => !candidate.is_reference() || is_refused(m, candidate),
        })
    } else {
        list.skip_while(|candidate| is_refused(m, candidate))
    };
    m.on_behalf_of("memberchk", 2, |m| match found {
        Some(Term::NIL) => Ok(false),
        Some(found) if is_done || found.as_cons().is_some_and(|(head, _)| head.deref() == element) => {
            Ok(m.unify(rest, Term::NIL))
        }
        Some(found) if found.as_cons().is_some() => Ok(m.unify(rest, found)),
        Some(tail) if tail.as_var().is_some_and(|tail| m.attributes(tail).is_some()) => Ok(m.unify(rest, tail)),
        Some(tail) if tail.is_var() => {
            let more = m.new_var().and_then(|more| m.cons(element, more))?;
            Ok(m.unify(tail, more) && m.unify(rest, Term::NIL))
        }
        _ => Err(Error::type_error("list", found.unwrap_or(list))),
    })
}

impl Term {
    /// This list from the first dereferenced element that `test` refuses, or its tail; `None` if that never comes.
    #[inline(always)]
    fn skip_while(self, mut test: impl FnMut(Term) -> bool) -> Option<Term> {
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
