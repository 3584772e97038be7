//! Finds the table on a sheet: its header, its rows, and the remarks around it.

use super::cells::{Row, Sheet};
use super::numbers::looks_numeric;
use super::words::{self, Meaning};
use crate::line::text::letters;

/// How far down a sheet the header is looked for.
const PREAMBLE: usize = 60;
/// The usual width of a row is judged by so many, enough to outvote any preamble.
const ROWS_FOR_WIDTH: usize = 200;
/// Whether a text heads a column of numbers is judged by so many rows below it.
const ROWS_UNDER_HEADER: usize = 8;
/// A row that begins with more words describes work, and is no label such as "Demand per day".
const LABEL_WORDS: usize = 4;

pub(super) struct Table<'a> {
    pub sheet: &'a Sheet,
    /// Empty where a column has none.
    pub headers: Vec<String>,
    pub meanings: Vec<Option<Meaning>>,
    pub header_row: Option<usize>,
    pub body: Vec<&'a Row>,
    /// The rows labelled as demand, window or walk.
    pub labelled: Vec<(Meaning, &'a Row)>,
    /// Rows above the table, and those within it that give a cycle time.
    pub remarks: Vec<&'a Row>,
    pub totals: Vec<usize>,
}

fn has_number(row: &Row) -> bool {
    row.filled().any(|(_, cell)| looks_numeric(cell))
}

/// A label and its value, such as "Cycle time | 60 | s".
pub(super) fn is_pace(row: &Row) -> bool {
    let cells: Vec<_> = row.filled().map(|(_, cell)| cell).take(4).collect();
    let labelled = |label: &str| words::is_cycle_time(label) || words::is_available_time(label);
    let is_label = |label: &str| {
        labelled(label)
            && (!label.contains(' ')
                || matches!(words::meaning(label), Some(Meaning::Time | Meaning::Other)))
    };
    let ([label, value] | [label, value, _]) = cells[..] else {
        return false;
    };
    let unit = cells.get(2).map(|unit| words::unit(unit.text()));
    looks_numeric(value) && is_label(label.text()) && unit.is_none_or(|known| known.is_some())
}

/// Whether the row names the columns of the rows below it.
fn heads(row: &Row, below: &[&Row]) -> bool {
    let text_over_numbers = row.filled().any(|(column, cell)| {
        let cells = || {
            below
                .iter()
                .take(ROWS_UNDER_HEADER)
                .filter_map(|row| row.given(column))
        };
        !looks_numeric(cell)
            && !words::is_nothing(cell.text())
            && 2 * cells().filter(|cell| looks_numeric(cell)).count() > cells().count()
    });
    let names_a_column = row.filled().any(|(_, cell)| {
        matches!(
            words::meaning(cell.text()),
            Some(Meaning::Model | Meaning::Station)
        )
    });
    text_over_numbers
        || (names_a_column
            && row
                .filled()
                .skip(1)
                .zip(1..)
                .all(|((_, cell), n): (_, usize)| cell.text() == n.to_string()))
}

fn known_meanings(row: &Row) -> usize {
    let mut meanings: Vec<Meaning> = row
        .filled()
        .filter_map(|(_, cell)| words::meaning(cell.text()))
        .collect();
    meanings.sort_unstable();
    meanings.dedup();
    meanings.len()
}

/// The index of the first row of the table, and whether that is a header.
fn find_start(rows: &[&Row]) -> (usize, bool) {
    let mut widths: Vec<usize> = rows
        .iter()
        .take(ROWS_FOR_WIDTH)
        .map(|row| row.filled().count())
        .collect();
    widths.sort_unstable();
    let usual = widths.get(widths.len() / 2).copied().unwrap_or(0);
    let candidates = || {
        (0..rows.len().min(PREAMBLE))
            .filter(|&r| rows[r].filled().count() >= 2 && !is_pace(rows[r]))
    };
    let wordy = |r: usize| {
        rows[r]
            .filled()
            .filter(|(_, cell)| !looks_numeric(cell))
            .count()
            >= 2
    };
    let worded = candidates().filter(|&r| {
        wordy(r)
            && known_meanings(rows[r]) >= 2
            && (!has_number(rows[r]) || known_meanings(rows[r]) > 2 || r == 0)
    });
    if let Some(r) = worded.min_by_key(|&r| {
        (
            std::cmp::Reverse(known_meanings(rows[r]).min(3)),
            rows[r].filled().count() < usual,
            r,
        )
    }) {
        return (r, true);
    }
    for r in candidates().filter(|&r| rows[r].filled().count() + 1 >= usual) {
        let next_has_number = rows[r + 1..]
            .iter()
            .find(|row| row.filled().count() > 1)
            .is_some_and(|row| has_number(row));
        if next_has_number && heads(rows[r], &rows[r + 1..]) {
            return (r, true);
        }
        if next_has_number && has_number(rows[r]) {
            return (r, false);
        }
    }
    (0, rows.first().is_some_and(|row| known_meanings(row) > 0))
}

