//! The operands of assembled operations, and the macro that declares an operation's layout.

use std::marker::PhantomData;

use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{Reg, Trailing};

use super::dispatch::Pc;
use crate::term::cell::Cell;
use crate::term::{Address, Term};

/// A register. Every value is in range, so no access checks a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct X(pub u16);

impl X {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// One of the assembler's own registers, which count down from the last.
    pub const fn scratch(depth: usize) -> X {
        X(u16::MAX - depth as u16)
    }
}

impl From<Reg> for X {
    fn from(reg: Reg) -> X {
        X(reg.0 as u16)
    }
}

/// A label while assembling, and then the distance from this operand to the label. So it is used in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Jump(pub i32);

impl Jump {
    #[inline(always)]
    pub fn target(&self) -> Pc {
        Pc((std::ptr::from_ref(self) as usize).wrapping_add_signed(self.0 as isize))
    }
}

/// An array elsewhere in the same code.
#[derive(Clone, Copy)]
pub(super) struct Table<T> {
    start: Jump,
    length: u32,
    items: PhantomData<T>,
}

impl<T> Table<T> {
    pub fn new(start: Jump, length: usize) -> Table<T> {
        Table { start, length: length as u32, items: PhantomData }
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        // SAFETY: the assembler wrote this many items at the label.
        unsafe { std::slice::from_raw_parts(self.start.target().0 as *const T, self.length as usize) }
    }
}

/// A value that outlives the code, or that the code owns.
pub(super) struct Held<T>(pub *const T);

impl<T> Clone for Held<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Held<T> {}

impl<T> Held<T> {
    #[inline(always)]
    pub fn get(&self) -> &T {
        // SAFETY: the value stays at one address for as long as the code lives.
        unsafe { &*self.0 }
    }
}

/// [`Trailing`], in the form that costs no branch.
#[derive(Clone, Copy)]
pub(super) struct Trail(i8);

impl Trail {
    /// The address below which a binding is trailed.
    #[inline(always)]
    pub fn boundary(self, hb: Address) -> Address {
        Address(hb.0 | self.0 as isize as usize)
    }
}

impl From<Trailing> for Trail {
    fn from(trailing: Trailing) -> Trail {
        Trail(if trailing == Trailing::Always { -1 } else { 0 })
    }
}

/// What the assembler must know of the operands that it has just written.
#[derive(Default)]
pub(super) struct Links {
    /// The address of each [`Jump`].
    pub jumps: Vec<usize>,
    pub atoms: Vec<Atom>,
}

pub(super) trait Operand {
    fn link(&self, _links: &mut Links) {}
}

impl Operand for Jump {
    fn link(&self, links: &mut Links) {
        links.jumps.push(std::ptr::from_ref(self) as usize);
    }
}

impl Operand for Atom {
    fn link(&self, links: &mut Links) {
        links.atoms.push(*self);
    }
}

impl Operand for Term {
    fn link(&self, links: &mut Links) {
        match self.cell() {
            Cell::Atom(atom) => atom.link(links),
            Cell::FunctorHeader(functor) => functor.name.link(links),
            _ => {}
        }
    }
}

impl<T> Operand for Table<T> {
    fn link(&self, links: &mut Links) {
        self.start.link(links);
    }
}

impl<T: Operand, const N: usize> Operand for [T; N] {
    fn link(&self, links: &mut Links) {
        self.iter().for_each(|item| item.link(links));
    }
}

impl<T> Operand for Held<T> {}

macro_rules! plain_operands {
    ($($type:ty),*) => {$(impl $crate::emulator::operand::Operand for $type {})*};
}

plain_operands!(X, Trail, bool, u8, u32, i64, u64, usize, crate::machine::frames::Site);

/// The operands of one operation, or one item of a [`Table`].
pub(super) trait Layout: Operand + Sized + 'static {
    /// Differs between any two layouts.
    const ID: u64;
}

pub(super) const fn id_of(name: &str, parameter: usize) -> u64 {
    let (mut id, mut index) = (0u64, 0);
    while index < name.len() {
        id = (id ^ name.as_bytes()[index] as u64).wrapping_mul(0x100_0000_01b3);
        index += 1;
    }
    id << 8 | parameter as u64
}

/// Declares structures of operands, laid out in the order given.
macro_rules! layouts {
    ($($(#[$doc:meta])* $name:ident $(<$n:ident>)? { $($field:ident: $type:ty),* $(,)? })*) => {$(
        $(#[$doc])*
        #[repr(C)]
        pub(in crate::emulator) struct $name $(<const $n: usize>)? { $(pub $field: $type),* }

        impl $(<const $n: usize>)? $crate::emulator::operand::Operand for $name $(<$n>)? {
            #[inline]
            fn link(&self, _links: &mut $crate::emulator::operand::Links) {
                $($crate::emulator::operand::Operand::link(&self.$field, _links);)*
            }
        }

        impl $(<const $n: usize>)? $crate::emulator::operand::Layout for $name $(<$n>)? {
            const ID: u64 = $crate::emulator::operand::id_of(stringify!($name), 0 $(+ $n)?);
        }
    )*};
}
