//! Files and directories.

use std::fs::{self, Metadata, OpenOptions};
use std::io;
use std::time::UNIX_EPOCH;

use crate::error::{Error, Outcome, Result};
use crate::machine::Machine;
use crate::os::{self, Access, paths};
use crate::streams::{Mode, Stream};
use crate::term::Term;

builtins! {
    "exists_file" => exists_file, "exists_directory" => exists_directory, "$file_kind" => file_kind,
    "access_file" => access_file, "same_file" => same_file, "size_file" => size_file, "time_file" => time_file,
    "read_link" => read_link, "delete_file" => delete_file, "rename_file" => rename_file,
    "make_directory" => make_directory, "delete_directory" => delete_directory,
    "directory_files" => directory_files, "working_directory" => working_directory,
    "tmp_file" => tmp_file, "$tmp_file_stream" => tmp_file_stream,
}

/// Applies `operation` to the file that `name` names, and words its error.
fn attempt<T>(
    m: &mut Machine,
    name: Term,
    [action, kind]: [&'static str; 2],
    operation: impl FnOnce(String) -> io::Result<T>,
) -> Result<T> {
    operation(m.outside_path(name)?).map_err(|error| os::refusal(&error, action, kind, name))
}

fn metadata(m: &mut Machine, name: Term) -> Result<Metadata> {
    attempt(m, name, ["access", "file"], fs::metadata)
}

/// `exists_file(+Path)`: `Path` is a regular file.
fn exists_file(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    Ok(fs::metadata(m.outside_path(path)?).is_ok_and(|about| about.is_file()))
}

/// `exists_directory(+Path)`: `Path` is a directory.
fn exists_directory(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    Ok(fs::metadata(m.outside_path(path)?).is_ok_and(|about| about.is_dir()))
}

/// `'$file_kind'(+Path, -Kind)`: `file`, `directory` or `none`. The loader finds sources with it, so it
/// runs at build time too.
fn file_kind(m: &mut Machine, [path, kind]: [Term; 2]) -> Outcome {
    let found = fs::metadata(m.path(path)?).map_or("none", |about| if about.is_dir() { "directory" } else { "file" });
    m.unify_name(kind, found)
}

/// `access_file(+Path, +Mode)`: `Path` can be used to `read`, `write`, `append` or `execute`, or it does `exist`.
/// A file that is not there can be written if its directory can.
fn access_file(m: &mut Machine, [path, mode]: [Term; 2]) -> Outcome {
    let path = m.outside_path(path)?;
    let exists = fs::metadata(&path).is_ok();
    Ok(match m.name(mode.expect_atom()?) {
        "none" => true,
        "exist" => exists,
        "read" => os::may_access(&path, Access::Read),
        "execute" | "search" => os::may_access(&path, Access::Execute),
        "write" | "append" | "update" => {
            os::may_access(if exists { &path } else { paths::split(&path).0 }, Access::Write)
        }
        _ => return Err(Error::domain("io_mode", mode)),
    })
}

/// `same_file(+Path, +Other)`: the two are equal, or name one file.
fn same_file(m: &mut Machine, [path, other]: [Term; 2]) -> Outcome {
    let (path, other) = (m.outside_path(path)?, m.outside_path(other)?);
    Ok(path == other || os::identity(&path).is_some_and(|identity| Some(identity) == os::identity(&other)))
}

/// `size_file(+Path, -Bytes)`: the size of a file.
fn size_file(m: &mut Machine, [path, size]: [Term; 2]) -> Outcome {
    let bytes = metadata(m, path)?.len();
    let bytes = m.big(&bytes.into())?;
    Ok(m.unify(size, bytes))
}

/// `time_file(+Path, -Stamp)`: when a file was last changed, as `get_time/1` counts.
fn time_file(m: &mut Machine, [path, stamp]: [Term; 2]) -> Outcome {
    let changed = metadata(m, path)?.modified().map_err(|error| os::refusal(&error, "access", "file", path))?;
    let since = changed.duration_since(UNIX_EPOCH);
    let seconds = m.float(since.map_or_else(|before| -before.duration().as_secs_f64(), |after| after.as_secs_f64()))?;
    Ok(m.unify(stamp, seconds))
}

/// `read_link(+Path, -Link, -Target)`: `Path` is a symbolic link that holds `Link` and leads in the end to `Target`.
fn read_link(m: &mut Machine, [path, link, target]: [Term; 3]) -> Outcome {
    let path = m.outside_path(path)?;
    let Ok(held) = fs::read_link(&path) else { return Ok(false) };
    let end = fs::canonicalize(&path).unwrap_or_else(|_| std::path::Path::new(paths::split(&path).0).join(&held));
    Ok(m.unify_name(link, &paths::from_system(&held))? && m.unify_name(target, &paths::from_system(&end))?)
}

/// `delete_file(+Path)`: removes a file.
fn delete_file(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    attempt(m, path, ["delete", "file"], fs::remove_file).map(|()| true)
}

/// `rename_file(+Path, +New)`: gives a file another name.
fn rename_file(m: &mut Machine, [path, new]: [Term; 2]) -> Outcome {
    let new = m.path(new)?;
    attempt(m, path, ["rename", "file"], |path| fs::rename(path, new)).map(|()| true)
}

/// `make_directory(+Path)`: makes a directory.
fn make_directory(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    match fs::create_dir(m.outside_path(path)?) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            Err(Error::existence("directory", path).with_message(os::describe(&error)))
        }
        made => made.map(|()| true).map_err(|error| os::refusal(&error, "create", "directory", path)),
    }
}

