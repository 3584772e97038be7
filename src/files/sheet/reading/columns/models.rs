//! Finds the columns that are models, which they are only on evidence.

use rustc_hash::FxHashSet;

use super::{BY_HEADER, Guess, SAMPLE};
use crate::files::sheet::cells::Row;
use crate::files::sheet::choices::Question;
use crate::files::sheet::numbers::{has_time, is_amount, is_number};
use crate::files::sheet::precedence::mark;
use crate::files::sheet::role::{BY_DEMAND, Role};
use crate::files::sheet::table::Table;
use crate::files::sheet::words::{self, Meaning};
use crate::files::sheet::{demand, template};

/// Whether the column only ticks the tasks that a model needs.
pub(in crate::files::sheet) fn is_tick_column(table: &Table, column: usize) -> bool {
    let mut cells = table.body.iter().map(|row| row.text(column));
    cells.clone().any(|text| mark(text) == Some(true)) && cells.all(|text| mark(text).is_some())
}

/// Whether these columns are stations, with each task's time under the one that does it. Their
/// headers say so, or else the times go down the table like stairs.
pub(in crate::files::sheet) fn spreads_over_stations(table: &Table, columns: &[usize]) -> bool {
    let is_station = |&column: &usize| {
        let header = &table.headers[column];
        let stem = words::plain(header.trim_end_matches(|c: char| c.is_ascii_digit()));
        matches!(
            table.meanings[column],
            Some(Meaning::Station | Meaning::OPERATOR)
        ) || (stem.len() < header.len() && matches!(stem.trim(), "s" | "st" | "op"))
    };
    // For each row with any time, its column, unless it has several.
    let only_column = |row: &&Row| {
        let mut timed = columns.iter().copied().filter(|&c| has_time(row, c));
        timed
            .next()
            .map(|first| timed.next().is_none().then_some(first))
    };
    let rows: Vec<_> = table
        .body
        .iter()
        .take(SAMPLE)
        .filter_map(only_column)
        .collect();
    let steps: Vec<usize> = rows.iter().copied().map_while(|column| column).collect();
    let are_stairs = columns.len() > 2
        && steps.is_sorted()
        && steps.chunk_by(|a, b| a == b).count() == columns.len()
        && 3 * steps.len() > 2 * rows.len();
    are_stairs
        || (columns.len() > 1
            && columns.iter().all(is_station)
            && 3 * rows.iter().flatten().count() > 2 * rows.len())
}

