//! The native functions that every executable has: the ways in and out, and general unification.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    AbiParam, Block, Function, InstBuilder, Signature, StackSlotData, StackSlotKind, Value, types,
};
use cranelift_module::FuncId;
use prolift_frontend::atom::Functor;
use prolift_frontend::wam::Reg;
use prolift_runtime::abi::Exit;

use super::cells::{self, WORD};
use super::ir::{Calling, Conventions, Ir, PASSED, field};
use super::path::x_field;
use super::representation::Routine;
use super::symbols::{EXITS, Symbols};
use crate::trace::Area;

/// How deeply, and over how many compounds, native code unifies before the runtime takes over.
const UNIFY_DEPTH: i32 = 24;
const UNIFY_FUEL: i64 = 1024;

pub fn enter_signature(conventions: Conventions) -> Signature {
    Signature { returns: vec![AbiParam::new(types::I32)], ..conventions.signature(Calling::Runtime(1)) }
}

fn define(symbols: &Symbols, signature: Signature, body: impl FnOnce(&mut Ir, &[Value])) -> Function {
    let mut function = Function::new();
    let (mut ir, params) = Ir::new(&mut function, symbols.conventions, signature);
    ir.tracer = symbols.tracing.as_ref().map(|tracing| tracing.record);
    body(&mut ir, &params);
    function
}

/// H, TR and the registers that travel with them.
fn travelling() -> impl Iterator<Item = i32> {
    [field!(h), field!(tr)].into_iter().chain((0..PASSED as u32).map(Reg).map(x_field))
}

pub fn all(symbols: &Symbols, has_hooks: bool) -> Vec<(FuncId, Function)> {
    let called =
        |calling, body: &dyn Fn(&mut Ir, &[Value])| define(symbols, symbols.conventions.signature(calling), body);
    let mut stubs = vec![
        (symbols.enter, define(symbols, enter_signature(symbols.conventions), |ir, params| enter(ir, params, symbols))),
        (symbols.disabled, called(Calling::Prolog(0), &disabled)),
        (symbols.unify, called(Calling::Preserving(4), &|ir, params| unify(ir, params, symbols, has_hooks))),
        (
            symbols.unify_slowly,
            called(Calling::Preserving(3), &|ir, params| forward(ir, params, symbols.runtime_unify)),
        ),
        (
            symbols.note_binding,
            called(Calling::Preserving(1), &|ir, params| forward(ir, params, symbols.runtime_note_binding)),
        ),
    ];
    stubs.extend(symbols.tracing.iter().flat_map(|tracing| tracing.stubs(symbols.conventions)));
    let gauge = |[stub, routine]: [FuncId; 2]| {
        (stub, called(Calling::Preserving(2), &|ir, params| forward(ir, params, routine)))
    };
    stubs.extend(symbols.gauge.map(gauge));
    stubs.extend(EXITS.map(|exit| {
        (symbols.exit(exit), called(Calling::Prolog(PASSED), &|ir, params| leave(ir, params, exit, symbols)))
    }));
    stubs
}

fn enter(ir: &mut Ir, params: &[Value], symbols: &Symbols) {
    let held = ir.set_machine(params[0]);
    let args: Vec<Value> = travelling().map(|field| ir.get(field)).collect();
    let exit = match symbols.shared_frame {
        Some([open, _]) => {
            ir.set(field!(message), params[1]);
            Some(ir.call(open, Calling::Prolog(PASSED), &args))
        }
        None => ir.call_address(params[1], &args, true),
    };
    // C expects the pinned register back, and Cranelift does not save it.
    held.into_iter().for_each(|held| _ = ir.ins().set_pinned_reg(held));
    ir.ins().return_(exit.as_slice());
}

fn leave(ir: &mut Ir, params: &[Value], exit: Exit, symbols: &Symbols) {
    let machine = ir.machine();
    travelling().zip(params).for_each(|(field, &value)| ir.store(value, machine, field));
    if let Some([_, close]) = symbols.shared_frame {
        let exit = ir.word(exit as i64);
        return ir.tail_call(close, &[exit, exit]);
    }
    let exit = ir.ins().iconst(types::I32, exit as i64);
    ir.ins().return_(&[exit]);
}

/// The alternative of a choice point that a soft cut has passed.
fn disabled(ir: &mut Ir, params: &[Value]) {
    let choice = ir.get(field!(b));
    let previous = ir.pop(choice);
    let code = ir.alternative_of(previous);
    ir.call_address(code, params, false);
}

/// Calls a routine of the runtime, keeps every register, and leaves the result in `message[0]`.
fn forward(ir: &mut Ir, params: &[Value], routine: FuncId) {
    let result = ir.call_runtime(routine, params);
    ir.set(field!(message), result);
    ir.ins().return_(&[]);
}

