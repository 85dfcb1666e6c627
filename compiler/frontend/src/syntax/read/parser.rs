//! An operator-precedence parser with its own stacks, so depth costs heap only. ISO 6.3.
//!
//! It alternates between wanting an operand and having one. Brackets that are still open are
//! `frames`; operators that still want their right operand are `pending`; finished arguments,
//! elements and left operands are `terms`. Each frame owns the tops of the other two stacks.

use std::ops::Range;

use smallvec::SmallVec;

use super::layout::Form;
use super::tokens::{Token, TokenKind, Tokens};
use super::{Fault, Input, TermBuilder, Unplaced};
use crate::atom::Atom;
use crate::syntax::SyntaxErrorKind as Kind;
use crate::syntax::operators::Definitions;
use crate::syntax::{ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Notation, Number, Operator, Specifier};

/// ISO 6.3.1.3: an operator standing as an atom is no valid operand of any other.
const BARE_OPERATOR: u16 = MAX_PRIORITY + 1;

/// Most systems read `:- dynamic a/1.`, though ISO has no such operators. Allowing them only
/// directly after the `:-` of a directive changes the meaning of no valid text.
const DECLARATIONS: [&str; 7] =
    ["dynamic", "discontiguous", "multifile", "initialization", "meta_predicate", "public", "table"];
const DECLARATION: Operator = Operator { priority: 1150, specifier: Specifier::Fx };

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    FullStop,
    Optional,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Clause,
    Parentheses,
    Braces,
    /// With the functor's name and where that starts.
    Arguments(Atom, usize),
    Elements,
    Tail,
}

#[derive(Clone, Copy)]
struct Frame {
    context: Context,
    start: usize,
    pending: usize,
    terms: usize,
}

#[derive(Clone, Copy)]
struct Pending {
    name: Atom,
    operator: Operator,
    /// What an infix operator means if no operand turns up.
    postfix: Option<Operator>,
    start: usize,
    end: usize,
}

struct Operand<T> {
    term: T,
    priority: u16,
    start: usize,
}

enum State<T> {
    WantOperand,
    Have(Operand<T>),
    Done(T),
}

type Step<T> = Result<State<T>, Fault>;

pub(super) struct Parser<'a, I, B: TermBuilder> {
    tokens: Tokens<'a, I, B>,
    strict: bool,
    ending: Ending,
    frame: Frame,
    /// The frames around `frame`.
    frames: SmallVec<[Frame; 8]>,
    pending: SmallVec<[Pending; 16]>,
    terms: SmallVec<[B::Term; 32]>,
}

impl<'a, I: Input, B: TermBuilder> Parser<'a, I, B> {
    pub fn new(tokens: Tokens<'a, I, B>, notation: Notation, ending: Ending) -> Self {
        Self {
            tokens,
            strict: notation == Notation::Iso,
            ending,
            frame: Frame { context: Context::Clause, start: 0, pending: 0, terms: 0 },
            frames: SmallVec::new(),
            pending: SmallVec::new(),
            terms: SmallVec::new(),
        }
    }

    pub fn clause(mut self) -> Unplaced<B::Term> {
        let mut start = 0;
        let outcome = self.term(&mut start);
        self.tokens.lexer.skip_clause();
        let Tokens { lexer, variables, .. } = self.tokens;
        Unplaced { outcome, variables, start, end: lexer.at, recorder: lexer.recorder }
    }

    fn term(&mut self, start: &mut usize) -> Result<Option<B::Term>, Fault> {
        let first = self.tokens.peek()?;
        *start = first.start;
        if matches!(first.kind, TokenKind::EndOfInput) {
            return Ok(None);
        }
        let mut state = State::WantOperand;
        loop {
            state = match state {
                State::WantOperand => self.operand()?,
                State::Have(operand) => self.after_operand(operand)?,
                State::Done(term) => return Ok(Some(term)),
            };
        }
    }

    fn record(&mut self, form: Form, range: Range<usize>) {
        if let Some(recorder) = &mut self.tokens.lexer.recorder {
            recorder.subterm(form, range);
        }
    }

    fn primary(&mut self, term: B::Term, form: Form, range: Range<usize>) -> State<B::Term> {
        let start = range.start;
        self.record(form, range);
        State::Have(Operand { term, priority: 0, start })
    }

