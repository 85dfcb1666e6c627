//! Runs the same random steps on two machines. One collects and the other never does, and no step may
//! tell them apart.

use prolift_frontend::atom::{Atom, AtomTable, ListStyle};
use prolift_frontend::wam::Slot;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::collect::Generation;
use super::{Area, SafePoint, parse_size};
use crate::machine::Machine;
use crate::machine::frames::Site;
use crate::term::{StaticTerm, StoredList, StoredTerm, Term};

const REGISTERS: usize = 5;
const SLOTS: u32 = 3;

/// The second slot is dead, and holds a pointer to nowhere.
static CONTINUATION: Site = Site { code: 0, saved: 0, slots: SLOTS, live: 0b101 };
static ALTERNATIVE: Site = Site { code: 0, saved: REGISTERS as u32, slots: Site::NO_FRAME, live: 0 };

#[derive(Clone, Copy, Debug)]
enum Step {
    Variable,
    Constant,
    Float,
    String,
    Static,
    List,
    Structure,
    Wide,
    Argument,
    Unify,
    SetArgument,
    SetArgumentForGood,
    PutAttributes,
    AssignGlobal,
    SetGlobal,
    GetGlobal,
    Call,
    Return,
    Try,
    Fail,
    Cut,
    Minor,
    Major,
}

fn steps() -> impl Strategy<Value = Vec<(Step, [usize; 3])>> {
    use Step::*;
    #[rustfmt::skip]
    let kinds = vec![
        Variable, Variable, Variable, Constant, Float, String, Static, List, List, Structure, Structure, Wide,
        Argument, Argument, Unify, Unify, Unify, SetArgument, SetArgument, SetArgumentForGood, PutAttributes,
        AssignGlobal, SetGlobal, GetGlobal, Call, Call, Return, Return, Try, Try, Try, Fail, Fail, Cut,
        Minor, Minor, Minor, Major,
    ];
    prop::collection::vec((prop::sample::select(kinds), [0..REGISTERS, 0..REGISTERS, 0..REGISTERS]), 0..250)
}

struct Subject {
    m: Box<Machine>,
    x: [Term; REGISTERS],
    literal: StaticTerm,
    collects: bool,
}

impl Subject {
    fn new(collects: bool) -> Subject {
        use prolift_frontend::term::Term as Tree;
        let literal = StaticTerm::new(&Tree::compound(Atom::PLUS, vec![Tree::Int(1), Tree::Int(2)]));
        let m = Machine::with_atoms(AtomTable::new(ListStyle::Reserved));
        Subject { m, x: [Term::NIL; REGISTERS], literal, collects }
    }

    fn collect(&mut self, generation: Generation) {
        if self.collects {
            let frame = self.m.regs.cp;
            self.m.collect(generation, &mut SafePoint { registers: &mut self.x, frame });
        }
    }

    fn fail(&mut self) {
        let regs = &mut self.m.regs;
        if !regs.b.is_base() {
            regs.restore_choice();
            self.x = std::array::from_fn(|index| regs.b.saved(index).read());
            regs.pop_choice();
        }
    }