/// Takes two terms, TR and the boundary for trailing. Leaves TR in the machine, and success in `message[0]`.
///
/// Whatever is rare (boxes, attributes, great depth, cycles) makes the runtime start again from the top. The
/// bindings made by then are ones that it would have made.
fn unify(ir: &mut Ir, params: &[Value], symbols: &Symbols, has_hooks: bool) {
    const ENTRY: i32 = 3 * WORD;
    let bytes = (UNIFY_DEPTH * ENTRY) as u32;
    let [stack, kept] = [bytes, 4 * WORD as u32]
        .map(|size| ir.function().create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, size, 3)));
    let keep = |ir: &mut Ir, value: Value, index: i32| _ = ir.ins().stack_store(types::I64, value, kept, index * WORD);
    let recall = |ir: &mut Ir, index: i32| ir.ins().stack_load(types::I64, types::I64, kept, index * WORD);
    let (fuel, zero) = (ir.word(UNIFY_FUEL), ir.word(0));
    (0..).zip([params[0], params[1], params[3], fuel]).for_each(|(index, value)| keep(ir, value, index));
    ir.set(field!(tr), params[2]);
    let (fail, slow, bind, next) = (ir.new_block(), ir.cold_block(), ir.new_block(), ir.new_block());

    // The arguments still to match start at `cursor`, end at `end`, and lie `distance` further on in the other term.
    let (pair, [left, right, cursor, distance, end, depth]) =
        ir.start_loop([params[0], params[1], zero, zero, zero, zero]);
    let [left_unbound, both_unbound, right_unbound] = [(); 3].map(|()| ir.new_block());
    let is_same = ir.compare(IntCC::Equal, left, right);
    ir.leave_if(is_same, next, &[]);
    let left = ir.dereference(left, left_unbound);
    let other = ir.dereference(right, right_unbound);
    let is_same = ir.compare(IntCC::Equal, left, other);
    ir.leave_if(is_same, next, &[]);
    let (is_pointer, tags_differ) = (ir.is_pointer(left), ir.tags_differ(left, other));
    ir.leave_unless(is_pointer, fail);
    ir.leave_if(tags_differ, fail, &[]);
    let (first, size) = open(ir, left, other, fail, slow);

    let fuel = recall(ir, 3);
    let fuel = ir.plus(fuel, -1);
    keep(ir, fuel, 3);
    ir.leave_unless(fuel, slow);
    let (apart, last) = (ir.ins().isub(other, left), ir.ins().iadd(first, size));
    let (step, is_done) = (ir.new_block(), ir.compare(IntCC::Equal, cursor, end));
    ir.leave_if(is_done, step, &[first, apart, last, depth]);
    let is_full = ir.compare_to(IntCC::Equal, depth, bytes.into());
    ir.leave_if(is_full, slow, &[]);
    let base = ir.ins().stack_addr(types::I64, stack, 0);
    let entry = ir.ins().iadd(base, depth);
    (0..).zip([cursor, distance, end]).for_each(|(index, value)| ir.write(Area::PushDown, value, entry, index * WORD));
    let deeper = ir.plus(depth, ENTRY.into());
    ir.jump(step, &[first, apart, last, deeper]);

    ir.enter(right_unbound);
    ir.jump(bind, &[other, left]);
    ir.enter(left_unbound);
    let other = ir.dereference(right, both_unbound);
    ir.jump(bind, &[left, other]);
    ir.enter(both_unbound);
    let is_same = ir.compare(IntCC::Equal, left, other);
    ir.leave_if(is_same, next, &[]);
    let routine = |ir: &mut Ir| Routine { boundary: recall(ir, 2), attributed: has_hooks.then_some(slow), next };
    let (terms, within) = (ir.terms(), routine(ir));
    terms.alias_within(ir, [left, other], bind, within);

    ir.enter(bind);
    let [var, value] = [(); 2].map(|()| ir.param(bind, types::I64));
    let within = routine(ir);
    terms.bind_within(ir, var, value, within);

    ir.enter(next);
    let (has_more, succeed) = (ir.compare(IntCC::NotEqual, cursor, end), ir.new_block());
    ir.leave_if(has_more, step, &[cursor, distance, end, depth]);
    ir.leave_unless(depth, succeed);
    let (shallower, base) = (ir.plus(depth, (-ENTRY).into()), ir.ins().stack_addr(types::I64, stack, 0));
    let entry = ir.ins().iadd(base, shallower);
    let [cursor, distance, end] = [0, 1, 2].map(|index| ir.read(Area::PushDown, entry, index * WORD));
    ir.jump(step, &[cursor, distance, end, shallower]);

    ir.enter(step);
    let [cursor, distance, end, depth] = [(); 4].map(|()| ir.param(step, types::I64));
    let opposite = ir.ins().iadd(cursor, distance);
    let (left, right, after) = (terms.load(ir, cursor, 0), terms.load(ir, opposite, 0), ir.plus(cursor, WORD.into()));
    ir.jump(pair, &[left, right, after, distance, end, depth]);

    for (block, result) in [(succeed, 1), (fail, 0)] {
        ir.enter(block);
        ir.set_word(field!(message), result);
        ir.ins().return_(&[]);
    }
    ir.enter(slow);
    let args = [0, 1, 2].map(|index| recall(ir, index));
    ir.call_preserving(symbols.unify_slowly, &args);
    ir.ins().return_(&[]);
}

/// The address and the size of the arguments of `left`, a pointer with the tag of `right`, if their functors agree.
fn open(ir: &mut Ir, left: Value, right: Value, fail: Block, slow: Block) -> (Value, Value) {
    let (is_structure, opened) = (ir.lacks_tag(left, cells::LIST), ir.new_block());
    let structure = ir.new_block();
    ir.leave_if(is_structure, structure, &[]);
    let head = ir.terms().argument_offset(Functor::CONS, 0) - cells::LIST;
    let (head, size) = (ir.plus(left, head.into()), ir.word((2 * WORD).into()));
    ir.jump(opened, &[head, size]);
    ir.enter(structure);
    [left, right].into_iter().for_each(|side| ir.terms().require_plain(ir, side, slow));
    let (header, other) = (ir.header_of(left), ir.header_of(right));
    let differ = ir.compare(IntCC::NotEqual, header, other);
    ir.leave_if(differ, fail, &[]);
    let is_box = ir.is_box_header(header);
    ir.leave_if(is_box, slow, &[]);
    let size = ir.arity_in(header);
    ir.leave_unless(size, slow);
    let first = ir.plus(left, (WORD - cells::STRUCTURE).into());
    ir.jump(opened, &[first, size]);
    ir.enter(opened);
    (ir.param(opened, types::I64), ir.param(opened, types::I64))
}
