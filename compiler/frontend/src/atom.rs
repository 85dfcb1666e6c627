//! Interned names.
//!
//! A table has a frozen part, which an executable holds as static data, and a growing part for
//! atoms made at run time. Only the growing part is ever collected.
//!
//! Invariant: the constants of [`Atom`] have the same index in every table.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

/// An index into an [`AtomTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Atom(pub u32);

/// A name with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Functor {
    pub name: Atom,
    pub arity: u32,
}

impl Functor {
    /// The list constructor.
    pub const CONS: Functor = Functor::new(Atom::CONS, 2);

    #[inline(always)]
    pub const fn new(name: Atom, arity: u32) -> Self {
        Functor { name, arity }
    }

    /// Whether it is a control construct that joins two goals.
    #[inline(always)]
    pub const fn is_connective(self) -> bool {
        self.arity == 2
            && matches!(self.name, Atom::COMMA | Atom::SEMICOLON | Atom::BAR | Atom::ARROW | Atom::SOFT_ARROW)
    }
}

macro_rules! predefined {
    ($($constant:ident $name:literal)*; $($operator:literal)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Predefined { $($constant),* }

        impl Atom {
            $(pub const $constant: Atom = Atom(Predefined::$constant as u32);)*
        }

        const PREDEFINED: &[&str] = &[$($name,)* $($operator),*];
    };
}

// Only atoms that the compiler or a hot path matches on belong here; other code interns by name.
predefined! {
    NIL "[]" CONS "[|]" CURLY "{}" EMPTY "" COMMA "," SEMICOLON ";" BAR "|" ARROW "->" SOFT_ARROW "*->" NOT_PROVABLE "\\+"
    CUT "!" COLON ":" NECK ":-" QUERY "?-" DCG_ARROW "-->" RULE_ARROW "=>" TRUE "true" FALSE "false" FAIL "fail"
    OTHERWISE "otherwise" CALL "call" ONCE "once" IGNORE "ignore" NOT "not" FORALL "forall" USER "user" SYSTEM "system"
    EQUALS "=" NOT_EQUALS "\\=" IDENTICAL "==" NOT_IDENTICAL "\\==" TERM_LESS "@<" TERM_GREATER "@>"
    TERM_LESS_EQUAL "@=<" TERM_GREATER_EQUAL "@>=" COMPARE "compare" IS "is" LESS "<" GREATER ">" LESS_EQUAL "=<"
    GREATER_EQUAL ">=" NUMBER_EQUAL "=:=" NUMBER_NOT_EQUAL "=\\=" VAR "var" NONVAR "nonvar" ATOM "atom" NUMBER "number"
    ATOMIC "atomic" COMPOUND "compound" CALLABLE "callable" INTEGER "integer" FLOAT "float" FUNCTOR "functor" ARG "arg"
    PLUS "+" MINUS "-" TIMES "*" SLASH "/" DOUBLE_SLASH "//" MOD "mod" REM "rem" DIV "div" MIN "min" MAX "max" ABS "abs"
    SIGN "sign" SHIFT_LEFT "<<" SHIFT_RIGHT ">>" BIT_AND "/\\" BIT_OR "\\/" XOR "xor" BACKSLASH "\\" POWER "**" CARET "^"
    SIN "sin" COS "cos" TAN "tan" ATAN "atan" EXP "exp" LOG "log" PI "pi"
    SQRT "sqrt" TRUNCATE "truncate" NUMBERED_VAR "$VAR" END_OF_FILE "end_of_file" ERROR "error" CONTEXT "context"
    UNIV "=.." VARIANT "=@=" NOT_VARIANT "\\=@=" ASSIGN ":=" AS "as" PARTIAL_UNIFY ">:<" SELECT ":<" RDIV "rdiv" DOLLAR "$"
    DYNAMIC "dynamic" DISCONTIGUOUS "discontiguous" INITIALIZATION "initialization" META_PREDICATE "meta_predicate"
    MODULE_TRANSPARENT "module_transparent" MULTIFILE "multifile" PUBLIC "public" TABLE "table" VOLATILE "volatile"
    THREAD_INITIALIZATION "thread_initialization" THREAD_LOCAL "thread_local"
    CURRENT_CHOICE "$choice" CUT_TO "$cut" SOFT_CUT_TO "$soft_cut" ATTRIBUTE "att" WAKEUP "wakeup" CLPFD "clpfd"
    ; // Only the static operator tables mention these.
    "#<=>" "#\\<=>" "#==>" "#\\==>" "##" "#\\/" "#\\\\/" "#/\\" "#\\/\\" "#\\" "#=" "#\\=" "#<" "#=<" "#>" "#>=" "#=#" "#\\=#"
    "#<#" "#=<#" "#>#" "#>=#"
}

impl Atom {
    pub(crate) const PREDEFINED_COUNT: usize = PREDEFINED.len();

    /// The constant called `name`, for tables that are built at compile time.
    pub(crate) const fn predefined(name: &str) -> Atom {
        let mut index = 0;
        while !PREDEFINED[index].eq_ignore_ascii_case(name) {
            index += 1;
        }
        Atom(index as u32)
    }
}