    fn operand(&mut self) -> Step<B::Term> {
        let Token { kind, start, end } = self.tokens.next()?;
        match kind {
            TokenKind::Variable(term) => Ok(self.primary(term, Form::Primitive, start..end)),
            TokenKind::Text(term) => Ok(self.primary(term, Form::Text, start..end)),
            TokenKind::Number(number) => Ok(self.number(number, start..end)),
            TokenKind::Functor(name, _) => self.open_arguments(name, start),
            TokenKind::Name(name, meanings) => self.name(name, meanings, start, end),
            TokenKind::Punctuation(b'(') => Ok(self.open(Context::Parentheses, start)),
            TokenKind::Punctuation(b'[') => self.open_or_atom(Context::Elements, b']', start),
            TokenKind::Punctuation(b'{') => self.open_or_atom(Context::Braces, b'}', start),
            _ => self.missing_operand(Token { kind, start, end }),
        }
    }

    fn name(&mut self, name: Atom, meanings: Definitions, start: usize, end: usize) -> Step<B::Term> {
        if name == Atom::MINUS
            && let Some(number) = self.negative_number(start)?
        {
            return Ok(number);
        }
        if let Some(operator) = meanings.get(Fixity::Prefix).or_else(|| self.declaration(meanings)) {
            self.pending.push(Pending { name, operator, postfix: None, start, end });
            return Ok(State::WantOperand);
        }
        let follower = meanings.get(Fixity::Infix).or(meanings.get(Fixity::Postfix));
        if !self.strict
            && let Some(follower) = follower
            && self.last_pending().is_some_and(|last| last.gives_way_to(follower))
        {
            return self.missing_operand(Token { kind: TokenKind::Name(name, meanings), start, end });
        }
        Ok(self.atom(name, meanings.any(), start..end))
    }

    fn atom(&mut self, name: Atom, is_operator: bool, range: Range<usize>) -> State<B::Term> {
        let start = range.start;
        self.record(Form::Primitive, range);
        let priority = if is_operator && self.strict { BARE_OPERATOR } else { 0 };
        State::Have(Operand { term: self.tokens.builder.atom(name), priority, start })
    }

    fn number(&mut self, number: Number, range: Range<usize>) -> State<B::Term> {
        let term = self.tokens.builder.number(number);
        self.primary(term, Form::Primitive, range)
    }

    /// ISO lets layout stand between the sign and the digits; SWI-Prolog does not.
    fn negative_number(&mut self, sign: usize) -> Result<Option<State<B::Term>>, Fault> {
        let next = self.tokens.next()?;
        match next.kind {
            TokenKind::Number(number) if self.strict || next.start == sign + 1 => {
                return Ok(Some(self.number(number.negated(), sign..next.end)));
            }
            _ => self.tokens.put_back(next),
        }
        Ok(None)
    }

    /// The operator that the name just read stands for, if it starts a declaration.
    fn declaration(&mut self, meanings: Definitions) -> Option<Operator> {
        let [neck] = self.pending.as_slice() else { return None };
        let directive = neck.operator == Operator { priority: MAX_PRIORITY, specifier: Specifier::Fx };
        if !directive || !self.strict || !self.frames.is_empty() || meanings.any() {
            return None;
        }
        let lexer = &mut self.tokens.lexer;
        let next = lexer.span(lexer.at, char::is_whitespace);
        let operand = lexer.char(next).is_some_and(|c| c.is_alphabetic() || "'([".contains(c));
        (operand && DECLARATIONS.contains(&lexer.spelling())).then_some(DECLARATION)
    }

    fn last_pending(&self) -> Option<Pending> {
        self.pending[self.frame.pending..].last().copied()
    }

    /// No operand came before `token`, so the last operator must have been an atom or postfix.
    fn missing_operand(&mut self, token: Token<B::Term>) -> Step<B::Term> {
        let last = self.last_pending();
        let state = match last {
            Some(last) if last.operator.specifier.fixity() == Fixity::Prefix => {
                self.pending.pop();
                self.atom(last.name, true, last.start..last.end)
            }
            Some(last @ Pending { postfix: Some(operator), start, .. }) => {
                self.pending.pop();
                let term = self.pop_term();
                self.postfix(Operand { term, priority: 0, start }, Pending { operator, ..last })?
            }
            _ => {
                let operator = last.filter(|last| last.name != Atom::COMMA);
                return Err(match (token.kind, operator) {
                    (TokenKind::EndOfInput, _) if self.ending == Ending::FullStop => Kind::EndOfFile.at(token.start),
                    (TokenKind::Punctuation(p @ (b',' | b'|')), None) => {
                        Kind::QuotedPunctuation(p.into()).at(token.start)
                    }
                    (_, Some(operator)) => Kind::OperatorBalance.at(operator.start),
                    (TokenKind::Punctuation(p), _) => Kind::CannotStartTerm(p.into()).at(token.start),
                    _ => Kind::EndOfClause.at(token.start),
                });
            }
        };
        self.tokens.put_back(token);
        Ok(state)
    }

