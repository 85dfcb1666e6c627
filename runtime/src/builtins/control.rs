//! The deterministic steps of `catch/3`, cleanup handlers, limits and `halt/1`, for the Prolog code that defines those.

use std::time::Duration;

use prolift_frontend::atom::Atom;

use crate::arithmetic::Number;
use crate::engine::{Response, Scope};
use crate::error::{Error, Outcome, Raised, Result};
use crate::machine::Machine;
use crate::os;
use crate::term::Term;

builtins! {
    "throw" => throw, "$enter_catch" => enter_catch, "$leave_catch" => leave_catch, "$caught" => caught,
    "$enter_cleanup" => enter_cleanup, "$leave_cleanup" => leave_cleanup, "$interrupted" => interrupted,
    "$block_signals" => block_signals, "$restore_signals" => restore_signals, "$halt" => halt,
    "$inference_deadline" => inference_deadline, "$set_alarm" => set_alarm, "$cancel_alarm" => cancel_alarm,
    "$signal" => signal, "$trap_signal" => trap_signal,
}

/// `throw(+Ball)`: unwinds to the innermost `catch/3` whose catcher unifies with a copy of `Ball`. ISO 7.8.10.
fn throw(_: &mut Machine, [ball]: [Term; 1]) -> Outcome {
    Err(if ball.is_var() { Error::instantiation() } else { Raised::Ball(ball).into() })
}

fn is_newest_choice(m: &Machine, level: Term) -> bool {
    level.deref() == m.regs.b.to_level()
}

/// `'$enter_catch'(+Level, -Outer)`: balls go to the newest choice point, `Level`, where they went to `Outer`.
fn enter_catch(m: &mut Machine, [level, outer]: [Term; 2]) -> Outcome {
    Ok(is_newest_choice(m, level) && {
        let old = m.set_scope(Scope::Catcher, level.deref());
        m.unify(outer, old)
    })
}

/// `'$leave_catch'(+Outer)`: balls go to `Outer` again.
fn leave_catch(m: &mut Machine, [outer]: [Term; 1]) -> Outcome {
    Ok(outer.as_small().is_some() && {
        m.leave_catch(outer.deref());
        true
    })
}

/// `'$caught'(?Catcher)`: a ball has arrived that unifies with `Catcher`. Any other ball is thrown on.
fn caught(m: &mut Machine, [catcher]: [Term; 1]) -> Outcome {
    let Some(arrival) = m.take_ball()? else { return Ok(false) };
    let mark = m.regs.tr;
    if m.trailing_all(|m| m.unify(catcher, arrival.ball)) {
        return Ok(true);
    }
    m.regs.undo_to(mark);
    Err(Raised::Ball(arrival.ball).into())
}

/// `'$enter_cleanup'(+Level, +Handler, -Exited)`: cutting the newest choice point, `Level`, runs `Handler`.
fn enter_cleanup(m: &mut Machine, [level, handler, exited]: [Term; 3]) -> Outcome {
    if !is_newest_choice(m, level) {
        return Ok(false);
    }
    m.enter_cleanup(handler, exited).map(|()| true)
}

/// `'$leave_cleanup'`: no cut runs the newest handler.
fn leave_cleanup(m: &mut Machine, []: [Term; 0]) -> Outcome {
    m.leave_cleanup();
    Ok(true)
}

/// `'$interrupted'(-Reason, -Ball, -Catcher)`: `Ball` has arrived at a cleanup handler on its way to `Catcher`.
fn interrupted(m: &mut Machine, [reason, ball, catcher]: [Term; 3]) -> Outcome {
    let Some(arrival) = m.take_ball()? else { return Ok(false) };
    let cause = m.structure(if arrival.is_external { "external_exception" } else { "exception" }, &[arrival.ball])?;
    Ok(m.unify(reason, cause) && m.unify(ball, arrival.ball) && m.unify(catcher, arrival.catcher))
}

/// `'$block_signals'(-Before)`: alarms, signals and inference limits wait.
fn block_signals(m: &mut Machine, [before]: [Term; 1]) -> Outcome {
    let old = m.set_scope(Scope::Blocked, Term::atom(Atom::TRUE));
    Ok(m.unify(before, old))
}

/// `'$restore_signals'(+Before)`: undoes the `'$block_signals'/1` that gave `Before`.
fn restore_signals(m: &mut Machine, [before]: [Term; 1]) -> Outcome {
    m.set_scope(Scope::Blocked, Term::atom(before.expect_atom()?));
    Ok(true)
}

/// `'$halt'(+Status)`: ends the program. Like the system, it keeps the low bits of a large status.
fn halt(m: &mut Machine, [status]: [Term; 1]) -> Outcome {
    let status = status.expect_integer()?;
    m.touch_world()?;
    Err(Raised::Halt(status as i32).into())
}

/// `'$inference_deadline'(-Old, +New)`: sets the count of inferences at which a limit is exceeded, or `none`.
fn inference_deadline(m: &mut Machine, [old, new]: [Term; 2]) -> Outcome {
    let before = m.set_inference_deadline(new.as_small().map(|count| count.max(0) as u64));
    let before = before.map_or_else(|| m.atom("none"), |count| Term::count(count as usize));
    Ok(m.unify(old, before))
}

/// `'$set_alarm'(+Seconds, +Goal)`: a safe point calls `Goal` after `Seconds`. There is one alarm.
fn set_alarm(m: &mut Machine, [seconds, goal]: [Term; 2]) -> Outcome {
    let delay = Number::of(seconds).ok_or_else(|| Error::expected("float", seconds))?.to_f64();
    m.touch_world()?;
    let goal = m.store(goal)?;
    m.set_alarm(Duration::try_from_secs_f64(delay.max(0.0)).ok().map(|delay| (delay, goal))).map(|()| true)
}

/// `'$cancel_alarm'`: no alarm is set.
fn cancel_alarm(m: &mut Machine, []: [Term; 0]) -> Outcome {
    m.set_alarm(None).map(|()| true)
}

fn find_signal(m: &Machine, signal: Term) -> Result<(&'static str, u32)> {
    let (name, number) = match signal.as_atom() {
        Some(atom) => (m.name(atom).to_ascii_lowercase(), 0),
        None => (String::new(), signal.expect_integer()?),
    };
    let name = name.strip_prefix("sig").unwrap_or(&name);
    let found = os::SIGNALS.iter().find(|known| known.0 == name || i64::from(known.1) == number);
    found.map(|&(name, number)| (name, number as u32)).ok_or_else(|| Error::domain("signal", signal))
}

/// `'$signal'(+Signal, -Name, -Number)`: both ways to name a signal.
fn signal(m: &mut Machine, [signal, name, number]: [Term; 3]) -> Outcome {
    let found = find_signal(m, signal)?;
    let atom = m.atom(found.0);
    Ok(m.unify(name, atom) && m.unify(number, Term::count(found.1 as usize)))
}

/// `'$trap_signal'(+Signal, +Response)`: `Response` is `default`, `ignore` or a goal for a safe point to call.
fn trap_signal(m: &mut Machine, [signal, response]: [Term; 2]) -> Outcome {
    let (_, number) = find_signal(m, signal)?;
    m.touch_world()?;
    let response = match response.as_atom().map(|atom| m.name(atom)) {
        Some("default") => Response::Default,
        Some("ignore") => Response::Ignore,
        _ => Response::Call(m.store(response)?),
    };
    if m.trap_signal(number, response)? { Ok(true) } else { Err(Error::permission("handle", "signal", signal)) }
}
