//! A two-sided line seen from above: both sides of each position, and the operators shared across the U.

use super::floor::{Marks, View, height};
use crate::balance::by_hand::Target;
use crate::line::{Layout, Side};
use crate::tui::canvas::{Canvas, Hit, Scroll, fit};
use crate::tui::theme::{self, ACCENT, ALARM, BOLD, FAINT, KEY, SELECTED, WARM};

const MARGIN: i32 = 6;
const NARROWEST: i32 = 12;

pub(super) fn draw(
    canvas: &mut Canvas,
    view: View,
    scroll: Option<(&Scroll, Target)>,
    marks: Marks,
) {
    let ((width, rows), plan) = (canvas.size(), view.plan);
    let (folded, staff) = (plan.layout == Layout::TwoSidedU, plan.staff());
    let columns = if folded {
        plan.positions.div_ceil(2)
    } else {
        plan.positions
    };
    let room = width - MARGIN - 5;
    let fitting =
        (room / if scroll.is_some() { NARROWEST } else { 8 }).clamp(1, columns.max(1) as i32);
    let visible = match scroll {
        Some((scroll, Target::Workplace { position, .. })) => scroll.window(
            if folded {
                position.min(plan.positions + 1 - position)
            } else {
                position
            } - 1,
            columns,
            fitting,
        ),
        _ => 0..columns.min(fitting as usize),
    };
    let task_rows = (1..=4)
        .rev()
        .find(|&task_rows| height(plan, task_rows) <= rows)
        .unwrap_or(1);
    let mut canvas = canvas.part([
        0,
        ((rows - height(plan, task_rows)) / 2).max(0),
        width,
        rows,
    ]);
    let pitch = (room / fitting).min(32);
    let (end, between, last) = (
        MARGIN + pitch * visible.len() as i32,
        2 * task_rows + 1,
        visible.end == columns,
    );
    for back in [false, true].into_iter().take(if folded { 2 } else { 1 }) {
        let (top, sides) = if back {
            (between + 1, [Side::Right, Side::Left])
        } else {
            (0, [Side::Left, Side::Right])
        };
        let belt = top + task_rows;
        canvas.fill(MARGIN - 2, belt, end - MARGIN + 2, "═", ACCENT);
        canvas.text(
            0,
            belt,
            if visible.start > 0 {
                "   …"
            } else if back {
                "out ◀"
            } else {
                " in ▶"
            },
            KEY,
        );
        canvas.text(
            end,
            belt,
            if !last {
                "…"
            } else if !folded {
                "▶out"
            } else if back {
                "╝"
            } else {
                "╗"
            },
            ACCENT,
        );
        sides
            .iter()
            .zip([belt - 1, belt + 1])
            .for_each(|(side, y)| _ = canvas.text(0, y, &side.to_string(), FAINT));
        for (column, x) in visible
            .clone()
            .zip((MARGIN..).step_by(pitch.max(1) as usize))
        {
            let position = if back {
                plan.positions - column
            } else {
                column + 1
            };
            if back && position == column + 1 {
                continue;
            }
            let after = canvas.text(x, belt, &format!(" {position} "), KEY);
            let model = view.evaluation.model_at(position - 1, view.cycle);
            if view.line.models.len() > 1 {
                canvas.text(
                    after,
                    belt,
                    &fit(&view.line.models[model].name, x + pitch - after - 1),
                    theme::tint(model),
                );
            }
            for (side, y) in sides.into_iter().zip([top, belt + 1]) {
                let (mut cell, target) = (
                    canvas.part([x, y, pitch - 1, task_rows]),
                    Target::Workplace { position, side },
                );
                let start = marks(target).map_or(0, |(mark, style)| cell.text(0, 0, mark, style));
                workplace(
                    &mut cell.part([start, 0, pitch - 1 - start, task_rows]),
                    view,
                    staff.get(&(position, side)).copied(),
                    position,
                );
                if marks(target).is_some() {
                    cell.hit([0, 0, pitch, task_rows], Hit::Target(target));
                }
            }
            if back
                && staff
                    .get(&(position, Side::Right))
                    .is_some_and(|&k| plan.stations[k].workplaces().len() > 1)
            {
                canvas.text(x, between, &fit("┃shared", pitch - 1), WARM);
            }
        }
    }
    if folded && last {
        (task_rows + 1..=between + task_rows).for_each(|y| _ = canvas.text(end, y, "║", ACCENT));
    }
}

fn workplace(cell: &mut Canvas, view: View, operator: Option<usize>, position: usize) {
    let (width, rows) = cell.size();
    let Some(k) = operator else {
        cell.text(0, 0, "·", FAINT);
        return;
    };
    let style = match view.selected {
        Some((station, _)) if station == k => SELECTED,
        _ if view.plan.stations[k].workplaces().len() > 1 => ALARM,
        _ => BOLD,
    };
    let placed_tasks = &view.evaluation.placed_tasks[k];
    let orders: Vec<usize> = (0..placed_tasks.len())
        .filter(|&order| placed_tasks[order].point + 1 == position)
        .collect();
    cell.hit(
        [0, 0, width, rows],
        Hit::Task(k, orders.first().copied().unwrap_or(0)),
    );
    let x = cell.text(0, 0, &view.plan.label(k), style) + 1;
    view.tasks(&mut cell.part([x, 0, width - x, rows]), k, &orders);
}
