//! The environment, the shell, and the primitives under `library(process)`.

use std::fs::File;
use std::process::{Child, ExitStatus, Stdio};

use prolift_frontend::atom::Atom;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::os;
use crate::streams::{Content, Device, Direction, Mode, Stream};
use crate::term::Term;

builtins! {
    "getenv" => getenv, "setenv" => setenv, "unsetenv" => unsetenv, "$environment" => environment,
    "shell" => shell, "$process_id" => process_id, "$spawn" => spawn, "$process_status" => process_status,
    "$process_kill" => process_kill,
}

/// `getenv(+Name, -Value)`: the value of an environment variable. It fails if there is none.
fn getenv(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    let name = m.text(name)?;
    m.touch_world()?;
    m.world.variable(&name).map_or(Ok(false), |found| m.unify_name(value, &found))
}

fn change_variable(m: &mut Machine, name: Term, value: Option<String>) -> Outcome {
    let text = m.text(name)?;
    if text.is_empty() || text.contains(['=', '\0']) {
        return Err(Error::domain("variable_name", name));
    }
    m.touch_world()?;
    m.world.set_variable(text.to_string(), value);
    Ok(true)
}

/// `setenv(+Name, +Value)`: sets an environment variable, for `getenv/2` and for child processes.
fn setenv(m: &mut Machine, [name, value]: [Term; 2]) -> Outcome {
    let value = m.text(value)?;
    change_variable(m, name, Some(value.to_string()))
}

/// `unsetenv(+Name)`: removes an environment variable.
fn unsetenv(m: &mut Machine, [name]: [Term; 1]) -> Outcome {
    change_variable(m, name, None)
}

/// `'$environment'(-Variables)`: a list of `Name=Value`.
fn environment(m: &mut Machine, [list]: [Term; 1]) -> Outcome {
    m.touch_world()?;
    let mut pairs = Vec::new();
    for (name, value) in m.world.variables() {
        let pair = [m.atom(&name), m.atom(&value)];
        pairs.push(m.compound(Atom::EQUALS, &pair)?);
    }
    let pairs = m.list(&pairs)?;
    Ok(m.unify(list, pairs))
}

/// `shell(+Command, -Status)`: has the system's shell run `Command`, and waits for its exit status.
fn shell(m: &mut Machine, [command, status]: [Term; 2]) -> Outcome {
    let line = m.text(command)?;
    m.touch_world()?;
    m.flush_all()?;
    let ended = m.world.shell(&line).status().map_err(|error| os::refusal(&error, "execute", "command", command))?;
    let code = ended.code().unwrap_or_else(|| 128 + os::ending_signal(ended).unwrap_or(0));
    let code = m.integer(code.into())?;
    Ok(m.unify(status, code))
}

/// `'$process_id'(-Id)`: the number of this process.
fn process_id(m: &mut Machine, [id]: [Term; 1]) -> Outcome {
    m.touch_world()?;
    Ok(m.unify(id, Term::count(std::process::id() as usize)))
}

/// What one of a child's standard streams is joined to: `std`, `null`, `pipe(Stream)` or `stream(Stream)`.
/// For a pipe it also gives the variable for this end.
fn connection(m: &Machine, spec: Term, direction: Direction) -> Result<(Stdio, Option<Term>)> {
    let functor = spec.functor().ok_or_else(|| Error::expected("process_stream", spec))?;
    let argument = spec.as_compound().and_then(|spec| spec.args().next());
    let stdio = match (m.name(functor.name), argument) {
        ("std", None) => Stdio::inherit(),
        ("null", None) => Stdio::null(),
        ("pipe", Some(stream)) if stream.is_var() => return Ok((Stdio::piped(), argument)),
        ("pipe", Some(stream)) => return Err(Error::uninstantiation(stream)),
        ("stream", Some(stream)) => match &m.streams[m.checked_stream(argument, direction, Content::Either)?].device {
            Device::File(file) => {
                file.try_clone().map_err(|error| os::refusal(&error, "share", "stream", stream))?.into()
            }
            Device::Stdin => Stdio::inherit(),
            Device::Stdout => std::io::stdout().into(),
            Device::Stderr => std::io::stderr().into(),
            Device::Memory(_) | Device::Null => return Err(Error::domain("file_stream", stream)),
        },
        _ => return Err(Error::domain("process_stream", spec)),
    };
    Ok((stdio, None))
}

