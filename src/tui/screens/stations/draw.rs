//! Lays a plan out on the Stations screen: a headline, the yamazumi, and what there is room for.

use ratatui::style::Style;

use super::forms::Form;
use super::moving::Moving;
use super::panes;
use super::views::{Bars, Pane, Views};
use crate::balance::yamazumi::Stacking;
use crate::balance::{Balance, LoadRule, by_hand};
use crate::line::text::{approximate, counted};
use crate::report::standing::{self, is_mixed};
use crate::report::{standard_work, summary};
use crate::tui::canvas::{Canvas, width_of, wrap};
use crate::tui::model::record::Record;
use crate::tui::model::view::View;
use crate::tui::theme::{ALARM, BOLD, FAINT, PLAIN, WARM};
use crate::tui::widgets::plan_cycle::PlanCycle;
use crate::tui::widgets::yamazumi::Yamazumi;
use crate::tui::widgets::{idle_map, top_view};

/// From this height on, the line and a table are both shown, each in a frame.
const TALL: i32 = 34;
/// From this width on, the idle times of a mixed line stand beside its bars unasked.
const WIDE: i32 = 140;
const TABLE_ROWS: i32 = 7;
/// The frame and the scale.
const ROWS_AROUND_BARS: i32 = 3;
const THICKEST_BAR: i32 = 3;
const MOST_EFFECT_ROWS: usize = 3;
const NARROWEST_IDLE_MAP: i32 = 13;

pub(super) struct Picture<'a> {
    pub record: &'a Record,
    pub balance: &'a Balance,
    pub shown: PlanCycle<'a>,
    pub views: Views,
    pub moving: Option<&'a Moving>,
    pub is_playing: bool,
}

