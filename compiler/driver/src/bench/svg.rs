//! The few shapes that a chart is made of.

use std::fmt::Write;

use crate::output::markup_text;

pub const WIDTH: f64 = 760.0;
pub const MARGIN: f64 = 16.0;
/// Where the first bar can go, below the title and the key.
pub const BARS_TOP: f64 = 68.0;
/// The distance from one bar to the next.
pub const BAR: f64 = 13.0;
/// About the width of a character.
pub const LETTER: f64 = 7.2;

/// They stay apart for readers who are colour-blind.
pub const COLOURS: [&str; 7] = ["#0072b2", "#56b4e9", "#e69f00", "#999999", "#009e73", "#cc79a7", "#d55e00"];

pub struct Svg(String);

impl Svg {
    /// Starts with the title, and a key that gives the `series` their [`COLOURS`].
    pub fn new(title: &str, series: &[&str], height: f64) -> Svg {
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
             role=\"img\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\">\n<title>{title}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <text x=\"{MARGIN}\" y=\"26\" font-size=\"15\" font-weight=\"bold\">{title}</text>\n"
        );
        let mut x = MARGIN;
        for (name, colour) in series.iter().zip(COLOURS) {
            _ = writeln!(svg, r#"<rect x="{x:.1}" y="40" width="12" height="12" fill="{colour}"/>"#);
            _ = writeln!(svg, r#"<text x="{:.1}" y="50">{name}</text>"#, x + 17.0);
            x += 34.0 + LETTER * name.len() as f64;
        }
        Svg(svg)
    }

    fn text(&mut self, x: f64, baseline: f64, style: &str, text: &str) {
        _ = writeln!(self.0, r#"<text x="{x:.1}" y="{baseline}" {style}>{}</text>"#, markup_text(text));
    }

    pub fn heading(&mut self, baseline: f64, text: &str) {
        self.text(MARGIN, baseline, r#"font-weight="bold""#, text);
    }

    /// Names bars that start at `left`.
    pub fn label(&mut self, left: f64, baseline: f64, text: &str) {
        self.text(left - 8.0, baseline, r#"text-anchor="end""#, text);
    }

    /// Draws a bar of `parts`, each a length and a colour, and then its `number`.
    pub fn bar(&mut self, mut x: f64, y: f64, parts: &[(f64, &str)], number: &str) {
        for (length, colour) in parts {
            let height = BAR - 1.0;
            _ = writeln!(self.0, r#"<rect x="{x:.1}" y="{y}" width="{length:.1}" height="{height}" fill="{colour}"/>"#);
            x += length;
        }
        self.text(x + 4.0, y + 10.0, r#"font-size="11""#, number);
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

/// Every text of a chart, in order.
#[cfg(test)]
pub fn texts(svg: &str) -> String {
    let texts = svg.lines().filter_map(|line| Some(line.strip_suffix("</text>")?.split_once('>')?.1));
    texts.collect::<Vec<_>>().join("|")
}
