//! File names as text. Prolog separates directories with `/` on every system, and nothing here
//! looks at the disk.

use std::path::Path;

/// A name from the system as Prolog spells it.
pub fn from_system(path: &Path) -> String {
    with_slashes(&path.to_string_lossy())
}

pub fn with_slashes(name: &str) -> String {
    if cfg!(windows) { name.replace('\\', "/") } else { name.to_owned() }
}

/// The `/` or, on Windows, the `C:/` that an absolute name starts with.
fn root(name: &str) -> &str {
    match name.as_bytes() {
        [b'/', ..] => &name[..1],
        [drive, b':', b'/' | b'\\', ..] if cfg!(windows) && drive.is_ascii_alphabetic() => &name[..3],
        _ => "",
    }
}

pub fn is_absolute(name: &str) -> bool {
    !root(name).is_empty()
}

/// The directory and the last part of a name. Slashes at its end do not count.
pub fn split(name: &str) -> (&str, &str) {
    let trimmed = name.trim_end_matches('/');
    match trimmed.rsplit_once('/') {
        Some((directory, base)) => match directory.trim_end_matches('/') {
            "" => ("/", base),
            directory => (directory, base),
        },
        None if trimmed.is_empty() && !name.is_empty() => ("/", "/"),
        None => (".", trimmed),
    }
}

/// The name without its extension, and the extension without its dot.
pub fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).unwrap_or((name, ""))
}

/// An absolute name without `.`, `..` or repeated slashes.
pub fn normalize(absolute: &str) -> String {
    let root = root(absolute);
    let mut parts = Vec::new();
    for part in absolute[root.len()..].split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    format!("{root}{}", parts.join("/"))
}
