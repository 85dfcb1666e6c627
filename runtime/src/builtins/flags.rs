//! Prolog flags by name.
//!
//! A flag is one that the runtime acts on, a fact about the system, or a term that only Prolog code reads.
//! The last kind has a default here and is stored only once it is set, so start-up builds no table.

use prolift_frontend::atom::Atom;
use prolift_frontend::syntax::QuotedText;

use crate::database::{FlagType, MAX_PREDICATE_ARITY, StoredFlag};
use crate::error::{Error, Outcome, Part, Result};
use crate::flags::{Flags, OccursCheck, OnInfinity, OnUndefined, OnUnderflow, Unknown};
use crate::machine::Machine;
use crate::term::cell::MAX_ARITY;
use crate::term::{Term, View};

builtins! {
    "set_prolog_flag" => set_prolog_flag,
    "create_prolog_flag" => create_prolog_flag,
    "$prolog_flag" => prolog_flag,
    "$prolog_flag_names" => prolog_flag_names,
}

#[derive(Clone, Copy)]
enum Definition {
    /// A boolean that the runtime acts on.
    Switch(fn(&mut Flags) -> &mut bool),
    /// One of several atoms, which the runtime acts on. Setting gives `None` for any other.
    Choice(fn(&Flags) -> &'static str, fn(&mut Flags, &str) -> Option<()>),
    StackLimit,
    Fixed(fn(&mut Machine) -> Result<Term>),
    /// A term with this default.
    Stored(FlagType, fn(&mut Machine) -> Result<Term>),
}

macro_rules! choice {
    ($type:ident, $($field:ident).+) => {
        Definition::Choice(
            |flags| flags.$($field).+.name(),
            |flags, name| $type::from_name(name).map(|value| flags.$($field).+ = value),
        )
    };
}

use Definition::{Fixed, Stored, Switch};
use FlagType::{Any, Boolean, Name};

const ON: Definition = Stored(Boolean, |_| Ok(Term::atom(Atom::TRUE)));
const OFF: Definition = Stored(Boolean, |_| Ok(Term::atom(Atom::FALSE)));
const NO: Definition = Fixed(|_| Ok(Term::atom(Atom::FALSE)));

/// The release of SWI-Prolog that the default dialect follows.
const VERSION: [usize; 3] = [9, 0, 4];

static DEFINITIONS: &[(&str, Definition)] = &[
    ("bounded", NO),
    ("max_integer", Fixed(|m| m.integer(i64::MAX))),
    ("min_integer", Fixed(|m| m.integer(i64::MIN))),
    ("integer_rounding_function", Fixed(|m| Ok(m.atom("toward_zero")))),
    ("max_arity", Fixed(|m| Ok(if m.flags.iso { Term::count(MAX_ARITY as usize) } else { m.atom("unbounded") }))),
    ("char_conversion", Switch(|flags| &mut flags.char_conversion)),
    ("debug", OFF),
    ("unknown", choice!(Unknown, unknown)),
    ("double_quotes", choice!(QuotedText, syntax.double_quotes)),
    ("back_quotes", choice!(QuotedText, syntax.back_quotes)),
    ("character_escapes_unicode", Switch(|flags| &mut flags.unicode_escapes)),
    ("character_escapes", Switch(|flags| &mut flags.syntax.character_escapes)),
    ("var_prefix", Switch(|flags| &mut flags.syntax.var_prefix)),
    ("iso", Switch(|flags| &mut flags.iso)),
    ("autoload", Switch(|flags| &mut flags.autoload)),
    ("protect_static_code", Switch(|flags| &mut flags.protect_static_code)),
    ("prefer_rationals", Switch(|flags| &mut flags.prefer_rationals)),
    ("occurs_check", choice!(OccursCheck, occurs_check)),
    ("float_overflow", choice!(OnInfinity, float_overflow)),
    ("float_zero_div", choice!(OnInfinity, float_zero_div)),
    ("float_undefined", choice!(OnUndefined, float_undefined)),
    ("float_underflow", choice!(OnUnderflow, float_underflow)),
    ("float_rounding", Fixed(|m| Ok(m.atom("to_nearest")))),
    ("float_min", Fixed(|m| m.float(f64::MIN_POSITIVE))),
    ("float_max", Fixed(|m| m.float(f64::MAX))),
    ("stack_limit", Definition::StackLimit),
    ("max_tagged_integer", Fixed(|m| m.integer(prolift_frontend::term::SMALL_MAX))),
    ("min_tagged_integer", Fixed(|m| m.integer(prolift_frontend::term::SMALL_MIN))),
    ("max_procedure_arity", Fixed(|_| Ok(Term::count(MAX_PREDICATE_ARITY as usize)))),
    ("max_char_code", Fixed(|_| Ok(Term::count(char::MAX as usize)))),
    ("address_bits", Fixed(|_| Ok(Term::count(usize::BITS as usize)))),
    ("dialect", Fixed(|m| Ok(m.atom("swi")))),
    ("version", Fixed(|_| Ok(Term::count(VERSION[0] * 10_000 + VERSION[1] * 100 + VERSION[2])))),
    ("version_data", Fixed(version_data)),
    ("prolift_version", Fixed(|m| Ok(m.atom(env!("CARGO_PKG_VERSION"))))),
    ("unix", Fixed(|_| Ok(boolean(cfg!(unix))))),
    ("arch", Fixed(|m| Ok(m.atom(&format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS))))),
    ("threads", NO),
    ("argv", Stored(Any, arguments)),
    ("os_argv", Stored(Any, arguments)),
    ("executable", Fixed(executable)),
    ("pid", Fixed(|m| m.touch_world().map(|()| Term::count(std::process::id() as usize)))),
    ("cpu_count", Stored(FlagType::Integer, cpu_count)),
    ("tmp_dir", Stored(Name, |m| m.touch_world().map(|()| m.atom(&std::env::temp_dir().to_string_lossy())))),
    ("encoding", Stored(Name, |m| Ok(m.atom("utf8")))),
    ("verbose", Stored(Name, |m| Ok(m.atom("normal")))),
    ("verbose_load", Stored(Name, |m| Ok(m.atom("silent")))),
    ("access_level", Stored(Name, |_| Ok(Term::atom(Atom::USER)))),
    ("on_error", Stored(Name, |m| Ok(m.atom("print")))),
    ("on_warning", Stored(Name, |m| Ok(m.atom("print")))),
    ("write_attributes", Stored(Name, |_| Ok(Term::atom(Atom::IGNORE)))),
    ("rational_syntax", Stored(Name, |m| Ok(m.atom("compatibility")))),
    ("table_space", Stored(FlagType::Integer, |m| Ok(Term::count(m.stack_limit())))),
    ("print_write_options", Stored(Any, |m| m.parse_term("[portray(true),numbervars(true),quoted(true)]"))),
    ("answer_write_options", Stored(Any, answer_write_options)),
    ("debugger_write_options", Stored(Any, answer_write_options)),
    ("gc", ON),
    ("last_call_optimisation", ON),
    ("optimise_unify", ON),
    ("generate_debug_info", ON),
    ("debug_on_error", ON),
    ("report_error", ON),
    ("optimise", OFF),
    ("xref", OFF),
    ("tty_control", OFF),
    ("color_term", OFF),
];

