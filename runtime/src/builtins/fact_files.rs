//! Makes the rows of a CSV or TSV file the facts of a predicate.
//!
//! Invariant: a file that is refused changes nothing.

use std::borrow::Cow;

use prolift_frontend::atom::{Atom, Functor};

use super::declarations::indicated;
use crate::database::{Place, Rows};
use crate::delimited::{self, CodePage, DecimalMark, Fault, Records};
use crate::error::{Error, Outcome, Part, Raised, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::only_char;

builtins! {
    "$load_facts" => load_facts,
    "$include_facts" => include_facts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldType {
    /// A number if it reads as one, and otherwise an atom.
    Any,
    Name,
    String,
    Integer,
    Float,
    Number,
}

const FIELD_TYPES: [(&str, FieldType); 6] = [
    ("any", FieldType::Any),
    ("atom", FieldType::Name),
    ("string", FieldType::String),
    ("integer", FieldType::Integer),
    ("float", FieldType::Float),
    ("number", FieldType::Number),
];

const TITLE_ADVICE: &str = "skip(Lines) passes over a title";

#[derive(Default)]
struct Options {
    has_header: bool,
    /// What the header must say, if that is given.
    column_names: Option<Vec<String>>,
    skipped_lines: usize,
    separator: Option<u8>,
    decimal_mark: Option<char>,
    code_page: Option<CodePage>,
    types: Vec<FieldType>,
}

impl Options {
    fn read(m: &Machine, list: Term, width: usize) -> Result<Options> {
        let mut options = Options { types: vec![FieldType::Any; width], ..Options::default() };
        for option in list.expect_list()? {
            if !m.is_ground(option) {
                return Err(Error::instantiation());
            }
            options.set(m, option).ok_or_else(|| Error::domain("fact_file_option", option))?;
        }
        Ok(options)
    }

    fn check_header(&self, fields: &[Cow<str>]) -> std::result::Result<(), String> {
        if fields.len() > 1 && fields[1..].iter().all(|field| field.is_empty()) {
            return Err(format!("the header names only the first column; {TITLE_ADVICE}"));
        }
        match self.column_names.iter().flatten().zip(fields).zip(1..).find(|((name, field), _)| name != field) {
            Some(((name, field), column)) => Err(format!("column {column} is called \"{field}\", not \"{name}\"")),
            None => Ok(()),
        }
    }

    fn set(&mut self, m: &Machine, option: Term) -> Option<()> {
        let option = option.as_compound().filter(|option| option.arity() == 1)?;
        let value = option.arg(0);
        match (m.name(option.name()), value.as_atom().map_or("", |name| m.name(name))) {
            ("header", word @ ("true" | "false")) => self.has_header = word == "true",
            ("header", _) => {
                let names = value.expect_list().ok()?.into_iter().map(|name| Some(m.name(name.as_atom()?).to_owned()));
                let names = names.collect::<Option<Vec<_>>>().filter(|names| names.len() == self.types.len())?;
                (self.has_header, self.column_names) = (true, Some(names));
            }
            ("skip", _) => self.skipped_lines = value.as_small()?.try_into().ok()?,
            ("separator", word) => {
                let separator = value.as_small().or(only_char(word).map(|c| u32::from(c).into()))?;
                self.separator = Some(u8::try_from(separator).ok().filter(|c| c.is_ascii() && !b"\"\n\r".contains(c))?);
            }
            ("decimal", word @ ("." | ",")) => self.decimal_mark = only_char(word),
            ("encoding", "utf8") => self.code_page = None,
            ("encoding", "iso_latin_1") => self.code_page = Some(CodePage::Latin1),
            ("encoding", "windows_1252") => self.code_page = Some(CodePage::Windows1252),
            ("types", _) => {
                let named =
                    |name: Term| FIELD_TYPES.iter().find(|known| Some(known.0) == name.as_atom().map(|a| m.name(a)));
                let types = value.expect_list().ok()?.into_iter().map(|name| named(name).map(|known| known.1));
                self.types = types.collect::<Option<Vec<_>>>().filter(|types| types.len() == self.types.len())?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// `'$load_facts'(+Path, +Module:Indicator, +Options)`: the rest of `load_facts/3`.
fn load_facts(m: &mut Machine, [path, indicator, options]: [Term; 3]) -> Outcome {
    m.touch_world()?;
    include_facts(m, [path, indicator, options])
}

/// `'$include_facts'(+Path, +Module:Indicator, +Options)`: the same, for a file that is part of the program.
fn include_facts(m: &mut Machine, [path, indicator, options]: [Term; 3]) -> Outcome {
    let (file, id) = (path.expect_atom()?, indicated(m, Atom::USER, indicator)?);
    let (_, functor) = m.database.key(id);
    if functor.arity == 0 {
        return Err(Error::domain("not_less_than_one", Term::count(0)));
    }
    let options = Options::read(m, options, functor.arity as usize)?;
    let bytes = std::fs::read(m.name(file)).map_err(|error| crate::os::refusal(&error, "open", "source_sink", path))?;
    let name = m.name(file).to_owned();
    m.loader.note_input(&name);
    let text = delimited::decode(bytes, options.code_page).map_err(|fault| refusal(&name, fault))?;
    let rows = read_rows(m, &text, file, functor, &options)?;
    m.define_table(id, rows).map(|()| true)
}

fn refusal(file: &str, Fault { line, cause }: Fault) -> Error {
    let parts = vec![file.to_owned().into(), Term::count(line as usize).into(), cause.into()];
    Raised::Formal { formal: Part::Compound("fact_file_error", parts), culprit: None, message: None }.into()
}

fn read_rows(m: &mut Machine, text: &str, file: Atom, functor: Functor, options: &Options) -> Result<Rows> {
    let (width, name) = (functor.arity as usize, m.name(file).to_owned());
    let mut records = Records::new(text, options.skipped_lines, options.separator, width);
    let likely = if records.separator == b';' { DecimalMark::MayBeComma } else { DecimalMark::LikelyPoint };
    let mark = options.decimal_mark.map_or(likely, DecimalMark::Given);
    let (mut rows, mut fields, mut is_header) = (Rows::new(width), Vec::new(), options.has_header);
    while let Some(line) = records.next(&mut fields, width).map_err(|fault| refusal(&name, fault))? {
        if fields.len() != width {
            let advice = if rows.len() == 0 && fields.len() == 1 { format!("; {TITLE_ADVICE}") } else { String::new() };
            let cause = format!("expected {width} fields, found {}{advice}", fields.len());
            return Err(refusal(&name, Fault { line, cause }));
        }
        if std::mem::take(&mut is_header) {
            options.check_header(&fields).map_err(|cause| refusal(&name, Fault { line, cause }))?;
            continue;
        }
        m.loader.note_progress(text.len() - records.unread(), text.len());
        let top = m.regs.h;
        let (head, first) = m.open_compound(functor.name, width)?;
        for (index, (field, &wanted)) in fields.iter().zip(&options.types).enumerate() {
            first.plus(index).write(value(m, field, wanted, mark)?.map_err(|problem| {
                let excerpt: String = field.chars().take(40).collect();
                refusal(&name, Fault { line, cause: format!("field {}, \"{excerpt}\", {problem}", index + 1) })
            })?);
        }
        m.add_row(&mut rows, head, width, Place { file, line, column: 1 })?;
        m.regs.h = top;
    }
    Ok(rows)
}

/// A field's term, or what is wrong with it.
fn value(
    m: &mut Machine,
    field: &str,
    wanted: FieldType,
    mark: DecimalMark,
) -> Result<std::result::Result<Term, &'static str>> {
    let numeral = match wanted {
        FieldType::Name => return Ok(Ok(m.atom(field))),
        FieldType::String => return m.string(field).map(Ok),
        FieldType::Any => delimited::numeral(field, mark),
        _ => delimited::numeral(without_padding(field), mark),
    };
    let Ok(mut numeral) = numeral else {
        return Ok(Err("can be read in two ways; give decimal('.') or decimal(','), or the field's type"));
    };
    if wanted == FieldType::Float {
        numeral = numeral.map(|text| if text.contains('.') { text } else { Cow::Owned(format!("{text}.0")) });
    }
    let number = match numeral {
        None if wanted == FieldType::Any => return Ok(Ok(m.atom(field))),
        None => return Ok(Err("is not a number")),
        Some(text) => m.parse_number_token(&text)?,
    };
    Ok(match number.map(|number| (number, number.view())) {
        None => Err("is too large for a float"),
        Some((_, View::Float(_))) if wanted == FieldType::Integer => Err("is not an integer"),
        Some((number, _)) => Ok(number),
    })
}

/// Takes off the plus sign and the zeros in front of what must be a number.
fn without_padding(field: &str) -> &str {
    let mut rest = field.strip_prefix('+').unwrap_or(field);
    while let Some(shorter) = rest.strip_prefix('0').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        rest = shorter;
    }
    rest
}
