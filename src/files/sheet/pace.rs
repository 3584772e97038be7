//! The cycle time or the available time, from a labelled cell or from a column of its own; and the
//! uptime and the crossing.

use super::cells::{Cell, Kind, Row, Sheet};
use super::demand::Demand;
use super::labelled;
use super::numbers::{Times, has_no_seconds, is_number, looks_numeric};
use super::reading::Reading;
use super::role::{AS_TOLD, Role, RowRole};
use super::survey::Other;
use super::table::has_number;
use super::words::{self, PaceLabel, Unit};
use crate::line::text::{excerpt, listing};
use crate::line::{Line, Pace, Share, Time};

/// A longer table is of something else, where a cycle time would be another line's.
const SETTINGS_ROWS: usize = 40;

/// A label with its value.
struct Setting<'a> {
    kind: PaceLabel,
    label: &'a str,
    value: Cell,
    unit: Option<Unit>,
    row: &'a Row,
    /// Which of the other tables it is in, if not in the tasks' own.
    other: Option<usize>,
}

pub(super) fn read(
    reading: &mut Reading,
    line: &mut Line,
    times: &Times,
    others: &mut [Other],
    demand: Demand,
) {
    let mut settings = own_settings(reading);
    for (index, other) in others.iter().enumerate() {
        let sheet = other.table.sheet;
        if !other.is_line && !sheet.is_hidden && sheet.rows.len() < SETTINGS_ROWS {
            let found = sheet
                .rows
                .iter()
                .flat_map(|row| in_row(row, &rows_under(sheet, row, |_| true), |_| true));
            settings.extend(found.map(|setting| Setting {
                other: Some(index),
                ..setting
            }));
        }
    }
    let place = |setting: &Setting| {
        let table = setting
            .other
            .map(|other| format!(" of {}", others[other].name));
        format!(
            "\"{}\" in {}{}",
            excerpt(setting.label),
            setting.row.name(),
            table.unwrap_or_default()
        )
    };
    let rank = |setting: &Setting| (setting.kind, setting.other.is_some());
    let Some(best) = settings.iter().map(rank).min() else {
        return;
    };
    settings.retain(|setting| rank(setting) == best);
    let values: Vec<_> = settings
        .iter()
        .map(|setting| value(setting, line, times, demand))
        .collect();
    let setting = &settings[0];
    let notice = match values[0] {
        _ if values.iter().any(|value| *value != values[0]) => format!(
            "warning: {} differ, so none was taken; --cycle-time gives one",
            listing(settings.iter().map(place))
        ),
        Err(why) => format!("left out {}, since {why}", place(setting)),
        Ok(time) => {
            let notice = format!("took {} as {}", place(setting), line.with_unit(time));
            line.pace = Some(match setting.kind {
                PaceLabel::Takt | PaceLabel::Cycle => Pace::CycleTime(time),
                PaceLabel::Available => Pace::AvailableTime(time),
            });
            match (setting.other, reading.rows.get_mut(&setting.row.number)) {
                (Some(other), _) => others[other].is_used = true,
                (None, Some(role @ RowRole::LeftOut(_))) => *role = RowRole::Setting,
                (None, _) => {}
            }
            notice
        }
    };
    reading.notices.push(notice);
}

/// An uptime shortens only a cycle that comes from the available time.
pub(super) fn read_uptime_and_crossing(reading: &mut Reading, line: &mut Line) {
    if line.uptime.is_none() && matches!(line.pace, Some(Pace::AvailableTime(_))) {
        let read = |text: &str| Share::parse_typed(text, Share::ONE);
        line.uptime = labelled::take(reading, words::is_uptime_label, read);
    }
    if line.crossing.is_none() {
        let is_in_unit =
            |label: &str| words::unit_of(label).is_none_or(|it| it.symbol == line.time_unit);
        let is_label = |label: &str| words::is_crossing_label(label) && is_in_unit(label);
        line.crossing = labelled::take(reading, is_label, Time::parse_typed);
    }
}

fn own_settings<'a>(reading: &Reading<'a>) -> Vec<Setting<'a>> {
    let table = reading.table;
    let mut settings = Vec::new();
    if let Some(column) = reading.first(Role::CycleTime) {
        let header = table.headers[column].as_str();
        let first = table
            .body
            .iter()
            .find_map(|&row| Some((row, row.given(column)?)));
        return Vec::from_iter(first.map(|(row, cell)| Setting {
            kind: PaceLabel::Takt,
            label: header,
            value: cell.clone(),
            unit: words::unit_of(header),
            row,
            other: None,
        }));
    }
    for row in table.sheet.filled_rows() {
        let is_free = |cell: &Cell| match reading.rows[&row.number] {
            RowRole::TOTAL => false,
            RowRole::LeftOut(why) => why != AS_TOLD,
            RowRole::Margin(_) => true,
            _ => reading.columns[cell.column()].role == Role::Ignored,
        };
        let is_title = |row: &Row| reading.rows.get(&row.number) == Some(&RowRole::TITLE);
        settings.extend(in_row(
            row,
            &rows_under(table.sheet, row, is_title),
            is_free,
        ));
    }
    settings
}

