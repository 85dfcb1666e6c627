//! Walks a term with a stack of what is still to write, choosing notation and brackets.
//!
//! Invariant: the stack grows with a term's depth, never with a list's length or an arity.

use std::fmt::{self, Write};

use super::cycles::Cuts;
use super::output::{After, Output};
use super::{Shape, TermView, WriteOptions, format_float, variable_name};
use crate::atom::Atom;
use crate::syntax::chars::{is_alphanumeric, is_plain_name, is_variable_name};
use crate::syntax::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Notation, Number, Operator, Operators};

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    /// The highest priority that needs no brackets.
    limit: u16,
    /// Whether it is an operator's operand, so that an atom that is an operator needs brackets.
    operand: bool,
    /// The priority of the operator that follows it directly, or `u16::MAX`.
    follower: u16,
    /// The operator that precedes it directly.
    leader: Option<Operator>,
    /// 1 for the whole term.
    depth: usize,
}

impl Place {
    fn enclosed(limit: u16, depth: usize) -> Self {
        Self { limit, operand: false, follower: u16::MAX, leader: None, depth }
    }

    fn argument(depth: usize) -> Self {
        Self::enclosed(ARGUMENT_PRIORITY, depth)
    }

    fn left_of(operator: Operator, depth: usize) -> Self {
        let enclosed = Self::enclosed(operator.left_limit(), depth);
        Self { operand: true, follower: operator.priority, ..enclosed }
    }

    fn right_of(operator: Operator, depth: usize) -> Self {
        let enclosed = Self::enclosed(operator.right_limit(), depth);
        Self { operand: true, leader: Some(operator), ..enclosed }
    }
}

enum Task<T> {
    Term(T, Place),
    /// The arguments of `compound` from `index` on, and the closing bracket.
    Arguments {
        compound: T,
        index: usize,
        arity: usize,
        depth: usize,
    },
    /// What follows an element of a list, given the list's tail.
    Tail(T, usize),
    Infix(Atom),
    Postfix(Atom),
    Closing(&'static str),
    /// The bracket after an operation that its priority alone would have let stand.
    Regrouped,
}

pub(super) struct Printer<'a, V: TermView> {
    out: Output<'a>,
    view: &'a V,
    operators: Operators<'a>,
    options: &'a WriteOptions,
    iso: bool,
    tasks: Vec<Task<V::Term>>,
    cuts: Cuts<V::Term>,
    /// Where a token is put together.
    scratch: String,
}

impl<'a, V: TermView> Printer<'a, V> {
    pub fn new(sink: &'a mut dyn Write, view: &'a V, operators: Operators<'a>, options: &'a WriteOptions) -> Self {
        Self {
            out: Output::new(sink, options),
            view,
            operators,
            options,
            iso: options.notation == Notation::Iso,
            tasks: Vec::new(),
            cuts: Cuts::none(),
            scratch: String::new(),
        }
    }

    pub fn print(mut self, term: V::Term) -> fmt::Result {
        if self.options.cycles && self.options.max_depth.is_none() {
            self.cuts = Cuts::find(self.view, term);
        }
        if self.cuts.terms.is_empty() {
            let operand = self.options.partial && self.options.priority < ARGUMENT_PRIORITY;
            self.term(term, Place { operand, ..Place::enclosed(self.options.priority, 1) })?;
            self.run()?;
        } else {
            self.cyclic(term)?;
        }
        if self.options.fullstop {
            self.out.token(".")?;
        }
        match (self.options.nl, self.options.fullstop) {
            (true, _) => self.out.raw("\n"),
            (false, true) => self.out.raw(" "),
            (false, false) => Ok(()),
        }
    }

    fn cyclic(&mut self, term: V::Term) -> fmt::Result {
        const EQUALS: Operator = Operator { priority: 700, specifier: crate::syntax::Specifier::Xfx };
        self.out.token("@(")?;
        self.term(term, Place::argument(1))?;
        self.run()?;
        for index in 0..self.cuts.terms.len() {
            self.comma()?;
            self.out.raw(if index == 0 { "[" } else { "" })?;
            self.cut_name(index)?;
            self.out.raw("=")?;
            let cut = self.cuts.terms[index];
            if let Shape::Compound(name, arity) = self.view.shape(cut) {
                self.compound(cut, name, arity, Place::right_of(EQUALS, 1))?;
            }
            self.run()?;
        }
        self.out.raw("])")
    }

    fn cut_name(&mut self, index: usize) -> fmt::Result {
        self.formatted(format_args!("S_{}", index + 1))
    }

    fn cut_index(&self, compound: V::Term) -> Option<usize> {
        if self.cuts.terms.is_empty() {
            return None;
        }
        self.cuts.index.get(&self.view.identity(compound)).copied()
    }