impl<'a> Table<'a> {
    pub fn find(sheet: &'a Sheet) -> Self {
        let rows: Vec<&Row> = sheet
            .rows
            .iter()
            .filter(|row| row.filled().next().is_some())
            .collect();
        let (start, has_header) = find_start(&rows);
        let width = rows[start..]
            .iter()
            .filter_map(|row| row.filled().last())
            .map(|(column, _)| column + 1)
            .max()
            .unwrap_or(0);
        let header = rows.get(start).filter(|_| has_header);
        let mut headers: Vec<String> = (0..width)
            .map(|column| header.map_or("", |row| row.text(column)).replace('\n', " "))
            .collect();
        let mut meanings: Vec<_> = headers
            .iter()
            .map(|header| words::meaning(header))
            .collect();
        let mut first = start + usize::from(has_header);
        if header
            .zip(rows.get(first))
            .is_some_and(|(header, next)| is_subheader(header, next))
        {
            merge_subheader(rows[first], &mut headers, &mut meanings);
            first += 1;
        }

        let mut table = Self {
            sheet,
            headers,
            meanings,
            header_row: header.map(|row| row.number),
            body: Vec::new(),
            labelled: Vec::new(),
            remarks: Vec::new(),
            totals: Vec::new(),
        };
        for (index, &row) in rows
            .iter()
            .enumerate()
            .filter(|(index, _)| !(start..first).contains(index))
        {
            let repeats_header = header.is_some_and(|header| {
                row.filled()
                    .map(|(c, cell)| (c, cell.text()))
                    .eq(header.filled().map(|(c, cell)| (c, cell.text())))
            });
            if !repeats_header {
                table.sort_in(row, index < start);
            }
        }
        table
    }

    fn sort_in(&mut self, row: &'a Row, above: bool) {
        let Some((_, label)) = row
            .filled()
            .next()
            .filter(|(_, label)| label.text().len() > 2 && !looks_numeric(label))
        else {
            return if above {
                self.remarks.push(row);
            } else {
                self.body.push(row);
            };
        };
        let bare = row.filled().skip(1).all(|(_, cell)| {
            looks_numeric(cell) || words::is_nothing(cell.text()) || cell.text().ends_with('%')
        });
        let is_label = bare && label.text().split_whitespace().count() <= LABEL_WORDS;
        let is_task = words::is_work(
            label.text(),
            row.filled().filter(|(_, cell)| looks_numeric(cell)).count(),
        );
        match is_label.then(|| words::meaning(label.text())).flatten() {
            Some(meaning @ Meaning::Demand) if has_number(row) && !is_task => {
                self.labelled.push((meaning, row));
            }
            Some(meaning @ (Meaning::WINDOW | Meaning::WALK))
                if self.meanings.contains(&Some(Meaning::Station))
                    && !self.meanings.contains(&Some(Meaning::Id)) =>
            {
                self.labelled.push((meaning, row));
            }
            _ if above || (bare && is_pace(row) && !is_task) => self.remarks.push(row),
            _ if is_label && label.text().split([' ', ':']).take(2).any(words::has_total) => {
                self.totals.push(row.number);
            }
            _ => self.body.push(row),
        }
    }

    pub fn row_labelled(&self, meaning: Meaning) -> Option<&'a Row> {
        self.labelled
            .iter()
            .find(|(label, _)| *label == meaning)
            .map(|(_, row)| *row)
    }

    pub fn columns_meaning(&self, meaning: Meaning) -> impl Iterator<Item = usize> {
        (0..self.meanings.len()).filter(move |&column| self.meanings[column] == Some(meaning))
    }

    /// The cells of a column that say something.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a super::cells::Cell> {
        self.body.iter().filter_map(move |row| row.given(column))
    }

    /// The header in quotes, or else the column's letter.
    pub fn title(&self, column: usize) -> String {
        if self.headers[column].is_empty() {
            format!("column {}", letters(column))
        } else {
            format!("\"{}\"", self.headers[column])
        }
    }
}

/// A second header row names the columns under a merged cell, as models under "Time".
fn is_subheader(header: &Row, next: &Row) -> bool {
    let first = header.filled().next().map_or(0, |(column, _)| column);
    let counts_up = next
        .filled()
        .zip(1..)
        .all(|((_, cell), n): (_, usize)| cell.text() == n.to_string());
    next.text(first).is_empty()
        && (counts_up || !has_number(next))
        && next.filled().any(|(column, cell)| {
            header.text(column).is_empty() || words::unit_of(cell.text()).is_some()
        })
}

fn merge_subheader(row: &Row, headers: &mut [String], meanings: &mut [Option<Meaning>]) {
    let mut group = (String::new(), None);
    for (column, (header, meaning)) in headers.iter_mut().zip(meanings).enumerate() {
        if !header.is_empty() {
            group = (header.clone(), *meaning);
        }
        match row.text(column) {
            "" => {}
            unit if unit.starts_with(['(', '[']) => *header = format!("{header} {unit}"),
            name if group.1 == Some(Meaning::Time) => {
                let unit = words::unit_of(&group.0)
                    .map(|unit| format!(" ({unit})"))
                    .unwrap_or_default();
                *header = format!("{name}{unit}");
                *meaning = group.1;
            }
            name => {
                *header = name.into();
                *meaning = words::meaning(name).or(group.1);
            }
        }
    }
}
