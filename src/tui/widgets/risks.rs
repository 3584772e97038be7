//! What operators buy: the risk and the output of each head count, with a bar for the risk.

use crate::balance::RiskTable;
use crate::line::Line;
use crate::line::text::decimal;
use crate::report::{risks, summary};
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::theme::{ACCENT, BOLD, FAINT, GOOD, PLAIN, SELECTED};

const OWN: &str = "◀ this line";
const LONGEST_BAR: i32 = 50;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    line: &Line,
    table: &RiskTable,
    selected: Option<usize>,
) {
    let (width, height) = canvas.size();
    // Without a selection this is the preview, above which the verdict stands already.
    let mut y = selected.map_or(0, |_| {
        canvas.paragraph(1, 0, &format!("{}.", risks::verdict(table)), BOLD)
    });
    if let Some(own) = risks::at_own_risk(line, table) {
        y = canvas.paragraph(1, y, &format!("{own}."), PLAIN);
    }
    y += i32::from(y > 0);
    let left = canvas.text(0, y, " Operators    Risk    Units  Stoppage", BOLD) + 2;
    let room = (width - left - OWN.len() as i32).min(LONGEST_BAR);
    let most = table
        .rows
        .iter()
        .map(risks::of_row)
        .fold(f64::MIN_POSITIVE, f64::max);
    let outputs = risks::outputs(line, table);
    let visible = canvas.scrolls().visible(
        "risks",
        selected.unwrap_or(0),
        table.rows.len(),
        height - y - 1,
    );
    for index in visible {
        y += 1;
        let (row, is_selected) = (&table.rows[index], selected == Some(index));
        let risk = risks::of_row(row);
        let text = format!(
            "{}{:>9}  {:>6}  {:>7.1}  {:>8}",
            pointer(is_selected),
            row.metrics.operators,
            risks::chance(risk),
            outputs[index],
            line.with_unit(decimal(table.stoppage[index], 3)),
        );
        canvas.text(0, y, &text, if is_selected { SELECTED } else { PLAIN });
        let length = (risk / most * f64::from(room.max(0))).round() as i32;
        canvas.fill(
            left,
            y,
            length.max(1),
            if length > 0 { "■" } else { "·" },
            ACCENT,
        );
        if risks::own_row(line, table) == Some(index) {
            canvas.text(left + length.max(1) + 1, y, OWN, GOOD);
        }
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
    let note = format!(
        "{} Units are {}, and stoppage is per cycle.",
        risks::NOTE,
        summary::span(line).1
    );
    canvas.paragraph(1, y + 2, &note, FAINT);
}
