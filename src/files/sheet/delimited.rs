//! CSV, TSV and their kin.

use super::cells::{Cell, Kind, Sheet};
use crate::error::{Error, Result, refuse};
use crate::line::text::unguarded;

/// In order of preference: the later ones also occur inside cells, as decimal marks and in lists.
const SEPARATORS: [u8; 4] = *b"\t;|,";
/// The separator is judged by the start of the text, which holds hundreds of rows.
const SAMPLE_BYTES: usize = 1 << 16;
/// A record is held whole before its cells can be counted.
const MOST_ROW_BYTES: usize = 1 << 22;

/// Returns the sheet, and for each row number the fields that it had, empty ones included.
pub(super) fn read(text: &str) -> Result<(Sheet, Vec<(usize, usize)>)> {
    let declared = text
        .trim_start_matches('"')
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(u8::is_ascii);
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let split_rows = |separator: u8| {
        reader(sample, separator)
            .into_records()
            .flatten()
            .filter(|record| record.len() > 1)
            .count()
    };
    let counts = SEPARATORS.map(split_rows);
    let most = counts.iter().copied().max().unwrap_or(0);
    let separator = declared.or_else(|| {
        SEPARATORS
            .into_iter()
            .zip(counts)
            .find(|&(_, count)| 10 * count >= 9 * most)
            .map(|(s, _)| s)
    });
    let spaced = most == 0 || (declared.is_none() && is_lined_up(sample));
    let separator = if spaced { Some(b'\t') } else { separator };
    let text = &if spaced {
        columns_of_spaces(text)
    } else {
        tighten_quotes(text, separator.unwrap_or(b','))
    };
    if text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1 {
        unclosed_quote(text, separator.unwrap_or(b','))?;
    }

    let mut sheet = Sheet::new("", separator);
    let mut widths = Vec::new();
    let mut used = 0;
    let mut records = reader(text, separator.unwrap_or(b','));
    let mut record = csv::StringRecord::new();
    // The reader passes over empty lines, but a spreadsheet would number them.
    let mut number = 0;
    let mut end = 0;
    if text.lines().any(|row| row.len() > MOST_ROW_BYTES) {
        refuse!("a row is larger than the limits of 10,000 tasks and 1,000 models allow");
    }
    while records
        .read_record(&mut record)
        .map_err(|error| Error::input(format!("the table cannot be read: {error}")))?
    {
        number += 1 + text.as_bytes()[end..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        end = records.position().byte() as usize;
        let rows = sheet.rows.len();
        for (column, field) in record
            .iter()
            .enumerate()
            .filter(|_| declared.is_none() || number > 1)
        {
            sheet.put(
                number,
                column,
                Cell::new(unguarded(field), Kind::Text),
                &mut used,
            )?;
        }
        widths.extend((sheet.rows.len() > rows).then_some((number, record.len())));
    }
    Ok((sheet, widths))
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

/// Whether the header has no separator and every row has as many words,
/// so that commas can only be inside cells.
fn is_lined_up(text: &str) -> bool {
    let mut rows = text.lines().filter(|row| !row.trim().is_empty());
    let words = |row: &str| row.split_whitespace().count();
    rows.next().is_some_and(|header| {
        words(header) > 2
            && !header.bytes().any(|byte| SEPARATORS.contains(&byte))
            && rows.all(|row| words(row) == words(header) && !row.contains('\t'))
    })
}

/// A table lined up with spaces alone.
fn columns_of_spaces(text: &str) -> String {
    text.lines()
        .map(|row| row.split_whitespace().collect::<Vec<_>>().join("\t") + "\n")
        .collect()
}

/// People type `a, "b, c"`, but a quote counts only right after the separator.
fn tighten_quotes(text: &str, separator: u8) -> String {
    let mut tight = String::with_capacity(text.len());
    for (index, part) in text.split('"').enumerate() {
        let trimmed = part.trim_end_matches(' ');
        let opens_cell = index % 2 == 0 && trimmed.ends_with([char::from(separator), '\n']);
        tight.extend([
            if index == 0 { "" } else { "\"" },
            if opens_cell { trimmed } else { part },
        ]);
    }
    tight
}

/// A quote that never closes would swallow the rest of the table.
/// One inside a cell, as in `5" bolt`, does no harm.
fn unclosed_quote(text: &str, separator: u8) -> Result<()> {
    let last = reader(text, separator).into_records().flatten().last();
    match last.filter(|record| {
        record
            .iter()
            .next_back()
            .is_some_and(|field| field.trim_end().contains('\n'))
    }) {
        Some(record) => {
            refuse!(
                "row {}: a quotation mark is never closed",
                record.position().map_or(1, csv::Position::line)
            )
        }
        None => Ok(()),
    }
}
