//! Reading single keys.

use prolift_frontend::syntax::chars::is_layout;

use crate::error::Outcome;
use crate::machine::Machine;
use crate::os;
use crate::streams::{Direction, StreamId};
use crate::term::Term;

builtins! {
    "get_single_char" => get_single_char,
}

/// `get_single_char(?Code)`: the next key of `user_input`, with no echo and no wait for a whole line, or -1 at the
/// end. Away from a terminal it reads a line, and gives the first character that is not blank.
fn get_single_char(m: &mut Machine, [code]: [Term; 1]) -> Outcome {
    let id = m.touch_stream(m.streams.user(Direction::Input))?;
    let key = if id == StreamId::INPUT && m.streams[id].device.is_terminal() {
        m.flush_all()?;
        os::read_key().map_err(|error| os::refusal(&error, "input", "stream", id))?
    } else {
        let mut line = String::new();
        let end = m.streams.input(id)?.read_until(&mut line, usize::MAX, |c| c == '\n')?;
        line.chars().find(|&c| !is_layout(c)).or(end)
    };
    let found = m.code_or_end(key)?;
    Ok(m.unify(code, found))
}
