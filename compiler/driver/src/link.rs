//! Joins a program's object, its C code and the runtime into an executable or a static library.
//!
//! Invariant: the output holds no time and no path of the build, so equal inputs give equal bytes.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::{env, fs};

use target_lexicon::BinaryFormat;

use crate::cli::{CompileArguments, LinkArguments};
use crate::embedded::HEADERS;
use crate::scratch::Scratch;
use crate::target::runtime::{self, Runtime};
use crate::target::{Target, Tool};

/// What a file on the command line is, by its extension.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Prolog,
    C,
    Object,
    Library,
}

impl Input {
    pub fn of(file: &str) -> Input {
        match Path::new(file).extension().and_then(OsStr::to_str) {
            Some("c") => Input::C,
            Some("o" | "obj") => Input::Object,
            Some("a" | "so" | "dylib" | "dll" | "lib") => Input::Library,
            _ => Input::Prolog,
        }
    }
}

pub struct Linker<'a> {
    target: Target,
    arguments: &'a LinkArguments,
    /// The files of the command line that are not Prolog.
    foreign: Vec<&'a str>,
    runtime: Cow<'static, [u8]>,
    /// What the C compiler had to say of code that it accepted.
    pub warnings: Vec<String>,
    /// The C compiler's rules for make, one file for each C source.
    rules: Vec<PathBuf>,
}

/// A name that no tool takes for an option or a file of options.
fn as_path(file: &str) -> PathBuf {
    if file.starts_with(['-', '@']) { Path::new(".").join(file) } else { file.into() }
}

