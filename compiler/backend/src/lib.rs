//! Turns a loaded program into an object file.

mod debug;
mod foreign;
mod isa;
mod listing;
mod native;
mod object;
mod program;
pub mod trace;

use cranelift_object::{ObjectBuilder, ObjectModule};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::machine::Machine;
use prolift_runtime::variant::Variant;
use target_lexicon::Triple;

use self::listing::Listing;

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
    /// The machine that the object will be linked with.
    pub variant: Variant,
    pub emit: Emit,
    /// Whether code may use every extension of this machine's processor.
    pub native_cpu: bool,
    /// Whether the object goes into a library, and so has no `main`.
    pub library: bool,
    pub line_tables: bool,
    /// The file to which native code writes its memory references, if it does.
    pub trace: Option<String>,
    /// Whether the executable can take part in an [experiment](prolift_runtime::experiment).
    pub instrumented: bool,
}

pub type Error = Box<dyn std::error::Error>;

pub struct Output {
    /// The object, which also holds the machine's image, or the text that is asked for.
    pub bytes: Vec<u8>,
    /// The predicate that each procedure comes from.
    pub origins: Vec<PredicateId>,
}

/// Compiles what `roots` reach.
///
/// The machine must run no more of the program, since its predicates now name procedures that only the object has.
pub fn compile(machine: &mut Machine, roots: &[PredicateId], options: &Options) -> Result<Output, Error> {
    let mut program = program::compile(machine, roots, options.level, options.library)?;
    native::prepare(&mut program, options.variant.terms);
    let origins = program.units.iter().map(|unit| unit.origin).collect();
    Ok(Output { bytes: emit(machine, &program, options)?, origins })
}

fn emit(machine: &mut Machine, program: &program::Compiled, options: &Options) -> Result<Vec<u8>, Error> {
    if options.emit == Emit::Wam {
        return Ok(Listing { m: machine, units: &program.units }.text().into());
    }
    let isa = isa::choose(options, native::flags(options)?)?;
    let mut module = ObjectModule::new(ObjectBuilder::new(isa, "program", cranelift_module::default_libcall_names())?);
    let native = match options.engine {
        Engine::Native => Some(native::compile(&mut module, program, options)?),
        Engine::Emulator => None,
    };
    if options.emit != Emit::Object {
        return Ok(native.ok_or("the emulator has no native code to print")?.text.into());
    }
    let executable = object::define_executable(&mut module, machine, program, native.as_ref())?;
    if !options.library {
        let is_measured = options.instrumented || machine.loader.saved.profile.is_some();
        let start = if is_measured { "prolift_main_measured" } else { "prolift_main" };
        object::define_main(&mut module, start, executable, native.as_ref().and_then(|native| native.prelude))?;
    }
    let mut product = module.finish();
    if let Some(native) = native.filter(|_| options.line_tables) {
        debug::add_line_tables(&mut product, machine, &program.units, &native.provenance)?;
    }
    Ok(product.emit()?)
}
