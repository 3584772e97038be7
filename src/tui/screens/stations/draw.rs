//! Draws a plan on the Stations screen.

use super::moving::Moving;
use crate::balance::{LoadRule, by_hand};
use crate::line::Task;
use crate::line::text::decimal;
use crate::report::summary;
use crate::tui::canvas::{Canvas, fit, width_of, wrap};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{self, BOLD, FAINT, PLAIN};
use crate::tui::widgets::plan_cycle::PlanCycle;
use crate::tui::widgets::{brief, idle_map, top_view, yamazumi};

/// A lower window has no room for the panel of figures.
const HEIGHT_FOR_FIGURES: i32 = 34;
const FIGURES_ROWS: i32 = 7;
const MOST_EFFECT_ROWS: usize = 3;
/// No row is wide enough for the times of more models.
const MOST_MODELS: usize = 20;
const NARROWEST_IDLE_MAP: i32 = 13;

pub(super) struct Picture<'a> {
    pub record: &'a Record,
    pub shown: PlanCycle<'a>,
    pub moving: Option<&'a Moving>,
    pub is_playing: bool,
}

impl Picture<'_> {
    pub fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let figures_rows = if height >= HEIGHT_FOR_FIGURES {
            FIGURES_ROWS
        } else {
            0
        };
        let bottom = height - figures_rows;
        let top = self.top_view_rows(bottom).min(height - 4);
        self.draw_top_view(&mut canvas.part([0, 0, width, top]), view);
        let mut rows = 1;
        if let Some((effect, style)) = self.moving.map(Moving::effect) {
            rows = wrap(&effect, width - 2).len().min(MOST_EFFECT_ROWS) as i32;
            canvas
                .part([0, top, width, rows])
                .paragraph(1, 0, &effect, style);
        } else if let Some(task) = self.shown.selected_task() {
            task_row(&mut canvas.part([0, top, width, rows]), self.shown, task);
        }
        self.draw_loads(&mut canvas.part([0, top + rows, width, bottom - top - rows]));
        if figures_rows > 0 {
            figures(
                &mut canvas.panel([0, bottom, width, figures_rows], "Figures", ""),
                self.record,
            );
        }
    }

    /// The top view gets the rows that the yamazumi can spare, as far as it can use them.
    fn top_view_rows(&self, room: i32) -> i32 {
        let plan = self.shown.plan;
        let bars = (plan.stations.len() as i32 + 3).min(room / 2);
        let task_rows = self
            .shown
            .most_tasks()
            .min(if plan.layout.is_two_sided() { 3 } else { 7 });
        (room - bars - 1)
            .min(top_view::height(plan, task_rows) + 2)
            .max(top_view::height(plan, 1) + 2)
    }

    fn draw_top_view(&self, canvas: &mut Canvas, view: View) {
        let plan = self.shown.plan;
        let is_overloaded = plan.load_rule == LoadRule::None && self.record.by_hand;
        let warning = if is_overloaded { "OVERLOADED · " } else { "" };
        let title = format!("{warning}{}", view.title(self.record));
        let focus = match self.moving {
            Some(moving) => Some(moving.chosen()),
            None => self
                .shown
                .selected_task()
                .and_then(|task| by_hand::place_of(plan, &task.id)),
        };
        let mut inside = canvas.framed(&title, &view.status(self.record));
        top_view::draw(&mut inside, self.shown, focus, &|target| {
            self.moving?.mark(target)
        });
        caption(canvas, self.shown);
    }

    /// The yamazumi and the idle map; during a move, as they would be.
    fn draw_loads(&self, canvas: &mut Canvas) {
        let (width, height) = canvas.size();
        let (name, shown) = match self.moving.and_then(|moving| moving.preview(self.shown)) {
            Some(preview) => ("After the move", preview),
            None => ("Yamazumi", self.shown),
        };
        let cycles = shown.plan.sequence.len();
        let title = if cycles > 1 {
            let playing = if self.is_playing { " ▶" } else { "" };
            format!("{name}, cycle {} of {cycles}{playing}", shown.cycle + 1)
        } else {
            name.into()
        };
        let count = shown.plan.stations.len();
        let (selected, _) = shown.selected.unwrap_or_default();
        let stations = canvas
            .scrolls()
            .visible("loads", selected, count, height - 3);
        let mut remarks = Vec::new();
        if shown.plan.layout.is_two_sided() {
            remarks.push("░ forced wait".to_owned());
        }
        if stations.len() < count {
            remarks.push(format!(
                "{}–{} of {count}",
                stations.start + 1,
                stations.end
            ));
        }
        let map_width = (idle_map::full_width(shown) + 2)
            .min(width * 2 / 5)
            .max(NARROWEST_IDLE_MAP);
        let mut inside = canvas.panel(
            [0, 0, width - map_width, height],
            &title,
            &remarks.join(" · "),
        );
        yamazumi::draw(&mut inside, shown, stations.clone());
        let title = if cycles > 1 && map_width > 22 {
            "Idle time by cycle"
        } else {
            "Idle time"
        };
        let mut inside = canvas.panel([width - map_width, 0, map_width, height], title, "");
        idle_map::draw(&mut inside, shown, stations);
    }
}

