//! Pointers without tags: each is a reference, and the header that it leads to tells what the term is.
//!
//! A list cell therefore needs a header too. Dereferencing gives a tagged pointer, which stays in registers and frames.

use super::{Named, Representation};
use crate::term::cell::{Cell, WORD};
use crate::term::{Address, Term};
use crate::variant::Terms;

/// The tagged pointer for a reference whose cell holds `content`, if that is a header.
#[inline(always)]
fn classify(reference: Term, content: Term) -> Option<Term> {
    let start = reference.referent();
    content
        .is_header()
        .then(|| if content == Term::LIST_HEADER { Term::list_at(start) } else { Term::struct_at(start) })
}

/// Each word of a run of whole objects, and whether it is a cell and not the payload of a box.
fn words_of(cells: &[u64]) -> impl Iterator<Item = (Term, bool)> {
    let mut raw = 0usize;
    cells.iter().map(move |&bits| {
        let (word, is_cell) = (Term(bits), raw == 0);
        raw = if is_cell && word.is_box_header() { word.object_words() - 1 } else { raw.saturating_sub(1) };
        (word, is_cell)
    })
}

impl Representation for Named<{ Terms::TagOnData as u8 }> {
    const LIST_HEADER: usize = 1;

    #[inline(always)]
    fn step(reference: Term) -> Option<Term> {
        let next = reference.referent().read();
        (next != reference).then(|| classify(reference, next).unwrap_or(next))
    }

    #[inline(always)]
    fn stored(term: Term) -> Term {
        if term.is_list_or_struct() { Term::reference(term.address()) } else { term }
    }

    #[inline(always)]
    fn opened(cell: Term) -> Term {
        if cell.is_reference() { classify(cell, cell.referent().read()).unwrap_or(cell) } else { cell }
    }

    /// Gives each list cell its header.
    fn adopt(cells: Box<[u64]>, extra: Term) -> (Box<[u64]>, Term) {
        let is_list = |word: Term| matches!(word.cell(), Cell::List(_));
        let words = words_of(&cells).chain([(extra, true)]);
        let mut lists: Vec<Address> =
            words.filter(|&(word, is_cell)| is_cell && is_list(word)).map(|(word, _)| word.address()).collect();
        lists.sort_unstable();
        lists.dedup();
        let moved = |cell: Term| {
            let headers = lists.partition_point(|&list| list <= cell.address()) - usize::from(is_list(cell));
            cell.shifted(headers * WORD)
        };
        let mut laid_out = Vec::with_capacity(cells.len() + lists.len());
        for (index, (word, is_cell)) in words_of(&cells).enumerate() {
            if lists.binary_search(&Address(0).plus(index)).is_ok() {
                laid_out.push(Term::LIST_HEADER.0);
            }
            laid_out.push(if is_cell { moved(word) } else { word }.0);
        }
        (laid_out.into(), moved(extra))
    }
}
