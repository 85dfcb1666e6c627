//! Prolog's concrete syntax: the one reader and the one writer.
//!
//! Neither knows how terms are stored. The reader makes them through a [`TermBuilder`] and the
//! writer looks at them through a [`TermView`].
//!
//! Invariants: nothing here recurses over a term, and what the writer prints with `quoted` set
//! reads back as the same term under the same flags and operators.

pub mod chars;
mod decode;
mod error;
mod flags;
mod number;
mod operators;
mod position;
mod read;
#[cfg(test)]
mod tests;
mod tree;
mod write;

pub use decode::{Decoded, SourceEncoding, decode_source, decode_text};
pub use error::{SyntaxError, SyntaxErrorKind};
pub use flags::{Notation, QuotedText, SyntaxFlags};
pub use number::Number;
pub use operators::{
    ARGUMENT_PRIORITY, Fixity, MAX_PRIORITY, Operator, OperatorError, OperatorTable, Operators, Specifier,
};
pub use position::Position;
pub use read::{
    CharConversion, Comment, Form, Input, Layout, ReadError, ReadTerm, Reader, Subterm, TermBuilder, Variable,
    parse_number, parse_number_token,
};
pub use tree::{TreeBuilder, TreeView};
pub use write::{Shape, TermView, WriteOptions, format_float, variable_name, write_term};
