//! What `system/tabling.pl` makes tabled predicates from.
//!
//! A generator is a closure that takes a template, runs a predicate's clauses, and adds each answer.

use prolift_frontend::atom::{Atom, Functor};

use crate::database::{Addition, Kind};
use crate::engine::{Control, Next};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::tabling::{HELPER_PREFIX, Request};
use crate::term::Term;

builtins! {
    "$table_add" => table_add, "$table_put" => table_put, "$table_value" => table_value,
    "$tables" => tables, "$abolish_tables" => abolish_tables,
    "$define_helper" => define_helper, "$redirect" => redirect, "$take_incremental_change" => take_incremental_change,
}

pub(crate) const CONTROLS: &[Control] = &[
    Control { name: "$tabled", arity: 1, run: tabled },
    Control { name: "$tabled", arity: 2, run: tabled_with_value },
    Control { name: "$tabled_absent", arity: 1, run: tabled_absent },
    Control { name: "$tabled_absent", arity: 2, run: tabled_value_absent },
    Control { name: "$table_stop", arity: 0, run: table_stop },
];

/// `'$tabled'(:Generator)`: each answer in the table of `Generator`.
fn tabled(m: &mut Machine) -> Result<Next> {
    m.call_tabled(m.regs.x[0], None, Request::Answers)
}

/// `'$tabled'(:Generator, ?Value)`: each answer in the moded table of `Generator`, with its value.
fn tabled_with_value(m: &mut Machine) -> Result<Next> {
    m.call_tabled(m.regs.x[0], Some(m.regs.x[1]), Request::Answers)
}

/// `'$tabled_absent'(:Generator)`: the table of `Generator` is complete and has no answer.
fn tabled_absent(m: &mut Machine) -> Result<Next> {
    m.call_tabled(m.regs.x[0], None, Request::Absence)
}

/// `'$tabled_absent'(:Generator, -Value)`: the moded table of `Generator` is complete and has no answer.
fn tabled_value_absent(m: &mut Machine) -> Result<Next> {
    m.call_tabled(m.regs.x[0], Some(m.regs.x[1]), Request::Absence)
}

/// `'$table_stop'`: fails, and gives up the running generator's other clauses.
fn table_stop(m: &mut Machine) -> Result<Next> {
    m.stop_generating();
    Ok(Next::Fail)
}

/// `'$table_add'(+Template)`: adds an answer to the running table. It succeeds only if there can be no other.
fn table_add(m: &mut Machine, [template]: [Term; 1]) -> Outcome {
    m.add_answer(template, Term::NIL)
}

/// `'$table_put'(+Template, +Value)`: sets the value of an answer in the running, moded table, and fails.
fn table_put(m: &mut Machine, [template, value]: [Term; 2]) -> Outcome {
    m.add_answer(template, value).map(|_| false)
}

/// `'$table_value'(+Template, -Value)`: the value that an answer has in the running, moded table.
fn table_value(m: &mut Machine, [template, value]: [Term; 2]) -> Outcome {
    Ok(m.answer_value(template)?.is_some_and(|found| m.unify(value, found)))
}

/// `'$tables'(@Pattern, -Tables)`: `Module:Generator-Number` for each table whose generator unifies with `Pattern`.
fn tables(m: &mut Machine, [pattern, tables]: [Term; 2]) -> Outcome {
    let found = m.describe_tables(pattern)?;
    Ok(m.unify(tables, found))
}

/// `'$abolish_tables'(@Pattern)`: forgets each table whose `Module:Generator` unifies with `Pattern`.
fn abolish_tables(m: &mut Machine, [pattern]: [Term; 1]) -> Outcome {
    m.abolish_tables(pattern).map(|()| true)
}

/// `'$take_incremental_change'`: no table is being evaluated, and an incremental predicate has changed since this
/// last succeeded.
fn take_incremental_change(m: &mut Machine, []: [Term; 0]) -> Outcome {
    Ok(m.tabling.take_staleness())
}

/// Refuses a name that no table declaration would make, so that these built-ins cannot change other predicates.
fn expect_helper(m: &Machine, functor: Functor) -> Result<()> {
    if m.name(functor.name).starts_with(HELPER_PREFIX) { Ok(()) } else { Err(Error::domain("table_helper", functor)) }
}

/// `'$define_helper'(+Clause)`: makes `Clause` the whole of a static predicate whose name starts with `$tabled `.
fn define_helper(m: &mut Machine, [clause]: [Term; 1]) -> Outcome {
    let parts = m.split_clause(Atom::USER, clause)?;
    expect_helper(m, parts.functor)?;
    let id = m.predicate(parts.module, parts.functor);
    m.wipe(id);
    m.add_parts(parts, Addition::Consult(None)).map(|_| true)
}

/// `'$redirect'(+Head, +Wrapper, +Alias)`: goals of the predicate of `Head` run the predicate called `Wrapper`, and
/// goals called `Alias` run its clauses. With `[]` for `Wrapper`, its goals run its clauses.
fn redirect(m: &mut Machine, [head, wrapper, alias]: [Term; 3]) -> Outcome {
    let (module, _, functor) = head.expect_head(Atom::USER)?;
    let helper = |m: &mut Machine, name: Term| {
        let functor = Functor::new(name.expect_atom()?, functor.arity);
        expect_helper(m, functor).map(|()| m.predicate(module, functor))
    };
    let (alias, wrapper) = (helper(m, alias)?, if wrapper.is_nil() { None } else { Some(helper(m, wrapper)?) });
    let id = m.predicate(module, functor);
    for (entry, target) in [(id, wrapper), (alias, Some(id))] {
        if !matches!(m.database.get(entry).kind, Kind::Static | Kind::Dynamic) {
            m.define(entry, Kind::Static)?;
        }
        m.redirect(entry, target);
    }
    Ok(true)
}
