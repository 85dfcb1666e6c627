//! A report as a bar chart in SVG: each system's speed on each program, as a multiple of one system's.

use super::report::Report;
use super::svg::{BAR, BARS_TOP, COLOURS, LETTER, MARGIN, Svg, WIDTH};

const GAP: f64 = 10.0;
/// The room for the number after a bar.
const NUMBER: f64 = 56.0;
const LONGEST_NAME: usize = 28;

/// A label, and the speed of each system that has one.
type Group = (String, Vec<Option<f64>>);

pub fn draw(report: &Report) -> String {
    let native = report.programs[0].systems[0].system;
    let systems: Vec<&str> = [native].into_iter().chain(report.summary.iter().map(|mean| mean.system)).collect();
    let complete = report.summary.iter().filter(|mean| mean.programs == report.programs.len());
    let baseline =
        complete.max_by(|a, b| a.geometric_mean.total_cmp(&b.geometric_mean)).map_or(native, |mean| mean.system);
    let groups = groups(report, &systems, baseline);

    let left = MARGIN + 8.0 + LETTER * groups.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0) as f64;
    let fastest = groups.iter().flat_map(|(_, speeds)| speeds.iter().flatten()).copied().fold(1.0, f64::max);
    let (scale, pitch) = ((WIDTH - left - NUMBER) / fastest, BAR * systems.len() as f64 + GAP);
    let height = BARS_TOP + pitch * groups.len() as f64 + MARGIN - GAP;
    let title = format!("Speed as a multiple of {baseline}'s (median processor time of {} runs)", report.runs);

    let mut svg = Svg::new(&title, &systems, height);
    for (row, (label, speeds)) in groups.iter().enumerate() {
        let top = BARS_TOP + pitch * row as f64;
        svg.label(left, top + (pitch - GAP) / 2.0 + 4.0, label);
        for (index, (speed, colour)) in speeds.iter().zip(COLOURS).enumerate() {
            let number = speed.map_or("not timed".into(), |speed| format!("{speed:.1}×"));
            svg.bar(left, top + BAR * index as f64, &[(speed.unwrap_or(0.0) * scale, colour)], &number);
        }
    }
    svg.finish()
}

/// A group for each program, and if there are several one for the means of the systems that ran them all.
fn groups(report: &Report, systems: &[&str], baseline: &str) -> Vec<Group> {
    let speeds = |program: &super::report::Program| {
        systems.iter().map(|system| Some(program.seconds(baseline)? / program.seconds(system)?)).collect()
    };
    let mut groups: Vec<Group> = report
        .programs
        .iter()
        .map(|program| (program.name.chars().take(LONGEST_NAME).collect(), speeds(program)))
        .collect();
    if groups.len() > 1 {
        let mean = |index: usize| {
            let logarithms: f64 = groups.iter().map(|(_, speeds)| speeds[index].map(f64::ln)).sum::<Option<f64>>()?;
            Some((logarithms / groups.len() as f64).exp())
        };
        let means = (0..systems.len()).map(mean).collect();
        groups.push(("geometric mean".into(), means));
    }
    groups
}

#[cfg(test)]
mod tests {
    #[test]
    fn speeds_are_relative_to_the_slowest_system_that_ran_everything_and_names_stay_text() {
        let svg = super::draw(&super::super::report::tests::sample());
        let expected = "Speed as a multiple of emulator's (median processor time of 2 runs)|native|emulator|gplc|\
            one|2.0×|1.0×|0.4×|&lt;b&gt;&amp;|8.0×|1.0×|not timed|geometric mean|4.0×|1.0×|not timed";
        assert_eq!(super::super::svg::texts(&svg), expected);
    }
}
