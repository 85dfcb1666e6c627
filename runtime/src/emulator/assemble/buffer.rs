//! Collects operations, sites and tables, and links them into a [`Code`].

use std::any::Any;
use std::mem::MaybeUninit;

use prolift_frontend::wam::FrameMap;

use crate::emulator::dispatch::{Operation, handler};
use crate::emulator::operand::{Held, Jump, Links, Operand, Table};
use crate::emulator::{Code, merge};
use crate::machine::frames::Site;
use crate::term::cell::WORD;

/// The parts of a piece of code, in the order that they are laid out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::emulator) enum Section {
    #[default]
    Main,
    /// Operations that the main line jumps out to.
    Aside,
    Tables,
}

#[derive(Clone, Copy, Default)]
struct Place {
    section: Section,
    byte: u32,
    /// The number of operations before it in its section.
    rank: u32,
}

/// An operation, as merging sees it.
struct Written {
    word: u32,
    id: u64,
    /// Its usual successor, if that is not the next operation.
    follows: Option<Jump>,
}

#[derive(Default)]
pub(in crate::emulator) struct Buffer {
    section: Section,
    words: [Vec<MaybeUninit<u64>>; 3],
    operations: [Vec<Written>; 3],
    labels: Vec<Place>,
    /// Where each [`Jump`] was written.
    jumps: Vec<Place>,
    links: Links,
    owned: Vec<Box<dyn Any>>,
}

impl Buffer {
    pub fn label(&mut self) -> Jump {
        self.labels.push(Place::default());
        Jump(self.labels.len() as i32 - 1)
    }

    pub fn place(&mut self, label: Jump) {
        self.labels[label.0 as usize] = self.here();
    }

    fn here(&self) -> Place {
        let rank = self.operations[self.section as usize].len() as u32;
        Place { section: self.section, byte: (self.word() * WORD) as u32, rank }
    }

    /// How many words the current section holds.
    pub fn word(&self) -> usize {
        self.words[self.section as usize].len()
    }

    /// Goes on in another section, and returns the one that was current.
    pub fn switch_to(&mut self, section: Section) -> Section {
        std::mem::replace(&mut self.section, section)
    }

    /// Appends `bytes` bytes that start at `start`, once `links` describes them.
    fn append(&mut self, start: *const u8, bytes: usize) {
        let here = self.here();
        let places =
            self.links.jumps.drain(..).map(|at| Place { byte: here.byte + (at - start as usize) as u32, ..here });
        self.jumps.extend(places);
        let words = &mut self.words[self.section as usize];
        let first = words.len();
        words.resize(first + bytes.div_ceil(WORD), MaybeUninit::new(0));
        // SAFETY: the callers pass the extent of a value, and the words that were just added hold as much.
        unsafe { std::ptr::copy_nonoverlapping(start, words.as_mut_ptr().add(first).cast(), bytes) };
    }

    #[inline]
    fn write<T: Operand>(&mut self, items: &[T]) {
        items.iter().for_each(|item| item.link(&mut self.links));
        self.append(items.as_ptr().cast(), size_of_val(items));
    }

    fn begin(&mut self, handler: usize, id: u64, follows: Option<Jump>) {
        let word = self.word() as u32;
        self.operations[self.section as usize].push(Written { word, id, follows });
        self.words[self.section as usize].push(MaybeUninit::new(handler as u64));
    }

    #[inline]
    pub fn emit<O: Operation>(&mut self, operation: O) {
        self.emit_towards(operation, None);
    }

    /// Emits an operation whose `Flow::Follow` goes to `follows`.
    #[inline]
    pub fn emit_towards<O: Operation>(&mut self, operation: O, follows: Option<Jump>) {
        self.begin(handler::<(O, ())> as *const () as usize, O::ID, follows);
        self.write(&[operation]);
    }

    pub fn table<T: Operand>(&mut self, items: &[T]) -> Table<T> {
        let (label, section) = (self.label(), self.switch_to(Section::Tables));
        self.place(label);
        self.write(items);
        self.switch_to(section);
        Table::new(label, items.len())
    }

    /// Keeps `value` for as long as the code lives.
    pub fn hold<T: Any>(&mut self, value: T) -> Held<T> {
        self.owned.push(Box::new(value));
        Held(self.owned.last().map_or(std::ptr::null(), |held| std::ptr::from_ref::<dyn Any>(&**held).cast()))
    }

    /// Has the code keep alive the atoms that `mark_all` reports.
    pub fn keep_atoms(&mut self, mark_all: impl FnOnce(&mut dyn FnMut(prolift_frontend::atom::Atom))) {
        mark_all(&mut |atom| self.links.atoms.push(atom));
    }

    pub fn describe(&mut self, gate: usize, saved: usize, frame: Option<&FrameMap>) -> Site {
        let mut site = Site { code: gate, saved: saved as u32, slots: Site::NO_FRAME, live: 0 };
        let Some(frame) = frame else { return site };
        site.slots = frame.size;
        if frame.size <= u64::BITS {
            site.live = frame.live.iter().fold(0, |bits, slot| bits | 1 << slot.0);
        } else {
            let mut bits = vec![0u64; frame.size.div_ceil(u64::BITS) as usize];
            frame.live.iter().for_each(|slot| bits[(slot.0 / u64::BITS) as usize] |= 1 << (slot.0 % u64::BITS));
            site.live = bits.as_ptr() as u64;
            self.hold(bits);
        }
        site
    }

    /// Writes a site, at which the next operation resumes.
    pub fn site(&mut self, label: Jump, site: Site) {
        self.place(label);
        self.write(&[site]);
    }

    /// The ids of the operations that usually run from this one on.
    fn run_from(&self, mut section: Section, mut rank: usize) -> [u64; merge::LONGEST] {
        let mut ids = [0; merge::LONGEST];
        for id in &mut ids {
            let Some(operation) = self.operations[section as usize].get(rank) else { break };
            *id = operation.id;
            (section, rank) = match operation.follows {
                Some(label) => (self.labels[label.0 as usize].section, self.labels[label.0 as usize].rank as usize),
                None => (section, rank + 1),
            };
        }
        ids
    }

    /// Gives each common run of operations one handler.
    pub fn merge(&mut self) {
        for section in [Section::Main, Section::Aside] {
            for (rank, operation) in self.operations[section as usize].iter().enumerate() {
                if let Some(handler) = merge::longest(&self.run_from(section, rank)) {
                    self.words[section as usize][operation.word as usize] = MaybeUninit::new(handler as usize as u64);
                }
            }
        }
    }

    pub fn finish(self) -> Code {
        let starts = [0, self.words[0].len(), self.words[0].len() + self.words[1].len()];
        let offset = |place: Place| starts[place.section as usize] * WORD + place.byte as usize;
        let mut words: Box<[_]> = self.words.concat().into();
        for &place in &self.jumps {
            // SAFETY: `append` copied a `Jump` to this place.
            let jump = unsafe { &mut *words.as_mut_ptr().byte_add(offset(place)).cast::<Jump>() };
            jump.0 = offset(self.labels[jump.0 as usize]).wrapping_sub(offset(place)) as i32;
        }
        let mut atoms = self.links.atoms;
        atoms.sort_unstable();
        atoms.dedup();
        Code { words, atoms: atoms.into(), _owned: self.owned.into() }
    }
}
