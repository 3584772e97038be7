//! Decides which column of a task table is which: by the user's word, by its header, or else by
//! its content.

mod attributes;
mod current;
mod equipment;
mod ids;
mod links;
mod models;
mod patterns;
mod standard_work;
mod time_study;
mod times;

pub(in crate::files::sheet) use self::models::{is_tick_column, spreads_over_stations};
use crate::error::{Result, refuse};
use crate::files::sheet::cells::{Kind, Row, column_number};
use crate::files::sheet::choices::{Choices, Question, pairs};
use crate::files::sheet::demand::DemandList;
use crate::files::sheet::numbers::{looks_numeric, magnitude};
use crate::files::sheet::role::{AS_TOLD, NO_SIGN_OF_MODEL, Role, Taken};
use crate::files::sheet::table::Table;
use crate::files::sheet::template;
use crate::files::sheet::words::{self, Meaning};
use crate::line::Task;
use crate::line::fields::{self, SIDE};
use crate::line::text::listing;

/// How many rows are looked at to judge a column.
const SAMPLE: usize = 300;
const BY_HEADER: &str = "by its header";
const HIDDEN: &str = "hidden";

struct Guess<'a> {
    table: &'a Table<'a>,
    demands: &'a [DemandList<'a>],
    taken: Vec<Option<Taken>>,
    /// Roles that the user has settled, so that no other column gets them.
    settled: Vec<Role>,
    questions: Vec<Question>,
}

pub(super) fn guess(
    table: &Table,
    choices: &Choices,
    demands: &[DemandList],
) -> Result<(Vec<Taken>, Vec<Question>)> {
    let mut guess = Guess {
        table,
        demands,
        taken: vec![None; table.headers.len()],
        settled: Vec::new(),
        questions: Vec::new(),
    };
    guess.settle(&choices.columns)?;
    if template::is_task_table(&table.headers) {
        guess.follow_template();
    }
    // A demand is the best evidence of all, since a model may be called anything.
    guess.take_models_with_demand();
    guess.take_links_by_header();
    guess.take_allowed_stations();
    guess.take_attributes();
    guess.take_value_classes();
    guess.take_readings();
    guess.take_current_by_runs();
    let id = guess.choose_id();
    guess.take_sides_by_content();
    guess.check_links(id);
    guess.choose_times();
    guess.take_rest_of_study();
    guess.take_walks_and_machines();
    guess.take_equipment();
    guess.take_current();
    guess.take_model_names(id);
    guess.choose_name();
    let taken = (0..table.headers.len()).map(|column| {
        guess.taken[column].unwrap_or_else(|| Taken {
            role: Role::Ignored,
            why: guess.reason_to_leave(column),
        })
    });
    Ok((taken.collect(), guess.questions))
}

/// Whether they run 1, 2, 3, or 0, 1, 2, or 10, 20, 30.
fn is_count(numbers: &[f64]) -> bool {
    let runs = |first: f64, step: f64| {
        (numbers.iter().zip(0..)).all(|(n, row)| (n - first - step * f64::from(row)).abs() < 1e-9)
    };
    numbers.len() > 2 && (runs(1.0, 1.0) || runs(0.0, 1.0) || runs(10.0, 10.0))
}

impl<'a> Guess<'a> {
    /// Takes choices such as `id=Op,time=Basic,time=Plus,after=none`. A column is a header,
    /// a letter or a number; `@B` is the letter even where another column has that header.
    fn settle(&mut self, choices: &[String]) -> Result<()> {
        for (word, columns) in pairs(choices) {
            let role = match word {
                "" => refuse!("write the columns as id=…,time=…,after=…"),
                "times" => Role::Time,
                _ => word.parse()?,
            };
            if !self.settled.contains(&role) {
                self.settled.push(role);
            }
            let parts: Vec<&str> = if self.column_named(columns).is_some() {
                vec![columns]
            } else {
                columns.split('+').collect()
            };
            for part in parts.into_iter().map(str::trim) {
                match self.column_named(part) {
                    Some(column) => self.taken[column] = Some(Taken { role, why: AS_TOLD }),
                    None if words::is_nothing(part) => {}
                    None => refuse!(
                        "there is no column \"{part}\"; the table has {}",
                        listing(self.table.columns.iter().map(|&c| self.table.title(c)))
                    ),
                }
            }
        }
        Ok(())
    }

    fn column_named(&self, name: &str) -> Option<usize> {
        let headers = &self.table.headers;
        let by_place = |label: &str| {
            let number = label.parse().ok();
            let by_letters = || column_number(&label.to_ascii_uppercase());
            let column = number.or_else(by_letters)?.checked_sub(1)?;
            (column < headers.len()).then_some(column)
        };
        let by_header = || {
            let name = words::plain(name);
            let mut columns = self.table.columns.iter().copied();
            columns.find(|&column| !name.is_empty() && words::plain(&headers[column]) == name)
        };
        (name.strip_prefix('@').and_then(by_place))
            .or_else(by_header)
            .or_else(|| by_place(name).filter(|_| !name.eq_ignore_ascii_case("none")))
    }

    /// The columns with no role yet that pass the test.
    fn open(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let columns = self.table.columns.iter().copied();
        columns
            .filter(|&column| self.taken[column].is_none() && test(column))
            .collect()
    }

