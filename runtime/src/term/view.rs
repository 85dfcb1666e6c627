//! Looking at a term without knowing its bits. Everything here dereferences first.

use dashu_int::{IBig, Sign, UBig};
use prolift_frontend::atom::{Atom, AtomTable, Functor};

use super::cell::{Address, BoxKind, Cell, Term, WORD};
use super::representation::{Chosen, Representation};

#[derive(Clone, Copy, Debug)]
pub enum View {
    Var(Var),
    /// Any atom, and also the reserved `[]`.
    Atom(Atom),
    Int(i64),
    Float(f64),
    Big(Big),
    Rational(Rational),
    String(Text),
    /// Any compound, and also a list cell.
    Compound(Compound),
}

/// An unbound variable. Variables order by age.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub(crate) Address);

impl Var {
    #[inline(always)]
    pub fn term(self) -> Term {
        Term::reference(self.0)
    }
}

/// The payload of a box.
#[derive(Clone, Copy, Debug)]
struct Payload {
    start: Address,
    bytes: usize,
}

impl Payload {
    fn words(&self) -> &[u64] {
        // SAFETY: a box's header gives the length of the aligned payload that follows it.
        unsafe { std::slice::from_raw_parts(self.start.0 as *const u64, self.bytes / WORD) }
    }
}

#[inline]
fn signed(negative: bool, magnitude: &[u64]) -> IBig {
    let magnitude = match *magnitude {
        [low] => UBig::from_word(low),
        [low, high] => UBig::from_dword(u128::from(high) << 64 | u128::from(low)),
        _ => UBig::from_words(magnitude),
    };
    IBig::from_parts(if negative { Sign::Negative } else { Sign::Positive }, magnitude)
}

/// An integer that does not fit in a cell.
#[derive(Clone, Copy, Debug)]
pub struct Big {
    negative: bool,
    payload: Payload,
}

impl Big {
    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn magnitude(&self) -> &[u64] {
        self.payload.words()
    }

    #[inline]
    pub fn value(&self) -> IBig {
        signed(self.negative, self.magnitude())
    }
}

/// A fraction in lowest terms whose denominator is above 1.
#[derive(Clone, Copy, Debug)]
pub struct Rational(Payload);

impl Rational {
    pub fn parts(&self) -> (IBig, UBig) {
        let words = self.0.words();
        let (numerator, denominator) = words[1..].split_at(words[0] as usize / 2);
        (signed(words[0] % 2 == 1, numerator), UBig::from_words(denominator))
    }
}

/// A string.
#[derive(Clone, Copy, Debug)]
pub struct Text(Payload, bool);

impl Text {
    /// The name of `atom`, which stays where it is until a collection.
    #[inline]
    pub(crate) fn of_name(atoms: &AtomTable, atom: Atom) -> Text {
        let name = atoms.name(atom);
        Text(Payload { start: Address(name.as_ptr() as usize), bytes: name.len() }, false)
    }

    /// Whether it is a string whose header says that it is ASCII.
    #[inline]
    pub(crate) fn is_known_ascii(&self) -> bool {
        self.1
    }

