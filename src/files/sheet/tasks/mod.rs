//! The last step of reading: the tasks of a table whose rows and columns have their roles.

pub(super) mod assignment;
mod attributes;
mod stations;
mod times;

use rustc_hash::FxHashMap;

pub(super) use self::times::TimeColumns;
use super::cells::{Cell, Merged, Row};
use super::choices::Choices;
use super::numbers::is_number;
use super::reading::{Reading, is_code};
use super::role::{AS_TOLD, Role, RowRole};
use crate::error::{Result, refuse};
use crate::files::{Loaded, ROUNDED};
use crate::line::text::{excerpt, listing};
use crate::line::{Task, Time, limits};

/// The tasks without their precedence, and where they came from.
pub(super) struct Tasks<'a> {
    pub loaded: Loaded,
    /// Each row that speaks of a task, with that task.
    pub rows: Vec<(&'a Row, usize)>,
    /// The first row of each task.
    pub firsts: Vec<&'a Row>,
    /// The column of ids; with none, the tasks are numbered from 1.
    pub id: Option<usize>,
    pub times: TimeColumns,
    name: Option<usize>,
    has_links: bool,
    /// Whether some task has a study for each model, of which only the results can be kept.
    drops_readings: bool,
}

pub(super) fn read<'a>(reading: &mut Reading<'a>, choices: &Choices) -> Result<Tasks<'a>> {
    check_roles(reading)?;
    let mut loaded = Loaded::default();
    let times = TimeColumns::new(reading, choices, &mut loaded.line.models)?;
    let given = reading.first(Role::Id);
    let id = given.filter(|&id| !needs_numbers(reading, id));
    if id.is_none() && choices.is_addition {
        refuse!("no column tells the tasks apart, so they cannot be matched with the line's");
    }
    let mut tasks = Tasks {
        loaded,
        rows: Vec::new(),
        firsts: Vec::new(),
        id,
        times,
        has_links: !reading.with_any(Role::is_precedence).is_empty(),
        name: reading.first(Role::Name).or(given.filter(|_| id.is_none())),
        drops_readings: false,
    };
    let mut known = FxHashMap::default();
    for (row, role) in reading.body() {
        if matches!(role, RowRole::Task | RowRole::MoreOfTask) {
            let task = tasks.take(row, role, &mut known)?;
            tasks.rows.push((row, task));
        }
    }
    if tasks.firsts.is_empty() {
        refuse!("the table has no tasks");
    }
    for &(row, task) in &tasks.rows {
        if row.number != tasks.firsts[task].number {
            reading.rows.insert(row.number, RowRole::MoreOfTask);
        }
    }
    stations::read(reading, &mut tasks)?;
    tasks.finish(reading);
    Ok(tasks)
}

fn check_roles(reading: &Reading) -> Result<()> {
    if reading.table.body.is_empty() {
        refuse!("there is no table with rows of tasks");
    }
    for role in Role::all().into_iter().filter(|role| !role.is_shared()) {
        if let [first, second, ..] = reading.with(role)[..] {
            let [first, second] = [first, second].map(|column| reading.table.title(column));
            refuse!(
                "both {first} and {second} are the {}; leave one out",
                role.label()
            );
        }
    }
    let has_numbers =
        |cell: &Cell| cell.text().contains(' ') && cell.text().split_whitespace().all(is_number);
    if let Some(id) = reading
        .first(Role::Id)
        .filter(|_| reading.table.header_row.is_none())
        && reading.table.cells(id).len() > 0
        && reading.table.cells(id).all(has_numbers)
    {
        refuse!(
            "each cell of {} holds several numbers; put the same mark between all the columns",
            reading.table.title(id)
        );
    }
    let fields = reading.table.header_row.and_then(|row| row.fields);
    let is_extra = |cell: &Cell| {
        fields.is_some_and(|fields| cell.column() >= fields)
            && reading.columns[cell.column()].role == Role::Ignored
            && reading.columns[cell.column()].why != AS_TOLD
    };
    match reading.task_rows().find(|row| row.filled().any(is_extra)) {
        Some(row) => refuse!(
            "{}: there are more cells than headers; \
             put a list or a decimal comma in quotes, as in \"4,6\"",
            row.name()
        ),
        None => Ok(()),
    }
}

/// With no precedence to refer to them, ids may repeat: words such as "Walk", numbers that begin
/// again at each station, or one id over several elements. Each row is then a task of its own.
fn needs_numbers(reading: &Reading, id: usize) -> bool {
    if !reading
        .with_any(|role| role.is_precedence() || role == Role::Model)
        .is_empty()
    {
        return false;
    }
    let current = reading.first(Role::CURRENT);
    let mut seen = FxHashMap::default();
    let mut station = (0, "");
    let mut has_repeats = false;
    for (row, role) in reading.body() {
        let label = current.map_or("", |column| row.text(column));
        if role == RowRole::Station || (!label.is_empty() && label != station.1) {
            station = (row.number, label);
        }
        if role != RowRole::Task {
            continue;
        }
        let is_merged = row
            .cell(id)
            .is_some_and(|cell| cell.merged == Some(Merged::Above));
        if let Some(earlier) = seen.insert(row.text(id), station.0) {
            if is_code(row.text(id)) && earlier == station.0 && !is_merged {
                return false;
            }
            has_repeats = true;
        }
    }
    has_repeats
}

