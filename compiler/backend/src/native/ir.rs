//! A thin layer over Cranelift's instructions, for words, symbols and the calling convention.
//!
//! Every native function takes H, TR and up to four terms in registers, and ends in a tail call. The machine's
//! `Registers` are in the pinned register, or in a first parameter on a processor that has none.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, AbiParam, Block, BlockArg, ExtFuncData, ExternalName, FuncRef, Function, GlobalValueData, InstBuilder,
    MemFlagsData, Signature, UserExternalName, Value, types,
};
use cranelift_codegen::isa::CallConv;
use cranelift_module::{DataId, FuncId};
use prolift_runtime::variant::Variant;
use rustc_hash::FxHashMap;

/// How many of the `x` registers travel in the processor's.
pub const PASSED: usize = 4;

/// The offset of a field of `Registers`.
macro_rules! field {
    ($name:ident) => {
        std::mem::offset_of!(prolift_runtime::machine::Registers, $name) as i32
    };
}
pub(super) use field;

#[derive(Clone, Copy)]
pub struct Conventions {
    pub variant: Variant,
    pub has_pinned_register: bool,
    /// Whether Cranelift can lower signed arithmetic that reports an overflow.
    pub has_overflow_flag: bool,
    /// That of C.
    pub foreign: CallConv,
    /// That of [`Calling::Preserving`]. If it does not keep every register, Cranelift has the caller keep them.
    pub preserving: CallConv,
}

#[derive(Clone, Copy)]
pub enum Overflowing {
    Add,
    Subtract,
    Multiply,
}

/// How a function is called.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Calling {
    /// With H, TR and this many terms, never to return.
    Prolog(usize),
    /// With this many words. It keeps every register and returns nothing.
    Preserving(usize),
    /// A C function of the registers' address and this many words, which returns a word.
    Runtime(usize),
    /// A C function of this many words, which returns a word.
    Foreign(usize),
}

impl Conventions {
    pub fn signature(self, calling: Calling) -> Signature {
        let machine = usize::from(!self.has_pinned_register);
        let (convention, count, result) = match calling {
            Calling::Prolog(terms) => (CallConv::Tail, machine + 2 + terms, Some(types::I32)),
            Calling::Preserving(words) => (self.preserving, machine + words, None),
            Calling::Runtime(words) => (self.foreign, 1 + words, Some(types::I64)),
            Calling::Foreign(words) => (self.foreign, words, Some(types::I64)),
        };
        let (params, returns) =
            (vec![AbiParam::new(types::I64); count], result.map(AbiParam::new).into_iter().collect());
        Signature { params, returns, call_conv: convention }
    }
}

pub struct Ir<'f> {
    cursor: FuncCursor<'f>,
    pub conventions: Conventions,
    /// The address of `Registers`, once it has been read.
    machine: Option<Value>,
    imports: FxHashMap<(FuncId, Calling), FuncRef>,
    pub block: Block,
    /// The routine that records a memory reference, if this function reports them.
    pub tracer: Option<FuncId>,
}

impl<'f> Ir<'f> {
    /// Starts a function, and gives the parameters that follow the machine's.
    pub fn new(function: &'f mut Function, conventions: Conventions, signature: Signature) -> (Ir<'f>, Vec<Value>) {
        let block = function.dfg.make_block();
        function.layout.append_block(block);
        let mut params: Vec<Value> =
            signature.params.iter().map(|param| function.dfg.append_block_param(block, param.value_type)).collect();
        let is_passed = !conventions.has_pinned_register && signature.call_conv != conventions.foreign;
        function.signature = signature;
        let machine = is_passed.then(|| params.remove(0));
        (
            Ir {
                cursor: FuncCursor::new(function).at_bottom(block),
                conventions,
                machine,
                imports: FxHashMap::default(),
                tracer: None,
                block,
            },
            params,
        )
    }

