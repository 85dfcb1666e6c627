//! The bits of a cell. Nothing else in the runtime knows them, and the backend's one module that
//! emits them takes them from here.
//!
//! | Low bits | Cell | The rest |
//! |---|---|---|
//! | `000` | small integer | 61-bit value |
//! | `001` | reference | address of a cell; an unbound variable refers to itself |
//! | `010` | list | address of the head, which the tail follows |
//! | `100` | structure or box | address of a header |
//! | `110` | atom | index |
//! | `011` | functor header | arity in 29 bits, then the name in the high 32 |
//! | `101` | box header | [`BoxKind`] in 4 bits, a flag for ASCII strings, then the length in bytes |
//! | `111` | marker | the attributed-variable marker, or a walker's temporary mark |
//!
//! Invariants: headers and markers are never the value of a term, so bit 0 alone tells a reference;
//! a list is never a structure; an integer that fits in a cell is never boxed; a box's last word is
//! padded with zeros, so equal boxes have equal words.
//!
//! [`representation`](super::representation) has what a variant may change.

use prolift_frontend::atom::{Atom, Functor};
use prolift_frontend::term::{Boxed, SMALL_MAX, SMALL_MIN};
use prolift_frontend::wam::Constant;

use super::representation::{Chosen, Representation};

pub const WORD: usize = 8;
pub const TAG_BITS: u32 = 3;
pub const TAG_MASK: u64 = 7;
pub const INT_TAG: u64 = 0;
pub const REF_TAG: u64 = 1;
pub const LIST_TAG: u64 = 2;
pub const FUNCTOR_TAG: u64 = 3;
pub const STRUCT_TAG: u64 = 4;
pub const BOX_TAG: u64 = 5;
pub const ATOM_TAG: u64 = 6;
pub const MARKER_TAG: u64 = 7;
pub const NAME_SHIFT: u32 = 32;
/// Set in the header of a string whose characters are all ASCII.
const ASCII_FLAG: u64 = 1 << 7;
pub const MAX_ARITY: u32 = (1 << 29) - 1;

/// The address of a word in one of the machine's areas or in static data.
///
/// Reading and writing are safe to call because addresses come only from live terms and frames.
/// A collection moves terms, so neither an `Address` nor a [`Term`] may be kept across a safe point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Address(pub(crate) usize);

impl Address {
    #[inline(always)]
    pub(crate) fn read(self) -> Term {
        // SAFETY: see the type's invariant.
        unsafe { *(self.0 as *const Term) }
    }

    #[inline(always)]
    pub(crate) fn write(self, cell: Term) {
        // SAFETY: see the type's invariant; static terms hold no variables and `setarg/3` refuses them.
        unsafe { *(self.0 as *mut Term) = cell }
    }

    #[inline(always)]
    pub(crate) fn plus(self, words: usize) -> Address {
        Address(self.0.wrapping_add(words.wrapping_mul(WORD)))
    }

    #[inline(always)]
    pub(crate) fn minus(self, words: usize) -> Address {
        Address(self.0.wrapping_sub(words.wrapping_mul(WORD)))
    }

    /// The number of words from `start` up to this address.
    #[inline(always)]
    pub(crate) fn words_since(self, start: Address) -> usize {
        (self.0 - start.0) / WORD
    }

    /// Copies `words` cells, which may overlap their destination.
    #[inline(always)]
    pub(crate) fn copy_to(self, destination: Address, words: usize) {
        // SAFETY: see the type's invariant.
        unsafe { std::ptr::copy(self.0 as *const Term, destination.0 as *mut Term, words) }
    }

    /// The words from here up to `end`, which nothing may write while they are in use.
    #[inline(always)]
    pub(crate) fn words_until<'a>(self, end: Address) -> &'a [u64] {
        // SAFETY: see the type's invariant.
        unsafe { std::slice::from_raw_parts(self.0 as *const u64, end.words_since(self)) }
    }

    /// This address as a small integer, which the collector leaves alone.
    #[inline(always)]
    pub(crate) fn to_level(self) -> Term {
        Term(self.0 as u64)
    }

    #[inline(always)]
    pub(crate) fn from_level(level: Term) -> Address {
        Address(level.0 as usize)
    }
}

/// One cell. `==` compares cells, not the terms they stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Term(pub(in crate::term) u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxKind {
    Float,
    /// The words of the magnitude, least significant first.
    PositiveBig,
    NegativeBig,
    /// Twice the numerator's word count, plus one if negative; then both magnitudes.
    Rational,
    /// UTF-8.
    String,
}

