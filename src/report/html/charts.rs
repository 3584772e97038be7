//! The page's charts.

use std::ops::Range;

use maud::{Markup, html};

use super::svg::{ALARM, Drawing, Paint, WIDTH, clipped};
use crate::line::Model;
use crate::line::text::decimal;
use crate::report::axis::{extent, ticks};
use crate::sequence::level::{self, Level};
use crate::sequence::stoppage::{Activity, Timeline};

const GRID: &str = "#dde3e9";
pub(super) const WALKING: &str = "#8994a1";
/// Okabe and Ito's colours, which colour-blind readers can tell apart, and paler forms to write on.
const COLOURS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#b8a800", "#777777",
];
const TINTS: [&str; 7] = [
    "#9cc7e4", "#f6d48a", "#92d6c0", "#ecc6db", "#d3ecfa", "#f7f1a3", "#d4d4d4",
];
/// Room for the numbers of the vertical axis.
pub(super) const LEFT: f64 = 70.0;
const CYCLES_PER_STRIP: f64 = 16.0;
/// As many as a page holds with room for their labels.
const ROWS_PER_STRIP: usize = 42;
/// Keeps the page of a long sequence small enough to open and to print.
const MOST_STRIPS: usize = 40;
/// Room for the name of a timeline's row, and how many of its letters fit there.
const ROW_NAME_WIDTH: f64 = 110.0;
const ROW_NAME_LETTERS: usize = 15;
/// Two points to each unit of the drawing's width are all that can be seen.
const MOST_POINTS: usize = 2000;

pub(super) fn tint(models: &[Model], name: &str) -> &'static str {
    let model = models.iter().position(|model| model.name == name);
    TINTS[model.unwrap_or(0) % TINTS.len()]
}

/// A drawing with a vertical axis and its grid.
pub(super) fn scaled(least: f64, most: f64, right: f64, y: impl Fn(f64) -> f64) -> Drawing {
    let mut drawing = Drawing::default();
    for tick in ticks(least, most, 6) {
        drawing.segment([LEFT, y(tick), right, y(tick)], GRID, 1.0);
        drawing.text(LEFT - 6.0, y(tick), "end", &decimal(tick, 6));
    }
    drawing
}

pub(super) fn gantt(models: &[Model], timeline: &Timeline) -> Markup {
    let strips = (timeline.end() / (CYCLES_PER_STRIP * timeline.cycle_time))
        .ceil()
        .max(1.0);
    let span = timeline.end() / strips;
    let shown = (strips as usize).min(MOST_STRIPS);
    let count = timeline.rows.len();
    let per_strip = count.div_ceil(count.div_ceil(ROWS_PER_STRIP).max(1)).max(1);
    html! {
        @for index in 0..shown {
            @for first in (0..count).step_by(per_strip) {
                @let rows = first..count.min(first + per_strip);
                (gantt_strip(models, timeline, rows, index as f64 * span, span))
            }
        }
        @if shown < strips as usize {
            p.note { "The timeline is shown up to time " (decimal(span * shown as f64, 0)) "." }
        }
    }
}

fn gantt_strip(
    models: &[Model],
    timeline: &Timeline,
    rows: Range<usize>,
    from: f64,
    span: f64,
) -> Markup {
    let pitch = (560.0 / rows.len() as f64).min(22.0);
    let height = pitch * rows.len() as f64;
    let x = |time: f64| {
        ROW_NAME_WIDTH + ((time - from) / span).clamp(0.0, 1.0) * (WIDTH - ROW_NAME_WIDTH - 20.0)
    };
    let is_shown = |start: f64, end: f64| end > from && start < from + span;
    let mut drawing = Drawing::default();
    for tick in ticks(from, from + span, 10) {
        drawing.segment([x(tick), 0.0, x(tick), height + 3.0], GRID, 1.0);
        drawing.text(x(tick), height + 11.0, "middle", &decimal(tick, 6));
    }
    for (place, row) in timeline.rows[rows.clone()].iter().enumerate() {
        let top = place as f64 * pitch;
        let name = clipped(&row.name, ROW_NAME_LETTERS);
        drawing.text(ROW_NAME_WIDTH - 6.0, top + pitch / 2.0, "end", &name);
        for bar in row.bars.iter().filter(|bar| is_shown(bar.start, bar.end)) {
            let area = [
                x(bar.start),
                top + 1.0,
                x(bar.end) - x(bar.start),
                pitch - 2.0,
            ];
            let Activity::Work(unit) = bar.activity else {
                drawing.rect(area, Paint::fill(WALKING));
                continue;
            };
            let model = &timeline.sequence[unit];
            let number = (unit + 1).to_string();
            let paint = Paint {
                stroke_width: Some(0.6),
                ..Paint::framed(tint(models, model), "#fff")
            };
            drawing.rect(area, paint);
            drawing.label(area, &[&format!("{number} {model}"), &number]);
        }
    }
    let band = Paint {
        opacity: Some(0.4),
        ..Paint::fill(ALARM)
    };
    for stop in timeline
        .stops
        .iter()
        .filter(|stop| is_shown(stop.start, stop.end))
    {
        let start = x(stop.start);
        let width = (x(stop.end) - start).max(1.0);
        drawing.rect([start, 0.0, width, height], band);
        if rows.contains(&stop.station) {
            let top = (stop.station - rows.start) as f64 * pitch;
            drawing.rect([start, top, width, pitch], Paint::framed(ALARM, "#000"));
        }
    }
    drawing.finish(height + 22.0)
}

