//! The Line screen: every field of the line, edited as in a spreadsheet.

mod copying;
mod cursor;
mod draw;
mod grid;
mod neighbours;
mod paste;

use crossterm::event::KeyEvent;

use self::cursor::Cursor;
use super::screen::Screen;
use crate::error::{Result, refuse};
use crate::line::{Line, Place};
use crate::tui::action::{Action, VERTICAL};
use crate::tui::canvas::{Canvas, Hit};
use crate::tui::keymap::{self, Mode};
use crate::tui::model::fields::neighbour;
use crate::tui::model::tables::Table;
use crate::tui::model::view::View;
use crate::tui::request::{Focus, Request, Requests};
use crate::tui::widgets::entry::Entry;

#[derive(Default)]
pub(super) struct LineScreen {
    cursor: Cursor,
    /// Where a run of Tabs began, to which Enter returns.
    first_tabbed: Option<usize>,
    /// The last action, unless there has been typing or a click since.
    last_action: Option<Action>,
    typing: Option<Entry>,
    /// While the text being typed names a model to copy times from: the model that gets them.
    copying_to: Option<usize>,
    sought: String,
}

impl LineScreen {
    /// Returns whether the action is a move.
    fn move_cursor(&mut self, action: Action, line: &Line) -> bool {
        let cursor = &mut self.cursor;
        let (row, column) = cursor.cell(line);
        let columns = cursor.columns(line);
        let (first, last) = (columns[0], columns[columns.len() - 1]);
        let left = columns.iter().copied().rfind(|&it| it < column);
        let right = columns.iter().copied().find(|&it| it > column);
        let first_tabbed = self.first_tabbed.take().unwrap_or(column);
        let is_repeated = self.last_action.replace(action) == Some(action);
        match action {
            Action::FirstColumn if is_repeated => cursor.go_to(0, column),
            Action::LastColumn if is_repeated => cursor.go_to(cursor.rows(line) - 1, column),
            Action::FirstColumn => cursor.go_to(row, first),
            Action::LastColumn => cursor.go_to(row, last),
            Action::NextTable => {
                cursor.table = neighbour(cursor.table.with_others(line), cursor.table, true);
            }
            Action::Back if cursor.in_table => cursor.in_table = false,
            Action::Enter if !cursor.in_table => {}
            Action::Enter => cursor.go_to(row + 1, first_tabbed),
            Action::Next if column == last => cursor.go_to(row + 1, first),
            Action::Next => {
                cursor.go_to(row, right.unwrap_or(last));
                self.first_tabbed = Some(first_tabbed);
            }
            Action::Previous if column == first && row > 0 => {
                cursor.go_to(row - 1, last);
            }
            Action::Previous | Action::Left => cursor.go_to(row, left.unwrap_or(first)),
            Action::Right => cursor.go_to(row, right.unwrap_or(last)),
            _ => match action.step(row, cursor.rows(line), VERTICAL) {
                Some(moved) => cursor.go_to(moved, column),
                None => return false,
            },
        }
        cursor.in_table |= !matches!(action, Action::NextTable | Action::Back);
        true
    }

    fn set_cell(&mut self, text: &str, view: View) -> Result<Requests> {
        let (mut row, column) = self.cursor.cell(view.line());
        let requests = edited(view, |line| {
            row = self.cursor.table.set(line, row, column, text)?;
            Ok(())
        })?;
        // A column must not vanish under the cursor with its last value.
        if self.cursor.table == Table::Tasks {
            self.cursor
                .keep_in_view(Table::task_field(view.line(), column));
        }
        self.cursor.go_to(row, column);
        Ok(requests)
    }

    fn drop_reading(&self, view: View) -> Result<Requests> {
        let line = view.line();
        let Some(odd) = self.odd_reading(line) else {
            refuse!("this row has no reading that lies far from its others");
        };
        let (row, _) = self.cursor.cell(line);
        let edit = view.document.edited(|line| {
            line.tasks[row].readings.remove(odd);
            line.tasks[row].apply_time_study(line.models.len());
            Ok(())
        })?;
        let time = edit.line().tasks[row]
            .time_study()
            .map_or(0.0, |it| it.time.to_f64());
        let message = format!(
            "Dropped {}; the time is now {}. Ctrl-Z brings it back.",
            line.tasks[row].readings[odd],
            line.duration(time)
        );
        Ok(vec![edit.into(), Request::Say(message)])
    }

