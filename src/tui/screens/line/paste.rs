//! Cells pasted from a spreadsheet: a table for the reader, or a block for the cells at the cursor.

use super::copying;
use super::cursor::Cursor;
use crate::error::{Result, refuse};
use crate::files::sheet::{Book, Choices, Review, Role, pasted_rows};
use crate::line::text::counted;
use crate::line::{Line, limits};
use crate::tui::model::document::Document;
use crate::tui::model::tables::Table;
use crate::tui::request::{Request, Requests};

pub(super) struct Block {
    text: String,
    /// Blank ones are among them.
    rows: Vec<Vec<String>>,
}

/// A block as the reader takes it.
struct Pasted {
    book: Book,
    choices: Choices,
    review: Review,
}

fn is_blank(cells: &[String]) -> bool {
    cells.iter().all(|cell| cell.trim().is_empty())
}

impl Block {
    pub fn read(text: &str) -> Result<Self> {
        Ok(Self {
            rows: pasted_rows(text)?,
            text: text.into(),
        })
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The reader takes a block that has headers, or that begins a line. It gets a second chance
    /// with whole rows that do not fit the editor's columns.
    pub fn paste(&self, document: &Document, cursor: &Cursor) -> Result<Requests> {
        let line = document.line();
        if let Some(book) = self.as_skills(line, cursor) {
            return Ok(vec![Request::ReadSkills(book, Box::default())]);
        }
        let Some(pasted) = self.as_table(line, cursor) else {
            return self.at_cursor(document, cursor);
        };
        let review = &pasted.review;

        let are_rows = self.width() > 1 && cursor.cell(line).1 == 0 && review.outcome.is_ok();
        let begins_line = are_rows && line.tasks.is_empty() && line.models.len() == 1;
        let is_headed = review.has_header()
            && [Role::Time, Role::READINGS]
                .into_iter()
                .any(|it| review.column_of(it).is_some());
        if !is_headed && !begins_line {
            return match self.at_cursor(document, cursor) {
                Err(_) if are_rows => Ok(pasted.for_review()),
                outcome => outcome,
            };
        }
        match &review.outcome {
            Ok(loaded) if review.question.is_none() && !review.has_warning() => {
                Request::to_paste(loaded, document)
            }
            _ => Ok(pasted.for_review()),
        }
    }

    /// A matrix is told by the tasks along its edge, even if one of its cells is wrong.
    fn as_skills(&self, line: &Line, cursor: &Cursor) -> Option<Book> {
        let is_at_names = cursor.table == Table::People && cursor.cell(line).1 == 0;
        if !is_at_names || self.has_editor_headers(line, cursor) {
            return None;
        }
        let book = Book::read_whole(self.text.as_bytes(), None).ok()?;
        book.has_matrix(line).then_some(book)
    }

    fn as_table(&self, line: &Line, cursor: &Cursor) -> Option<Pasted> {
        let rows = self.rows.iter().filter(|cells| !is_blank(cells)).count();
        // Without tabs it is one column, unless it is the text of a CSV file for a new line.
        let is_table = rows > 1 && (self.width() > 1 || line.tasks.is_empty());
        if cursor.table != Table::Tasks || !is_table || self.has_editor_headers(line, cursor) {
            return None;
        }
        let choices = Choices {
            is_addition: !line.tasks.is_empty(),
            ..Choices::default()
        };
        let book = Book::read(self.text.as_bytes(), None).ok()?;
        Some(Pasted {
            review: book.review(&choices).ok()?,
            book,
            choices,
        })
    }

    /// Whether the first row repeats the headers over the cursor, in a block with no ids to go by.
    fn has_editor_headers(&self, line: &Line, cursor: &Cursor) -> bool {
        let columns = cursor.columns_from_here(line);
        let headers = cursor.table.headers(line);
        let repeats = |cells: &Vec<String>| {
            let is_header = |(across, cell): (usize, &String)| {
                let column = columns.get(across);
                column.is_some_and(|&it| headers[it].eq_ignore_ascii_case(cell.trim()))
            };
            cells.iter().enumerate().all(is_header)
        };
        (columns[0] > 0 || cursor.table != Table::Tasks)
            && self.rows.len() > 1
            && self.rows.first().is_some_and(repeats)
    }

    /// Each row of the block goes into its own row of the table, so a blank one clears its cells.
    /// Among new rows with ids, a blank one is only a gap.
    fn at_cursor(&self, document: &Document, cursor: &Cursor) -> Result<Requests> {
        let table = cursor.table;
        let (top, left) = cursor.cell(document.line());
        let columns = cursor.columns_from_here(document.line());
        let skipped = usize::from(self.has_editor_headers(document.line(), cursor));
        let end = self.rows.iter().rposition(|cells| !is_blank(cells));
        let filled = self.rows[skipped..].iter().filter(|cells| !is_blank(cells));
        limits::within(filled.clone().count(), limits::TASKS, "pasted rows")?;
        let blanks = vec![String::new(); self.width()];
        let mut offer = None;
        let edit = document.edited(|line| {
            for (row, (down, cells)) in (top..).zip(self.rows.iter().enumerate().skip(skipped)) {
                let row = row.min(table.rows(line));
                let cells = match is_blank(cells) {
                    true if left == 0 => continue,
                    true => &blanks,
                    false => cells,
                };
                if row == table.rows(line) && left > 0 && Some(down) < end {
                    limits::within(row + 1, limits::TASKS, "rows")?;
                    table.insert(line, row, None)?;
                }
                for (across, cell) in cells.iter().enumerate() {
                    set(line, table, row, columns.get(across), cell).map_err(|error| {
                        let place = format!("row {}, column {}", down + 1, across + 1);
                        error.at(format!("nothing was pasted: {place} of the block"))
                    })?;
                }
            }
            offer = copying::offer(document.line(), line);
            Ok(())
        })?;
        let rows = counted(filled.count(), "row");
        let offer = offer.map(|offer| format!(" {offer}")).unwrap_or_default();
        let message = format!("Pasted {rows}. Ctrl-Z undoes it.{offer}");
        Ok(vec![edit.into(), Request::Say(message)])
    }
}

impl Pasted {
    fn for_review(self) -> Requests {
        vec![Request::ReviewPaste(self.book, Box::new(self.choices))]
    }
}

fn set(
    line: &mut Line,
    table: Table,
    row: usize,
    column: Option<&usize>,
    text: &str,
) -> Result<()> {
    if let Some(&column) = column {
        table.set(line, row, column, text)?;
    } else if !text.trim().is_empty() {
        refuse!(
            "the block is wider than the table; add models or columns first, or paste further left"
        );
    }
    Ok(())
}