    pub fn ins(&mut self) -> impl InstBuilder<'_> {
        self.cursor.ins()
    }

    /// Notes the WAM instruction that the code from here on is for.
    pub fn set_origin(&mut self, index: usize) {
        self.cursor.set_srcloc(cranelift_codegen::ir::SourceLoc::new(index as u32));
    }

    /// The sum, difference or product of two words, and whether it overflowed.
    pub fn overflowing(&mut self, operation: Overflowing, a: Value, b: Value) -> (Value, Value) {
        match operation {
            Overflowing::Add if self.conventions.has_overflow_flag => self.ins().sadd_overflow(a, b),
            Overflowing::Subtract if self.conventions.has_overflow_flag => self.ins().ssub_overflow(a, b),
            Overflowing::Multiply if self.conventions.has_overflow_flag => self.ins().smul_overflow(a, b),
            Overflowing::Multiply => {
                let (product, high, top) = (self.ins().imul(a, b), self.ins().smulhi(a, b), self.word(63));
                let sign = self.ins().sshr(product, top);
                (product, self.compare(IntCC::NotEqual, high, sign))
            }
            Overflowing::Add | Overflowing::Subtract => {
                // The result is below `a` just when `b` should have taken it there.
                let (result, lowers) = match operation {
                    Overflowing::Add => (self.ins().iadd(a, b), IntCC::SignedLessThan),
                    _ => (self.ins().isub(a, b), IntCC::SignedGreaterThan),
                };
                let (is_lower, zero) = (self.compare(IntCC::SignedLessThan, result, a), self.word(0));
                let should_be = self.compare(lowers, b, zero);
                (result, self.ins().bxor(is_lower, should_be))
            }
        }
    }

    pub fn function(&mut self) -> &mut Function {
        self.cursor.func
    }

    /// A block that is as rarely run as the current one.
    pub fn new_block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if self.is_cold(self.block) {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.new_block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    pub fn is_cold(&self, block: Block) -> bool {
        self.cursor.func.layout.is_cold(block)
    }

    pub fn enter(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
        self.block = block;
    }

    pub fn param(&mut self, block: Block, kind: ir::Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, kind)
    }

    pub fn jump(&mut self, block: Block, args: &[Value]) {
        let args: Vec<BlockArg> = args.iter().copied().map(BlockArg::Value).collect();
        self.ins().jump(block, &args);
    }

    /// Enters a new block that takes `values` as parameters, so that a later jump can repeat it.
    pub fn start_loop<const N: usize>(&mut self, values: [Value; N]) -> (Block, [Value; N]) {
        let block = self.new_block();
        self.jump(block, &values);
        self.enter(block);
        (block, values.map(|_| self.param(block, types::I64)))
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.ins().brif(condition, then, &[], otherwise, &[]);
    }

    /// Goes to `block` if `condition` is not zero, and otherwise on.
    pub fn leave_if(&mut self, condition: Value, block: Block, args: &[Value]) {
        let (next, args): (Block, Vec<BlockArg>) =
            (self.new_block(), args.iter().copied().map(BlockArg::Value).collect());
        self.ins().brif(condition, block, &args, next, &[]);
        self.enter(next);
    }

    pub fn leave_unless(&mut self, condition: Value, block: Block) {
        let next = self.new_block();
        self.branch(condition, next, block);
        self.enter(next);
    }

    pub fn word(&mut self, value: i64) -> Value {
        self.ins().iconst(types::I64, value)
    }

    pub fn plus(&mut self, value: Value, offset: i64) -> Value {
        if offset == 0 { value } else { self.ins().iadd_imm_s(value, offset) }
    }

    pub fn masked(&mut self, value: Value, mask: u64) -> Value {
        self.ins().band_imm_s(value, mask as i64)
    }

    pub fn compare(&mut self, condition: IntCC, left: Value, right: Value) -> Value {
        self.ins().icmp(condition, left, right)
    }

    pub fn compare_to(&mut self, condition: IntCC, left: Value, right: i64) -> Value {
        self.ins().icmp_imm_s(condition, left, right)
    }

    pub fn load(&mut self, base: Value, offset: i32) -> Value {
        self.ins().load(types::I64, MemFlagsData::trusted(), base, offset)
    }

    pub fn store(&mut self, value: Value, base: Value, offset: i32) {
        self.ins().store(MemFlagsData::trusted(), value, base, offset);
    }

    /// Makes `address` the machine's, and gives what the pinned register held.
    pub fn set_machine(&mut self, address: Value) -> Option<Value> {
        self.machine = Some(address);
        self.conventions.has_pinned_register.then(|| {
            let held = self.ins().get_pinned_reg(types::I64);
            self.ins().set_pinned_reg(address);
            held
        })
    }

    /// The address of `Registers`. Reading the pinned register again is a move, which costs less than
    /// keeping a second register for it.
    pub fn machine(&mut self) -> Value {
        self.machine.unwrap_or_else(|| self.ins().get_pinned_reg(types::I64))
    }

    /// Reads the pinned register once for the whole function, which pays where any register is free to use.
    pub fn keep_machine(&mut self) {
        self.machine = Some(self.machine());
    }

    pub fn get(&mut self, field: i32) -> Value {
        let machine = self.machine();
        self.load(machine, field)
    }

    pub fn set(&mut self, field: i32, value: Value) {
        let machine = self.machine();
        self.store(value, machine, field);
    }

    pub fn set_word(&mut self, field: i32, value: i64) {
        let value = self.word(value);
        self.set(field, value);
    }

    pub fn address_in(&mut self, data: DataId, offset: i64) -> Value {
        let name = self.cursor.func.declare_imported_user_function(UserExternalName::new(1, data.as_u32()));
        let symbol = GlobalValueData::Symbol {
            name: ExternalName::user(name),
            offset: offset.into(),
            colocated: true,
            tls: false,
        };
        let symbol = self.cursor.func.create_global_value(symbol);
        self.ins().symbol_value(types::I64, symbol)
    }

    fn import(&mut self, id: FuncId, calling: Calling) -> FuncRef {
        let (function, conventions) = (&mut *self.cursor.func, self.conventions);
        *self.imports.entry((id, calling)).or_insert_with(|| {
            let signature = function.import_signature(conventions.signature(calling));
            let name =
                ExternalName::user(function.declare_imported_user_function(UserExternalName::new(0, id.as_u32())));
            function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
        })
    }

    fn with_machine(&mut self, args: &[Value], is_wanted: bool) -> Vec<Value> {
        let machine = (is_wanted || !self.conventions.has_pinned_register).then(|| self.machine());
        machine.into_iter().chain(args.iter().copied()).collect()
    }

    /// Passes H, TR and terms to a function. It may take fewer terms or more: they are all in registers.
    pub fn tail_call(&mut self, id: FuncId, args: &[Value]) {
        let (callee, args) = (self.import(id, Calling::Prolog(args.len() - 2)), self.with_machine(args, false));
        self.ins().return_call(callee, &args);
    }

    /// As [`Ir::tail_call`], to the code at an address. `returns` makes it an ordinary call, and gives its result.
    pub fn call_address(&mut self, code: Value, args: &[Value], returns: bool) -> Option<Value> {
        let signature = self.cursor.func.import_signature(self.conventions.signature(Calling::Prolog(args.len() - 2)));
        let args = self.with_machine(args, false);
        let call = if returns {
            self.ins().call_indirect(signature, code, &args)
        } else {
            self.ins().return_call_indirect(signature, code, &args)
        };
        self.cursor.func.dfg.inst_results(call).first().copied()
    }

    pub fn call_preserving(&mut self, id: FuncId, args: &[Value]) {
        let (callee, args) = (self.import(id, Calling::Preserving(args.len())), self.with_machine(args, false));
        self.ins().call(callee, &args);
    }

    pub fn call_runtime(&mut self, id: FuncId, args: &[Value]) -> Value {
        self.call(id, Calling::Runtime(args.len()), args)
    }

    pub fn call(&mut self, id: FuncId, calling: Calling, args: &[Value]) -> Value {
        let args = match calling {
            Calling::Foreign(_) => args.to_vec(),
            _ => self.with_machine(args, matches!(calling, Calling::Runtime(_))),
        };
        let callee = self.import(id, calling);
        let call = self.ins().call(callee, &args);
        self.cursor.func.dfg.first_result(call)
    }
}
