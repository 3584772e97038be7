//! Each station's work, stacked by task, against the takt line.

use std::ops::Range;

use ratatui::style::Style;

use super::plan_cycle::PlanCycle;
use super::scale::Scale;
use crate::balance::yamazumi::{Bar, Block, Stacking};
use crate::line::text::{against, approximate};
use crate::line::{Time, ValueClass};
use crate::report::{risks, standard_work};
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of, wrap};
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, GOOD, MARKED, PLAIN, SELECTED, WARM};

const WIDEST_LABEL: i32 = 14;
/// In less, too little of a name would be left to know it by, so the id stands there.
const NARROWEST_NAME: i32 = 4;

#[derive(Clone, Copy)]
pub(in crate::tui) struct Yamazumi<'a> {
    pub shown: PlanCycle<'a>,
    pub stacking: Stacking,
    /// Without one, the line is drawn at the plan's cycle time.
    pub takt: Option<Time>,
    /// The rows of each bar.
    pub thickness: i32,
    /// Whether the colours are those of the value classes.
    pub by_value: bool,
}

impl Yamazumi<'_> {
    fn limit(self) -> Time {
        self.takt.unwrap_or(self.shown.plan.cycle_time)
    }

    /// The first row is the scale.
    pub fn draw(self, canvas: &mut Canvas, stations: Range<usize>) {
        let PlanCycle {
            line,
            plan,
            evaluation,
            ..
        } = self.shown;
        let (width, _) = canvas.size();
        let limit = self.limit().to_f64();
        let bar = |k: usize| Bar::of(line, plan, evaluation, k, self.stacking);
        let bars: Vec<Bar> = stations.clone().map(bar).collect();
        let loads: Vec<String> = stations
            .clone()
            .zip(&bars)
            .map(|(k, bar)| self.load(k, bar))
            .collect();
        let labels: Vec<String> = stations.clone().map(|k| self.shown.label(k)).collect();
        let widest = |texts: &[String]| texts.iter().map(|it| width_of(it)).max().unwrap_or(0);
        let left = widest(&labels).min(WIDEST_LABEL.min(width / 5)) + 2;
        let scale = Scale {
            left,
            room: (width - left - widest(&loads).max(4) - 3).max(1),
            longest: bars
                .iter()
                .map(|bar| bar.end().max(bar.peak).max(bar.reach.unwrap_or(0.0)))
                .fold(limit, f64::max),
        };
        let word = self
            .takt
            .map_or("cycle", |_| standard_work::limit_name(line));
        canvas.text(left, 0, "0", FAINT);
        canvas.right(
            scale.x(limit) + 1,
            0,
            &format!("{word} {} ┐", approximate(limit)),
            WARM,
        );
        canvas.right(
            width - 1,
            0,
            match evaluation.times_vary() {
                _ if self.by_value => "added  load",
                true => "risk  load",
                false => "load",
            },
            FAINT,
        );
        for (row, k) in stations.enumerate() {
            let y = 1 + row as i32 * self.thickness;
            let mut canvas = canvas.part([0, y, width, self.thickness]);
            let is_selected = self.shown.is_selected(k);
            let label = format!(
                "{}{}",
                pointer(is_selected),
                self.shown.label_within(k, left - 2)
            );
            canvas.text(0, 0, &label, if is_selected { SELECTED } else { BOLD });
            canvas.hit([0, 0, width, self.thickness], Hit::Task(k, 0));
            self.bar(&mut canvas, scale, k, &bars[row]);
            let is_bottleneck = k + 1 == evaluation.metrics.bottleneck;
            let style = match (bars[row].exceeds(self.limit()), is_bottleneck) {
                (true, _) => ALARM,
                (false, true) => BOLD,
                (false, false) => PLAIN,
            };
            canvas.right(width - 1, 0, &loads[row], style);
            if is_bottleneck {
                canvas.text(width - 1, 0, "◀", style);
            }
        }
    }

    fn load(self, station: usize, bar: &Bar) -> String {
        let mark = if bar.exceeds(self.limit()) { "!" } else { "" };
        let load = format!("{mark}{}", against(bar.load, self.limit().to_f64())[0]);
        let PlanCycle {
            line,
            plan,
            evaluation,
            ..
        } = self.shown;
        if self.by_value {
            format!("{:>4.0}% {load:>5}", 100.0 * bar.value_added(line))
        } else if evaluation.times_vary() {
            format!(
                "{} {load:>5}",
                risks::chance(evaluation.overrun_risk(plan, station))
            )
        } else {
            load
        }
    }

    /// The value classes with their colours and signs, from `x` on.
    pub fn draw_key(self, canvas: &mut Canvas, mut x: i32) {
        for class in standard_work::classes(self.shown.line) {
            let name = standard_work::class_name(class).to_lowercase();
            x = canvas.text(
                x,
                0,
                &format!(" {}{name} ", sign(class)),
                theme::value(class, false),
            );
            x = canvas.text(x, 0, " ", PLAIN);
        }
    }

    fn bar(self, canvas: &mut Canvas, scale: Scale, station: usize, bar: &Bar) {
        let takt = scale.x(self.limit().to_f64());
        let mut reached = scale.left;
        let mut is_pale = station % 2 == 1;
        for (order, block) in bar.blocks.iter().enumerate() {
            let (from, to) = (scale.x(block.start), scale.x(block.end));
            for y in 0..self.thickness {
                canvas.fill(reached, y, from - reached, "░", FAINT);
            }
            let is_selected = self.shown.selected == Some((station, order));
            let style = self
                .tint(block, is_pale)
                .patch(if is_selected { MARKED } else { PLAIN });
            let rows = self.caption(block, to - from - 1);
            for y in 0..self.thickness {
                let text = rows.get(y as usize).map_or("", String::as_str);
                canvas.cell(from, y, to - from, &format!("▏{text}"), style);
            }
            canvas.hit(
                [from, 0, to - from, self.thickness],
                Hit::Task(station, order),
            );
            is_pale ^= to > from;
            reached = to;
        }
        reached = self.walking(canvas, bar, [reached, scale.x(bar.end())]);
        if self.stacking == Stacking::Mean {
            let is_over = bar.peak > self.limit().to_f64();
            let style = if is_over { WARM } else { FAINT };
            canvas.fill(reached, 0, scale.x(bar.peak) - reached, "·", style);
        }
        if let Some(reach) = bar.reach.filter(|_| !self.by_value) {
            let is_mean = self.stacking == Stacking::Mean;
            let from = if is_mean {
                scale.x(bar.peak).max(reached)
            } else {
                reached
            };
            let style = if reach > self.limit().to_f64() {
                WARM
            } else {
                ACCENT
            };
            for y in 0..self.thickness {
                canvas.fill(from, y, scale.x(reach) - from, "░", style);
            }
        }
        if bar.exceeds(self.limit()) {
            let excess = [takt, 0, (reached - takt).max(1), self.thickness];
            canvas.restyle(excess, theme::OVERLOAD);
        }
        if reached <= takt {
            for y in 0..self.thickness {
                let style = if bar.exceeds(self.limit()) {
                    theme::OVERLOAD
                } else {
                    WARM
                };
                canvas.text(takt, y, "│", style);
            }
        }
    }

    /// Returns where the bar ends.
    fn walking(self, canvas: &mut Canvas, bar: &Bar, [from, to]: [i32; 2]) -> i32 {
        if bar.walking == 0.0 {
            return from;
        }
        for y in 0..self.thickness {
            canvas.fill(from, y, to - from, "~", GOOD);
        }
        let time = approximate(bar.walking);
        if width_of(&time) + 2 <= to - from {
            canvas.centred(from, self.thickness / 2, to - from, &time, GOOD);
        }
        to
    }

    /// Where models do not differ in colour, the tasks that move do.
    fn tint(self, block: &Block, is_pale: bool) -> Style {
        let task = &self.shown.line.tasks[block.task];
        match block.model.filter(|_| self.shown.line.models.len() > 1) {
            _ if self.by_value => theme::value(task.value, is_pale),
            Some(model) => theme::shade(model, is_pale),
            None => theme::work(self.shown.move_of(task).is_some(), is_pale),
        }
    }

    /// The task's name with its marks, or its id; and in a thick bar, its time if a row is left.
    fn caption(self, block: &Block, width: i32) -> Vec<String> {
        let task = &self.shown.line.tasks[block.task];
        let id = self.shown.marked_id(block.task);
        let text = match task.name.as_str() {
            "" => &task.id,
            name => name,
        };
        let sign = if self.by_value { sign(task.value) } else { "" };
        let text = format!("{sign}{}{text}", self.shown.marks(block.task));
        if width < NARROWEST_NAME && width_of(&text) > width {
            return Vec::from_iter((width_of(&id) <= width).then_some(id));
        }
        let mut rows = wrap(&text, width);
        let last = self.thickness as usize - 1;
        let breaks_a_word = rows.join(" ") != text;
        if breaks_a_word {
            rows = vec![fit(&text, width)];
        } else if rows.len() > last {
            let rest = fit(&rows.split_off(last).join(" "), width);
            rows.push(rest);
        }
        let time = approximate(block.end - block.start);
        rows.extend((width_of(&time) <= width).then_some(time));
        rows
    }
}

/// So that not only colour tells the classes apart.
fn sign(class: Option<ValueClass>) -> &'static str {
    match class {
        Some(ValueClass::Added) => "+",
        Some(ValueClass::Necessary) => "=",
        Some(ValueClass::Waste) => "×",
        None => "",
    }
}
