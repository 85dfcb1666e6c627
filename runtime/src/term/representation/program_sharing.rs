//! Li's structures: the heap holds a stub that names a static skeleton, and one cell for each variable.
//!
//! The compounds within a structure of a clause are one instance, each with its own stub and all sharing the cells.
//! A list cell, and a structure of distinct variables, are as small without a skeleton, and so have none.
//!
//! A stub is a marker with a skeleton's address. A skeleton is the functor header, the number of the instance's words
//! before the stub, the instance's size, and a word for each argument. That is the argument itself if it is even, and
//! otherwise one more than twice a pointer that counts from the stub.

use prolift_frontend::atom::Functor;
use prolift_frontend::term as tree;
use prolift_frontend::wam::{Pattern, Reg};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Named, Representation};
use crate::term::cell::{MARKER_TAG, TAG_BITS};
use crate::term::{Address, Term};
use crate::variant::Terms;

/// The words that a skeleton has between its header and its arguments.
pub const EXTENT_WORDS: usize = 2;

/// The address of a stub's word is odd, and has the stub's own address above a word number of this many bits.
const INDEX_BITS: u32 = 12;

/// What a word of an instance holds.
#[derive(Clone, Copy)]
pub enum Content<'a> {
    /// The stub of the skeleton that starts at this word of [`Instance::skeletons`].
    Stub(usize),
    Header(Functor),
    /// A pointer into the instance, as if that were at address zero.
    Pointer(Term),
    /// Any pattern but a compound.
    Part(&'a Pattern),
}

#[derive(Clone, Copy)]
pub enum SkeletonWord<'a> {
    Bits(u64),
    /// A pointer to static data.
    Literal(&'a tree::Term),
}

/// How to build a structure, whose own stub is the first word.
#[derive(Default)]
pub struct Instance<'a> {
    pub words: usize,
    /// Each word, in the order in which the pattern's parts take effect.
    pub contents: Vec<(usize, Content<'a>)>,
    pub skeletons: Vec<SkeletonWord<'a>>,
    /// A cell that holds each register's term.
    homes: FxHashMap<Reg, usize>,
}

impl<'a> Instance<'a> {
    /// `None` if a skeleton would save nothing.
    pub fn of(functor: Functor, args: &'a [Pattern]) -> Option<Instance<'a>> {
        let mut instance = Instance::default();
        instance.wants_skeleton(functor, args).then_some(())?;
        instance.add_compound(functor, args);
        for &(_, content) in &instance.contents {
            if let Content::Stub(skeleton) = content {
                instance.skeletons[skeleton + EXTENT_WORDS] = SkeletonWord::Bits(instance.words as u64);
            }
        }
        Some(instance)
    }

    fn wants_skeleton(&self, functor: Functor, args: &[Pattern]) -> bool {
        let mut seen = FxHashSet::default();
        let needs_cell = |arg: &Pattern| match *arg {
            Pattern::Void => true,
            Pattern::New(reg) => {
                seen.insert(reg);
                true
            }
            Pattern::Value(reg) => seen.insert(reg) && !self.homes.contains_key(&reg),
            _ => false,
        };
        functor != Functor::CONS && args.len() + 1 < 1 << INDEX_BITS && !args.iter().all(needs_cell)
    }

    fn take(&mut self, words: usize) -> usize {
        self.words += words;
        self.words - words
    }

    fn fill(&mut self, at: usize, pattern: &'a Pattern) {
        let content = match *pattern {
            Pattern::Compound(functor, ref args) => Content::Pointer(self.add_compound(functor, args)),
            Pattern::New(reg) | Pattern::Value(reg) => {
                self.homes.insert(reg, at);
                Content::Part(pattern)
            }
            _ => Content::Part(pattern),
        };
        self.contents.push((at, content));
    }

    fn add_compound(&mut self, functor: Functor, args: &'a [Pattern]) -> Term {
        let start = Address(0).plus(self.words);
        if self.wants_skeleton(functor, args) {
            self.add_stub(functor, args);
            return Term::struct_at(start);
        }
        let is_list = functor == Functor::CONS;
        if !is_list {
            let at = self.take(1);
            self.contents.push((at, Content::Header(functor)));
        }
        (self.take(args.len())..).zip(args).for_each(|(at, arg)| self.fill(at, arg));
        if is_list { Term::list_at(start) } else { Term::struct_at(start) }
    }

    fn add_stub(&mut self, functor: Functor, args: &'a [Pattern]) {
        let stub = self.take(1);
        let relative = |pointer: Term| SkeletonWord::Bits(pointer.based_at(Address(0).minus(stub)).0 << 1 | 1);
        let cell = |at: usize| relative(Term::reference(Address(0).plus(at)));
        let mut skeleton = [Term::functor_header(functor).0, stub as u64, 0].map(SkeletonWord::Bits).to_vec();
        for arg in args {
            skeleton.push(match *arg {
                Pattern::Constant(constant) => SkeletonWord::Bits(Term::constant(constant).0),
                Pattern::Literal(ref literal) => SkeletonWord::Literal(literal),
                Pattern::Compound(functor, ref args) => relative(self.add_compound(functor, args)),
                Pattern::Value(reg) if let Some(&home) = self.homes.get(&reg) => cell(home),
                Pattern::Void | Pattern::New(_) | Pattern::Value(_) => {
                    let at = self.take(1);
                    self.fill(at, arg);
                    cell(at)
                }
            });
        }
        self.contents.push((stub, Content::Stub(self.skeletons.len())));
        self.skeletons.extend(skeleton);
    }
}

impl Content<'_> {
    /// The stub of the skeleton at an address.
    pub(crate) fn stub(skeleton: Address) -> Term {
        Term(skeleton.0 as u64 | MARKER_TAG)
    }
}

