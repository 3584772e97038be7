//! Decides which column of a task table is which: by its header if known, else by its content.

mod ids;
mod times;

use super::Role;
use super::field_cells::set_cell;
use super::numbers::looks_numeric;
use super::table::Table;
use super::template;
use super::words::{self, Meaning};
use crate::error::{Error, Result, refuse};
use crate::line::Task;
use crate::line::fields::{self, Field, Kind};
use crate::line::text::{letters, listing};

/// How many rows are looked at to judge a column.
const SAMPLE: usize = 300;

pub(super) struct Guess<'a> {
    table: &'a Table<'a>,
    pub roles: Vec<Option<Role>>,
    /// Roles that the user has settled, so that no other column gets them.
    settled: Vec<Role>,
}

impl<'a> Guess<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        Self {
            table,
            roles: vec![None; table.headers.len()],
            settled: Vec::new(),
        }
    }

    /// Takes choices such as `id=Op,time=Basic,time=Plus,after=none`. A column is a header,
    /// a letter or a number; `@B` is the letter even where another column has that header.
    pub fn settle(&mut self, choices: &str) -> Result<()> {
        let mut role = None;
        for choice in choices
            .split(',')
            .map(str::trim)
            .filter(|choice| !choice.is_empty())
        {
            let (named, columns) = choice
                .split_once('=')
                .map_or((None, choice), |(role, columns)| {
                    (Some(role), columns.trim())
                });
            match named {
                Some("times") => role = Some(Role::Time),
                Some(name) => role = Some(name.parse()?),
                None => {}
            }
            let Some(role) = role else {
                refuse!("write the columns as id=…,time=…,after=…")
            };
            self.settled.push(role);
            let parts: Vec<&str> = if self.column_named(columns).is_some() {
                vec![columns]
            } else {
                columns.split('+').collect()
            };
            for part in parts.into_iter().map(str::trim) {
                match self.column_named(part) {
                    Some(column) => self.roles[column] = Some(role),
                    None if words::is_nothing(part) => {}
                    None => refuse!(
                        "there is no column \"{part}\"; the table has {}",
                        listing(self.columns().map(|c| self.table.title(c)))
                    ),
                }
            }
        }
        Ok(())
    }

    fn column_named(&self, name: &str) -> Option<usize> {
        let all = || 0..self.roles.len();
        let by_header = all().find(|&c| {
            !name.is_empty() && words::plain(&self.table.headers[c]) == words::plain(name)
        });
        by_header.or_else(|| {
            all().find(|&c| {
                letters(c).eq_ignore_ascii_case(name.trim_start_matches('@'))
                    || (c + 1).to_string() == name
            })
        })
    }

    /// The columns that have a header or any content.
    fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.roles.len()).filter(|&c| {
            !self.table.headers[c].is_empty()
                || self.table.body.iter().any(|row| !row.text(c).is_empty())
        })
    }

    fn open(&self) -> Vec<usize> {
        self.columns()
            .filter(|&column| self.roles[column].is_none())
            .collect()
    }

    fn having(&self, role: Role) -> Vec<usize> {
        (0..self.roles.len())
            .filter(|&column| self.roles[column] == Some(role))
            .collect()
    }

    fn assign(&mut self, role: Role, columns: impl IntoIterator<Item = usize>) {
        if !self.settled.contains(&role) {
            for column in columns {
                self.roles[column].get_or_insert(role);
            }
        }
    }

    fn either(&self, what: &str, flag: &str, columns: &[usize]) -> Error {
        let titles: Vec<String> = columns.iter().map(|&c| self.table.title(c)).collect();
        let titles = titles.join(" or ");
        let first = letters(columns[0]);
        Error::input(format!(
            "{what} could be {titles}; say which, as in --columns {flag}={first}"
        ))
    }

    /// Fills in the roles as far as it can. Even on an error they hold a fair guess.
    pub fn complete(&mut self) -> Result<()> {
        let table = self.table;
        if template::is_task_table(&table.headers) {
            self.follow_template();
            return Ok(());
        }
        if !self.settled.contains(&Role::After) && !self.settled.contains(&Role::Before) {
            self.assign(Role::After, table.columns_meaning(Meaning::Predecessors));
            self.assign(Role::Before, table.columns_meaning(Meaning::Successors));
        }
        for field in fields::attributes().rev() {
            let mut columns = table.columns_meaning(Meaning::Field(field.name));
            self.assign(
                Role::Attribute(field),
                columns.find(|&c| self.could_hold(c, field)),
            );
        }
        let id = self.choose_id()?;
        let links = self.find_links(id);
        let times = self.choose_times(id);
        let is_text = |&c: &usize| !self.is_numeric(c) && table.cells(c).next().is_some();
        let named =
            self.open()
                .into_iter()
                .filter(is_text)
                .min_by_key(|&c| match table.meanings[c] {
                    Some(Meaning::Name) => 0,
                    Some(Meaning::Id) => 1,
                    _ => 2,
                });
        self.assign(
            Role::Name,
            named
                .filter(|&c| matches!(table.meanings[c], Some(Meaning::Name | Meaning::Id) | None)),
        );
        links.and(times)
    }

    /// In a table that taktline wrote, only a demand tells a model from a field of the same name.
    fn follow_template(&mut self) {
        let table = self.table;
        for (column, field) in template::leading().enumerate() {
            self.assign(Role::of(field), [column]);
        }
        for field in fields::optional::<Task>() {
            let is_field = |&c: &usize| table.headers[c] == field.header && !self.has_demand(c);
            self.assign(Role::of(field), self.open().into_iter().find(is_field));
        }
        let is_model = |&column: &usize| {
            self.has_demand(column)
                || table.cells(column).next().is_none()
                || self.is_numeric(column)
        };
        let models: Vec<usize> = self.open().into_iter().filter(is_model).collect();
        self.assign(Role::Time, models);
    }

    /// Whether the cells bear out a header that names this field.
    fn could_hold(&self, column: usize, field: &'static Field<Task>) -> bool {
        let mut cells = self.table.cells(column);
        let takes = |text: &str| set_cell(&field.into(), &mut Task::default(), text, &[]).is_ok();
        match field.kind {
            Kind::Time(_) | Kind::Times(_) | Kind::TimeOrTimes(_) | Kind::Count(..) => {
                cells.all(looks_numeric)
            }
            Kind::Text(_)
            | Kind::Counts(..)
            | Kind::Ids(_)
            | Kind::Names(_)
            | Kind::Amounts(_)
            | Kind::Word(_) => cells.any(|cell| takes(cell.text())),
        }
    }

    fn is_numeric(&self, column: usize) -> bool {
        let cells = || self.table.cells(column).take(SAMPLE);
        2 * cells().filter(|cell| looks_numeric(cell)).count() > cells().count()
    }

    fn has_demand(&self, column: usize) -> bool {
        self.table
            .row_labelled(Meaning::Demand)
            .and_then(|row| row.cells.get(column))
            .is_some_and(looks_numeric)
    }
}