    fn run(&mut self, step: Step, [a, b, c]: [usize; 3]) {
        let Subject { m, x, .. } = self;
        let global = [Atom::TRUE, Atom::FALSE][c % 2];
        let place = x[a].as_compound().map(|compound| compound.place(c % compound.arity()));
        let writable = place.filter(|&cell| m.memory.is_on_heap(cell));
        match step {
            Step::Variable => x[a] = m.new_var().unwrap(),
            Step::Constant => x[a] = if b == 0 { Term::atom(Atom::TRUE) } else { Term::count(c) },
            // A raw word that looks like the attribute marker, or like a list.
            Step::Float => x[a] = m.float(f64::from_bits([Term::ATTRIBUTED.bits(), 2][b % 2])).unwrap(),
            Step::String => x[a] = m.string(&"text".repeat(b * c * 10)).unwrap(),
            Step::Static => x[a] = self.literal.term(),
            Step::List => x[a] = m.cons(x[b], x[c]).unwrap(),
            Step::Structure => x[a] = m.compound(Atom::PLUS, &[x[b], x[c]]).unwrap(),
            Step::Wide => x[a] = m.compound(Atom::CALL, &[x[b], x[c]].repeat(40)).unwrap(),
            Step::Argument => x[b] = place.map_or(x[b], |cell| cell.read()),
            Step::Unify => _ = m.can_unify(x[a], x[b]) && m.unify(x[a], x[b]),
            Step::SetArgument => writable.into_iter().for_each(|cell| m.assign(cell, x[b].deref())),
            Step::SetArgumentForGood | Step::SetGlobal => {
                let value = m.compound(Atom::MINUS, &[Term::count(b)]).unwrap();
                match step {
                    Step::SetGlobal => m.set_global(global, value).unwrap(),
                    _ => writable.into_iter().for_each(|cell| cell.write(m.duplicate_to_old(value).unwrap())),
                }
            }
            Step::PutAttributes => {
                let chain = m.compound(Atom::ATTRIBUTE, &[Term::atom(Atom::USER), x[b], Term::NIL]).unwrap();
                x[a].as_var().into_iter().for_each(|var| m.set_attributes(var, chain).unwrap());
            }
            Step::AssignGlobal => m.assign_global(global, x[a]).unwrap(),
            Step::GetGlobal => x[a] = m.global(global).unwrap_or(Term::NIL),
            Step::Call => {
                m.regs.allocate(SLOTS as usize);
                let nowhere = Term::struct_at(m.regs.h.plus(1));
                (0..).zip([x[a], nowhere, x[b]]).for_each(|(slot, term)| m.regs.e.slot(Slot(slot)).write(term));
                m.regs.cp = &CONTINUATION;
                x[a] = Term::NIL;
            }
            Step::Return if !m.regs.cp.is_null() => {
                (x[a], x[b]) = (m.regs.e.slot(Slot(0)).read(), m.regs.e.slot(Slot(2)).read());
                m.regs.deallocate();
            }
            Step::Try => {
                let choice = m.regs.push_choice(&ALTERNATIVE, REGISTERS);
                (0..REGISTERS).for_each(|index| choice.saved(index).write(x[index]));
            }
            Step::Cut if !m.regs.b.is_base() => m.regs.cut_to(m.regs.b.previous()),
            Step::Return | Step::Cut => {}
            Step::Fail => self.fail(),
            Step::Minor => self.collect(Generation::Young),
            Step::Major => [Generation::Young, Generation::Old].into_iter().for_each(|kind| self.collect(kind)),
        }
    }

    /// All that the program can see: its terms, and the order of their plain variables.
    fn observe(&mut self) -> (StoredTerm, Vec<usize>) {
        let (m, mut roots) = (&mut self.m, self.x.to_vec());
        roots.extend([Atom::TRUE, Atom::FALSE].map(|name| m.global(name).unwrap_or(Term::NIL)));
        let (mut frame, mut site) = (m.regs.e, m.regs.cp);
        while !site.is_null() {
            roots.extend([0, 2].map(|slot| frame.slot(Slot(slot)).read()));
            (frame, site) = (frame.previous(), frame.continuation());
        }
        let top = m.regs.h;
        let all = m.list(&roots).unwrap();
        let mut variables = m.term_variables(all);
        variables.retain(|&var| m.attributes(var).is_none());
        let mut order: Vec<usize> = (0..variables.len()).collect();
        order.sort_by_key(|&index| variables[index]);
        let stored = m.store(all).unwrap();
        m.regs.h = top;
        (stored, order)
    }

