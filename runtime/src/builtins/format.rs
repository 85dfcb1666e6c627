//! The primitives under `format/2,3` and `with_output_to/2`.

use prolift_frontend::atom::{Atom, Functor};

use crate::error::{Error, Outcome};
use crate::format::Callbacks;
use crate::machine::Machine;
use crate::streams::{Content, Device, Direction, Mode, Sink, Stream};
use crate::term::{Term, View};

builtins! {
    "$format" => format_current, "$format" => format_to, "$format_answered" => format_answered,
    "$redirect_output" => redirect_output, "$restore_output" => restore_output, "$deliver_output" => deliver_output,
    "$prints_as_writeq" => prints_as_writeq,
}

/// Stops the search for the arguments in a cyclic term.
const QUALIFIER_LIMIT: usize = 1 << 10;

/// Sends the text to `sink`, unless it has to wait for goals. A stream gets what came before an error.
fn render(m: &mut Machine, sink: Sink, template: Term, arguments: Term, callbacks: &mut Callbacks) -> Outcome {
    if !matches!(template.view(), View::Atom(_) | View::String(_) | View::Compound(_)) {
        return Err(Error::expected("text", template));
    }
    let template = m.text(template)?;
    let column = if let Sink::Stream(id) = sink { m.streams.position(id).column } else { 0 };
    m.with_scratch(|m, out| match (m.render_format(out, column, &template, arguments, callbacks), sink) {
        // Any error comes again in the second pass.
        _ if matches!(callbacks, Callbacks::Wanted(goals) if !goals.is_empty()) => Ok(true),
        (Ok(()), _) => m.deliver(sink, out),
        (Err(error), Sink::Stream(_)) => m.deliver(sink, out).and(Err(error)),
        (Err(error), _) => Err(error),
    })
}

fn first_pass(m: &mut Machine, sink: Sink, [template, arguments, goals]: [Term; 3]) -> Outcome {
    let mut callbacks = Callbacks::Wanted(Vec::new());
    let succeeded = render(m, sink, template, unqualified(arguments), &mut callbacks)?;
    let wanted = match &callbacks {
        Callbacks::Wanted(wanted) if !wanted.is_empty() => m.list(wanted)?,
        _ => Term::NIL,
    };
    Ok(succeeded && m.unify(goals, wanted))
}

/// The arguments of `format/2` without the module that its caller adds.
fn unqualified(mut arguments: Term) -> Term {
    for _ in 0..QUALIFIER_LIMIT {
        match arguments.as_struct(Atom::COLON) {
            Some([module, inner]) if module.as_atom().is_some() => arguments = inner,
            _ => break,
        }
    }
    arguments
}

#[inline]
fn blaming_format(m: &mut Machine, outcome: Outcome, arity: u32) -> Outcome {
    outcome.map_err(|error| error.blaming(Functor::new(m.intern("format"), arity)))
}

/// `'$format'(+Template, :Arguments, -Goals)`: as `format/2` if `Goals` is `[]`. Otherwise nothing is written
/// yet, and `'$format_answered'/4` wants what each of them prints.
fn format_current(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    let outcome = m.text_output(None).and_then(|id| first_pass(m, Sink::Stream(id), arguments));
    blaming_format(m, outcome, 2)
}

/// `'$format'(+Sink, +Template, :Arguments, -Goals)`: as `'$format'/3`, for `format/3`.
fn format_to(m: &mut Machine, [sink, template, arguments, goals]: [Term; 4]) -> Outcome {
    let outcome = m.sink(sink).and_then(|sink| first_pass(m, sink, [template, arguments, goals]));
    blaming_format(m, outcome, 3)
}

/// `'$format_answered'(+Sink, +Template, :Arguments, +Texts)`: the second pass of `format/3`.
fn format_answered(m: &mut Machine, [sink, template, arguments, texts]: [Term; 4]) -> Outcome {
    let arguments = unqualified(arguments);
    let outcome = m.sink(sink).and_then(|sink| render(m, sink, template, arguments, &mut Callbacks::Answered(texts)));
    blaming_format(m, outcome, 3)
}

/// `'$redirect_output'(+Sink, -Old, -New)`: makes `Sink` the current output, or for a term a stream in memory.
fn redirect_output(m: &mut Machine, [sink, old, new]: [Term; 3]) -> Outcome {
    let id = match m.sink(sink)? {
        Sink::Stream(id) => id,
        Sink::Term { .. } => m.streams.add(Stream::new(Device::memory(Vec::new()), Mode::Write)),
    };
    let previous = m.streams.current(Direction::Output);
    m.streams.set_current(Direction::Output, id);
    Ok(m.unify_stream(old, previous)? && m.unify_stream(new, id)?)
}

/// Undoes `'$redirect_output'/3`, and gives the stream that it made, if that is still open.
fn undo_redirection(m: &mut Machine, [sink, old, new]: [Term; 3]) -> Option<Stream> {
    let previous = m.checked_stream(Some(old), Direction::Output, Content::Either);
    m.streams.set_current(Direction::Output, previous.unwrap_or(m.streams.user(Direction::Output)));
    let made = matches!(m.sink(sink), Ok(Sink::Term { .. })).then(|| m.stream(new).ok())??;
    m.streams.remove(made)
}

/// `'$restore_output'(+Sink, +Old, +New)`: undoes `'$redirect_output'/3`, and drops any text.
fn restore_output(m: &mut Machine, arguments: [Term; 3]) -> Outcome {
    undo_redirection(m, arguments);
    Ok(true)
}

/// `'$deliver_output'(+Sink, +Old, +New)`: undoes `'$redirect_output'/3`, and gives any text to `Sink`.
fn deliver_output(m: &mut Machine, arguments @ [sink, _, new]: [Term; 3]) -> Outcome {
    match (undo_redirection(m, arguments), m.sink(sink)) {
        (Some(stream), Ok(sink)) => m.deliver(sink, &stream.into_text()?),
        (None, Ok(Sink::Term { .. })) => Err(Error::existence("stream", new)),
        _ => Ok(true),
    }
}

/// `'$prints_as_writeq'`: nothing has been defined or set that would make `print/1` differ from `writeq/1`.
fn prints_as_writeq(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.prints_as_writeq())
}
