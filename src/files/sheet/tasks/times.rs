//! The models of a table, and each row's time for them.

use super::attributes::Attributes;
use crate::error::{Result, refuse};
use crate::files::sheet::cells::{Cell, Merged, Row};
use crate::files::sheet::choices::{Assumption, Choices, Question};
use crate::files::sheet::numbers::{Times, has_no_seconds, has_time, magnitude};
use crate::files::sheet::precedence::mark;
use crate::files::sheet::reading::{Reading, is_tick_column, spreads_over_stations};
use crate::files::sheet::role::{BY_DEMAND, BY_TURNS, Role};
use crate::files::sheet::template;
use crate::files::sheet::words::{self, Meaning};
use crate::line::text::{letters, listing};
use crate::line::{Model, Task, Time, TimeStudy, limits, list};

/// In a column of models' names, these stand for every model.
const EVERY_MODEL: [&str; 8] = [
    "all", "both", "common", "any", "alle", "todos", "tous", "semua",
];

pub(in crate::files::sheet) struct TimeColumns {
    columns: Vec<usize>,
    shape: Shape,
    /// Whether the columns are the readings of one time.
    pub(super) is_study: bool,
    pub(super) attributes: Attributes,
    pub reader: Times,
}

enum Shape {
    /// Each column is a model.
    Models,
    /// Each column is a station, and there is one model.
    Stations,
    /// Each column is a part of the one model's time.
    Parts,
    /// These columns are the models, and tick the tasks that they need.
    Ticks(Vec<usize>),
    /// This column names the models of each row, among these.
    Named(usize, Vec<String>),
}

impl TimeColumns {
    /// Also fills in the models, with equal demand.
    pub(super) fn new(
        reading: &mut Reading,
        choices: &Choices,
        models: &mut Vec<Model>,
    ) -> Result<Self> {
        let table = reading.table;
        let columns = reading.times();
        let is_study = reading.first(Role::Time).is_none();
        if columns.is_empty() {
            let advice = if table.has(Meaning::READINGS) {
                "name the readings, as in --columns readings=C+D+E, or "
            } else {
                ""
            };
            refuse!("no column holds times; {advice}name one, as in --columns time=C");
        }
        let mut units = columns
            .iter()
            .filter_map(|&column| words::unit_of(&table.headers[column]));
        let unit = units.next();
        if let Some((unit, other)) = unit.zip(units.find(|&other| Some(other) != unit)) {
            refuse!(
                "some times are in {} and some in {}; use one unit, \
                 or pick one column with --columns time=…",
                unit.symbol,
                other.symbol
            );
        }
        let rows: Vec<&Row> = reading.task_rows().collect();
        let cells = rows
            .iter()
            .flat_map(|row| columns.iter().filter_map(|&column| row.given(column)));
        let mut reader = Times::new(cells.clone(), table.sheet.separator, unit);
        reader.clock = clock(reading, choices, cells, &table.headers[columns[0]]);
        let is_sum = choices.assume.contains(&Assumption::Sum)
            || reading.columns[columns[0]].why == BY_TURNS;
        let shape = if is_study {
            shape(reading, &columns[..1])?
        } else if is_sum && columns.len() > 1 && reading.first(Role::Model).is_none() {
            let titles = listing(columns.iter().map(|&column| table.title(column)));
            reading
                .notices
                .push(format!("a task's time is the sum of {titles}"));
            Shape::Parts
        } else {
            shape(reading, &columns)?
        };
        let headed = |columns: &[usize]| -> Vec<String> {
            let name = |(index, &column): (usize, &usize)| match table.headers[column].as_str() {
                header if template::is_task_table(&table.headers) => header.into(),
                "" => letters(index),
                _ if columns.len() == 1 && reading.columns[column].why != BY_DEMAND => letters(0),
                header => words::model_name(header),
            };
            columns.iter().enumerate().map(name).collect()
        };
        let names = match &shape {
            Shape::Models if is_study => vec![letters(0)],
            Shape::Models => headed(&columns),
            Shape::Stations | Shape::Parts => vec![letters(0)],
            Shape::Ticks(ticks) => headed(ticks),
            Shape::Named(_, names) => names.clone(),
        };
        limits::within(names.len(), limits::MODELS, "models")?;
        models.extend(names.into_iter().map(|name| Model::new(name, 1)));
        Ok(Self {
            columns,
            shape,
            is_study,
            attributes: Attributes::of(reading),
            reader,
        })
    }

