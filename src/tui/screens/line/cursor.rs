//! The table in view, and the cell under the cursor.

use crate::line::{Line, Place, Task};
use crate::tui::model::tables::{Table, TaskField};

#[derive(Default)]
pub(super) struct Cursor {
    pub table: Table,
    /// Whether letters and digits go into the cell.
    pub in_table: bool,
    /// The row and the column in each table.
    cells: [(usize, usize); Table::ALL.len()],
    /// The optional columns that stay in view while they are empty.
    added: Vec<&'static TaskField>,
}

impl Cursor {
    /// With the empty row at the end, where a table can grow.
    pub fn rows(&self, line: &Line) -> usize {
        self.table.rows(line) + usize::from(self.table != Table::Line)
    }

    pub fn shown_columns(&self, line: &Line) -> Vec<usize> {
        self.table.columns(line, &self.added)
    }

    /// The columns that can be typed in.
    pub fn columns(&self, line: &Line) -> Vec<usize> {
        let mut columns = self.shown_columns(line);
        columns.split_off(usize::from(self.table == Table::Line))
    }

    /// The cursor's column, and those to its right.
    pub fn columns_from_here(&self, line: &Line) -> Vec<usize> {
        let (_, column) = self.cells[self.table as usize];
        let mut columns = self.columns(line);
        let place = columns.iter().rposition(|&it| it <= column);
        columns.split_off(place.unwrap_or(0))
    }

    /// The row and the column, within what the table now has.
    pub fn cell(&self, line: &Line) -> (usize, usize) {
        let (row, _) = self.cells[self.table as usize];
        (
            row.min(self.rows(line) - 1),
            self.columns_from_here(line)[0],
        )
    }

    /// The task under the cursor.
    pub fn task<'a>(&self, line: &'a Line) -> Option<&'a Task> {
        line.tasks
            .get(self.cell(line).0)
            .filter(|_| self.table == Table::Tasks)
    }

    pub fn keep_in_view(&mut self, field: &'static TaskField) {
        if !self.added.contains(&field) {
            self.added.push(field);
        }
    }

    /// Goes to the first of these columns, in the same row.
    pub fn add_columns(&mut self, line: &Line, fields: &[&'static TaskField]) {
        let (row, _) = self.cells[Table::Tasks as usize];
        for field in fields.iter().rev() {
            self.go_to_place(line, Place::Task(row, field));
        }
    }

    pub fn go_to(&mut self, row: usize, column: usize) {
        self.cells[self.table as usize] = (row, column);
    }

    pub fn go_to_place(&mut self, line: &Line, place: Place) {
        let (table, row, column) = Table::cell_of(line, place);
        if let Place::Task(_, field) = place {
            self.keep_in_view(field);
        }
        self.table = table;
        self.in_table = true;
        self.go_to(row, column);
    }

    pub fn go_to_task(&mut self, task: usize) {
        self.table = Table::Tasks;
        self.cells[Table::Tasks as usize].0 = task;
    }
}
