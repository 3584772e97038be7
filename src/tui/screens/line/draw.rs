//! Draws the Line screen.

use super::copying;
use super::cursor::Cursor;
use super::grid::{self, Problems};
use super::neighbours;
use crate::line::fields::OF_A_STUDY;
use crate::line::text::{approximate, counted, excerpt, listing};
use crate::line::{Line, Pace, Time};
use crate::report::summary;
use crate::tui::canvas::{Canvas, fit, width_of};
use crate::tui::model::document::Document;
use crate::tui::model::setup::{least_operators, mean_work};
use crate::tui::model::tables::{Table, task_of_skill};
use crate::tui::model::wording::attendance;
use crate::tui::theme::{ALARM, BOLD, FAINT, GOOD, PLAIN};
use crate::tui::widgets::entry::Entry;

/// With fewer rows, the table needs them all.
const HEIGHT_FOR_GRAPH: i32 = 18;
const NOTE_ROWS: i32 = 2;
/// A conflict names its tasks, and so is longer than other notes.
const PROBLEM_ROWS: i32 = 3;

pub(super) fn draw(
    canvas: &mut Canvas,
    document: &Document,
    cursor: &Cursor,
    typing: Option<&Entry>,
    copying_to: Option<usize>,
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
    // A message covers the last rows, and must not hide the question that it is about.
    let spare_rows = if copying_to.is_some() { NOTE_ROWS } else { 0 };
    let note_rows = if problems.is_empty() {
        NOTE_ROWS
    } else {
        PROBLEM_ROWS
    };
    let table_rows = height - graph_rows.max(spare_rows) - note_rows;
    let mut inside = canvas.panel([0, 0, width, table_rows], "", "");
    let in_cell = typing.filter(|_| copying_to.is_none());
    grid::draw(&mut inside, line, cursor, &problems, in_cell);
    tabs(
        canvas,
        line,
        cursor.table,
        &problems,
        document.problems().len(),
    );
    let totals = format!(" {} ", totals(line));
    canvas
        .part([1, table_rows - 1, width - 2, 1])
        .right(width - 2, 0, &totals, BOLD);
    let mut below = canvas.part([0, table_rows, width, note_rows]);
    match typing.zip(copying_to) {
        Some((entry, model)) => ask_for_source(&mut below, line, model, entry),
        None => note(&mut below, line, cursor, &problems),
    }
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
fn tabs(canvas: &mut Canvas, line: &Line, chosen: Table, problems: &Problems, count: usize) {
    let (width, _) = canvas.size();
    let names = chosen.with_others(line).iter().map(|&table| {
        let mark = if problems.keys().any(|cell| cell.0 == table) {
            " !"
        } else {
            ""
        };
        format!("{}{mark}", table.title())
    });
    let end = canvas.tabs(1, 0, &names.collect::<Vec<_>>(), chosen as usize);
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
    } else if let Some(study) = study_note(line, cursor).filter(|_| cursor.in_table) {
        canvas.paragraph(1, 0, &study, PLAIN);
    } else if let Some(skill) = skill_note(line, cursor).filter(|_| cursor.in_table) {
        canvas.text(1, 0, &skill, PLAIN);
        canvas.text(1, 1, cursor.table.explanation(line, row, column), FAINT);
    } else if cursor.in_table {
        canvas.paragraph(1, 0, cursor.table.explanation(line, row, column), FAINT);
    } else {
        let advice = "Press Enter or an arrow to go into the table, and type to replace a cell.";
        canvas.paragraph(1, 0, advice, FAINT);
    }
}

/// What the task's readings come to, while the cursor is on them or their factors.
fn study_note(line: &Line, cursor: &Cursor) -> Option<String> {
    let task = cursor.task(line)?;
    let field = Table::task_field(line, cursor.cell(line).1);
    let study = task.time_study().filter(|_| OF_A_STUDY.contains(&field))?;
    let time = line.duration(study.time.to_f64());
    Some(format!(
        "Standard time {time}, from {}.",
        task.study_note()?
    ))
}

/// Which task the column is for, and how long it takes the row's worker.
fn skill_note(line: &Line, cursor: &Cursor) -> Option<String> {
    let (row, column) = cursor.cell(line);
    let task = task_of_skill(line, column).filter(|_| cursor.table == Table::People)?;
    let time = |times: &[Time]| {
        let longest = times.iter().max().copied().unwrap_or_default();
        let lead = if times.iter().all(|&it| it == longest) {
            ""
        } else {
            "up to "
        };
        format!("{lead}{}", line.duration(longest.to_f64()))
    };
    let own = line.workers.get(row).map(|worker| {
        let name = excerpt(&worker.name);
        if worker.can_do(task) {
            format!("; {name} takes {}", time(&worker.version_of(task).times))
        } else {
            format!("; {name} cannot do it")
        }
    });
    Some(format!(
        "Task {}: standard {}{}.",
        task.title(),
        time(&task.times),
        own.unwrap_or_default()
    ))
}

fn ask_for_source(canvas: &mut Canvas, line: &Line, model: usize, entry: &Entry) {
    let (width, _) = canvas.size();
    let name = fit(&line.models[model].name, width / 4);
    let x = canvas.text(1, 0, &format!("Give {name} the times of"), BOLD) + 1;
    entry.draw(canvas, x, 0, width - x - 1);
    let sources = listing(copying::sources(line));
    canvas.text(1, 1, &format!("Type one of {sources}."), FAINT);
}

fn totals(line: &Line) -> String {
    let takt = match (line.cycle_time(), line.pace) {
        (Ok(cycle_time), _) if line.takt() != Ok(cycle_time) => format!(
            "takt {} × {} = {}",
            approximate(line.takt().unwrap_or_default().to_f64()),
            line.uptime.unwrap_or_default(),
            approximate(cycle_time.to_f64())
        ),
        (Ok(cycle_time), Some(Pace::AvailableTime(available))) => {
            format!(
                "takt {available} ÷ {} = {}",
                line.total_demand(),
                approximate(cycle_time.to_f64())
            )
        }
        (Ok(cycle_time), _) => format!("takt {}", approximate(cycle_time.to_f64())),
        _ => "no takt".into(),
    };
    let least = least_operators(line)
        .filter(|_| !line.tasks.is_empty())
        .map(|least| format!(" · at least {}", counted(least, "operator")));
    let present = line
        .has_workers()
        .then(|| format!(" · {}", attendance(line)));
    format!(
        "work {} · {takt}{}",
        line.duration(mean_work(line)),
        least.or(present).unwrap_or_default()
    )
}