/// `'$spawn'(+Command, +Directory, +Inherit, +Variables, +Streams, -Id)`: starts a program with arguments.
/// `Streams` is `streams(Input, Output, Error)`; the last two may share one pipe.
fn spawn(m: &mut Machine, [words, directory, inherit, variables, streams, id]: [Term; 6]) -> Outcome {
    let (program, arguments) = words.as_cons().ok_or_else(|| Error::expected("list", words))?;
    let path = m.outside_path(program)?;
    let mut command = m.world.command(path);
    for argument in arguments.expect_list()? {
        command.arg(&*m.text(argument)?);
    }
    command.current_dir(m.path(directory)?);
    if inherit.as_atom() == Some(Atom::FALSE) {
        command.env_clear();
    }
    for variable in variables.expect_list()? {
        let [name, value] =
            variable.as_struct(Atom::EQUALS).ok_or_else(|| Error::expected("env_variable", variable))?;
        command.env(&*m.text(name)?, &*m.text(value)?);
    }
    let [input, output, errors] =
        streams.as_struct(m.intern("streams")).ok_or_else(|| Error::expected("streams", streams))?;
    let (input, to_child) = connection(m, input, Direction::Input)?;
    let (output, from_child) = connection(m, output, Direction::Output)?;
    let (errors, complaints) = connection(m, errors, Direction::Output)?;
    command.stdin(input).stdout(output).stderr(errors);
    let failure = |error| os::refusal(&error, "execute", "source_sink", program);
    let mut shared: Option<File> = None;
    if from_child.is_some() && from_child.map(Term::deref) == complaints.map(Term::deref) {
        let (reader, writer) = std::io::pipe().map_err(failure)?;
        command.stdout(writer.try_clone().map_err(failure)?).stderr(writer);
        shared = Some(os::file_of(reader));
    }
    m.flush_all()?;
    os::ignore_closed_pipes();
    let mut child = command.spawn().map_err(failure)?;
    let ends = [
        (to_child, child.stdin.take().map(os::file_of), Mode::Write),
        (from_child, shared.or(child.stdout.take().map(os::file_of)), Mode::Read),
        (complaints, child.stderr.take().map(os::file_of), Mode::Read),
    ];
    let mut unified = m.unify(id, Term::count(child.id() as usize));
    m.world.children.insert(child.id(), child);
    for (variable, file, mode) in ends {
        if let (Some(variable), Some(file)) = (variable, file) {
            let stream = m.streams.add(Stream::new(Device::File(file), mode));
            unified = unified && m.unify_stream(variable, stream)?;
        }
    }
    Ok(unified)
}

fn child(m: &mut Machine, id: Term) -> Result<&mut Child> {
    let number = u32::try_from(id.expect_integer()?).ok();
    m.touch_world()?;
    number.and_then(|number| m.world.children.get_mut(&number)).ok_or_else(|| Error::existence("process", id))
}

fn status_term(m: &mut Machine, status: ExitStatus) -> Result<Term> {
    let signal = os::ending_signal(status);
    let number = m.integer(signal.or(status.code()).unwrap_or(0).into())?;
    m.structure(if signal.is_some() { "killed" } else { "exit" }, &[number])
}

/// `'$process_status'(+Id, +Wait, -Status)`: `exit(Code)` or `killed(Signal)`. It fails if the child is still
/// running and `Wait` is `false`.
fn process_status(m: &mut Machine, [id, wait, status]: [Term; 3]) -> Outcome {
    let child = child(m, id)?;
    let number = child.id();
    let ended = if wait.as_atom() == Some(Atom::FALSE) { child.try_wait() } else { child.wait().map(Some) };
    let Some(ended) = ended.map_err(|error| os::refusal(&error, "wait", "process", id))? else { return Ok(false) };
    m.world.children.remove(&number);
    let ended = status_term(m, ended)?;
    Ok(m.unify(status, ended))
}

/// `'$process_kill'(+Id, +Signal)`: sends a signal, by name or number, to a child.
fn process_kill(m: &mut Machine, [id, signal]: [Term; 2]) -> Outcome {
    let number = match signal.as_atom() {
        Some(name) => {
            let name = m.name(name).to_lowercase();
            os::SIGNALS.iter().find(|(known, _)| *known == name.trim_start_matches("sig")).map(|&(_, number)| number)
        }
        None => i32::try_from(signal.expect_integer()?).ok(),
    };
    let number = number.ok_or_else(|| Error::domain("signal", signal))?;
    os::send_signal(child(m, id)?, number).map(|()| true).map_err(|error| os::refusal(&error, "kill", "process", id))
}
