//! The Line screen: every field of the line, edited as in a spreadsheet.

mod neighbours;
mod view;

pub(in crate::tui) use self::view::draw;
use crate::error::{Error, Result, refuse};
use crate::files::sheet::{Book, Choices};
use crate::line::text::counted;
use crate::line::{Line, Place};
use crate::tui::app::{App, Screen, sentences};
use crate::tui::canvas::{Hit, Scroll};
use crate::tui::dialogs::{Dialog, Form};
use crate::tui::keymap::{Action, VERTICAL};
use crate::tui::model::fields::neighbour;
use crate::tui::model::tables::Table;
use crate::tui::widgets::entry::Entry;

#[derive(Default)]
pub(in crate::tui) struct State {
    /// Whether letters and digits go into the cell.
    pub in_table: bool,
    table: Table,
    /// The row and the column in each table.
    cursors: [(usize, usize); Table::ALL.len()],
    /// Where a run of Tabs began, to which Enter returns.
    anchor: Option<usize>,
    pub sought: String,
    rows: Scroll,
    columns: Scroll,
}

impl State {
    /// The rows, with the empty one at the end; the first column that can be typed in; and the columns.
    fn extent(&self, line: &Line) -> (usize, usize, usize) {
        let is_fixed = self.table == Table::Line;
        (
            self.table.rows(line) + usize::from(!is_fixed),
            usize::from(is_fixed),
            self.table.headers(line).len(),
        )
    }

    fn cursor(&self, line: &Line) -> (usize, usize) {
        let ((row, column), (rows, first, columns)) =
            (self.cursors[self.table as usize], self.extent(line));
        (row.min(rows - 1), column.clamp(first, columns - 1))
    }

    fn place(&mut self, row: usize, column: usize) {
        self.cursors[self.table as usize] = (row, column);
    }
}

pub(in crate::tui) fn act(app: &mut App, action: Action) -> Result<bool> {
    let (line, state) = (app.document.line.clone(), &mut app.line);
    let ((row, column), (rows, first, columns), table) =
        (state.cursor(&line), state.extent(&line), state.table);
    let (anchor, was_in_table, exists) =
        (state.anchor.take(), state.in_table, row < table.rows(&line));
    match action {
        Action::NextTable => state.table = neighbour(&Table::ALL, table, true),
        Action::Back if was_in_table => state.in_table = false,
        Action::Enter if !was_in_table => {}
        Action::Enter => state.place(row + 1, anchor.unwrap_or(column)),
        Action::Next if column + 1 == columns => state.place(row + 1, first),
        Action::Next => {
            (state.cursors[table as usize], state.anchor) =
                ((row, column + 1), anchor.or(Some(column)));
        }
        Action::Previous if column == first && row > 0 => state.place(row - 1, columns - 1),
        Action::Previous | Action::Left => state.place(row, column.saturating_sub(1)),
        Action::Right => state.place(row, column + 1),
        Action::EditCell => app.typing = Some(Entry::amending(&table.text(&line, row, column))),
        Action::ClearCell => accept(app, "")?,
        Action::AddRow | Action::DuplicateRow => {
            let below = row + usize::from(exists);
            app.edit(|line| {
                table.insert(
                    line,
                    below,
                    (exists && action == Action::DuplicateRow).then_some(row),
                )
            })?;
            app.line.place(below, 0);
        }
        Action::DeleteRow if exists => {
            app.edit(|line| table.delete(line, row))?;
            let heirs = if table == Table::Tasks {
                " Its successors now follow its predecessors."
            } else {
                ""
            };
            app.say(format!(
                "Deleted {}.{heirs} Ctrl-Z brings it back.",
                table.text(&line, row, 0)
            ));
        }
        Action::RowUp | Action::RowDown => {
            let other = if action == Action::RowUp {
                row.wrapping_sub(1)
            } else {
                row + 1
            };
            if exists && other < table.rows(&line) {
                app.edit(|line| table.swap(line, row, other))?;
                app.line.place(other, column);
            }
        }
        Action::Find => app.dialog = Some(Dialog::Form(Form::find(&state.sought))),
        Action::FindNext => find_next(app)?,
        Action::NextProblem => next_problem(app),
        _ => match action.step(row, rows, VERTICAL) {
            Some(moved) => state.place(moved, column),
            None => return Ok(false),
        },
    }
    app.line.in_table |= !matches!(action, Action::NextTable | Action::Back);
    Ok(true)
}

