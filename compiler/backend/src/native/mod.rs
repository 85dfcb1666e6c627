//! WAM procedures to machine code, through Cranelift, on every core.

mod arithmetic;
mod cells;
mod data;
mod floats;
mod frameless;
mod frames;
mod inspect;
mod integers;
mod ir;
mod lower;
mod path;
mod plan;
mod representation;
mod stubs;
mod switches;
mod symbols;
mod terms;
mod tracing;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{Function, UserFuncName};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_module::{FuncId, Module, ModuleReloc};
use cranelift_object::ObjectModule;
use prolift_frontend::wam::ProcedureId;
use prolift_runtime::abi::Exit;
use prolift_runtime::variant::Terms;
use rayon::prelude::*;

use self::plan::Plan;
use self::symbols::Symbols;
use crate::debug::Provenance;
use crate::program::Compiled;
use crate::{Emit, Error, Options};

/// What the runtime needs to know of the native code.
pub struct Native {
    pub enter: FuncId,
    pub proceed_gate: FuncId,
    pub retry_gate: FuncId,
    /// What `main` must call first.
    pub prelude: Option<FuncId>,
    /// The entry of each procedure that has one.
    pub entries: Vec<Option<FuncId>>,
    /// Every function as the text that was asked for, if any was.
    pub text: String,
    pub provenance: Vec<Provenance>,
}

pub fn flags(options: &Options) -> Result<settings::Builder, Error> {
    let mut flags = settings::builder();
    // Tail calls need frame pointers. Cranelift's optimiser stays off: the lowering folds what it would,
    // and a safe point must read the heap limit afresh each time.
    flags.enable("preserve_frame_pointers")?;
    flags.set("enable_pinned_reg", &symbols::has_pinned_register(options.target.architecture).to_string())?;
    flags.set("enable_verifier", &cfg!(debug_assertions).to_string())?;
    flags.set("unwind_info", "false")?;
    Ok(flags)
}

/// Adapts procedures to a representation of terms, for either engine.
pub fn prepare(program: &mut Compiled, terms: Terms) {
    program.units.iter_mut().for_each(|unit| representation::named(terms).prepare(&mut unit.procedure));
}

/// A compiled function.
struct Code {
    id: FuncId,
    alignment: u64,
    /// What the constants within the code need.
    constant_alignment: usize,
    /// The stack that it uses within the frame that all functions share, if they do.
    shared_stack: u32,
    bytes: Vec<u8>,
    relocations: Vec<ModuleReloc>,
    /// Offsets, each with the WAM instruction that it is from.
    instructions: Vec<(u32, u32)>,
    text: String,
}

fn assemble(
    context: &mut Context,
    isa: &dyn TargetIsa,
    id: FuncId,
    function: Function,
    emit: Emit,
) -> Result<Code, String> {
    context.clear();
    context.func = function;
    context.func.name = UserFuncName::user(0, id.as_u32());
    context.set_disasm(emit == Emit::Asm);
    let text = if emit == Emit::Clif { context.func.display().to_string() } else { String::new() };
    let compiled = context
        .compile(isa, &mut ControlPlane::default())
        .map_err(|error| format!("{:?}\n{}", error.inner, error.func))?;
    let (alignment, bytes, relocations) =
        (compiled.buffer.alignment, compiled.code_buffer().to_vec(), compiled.buffer.relocs().to_vec());
    let located = compiled.buffer.get_srclocs_sorted().iter().filter(|range| !range.loc.is_default());
    let instructions = located.map(|range| (range.start, range.loc.bits())).collect();
    let call_ends: Vec<u32> = compiled.buffer.call_sites().map(|site| site.ret_addr).collect();
    let text = compiled.vcode.clone().unwrap_or(text);
    let relocations =
        relocations.iter().map(|relocation| ModuleReloc::from_mach_reloc(relocation, &context.func, id)).collect();
    let (constant_alignment, alignment) =
        (alignment as usize, alignment.max(isa.function_alignment().preferred).into());
    let mut code = Code { id, alignment, constant_alignment, shared_stack: 0, bytes, relocations, instructions, text };
    if symbols::shares_frame(isa.triple().architecture) && context.func.signature.call_conv == CallConv::Tail {
        let stack = frameless::strip(&mut code, &context.func, &call_ends);
        code.shared_stack = stack.ok_or("Cranelift laid out a frame in an unknown way")?;
    }
    Ok(code)
}

pub fn compile(module: &mut ObjectModule, program: &Compiled, options: &Options) -> Result<Native, Error> {
    let (units, traits) = (&program.units[..], program.traits);
    let plans: Vec<Option<Plan>> = units.par_iter().map(|unit| Plan::new(&unit.procedure)).collect();
    let symbols = Symbols::declare(module, units, &plans, options)?;
    data::define_sites(module, &symbols, units, &plans)?;

    let planned = (0..).map(ProcedureId).zip(&plans).filter_map(|(id, plan)| Some((id, plan.as_ref()?)));
    let jobs: Vec<_> =
        planned.flat_map(|(id, plan)| (0..plan.functions.len()).map(move |number| (id, plan, number))).collect();
    let mut procedures = jobs.iter().map(|&(id, ..)| id).collect::<Vec<_>>().into_iter();
    let (isa, stubs) = (module.isa(), stubs::all(&symbols, traits.has_hooks));
    let lowered = jobs.into_par_iter().map(|(id, plan, number)| {
        (symbols.function(id, number), lower::lower(&symbols, traits, id, &units[id.index()].procedure, plan, number))
    });
    let codes = lowered
        .chain(stubs)
        .map_init(Context::new, |context, (id, function)| assemble(context, isa, id, function, options.emit));
    let (mut text, mut provenance) = (String::new(), Vec::new());
    let codes = codes.collect::<Result<Vec<Code>, String>>()?;
    if let Some([open, close]) = symbols.shared_frame {
        let stack = codes.iter().map(|code| code.shared_stack).max().unwrap_or(0);
        module.define_function_bytes(open, 16, &frameless::open_frame(stack), &[])?;
        module.define_function_bytes(close, 16, &frameless::close_frame(), &[])?;
    }
    for code in codes {
        module.define_function_bytes(code.id, code.alignment, &code.bytes, &code.relocations)?;
        let (function, length, instructions) = (code.id, code.bytes.len() as u32, code.instructions);
        provenance.extend(procedures.next().map(|procedure| Provenance { function, procedure, length, instructions }));
        if !code.text.is_empty() {
            text += &format!(
                "; {}\n{}\n",
                module.declarations().get_function_decl(code.id).linkage_name(code.id),
                code.text
            );
        }
    }
    let entries = (0..units.len() as u32)
        .map(ProcedureId)
        .map(|id| symbols.is_native(id).then(|| symbols.function(id, 0)))
        .collect();
    Ok(Native {
        enter: symbols.enter,
        prelude: symbols.tracing.as_ref().map(|tracing| tracing.open),
        proceed_gate: symbols.exit(Exit::Proceed),
        retry_gate: symbols.exit(Exit::Retry),
        entries,
        text,
        provenance,
    })
}
