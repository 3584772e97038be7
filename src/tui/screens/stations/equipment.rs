//! Each station's tools and its use of each limit, and below them the copies of each tool.

use crate::line::text::counted;
use crate::report::equipment;
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of};
use crate::tui::theme::{ALARM, BOLD, FAINT, PLAIN, SELECTED};
use crate::tui::widgets::plan_cycle::PlanCycle;

const WIDEST_LABEL: i32 = 14;

pub(super) fn rows(shown: PlanCycle) -> i32 {
    shown.plan.stations.len() as i32 + i32::from(shown.line.has_tools())
}

/// `mark` goes before the title.
pub(super) fn draw(canvas: &mut Canvas, mark: &str, shown: PlanCycle) {
    let PlanCycle {
        line,
        plan,
        evaluation,
        ..
    } = shown;
    let copies = Some(evaluation.metrics.tool_copies).filter(|&copies| copies > 0);
    let remark = copies.map(|copies| format!("{} in all", counted(copies, "tool")));
    let mut canvas = canvas.framed(
        &format!("{mark}{}", equipment::TITLE),
        &remark.unwrap_or_default(),
    );
    let (width, height) = canvas.size();
    let room = (height - i32::from(line.has_tools())).min(plan.stations.len() as i32);
    let (selected, _) = shown.selected.unwrap_or_default();
    let visible = canvas
        .scrolls()
        .visible("equipment", selected, plan.stations.len(), room);
    let cells = |k: usize| {
        let mut cells = vec![(fit(&shown.label(k), WIDEST_LABEL), false)];
        cells.extend(equipment::uses_at(line, plan, evaluation, k));
        cells.extend(equipment::tools_at(line, evaluation, k));
        cells
    };
    let rows: Vec<_> = visible.clone().map(cells).collect();
    let widest = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|(text, _)| width_of(text) + 1).max().unwrap_or(0)
    };
    for ((k, row), y) in visible.zip(&rows).zip(0..) {
        let mut x = canvas.text(
            0,
            y,
            pointer(k == selected),
            if k == selected { SELECTED } else { PLAIN },
        );
        for (column, (text, is_over)) in row.iter().enumerate() {
            match column {
                0 => canvas.text(x, y, text, if k == selected { SELECTED } else { BOLD }),
                _ if *is_over => canvas.text(x - 1, y, &format!("!{text}"), ALARM),
                _ => canvas.text(x, y, text, PLAIN),
            };
            x += widest(column) + 2;
        }
        canvas.hit([0, y, width, 1], Hit::Task(k, 0));
    }
    let mut x = 1;
    for (tool, (_, copies)) in equipment::copies(line, plan) {
        let stock = line.tool_stock.get(tool);
        let of = stock
            .map(|stock| format!(" of {stock}"))
            .unwrap_or_default();
        let is_over = stock.is_some_and(|&stock| copies > stock);
        let (sign, style) = if is_over { ("!", ALARM) } else { ("", FAINT) };
        x = canvas.text(x, room, &format!("{sign}{tool} ×{copies}{of}"), style) + 2;
    }
}
