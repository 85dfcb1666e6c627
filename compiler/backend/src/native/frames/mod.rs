//! Code that knows the layout of environments and choice points. No other part of the backend does.
//!
//! A resumed choice point is popped lazily. If a `try` of the same size follows, it rewrites only the fields
//! that differ. `placement` has what a variant may change.

mod choice_on_heap;
mod env_on_heap;
mod placement;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use prolift_frontend::wam::{Instruction, Reg, Slot};
use prolift_runtime::machine::frames::{Site, choice, environment};

use super::cells::{REFERENCE, WORD};
use super::ir::{Ir, field};
use super::lower::Lowering;
use super::path::{Held, Home, Known};
use crate::trace::{Area, Kind};

/// The registers that a path caches, as indexes into `Path::cached`.
#[derive(Clone, Copy)]
pub enum Pointer {
    Environment,
    Continuation,
    Choice,
}

const FIELDS: [i32; 3] = [field!(e), field!(cp), field!(b)];

/// A choice point that was resumed in this function, and that no frame has overwritten.
#[derive(Clone, Copy, PartialEq)]
pub struct Popped {
    choice: Value,
    /// Where its fields end.
    fields: Value,
    saved: usize,
    heap: Value,
    trail: Value,
    /// Whether B still points to it.
    is_pending: bool,
}

/// The offset of a field from the end of its frame.
fn at(words: usize) -> i32 {
    -WORD * words as i32
}

fn slot_offset(slot: Slot) -> i32 {
    at(environment::FIXED + 1 + slot.index())
}

fn saved_offset(index: usize) -> i32 {
    at(choice::FIXED + 1 + index)
}

impl Ir<'_> {
    fn choice_field(&mut self, choice: Value, words: usize) -> Value {
        let end = self.placement().fields(self, choice);
        self.read(Area::Choice, end, at(words))
    }

    pub fn code_of(&mut self, site: Value) -> Value {
        self.load(site, std::mem::offset_of!(Site, code) as i32)
    }

    /// The code that resumes a choice point.
    pub fn alternative_of(&mut self, choice: Value) -> Value {
        let site = self.choice_field(choice, choice::ALTERNATIVE);
        self.code_of(site)
    }

    fn set_pointer(&mut self, pointer: Pointer, value: Value) {
        self.set(FIELDS[pointer as usize], value);
        match pointer {
            Pointer::Environment => self.trace(Kind::SetEnvironment, value, 0),
            Pointer::Choice => self.trace(Kind::SetChoice, value, 0),
            Pointer::Continuation => {}
        }
    }

    /// Makes `choice` the newest choice point.
    fn set_choice(&mut self, choice: Value) {
        self.set_pointer(Pointer::Choice, choice);
        let heap = self.choice_field(choice, choice::HEAP);
        self.set(field!(hb), heap);
    }

    /// Pops a choice point, and gives the one before it.
    pub fn pop(&mut self, choice: Value) -> Value {
        let end = self.placement().fields(self, choice);
        self.pop_fields(end)
    }

    fn pop_fields(&mut self, end: Value) -> Value {
        let previous = self.read(Area::Choice, end, at(choice::PREVIOUS));
        self.set_choice(previous);
        previous
    }
}

impl Lowering<'_, '_> {
    pub fn pointer(&mut self, pointer: Pointer) -> Value {
        if let Pointer::Choice = pointer {
            self.finish_pop();
        }
        let value = self.path.cached[pointer as usize].unwrap_or_else(|| self.ir.get(FIELDS[pointer as usize]));
        self.path.cached[pointer as usize] = Some(value);
        value
    }

    pub fn set_pointer(&mut self, pointer: Pointer, value: Value) {
        self.ir.set_pointer(pointer, value);
        self.path.cached[pointer as usize] = Some(value);
    }

    /// The address below which bindings are trailed.
    pub fn heap_boundary(&mut self) -> Value {
        self.finish_pop();
        self.ir.get(field!(hb))
    }

    fn trip_if(&mut self, condition: Value) {
        self.rarely(condition, |this| this.ir.set_word(field!(heap_limit), 0));
    }

