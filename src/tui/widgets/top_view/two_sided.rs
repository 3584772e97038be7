//! Both sides of each position of a two-sided line, and the operators shared across the U.

use std::ops::Range;

use super::tasks::{self, Marks};
use crate::balance::Plan;
use crate::balance::by_hand::Target;
use crate::line::{Layout, Side};
use crate::tui::canvas::{Canvas, Hit, fit};
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, KEY, SELECTED, WARM};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// The room for "in" and "out" on the left, and for the turn or "out" on the right.
const LEFT: i32 = 6;
const RIGHT: i32 = 5;
/// The columns of a position, on a line that can scroll and on one that cannot.
const NARROWEST_SCROLLING: i32 = 12;
const NARROWEST: i32 = 8;
const WIDEST: i32 = 32;
const MOST_TASK_ROWS: i32 = 4;

pub(super) fn height(plan: &Plan, task_rows: i32) -> i32 {
    if plan.layout == Layout::TwoSidedU {
        4 * task_rows + 3
    } else {
        2 * task_rows + 1
    }
}

pub(super) fn draw(canvas: &mut Canvas, shown: PlanCycle, focus: Option<Target>, marks: Marks) {
    let (width, rows) = canvas.size();
    let plan = shown.plan;
    let is_u = plan.layout == Layout::TwoSidedU;
    let columns = if is_u {
        plan.positions.div_ceil(2)
    } else {
        plan.positions
    };
    let room = width - LEFT - RIGHT;
    let narrowest = if focus.is_some() {
        NARROWEST_SCROLLING
    } else {
        NARROWEST
    };
    let fitting = (room / narrowest).clamp(1, columns.max(1) as i32);
    let visible = match focus {
        Some(Target::Workplace { position, .. }) => {
            let number = if is_u {
                position.min(plan.positions + 1 - position)
            } else {
                position
            };
            canvas
                .scrolls()
                .visible("top view", number - 1, columns, fitting)
        }
        _ => 0..columns.min(fitting as usize),
    };
    let task_rows = (1..=MOST_TASK_ROWS)
        .rfind(|&task_rows| height(plan, task_rows) <= rows)
        .unwrap_or(1);
    let top = ((rows - height(plan, task_rows)) / 2).max(0);
    let mut canvas = canvas.part([0, top, width, rows]);
    let staff = plan.staff();
    let picture = Picture {
        shown,
        marks,
        operator_at: &|position, side| staff.get(&(position, side)).copied(),
        reaches_end: visible.end == columns,
        visible,
        pitch: (room / fitting).min(WIDEST),
        task_rows,
    };
    picture.leg(&mut canvas, false);
    if is_u {
        picture.leg(&mut canvas, true);
    }
    if is_u && picture.reaches_end {
        for y in task_rows + 1..picture.conveyor_row(true) {
            canvas.text(picture.end(), y, "║", ACCENT);
        }
    }
}

struct Picture<'a> {
    shown: PlanCycle<'a>,
    marks: Marks<'a>,
    operator_at: &'a dyn Fn(usize, Side) -> Option<usize>,
    /// The columns in view. On a U, each holds a position of either leg.
    visible: Range<usize>,
    reaches_end: bool,
    pitch: i32,
    task_rows: i32,
}

/// The upper and the lower side of a leg. The right sides face each other across the U.
fn sides(back: bool) -> [Side; 2] {
    if back {
        [Side::Right, Side::Left]
    } else {
        [Side::Left, Side::Right]
    }
}

impl Picture<'_> {
    fn end(&self) -> i32 {
        LEFT + self.pitch * self.visible.len() as i32
    }

    fn conveyor_row(&self, back: bool) -> i32 {
        if back {
            3 * self.task_rows + 2
        } else {
            self.task_rows
        }
    }

    fn leg(&self, canvas: &mut Canvas, back: bool) {
        let plan = self.shown.plan;
        let y = self.conveyor_row(back);
        let start = match back {
            _ if self.visible.start > 0 => "   …",
            true => "out ◀",
            false => " in ▶",
        };
        let end = match back {
            _ if !self.reaches_end => "…",
            _ if plan.layout != Layout::TwoSidedU => "▶out",
            true => "╝",
            false => "╗",
        };
        canvas.fill(LEFT - 2, y, self.end() - LEFT + 2, "═", ACCENT);
        canvas.text(0, y, start, KEY);
        canvas.text(self.end(), y, end, ACCENT);
        for (side, y) in sides(back).into_iter().zip([y - 1, y + 1]) {
            canvas.text(0, y, &side.to_string(), FAINT);
        }
        for (column, place) in self.visible.clone().zip(0..) {
            let position = if back {
                plan.positions - column
            } else {
                column + 1
            };
            // The middle one of an odd number of positions is drawn on the front leg.
            if !back || position != column + 1 {
                self.position(canvas, position, back, LEFT + place * self.pitch);
            }
        }
    }

    fn position(&self, canvas: &mut Canvas, position: usize, back: bool, x: i32) {
        let PlanCycle {
            line,
            evaluation,
            cycle,
            ..
        } = self.shown;
        let y = self.conveyor_row(back);
        let top = y - self.task_rows;
        let width = self.pitch - 1;
        let end = canvas.text(x, y, &format!(" {position} "), KEY);
        if line.models.len() > 1 {
            let model = evaluation.model_at(position - 1, cycle);
            let name = fit(&line.models[model].name, x + width - end);
            canvas.text(end, y, &name, theme::tint(model));
        }
        for (side, y) in sides(back).into_iter().zip([top, y + 1]) {
            let mut cell = canvas.part([x, y, width, self.task_rows]);
            let target = Target::Workplace { position, side };
            let mark = (self.marks)(target);
            let start = mark.map_or(0, |(mark, style)| cell.text(0, 0, mark, style));
            self.workplace(
                &mut cell.part([start, 0, width - start, self.task_rows]),
                position,
                side,
            );
            if mark.is_some() {
                cell.hit([0, 0, width, self.task_rows], Hit::Target(target));
            }
        }
        if back && (self.operator_at)(position, Side::Right).is_some_and(|k| self.is_shared(k)) {
            canvas.text(x, top - 1, &fit("┃shared", width), WARM);
        }
    }

    fn is_shared(&self, operator: usize) -> bool {
        self.shown.plan.stations[operator].workplaces().len() > 1
    }

    fn workplace(&self, cell: &mut Canvas, position: usize, side: Side) {
        let (width, rows) = cell.size();
        let Some(k) = (self.operator_at)(position, side) else {
            cell.text(0, 0, "·", FAINT);
            return;
        };
        let style = if self.shown.is_selected(k) {
            SELECTED
        } else if self.is_shared(k) {
            ALARM
        } else {
            BOLD
        };
        let placed_tasks = &self.shown.evaluation.placed_tasks[k];
        let orders: Vec<usize> = (0..placed_tasks.len())
            .filter(|&order| placed_tasks[order].point + 1 == position)
            .collect();
        cell.hit(
            [0, 0, width, rows],
            Hit::Task(k, orders.first().copied().unwrap_or(0)),
        );
        let x = cell.text(0, 0, &self.shown.plan.label(k), style) + 1;
        tasks::draw(
            &mut cell.part([x, 0, width - x, rows]),
            self.shown,
            k,
            &orders,
        );
    }
}
