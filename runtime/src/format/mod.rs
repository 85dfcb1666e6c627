//! The directives of `format/2`, from a template and its arguments to text.
//!
//! `~p`, `~k`, `~@` and `~W` need Prolog code, which a built-in cannot call. So a template that has them is
//! rendered twice: once to collect the goals, and again with what each goal printed.
//!
//! Invariant: no count in a template makes more than [`COUNT_LIMIT`] characters.

#![forbid(unsafe_code)]

mod columns;
mod numbers;
mod template;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::syntax::WriteOptions;

use self::columns::Page;
use self::numbers::{Grouping, Real};
pub use self::template::{COUNT_LIMIT, arguments_wanted};
use self::template::{Count, Directive, Piece, Pieces};
use crate::arithmetic::Number;
use crate::error::{Error, Result};
use crate::machine::Machine;
use crate::term::{Term, View};
use crate::text::char_of_code;

const DEFAULT_COLUMN_WIDTH: usize = 8;
const DECLARED_ARITY_LIMIT: u32 = 16;
const DEFAULT_PRECISION: usize = 6;
const DEFAULT_RADIX: usize = 8;

/// What stands in for the directives that run Prolog code.
pub enum Callbacks {
    /// The first pass: the goals met so far.
    Wanted(Vec<Term>),
    /// The second pass: a list of the strings that they printed.
    Answered(Term),
}

impl Machine {
    /// Appends the rendering of `template` to `out`, which starts at `column`. What comes before an error stays.
    pub fn render_format(
        &mut self,
        out: &mut String,
        column: u64,
        template: &str,
        arguments: Term,
        callbacks: &mut Callbacks,
    ) -> Result<()> {
        let rest = if arguments.skip_list().1.is_nil() { arguments } else { self.list(&[arguments])? };
        let mut renderer = Renderer { m: self, page: Page::new(out, column), rest, callbacks };
        for piece in Pieces::of(template) {
            match piece? {
                Piece::Literal(text) => renderer.page.text.push_str(text),
                Piece::Directive(directive) => renderer.directive(directive)?,
            }
            renderer.page.check_size()?;
        }
        if renderer.rest.is_nil() { Ok(()) } else { Err(misuse("too many arguments")) }
    }

    /// Whether `print/1` has no `portray/1` to ask and no options but its usual ones.
    pub(crate) fn prints_as_writeq(&mut self) -> bool {
        let (hook, flag) = (Functor::new(self.intern("portray"), 1), self.intern("print_write_options"));
        self.find_definition(Atom::USER, hook).is_none() && !self.database.settings.flags.contains_key(&flag)
    }
}

fn misuse(what: &'static str) -> Error {
    Error::formal("format", vec![what.into()])
}

fn wrong_argument(letter: char, found: Term) -> Error {
    Error::formal("format_argument_type", vec![letter.to_string().into(), found.into()])
}

struct Renderer<'a> {
    m: &'a mut Machine,
    page: Page<'a>,
    /// The arguments that no directive has taken.
    rest: Term,
    callbacks: &'a mut Callbacks,
}

