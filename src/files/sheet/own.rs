//! The tables that taktline writes, and the workbook that holds a whole line.

use super::cells::{Cell, Kind, Row, Sheet};
use super::columns::OWN_HEADERS;
use super::export::{Page, Value};
use super::lists::{self, Ids};
use super::numbers::{self, Times};
use super::{tasks, words};
use crate::error::{Result, refuse};
use crate::files::{Loaded, ROUNDED, json, lost_parts};
use crate::line::text::excerpt;
use crate::line::{ConveyorStation, Layout, Line, Model, Pace, Side, Task, Time};

const MARK: &str = "taktline format";
const CONVEYOR_HEADERS: [&str; 3] = ["Station", "Window", "Walk"];

fn with_models(title: &str, first: &[&str], line: &Line) -> Page {
    Page::new(
        title,
        first
            .iter()
            .copied()
            .chain(line.models.iter().map(|model| model.name.as_str())),
    )
}

fn tasks_page(line: &Line) -> Page {
    let mut page = with_models("Tasks", &OWN_HEADERS, line);
    for task in &line.tasks {
        let side = if task.side == Side::Either {
            String::new()
        } else {
            task.side.to_string()
        };
        let texts = [
            task.id.clone(),
            task.name.clone(),
            lists::join(&task.after),
            side,
        ]
        .map(Value::from);
        let times = (0..line.models.len()).map(|model| task.time(model).into());
        page.add(
            texts
                .into_iter()
                .chain([task.station.map_or(Value::Blank, Value::from)])
                .chain(times),
        );
    }
    page
}

fn conveyor_page(line: &Line) -> Page {
    let mut page = with_models("Conveyor", &CONVEYOR_HEADERS, line);
    for station in &line.conveyor {
        let times = [station.window, station.walk]
            .into_iter()
            .chain((0..line.models.len()).map(|model| station.time(model)));
        page.add(std::iter::once(station.name.as_str().into()).chain(times.map(Value::from)));
    }
    page
}

/// One plain table, with the demand in its last row.
pub(crate) fn write_delimited(line: &Line, separator: u8) -> Result<(Vec<u8>, Vec<String>)> {
    let mut page = match (line.tasks.is_empty(), line.conveyor.is_empty()) {
        (false, _) => tasks_page(line),
        (true, false) => conveyor_page(line),
        (true, true) => {
            refuse!(
                "a table needs tasks or conveyor stations, and this line has neither; write .json or .xlsx"
            )
        }
    };
    let blanks = vec![Value::Blank; page.headers.len() - line.models.len() - 1];
    page.add(
        std::iter::once("Demand".into()).chain(blanks).chain(
            line.models
                .iter()
                .map(|model| Value::Number(model.demand as f64)),
        ),
    );
    let implied = if line.tasks.iter().any(|task| task.side != Side::Either) {
        Layout::TwoSided
    } else {
        Layout::U
    };
    Ok((
        page.delimited(separator),
        lost_parts(
            line,
            [
                ("the cycle time", line.pace.is_some()),
                ("the layout", line.layout != implied),
            ],
        ),
    ))
}

pub(crate) fn write_workbook(line: &Line) -> Result<Vec<u8>> {
    let mut models = Page::new("Models", ["Model", "Demand"]);
    line.models.iter().for_each(|model| {
        models.add([
            model.name.as_str().into(),
            Value::Number(model.demand as f64),
        ]);
    });
    let (cycle, available) = match line.pace {
        Some(Pace::CycleTime(time)) => (time.into(), Value::Blank),
        Some(Pace::AvailableTime(time)) => (Value::Blank, time.into()),
        None => (Value::Blank, Value::Blank),
    };
    let mut settings = Page::new("Line", ["Setting", "Value", "Help"]);
    for (key, value, help) in [
        (
            MARK,
            Value::Number(json::FORMAT as f64),
            "Leave this as it is.",
        ),
        ("Name", line.name.as_str().into(), ""),
        ("Source", line.source.as_str().into(), ""),
        (
            "Time unit",
            line.time_unit.as_str().into(),
            "A label only, such as s or min.",
        ),
        (
            "Layout",
            line.layout.to_string().into(),
            "u, straight, two-sided or two-sided-u.",
        ),
        ("Cycle time", cycle, "Give this or the available time."),
        (
            "Available time",
            available,
            "The time in which the whole demand must be made.",
        ),
        (
            "Parallel",
            line.parallel.map_or(Value::Blank, Value::from),
            "Empty forbids parallel stations; 0 allows them; more adds operators.",
        ),
    ] {
        settings.add([key.into(), value, help.into()]);
    }
    for (key, groups) in [("Together", &line.together), ("Apart", &line.apart)] {
        groups
            .iter()
            .for_each(|group| settings.add([key.into(), lists::join(group).into()]));
        settings.add([
            key.into(),
            Value::Blank,
            "Task ids, separated by commas. Add a row for each group.".into(),
        ]);
    }
    super::export::workbook(
        &[tasks_page(line), models, settings, conveyor_page(line)],
        |_| Ok(()),
    )
}

