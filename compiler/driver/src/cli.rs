//! The command line. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use crate::target::Target;
use crate::variant::VariantArguments;

/// Compiles Prolog to small, fast, standalone executables
#[derive(Parser)]
#[command(name = "prolift", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a program to an executable
    Build(BuildArguments),
    /// Compile a program and run it
    Run(RunArguments),
    /// Answer queries interactively
    Repl(crate::repl::ReplArguments),
    /// Report undefined predicates and other likely mistakes
    Check(crate::check::CheckArguments),
    /// Run the plunit tests in source files
    Test(crate::test::TestArguments),
    /// Time programs natively, on the emulator and on other Prologs
    Bench(crate::bench::BenchArguments),
    #[command(hide = true)]
    Survey(crate::bench::SurveyArguments),
    /// Run a program, and report where its time goes
    Profile(crate::profile::ProfileArguments),
    /// List the machines that programs can be built for, or add one
    #[command(subcommand)]
    Target(TargetCommand),
    /// Describe a predicate or a library, or print the whole reference as Markdown
    Doc(crate::doc::DocArguments),
    /// Print prolift.h, which declares the C interface
    Header,
    /// Print the manual page
    Manual,
    /// Print a script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
pub enum TargetCommand {
    /// Show each target, and whether its runtime and linker are there
    List,
    /// Build the runtime of a target or a variant into the cache, and print its path
    Add {
        /// The machine to build it for [default: this one, for a variant]
        #[arg(value_name = "TRIPLE", value_parser = Target::parse, required_unless_present_any = ["terms", "frames"])]
        target: Option<Target>,

        #[command(flatten)]
        variant: VariantArguments,
    },
}

/// How to load a program.
#[derive(Args)]
pub struct LoadArguments {
    /// Follow ISO 13211-1 instead of SWI-Prolog: suits GNU Prolog, SICStus and older programs
    #[arg(long)]
    pub iso: bool,

    /// Look for ALIAS(Name) in DIR, as file_search_path/2 does
    #[arg(short = 'L', value_name = "ALIAS=DIR", value_parser = search_path)]
    pub search_paths: Vec<(String, String)>,

    /// Go on despite errors in the source, leaving out the faulty clauses
    #[arg(long)]
    pub keep_going: bool,

    /// The most memory that the stacks may take, such as 256m or 4g [default: 1g]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub stack_limit: Option<usize>,
}

/// What `build` and `run` share.
#[derive(Args)]
pub struct CompileArguments {
    /// Prolog sources, loaded in order, and any C sources, objects and libraries
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    pub files: Vec<String>,

    /// The goal to run once the directives have run [default: main]
    #[arg(short, long)]
    pub goal: Option<String>,

    #[command(flatten)]
    pub load: LoadArguments,

    /// 0: plain WAM. 1: optimise each predicate. 2: analyse the whole program too [default: 2, or 1 for a variant]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(..=2))]
    pub level: Option<u8>,

    /// What runs the program's static code
    #[arg(long, value_enum, default_value_t = Engine::Native)]
    pub engine: Engine,

    /// The machine to compile for [default: this one]
    #[arg(long, value_name = "TRIPLE", value_parser = Target::parse)]
    target: Option<Target>,

    /// The processor that the code may assume
    #[arg(long, value_enum, default_value_t = Cpu::Baseline)]
    pub cpu: Cpu,

    #[command(flatten)]
    pub variant: VariantArguments,

    /// Let `bench --compare` read high-water marks and handicap the emulator
    #[arg(long, hide = true)]
    pub instrumented: bool,

    #[command(flatten)]
    pub link: LinkArguments,
}

impl CompileArguments {
    pub fn target(&self) -> Target {
        self.target.clone().unwrap_or(Target::HOST)
    }
}

/// How to link a program.
#[derive(Args)]
pub struct LinkArguments {
    /// Link with no shared libraries
    #[arg(long = "static")]
    pub link_statically: bool,

    /// Leave out symbols and line tables
    #[arg(long)]
    pub strip: bool,

    /// The C compiler that links, and that compiles C sources [default: cc, or the target's gcc]
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::CommandName)]
    pub linker: Option<OsString>,

    /// The runtime library to link with, as `prolift target add` builds it
    #[arg(long, value_name = "FILE")]
    pub runtime: Option<PathBuf>,

    /// Link with the C library NAME
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<String>,

    /// Pass FLAG, such as -Iinclude or -Llib, to the C compiler
    #[arg(long = "cc-flag", value_name = "FLAG", allow_hyphen_values = true)]
    pub c_flags: Vec<OsString>,
}

#[derive(Args)]
pub struct BuildArguments {
    #[command(flatten)]
    pub compile: CompileArguments,

    /// Where to write the output [default: the first file's name without its extension]
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// Stop early and write this instead of an executable; text goes to standard output unless -o is given
    #[arg(long, value_enum)]
    pub emit: Option<Emit>,

    /// Also write a rule for make that lists the files the output depends on
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub compile: CompileArguments,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Engine {
    /// Machine code
    Native,
    /// The WAM emulator: quicker to build, slower to run
    Emulator,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Emit {
    /// WAM code
    Wam,
    /// Cranelift IR
    Clif,
    /// Assembly
    Asm,
    /// An object file
    Obj,
    /// A static library that a C or Rust program can query
    Staticlib,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Cpu {
    /// Any of the target's processors
    Baseline,
    /// This machine's, with all its extensions
    Native,
}

fn search_path(text: &str) -> Result<(String, String), String> {
    let pair = text.split_once('=').filter(|(alias, folder)| !alias.is_empty() && !folder.is_empty());
    pair.map(|(alias, folder)| (alias.into(), folder.into()))
        .ok_or_else(|| "expected ALIAS=DIR, such as library=lib".into())
}

fn size(text: &str) -> Result<usize, String> {
    prolift_runtime::memory::parse_size(text).ok_or_else(|| "expected a size such as 256m or 4g".into())
}
