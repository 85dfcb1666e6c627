//! Making terms on the heap.
//!
//! Nothing here collects garbage, so a built-in may hold terms for as long as it runs. It may pass the
//! limit that triggers a collection; only the hard limit stops it, with a resource error.

use dashu_int::{IBig, Sign, UBig};
use prolift_frontend::atom::{Atom, Functor};

use super::cell::{Address, BoxKind, MAX_ARITY, Term, WORD};
use super::representation::LIST_WORDS;
use crate::error::{Error, Result};
use crate::machine::{Machine, Registers};

impl Registers {
    #[inline(always)]
    pub(super) fn reserve(&mut self, words: usize) -> Result<Address> {
        let start = self.h;
        if words > self.heap_end.0.saturating_sub(start.0) / WORD {
            return Err(Error::overflow());
        }
        self.h = start.plus(words);
        Ok(start)
    }
}

impl Machine {
    /// Takes `words` cells from the heap. The caller fills those that a term will reach.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, words: usize) -> Result<Address> {
        self.regs.reserve(words)
    }

    /// Refuses to start on work that needs `bytes` of memory outside the heap, if the heap has less room than that.
    #[inline]
    pub(crate) fn admit_bytes(&self, bytes: usize) -> Result<()> {
        if bytes > self.regs.heap_end.0.saturating_sub(self.regs.h.0) { Err(Error::overflow()) } else { Ok(()) }
    }

    /// The atom called `name`.
    #[inline]
    pub fn atom(&mut self, name: &str) -> Term {
        Term::atom(self.intern(name))
    }

    #[inline]
    pub fn new_var(&mut self) -> Result<Term> {
        let cell = self.reserve(1)?;
        cell.write(Term::reference(cell));
        Ok(Term::reference(cell))
    }

    /// A compound whose arguments the caller must write, and the place of the first.
    #[inline(always)]
    pub(crate) fn open_compound(&mut self, name: Atom, arity: usize) -> Result<(Term, Address)> {
        if arity > MAX_ARITY as usize {
            return Err(Error::overflow());
        }
        let functor = Functor::new(name, arity as u32);
        if functor == Functor::CONS {
            let start = self.reserve(LIST_WORDS)?;
            return Ok((Term::list_at(start), start.open_list()));
        }
        let header = self.reserve(arity + 1)?;
        header.write(Term::functor_header(functor));
        Ok((Term::struct_at(header), header.plus(1)))
    }

    #[inline]
    pub fn compound(&mut self, name: Atom, args: &[Term]) -> Result<Term> {
        let (term, first) = self.open_compound(name, args.len())?;
        args.iter().enumerate().for_each(|(index, &arg)| first.plus(index).set(arg));
        Ok(term)
    }

    /// As [`Machine::compound`], with the name as text.
    pub fn structure(&mut self, name: &str, args: &[Term]) -> Result<Term> {
        let name = self.intern(name);
        self.compound(name, args)
    }

    /// A compound whose arguments are fresh variables.
    pub fn skeleton(&mut self, name: Atom, arity: usize) -> Result<Term> {
        let (term, first) = self.open_compound(name, arity)?;
        (0..arity).map(|index| first.plus(index)).for_each(|cell| cell.write(Term::reference(cell)));
        Ok(term)
    }

    #[inline]
    pub fn cons(&mut self, head: Term, tail: Term) -> Result<Term> {
        self.compound(Atom::CONS, &[head, tail])
    }

    pub fn list(&mut self, items: &[Term]) -> Result<Term> {
        self.list_with_tail(items.iter().copied(), Term::NIL)
    }

    #[inline]
    pub fn list_with_tail(&mut self, items: impl IntoIterator<Item = Term>, tail: Term) -> Result<Term> {
        self.list_of_constants(items, tail, |_, item| item)
    }

    /// A list with one element for each item. `element` must not allocate on the heap.
    #[inline]
    pub(crate) fn list_of_constants<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        tail: Term,
        mut element: impl FnMut(&mut Machine, T) -> Term,
    ) -> Result<Term> {
        let (start, end) = (self.regs.h, self.regs.heap_end);
        let top = items.into_iter().try_fold(start, |cell, item| {
            (cell.plus(LIST_WORDS) <= end).then(|| {
                let head = cell.open_list();
                head.set(element(self, item));
                head.plus(1).set(Term::list_at(head.plus(2)));
                head.plus(2)
            })
        });
        self.regs.h = top.ok_or_else(Error::overflow)?;
        if self.regs.h == start {
            return Ok(tail);
        }
        self.regs.h.minus(1).set(tail);
        Ok(Term::list_at(start))
    }

    /// A list of fresh variables.
    pub fn list_of_variables(&mut self, length: usize) -> Result<Term> {
        if length == 0 {
            return Ok(Term::NIL);
        }
        let start = self.reserve(length.saturating_mul(LIST_WORDS))?;
        for cell in (0..length).map(|index| start.plus(LIST_WORDS * index).open_list()) {
            cell.write(Term::reference(cell));
            cell.plus(1).set(Term::list_at(cell.plus(2)));
        }
        self.regs.h.minus(1).write(Term::NIL);
        Ok(Term::list_at(start))
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, functor: Functor) -> Result<Term> {
        self.compound(Atom::SLASH, &[Term::atom(functor.name), Term::count(functor.arity as usize)])
    }

    #[inline]
    fn boxed(&mut self, kind: BoxKind, parts: &[&[u64]]) -> Result<Term> {
        let words = parts.iter().map(|part| part.len()).sum::<usize>();
        let header = self.reserve(words + 1)?;
        header.write(Term::box_header(kind, words * WORD));
        let mut cell = header.plus(1);
        for part in parts {
            Address(part.as_ptr() as usize).copy_to(cell, part.len());
            cell = cell.plus(part.len());
        }
        Ok(Term::struct_at(header))
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Result<Term> {
        self.boxed(BoxKind::Float, &[&[value.to_bits()]])
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Result<Term> {
        Term::small(value).map_or_else(|| self.big(&IBig::from(value)), Ok)
    }

    /// An integer of any size.
    pub fn big(&mut self, value: &IBig) -> Result<Term> {
        if let Some(small) = i64::try_from(value).ok().and_then(Term::small) {
            return Ok(small);
        }
        let (sign, magnitude) = value.as_sign_words();
        self.boxed(if sign == Sign::Negative { BoxKind::NegativeBig } else { BoxKind::PositiveBig }, &[magnitude])
    }

    /// A fraction that is already in lowest terms.
    pub fn rational(&mut self, numerator: &IBig, denominator: &UBig) -> Result<Term> {
        if denominator.is_one() {
            return self.big(numerator);
        }
        let (sign, magnitude) = numerator.as_sign_words();
        let shape = magnitude.len() as u64 * 2 + u64::from(sign == Sign::Negative);
        self.boxed(BoxKind::Rational, &[&[shape], magnitude, denominator.as_words()])
    }

    pub fn string(&mut self, text: &str) -> Result<Term> {
        let words = text.len().div_ceil(WORD);
        let header = self.reserve(words + 1)?;
        header.plus(words).write(Term::from_bits(0));
        header.write(Term::string_header(text));
        // SAFETY: the words just reserved hold `text`, and nothing else refers to them yet.
        unsafe { std::ptr::copy_nonoverlapping(text.as_ptr(), header.plus(1).0 as *mut u8, text.len()) };
        Ok(Term::struct_at(header))
    }
}