impl<'a> Linker<'a> {
    /// Finds the runtime, so that a build without one stops before it compiles.
    pub fn new(compile: &'a CompileArguments) -> Result<Linker<'a>, String> {
        let (target, CompileArguments { files, link: arguments, .. }) = (compile.target(), compile);
        let foreign: Vec<_> =
            files.iter().map(String::as_str).filter(|file| Input::of(file) != Input::Prolog).collect();
        if let Some(missing) = foreign.iter().find(|file| !Path::new(file).is_file()) {
            return Err(format!("cannot find the file {missing}"));
        }
        if arguments.link_statically && target.triple.binary_format == BinaryFormat::Macho {
            return Err(format!("{} has no static executables", target.triple));
        }
        let runtime = Runtime { target: target.clone(), variant: compile.variant.difference()? };
        let runtime = runtime.library(arguments.runtime.as_deref())?;
        Ok(Linker { target, arguments, foreign, runtime, warnings: Vec::new(), rules: Vec::new() })
    }

    fn compiler(&self) -> Result<Tool, String> {
        let chosen = self.arguments.linker.as_ref().map(|program| Tool::new(program, "--linker names it"));
        chosen.map_or_else(|| self.target.compiler(), Ok)
    }

    /// The program's object, then each foreign file, with C sources compiled.
    fn objects(&mut self, scratch: &Scratch, program: &[u8]) -> Result<Vec<PathBuf>, String> {
        let mut objects = vec![scratch.write("program.o", program)?];
        for file in self.foreign.clone() {
            let object = scratch.path().join(format!("foreign{}.o", objects.len()));
            objects.push(if Input::of(file) == Input::C {
                self.compile(scratch, file, object)?
            } else {
                as_path(file)
            });
        }
        Ok(objects)
    }

    fn compile(&mut self, scratch: &Scratch, source: &str, object: PathBuf) -> Result<PathBuf, String> {
        HEADERS.iter().try_for_each(|(name, text)| scratch.write(name, text.as_bytes()).map(drop))?;
        let (compiler, rules) = (self.compiler()?, object.with_extension("d"));
        let mut command = compiler.command();
        command
            .args(["-c", "-O2", "-fPIC", "-isystem"])
            .arg(scratch.path())
            .args((!self.arguments.strip).then_some("-g"));
        for (folder, name) in [(env::current_dir().ok(), "=."), (Some(scratch.path().into()), "=prolift")] {
            command.args(
                folder.map(|folder| {
                    OsString::from_iter([OsStr::new("-ffile-prefix-map="), folder.as_ref(), name.as_ref()])
                }),
            );
        }
        command.args(["-MMD", "-MT", "-", "-MF"]).arg(&rules);
        command.args(&self.arguments.c_flags).arg(as_path(source)).arg("-o").arg(&object);
        let said = compiler.run(&mut command, &format!("compile {source}"))?;
        self.warnings.extend(Some(said).filter(|said| !said.is_empty()));
        self.rules.push(rules);
        Ok(object)
    }

    pub fn executable(&mut self, scratch: &Scratch, program: &[u8]) -> Result<PathBuf, String> {
        let (compiler, LinkArguments { link_statically, strip, libraries, c_flags, .. }) =
            (self.compiler()?, self.arguments);
        let output = scratch.path().join(format!("program{}", self.target.executable_suffix()));
        let mut command = compiler.command();
        command
            .args(self.objects(scratch, program)?)
            .args(c_flags)
            .args(libraries.iter().map(|name| format!("-l{name}")));
        command.arg(scratch.write(runtime::FILE_NAME, &self.runtime)?).arg("-o").arg(&output);
        let flags = match self.target.triple.binary_format {
            BinaryFormat::Macho => "-Wl,-dead_strip",
            BinaryFormat::Coff => {
                "-static -Wl,--gc-sections,--no-insert-timestamp -ladvapi32 -lntdll -luserenv -lws2_32 -ldbghelp"
            }
            // A fixed address spares start-up the relocation of every pointer in the program's static data.
            _ => "-no-pie -static-libgcc -Wl,--gc-sections,--as-needed -lm -lpthread -ldl",
        };
        command.args(flags.split(' ')).args(link_statically.then_some("-static")).args(strip.then_some("-s"));
        compiler.run(&mut command, "link the program")?;
        Ok(output)
    }

    /// One archive of the program, its C code and the runtime.
    pub fn library(&mut self, scratch: &Scratch, program: &[u8]) -> Result<PathBuf, String> {
        let named = self.foreign.iter().copied().filter(|file| Input::of(file) == Input::Library);
        if let Some(library) = named.chain(self.arguments.libraries.iter().map(String::as_str)).next() {
            return Err(format!(
                "a static library cannot hold the library {library}\nGive that to the final link instead"
            ));
        }
        let (archiver, archive) = (self.target.utility("ar", "AR"), scratch.write(runtime::FILE_NAME, &self.runtime)?);
        if self.target.triple.binary_format == BinaryFormat::Elf {
            // A Rust program has its own standard library, which defines these few too.
            let copier = self.target.utility("objcopy", "OBJCOPY");
            let shared = ["rust_eh_personality", "_R*3std*"].map(|name| format!("--weaken-symbol={name}"));
            copier.run(copier.command().args(["-D", "--wildcard"]).args(shared).arg(&archive), "make the library")?;
        }
        let mut command = archiver.command();
        // Apple's `ar` takes from the environment what the others take as `D`: to record no times.
        let mode = if cfg!(target_os = "macos") { "qs" } else { "qsD" };
        command.env("ZERO_AR_DATE", "1").arg(mode).arg(&archive).args(self.objects(scratch, program)?);
        archiver.run(&mut command, "make the library")?;
        Ok(archive)
    }

    /// The files that went into the link, with the headers that C sources included.
    pub fn inputs(&self) -> Vec<String> {
        let rules = self.rules.iter().filter_map(|rules| fs::read_to_string(rules).ok());
        let runtime = self.arguments.runtime.iter().map(|path| path.display().to_string());
        let given = self.foreign.iter().map(|&file| file.to_owned()).chain(runtime);
        given.chain(rules.flat_map(|rule| crate::depfile::prerequisites(&rule))).collect()
    }
}
