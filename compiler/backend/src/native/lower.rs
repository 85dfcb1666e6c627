//! One native function from the WAM instructions that it covers: the walk over them, and control.
//!
//! A rare case hands its instruction to the emulator, so no slow path rejoins the code here.

use std::collections::BTreeMap;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, Function, Value, types};
use prolift_frontend::atom::Atom;
use prolift_frontend::wam::{BuiltinId, Callee, Instruction, Procedure, ProcedureId, Reg, Target, Trailing};
use prolift_runtime::abi::Exit;
use prolift_runtime::experiment;
use prolift_runtime::native::Ending;

use super::cells::WORD;
use super::frames::Pointer;
use super::ir::{Calling, Ir, PASSED, field};
use super::path::{Edge, Held, Home, Known, Path};
use super::plan::{Plan, Start};
use super::symbols::Symbols;
use crate::program::Traits;
use crate::trace::{Event, Kind};

const TRANSFER: Event = Event { kind: Kind::Transfer, address: 0, size: 0 };

pub struct Lowering<'a, 'f> {
    pub ir: Ir<'f>,
    pub path: Path,
    pub symbols: &'a Symbols,
    pub traits: Traits,
    pub procedure: &'a Procedure,
    pub plan: &'a Plan,
    id: ProcedureId,
    /// The instruction in hand.
    pub index: usize,
    /// The paths to instructions further on.
    ahead: BTreeMap<usize, Vec<Edge>>,
    failures: Vec<Edge>,
    /// The top of the procedure, if this function is its entry, and so can call it by a jump.
    top: Option<Block>,
    /// The paths that wait to go to the emulator, each with its instruction.
    slow: Vec<(Edge, usize)>,
}

/// The registers that a function receives, in order.
pub fn received(procedure: &Procedure, plan: &Plan, (index, start): (usize, Start)) -> Vec<Reg> {
    match (start, index.checked_sub(1).map(|before| &procedure.code[before])) {
        (Start::Entry, _) => (0..procedure.inputs).map(Reg).collect(),
        (Start::Continuation, Some(Instruction::Call { results, .. })) => results.clone(),
        (Start::Shared, _) => plan.live[index].regs(),
        _ => Vec::new(),
    }
}

/// Function `number` of a procedure.
pub fn lower(
    symbols: &Symbols,
    traits: Traits,
    id: ProcedureId,
    procedure: &Procedure,
    plan: &Plan,
    number: usize,
) -> Function {
    let (mut function, (index, start)) = (Function::new(), plan.functions[number]);
    let regs = received(procedure, plan, (index, start));
    let signature = symbols.conventions.signature(Calling::Prolog(regs.len().min(PASSED)));
    let (mut ir, mut params) = Ir::new(&mut function, symbols.conventions, signature);
    if symbols.shared_frame.is_some() {
        ir.keep_machine();
    }
    ir.tracer = symbols.tracing.as_ref().map(|tracing| tracing.record);
    let top = (start == Start::Entry).then(|| {
        let top = ir.new_block();
        ir.jump(top, &params);
        ir.enter(top);
        params.fill_with(|| ir.param(top, types::I64));
        top
    });
    let mut held = vec![Held::default(); plan.reg_count.max(PASSED)];
    for (position, reg) in regs.iter().enumerate() {
        let value = params.get(2 + position).copied();
        held[reg.index()] =
            Held { value, home: if value.is_some() { Home::None } else { Home::Machine }, known: Known::Nothing };
    }
    // Shared code may be part of a guard.
    let is_tentative = start == Start::Shared && is_in_guard(procedure, plan, index);
    let path = Path {
        heap: params[0],
        allocated: 0,
        trail: params[1],
        regs: held,
        cached: [None; 3],
        popped: None,
        is_tentative,
    };
    let (ahead, failures, slow) = Default::default();
    Lowering { ir, path, symbols, traits, procedure, plan, id, index, ahead, failures, top, slow }.run();
    function
}

/// Whether a mark that was set before an instruction is still needed there.
fn is_in_guard(procedure: &Procedure, plan: &Plan, index: usize) -> bool {
    let is_live_mark =
        |instruction: &Instruction| matches!(instruction, Instruction::Mark { dst } if plan.live[index].contains(*dst));
    procedure.code[..index].iter().any(is_live_mark)
}