/// How lists are spelled, which is fixed for the life of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ListStyle {
    /// The constructor is `'[|]'`, and `[]` is a reserved symbol that differs from `'[]'`.
    Reserved,
    /// The constructor is `'.'`, and `[]` is the atom `'[]'`.
    Iso,
}

/// The static part of a table, as [`AtomTable::freeze`] lays it out.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrozenAtoms {
    /// Every name, end to end.
    pub text: &'static str,
    /// Where each name starts in `text`, and then where the last one ends.
    pub offsets: &'static [u32],
    /// An open-addressed index of the names. Its length is a power of two.
    pub slots: &'static [u32],
}

/// The owned form of [`FrozenAtoms`].
#[derive(Debug, Default)]
pub struct FrozenAtomsBuf {
    pub text: String,
    pub offsets: Vec<u32>,
    pub slots: Vec<u32>,
}

const VACANT: u32 = u32::MAX;

/// The names of the growing part, in blocks that never move. A short name is held in place.
#[derive(Default)]
struct Names {
    #[expect(clippy::vec_box, reason = "the runtime reads a name while it makes other atoms")]
    blocks: Vec<Box<[SmolStr; Names::BLOCK]>>,
    len: usize,
}

impl Names {
    const BLOCK: usize = 128;

    fn push(&mut self, name: &str) {
        if self.len == self.blocks.len() * Names::BLOCK {
            self.blocks.push(Box::new([const { SmolStr::new_inline("") }; Names::BLOCK]));
        }
        self.replace(self.len, name);
        self.len += 1;
    }

    #[inline]
    fn get(&self, index: usize) -> &str {
        &self.blocks[index / Names::BLOCK][index % Names::BLOCK]
    }

    fn replace(&mut self, index: usize, name: &str) -> SmolStr {
        std::mem::replace(&mut self.blocks[index / Names::BLOCK][index % Names::BLOCK], name.into())
    }
}

/// The names of all atoms.
pub struct AtomTable {
    style: ListStyle,
    frozen: FrozenAtoms,
    frozen_count: u32,
    names: Names,
    /// Each atom with its hash, so that neither a miss nor growth has to look at a name.
    index: HashTable<(Atom, u32)>,
    free: Vec<Atom>,
    bytes: usize,
}

#[inline]
fn hash(name: &str) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(name.as_bytes());
    hasher.finish() as u32
}

/// The table takes its buckets from the low bits of a hash, and its tags from the high.
#[inline]
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// Compares the lengths that most names have without a call of `memcmp`.
#[inline(always)]
fn is_same_text(a: &[u8], b: &[u8]) -> bool {
    fn have_same_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    a.len() == b.len()
        && match a.len() {
            2..4 => have_same_ends::<2>(a, b),
            4..8 => have_same_ends::<4>(a, b),
            8..=16 => have_same_ends::<8>(a, b),
            _ => a == b,
        }
}

impl AtomTable {
    /// A table of the predefined atoms.
    pub fn new(style: ListStyle) -> Self {
        let mut table = Self::thaw(style, FrozenAtoms::default());
        for (index, &name) in PREDEFINED.iter().enumerate() {
            match (Atom(index as u32), style) {
                (Atom::NIL, ListStyle::Reserved) => table.names.push(name),
                (Atom::CONS, ListStyle::Iso) => _ = table.intern("."),
                _ => _ = table.intern(name),
            }
        }
        table
    }

    /// A table that starts from static data, in constant time.
    pub fn thaw(style: ListStyle, frozen: FrozenAtoms) -> Self {
        let frozen_count = frozen.offsets.len().saturating_sub(1) as u32;
        AtomTable {
            style,
            frozen,
            frozen_count,
            names: Names::default(),
            index: HashTable::new(),
            free: Vec::new(),
            bytes: 0,
        }
    }

    pub fn style(&self) -> ListStyle {
        self.style
    }

    /// The text of `atom`; empty for one that has been collected.
    #[inline]
    pub fn name(&self, atom: Atom) -> &str {
        match atom.0.checked_sub(self.frozen_count) {
            Some(index) => self.names.get(index as usize),
            None => {
                let at = atom.0 as usize;
                &self.frozen.text[self.frozen.offsets[at] as usize..self.frozen.offsets[at + 1] as usize]
            }
        }
    }

    /// The atom called `name`, if there is one.
    pub fn find(&self, name: &str) -> Option<Atom> {
        self.find_hashed(name, hash(name))
    }