struct Curve {
    points: Vec<(f64, f64)>,
    colour: &'static str,
    has_dots: bool,
}

/// One curve, with a dot at each point.
pub(super) fn dotted(points: Vec<(f64, f64)>, across: &str, up: &str) -> Markup {
    let curve = Curve {
        points,
        colour: COLOURS[0],
        has_dots: true,
    };
    plot(&[curve], across, up)
}

/// A rising curve, and a level line at its end.
pub(super) fn staircase(points: Vec<(f64, f64)>, across: &str, up: &str) -> Markup {
    let (end, level) = points.last().copied().unwrap_or_default();
    let curves = [
        (vec![(0.0, level), (end, level)], COLOURS[1]),
        (points, COLOURS[0]),
    ];
    let curve = |(points, colour)| Curve {
        points,
        colour,
        has_dots: false,
    };
    plot(&curves.map(curve), across, up)
}

fn plot(curves: &[Curve], across: &str, up: &str) -> Markup {
    let points = || curves.iter().flat_map(|curve| &curve.points);
    let (first, last) = extent(points().map(|point| point.0));
    // The vertical axis takes in 0, and has a length even if all values are 0.
    let (least, most) = extent(points().map(|point| point.1).chain([0.0, 1e-9]));
    let span = if last > first { last - first } else { 1.0 };
    let counts = points().all(|point| point.0.fract() == 0.0);
    let x = |value: f64| LEFT + 15.0 + (value - first) / span * (WIDTH - LEFT - 40.0);
    let y = |value: f64| 270.0 - (value - least) / (most - least) * 240.0;
    let mut drawing = scaled(least, most, WIDTH, y);
    for tick in ticks(first, last, 12).filter(|tick| !counts || tick.fract() == 0.0) {
        drawing.text(x(tick), 283.0, "middle", &decimal(tick, 6));
    }
    drawing.text(WIDTH / 2.0, 300.0, "middle", across);
    drawing.text(LEFT, 10.0, "start", up);
    for curve in curves {
        let path: Vec<_> = curve
            .points
            .iter()
            .map(|point| (x(point.0), y(point.1)))
            .collect();
        drawing.polyline(&path, curve.colour);
        if curve.has_dots {
            for (x, y) in path {
                drawing.rect([x - 3.0, y - 3.0, 6.0, 6.0], Paint::fill(curve.colour));
            }
        }
    }
    drawing.finish(312.0)
}

/// The models with the most demand, one colour each.
pub(super) fn drift(level: &Level) -> Markup {
    let models = level.demand.iter().enumerate();
    let mut models: Vec<(usize, &Model)> = models.filter(|(_, model)| model.demand > 0).collect();
    models.sort_by_key(|(_, model)| std::cmp::Reverse(model.demand));
    let with_demand = models.len();
    models.truncate(COLOURS.len());
    // Where the colours suffice, each model keeps the one that it has in the sequence.
    let keeps_colours = level.demand.len() <= COLOURS.len();
    let curve = |(rank, &(index, model)): (usize, &(usize, &Model))| {
        let drift = level::drift(&level.sequence, &model.name)
            .into_iter()
            .enumerate();
        Curve {
            points: drift
                .map(|(stage, ahead)| (stage as f64, ahead))
                .step_by(level.sequence.len().div_ceil(MOST_POINTS))
                .collect(),
            colour: COLOURS[if keeps_colours { index } else { rank }],
            has_dots: false,
        }
    };
    let curves: Vec<Curve> = models.iter().enumerate().map(curve).collect();
    html! {
        (plot(&curves, "units launched", "units ahead"))
        div.units {
            @for (curve, (_, model)) in curves.iter().zip(&models) {
                span { b style={ "color:" (curve.colour) } { "━━" } " " (model.name) }
            }
        }
        @if models.len() < with_demand {
            p.note { "The " (models.len()) " of " (with_demand) " models with the most demand." }
        }
    }
}
