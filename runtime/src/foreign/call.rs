//! Calls a C function as a predicate: converts the arguments, runs its thunk, and unifies the results.
//!
//! Invariant: output from Prolog and from C's `stdout` arrives in the order it was written.

use std::cell::Cell;
use std::ffi::c_char;
use std::ptr;

use prolift_frontend::atom::Atom;
use smallvec::SmallVec;

use super::signature::{Mode, Parameter, Type};
use super::terms::{text_at, with};
use crate::arithmetic::Number;
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::streams::StreamId;
use crate::term::Term;
use crate::text::{TextKind, char_of_code};

/// Calls one C function with an argument from each word, and returns zero if it failed.
pub type Thunk = unsafe extern "C" fn(words: *const u64) -> i32;

type Parameters = SmallVec<[(Parameter, Term); 8]>;

/// `prolift_argument`. The value is an integer, a float's bits or an address.
#[derive(Clone, Copy)]
#[repr(C)]
struct Argument {
    is_var: i32,
    unify: i32,
    value: u64,
}

/// What a nondeterministic function keeps between its answers.
#[derive(Default)]
pub struct Choice {
    /// How many times it has run for this call.
    pub counter: usize,
    pub buffer: Vec<u64>,
    pub is_last: bool,
}

thread_local! {
    /// The machine whose foreign predicate is running. C functions in GNU Prolog's form have no parameter for it.
    static CALLER: Cell<*mut Machine> = const { Cell::new(ptr::null_mut()) };
}

fn within(term: Term, range: std::ops::RangeInclusive<i64>, name: &'static str) -> Result<i64> {
    term.as_small().filter(|value| range.contains(value)).ok_or_else(|| Error::expected(name, term))
}

impl Machine {
    fn pass(&mut self, term: Term, kind: Type) -> Result<u64> {
        let word = match kind {
            Type::Integer | Type::Positive => {
                let number =
                    Number::of(term).filter(Number::is_integer).ok_or_else(|| Error::expected("integer", term))?;
                let value = number.as_integer().and_then(|value| i64::try_from(&*value).ok());
                if kind == Type::Positive && number.is_negative() {
                    return Err(Error::domain("not_less_than_zero", term));
                }
                value.ok_or_else(|| {
                    Error::representation(if number.is_negative() { "min_integer" } else { "max_integer" })
                })?
            }
            Type::Float | Type::Number => {
                let number = Number::of(term).filter(|number| kind == Type::Number || number.is_float());
                return Ok(number.ok_or_else(|| Error::expected(kind.name(), term))?.to_f64().to_bits());
            }
            Type::Atom => term.expect_atom()?.0.into(),
            Type::Boolean => match term.as_atom() {
                Some(Atom::TRUE) => 1,
                Some(Atom::FALSE) => 0,
                _ => return Err(Error::expected("boolean", term)),
            },
            Type::InChar if term.as_atom() == Some(Atom::END_OF_FILE) => -1,
            Type::InCode if term.as_small() == Some(-1) => -1,
            Type::Char | Type::InChar => u32::from(self.character(term)?).into(),
            Type::Code | Type::InCode => u32::from(self.character_code(term)?).into(),
            Type::Byte => within(term, 0..=255, "byte")?,
            Type::InByte => within(term, -1..=255, "in_byte")?,
            Type::String if Number::of(term).is_some() => return Err(Error::type_error("atom", term)),
            Type::String if term.is_nil() => self.c_name(Atom::NIL)? as i64,
            Type::String | Type::Chars | Type::Codes => self.c_text(term)? as i64,
            Type::Term => return Ok(self.foreign.lend(term)),
        };
        Ok(word as u64)
    }

    /// # Safety
    /// For a type of text, `word` is null or the address of a C string.
    unsafe fn receive(&mut self, word: u64, kind: Type) -> Result<Term> {
        let (integer, float) = (word as i64, f64::from_bits(word));
        let character = || char_of_code(integer).ok_or_else(|| Error::representation("character_code"));
        // SAFETY: the caller's promise.
        let text = || unsafe { text_at(word as *const c_char) };
        let term = match kind {
            Type::Number if (float as i64) as f64 == float && float < i64::MAX as f64 => self.integer(float as i64)?,
            Type::Float | Type::Number => self.float(float)?,
            Type::Atom => Term::atom(self.atom_of_key(integer)?),
            Type::Boolean => Term::atom(if integer == 0 { Atom::FALSE } else { Atom::TRUE }),
            Type::InChar if integer == -1 => Term::atom(Atom::END_OF_FILE),
            Type::Char | Type::InChar => self.char_atom(character()?),
            Type::String => self.text_term(TextKind::Atom, &text()?)?,
            Type::Chars => self.text_term(TextKind::Chars, &text()?)?,
            Type::Codes => self.text_term(TextKind::Codes, &text()?)?,
            Type::Term => self.foreign.term(word)?,
            Type::Integer | Type::Positive | Type::Code | Type::InCode | Type::Byte | Type::InByte => {
                let term = self.integer(integer)?;
                self.pass(term, kind)?;
                term
            }
        };
        Ok(term)
    }

