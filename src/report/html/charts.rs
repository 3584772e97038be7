//! The page's charts, as inline SVG.

use unicode_width::UnicodeWidthStr;

use super::markup::escape;
use crate::balance::{Evaluation, Plan};
use crate::line::text::{decimal, excerpt};
use crate::line::{Line, Model};
use crate::report::axis::ticks;
use crate::sequence::level::{self, Level};
use crate::sequence::stoppage::{Activity, Timeline};

pub(super) const INK: &str = "#0072b2";
const ALARM: &str = "#d55e00";
/// Okabe and Ito's colours, which colour-blind readers can tell apart, and paler forms to write on.
const COLOURS: [&str; 7] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#b8a800", "#777777",
];
const TINTS: [&str; 7] = [
    "#9cc7e4", "#f6d48a", "#92d6c0", "#ecc6db", "#d3ecfa", "#f7f1a3", "#d4d4d4",
];
const WIDTH: f64 = 1000.0;
const LEFT: f64 = 70.0;
const BARS_PER_CHART: usize = 20;
/// The timeline shows so many cycles to a strip, and so many strips.
const GANTT: (f64, usize) = (16.0, 40);

pub(super) fn tint(models: &[Model], name: &str) -> &'static str {
    TINTS[models
        .iter()
        .position(|model| model.name == name)
        .unwrap_or(0)
        % TINTS.len()]
}

#[derive(Default)]
struct Drawing(Vec<String>);

impl Drawing {
    fn rect(&mut self, [x, y, width, height]: [f64; 4], style: &str) {
        self.0.push(format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" {style}/>"
        ));
    }

    fn rule(&mut self, [x, y, to_x, to_y]: [f64; 4], colour: &str, width: f64) {
        self.0.push(format!(
            "<path d=\"M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>"
        ));
    }

    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) {
        self.0.push(format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>",
            y + 4.0,
            escape(text)
        ));
    }

    /// Writes the first of the labels that fits in the middle of a box.
    fn label(&mut self, [x, y, width, height]: [f64; 4], labels: &[&str]) {
        if let Some(label) = labels
            .iter()
            .find(|label| height >= 11.0 && label.width() as f64 * 6.6 <= width)
        {
            self.text(x + width / 2.0, y + height / 2.0, "middle", label);
        }
    }

    fn scale(&mut self, least: f64, most: f64, y: impl Fn(f64) -> f64) {
        for tick in ticks(least, most, 6) {
            self.rule([LEFT, y(tick), WIDTH, y(tick)], "#dde3e9", 1.0);
            self.text(LEFT - 6.0, y(tick), "end", &decimal(tick, 6));
        }
    }

    fn finish(self, height: f64) -> String {
        format!(
            "<svg viewBox=\"0 0 {WIDTH} {height}\" role=\"img\">{}</svg>\n",
            self.0.concat()
        )
    }
}

pub(super) fn yamazumi(line: &Line, plan: &Plan, evaluation: &Evaluation) -> String {
    let (stations, means): (Vec<usize>, _) = (
        (0..plan.stations.len()).collect(),
        evaluation.mean_times(line),
    );
    let top = stations
        .iter()
        .map(|&k| plan.capacity(k).max(evaluation.peak_load(k)).to_f64())
        .fold(0.0, f64::max);
    let y = |time: f64| 290.0 - time / top * 280.0;
    let per_chart = stations
        .len()
        .div_ceil(stations.len().div_ceil(BARS_PER_CHART));
    let pitch = (WIDTH - LEFT) / per_chart as f64;
    let chart = |stations: &[usize]| {
        let mut drawing = Drawing::default();
        drawing.scale(0.0, top, y);
        for (place, &k) in stations.iter().enumerate() {
            let (x, width, mut sum) = (LEFT + (place as f64 + 0.12) * pitch, pitch * 0.76, 0.0);
            for (layer, (placed, time)) in
                evaluation.placed_tasks[k].iter().zip(&means[k]).enumerate()
            {
                let (area, task) = (
                    [x, y(sum + time), width, y(sum) - y(sum + time)],
                    &line.tasks[placed.task],
                );
                drawing.rect(
                    area,
                    &format!(
                        "fill=\"{}\" stroke=\"#fff\"",
                        [TINTS[0], TINTS[4]][layer % 2]
                    ),
                );
                drawing.label(
                    area,
                    &[format!("{} {}", task.id, task.name).trim_end(), &task.id],
                );
                sum += time;
            }
            let (capacity, peak) = (
                y(plan.capacity(k).to_f64()),
                y(evaluation.peak_load(k).to_f64()),
            );
            drawing.rule(
                [x - 0.12 * pitch, capacity, x + 0.88 * pitch, capacity],
                ALARM,
                2.5,
            );
            drawing.rule([x + width * 0.3, peak, x + width * 0.7, peak], "#000", 2.5);
            drawing.text(x + width / 2.0, 303.0, "middle", &plan.label(k));
        }
        drawing.finish(315.0)
    };
    stations.chunks(per_chart).map(chart).collect()
}

