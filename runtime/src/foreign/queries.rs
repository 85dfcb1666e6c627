//! The functions with which a C program opens a machine and steps through answers. `prolift.h` documents each.
//!
//! Invariant: the newest query's terms are in the global variable `$query`, where the collector sees them and
//! from where ending the query takes them. It holds `query(Goal, Names, Thrown)`.

use std::ffi::{CString, c_char, c_int};
use std::ptr;

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::Position;

use super::terms::{making, text_at, with};
use super::{Handle, c_string};
use crate::abi::Executable;
use crate::engine::Query;
use crate::error::{Error, Part, Raised, Result};
use crate::machine::Machine;
use crate::streams::StreamId;
use crate::syntax::Reading;
use crate::term::Term;

const STATE: &str = "$query";

/// `prolift_result`.
#[repr(C)]
enum Step {
    Answer,
    NoMore,
    Error,
    Halted,
}

pub(super) struct HostQuery {
    /// Never run. Closing it takes back whatever C has made or bound since the query began.
    scope: Query,
    /// Opened by the first step.
    running: Option<Query>,
    message: Option<CString>,
}

impl Machine {
    fn query_state(&mut self) -> Result<[Term; 3]> {
        let name = self.intern(STATE);
        let state = self.global(name).and_then(|state| state.as_struct(name));
        state.ok_or_else(|| Error::existence("query", "newest"))
    }

    fn set_query_state(&mut self, goal: Term, names: Term) -> Result<()> {
        let (name, thrown) = (self.intern(STATE), self.new_var()?);
        let state = self.compound(name, &[goal, names, thrown])?;
        self.assign_global(name, state)
    }

    fn read_query(&mut self, mut text: &str) -> Result<()> {
        let how = Reading { full_stop_optional: true, ..self.reading(Atom::USER) };
        let read = self.read_input(&mut text, Position::START, how)?;
        let read = read.map_err(|failure| Error::malformed(failure.error.kind))?;
        let names = self.variable_names(read.variables.iter())?;
        self.set_query_state(read.term.unwrap_or(Term::atom(Atom::TRUE)), names)
    }

    /// Gives the query a goal that throws `error`, so that it is reported as any other.
    fn fail_query(&mut self, query: &mut HostQuery, error: Error) -> Result<()> {
        let ball = match *error.0 {
            Raised::Ball(ball) => ball,
            Raised::Formal { formal, .. } => {
                Part::Compound("error", vec![formal, self.new_var()?.into()]).build(self)?
            }
            _ => return Err(error),
        };
        let ball = self.store(ball)?;
        query.running.take().map_or(Ok(()), |running| self.close_query(running))?;
        let ball = self.restore(&ball)?;
        let goal = self.structure("throw", &[ball])?;
        self.set_query_state(goal, Term::NIL)
    }

    fn step_query(&mut self, query: &mut HostQuery) -> Result<Step> {
        self.foreign.expire().or_else(|error| self.fail_query(query, error))?;
        let running = match &query.running {
            Some(running) => running,
            None => {
                let [goal, _, thrown] = self.query_state()?;
                let call = self.structure("$host_query", &[goal, thrown])?;
                let call = self.compound(Atom::COLON, &[Term::atom(Atom::SYSTEM), call])?;
                query.running.insert(self.open_query(call, Term::NIL))
            }
        };
        let answer = self.next_answer(running);
        let flushed = self.streams[StreamId::OUTPUT].flush();
        if flushed.and(answer)?.is_none() {
            return Ok(Step::NoMore);
        }
        let Some([_, message]) = self.query_state()?[2].as_struct(Atom::MINUS) else { return Ok(Step::Answer) };
        query.message = Some(c_string(&self.text(message)?)?);
        Ok(Step::Error)
    }

    fn end_query(&mut self) {
        let Some(HostQuery { scope, running, .. }) = self.foreign.queries.pop() else { return };
        // An error about the query, or from its cleanup handlers, has no later step to report it.
        let _ = self.foreign.expire();
        for query in running.into_iter().chain([scope]) {
            let _ = self.close_query(query);
        }
        let _ = self.streams[StreamId::OUTPUT].flush();
    }
}