    fn run(&mut self) -> fmt::Result {
        /// Beyond this much unfinished work, the term may be cyclic in its left operand.
        const DEEP: usize = 256;
        while let Some(task) = self.tasks.pop() {
            if self.tasks.len() > DEEP {
                self.out.pulse()?;
            }
            match task {
                Task::Term(term, place) => self.term(term, place),
                Task::Arguments { compound, index, arity, depth } => self.arguments(compound, index, arity, depth),
                Task::Tail(tail, depth) => self.tail(tail, depth),
                Task::Infix(name) => self.infix(name),
                Task::Postfix(name) => self.atom(name),
                Task::Closing(bracket) => self.out.raw(bracket),
                Task::Regrouped => self.out.raw(")").map(|()| self.out.after = After::Regrouping),
            }?;
        }
        Ok(())
    }

    fn too_deep(&self, depth: usize) -> bool {
        self.options.max_depth.is_some_and(|limit| depth > limit)
    }

    fn term(&mut self, term: V::Term, place: Place) -> fmt::Result {
        if self.too_deep(place.depth) {
            return self.out.token("...");
        }
        match self.view.shape(term) {
            Shape::Variable(number) => self.formatted(format_args!("_{number}")),
            Shape::Verbatim(text) => self.out.token(&text),
            Shape::Number(number) => self.number(&number),
            Shape::String(text) if self.options.quoted => self.out.quoted(&text, self.options.string_quote),
            Shape::String(text) => self.out.token(&text),
            Shape::Atom(name) => {
                if place.operand && self.operators.is_operator(name) {
                    self.open_bracket()?;
                }
                self.atom(name)
            }
            Shape::Compound(name, arity) => match self.cut_index(term) {
                Some(index) => self.cut_name(index),
                None => self.compound(term, name, arity, place),
            },
        }
    }

    fn formatted(&mut self, token: fmt::Arguments<'_>) -> fmt::Result {
        self.scratch.clear();
        self.scratch.write_fmt(token)?;
        self.out.token(&self.scratch)
    }

    fn number(&mut self, number: &Number) -> fmt::Result {
        match number {
            Number::Integer(value) => self.formatted(format_args!("{value}")),
            Number::Big(value) => self.formatted(format_args!("{value}")),
            Number::Rational(over, under) => self.formatted(format_args!("{over}r{under}")),
            Number::Float(value) => {
                self.scratch.clear();
                format_float(*value, self.options.notation, &mut self.scratch);
                self.out.token(&self.scratch)
            }
        }
    }

    fn atom(&mut self, atom: Atom) -> fmt::Result {
        let name = self.view.name(atom);
        let is_exotic = || !name.is_ascii() && name.chars().any(|c| c > self.options.quote_above);
        if !self.options.quoted || matches!(atom, Atom::NIL | Atom::CURLY) || (is_plain_name(name) && !is_exotic()) {
            self.out.token(name)
        } else {
            self.out.quoted(name, '\'')
        }
    }

    fn open_bracket(&mut self) -> fmt::Result {
        self.tasks.push(Task::Closing(")"));
        self.out.token("(")
    }

    fn comma(&mut self) -> fmt::Result {
        self.out.raw(if self.options.next_argument_spacing { ", " } else { "," })
    }

    fn compound(&mut self, term: V::Term, name: Atom, arity: usize, place: Place) -> fmt::Result {
        let depth = place.depth + 1;
        match (name, arity) {
            (Atom::CONS, 2) if self.options.lists => {
                self.out.token("[")?;
                self.element(term, depth);
                return Ok(());
            }
            (Atom::CURLY, 1) if self.options.brace_terms => {
                let inside = Place::enclosed(MAX_PRIORITY, depth);
                self.tasks.push(Task::Closing("}"));
                self.tasks.push(Task::Term(self.view.argument(term, 0), inside));
                return self.out.token("{");
            }
            _ => {}
        }
        if let Some(variable) = self.numbered_variable(term, name, arity) {
            return self.out.token(&variable);
        }
        if let Some(operator) = self.operator(name, arity) {
            return self.operation(term, name, operator, place);
        }
        if name == Atom::CONS && arity == 2 && self.options.dotlists {
            self.out.token(".")?;
        } else {
            self.atom(name)?;
        }
        self.tasks.push(Task::Arguments { compound: term, index: 0, arity, depth });
        self.out.raw("(")
    }

    /// The name that `'$VAR'(N)` stands for.
    fn numbered_variable(&self, term: V::Term, name: Atom, arity: usize) -> Option<String> {
        if !self.options.numbervars || arity != 1 || name != Atom::NUMBERED_VAR {
            return None;
        }
        match self.view.shape(self.view.argument(term, 0)) {
            Shape::Number(Number::Integer(n @ 0..)) => Some(variable_name(n.unsigned_abs())),
            _ if self.iso => None,
            Shape::Number(Number::Integer(n)) => Some(format!("S_{}", n.unsigned_abs())),
            Shape::Atom(atom) => Some(self.view.name(atom)).filter(|name| is_variable_name(name)).map(String::from),
            _ => None,
        }
    }

