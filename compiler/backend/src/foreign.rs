//! The thunks through which the runtime calls a program's C functions.
//!
//! A thunk loads each argument from an array of words and calls the function as C would, so the runtime needs
//! no knowledge of any calling convention.

use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlagsData, types};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_module::{DataDescription, DataId, FuncId, FuncOrDataId, Linkage, Module};
use cranelift_object::ObjectModule;
use prolift_runtime::foreign::{Function, Returns};

use crate::Error;

const WORD: usize = 8;

/// The table for `Executable::foreign`.
pub fn define_table(module: &mut ObjectModule, functions: &[Function]) -> Result<DataId, Error> {
    let mut table = DataDescription::new();
    table.set_align(WORD as u64);
    table.define(vec![0; WORD * functions.len()].into());
    for (index, function) in functions.iter().enumerate() {
        let thunk = define_thunk(module, index, function)?;
        let address = module.declare_func_in_data(thunk, &mut table);
        table.write_function_addr((WORD * index) as u32, address);
    }
    let id = module.declare_anonymous_data(false, false)?;
    module.define_data(id, &table)?;
    Ok(id)
}

fn define_thunk(module: &mut ObjectModule, index: usize, function: &Function) -> Result<FuncId, Error> {
    let mut called = module.make_signature();
    let passed_as =
        function.parameters.iter().map(|parameter| if parameter.is_float() { types::F64 } else { types::I64 });
    called.params.extend(passed_as.clone().map(AbiParam::new));
    called.returns.extend((function.returns == Returns::Boolean).then(|| AbiParam::new(types::I32)));
    // Two declarations may give one function different types, so the call goes through its address.
    let callee = match module.get_name(&function.symbol) {
        Some(FuncOrDataId::Func(declared)) => declared,
        _ => module.declare_function(&function.symbol, Linkage::Import, &called)?,
    };

    let mut context = module.make_context();
    context.func.signature.params.push(AbiParam::new(types::I64));
    context.func.signature.returns.push(AbiParam::new(types::I32));
    let name = format!("foreign {index}: {}", function.symbol);
    let thunk = module.declare_function(&name, Linkage::Local, &context.func.signature)?;

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let words = builder.block_params(entry)[0];
    let load = |(at, kind)| builder.ins().load(kind, MemFlagsData::trusted(), words, (WORD * at) as i32);
    let arguments: Vec<_> = passed_as.enumerate().map(load).collect();
    let (callee, called) = (module.declare_func_in_func(callee, builder.func), builder.import_signature(called));
    let address = builder.ins().func_addr(types::I64, callee);
    let call = builder.ins().call_indirect(called, address, &arguments);
    let result = builder.inst_results(call).first().copied();
    let succeeded = result.unwrap_or_else(|| builder.ins().iconst(types::I32, 1));
    builder.ins().return_(&[succeeded]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    module.define_function(thunk, &mut context)?;
    Ok(thunk)
}