impl Lowering<'_, '_> {
    fn run(mut self) {
        self.walk();
        while let Some((index, edges)) = self.ahead.pop_first() {
            let live = self.plan.live[index];
            let edges = edges.into_iter().map(|edge| self.amend(edge, |this| this.keep_only(&live))).collect();
            self.meet(edges);
            self.index = index;
            match self.plan.function_at(index) {
                Some(number) => {
                    let args = self.hand_over(&live.regs());
                    self.ir.tail_call(self.symbols.function(self.id, number), &args);
                }
                None => self.walk(),
            }
        }
        for (edge, index) in std::mem::take(&mut self.slow) {
            self.resume(edge);
            self.index = index;
            self.ir.set_origin(index);
            self.emulate();
        }
        // H means nothing to an alternative, so the failures need not agree on it.
        let unused = self.path.heap;
        let forget = |this: &mut Self| {
            this.keep_only(&Default::default());
            this.release_popped();
            this.gauge();
            (this.path.heap, this.path.allocated) = (unused, 0);
        };
        let failures = std::mem::take(&mut self.failures).into_iter().map(|edge| self.amend(edge, forget)).collect();
        if self.meet(failures).is_some() {
            let choice = self.pointer(Pointer::Choice);
            let code = self.ir.alternative_of(choice);
            self.ir.call_address(code, &[self.path.trail, self.path.trail], false);
        }
    }

    /// Lowers instructions until the path ends or reaches a label.
    fn walk(&mut self) {
        loop {
            self.ir.set_origin(self.index);
            self.symbols.tracing.iter().for_each(|tracing| tracing.fetch(&mut self.ir, self.id, self.index));
            self.keep_only(&self.plan.live[self.index]);
            if experiment::is_gauged(self.index, &self.procedure.code[self.index]) {
                self.gauge();
            }
            if self.instruction(&self.procedure.code[self.index]).is_none() {
                return;
            }
            self.index += 1;
            if let Instruction::Label(label) = self.procedure.code[self.index] {
                self.go(Some(label));
                return;
            }
        }
    }

    /// Reads the gauges, if the executable is instrumented.
    fn gauge(&mut self) {
        if let Some([stub, _]) = self.symbols.gauge {
            self.finish_pop();
            let heap = self.heap_top();
            self.ir.call_preserving(stub, &[heap, self.path.trail]);
        }
    }

    pub fn send(&mut self, edge: Edge, target: Target) {
        match target {
            Some(label) => self.ahead.entry(self.plan.index_of(label)).or_default().push(edge),
            None => self.failures.push(edge),
        }
    }

    /// Ends the path with a jump.
    pub fn go(&mut self, target: Target) -> Option<()> {
        self.send(self.edge(&[]), target);
        None
    }

    /// A block that leads to `target` with the registers as they are now.
    pub fn way_to(&mut self, target: Target) -> Block {
        let edge = self.side_edge();
        let block = edge.block;
        self.send(edge, target);
        block
    }

    pub fn go_if(&mut self, condition: Value, target: Target) {
        let block = self.way_to(target);
        self.ir.leave_if(condition, block, &[]);
    }

    pub fn go_unless(&mut self, condition: Value, target: Target) {
        let block = self.way_to(target);
        self.ir.leave_unless(condition, block);
    }

    /// A block that hands the instruction in hand to the emulator, with the registers as they are now.
    pub fn way_to_emulator(&mut self) -> Block {
        let block = self.ir.cold_block();
        self.slow.push((Edge { block, ..self.edge(&[]) }, self.index));
        block
    }

    /// Ends the path by handing the instruction in hand to the emulator.
    pub fn emulate(&mut self) -> Option<()> {
        let mut regs = self.plan.live[self.index].regs();
        let passed = regs.iter().filter(|reg| reg.index() < PASSED).map(|reg| reg.0 + 1).max().unwrap_or(0);
        regs.retain(|reg| reg.index() >= PASSED);
        regs.into_iter().for_each(|reg| self.send_home(reg));
        self.exit(Exit::Resume, &[self.id.0, self.index as u32], &(0..passed).map(Reg).collect::<Vec<Reg>>());
        None
    }

