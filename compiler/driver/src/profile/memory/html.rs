//! A memory report as one page, with a chart of each model's miss and traffic ratios against its size.

use std::fmt::Write;

use super::report::{Model, Point, Report, Table};
use crate::profile::html::{opening, table};

/// The plot's edges within a chart of 300 by 200.
const LEFT: f64 = 44.0;
const RIGHT: f64 = 280.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 164.0;

/// A name, a colour and what to plot.
type Series = (&'static str, &'static str, fn(&Point) -> f64);

const SERIES: [Series; 2] =
    [("miss ratio", "#0072b2", |point| point.miss_ratio), ("traffic ratio", "#d55e00", |point| point.traffic_ratio)];

fn label(out: &mut String, (x, y): (f64, f64), anchor: &str, colour: &str, text: &str) {
    _ = write!(out, "<text x=\"{x:.0}\" y=\"{y:.0}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{text}</text>");
}

fn chart(Model { name, sizes }: &Model) -> String {
    let greatest = sizes.iter().flat_map(|point| SERIES.map(|(_, _, value)| value(point))).fold(0.0, f64::max);
    let ceiling = (greatest * 10.0).ceil().max(1.0) / 10.0;
    let x = |index: usize| LEFT + (RIGHT - LEFT) * index as f64 / (sizes.len() - 1) as f64;
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * value / ceiling;
    let mut out = format!("<svg width=\"300\" height=\"200\" font-size=\"12\" role=\"img\" aria-label=\"{name}\">");
    label(&mut out, (LEFT, 16.0), "start", "currentColor", name);
    for value in [0.0, ceiling / 2.0, ceiling] {
        _ = write!(out, "<path d=\"M{LEFT} {:.1}H{RIGHT}\" stroke=\"#8885\"/>", y(value));
        label(&mut out, (LEFT - 6.0, y(value) + 4.0), "end", "currentColor", &format!("{value:.2}"));
    }
    for (index, point) in sizes.iter().enumerate() {
        label(&mut out, (x(index), BOTTOM + 16.0), "middle", "currentColor", &point.words.to_string());
    }
    label(&mut out, ((LEFT + RIGHT) / 2.0, BOTTOM + 31.0), "middle", "currentColor", "words");
    for ((series, colour, value), left) in SERIES.into_iter().zip([LEFT, LEFT + 80.0]) {
        let points: String =
            sizes.iter().enumerate().map(|(index, point)| format!("{:.1},{:.1} ", x(index), y(value(point)))).collect();
        _ = write!(out, "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>");
        label(&mut out, (left, 34.0), "start", colour, series);
    }
    out + "</svg>\n"
}

pub fn page(report: &Report) -> String {
    let section = |(title, lines): Table| format!("<h2>{title}</h2>\n{}", table(&lines, 1));
    let charts: String = report.models.iter().map(chart).collect();
    let counts: String = report.count_tables().into_iter().map(section).collect();
    format!(
        "{}{counts}<h2>Ratios against size</h2>\n{charts}{}</html>\n",
        opening("Memory references", &report.program),
        section(report.model_table())
    )
}
