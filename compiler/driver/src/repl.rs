//! `prolift repl`: line editing, history and completion around the top level in `library(toplevel)`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueHint};
use prolift_frontend::atom::{Atom, AtomTable, ListStyle};
use prolift_frontend::syntax::chars::is_alphanumeric;
use prolift_frontend::syntax::{Operators, Position, Reader, SyntaxFlags, TreeBuilder};
use prolift_runtime::database::Kind;
use prolift_runtime::error::Outcome;
use prolift_runtime::streams::StreamId;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use crate::cli::LoadArguments;
use crate::diagnostics::Failure;
use crate::session::{Session, atom_list};

const TOPLEVEL: (&str, &str) = ("toplevel", "prolog_toplevel");
const HISTORY_LENGTH: usize = 1000;

#[derive(Args)]
pub struct ReplArguments {
    /// Source files to load first, in order
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<String>,

    #[command(flatten)]
    load: LoadArguments,
}

pub fn command(ReplArguments { files, load }: &ReplArguments) -> Result<ExitCode, Failure> {
    let mut session = Session::start(load)?;
    let mut outcome = session.call(TOPLEVEL, "open_session", |m| Ok(vec![atom_list(m, files)?]));
    if outcome.is_ok() {
        outcome = if stdin().is_terminal() && stdout().is_terminal() {
            converse(&mut session).map_err(|error| format!("cannot use the terminal: {error}"))?
        } else {
            session.call(TOPLEVEL, "prolog", |_| Ok(Vec::new()))
        };
    }
    session.finish(outcome)
}

/// Answers queries until Ctrl-D or `halt/0`.
fn converse(session: &mut Session) -> rustyline::Result<Outcome> {
    let session = RefCell::new(session);
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_LENGTH)?.build();
    let mut editor = Editor::with_history(config.clone(), FileHistory::with_config(&config))?;
    editor.set_helper(Some(Assistant { session: &session, files: FilenameCompleter::new() }));
    // A missing or unwritable history file costs only the history.
    let history = history_file().inspect(|file| _ = editor.load_history(file));
    println!("Prolift {}. End a query with a full stop; Ctrl-D leaves.\n", env!("CARGO_PKG_VERSION"));
    loop {
        let text = match editor.readline("?- ") {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(Ok(true)),
            Err(error) => return Err(error),
        };
        if editor.add_history_entry(text.trim())? {
            history.iter().for_each(|file| _ = editor.append_history(file));
        }
        let mut session = session.borrow_mut();
        session.machine.streams[StreamId::OUTPUT].position.column = 0;
        let outcome = session.call(TOPLEVEL, "toplevel_query", |m| Ok(vec![m.string(&text)?]));
        if outcome.is_err() {
            return Ok(outcome);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    std::env::var_os("PROLIFT_HISTORY")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".prolift_history")))
}

/// Tells the editor when a query is whole, and what a word could become.
struct Assistant<'a, 'b> {
    session: &'a RefCell<&'b mut Session>,
    files: FilenameCompleter,
}

impl Assistant<'_, '_> {
    fn predicate_names(&self, prefix: &str) -> BTreeSet<String> {
        let m = &mut *self.session.borrow_mut().machine;
        let mut visible: Vec<_> = m.database.ids().collect();
        visible.retain(|&id| {
            matches!(m.database.key(id).0, Atom::USER | Atom::SYSTEM) && m.database.get(id).kind != Kind::Undefined
        });
        let loaded = visible.into_iter().map(|id| m.name(m.database.key(id).1.name));
        let names = loaded.chain(m.loader.library.exports().map(|(name, _)| name));
        names.filter(|name| name.starts_with(prefix)).map(String::from).collect()
    }
}

impl Completer for Assistant<'_, '_> {
    type Candidate = Pair;

    fn complete(&self, line: &str, at: usize, context: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..at];
        if before.matches(['\'', '"']).count() % 2 == 1 {
            return self.files.complete(line, at, context);
        }
        let start = before.trim_end_matches(is_alphanumeric).len();
        let names = if start < at { self.predicate_names(&before[start..]) } else { BTreeSet::new() };
        Ok((start, names.into_iter().map(|name| Pair { display: name.clone(), replacement: name }).collect()))
    }
}

impl Validator for Assistant<'_, '_> {
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let whole = is_whole(context.input(), self.session.borrow().machine.flags.syntax);
        Ok(if whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Assistant<'_, '_> {
    type Hint = String;
}

impl Highlighter for Assistant<'_, '_> {}

impl Helper for Assistant<'_, '_> {}

/// Whether each clause of `text` has its full stop. A read stops there whatever the operators are, and whether or
/// not the clause is well formed.
fn is_whole(text: &str, flags: SyntaxFlags) -> bool {
    let (text, mut atoms) = (format!("{text}\n "), AtomTable::new(ListStyle::Reserved));
    let mut at = Position::START;
    while at.offset < text.len() {
        at = match Reader::new(flags, Operators(&[])).read_text(&text, at, &mut TreeBuilder::new(&mut atoms)) {
            Ok(read) if read.term.is_none() => return true,
            Ok(read) => read.end,
            Err(failure) => failure.end,
        };
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_is_whole_once_it_has_its_full_stop() {
        for text in ["", "% remark", "X = 1.", "a. b. ", "f(.", "X = 0'a."] {
            assert!(is_whole(text, SyntaxFlags::SWI), "{text}");
        }
        for text in ["X = 1", "a. b", "X = 'one.", "/* open.", "X = 0'.", "X =.."] {
            assert!(!is_whole(text, SyntaxFlags::SWI), "{text}");
        }
    }
}
