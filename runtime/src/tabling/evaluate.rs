//! What a tabled call does: start a generator, wait for an unfinished table, or read a complete one.
//!
//! A call's template is a compound of its variables, and then of its value if the table is moded. Answers are
//! made from a template and unified with one.

use prolift_frontend::atom::Atom;

use super::schedule::ConsumerId;
use super::table::{self, Answer, Cursor, Table};
use super::{HELPER_PREFIX, TableId, Tabling};
use crate::engine::{Next, Retry, Scope};
use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::term::{Address, Term, Unfit, Var};

/// What a caller wants from a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Answers,
    /// To succeed if there are none.
    Absence,
}

/// A generator's choice point, which catches every ball on its way out. It saves the template.
static GENERATE: Retry = Retry(Machine::continue_generator);
/// The rest of an unfinished table's answers. It saves the template and the consumer.
static CONSUME: Retry = Retry(Machine::feed_consumer);
/// The rest of a complete table's answers. It saves the template, the table and a cursor.
static READ: Retry = Retry(Machine::read_table);

/// Where an answer's row lies, for as long as its table does not grow.
#[derive(Clone, Copy)]
struct Found {
    start: Address,
    words: usize,
    variables: usize,
    value: usize,
}

impl Found {
    #[inline(always)]
    fn of(table: &Table, Answer { row, value, .. }: Answer) -> Found {
        Found { start: Address(row.as_ptr() as usize), words: row.len(), variables: table.variables as usize, value }
    }
}

/// The error for a call or an answer that no table can hold. With no `unfit`, it has an attributed variable.
#[cold]
fn refuse(unfit: Option<Unfit>, culprit: Term) -> Error {
    match unfit {
        None => Error::type_error("free_of_attvar", culprit),
        Some(Unfit::Cyclic) => Error::type_error("acyclic_term", culprit),
        Some(Unfit::TooLarge) => Error::overflow(),
    }
}

impl Machine {
    /// Calls the tabled goal whose generator is `closure`. A moded one has a `value`.
    pub(crate) fn call_tabled(&mut self, closure: Term, value: Option<Term>, request: Request) -> Result<Next> {
        let (module, goal, _) = closure.expect_head(Atom::USER)?;
        self.flatten([Term::atom(module), goal].into_iter(), None).map_err(|unfit| {
            let goal = self.plain_goal(goal).unwrap_or(goal);
            refuse(unfit, goal)
        })?;
        let count = self.tabling.row.variables().len();
        let (template, first) = self.open_compound(Atom::CALL, count + usize::from(value.is_some()))?;
        let arguments = self.tabling.row.variables().iter().map(|var| var.term()).chain(value);
        arguments.enumerate().for_each(|(index, argument)| first.plus(index).set(argument));

        let Tabling { store, row, .. } = &self.tabling;
        let hash = table::hash(row.words());
        if let Some(id) = store.find(row.words(), hash).filter(|&id| store[id].is_moded == value.is_some()) {
            return self.use_table(id, template, request);
        }
        // An executable starts with no tables, so a build leaves the goal that makes one for start-up.
        self.touch_world()?;
        self.admit_tables()?;
        let Tabling { store, schedule, row, .. } = &mut self.tabling;
        schedule.reserve()?;
        let id = store.insert(Table::new(row, value.is_some())?, hash)?;
        self.regs.x[0] = template;
        self.push_generator();
        self.tabling.schedule.start(&mut self.tabling.store, id, request, self.regs.b);
        (self.regs.x[0], self.regs.x[1]) = (goal, template);
        Ok(Next::Closure(module, 2))
    }

    #[inline(always)]
    fn push_generator(&mut self) {
        self.push_retry(&GENERATE, 1);
        self.set_scope(Scope::Catcher, self.regs.b.to_level());
    }

    /// Makes the row at hand from some terms. It is an error if they have an attributed variable.
    #[inline(always)]
    fn flatten(
        &mut self,
        roots: impl ExactSizeIterator<Item = Term>,
        value: Option<Term>,
    ) -> std::result::Result<(), Option<Unfit>> {
        let limit = self.stack_limit();
        self.tabling.row.fill(roots, value, limit)?;
        let is_plain = self.tabling.row.variables().iter().all(|&var| self.attributes(var).is_none());
        if is_plain { Ok(()) } else { Err(None) }
    }