    fn odd_reading(&self, line: &Line) -> Option<usize> {
        self.cursor.task(line)?.time_study()?.odd
    }

    /// Asks which model to copy from, if there is a choice.
    fn copy_times(&mut self, view: View) -> Result<Requests> {
        let line = view.line();
        let Some(target) = copying::target(line, &self.cursor) else {
            refuse!("copying times takes a model that has none, and another that has some");
        };
        let sources: Vec<&str> = copying::sources(line).take(2).collect();
        if let [only] = sources[..] {
            return copying::copy(view.document, only, target);
        }
        self.typing = Some(Entry::offering(sources[0]));
        self.copying_to = Some(target);
        Ok(Vec::new())
    }

    /// The cursor's row, unless it is the empty one at the end.
    fn existing_row(&self, line: &Line) -> Option<usize> {
        Some(self.cursor.cell(line).0).filter(|&row| row < self.cursor.table.rows(line))
    }

    fn add_row(&mut self, as_copy: bool, view: View) -> Result<Requests> {
        let table = self.cursor.table;
        let above = self.existing_row(view.line());
        let row = above.map_or(table.rows(view.line()), |above| above + 1);
        let requests = edited(view, |line| {
            table.insert(line, row, above.filter(|_| as_copy))
        })?;
        self.cursor.go_to(row, 0);
        Ok(requests)
    }

    fn delete_row(&self, view: View) -> Result<Requests> {
        let table = self.cursor.table;
        let Some(row) = self.existing_row(view.line()) else {
            return Ok(Vec::new());
        };
        let edit = view.document.edited(|line| table.delete(line, row))?;
        let name = table.text(view.line(), row, 0);
        let effect = if table == Table::Tasks {
            " Its successors now follow its predecessors."
        } else {
            ""
        };
        let message = format!("Deleted {name}.{effect} Ctrl-Z brings it back.");
        Ok(vec![edit.into(), Request::Say(message)])
    }

    fn move_row(&mut self, by: isize, view: View) -> Result<Requests> {
        let table = self.cursor.table;
        let (row, column) = self.cursor.cell(view.line());
        let other = row.wrapping_add_signed(by);
        if row.max(other) >= table.rows(view.line()) {
            return Ok(Vec::new());
        }
        let edit = view.document.edited(|line| table.swap(line, row, other))?;
        self.cursor.go_to(other, column);
        Ok(vec![edit.into()])
    }

    fn find_next(&mut self, line: &Line) -> Result<()> {
        let table = self.cursor.table;
        let (row, column) = self.cursor.cell(line);
        let columns = table.headers(line).len();
        let cells = self.cursor.rows(line) * columns;
        let sought = self.sought.to_lowercase();
        let found = (1..=cells)
            .map(|step| (row * columns + column + step) % cells)
            .map(|cell| (cell / columns, cell % columns))
            .find(|&(row, column)| {
                !sought.is_empty()
                    && table
                        .text(line, row, column)
                        .to_lowercase()
                        .contains(&sought)
            });
        let Some((row, column)) = found else {
            refuse!(
                "\"{}\" is not in the {} table; Ctrl-F looks for something else",
                self.sought,
                table.title()
            )
        };
        self.cursor.go_to(row, column);
        Ok(())
    }

    fn next_problem(&mut self, view: View) -> Requests {
        let here = (self.cursor.table as usize, self.cursor.cell(view.line()));
        let order = |place: Place| {
            let (table, row, column) = Table::cell_of(view.line(), place);
            (table as usize, (row, column))
        };
        let places = view.document.problems().iter().map(|problem| problem.place);
        let Some(place) = places.min_by_key(|&place| (order(place) <= here, order(place))) else {
            return vec![Request::Say("The line has no problems.".into())];
        };
        self.cursor.go_to_place(view.line(), place);
        Vec::new()
    }
}

/// The edit and, if it adds a model with no work, the offer of another's times.
fn edited(view: View, change: impl FnOnce(&mut Line) -> Result<()>) -> Result<Requests> {
    let mut offer = None;
    let edit = view.document.edited(|line| {
        change(line)?;
        offer = copying::offer(view.line(), line);
        Ok(())
    })?;
    Ok(std::iter::once(edit.into())
        .chain(offer.map(Request::Say))
        .collect())
}

impl Screen for LineScreen {
    fn draw(&self, canvas: &mut Canvas, view: View) {
        let typing = self.typing.as_ref();
        draw::draw(canvas, view.document, &self.cursor, typing, self.copying_to);
    }

