//! Draws diagnostics. Everything that `prolift` says about a program goes through here.

use std::collections::HashMap;
use std::io::{IsTerminal, stderr};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use codespan_reporting::diagnostic::{self, Label};
use codespan_reporting::files::{Files, SimpleFiles};
use codespan_reporting::term::termcolor::{BufferedStandardStream, ColorChoice};
use codespan_reporting::term::{self, Config};
use prolift_runtime::loader::{Diagnostic, Library, Place, Severity, read_source};

/// A line of more characters than this is named but not shown.
const LONGEST_EXCERPT: usize = 400;

/// Why a command failed.
#[derive(Debug)]
pub enum Failure {
    /// The reasons have been printed.
    Reported,
    Message(String),
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Message(message)
    }
}

impl Failure {
    pub fn print(self) {
        if let Failure::Message(message) = self {
            print(&[Diagnostic { severity: Severity::Error, message, place: None }], &Library::default());
        }
    }
}

/// Prints each diagnostic on standard error, with an excerpt if it has a place.
pub fn print(diagnostics: &[Diagnostic], library: &Library) {
    let colours = if stderr().is_terminal() { ColorChoice::Auto } else { ColorChoice::Never };
    let mut output = BufferedStandardStream::stderr(colours);
    let mut sources = Sources { library, files: SimpleFiles::new(), ids: HashMap::new() };
    for diagnostic in diagnostics {
        let drawn = sources.prepare(diagnostic);
        // With standard error gone there is nobody left to tell.
        let _ = term::emit_to_write_style(&mut output, &Config::default(), &sources.files, &drawn);
    }
}

struct Sources<'a> {
    library: &'a Library,
    files: SimpleFiles<String, String>,
    ids: HashMap<Arc<str>, Option<usize>>,
}

impl Sources<'_> {
    fn prepare(&mut self, Diagnostic { severity, message, place }: &Diagnostic) -> diagnostic::Diagnostic<usize> {
        let mut lines = message.lines().map(String::from);
        let drawn = match severity {
            Severity::Error => diagnostic::Diagnostic::error(),
            Severity::Warning => diagnostic::Diagnostic::warning(),
        };
        let drawn = drawn.with_message(lines.next().unwrap_or_default());
        match place.as_ref().map(|place| (place, self.label(place))) {
            Some((_, Some(label))) => drawn.with_label(label),
            Some((place, None)) => {
                drawn.with_note(format!("at {}:{}:{}", shorten(&place.file), place.line, place.column))
            }
            None => drawn,
        }
        .with_notes_iter(lines)
    }

    fn label(&mut self, place: &Place) -> Option<Label<usize>> {
        let id = (*self.ids.entry(place.file.clone()).or_insert_with(|| {
            let bundled = self.library.text(&place.file).map(String::from);
            let text = bundled.or_else(|| Some(read_source(&place.file).ok()?.text))?;
            Some(self.files.add(shorten(&place.file), text))
        }))?;
        let line = self.files.line_range(id, (place.line as usize).checked_sub(1)?).ok()?;
        let text = &self.files.source(id).ok()?[line.clone()];
        let token = token_at(text, place.column as usize);
        let is_legible = text.chars().all(|c| !c.is_control() || c.is_ascii_whitespace());
        (is_legible && text.chars().count() <= LONGEST_EXCERPT)
            .then(|| Label::primary(id, line.start + token.start..line.start + token.end))
    }
}

/// The bytes of the directive, the word, or else the character, that starts at `column`.
fn token_at(line: &str, column: usize) -> Range<usize> {
    let start = line.char_indices().nth(column.saturating_sub(1)).map_or(line.len(), |(offset, _)| offset);
    let rest = &line[start..];
    if rest.starts_with(":-") || rest.starts_with("?-") {
        return start..start + rest.trim_end().len();
    }
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    start..start + word.max(rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8))
}

/// A path from the working directory, if the file is below it.
pub fn shorten(file: &str) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    Path::new(file).strip_prefix(here).unwrap_or(Path::new(file)).display().to_string()
}
