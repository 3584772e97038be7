//! The line seen from above: a U or a straight line of stations, with the model at each point.

use ratatui::style::Style;
use ratatui::widgets::BorderType;

use super::{brief, positions};
use crate::balance::by_hand::Target;
use crate::balance::{Evaluation, Move, Plan};
use crate::line::{Layout, Line};
use crate::tui::canvas::{Canvas, Hit, Scroll, fit, width_of};
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, KEY, PLAIN, SELECTED, WARM};

pub(super) const MARGIN: i32 = 4;
const NARROWEST: i32 = 11;
const WIDEST: i32 = 34;

/// A place to which the task being moved could go: its mark, and whether it is the one chosen.
pub(in crate::tui) type Marks<'a> = &'a dyn Fn(Target) -> Option<(&'static str, Style)>;

/// One cycle of a plan, and what is selected in it.
#[derive(Clone, Copy)]
pub(in crate::tui) struct View<'a> {
    pub line: &'a Line,
    pub plan: &'a Plan,
    pub evaluation: &'a Evaluation,
    pub cycle: usize,
    /// A station, and one of its tasks in working order.
    pub selected: Option<(usize, usize)>,
    /// The tasks that a rebalance has moved.
    pub moves: Option<&'a [Move]>,
}

impl View<'_> {
    pub(super) fn is_overloaded(&self, station: usize) -> bool {
        self.evaluation.loads[station][self.cycle] > self.plan.capacity(station)
    }

    /// A task's id, with a dot if it is fixed to its station and a star if it has moved.
    pub(super) fn id(&self, task: usize) -> String {
        let task = &self.line.tasks[task];
        let star = if self
            .moves
            .unwrap_or_default()
            .iter()
            .any(|moved| moved.id == task.id)
        {
            "*"
        } else {
            ""
        };
        format!(
            "{}{}{star}",
            task.id,
            if task.station.is_some() { "•" } else { "" }
        )
    }

    /// Lists some of a station's tasks: one to a row with its name if they fit so, else just the ids.
    pub(super) fn tasks(&self, canvas: &mut Canvas, station: usize, orders: &[usize]) {
        let (width, rows) = canvas.size();
        let named = orders.len() as i32 <= rows && width >= 13;
        let chosen = self
            .selected
            .filter(|selected| selected.0 == station)
            .and_then(|selected| orders.iter().position(|&order| order == selected.1));
        let text = |order: usize| {
            let task = self.evaluation.placed_tasks[station][order].task;
            fit(
                format!(
                    "{} {}",
                    self.id(task),
                    if named {
                        &self.line.tasks[task].name
                    } else {
                        ""
                    }
                )
                .trim_end(),
                width,
            )
        };
        let lay_out = |first: usize| {
            let (mut x, mut y, mut places) = (0, 0, Vec::new());
            for (index, &order) in orders.iter().enumerate().skip(first) {
                let needed =
                    width_of(&text(order)) + i32::from(y == rows - 1 && index + 1 < orders.len());
                if x > 0 && (named || x + needed > width) {
                    (x, y) = (0, y + 1);
                }
                if y >= rows {
                    break;
                }
                places.push((x, y));
                x += width_of(&text(order)) + 1;
            }
            places
        };
        let first = chosen
            .filter(|&chosen| chosen >= lay_out(0).len())
            .unwrap_or(0);
        let places = lay_out(first);
        for (&(x, y), (index, &order)) in places.iter().zip(orders.iter().enumerate().skip(first)) {
            let end = canvas.text(
                x,
                y,
                &text(order),
                if chosen == Some(index) {
                    SELECTED
                } else {
                    PLAIN
                },
            );
            canvas.hit([x, y, end - x, 1], Hit::Task(station, order));
        }
        if places.len() < orders.len() {
            canvas.text(width - 1, rows - 1, "…", FAINT);
        }
    }
}

/// The rows that the drawing needs, with so many rows of tasks on each leg.
pub(in crate::tui) fn height(plan: &Plan, task_rows: i32) -> i32 {
    match plan.layout {
        Layout::U => 2 * task_rows + 5,
        Layout::Straight => task_rows + 3,
        Layout::TwoSided => 2 * task_rows + 1,
        Layout::TwoSidedU => 4 * task_rows + 3,
    }
}

