//! The results of a memory analysis, as data and as tables.

use prolift_backend::trace::Area;
use serde::Serialize;

use super::analysis::{Analysis, CACHE_SIZES, CHOICE_SIZES, Histogram, STACK_SIZES};
use super::caches::{Protocol, Tally};
use crate::profile::report::aligned;

#[derive(Serialize)]
struct References {
    area: &'static str,
    reads: u64,
    writes: u64,
}

#[derive(Serialize)]
pub struct Point {
    pub words: u64,
    pub miss_ratio: f64,
    pub traffic_ratio: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    bus_efficiency: Option<f64>,
}

#[derive(Serialize)]
pub struct Model {
    pub name: &'static str,
    pub sizes: Vec<Point>,
}

#[derive(Serialize)]
pub struct Report {
    pub program: String,
    references: Vec<References>,
    shallow_backtracks: u64,
    deep_backtracks: u64,
    environment_sizes: Histogram,
    choice_point_sizes: Histogram,
    chain_lengths: Histogram,
    /// The number of processors for the bus efficiency.
    processors: u32,
    pub models: Vec<Model>,
}

/// A title, and lines of cells under their headings. The last cell of a line is its label.
pub type Table = (String, Vec<Vec<String>>);

fn ratio(part: u64, whole: u64) -> f64 {
    part as f64 / whole.max(1) as f64
}

fn percent(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * ratio(part, whole))
}

fn point(words: u64, tally: Tally) -> Point {
    Point {
        words,
        miss_ratio: ratio(tally.misses, tally.references),
        traffic_ratio: ratio(tally.traffic, tally.references),
        bus_efficiency: None,
    }
}

fn table(title: impl Into<String>, headings: &[&str], lines: impl IntoIterator<Item = Vec<String>>) -> Table {
    (title.into(), [headings.iter().map(|&heading| heading.into()).collect()].into_iter().chain(lines).collect())
}

impl Report {
    pub fn new(program: String, analysis: Analysis, processors: u32) -> Report {
        let model = |name, sizes: [u64; 5], tallies: [Tally; 5]| Model {
            name,
            sizes: sizes.into_iter().zip(tallies).map(|(words, tally)| point(words, tally)).collect(),
        };
        let mut models = vec![
            model("choice point buffer", CHOICE_SIZES, analysis.choice_buffers.map(|buffer| buffer.tally)),
            model("stack buffer", STACK_SIZES, analysis.stack_buffers.map(|buffer| buffer.tally)),
            model("copy-back cache", CACHE_SIZES, analysis.copy_back.map(|cache| cache.tally)),
            model("smart cache", CACHE_SIZES, analysis.smart.map(|cache| cache.tally)),
            model("instruction cache", CACHE_SIZES, analysis.instruction.map(|cache| cache.tally)),
        ];
        for alike in analysis.coherent.chunk_by(|a, b| a.protocol == b.protocol) {
            let name = match alike[0].protocol {
                Protocol::WriteThrough => "write-through caches",
                Protocol::Broadcast => "broadcast caches",
                Protocol::Hybrid => "hybrid caches",
            };
            let sizes = alike.iter().map(|caches| Point {
                bus_efficiency: Some(caches.bus_efficiency(processors)),
                ..point(caches.words, caches.tally())
            });
            models.push(Model { name, sizes: sizes.collect() });
        }
        let references = Area::ALL.map(|area| {
            let [reads, writes] = analysis.references[area as usize];
            let area = match area {
                Area::Choice => "choice points",
                Area::Environment => "environments",
                Area::Heap => "heap",
                Area::Trail => "trail",
                Area::PushDown => "push-down list",
            };
            References { area, reads, writes }
        });
        Report {
            program,
            references: references.into(),
            shallow_backtracks: analysis.shallow,
            deep_backtracks: analysis.deep,
            environment_sizes: analysis.environments,
            choice_point_sizes: analysis.choice_points,
            chain_lengths: analysis.chains,
            processors,
            models,
        }
    }

    pub fn count_tables(&self) -> Vec<Table> {
        let (reads, writes) =
            self.references.iter().fold((0, 0), |(reads, writes), area| (reads + area.reads, writes + area.writes));
        let areas = self
            .references
            .iter()
            .chain([&References { area: "all", reads, writes }])
            .map(|row| {
                let own = row.reads + row.writes;
                vec![
                    own.to_string(),
                    percent(own, reads + writes),
                    percent(row.reads, own),
                    percent(row.writes, own),
                    row.area.into(),
                ]
            })
            .collect::<Vec<_>>();
        let resumed = self.shallow_backtracks + self.deep_backtracks;
        let backtracks = [(self.shallow_backtracks, "shallow"), (self.deep_backtracks, "deep")]
            .map(|(count, label)| vec![count.to_string(), percent(count, resumed), label.into()]);
        let sizes = [
            (&self.environment_sizes, "environments"),
            (&self.choice_point_sizes, "choice points"),
            (&self.chain_lengths, "reference chains"),
        ];
        let sizes = sizes.map(|(histogram, label)| {
            let (count, words) =
                histogram.iter().fold((0, 0), |(count, words), (size, times)| (count + times, words + size * times));
            let greatest = histogram.keys().last().unwrap_or(&0);
            vec![count.to_string(), format!("{:.2}", ratio(words, count)), greatest.to_string(), label.into()]
        });
        vec![
            table("Data references", &["count", "share", "reads", "writes", "area"], areas),
            table("Choice points resumed", &["count", "share", "backtracking"], backtracks),
            table("Sizes in words", &["count", "mean", "most", "of"], sizes),
        ]
    }

    pub fn model_table(&self) -> Table {
        let has_bus = self.models.iter().any(|model| model.sizes[0].bus_efficiency.is_some());
        let line = |model: &Model, point: &Point| {
            let efficiency =
                has_bus.then(|| point.bus_efficiency.map(|share| format!("{share:.3}")).unwrap_or_default());
            let ratios = [point.miss_ratio, point.traffic_ratio].map(|ratio| format!("{ratio:.3}"));
            [point.words.to_string()].into_iter().chain(ratios).chain(efficiency).chain([model.name.into()]).collect()
        };
        let bus = format!("bus efficiency of {}", self.processors);
        let headings: Vec<&str> = ["words", "miss ratio", "traffic ratio"]
            .into_iter()
            .chain(has_bus.then_some(&*bus))
            .chain(["model"])
            .collect();
        table(
            "Local memories",
            &headings,
            self.models.iter().flat_map(|model| model.sizes.iter().map(|point| line(model, point))),
        )
    }

    pub fn text(&self) -> String {
        let tables = self.count_tables().into_iter().chain([self.model_table()]);
        tables.map(|(title, lines)| format!("{title}\n{}", aligned(&lines, 1))).collect::<Vec<_>>().join("\n")
    }
}
