//! The figures of a comparison, as a table. The names of the fields here are those of the JSON.

use std::fmt::Write;

use prolift_runtime::experiment::HighWater;
use serde::Serialize;

use crate::bench::measure::Run;
use crate::bench::report::{Times, geometric_mean};

/// The areas, in the order of [`Row::areas`].
pub const AREAS: [&str; 4] = ["heap", "trail", "environments", "choice points"];

#[derive(Serialize)]
pub struct Comparison {
    pub compared: String,
    pub level: u8,
    pub runs: u16,
    pub programs: Vec<Program>,
    summary: Vec<Mean>,
}

#[derive(Serialize)]
pub struct Program {
    pub name: String,
    /// Each engine's rows stand together, and start with the default design's.
    pub rows: Vec<Row>,
}

#[derive(Serialize)]
pub struct Row {
    pub engine: &'static str,
    pub design: String,
    #[serde(flatten)]
    pub times: Times,
    #[serde(flatten)]
    marks: HighWater,
}

/// A design's figures as multiples of the default's, as geometric means over the programs.
#[derive(Serialize)]
struct Mean {
    engine: &'static str,
    design: String,
    time: f64,
    space: f64,
}

impl Row {
    pub fn new(engine: &'static str, design: &str, runs: &[Run], marks: HighWater) -> Row {
        Row { engine, design: design.into(), times: Times::of(runs), marks }
    }

    pub fn areas(&self) -> [u64; 4] {
        [self.marks.heap, self.marks.trail, self.marks.environments, self.marks.choice_points]
    }

    pub fn words(&self) -> u64 {
        self.areas().iter().sum()
    }
}

impl Program {
    pub fn by_engine(&self) -> impl Iterator<Item = &[Row]> {
        self.rows.chunk_by(|a, b| a.engine == b.engine)
    }

    /// Each row's time and space, as multiples of the default design's on the same engine.
    fn ratios(&self) -> Vec<[f64; 2]> {
        // A program that takes no space counts as taking one word, so that ratios stay finite.
        let figures = |row: &Row| [row.times.median_seconds, row.words().max(1) as f64];
        let ratios = |row: &Row, default: &Row| [0, 1].map(|at| figures(row)[at] / figures(default)[at]);
        self.by_engine().flat_map(|rows| rows.iter().map(|row| ratios(row, &rows[0]))).collect()
    }
}

impl Comparison {
    /// There is at least one program, and all have the same rows.
    pub fn new(compared: String, level: u8, runs: u16, programs: Vec<Program>) -> Comparison {
        let ratios: Vec<_> = programs.iter().map(Program::ratios).collect();
        let mean = |(index, row): (usize, &Row)| {
            let [time, space] = [0, 1].map(|at| geometric_mean(ratios.iter().map(|program| program[index][at])));
            Mean { engine: row.engine, design: row.design.clone(), time, space }
        };
        let rows = &programs[0].rows;
        let summary = rows.iter().enumerate().filter(|(_, row)| row.design != rows[0].design).map(mean).collect();
        Comparison { compared, level, runs, programs, summary }
    }

    pub fn table(&self) -> String {
        let rows = || self.programs.iter().flat_map(|program| &program.rows);
        let names = self.programs.iter().map(|program| program.name.chars().count()).fold("program".len(), usize::max);
        let designs = rows().map(|row| row.design.len()).fold("design".len(), usize::max);
        let line = |[name, engine, design, median, time]: [&str; 5], areas: [&str; 4], [words, space]: [&str; 2]| {
            let [heap, trail, environments, choices] = areas;
            format!(
                "{name:names$}  {engine:8}  {design:designs$} {median:>10} {time:>7} {heap:>10} {trail:>9} \
                 {environments:>13} {choices:>14} {words:>10} {space:>8}"
            )
        };
        let mut text = line(["program", "engine", "design", "median ms", "x time"], AREAS, ["words", "x words"]) + "\n";
        for program in &self.programs {
            for (index, (row, ratios)) in program.rows.iter().zip(program.ratios()).enumerate() {
                let name = if index == 0 { &program.name } else { "" };
                let engine = if row.design == program.rows[0].design { row.engine } else { "" };
                let [time, space] = ratios.map(|ratio| format!("{ratio:.2}"));
                let (median, areas) =
                    (format!("{:.1}", row.times.median_seconds * 1e3), row.areas().map(|n| n.to_string()));
                let areas = areas.each_ref().map(String::as_str);
                text += &line([name, engine, &row.design, &median, &time], areas, [&row.words().to_string(), &space]);
                text += if row.marks.collections > 0 { " *\n" } else { "\n" };
            }
        }
        if rows().any(|row| row.marks.collections > 0) {
            text += "\n* garbage was collected while the marks were read, so they are lower than they would be\n";
        }
        if self.programs.len() > 1 && !self.summary.is_empty() {
            let default = &self.programs[0].rows[0].design;
            _ = writeln!(text, "\nagainst {default}, as geometric means of {}:", self.programs.len());
            for Mean { engine, design, time, space } in &self.summary {
                _ = writeln!(text, "{engine:8}  {design:designs$}  {time:.2}x the time, {space:.2}x the words");
            }
        }
        text
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub fn sample() -> Comparison {
        let row = |engine, design: &str, seconds, [heap, trail, environments, choice_points, collections]: [u64; 5]| {
            let marks = HighWater { heap, trail, environments, choice_points, collections };
            Row::new(engine, design, &[Run { seconds, peak_bytes: 0 }], marks)
        };
        let first = vec![
            row("native", "stack", 0.1, [50, 10, 30, 10, 0]),
            row("native", "env-on-heap", 0.2, [380, 10, 0, 10, 2]),
            row("emulator", "stack", 0.4, [50, 10, 30, 10, 0]),
            row("emulator", "env-on-heap", 0.1, [80, 10, 0, 10, 0]),
        ];
        let second = first.iter().map(|like| row(like.engine, &like.design, 0.1, [0; 5])).collect();
        let programs = vec![Program { name: "one".into(), rows: first }, Program { name: "<b>".into(), rows: second }];
        Comparison::new("frames".into(), 1, 1, programs)
    }

    #[test]
    fn each_design_is_set_against_the_default_on_its_own_engine() {
        let expected = "\
program  engine    design       median ms  x time       heap     trail  environments  choice points      words  x words
one      native    stack            100.0    1.00         50        10            30             10        100     1.00
                   env-on-heap      200.0    2.00        380        10             0             10        400     4.00 *
         emulator  stack            400.0    1.00         50        10            30             10        100     1.00
                   env-on-heap      100.0    0.25         80        10             0             10        100     1.00
<b>      native    stack            100.0    1.00          0         0             0              0          0     1.00
                   env-on-heap      100.0    1.00          0         0             0              0          0     1.00
         emulator  stack            100.0    1.00          0         0             0              0          0     1.00
                   env-on-heap      100.0    1.00          0         0             0              0          0     1.00

* garbage was collected while the marks were read, so they are lower than they would be

against stack, as geometric means of 2:
native    env-on-heap  1.41x the time, 2.00x the words
emulator  env-on-heap  0.50x the time, 1.00x the words
";
        assert_eq!(sample().table(), expected);
    }
}
