//! The rules that tell make or Ninja which files an output was built from.

use std::collections::BTreeSet;
use std::path::Path;

fn escaped(name: &str) -> Result<String, String> {
    if name.contains(['\n', '\r']) {
        return Err(format!("a dependency file cannot hold the name {name:?}"));
    }
    let drive = if cfg!(windows) { name.find(":/").or(name.find(":\\")) } else { None };
    let escape = |(at, c)| match c {
        '$' => "$$".to_owned(),
        ' ' | '\t' | '#' | ':' if Some(at) != drive => format!("\\{c}"),
        _ => c.to_string(),
    };
    Ok(name.char_indices().map(escape).collect())
}

/// Each input also gets an empty rule, so that make goes on when one has been deleted.
pub fn rules(output: &Path, inputs: impl IntoIterator<Item = String>) -> Result<String, String> {
    let here = std::env::current_dir().unwrap_or_default();
    let short =
        |name: String| escaped(&Path::new(&name).strip_prefix(&here).unwrap_or(name.as_ref()).to_string_lossy());
    let inputs = inputs.into_iter().map(short).collect::<Result<BTreeSet<_>, _>>()?;
    let mut text = format!("{}:", escaped(&output.to_string_lossy())?);
    text.extend(inputs.iter().map(|input| format!(" \\\n  {input}")));
    text.push('\n');
    text.extend(inputs.iter().map(|input| format!("\n{input}:\n")));
    Ok(text)
}

/// The names after the colon of one rule that a C compiler wrote.
pub fn prerequisites(rule: &str) -> Vec<String> {
    let rest = rule.split_once(':').unwrap_or_default().1;
    let joined = rest.replace("\\\n", " ").replace("\\ ", "\0").replace("\\#", "#").replace("$$", "$");
    joined.split_whitespace().map(|name| name.replace('\0', " ")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_names_are_escaped_and_read_back() {
        let names = ["a b.pl", "c#$.pl"].map(String::from);
        let text = rules(Path::new("out"), names.clone()).unwrap();
        assert_eq!(text, "out: \\\n  a\\ b.pl \\\n  c\\#$$.pl\n\na\\ b.pl:\n\nc\\#$$.pl:\n");
        assert_eq!(prerequisites(text.split("\n\n").next().unwrap()), names);
        assert!(rules(Path::new("out"), ["a\nb".into()]).is_err());
    }
}
