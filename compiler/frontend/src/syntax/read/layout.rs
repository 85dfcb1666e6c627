//! Where each subterm and comment of a clause stands, for the reads that ask.

use std::ops::Range;

use crate::syntax::Position;

/// How a subterm was written. The counts say how many subterms lie directly within it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// An atom, a number or a variable.
    Primitive,
    /// Text in double quotes or back quotes.
    Text,
    Parentheses,
    Braces,
    List {
        elements: usize,
        tail: bool,
    },
    /// Functional or operator notation.
    Compound {
        name: Range<usize>,
        arity: usize,
    },
}

impl Form {
    pub fn children(&self) -> usize {
        match *self {
            Form::Primitive | Form::Text => 0,
            Form::Parentheses | Form::Braces => 1,
            Form::List { elements, tail } => elements + usize::from(tail),
            Form::Compound { arity, .. } => arity,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subterm {
    pub form: Form,
    pub range: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comment {
    pub position: Position,
    /// Characters before it, from where the read started.
    pub characters: usize,
    /// With its `%` or `/*`. Line comments that follow each other directly are one.
    pub text: String,
}

/// Ranges count characters from where the read started.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// Each after those within it, so the whole term is last.
    pub subterms: Vec<Subterm>,
    pub comments: Vec<Comment>,
    /// Characters before the first token.
    pub start: usize,
}

/// Gathers a [`Layout`] in byte offsets.
#[derive(Default)]
pub(super) struct Recorder {
    subterms: Vec<Subterm>,
    /// The ranges of the subterms that are not yet within another.
    open: Vec<Range<usize>>,
    comments: Vec<Range<usize>>,
}

impl Recorder {
    /// `range` covers the subterm's own tokens, and grows to cover its children.
    #[cold]
    pub fn subterm(&mut self, form: Form, mut range: Range<usize>) {
        for child in self.open.drain(self.open.len().saturating_sub(form.children())..) {
            range = range.start.min(child.start)..range.end.max(child.end);
        }
        self.open.push(range.clone());
        self.subterms.push(Subterm { form, range });
    }

    #[cold]
    pub fn comment(&mut self, range: Range<usize>, text: &str) {
        let is_line = |range: &Range<usize>| text[range.clone()].starts_with('%');
        match self.comments.last_mut() {
            Some(last) if is_line(last) && is_line(&range) && last.end + 1 == range.start => last.end = range.end,
            _ => self.comments.push(range),
        }
    }

    /// `text` is the clause, and `text_offset` takes a recorded offset to one within it.
    pub fn finish(
        mut self,
        text: &str,
        origin: Position,
        start: usize,
        text_offset: impl Fn(usize) -> usize,
    ) -> Layout {
        let continuations: Vec<usize> = (0..text.len()).filter(|&at| !text.is_char_boundary(at)).collect();
        let characters = |offset| {
            let offset = text_offset(offset);
            offset - continuations.partition_point(|&at| at < offset)
        };
        let convert = |range: &mut Range<usize>| *range = characters(range.start)..characters(range.end);
        for subterm in &mut self.subterms {
            convert(&mut subterm.range);
            if let Form::Compound { name, .. } = &mut subterm.form {
                convert(name);
            }
        }
        let mut position = origin;
        let comments = self.comments.iter().map(|range| {
            let (from, to) = (text_offset(range.start), text_offset(range.end));
            position = position.after(&text[position.offset - origin.offset..from]);
            Comment { position, characters: characters(range.start), text: text[from..to].into() }
        });
        Layout { comments: comments.collect(), subterms: self.subterms, start: characters(start) }
    }
}