#[inline(always)]
fn skeleton_of(start: Address) -> Option<Address> {
    start.read().is_marker().then(|| start.read().address())
}

impl Representation for Named<{ Terms::ProgramSharing as u8 }> {
    #[inline(always)]
    fn load(cell: Address) -> Term {
        if cell.0 & 1 == 0 {
            return cell.read();
        }
        let stub = Address(cell.0 >> (INDEX_BITS + TAG_BITS) << TAG_BITS);
        let (skeleton, index) = (stub.read().address(), (cell.0 >> TAG_BITS) % (1 << INDEX_BITS));
        if index == 0 {
            return skeleton.read();
        }
        let word = skeleton.plus(EXTENT_WORDS + index).read();
        if word.0 & 1 == 0 {
            return word;
        }
        let pointer = Term((word.0 as i64 >> 1) as u64).based_at(stub);
        if pointer.is_reference() { pointer.referent().read() } else { pointer }
    }

    #[inline(always)]
    fn header(start: Address) -> Term {
        skeleton_of(start).unwrap_or(start).read()
    }

    #[inline(always)]
    fn field(start: Address, index: usize) -> Address {
        skeleton_of(start).map_or(start, |_| Address(start.0 << INDEX_BITS | 1)).plus(index)
    }

    fn plan(functor: Functor, args: &[Pattern]) -> Option<Instance<'_>> {
        Instance::of(functor, args)
    }

    #[inline(always)]
    fn instance(start: Address) -> Option<(Address, usize)> {
        let skeleton = skeleton_of(start)?;
        Some((start.minus(skeleton.plus(1).read().0 as usize), skeleton.plus(EXTENT_WORDS).read().0 as usize))
    }
}

#[cfg(test)]
mod tests {
    use prolift_frontend::atom::Atom;
    use prolift_frontend::wam::Constant;

    use super::*;

    type Sharing = Named<{ Terms::ProgramSharing as u8 }>;

    fn functor(arity: u32) -> Functor {
        Functor::new(Atom::CALL, arity)
    }

    #[test]
    fn a_skeleton_must_save_a_cell() {
        let [x, y] = [0, 1].map(|reg| Pattern::Value(Reg(reg)));
        assert!(Instance::of(functor(2), &[x.clone(), y]).is_none());
        assert!(Instance::of(Functor::CONS, &[x.clone(), x.clone()]).is_none());
        assert_eq!(Instance::of(functor(2), &[x.clone(), x]).map(|instance| instance.words), Some(2));
    }

    #[test]
    fn arguments_are_read_through_the_skeleton() {
        // call(7, X, call(X, 7)), where X is 5
        let (seven, x) = (Pattern::Constant(Constant::Int(7)), Pattern::Value(Reg(0)));
        let args = [seven.clone(), x.clone(), Pattern::Compound(functor(2), vec![x, seven])];
        let instance = Instance::of(functor(3), &args).unwrap();
        let bits = |word: &SkeletonWord| if let SkeletonWord::Bits(bits) = word { *bits } else { panic!("no literal") };
        let skeletons: Vec<u64> = instance.skeletons.iter().map(bits).collect();
        let [five, seven] = [5, 7].map(|value| Term::constant(Constant::Int(value)));
        let mut heap = vec![five; instance.words];
        for (at, content) in instance.contents {
            if let Content::Stub(first) = content {
                heap[at] = Content::stub(Address(skeletons.as_ptr() as usize).plus(first));
            }
        }

        let outer = Address(heap.as_ptr() as usize);
        let arg = |start, index| Sharing::load(Sharing::field(start, index));
        let inner = arg(outer, 3).address();
        assert_eq!([outer, inner].map(Sharing::header), [3, 2].map(|arity| Term::functor_header(functor(arity))));
        assert_eq!([arg(outer, 1), arg(outer, 2), arg(inner, 1), arg(inner, 2)], [seven, five, five, seven]);
        assert_eq!(Sharing::instance(inner), Some((outer, 3)));
    }
}
