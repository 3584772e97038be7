//! What one place of the line shows: its tasks, and whether another could go there.

use ratatui::style::Style;

use crate::balance::by_hand::Target;
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::theme::{FAINT, PLAIN, SELECTED};
use crate::tui::widgets::plan_cycle::PlanCycle;

/// In less, too little of a name would be left to know it by.
const WIDTH_FOR_NAMES: i32 = 13;

/// The mark of each place to which the task being moved could go.
pub(in crate::tui) type Marks<'a> = &'a dyn Fn(Target) -> Option<(&'static str, Style)>;

/// Lists some of a station's tasks: one to a row with its name if they fit so, else just the ids.
pub(super) fn draw(canvas: &mut Canvas, shown: PlanCycle, station: usize, orders: &[usize]) {
    let (width, rows) = canvas.size();
    let named = orders.len() as i32 <= rows && width >= WIDTH_FOR_NAMES;
    let chosen = orders
        .iter()
        .position(|&order| shown.selected == Some((station, order)));
    let text = |order: usize| {
        let task = shown.task(station, order);
        let name = if named {
            &shown.line.tasks[task].name
        } else {
            ""
        };
        fit(
            format!("{} {name}", shown.marked_id(task)).trim_end(),
            width,
        )
    };
    let places_from = |first: usize| {
        let (mut x, mut y) = (0, 0);
        let mut places = Vec::new();
        for (index, &order) in orders.iter().enumerate().skip(first) {
            let size = width_of(&text(order));
            let ellipsis = i32::from(y == rows - 1 && index + 1 < orders.len());
            if x > 0 && (named || x + size + ellipsis > width) {
                (x, y) = (0, y + 1);
            }
            if y >= rows {
                break;
            }
            places.push((x, y));
            x += size + 1;
        }
        places
    };
    let first = chosen
        .filter(|&chosen| chosen >= places_from(0).len())
        .unwrap_or(0);
    let places = places_from(first);
    for (&(x, y), index) in places.iter().zip(first..) {
        let style = if chosen == Some(index) {
            SELECTED
        } else {
            PLAIN
        };
        let end = canvas.text(x, y, &text(orders[index]), style);
        canvas.hit([x, y, end - x, 1], Hit::Task(station, orders[index]));
    }
    if places.len() < orders.len() {
        canvas.text(width - 1, rows - 1, "…", FAINT);
    }
}