    /// Takes `words` of the stack, and gives their end.
    fn grow_stack(&mut self, words: usize) -> Value {
        let top = self.ir.placement().stack_top(self);
        let (end, limit) = (self.ir.plus(top, (-at(words)).into()), self.ir.get(field!(stack_limit)));
        let is_full = self.ir.compare(IntCC::UnsignedGreaterThan, end, limit);
        self.trip_if(is_full);
        end
    }

    /// Takes `words` of the heap, and gives their end.
    fn grow_heap(&mut self, words: usize) -> Value {
        self.reserve(-at(words));
        self.heap_top()
    }

    /// Stops relying on the resumed choice point if `instruction` may write over it.
    pub fn protect_popped(&mut self, instruction: &Instruction) {
        if self.ir.placement().overwrites_popped(instruction) {
            self.release_popped();
        }
    }

    fn save(&mut self, area: Area, pointer: Pointer, end: Value, words: usize) {
        let value = self.pointer(pointer);
        self.ir.write(area, value, end, at(words));
    }

    pub fn allocate(&mut self, size: u32) {
        self.release_popped();
        let words = environment::FIXED + size as usize;
        let end = self.ir.placement().new_environment(self, words);
        self.ir.trace_frame(Kind::PushEnvironment, end, words);
        self.save(Area::Environment, Pointer::Environment, end, environment::PREVIOUS);
        self.save(Area::Environment, Pointer::Continuation, end, environment::CONTINUATION);
        self.set_pointer(Pointer::Environment, end);
        self.path.cached[Pointer::Choice as usize] = None;
    }

    pub fn deallocate(&mut self) {
        self.release_popped();
        let end = self.pointer(Pointer::Environment);
        for (pointer, words) in
            [(Pointer::Continuation, environment::CONTINUATION), (Pointer::Environment, environment::PREVIOUS)]
        {
            let value = self.ir.read(Area::Environment, end, at(words));
            self.set_pointer(pointer, value);
        }
    }

    pub fn load_slot(&mut self, slot: Slot) -> Value {
        let end = self.pointer(Pointer::Environment);
        self.ir.read(Area::Environment, end, slot_offset(slot))
    }

    pub fn store_slot(&mut self, slot: Slot, value: Value) {
        let end = self.pointer(Pointer::Environment);
        self.ir.write(Area::Environment, value, end, slot_offset(slot));
    }

    /// Makes a slot an unbound variable. Binding it uses trail but no heap, so the trail's limit is checked here.
    pub fn variable_in_slot(&mut self, slot: Slot) -> Value {
        let (end, limit) = (self.pointer(Pointer::Environment), self.ir.get(field!(trail_limit)));
        let var = self.ir.plus(end, (slot_offset(slot) + REFERENCE).into());
        self.store_slot(slot, var);
        let is_full = self.ir.compare(IntCC::UnsignedGreaterThan, self.path.trail, limit);
        self.trip_if(is_full);
        var
    }

    /// Pushes a choice point that resumes at `site`.
    pub fn push_choice(&mut self, site: impl FnOnce(&mut Self) -> Value, mark: Option<Reg>, saved: &[Reg]) {
        let reused = self.path.popped.filter(|popped| popped.is_pending && popped.saved == saved.len());
        let heap = self.heap_top();
        let (name, end) = match reused {
            Some(popped) => {
                self.ir.placement().reuse_choice(self, popped);
                (popped.choice, popped.fields)
            }
            None => {
                self.release_popped();
                let words = choice::FIXED + saved.len();
                let (name, end) = self.ir.placement().new_choice(self, words);
                self.ir.trace_frame(Kind::PushChoice, end, words);
                self.save(Area::Choice, Pointer::Choice, end, choice::PREVIOUS);
                self.save(Area::Choice, Pointer::Environment, end, choice::ENVIRONMENT);
                self.save(Area::Choice, Pointer::Continuation, end, choice::CONTINUATION);
                self.set_pointer(Pointer::Choice, name);
                (name, end)
            }
        };
        let changed: Vec<usize> =
            (0..saved.len()).filter(|&at| self.path.regs[saved[at].index()].home != Home::Choice(at as u32)).collect();
        for at in changed {
            self.evict_saved(|index| index as usize == at);
            let value = self.read(saved[at]);
            self.ir.write(Area::Choice, value, end, saved_offset(at));
        }
        let (site, trail) = (site(self), mark.map_or(self.path.trail, |mark| self.read(mark)));
        self.ir.write(Area::Choice, site, end, at(choice::ALTERNATIVE));
        if reused.is_none_or(|popped| popped.heap != heap) {
            self.ir.write(Area::Choice, heap, end, at(choice::HEAP));
            self.ir.set(field!(hb), heap);
        }
        if reused.is_none_or(|popped| popped.trail != trail) {
            self.ir.write(Area::Choice, trail, end, at(choice::TRAIL));
        }
        self.path.popped = reused.map(|popped| Popped { is_pending: false, ..popped });
        self.path.cached[Pointer::Choice as usize] = Some(name);
    }