fn boolean(value: bool) -> Term {
    Term::atom(if value { Atom::TRUE } else { Atom::FALSE })
}

fn version_data(m: &mut Machine) -> Result<Term> {
    let [major, minor, patch] = VERSION.map(Term::count);
    m.structure("swi", &[major, minor, patch, Term::NIL])
}

fn arguments(m: &mut Machine) -> Result<Term> {
    m.touch_world()?;
    m.list_of_constants(m.database.settings.arguments.clone(), Term::NIL, |m, argument| m.atom(&argument))
}

fn executable(m: &mut Machine) -> Result<Term> {
    m.touch_world()?;
    Ok(m.atom(&std::env::current_exe().unwrap_or_default().to_string_lossy()))
}

fn cpu_count(m: &mut Machine) -> Result<Term> {
    m.touch_world().map(|()| Term::count(std::thread::available_parallelism().map_or(1, usize::from)))
}

fn answer_write_options(m: &mut Machine) -> Result<Term> {
    m.parse_term("[quoted(true),portray(true),max_depth(10),spacing(next_argument)]")
}

fn definition(m: &Machine, name: Atom) -> Option<Definition> {
    let name = m.name(name);
    DEFINITIONS.iter().find(|&&(known, _)| known == name).map(|&(_, definition)| definition)
}

/// ISO spells the values of its own two switches `on` and `off`.
fn is_iso_switch(m: &Machine, name: Atom) -> bool {
    m.flags.iso && matches!(m.name(name), "debug" | "char_conversion")
}

fn as_boolean(m: &Machine, value: Term) -> Option<bool> {
    match m.name(value.as_atom()?) {
        "true" | "on" => Some(true),
        "false" | "off" => Some(false),
        _ => None,
    }
}

/// `'$prolog_flag'(+Name, ?Value)`: the value of one flag. Fails if there is no such flag.
fn prolog_flag(m: &mut Machine, [flag, value]: [Term; 2]) -> Outcome {
    let name = flag.expect_atom()?;
    let mut found = match m.database.settings.flags.get(&name) {
        Some(stored) => m.restore(&stored.value.clone())?,
        None => match definition(m, name) {
            Some(Switch(field)) => boolean(*field(&mut m.flags)),
            Some(Definition::Choice(get, _)) => m.atom(get(&m.flags)),
            Some(Definition::StackLimit) => Term::count(m.stack_limit()),
            Some(Fixed(make) | Stored(_, make)) => make(m)?,
            None => return Ok(false),
        },
    };
    if is_iso_switch(m, name) {
        found = m.atom(if found == boolean(true) { "on" } else { "off" });
    }
    Ok(m.unify(value, found))
}

