//! Turns a loaded program into an object file.

mod foreign;
mod isa;

use cranelift_codegen::ir::{AbiParam, InstBuilder, types};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, Linkage, Module};
use cranelift_object::{ObjectBuilder, ObjectModule};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::abi::Executable;
use prolift_runtime::foreign::Function;
use prolift_runtime::machine::Machine;
use target_lexicon::Triple;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Native,
    Emulator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emit {
    Wam,
    Clif,
    Asm,
    Object,
}

pub struct Options {
    pub level: u8,
    pub engine: Engine,
    pub target: Triple,
    pub emit: Emit,
    /// Whether code may use every extension of this machine's processor.
    pub native_cpu: bool,
    /// Whether the object goes into a library, and so has no `main`.
    pub library: bool,
}

pub type Error = Box<dyn std::error::Error>;

/// An object that holds the machine's image, whose clauses the emulator compiles when they are first called.
pub fn compile(machine: &mut Machine, _roots: &[PredicateId], options: &Options) -> Result<Vec<u8>, Error> {
    if options.emit != Emit::Object {
        return Err("only an object can be emitted".into());
    }
    let image = machine.save_image().map_err(|error| machine.describe_escape(error))?;
    let mut flags = settings::builder();
    flags.enable("preserve_frame_pointers")?;
    let isa = isa::choose(options, flags)?;
    let mut module = ObjectModule::new(ObjectBuilder::new(isa, "program", cranelift_module::default_libcall_names())?);
    let executable = define_executable(&mut module, image, &machine.foreign.functions)?;
    if !options.library {
        define_main(&mut module, executable)?;
    }
    Ok(module.finish().emit()?)
}

fn define_executable(module: &mut ObjectModule, image: Vec<u8>, functions: &[Function]) -> Result<DataId, Error> {
    let mut fields = vec![0; size_of::<Executable>()];
    fields[std::mem::offset_of!(Executable, image_bytes)..][..8].copy_from_slice(&(image.len() as u64).to_le_bytes());
    fields[std::mem::offset_of!(Executable, foreign_count)..][..8]
        .copy_from_slice(&(functions.len() as u64).to_le_bytes());
    let aligned = |bytes: Vec<u8>| {
        let mut data = DataDescription::new();
        data.set_align(8);
        data.define(bytes.into());
        data
    };
    let image_id = module.declare_anonymous_data(false, false)?;
    module.define_data(image_id, &aligned(image))?;
    let mut executable = aligned(fields);
    let address = module.declare_data_in_data(image_id, &mut executable);
    executable.write_data_addr(std::mem::offset_of!(Executable, image) as u32, address, 0);
    let thunks = foreign::define_table(module, functions)?;
    let thunks = module.declare_data_in_data(thunks, &mut executable);
    executable.write_data_addr(std::mem::offset_of!(Executable, foreign) as u32, thunks, 0);
    let id = module.declare_data("prolift_executable", Linkage::Export, false, false)?;
    module.define_data(id, &executable)?;
    Ok(id)
}

fn define_main(module: &mut ObjectModule, executable: DataId) -> Result<(), Error> {
    let mut context = module.make_context();
    context.func.signature.params = [types::I32, types::I64].map(AbiParam::new).into();
    context.func.signature.returns = vec![AbiParam::new(types::I32)];
    let main = module.declare_function("main", Linkage::Export, &context.func.signature)?;
    let mut signature = context.func.signature.clone();
    signature.params.push(AbiParam::new(types::I64));
    let start = module.declare_function("prolift_main", Linkage::Import, &signature)?;

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let (start, executable) =
        (module.declare_func_in_func(start, builder.func), module.declare_data_in_func(executable, builder.func));
    let mut arguments = builder.block_params(entry).to_vec();
    arguments.push(builder.ins().symbol_value(types::I64, executable));
    let call = builder.ins().call(start, &arguments);
    let status = builder.inst_results(call)[0];
    builder.ins().return_(&[status]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    Ok(module.define_function(main, &mut context)?)
}
