//! The yamazumi: each station's tasks stacked against the takt.

use std::ops::Range;

use maud::{Markup, html};
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::charts::{LEFT, scaled};
use super::floor::titled;
use super::layout::crewed_label;
use super::svg::{
    ALARM, Drawing, INK, LETTER_HEIGHT, LETTER_WIDTH, Paint, ROW_HEIGHT, WIDTH, clipped,
    letters_in, wrapped,
};
use crate::balance::yamazumi::{self, Stacking};
use crate::balance::{Evaluation, Plan};
use crate::line::{Line, Task, ValueClass};
use crate::report::precision::Precision;
use crate::report::standard_work::{class_name, classes};
use crate::report::standing::whole_percent;

/// More bars would be too narrow for task names.
pub(super) const BARS_WITH_NAMES: usize = 12;
/// A few bars are not spread over the whole page.
const LEAST_PLACES: usize = 4;
/// Room above the highest bar, and at the right for the name of the takt line.
const TOP: f64 = 8.0;
const RIGHT: f64 = 62.0;
/// The most letters of a station's label that stand on end below a narrow bar.
const UPRIGHT_LETTERS: usize = 9;
/// A shorter piece of a name says nothing.
const LEAST_LETTERS: usize = 5;
/// Neighbouring tasks alternate between two shades.
const WORK: [&str; 2] = ["#a9cfe8", "#d3e8f6"];
const BOTTLENECK: [&str; 2] = ["#f4cd7a", "#fae6ba"];
const MOVED: &str = "#7fd0b5";
const WALK: &str = "#c3c9d0";
const SPREAD: &str = "#d9c6ec";

/// Green, yellow and red, as is the custom, in shades that differ in lightness too.
fn class_colour(class: Option<ValueClass>) -> &'static str {
    match class {
        Some(ValueClass::Added) => "#7fd0b5",
        Some(ValueClass::Necessary) => "#f7f1a3",
        Some(ValueClass::Waste) => "#e8875a",
        None => "#fff",
    }
}

/// A station's times for one of its operators, so that one takt line serves parallel stations too.
struct Bar {
    label: String,
    /// Each task, by its place in the line, and its time.
    layers: Vec<(usize, f64)>,
    walking: f64,
    value_added: f64,
    load: f64,
    /// Where the cycles differ.
    worst: Option<f64>,
    /// Where times vary.
    reach: Option<f64>,
    /// In any cycle.
    is_overloaded: bool,
}

/// Where a chart puts its stations and its times.
struct Frame {
    first: usize,
    pitch: f64,
    base: f64,
    /// The time at the top.
    top: f64,
}

impl Frame {
    fn y(&self, time: f64) -> f64 {
        self.base - time / self.top * (self.base - TOP)
    }

    /// A station's left edge, and its width.
    fn span(&self, k: usize) -> (f64, f64) {
        let gap = (0.2 * self.pitch).min(10.0);
        let left = LEFT + (k - self.first) as f64 * self.pitch;
        (left + gap / 2.0, self.pitch - gap)
    }
}

pub(super) struct Yamazumi<'a> {
    line: &'a Line,
    bars: Vec<Bar>,
    cycle_time: f64,
    bottleneck: usize,
    is_by_value: bool,
}

/// What the charts of a report share, so that they compare.
pub(super) struct Scale<'a> {
    /// The time at the top.
    pub top: f64,
    pub precision: Precision,
    /// "takt", or "cycle" where the cycle time is not the customer's.
    pub limit: &'static str,
    /// By id.
    pub moved: FxHashSet<&'a str>,
}

impl<'a> Yamazumi<'a> {
    /// Weighted by demand.
    pub fn mean(line: &'a Line, plan: &Plan, evaluation: &Evaluation) -> Self {
        Self::stacked(line, plan, evaluation, Stacking::Mean)
    }

    pub fn of_model(line: &'a Line, plan: &Plan, evaluation: &Evaluation, model: usize) -> Self {
        let mut chart = Self::stacked(line, plan, evaluation, Stacking::Model(model));
        let load = |k: usize| chart.bars[k].load;
        let highest = (0..chart.bars.len())
            .rev()
            .max_by(|&a, &b| load(a).total_cmp(&load(b)));
        chart.bottleneck = highest.unwrap_or(0);
        chart
    }

    fn stacked(line: &'a Line, plan: &Plan, evaluation: &Evaluation, stacking: Stacking) -> Self {
        let has_worst = stacking == Stacking::Mean && evaluation.models().len() > 1;
        let bar = |k: usize| {
            let bar = yamazumi::Bar::of(line, plan, evaluation, k, stacking);
            let layers = bar.blocks.iter().map(|it| (it.task, it.end - it.start));
            Bar {
                label: crewed_label(plan, k),
                layers: layers.collect(),
                walking: bar.walking,
                value_added: bar.value_added(line),
                load: bar.load,
                worst: has_worst.then_some(bar.peak),
                reach: bar.reach,
                is_overloaded: evaluation.peak_load(k) > plan.capacity(k),
            }
        };
        Self {
            line,
            bars: (0..plan.stations.len()).map(bar).collect(),
            cycle_time: plan.cycle_time.to_f64(),
            bottleneck: evaluation.metrics.bottleneck.saturating_sub(1),
            is_by_value: false,
        }
    }

