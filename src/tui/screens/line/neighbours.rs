//! The precedence graph around one task.

use crate::line::text::listing;
use crate::line::{Line, Precedence};
use crate::tui::canvas::{Canvas, fit, width_of};
use crate::tui::theme::{ACCENT, FAINT, PLAIN, SELECTED};

/// Predecessors on the left and successors on the right, each with its further neighbours in faint.
pub(super) fn draw(canvas: &mut Canvas, line: &Line, task: usize) {
    if task >= line.tasks.len() {
        return canvas.hint("Choose a task to see what comes before and after it.");
    }
    let (width, height) = canvas.size();
    let graph = Precedence::of(line);
    let label = |task: usize, room: i32| {
        fit(
            format!("{} {}", line.tasks[task].id, line.tasks[task].name).trim_end(),
            room,
        )
    };
    let chosen = format!(" {} ", label(task, width / 4));
    let middle = (height - 1) / 2;
    let left = (width - width_of(&chosen)) / 2;
    let right = canvas.text(left, middle, &chosen, SELECTED);
    for (neighbours, before) in [(&graph.predecessors, true), (&graph.successors, false)] {
        let list = &neighbours[task];
        let trunk = if before { left - 3 } else { right + 1 };
        let put = |canvas: &mut Canvas, distance: i32, y: i32, text: &str, style| {
            if before {
                canvas.right(trunk - distance, y, text, style);
            } else {
                _ = canvas.text(trunk + 1 + distance, y, text, style);
            }
        };
        if list.is_empty() {
            put(
                canvas,
                0,
                middle,
                if before {
                    "nothing before"
                } else {
                    "nothing after"
                },
                FAINT,
            );
            continue;
        }
        let shown = (list.len() as i32).min(height);
        let room = left - 6;
        let top = (middle - (shown - 1) / 2).max(0);
        for (&other, y) in list.iter().zip(top..top + shown) {
            let is_last = y + 1 == top + shown;
            let name = if is_last && list.len() as i32 > shown {
                format!("{} more", list.len() as i32 - shown + 1)
            } else {
                label(other, room * 2 / 3)
            };
            put(canvas, 0, y, if before { " ─" } else { "─▶ " }, ACCENT);
            put(canvas, if before { 2 } else { 3 }, y, &name, PLAIN);
            let further = fit(
                &listing(neighbours[other].iter().map(|&far| &line.tasks[far].id)),
                room - width_of(&name) - 3,
            );
            if !further.is_empty() && name.starts_with(&line.tasks[other].id) {
                put(
                    canvas,
                    width_of(&name) + if before { 2 } else { 3 },
                    y,
                    &if before {
                        format!("{further} → ")
                    } else {
                        format!(" → {further}")
                    },
                    FAINT,
                );
            }
            let corners = if before {
                ["┐", "┤", "┘"]
            } else {
                ["┌", "├", "└"]
            };
            let place = if y == top {
                0
            } else {
                1 + usize::from(is_last)
            };
            canvas.text(
                trunk,
                y,
                if shown == 1 {
                    "─"
                } else if y == middle {
                    ["┬", "┼", "┴"][place]
                } else {
                    corners[place]
                },
                ACCENT,
            );
        }
        canvas.text(
            if before { left - 2 } else { right },
            middle,
            if before { "─▶" } else { "─" },
            ACCENT,
        );
    }
}
