//! A run's measurements by predicate and by stack, and the table that shows them.

use std::collections::BTreeMap;
use std::fmt::Write;

use prolift_runtime::profile::{Activity, Counts, Record};
use serde::Serialize;

/// The table leaves out the rows after these.
const TABLE_ROWS: usize = 30;

const RUNTIME: &str = "(runtime)";
const COLLECTOR: &str = "(garbage collection)";

/// A predicate, whichever of its versions ran.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Source {
    pub name: String,
    pub file: Option<String>,
    pub line: Option<u32>,
}

#[derive(Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub source: Source,
    /// In its own code, and in the runtime and the collector on its behalf.
    pub own_seconds: f64,
    pub runtime_seconds: f64,
    pub collection_seconds: f64,
    /// With all that it waits for.
    pub total_seconds: f64,
    #[serde(flatten)]
    pub counts: Option<Counts>,
}

#[derive(Serialize)]
pub struct Stack {
    /// Outermost first.
    pub frames: Vec<String>,
    pub seconds: f64,
}

#[derive(Serialize)]
pub struct Report {
    pub program: String,
    pub seconds: f64,
    pub collection_seconds: f64,
    /// The costliest first.
    pub predicates: Vec<Row>,
    /// In the order of their frames.
    pub stacks: Vec<Stack>,
}

impl Row {
    fn new(source: &Source, is_counted: bool) -> Row {
        let [own_seconds, runtime_seconds, collection_seconds, total_seconds] = [0.0; 4];
        let (source, counts) = (source.clone(), is_counted.then(Counts::default));
        Row { source, own_seconds, runtime_seconds, collection_seconds, total_seconds, counts }
    }

    fn add(&mut self, more: &Counts) {
        let counts = self.counts.get_or_insert_default();
        counts.calls += more.calls;
        counts.redos += more.redos;
        counts.choice_points += more.choice_points;
        counts.left_behind += more.left_behind;
        counts.heap_bytes += more.heap_bytes;
    }
}

/// Lines of cells in columns. The last `labels` cells of a line are text, and the others numbers.
pub fn aligned(lines: &[Vec<String>], labels: usize) -> String {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    let (widths, mut out): (Vec<usize>, _) = ((0..lines[0].len()).map(width).collect(), String::new());
    for line in lines {
        let padded = line.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            if column + labels < widths.len() { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        });
        _ = writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end());
    }
    out
}

impl Report {
    /// `sources` has the predicate of each procedure.
    pub fn new(program: String, sources: &[Source], record: &Record) -> Report {
        let (mut rows, mut stacks) = (BTreeMap::<&Source, Row>::new(), BTreeMap::<Vec<String>, f64>::new());
        for (source, counts) in sources.iter().zip(&record.counts).filter(|(_, counts)| counts.calls > 0) {
            rows.entry(source).or_insert_with(|| Row::new(source, true)).add(counts);
        }
        for sample in &record.samples {
            let mut stack: Vec<&Source> = Vec::new();
            for source in sample.stack.iter().filter_map(|id| sources.get(id.index())) {
                stack.truncate(stack.iter().position(|&outer| outer == source).unwrap_or(stack.len()));
                stack.push(source);
            }
            for (depth, &source) in (1..).zip(&stack) {
                let row = rows.entry(source).or_insert_with(|| Row::new(source, !record.counts.is_empty()));
                row.total_seconds += sample.seconds;
                if depth == stack.len() {
                    row.own_seconds += sample.seconds;
                    match sample.activity {
                        Activity::Compiled => {}
                        Activity::Runtime => row.runtime_seconds += sample.seconds,
                        Activity::Collector => row.collection_seconds += sample.seconds,
                    }
                }
            }
            let leaf = match sample.activity {
                Activity::Collector => Some(COLLECTOR),
                Activity::Compiled if !stack.is_empty() => None,
                _ => Some(RUNTIME),
            };
            let frames = stack.iter().map(|source| source.name.as_str()).chain(leaf).map(String::from).collect();
            *stacks.entry(frames).or_default() += sample.seconds;
        }
        let mut predicates: Vec<Row> = rows.into_values().collect();
        let calls = |row: &Row| row.counts.map(|counts| counts.calls);
        predicates.sort_by(|a, b| b.own_seconds.total_cmp(&a.own_seconds).then(calls(b).cmp(&calls(a))));
        let time = |only: Option<Activity>| {
            let samples = record.samples.iter().filter(|sample| only.is_none_or(|only| sample.activity == only));
            samples.fold(0.0, |sum, sample| sum + sample.seconds)
        };
        let stacks = stacks.into_iter().map(|(frames, seconds)| Stack { frames, seconds }).collect();
        Report { program, seconds: time(None), collection_seconds: time(Some(Activity::Collector)), predicates, stacks }
    }

