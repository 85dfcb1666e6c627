//! Writing terms. ISO 8.14.2.
//!
//! Hooks such as `portray/1` are Prolog code, which no built-in may call. So `write_term/3` runs them
//! first, in Prolog, and comes back with the text that is to stand for each subterm.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::chars::is_variable_name;
use prolift_frontend::syntax::{MAX_PRIORITY, Notation, QuotedText, WriteOptions};
use rustc_hash::FxHashMap;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::streams::StreamId;
use crate::syntax::{Setting, Writing};
use crate::term::{Term, View};

builtins! {
    "write" => write_current,
    "write" => write,
    "writeln" => writeln_current,
    "writeln" => writeln,
    "writeq" => writeq_current,
    "writeq" => writeq,
    "write_canonical" => write_canonical_current,
    "write_canonical" => write_canonical,
    "$write_term" => write_term,
}

fn write_with(m: &mut Machine, id: StreamId, term: Term, mut how: Writing) -> Outcome {
    let last = m.streams[id].encoding.last_char();
    (how.options.escape_above, how.options.quote_above) = (last, last.min(how.options.quote_above));
    m.with_scratch(|m, text| {
        m.write_term_to(text, term, &how)?;
        m.streams.write_text(id, text).map(|()| true)
    })
}

fn write_unquoted(m: &mut Machine, stream: Option<Term>, term: Term) -> Result<StreamId> {
    let id = m.text_output(stream)?;
    match term.view() {
        View::Atom(atom) => m.streams.write_text(id, m.atoms.name(atom))?,
        View::String(text) => m.streams.write_text(id, text.as_str())?,
        View::Int(value) => m.streams.write_text(id, itoa::Buffer::new().format(value))?,
        _ => _ = write_with(m, id, term, WriteOptions::write(m.syntax.notation()).into())?,
    }
    Ok(id)
}

/// `write(@Term)`: writes `Term` with operators and without quotes. ISO 8.14.2.
fn write_current(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    write_unquoted(m, None, term).map(|_| true)
}

/// `write(+Stream, @Term)`: as `write/1`, to `Stream`. ISO 8.14.2.
fn write(m: &mut Machine, [stream, term]: [Term; 2]) -> Outcome {
    write_unquoted(m, Some(stream), term).map(|_| true)
}

/// `writeln(@Term)`: as `write/1`, and then a newline.
fn writeln_current(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    let id = write_unquoted(m, None, term)?;
    m.streams.write_char(id, '\n').map(|()| true)
}

/// `writeln(+Stream, @Term)`: as `write/2`, and then a newline.
fn writeln(m: &mut Machine, [stream, term]: [Term; 2]) -> Outcome {
    let id = write_unquoted(m, Some(stream), term)?;
    m.streams.write_char(id, '\n').map(|()| true)
}

/// `writeq(@Term)`: writes `Term` with operators, and with quotes where `read/1` needs them. ISO 8.14.2.
fn writeq_current(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    write_with(m, m.text_output(None)?, term, WriteOptions::writeq(m.syntax.notation()).into())
}

/// `writeq(+Stream, @Term)`: as `writeq/1`, to `Stream`. ISO 8.14.2.
fn writeq(m: &mut Machine, [stream, term]: [Term; 2]) -> Outcome {
    write_with(m, m.text_output(Some(stream))?, term, WriteOptions::writeq(m.syntax.notation()).into())
}

/// `write_canonical(@Term)`: writes `Term` so that it reads back whatever operators there are. ISO 8.14.2.
fn write_canonical_current(m: &mut Machine, [term]: [Term; 1]) -> Outcome {
    write_with(m, m.text_output(None)?, term, m.canonical_writing(term))
}

/// `write_canonical(+Stream, @Term)`: as `write_canonical/1`, to `Stream`. ISO 8.14.2.
fn write_canonical(m: &mut Machine, [stream, term]: [Term; 2]) -> Outcome {
    write_with(m, m.text_output(Some(stream))?, term, m.canonical_writing(term))
}

/// The options of `write_term/3`.
struct Request {
    how: Writing,
    refuses_cycles: bool,
    numbervars: Option<bool>,
    /// Whether `portray/1` or a `portray_goal` has a say.
    portray: bool,
    /// Whether attributes are shown.
    attributes: bool,
}

impl Request {
    fn parse(m: &Machine, list: Term) -> Result<Request> {
        let mut options = WriteOptions::plain(m.syntax.notation());
        options.unicode_escapes = m.flags.unicode_escapes;
        options.character_escapes = m.flags.syntax.character_escapes;
        let how = options.into();
        let mut request = Request { how, refuses_cycles: false, numbervars: None, portray: false, attributes: false };
        m.settings(list, "write_option")?.into_iter().try_for_each(|setting| request.set(m, setting))?;
        request.how.options.numbervars = request.numbervars.unwrap_or(request.portray);
        Ok(request)
    }

