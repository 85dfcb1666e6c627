//! A comparison as a chart in SVG: for each design a bar of time, and beside it one of the four areas' words.
//!
//! Each program on each engine has scales of its own, which its longest bars fill.

use super::report::{AREAS, Comparison, Row};
use crate::bench::svg::{BAR, BARS_TOP, COLOURS, LETTER, MARGIN, Svg, WIDTH};

/// The room for a heading and the gap before the next, and for the number after a bar.
const HEADING: f64 = 28.0;
const NUMBER: f64 = 104.0;

pub fn draw(comparison: &Comparison) -> String {
    let Comparison { compared, level, runs, programs, .. } = comparison;
    let groups: Vec<(&str, &[Row])> =
        programs.iter().flat_map(|program| program.by_engine().map(|rows| (program.name.as_str(), rows))).collect();
    let designs = groups[0].1;
    let left = MARGIN + 8.0 + LETTER * designs.iter().map(|row| row.design.len()).max().unwrap_or(0) as f64;
    let (panel, pitch) = ((WIDTH - left) / 2.0, HEADING + BAR * designs.len() as f64);

    let title = format!("Comparison of {compared} at -O{level}: median time of {runs} runs, and high-water marks");
    let series: Vec<&str> = ["time"].into_iter().chain(AREAS).collect();
    let mut svg = Svg::new(&title, &series, BARS_TOP + pitch * groups.len() as f64 + MARGIN / 2.0);
    for (place, (name, rows)) in groups.into_iter().enumerate() {
        let top = BARS_TOP + pitch * place as f64;
        svg.heading(top + 12.0, &format!("{name}, {}", rows[0].engine));
        let slowest = rows.iter().map(|row| row.times.median_seconds).fold(0.0, f64::max);
        let largest = rows.iter().map(Row::words).fold(1, u64::max) as f64;
        for (index, row) in rows.iter().enumerate() {
            let (y, seconds) = (top + 18.0 + BAR * index as f64, row.times.median_seconds);
            svg.label(left, y + 10.0, &row.design);
            let time = (seconds / slowest * (panel - NUMBER), COLOURS[0]);
            svg.bar(left, y, &[time], &format!("{:.1} ms", seconds * 1e3));
            let lengths = row.areas().map(|words| words as f64 / largest * (panel - NUMBER));
            let parts: Vec<_> = lengths.into_iter().zip(COLOURS[1..].iter().copied()).collect();
            svg.bar(left + panel, y, &parts, &format!("{} words", row.words()));
        }
    }
    svg.finish()
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_design_has_its_time_and_its_words_and_names_stay_text() {
        let svg = super::draw(&super::super::report::tests::sample());
        let texts = crate::bench::svg::texts(&svg);
        let first = "|time|heap|trail|environments|choice points|\
            one, native|stack|100.0 ms|100 words|env-on-heap|200.0 ms|400 words|one, emulator|";
        assert!(texts.contains(first) && texts.contains("|&lt;b&gt;, native|stack|100.0 ms|0 words|"), "{texts}");
        assert!(!svg.contains("NaN"));
    }
}
