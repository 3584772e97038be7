//! A table of models by stations, either way round.

use super::cells::{Cell, Row};
use super::numbers::{self, Times, looks_numeric};
use super::table::Table;
use super::words::{self, Meaning};
use crate::error::{Result, refuse};
use crate::files::{Loaded, ROUNDED};
use crate::line::text::{counted, listing};
use crate::line::{ConveyorStation, Model, Time};

fn label_column(table: &Table) -> Option<usize> {
    (0..table.headers.len())
        .find(|&column| table.body.iter().any(|row| !row.text(column).is_empty()))
}

/// "S1", "WS 2", "Station 3".
fn is_station(table: &Table, column: usize) -> bool {
    let stem = table.headers[column].trim_end_matches(|c: char| c.is_ascii_digit());
    table.meanings[column] == Some(Meaning::Station)
        || (stem.len() < table.headers[column].len()
            && matches!(stem.trim().to_lowercase().as_str(), "s" | "st"))
}

/// Whether each row is a station; `None` if the table is no conveyor.
pub(super) fn has_station_rows(table: &Table) -> Option<bool> {
    let label = label_column(table)?;
    let has = |meaning| table.meanings.contains(&Some(meaning));
    let station_columns = (label + 1..table.headers.len())
        .filter(|&column| is_station(table, column))
        .count();
    match table.meanings[label] {
        _ if has(Meaning::Predecessors) || has(Meaning::Successors) => None,
        _ if has(Meaning::Window) && station_columns == 0 => Some(true),
        Some(Meaning::Station) if !has(Meaning::Id) && !has(Meaning::Name) => Some(true),
        Some(Meaning::Model)
            if station_columns > 0
                || !(has(Meaning::Time) || has(Meaning::Id) || has(Meaning::Name)) =>
        {
            Some(false)
        }
        None | Some(Meaning::Name) if station_columns > 1 => Some(false),
        _ => None,
    }
}

pub(super) fn read(table: &Table, station_rows: bool) -> Result<Loaded> {
    let label = label_column(table).unwrap_or(0);
    let holds_times = |&column: &usize| {
        !matches!(
            table.meanings[column],
            Some(Meaning::Window | Meaning::Walk | Meaning::Demand | Meaning::Other)
        ) && !words::is_summary(&table.headers[column])
            && table.cells(column).any(looks_numeric)
    };
    let columns: Vec<usize> = (label + 1..table.headers.len())
        .filter(holds_times)
        .collect();
    let rows: Vec<&Row> = table
        .body
        .iter()
        .copied()
        .filter(|row| row.filled().count() > 1)
        .collect();
    if columns.is_empty() || rows.is_empty() {
        refuse!("the table of models and stations has no times");
    }
    let mut times = Times::new(
        columns.iter().flat_map(|&column| table.cells(column)),
        table.sheet.separator,
        words::unit_of(&table.headers[columns[0]]),
    );
    // The cell that gives a row's or a column's demand, window or walk.
    let extra = |meaning: Meaning, of_row: bool, index: usize| {
        if of_row {
            table
                .columns_meaning(meaning)
                .next()
                .map(|column| (rows[index], column))
        } else {
            table.row_labelled(meaning).map(|row| (row, columns[index]))
        }
    };
    let name = |of_row: bool, index: usize| {
        if of_row {
            rows[index].text(label).to_owned()
        } else {
            words::model_name(&table.headers[columns[index]])
        }
    };
    let mut time = |place: Option<(&Row, usize)>| match place
        .and_then(|(row, column)| Some((row, column, filled(row, column)?)))
    {
        Some((row, column, cell)) => times
            .read(cell)
            .map_err(|error| error.at(row.place(column))),
        None => Ok(Time::ZERO),
    };
    let (stations, models) = if station_rows {
        (rows.len(), columns.len())
    } else {
        (columns.len(), rows.len())
    };
    let mut loaded = Loaded::default();
    for model in 0..models {
        let given = extra(Meaning::Demand, !station_rows, model);
        let demand = given.map(|(row, column)| {
            filled(row, column)
                .map_or(Ok(0), numbers::demand)
                .map_err(|error| error.at(row.place(column)))
        });
        loaded.line.models.push(Model::new(
            name(!station_rows, model),
            demand.unwrap_or(Ok(1))?,
        ));
    }
    for station in 0..stations {
        let cell = |model: usize| {
            if station_rows {
                (rows[station], columns[model])
            } else {
                (rows[model], columns[station])
            }
        };
        loaded.line.conveyor.push(ConveyorStation {
            name: name(station_rows, station),
            window: time(extra(Meaning::Window, station_rows, station))?,
            walk: time(extra(Meaning::Walk, station_rows, station))?,
            times: (0..models)
                .map(|model| time(Some(cell(model))))
                .collect::<Result<_>>()?,
        });
    }
    loaded.line.time_unit = if times.durations == Some(true) {
        "s"
    } else {
        times.unit.unwrap_or_default()
    }
    .into();
    let (each_row, titles) = (
        if station_rows { "station" } else { "model" },
        listing(columns.iter().map(|&column| table.title(column))),
    );
    loaded.notices.push(format!(
        "read a conveyor of {} and {}: a row per {each_row}, times in {titles}",
        counted(stations, "station"),
        counted(models, "model")
    ));
    loaded.notices.extend(times.rounded.then(|| ROUNDED.into()));
    Ok(loaded)
}

fn filled(row: &Row, column: usize) -> Option<&Cell> {
    row.cells
        .get(column)
        .filter(|cell| !words::is_nothing(cell.text()))
}