/// `'$prolog_flag_names'(-Names)`: every flag.
fn prolog_flag_names(m: &mut Machine, [names]: [Term; 1]) -> Outcome {
    let created = m.database.settings.flags.keys().filter(|&&name| definition(m, name).is_none());
    let created: Vec<_> = created.map(|&name| Term::atom(name)).collect();
    let created = m.list(&created)?;
    let list = m.list_of_constants(DEFINITIONS, created, |m, (name, _)| m.atom(name))?;
    Ok(m.unify(names, list))
}

/// `set_prolog_flag(+Flag, +Value)`: changes a flag. Outside ISO mode an unknown one is created. ISO 8.17.1.
fn set_prolog_flag(m: &mut Machine, [flag, value]: [Term; 2]) -> Outcome {
    if value.is_var() {
        return Err(Error::instantiation());
    }
    let name = flag.expect_atom()?;
    let wrong = |m: &Machine, otherwise| match m.flags.iso {
        true => Error::domain("flag_value", Part::Compound("+", vec![flag.into(), value.into()])),
        false => otherwise,
    };
    let kind = match (m.database.settings.flags.get(&name), definition(m, name)) {
        (Some(StoredFlag { is_fixed: true, .. }), _) | (None, Some(Fixed(_))) => {
            return Err(Error::permission("modify", "flag", flag));
        }
        (Some(&StoredFlag { kind, .. }), _) | (None, Some(Stored(kind, _))) => kind,
        (None, Some(Switch(field))) => {
            *field(&mut m.flags) = as_boolean(m, value).ok_or_else(|| wrong(m, Error::type_error("bool", value)))?;
            return Ok(true);
        }
        (None, Some(Definition::Choice(_, set))) => {
            let outcome = value.as_atom().and_then(|value| set(&mut m.flags, m.atoms.name(value)));
            if m.flags.occurs_check != OccursCheck::False {
                m.prepare_occurs_check();
            }
            return outcome
                .map(|()| true)
                .ok_or_else(|| wrong(m, Error::formal("domain_error", vec![flag.into(), value.into()])));
        }
        (None, Some(Definition::StackLimit)) => {
            let bytes = value.expect_integer()?.max(0) as usize;
            m.set_stack_limit(bytes);
            m.database.settings.stack_limit = Some(bytes);
            return Ok(true);
        }
        (None, None) if m.flags.iso => return Err(Error::domain("prolog_flag", flag)),
        (None, None) => type_of(m, value),
    };
    let value = conform(m, kind, value).map_err(|error| wrong(m, error))?;
    store(m, name, value, kind, false)
}

/// `create_prolog_flag(+Flag, +Value, +Options)`: makes a flag. The options are `type/1`, `access(read_only)`
/// and `keep(true)`, which leaves a flag that exists as it is.
fn create_prolog_flag(m: &mut Machine, [flag, value, options]: [Term; 3]) -> Outcome {
    let name = flag.expect_atom()?;
    let (mut kind, mut is_fixed, mut keeps) = (type_of(m, value), false, false);
    for option in options.expect_list()? {
        let option = option.expect_compound()?;
        let Some(setting) = option.args().next().and_then(Term::as_atom) else { continue };
        match (m.name(option.name()), m.name(setting)) {
            ("type", "boolean") => kind = Boolean,
            ("type", "atom") => kind = Name,
            ("type", "integer") => kind = FlagType::Integer,
            ("type", _) => kind = Any,
            ("access", access) => is_fixed = access == "read_only",
            ("keep", keep) => keeps = keep == "true",
            _ => {}
        }
    }
    let is_defined = definition(m, name).is_some();
    if keeps && (is_defined || m.database.settings.flags.contains_key(&name)) {
        return Ok(true);
    }
    if is_defined {
        return set_prolog_flag(m, [flag, value]);
    }
    let value = conform(m, kind, value)?;
    store(m, name, value, kind, is_fixed)
}

fn type_of(m: &Machine, value: Term) -> FlagType {
    match value.view() {
        View::Atom(Atom::TRUE | Atom::FALSE) => Boolean,
        View::Atom(name) if m.is_proper_atom(name) => Name,
        View::Int(_) => FlagType::Integer,
        _ => Any,
    }
}

fn conform(m: &Machine, kind: FlagType, value: Term) -> Result<Term> {
    match kind {
        Boolean => as_boolean(m, value).map(boolean).ok_or_else(|| Error::expected("bool", value)),
        Name => value.expect_atom().map(|_| value),
        FlagType::Integer => value.expect_integer().map(|_| value),
        Any => Ok(value),
    }
}

fn store(m: &mut Machine, name: Atom, value: Term, kind: FlagType, is_fixed: bool) -> Outcome {
    let value = m.store(value)?;
    m.database.settings.flags.insert(name, StoredFlag { value, kind, is_fixed });
    Ok(true)
}
