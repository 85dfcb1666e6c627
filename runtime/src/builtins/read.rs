//! Reading terms from streams and from text. ISO 8.14.1.
//!
//! Invariant: a read with a syntax error consumes the faulty clause, so the next read gets the next one.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::{self, Input, QuotedText, ReadTerm, SyntaxErrorKind, Variable, WriteOptions};

use super::char_io::past_end;
use crate::error::{Error, Outcome, Part, Raised, Result};
use crate::machine::Machine;
use crate::streams::Position;
use crate::syntax::{Reading, Setting};
use crate::term::Term;

builtins! {
    "read" => read_current,
    "read" => read,
    "term_to_atom" => term_to_atom,
    "term_string" => term_string,
    "atom_to_term" => atom_to_term,
    "$read_term" => read_term,
}

#[derive(Clone, Copy)]
enum Source {
    /// The current input, unless one is named.
    Stream(Option<Term>),
    Text(Term),
}

/// A clause, with the places of its start, its first token and its comments.
struct Placed {
    read: ReadTerm<Term>,
    origin: Position,
    start: Position,
    comments: Vec<Position>,
}

impl Placed {
    fn term(&self) -> Term {
        self.read.term.unwrap_or(Term::atom(Atom::END_OF_FILE))
    }
}

/// A clause, or the ball that reports its syntax error.
type Attempt = std::result::Result<Placed, Term>;

/// A clause, or what is wrong with it and where.
type Scanned = std::result::Result<Placed, (SyntaxErrorKind, Position)>;

/// Reads one clause, and returns it with the number of bytes of `input` that it took.
fn read_placed(m: &mut Machine, input: &mut impl Input, origin: Position, how: Reading) -> Result<(Scanned, usize)> {
    let clause = m.read_input(input, syntax::Position::START, how)?;
    let after = |from: Position, text: &str| {
        let mut position = Position { bytes: from.bytes + text.len() as u64, ..from };
        position.pass_text(text);
        position
    };
    let text = input.text();
    Ok(match clause {
        Ok(read) => {
            let (mut here, mut passed) = (origin, 0);
            let comments = read.layout.comments.iter().map(|comment| {
                here = after(here, &text[std::mem::replace(&mut passed, comment.position.offset)..passed]);
                here
            });
            let (comments, used) = (comments.collect(), read.end.offset);
            (Ok(Placed { origin, start: after(origin, &text[..read.start.offset]), comments, read }), used)
        }
        Err(failure) => {
            let place = after(origin, &text[..failure.error.position.offset]);
            (Err((failure.error.kind, place)), failure.end.offset)
        }
    })
}

fn count(value: u64) -> Term {
    Term::count(value as usize)
}

fn syntax_error(m: &mut Machine, kind: SyntaxErrorKind, context: Term) -> Result<Term> {
    let formal = Part::Compound("syntax_error", vec![kind.into()]).build(m)?;
    m.compound(Atom::ERROR, &[formal, context])
}

fn read_stream(m: &mut Machine, stream: Option<Term>, how: Reading) -> Result<Attempt> {
    let id = m.text_input(stream)?;
    m.streams.input(id).map_err(|error| past_end(stream).unwrap_or(error))?;
    let origin = m.streams[id].position;
    // The reader builds on the heap while it looks at the stream, so the table steps out of the machine.
    let mut streams = std::mem::take(&mut m.streams);
    let outcome = streams.scan(id).and_then(|mut scan| {
        let (outcome, used) = read_placed(m, &mut scan, origin, how)?;
        scan.finish(used, outcome.as_ref().is_ok_and(|placed| placed.read.term.is_none()))?;
        Ok(outcome)
    });
    m.streams = streams;
    let (kind, at) = match outcome? {
        Ok(placed) => return Ok(Ok(placed)),
        Err(fault) => fault,
    };
    let (label, source) = match m.streams[id].file_name.clone() {
        Some(name) => ("file", m.atom(&name)),
        None => ("stream", m.stream_term(id)?),
    };
    let context = m.structure(label, &[source, count(at.line), count(at.column), count(at.chars)])?;
    syntax_error(m, kind, context).map(Err)
}

fn read_text(m: &mut Machine, text: Term, how: Reading) -> Result<Attempt> {
    let text = m.text(text)?.to_string();
    let origin = Position { line: 0, ..Position::START };
    match read_placed(m, &mut text.as_str(), origin, Reading { full_stop_optional: true, ..how })?.0 {
        Ok(placed) => Ok(Ok(placed)),
        Err((kind, at)) => {
            let text = m.string(&(text + " . "))?;
            let context = m.structure("string", &[text, count(at.chars)])?;
            syntax_error(m, kind, context).map(Err)
        }
    }
}

fn attempt(m: &mut Machine, source: Source, how: Reading) -> Result<Attempt> {
    match source {
        Source::Stream(stream) => read_stream(m, stream, how),
        Source::Text(text) => read_text(m, text, how),
    }
}

/// Reads with no options.
fn read_plain(m: &mut Machine, source: Source) -> Result<Placed> {
    attempt(m, source, m.reading(m.syntax.source_module))?.map_err(|ball| Raised::Ball(ball).into())
}

