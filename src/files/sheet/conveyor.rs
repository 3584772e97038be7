//! A table of models by stations, either way round.

use super::cells::Row;
use super::numbers::{self, Times, looks_numeric};
use super::table::Table;
use super::words::{self, Meaning};
use crate::error::{Result, refuse};
use crate::files::{Loaded, ROUNDED};
use crate::line::text::{counted, listing};
use crate::line::{ConveyorStation, Model, Task, Time, fields};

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
        _ if has(Meaning::WINDOW) && station_columns == 0 => Some(true),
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

/// The rows and columns that hold times. One of the two are stations, and the other models.
struct Matrix<'a> {
    table: &'a Table<'a>,
    label: usize,
    rows: Vec<&'a Row>,
    columns: Vec<usize>,
}

impl<'a> Matrix<'a> {
    fn find(table: &'a Table<'a>) -> Result<Self> {
        let label = label_column(table).unwrap_or(0);
        let holds_times = |&column: &usize| {
            !matches!(
                table.meanings[column],
                Some(Meaning::WINDOW | Meaning::WALK | Meaning::Demand | Meaning::Other)
            ) && !words::is_summary(&table.headers[column])
                && !is_task_attribute(table, column)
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
        Ok(Self {
            table,
            label,
            rows,
            columns,
        })
    }

    fn count(&self, of_rows: bool) -> usize {
        if of_rows {
            self.rows.len()
        } else {
            self.columns.len()
        }
    }

    fn name(&self, of_row: bool, index: usize) -> String {
        if of_row {
            self.rows[index].text(self.label).to_owned()
        } else {
            words::model_name(&self.table.headers[self.columns[index]])
        }
    }

    /// The cell that gives a row's or a column's demand, window or walk.
    fn margin(&self, meaning: Meaning, of_row: bool, index: usize) -> Option<(&'a Row, usize)> {
        if of_row {
            Some((
                self.rows[index],
                self.table.columns_meaning(meaning).next()?,
            ))
        } else {
            Some((self.table.row_labelled(meaning)?, self.columns[index]))
        }
    }
}

/// Such a column, say of deviations, holds no times of a model or a station.
fn is_task_attribute(table: &Table, column: usize) -> bool {
    fields::optional::<Task>()
        .any(|field| table.meanings[column] == Some(Meaning::Field(field.name)))
}

pub(super) fn read(table: &Table, station_rows: bool) -> Result<Loaded> {
    let matrix = Matrix::find(table)?;
    let Matrix { rows, columns, .. } = &matrix;
    let mut times = Times::new(
        columns.iter().flat_map(|&column| table.cells(column)),
        table.sheet.separator,
        words::unit_of(&table.headers[columns[0]]),
    );
    let mut time = |place: Option<(&Row, usize)>| {
        let Some((row, column)) = place else {
            return Ok(Time::ZERO);
        };
        row.given(column)
            .map_or(Ok(Time::ZERO), |cell| times.read(cell))
            .map_err(|error| error.at(row.place(column)))
    };
    let stations = matrix.count(station_rows);
    let models = matrix.count(!station_rows);
    let mut loaded = Loaded::default();
    for model in 0..models {
        let demand = match matrix.margin(Meaning::Demand, !station_rows, model) {
            Some((row, column)) => row
                .given(column)
                .map_or(Ok(0), numbers::demand)
                .map_err(|error| error.at(row.place(column)))?,
            None => 1,
        };
        let name = matrix.name(!station_rows, model);
        loaded.line.models.push(Model::new(name, demand));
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
            name: matrix.name(station_rows, station),
            window: time(matrix.margin(Meaning::WINDOW, station_rows, station))?,
            walk: time(matrix.margin(Meaning::WALK, station_rows, station))?,
            times: (0..models)
                .map(|model| time(Some(cell(model))))
                .collect::<Result<_>>()?,
        });
    }
    let unit = if times.durations == Some(true) {
        Some("s")
    } else {
        times.unit
    };
    loaded.line.time_unit = unit.unwrap_or_default().into();
    let each_row = if station_rows { "station" } else { "model" };
    let titles = listing(columns.iter().map(|&column| table.title(column)));
    loaded.notices.push(format!(
        "read a conveyor of {} and {}: a row per {each_row}, times in {titles}",
        counted(stations, "station"),
        counted(models, "model")
    ));
    loaded.notices.extend(times.rounded.then(|| ROUNDED.into()));
    Ok(loaded)
}