/// With a scroll, a long line shows the part around `focus`; without, it takes a denser form.
pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    view: View,
    scroll: Option<(&Scroll, Target)>,
    marks: Marks,
) {
    if view.plan.layout.is_two_sided() {
        return positions::draw(canvas, view, scroll, marks);
    }
    let ((width, rows), is_u, stations) = (
        canvas.size(),
        view.plan.layout == Layout::U,
        view.plan.stations.len(),
    );
    let new_station = marks(Target::Leg {
        station: stations,
        back: false,
    });
    let room =
        width - MARGIN - if is_u { 0 } else { MARGIN } - if new_station.is_some() { 6 } else { 0 };
    if rows < height(view.plan, 1) || (scroll.is_none() && room / (stations as i32) < 8) {
        return dense(canvas, view);
    }
    let fitting = if scroll.is_some() && room / (stations as i32) < 9 {
        room / NARROWEST
    } else {
        stations as i32
    }
    .max(1);
    let visible = match scroll {
        Some((scroll, Target::Leg { station, .. })) => {
            scroll.window(station.min(stations - 1), stations, fitting)
        }
        _ => 0..stations,
    };
    let most_tasks = view
        .evaluation
        .placed_tasks
        .iter()
        .map(Vec::len)
        .max()
        .unwrap_or(1) as i32;
    let task_rows = (1..=most_tasks)
        .rev()
        .find(|&task_rows| height(view.plan, task_rows) <= rows)
        .unwrap_or(1);
    let mut canvas = canvas.part([
        0,
        (rows - height(view.plan, task_rows)) / 2,
        width,
        height(view.plan, task_rows),
    ]);
    let mut floor = Floor {
        canvas: &mut canvas,
        view,
        marks,
        pitch: (room / fitting).min(WIDEST),
        task_rows,
    };
    let end = MARGIN + floor.pitch * visible.len() as i32;
    floor.flow(end, visible.start, stations - visible.end);
    visible
        .clone()
        .zip(0..)
        .for_each(|(station, place)| floor.station(station, MARGIN + place * floor.pitch));
    if let Some((mark, style)) = new_station.filter(|_| visible.end == stations) {
        let x = end + if is_u { 0 } else { MARGIN };
        canvas.text(x, task_rows + 2, &format!("{mark}new"), style);
        canvas.hit(
            [x, 0, 6, rows],
            Hit::Target(Target::Leg {
                station: stations,
                back: false,
            }),
        );
    }
}

struct Floor<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    view: View<'a>,
    marks: Marks<'a>,
    pitch: i32,
    task_rows: i32,
}

impl Floor<'_, '_> {
    /// The way of the work pieces, and how many stations lie out of view on either side.
    fn flow(&mut self, end: i32, before: usize, after: usize) {
        let (is_u, back) = (self.view.plan.layout == Layout::U, self.task_rows + 4);
        self.canvas
            .fill(3, 1, end - 3 - i32::from(is_u && after == 0), "─", ACCENT);
        self.canvas
            .text(0, 1, if before == 0 { " in" } else { "  …" }, KEY);
        if is_u {
            self.canvas.fill(3, back, end - 4, "─", ACCENT);
            self.canvas
                .text(0, back, if before == 0 { "out" } else { "  …" }, KEY);
        } else if after == 0 {
            self.canvas.text(end - 1, 1, "▶out", KEY);
        }
        if before > 0 {
            self.canvas
                .text(0, self.task_rows + 2, &format!("‹{before}"), FAINT);
        }
        if after > 0 {
            self.canvas.right(
                self.canvas.size().0,
                self.task_rows + 2,
                &format!("{after}›"),
                FAINT,
            );
        }
    }

    fn station(&mut self, k: usize, x: i32) {
        let View {
            plan,
            evaluation,
            cycle,
            selected,
            ..
        } = self.view;
        let (width, middle, is_u) = (self.pitch - 1, self.task_rows + 2, plan.layout == Layout::U);
        let at_turn = is_u && k + 1 == plan.stations.len();
        let legs = [false, true].map(|back| {
            (0..evaluation.placed_tasks[k].len())
                .filter(|&order| evaluation.placed_tasks[k][order].back == back)
                .collect::<Vec<_>>()
        });
        self.canvas
            .hit([x, 0, width, 2 * middle + 1], Hit::Task(k, 0));
        self.canvas.text(x - 1, 1, "▶", ACCENT);
        self.leg(
            k,
            false,
            &legs[0],
            [x, 0, width, if at_turn { 2 * middle + 1 } else { middle }],
        );
        if is_u {
            self.canvas.text(x - 1, middle + 2, "◀", ACCENT);
        }
        if is_u && !at_turn {
            self.leg(k, true, &legs[1], [x, middle + 1, width, middle]);
        }
        let crosses = legs.iter().all(|leg| !leg.is_empty());
        if crosses {
            self.canvas.text(x + width - 2, middle - 1, "┬", WARM);
            self.canvas.text(x + width - 2, middle, "│", WARM);
            self.canvas.text(x + width - 2, middle + 1, "┴", WARM);
        }
        let (crew, over) = (plan.stations[k].operators, self.view.is_overloaded(k));
        let name = format!(
            "{}{}",
            plan.label(k),
            if crew > 1 {
                format!("×{crew}")
            } else {
                String::new()
            }
        );
        let (x, y, room) = if at_turn {
            (x + 1, 2 * middle - 1, width - 2)
        } else {
            (x, middle, width - if crosses { 2 } else { 0 })
        };
        let end = self.canvas.text(
            x,
            y,
            &fit(&name, room),
            if selected.is_some_and(|selected| selected.0 == k) {
                SELECTED
            } else {
                BOLD
            },
        );
        let digits = (x + room - end - 1).clamp(0, 5);
        let load = brief(evaluation.loads[k][cycle].to_f64(), digits as usize);
        let load = format!(
            "{}{}",
            if over { "!" } else { " " },
            if width_of(&load) <= digits { &load } else { "" }
        );
        if end < x + room {
            self.canvas
                .text(end, y, &load, if over { ALARM } else { PLAIN });
        }
    }