    fn woken(&mut self) -> Option<StoredTerm> {
        self.m.take_wakeups().unwrap().map(|goals| self.m.store(goals).unwrap())
    }
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn collections_change_nothing_that_a_program_can_see(steps in steps()) {
        let (mut collected, mut reference) = (Subject::new(true), Subject::new(false));
        for (step, operands) in steps {
            // Compiled code runs woken goals before it pushes a choice point.
            if matches!(step, Step::Try) {
                prop_assert_eq!(collected.woken(), reference.woken());
            }
            collected.run(step, operands);
            reference.run(step, operands);
            if matches!(step, Step::Fail | Step::Minor | Step::Major) {
                prop_assert_eq!(collected.observe(), reference.observe());
                prop_assert_eq!(collected.woken(), reference.woken());
            }
        }
        while !reference.m.regs.b.is_base() {
            collected.fail();
            reference.fail();
            prop_assert_eq!(collected.observe(), reference.observe());
        }
    }

    #[test]
    fn every_kind_of_copy_is_a_variant_with_fresh_variables(steps in steps()) {
        let mut subject = Subject::new(true);
        steps.into_iter().for_each(|(step, operands)| subject.run(step, operands));
        let Subject { m, x, .. } = &mut subject;
        let with_attributes = |m: &mut Machine, term| {
            let chains: Vec<_> = m.term_attributed_variables(term).into_iter().flat_map(|var| m.attributes(var)).collect();
            m.list_with_tail(chains, term).unwrap()
        };
        for term in *x {
            let (stored, mut list) = (m.store(term).unwrap(), StoredList::default());
            [Term::NIL, term].into_iter().for_each(|item| m.store_in(&mut list, item).unwrap());
            let listed = m.restore_list(&list, Term::NIL).unwrap().expect_list().unwrap()[1];
            let copies = [m.copy_term(term), m.duplicate_term(term), m.duplicate_to_old(term), m.restore(&stored), Ok(listed)];
            for copy in copies.map(Result::unwrap) {
                let (left, right) = (with_attributes(m, term), with_attributes(m, copy));
                prop_assert!(m.is_variant(left, right));
                prop_assert!(m.term_variables(right).into_iter().all(|var| !m.occurs_in(var, left)));
            }
            prop_assert_eq!(m.copy_term(term).unwrap() == term.deref(), m.is_ground(term));
        }
    }
}

fn long_list(m: &mut Machine) -> Term {
    m.list_with_tail((0..1000).map(Term::count), Term::NIL).unwrap()
}

#[test]
fn a_value_that_only_an_alternative_reaches_is_unbound_and_freed() {
    let mut subject = Subject::new(true);
    subject.run(Step::Variable, [0; 3]);
    subject.run(Step::Try, [0; 3]);
    let list = long_list(&mut subject.m);
    assert!(subject.m.unify(subject.x[0], list));
    subject.run(Step::Minor, [0; 3]);
    assert!(subject.m.used(Area::Old) > 16_000);

    subject.x[0] = Term::NIL;
    subject.run(Step::Major, [0; 3]);
    assert!(subject.m.used(Area::Old) < 100);
    subject.fail();
    assert!(subject.x[0].is_var());
}

#[test]
fn repeated_assignments_keep_one_entry() {
    let mut subject = Subject::new(true);
    subject.run(Step::Structure, [0; 3]);
    subject.run(Step::Try, [0; 3]);
    for round in 0..1000 {
        subject.run(Step::Constant, [1, 1, round]);
        subject.run(Step::SetArgument, [0, 1, 0]);
        subject.run(if round % 10 == 0 { Step::Minor } else { Step::Variable }, [2; 3]);
    }
    subject.run(Step::Major, [0; 3]);
    assert_eq!(subject.m.used(Area::Trail), 4 * size_of::<Term>());
    subject.fail();
    assert!(subject.x[0].as_compound().unwrap().arg(0).is_nil());
}

#[test]
fn sizes_take_a_unit() {
    let sizes = ["4096", "64k", "512M", " 2 GB", "", "m", "1.5g", "-1", "99999999999999999g"].map(parse_size);
    assert_eq!(sizes[..4], [4096, 64 << 10, 512 << 20, 2 << 30].map(Some));
    assert_eq!(sizes[4..], [None; 5]);
}