/// The machine, unless one of its foreign predicates is running. No query can run or end inside one.
fn idle(m: Option<&mut Machine>) -> Option<&mut Machine> {
    let m = m?;
    if m.foreign.is_calling {
        m.foreign.error.get_or_insert(Error::permission("run", "query", "foreign_predicate"));
        return None;
    }
    Some(m)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_open(
    executable: Option<&'static Executable>,
    argc: c_int,
    argv: *const *const c_char,
) -> Option<Box<Machine>> {
    // SAFETY: the header asks for the library's own program, and for the arguments of `main` or none.
    let mut machine = unsafe { Machine::start(executable?, if argv.is_null() { 0 } else { argc }, argv) };
    if machine.run_steps().and_then(|_| machine.flush_all()).is_err() {
        let _ = machine.leave_world();
        return None;
    }
    Some(machine)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_close(machine: *mut Machine) {
    // SAFETY: the header asks for null or an open machine.
    let Some(m) = idle(unsafe { machine.as_mut() }) else { return };
    while !m.foreign.queries.is_empty() {
        m.end_query();
    }
    // `halt/0` runs the hooks of `at_halt/1`, and stops only the machine.
    let _ = m.call_system("halt", &[]);
    let _ = m.leave_world();
    // SAFETY: `prolift_open` made the box, and the caller is done with it.
    drop(unsafe { Box::from_raw(machine) });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_begin_query(m: Option<&mut Machine>, goal: *const c_char) {
    with(idle(m), (), |m| {
        let scope = m.open_query(Term::atom(Atom::TRUE), Term::NIL);
        m.foreign.queries.push(HostQuery { scope, running: None, message: None });
        // SAFETY: the header asks for a C string.
        m.read_query(&unsafe { text_at(goal) }?)
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn prolift_named(m: Option<&mut Machine>, name: *const c_char) -> Handle {
    making(m, |m| {
        // SAFETY: the header asks for a C string.
        let name = unsafe { text_at(name) }?;
        let mut pairs = m.query_state()?[1].expect_list()?.into_iter().filter_map(|pair| pair.as_struct(Atom::EQUALS));
        let found = pairs.find(|[key, _]| key.as_atom().is_some_and(|key| m.name(key) == name));
        found.map(|[_, value]| value).ok_or_else(|| Error::existence("variable", name.into_owned()))
    })
}

#[unsafe(no_mangle)]
extern "C" fn prolift_next(m: Option<&mut Machine>) -> Step {
    let Some(m) = idle(m) else { return Step::Error };
    let Some(mut query) = m.foreign.queries.pop() else { return Step::NoMore };
    query.message = None;
    let step = m.step_query(&mut query).unwrap_or_else(|error| {
        if let Raised::Halt(status) = *error.0 {
            m.foreign.status = status;
            return Step::Halted;
        }
        query.message = c_string(&m.describe_escape(error)).ok();
        Step::Error
    });
    m.foreign.queries.push(query);
    step
}

#[unsafe(no_mangle)]
extern "C" fn prolift_end_query(m: Option<&mut Machine>) {
    if let Some(m) = idle(m) {
        m.end_query();
    }
}

#[unsafe(no_mangle)]
extern "C" fn prolift_ball(m: Option<&mut Machine>) -> Handle {
    with(m, 0, |m| Ok(m.query_state()?[2].as_struct(Atom::MINUS).map_or(0, |[ball, _]| m.foreign.lend(ball))))
}

#[unsafe(no_mangle)]
extern "C" fn prolift_message(m: Option<&mut Machine>) -> *const c_char {
    m.and_then(|m| m.foreign.queries.last()?.message.as_ref()).map_or(ptr::null(), |message| message.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn prolift_status(m: Option<&mut Machine>) -> c_int {
    m.map_or(0, |m| m.foreign.status)
}
