//! A U or a straight line of stations, with the model at each point.

use ratatui::widgets::BorderType;

use super::dense;
use super::tasks::{self, Marks};
use crate::balance::Plan;
use crate::balance::by_hand::Target;
use crate::line::Layout;
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, KEY, SELECTED, WARM};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// The room for "in" or "out".
const MARGIN: i32 = 4;
const NEW_STATION_WIDTH: i32 = 6;
/// With fewer columns to a station, the line scrolls; or it takes the dense form, if it cannot.
const SCROLLS_BELOW: i32 = 9;
const DENSE_BELOW: i32 = 8;
/// The columns of a station on a line that scrolls.
const NARROWEST: i32 = 11;
const WIDEST: i32 = 34;

pub(super) fn height(plan: &Plan, task_rows: i32) -> i32 {
    if plan.layout == Layout::U {
        2 * task_rows + 5
    } else {
        task_rows + 3
    }
}

pub(super) fn draw(canvas: &mut Canvas, shown: PlanCycle, focus: Option<Target>, marks: Marks) {
    let (width, rows) = canvas.size();
    let stations = shown.plan.stations.len();
    let exit_width = if shown.plan.layout == Layout::U {
        0
    } else {
        MARGIN
    };
    let new_station = Target::Leg {
        station: stations,
        back: false,
    };
    let new_mark = marks(new_station);
    let room = width - MARGIN - exit_width - new_mark.map_or(0, |_| NEW_STATION_WIDTH);
    let each = room / stations as i32;
    if rows < height(shown.plan, 1) || (focus.is_none() && each < DENSE_BELOW) {
        return dense::draw(canvas, shown);
    }
    let scrolls = focus.is_some() && each < SCROLLS_BELOW;
    let fitting = if scrolls {
        (room / NARROWEST).max(1)
    } else {
        stations as i32
    };
    let visible = match focus {
        Some(Target::Leg { station, .. }) => {
            canvas
                .scrolls()
                .visible("top view", station.min(stations - 1), stations, fitting)
        }
        _ => 0..stations,
    };
    let task_rows = (1..=shown.most_tasks())
        .rfind(|&task_rows| height(shown.plan, task_rows) <= rows)
        .unwrap_or(1);
    let used = height(shown.plan, task_rows);
    let mut canvas = canvas.part([0, (rows - used) / 2, width, used]);
    let picture = Picture {
        shown,
        marks,
        pitch: (room / fitting).min(WIDEST),
        middle: task_rows + 2,
    };
    let end = MARGIN + picture.pitch * visible.len() as i32;
    picture.flow(&mut canvas, end, visible.start, stations - visible.end);
    for (station, place) in visible.clone().zip(0..) {
        picture.station(&mut canvas, station, MARGIN + place * picture.pitch);
    }
    if let Some((mark, style)) = new_mark.filter(|_| visible.end == stations) {
        let x = end + exit_width;
        canvas.text(x, picture.middle, &format!("{mark}new"), style);
        canvas.hit([x, 0, NEW_STATION_WIDTH, rows], Hit::Target(new_station));
    }
}

struct Picture<'a> {
    shown: PlanCycle<'a>,
    marks: Marks<'a>,
    pitch: i32,
    /// The row between the legs, which is also the height of a leg's box.
    middle: i32,
}