/// The rows that follow this one with no gap, for as long as they pass the test.
fn rows_under<'a>(sheet: &'a Sheet, row: &Row, test: impl Fn(&Row) -> bool) -> Vec<&'a Row> {
    let rows = (row.number + 1..).map_while(|number| sheet.row(number).filter(|row| test(row)));
    rows.take(SETTINGS_ROWS).collect()
}

/// "Takt: 60 s" and "Cycle time - 5 minutes" as a label and a value.
fn label_and_value(text: &str) -> Option<(&str, &str)> {
    let (label, value) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let bare = label.trim_end_matches([' ', ':', '=', '-', '–', '—']);
    (bare.len() < label.len() && is_number(value)).then_some((bare, value))
}

/// A value stands to the right of its label, in the label's own cell, or in the rows `below`.
fn in_row<'a>(
    row: &'a Row,
    below: &[&'a Row],
    is_free: impl Fn(&Cell) -> bool,
) -> Vec<Setting<'a>> {
    let mut settings = Vec::new();
    let mut cells = row
        .filled()
        .filter(|cell| !matches!(cell.text(), "=" | ":"));
    while let Some(cell) = cells.next() {
        if looks_numeric(cell) || !is_free(cell) {
            continue;
        }
        let inline = label_and_value(cell.text());
        let label = inline.map_or(cell.text(), |(label, _)| label);
        let Some(kind) = words::pace_label(label) else {
            continue;
        };
        let mut rest = cells.clone();
        let right = rest.next().filter(|cell| looks_numeric(cell));
        let next = rest.next();
        // A row of different numbers has a time for each station or model.
        let is_one = |value: &&Cell| {
            next.is_none_or(|next| !looks_numeric(next) || next.text() == value.text())
        };
        let under = |&below: &&'a Row| {
            let value = below
                .cell(cell.column())
                .filter(|cell| looks_numeric(cell))?;
            (!has_number(row)).then(|| (below, value.clone()))
        };
        let values = match (inline, right.filter(is_one)) {
            (Some((_, value)), _) => vec![(row, Cell::new(value, Kind::Text))],
            (None, Some(value)) => vec![(row, value.clone())],
            (None, None) => below.iter().map_while(under).collect(),
        };
        let unit =
            words::unit_of(label).or_else(|| words::unit(next.filter(|_| right.is_some())?.text()));
        settings.extend(values.into_iter().map(|(row, value)| Setting {
            kind,
            label,
            value,
            unit,
            row,
            other: None,
        }));
    }
    settings
}

/// The setting in the unit of the line's times, or why it cannot be had so.
fn value(
    setting: &Setting,
    line: &Line,
    times: &Times,
    demand: Demand,
) -> Result<Time, &'static str> {
    const OTHER_UNIT: &str = "it may not be in the unit of the times";
    let mut reader = Times::new(std::iter::once(&setting.value), None, setting.unit);
    reader.clock = times.clock;
    let given = reader
        .read(&setting.value)
        .ok()
        .filter(|&time| time > Time::ZERO);
    let given = given.ok_or("it is no time above 0")?;
    let is_available = setting.kind == PaceLabel::Available;
    let period = words::period(setting.label);
    match demand {
        Demand::Unknown if is_available => return Err("the demand is not known in units"),
        Demand::Units(other) if is_available && period.zip(other).is_some_and(|(a, b)| a != b) => {
            return Err("the demand is for another period");
        }
        _ => {}
    }
    let work = (0..line.models.len())
        .map(|model| line.work(model))
        .max()
        .unwrap_or_default();
    let longest = line
        .tasks
        .iter()
        .flat_map(|task| &task.times)
        .max()
        .copied()
        .unwrap_or_default();
    let is_duration = reader.durations == Some(true);
    match (reader.unit_read(), times.unit_read()) {
        // A spreadsheet takes a typed 1:30 for an hour and a half.
        (Some(from), Some(to)) => (from.convert(given, to))
            .filter(|&time| {
                is_available
                    || !has_no_seconds(&setting.value)
                    || time <= work
                    || time < longest.times(60)
                    || line.tasks.is_empty()
            })
            .ok_or(OTHER_UNIT),
        // An available time is mostly in another unit than the tasks, so both must state theirs.
        _ if is_available || is_duration => Err(OTHER_UNIT),
        (Some(_), None) if given < longest => Err(OTHER_UNIT),
        _ => Ok(given),
    }
}
