//! `prolift build`: load, compile, check, link.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use prolift_backend::{self as backend, Options, Output};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::loader::Loaded;
use prolift_runtime::machine::Machine;

use crate::cli::{BuildArguments, CompileArguments, Cpu, Emit, Engine};
use crate::diagnostics::{self, Failure};
use crate::link::{Input, Linker};
use crate::progress::{Phase, Progress};
use crate::scratch::Scratch;
use crate::{depfile, load, output, undefined};

pub fn command(BuildArguments { compile, output, emit, depfile }: &BuildArguments) -> Result<ExitCode, Failure> {
    let destination = output.clone().or_else(|| default_output(compile, *emit));
    let options = options(compile, *emit)?;
    let mut linker = matches!(emit, None | Some(Emit::Staticlib)).then(|| Linker::new(compile)).transpose()?;
    let progress = Progress::start();
    let mut loaded = load_sources(compile, *emit, &progress)?;
    let mut inputs: BTreeSet<_> = loaded.files.iter().cloned().chain(linker.iter().flat_map(Linker::inputs)).collect();
    destination.iter().chain(depfile).try_for_each(|path| output::check(path, &inputs))?;
    let compiled = translate(&mut loaded.machine, &options, &progress)?.bytes;
    let Some(destination) = destination else {
        drop(progress);
        output::print(&compiled)?;
        return Ok(ExitCode::SUCCESS);
    };
    let scratch = Scratch::new()?;
    let made = match &mut linker {
        Some(linker) => link_in(&scratch, linker, &compiled, *emit, &progress)?,
        None => scratch.write("output", &compiled)?,
    };
    if let Some(depfile) = depfile {
        inputs.extend(linker.iter().flat_map(Linker::inputs));
        output::install(&scratch.write("rules", depfile::rules(&destination, inputs)?.as_bytes())?, depfile)?;
    }
    output::install(&made, &destination)?;
    Ok(ExitCode::SUCCESS)
}

/// Builds an executable that lasts as long as its folder.
pub fn temporary_executable(compile: &CompileArguments) -> Result<(Scratch, PathBuf), Failure> {
    let options = options(compile, None)?;
    let mut linker = Linker::new(compile)?;
    let progress = Progress::start();
    let object = translate(&mut load_sources(compile, None, &progress)?.machine, &options, &progress)?.bytes;
    let scratch = Scratch::new()?;
    let executable = link_in(&scratch, &mut linker, &object, None, &progress)?;
    Ok((scratch, executable))
}

/// An executable, with the machine that it was made from and the predicate of each of its procedures.
pub struct Built {
    pub path: PathBuf,
    pub machine: Box<Machine>,
    pub origins: Vec<PredicateId>,
}

/// Builds an executable in `scratch`, from the program as `adjust` leaves it. `trace` is where it
/// will write its memory references, if anywhere.
pub fn executable_in(
    scratch: &Scratch,
    compile: &CompileArguments,
    trace: Option<String>,
    adjust: impl FnOnce(&mut Loaded) -> Result<(), String>,
) -> Result<Built, Failure> {
    let options = Options { trace, ..options(compile, None)? };
    let (mut linker, progress) = (Linker::new(compile)?, Progress::start());
    let mut loaded = load_sources(compile, None, &progress)?;
    adjust(&mut loaded)?;
    let Output { bytes, origins } = translate(&mut loaded.machine, &options, &progress)?;
    Ok(Built { path: link_in(scratch, &mut linker, &bytes, None, &progress)?, machine: loaded.machine, origins })
}

fn sources(compile: &CompileArguments) -> impl Iterator<Item = &String> {
    compile.files.iter().filter(|file| Input::of(file) == Input::Prolog)
}

/// The first source's name, without its folder and its extension, between `prefix` and `suffix`.
pub fn named_after_source(compile: &CompileArguments, prefix: &str, suffix: &str) -> PathBuf {
    let stem = sources(compile).next().and_then(|file| Path::new(file).file_stem()).unwrap_or_default();
    format!("{prefix}{}{suffix}", stem.display()).into()
}

/// Text has none: it goes to standard output.
fn default_output(compile: &CompileArguments, emit: Option<Emit>) -> Option<PathBuf> {
    match emit {
        None => Some(named_after_source(compile, "", compile.target().executable_suffix())),
        Some(Emit::Obj) => Some(named_after_source(compile, "", ".o")),
        Some(Emit::Staticlib) => Some(named_after_source(compile, "lib", ".a")),
        Some(_) => None,
    }
}

fn load_sources(compile: &CompileArguments, emit: Option<Emit>, progress: &Progress) -> Result<Loaded, Failure> {
    let sources: Vec<String> = sources(compile).cloned().collect();
    if sources.is_empty() {
        return Err(String::from("none of the files is Prolog source").into());
    }
    // A library needs no `main/0`.
    let goal = compile.goal.as_deref().or((emit == Some(Emit::Staticlib)).then_some("true"));
    let mut loaded = load::program(&sources, goal, &compile.load, progress)?;
    loaded.machine.make_portable(&sources[0], &loaded.files);
    Ok(loaded)
}

/// The object file, or the text that `emit` asks for.
fn translate(machine: &mut Machine, options: &Options, progress: &Progress) -> Result<Output, Failure> {
    // The check autoloads, and a machine that has been compiled can run no more Prolog.
    progress.enter(Phase::Checking);
    let warnings = undefined::find(machine);
    progress.suspend(|| diagnostics::print(&warnings, &machine.loader.library));

    progress.enter(Phase::Compiling);
    let roots: Vec<_> = machine.loader.saved.steps.iter().map(|step| step.predicate).collect();
    Ok(backend::compile(machine, &roots, options).map_err(|error| error.to_string())?)
}

fn options(compile: &CompileArguments, emit: Option<Emit>) -> Result<Options, String> {
    Ok(Options {
        variant: compile.variant.variant(),
        level: compile.variant.level(compile.level)?,
        engine: match compile.engine {
            Engine::Native => backend::Engine::Native,
            Engine::Emulator => backend::Engine::Emulator,
        },
        target: compile.target().triple,
        emit: match emit {
            Some(Emit::Wam) => backend::Emit::Wam,
            Some(Emit::Clif) => backend::Emit::Clif,
            Some(Emit::Asm) => backend::Emit::Asm,
            Some(Emit::Obj | Emit::Staticlib) | None => backend::Emit::Object,
        },
        native_cpu: compile.cpu == Cpu::Native,
        line_tables: !compile.link.strip,
        trace: None,
        instrumented: compile.instrumented,
        library: emit == Some(Emit::Staticlib),
    })
}

fn link_in(
    scratch: &Scratch,
    linker: &mut Linker,
    object: &[u8],
    emit: Option<Emit>,
    progress: &Progress,
) -> Result<PathBuf, String> {
    progress.enter(Phase::Linking);
    let made = if emit.is_some() { linker.library(scratch, object) } else { linker.executable(scratch, object) };
    progress.suspend(|| linker.warnings.iter().for_each(|warning| eprintln!("{warning}")));
    made
}
