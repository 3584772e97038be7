//! The table in view, and the cell under the cursor.

use std::ops::Range;

use crate::line::{Line, Place};
use crate::tui::model::tables::Table;

#[derive(Default)]
pub(super) struct Cursor {
    pub table: Table,
    /// Whether letters and digits go into the cell.
    pub in_table: bool,
    /// The row and the column in each table.
    cells: [(usize, usize); Table::ALL.len()],
}

impl Cursor {
    /// With the empty row at the end, where a table can grow.
    pub fn rows(&self, line: &Line) -> usize {
        self.table.rows(line) + usize::from(self.table != Table::Line)
    }

    /// The columns that can be typed in.
    pub fn columns(&self, line: &Line) -> Range<usize> {
        usize::from(self.table == Table::Line)..self.table.headers(line).len()
    }

    /// The row and the column, within what the table now has.
    pub fn cell(&self, line: &Line) -> (usize, usize) {
        let (row, column) = self.cells[self.table as usize];
        let columns = self.columns(line);
        (
            row.min(self.rows(line) - 1),
            column.clamp(columns.start, columns.end - 1),
        )
    }

    pub fn go_to(&mut self, row: usize, column: usize) {
        self.cells[self.table as usize] = (row, column);
    }

    pub fn go_to_place(&mut self, line: &Line, place: Place) {
        let (table, row, column) = Table::cell_of(line, place);
        self.table = table;
        self.in_table = true;
        self.go_to(row, column);
    }

    pub fn go_to_task(&mut self, task: usize) {
        self.table = Table::Tasks;
        self.cells[Table::Tasks as usize].0 = task;
    }
}