    /// A generator's goal under the name of its tabled predicate, for an error to show.
    #[cold]
    fn plain_goal(&mut self, generator: Term) -> Option<Term> {
        let name = self.name(generator.functor()?.name).strip_prefix(HELPER_PREFIX)?.rsplit_once('/')?.0.to_owned();
        let Some(compound) = generator.as_compound() else { return Some(self.atom(&name)) };
        self.structure(&name, &compound.args().collect::<Vec<_>>()).ok()
    }

    fn use_table(&mut self, id: TableId, template: Term, request: Request) -> Result<Next> {
        let table = &self.tabling.store[id];
        match (table.is_complete, request) {
            (true, Request::Absence) => Ok(Next::after(!table.has_answer(table.start()))),
            (true, Request::Answers) => self.read_answer(template, id, table.start()),
            (false, Request::Absence) => Err(self.refuse_recursion(id, "negate", "it depends on its own negation")),
            (false, Request::Answers) => self.suspend(id, template),
        }
    }

    #[cold]
    fn refuse_recursion(&mut self, id: TableId, action: &'static str, reason: &str) -> Error {
        let goal = match self.table_call(id) {
            Ok(call) => call.strip_module(Atom::USER).1,
            Err(error) => return error,
        };
        Error::permission(action, "incomplete_table", self.plain_goal(goal).unwrap_or(goal)).with_message(reason)
    }

    fn suspend(&mut self, id: TableId, template: Term) -> Result<Next> {
        let generator = self.tabling.schedule.generator().expect("an unfinished table has a leader").choice;
        if self.bags.is_open_under(generator) {
            return Err(self.refuse_recursion(id, "aggregate", "it depends on a findall/3 of its own answers"));
        }
        if self.is_guarded_above(generator) {
            return Err(self.refuse_recursion(id, "suspend", "it calls itself under a cleanup handler or through C"));
        }
        let continuation = self.capture(template, generator)?;
        self.admit_tables()?;
        self.tabling.schedule.suspend(&self.tabling.store, id, continuation)?;
        Ok(Next::Fail)
    }

    /// The newest generator has run its clauses, or a consumer, or has been thrown out of them.
    fn continue_generator(&mut self) -> Result<Next> {
        if self.is_unwinding() {
            self.tabling.unwind(self.regs.b);
            return Ok(self.pass_ball_on());
        }
        let Tabling { store, schedule, .. } = &mut self.tabling;
        let Some(id) = schedule.next_consumer(store) else {
            let generator = schedule.finish(store);
            return self.use_table(generator.table, self.regs.x[0], generator.request);
        };
        self.push_generator();
        let mut schedule = std::mem::take(&mut self.tabling.schedule);
        let template = self.reinstate(&schedule.consumer(id).continuation);
        self.tabling.schedule = schedule;
        (self.regs.x[0], self.regs.x[1]) = (template?, Term::count(id.0 as usize));
        self.feed_consumer()
    }

    fn feed_consumer(&mut self) -> Result<Next> {
        let consumer = self.tabling.schedule.consumer(ConsumerId(self.regs.x[1].small_value() as u32));
        let table = &self.tabling.store[consumer.table];
        let Some(answer) = table.answer(consumer.cursor) else { return Ok(Next::Fail) };
        consumer.cursor = answer.next;
        let answer = Found::of(table, answer);
        self.push_retry(&CONSUME, 2);
        self.unify_answer(self.regs.x[0], answer)
    }

    fn read_table(&mut self) -> Result<Next> {
        let (id, cursor) = (self.regs.x[1].small_value() as u32, self.regs.x[2].small_value() as u32);
        self.read_answer(self.regs.x[0], TableId(id), Cursor(cursor))
    }

    #[inline(always)]
    fn read_answer(&mut self, template: Term, id: TableId, cursor: Cursor) -> Result<Next> {
        let table = &self.tabling.store[id];
        let Some(answer) = table.answer(cursor) else { return Ok(Next::Fail) };
        let (next, answer) = (answer.next, Found::of(table, answer));
        if table.has_answer(next) {
            self.regs.x[..3].copy_from_slice(&[template, Term::count(id.0 as usize), Term::count(next.0 as usize)]);
            self.push_retry(&READ, 3);
        }
        self.unify_answer(template, answer)
    }

