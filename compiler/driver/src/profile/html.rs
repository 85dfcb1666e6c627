//! A report as one page, with a flame graph. It has no script and loads nothing.

use std::fmt::Write;

use super::report::{Report, Stack};
use crate::output::markup_text;

/// The graph leaves out frames with a smaller percentage of the run.
const THINNEST: f64 = 0.1;
const ROW_PIXELS: usize = 22;

const STYLE: &str = "
:root { color-scheme: light dark }
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em auto; max-width: 80em; padding: 0 1em }
.graph { position: relative }
.graph div { position: absolute; height: 21px; box-sizing: border-box; border-right: 1px solid Canvas; color: #111;
  font: 12px/21px ui-monospace, monospace; text-indent: 4px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.graph div:hover { filter: brightness(1.15) }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .15em .7em; text-align: right }
th { border-bottom: 1px solid }
.label { text-align: left; overflow-wrap: anywhere }
tr:nth-child(even) { background: #8882 }
";

/// A frame that a run of stacks share. Times count from the left of the graph.
struct Bar<'a> {
    name: &'a str,
    depth: usize,
    start: f64,
    end: f64,
}

fn bars(stacks: &[Stack]) -> Vec<Bar<'_>> {
    let (mut bars, mut open, mut time) = (Vec::<Bar>::new(), Vec::<usize>::new(), 0.0);
    for Stack { frames, seconds } in stacks {
        open.truncate(open.iter().zip(frames).take_while(|&(&bar, name)| bars[bar].name == name).count());
        for (depth, name) in frames.iter().enumerate().skip(open.len()) {
            open.push(bars.len());
            bars.push(Bar { name, depth, start: time, end: time });
        }
        time += seconds;
        open.iter().for_each(|&bar| bars[bar].end = time);
    }
    bars
}

/// A warm colour of its own for each predicate, and grey for the rest.
fn colour(name: &str) -> String {
    let hash = name.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    if name.ends_with(')') { "#bcc3cc".into() } else { format!("hsl({} 85% 68%)", 10 + hash % 45) }
}

/// A page up to its heading.
pub fn opening(subject: &str, program: &str) -> String {
    let title = format!("{subject} of {}", markup_text(program));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n\
         <style>{STYLE}</style>\n<h1>{title}</h1>\n"
    )
}

/// The first line has the headings. The last `labels` cells of a line are text, and the others numbers.
pub fn table(lines: &[Vec<String>], labels: usize) -> String {
    let mut out = String::from("<table>\n");
    for (index, line) in lines.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        let cell = |(column, cell): (usize, &String)| {
            let class = if column + labels < line.len() { "" } else { " class=\"label\"" };
            format!("<{tag}{class}>{}</{tag}>", markup_text(cell))
        };
        _ = writeln!(out, "<tr>{}</tr>", line.iter().enumerate().map(cell).collect::<String>());
    }
    out + "</table>\n"
}

pub fn page(report: &Report) -> String {
    let mut out = format!("{}<p>{}</p>\n", opening("Profile", &report.program), report.summary());
    let mut bars = bars(&report.stacks);
    bars.retain(|bar| report.share(bar.end - bar.start) >= THINNEST);
    if let Some(deepest) = bars.iter().map(|bar| bar.depth).max() {
        out += "<h2>Flame graph</h2>\n<p>Each bar stands on its caller, and is as wide as its share of the time.</p>\n";
        _ = writeln!(out, "<div class=\"graph\" style=\"height:{}px\">", (deepest + 1) * ROW_PIXELS);
        for Bar { name, depth, start, end } in bars {
            let (text, left, width) = (markup_text(name), report.share(start), report.share(end - start));
            let style = format!(
                "left:{left:.2}%;width:{width:.2}%;bottom:{}px;background:{}",
                depth * ROW_PIXELS,
                colour(name)
            );
            _ = writeln!(out, "<div style=\"{style}\" title=\"{text}: {width:.1}%\">{text}</div>");
        }
        out += "</div>\n";
    }
    out + "<h2>Predicates</h2>\n" + &table(&report.cells(), 2) + "</html>\n"
}

#[cfg(test)]
mod tests {
    use super::super::report::tests::example;
    use super::*;

    #[test]
    fn a_bar_spans_the_stacks_that_share_it() {
        let report = example("leaf/1");
        let spans: Vec<_> = bars(&report.stacks).iter().map(|bar| (bar.name, bar.depth, bar.start, bar.end)).collect();
        let (collector, runtime) = (("(garbage collection)", 2, 5.0, 7.0), ("(runtime)", 2, 7.0, 10.0));
        assert_eq!(spans, [("main/0", 0, 0.0, 10.0), ("leaf/1", 1, 1.0, 10.0), collector, runtime]);
    }

    #[test]
    fn an_odd_atom_stays_text() {
        let page = page(&example("'\"><script>&'/0"));
        assert!(!page.contains("<script>"));
        assert_eq!(page.matches("'&quot;&gt;&lt;script&gt;&amp;'/0").count(), 3);
    }
}
