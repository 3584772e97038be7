//! A share or a time that stands beside its label, above or below a table of tasks.

use super::cells::{Cell, Row};
use super::reading::Reading;
use super::role::{AS_TOLD, RowRole};
use super::words;
use crate::error::Result;
use crate::line::text::excerpt;
use crate::line::{Line, Time, limits};

/// The first value that `read` takes, to the right of a label or after a colon in the label's cell.
/// Its row then counts as a setting, and a notice says so.
pub(super) fn take<T: std::fmt::Display>(
    reading: &mut Reading,
    is_label: impl Fn(&str) -> bool,
    read: impl Fn(&str) -> Result<T>,
) -> Option<T> {
    let is_free = |row: &&Row| match reading.rows.get(&row.number) {
        Some(RowRole::LeftOut(why)) => *why != AS_TOLD,
        role => role == Some(&RowRole::Setting),
    };
    let in_row = |row: &Row| {
        let texts = || row.filled().map(Cell::text);
        let inline = texts().filter_map(|text| text.split_once([':', '=']));
        let mut pairs = inline.chain(texts().zip(texts().skip(1)));
        pairs.find_map(|(label, value)| {
            let value = is_label(label).then(|| read(value.trim()).ok())??;
            let notice = format!("took \"{}\" in {} as {value}", excerpt(label), row.name());
            Some((row.number, value, notice))
        })
    };
    let mut rows = reading.table.sheet.filled_rows().filter(is_free);
    let (row, value, notice) = rows.find_map(in_row)?;
    drop(rows);
    reading.rows.insert(row, RowRole::Setting);
    reading.notices.push(notice);
    Some(value)
}

/// A limit for each thing that the tasks use, where a label gives one.
pub(super) fn read_limits(reading: &mut Reading, line: &mut Line) {
    let names: Vec<String> = line.used_names().into_iter().map(String::from).collect();
    for name in names.into_iter().take(limits::MODELS) {
        let is_label = |label: &str| words::is_limit_label(label, &name);
        if let Some(most) = take(reading, is_label, Time::parse_typed) {
            line.limits.insert(name, most);
        }
    }
}
