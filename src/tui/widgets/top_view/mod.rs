//! The line seen from above.

mod dense;
mod one_sided;
mod tasks;
mod two_sided;

use self::tasks::Marks;
use super::plan_cycle::PlanCycle;
use crate::balance::Plan;
use crate::balance::by_hand::Target;
use crate::tui::canvas::Canvas;

/// The rows that the drawing needs, with so many rows of tasks at each place.
pub(in crate::tui) fn height(plan: &Plan, task_rows: i32) -> i32 {
    if plan.layout.is_two_sided() {
        two_sided::height(plan, task_rows)
    } else {
        one_sided::height(plan, task_rows)
    }
}

/// With a focus, a long line shows the part around it; without, it takes a denser form.
pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    shown: PlanCycle,
    focus: Option<Target>,
    marks: Marks,
) {
    if shown.plan.layout.is_two_sided() {
        two_sided::draw(canvas, shown, focus, marks);
    } else {
        one_sided::draw(canvas, shown, focus, marks);
    }
}
