//! Turns a table, whose columns are known, into tasks.

use super::cells::Row;
use super::field_cells::read_cell;
use super::lists::{Ids, Reference};
use super::numbers::{self, Times, magnitude};
use super::table::Table;
use super::words::{self, Meaning};
use super::{Role, template};
use crate::error::{Result, refuse};
use crate::files::{Loaded, ROUNDED};
use crate::line::text::{counted, excerpt, letters, listing};
use crate::line::{Layout, Model, Side, Task, Time, fields, limits};

/// A total is looked for among so many rows at the end, since remarks may follow it.
const LAST_ROWS: usize = 3;

struct Reading<'a> {
    table: &'a Table<'a>,
    roles: &'a [Role],
    id: usize,
    time_columns: Vec<usize>,
    times: Times,
    loaded: Loaded,
    /// Each row that speaks of a task, with that task.
    rows: Vec<(&'a Row, usize)>,
    skipped: Vec<usize>,
}

pub(super) fn read(table: &Table, roles: &[Role]) -> Result<Loaded> {
    let with = |role: Role| (0..roles.len()).filter(move |&column| roles[column] == role);
    let time_columns: Vec<usize> = with(Role::Time).collect();
    let id_columns: Vec<usize> = with(Role::Id).collect();
    let (&[id], [_, ..]) = (&id_columns[..], &time_columns[..]) else {
        refuse!("the table needs one column of task ids and at least one of times");
    };
    limits::within(time_columns.len(), limits::MODELS, "models")?;
    let units: Vec<&str> = time_columns
        .iter()
        .filter_map(|&column| words::unit_of(&table.headers[column]))
        .collect();
    if let Some(other) = units.iter().find(|&&unit| unit != units[0]) {
        refuse!(
            "some times are in {} and some in {other}; use one unit, \
             or pick one column with --columns time=…",
            units[0]
        );
    }
    let times = Times::new(
        time_columns.iter().flat_map(|&column| table.cells(column)),
        table.sheet.separator,
        units.first().copied(),
    );
    let mut reading = Reading {
        table,
        roles,
        id,
        time_columns,
        times,
        loaded: Loaded::default(),
        rows: Vec::new(),
        skipped: table.totals.clone(),
    };
    reading.models()?;
    reading.tasks()?;
    reading.precedence()?;
    Ok(reading.finish())
}

