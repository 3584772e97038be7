//! One of the line's tables. The first column stays in view while the others scroll.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use crate::files::sheet::skills::own::CANNOT;
use crate::line::Line;
use crate::tui::canvas::{Canvas, Hit, fit, pointer, width_of};
use crate::tui::model::tables::Table;
use crate::tui::theme::{ALARM, BOLD, FAINT, MARKED, PLAIN, SELECTED};
use crate::tui::widgets::entry::Entry;

/// Empty columns still leave room to type a name or a number.
const NARROWEST_NAME: i32 = 14;
const NARROWEST: i32 = 5;
/// A pointer before the text, and a problem's mark after it.
const PADDING: i32 = 2;

/// By table, row and column.
pub(super) type Problems<'a> = FxHashMap<(Table, usize, usize), &'a str>;

struct Grid<'a> {
    line: &'a Line,
    cursor: &'a Cursor,
    problems: &'a Problems<'a>,
    headers: Vec<&'a str>,
    /// Those in view.
    rows: Range<usize>,
    width: i32,
}

pub(super) fn draw(
    canvas: &mut Canvas,
    line: &Line,
    cursor: &Cursor,
    problems: &Problems,
    typing: Option<&Entry>,
) {
    let (width, height) = canvas.size();
    let table = cursor.table;
    let (row, column) = cursor.cell(line);
    let count = cursor.rows(line);
    let grid = Grid {
        line,
        cursor,
        problems,
        headers: table.headers(line),
        rows: canvas.scrolls().visible("rows", row, count, height - 1),
        width,
    };
    let columns = cursor.shown_columns(line);
    let place = columns.iter().position(|&it| it == column).unwrap_or(0);
    let size = |place: usize| grid.column_width(columns[place]);
    let margin = width_of(&count.to_string()) + 1;
    let room = width - margin - size(0);
    let scrolling = place.saturating_sub(1);
    let first = 1 + canvas
        .scrolls()
        .first_visible("columns", scrolling, room, |c| size(c + 1));
    for (r, y) in grid.rows.clone().zip(1..) {
        if r < table.rows(line) && table != Table::Line {
            canvas.right(margin - 1, y, &(r + 1).to_string(), FAINT);
        }
    }
    let mut x = margin;
    for c in std::iter::once(0).chain(first..columns.len()) {
        let wanted = size(c);
        if wanted > width - x && c > place {
            canvas.right(width, 0, "›", BOLD);
            break;
        }
        let cell_width = wanted.min(width - x);
        grid.draw_column(canvas, columns[c], x, cell_width, c == first && first > 1);
        x += cell_width;
    }
    if let Some(entry) = typing {
        let before: i32 = (0..place).filter(|&c| c == 0 || c >= first).map(size).sum();
        let wide = (width_of(entry.text()) + 2)
            .max(size(place) - 1)
            .min(width - margin);
        let x = (margin + before + 1).min(width - wide);
        entry.draw(canvas, x, (row - grid.rows.start) as i32 + 1, wide);
    }
}

impl Grid<'_> {
    fn column_width(&self, column: usize) -> i32 {
        let table = self.cursor.table;
        let is_name =
            self.headers[column] == "Name" || (column == 1 && !table.is_numeric(self.line, 1));
        let least = if is_name { NARROWEST_NAME } else { NARROWEST };
        let most = if self.headers.len() == 2 && column == 1 {
            self.width - 24
        } else {
            (self.width / 4).max(18)
        };
        let widest = self
            .rows
            .clone()
            .map(|row| width_of(&table.text(self.line, row, column)))
            .fold(width_of(self.headers[column]), i32::max);
        widest.min(most).max(least) + PADDING
    }

    fn draw_column(
        &self,
        canvas: &mut Canvas,
        column: usize,
        x: i32,
        width: i32,
        follows_hidden: bool,
    ) {
        let table = self.cursor.table;
        let is_numeric = table.is_numeric(self.line, column);
        let aligned = |mark: &str, text: &str| {
            let text = fit(text, width - PADDING);
            let gap = if is_numeric {
                (width - PADDING - width_of(&text)).max(0)
            } else {
                0
            };
            format!("{mark}{}{text}", " ".repeat(gap as usize))
        };
        let mark = if follows_hidden { "‹" } else { " " };
        canvas.text(x, 0, &aligned(mark, self.headers[column]), BOLD);
        let cursor_cell = self.cursor.cell(self.line);
        for (row, y) in self.rows.clone().zip(1..) {
            let is_cursor = (row, column) == cursor_cell;
            let has_problem = self.problems.contains_key(&(table, row, column));
            let is_new = row == table.rows(self.line);
            let is_absent = table == Table::People && !is_new && self.line.workers[row].absent;
            let text = if is_new && column == 0 && !is_cursor {
                "+".into()
            } else {
                table.text(self.line, row, column)
            };
            let style = match is_cursor {
                true if self.cursor.in_table => SELECTED,
                true => MARKED,
                false if has_problem => ALARM,
                false if is_new || is_absent || (is_numeric && ["0", CANNOT].contains(&&*text)) => {
                    FAINT
                }
                false => PLAIN,
            };
            canvas.cell(x, y, width, &aligned(pointer(is_cursor), &text), style);
            if has_problem {
                canvas.text(x + width - 1, y, "!", style);
            }
            canvas.hit([x, y, width, 1], Hit::Cell(row, column));
        }
    }
}
