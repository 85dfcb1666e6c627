//! Gives lexemes their meaning: names become atoms, and variables and quoted text become terms.
//!
//! Invariant: nothing is read beyond a full stop, because the parser never peeks past one.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::lexer::{Lexeme, Lexer};
use super::{Fault, Input, TermBuilder, Variable};
use crate::atom::Atom;
use crate::syntax::chars::is_plain_name;
use crate::syntax::operators::Definitions;
use crate::syntax::{Number, Operators, Position, QuotedText};

pub(super) enum TokenKind<T> {
    /// An atom that is not a functor, with its meanings as an operator.
    Name(Atom, Definitions),
    /// An atom directly before `(`, which is the next token.
    Functor(Atom, Definitions),
    Number(Number),
    Variable(T),
    Text(T),
    Punctuation(u8),
    FullStop,
    EndOfInput,
}

pub(super) struct Token<T> {
    pub kind: TokenKind<T>,
    pub start: usize,
    pub end: usize,
}

pub(super) struct Tokens<'a, I, B: TermBuilder> {
    pub lexer: Lexer<'a, I>,
    pub builder: &'a mut B,
    pub operators: Operators<'a>,
    pub variables: Vec<Variable<B::Term>>,
    /// Indexes into `variables`, by name.
    by_name: HashTable<usize>,
    peeked: Option<Token<B::Term>>,
}

impl<'a, I: Input, B: TermBuilder> Tokens<'a, I, B> {
    pub fn new(lexer: Lexer<'a, I>, builder: &'a mut B, operators: Operators<'a>) -> Self {
        let (variables, by_name) = (Vec::new(), HashTable::new());
        Self { lexer, builder, operators, variables, by_name, peeked: None }
    }

    pub fn next(&mut self) -> Result<Token<B::Term>, Fault> {
        match self.peeked.take() {
            Some(token) => Ok(token),
            None => self.read(),
        }
    }

    pub fn peek(&mut self) -> Result<&Token<B::Term>, Fault> {
        let token = self.next()?;
        Ok(self.peeked.insert(token))
    }

    /// Makes `token` the next one again. Nothing may have been peeked since it was taken.
    pub fn put_back(&mut self, token: Token<B::Term>) {
        self.peeked = Some(token);
    }

    /// Takes the next token if it is the given punctuation.
    pub fn accept(&mut self, punctuation: u8) -> Result<bool, Fault> {
        let found = matches!(self.peek()?.kind, TokenKind::Punctuation(p) if p == punctuation);
        if found {
            self.peeked = None;
        }
        Ok(found)
    }

    /// Whether `(` comes directly after the last token read.
    pub fn bracket_follows(&mut self) -> bool {
        self.lexer.byte(self.lexer.at) == Some(b'(')
    }

    fn read(&mut self) -> Result<Token<B::Term>, Fault> {
        let kind = match self.lexer.next()? {
            Lexeme::Name => {
                let name = self.builder.intern(self.lexer.spelling());
                self.name(name, true)
            }
            Lexeme::Quoted(b'\'') => {
                // SWI-Prolog takes needless quotes to mean "not the operator".
                let name = self.builder.intern(&self.lexer.unquoted);
                let operator = self.lexer.flags.is_strict() || !is_plain_name(&self.lexer.unquoted);
                self.name(name, operator)
            }
            Lexeme::Quoted(b'"') => self.text(self.lexer.flags.double_quotes),
            Lexeme::Quoted(_) => self.text(self.lexer.flags.back_quotes),
            Lexeme::Variable => TokenKind::Variable(self.variable()),
            Lexeme::Number(number) => TokenKind::Number(number),
            Lexeme::Punctuation(byte) => TokenKind::Punctuation(byte),
            Lexeme::FullStop => TokenKind::FullStop,
            Lexeme::EndOfInput => TokenKind::EndOfInput,
        };
        Ok(Token { kind, start: self.lexer.start, end: self.lexer.at })
    }

    fn name(&mut self, name: Atom, may_be_operator: bool) -> TokenKind<B::Term> {
        // Under ISO only the comma token is the comma operator.
        let hidden = !may_be_operator || (name == Atom::COMMA && self.lexer.flags.is_strict());
        let meanings = if hidden { Definitions::default() } else { self.operators.definitions(name) };
        if self.bracket_follows() { TokenKind::Functor(name, meanings) } else { TokenKind::Name(name, meanings) }
    }

    fn text(&mut self, meaning: QuotedText) -> TokenKind<B::Term> {
        let (text, builder) = (self.lexer.unquoted.as_str(), &mut *self.builder);
        let element = |builder: &mut B, c: char| match meaning {
            QuotedText::Codes => builder.number(Number::Integer(u32::from(c).into())),
            _ => {
                let name = builder.intern(c.encode_utf8(&mut [0; 4]));
                builder.atom(name)
            }
        };
        TokenKind::Text(match meaning {
            QuotedText::String => builder.string(text),
            QuotedText::Atom => {
                let name = builder.intern(text);
                return self.name(name, self.lexer.flags.is_strict());
            }
            _ if text.is_empty() => builder.atom(Atom::NIL),
            QuotedText::Codes | QuotedText::Chars => {
                let elements: Vec<_> = text.chars().map(|c| element(builder, c)).collect();
                let nil = builder.atom(Atom::NIL);
                builder.list(&elements, nil)
            }
        })
    }

    fn variable(&mut self) -> B::Term {
        let name = self.lexer.spelling();
        if name == "_" {
            return self.builder.variable();
        }
        let variables = &mut self.variables;
        let hash = FxBuildHasher.hash_one(name);
        if let Some(&index) = self.by_name.find(hash, |&index| *variables[index].name == *name) {
            variables[index].occurrences += 1;
            return variables[index].term.clone();
        }
        let term = self.builder.variable();
        let position = Position { offset: self.lexer.start, ..Position::START };
        variables.push(Variable { name: name.into(), term: term.clone(), position, occurrences: 1 });
        let rehash = |&index: &usize| FxBuildHasher.hash_one(&*variables[index].name);
        self.by_name.insert_unique(hash, variables.len() - 1, rehash);
        term
    }
}