fn raw(row: &Row, column: usize) -> &str {
    row.cells.get(column).map_or("", |cell| &cell.raw)
}

/// Reads a workbook that taktline wrote, text for text. `None` if it is another, or its columns have been rearranged.
pub(super) fn read(sheets: &[Sheet]) -> Option<Result<Loaded>> {
    let page = |name: &str, headers: &[&str]| {
        let rows = &sheets.iter().find(|sheet| sheet.name == name)?.rows[..];
        // Someone may have put a title above the headers since.
        let heads = |row: &Row| {
            headers
                .iter()
                .enumerate()
                .all(|(column, header)| row.text(column).eq_ignore_ascii_case(header))
        };
        Some(&rows[rows.iter().position(heads)?..])
    };
    let settings = page("Line", &["Setting", "Value"])
        .filter(|rows| rows.iter().any(|row| row.text(0) == MARK))?;
    let (tasks, models) = (
        page("Tasks", &OWN_HEADERS)?,
        page("Models", &["Model", "Demand"])?,
    );
    let mut reader = Reader {
        loaded: Loaded::default(),
        times: Times::new(std::iter::empty(), None, None),
    };
    let on = |sheet: &str, result: Result<()>| {
        result.map_err(|error| error.at(format!("sheet \"{sheet}\"")))
    };
    Some((|| {
        on("Models", reader.models(&models[1..]))?;
        on("Tasks", reader.tasks(tasks))?;
        on("Line", reader.settings(&settings[1..]))?;
        on(
            "Conveyor",
            page("Conveyor", &CONVEYOR_HEADERS).map_or(Ok(()), |rows| reader.conveyor(rows)),
        )?;
        reader
            .loaded
            .notices
            .extend(reader.times.rounded.then(|| ROUNDED.into()));
        Ok(reader.loaded)
    })())
}

/// A last row that is called a total, and is one, was added by the user and is no task.
fn is_total(last: &Row, others: &[Row], columns: &[usize]) -> bool {
    let follows_it = |row: &Row| {
        lists::split(raw(row, 2))
            .iter()
            .any(|id| id == raw(last, 0))
    };
    others.len() > 1
        && words::has_total(last.text(0))
        && last.text(2).is_empty()
        && columns
            .iter()
            .all(|&column| numbers::is_sum(last, others, column))
        && !others.iter().any(follows_it)
}

struct Reader {
    loaded: Loaded,
    times: Times,
}

impl Reader {
    fn time(&mut self, row: &Row, column: usize) -> Result<Time> {
        let cell = row
            .cells
            .get(column)
            .filter(|cell| !words::is_nothing(cell.text()));
        cell.map_or(Ok(Time::ZERO), |cell| self.times.read(cell))
            .map_err(|error| error.at(row.place(column)))
    }

    fn models(&mut self, rows: &[Row]) -> Result<()> {
        for row in rows {
            let demand = numbers::demand(row.cells.get(1).unwrap_or(&Cell::new("", Kind::Text)))
                .map_err(|error| error.at(row.place(1)))?;
            self.loaded
                .line
                .models
                .push(Model::new(raw(row, 0), demand));
        }
        self.loaded.line.within_limits()
    }

    /// The column of each model. A model and its column must be added or renamed together.
    fn model_columns(&self, rows: &[Row], first: usize) -> Result<Vec<usize>> {
        let (header, models) = (&rows[0], &self.loaded.line.models);
        let has_numbers = |column: usize| {
            rows[1..]
                .iter()
                .filter_map(|row| row.cells.get(column))
                .any(numbers::looks_numeric)
        };
        // Stray spaces are forgiven, unless they are what tells two models apart.
        let find = |model: &Model| {
            let columns = || first..header.cells.len();
            columns()
                .find(|&c| raw(header, c) == model.name)
                .or_else(|| columns().find(|&c| header.text(c) == model.name.trim()))
        };
        let found: Vec<Option<usize>> = models.iter().map(find).collect();
        if let Some(column) =
            (first..header.cells.len()).find(|&c| !found.contains(&Some(c)) && has_numbers(c))
        {
            refuse!(
                "{}: \"{}\" is not on the sheet \"Models\"; add it there with its demand",
                header.place(column),
                excerpt(raw(header, column))
            );
        }
        let column = |(model, found): (&Model, Option<usize>)| match found {
            Some(column) => Ok(column),
            None if rows.len() == 1 => Ok(first),
            None => refuse!(
                "model \"{}\" has no column of times; add one with that header",
                model.name
            ),
        };
        models.iter().zip(found).map(column).collect()
    }