    pub(crate) fn address(&self) -> Address {
        self.0.start
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        // SAFETY: a string box is only ever filled from a `str`, and a name is one.
        unsafe { std::str::from_utf8_unchecked(std::slice::from_raw_parts(self.0.start.0 as *const u8, self.0.bytes)) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compound {
    functor: Functor,
    first: Address,
}

impl Compound {
    #[inline(always)]
    pub fn functor(self) -> Functor {
        self.functor
    }

    #[inline(always)]
    pub fn name(self) -> Atom {
        self.functor.name
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.functor.arity as usize
    }

    /// The cell of an argument, counting from 0. It can be written only if it is on the heap.
    #[inline(always)]
    pub(crate) fn place(self, index: usize) -> Address {
        debug_assert!(index < self.arity());
        self.first.plus(index)
    }

    /// An argument, counting from 0. It is not dereferenced.
    #[inline(always)]
    pub fn arg(self, index: usize) -> Term {
        Chosen::opened(self.place(index).term())
    }

    #[inline(always)]
    pub fn args(self) -> impl DoubleEndedIterator<Item = Term> + ExactSizeIterator + Clone {
        (0..self.arity()).map(move |index| self.arg(index))
    }
}

impl Term {
    #[inline(always)]
    pub fn view(self) -> View {
        match self.chase().cell() {
            Cell::Int(value) => View::Int(value),
            Cell::Atom(atom) => View::Atom(atom),
            Cell::Ref(cell) => View::Var(Var(Chosen::canonical(Term::reference(cell)).referent())),
            Cell::List(first) => View::Compound(Compound { functor: Functor::CONS, first }),
            Cell::Struct(header) => match header.header().cell() {
                Cell::FunctorHeader(functor) => View::Compound(Compound { functor, first: header.field(1) }),
                Cell::BoxHeader { kind, bytes } => {
                    let payload = Payload { start: header.plus(1), bytes };
                    match kind {
                        BoxKind::Float => View::Float(f64::from_bits(payload.start.read().bits())),
                        BoxKind::PositiveBig => View::Big(Big { negative: false, payload }),
                        BoxKind::NegativeBig => View::Big(Big { negative: true, payload }),
                        BoxKind::Rational => View::Rational(Rational(payload)),
                        BoxKind::String => View::String(Text(payload, header.read().has_ascii_flag())),
                    }
                }
                _ => unreachable!("a structure starts with a header"),
            },
            _ => unreachable!("a header is not a term"),
        }
    }

    #[inline(always)]
    pub fn is_var(self) -> bool {
        self.chase().is_reference()
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self.chase() == Term::NIL
    }

    #[inline(always)]
    pub fn as_var(self) -> Option<Var> {
        let term = self.deref();
        term.is_reference().then(|| Var(term.address()))
    }

    /// Any atom, and also the reserved `[]`.
    #[inline(always)]
    pub fn as_atom(self) -> Option<Atom> {
        if let Cell::Atom(atom) = self.chase().cell() { Some(atom) } else { None }
    }

    /// An integer that fits in a cell.
    #[inline(always)]
    pub fn as_small(self) -> Option<i64> {
        if let Cell::Int(value) = self.chase().cell() { Some(value) } else { None }
    }

    /// The head and tail of a list cell.
    #[inline(always)]
    pub fn as_cons(self) -> Option<(Term, Term)> {
        let Cell::List(head) = self.chase().cell() else { return None };
        Some((Chosen::opened(head.term()), Chosen::opened(head.plus(1).term())))
    }

    #[inline(always)]
    pub fn as_compound(self) -> Option<Compound> {
        if let View::Compound(compound) = self.view() { Some(compound) } else { None }
    }

    /// A compound with just this functor, which is found by one comparison.
    #[inline(always)]
    pub fn as_compound_of(self, functor: Functor) -> Option<Compound> {
        let first = match self.chase().cell() {
            Cell::Struct(header) if header.header() == Term::functor_header(functor) => header.field(1),
            Cell::List(head) if functor == Functor::CONS => head,
            _ => return None,
        };
        Some(Compound { functor, first })
    }

    /// The arguments of a compound called `name` with `N` of them.
    #[inline(always)]
    pub fn as_struct<const N: usize>(self, name: Atom) -> Option<[Term; N]> {
        let compound = self.as_compound_of(Functor::new(name, N as u32))?;
        let mut args = [Term::NIL; N];
        for (index, arg) in args.iter_mut().enumerate() {
            *arg = compound.arg(index);
        }
        Some(args)
    }

    /// The name and arity of an atom or a compound.
    #[inline(always)]
    pub fn functor(self) -> Option<Functor> {
        match self.view() {
            View::Atom(name) => Some(Functor::new(name, 0)),
            View::Compound(compound) => Some(compound.functor),
            _ => None,
        }
    }

    /// Skips a list's cells. Returns how many there were and the dereferenced term after them,
    /// which is itself a list cell only if the list is cyclic.
    #[inline]
    pub fn skip_list(self) -> (usize, Term) {
        let (mut length, mut rest) = (0usize, self.deref());
        loop {
            let (checkpoint, end) = (rest, 2 * length + 16);
            while length < end {
                let Some(head) = rest.list_address() else { return (length, rest) };
                rest = head.plus(1).term().deref();
                length += 1;
                if rest == checkpoint {
                    return (length, rest);
                }
            }
        }
    }
}