pub(in crate::tui) fn accept(app: &mut App, text: &str) -> Result<()> {
    let (table, (mut row, column)) = (app.line.table, app.line.cursor(&app.document.line));
    app.edit(|line| table.set(line, row, column, text).map(|moved| row = moved))?;
    app.line.place(row, column);
    Ok(())
}

pub(in crate::tui) fn click(app: &mut App, hit: Hit) {
    match hit {
        Hit::Tab(table) => app.line.table = Table::ALL[table],
        Hit::Cell(row, column) => app.line.place(row, column),
        _ => return,
    }
    (app.line.in_table, app.line.anchor) = (true, None);
}

/// Pastes a block of cells at the cursor. Into a line with no tasks, a table with headers is imported whole.
pub(in crate::tui) fn paste(app: &mut App, text: &str) -> Result<()> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (table, (top, left)) = (app.line.table, app.line.cursor(&app.document.line));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(b'\t')
        .from_reader(text.as_bytes());
    let block: Vec<csv::StringRecord> = reader
        .records()
        .flatten()
        .filter(|record| record.iter().any(|cell| !cell.trim().is_empty()))
        .collect();
    crate::line::limits::within(block.len(), crate::line::limits::TASKS + 10, "pasted rows")?;
    app.line.in_table = true;
    let whole_table =
        (table == Table::Tasks && app.document.line.tasks.is_empty() && block.len() > 1)
            .then(|| Book::read(text.as_bytes()).ok())
            .flatten();
    if let Some(book) = whole_table.filter(Book::has_header) {
        let loaded = book.interpret(&Choices::default())?;
        app.edit(|line| {
            *line = Line {
                pace: loaded.line.pace.or(line.pace),
                name: line.name.clone(),
                ..loaded.line
            };
            Ok(())
        })?;
        app.say(sentences(&loaded.notices));
        return Ok(());
    }
    app.edit(|line| {
        let mut cells = block.iter().zip(top..).flat_map(|(record, row)| {
            record
                .iter()
                .zip(left..)
                .map(move |(cell, column)| (row, column, cell))
        });
        cells.try_for_each(|(row, column, cell)| {
            let outcome = match table.headers(line).len() {
                columns if column >= columns && cell.trim().is_empty() => Ok(row),
                columns if column >= columns => Err(Error::input(
                    "the block is wider than the table; add models first, or paste further left",
                )),
                _ => table.set(line, row.min(table.rows(line)), column, cell),
            };
            outcome.map(drop).map_err(|error| {
                error.at(format!(
                    "nothing was pasted: row {}, column {} of the block",
                    row - top + 1,
                    column - left + 1
                ))
            })
        })
    })?;
    app.say(format!(
        "Pasted {}. Ctrl-Z undoes it.",
        counted(block.len(), "row")
    ));
    Ok(())
}

pub(in crate::tui) fn find_next(app: &mut App) -> Result<()> {
    let (line, state) = (&app.document.line, &mut app.line);
    let ((row, column), (rows, _, columns), sought) = (
        state.cursor(line),
        state.extent(line),
        state.sought.to_lowercase(),
    );
    let mut cells = (1..=rows * columns)
        .map(|step| (row * columns + column + step) % (rows * columns))
        .map(|cell| (cell / columns, cell % columns));
    let found = cells.find(|&(row, column)| {
        !sought.is_empty()
            && state
                .table
                .text(line, row, column)
                .to_lowercase()
                .contains(&sought)
    });
    let Some((row, column)) = found else {
        refuse!(
            "\"{}\" is not in the {} table; Ctrl-F looks for something else",
            state.sought,
            state.table.title()
        )
    };
    state.place(row, column);
    Ok(())
}

fn next_problem(app: &mut App) {
    let line = &app.document.line;
    let here = (app.line.table as usize, app.line.cursor(line));
    let order = |place: Place| {
        let (table, row, column) = Table::cell_of(line, place);
        (table as usize, (row, column))
    };
    match app
        .document
        .problems
        .iter()
        .map(|problem| problem.place)
        .min_by_key(|&place| (order(place) <= here, order(place)))
    {
        Some(place) => go_to(app, place),
        None => app.say("The line has no problems."),
    }
}

pub(in crate::tui) fn go_to(app: &mut App, place: Place) {
    app.show(Screen::Line);
    let (table, row, column) = Table::cell_of(&app.document.line, place);
    (app.line.table, app.line.in_table) = (table, true);
    app.line.place(row, column);
}

/// Brings an undone or redone change to a task into view.
pub(in crate::tui) fn show_change(app: &mut App, task: Option<usize>) {
    if let Some(task) = task {
        (app.line.table, app.line.cursors[Table::Tasks as usize].0) = (Table::Tasks, task);
    }
}
