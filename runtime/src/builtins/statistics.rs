//! What a run has cost so far, and the built-ins that ask for a collection.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use crate::engine::{Control, Next};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::memory::{Area, SafePoint};
use crate::os::cpu_time;
use crate::term::Term;

builtins! { "statistics" => statistics }

pub(crate) const CONTROLS: &[Control] = &[
    Control { name: "garbage_collect", arity: 0, run: garbage_collect },
    Control { name: "garbage_collect_atoms", arity: 0, run: garbage_collect_atoms },
    Control { name: "trim_stacks", arity: 0, run: trim_stacks },
    Control { name: "$promote", arity: 1, run: promote },
];

/// When the machine started, and what each clock showed when `statistics/2` last read it.
pub(crate) struct Clocks {
    started: SystemTime,
    runtime: usize,
    walltime: usize,
    real_time: usize,
}

impl Clocks {
    pub(crate) fn start() -> Clocks {
        let started = SystemTime::now();
        Clocks { started, runtime: 0, walltime: 0, real_time: since_1970(started).as_secs() as usize }
    }
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

enum Figure {
    Count(usize),
    Counts(Vec<usize>),
    Seconds(Duration),
}

/// A clock's reading, and how far it has moved since the last.
fn lap(last: &mut usize, now: u128) -> Figure {
    let now = now as usize;
    Figure::Counts(vec![now, now.saturating_sub(std::mem::replace(last, now))])
}

fn figure(m: &mut Machine, key: &str) -> Option<Figure> {
    let (heap, stack, trail) = (m.used(Area::Old) + m.used(Area::Nursery), m.used(Area::Stack), m.used(Area::Trail));
    let (total, collector) = (heap + stack + trail, &m.memory.statistics);
    let free = m.stack_limit().saturating_sub(total);
    Some(match key {
        "runtime" | "user_time" | "cpu_time" => lap(&mut m.clocks.runtime, cpu_time().as_millis()),
        "walltime" => lap(&mut m.clocks.walltime, m.clocks.started.elapsed().unwrap_or_default().as_millis()),
        "real_time" => lap(&mut m.clocks.real_time, since_1970(SystemTime::now()).as_secs().into()),
        "cputime" | "process_cputime" => Figure::Seconds(cpu_time()),
        "epoch" | "process_epoch" => Figure::Seconds(since_1970(m.clocks.started)),
        "system_time" => Figure::Counts(vec![0, 0]),
        "inferences" => Figure::Count(m.inferences() as usize),
        "stack" => Figure::Count(total),
        "stack_limit" => Figure::Count(m.stack_limit()),
        "global" | "globalused" => Figure::Count(heap),
        "local" | "localused" => Figure::Count(stack),
        "trail" | "trailused" => Figure::Count(trail),
        "global_stack" => Figure::Counts(vec![heap, free]),
        "local_stack" => Figure::Counts(vec![stack, free]),
        "trail_stack" => Figure::Counts(vec![trail, free]),
        "stacks" => Figure::Counts(vec![heap, stack]),
        "memory" | "core" => Figure::Counts(vec![total + m.atoms.growing_bytes(), free]),
        "program" => Figure::Counts(vec![m.atoms.growing_bytes(), 0]),
        "heapused" | "atom_space" => Figure::Count(m.atoms.growing_bytes()),
        "table_space_used" => Figure::Count(m.tabling.bytes()),
        "atoms" => Figure::Count(m.atoms.count()),
        "threads" => Figure::Count(1),
        "stack_shifts" => Figure::Counts(vec![0, 0, 0]),
        "collections" => Figure::Count(collector.collections),
        "collected" => Figure::Count(collector.collected_bytes),
        "garbage_collection" => {
            let time = collector.time.as_millis() as usize;
            Figure::Counts(vec![collector.collections, collector.collected_bytes, time, free])
        }
        "agc" => Figure::Count(collector.atom_collections),
        "agc_gained" => Figure::Count(collector.collected_atoms),
        "agc_time" => Figure::Seconds(collector.atom_time),
        _ => return None,
    })
}

/// `statistics(+Key, ?Value)`: a measure of the run so far. `cputime` is in seconds; `runtime` and `walltime`
/// are `[Total, SinceLast]` in milliseconds; `globalused`, `localused`, `trailused` and `stack_limit` are in
/// bytes; `garbage_collection` is `[Count, BytesFreed, Milliseconds, BytesLeft]`. SWI-Prolog's other keys for
/// time, stacks and atoms work too.
fn statistics(m: &mut Machine, [key, value]: [Term; 2]) -> Outcome {
    let name = m.name(key.expect_atom()?).to_owned();
    m.touch_world()?;
    let found = match figure(m, &name).ok_or_else(|| Error::domain("statistics_key", key))? {
        Figure::Count(count) => Term::count(count),
        Figure::Counts(counts) => m.list_with_tail(counts.into_iter().map(Term::count), Term::NIL)?,
        Figure::Seconds(time) => m.float(time.as_secs_f64())?,
    };
    Ok(m.unify(value, found))
}

/// Between a control built-in and its continuation, only the stack is live.
fn on_return(m: &Machine) -> SafePoint<'static> {
    SafePoint { registers: &mut [], frame: m.regs.cp }
}

/// `garbage_collect`: collects the heap and the trail now, and gives unused memory back to the system.
fn garbage_collect(m: &mut Machine) -> Result<Next> {
    m.collect_all(on_return(m), false);
    Ok(Next::Proceed)
}

/// `garbage_collect_atoms`: as `garbage_collect/0`, and also frees the atoms that nothing refers to.
fn garbage_collect_atoms(m: &mut Machine) -> Result<Next> {
    m.collect_all(on_return(m), true);
    Ok(Next::Proceed)
}

/// `trim_stacks`: gives the memory that the stacks are not using back to the system.
fn trim_stacks(m: &mut Machine) -> Result<Next> {
    m.release_unused(usize::MAX);
    Ok(Next::Proceed)
}

/// `'$promote'(@Term)`: moves `Term`, which the caller still needs, to where backtracking will not free it.
fn promote(m: &mut Machine) -> Result<Next> {
    m.gather_variables(m.regs.x[0]);
    if m.is_young(m.regs.x[0]) {
        m.promote(on_return(m));
    }
    Ok(Next::Proceed)
}