impl<'a> Reading<'a> {
    fn with(&self, role: Role) -> impl Iterator<Item = usize> + use<'a> {
        let roles = self.roles;
        (0..roles.len()).filter(move |&column| roles[column] == role)
    }

    fn lists(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.with(Role::After).chain(self.with(Role::Before))
    }

    fn models(&mut self) -> Result<()> {
        let table = self.table;
        let is_template = template::is_task_table(&table.headers);
        let demands = table.row_labelled(Meaning::Demand);
        for (index, &column) in self.time_columns.iter().enumerate() {
            let name = match table.headers[column].as_str() {
                header if is_template => header.into(),
                header if header.is_empty() || self.time_columns.len() == 1 => letters(index),
                header => words::model_name(header),
            };
            let demand = match demands {
                Some(row) => row
                    .cells
                    .get(column)
                    .map_or(Ok(0), numbers::demand)
                    .map_err(|error| error.at(row.place(column)))?,
                None => 1,
            };
            self.loaded.line.models.push(Model::new(
                name,
                if self.time_columns.len() == 1 {
                    demand.max(1)
                } else {
                    demand
                },
            ));
        }
        Ok(())
    }

    /// A last row with no links, whose time is the sum of all others, is a total in any language.
    fn is_total(&self, index: usize) -> bool {
        let body = &self.table.body;
        let column = self.time_columns[0];
        let value = |row: &Row| row.cells.get(column).and_then(magnitude);
        let row = body[index];
        let id = row.text(self.id);
        let shape = |id: &str| {
            (
                id.chars().count(),
                id.contains(|c: char| c.is_ascii_digit()),
            )
        };
        let unlike_an_id = id.is_empty()
            || (!shape(id).1
                && body[..index]
                    .iter()
                    .all(|other| shape(other.text(self.id)) != shape(id)));
        index >= 2
            && unlike_an_id
            && body[index + 1..].iter().all(|row| value(row).is_none())
            && self.lists().all(|list| row.text(list).is_empty())
            && numbers::is_sum(row, body[..index].iter().copied(), column)
    }

    fn tasks(&mut self) -> Result<()> {
        let table = self.table;
        let mut known: rustc_hash::FxHashMap<&str, usize> = rustc_hash::FxHashMap::default();
        let longest_id = table
            .body
            .iter()
            .filter(|row| row.filled().count() > 1)
            .map(|row| row.text(self.id).len())
            .max()
            .unwrap_or(0);
        for (index, &row) in table.body.iter().enumerate() {
            let id = row.text(self.id);
            let has_links = self.lists().any(|list| row.given(list).is_some());
            let has_time = self
                .time_columns
                .iter()
                .any(|&column| row.given(column).is_some());
            let is_heading = row.filled().count() == 1
                && (id.contains(' ') || id.len() > longest_id + 1)
                && !id.ends_with(|c: char| c.is_ascii_digit());
            let task = match (known.get(id).copied(), self.rows.last().copied()) {
                // Merged cells leave the id and the time on a task's first row only.
                (_, Some((_, above))) if id.is_empty() && !has_time && has_links => above,
                _ if (id.is_empty() && !has_time)
                    || is_heading
                    || (index + LAST_ROWS >= table.body.len() && self.is_total(index)) =>
                {
                    self.skipped.push(row.number);
                    continue;
                }
                _ if id.is_empty()
                    && row.filled().any(|(_, cell)| words::has_total(cell.text())) =>
                {
                    self.skipped.push(row.number);
                    continue;
                }
                _ if id.is_empty() => {
                    refuse!(
                        "{}: there is a time but no task id; add the id or delete the row",
                        row.place(self.id)
                    )
                }
                (Some(task), _)
                    if !has_time || self.row_times(row)? == self.loaded.line.tasks[task].times =>
                {
                    self.same_task(row, task)?;
                    task
                }
                (Some(task), _) => {
                    refuse!(
                        "row {}: task {id} stands twice with different times, \
                         here and in {}; rename one",
                        row.number,
                        self.loaded.origins[task]
                    )
                }
                (None, _) if !has_time => {
                    refuse!(
                        "{}: task {} has no time; enter one, or 0",
                        row.place(self.time_columns[0]),
                        excerpt(id)
                    )
                }
                (None, _) => {
                    limits::within(known.len() + 1, limits::TASKS, "tasks")
                        .map_err(|error| error.at(format!("row {}", row.number)))?;
                    let task = self.task(row)?;
                    self.loaded.line.tasks.push(task);
                    self.loaded.origins.push(format!("row {}", row.number));
                    known.insert(id, known.len());
                    known.len() - 1
                }
            };
            self.rows.push((row, task));
        }
        if known.is_empty() {
            refuse!("the table has no tasks");
        }
        Ok(())
    }

    /// A task may stand once for each predecessor, but two pieces of work must not share an id.
    fn same_task(&self, row: &Row, task: usize) -> Result<()> {
        let first = &self.loaded.line.tasks[task];
        match self
            .with(Role::Name)
            .map(|column| row.text(column))
            .find(|name| !name.is_empty() && !name.eq_ignore_ascii_case(&first.name))
        {
            Some(name) => refuse!(
                "row {}: \"{name}\" has the id {}, as has \"{}\" in {}; rename one",
                row.number,
                first.id,
                first.name,
                self.loaded.origins[task]
            ),
            None => Ok(()),
        }
    }

    fn row_times(&mut self, row: &Row) -> Result<Vec<Time>> {
        let read =
            |&column: &usize| match row.cells.get(column).filter(|cell| {
                !words::is_nothing(cell.text()) || cell.text().eq_ignore_ascii_case("x")
            }) {
                Some(cell) => self.times.read(cell).map_err(|error| {
                    error.at(format!(
                        "{}, task {}",
                        row.place(column),
                        excerpt(row.text(self.id))
                    ))
                }),
                None => Ok(Time::ZERO),
            };
        self.time_columns.iter().map(read).collect()
    }

    fn task(&mut self, row: &Row) -> Result<Task> {
        let mut task = Task::new(row.text(self.id), self.row_times(row)?);
        task.name = self
            .with(Role::Name)
            .next()
            .map_or("", |column| row.text(column))
            .into();
        let models = &self.loaded.line.models;
        for field in fields::attributes() {
            for column in self.with(Role::Attribute(field)) {
                if let Some(cell) = row.given(column) {
                    read_cell(&field.into(), &mut task, cell, models, &mut self.times)
                        .map_err(|error| error.at(row.place(column)))?;
                }
            }
        }
        Ok(task)
    }

    fn precedence(&mut self) -> Result<()> {
        let names = ids_of(&self.loaded.line.tasks);
        let ids = Ids::new(names.iter().map(String::as_str));
        for &(row, task) in &self.rows {
            for column in self.lists() {
                let references = ids
                    .resolve(row.text(column), Some(task))
                    .map_err(|error| error.at(row.place(column)))?;
                for reference in references {
                    let (earlier, later) = match reference {
                        reference if self.roles[column] == Role::After => (reference, task),
                        Ok(successor) => (Ok(task), successor),
                        Err(unknown) if words::plain(&unknown) == "end" => continue,
                        Err(unknown) => refuse!(
                            "{}: task {} comes before {unknown}, which is no task",
                            row.place(column),
                            names[task]
                        ),
                    };
                    link(&mut self.loaded.line.tasks[later], earlier, &names);
                }
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Loaded {
        let table = self.table;
        let mut parts = Vec::new();
        let mut roles = Role::all();
        roles.sort_by_key(|&role| role == Role::Ignored);
        for role in roles {
            let used =
                |&column: &usize| role != Role::Ignored || table.cells(column).next().is_some();
            let titles = listing(
                self.with(role)
                    .filter(used)
                    .map(|column| table.title(column)),
            );
            parts.extend((!titles.is_empty()).then(|| format!("{}: {titles}", role.label())));
        }
        self.skipped.sort_unstable();
        parts.extend((!self.skipped.is_empty()).then(|| {
            format!(
                "totals or headings left out: row {}",
                listing(&self.skipped)
            )
        }));
        let Loaded { line, notices, .. } = &mut self.loaded;
        notices.push(format!(
            "read {} with {}",
            counted(line.tasks.len(), "task"),
            parts.join("; ")
        ));
        if line.tasks.iter().any(|task| task.side != Side::Either) {
            line.layout = Layout::TwoSided;
            notices
                .push("tasks have sides, so the layout is two-sided; --layout changes that".into());
        }
        if self.times.durations == Some(true) {
            self.times.unit = Some("s");
            notices.push(
                "the times are durations, as h:mm:ss or m:ss, and were read as seconds".into(),
            );
        }
        line.time_unit = self.times.unit.unwrap_or_default().into();
        notices.extend(self.times.rounded.then(|| ROUNDED.into()));
        self.loaded
    }
}

/// A copy of the ids, to look tasks up by while they are changed.
pub(super) fn ids_of(tasks: &[Task]) -> Vec<String> {
    tasks.iter().map(|task| task.id.clone()).collect()
}

/// An unknown predecessor stays as written, for validation to name and the editor to show.
pub(super) fn link(task: &mut Task, before: Reference, ids: &[String]) {
    let id = before.map_or_else(|unknown| unknown, |before| ids[before].clone());
    if !task.after.contains(&id) {
        task.after.push(id);
    }
}
