//! Shell patterns: `?`, `*`, `[a-z]`, `{one,other}` and `\` to quote.
//!
//! Invariant: a match takes time in proportion to the pattern's length times the name's.

use std::path::Path;

pub fn has_wildcards(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

/// Whether `name` matches, or `None` if a bracket or brace is not closed.
pub fn matches(pattern: &str, name: &str) -> Option<bool> {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far can match each prefix of the name.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    // For each open brace: what was reached before it, and by its finished alternatives.
    let mut groups: Vec<(Vec<bool>, Vec<bool>)> = Vec::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        match (c, groups.last_mut()) {
            ('*', _) => (1..reached.len()).for_each(|end| reached[end] |= reached[end - 1]),
            ('?', _) => step(&mut reached, &name, |_| true),
            ('[', _) => {
                let (set, rest) = chars.as_str().split_once(']')?;
                chars = rest.chars();
                let set: Vec<char> = set.chars().collect();
                step(&mut reached, &name, |c| in_set(&set, c));
            }
            ('{', _) => groups.push((reached.clone(), vec![false; reached.len()])),
            (',' | '}', Some((before, after))) => {
                after.iter_mut().zip(&reached).for_each(|(after, &now)| *after |= now);
                reached = if c == ',' { before.clone() } else { groups.pop()?.1 };
            }
            _ => {
                let wanted = if c == '\\' { chars.next().unwrap_or(c) } else { c };
                step(&mut reached, &name, |c| c == wanted);
            }
        }
    }
    groups.is_empty().then(|| reached[name.len()])
}

fn step(reached: &mut [bool], name: &[char], accepts: impl Fn(char) -> bool) {
    for (at, &c) in name.iter().enumerate().rev() {
        reached[at + 1] = reached[at] && accepts(c);
    }
    reached[0] = false;
}

fn in_set(mut set: &[char], c: char) -> bool {
    loop {
        set = match set {
            [] => return false,
            [low, '-', high, ..] if (low..=high).contains(&&c) => return true,
            [_, '-', _, rest @ ..] => rest,
            [member, ..] if *member == c => return true,
            [_, rest @ ..] => rest,
        };
    }
}

/// The files that match, in order. A wildcard does not match a leading dot.
pub fn expand(pattern: &str) -> Option<Vec<String>> {
    let mut found = vec![String::new()];
    for (index, part) in pattern.split('/').enumerate() {
        if index > 0 {
            found.iter_mut().for_each(|path| path.push('/'));
        }
        if !has_wildcards(part) {
            found.iter_mut().for_each(|path| path.push_str(part));
            continue;
        }
        matches(part, "")?;
        let wanted =
            |name: &String| (part.starts_with('.') || !name.starts_with('.')) && matches(part, name) == Some(true);
        let inside = |directory: &String| {
            let entries = std::fs::read_dir(if directory.is_empty() { "." } else { directory }).into_iter().flatten();
            let names = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
            names.filter(wanted).map(|name| format!("{directory}{name}")).collect::<Vec<_>>()
        };
        found = found.iter().flat_map(inside).collect();
    }
    found.retain(|path| Path::new(path).exists());
    found.sort();
    Some(found)
}