    pub(super) fn tables_being_read(&self) -> impl Iterator<Item = TableId> {
        self.retries(&READ).map(|(choice, _)| TableId(choice.saved(1).read().small_value() as u32))
    }

    #[inline(always)]
    fn unify_answer(&mut self, template: Term, answer: Found) -> Result<Next> {
        let Some((arguments, count)) = template.deref().arguments() else { return Ok(Next::Proceed) };
        let roots = self.regs.unflatten(answer.start.words_until(answer.start.plus(answer.words)))?;
        for index in 0..count {
            let argument = arguments.plus(index).term().deref();
            let root = roots.get(if index < answer.variables { index } else { answer.value });
            if argument.is_reference() && root.is_immediate() {
                self.bind(Var(argument.referent()), root);
            } else if !self.unify(argument, root) {
                return Ok(Next::Fail);
            }
        }
        Ok(Next::Proceed)
    }

    /// Makes the row at hand from the running generator's `template`, and finds the answer that has its key.
    #[inline(always)]
    fn find_answer(&mut self, template: Term, value: Option<Term>) -> Result<(TableId, Option<Cursor>)> {
        let (id, arguments) = self.running_table(template)?;
        let table = &self.tabling.store[id];
        let keys = (0..table.variables as usize).map(|index| arguments.plus(index).term());
        let value = value.filter(|_| table.is_moded);
        if let Err(unfit) = self.flatten(keys, value) {
            return Err(self.refuse_answer(unfit, template, value));
        }
        let Tabling { store, schedule, row, .. } = &self.tabling;
        let (_, index) = schedule.running().expect("it has just been found");
        Ok((id, index.find(&store[id], row.key())))
    }

    #[cold]
    fn refuse_answer(&mut self, unfit: Option<Unfit>, template: Term, value: Option<Term>) -> Error {
        let is_unfit = |value: &Term| !self.is_acyclic(*value) || !self.term_attributed_variables(*value).is_empty();
        refuse(unfit, value.filter(is_unfit).unwrap_or(template))
    }

    /// The running table, and the first argument of `template`, which must fit it.
    #[inline(always)]
    fn running_table(&self, template: Term) -> Result<(TableId, Address)> {
        let (first, count) = template.deref().arguments().unwrap_or_default();
        let fits = |table: &Table| count == table.variables as usize + usize::from(table.is_moded);
        match self.tabling.schedule.running() {
            Some((id, _)) if fits(&self.tabling.store[id]) => Ok((id, first)),
            _ => Err(Error::existence("generator", template)),
        }
    }

    /// Adds the answer in `template` to the running table, and tells whether that has made it complete. In a
    /// moded table, `value` replaces any value that the key has.
    #[inline(always)]
    pub(crate) fn add_answer(&mut self, template: Term, value: Term) -> Outcome {
        let (id, known) = self.find_answer(template, Some(value))?;
        let Tabling { store, schedule, row, .. } = &mut self.tabling;
        let (is_moded, is_ground) = (store[id].is_moded, store[id].variables == 0);
        if known.is_none() || is_moded {
            schedule.add_answer(store, row, known)?;
            store[id].is_complete = is_ground && !is_moded;
            self.admit_tables()?;
        }
        Ok(is_ground && !is_moded)
    }

    /// The value that the running, moded table has for the key in `template`.
    pub(crate) fn answer_value(&mut self, template: Term) -> Result<Option<Term>> {
        let (id, known) = self.find_answer(template, None)?;
        let table = &self.tabling.store[id];
        let Some(answer) = known.filter(|_| table.is_moded).and_then(|cursor| table.answer(cursor)) else {
            return Ok(None);
        };
        let (roots, variables, value) = (self.regs.unflatten(answer.row)?, table.variables as usize, answer.value);
        // The value may share variables with the key.
        if !self.tabling.row.variables().is_empty() {
            let keys = template.as_compound().into_iter().flat_map(|template| template.args()).take(variables);
            keys.enumerate().for_each(|(index, key)| _ = self.unify(key, roots.get(index)));
        }
        Ok(Some(roots.get(value)))
    }

    /// Gives up the alternatives of the running table, which needs no more answers.
    pub(crate) fn stop_generating(&mut self) {
        if let Some(generator) = self.tabling.schedule.generator() {
            self.regs.cut_to(generator.choice);
        }
    }
}
