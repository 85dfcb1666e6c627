//! Links a program's object with the runtime, through the system's C compiler.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;
use std::{env, io};

use crate::embedded::RUNTIME_LIBRARY;
use crate::scratch::Scratch;

/// Links `object` into an executable in `scratch`. `CC` names the C compiler, if it is not `cc`.
pub fn link(scratch: &Scratch, object: &[u8], statically: bool) -> Result<PathBuf, String> {
    let output = scratch.path().join(format!("program{}", env::consts::EXE_SUFFIX));
    let compiler = env::var_os("CC").filter(|name| !name.is_empty()).unwrap_or_else(|| OsString::from("cc"));
    let mut command = Command::new(&compiler);
    command.arg(scratch.write("program.o", object)?).arg(scratch.write("libprolift_runtime.a", RUNTIME_LIBRARY)?);
    // A fixed address spares start-up the relocation of every pointer in the program's static data.
    command.args([
        "-no-pie",
        "-static-libgcc",
        "-Wl,--gc-sections,--as-needed,--strip-debug",
        "-lm",
        "-lpthread",
        "-ldl",
    ]);
    command.args(statically.then_some("-static")).arg("-o").arg(&output);

    let compiler = compiler.display();
    let finished = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => format!(
            "cannot find `{compiler}`, which Prolift needs to link an executable\n\
             Install a C compiler such as gcc or clang, or name one in the environment variable CC"
        ),
        _ => format!("cannot run `{compiler}`: {error}"),
    })?;
    if finished.status.success() {
        Ok(output)
    } else {
        Err(format!(
            "`{compiler}` could not link the program\n{}",
            String::from_utf8_lossy(&finished.stderr).trim_end()
        ))
    }
}