impl Guess<'_> {
    pub(super) fn has_demand(&self, column: usize) -> bool {
        let mut rows = self.table.margins(Meaning::Demand);
        let header = self.header(column);
        rows.any(|row| row.cell(column).is_some_and(is_amount))
            || self.demands.iter().any(|list| list.entry(header).is_some())
            || (words::with_share(header).is_some() && demand::has_shares_in_headers(self.table))
    }

    pub(super) fn take_models_with_demand(&mut self) {
        let is_own = template::is_task_table(&self.table.headers);
        let mut columns = self.open(|column| {
            let may_be_times = self.is_numeric(column) || self.is_empty(column);
            (may_be_times || is_tick_column(self.table, column))
                && self.has_demand(column)
                && (is_own || !words::is_summary(self.header(column)))
        });
        let is_listed = |&column: &usize| {
            (self.demands.iter()).any(|list| list.entry(self.header(column)).is_some())
        };
        // A label with one number beside it says nothing of the column that the number stands in.
        if columns.len() == 1 && !is_own && !columns.iter().all(is_listed) {
            columns.clear();
        }
        if !is_own && self.take_ticks(&columns) {
            return;
        }
        // A model with no demand this time has an empty cell among the others'.
        if let [first, .., last] = columns[..] {
            let is_between = |c| (first..last).contains(&c) && self.meaning(c).is_none();
            columns
                .extend(self.open(|c| is_between(c) && !self.has_demand(c) && self.is_numeric(c)));
        }
        self.take(Role::Time, columns, BY_DEMAND);
    }

    /// Takes models that only tick their tasks, if another column has the times.
    fn take_ticks(&mut self, models: &[usize]) -> bool {
        let has_times = |c| self.meaning(c) == Some(Meaning::Time) && !models.contains(&c);
        let are_ticks = models.len() > 1
            && models
                .iter()
                .all(|&column| is_tick_column(self.table, column))
            && !self.open(has_times).is_empty();
        if are_ticks {
            self.take(
                Role::Model,
                models.to_vec(),
                "it ticks the tasks that a model needs",
            );
        }
        are_ticks
    }

    /// Models by a header that says so: their own, or one that spans them.
    pub(super) fn take_models_by_header(&mut self) {
        let is_named = |column: usize| {
            let header = self.header(column);
            let may_be_times = matches!(
                self.meaning(column),
                None | Some(Meaning::Model | Meaning::Time)
            );
            let is_figure = words::is_summary(header) || words::is_extreme(header);
            may_be_times
                && !is_figure
                && (self.is_numeric(column) || is_tick_column(self.table, column))
                && (self.table.groups[column] == Some(Meaning::Model) || words::names_model(header))
        };
        let named = self.open(is_named);
        if self.take_ticks(&named) {
            return;
        }
        let spanned = self.open(|column| {
            self.table.groups[column] == Some(Meaning::Time)
                && self.meaning(column) == Some(Meaning::Time)
                && !words::is_summary(self.header(column))
        });
        if self.are_distinct(&named) {
            self.take(Role::Time, named, "its header names a model");
        } else if self.are_distinct(&spanned)
            && self.are_models(&spanned, &["basic", "base", "standard"])
        {
            self.take(
                Role::Time,
                spanned,
                "a header of times spans it and other models",
            );
        }
    }

    fn are_distinct(&self, columns: &[usize]) -> bool {
        let names: FxHashSet<String> = columns
            .iter()
            .map(|&c| words::model_key(self.header(c)))
            .collect();
        columns.len() > 1 && names.len() == columns.len()
    }

    /// Whether the headers tell models apart, and not kinds or readings of one time.
    /// One of them may have a name that is `also` a kind of time.
    pub(super) fn are_models(&self, columns: &[usize], also: &[&str]) -> bool {
        let names = columns
            .iter()
            .map(|&column| words::plain(&words::besides_time(self.header(column))));
        let is_reading = |name: &str| {
            let number = name.trim_start_matches(['t', '#', ' ']);
            is_number(number) && number.len() < 3
        };
        let kinds: Vec<String> = names
            .filter(|name| name.is_empty() || is_reading(name) || words::is_kind_of_time(name))
            .collect();
        self.are_distinct(columns)
            && match &kinds[..] {
                [] => true,
                [kind] => also.contains(&kind.as_str()),
                _ => false,
            }
    }

    /// A column that says in each row which model the time is for.
    pub(super) fn take_model_names(&mut self, id: Option<usize>) {
        let names_models = |column: usize| {
            self.meaning(column) == Some(Meaning::Model) && self.ids(column).len() > 1
        };
        let Some(&column) = self.open(names_models).first() else {
            return;
        };
        if (self.having(Role::Time).len() != 1 && !self.is_study())
            || !self.having(Role::Model).is_empty()
            || self.settled.contains(&Role::Model)
        {
            return;
        }
        self.take(Role::Model, [column], BY_HEADER);
        let has_repeats =
            id.is_some_and(|id| 3 * self.ids(id).len() <= 2 * self.table.cells(id).len());
        if !has_repeats {
            let doubt = format!(
                "{} could say which models need each task, or be a remark",
                self.table.title(column)
            );
            let answers = [
                (
                    "a line with these models",
                    self.choice(Role::Model, &[column]),
                ),
                (
                    "one model that needs every task",
                    self.choice(Role::Ignored, &[column]),
                ),
            ];
            self.questions.push(Question::new(doubt, answers));
        }
    }
}
