//! The figures of a benchmark, as a table and as JSON. The names of the fields here are those of the JSON.

use std::fmt::Write;

use serde::Serialize;

use super::measure::Run;

/// No run is taken to be quicker than this, so that ratios stay finite where the system's clock is coarse.
const LEAST_SECONDS: f64 = 1e-6;

#[derive(Serialize)]
pub struct Report {
    pub runs: u16,
    pub programs: Vec<Program>,
    pub summary: Vec<Mean>,
}

#[derive(Serialize)]
pub struct Program {
    pub name: String,
    pub inferences: u64,
    /// Native code comes first, and always has figures.
    pub systems: Vec<Entry>,
}

#[derive(Serialize)]
pub struct Entry {
    pub system: &'static str,
    #[serde(flatten)]
    pub figures: Option<Figures>,
    #[serde(skip_serializing_if = "Option::is_none")]
    left_out: Option<String>,
}

#[derive(Serialize)]
pub struct Times {
    /// The processor time of each run, least first.
    seconds: Vec<f64>,
    pub median_seconds: f64,
}

#[derive(Serialize)]
pub struct Figures {
    #[serde(flatten)]
    times: Times,
    peak_bytes: u64,
    inferences_per_second: f64,
}

/// How many times as fast native code is as one system, over the programs that both ran.
#[derive(Serialize)]
pub struct Mean {
    pub system: &'static str,
    pub programs: usize,
    pub geometric_mean: f64,
    lowest: f64,
}

/// There is at least one ratio.
pub fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}

impl Times {
    /// There is at least one run.
    pub fn of(runs: &[Run]) -> Times {
        let mut seconds: Vec<f64> = runs.iter().map(|run| run.seconds.max(LEAST_SECONDS)).collect();
        seconds.sort_by(f64::total_cmp);
        let median_seconds = f64::midpoint(seconds[(seconds.len() - 1) / 2], seconds[seconds.len() / 2]);
        Times { seconds, median_seconds }
    }
}

impl Figures {
    pub fn of(runs: &[Run], inferences: u64) -> Figures {
        let times = Times::of(runs);
        let peak_bytes = runs.iter().map(|run| run.peak_bytes).max().unwrap_or_default();
        Figures { inferences_per_second: inferences as f64 / times.median_seconds, times, peak_bytes }
    }
}

impl Entry {
    pub fn timed(system: &'static str, figures: Figures) -> Entry {
        Entry { system, figures: Some(figures), left_out: None }
    }

    pub fn left_out(system: &'static str, reason: &str) -> Entry {
        let lines: Vec<_> = reason.lines().take(2).map(shorten).collect();
        Entry { system, figures: None, left_out: Some(lines.join("; ")) }
    }
}

/// The start of a line that a program printed.
pub fn shorten(line: &str) -> String {
    const LONGEST: usize = 160;
    let mut shown: String = line.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown.extend(line.chars().nth(LONGEST).map(|_| '…'));
    shown
}

impl Program {
    pub fn seconds(&self, system: &str) -> Option<f64> {
        Some(self.systems.iter().find(|entry| entry.system == system)?.figures.as_ref()?.times.median_seconds)
    }

    /// How many times as fast native code is as `system`.
    fn speedup(&self, system: &str) -> Option<f64> {
        Some(self.seconds(system)? / self.seconds(self.systems[0].system)?)
    }
}

impl Report {
    pub fn new(runs: u16, programs: Vec<Program>) -> Report {
        let mean = |&Entry { system, .. }: &Entry| {
            let ratios: Vec<f64> = programs.iter().filter_map(|program| program.speedup(system)).collect();
            let lowest = ratios.iter().copied().reduce(f64::min)?;
            let geometric_mean = geometric_mean(ratios.iter().copied());
            Some(Mean { system, programs: ratios.len(), geometric_mean, lowest })
        };
        let summary = programs.iter().take(1).flat_map(|first| &first.systems[1..]).filter_map(mean).collect();
        Report { runs, programs, summary }
    }

    pub fn table(&self) -> String {
        let width = self.programs.iter().map(|program| program.name.chars().count()).fold("program".len(), usize::max);
        let mut text = format!(
            "{:width$}  {:13} {:>10} {:>19} {:>8} {:>8} {:>9}\n",
            "program", "system", "median ms", "range", "peak MB", "MLIPS", "x native"
        );
        for program in &self.programs {
            for (index, Entry { system, figures, left_out }) in program.systems.iter().enumerate() {
                let row = figures.as_ref().map(|Figures { times, peak_bytes, inferences_per_second }| {
                    let Times { seconds, median_seconds } = times;
                    format!(
                        "{:10.1} {:>19} {:8.1} {:8.1} {:9.2}",
                        median_seconds * 1e3,
                        format!("{:.1} - {:.1}", seconds[0] * 1e3, seconds[seconds.len() - 1] * 1e3),
                        *peak_bytes as f64 / f64::from(1 << 20),
                        inferences_per_second / 1e6,
                        program.speedup(system).unwrap_or(1.0)
                    )
                });
                let name = if index == 0 { &program.name } else { "" };
                _ = writeln!(text, "{name:width$}  {system:13} {}", row.or(left_out.clone()).unwrap_or_default());
            }
        }
        if self.programs.len() > 1 {
            text.push('\n');
            for Mean { system, programs, geometric_mean, lowest } in &self.summary {
                _ = writeln!(
                    text,
                    "native is {geometric_mean:.2}x as fast as {system} (geometric mean of {programs}; lowest {lowest:.2}x)"
                );
            }
        }
        text
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    fn timed(system: &'static str, seconds: &[f64]) -> Entry {
        let runs: Vec<_> = seconds.iter().map(|&seconds| Run { seconds, peak_bytes: 3 << 20 }).collect();
        Entry::timed(system, Figures::of(&runs, 4_000_000))
    }

    pub fn sample() -> Report {
        let program = |name: &str, systems| Program { name: name.into(), inferences: 4_000_000, systems };
        let refused = Entry::left_out("gplc", "ends with exit status: 2\nunknown foldl/4\nand more");
        let first = vec![timed("native", &[0.3, 0.1]), timed("emulator", &[0.4, 0.4]), timed("gplc", &[1.0, 1.0])];
        let second = vec![timed("native", &[0.1, 0.1]), timed("emulator", &[0.8, 0.8]), refused];
        Report::new(2, vec![program("one", first), program("<b>&", second)])
    }

    #[test]
    fn the_table_has_medians_ratios_and_means_of_what_ran() {
        let expected = "\
program  system         median ms               range  peak MB    MLIPS  x native
one      native             200.0       100.0 - 300.0      3.0     20.0      1.00
         emulator           400.0       400.0 - 400.0      3.0     10.0      2.00
         gplc              1000.0     1000.0 - 1000.0      3.0      4.0      5.00
<b>&     native             100.0       100.0 - 100.0      3.0     40.0      1.00
         emulator           800.0       800.0 - 800.0      3.0      5.0      8.00
         gplc          ends with exit status: 2; unknown foldl/4

native is 4.00x as fast as emulator (geometric mean of 2; lowest 2.00x)
native is 5.00x as fast as gplc (geometric mean of 1; lowest 5.00x)
";
        assert_eq!(sample().table(), expected);
    }
}