fn read_unifying(m: &mut Machine, source: Source, term: Term) -> Outcome {
    let placed = read_plain(m, source)?;
    Ok(m.unify(term, placed.term()))
}

/// `read(-Term)`: the next term of the current input, or `end_of_file`. ISO 8.14.1.
fn read_current(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    read_unifying(m, Source::Stream(None), term)
}

/// `read(+Stream, -Term)`: the next term of `Stream`, or `end_of_file`. ISO 8.14.1.
fn read(m: &mut Machine, [stream, term]: [Term; 2]) -> Outcome {
    read_unifying(m, Source::Stream(Some(stream)), term)
}

fn quoted_text(m: &Machine, term: Term) -> Result<String> {
    m.term_text(term, &WriteOptions { quoted: true, ..WriteOptions::plain(m.syntax.notation()) }.into())
}

/// `term_to_atom(?Term, ?Atom)`: `Atom` spells `Term`. It is read if it is bound, and otherwise written with quotes.
fn term_to_atom(m: &mut Machine, [term, atom]: [Term; 2]) -> Outcome {
    if !atom.is_var() {
        return read_unifying(m, Source::Text(atom), term);
    }
    let text = m.atom(&quoted_text(m, term)?);
    Ok(m.unify(atom, text))
}

/// `term_string(?Term, ?String)`: as `term_to_atom/2`, with a string.
fn term_string(m: &mut Machine, [term, string]: [Term; 2]) -> Outcome {
    if !string.is_var() {
        return read_unifying(m, Source::Text(string), term);
    }
    let text = m.string(&quoted_text(m, term)?)?;
    Ok(m.unify(string, text))
}

/// `atom_to_term(+Atom, -Term, -Bindings)`: reads `Atom`, and lists its variables as `Name = Variable`.
fn atom_to_term(m: &mut Machine, [atom, term, bindings]: [Term; 3]) -> Outcome {
    let placed = read_plain(m, Source::Text(atom))?;
    let names = m.variable_names(placed.read.variables.iter())?;
    Ok(m.unify(term, placed.term()) && m.unify(bindings, names))
}

impl Machine {
    /// The list of `Name = Variable`.
    pub fn variable_names<'a>(&mut self, variables: impl Iterator<Item = &'a Variable<Term>>) -> Result<Term> {
        let pairs = variables.map(|variable| {
            let name = self.atom(&variable.name);
            self.compound(Atom::EQUALS, &[name, variable.term])
        });
        let pairs = pairs.collect::<Result<Vec<_>>>()?;
        self.list(&pairs)
    }
}

/// What an option asks to be told.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    VariableNames,
    Singletons,
    TermPosition,
    SubtermPositions,
    Comments,
}

#[derive(Clone, Copy)]
enum OnSyntaxError {
    Raise,
    Fail,
    WarnAndFail,
    WarnAndRetry,
}

struct ReadOptions {
    how: Reading,
    on_error: OnSyntaxError,
    cycles: bool,
    warns_of_singletons: bool,
    reports: Vec<(Report, Term)>,
}

impl ReadOptions {
    fn parse(m: &Machine, list: Term) -> Result<ReadOptions> {
        let settings = m.settings(list, "read_option")?;
        let module = settings.iter().rfind(|setting| m.name(setting.name) == "module");
        let how = m.reading(module.map_or(Ok(m.syntax.source_module), |setting| setting.atom())?);
        let mut options = ReadOptions {
            how,
            on_error: OnSyntaxError::Raise,
            cycles: false,
            warns_of_singletons: false,
            reports: Vec::new(),
        };
        settings.into_iter().try_for_each(|setting| options.set(m, setting))?;
        options.how.records_layout =
            options.reports.iter().any(|(report, _)| matches!(report, Report::SubtermPositions | Report::Comments));
        Ok(options)
    }

    fn set(&mut self, m: &Machine, setting: Setting) -> Result<()> {
        let mut ask = |report| self.reports.push((report, setting.value));
        match m.name(setting.name) {
            "variables" => ask(Report::Variables),
            "variable_names" => ask(Report::VariableNames),
            "singletons" if setting.value.as_atom().is_some_and(|value| m.name(value) == "warning") => {
                self.warns_of_singletons = true;
            }
            "singletons" => ask(Report::Singletons),
            "term_position" => ask(Report::TermPosition),
            "subterm_positions" => ask(Report::SubtermPositions),
            "comments" => ask(Report::Comments),
            "double_quotes" => self.how.flags.double_quotes = setting.choice(m, QuotedText::from_name)?,
            "back_quotes" => self.how.flags.back_quotes = setting.choice(m, QuotedText::from_name)?,
            "backquoted_string" if setting.boolean(m)? => self.how.flags.back_quotes = QuotedText::String,
            "character_escapes" => self.how.flags.character_escapes = setting.boolean(m)?,
            "var_prefix" => self.how.flags.var_prefix = setting.boolean(m)?,
            "dotlists" => self.how.dotlists = setting.boolean(m)?,
            "cycles" => self.cycles = setting.boolean(m)?,
            "end_of_term" => {
                self.how.full_stop_optional =
                    setting.choice(m, |name| matches!(name, "dot" | "eof").then_some(name == "eof"))?;
            }
            "syntax_errors" | "syntax_error" => {
                self.on_error = setting.choice(m, |name| match name {
                    "error" => Some(OnSyntaxError::Raise),
                    "quiet" => Some(OnSyntaxError::Fail),
                    "fail" | "warning" => Some(OnSyntaxError::WarnAndFail),
                    "dec10" => Some(OnSyntaxError::WarnAndRetry),
                    _ => None,
                })?;
            }
            "module" | "backquoted_string" => {}
            _ => setting.unknown()?,
        }
        Ok(())
    }
}

