//! What native code does under `prolift profile --memory`: it writes each reference to a file, through C's `fwrite`.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Function, InstBuilder, StackSlotData, StackSlotKind, Value, types};
use cranelift_module::{DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use prolift_frontend::wam::{Instruction, ProcedureId};

use super::cells::WORD;
use super::ir::{Calling, Conventions, Ir};
use crate::Error;
use crate::object::Data;
use crate::program::Unit;
use crate::trace::{Area, Event, GREATEST_SIZE, Kind, SIZE_SHIFT};

/// The mode for `fopen`, which also keeps the file from the program's own children.
const MODE: &[u8] = b"we\0";

pub struct Tracing {
    /// Opens the file. `main` calls it.
    pub open: FuncId,
    pub record: FuncId,
    /// The open file, then the mode, then the path.
    data: DataId,
    fopen: FuncId,
    fwrite: FuncId,
    /// For each procedure, the byte at which each instruction starts in the compact code, and where the last ends.
    offsets: Vec<Vec<u64>>,
}

impl Tracing {
    pub fn declare(
        module: &mut ObjectModule,
        conventions: Conventions,
        units: &[Unit],
        path: &str,
    ) -> Result<Tracing, Error> {
        let text = [MODE, path.as_bytes(), b"\0"].concat();
        let mut contents = Data::zeroed(WORD as usize + text.len());
        contents.write(WORD as usize, &text);
        let data = module.declare_anonymous_data(true, false)?;
        contents.define(module, data)?;
        let (mut offsets, mut end) = (Vec::new(), 0);
        for unit in units {
            let mut starts = vec![end];
            for instruction in &unit.procedure.code {
                if !matches!(instruction, Instruction::Label(_)) {
                    end += postcard::to_allocvec(instruction).map_err(|error| error.to_string())?.len() as u64;
                }
                starts.push(end);
            }
            offsets.push(starts);
        }
        let mut declare = |name, linkage, calling| {
            module.declare_function(name, linkage, &conventions.signature(calling)).map_err(Box::new)
        };
        Ok(Tracing {
            open: declare("prolift_open_trace", Linkage::Local, Calling::Foreign(0))?,
            record: declare("prolift_record", Linkage::Local, Calling::Preserving(1))?,
            fopen: declare("fopen", Linkage::Import, Calling::Foreign(2))?,
            fwrite: declare("fwrite", Linkage::Import, Calling::Foreign(4))?,
            data,
            offsets,
        })
    }

    pub fn stubs(&self, conventions: Conventions) -> [(FuncId, Function); 2] {
        let (mut open, mut record) = (Function::new(), Function::new());
        let (mut ir, _) = Ir::new(&mut open, conventions, conventions.signature(Calling::Foreign(0)));
        let [handle, mode, path] =
            [0, WORD, WORD + MODE.len() as i32].map(|offset| ir.address_in(self.data, offset.into()));
        let file = ir.call(self.fopen, Calling::Foreign(2), &[path, mode]);
        ir.store(file, handle, 0);
        ir.ins().return_(&[file]);

        let (mut ir, params) = Ir::new(&mut record, conventions, conventions.signature(Calling::Preserving(1)));
        let slot =
            ir.function().create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 2 * WORD as u32, 3));
        let (words, machine) = (ir.ins().stack_addr(types::I64, slot, 0), ir.machine());
        ir.store(params[0], words, 0);
        ir.store(machine, words, WORD);
        let (handle, size, count) = (ir.address_in(self.data, 0), ir.word((2 * WORD).into()), ir.word(1));
        let file = ir.load(handle, 0);
        ir.call(self.fwrite, Calling::Foreign(4), &[words, size, count, file]);
        ir.ins().return_(&[]);
        [(self.open, open), (self.record, record)]
    }

    pub fn fetch(&self, ir: &mut Ir, id: ProcedureId, index: usize) {
        let [start, end] = [index, index + 1].map(|index| self.offsets[id.index()][index]);
        let address = start / WORD as u64;
        if start < end {
            ir.trace_fixed(Event { kind: Kind::Fetch, address, size: end.div_ceil(WORD as u64) - address });
        }
    }
}

/// Each of these reports nothing unless the function is traced.
impl Ir<'_> {
    pub fn trace_fixed(&mut self, event: Event) {
        if let Some(record) = self.tracer {
            let word = self.word(event.encode() as i64);
            self.call_preserving(record, &[word]);
        }
    }

    fn trace_with(&mut self, kind: Kind, base: Value, offset: i32, size: impl FnOnce(&mut Self) -> Value) {
        let Some(record) = self.tracer else { return };
        let (address, size) = (self.plus(base, offset.into()), size(self));
        let (address, size) = (
            self.ins().ushr_imm_u(address, i64::from(WORD.ilog2())),
            self.ins().ishl_imm_u(size, i64::from(SIZE_SHIFT)),
        );
        let operands = self.ins().bor(address, size);
        let word = self.plus(operands, Event { kind, address: 0, size: 0 }.encode() as i64);
        self.call_preserving(record, &[word]);
    }

    pub fn trace(&mut self, kind: Kind, base: Value, offset: i32) {
        self.trace_with(kind, base, offset, |ir| ir.word(0));
    }

    pub fn trace_frame(&mut self, kind: Kind, end: Value, words: usize) {
        let size = GREATEST_SIZE.min(words as u64);
        self.trace_with(kind, end, 0, |ir| ir.word(size as i64));
    }

    /// Reports that `reference`, whose cell is at `offset` from it, has led to `next`.
    pub fn trace_follow(&mut self, reference: Value, offset: i32, next: Value) {
        self.trace_with(Kind::Follow, reference, offset, |ir| {
            let (is_bound, is_reference) = (ir.compare(IntCC::NotEqual, next, reference), ir.is_reference(next));
            let is_bound = ir.ins().uextend(types::I64, is_bound);
            ir.ins().band(is_bound, is_reference)
        });
    }

    pub fn read(&mut self, area: Area, base: Value, offset: i32) -> Value {
        self.trace(Kind::Read(area), base, offset);
        self.load(base, offset)
    }

    pub fn write(&mut self, area: Area, value: Value, base: Value, offset: i32) {
        self.trace(Kind::Write(area), base, offset);
        self.store(value, base, offset);
    }

    /// Writes a new cell at the top of the heap.
    pub fn initialize(&mut self, value: Value, base: Value, offset: i32) {
        self.trace(Kind::Allocate, base, offset);
        self.store(value, base, offset);
    }
}
