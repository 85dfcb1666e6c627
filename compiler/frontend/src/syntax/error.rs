//! Syntax errors as data: a kind, which has a Prolog name and a sentence, and a place.

use std::fmt;

use super::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    OperatorExpected,
    OperatorClash,
    /// An operator has no operand after it.
    OperatorBalance,
    /// An operator stands as an operand without brackets, which ISO forbids.
    OperatorAsOperand,
    /// The given closing bracket stands where it closes nothing, or where a term should.
    CannotStartTerm(char),
    /// The given bracket is still open at the end of the clause.
    Unclosed(char),
    /// `,` or `|` stands where a term should.
    QuotedPunctuation(char),
    /// Something other than `]` follows the tail of a list.
    ListRest,
    EndOfClause,
    /// More text follows a term that should stand alone.
    EndOfClauseExpected,
    EndOfFile,
    EndOfFileInComment,
    EndOfFileInQuoted(char),
    EndOfLineInQuoted(char),
    UndefinedEscape(char),
    /// A numeric escape lacks digits or its closing backslash.
    IncompleteEscape,
    IllegalCharacterCode,
    IllegalCharacter(char),
    IllegalNumber,
    FloatOverflow,
}

impl SyntaxErrorKind {
    /// The name inside `syntax_error/1`, which is SWI-Prolog's where it has one.
    pub fn name(self) -> &'static str {
        match self {
            Self::OperatorExpected | Self::Unclosed(_) => "operator_expected",
            Self::OperatorClash | Self::OperatorAsOperand => "operator_clash",
            Self::OperatorBalance => "operator_balance",
            Self::CannotStartTerm(_) => "cannot_start_term",
            Self::QuotedPunctuation(_) => "quoted_punctuation",
            Self::ListRest => "list_rest",
            Self::EndOfClause => "end_of_clause",
            Self::EndOfClauseExpected => "end_of_clause_expected",
            Self::EndOfFile => "end_of_file",
            Self::EndOfFileInComment => "end_of_file_in_block_comment",
            Self::EndOfFileInQuoted(_) => "end_of_file_in_quoted",
            Self::EndOfLineInQuoted(_) => "end_of_line_in_quoted",
            Self::UndefinedEscape(_) => "undefined_char_escape",
            Self::IncompleteEscape => "incomplete_char_escape",
            Self::IllegalCharacterCode => "Illegal character code",
            Self::IllegalCharacter(_) => "illegal_character",
            Self::IllegalNumber => "illegal_number",
            Self::FloatOverflow => "float_overflow",
        }
    }

    /// The argument of [`name`](Self::name), for the kinds that are compound terms.
    pub fn argument(self) -> Option<char> {
        match self {
            Self::EndOfFileInQuoted(c) | Self::EndOfLineInQuoted(c) | Self::UndefinedEscape(c) => Some(c),
            _ => None,
        }
    }
}

impl fmt::Display for SyntaxErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentence = match *self {
            Self::OperatorExpected => "expected an operator, a comma or a full stop",
            Self::OperatorClash => "operator priorities clash; add brackets",
            Self::OperatorBalance => "an operator lacks its right operand",
            Self::OperatorAsOperand => "an operator used as an operand needs brackets",
            Self::ListRest => "expected `]` after the tail of the list",
            Self::EndOfClause => "expected a term before the full stop",
            Self::EndOfClauseExpected => "unexpected text after the term",
            Self::EndOfFile => "the text ends before the clause's full stop",
            Self::EndOfFileInComment => "this `/*` comment is never closed",
            Self::IncompleteEscape => "incomplete numeric escape sequence",
            Self::IllegalCharacterCode => "this escape sequence is not a Unicode character",
            Self::IllegalNumber => "malformed number",
            Self::FloatOverflow => "this number is too large for a float",
            Self::CannotStartTerm(c) => return write!(f, "unexpected `{c}`"),
            Self::Unclosed(c) => return write!(f, "this `{c}` is never closed"),
            Self::QuotedPunctuation(c) => return write!(f, "expected a term before `{c}`"),
            Self::EndOfFileInQuoted(c) => return write!(f, "this {c} quote is never closed"),
            Self::EndOfLineInQuoted(c) => {
                return write!(f, "this {c} quote is not closed on its line");
            }
            Self::UndefinedEscape(c) => return write!(f, "unknown escape sequence `\\{c}`"),
            Self::IllegalCharacter(c) => {
                return write!(f, "the character U+{:04X} is not allowed here", u32::from(c));
            }
        };
        f.write_str(sentence)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub position: Position,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.position.line, self.position.column, self.kind)
    }
}

impl std::error::Error for SyntaxError {}
