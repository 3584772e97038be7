//! Finds the columns of walking, of machines and of value classes.

use super::attributes::task_with;
use super::{BY_HEADER, Guess, SAMPLE};
use crate::files::sheet::cells::{Cell, Row};
use crate::files::sheet::numbers::magnitude;
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Meaning};
use crate::line::fields::{Field, PLACES, SIDE, UNATTENDED, VALUE, WALK};
use crate::line::{Task, ValueClass};

/// A sum that was worked out in a sheet is off by no more.
const ROUNDING: f64 = 0.051;

impl Guess<'_> {
    /// The first of the columns, unless the field has one already.
    pub(super) fn take_one(&mut self, field: &'static Field<Task>, columns: &[usize]) {
        let role = Role::Attribute(field);
        if self.having(role).is_empty() {
            self.take(role, columns.first().copied(), BY_HEADER);
        }
    }

    /// Their header is mostly "Type" or the like, so the cells must tell.
    pub(super) fn take_value_classes(&mut self) {
        let holds_classes = |column: usize| {
            let cells = || self.table.cells(column).take(SAMPLE).map(Cell::text);
            let class = |text: &str| task_with(VALUE, text).map(|task| task.value);
            let is_telling =
                |text: &str| text.len() > 1 && class(text) == Some(Some(ValueClass::Added));
            if words::names(self.header(column), VALUE) {
                cells().any(|text| class(text).flatten().is_some())
                    && !cells().all(|text| words::tick(text).is_some())
            } else {
                matches!(self.meaning(column), None | Some(Meaning::Other(_)))
                    && cells().all(|text| class(text).is_some())
                    && cells().any(is_telling)
            }
        };
        if self.having(Role::Attribute(VALUE)).is_empty() {
            let column = self.open(holds_classes).first().copied();
            self.take(
                Role::Attribute(VALUE),
                column,
                "its cells are value classes",
            );
        }
    }

    fn walks(&self) -> Vec<usize> {
        self.open(|column| {
            self.meaning(column) == Some(Meaning::WALK)
                && self.is_numeric(column)
                && !words::names_distance(self.header(column))
        })
    }

    /// Under "Machine", numbers are times, unless the header says that they count or name machines.
    fn machine_times(&self) -> Vec<usize> {
        self.open(|column| {
            let header = self.header(column);
            let is_other = words::names_which(header) || words::names_how_many(header);
            self.meaning(column) == Some(Meaning::MACHINE)
                && self.is_numeric(column)
                && words::names(header, UNATTENDED)
                && !words::is_no_work(header)
                && (words::names_time(header) || !is_other)
        })
    }

    /// Whether the column is another of these plus the walk, the machine's time or both.
    pub(super) fn adds_walk_or_machine(&self, column: usize, others: &[usize]) -> bool {
        let number = |row: &Row, column: usize| row.cell(column).and_then(magnitude).unwrap_or(0.0);
        let [walks, machines] = [self.walks(), self.machine_times()];
        let adds = |other: usize, parts: &[usize]| {
            let sum = |row: &Row| parts.iter().map(|&part| number(row, part)).sum::<f64>();
            let is_sum =
                |row| (number(row, column) - number(row, other) - sum(row)).abs() < ROUNDING;
            self.sample().all(is_sum) && self.sample().any(|row| sum(row) > ROUNDING)
        };
        let both = [&walks[..], &machines].concat();
        (others.iter()).any(|&other| [&walks, &machines, &both].iter().any(|it| adds(other, it)))
    }

    pub(super) fn has_sides(&self) -> bool {
        let columns = self.having(Role::Attribute(SIDE));
        let mut cells = columns.iter().flat_map(|&column| self.table.cells(column));
        cells.any(|cell| task_with(SIDE, cell.text()).is_some_and(|task| SIDE.is_set(&task)))
    }

    pub(super) fn take_walks_and_machines(&mut self) {
        let (walks, machines) = (self.walks(), self.machine_times());
        let is_total = |&column: &usize| words::has_total(self.header(column));
        if self.having(Role::Time).iter().any(is_total) {
            let why = "it may be a part of the total time";
            self.take(Role::Ignored, [walks, machines].concat(), why);
        } else if self.has_sides() {
            let why = "a two-sided line has neither walking nor machines";
            self.take(Role::Ignored, [walks, machines].concat(), why);
        } else {
            self.take_one(WALK, &walks);
            self.take_one(UNATTENDED, &machines);
        }
        if !self.having(Role::Attribute(UNATTENDED)).is_empty() {
            let places =
                self.open(|c| self.meaning(c) == Some(Meaning::PLACES) && self.is_numeric(c));
            self.take_one(PLACES, &places);
        }
    }
}
