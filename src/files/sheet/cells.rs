//! Sheets of cells, whatever file they came from.

use super::words;
use crate::error::{Result, refuse};
use crate::line::text::letters;

/// Room for a row per precedence arc, and for 1,000 models beside other columns.
pub(super) const MOST_ROWS: usize = 200_000;
pub(super) const MOST_COLUMNS: usize = 1_100;
pub(super) const MOST_CELLS: usize = 10_200_000;
/// A long text weighs as much as several cells, since a workbook can repeat it at no cost in size.
const BYTES_PER_CELL: usize = 16;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Text,
    /// The text has a decimal point and no grouping.
    Number,
    /// The text is a number of seconds.
    Duration,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Cell {
    pub raw: Box<str>,
    pub kind: Kind,
}

impl Cell {
    pub fn new(raw: impl Into<Box<str>>, kind: Kind) -> Self {
        Self {
            raw: raw.into(),
            kind,
        }
    }

    pub fn text(&self) -> &str {
        self.raw
            .trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'))
    }
}

#[derive(Debug, Clone)]
pub(super) struct Row {
    /// As the spreadsheet shows it, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::text)
    }

    /// The cell, unless it is empty or says "none".
    pub fn given(&self, column: usize) -> Option<&Cell> {
        let cell = self.cells.get(column)?;
        (!words::is_nothing(cell.text())).then_some(cell)
    }

    pub fn filled(&self) -> impl Iterator<Item = (usize, &Cell)> {
        self.cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| !cell.text().is_empty())
    }

    pub fn place(&self, column: usize) -> String {
        format!(
            "row {} (cell {}{})",
            self.number,
            letters(column),
            self.number
        )
    }
}

/// Empty rows are left out.
#[derive(Debug, Clone, Default)]
pub(super) struct Sheet {
    pub name: String,
    pub rows: Vec<Row>,
    /// What separated the cells, in a text file.
    pub separator: Option<u8>,
}

impl Sheet {
    pub fn new(name: &str, separator: Option<u8>) -> Self {
        Self {
            name: name.into(),
            separator,
            ..Self::default()
        }
    }

    /// Adds a cell. Rows must come in rising order. `used` counts the cells of the whole book.
    pub fn put(&mut self, row: usize, column: usize, cell: Cell, used: &mut usize) -> Result<()> {
        if cell.raw.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|last| last.number != row) {
            self.rows.push(Row {
                number: row,
                cells: Vec::new(),
            });
        }
        let count = self.rows.len();
        let cells = &mut self.rows[count - 1].cells;
        *used += (column + 1).saturating_sub(cells.len()) + cell.raw.len() / BYTES_PER_CELL;
        if count > MOST_ROWS || column >= MOST_COLUMNS || *used > MOST_CELLS {
            refuse!(
                "row {row}: the table is larger than the limits of 10,000 tasks and 1,000 models"
            );
        }
        if cells.len() <= column {
            cells.resize(column + 1, Cell::default());
        }
        cells[column] = cell;
        Ok(())
    }
}