    fn act(&mut self, action: Action, view: View) -> Result<Requests> {
        let line = view.line();
        if self.move_cursor(action, line) {
            return Ok(Vec::new());
        }
        match action {
            Action::EditCell => {
                let (row, column) = self.cursor.cell(line);
                self.typing = Some(Entry::amending(&self.cursor.table.text(line, row, column)));
                Ok(Vec::new())
            }
            Action::ClearCell => self.set_cell("", view),
            Action::AddRow => self.add_row(false, view),
            Action::DuplicateRow => self.add_row(true, view),
            Action::DeleteRow => self.delete_row(view),
            Action::DropReading => self.drop_reading(view),
            Action::CopyTimes => self.copy_times(view),
            Action::RowUp => self.move_row(-1, view),
            Action::RowDown => self.move_row(1, view),
            Action::Find => Ok(vec![Request::AskWhatToFind(self.sought.clone())]),
            Action::FindNext => self.find_next(line).map(|()| Vec::new()),
            Action::NextProblem => Ok(self.next_problem(view)),
            Action::Open if self.cursor.table == Table::People => Ok(vec![Request::AskForSkills]),
            _ => Ok(vec![Request::Global(action)]),
        }
    }

    fn shortcuts(&self) -> &'static [Action] {
        &[
            Action::Solve,
            Action::Team,
            Action::Improve,
            Action::Rebalance,
        ]
    }

    fn minor_keys(&self) -> &'static [Action] {
        use Action::{DuplicateRow, EditCell, Find, RowUp};
        &[RowUp, DuplicateRow, Find, EditCell]
    }

    fn offers(&self, action: Action, view: View) -> bool {
        match action {
            Action::NextProblem => !view.document.problems().is_empty(),
            Action::CopyTimes => copying::target(view.line(), &self.cursor).is_some(),
            Action::DropReading => self.odd_reading(view.line()).is_some(),
            _ => true,
        }
    }

    fn mode(&self) -> Mode {
        match self.typing {
            Some(_) if self.copying_to.is_some() => Mode::Typing,
            Some(_) => Mode::TypingInCell,
            None if self.cursor.in_table => Mode::InTable,
            None => Mode::Normal,
        }
    }

    fn click(&mut self, hit: Hit, _: View) -> Result<Requests> {
        match hit {
            Hit::Tab(table) => self.cursor.table = Table::ALL[table],
            Hit::Cell(row, column) => self.cursor.go_to(row, column),
            _ => return Ok(Vec::new()),
        }
        self.cursor.in_table = true;
        self.first_tabbed = None;
        self.last_action = None;
        Ok(Vec::new())
    }

    fn paste(&mut self, text: &str, view: View) -> Result<Requests> {
        if let Some(entry) = &mut self.typing {
            entry.paste(text);
            return Ok(Vec::new());
        }
        let block = paste::Block::read(text)?;
        self.cursor.in_table = true;
        block.paste(view.document, &self.cursor)
    }

    fn find(&mut self, text: &str, view: View) -> Result<Requests> {
        self.sought = text.into();
        self.find_next(view.line()).map(|()| Vec::new())
    }

    fn take_key(&mut self, key: KeyEvent) -> bool {
        // No cell begins with a space, so that key is free to solve.
        if self.cursor.in_table && keymap::typed(key).is_some_and(|typed| typed != ' ') {
            self.typing.get_or_insert_default();
            self.last_action = None;
        }
        self.typing
            .as_mut()
            .is_some_and(|entry| entry.take_key(key))
    }

    fn accept_typing(&mut self, view: View) -> Result<Requests> {
        let Some(entry) = &mut self.typing else {
            return Ok(Vec::new());
        };
        // The entry outlives this only if its text is refused.
        entry.amend();
        let text = entry.text().to_owned();
        match self.copying_to {
            Some(target) => copying::copy(view.document, &text, target),
            None => self.set_cell(&text, view),
        }
    }

    fn end_typing(&mut self) {
        self.typing = None;
        self.copying_to = None;
    }

    fn focus(&mut self, focus: Focus, view: View) {
        match focus {
            Focus::Table => self.cursor.in_table = true,
            Focus::Place(place) => self.cursor.go_to_place(view.line(), place),
            Focus::Columns(fields) => self.cursor.add_columns(view.line(), fields),
            Focus::Task(task) => self.cursor.go_to_task(task),
            _ => {}
        }
    }

    fn leave(&mut self) {
        self.cursor.in_table = false;
    }
}
