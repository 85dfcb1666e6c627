//! What a machine keeps through an image.

use prolift_frontend::atom::{Atom, AtomTable, Functor, ListStyle};
use prolift_frontend::wam::ProcedureId;

use crate::database::{Addition, ClauseRef, Kind};
use crate::machine::Machine;

/// The machine that an executable built from `m` would start with.
pub(crate) fn restarted(m: &mut Machine) -> Box<Machine> {
    let image = m.save_image().unwrap();
    let padded = vec![0; image.len() + align_of::<u32>()].leak();
    let start = padded.as_ptr().align_offset(align_of::<u32>());
    let aligned = &mut padded[start..start + image.len()];
    aligned.copy_from_slice(&image);
    // SAFETY: it has just been saved and aligned.
    unsafe { Machine::from_image(aligned) }
}

fn add(m: &mut Machine, text: &str, how: Addition) -> ClauseRef {
    let clause = m.parse_term(text).unwrap();
    m.add_clause(Atom::USER, clause, how).unwrap()
}

fn machine() -> Box<Machine> {
    let mut m = Machine::with_atoms(AtomTable::new(ListStyle::Reserved));
    m.define_builtins();
    m
}

#[test]
fn clauses_keep_their_order_terms_and_references() {
    let mut m = machine();
    let gone = add(&mut m, "p(gone)", Addition::Last);
    let id = gone.predicate;
    add(&mut m, r#"p(f(X, "text", 1.5, 123456789012345678901234567890, -7, [a|X])) :- q(X), \+ r"#, Addition::Last);
    add(&mut m, "p(first)", Addition::First);
    m.erase(gone);

    let mut again = restarted(&mut m);
    let p = Functor::new(again.intern("p"), 1);
    assert_eq!(again.find_definition(Atom::USER, p), Some(id));
    assert_eq!(again.clause_refs(id), m.clause_refs(id));
    let trees = |m: &mut Machine| m.clause_trees(id).unwrap().into_iter().map(|c| (c.head, c.body)).collect::<Vec<_>>();
    assert_eq!(trees(&mut again), trees(&mut m));
    assert_ne!(add(&mut again, "p(new)", Addition::Last), gone);
    assert!(!again.erase(gone));
}

#[test]
fn entries_flags_and_globals_survive() {
    let mut m = machine();
    let id = add(&mut m, "fixed(1)", Addition::Consult(None)).predicate;
    m.set_procedure(id, ProcedureId(7));
    m.flags.prefer_rationals = true;
    let (name, value) = (m.intern("total"), m.parse_term("t(1, [b])").unwrap());
    m.set_global(name, value).unwrap();

    let mut again = restarted(&mut m);
    let predicate = again.database.get(id);
    assert_eq!((predicate.kind, predicate.procedure), (Kind::Static, Some(ProcedureId(7))));
    assert!(again.flags.prefer_rationals);
    assert_eq!(again.writeq_to_string(again.global(name).unwrap()).unwrap(), "t(1,[b])");
    assert!(again.database.ids().all(|id| again.database.key(id) == m.database.key(id)));
    assert_eq!(again.database.find(Atom::USER, Functor::new(name, 9)), None);
}

#[test]
fn changing_a_compiled_predicate_abandons_every_procedure() {
    let mut m = machine();
    let ids = ["caller :- callee", "callee", "open"].map(|text| add(&mut m, text, Addition::Consult(None)).predicate);
    m.set_procedure(ids[0], ProcedureId(0));
    m.database.get(ids[1]).attributes.compiled = true;

    let mut again = restarted(&mut m);
    again.wipe(ids[2]);
    assert_eq!(again.database.get(ids[0]).procedure, Some(ProcedureId(0)));
    again.wipe(ids[1]);
    assert_eq!(again.database.get(ids[0]).procedure, None);
}

#[test]
fn saving_a_restarted_machine_gives_the_same_bytes() {
    let mut m = machine();
    add(&mut m, "m:edge(a, b)", Addition::Last);
    assert_eq!(restarted(&mut m).save_image().unwrap(), m.save_image().unwrap());
}
