//! Draws the Line screen.

use rustc_hash::FxHashMap;

use super::neighbours;
use crate::line::text::{counted, decimal};
use crate::line::{Line, Pace};
use crate::report::summary;
use crate::tui::app::App;
use crate::tui::canvas::{Canvas, Hit, fit, width_of};
use crate::tui::model::setup::{least_operators, mean_work};
use crate::tui::model::tables::Table;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, MARKED, PLAIN, SELECTED};

type Problems<'a> = FxHashMap<(Table, usize, usize), &'a str>;

pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas) {
    let ((width, height), line, state) = (canvas.size(), &*app.document.line, &app.line);
    let problems: Problems = app
        .document
        .problems
        .iter()
        .rev()
        .map(|problem| {
            (
                Table::cell_of(line, problem.place),
                problem.message.as_str(),
            )
        })
        .collect();
    let (row, column) = state.cursor(line);
    let has_graph = state.table == Table::Tasks && height >= 18;
    let below = if has_graph {
        (height / 4).clamp(5, 9)
    } else {
        0
    };
    let top = height - below - 2;
    grid(
        app,
        &mut canvas.panel([0, 0, width, top], "", ""),
        &problems,
    );
    let name = |table: Table| {
        format!(
            "{}{}",
            table.title(),
            if problems.keys().any(|cell| cell.0 == table) {
                " !"
            } else {
                ""
            }
        )
    };
    let end = canvas.tabs(1, 0, &Table::ALL.map(name), state.table as usize);
    let (verdict, style) = if problems.is_empty() {
        (" no problems ".into(), GOOD)
    } else {
        (
            format!(" ! {} ", counted(app.document.problems.len(), "problem")),
            ALARM,
        )
    };
    if end + width_of(&verdict) < width {
        canvas.right(width - 1, 0, &verdict, style);
    }
    canvas.part([1, top - 1, width - 2, 1]).right(
        width - 2,
        0,
        &format!(" {} ", totals(line)),
        BOLD,
    );
    let mut note = canvas.part([0, top, width, 2]);
    match problems.get(&(state.table, row, column)) {
        Some(problem) => note.paragraph(1, 0, &format!("! {}", summary::sentence(problem)), ALARM),
        None if state.in_table => {
            note.paragraph(1, 0, state.table.explanation(line, row, column), FAINT)
        }
        None => note.paragraph(
            1,
            0,
            "Press Enter or an arrow to go into the table, and type to replace a cell.",
            FAINT,
        ),
    };
    if has_graph {
        neighbours::draw(
            &mut canvas.panel([0, height - below, width, below], "Precedence", ""),
            line,
            row,
        );
    }
}

fn totals(line: &Line) -> String {
    let takt = match (line.cycle_time(), line.pace) {
        (Ok(cycle), Some(Pace::AvailableTime(available))) => {
            format!(
                "takt {available} ÷ {} = {}",
                line.total_demand(),
                decimal(cycle.to_f64(), 3)
            )
        }
        (Ok(cycle), _) => format!("takt {cycle}"),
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

/// The first column stays in view while the others scroll.
fn grid(app: &App, canvas: &mut Canvas, problems: &Problems) {
    let ((width, height), line, state, table) = (
        canvas.size(),
        &*app.document.line,
        &app.line,
        app.line.table,
    );
    let ((row, column), (count, ..), headers) =
        (state.cursor(line), state.extent(line), table.headers(line));
    let rows = state.rows.window(row, count, height - 1);
    let size = |column: usize| {
        let least = if headers[column] == "Name" || (column == 1 && !table.is_numeric(line, 1)) {
            14
        } else {
            5
        };
        let most = if headers.len() == 2 && column == 1 {
            width - 24
        } else {
            (width / 4).max(18)
        };
        rows.clone()
            .map(|row| width_of(&table.text(line, row, column)))
            .fold(width_of(headers[column]), i32::max)
            .min(most)
            .max(least)
            + 2
    };
    let margin = width_of(&count.to_string()) + 1;
    let room = width - margin - size(0);
    let first = 1 + state
        .columns
        .first_fitting(column.saturating_sub(1), room, |other| size(other + 1));
    rows.clone()
        .zip(1..)
        .filter(|&(r, _)| r < table.rows(line) && table != Table::Line)
        .for_each(|(r, y)| canvas.right(margin - 1, y, &(r + 1).to_string(), FAINT));
    let mut x = margin;
    for c in std::iter::once(0).chain(first..headers.len()) {
        let (cell_width, numeric) = (size(c).min(width - x), table.is_numeric(line, c));
        if cell_width < size(c) && c > column {
            canvas.right(width, 0, "›", BOLD);
            break;
        }
        let aligned = |text: &str| {
            let text = fit(text, cell_width - 2);
            " ".repeat(if numeric {
                (cell_width - 2 - width_of(&text)).max(0) as usize
            } else {
                0
            }) + &text
        };
        canvas.text(
            x,
            0,
            &format!(
                "{}{}",
                if c == first && first > 1 { "‹" } else { " " },
                aligned(headers[c])
            ),
            BOLD,
        );
        for (r, y) in rows.clone().zip(1..) {
            let (is_cursor, has_problem, is_new) = (
                (r, c) == (row, column),
                problems.contains_key(&(table, r, c)),
                r == table.rows(line),
            );
            let text = if is_new && c == 0 && !is_cursor {
                "+".into()
            } else {
                table.text(line, r, c)
            };
            let style = match () {
                () if is_cursor => {
                    if state.in_table {
                        SELECTED
                    } else {
                        MARKED
                    }
                }
                () if has_problem => ALARM,
                () if is_new || (numeric && text == "0") => FAINT,
                () => PLAIN,
            };
            canvas.cell(
                x,
                y,
                cell_width,
                &format!("{}{}", if is_cursor { "▸" } else { " " }, aligned(&text)),
                style,
            );
            if has_problem {
                canvas.text(
                    x + cell_width - 1,
                    y,
                    "!",
                    if is_cursor { style } else { ALARM },
                );
            }
            canvas.hit([x, y, cell_width, 1], Hit::Cell(r, c));
        }
        x += cell_width;
    }
    if let Some(entry) = &app.typing {
        let x = margin
            + if column == 0 {
                0
            } else {
                size(0) + (first..column).map(size).sum::<i32>()
            }
            + 1;
        let wide = (width_of(entry.text()) + 2)
            .max(size(column) - 1)
            .min(width - margin);
        entry.draw(
            canvas,
            x.min(width - wide),
            (row - rows.start) as i32 + 1,
            wide,
        );
    }
}