    /// The growing part comes first, since a miss there is the cheaper.
    #[inline]
    fn find_hashed(&self, name: &str, hash: u32) -> Option<Atom> {
        let is_named = |atom: Atom| {
            is_same_text(self.names.get((atom.0 - self.frozen_count) as usize).as_bytes(), name.as_bytes())
        };
        if let Some(&(atom, _)) = self.index.find(widened(hash), |&(atom, known)| known == hash && is_named(atom)) {
            return Some(atom);
        }
        let mask = self.frozen.slots.len().checked_sub(1)?;
        let mut slot = hash as usize & mask;
        while self.frozen.slots[slot] != VACANT {
            let atom = Atom(self.frozen.slots[slot]);
            let [start, end] = [0, 1].map(|edge| self.frozen.offsets[atom.0 as usize + edge] as usize);
            if is_same_text(&self.frozen.text.as_bytes()[start..end], name.as_bytes()) {
                return Some(atom);
            }
            slot = (slot + 1) & mask;
        }
        None
    }

    /// The atom called `name`, made if need be.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        let name_hash = hash(name);
        if let Some(atom) = self.find_hashed(name, name_hash) {
            return atom;
        }
        let atom = self.free.pop().unwrap_or(Atom(self.capacity() as u32));
        match (atom.0 - self.frozen_count) as usize {
            index if index < self.names.len => _ = self.names.replace(index, name),
            _ => self.names.push(name),
        }
        self.bytes += Self::cost(name);
        self.index.insert_unique(widened(name_hash), (atom, name_hash), |&(_, hash)| widened(hash));
        atom
    }

    fn cost(name: &str) -> usize {
        name.len() + 48
    }

    /// Whether `atom` is in the static data, and so the same in every table that starts from it.
    pub fn is_frozen(&self, atom: Atom) -> bool {
        atom.0 < self.frozen_count
    }

    /// One more than the highest index in use.
    pub fn capacity(&self) -> usize {
        self.frozen_count as usize + self.names.len
    }

    /// How many atoms there are.
    pub fn count(&self) -> usize {
        self.capacity() - self.free.len()
    }

    /// About how much memory the collectable atoms take.
    pub fn growing_bytes(&self) -> usize {
        self.bytes
    }

    /// Every atom that exists.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + '_ {
        (0..self.capacity() as u32).map(Atom).filter(|&atom| self.find(self.name(atom)) == Some(atom))
    }

    /// Frees each atom made at run time for which `is_live` does not hold.
    pub fn sweep(&mut self, is_live: impl Fn(Atom) -> bool) {
        let AtomTable { names, index, free, bytes, frozen_count, .. } = self;
        index.retain(|&mut (atom, _)| {
            let keep = (atom.0 as usize) < PREDEFINED.len() || is_live(atom);
            if !keep {
                *bytes -= Self::cost(&names.replace((atom.0 - *frozen_count) as usize, ""));
                free.push(atom);
            }
            keep
        });
    }

    /// Lays out every atom as static data. Indexes stay as they are.
    ///
    /// `rename` may give other text to an atom that could be collected. No name then finds that atom.
    pub fn freeze(&self, rename: impl Fn(Atom) -> Option<String>) -> FrozenAtomsBuf {
        let renamed = |atom: Atom| (atom.0 >= self.frozen_count.max(PREDEFINED.len() as u32)).then(|| rename(atom))?;
        let slots = vec![VACANT; (self.capacity() * 2).next_power_of_two()];
        let mut frozen = FrozenAtomsBuf { text: String::new(), offsets: vec![0], slots };
        for index in 0..self.capacity() as u32 {
            frozen.text.push_str(renamed(Atom(index)).as_deref().unwrap_or(self.name(Atom(index))));
            frozen.offsets.push(frozen.text.len() as u32);
        }
        let mask = frozen.slots.len() - 1;
        for atom in self.atoms().filter(|&atom| renamed(atom).is_none()) {
            let mut slot = hash(self.name(atom)) as usize & mask;
            while frozen.slots[slot] != VACANT {
                slot = (slot + 1) & mask;
            }
            frozen.slots[slot] = atom.0;
        }
        frozen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_style_decides_what_the_list_atoms_are() {
        let (mut reserved, mut iso) = (AtomTable::new(ListStyle::Reserved), AtomTable::new(ListStyle::Iso));
        assert_ne!(reserved.intern("[]"), Atom::NIL);
        assert_eq!(reserved.intern("[|]"), Atom::CONS);
        assert_eq!(iso.intern("[]"), Atom::NIL);
        assert_eq!(iso.intern("."), Atom::CONS);
        assert_eq!(iso.intern("$soft_cut"), Atom::SOFT_CUT_TO);
    }

    #[test]
    fn a_thawed_table_keeps_indexes_and_collects_only_new_atoms() {
        let mut table = AtomTable::new(ListStyle::Reserved);
        let kept = table.intern("kept");
        let FrozenAtomsBuf { text, offsets, slots } = table.freeze(|_| None);
        let frozen = FrozenAtoms { text: text.leak(), offsets: offsets.leak(), slots: slots.leak() };
        let mut table = AtomTable::thaw(ListStyle::Reserved, frozen);
        let lost = table.intern("lost");
        table.sweep(|_| false);
        assert_eq!((table.find("kept"), table.find("lost"), table.find("[]")), (Some(kept), None, None));
        assert_eq!(table.intern("reused"), lost);
    }
}