impl<'a> Tasks<'a> {
    /// Returns the task that the row speaks of.
    fn take(
        &mut self,
        row: &'a Row,
        role: RowRole,
        known: &mut FxHashMap<&'a str, usize>,
    ) -> Result<usize> {
        let id = self.id.map_or("", |column| row.text(column));
        if let Some(&task) = known.get(id) {
            self.add_to(task, row)?;
            return Ok(task);
        } else if let (RowRole::MoreOfTask, Some(&(_, above))) = (role, self.rows.last()) {
            return Ok(above);
        }
        let task = self.firsts.len();
        limits::within(task + 1, limits::TASKS, "tasks").map_err(|error| error.at(row.name()))?;
        let id = match self.id {
            None => (task + 1).to_string(),
            Some(column) => {
                let Some(cell) = row.cell(column).filter(|_| !id.is_empty()) else {
                    refuse!(
                        "{}: there is a time but no task id; add the id, or leave the row out \
                         with --rows ignore={}",
                        row.place(column),
                        row.label()
                    );
                };
                cell.check().map_err(|error| error.at(row.place(column)))?;
                known.insert(id, task);
                id.into()
            }
        };
        self.add(row, id)?;
        Ok(task)
    }

    fn add(&mut self, row: &'a Row, id: String) -> Result<()> {
        let name = self.name.map_or("", |column| row.text(column));
        let called = if self.id.is_some() || name.is_empty() {
            &id
        } else {
            name
        };
        let times = self.times.of_first_row(row, &excerpt(called))?;
        let mut task = Task::new(id, times);
        task.name = name.into();
        let models = &self.loaded.line.models;
        let TimeColumns {
            attributes, reader, ..
        } = &mut self.times;
        attributes.read(row, &mut task, models, reader)?;
        self.loaded.line.tasks.push(task);
        self.loaded.origins.push(row.name());
        self.firsts.push(row);
        Ok(())
    }

    /// A task may stand once for each predecessor or model, but two pieces of work must not share
    /// an id.
    fn add_to(&mut self, task: usize, row: &Row) -> Result<()> {
        let way_out = if self.has_links {
            "rename one"
        } else {
            "rename one, or have the tasks numbered with --columns id=none"
        };
        let origin = &self.loaded.origins[task];
        let task = &mut self.loaded.line.tasks[task];
        let id = excerpt(&task.id);
        let before = task.times.clone();
        if !self.times.add_row(row, &id, &mut task.times)? {
            refuse!(
                "{}: task {id} stands twice with different times, here and in {origin}; {way_out}",
                row.name()
            );
        }
        let name = self.name.map_or("", |column| row.text(column));
        if !name.is_empty() && !name.eq_ignore_ascii_case(&task.name) {
            refuse!(
                "{}: \"{}\" has the id {id}, as has \"{}\" in {origin}; {way_out}",
                row.name(),
                excerpt(name),
                excerpt(&task.name)
            );
        }
        if self.times.is_study && before != task.times {
            let deviation = self.times.study(row)?.and_then(|study| study.deviation);
            task.deviation.resize(before.len(), Time::ZERO);
            for model in (0..before.len()).filter(|&m| before[m] != task.times[m]) {
                task.deviation[model] = deviation.unwrap_or_default();
            }
            (task.readings, task.rating, task.allowance) = (Vec::new(), None, None);
            self.drops_readings = true;
        }
        Ok(())
    }

    fn finish(&mut self, reading: &mut Reading) {
        let line = &mut self.loaded.line;
        self.times.attributes.unify_tools(&mut line.tasks);
        let reader = &self.times.reader;
        let notices = &mut reading.notices;
        if self.id.is_none() {
            notices.push("no column tells the tasks apart, so they are numbered from 1".into());
        }
        if reader.durations == Some(true) {
            notices.push("the times are durations, and were read as seconds".into());
        }
        if self.times.is_study {
            notices.push(
                "a task's time is the mean of its readings × rating × (1 + allowance)".into(),
            );
        }
        if self.drops_readings {
            let notice = "a task has one list of readings, so of those timed for each model only \
                          the times and deviations are kept";
            notices.push(notice.into());
        }
        let wanting = line.tasks.iter().filter_map(|task| {
            let more = task.time_study()?.more_readings.filter(|&more| more > 0)?;
            Some(format!("{more} of task {}", excerpt(&task.id)))
        });
        let wanting = Some(listing(wanting)).filter(|list| !list.is_empty());
        notices.extend(
            wanting.map(|list| format!("±5% at 95% confidence takes more readings: {list}")),
        );
        line.time_unit = reader.unit_read().map_or("", |unit| unit.symbol).into();
        notices.extend(reader.rounded.then(|| ROUNDED.into()));
    }
}
