//! Taylor's variables: the cells of one variable form a cycle of links, and binding it writes the value in them all.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value, types};
use cranelift_module::FuncId;
use prolift_frontend::wam::Trailing;

use super::{Representation, Routine};
use crate::native::cells::{MARKER, REFERENCE, WORD};
use crate::native::ir::Ir;
use crate::native::lower::Lowering;
use crate::trace::Area;

pub struct Parma;

/// How the overwriting of cells is recorded.
#[derive(Clone, Copy)]
struct Trail {
    top: Value,
    /// The cells below this are trailed. Without it, all are.
    boundary: Option<Value>,
    /// What to tell of an entry whose variable may have attributes.
    note: Option<FuncId>,
}

/// What the cell of an unbound variable holds.
fn link_in(ir: &mut Ir, var: Value) -> Value {
    ir.read(Area::Heap, var, -REFERENCE)
}

/// The link to the cell that a link or a reference names.
fn link_to(ir: &mut Ir, cell: Value) -> Value {
    ir.ins().bor_imm_u(cell, i64::from(MARKER))
}

/// Replaces the link `old` in the cell of `var`, and gives the new top of the trail.
fn overwrite(ir: &mut Ir, var: Value, [old, new]: [Value; 2], trail: Trail) -> Value {
    ir.write_binding(var, new);
    let done = ir.new_block();
    if let Some(boundary) = trail.boundary {
        let is_young = ir.compare(IntCC::UnsignedGreaterThanOrEqual, var, boundary);
        ir.leave_if(is_young, done, &[trail.top]);
    }
    let top = ir.push_assignment(trail.top, var, old);
    if let Some(note) = trail.note {
        let (is_marked, marked) = (ir.may_have_attributes(var), ir.cold_block());
        ir.ins().brif(is_marked, marked, &[], done, &[top.into()]);
        ir.enter(marked);
        let entry = ir.plus(top, (-WORD).into());
        ir.call_preserving(note, &[entry]);
    }
    ir.jump(done, &[top]);
    ir.enter(done);
    ir.param(done, types::I64)
}

/// Writes `value` in each cell of a variable, and gives the new top of the trail.
fn bind_cycle(ir: &mut Ir, first: Value, value: Value, trail: Trail) -> Value {
    let (head, [var, top]) = ir.start_loop([first, trail.top]);
    let link = link_in(ir, var);
    let (top, next) = (overwrite(ir, var, [link, value], Trail { top, ..trail }), ir.reference_to(link));
    let has_more = ir.compare(IntCC::NotEqual, next, first);
    ir.leave_if(has_more, head, &[next, top]);
    top
}

/// Goes to `shared` if two cells are of one variable. It walks from both at once.
fn leave_if_shared(ir: &mut Ir, starts: [Value; 2], shared: Block) {
    let ((head, cells), apart) = (ir.start_loop(starts), ir.new_block());
    let next = [0, 1].map(|side| {
        let link = link_in(ir, cells[side]);
        let next = ir.reference_to(link);
        for (start, block) in [(starts[side], apart), (starts[1 - side], shared)] {
            let is_reached = ir.compare(IntCC::Equal, next, start);
            ir.leave_if(is_reached, block, &[]);
        }
        next
    });
    ir.jump(head, &next);
    ir.enter(apart);
}

impl Routine {
    fn trail(self, ir: &mut Ir) -> Trail {
        Trail { top: ir.trail_in_memory(), boundary: Some(self.boundary), note: None }
    }
}

impl Representation for Parma {
    fn has_cycles(&self) -> bool {
        true
    }

    fn step(&self, ir: &mut Ir, reference: Value, content: Value) -> (Value, Value) {
        let is_value = ir.lacks_tag(content, MARKER);
        let next = ir.ins().select(is_value, content, reference);
        (ir.compare(IntCC::NotEqual, next, reference), next)
    }

    fn load(&self, ir: &mut Ir, base: Value, offset: i32) -> Value {
        let content = ir.read(Area::Heap, base, offset);
        let (is_value, reference) = (ir.lacks_tag(content, MARKER), ir.plus(base, (offset + REFERENCE).into()));
        ir.ins().select(is_value, content, reference)
    }

    /// The new cell joins a variable's cycle.
    fn place(&self, this: &mut Lowering, term: Value, offset: i32) {
        let trail = Trail { top: this.path.trail, boundary: Some(this.heap_boundary()), note: None };
        let (ir, heap) = (&mut this.ir, this.path.heap);
        let [unbound, plain, done] = [(); 3].map(|()| ir.new_block());
        let term = ir.dereference(term, unbound);
        ir.jump(plain, &[]);
        ir.enter(unbound);
        if this.traits.has_hooks {
            let is_marked = ir.may_have_attributes(term);
            ir.leave_if(is_marked, plain, &[]);
        }
        let old = link_in(ir, term);
        let (onward, new) = (link_to(ir, old), ir.plus(heap, (offset + MARKER).into()));
        ir.initialize(onward, heap, offset);
        let top = overwrite(ir, term, [old, new], trail);
        ir.jump(done, &[top]);
        ir.enter(plain);
        ir.initialize(term, heap, offset);
        ir.jump(done, &[trail.top]);
        ir.enter(done);
        this.path.trail = ir.param(done, types::I64);
    }

    fn bind(&self, this: &mut Lowering, var: Value, stored: Value, trailing: Trailing, may_wake: bool) {
        let boundary = (trailing == Trailing::Conditional).then(|| this.heap_boundary());
        let trail = Trail { top: this.path.trail, boundary, note: may_wake.then_some(this.symbols.note_binding) };
        this.path.trail = bind_cycle(&mut this.ir, var, stored, trail);
    }

    fn bind_within(&self, ir: &mut Ir, var: Value, term: Value, routine: Routine) {
        routine.pass_on_attributed(ir, var);
        let trail = routine.trail(ir);
        let top = bind_cycle(ir, var, term, trail);
        routine.finish(ir, top);
    }

    /// Exchanging two links makes one cycle of two.
    fn alias_within(&self, ir: &mut Ir, vars: [Value; 2], _: Block, routine: Routine) {
        leave_if_shared(ir, vars, routine.next);
        vars.into_iter().for_each(|var| routine.pass_on_attributed(ir, var));
        let (links, mut trail) = (vars.map(|var| link_in(ir, var)), routine.trail(ir));
        for side in [0, 1] {
            let new = link_to(ir, links[1 - side]);
            trail.top = overwrite(ir, vars[side], [links[side], new], trail);
        }
        routine.finish(ir, trail.top);
    }
}