pub(super) fn gantt(models: &[Model], timeline: &Timeline) -> String {
    let strips = (timeline.end() / (GANTT.0 * timeline.cycle_time))
        .ceil()
        .max(1.0);
    let (span, pitch) = (
        timeline.end() / strips,
        (560.0 / timeline.rows.len() as f64).clamp(13.0, 22.0),
    );
    let (left, height) = (110.0, pitch * timeline.rows.len() as f64);
    let strip = |index: usize| {
        let (mut drawing, from) = (Drawing::default(), index as f64 * span);
        let x = |time: f64| left + ((time - from) / span).clamp(0.0, 1.0) * (WIDTH - left - 20.0);
        for tick in ticks(from, from + span, 10) {
            drawing.rule([x(tick), 0.0, x(tick), height + 3.0], "#dde3e9", 1.0);
            drawing.text(x(tick), height + 11.0, "middle", &decimal(tick, 6));
        }
        for (place, row) in timeline.rows.iter().enumerate() {
            let top = place as f64 * pitch;
            drawing.text(
                left - 6.0,
                top + pitch / 2.0,
                "end",
                &excerpt(&row.name).chars().take(15).collect::<String>(),
            );
            for bar in row
                .bars
                .iter()
                .filter(|bar| bar.end > from && bar.start < from + span)
            {
                let area = [
                    x(bar.start),
                    top + 1.0,
                    x(bar.end) - x(bar.start),
                    pitch - 2.0,
                ];
                let Activity::Work(unit) = bar.activity else {
                    drawing.rect(area, "fill=\"#8994a1\"");
                    continue;
                };
                let (model, number) = (&timeline.sequence[unit], (unit + 1).to_string());
                drawing.rect(
                    area,
                    &format!(
                        "fill=\"{}\" stroke=\"#fff\" stroke-width=\".6\"",
                        tint(models, model)
                    ),
                );
                drawing.label(area, &[&format!("{number} {model}"), &number]);
            }
        }
        for stop in timeline
            .stops
            .iter()
            .filter(|stop| stop.end > from && stop.start < from + span)
        {
            let (start, width) = (x(stop.start), (x(stop.end) - x(stop.start)).max(1.0));
            drawing.rect(
                [start, 0.0, width, height],
                &format!("fill=\"{ALARM}\" opacity=\".4\""),
            );
            drawing.rect(
                [start, stop.station as f64 * pitch, width, pitch],
                &format!("fill=\"{ALARM}\" stroke=\"#000\""),
            );
        }
        drawing.finish(height + 22.0)
    };
    let cut = if strips > GANTT.1 as f64 {
        format!(
            "<p class=\"note\">The timeline is shown up to time {}.</p>",
            decimal(span * GANTT.1 as f64, 0)
        )
    } else {
        String::new()
    };
    (0..(strips as usize).min(GANTT.1))
        .map(strip)
        .collect::<String>()
        + &cut
}

pub(super) fn curves(
    curves: &[(Vec<(f64, f64)>, &str)],
    across: &str,
    up: &str,
    dots: bool,
) -> String {
    let range = |of: fn(&(f64, f64)) -> f64, start: (f64, f64)| {
        curves
            .iter()
            .flat_map(|curve| &curve.0)
            .map(of)
            .fold(start, |(a, b), v| (a.min(v), b.max(v)))
    };
    let ((first, last), (least, most)) = (
        range(|point| point.0, (f64::MAX, f64::MIN)),
        range(|point| point.1, (0.0, 1e-9)),
    );
    let x = |value: f64| {
        LEFT + 15.0 + (value - first) / (last - first).max(1.0) * (WIDTH - LEFT - 40.0)
    };
    let y = |value: f64| 270.0 - (value - least) / (most - least) * 240.0;
    let mut drawing = Drawing::default();
    drawing.scale(least, most, y);
    ticks(first, last, 12)
        .filter(|tick| tick.fract() == 0.0)
        .for_each(|tick| drawing.text(x(tick), 283.0, "middle", &decimal(tick, 0)));
    drawing.text(WIDTH / 2.0, 300.0, "middle", across);
    drawing.text(LEFT, 10.0, "start", up);
    for (points, colour) in curves {
        let path: Vec<String> = points
            .iter()
            .map(|point| format!("{:.1},{:.1}", x(point.0), y(point.1)))
            .collect();
        drawing.0.push(format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>",
            path.join(" ")
        ));
        points.iter().filter(|_| dots).for_each(|point| {
            drawing.rect(
                [x(point.0) - 3.0, y(point.1) - 3.0, 6.0, 6.0],
                &format!("fill=\"{colour}\""),
            );
        });
    }
    drawing.finish(312.0)
}

/// The models with the most demand, one colour each.
pub(super) fn drift(level: &Level) -> String {
    let mut models: Vec<(usize, &Model)> = level
        .demand
        .iter()
        .enumerate()
        .filter(|(_, model)| model.demand > 0)
        .collect();
    models.sort_by_key(|(_, model)| std::cmp::Reverse(model.demand));
    models.truncate(COLOURS.len());
    let colour = |place: usize| {
        COLOURS[if level.demand.len() <= COLOURS.len() {
            models[place].0
        } else {
            place
        }]
    };
    let curve = |place: usize| {
        let points = level::drift(&level.sequence, &models[place].1.name)
            .into_iter()
            .enumerate()
            .map(|(stage, ahead)| (stage as f64, ahead));
        (
            points
                .step_by(level.sequence.len().div_ceil(2000))
                .collect(),
            colour(place),
        )
    };
    let key = |place: usize| {
        format!(
            "<span><b style=\"color:{}\">━━</b> {}</span>",
            colour(place),
            escape(&models[place].1.name)
        )
    };
    let chart = curves(
        &(0..models.len()).map(curve).collect::<Vec<_>>(),
        "units launched",
        "units ahead",
        false,
    );
    format!(
        "{chart}<div class=\"units\">{}</div>",
        (0..models.len()).map(key).collect::<String>()
    )
}