/// `delete_directory(+Path)`: removes an empty directory.
fn delete_directory(m: &mut Machine, [path]: [Term; 1]) -> Outcome {
    attempt(m, path, ["delete", "directory"], fs::remove_dir).map(|()| true)
}

/// `directory_files(+Path, -Names)`: the entries of a directory, with `.` and `..`, in order.
fn directory_files(m: &mut Machine, [path, list]: [Term; 2]) -> Outcome {
    let mut names: Vec<String> = attempt(m, path, ["read", "file"], |path| {
        fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    })?;
    names.extend([".".into(), "..".into()]);
    names.sort();
    let names = m.name_list(&names)?;
    Ok(m.unify(list, names))
}

/// `working_directory(-Old, +New)`: the working directory, which ends in `/`, and the one to change to.
fn working_directory(m: &mut Machine, [old, new]: [Term; 2]) -> Outcome {
    m.touch_world()?;
    let here = std::env::current_dir().map_err(|error| os::refusal(&error, "read", "directory", "."))?;
    if !m.unify_name(old, &format!("{}/", paths::from_system(&here).trim_end_matches('/')))? {
        return Ok(false);
    }
    let change = |path: String| if path.is_empty() { Ok(()) } else { std::env::set_current_dir(path) };
    attempt(m, new, ["chdir", "directory"], change).map(|()| true)
}

/// A name in the temporary directory that another process cannot guess. It is removed at the end of the run.
fn temporary_name(m: &mut Machine, base: &str, suffix: &str) -> Result<String> {
    m.touch_world()?;
    let directory = m.world.variable("TMPDIR").unwrap_or_else(|| paths::from_system(&std::env::temp_dir()));
    let random = os::entropy();
    let name = format!("{}/prolift_{base}_{random:016x}{suffix}", directory.trim_end_matches('/'));
    m.world.temporary_files.push(name.clone().into());
    Ok(name)
}

/// `tmp_file(+Base, -Path)`: a fresh name for a temporary file, which is removed when the program ends.
fn tmp_file(m: &mut Machine, [base, path]: [Term; 2]) -> Outcome {
    let base = m.text(base)?;
    let name = temporary_name(m, &base, "")?;
    m.unify_name(path, &name)
}

/// `'$tmp_file_stream'(+Suffix, -Path, -Stream)`: makes a temporary file and opens it for writing.
fn tmp_file_stream(m: &mut Machine, [suffix, path, stream]: [Term; 3]) -> Outcome {
    let suffix = m.text(suffix)?;
    let name = temporary_name(m, "stream", &suffix)?;
    let file = os::private(OpenOptions::new().write(true).create_new(true)).open(&name);
    let file = file.map_err(|error| os::refusal(&error, "create", "file", name.clone()))?;
    let id = m.streams.add(Stream::on_file(file, Mode::Write, name.clone()));
    Ok(m.unify_name(path, &name)? && m.unify_stream(stream, id)?)
}