/// The main figures and the legend, on the panel's lower edge.
fn caption(canvas: &mut Canvas, shown: PlanCycle) {
    let (width, height) = canvas.size();
    let metrics = &shown.evaluation.metrics;
    let moved = shown
        .moves
        .map(|moves| format!(" · {} moved (*)", moves.len()))
        .unwrap_or_default();
    let z = metrics
        .z
        .map(|z| format!(" · Z {}", decimal(z, 4)))
        .unwrap_or_default();
    let figures = format!(
        " efficiency {}%{z} · max idle {}{moved} ",
        decimal(100.0 * metrics.efficiency, 1),
        brief(metrics.max_idle.to_f64(), 5)
    );
    canvas
        .part([1, height - 1, width - 2, 1])
        .right(width - 2, 0, &figures, PLAIN);
    let legend = " one operator, both legs ";
    let mut stations = shown.plan.stations.iter();
    let crosses = stations.any(|station| !station.front.is_empty() && !station.back.is_empty());
    if crosses && width_of(legend) + width_of(&figures) + 5 < width {
        let x = canvas.text(2, height - 1, " │", theme::WARM);
        canvas.text(x, height - 1, legend, FAINT);
    }
}

/// The selected task, with its time for each model and, after a rebalance, where it came from.
fn task_row(canvas: &mut Canvas, shown: PlanCycle, task: &Task) {
    let name = format!("{} {}", task.id, fit(&task.name, canvas.size().0 / 3));
    let mut x = canvas.text(1, 0, &name, BOLD);
    if task.station.is_some() {
        x = canvas.text(x, 0, " (• fixed here)", PLAIN);
    }
    if let Some(moved) = shown.move_of(task) {
        let from = shown.plan.label(moved.from.saturating_sub(1));
        x = canvas.text(x, 0, &format!(" (* from {from})"), PLAIN);
    }
    for model in shown.evaluation.models().into_iter().take(MOST_MODELS) {
        x = canvas.text(x + 1, 0, &shown.line.models[model].name, theme::tint(model));
        x = canvas.text(x + 1, 0, &task.time(model).to_string(), PLAIN);
    }
}

fn figures(canvas: &mut Canvas, record: &Record) {
    let (width, height) = canvas.size();
    for ((name, value), place) in summary::facts(record.line(), &record.outcome)
        .iter()
        .filter(|fact| fact.0 != "Search")
        .zip(0..)
    {
        let mut column = canvas.part([place / height * (width / 2), place % height, width / 2, 1]);
        column.text(1, 0, name, FAINT);
        column.text(14, 0, value, PLAIN);
    }
}