    fn set(&mut self, m: &Machine, setting: Setting) -> Result<()> {
        let options = &mut self.how.options;
        let swi = options.notation == Notation::Swi;
        match m.name(setting.name) {
            "quoted" => options.quoted = setting.boolean(m)?,
            "numbervars" => self.numbervars = Some(setting.boolean(m)?),
            "ignore_ops" => {
                options.ignore_ops = setting.boolean(m)?;
                if !swi {
                    (options.lists, options.brace_terms) = (!options.ignore_ops, !options.ignore_ops);
                }
            }
            "variable_names" => self.name_variables(m, setting)?,
            "max_depth" => {
                let depth = setting.integer()?;
                options.max_depth = (depth != 0).then(|| usize::try_from(depth).unwrap_or(0));
            }
            "priority" => {
                let priority = u16::try_from(setting.integer()?).ok().filter(|&priority| priority <= MAX_PRIORITY);
                options.priority =
                    priority.ok_or_else(|| setting.refuse(Error::domain("operator_priority", setting.value)))?;
            }
            "spacing" => {
                options.next_argument_spacing = setting
                    .choice(m, |name| matches!(name, "standard" | "next_argument").then_some(name != "standard"))?;
            }
            "space_args" => options.next_argument_spacing = setting.boolean(m)?,
            "no_lists" => options.lists = !setting.boolean(m)?,
            "dotlists" => {
                options.dotlists = setting.boolean(m)?;
                options.lists &= !options.dotlists;
            }
            "brace_terms" => options.brace_terms |= setting.boolean(m)?,
            "character_escapes" => options.character_escapes = setting.boolean(m)?,
            "character_escapes_unicode" => options.unicode_escapes = setting.boolean(m)?,
            "quote_non_ascii" => options.quote_above = if setting.boolean(m)? { '\u{FF}' } else { char::MAX },
            "back_quotes" => {
                let is_string = setting.choice(m, QuotedText::from_name)? == QuotedText::String;
                options.string_quote = if is_string { '`' } else { '"' };
            }
            "fullstop" => options.fullstop = setting.boolean(m)?,
            "nl" => options.nl = setting.boolean(m)?,
            "partial" => options.partial = setting.boolean(m)?,
            "cycles" => self.refuses_cycles = !setting.boolean(m)?,
            "module" => self.how.module = setting.atom()?,
            "portray" | "portrayed" => self.portray |= setting.boolean(m)?,
            "portray_goal" => self.portray = true,
            "attributes" => {
                let shown =
                    |name: &str| matches!(name, "ignore" | "dots" | "write" | "portray").then(|| name != "ignore");
                self.attributes = setting.choice(m, shown)?;
            }
            "namevars" => _ = setting.boolean(m)?,
            _ => setting.unknown()?,
        }
        Ok(())
    }

    /// The first name that a variable is given wins. ISO 7.10.5 as corrected in 2017.
    fn name_variables(&mut self, m: &Machine, setting: Setting) -> Result<()> {
        if setting.value.skip_list().1.is_var() {
            return Err(Error::instantiation());
        }
        let mut names = FxHashMap::default();
        for element in setting.value.expect_list().map_err(|error| setting.refuse(error))? {
            let pair = element.as_struct(Atom::EQUALS);
            if pair.map_or(element, |[name, _]| name).is_var() {
                return Err(Error::instantiation());
            }
            let [name, variable] =
                pair.ok_or_else(|| setting.refuse(Error::type_error("variable_assignment", element)))?;
            let text = m.name(name.expect_atom().map_err(|error| setting.refuse(error))?);
            if !m.flags.iso && !is_variable_name(text) {
                return Err(Error::domain("variable_name", name));
            }
            if variable.is_var() {
                names.entry(variable.deref()).or_insert_with(|| text.to_owned());
            }
        }
        self.how.replacements = names;
        Ok(())
    }
}

/// `'$write_term'(+Sink, @Term, +Options, ?Texts)`: writes to `current`, `stream(Stream)` or `string(String)`,
/// with each `Subterm-Text` of `Texts` written as `Text`. If `Texts` is unbound and the options call for hooks,
/// it only checks them, and fails.
fn write_term(m: &mut Machine, [sink, term, options, texts]: [Term; 4]) -> Outcome {
    let wrapped = sink.as_compound().filter(|sink| sink.arity() == 1);
    let is_string = wrapped.is_some_and(|sink| m.name(sink.name()) == "string");
    let argument = wrapped.map(|sink| sink.arg(0));
    write_with_options(m, argument, is_string, [term, options, texts])
        .map_err(|error| error.blaming(Functor::new(m.intern("write_term"), 2 + u32::from(argument.is_some()))))
}

fn write_with_options(
    m: &mut Machine,
    to: Option<Term>,
    is_string: bool,
    [term, options, texts]: [Term; 3],
) -> Outcome {
    if !is_string && to.is_some_and(Term::is_var) {
        return Err(Error::instantiation());
    }
    let mut request = Request::parse(m, options)?;
    let id = if is_string { None } else { Some(m.text_output(to)?) };
    if request.refuses_cycles && request.how.options.max_depth.is_none() && !m.is_acyclic(term) {
        return Err(Error::domain("cyclic_term", term));
    }
    if !texts.is_var() {
        for pair in texts.expect_list()? {
            let [subterm, text] = pair.as_struct(Atom::MINUS).ok_or_else(|| Error::expected("pair", pair))?;
            request.how.replacements.insert(subterm.deref(), m.text(text)?.to_string());
        }
    } else if request.portray || request.attributes {
        return Ok(false);
    }
    match (id, to) {
        (Some(id), _) => {
            request.how.options.preceded_by = m.streams[id].last_char().filter(|_| request.how.options.partial);
            write_with(m, id, term, request.how)
        }
        (None, string) => {
            let text = m.string(&m.term_text(term, &request.how)?)?;
            Ok(string.is_some_and(|string| m.unify(string, text)))
        }
    }
}
