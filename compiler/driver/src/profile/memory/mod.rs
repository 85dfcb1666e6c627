//! `prolift profile --memory`: streams a program's memory references through the models of Evan Tick's
//! *Memory Performance of Prolog Architectures*. The trace is never stored.

mod analysis;
mod buffers;
mod caches;
pub mod html;
mod report;

use std::io::{self, BufReader, Read};
use std::process::ExitStatus;

use prolift_backend::trace::Event;

use self::analysis::Analysis;
pub use self::report::Report;
use super::ProfileArguments;
use crate::diagnostics::Failure;
use crate::scratch::Scratch;
use crate::{build, output, run};

/// The name under which another process can open this one's end of a pipe.
#[cfg(unix)]
fn path_of(writer: &io::PipeWriter) -> String {
    format!("/proc/{}/fd/{}", std::process::id(), std::os::fd::AsRawFd::as_raw_fd(writer))
}

#[cfg(not(unix))]
fn path_of(_: &io::PipeWriter) -> String {
    unreachable!("profiling is refused on this system")
}

/// A program that is killed may leave half a record, which is dropped.
fn analyse(trace: impl Read) -> io::Result<Analysis> {
    let (mut trace, mut analysis, mut record) =
        (BufReader::with_capacity(1 << 16, trace), Analysis::new(), [[0; 8]; 2]);
    loop {
        match trace.read_exact(record.as_flattened_mut()) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(analysis),
            read => read?,
        }
        let [event, machine] = record.map(u64::from_ne_bytes);
        analysis.add(machine, Event::decode(event).ok_or(io::ErrorKind::InvalidData)?);
    }
}

/// Builds and runs the program. Gives its exit status too.
pub fn measure(options: &ProfileArguments, scratch: &Scratch) -> Result<(Report, ExitStatus), Failure> {
    let cannot_trace = |error: io::Error| format!("cannot trace the program: {error}");
    let (reader, writer) = io::pipe().map_err(cannot_trace)?;
    let built = build::executable_in(scratch, &options.compile, Some(path_of(&writer)), |loaded| {
        options.output.iter().try_for_each(|output| output::check(output, &loaded.files))
    })?;
    let analysis = std::thread::spawn(move || analyse(reader));
    let status = run::wait_for(&built.path, &options.compile, &options.arguments);
    drop(writer);
    let analysis =
        analysis.join().map_err(|_| String::from("the analysis of the trace failed"))?.map_err(cannot_trace)?;
    Ok((Report::new(options.compile.files.join(" "), analysis, options.processors), status?))
}