    /// A time as a percentage of the run's.
    pub fn share(&self, seconds: f64) -> f64 {
        if self.seconds > 0.0 { 100.0 * seconds / self.seconds } else { 0.0 }
    }

    pub fn summary(&self) -> String {
        if self.seconds == 0.0 {
            return "The program ended before the first sample.".into();
        }
        let collecting = self.share(self.collection_seconds);
        format!("{:.3} s of processor time, {collecting:.1}% of it collecting garbage.", self.seconds)
    }

    /// The headings, and then a line for each predicate. All but the last two columns hold numbers.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let is_counted = self.predicates.iter().any(|row| row.counts.is_some());
        let counted: &[&str] = if is_counted { &["calls", "redos", "choices", "left", "heap bytes"] } else { &[] };
        let headings = [&["own", "total", "runtime", "gc"], counted, &["predicate", "source"]].concat();
        let line = |row: &Row| {
            let times = [row.own_seconds, row.total_seconds, row.runtime_seconds, row.collection_seconds];
            let mut cells: Vec<String> = times.map(|time| format!("{:.1}%", self.share(time))).into();
            if let Some(Counts { calls, redos, choice_points, left_behind, heap_bytes }) = row.counts {
                cells.extend([calls, redos, choice_points, left_behind, heap_bytes].map(|count| count.to_string()));
            }
            let place = row.source.file.as_ref().zip(row.source.line).map(|(file, line)| format!("{file}:{line}"));
            cells.extend([row.source.name.clone(), place.unwrap_or_default().replace(char::is_control, " ")]);
            cells
        };
        [headings.into_iter().map(String::from).collect()].into_iter().chain(self.predicates.iter().map(line)).collect()
    }

    pub fn table(&self) -> String {
        let mut out = self.summary() + "\n";
        if self.predicates.is_empty() {
            return out;
        }
        let mut lines = self.cells();
        lines.truncate(1 + TABLE_ROWS);
        _ = write!(out, "\n{}", aligned(&lines, 2));
        if self.predicates.len() > TABLE_ROWS {
            _ = writeln!(out, "\nThe JSON and HTML reports have {} more.", self.predicates.len() - TABLE_ROWS);
        }
        out
    }
}

#[cfg(test)]
pub mod tests {
    use prolift_frontend::wam::ProcedureId;
    use prolift_runtime::profile::Sample;

    use super::*;

    /// `main` calls `leaf`, of which procedures 1 and 2 are versions.
    pub fn example(leaf: &str) -> Report {
        let source = |name: &str, line| Source { name: name.into(), file: Some("a.pl".into()), line: Some(line) };
        let sample = |stack: &[u32], activity, seconds| Sample {
            stack: stack.iter().copied().map(ProcedureId).collect(),
            activity,
            seconds,
        };
        let samples = vec![
            sample(&[0], Activity::Compiled, 1.0),
            sample(&[0, 1], Activity::Compiled, 4.0),
            sample(&[0, 1, 2], Activity::Runtime, 3.0),
            sample(&[0, 2], Activity::Collector, 2.0),
        ];
        Report::new(
            "a.pl".into(),
            &[source("main/0", 1), source(leaf, 5), source(leaf, 5)],
            &Record { samples, counts: vec![] },
        )
    }

    #[test]
    fn the_versions_of_a_predicate_share_a_row() {
        let table = example("leaf/1").table();
        let expected = [
            "10.000 s of processor time, 20.0% of it collecting garbage.",
            "",
            "  own   total  runtime     gc  predicate  source",
            "90.0%   90.0%    30.0%  20.0%  leaf/1     a.pl:5",
            "10.0%  100.0%     0.0%   0.0%  main/0     a.pl:1",
        ];
        assert_eq!(table.lines().collect::<Vec<_>>(), expected);
    }
}
