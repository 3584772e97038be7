//! Whether a U is worth it: the verdict, and operators against crossing time as a table and a chart.

use super::chart::{self, Series};
use crate::balance::CrossingTable;
use crate::line::Line;
use crate::report::crossings;
use crate::tui::canvas::{Canvas, Hit, pointer};
use crate::tui::theme::{ACCENT, BOLD, GOOD, PLAIN, SELECTED, WARM};

const TABLE_WIDTH: i32 = 49;
const LEAST_CHART_ROWS: i32 = 5;
/// A taller chart would mark its axis between two whole operators.
const MOST_CHART_ROWS: i32 = 9;

pub(in crate::tui) fn draw(
    canvas: &mut Canvas,
    line: &Line,
    table: &CrossingTable,
    selected: Option<usize>,
) {
    let (width, height) = canvas.size();
    let verdict = format!("{}.", crossings::verdict(line, table));
    // Without a selection this is the preview, above which the verdict stands already.
    let mut y = selected.map_or(0, |_| canvas.paragraph(1, 0, &verdict, BOLD));
    if let Some(own) = crossings::at_own_crossing(line, table) {
        y = canvas.paragraph(1, y, &format!("{own}."), PLAIN);
    }
    y += i32::from(y > 0);
    let rows = (table.rows.len() as i32 + 1).min(height - y);
    draw_rows(&mut canvas.part([0, y, width, rows]), line, table, selected);
    y += rows + 1;
    if height - y > LEAST_CHART_ROWS {
        let area = [1, y, width - 2, (height - y).min(MOST_CHART_ROWS)];
        draw_chart(&mut canvas.part(area), line, table);
    }
}

fn draw_rows(canvas: &mut Canvas, line: &Line, table: &CrossingTable, selected: Option<usize>) {
    let (width, height) = canvas.size();
    let header = " Layout    Crossing up to  Operators  Efficiency";
    canvas.text(0, 0, header, BOLD);
    let kept_in_view = selected.unwrap_or(0);
    let visible =
        (canvas.scrolls()).visible("crossings", kept_in_view, table.rows.len(), height - 1);
    for (index, y) in visible.zip(1..) {
        let row = &table.rows[index];
        let is_selected = selected == Some(index);
        let longest = crossings::longest(row);
        let text = format!(
            "{}{:<8}  {:>14}  {:>9}  {:>10}",
            pointer(is_selected),
            crossings::layout(row),
            longest.map_or("any".into(), |it| crossings::rounded_down(line, it)),
            row.metrics.operators,
            format!("{:.1}%", 100.0 * row.metrics.efficiency),
        );
        canvas.text(0, y, &text, if is_selected { SELECTED } else { PLAIN });
        if crossings::own_row(line, table) == Some(index) {
            canvas.text(TABLE_WIDTH, y, "◀ this line", GOOD);
        }
        canvas.hit([0, y, width, 1], Hit::Row(index));
    }
}

fn draw_chart(canvas: &mut Canvas, line: &Line, table: &CrossingTable) {
    let (width, height) = canvas.size();
    let steps = crossings::staircase(line, table);
    let Some(&(end, straight)) = steps.last() else {
        return;
    };
    let own = line.crossing.zip(crossings::own_row(line, table));
    let own = own.map(|(time, row)| (time.to_f64(), table.rows[row].metrics.operators as f64));
    let mut x = canvas.text(0, 0, "Operators:", BOLD);
    x = canvas.text(x + 1, 0, "━ U", ACCENT);
    x = canvas.text(x + 2, 0, "━ straight", WARM);
    if own.is_some() {
        canvas.text(x + 2, 0, "● this line", GOOD);
    }
    let series = [
        Series::curve(vec![(0.0, straight), (end, straight)], WARM),
        Series::curve(steps, ACCENT),
        Series::marks(Vec::from_iter(own), GOOD, '●'),
    ];
    chart::draw(
        &mut canvas.part([0, 1, width, height - 1]),
        &series,
        "crossing",
    );
}
