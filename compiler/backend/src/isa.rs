//! What Cranelift is told about the processor and the way the object will be linked.

use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use target_lexicon::{BinaryFormat, HOST};

use crate::{Error, Options};

/// Completes `flags`. Code assumes only the target's baseline processor, unless this machine's is asked for.
pub fn choose(options: &Options, mut flags: settings::Builder) -> Result<OwnedTargetIsa, Error> {
    // A library may be linked into a position-independent executable, which every Mach-O executable is.
    let format = options.target.binary_format;
    if format == BinaryFormat::Macho || (options.library && format == BinaryFormat::Elf) {
        flags.enable("is_pic")?;
    }
    let mut builder = isa::lookup(options.target.clone())?;
    if options.native_cpu {
        if options.target.architecture != HOST.architecture {
            return Err(
                format!("`--cpu native` names this machine's processor, which cannot run {}", options.target).into()
            );
        }
        cranelift_native::infer_native_flags(&mut builder)?;
    }
    Ok(builder.finish(settings::Flags::new(flags))?)
}
