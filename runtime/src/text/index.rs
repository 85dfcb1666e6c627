//! Finding characters by position in UTF-8.
//!
//! A string's header says whether it is ASCII. For other long text the machine remembers its length and the last
//! place looked at, so that a loop over the positions takes linear time.

use super::AnyText;
use crate::machine::Machine;

/// Text this short is measured afresh each time.
const SHORT: usize = 64;

/// Text with its length in characters.
#[derive(Clone, Copy)]
pub struct Indexed<'a> {
    text: &'a str,
    pub chars: usize,
    /// Whether the machine's [`Bookmark`] is for this text.
    is_bookmarked: bool,
}

/// What is known of the long text that was last measured.
#[derive(Default)]
pub(super) struct Bookmark {
    /// Its address and size, and how many collections there had been, if these tell it from all other text.
    identity: Option<(usize, usize, usize)>,
    chars: usize,
    /// A position, in characters and in bytes.
    place: (usize, usize),
}

#[inline]
pub fn char_count(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

/// The byte at which character `index` starts, given another `place` where both are known.
fn walk(text: &str, (known, byte): (usize, usize), index: usize) -> usize {
    if index >= known {
        let mut rest = text[byte..].chars();
        (index - known).checked_sub(1).map(|skipped| rest.nth(skipped));
        text.len() - rest.as_str().len()
    } else {
        text[..byte].char_indices().nth_back(known - index - 1).map_or(0, |(start, _)| start)
    }
}

impl Machine {
    #[inline]
    pub fn indexed<'a>(&mut self, text: &'a AnyText) -> Indexed<'a> {
        match text {
            AnyText::String(string) if string.is_known_ascii() => {
                Indexed { text, chars: text.len(), is_bookmarked: false }
            }
            _ if text.len() <= SHORT => Indexed { text, chars: char_count(text), is_bookmarked: false },
            _ => self.bookmarked(text),
        }
    }

    fn bookmarked<'a>(&mut self, text: &'a AnyText) -> Indexed<'a> {
        // Backtracking may put other text in the place of a young string.
        let stays = match text {
            AnyText::Name(..) => true,
            AnyText::String(string) => !self.memory.is_young(string.address()),
            AnyText::Spelled(_) => false,
        };
        let collections = self.memory.statistics.collections + self.memory.statistics.atom_collections;
        let identity = stays.then_some((text.as_ptr() as usize, text.len(), collections));
        let bookmark = &mut self.text_cache.bookmark;
        if identity.is_none() || bookmark.identity != identity {
            *bookmark = Bookmark { identity, chars: char_count(text), place: (0, 0) };
        }
        Indexed { text, chars: bookmark.chars, is_bookmarked: true }
    }

    #[inline]
    fn byte_of(&mut self, whole: Indexed, index: usize) -> usize {
        if whole.chars == whole.text.len() { index } else { self.byte_of_wide(whole, index) }
    }

    fn byte_of_wide(&mut self, whole: Indexed, index: usize) -> usize {
        let mut unkept = (0, 0);
        let place = if whole.is_bookmarked { &mut self.text_cache.bookmark.place } else { &mut unkept };
        let starts = [*place, (0, 0), (whole.chars, whole.text.len())];
        let nearest = starts.into_iter().min_by_key(|start| start.0.abs_diff(index)).unwrap_or_default();
        *place = (index, walk(whole.text, nearest, index));
        place.1
    }

    /// The `length` characters after the first `before`, which `whole` has. It is the text last given to
    /// [`Machine::indexed`].
    #[inline]
    pub fn slice<'a>(&mut self, whole: Indexed<'a>, before: usize, length: usize) -> &'a str {
        &whole.text[self.byte_of(whole, before)..self.byte_of(whole, before + length)]
    }

    /// The first position from `from` on at which `part` occurs.
    pub fn find_part(&mut self, whole: Indexed, from: usize, part: &str) -> Option<usize> {
        let rest = &whole.text[self.byte_of(whole, from)..];
        let skipped = match super::only_char(part) {
            Some(c) => rest.find(c),
            // The general search has a table to build first.
            None if rest.len() <= SHORT && part.len() >= 2 => {
                let part = part.as_bytes();
                rest.as_bytes()
                    .windows(part.len())
                    .position(|window| window[..2] == part[..2] && window[2..].iter().eq(&part[2..]))
            }
            None => rest.find(part),
        }?;
        Some(from + if whole.chars == whole.text.len() { skipped } else { char_count(&rest[..skipped]) })
    }
}