impl Renderer<'_> {
    #[inline]
    fn argument(&mut self) -> Result<Term> {
        let (first, rest) = self.rest.as_cons().ok_or_else(|| misuse("not enough arguments"))?;
        self.rest = rest;
        Ok(first)
    }

    fn count(&mut self, count: Count) -> Result<Option<usize>> {
        let count = match count {
            Count::Absent => return Ok(None),
            Count::Given(count) => count,
            Count::FromArgument => {
                let given = self.argument()?.expect_integer().ok().and_then(|count| usize::try_from(count).ok());
                given.ok_or_else(|| misuse("no or negative integer for `*' argument"))?
            }
        };
        if count > COUNT_LIMIT { Err(Error::resource("format_count")) } else { Ok(Some(count)) }
    }

    fn directive(&mut self, Directive { count, letter }: Directive) -> Result<()> {
        let count = self.count(count)?;
        let notation = self.m.syntax.notation();
        match letter {
            'w' => self.write(|| WriteOptions::write(notation))?,
            'q' => self.write_term(WriteOptions::writeq(notation))?,
            'k' => self.callback("write_canonical", 1)?,
            'p' if self.m.prints_as_writeq() => self.write_term(WriteOptions::writeq(notation))?,
            'p' => self.callback("print", 1)?,
            'W' => self.callback("write_term", 2)?,
            '@' => self.callback("call", 1)?,
            'a' => self.atomic()?,
            's' => self.text(count)?,
            'c' => {
                let code = self.argument()?;
                self.page.repeat(
                    code.as_small().and_then(char_of_code).ok_or_else(|| wrong_argument('c', code))?,
                    count.unwrap_or(1),
                )?;
            }
            'd' | 'D' | 'I' | 'r' | 'R' => self.integer(letter, count)?,
            'e' | 'f' | 'g' => self.real(letter, count.unwrap_or(DEFAULT_PRECISION))?,
            'i' => _ = self.argument()?,
            '~' => self.page.text.push('~'),
            'n' => self.page.repeat('\n', count.unwrap_or(1))?,
            'N' if self.page.column() == 0 => {}
            'N' => self.page.text.push('\n'),
            't' => {
                let fill = count.map_or(Some(' '), |code| char::from_u32(code as u32));
                self.page.fill(fill.ok_or_else(|| Error::representation("character_code"))?);
            }
            '|' => self.page.stop_at(count.map(|column| column as u64))?,
            '+' => self.page.stop_after(count.unwrap_or(DEFAULT_COLUMN_WIDTH) as u64)?,
            _ => self.declared(letter, count)?,
        }
        Ok(())
    }

    /// `~w`, which does without the writer when it can.
    #[inline]
    fn write(&mut self, options: impl FnOnce() -> WriteOptions) -> Result<()> {
        let term = self.argument()?;
        if self.plain(term) { Ok(()) } else { self.m.write_term_to(self.page.text, term, &options().into()) }
    }

    fn write_term(&mut self, options: WriteOptions) -> Result<()> {
        let term = self.argument()?;
        self.m.write_term_to(self.page.text, term, &options.into())
    }

    /// Appends an atom, a string or a small integer, and refuses anything else.
    #[inline]
    fn plain(&mut self, term: Term) -> bool {
        match term.view() {
            View::Atom(atom) => self.page.text.push_str(self.m.name(atom)),
            View::String(text) => self.page.text.push_str(text.as_str()),
            View::Int(value) => numbers::push_small(self.page.text, value),
            _ => return false,
        }
        true
    }

    fn atomic(&mut self) -> Result<()> {
        let term = self.argument()?;
        match self.m.append_atomic(term, self.page.text) {
            true => Ok(()),
            false if term.is_var() && self.m.flags.iso => Err(Error::instantiation()),
            false => Err(wrong_argument('a', term)),
        }
    }

    fn text(&mut self, limit: Option<usize>) -> Result<()> {
        let term = self.argument()?;
        let text =
            self.m.text(term).ok().filter(|_| Number::of(term).is_none()).ok_or_else(|| wrong_argument('s', term))?;
        let end = limit.and_then(|limit| text.char_indices().nth(limit)).map_or(text.len(), |(end, _)| end);
        self.page.text.push_str(&text[..end]);
        Ok(())
    }

    /// A directive of `format_predicate/2`. It is a predicate of `'$format'` that is named after the letter.
    fn declared(&mut self, letter: char, count: Option<usize>) -> Result<()> {
        let (module, name) = (self.m.intern("$format"), self.m.intern(letter.encode_utf8(&mut [0; 4])));
        let database = &mut self.m.database;
        let arity = (1..=DECLARED_ARITY_LIMIT)
            .find(|&arity| {
                database.find(module, Functor::new(name, arity)).is_some_and(|id| database.get(id).is_defined())
            })
            .ok_or_else(|| Error::existence("format_character", letter.to_string()))?;
        let mut arguments = vec![count.map_or_else(|| self.m.atom("default"), Term::count)];
        for _ in 1..arity {
            arguments.push(self.argument()?);
        }
        let goal = self.m.compound(name, &arguments)?;
        self.ask("declared", &[goal])
    }

    fn callback(&mut self, name: &str, arity: usize) -> Result<()> {
        let arguments = (0..arity).map(|_| self.argument()).collect::<Result<Vec<_>>>()?;
        self.ask(name, &arguments)
    }

    fn ask(&mut self, name: &str, arguments: &[Term]) -> Result<()> {
        match self.callbacks {
            Callbacks::Wanted(goals) => goals.push(self.m.structure(name, arguments)?),
            Callbacks::Answered(texts) => {
                let (text, rest) = texts.as_cons().ok_or_else(|| Error::expected("list", *texts))?;
                *texts = rest;
                self.page.text.push_str(&self.m.text(text)?);
            }
        }
        Ok(())
    }

    fn integer(&mut self, letter: char, count: Option<usize>) -> Result<()> {
        let term = self.argument()?;
        if let ('d', None, Some(value)) = (letter, count, term.as_small()) {
            numbers::push_small(self.page.text, value);
            return Ok(());
        }
        let number = self.m.evaluate(term)?;
        let value = number.as_integer().ok_or_else(|| wrong_argument(letter, term))?;
        self.page.reserve(count.unwrap_or(0))?;
        let out = &mut *self.page.text;
        match letter {
            'd' => numbers::push_scaled(out, &value, count.unwrap_or(0), None),
            'D' => numbers::push_scaled(out, &value, count.unwrap_or(0), Some(Grouping { size: 3, separator: ',' })),
            'I' => numbers::push_scaled(out, &value, 0, Some(Grouping { size: count.unwrap_or(3), separator: '_' })),
            _ => {
                let radix = count.unwrap_or(DEFAULT_RADIX);
                if !(2..=36).contains(&radix) {
                    return Err(Error::domain("radix", Term::count(radix)));
                }
                let digits = value.in_radix(radix as u8);
                _ = if letter == 'r' { write!(out, "{digits}") } else { write!(out, "{digits:#}") };
            }
        }
        Ok(())
    }

    fn real(&mut self, letter: char, precision: usize) -> Result<()> {
        let term = self.argument()?;
        let number = self.m.evaluate(term)?;
        let value =
            number.as_ratio().map_or_else(|| Real::Float(number.to_f64()), |ratio| Real::Exact(ratio.into_owned()));
        if precision > numbers::PRECISION_LIMIT {
            return Err(Error::resource("format_count"));
        }
        match letter {
            'e' => value.push_exponential(self.page.text, precision),
            'f' => value.push_fixed(self.page.text, precision),
            _ => value.push_general(self.page.text, precision),
        }
        Ok(())
    }
}
