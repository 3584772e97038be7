//! Draws the Line screen.

use super::cursor::Cursor;
use super::grid::{self, Problems};
use super::neighbours;
use crate::line::text::{counted, decimal};
use crate::line::{Line, Pace};
use crate::report::summary;
use crate::tui::canvas::{Canvas, width_of};
use crate::tui::model::document::Document;
use crate::tui::model::setup::{least_operators, mean_work};
use crate::tui::model::tables::Table;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD};
use crate::tui::widgets::entry::Entry;

/// With fewer rows, the table needs them all.
const HEIGHT_FOR_GRAPH: i32 = 18;
const NOTE_ROWS: i32 = 2;

pub(super) fn draw(
    canvas: &mut Canvas,
    document: &Document,
    cursor: &Cursor,
    typing: Option<&Entry>,
) {
    let (width, height) = canvas.size();
    let line = &**document.line();
    // Backwards, so that a cell with several problems shows its first.
    let problems: Problems = document
        .problems()
        .iter()
        .rev()
        .map(|problem| {
            (
                Table::cell_of(line, problem.place),
                problem.message.as_str(),
            )
        })
        .collect();
    let has_graph = cursor.table == Table::Tasks && height >= HEIGHT_FOR_GRAPH;
    let graph_rows = if has_graph {
        (height / 4).clamp(5, 9)
    } else {
        0
    };
    let table_rows = height - graph_rows - NOTE_ROWS;
    let mut inside = canvas.panel([0, 0, width, table_rows], "", "");
    grid::draw(&mut inside, line, cursor, &problems, typing);
    tabs(canvas, cursor.table, &problems, document.problems().len());
    let totals = format!(" {} ", totals(line));
    canvas
        .part([1, table_rows - 1, width - 2, 1])
        .right(width - 2, 0, &totals, BOLD);
    note(
        &mut canvas.part([0, table_rows, width, NOTE_ROWS]),
        line,
        cursor,
        &problems,
    );
    if has_graph {
        let mut inside = canvas.panel(
            [0, height - graph_rows, width, graph_rows],
            "Precedence",
            "",
        );
        neighbours::draw(&mut inside, line, cursor.cell(line).0);
    }
}

/// The names of the tables, and how many problems they have in all.
fn tabs(canvas: &mut Canvas, chosen: Table, problems: &Problems, count: usize) {
    let (width, _) = canvas.size();
    let names = Table::ALL.map(|table| {
        let mark = if problems.keys().any(|cell| cell.0 == table) {
            " !"
        } else {
            ""
        };
        format!("{}{mark}", table.title())
    });
    let end = canvas.tabs(1, 0, &names, chosen as usize);
    let (verdict, style) = match count {
        0 => (" no problems ".into(), GOOD),
        _ => (format!(" ! {} ", counted(count, "problem")), ALARM),
    };
    if end + width_of(&verdict) < width {
        canvas.right(width - 1, 0, &verdict, style);
    }
}

/// The problem with the cell under the cursor, or else what the cell is for.
fn note(canvas: &mut Canvas, line: &Line, cursor: &Cursor, problems: &Problems) {
    let (row, column) = cursor.cell(line);
    if let Some(problem) = problems.get(&(cursor.table, row, column)) {
        canvas.paragraph(1, 0, &format!("! {}", summary::sentence(problem)), ALARM);
    } else if cursor.in_table {
        canvas.paragraph(1, 0, cursor.table.explanation(line, row, column), FAINT);
    } else {
        let advice = "Press Enter or an arrow to go into the table, and type to replace a cell.";
        canvas.paragraph(1, 0, advice, FAINT);
    }
}

fn totals(line: &Line) -> String {
    let takt = match (line.cycle_time(), line.pace) {
        (Ok(cycle_time), Some(Pace::AvailableTime(available))) => {
            format!(
                "takt {available} ÷ {} = {}",
                line.total_demand(),
                decimal(cycle_time.to_f64(), 3)
            )
        }
        (Ok(cycle_time), _) => format!("takt {cycle_time}"),
        _ => "no takt".into(),
    };
    let least = least_operators(line)
        .filter(|_| !line.tasks.is_empty())
        .map(|least| format!(" · at least {}", counted(least, "operator")));
    format!(
        "work {} · {takt}{}",
        line.with_unit(decimal(mean_work(line), 2)),
        least.unwrap_or_default()
    )
}
