//! The standard work combination table: a row for each task of one operator, on a time axis.

use ratatui::style::Style;

use super::plan_cycle::PlanCycle;
use super::scale::Scale;
use crate::balance::combination::{Combination, Step};
use crate::line::Time;
use crate::line::text::approximate;
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of};
use crate::tui::theme::{ACCENT, ALARM, BOLD, FAINT, GOOD, PLAIN, SELECTED, WARM};

const BY_HAND: (&str, Style) = ("█", ACCENT);
const MACHINE: (&str, Style) = ("╌", PLAIN);
const WALKING: (&str, Style) = ("~", GOOD);
const WAITING: (&str, Style) = ("═", WARM);
const HEADERS: [&str; 3] = ["Hand", "Auto", "Walk"];
const TIME_WIDTH: i32 = 6;
const WIDEST_NAME: i32 = 30;
/// The headers and the totals.
const OTHER_ROWS: i32 = 2;

pub(in crate::tui) struct CombinationTable<'a> {
    pub shown: PlanCycle<'a>,
    pub station: usize,
    pub model: usize,
    table: Combination,
}

impl<'a> CombinationTable<'a> {
    pub fn of(shown: PlanCycle<'a>, station: usize, model: usize) -> Self {
        Self {
            shown,
            station,
            model,
            table: Combination::of(shown.line, shown.plan, shown.evaluation, station, model),
        }
    }

    /// The rows that the station with the most tasks needs, with each walk on a row of its own.
    pub fn rows(&self) -> i32 {
        2 * self.shown.most_tasks() + OTHER_ROWS
    }

    /// `limit` names the end of the cycle.
    pub fn draw(&self, canvas: &mut Canvas, limit: &str) {
        let (width, height) = canvas.size();
        let steps = &self.table.steps;
        let pitch = if height >= 2 * steps.len() as i32 + OTHER_ROWS {
            2
        } else {
            1
        };
        let names_end = (width / 4).min(WIDEST_NAME);
        let left = names_end + TIME_WIDTH * HEADERS.len() as i32 + 1;
        let scale = Scale {
            left,
            room: (width - left - 1).max(1),
            longest: self.table.cycle.max(self.table.end()).to_f64(),
        };
        let times = |canvas: &mut Canvas, y: i32, texts: [String; 3], style: Style| {
            for (text, column) in texts.iter().zip(1..) {
                canvas.right(names_end + TIME_WIDTH * column, y, text, style);
            }
        };
        canvas.text(1, 0, "Task", BOLD);
        times(canvas, 0, HEADERS.map(String::from), BOLD);
        canvas.text(left, 0, "0", FAINT);
        let cycle = self.table.cycle.to_f64();
        let is_parallel = self.table.cycle != self.shown.plan.cycle_time;
        let limit = if is_parallel { "cycle" } else { limit };
        canvas.right(
            scale.x(cycle) + 1,
            0,
            &format!("{limit} {} ┐", approximate(cycle)),
            WARM,
        );

        let (_, selected) = self.shown.selected.unwrap_or_default();
        let fitting = (height - OTHER_ROWS) / pitch;
        let visible = canvas
            .scrolls()
            .visible("combination", selected, steps.len(), fitting);
        let last = 1 + visible.len() as i32 * pitch;
        for y in 1..=last {
            canvas.text(scale.x(cycle), y, "│", WARM);
        }
        for (order, row) in visible.zip(0..) {
            let (step, y) = (&steps[order], 1 + row * pitch);
            let task = &self.shown.line.tasks[step.task];
            let name = fit(&format!("{} {}", task.id, task.name), names_end - 1);
            let style = if order == selected { SELECTED } else { PLAIN };
            canvas.text(
                0,
                y,
                &format!("{}{}", pointer(order == selected), name.trim_end()),
                style,
            );
            times(
                canvas,
                y,
                [step.manual, step.unattended, step.walk].map(cell),
                PLAIN,
            );
            self.draw_step(canvas, scale, step, [y, y + pitch - 1]);
            canvas.hit([0, y, width, pitch], Hit::Task(self.station, order));
        }
        canvas.text(1, last, "Total", BOLD);
        // Machines run side by side, so their times have no sum.
        let totals = [
            self.table.total(|it| it.manual),
            Time::ZERO,
            self.table.total(|it| it.walk),
        ];
        times(canvas, last, totals.map(cell), BOLD);
        self.draw_waiting(canvas, scale, last);
    }

    fn draw_step(&self, canvas: &mut Canvas, scale: Scale, step: &Step, [y, below]: [i32; 2]) {
        for lap in self.table.machine_laps(step) {
            stretch(canvas, scale, y, lap, MACHINE);
        }
        stretch(canvas, scale, below, [step.done(), step.arrives()], WALKING);
        stretch(canvas, scale, y, [step.start, step.done()], BY_HAND);
    }

    fn draw_waiting(&self, canvas: &mut Canvas, scale: Scale, y: i32) {
        let (end, cycle) = (self.table.end(), self.table.cycle);
        let (text, style) = match self.table.waiting().to_f64() {
            0.0 => ("no wait".into(), FAINT),
            time if time > 0.0 => (format!("waits {}", approximate(time)), WARM),
            time => (format!("! {} over", approximate(-time)), ALARM),
        };
        stretch(canvas, scale, y, [end, cycle], WAITING);
        let (from, to) = (scale.x(end.min(cycle).to_f64()), scale.x(cycle.to_f64()));
        if from - width_of(&text) > scale.left {
            canvas.right(from - 1, y, &text, style);
        } else {
            canvas.centred(from, y, to - from, &format!(" {text} "), style);
        }
    }

    pub fn draw_key(canvas: &mut Canvas, y: i32) {
        let names = [" by hand ", " machine ", " walking ", " waiting "];
        let mut x = 1;
        for ((symbol, style), name) in [BY_HAND, MACHINE, WALKING, WAITING].into_iter().zip(names) {
            x = canvas.text(x, y, &format!(" {symbol}{symbol}"), style);
            x = canvas.text(x, y, name, FAINT);
        }
    }
}

fn cell(time: Time) -> String {
    match time {
        Time::ZERO => String::new(),
        _ => super::brief(time.to_f64(), TIME_WIDTH as usize - 1),
    }
}

/// However short it is, a stretch gets a column.
fn stretch(
    canvas: &mut Canvas,
    scale: Scale,
    y: i32,
    times: [Time; 2],
    (symbol, style): (&str, Style),
) {
    if times[0] < times[1] {
        let [from, to] = times.map(|time| scale.x(time.to_f64()));
        canvas.fill(
            from.min(to - 1).max(scale.left),
            y,
            (to - from).max(1),
            symbol,
            style,
        );
    }
}