impl Picture<'_> {
    fn is_u(&self) -> bool {
        self.shown.plan.layout == Layout::U
    }

    fn is_at_turn(&self, k: usize) -> bool {
        self.is_u() && k + 1 == self.shown.plan.stations.len()
    }

    /// The way of the work pieces, and how many stations lie out of view on either side.
    fn flow(&self, canvas: &mut Canvas, end: i32, hidden_left: usize, hidden_right: usize) {
        canvas.fill(
            3,
            1,
            end - 3 - i32::from(self.is_u() && hidden_right == 0),
            "─",
            ACCENT,
        );
        canvas.text(0, 1, if hidden_left == 0 { " in" } else { "  …" }, KEY);
        if self.is_u() {
            let back = self.middle + 2;
            canvas.fill(3, back, end - 4, "─", ACCENT);
            canvas.text(0, back, if hidden_left == 0 { "out" } else { "  …" }, KEY);
        } else if hidden_right == 0 {
            canvas.text(end - 1, 1, "▶out", KEY);
        }
        if hidden_left > 0 {
            canvas.text(0, self.middle, &format!("‹{hidden_left}"), FAINT);
        }
        if hidden_right > 0 {
            canvas.right(
                canvas.size().0,
                self.middle,
                &format!("{hidden_right}›"),
                FAINT,
            );
        }
    }

    fn station(&self, canvas: &mut Canvas, k: usize, x: i32) {
        let width = self.pitch - 1;
        let middle = self.middle;
        let at_turn = self.is_at_turn(k);
        let placed_tasks = &self.shown.evaluation.placed_tasks[k];
        let [front, back] = [false, true].map(|back| {
            (0..placed_tasks.len())
                .filter(|&order| placed_tasks[order].back == back)
                .collect::<Vec<_>>()
        });
        canvas.hit([x, 0, width, 2 * middle + 1], Hit::Task(k, 0));
        canvas.text(x - 1, 1, "▶", ACCENT);
        let front_height = if at_turn { 2 * middle + 1 } else { middle };
        self.leg(canvas, k, false, &front, [x, 0, width, front_height]);
        if self.is_u() {
            canvas.text(x - 1, middle + 2, "◀", ACCENT);
        }
        if self.is_u() && !at_turn {
            self.leg(canvas, k, true, &back, [x, middle + 1, width, middle]);
        }
        let crosses = !front.is_empty() && !back.is_empty();
        if crosses {
            for (y, symbol) in (middle - 1..).zip(["┬", "│", "┴"]) {
                canvas.text(x + width - 2, y, symbol, WARM);
            }
        }
        if at_turn {
            self.label(canvas, k, x + 1, 2 * middle - 1, width - 2);
        } else {
            self.label(
                canvas,
                k,
                x,
                middle,
                if crosses || self.shown.line.has_workers() {
                    width - 2
                } else {
                    width
                },
            );
        }
    }

    fn label(&self, canvas: &mut Canvas, k: usize, x: i32, y: i32, room: i32) {
        let shown = self.shown;
        let mark = if shown.is_overloaded(k) { "!" } else { "" };
        let style = if shown.is_selected(k) { SELECTED } else { BOLD };
        let end = canvas.text(x, y, &shown.label_within(k, room - width_of(mark)), style);
        canvas.text(end, y, mark, ALARM);
    }

    fn leg(&self, canvas: &mut Canvas, k: usize, back: bool, orders: &[usize], area: [i32; 4]) {
        let [x, y, width, height] = area;
        let PlanCycle {
            line,
            evaluation,
            cycle,
            ..
        } = self.shown;
        if let Some(&first) = orders.first() {
            let at_turn = self.is_at_turn(k);
            let kind = if at_turn {
                BorderType::Rounded
            } else {
                BorderType::Plain
            };
            canvas.border(
                area,
                kind,
                if self.shown.is_selected(k) {
                    KEY
                } else {
                    FAINT
                },
            );
            if line.models.len() > 1 {
                let model = evaluation.model_at(evaluation.placed_tasks[k][first].point, cycle);
                let name = &line.models[model].name;
                let padding = if width_of(name) + 5 <= width { " " } else { "" };
                let name = format!("{padding}{}{padding}", fit(name, width - 3));
                canvas.text(x + 1, y, &name, theme::tint(model));
            }
            let inside = [x + 1, y + 1, width - 2, height - 2 - i32::from(at_turn)];
            tasks::draw(&mut canvas.part(inside), self.shown, k, orders);
        }
        let target = Target::Leg { station: k, back };
        if let Some((mark, style)) = (self.marks)(target) {
            let row = if orders.is_empty() {
                y + 1
            } else {
                y + height - 1
            };
            canvas.text(x + 1, row, mark, style);
            canvas.hit(area, Hit::Target(target));
        }
    }
}
