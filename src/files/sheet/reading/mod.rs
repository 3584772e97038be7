//! The second step of reading: a role for every column and row of a table, each on some evidence.
//!
//! Where the evidence does not decide, the reading goes on with the likelier side and notes a
//! [`Question`], whose answers are the other candidate readings.

mod columns;
mod rows;

use std::collections::BTreeMap;

use super::cells::Row;
use super::choices::{Choices, Question, RowChoices};
use super::demand::DemandList;
use super::role::{Role, RowRole, Taken};
use super::table::Table;
use crate::error::Result;

pub(super) use self::columns::{is_tick_column, spreads_over_stations};
pub(super) use self::rows::is_code;

pub(super) struct Reading<'a> {
    pub table: &'a Table<'a>,
    pub columns: Vec<Taken>,
    /// By the row's number. Every row of the table has one.
    pub rows: BTreeMap<usize, RowRole>,
    pub questions: Vec<Question>,
    pub notices: Vec<String>,
}

impl<'a> Reading<'a> {
    /// Fails only on a choice that names no column or row.
    pub fn of(table: &'a Table<'a>, choices: &Choices, demands: &[DemandList]) -> Result<Self> {
        let (columns, questions) = columns::guess(table, choices, demands)?;
        let mut reading = Self {
            table,
            columns,
            rows: table.others.clone(),
            questions,
            notices: Vec::new(),
        };
        rows::sort(&mut reading, &RowChoices::of(choices)?);
        if choices.are_across().is_none() {
            rows::ask_of_lone_task(&mut reading);
        }
        Ok(reading)
    }

    pub fn with(&self, role: Role) -> Vec<usize> {
        self.with_any(|other| other == role)
    }

    pub fn with_any(&self, test: impl Fn(Role) -> bool) -> Vec<usize> {
        let columns = self.table.columns.iter().copied();
        columns
            .filter(|&column| test(self.columns[column].role))
            .collect()
    }

    /// The columns of the times, or else of the readings that they are worked out from.
    pub fn times(&self) -> Vec<usize> {
        let times = self.with(Role::Time);
        if times.is_empty() {
            self.with(Role::READINGS)
        } else {
            times
        }
    }

    pub fn first(&self, role: Role) -> Option<usize> {
        self.with(role).first().copied()
    }

    /// The columns that list the predecessors or the successors of their row's task.
    pub fn lists(&self) -> Vec<usize> {
        self.with_any(|role| matches!(role, Role::After | Role::Before))
    }

    /// The rows of the body, with their roles.
    pub fn body(&self) -> impl Iterator<Item = (&'a Row, RowRole)> + Clone {
        self.table
            .body
            .iter()
            .map(|&row| (row, self.rows[&row.number]))
    }

    pub fn task_rows(&self) -> impl Iterator<Item = &'a Row> + Clone {
        self.body()
            .filter_map(|(row, role)| (role == RowRole::Task).then_some(row))
    }
}