    /// The same, coloured by value class.
    pub fn by_value(self) -> Self {
        Self {
            is_by_value: true,
            ..self
        }
    }

    pub fn legend(&self) -> Markup {
        let named = classes(self.line)
            .into_iter()
            .map(|it| (class_name(it), class_colour(it)));
        let walks = self.bars.iter().any(|bar| bar.walking > 0.0);
        html! {
            div.units {
                @for (name, colour) in named.chain(walks.then_some(("Walking", WALK))) {
                    span style={ "background:" (colour) } { (name) }
                }
            }
        }
    }

    pub fn stations(&self) -> usize {
        self.bars.len()
    }

    /// The longest time that the chart shows.
    pub fn top(&self) -> f64 {
        let heights = self
            .bars
            .iter()
            .map(|bar| bar.reach.or(bar.worst).unwrap_or(bar.load));
        heights.fold(self.cycle_time, f64::max)
    }

    /// All stations in one chart, which has room for so many.
    pub fn whole(&self, scale: &Scale, places: usize, height: f64) -> Markup {
        self.draw(scale, 0..self.bars.len(), places, height)
    }

    /// As many charts as it takes to name the tasks.
    pub fn in_parts(&self, scale: &Scale, height: f64) -> Markup {
        let count = self.bars.len();
        let places = count.div_ceil(count.div_ceil(BARS_WITH_NAMES));
        html! {
            @for first in (0..count).step_by(places) {
                (self.draw(scale, first..count.min(first + places), places, height))
            }
        }
    }

    fn draw(&self, scale: &Scale, stations: Range<usize>, places: usize, height: f64) -> Markup {
        let pitch = (WIDTH - LEFT - RIGHT) / places.max(LEAST_PLACES) as f64;
        let captions: Vec<_> = stations.clone().map(|k| self.caption(scale, k)).collect();
        let texts = || captions.iter().flatten().map(|(text, _)| text.width());
        let is_upright = places > BARS_WITH_NAMES && texts().max() >= Some(letters_in(pitch));
        let foot = if is_upright {
            let longest = captions.iter().map(|rows| rows[0].0.width()).max();
            longest.unwrap_or(0).min(UPRIGHT_LETTERS) as f64 * LETTER_WIDTH
        } else {
            captions[0].len() as f64 * ROW_HEIGHT
        };
        let base = height - foot - 8.0;
        let frame = Frame {
            first: stations.start,
            pitch,
            base,
            top: scale.top,
        };
        let mut drawing = scaled(0.0, scale.top, WIDTH - RIGHT, |time| frame.y(time));
        for k in stations.clone() {
            self.stack(&mut drawing, scale, k, &frame);
        }
        let takt = frame.y(self.cycle_time);
        drawing.segment([LEFT, takt, WIDTH - RIGHT, takt], ALARM, 2.0);
        let every = (LETTER_HEIGHT / pitch).ceil() as usize;
        for (k, caption) in stations.zip(&captions) {
            self.annotate(&mut drawing, k, &frame);
            let (left, width) = frame.span(k);
            let middle = left + width / 2.0;
            if !is_upright {
                if k == self.bottleneck {
                    // Its tasks may all be green.
                    let area = [left, base + 3.0, width, foot + 3.0];
                    drawing.rect(area, Paint::fill(BOTTLENECK[1]));
                }
                for ((text, class), row) in caption.iter().zip(1..) {
                    let below = base + f64::from(row) * ROW_HEIGHT - 2.0;
                    let text = clipped(text, letters_in(pitch));
                    drawing.styled(middle, below, "middle", *class, &text);
                }
            } else if k.abs_diff(self.bottleneck) % every == 0 {
                let text = clipped(&caption[0].0, UPRIGHT_LETTERS);
                let class = (k == self.bottleneck).then_some("strong");
                drawing.upright(middle, base + 5.0, "end", class, &text);
            }
        }
        let time = scale.precision.time(self.cycle_time);
        for (text, down) in [(scale.limit, 0.0), (&time, ROW_HEIGHT)] {
            drawing.styled(
                WIDTH - RIGHT + 4.0,
                takt + down,
                "start",
                Some("alarm"),
                text,
            );
        }
        drawing.finish(height)
    }

    /// The rows below a bar, each with its style.
    fn caption(&self, scale: &Scale, k: usize) -> Vec<(String, Option<&'static str>)> {
        let bar = &self.bars[k];
        let time = |name: &str, time: f64| {
            let text = format!("{name}{}", scale.precision.time(time));
            (text, self.is_overload(k, time).then_some("alarm"))
        };
        let mut rows = vec![(bar.label.clone(), Some("strong"))];
        match bar.worst {
            _ if self.is_by_value => rows.push((whole_percent(bar.value_added), None)),
            Some(worst) => rows.extend([time("mean ", bar.load), time("worst ", worst)]),
            None => rows.push(time("", bar.load)),
        }
        rows
    }