impl Picture<'_> {
    pub fn draw(&self, canvas: &mut Canvas, view: View) {
        let (width, height) = canvas.size();
        let is_tall = height >= TALL;
        let frame = if is_tall { 2 } else { 0 };
        let (text, style) = self.headline();
        let headline = wrap(&text, width - 2).len().min(MOST_EFFECT_ROWS) as i32;
        canvas
            .part([0, 0, width, headline])
            .paragraph(1, 0, &text, style);
        if let Some(form) = Form::of(self.shown, self.views).filter(|_| self.moving.is_none()) {
            let mut canvas = canvas.part([0, headline, width, height - headline]);
            return self.draw_with_form(&mut canvas, view, &form);
        }
        let (has_line, table) = self.panes(is_tall);
        let task_rows = i32::from(has_line || table.is_some() || is_tall);
        let room = height - headline - task_rows;
        let table_rows = table.map_or(0, |_| (TABLE_ROWS + frame).min(room / 2));
        let line_rows = if has_line {
            self.line_rows(room - table_rows, frame)
        } else {
            0
        };
        let (bars_rows, thickness) = self.bars_rows(room - table_rows - line_rows);
        let mut y = headline;
        let mut next = |rows: i32| {
            y += rows;
            [0, y - rows, width, rows]
        };
        self.draw_loads(&mut canvas.part(next(bars_rows)), view, thickness);
        panes::task_row(&mut canvas.part(next(task_rows)), self.shown, self.balance);
        if has_line {
            self.draw_line(&mut canvas.part(next(line_rows)), is_tall);
        }
        let Some(table) = table else { return };
        let title = if table == Pane::Change {
            "Before and after"
        } else {
            "Figures"
        };
        let mut canvas = if is_tall {
            canvas.panel(next(table_rows), title, "")
        } else {
            canvas.part(next(table_rows))
        };
        if table == Pane::Change {
            panes::change(&mut canvas, self.record, self.balance);
        } else {
            panes::figures(&mut canvas, self.record);
        }
    }

    /// The form comes first. The bars stand above it, if they can all be seen.
    fn draw_with_form(&self, canvas: &mut Canvas, view: View, form: &Form) {
        let (width, height) = canvas.size();
        let spare = height - form.rows();
        let (bars_rows, thickness) = self.bars_rows(spare);
        let has_bars = spare >= self.shown.plan.stations.len() as i32 + ROWS_AROUND_BARS;
        let y = if has_bars { bars_rows } else { 0 };
        if has_bars {
            self.draw_loads(&mut canvas.part([0, 0, width, y]), view, thickness);
        }
        let mark = view.marked_if_stale(self.record, "");
        form.draw(
            &mut canvas.part([0, y, width, height - y]),
            &mark,
            self.limit_name(),
        );
    }

    /// What the line at the end of the cycle is called.
    fn limit_name(&self) -> &'static str {
        let line = self.shown.line;
        match self.balance.takt(line) {
            Some(takt) if takt == self.shown.plan.cycle_time => standard_work::limit_name(line),
            _ => "cycle",
        }
    }

    /// The bottleneck; during a move, what the chosen place would do.
    fn headline(&self) -> (String, Style) {
        if let Some(moving) = self.moving {
            return moving.effect();
        }
        let line = self.record.line();
        let takt = self.balance.takt(line);
        let is_late = takt.is_some_and(|takt| self.balance.metrics.max_load > takt.to_f64());
        let text = standing::bottleneck(line, self.balance);
        (text, if is_late { ALARM } else { BOLD })
    }

    /// Whether the line is drawn from above, and which table is shown.
    fn panes(&self, is_tall: bool) -> (bool, Option<Pane>) {
        match self.views.pane {
            _ if self.moving.is_some() && !is_tall => (true, None),
            Pane::Nothing => (self.moving.is_some(), None),
            table @ (Pane::Change | Pane::Figures) => (is_tall, Some(table)),
            Pane::Line | Pane::Idle | Pane::Combination | Pane::Capacity | Pane::Equipment => {
                (true, is_tall.then_some(Pane::Figures))
            }
        }
    }

    /// The line gets the rows that the yamazumi can spare, as far as it can use them.
    fn line_rows(&self, room: i32, frame: i32) -> i32 {
        let plan = self.shown.plan;
        let rows_for = |task_rows: i32| top_view::height(plan, task_rows) + frame;
        let stations = plan.stations.len() as i32;
        let thick = 2 * stations + ROWS_AROUND_BARS;
        let bars = if thick + rows_for(1) <= room {
            thick
        } else {
            stations + ROWS_AROUND_BARS
        };
        let most = if plan.layout.is_two_sided() { 3 } else { 7 };
        let fitting =
            (1..=self.shown.most_tasks().min(most)).rfind(|&it| bars + rows_for(it) <= room);
        rows_for(fitting.unwrap_or(1)).min(room - ROWS_AROUND_BARS - 1)
    }

    /// The rows of the yamazumi and of each bar. They leave room for any plan that may be drawn in
    /// this one's place, so that nothing jumps.
    fn bars_rows(&self, room: i32) -> (i32, i32) {
        let before = self
            .balance
            .before
            .as_ref()
            .map_or(0, |plan| plan.stations.len());
        let now = self.shown.plan.stations.len() + usize::from(self.moving.is_some());
        let count = before.max(now) as i32;
        let thickness = ((room - ROWS_AROUND_BARS) / count).clamp(1, THICKEST_BAR);
        (room.min(count * thickness + ROWS_AROUND_BARS), thickness)
    }

    fn draw_line(&self, canvas: &mut Canvas, is_framed: bool) {
        let plan = self.shown.plan;
        let focus = match self.moving {
            Some(moving) => Some(moving.chosen()),
            None => (self.shown.selected_task()).and_then(|task| by_hand::place_of(plan, &task.id)),
        };
        let marks = |target| self.moving?.mark(target);
        if !is_framed {
            return top_view::draw(canvas, self.shown, focus, &marks);
        }
        let title = if is_mixed(plan) {
            format!("From above, in {}", self.cycle())
        } else {
            "From above".into()
        };
        top_view::draw(&mut canvas.framed(&title, ""), self.shown, focus, &marks);
        let (width, height) = canvas.size();
        if self.shown.line.has_standard_work() {
            let pieces = counted(self.balance.metrics.work_in_process, "piece");
            let machine = format!("{} machine · ", standard_work::MACHINE);
            let machine = if self.shown.line.has_machines() {
                &machine
            } else {
                ""
            };
            canvas.right(
                width - 1,
                height - 1,
                &format!(" {machine}{pieces} in process "),
                FAINT,
            );
        }
        let mut stations = plan.stations.iter();
        if stations.any(|station| !station.front.is_empty() && !station.back.is_empty()) {
            let y = height - 1;
            let x = canvas.text(2, y, " │", WARM);
            canvas.text(x, y, " one operator, both legs ", FAINT);
        }
    }

    fn cycle(&self) -> String {
        let playing = if self.is_playing { " ▶" } else { "" };
        let cycles = self.shown.plan.sequence.len();
        format!("cycle {} of {cycles}{playing}", self.shown.cycle + 1)
    }

    /// The plan whose loads are drawn, if it is not the one on show, and what to call it.
    fn other_plan(&self) -> Option<(&'static str, PlanCycle<'_>)> {
        if let Some(moving) = self.moving {
            return Some(("After the move", moving.preview(self.shown)?));
        }
        let change = self
            .record
            .change()
            .filter(|_| self.views.bars == Bars::Before)?;
        let before = PlanCycle {
            plan: &change.before,
            evaluation: &change.evaluation,
            cycle: 0,
            selected: (self.shown.selected_task()).and_then(|task| change.before.find(&task.id)),
            ..self.shown
        };
        Some(("Before", before))
    }

    fn draw_loads(&self, canvas: &mut Canvas, view: View, thickness: i32) {
        let (width, height) = canvas.size();
        let other = self.other_plan();
        let (name, shown) = other.unwrap_or(("Yamazumi", self.shown));
        let count = shown.plan.stations.len();
        let rows = (height - ROWS_AROUND_BARS) / thickness;
        let (selected, _) = shown.selected.unwrap_or_default();
        let stations = canvas.scrolls().visible("loads", selected, count, rows);
        let is_unasked = width >= WIDE && is_mixed(shown.plan) && self.views.pane != Pane::Nothing;
        let map_width = match self.views.pane {
            Pane::Idle => width * 2 / 5,
            _ if is_unasked => width / 4,
            _ => 0,
        }
        .min((idle_map::full_width(shown) + 2).max(NARROWEST_IDLE_MAP));
        let is_overloaded = self.shown.plan.load_rule == LoadRule::None && self.record.is_by_hand();
        let warning = if is_overloaded { "OVERLOADED · " } else { "" };
        let is_before = other.is_some() && self.moving.is_none();
        let (title, status) = if is_before {
            let operators = counted(shown.evaluation.metrics.operators, "operator");
            (format!("Before · {operators}"), String::new())
        } else {
            let answer = summary::answer(self.record.line(), self.balance);
            (
                format!("{warning}{}", view.named(self.record, answer)),
                view.status(self.record),
            )
        };
        let mut chart = canvas.part([0, 0, width - map_width, height]);
        let yamazumi = Yamazumi {
            shown,
            stacking: self.views.stacking(shown),
            takt: self.balance.takt(shown.line),
            thickness,
            by_value: self.views.bars == Bars::Value,
        };
        yamazumi.draw(&mut chart.framed(&title, &status), stations.clone());
        let mut caption = format!("{name}{}", self.describe(yamazumi));
        if stations.len() < count {
            caption = format!(
                "{caption} · {}–{} of {count}",
                stations.start + 1,
                stations.end
            );
        }
        lower_edge(&mut chart, &caption, yamazumi);
        if map_width > 0 {
            let by_cycle = is_mixed(shown.plan) && map_width > 22;
            let title = if by_cycle {
                "Idle time by cycle"
            } else {
                "Idle time"
            };
            let mut inside = canvas.panel([width - map_width, 0, map_width, height], title, "");
            idle_map::draw_spaced(&mut inside, shown, stations, thickness);
        }
        // Its stations are not those that a click would select.
        if is_before {
            canvas.ignore_mouse();
        }
    }

    fn describe(
        &self,
        Yamazumi {
            shown,
            stacking,
            by_value,
            ..
        }: Yamazumi,
    ) -> String {
        let has_waits = matches!(stacking, Stacking::Cycle(_) | Stacking::Worst);
        let waits = if has_waits && shown.plan.layout.is_two_sided() {
            " · ░ forced wait"
        } else {
            ""
        };
        let bars = match stacking {
            _ if by_value => " by value".into(),
            _ if !is_mixed(shown.plan) => String::new(),
            Stacking::Mean => ": mean by demand ··· worst".into(),
            Stacking::Worst => ": each station's worst cycle".into(),
            Stacking::Model(model) => format!(": model {}, ] next", shown.line.models[model].name),
            Stacking::Cycle(_) => format!(": {}, ] next", self.cycle()),
        };
        let spread = if shown.evaluation.times_vary() && !by_value {
            format!(" · ░ spread at {} risk", shown.plan.shown_risk(shown.line))
        } else {
            String::new()
        };
        bars + waits + &spread
    }
}

/// What the bars are, and the figures of their evenness or their key, as far as there is room.
fn lower_edge(canvas: &mut Canvas, caption: &str, yamazumi: Yamazumi) {
    let shown = yamazumi.shown;
    let (width, height) = canvas.size();
    let mut edge = canvas.part([1, height - 1, width - 2, 1]);
    let end = edge.text(0, 0, &format!(" {caption} "), BOLD);
    if yamazumi.by_value {
        return yamazumi.draw_key(&mut edge, end);
    }
    let metrics = &shown.evaluation.metrics;
    let range = standing::loads(shown.line, shown.plan, metrics);
    let index = approximate(metrics.smoothness_index);
    let forms = [
        format!(" loads {range} · smoothness index {index} "),
        format!(" {range} · smoothness {index} "),
        format!(" {range} "),
    ];
    if let Some(figures) = forms.iter().find(|it| end + width_of(it) <= width - 2) {
        edge.right(width - 2, 0, figures, PLAIN);
    }
}