    /// Goes back to the state that the newest choice point saved.
    pub fn trust(&mut self, saved: &[Reg]) {
        let name = self.ir.get(field!(b));
        let end = self.ir.placement().fields(&mut self.ir, name);
        let trail = self.ir.read(Area::Choice, end, at(choice::TRAIL));
        self.ir.undo(self.path.trail, trail);
        for (pointer, words) in
            [(Pointer::Environment, choice::ENVIRONMENT), (Pointer::Continuation, choice::CONTINUATION)]
        {
            let value = self.ir.read(Area::Choice, end, at(words));
            self.ir.set_pointer(pointer, value);
        }
        let heap = self.ir.read(Area::Choice, end, at(choice::HEAP));
        self.ir.trace(Kind::Resume, heap, 0);
        (self.path.heap, self.path.trail) = (heap, trail);
        self.path.popped =
            Some(Popped { choice: name, fields: end, saved: saved.len(), heap, trail, is_pending: true });
        for (index, reg) in (0..).zip(saved) {
            self.path.regs[reg.index()] = Held { value: None, home: Home::Choice(index), known: Known::Nothing };
        }
    }

    pub fn saved_in_popped(&mut self, index: u32) -> Value {
        let popped = self.path.popped.expect("a register is at home in a choice point only while that is intact");
        self.ir.read(Area::Choice, popped.fields, saved_offset(index as usize))
    }

    /// Loads the registers whose homes in the resumed choice point are about to be overwritten.
    fn evict_saved(&mut self, is_lost: impl Fn(u32) -> bool) {
        for index in 0..self.path.regs.len() {
            if matches!(self.path.regs[index].home, Home::Choice(at) if is_lost(at)) {
                self.read(Reg(index as u32));
                self.path.regs[index].home = Home::None;
            }
        }
    }

    /// Brings B up to date.
    pub fn finish_pop(&mut self) {
        if let Some(popped) = self.path.popped.as_mut().filter(|popped| popped.is_pending) {
            popped.is_pending = false;
            self.path.cached[Pointer::Choice as usize] = Some(self.ir.pop_fields(popped.fields));
        }
    }

    /// Stops relying on the resumed choice point.
    pub fn release_popped(&mut self) {
        self.finish_pop();
        self.evict_saved(|_| true);
        self.path.popped = None;
    }

    pub fn cut(&mut self, level: Value) {
        self.ir.placement().recover(self, level);
        self.path.popped.iter_mut().for_each(|popped| popped.is_pending = false);
        if self.traits.has_hooks {
            let cleanup = self.ir.get(field!(cleanup_level));
            let passes_handler = self.ir.compare(IntCC::UnsignedLessThan, level, cleanup);
            self.trip_if(passes_handler);
        }
        self.ir.set_choice(level);
        self.path.cached[Pointer::Choice as usize] = Some(level);
    }

    /// Pops the choice point `level` if it is the newest, and otherwise points it to a site that only fails.
    pub fn soft_cut(&mut self, level: Value, disabled: Value) {
        let newest = self.pointer(Pointer::Choice);
        let end = self.ir.placement().fields(&mut self.ir, level);
        self.ir.write(Area::Choice, disabled, end, at(choice::ALTERNATIVE));
        let (is_newest, previous) =
            (self.ir.compare(IntCC::Equal, level, newest), self.ir.read(Area::Choice, end, at(choice::PREVIOUS)));
        let kept = self.ir.ins().select(is_newest, previous, newest);
        self.ir.set_choice(kept);
        self.path.cached[Pointer::Choice as usize] = Some(kept);
    }
}
