//! `prolift build`: load, compile, check, link.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use prolift_backend::{self as backend, Options};
use prolift_runtime::loader::Loaded;
use target_lexicon::HOST;

use crate::cli::{BuildArguments, CompileArguments, Emit, Engine};
use crate::diagnostics::{self, Failure};
use crate::progress::{Phase, Progress};
use crate::scratch::Scratch;
use crate::{link, load, output, undefined};

pub fn command(BuildArguments { compile, output, emit }: &BuildArguments) -> Result<ExitCode, Failure> {
    let destination = match (output, emit) {
        (Some(path), _) => Some(path.clone()),
        (None, None) => Some(named_after_source(compile, env::consts::EXE_SUFFIX)),
        (None, Some(Emit::Obj)) => Some(named_after_source(compile, ".o")),
        (None, Some(_)) => None,
    };
    let progress = Progress::start();
    let loaded = load::program(&compile.files, compile.goal.as_deref(), &compile.load, &progress)?;
    if let Some(destination) = &destination {
        output::check(destination, &loaded.files)?;
    }
    let compiled = translate(loaded, compile, *emit, &progress)?;
    let Some(destination) = destination else {
        drop(progress);
        output::print(&compiled)?;
        return Ok(ExitCode::SUCCESS);
    };
    let scratch = Scratch::new()?;
    let made = match emit {
        None => link_in(&scratch, &compiled, compile, &progress)?,
        Some(_) => scratch.write("output", &compiled)?,
    };
    output::install(&made, &destination)?;
    Ok(ExitCode::SUCCESS)
}

/// Builds an executable that lasts as long as its folder.
pub fn temporary_executable(compile: &CompileArguments) -> Result<(Scratch, PathBuf), Failure> {
    let progress = Progress::start();
    let loaded = load::program(&compile.files, compile.goal.as_deref(), &compile.load, &progress)?;
    let object = translate(loaded, compile, None, &progress)?;
    let scratch = Scratch::new()?;
    let executable = link_in(&scratch, &object, compile, &progress)?;
    Ok((scratch, executable))
}

/// The first file's name, without its folder and with `suffix` for its extension.
pub fn named_after_source(compile: &CompileArguments, suffix: &str) -> PathBuf {
    let mut name = compile.files.first().and_then(|file| Path::new(file).file_stem()).unwrap_or_default().to_owned();
    name.push(suffix);
    name.into()
}

/// The object file, or the text that `emit` asks for.
fn translate(
    Loaded { mut machine, .. }: Loaded,
    compile: &CompileArguments,
    emit: Option<Emit>,
    progress: &Progress,
) -> Result<Vec<u8>, Failure> {
    progress.enter(Phase::Compiling);
    let roots: Vec<_> = machine.loader.saved.steps.iter().map(|step| step.predicate).collect();
    let compiled =
        backend::compile(&mut machine, &roots, &options(compile, emit)).map_err(|error| error.to_string())?;

    // The check autoloads libraries for code that nothing calls, so it comes after the image is saved.
    progress.enter(Phase::Checking);
    let warnings = undefined::find(&mut machine);
    progress.suspend(|| diagnostics::print(&warnings, &machine.loader.library));
    Ok(compiled)
}

fn options(compile: &CompileArguments, emit: Option<Emit>) -> Options {
    Options {
        level: compile.level,
        engine: match compile.engine {
            Engine::Native => backend::Engine::Native,
            Engine::Emulator => backend::Engine::Emulator,
        },
        target: compile.target.clone().unwrap_or(HOST),
        emit: match emit {
            Some(Emit::Wam) => backend::Emit::Wam,
            Some(Emit::Clif) => backend::Emit::Clif,
            Some(Emit::Asm) => backend::Emit::Asm,
            Some(Emit::Obj) | None => backend::Emit::Object,
        },
    }
}

fn link_in(
    scratch: &Scratch,
    object: &[u8],
    compile: &CompileArguments,
    progress: &Progress,
) -> Result<PathBuf, String> {
    if let Some(target) = compile.target.as_ref().filter(|&target| *target != HOST) {
        return Err(format!(
            "there is no runtime to link with for {target}\n`--emit obj` writes the object file alone"
        ));
    }
    progress.enter(Phase::Linking);
    link::link(scratch, object, compile.link_statically)
}