    fn open(&mut self, context: Context, start: usize) -> State<B::Term> {
        let frame = Frame { context, start, pending: self.pending.len(), terms: self.terms.len() };
        self.frames.push(std::mem::replace(&mut self.frame, frame));
        State::WantOperand
    }

    fn open_arguments(&mut self, name: Atom, start: usize) -> Step<B::Term> {
        let bracket = self.tokens.next()?.start;
        if !self.strict && self.tokens.accept(b')')? {
            let term = self.tokens.builder.compound(name, &[]);
            return Ok(self.primary(
                term,
                Form::Compound { name: start..bracket, arity: 0 },
                start..self.tokens.lexer.at,
            ));
        }
        Ok(self.open(Context::Arguments(name, start), bracket))
    }

    /// After `[` or `{`, which with `closing` may spell an atom.
    fn open_or_atom(&mut self, context: Context, closing: u8, start: usize) -> Step<B::Term> {
        if !self.tokens.accept(closing)? {
            return Ok(self.open(context, start));
        }
        let name = if closing == b']' { Atom::NIL } else { Atom::CURLY };
        if self.tokens.bracket_follows() {
            return self.open_arguments(name, start);
        }
        Ok(self.atom(name, false, start..self.tokens.lexer.at))
    }

    fn after_operand(&mut self, operand: Operand<B::Term>) -> Step<B::Term> {
        let Token { kind, start, end } = self.tokens.next()?;
        let context = self.frame.context;
        let in_list = matches!(context, Context::Elements | Context::Tail);
        let separated = in_list || matches!(context, Context::Arguments(..));
        match kind {
            TokenKind::Name(name, meanings) | TokenKind::Functor(name, meanings) => {
                match (meanings.get(Fixity::Infix), meanings.get(Fixity::Postfix)) {
                    (Some(operator), postfix) => self.infix(operand, Pending { name, operator, postfix, start, end }),
                    (None, Some(operator)) => {
                        self.postfix(operand, Pending { name, operator, postfix: None, start, end })
                    }
                    (None, None) => Err(Kind::OperatorExpected.at(start)),
                }
            }
            TokenKind::Punctuation(b',' | b'|') if context == Context::Tail => Err(Kind::ListRest.at(start)),
            TokenKind::Punctuation(b',') if separated => self.separate(operand, context),
            TokenKind::Punctuation(b'|') if in_list => self.separate(operand, Context::Tail),
            TokenKind::Punctuation(p @ (b',' | b'|')) => {
                let (name, operator) = match p {
                    b',' => (Atom::COMMA, Some(Operator::COMMA)),
                    _ => (Atom::BAR, self.tokens.operators.get(Atom::BAR, Fixity::Infix)),
                };
                let operator = operator.ok_or(Kind::OperatorExpected.at(start))?;
                self.infix(operand, Pending { name, operator, postfix: None, start, end })
            }
            TokenKind::Punctuation(p @ (b')' | b']' | b'}')) => self.close(operand, p, start),
            TokenKind::EndOfInput if self.ending == Ending::FullStop => Err(Kind::EndOfFile.at(start)),
            TokenKind::FullStop | TokenKind::EndOfInput => match context {
                Context::Clause => Ok(State::Done(self.finish(operand, MAX_PRIORITY)?)),
                Context::Braces => Err(Kind::Unclosed('{').at(self.frame.start)),
                _ => Err(Kind::Unclosed(if in_list { '[' } else { '(' }).at(self.frame.start)),
            },
            _ => Err(Kind::OperatorExpected.at(start)),
        }
    }

    fn infix(&mut self, left: Operand<B::Term>, pending: Pending) -> Step<B::Term> {
        let left = self.left_operand(left, pending.operator, pending.start)?;
        self.terms.push(left);
        self.pending.push(pending);
        Ok(State::WantOperand)
    }

    fn postfix(&mut self, left: Operand<B::Term>, pending: Pending) -> Step<B::Term> {
        let Pending { name, operator, start, end, .. } = pending;
        let left = self.left_operand(left, operator, start)?;
        self.record(Form::Compound { name: start..end, arity: 1 }, start..end);
        let term = self.tokens.builder.compound(name, &[left]);
        Ok(State::Have(Operand { term, priority: operator.priority, start }))
    }

    /// Applies the pending operators that bind before `next`. Where both orders are valid, as
    /// in `fy 1 yf`, ISO applies the later operator first and SWI-Prolog the earlier.
    fn left_operand(&mut self, mut operand: Operand<B::Term>, next: Operator, start: usize) -> Result<B::Term, Fault> {
        while let Some(last) = self.last_pending()
            && (last.operator.right_limit() < next.priority
                || (!self.strict && last.operator.priority <= next.left_limit()))
        {
            operand = self.apply(last, operand)?;
        }
        operand.within(next.left_limit(), start)
    }