    /// The column of each model, where models have columns.
    pub fn model_columns(&self) -> &[usize] {
        match &self.shape {
            Shape::Models if self.is_study => &self.columns[..1],
            Shape::Models => &self.columns,
            Shape::Ticks(columns) => columns,
            Shape::Stations | Shape::Parts | Shape::Named(..) => &[],
        }
    }

    /// Where columns are stations, the one that has the row's time.
    pub(super) fn station_of(&self, row: &Row) -> Option<usize> {
        matches!(self.shape, Shape::Stations)
            .then(|| self.columns.iter().copied().find(|&c| has_time(row, c)))?
    }

    fn cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = Option<&'a Cell>> {
        let cell = |&column: &usize| {
            row.cell(column)
                .filter(|cell| !words::is_no_time(cell.text()))
        };
        self.columns.iter().map(cell)
    }

    /// `task` is what messages call the task.
    pub(super) fn of_first_row(&mut self, row: &Row, task: &str) -> Result<Vec<Time>> {
        let place = || row.place(self.columns[0]);
        if self.cells(row).all(|cell| cell.is_none()) {
            refuse!(
                "{}: task {task} has no time; enter one, or 0, or leave the row out \
                 with --rows ignore={}",
                place(),
                row.label()
            );
        } else if self
            .cells(row)
            .flatten()
            .any(|cell| cell.merged == Some(Merged::Above))
        {
            refuse!(
                "{}: task {task} shares a merged time with the task above it; \
                 give each its own, or make them one task",
                place()
            );
        }
        self.of_row(row, task)
    }

    /// Takes a further row of a task, and returns whether it agrees with the times so far.
    pub(super) fn add_row(&mut self, row: &Row, task: &str, times: &mut [Time]) -> Result<bool> {
        if self.cells(row).all(|cell| cell.is_none()) {
            return Ok(true);
        }
        let more = self.of_row(row, task)?;
        if !matches!(self.shape, Shape::Named(..)) {
            return Ok(more == times);
        }
        let mut agrees = true;
        for (time, new) in times
            .iter_mut()
            .zip(more)
            .filter(|(_, new)| *new != Time::ZERO)
        {
            agrees &= *time == Time::ZERO || *time == new;
            *time = new;
        }
        Ok(agrees)
    }

    /// What the row's readings come to.
    pub(super) fn study(&mut self, row: &Row) -> Result<Option<TimeStudy>> {
        let mut task = Task::default();
        self.attributes
            .read(row, &mut task, &[], &mut self.reader)?;
        Ok(task.time_study())
    }

    fn of_row(&mut self, row: &Row, task: &str) -> Result<Vec<Time>> {
        let cells: Vec<_> = self.cells(row).filter(|_| !self.is_study).collect();
        let mut read = |cell: &Cell| {
            let place = || format!("{}, task {task}", row.place(cell.column()));
            self.reader.read(cell).map_err(|error| error.at(place()))
        };
        let times = cells
            .into_iter()
            .map(|cell| cell.map_or(Ok(Time::ZERO), &mut read));
        let mut times = times.collect::<Result<Vec<Time>>>()?;
        if self.is_study {
            times.push(self.study(row)?.map_or(Time::ZERO, |study| study.time));
        }
        let time_if = |needs_it: bool| if needs_it { times[0] } else { Time::ZERO };
        Ok(match &self.shape {
            Shape::Models => times,
            Shape::Parts => vec![times.into_iter().sum()],
            Shape::Stations => {
                times.retain(|&time| time != Time::ZERO);
                if times.len() > 1 {
                    refuse!(
                        "{}: task {task} has a time at several stations; split it",
                        row.name()
                    );
                }
                vec![times.pop().unwrap_or_default()]
            }
            Shape::Ticks(columns) => (columns
                .iter()
                .map(|&column| time_if(mark(row.text(column)) == Some(true))))
            .collect(),
            Shape::Named(column, names) => {
                let listed = models_named(row.text(*column));
                let is_listed =
                    |name: &String| listed.iter().any(|other| other.eq_ignore_ascii_case(name));
                (names
                    .iter()
                    .map(|name| time_if(listed.is_empty() || is_listed(name))))
                .collect()
            }
        })
    }
}

