//! A few columns to a station: the model on each leg, and a link where an operator works both.

use crate::line::Layout;
use crate::tui::canvas::Canvas;
use crate::tui::theme::{self, ACCENT, ALARM, FAINT, KEY, WARM};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// The room for "in" and "out" on the left, and for the turn or "out" on the right.
const LEFT: i32 = 4;
const RIGHT: i32 = 5;
const WIDEST: i32 = 8;

pub(super) fn draw(canvas: &mut Canvas, shown: PlanCycle) {
    let (width, rows) = canvas.size();
    let stations = shown.plan.stations.len();
    let is_u = shown.plan.layout == Layout::U;
    let room = width - LEFT - RIGHT;
    let pitch = (room / stations as i32).clamp(1, WIDEST);
    let visible = stations.min((room / pitch).max(1) as usize);
    let top = ((rows - if is_u { 4 } else { 2 }) / 2).max(0);
    let end = LEFT + pitch * visible as i32;
    canvas.fill(0, top, end, "─", ACCENT);
    canvas.text(0, top, " in▶", KEY);
    if is_u {
        canvas.fill(0, top + 2, end, "─", ACCENT);
        canvas.text(0, top + 2, "out◀", KEY);
        let turn = if visible == stations {
            ["╮", "│", "╯"]
        } else {
            ["…", " ", "…"]
        };
        for (y, edge) in (top..).zip(turn) {
            canvas.text(end, y, edge, ACCENT);
        }
    } else {
        canvas.text(
            end,
            top,
            if visible == stations { "▶out" } else { "…" },
            KEY,
        );
    }
    let cell_width = (pitch - 1).max(1);
    for (k, x) in (0..visible).zip((LEFT..).step_by(pitch as usize)) {
        let placed_tasks = &shown.evaluation.placed_tasks[k];
        let legs = [false, true].map(|back| placed_tasks.iter().find(|placed| placed.back == back));
        for (placed, y) in legs.into_iter().zip([top, top + 2]) {
            let Some(placed) = placed else { continue };
            let model = shown.evaluation.model_at(placed.point, shown.cycle);
            let name: String = shown.line.models[model]
                .name
                .chars()
                .take(cell_width as usize)
                .collect();
            canvas.cell(x, y, cell_width, &name, theme::tint(model));
        }
        if legs.iter().all(Option::is_some) {
            canvas.text(x + (pitch - 2).max(0) / 2, top + 1, "│", WARM);
        }
        if pitch > 3 || k % 5 == 0 {
            let style = if shown.is_overloaded(k) { ALARM } else { FAINT };
            canvas.text(
                x,
                top + if is_u { 3 } else { 1 },
                &shown.label_within(k, if pitch > 3 { cell_width } else { 5 * pitch - 1 }),
                style,
            );
        }
    }
}