    fn exit(&mut self, exit: Exit, message: &[u32], regs: &[Reg]) {
        let args = self.hand_over(regs);
        let machine = self.ir.machine();
        for (offset, &word) in (field!(message)..).step_by(WORD as usize).zip(message) {
            let word = self.ir.word(word.into());
            self.ir.store(word, machine, offset);
        }
        self.ir.tail_call(self.symbols.exit(exit), &args);
    }

    /// Whether a mark is still needed at the instruction in hand.
    pub fn is_in_guard(&self) -> bool {
        is_in_guard(self.procedure, self.plan, self.index)
    }

    fn is_pending(&mut self) -> Value {
        let (heap, limit) = (self.heap_top(), self.ir.get(field!(heap_limit)));
        self.ir.compare(IntCC::UnsignedGreaterThanOrEqual, heap, limit)
    }

    /// `None` if control does not go on to the next instruction.
    fn instruction(&mut self, instruction: &Instruction) -> Option<()> {
        use Instruction::*;
        if let Get { trailing, .. } | GetArguments { trailing, .. } | Fill { trailing, .. } | Builtin { trailing, .. } =
            instruction
        {
            let may_bind = !matches!(instruction, GetArguments { args, .. } if args.iter().all(|arg| arg.is_free()));
            self.path.is_tentative |= may_bind && *trailing == Trailing::Always;
        }
        self.protect_popped(instruction);
        match instruction {
            Label(_) | Goal(_) => {}
            Cold | Suspend { .. } => self.emulate()?,
            Jump(target) => self.go(*target)?,
            Move { dst, src } => {
                let value = self.read(*src);
                self.write(*dst, value, self.known(*src));
            }
            Load { dst, slot } => {
                let value = self.load_slot(*slot);
                self.write(*dst, value, Known::Nothing);
            }
            Store { slot, src } => {
                let value = self.read(*src);
                self.store_slot(*slot, value);
            }
            PutLocal { dst, slot } => {
                let var = self.variable_in_slot(*slot);
                self.write(*dst, var, Known::Nothing);
            }
            Put { .. } | Get { .. } | GetArguments { .. } | Fill { .. } => self.term_instruction(instruction)?,
            Switch { dst, src, cases, var, default } => self.switch(*dst, *src, cases, *var, *default)?,
            SwitchOrder { left, right, less, equal, greater, other } => {
                self.switch_order([left, right], [*less, *equal, *greater], *other)?
            }
            Test { test, src, fail } => self.test(*test, *src, *fail)?,
            TestOrder { relation, left, right, fail } => self.test_order(*relation, [*left, *right], *fail)?,
            Compare { relation, left, right, fail } => self.compare(*relation, [left, right], *fail)?,
            Eval { dst, expr } => self.evaluate(*dst, expr)?,
            Function { function, dst, args, fail } => self.function(*function, *dst, args, *fail)?,
            Builtin { id, args, context, trailing, fail } => self.builtin(*id, args, *context, *trailing, *fail),
            Allocate { size } => self.allocate(*size),
            Deallocate => self.deallocate(),
            Call { callee, args, .. } => {
                let site = self.site(self.index + 1);
                self.set_pointer(Pointer::Continuation, site);
                self.execute(*callee, args)?;
            }
            Execute { callee, args } => self.execute(*callee, args)?,
            Proceed { results } => {
                self.ir.trace_fixed(TRANSFER);
                let (args, site) = (self.hand_over(results), self.pointer(Pointer::Continuation));
                let code = self.ir.code_of(site);
                self.ir.call_address(code, &args, false);
                return None;
            }
            Poll { .. } => {
                let (is_pending, slow) = (self.is_pending(), self.way_to_emulator());
                self.ir.leave_if(is_pending, slow, &[]);
            }
            IfPending { target } => {
                let (is_pending, block) = (self.is_pending(), self.ir.cold_block());
                self.send(Edge { block, ..self.edge(&[]) }, Some(*target));
                self.ir.leave_if(is_pending, block, &[]);
            }
            Mark { dst } => self.write(*dst, self.path.trail, Known::Small),
            Undo { mark } => {
                let mark = self.read(*mark);
                self.ir.undo(self.path.trail, mark);
                self.path.trail = mark;
                self.path.is_tentative = is_in_guard(self.procedure, self.plan, self.index + 1);
            }
            Try { alternative, mark, live } => {
                self.push_choice(|this| this.site(this.plan.index_of(*alternative)), *mark, &live.regs);
                self.path.is_tentative = false;
            }
            Trust { regs } => self.trust(regs),
            GetLevel { dst } => {
                let level = self.pointer(Pointer::Choice);
                self.write(*dst, level, Known::Small);
            }
            Cut { level } => {
                let level = self.read(*level);
                self.cut(level);
            }
            SoftCut { level } => {
                let (level, disabled) = (self.read(*level), self.ir.address_in(self.symbols.sites, 0));
                self.soft_cut(level, disabled);
            }
        }
        Some(())
    }

