//! Cells pasted from a spreadsheet.

use csv::StringRecord;

use super::cursor::Cursor;
use crate::error::{Result, refuse};
use crate::files::sheet::{Book, Choices};
use crate::line::text::counted;
use crate::line::{Line, limits};
use crate::tui::model::document::Document;
use crate::tui::model::tables::Table;
use crate::tui::model::wording::sentences;
use crate::tui::request::{Request, Requests};

/// Room for a title and headers above the most tasks that a line can have.
const SPARE_ROWS: usize = 10;

pub(super) struct Block {
    text: String,
    /// Those that are not blank.
    rows: Vec<StringRecord>,
}

impl Block {
    pub fn read(text: &str) -> Result<Self> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let rows: Vec<StringRecord> = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(b'\t')
            .from_reader(text.as_bytes())
            .records()
            .flatten()
            .filter(|record| record.iter().any(|cell| !cell.trim().is_empty()))
            .collect();
        limits::within(rows.len(), limits::TASKS + SPARE_ROWS, "pasted rows")?;
        Ok(Self { text, rows })
    }

    /// Pastes at the cursor. Into a line with no tasks, a table with headers is imported whole.
    pub fn paste(&self, document: &Document, cursor: &Cursor) -> Result<Requests> {
        if cursor.table == Table::Tasks
            && document.line().tasks.is_empty()
            && self.rows.len() > 1
            && let Ok(book) = Book::read(self.text.as_bytes())
            && book.has_header()
        {
            return import(&book, document);
        }
        let (top, left) = cursor.cell(document.line());
        let edit = document.edited(|line| {
            for (down, record) in self.rows.iter().enumerate() {
                for (across, cell) in record.iter().enumerate() {
                    set(line, cursor.table, top + down, left + across, cell).map_err(|error| {
                        let place = format!("row {}, column {}", down + 1, across + 1);
                        error.at(format!("nothing was pasted: {place} of the block"))
                    })?;
                }
            }
            Ok(())
        })?;
        let message = format!(
            "Pasted {}. Ctrl-Z undoes it.",
            counted(self.rows.len(), "row")
        );
        Ok(vec![edit.into(), Request::Say(message)])
    }
}

fn set(line: &mut Line, table: Table, row: usize, column: usize, text: &str) -> Result<()> {
    if column < table.headers(line).len() {
        table.set(line, row.min(table.rows(line)), column, text)?;
    } else if !text.trim().is_empty() {
        refuse!("the block is wider than the table; add models first, or paste further left");
    }
    Ok(())
}

fn import(book: &Book, document: &Document) -> Result<Requests> {
    let loaded = book.interpret(&Choices::default())?;
    let edit = document.edited(|line| {
        *line = Line {
            pace: loaded.line.pace.or(line.pace),
            name: line.name.clone(),
            ..loaded.line
        };
        Ok(())
    })?;
    Ok(vec![edit.into(), Request::Say(sentences(&loaded.notices))])
}