    /// Applies `last`, the top of `pending`, to its right operand.
    fn apply(&mut self, last: Pending, right: Operand<B::Term>) -> Result<Operand<B::Term>, Fault> {
        self.pending.pop();
        let start = right.start;
        let right = right.within(last.operator.right_limit(), start)?;
        let arity = if last.operator.specifier.fixity() == Fixity::Prefix { 1 } else { 2 };
        self.record(Form::Compound { name: last.start..last.end, arity }, last.start..last.end);
        let term = if arity == 1 {
            self.tokens.builder.compound(last.name, &[right])
        } else {
            let left = self.pop_term();
            structure(self.tokens.builder, last.name, &[left, right])
        };
        Ok(Operand { term, priority: last.operator.priority, start: last.start })
    }

    fn pop_term(&mut self) -> B::Term {
        self.terms.pop().expect("an infix operator's left operand is on the stack")
    }

    /// Applies all of the frame's operators. An operator alone is an atom under any limit.
    fn finish(&mut self, mut operand: Operand<B::Term>, limit: u16) -> Result<B::Term, Fault> {
        while let Some(last) = self.last_pending() {
            operand = self.apply(last, operand)?;
        }
        if self.strict && operand.priority > limit && operand.priority != BARE_OPERATOR {
            return Err(Kind::OperatorClash.at(operand.start));
        }
        Ok(operand.term)
    }

    fn separate(&mut self, operand: Operand<B::Term>, next: Context) -> Step<B::Term> {
        let term = self.finish(operand, ARGUMENT_PRIORITY)?;
        self.terms.push(term);
        self.frame.context = next;
        Ok(State::WantOperand)
    }

    fn close(&mut self, operand: Operand<B::Term>, bracket: u8, at: usize) -> Step<B::Term> {
        let Frame { context, start, terms: first, .. } = self.frame;
        let limit = match (context, bracket) {
            (Context::Parentheses, b')') | (Context::Braces, b'}') => MAX_PRIORITY,
            (Context::Arguments(..), b')') | (Context::Elements | Context::Tail, b']') => ARGUMENT_PRIORITY,
            _ => return Err(Kind::CannotStartTerm(bracket.into()).at(at)),
        };
        let last = self.finish(operand, limit)?;
        let before = self.terms.len() - first;
        let (form, from) = match context {
            Context::Clause | Context::Parentheses => (Form::Parentheses, start),
            Context::Braces => (Form::Braces, start),
            Context::Tail => (Form::List { elements: before, tail: true }, start),
            Context::Elements => (Form::List { elements: before + 1, tail: false }, start),
            Context::Arguments(_, name) => (Form::Compound { name: name..start, arity: before + 1 }, name),
        };
        let builder = &mut *self.tokens.builder;
        let term = match context {
            Context::Clause | Context::Parentheses => last,
            Context::Braces => builder.compound(Atom::CURLY, &[last]),
            Context::Tail => builder.list(&self.terms[first..], last),
            Context::Elements => {
                self.terms.push(last);
                let nil = builder.atom(Atom::NIL);
                builder.list(&self.terms[first..], nil)
            }
            Context::Arguments(name, _) => {
                self.terms.push(last);
                structure(builder, name, &self.terms[first..])
            }
        };
        self.terms.truncate(first);
        self.frame = self.frames.pop().unwrap_or(self.frame);
        Ok(self.primary(term, form, from..at + 1))
    }
}

impl Pending {
    /// Whether this operator needs no operand when `follower` comes next, as in `- = x`.
    fn gives_way_to(self, follower: Operator) -> bool {
        let alternative = match self.operator.specifier.fixity() {
            Fixity::Prefix => Some(self.operator),
            _ => self.postfix,
        };
        alternative.is_some_and(|operator| operator.priority < follower.left_limit())
    }
}

impl<T> Operand<T> {
    /// The term, if its priority is at most `limit`. A clash is blamed on the operator at `blame`.
    fn within(self, limit: u16, blame: usize) -> Result<T, Fault> {
        match self.priority {
            BARE_OPERATOR => Err(Kind::OperatorAsOperand.at(self.start)),
            priority if priority > limit => Err(Kind::OperatorClash.at(blame)),
            _ => Ok(self.term),
        }
    }
}

fn structure<B: TermBuilder>(builder: &mut B, name: Atom, arguments: &[B::Term]) -> B::Term {
    match arguments {
        [head, tail] if name == Atom::CONS => builder.list(std::slice::from_ref(head), tail.clone()),
        _ => builder.compound(name, arguments),
    }
}
