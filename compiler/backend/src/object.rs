//! The parts of an object by which the runtime finds the rest: `prolift_executable` and `main`.

use std::mem::offset_of;

use cranelift_codegen::ir::{AbiParam, InstBuilder, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module, ModuleRelocTarget};
use cranelift_object::ObjectModule;
use prolift_runtime::abi::Executable;
use prolift_runtime::machine::Machine;

use crate::native::Native;
use crate::program::Compiled;
use crate::{Error, foreign};

const WORD: usize = 8;

/// Bytes, aligned to a word, some of which the linker makes addresses. Offsets count bytes.
pub struct Data {
    bytes: Vec<u8>,
    description: DataDescription,
}

impl Data {
    pub fn zeroed(length: usize) -> Data {
        Data::of(vec![0; length])
    }

    fn of(bytes: Vec<u8>) -> Data {
        Data { bytes, description: DataDescription::new() }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    pub fn push(&mut self, word: u64) {
        self.bytes.extend(word.to_le_bytes());
    }

    pub fn write(&mut self, offset: usize, bytes: &[u8]) {
        self.bytes[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    fn write_count(&mut self, offset: usize, count: usize) {
        self.write(offset, &(count as u64).to_le_bytes());
    }

    pub fn point_to_function(&mut self, offset: usize, function: FuncId) {
        let function = self.description.import_function(ModuleRelocTarget::from(function));
        self.description.write_function_addr(offset as u32, function);
    }

    pub fn point_to_data(&mut self, offset: usize, data: DataId, addend: i64) {
        let data = self.description.import_global_value(ModuleRelocTarget::from(data));
        self.description.write_data_addr(offset as u32, data, addend);
    }

    pub fn define(mut self, module: &mut ObjectModule, id: DataId) -> Result<(), Error> {
        self.description.set_align(WORD as u64);
        self.description.define(self.bytes.into());
        Ok(module.define_data(id, &self.description)?)
    }

    /// Defines `part` under no name, and points to it from `offset`.
    fn point_to_new(&mut self, module: &mut ObjectModule, offset: usize, part: Data) -> Result<(), Error> {
        let id = module.declare_anonymous_data(false, false)?;
        self.point_to_data(offset, id, 0);
        part.define(module, id)
    }
}

pub fn define_executable(
    module: &mut ObjectModule,
    m: &mut Machine,
    program: &Compiled,
    native: Option<&Native>,
) -> Result<DataId, Error> {
    let mut executable = Data::zeroed(size_of::<Executable>());
    let image = m.save_image().map_err(|error| m.describe_escape(error))?;
    executable.write_count(offset_of!(Executable, image_bytes), image.len());
    executable.point_to_new(module, offset_of!(Executable, image), Data::of(image))?;

    let (mut wam, mut offsets) = (Vec::new(), 0u32.to_le_bytes().to_vec());
    for unit in &program.units {
        wam = postcard::to_extend(&unit.procedure, wam).map_err(|error| error.to_string())?;
        offsets.extend(u32::try_from(wam.len())?.to_le_bytes());
    }
    executable.write_count(offset_of!(Executable, procedure_count), program.units.len());
    executable.point_to_new(module, offset_of!(Executable, wam), Data::of(wam))?;
    executable.point_to_new(module, offset_of!(Executable, wam_offsets), Data::of(offsets))?;

    if let Some(native) = native {
        executable.point_to_function(offset_of!(Executable, enter), native.enter);
        executable.point_to_function(offset_of!(Executable, gates.proceed), native.proceed_gate);
        executable.point_to_function(offset_of!(Executable, gates.retry), native.retry_gate);
        let mut entries = Data::zeroed(WORD * native.entries.len());
        for (index, entry) in native.entries.iter().enumerate() {
            entry.iter().for_each(|&entry| entries.point_to_function(WORD * index, entry));
        }
        executable.point_to_new(module, offset_of!(Executable, entries), entries)?;
    }

    executable.write_count(offset_of!(Executable, foreign_count), m.foreign.functions.len());
    executable.point_to_data(offset_of!(Executable, foreign), foreign::define_table(module, &m.foreign.functions)?, 0);
    if program.has_parallel_goals {
        let lending = module.declare_data("prolift_lending", Linkage::Import, false, false)?;
        executable.point_to_data(offset_of!(Executable, lending), lending, 0);
    }
    let id = module.declare_data("prolift_executable", Linkage::Export, false, false)?;
    executable.define(module, id)?;
    Ok(id)
}

/// Defines a `main` that passes the executable to the runtime's function `start`.
pub fn define_main(
    module: &mut ObjectModule,
    start: &str,
    executable: DataId,
    prelude: Option<FuncId>,
) -> Result<(), Error> {
    let mut context = module.make_context();
    context.func.signature.params = [types::I32, types::I64].map(AbiParam::new).into();
    context.func.signature.returns = vec![AbiParam::new(types::I32)];
    let main = module.declare_function("main", Linkage::Export, &context.func.signature)?;
    let mut signature = context.func.signature.clone();
    signature.params.push(AbiParam::new(types::I64));
    let start = module.declare_function(start, Linkage::Import, &signature)?;

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let (start, executable) =
        (module.declare_func_in_func(start, builder.func), module.declare_data_in_func(executable, builder.func));
    if let Some(prelude) = prelude {
        let prelude = module.declare_func_in_func(prelude, builder.func);
        builder.ins().call(prelude, &[]);
    }
    let mut arguments = builder.block_params(entry).to_vec();
    arguments.push(builder.ins().symbol_value(types::I64, executable));
    let call = builder.ins().call(start, &arguments);
    let status = builder.inst_results(call)[0];
    builder.ins().return_(&[status]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    Ok(module.define_function(main, &mut context)?)
}
