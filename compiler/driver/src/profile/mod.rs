//! `prolift profile`: builds a program that measures itself, runs it once, and reports on each predicate.

mod html;
mod memory;
mod report;

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;
use std::process::{ExitCode, ExitStatus};

use clap::{Args, ValueEnum};
use prolift_frontend::wam::PredicateId;
use prolift_runtime::machine::Machine;
use prolift_runtime::profile::{Record, Request};

use self::report::{Report, Source};
use crate::cli::{CompileArguments, Engine};
use crate::diagnostics::Failure;
use crate::scratch::Scratch;
use crate::target::Target;
use crate::{build, output, run, undefined};

#[derive(Args)]
pub struct ProfileArguments {
    #[command(flatten)]
    compile: CompileArguments,

    /// Also count calls, redos, choice points and heap; this runs on the emulator, at -O1 at most
    #[arg(long)]
    count: bool,

    /// Report on memory references instead, and on how small buffers and caches would serve them
    #[arg(long, conflicts_with_all = ["count", "engine"])]
    memory: bool,

    /// The processors that share a bus, in the memory report of a parallel run
    #[arg(long, value_name = "N", default_value_t = 8, requires = "memory", value_parser = clap::value_parser!(u32).range(1..))]
    processors: u32,

    /// The form of the report [default: that of -o's extension, or table]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write the report here instead of to standard output, where it follows the program's own
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// The program's own arguments
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Json,
    Html,
}

impl Format {
    fn render<R: serde::Serialize>(
        self,
        report: &R,
        table: fn(&R) -> String,
        page: fn(&R) -> String,
    ) -> Result<String, String> {
        Ok(match self {
            Format::Table => table(report),
            Format::Json => serde_json::to_string_pretty(report).map_err(|error| error.to_string())? + "\n",
            Format::Html => page(report),
        })
    }
}

fn source(m: &mut Machine, id: PredicateId) -> Source {
    let (module, functor) = m.database.key(id);
    let is_goal = m.loader.saved.steps.iter().any(|step| step.predicate == id);
    let name = if is_goal { "(goal)".into() } else { undefined::indicator(m, module, functor) };
    let place = m.database.get(id).place();
    let file = place.map(|place| m.portable_name(m.name(place.file)));
    Source { name, file, line: place.map(|place| place.line) }
}

/// Builds and runs the program. Gives its exit status too.
fn measure(arguments: &ProfileArguments, scratch: &Scratch) -> Result<(Report, ExitStatus), Failure> {
    let ProfileArguments { compile, count, output, arguments, .. } = arguments;
    let path = scratch.path().join("profile");
    let request = Request { path: path.to_string_lossy().into(), counts: *count };
    let mut built = build::executable_in(scratch, compile, None, |loaded| {
        loaded.machine.loader.saved.profile = Some(request);
        output.iter().try_for_each(|output| output::check(output, &loaded.files))
    })?;
    let sources: Vec<Source> = built.origins.iter().map(|&id| source(&mut built.machine, id)).collect();
    let status = run::wait_for(&built.path, compile, arguments)?;
    let record = fs::read(path).ok().and_then(|bytes| Record::from_bytes(&bytes));
    let record = record.ok_or_else(|| format!("the program ended with {status} before it wrote its profile"))?;
    Ok((Report::new(compile.files.join(" "), &sources, &record), status))
}

pub fn command(mut arguments: ProfileArguments) -> Result<ExitCode, Failure> {
    if !cfg!(target_os = "linux") || arguments.compile.target().triple != Target::HOST.triple {
        return Err(String::from("a program can be profiled only on Linux, and only for this machine").into());
    }
    if arguments.count {
        (arguments.compile.engine, arguments.compile.level) =
            (Engine::Emulator, Some(arguments.compile.level.unwrap_or(1).min(1)));
    }
    let scratch = Scratch::new()?;
    let by_extension = || Format::from_str(arguments.output.as_ref()?.extension()?.to_str()?, true).ok();
    let format = arguments.format.or_else(by_extension).unwrap_or(Format::Table);
    let (text, status) = if arguments.memory {
        let (report, status) = memory::measure(&arguments, &scratch)?;
        (format.render(&report, memory::Report::text, memory::html::page)?, status)
    } else {
        let (report, status) = measure(&arguments, &scratch)?;
        (format.render(&report, Report::table, html::page)?, status)
    };
    match &arguments.output {
        Some(path) => output::install(&scratch.write("report", text.as_bytes())?, path)?,
        None => output::print(text.as_bytes())?,
    }
    Ok(run::exit_code(status))
}