fn report(m: &mut Machine, report: Report, placed: &Placed) -> Result<Term> {
    let read = &placed.read;
    match report {
        Report::Variables => {
            let variables = m.term_variables(placed.term());
            m.list_with_tail(variables.into_iter().map(|variable| variable.term()), Term::NIL)
        }
        Report::VariableNames => m.variable_names(read.variables.iter()),
        Report::Singletons => m.variable_names(read.singletons()),
        Report::TermPosition => m.position_term(placed.start),
        Report::SubtermPositions => m.subterm_positions(&read.layout.subterms, placed.origin.chars as usize),
        Report::Comments => {
            let pairs = read.layout.comments.iter().zip(&placed.comments).map(|(comment, &at)| {
                let pair = [m.position_term(at)?, m.string(&comment.text)?];
                m.compound(Atom::MINUS, &pair)
            });
            let pairs = pairs.collect::<Result<Vec<_>>>()?;
            m.list(&pairs)
        }
    }
}

/// Ties the knots of `@(Template, Substitutions)`. Any other term stands for itself.
fn tie_cycles(m: &mut Machine, term: Term) -> Result<Term> {
    let Some([template, substitutions]) = term.as_struct(m.intern("@")) else { return Ok(term) };
    for substitution in substitutions.expect_list()? {
        if !substitution.as_struct(Atom::EQUALS).is_some_and(|[name, value]| name.is_var() && m.unify(name, value)) {
            return Err(Error::type_error("substitution", substitution));
        }
    }
    Ok(template)
}

/// `'$read_term'(+Source, -Term, +Options, -Fault)`: reads from `current`, `stream(Stream)` or `text(Text)`.
/// A syntax error that must be printed binds only `Fault`, to `Retry-Error`. A warning is left there too.
fn read_term(m: &mut Machine, [source, term, options, fault]: [Term; 4]) -> Outcome {
    let wrapped = source.as_compound().filter(|source| source.arity() == 1);
    let is_text = wrapped.is_some_and(|source| m.name(source.name()) == "text");
    let argument = wrapped.map(|source| source.arg(0));
    read_with_options(m, argument, is_text, [term, options, fault]).map_err(|error| {
        let name = m.intern(if is_text { "read_term_from_atom" } else { "read_term" });
        error.blaming(Functor::new(name, 2 + u32::from(argument.is_some())))
    })
}

fn read_with_options(m: &mut Machine, from: Option<Term>, is_text: bool, [term, options, fault]: [Term; 3]) -> Outcome {
    if from.is_some_and(Term::is_var) {
        return Err(Error::instantiation());
    }
    let options = ReadOptions::parse(m, options)?;
    let source = match from {
        Some(text) if is_text => Source::Text(text),
        _ => Source::Stream(from),
    };
    let placed = match (attempt(m, source, options.how)?, options.on_error) {
        (Ok(placed), _) => placed,
        (Err(ball), OnSyntaxError::Raise) => return Err(Raised::Ball(ball).into()),
        (Err(_), OnSyntaxError::Fail) => return Ok(false),
        (Err(ball), action) => {
            let retry =
                if matches!(action, OnSyntaxError::WarnAndRetry) && !is_text { Atom::TRUE } else { Atom::FALSE };
            let pair = m.compound(Atom::MINUS, &[Term::atom(retry), ball])?;
            return Ok(m.unify(fault, pair));
        }
    };
    let found = if options.cycles { tie_cycles(m, placed.term())? } else { placed.term() };
    // Every report is made before anything is unified, since that may bind the variables.
    let answers = options.reports.iter().map(|&(kind, wanted)| Ok((wanted, report(m, kind, &placed)?)));
    let answers = answers.collect::<Result<Vec<_>>>()?;
    let is_meant = |name: &str| name.strip_prefix('_').is_some_and(|rest| !rest.starts_with(char::is_lowercase));
    let singletons =
        placed.read.singletons().filter(|variable| options.warns_of_singletons && !is_meant(&variable.name));
    let names: Vec<Term> = singletons.map(|variable| m.atom(&variable.name)).collect();
    if !names.is_empty() {
        let names = m.list(&names)?;
        let warning = m.structure("singletons", &[found, names])?;
        _ = m.unify(fault, warning);
    }
    Ok(m.unify(term, found) && answers.into_iter().all(|(wanted, answer)| m.unify(wanted, answer)))
}
