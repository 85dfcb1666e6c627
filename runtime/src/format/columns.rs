//! The text of one call of `format/2`, with its column stops.
//!
//! Invariant: columns are counted only when a directive asks, and each character is counted once.

use std::iter::repeat_n;

use smallvec::SmallVec;

use crate::error::{Error, Result};
use crate::streams::{MEMORY_LIMIT, Position};

pub struct Page<'a> {
    pub text: &'a mut String,
    /// The column after `text[..counted]`.
    column: u64,
    counted: usize,
    last_stop: u64,
    /// Where padding may go before the next stop, and with what.
    fills: SmallVec<[(usize, char); 4]>,
}

impl<'a> Page<'a> {
    pub fn new(text: &'a mut String, column: u64) -> Self {
        Page { counted: text.len(), text, column, last_stop: 0, fills: SmallVec::new() }
    }

    #[inline]
    pub fn check_size(&self) -> Result<()> {
        if self.text.len() > MEMORY_LIMIT { Err(Error::resource("memory")) } else { Ok(()) }
    }

    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.text.try_reserve(bytes).map_err(|_| Error::resource("memory"))
    }

    #[inline]
    pub fn repeat(&mut self, c: char, count: usize) -> Result<()> {
        self.reserve(count * c.len_utf8())?;
        self.text.extend(repeat_n(c, count));
        Ok(())
    }

    pub fn column(&mut self) -> u64 {
        // As in SWI-Prolog, a tab here stops one column short of where it does on a stream.
        let after = |column, c| if c == '\t' { (column + 1) | 7 } else { Position::column_after(column, c) };
        self.column = self.text[self.counted..].chars().fold(self.column, after);
        self.counted = self.text.len();
        self.column
    }

    pub fn fill(&mut self, with: char) {
        self.fills.push((self.text.len(), with));
    }

    fn pad(&mut self, at: usize, with: char, count: usize) -> Result<()> {
        const SPACES: &str = "                                                                ";
        if with == ' ' && count <= SPACES.len() {
            self.text.insert_str(at, &SPACES[..count]);
            return Ok(());
        }
        let tail = self.text.split_off(at);
        self.repeat(with, count)?;
        self.text.push_str(&tail);
        Ok(())
    }

    pub fn stop_after(&mut self, width: u64) -> Result<()> {
        self.stop_at(Some(self.last_stop + width))
    }

    /// Pads the text up to `target`. Text that is already past it makes the stop where it is.
    pub fn stop_at(&mut self, target: Option<u64>) -> Result<()> {
        let column = self.column();
        let padding = target.map_or(0, |target| target.saturating_sub(column));
        if self.fills.is_empty() {
            self.fill(' ');
        }
        let fills = std::mem::take(&mut self.fills);
        for (index, &(at, with)) in fills.iter().enumerate().rev() {
            self.pad(at, with, share(padding as usize, fills.len(), index))?;
        }
        (self.column, self.counted, self.last_stop) = (column + padding, self.text.len(), column + padding);
        Ok(())
    }
}

/// How much of `padding` goes to one of `count` fills. What does not divide evenly goes to the middle
/// one, then the one after it, then from the left.
fn share(padding: usize, count: usize, index: usize) -> usize {
    let middle = count / 2;
    let rank = match index.checked_sub(middle) {
        Some(near @ 0..=1) => near,
        Some(_) => index,
        None => index + 2,
    };
    padding / count + usize::from(rank < padding % count)
}