    fn run_thunk(&mut self, thunk: Thunk, parameters: &[(Parameter, Term)]) -> Outcome {
        let mut arguments = SmallVec::<[Argument; 8]>::new();
        for &(Parameter { mode, kind }, term) in parameters {
            let is_var = term.is_var();
            let value = if is_var && mode != Mode::In && kind != Type::Term { 0 } else { self.pass(term, kind)? };
            let unify = mode == Mode::Out || (mode == Mode::Either && is_var);
            arguments.push(Argument { is_var: is_var.into(), unify: unify.into(), value });
        }
        let word = |(argument, (parameter, _)): (&mut Argument, &(Parameter, Term))| match parameter.mode {
            Mode::In => argument.value,
            Mode::Out => &raw mut argument.value as u64,
            Mode::Either => &raw mut *argument as u64,
        };
        let words: SmallVec<[u64; 8]> = arguments.iter_mut().zip(parameters).map(word).collect();

        self.streams[StreamId::OUTPUT].flush()?;
        self.foreign.is_calling = true;
        let outer = CALLER.replace(self);
        // SAFETY: the thunk was made from the declaration that gave these parameters. That the C function
        // matches its declaration is the program's promise.
        let succeeded = unsafe { thunk(words.as_ptr()) } != 0;
        CALLER.set(outer);
        self.foreign.is_calling = false;

        if !succeeded || self.foreign.error.is_some() {
            return Ok(false);
        }
        for (argument, &(parameter, term)) in
            arguments.iter().zip(parameters).filter(|(argument, _)| argument.unify != 0)
        {
            // SAFETY: as above, the function has stored a value of the declared type.
            let value = unsafe { self.receive(argument.value, parameter.kind) }?;
            if !self.unify(term, value) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs the foreign predicate of `goal`. `signature` is `Index-Parameters`, as its declaration made it.
    pub fn call_foreign(&mut self, signature: Term, goal: Term, choice: &mut Choice) -> Outcome {
        self.touch_world()?;
        let functor = goal.functor().ok_or_else(|| Error::expected("callable", goal))?;
        let (thunk, parameters) = self.linked(signature, goal).ok_or_else(|| {
            Error::existence("foreign_function", functor).with_message("only `prolift build` links C code")
        })?;
        std::mem::swap(&mut self.foreign.choice, choice);
        let outcome = self.run_thunk(thunk, &parameters);
        std::mem::swap(&mut self.foreign.choice, choice);
        self.foreign.expire().and(outcome).map_err(|error| error.blaming(functor))
    }

    fn linked(&self, signature: Term, goal: Term) -> Option<(Thunk, Parameters)> {
        let [index, mut codes] = signature.as_struct(Atom::MINUS)?;
        let executable = self.engine.executable?;
        let index = usize::try_from(index.as_small()?).ok().filter(|&index| index < executable.foreign_count)?;
        let mut parameters = SmallVec::new();
        for term in goal.as_compound().into_iter().flat_map(|goal| goal.args()) {
            let (code, rest) = codes.as_cons()?;
            parameters.push((Parameter::decode(code)?, term));
            codes = rest;
        }
        // SAFETY: the executable's table has `foreign_count` thunks.
        Some((unsafe { *executable.foreign.add(index) }, parameters))
    }
}

#[unsafe(no_mangle)]
extern "C" fn prolift_caller() -> *mut Machine {
    CALLER.get()
}

#[unsafe(no_mangle)]
extern "C" fn prolift_choice_counter(m: Option<&mut Machine>) -> usize {
    with(m, 0, |m| Ok(m.foreign.choice.counter))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_choice_buffer(m: Option<&mut Machine>) -> *mut u64 {
    with(m, ptr::null_mut(), |m| Ok(m.foreign.choice.buffer.as_mut_ptr()))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_no_more_choices(m: Option<&mut Machine>) {
    if let Some(m) = m {
        m.foreign.choice.is_last = true;
    }
}