    /// The site of the function that starts at an instruction.
    fn site(&mut self, index: usize) -> Value {
        let number = self.plan.function_at(index).expect("a function starts at each continuation and alternative");
        self.ir.address_in(self.symbols.sites, self.symbols.site_offset(self.id, number))
    }

    fn execute(&mut self, callee: Callee, regs: &[Reg]) -> Option<()> {
        self.ir.trace_fixed(TRANSFER);
        match callee {
            Callee::Procedure(id) if self.symbols.is_native(id) => {
                let args = self.hand_over(regs);
                match self.top.filter(|_| id == self.id) {
                    Some(top) => self.ir.jump(top, &args),
                    None => self.ir.tail_call(self.symbols.function(id, 0), &args),
                }
            }
            Callee::Procedure(id) => self.exit(Exit::Resume, &[id.0, 0], regs),
            Callee::Predicate(id) => self.exit(Exit::Call, &[id.0], regs),
            Callee::Closure(module) => self.exit(Exit::CallClosure, &[module.0, regs.len() as u32], regs),
        }
        None
    }

    /// The registers that are needed after the instruction in hand, whether it succeeds or goes to `fail`.
    pub fn spill_around(&mut self, fail: Target) {
        let after = self.plan.live[self.index + 1];
        self.spill(&fail.map_or(after, |label| after.union(self.plan.live[self.plan.index_of(label)])));
    }

    /// Calls a routine that may allocate, bind, fail or raise, and gives a word that is not zero if it failed.
    pub fn call_fallible(
        &mut self,
        routine: cranelift_module::FuncId,
        words: impl FnOnce(&mut Ir) -> Vec<Value>,
    ) -> Value {
        let (heap, machine) = (self.heap_top(), self.ir.machine());
        self.ir.store(heap, machine, field!(h));
        self.ir.store(self.path.trail, machine, field!(tr));
        let words = words(&mut self.ir);
        let (ending, machine) = (self.ir.call_runtime(routine, &words), self.ir.machine());
        (self.path.heap, self.path.trail) = (self.ir.load(machine, field!(h)), self.ir.load(machine, field!(tr)));
        ending
    }

    /// Ends a path on which a routine did not succeed.
    pub fn fail_or_raise(&mut self, ending: Value, fail: Target) {
        let other = self.side_edge();
        self.ir.leave_if(ending, other.block, &[]);
        let next = self.edge(&[]);
        self.resume(other);
        let (has_raised, raise) =
            (self.ir.compare_to(IntCC::Equal, ending, Ending::Raised as i64), self.ir.cold_block());
        let failed = self.way_to(fail);
        self.ir.branch(has_raised, raise, failed);
        self.ir.enter(raise);
        self.exit(Exit::Raise, &[], &[]);
        self.resume(next);
    }

    fn builtin(&mut self, id: BuiltinId, args: &[Reg], context: Option<Atom>, trailing: Trailing, fail: Target) {
        let machine = self.ir.machine();
        for (offset, &arg) in (field!(args)..).step_by(WORD as usize).zip(args) {
            let value = self.read(arg);
            self.ir.store(value, machine, offset);
        }
        self.spill_around(fail);
        let routine = if trailing == Trailing::Always { self.symbols.tentative_builtin } else { self.symbols.builtin };
        let ending = self
            .call_fallible(routine, |ir| vec![ir.word(id.0.into()), ir.word(context.unwrap_or(Atom::USER).0.into())]);
        self.fail_or_raise(ending, fail);
    }
}