/// What a cell is, without following it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cell {
    Int(i64),
    Atom(Atom),
    Ref(Address),
    /// Points to the head.
    List(Address),
    /// Points to a functor header or a box header.
    Struct(Address),
    FunctorHeader(Functor),
    BoxHeader {
        kind: BoxKind,
        bytes: usize,
    },
    Marker(usize),
}

impl Term {
    pub const NIL: Term = Term::atom(Atom::NIL);
    /// Follows the cell of an attributed variable, and comes before its attributes.
    pub const ATTRIBUTED: Term = Term::marker(usize::MAX >> TAG_BITS);
    /// Starts a list cell where that has a header, and is its key in a switch.
    pub const LIST_HEADER: Term = Term::functor_header(Functor::CONS);
    pub const FLOAT_HEADER: Term = Term::box_header(BoxKind::Float, WORD);

    #[inline(always)]
    pub const fn atom(atom: Atom) -> Term {
        Term((atom.0 as u64) << TAG_BITS | ATOM_TAG)
    }

    /// The integer, if it fits in a cell.
    #[inline(always)]
    pub const fn small(value: i64) -> Option<Term> {
        if SMALL_MIN <= value && value <= SMALL_MAX { Some(Term((value << TAG_BITS) as u64)) } else { None }
    }

    /// A length, an index or another count of things in memory, which always fits.
    #[inline(always)]
    pub const fn count(value: usize) -> Term {
        debug_assert!(value <= SMALL_MAX as usize);
        Term((value as u64) << TAG_BITS)
    }