    /// Each task of a bar that takes any time, with its box.
    fn boxes(&self, k: usize, frame: &Frame) -> Vec<(&Task, f64, [f64; 4])> {
        let (left, width) = frame.span(k);
        let layers = self.bars[k].layers.iter().filter(|layer| layer.1 > 0.0);
        let boxes = layers.scan(0.0, |sum, &(task, time)| {
            let bottom = frame.y(*sum);
            *sum += time;
            let area = [left, frame.y(*sum), width, bottom - frame.y(*sum)];
            Some((&self.line.tasks[task], time, area))
        });
        boxes.collect()
    }

    /// It stands on top of the tasks.
    fn walk_box(&self, k: usize, frame: &Frame) -> [f64; 4] {
        let (left, width) = frame.span(k);
        let Bar { load, walking, .. } = self.bars[k];
        [
            left,
            frame.y(load),
            width,
            frame.y(load - walking) - frame.y(load),
        ]
    }

    fn stack(&self, drawing: &mut Drawing, scale: &Scale, k: usize, frame: &Frame) {
        let (left, width) = frame.span(k);
        let shades = if k == self.bottleneck {
            BOTTLENECK
        } else {
            WORK
        };
        let framed = |fill| Paint {
            stroke_width: Some((width / 20.0).min(0.6)),
            ..Paint::framed(fill, "#3c4654")
        };
        if let Some(reach) = self.bars[k].reach {
            let (top, bottom) = (frame.y(reach), frame.y(self.bars[k].load));
            drawing.rect(
                [left + width / 4.0, top, width / 2.0, bottom - top],
                framed(SPREAD),
            );
            drawing.tooltip(&format!("Spread up to {}", self.line.duration(reach)));
        }
        if self.bars[k].walking > 0.0 {
            drawing.rect(self.walk_box(k, frame), framed(WALK));
            drawing.tooltip(&format!(
                "Walking: {}",
                self.line.duration(self.bars[k].walking)
            ));
        }
        let boxes = self.boxes(k, frame).into_iter();
        for ((task, time, area), shade) in boxes.zip(shades.into_iter().cycle()) {
            let fill = match scale.moved.contains(task.id.as_str()) {
                _ if self.is_by_value => class_colour(task.value),
                true => MOVED,
                false => shade,
            };
            drawing.rect(area, framed(fill));
            drawing.tooltip(&format!("{}: {}", titled(task), self.line.duration(time)));
        }
        let load = self.bars[k].load;
        if self.is_overload(k, load) {
            let top = frame.y(load);
            let paint = Paint {
                opacity: Some(0.35),
                ..Paint::fill(ALARM)
            };
            drawing.rect([left, top, width, frame.y(self.cycle_time) - top], paint);
        }
    }

    /// What must not be hidden by the takt line: the tasks' names, and the worst cycle.
    fn annotate(&self, drawing: &mut Drawing, k: usize, frame: &Frame) {
        let (left, width) = frame.span(k);
        let middle = left + width / 2.0;
        let letters = letters_in(width - 2.0);
        for (task, _, [_, top, _, height]) in self.boxes(k, frame) {
            let centre = top + height / 2.0;
            if letters < task.id.width() + LEAST_LETTERS && letters < 2 * LEAST_LETTERS {
                let length = letters_in(height - 2.0);
                if width >= LETTER_HEIGHT && task.id.width() <= length {
                    drawing.upright(middle, centre, "middle", None, &task.id);
                }
            } else if height >= LETTER_HEIGHT - 1.0 {
                let rows = wrapped(&titled(task), letters, (height / ROW_HEIGHT) as usize);
                let first = centre - (rows.len() as f64 - 1.0) * ROW_HEIGHT / 2.0;
                for (row, text) in (0..).zip(&rows) {
                    drawing.text(middle, first + f64::from(row) * ROW_HEIGHT, "middle", text);
                }
            }
        }
        let bar = &self.bars[k];
        let walking = format!("Walking {}", self.line.duration(bar.walking));
        drawing.label(self.walk_box(k, frame), &[&walking, "Walk"]);
        if let Some(worst) = bar.worst.map(|time| frame.y(time)) {
            let reach = (width * 0.3).min(14.0);
            let stem = [middle, frame.y(bar.load), middle, worst];
            drawing.segment(stem, INK, (width / 10.0).min(1.0));
            drawing.segment([middle - reach, worst, middle + reach, worst], INK, 3.0);
        }
    }

    /// On a U, one model's bar may pass the takt although no cycle does.
    fn is_overload(&self, k: usize, time: f64) -> bool {
        time > self.cycle_time && self.bars[k].is_overloaded
    }
}