    fn having(&self, role: Role) -> Vec<usize> {
        let has_role = |&column: &usize| self.taken[column].is_some_and(|taken| taken.role == role);
        self.table
            .columns
            .iter()
            .copied()
            .filter(has_role)
            .collect()
    }

    /// The columns of predecessors, and then those of successors.
    fn lists(&self) -> Vec<usize> {
        [self.having(Role::After), self.having(Role::Before)].concat()
    }

    fn take(&mut self, role: Role, columns: impl IntoIterator<Item = usize>, why: &'static str) {
        if role == Role::Ignored || !self.settled.contains(&role) {
            for column in columns {
                self.taken[column].get_or_insert(Taken { role, why });
            }
        }
    }

    /// Gives columns another role than they were first taken for.
    fn retake(&mut self, role: Role, columns: &[usize], why: &'static str) {
        for &column in columns {
            self.taken[column] = Some(Taken { role, why });
        }
    }

    fn header(&self, column: usize) -> &'a str {
        &self.table.headers[column]
    }

    fn meaning(&self, column: usize) -> Option<Meaning> {
        self.table.meanings[column]
    }

    fn titles(&self, columns: &[usize]) -> String {
        listing(columns.iter().map(|&column| self.table.title(column)))
    }

    /// The choice that gives these columns this role.
    fn choice(&self, role: Role, columns: &[usize]) -> Choices {
        Choices::column(role, &self.table.flag(columns))
    }

    fn sample(&self) -> impl Iterator<Item = &'a Row> + Clone + use<'a> {
        self.table.body.iter().copied().take(SAMPLE)
    }

    fn is_numeric(&self, column: usize) -> bool {
        let cells = self.table.cells(column).take(SAMPLE);
        2 * cells.clone().filter(|cell| looks_numeric(cell)).count() > cells.count()
    }

    fn is_empty(&self, column: usize) -> bool {
        self.table.cells(column).len() == 0
    }

    fn numbers(&self, column: usize) -> Vec<f64> {
        self.table
            .cells(column)
            .take(SAMPLE)
            .filter_map(magnitude)
            .collect()
    }

    fn counts_rows(&self, column: usize) -> bool {
        let cells = self
            .table
            .cells(column)
            .filter(|cell| cell.merged.is_none());
        is_count(&cells.take(SAMPLE).filter_map(magnitude).collect::<Vec<_>>())
    }

    /// As [`Self::counts_rows`], where a task may take several rows.
    fn counts_tasks(&self, column: usize) -> bool {
        let mut numbers = self.numbers(column);
        numbers.dedup();
        is_count(&numbers)
    }

    /// In a table that taktline wrote, only a demand tells a model from a field of the same name.
    /// Where both are there, the field comes first.
    fn follow_template(&mut self) {
        for (column, field) in template::leading().enumerate() {
            self.take(Role::of(field), [column], BY_HEADER);
        }
        for field in fields::optional::<Task>() {
            let mut columns = self.open(|column| self.header(column) == field.header);
            if columns.len() < 2 {
                columns.retain(|&column| !self.has_demand(column));
            }
            self.take(Role::of(field), columns.first().copied(), BY_HEADER);
        }
    }

    fn choose_name(&mut self) {
        let may_name = |column: usize| {
            matches!(
                self.meaning(column),
                Some(Meaning::Name | Meaning::Id) | None
            ) && !self.is_numeric(column)
                && !self.is_empty(column)
        };
        // Under an unknown header, a few words that come again and again are a class, not names.
        let varies = |&column: &usize| {
            self.meaning(column).is_some()
                || (2 * self.ids(column).len() > self.table.body.len()
                    && !self.table.cells(column).any(looks_numeric))
        };
        let best = self
            .open(may_name)
            .into_iter()
            .filter(varies)
            .min_by_key(|&column| {
                let meaning = self.meaning(column);
                (
                    meaning != Some(Meaning::Name),
                    meaning.is_none(),
                    self.table.sheet.hides(column),
                )
            });
        let is_headed = best.is_some_and(|column| self.meaning(column).is_some());
        if self.having(Role::Name).is_empty() {
            self.take(
                Role::Name,
                best,
                if is_headed {
                    BY_HEADER
                } else {
                    "its cells are text"
                },
            );
        }
    }

    fn reason_to_leave(&self, column: usize) -> &'static str {
        let cells = || self.table.cells(column);
        match self.meaning(column) {
            _ if self.is_empty(column) => "empty",
            _ if self.table.sheet.hides(column) => HIDDEN,
            Some(Meaning::Other(what)) => what,
            Some(Meaning::Field(name)) if name == SIDE.name => {
                "it does not say left, right or either"
            }
            Some(Meaning::WALK) => "walking, but no time of it",
            Some(Meaning::Demand) => "a quantity, by which the times were not multiplied",
            _ if cells().all(|cell| cell.kind == Kind::Error) => "errors",
            _ if self.counts_rows(column) => "it counts the rows",
            Some(Meaning::Time) => "another time",
            Some(Meaning::Predecessors | Meaning::Successors) => AS_TOLD,
            _ if self.is_numeric(column) => NO_SIGN_OF_MODEL,
            _ => "text that a task has no field for",
        }
    }
}