/// None stands for all.
fn models_named(text: &str) -> Vec<String> {
    if words::is_nothing(text) || EVERY_MODEL.contains(&words::plain(text).as_str()) {
        return Vec::new();
    }
    list::split(text)
}

fn shape(reading: &Reading, times: &[usize]) -> Result<Shape> {
    let table = reading.table;
    let columns = reading.with(Role::Model);
    match columns[..] {
        [] if !table.is_saved && spreads_over_stations(table, times) => Ok(Shape::Stations),
        [] => Ok(Shape::Models),
        _ if times.len() > 1 => {
            refuse!("with a column that names models, one column holds the times")
        }
        [column] if !is_tick_column(table, column) => {
            let mut names: Vec<String> = Vec::new();
            for name in reading
                .task_rows()
                .flat_map(|row| models_named(row.text(column)))
            {
                if !names.iter().any(|known| known.eq_ignore_ascii_case(&name)) {
                    limits::within(names.len() + 1, limits::MODELS, "models")?;
                    names.push(name);
                }
            }
            names.extend(names.is_empty().then(|| letters(0)));
            Ok(Shape::Named(column, names))
        }
        _ => {
            let is_bad = |row: &Row, column: usize| mark(row.text(column)).is_none();
            for row in reading.task_rows() {
                if let Some(&column) = columns.iter().find(|&&column| is_bad(row, column)) {
                    let models = listing(columns.iter().map(|&column| table.title(column)));
                    refuse!(
                        "{}: under {models}, write x, 1, 0 or nothing",
                        row.place(column)
                    );
                }
            }
            Ok(Shape::Ticks(columns))
        }
    }
}

/// What the durations are, where that is not what they seem. A spreadsheet takes a typed `0:24`
/// for 24 minutes, and nothing in the cell tells that from 24 minutes that were meant.
fn clock<'a>(
    reading: &mut Reading,
    choices: &Choices,
    cells: impl Iterator<Item = &'a Cell> + Clone,
    header: &str,
) -> Option<Assumption> {
    let sides = [Assumption::MinutesSeconds, Assumption::HoursMinutes];
    let header = words::plain(header);
    let mut durations = cells.filter(|cell| magnitude(cell) != Some(0.0)).peekable();
    let first = *durations.peek()?;
    let has_no_seconds = durations.all(has_no_seconds);
    match choices.side(sides) {
        Some(Assumption::MinutesSeconds) => has_no_seconds.then_some(sides[0]),
        Some(side) => Some(side),
        None if header.contains("h:mm") && !header.contains(":ss") => Some(sides[1]),
        None if has_no_seconds && !header.contains("h:mm") => {
            let minutes = (magnitude(first)? / 60.0) as u64;
            let typed = format!("{}:{:02}", minutes / 60, minutes % 60);
            let doubt = format!(
                "no time has seconds, and a spreadsheet takes a typed {typed} for hours and minutes"
            );
            let answers = [
                (
                    format!("{typed} as {minutes} seconds"),
                    Choices::assuming(sides[0]),
                ),
                (
                    format!("{typed} as {minutes} minutes"),
                    Choices::assuming(sides[1]),
                ),
            ];
            reading.questions.push(Question::new(doubt, answers));
            Some(sides[0])
        }
        None => None,
    }
}
