//! Places in source text.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    /// Bytes of UTF-8 before this place.
    pub offset: usize,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The place reached by passing over `text` from here.
    #[must_use]
    pub fn after(self, text: &str) -> Self {
        let add = |base: u32, n: usize| base.saturating_add(n.try_into().unwrap_or(u32::MAX));
        let offset = self.offset + text.len();
        match text.rfind('\n') {
            None => Self { offset, column: add(self.column, text.chars().count()), ..self },
            Some(last) => Self {
                offset,
                line: add(self.line, text.bytes().filter(|&byte| byte == b'\n').count()),
                column: add(0, text[last..].chars().count()),
            },
        }
    }
}