    fn tasks(&mut self, rows: &[Row]) -> Result<()> {
        crate::line::limits::within(rows.len() - 1, crate::line::limits::TASKS, "tasks")?;
        let (columns, mut body) = (self.model_columns(rows, OWN_HEADERS.len())?, &rows[1..]);
        if let Some((last, others)) = body
            .split_last()
            .filter(|(last, others)| is_total(last, others, &columns))
        {
            self.loaded.notices.push(format!(
                "the row \"{}\" is a total, and was left out",
                excerpt(last.text(0))
            ));
            body = others;
        }
        let ids = Ids::new(body.iter().map(|row| raw(row, 0)));
        for (index, row) in body.iter().enumerate() {
            if !columns.is_empty() && columns.iter().all(|&column| row.text(column).is_empty()) {
                refuse!(
                    "{}: task {} has no time; enter one, or 0",
                    row.place(columns[0]),
                    excerpt(raw(row, 0))
                );
            }
            let mut task = Task::new(
                raw(row, 0),
                columns
                    .iter()
                    .map(|&column| self.time(row, column))
                    .collect::<Result<Vec<_>>>()?,
            );
            (task.name, task.after) = (raw(row, 1).into(), lists::split(raw(row, 2)));
            // A list typed in since may be spelled more loosely than taktline writes it.
            if task
                .after
                .iter()
                .any(|id| ids.find(id).is_none_or(|found| raw(&body[found], 0) != id))
            {
                let references = ids
                    .resolve(row.text(2), Some(index))
                    .map_err(|error| error.at(row.place(2)))?;
                task.after = references
                    .into_iter()
                    .map(|reference| {
                        reference.map_or_else(|unknown| unknown, |t| raw(&body[t], 0).into())
                    })
                    .collect();
            }
            task.side = words::side(row.text(3)).map_err(|error| error.at(row.place(3)))?;
            task.station = Some(row.text(4))
                .filter(|text| !text.is_empty())
                .map(tasks::station)
                .transpose()
                .map_err(|error| error.at(row.place(4)))?;
            self.loaded.line.tasks.push(task);
            self.loaded
                .origins
                .push(format!("sheet \"Tasks\", row {}", row.number));
        }
        Ok(())
    }

    fn conveyor(&mut self, rows: &[Row]) -> Result<()> {
        let columns = self.model_columns(rows, CONVEYOR_HEADERS.len())?;
        for row in &rows[1..] {
            let times = columns
                .iter()
                .map(|&column| self.time(row, column))
                .collect::<Result<_>>()?;
            let station = ConveyorStation {
                name: raw(row, 0).into(),
                window: self.time(row, 1)?,
                walk: self.time(row, 2)?,
                times,
            };
            self.loaded.line.conveyor.push(station);
            self.loaded.line.within_limits()?;
        }
        Ok(())
    }

    fn settings(&mut self, rows: &[Row]) -> Result<()> {
        rows.iter()
            .filter(|row| !raw(row, 1).is_empty())
            .try_for_each(|row| {
                self.setting(row)
                    .map_err(|error| error.at(format!("row {}", row.number)))
            })
    }

    fn setting(&mut self, row: &Row) -> Result<()> {
        let (key, value) = (row.text(0), raw(row, 1));
        let time = if key.ends_with(" time") {
            self.time(row, 1)?
        } else {
            Time::ZERO
        };
        let line = &mut self.loaded.line;
        match key {
            MARK if value == json::FORMAT.to_string() => {}
            MARK => refuse!(
                "the workbook has format {value}, but this taktline reads format {}; upgrade taktline",
                json::FORMAT
            ),
            "Name" => line.name = value.into(),
            "Source" => line.source = value.into(),
            "Time unit" => line.time_unit = value.into(),
            "Layout" => line.layout = value.parse()?,
            "Cycle time" | "Available time" if line.pace.is_some() => {
                refuse!("there is both a cycle time and an available time; keep one")
            }
            "Cycle time" => line.pace = Some(Pace::CycleTime(time)),
            "Available time" => line.pace = Some(Pace::AvailableTime(time)),
            "Parallel" => {
                line.parallel =
                    Some(value.parse().or_else(|_| {
                        refuse!("\"{}\" is not a number of operators", excerpt(value))
                    })?);
            }
            "Together" => line.together.push(lists::split(value)),
            "Apart" => line.apart.push(lists::split(value)),
            _ => refuse!("\"{}\" is not a setting", excerpt(key)),
        }
        Ok(())
    }
}