    /// The operator that a compound is written with.
    fn operator(&self, name: Atom, arity: usize) -> Option<Operator> {
        if self.options.ignore_ops || arity > 2 || matches!(name, Atom::NIL | Atom::CURLY) {
            return None;
        }
        let meanings = self.operators.definitions(name);
        match arity {
            1 => meanings.get(Fixity::Prefix).or(meanings.get(Fixity::Postfix)),
            2 => meanings.get(Fixity::Infix),
            _ => None,
        }
    }

    fn operation(&mut self, term: V::Term, name: Atom, op: Operator, place: Place) -> fmt::Result {
        let fixity = op.specifier.fixity();
        // Where two operators of one priority could each take the other's operand, brackets go
        // against the order that the reader would choose.
        let ambiguous = if self.iso {
            fixity != Fixity::Postfix && op.right_limit() >= place.follower
        } else {
            fixity != Fixity::Prefix && place.leader.is_some_and(|l| l.priority <= op.left_limit())
        };
        if op.priority > place.limit {
            self.open_bracket()?;
        } else if ambiguous {
            self.tasks.push(Task::Regrouped);
            self.out.token("(")?;
        }
        let depth = place.depth + 1;
        let first = self.view.argument(term, 0);
        match fixity {
            Fixity::Prefix => return self.prefix(name, op, first, depth),
            Fixity::Postfix => self.tasks.push(Task::Postfix(name)),
            Fixity::Infix => {
                self.tasks.push(Task::Term(self.view.argument(term, 1), Place::right_of(op, depth)));
                self.tasks.push(Task::Infix(name));
            }
        }
        self.tasks.push(Task::Term(first, Place::left_of(op, depth)));
        Ok(())
    }

    fn prefix(&mut self, name: Atom, op: Operator, operand: V::Term, depth: usize) -> fmt::Result {
        self.atom(name)?;
        self.out.after = if name == Atom::MINUS { After::Minus } else { After::PrefixOperator };
        let mut place = Place::right_of(op, depth);
        if self.iso && name == Atom::MINUS && self.needs_brackets_after_minus(operand) {
            self.open_bracket()?;
            place = Place::enclosed(MAX_PRIORITY, depth);
        }
        self.tasks.push(Task::Term(operand, place));
        Ok(())
    }

    /// ISO reads `- 1` as a number, so it brackets whatever could start with a digit.
    fn needs_brackets_after_minus(&self, operand: V::Term) -> bool {
        match self.view.shape(operand) {
            Shape::Number(Number::Integer(value)) => value >= 0,
            Shape::Number(Number::Float(value)) => value.is_sign_positive(),
            Shape::Number(Number::Big(value) | Number::Rational(value, _)) => value > 0.into(),
            Shape::Compound(Atom::CONS, 2) if self.options.lists => false,
            Shape::Compound(name, arity) => {
                self.operator(name, arity).is_some_and(|op| op.specifier.fixity() != Fixity::Prefix)
            }
            _ => false,
        }
    }

    fn infix(&mut self, name: Atom) -> fmt::Result {
        let text = self.view.name(name);
        let spaced = match name {
            Atom::COMMA => return self.comma(),
            Atom::BAR if self.options.next_argument_spacing => return self.out.raw("| "),
            Atom::BAR => return self.out.raw("|"),
            _ => self.iso && text.starts_with(is_alphanumeric),
        };
        if spaced && self.out.after != After::Regrouping {
            self.out.raw(" ")?;
        }
        self.atom(name)?;
        if spaced || self.out.spaced { self.out.raw(" ") } else { Ok(()) }
    }

    fn arguments(&mut self, compound: V::Term, index: usize, arity: usize, depth: usize) -> fmt::Result {
        if index == arity {
            return self.out.raw(")");
        }
        if index > 0 {
            self.comma()?;
        }
        self.tasks.push(Task::Arguments { compound, index: index + 1, arity, depth });
        self.term(self.view.argument(compound, index), Place::argument(depth))
    }

    /// Each element of a list counts as one level deeper than the one before.
    fn element(&mut self, cell: V::Term, depth: usize) {
        self.tasks.push(Task::Tail(self.view.argument(cell, 1), depth));
        self.tasks.push(Task::Term(self.view.argument(cell, 0), Place::argument(depth)));
    }

    fn tail(&mut self, tail: V::Term, depth: usize) -> fmt::Result {
        match self.view.shape(tail) {
            Shape::Atom(Atom::NIL) => self.out.raw("]"),
            _ if self.too_deep(depth + 1) => self.out.raw("|...]"),
            Shape::Compound(Atom::CONS, 2) if self.cut_index(tail).is_none() => {
                self.element(tail, depth + 1);
                self.comma()
            }
            _ => {
                self.tasks.push(Task::Closing("]"));
                self.tasks.push(Task::Term(tail, Place::argument(depth)));
                self.out.raw("|")
            }
        }
    }
}