    fn leg(
        &mut self,
        k: usize,
        back: bool,
        orders: &[usize],
        area @ [x, y, width, height]: [i32; 4],
    ) {
        let View {
            line,
            evaluation,
            cycle,
            selected,
            ..
        } = self.view;
        let (target, at_turn) = (
            Target::Leg { station: k, back },
            height > self.task_rows + 2,
        );
        if let Some(&first) = orders.first() {
            let style = if selected.is_some_and(|selected| selected.0 == k) {
                KEY
            } else {
                FAINT
            };
            self.canvas.border(
                area,
                if at_turn {
                    BorderType::Rounded
                } else {
                    BorderType::Plain
                },
                style,
            );
            let model = evaluation.model_at(evaluation.placed_tasks[k][first].point, cycle);
            if line.models.len() > 1 {
                let padding = if width_of(&line.models[model].name) + 5 <= width {
                    " "
                } else {
                    ""
                };
                let name = format!(
                    "{padding}{}{padding}",
                    fit(&line.models[model].name, width - 3)
                );
                self.canvas.text(x + 1, y, &name, theme::tint(model));
            }
            self.view.tasks(
                &mut self
                    .canvas
                    .part([x + 1, y + 1, width - 2, height - 2 - i32::from(at_turn)]),
                k,
                orders,
            );
        }
        if let Some((mark, style)) = (self.marks)(target) {
            self.canvas.text(
                x + 1,
                if orders.is_empty() {
                    y + 1
                } else {
                    y + height - 1
                },
                mark,
                style,
            );
            self.canvas.hit(area, Hit::Target(target));
        }
    }
}

/// A few columns to a station: the model on each leg, and a link where an operator works both.
fn dense(canvas: &mut Canvas, view: View) {
    let ((width, rows), stations, is_u) = (
        canvas.size(),
        view.plan.stations.len(),
        view.plan.layout == Layout::U,
    );
    let pitch = ((width - MARGIN - 5) / stations as i32).clamp(1, 8);
    let shown = stations.min(((width - MARGIN - 5) / pitch).max(1) as usize);
    let (top, end) = (
        ((rows - if is_u { 4 } else { 2 }) / 2).max(0),
        MARGIN + pitch * shown as i32,
    );
    let labels = top + if is_u { 3 } else { 1 };
    canvas.fill(0, top, end, "─", ACCENT);
    canvas.text(0, top, " in▶", KEY);
    if is_u {
        canvas.fill(0, top + 2, end, "─", ACCENT);
        canvas.text(0, top + 2, "out◀", KEY);
        (top..)
            .zip(if shown == stations {
                ["╮", "│", "╯"]
            } else {
                ["…", " ", "…"]
            })
            .for_each(|(y, edge)| _ = canvas.text(end, y, edge, ACCENT));
    } else {
        canvas.text(end, top, if shown == stations { "▶out" } else { "…" }, KEY);
    }
    for (k, x) in (0..shown).zip((MARGIN..).step_by(pitch as usize)) {
        let legs = [false, true].map(|back| {
            view.evaluation.placed_tasks[k]
                .iter()
                .find(|placed| placed.back == back)
        });
        for (placed, y) in legs
            .iter()
            .zip([top, top + 2])
            .filter_map(|(placed, y)| Some(((*placed)?, y)))
        {
            let model = view.evaluation.model_at(placed.point, view.cycle);
            let name: String = view.line.models[model]
                .name
                .chars()
                .take((pitch as usize - 1).max(1))
                .collect();
            canvas.cell(x, y, (pitch - 1).max(1), &name, theme::tint(model));
        }
        if legs.iter().all(Option::is_some) {
            canvas.text(x + (pitch - 2).max(0) / 2, top + 1, "│", WARM);
        }
        if pitch > 3 || k % 5 == 0 {
            canvas.text(
                x,
                labels,
                &view.plan.label(k),
                if view.is_overloaded(k) { ALARM } else { FAINT },
            );
        }
    }
}
