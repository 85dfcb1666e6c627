//! The functions with which C inspects, makes and unifies terms. `prolift.h` documents each.
//!
//! Every pointer here is null or valid, as the header requires of the caller.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::{ptr, slice};

use prolift_frontend::atom::Atom;

use super::Handle;
use crate::arithmetic::Number;
use crate::error::{Error, Raised, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::TextKind;

/// `prolift_kind`.
#[repr(C)]
enum Kind {
    None,
    Variable,
    Integer,
    Rational,
    Float,
    Atom,
    String,
    Compound,
}

/// Runs `work`. If that goes wrong, the error waits in the machine and C gets `otherwise`.
pub(super) fn with<T>(m: Option<&mut Machine>, otherwise: T, work: impl FnOnce(&mut Machine) -> Result<T>) -> T {
    let Some(m) = m else { return otherwise };
    work(m).unwrap_or_else(|error| {
        m.foreign.error.get_or_insert(error);
        otherwise
    })
}

pub(super) fn making(m: Option<&mut Machine>, make: impl FnOnce(&mut Machine) -> Result<Term>) -> Handle {
    with(m, 0, |m| make(m).map(|term| m.foreign.lend(term)))
}

fn null_pointer() -> Error {
    Error::representation("null_pointer")
}

/// # Safety
/// `text` is null, or a C string that outlives the result.
pub(super) unsafe fn text_at<'a>(text: *const c_char) -> Result<Cow<'a, str>> {
    // SAFETY: the caller's promise.
    if text.is_null() { Err(null_pointer()) } else { Ok(unsafe { CStr::from_ptr(text) }.to_string_lossy()) }
}

/// # Safety
/// `handles` is null, or the start of `count` handles.
unsafe fn terms_at(m: &Machine, count: usize, handles: *const Handle) -> Result<Vec<Term>> {
    match (count, handles.is_null()) {
        (0, _) => Ok(Vec::new()),
        (_, true) => Err(null_pointer()),
        // SAFETY: the caller's promise.
        _ => unsafe { slice::from_raw_parts(handles, count) }.iter().map(|&handle| m.foreign.term(handle)).collect(),
    }
}

/// Stores `value` if there is one, and says whether there was.
fn store<T>(place: Option<&mut T>, value: Option<T>) -> Result<bool> {
    let place = place.ok_or_else(null_pointer)?;
    Ok(value.map(|value| *place = value).is_some())
}

#[unsafe(no_mangle)]
extern "C" fn prolift_kind_of(m: Option<&mut Machine>, term: Handle) -> Kind {
    with(m, Kind::None, |m| {
        Ok(match m.foreign.term(term)?.view() {
            View::Var(_) => Kind::Variable,
            View::Int(_) | View::Big(_) => Kind::Integer,
            View::Rational(_) => Kind::Rational,
            View::Float(_) => Kind::Float,
            View::Atom(_) => Kind::Atom,
            View::String(_) => Kind::String,
            View::Compound(_) => Kind::Compound,
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_get_integer(m: Option<&mut Machine>, term: Handle, value: Option<&mut i64>) -> bool {
    let narrow = |number: Number| i64::try_from(&*number.as_integer()?).ok();
    with(m, false, |m| store(value, Number::of(m.foreign.term(term)?).and_then(narrow)))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_get_float(m: Option<&mut Machine>, term: Handle, value: Option<&mut f64>) -> bool {
    with(m, false, |m| store(value, Number::of(m.foreign.term(term)?).map(|number| number.to_f64())))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_get_list(
    m: Option<&mut Machine>,
    term: Handle,
    head: Option<&mut Handle>,
    tail: Option<&mut Handle>,
) -> bool {
    with(m, false, |m| {
        let Some((first, rest)) = m.foreign.term(term)?.as_cons() else { return Ok(false) };
        Ok(store(head, Some(m.foreign.lend(first)))? && store(tail, Some(m.foreign.lend(rest)))?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_text(m: Option<&mut Machine>, term: Handle) -> *const c_char {
    with(m, ptr::null(), |m| m.foreign.term(term).map(|term| m.c_text(term).unwrap_or(ptr::null())))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_name(m: Option<&mut Machine>, term: Handle) -> *const c_char {
    with(m, ptr::null(), |m| m.foreign.term(term)?.functor().map_or(Ok(ptr::null()), |functor| m.c_name(functor.name)))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_arity(m: Option<&mut Machine>, term: Handle) -> usize {
    with(m, 0, |m| Ok(m.foreign.term(term)?.as_compound().map_or(0, |compound| compound.arity())))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_argument_of(m: Option<&mut Machine>, term: Handle, index: usize) -> Handle {
    with(m, 0, |m| {
        let compound = m.foreign.term(term)?.as_compound().filter(|compound| index < compound.arity());
        Ok(compound.map_or(0, |compound| m.foreign.lend(compound.arg(index))))
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_writeq(m: Option<&mut Machine>, term: Handle) -> *const c_char {
    with(m, ptr::null(), |m| m.writeq_to_string(m.foreign.term(term)?).and_then(|text| m.foreign.lend_text(&text)))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_variable(m: Option<&mut Machine>) -> Handle {
    making(m, Machine::new_var)
}

#[unsafe(no_mangle)]
extern "C" fn prolift_integer(m: Option<&mut Machine>, value: i64) -> Handle {
    making(m, |m| m.integer(value))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_float(m: Option<&mut Machine>, value: f64) -> Handle {
    making(m, |m| m.float(value))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_atom(m: Option<&mut Machine>, name: *const c_char) -> Handle {
    // SAFETY: the header asks for a C string.
    making(m, |m| m.text_term(TextKind::Atom, &unsafe { text_at(name) }?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_string(m: Option<&mut Machine>, text: *const c_char) -> Handle {
    // SAFETY: the header asks for a C string.
    making(m, |m| m.string(&unsafe { text_at(text) }?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_parse(m: Option<&mut Machine>, text: *const c_char) -> Handle {
    // SAFETY: the header asks for a C string.
    making(m, |m| m.parse_term(&unsafe { text_at(text) }?))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_compound(
    m: Option<&mut Machine>,
    name: *const c_char,
    arity: usize,
    arguments: *const Handle,
) -> Handle {
    making(m, |m| {
        // SAFETY: the header asks for a C string and `arity` terms.
        let (name, arguments) = unsafe { (text_at(name)?, terms_at(m, arity, arguments)?) };
        if arity == 0 { Ok(m.atom(&name)) } else { m.structure(&name, &arguments) }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_list(m: Option<&mut Machine>, length: usize, items: *const Handle) -> Handle {
    // SAFETY: the header asks for `length` terms.
    making(m, |m| m.list(&unsafe { terms_at(m, length, items) }?))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_cons(m: Option<&mut Machine>, head: Handle, tail: Handle) -> Handle {
    making(m, |m| m.cons(m.foreign.term(head)?, m.foreign.term(tail)?))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_unify(m: Option<&mut Machine>, left: Handle, right: Handle) -> bool {
    with(m, false, |m| {
        let (left, right) = (m.foreign.term(left)?, m.foreign.term(right)?);
        // C goes on after a failure, so a failure must bind nothing.
        Ok(m.tentatively(|m| m.unify(left, right)) && m.unify(left, right))
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_throw(m: Option<&mut Machine>, ball: Handle) {
    with(m, (), |m| {
        let ball = m.foreign.term(ball)?;
        Err(if ball.is_var() { Error::instantiation() } else { Raised::Ball(ball).into() })
    });
}

#[unsafe(no_mangle)]
extern "C" fn prolift_raise(m: Option<&mut Machine>, formal: Handle) {
    with(
        m,
        (),
        |m| Err(Raised::Formal { formal: m.foreign.term(formal)?.into(), culprit: None, message: None }.into()),
    );
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_atom_key(m: Option<&mut Machine>, name: *const c_char) -> i64 {
    with(m, -1, |m| {
        // SAFETY: the header asks for a C string.
        let name = unsafe { text_at(name) }?;
        let atom = if name == "[]" { Atom::NIL } else { m.intern(&name) };
        m.foreign.pinned.insert(atom);
        Ok(atom.0.into())
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_keyed_atom(m: Option<&mut Machine>, key: i64) -> Handle {
    making(m, |m| m.atom_of_key(key).map(Term::atom))
}