    /// The number in a cell that [`Term::count`] made.
    #[inline(always)]
    pub(crate) const fn as_count(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    pub const fn constant(constant: Constant) -> Term {
        match constant {
            Constant::Atom(atom) => Term::atom(atom),
            Constant::Int(value) => Term((value << TAG_BITS) as u64),
        }
    }

    #[inline(always)]
    pub const fn functor_header(functor: Functor) -> Term {
        Term((functor.name.0 as u64) << NAME_SHIFT | (functor.arity as u64) << TAG_BITS | FUNCTOR_TAG)
    }

    #[inline(always)]
    pub const fn box_header(kind: BoxKind, bytes: usize) -> Term {
        Term((bytes as u64) << 8 | (kind as u64) << TAG_BITS | BOX_TAG)
    }

    #[inline(always)]
    pub const fn string_header(text: &str) -> Term {
        Term(Term::box_header(BoxKind::String, text.len()).0 | if text.is_ascii() { ASCII_FLAG } else { 0 })
    }

    /// Whether this string header is of ASCII text.
    #[inline(always)]
    pub(super) fn has_ascii_flag(self) -> bool {
        self.0 & ASCII_FLAG != 0
    }

    #[inline(always)]
    pub(crate) const fn marker(payload: usize) -> Term {
        Term((payload as u64) << TAG_BITS | MARKER_TAG)
    }

    #[inline(always)]
    pub(crate) const fn reference(cell: Address) -> Term {
        Term(cell.0 as u64 + REF_TAG)
    }

    #[inline(always)]
    pub(crate) const fn list_at(start: Address) -> Term {
        Term(start.0 as u64 + LIST_TAG)
    }

    #[inline(always)]
    pub(crate) const fn struct_at(header: Address) -> Term {
        Term(header.0 as u64 + STRUCT_TAG)
    }

    /// The whole word, for hashing, for raw data and for code that the backend emits.
    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub(crate) const fn from_bits(bits: u64) -> Term {
        Term(bits)
    }

    #[inline(always)]
    pub(crate) fn cell(self) -> Cell {
        let untagged = |tag| Address((self.0 - tag) as usize);
        match self.0 & TAG_MASK {
            INT_TAG => Cell::Int(self.0 as i64 >> TAG_BITS),
            REF_TAG => Cell::Ref(untagged(REF_TAG)),
            LIST_TAG => Cell::List(untagged(LIST_TAG).plus(Chosen::LIST_HEADER)),
            STRUCT_TAG => Cell::Struct(untagged(STRUCT_TAG)),
            ATOM_TAG => Cell::Atom(Atom((self.0 >> TAG_BITS) as u32)),
            FUNCTOR_TAG => Cell::FunctorHeader(self.header_functor()),
            BOX_TAG => {
                let kind = match (self.0 >> TAG_BITS) & 15 {
                    0 => BoxKind::Float,
                    1 => BoxKind::PositiveBig,
                    2 => BoxKind::NegativeBig,
                    3 => BoxKind::Rational,
                    _ => BoxKind::String,
                };
                Cell::BoxHeader { kind, bytes: (self.0 >> 8) as usize }
            }
            _ => Cell::Marker((self.0 >> TAG_BITS) as usize),
        }
    }

    /// The functor of a cell that is a functor header.
    #[inline(always)]
    pub(crate) fn header_functor(self) -> Functor {
        Functor::new(Atom((self.0 >> NAME_SHIFT) as u32), self.0 as u32 >> TAG_BITS)
    }

    /// Whether this term is a reference. After [`Term::deref`] that means an unbound variable.
    #[inline(always)]
    pub(crate) fn is_reference(self) -> bool {
        self.0 & REF_TAG != 0
    }

    #[inline(always)]
    const fn has_tag_in(self, tags: u64) -> bool {
        tags >> (self.0 & TAG_MASK) & 1 != 0
    }

    /// Whether this is a small integer or an atom.
    #[inline(always)]
    pub(crate) fn is_immediate(self) -> bool {
        self.has_tag_in(1 << INT_TAG | 1 << ATOM_TAG)
    }

    #[inline(always)]
    pub(crate) fn is_list_or_struct(self) -> bool {
        self.has_tag_in(1 << LIST_TAG | 1 << STRUCT_TAG)
    }

    /// Whether this cell holds an address. It may be any cell, even a header.
    #[inline(always)]
    pub(crate) fn is_pointer(self) -> bool {
        self.has_tag_in(1 << REF_TAG | 1 << LIST_TAG | 1 << STRUCT_TAG)
    }

    /// Whether this cell points into the `bytes` that begin at `start`. It may be any cell.
    #[inline(always)]
    pub(crate) fn points_within(self, start: Address, bytes: usize) -> bool {
        (self.0 as usize).wrapping_sub(start.0) < bytes && (self.is_pointer() || Chosen::HAS_CYCLES && self.is_marker())
    }

    #[inline(always)]
    pub(super) fn is_marker(self) -> bool {
        self.0 & TAG_MASK == MARKER_TAG
    }

    #[inline(always)]
    pub(super) fn is_header(self) -> bool {
        self.has_tag_in(1 << FUNCTOR_TAG | 1 << BOX_TAG)
    }

    #[inline(always)]
    pub(crate) fn is_box_header(self) -> bool {
        self.0 & TAG_MASK == BOX_TAG
    }

    /// The size of the structure or box that this header starts, counting the header.
    #[inline(always)]
    pub(crate) fn object_words(self) -> usize {
        1 + if self.is_box_header() { ((self.0 >> 8) as usize).div_ceil(WORD) } else { self.header_arity() }
    }

    #[inline(always)]
    fn header_arity(self) -> usize {
        (self.0 as u32 >> TAG_BITS) as usize
    }

    /// The atom in an atom cell or a functor header.
    #[inline(always)]
    pub(crate) fn named_atom(self) -> Option<Atom> {
        match self.0 & TAG_MASK {
            ATOM_TAG => Some(Atom((self.0 >> TAG_BITS) as u32)),
            FUNCTOR_TAG => Some(self.header_functor().name),
            _ => None,
        }
    }

    /// The first argument's cell and the arity, if this dereferenced term is a compound with arguments.
    #[inline(always)]
    pub(crate) fn arguments(self) -> Option<(Address, usize)> {
        if let Some(head) = self.list_address() {
            return Some((head, 2));
        }
        let start = self.struct_address()?;
        start.header().argument_count().map(|arity| (start.field(1), arity))
    }

    /// The arity in this header, if it starts a compound with arguments.
    #[inline(always)]
    pub(super) fn argument_count(self) -> Option<usize> {
        (self.is_functor() && self.header_arity() > 0).then(|| self.header_arity())
    }

    /// As [`Term::arguments`], for two terms, if they have the same functor.
    #[inline(always)]
    pub(crate) fn arguments_in_step(self, other: Term) -> Option<(Address, Address, usize)> {
        if let Some(head) = self.list_address() {
            return other.list_address().map(|other_head| (head, other_head, 2));
        }
        let (left, right) = (self.struct_address()?, other.struct_address()?);
        let arity = left.header().argument_count().filter(|_| left.header() == right.header())?;
        Some((left.field(1), right.field(1), arity))
    }

    /// Whether two dereferenced terms are the same cell, equal boxes, or equal compounds without arguments.
    /// They are not compounds that [`Term::arguments_in_step`] accepts.
    #[inline(always)]
    pub(crate) fn is_same_leaf(self, other: Term) -> bool {
        if self.0 & TAG_MASK != STRUCT_TAG || other.0 & TAG_MASK != STRUCT_TAG {
            return self == other;
        }
        let (a, b) = (self.address(), other.address());
        a.read() == b.read() && (1..a.read().object_words()).all(|index| a.plus(index).read() == b.plus(index).read())
    }

    /// The order of two dereferenced terms, if both are small integers.
    #[inline(always)]
    pub(crate) fn compare_small(self, other: Term) -> Option<std::cmp::Ordering> {
        ((self.0 | other.0) & TAG_MASK == INT_TAG).then(|| (self.0 as i64).cmp(&(other.0 as i64)))
    }

    /// [`Term::numbered`] takes the numbers below this.
    pub(crate) const NUMBERED_LIMIT: usize = (1 << (32 - TAG_BITS)) - 1;

    /// What a walker binds a variable to in order to number it. It looks like an atom beyond every table.
    #[inline(always)]
    pub(crate) const fn numbered(number: u32) -> Term {
        Term((number as u64 + 1) << (32 + TAG_BITS) | ATOM_TAG)
    }

    #[inline(always)]
    pub(crate) fn as_numbered(self) -> Option<u32> {
        ((self.0 >> (32 + TAG_BITS)) as u32).checked_sub(1).filter(|_| self.0 & TAG_MASK == ATOM_TAG)
    }

    /// This cell after what it points to, if anything, has moved by `bytes`, which wraps.
    #[inline(always)]
    pub(crate) fn shifted(self, bytes: usize) -> Term {
        Term(self.0.wrapping_add(if self.is_pointer() { bytes as u64 } else { 0 }))
    }

    /// The cell that a reference, list or structure points to.
    #[inline(always)]
    pub(crate) fn address(self) -> Address {
        Address((self.0 & !TAG_MASK) as usize)
    }

    /// The same kind of pointer, to another place.
    #[inline(always)]
    pub(crate) fn moved_to(self, address: Address) -> Term {
        Term(address.0 as u64 | self.0 & TAG_MASK)
    }

    /// Follows references to a value or an unbound variable.
    #[inline(always)]
    #[allow(clippy::should_implement_trait)]
    pub fn deref(self) -> Term {
        self.chase().canonical()
    }

    /// As [`Term::deref`], and perhaps cheaper, but one variable may give different references.
    #[inline(always)]
    pub(crate) fn chase(self) -> Term {
        let mut term = self;
        while term.is_reference()
            && let Some(next) = Chosen::step(term)
        {
            term = next;
        }
        term
    }

    /// Finishes dereferencing what [`Term::chase`] gave.
    #[inline(always)]
    pub(crate) fn canonical(self) -> Term {
        if self.is_reference() { Chosen::canonical(self) } else { self }
    }
}

/// The header and words of a box.
pub fn box_words(boxed: &Boxed) -> Vec<u64> {
    let of_words = |kind, parts: &[&[u64]]| {
        let words = parts.concat();
        [&[Term::box_header(kind, words.len() * WORD).0], &words[..]].concat()
    };
    match boxed {
        Boxed::Float(bits) => of_words(BoxKind::Float, &[&[*bits]]),
        Boxed::Big { negative: false, magnitude } => of_words(BoxKind::PositiveBig, &[magnitude]),
        Boxed::Big { negative: true, magnitude } => of_words(BoxKind::NegativeBig, &[magnitude]),
        Boxed::Rational { negative, numerator, denominator } => {
            of_words(BoxKind::Rational, &[&[numerator.len() as u64 * 2 + u64::from(*negative)], numerator, denominator])
        }
        Boxed::String(text) => {
            let words = text.as_bytes().chunks(WORD).map(|chunk| {
                let mut bytes = [0; WORD];
                bytes[..chunk.len()].copy_from_slice(chunk);
                u64::from_le_bytes(bytes)
            });
            std::iter::once(Term::string_header(text).0).chain(words).collect()
        }
    }
}
