//! Finds the column of times, and asks where several could be it.

use super::patterns::TELLING_ROWS;
use super::time_study::{A_READING, A_STEP};
use super::{BY_HEADER, Guess, HIDDEN, spreads_over_stations};
use crate::files::sheet::choices::{Assumption, Choices, Question};
use crate::files::sheet::numbers::is_number;
use crate::files::sheet::reading::is_code;
use crate::files::sheet::role::{BY_TURNS, Role};
use crate::files::sheet::survey::narrow;
use crate::files::sheet::words::{self, Meaning, Unit};

/// Columns are compared in pairs, and offered one by one, only up to so many.
const FEW_COLUMNS: usize = 6;

impl Guess<'_> {
    pub(super) fn choose_times(&mut self) {
        if self.settled.contains(&Role::Time) || self.goes_by_readings() {
            return;
        }
        if self.having(Role::Time).is_empty() && self.having(Role::Model).is_empty() {
            self.take_models_by_header();
        }
        let mut unknown = self.open(|column| {
            matches!(self.meaning(column), None | Some(Meaning::Model)) && self.is_numeric(column)
        });
        narrow(&mut unknown, |column| !self.counts_rows(column));
        narrow(&mut unknown, |column| self.has_work(column));
        let models = self.having(Role::Time);
        if !models.is_empty() {
            return self.ask_of_further_models(&models, unknown);
        }
        let mut columns = self.open(|column| self.meaning(column) == Some(Meaning::Time));
        narrow(&mut columns, |column| self.is_numeric(column));
        let stations = self.open(|column| self.is_numeric(column) && !unknown.contains(&column));
        let stations = [stations, unknown.clone()].concat();
        if let Some(stations) = self.stations_among(stations).filter(|_| columns.is_empty()) {
            return self.take(
                Role::Time,
                stations,
                "it has the times of one station's tasks",
            );
        }
        let why = if columns.is_empty() {
            "its cells are the only times"
        } else {
            BY_HEADER
        };
        match columns.first() {
            Some(&time) => {
                let is_rival = |&c: &usize| {
                    self.has_work(c)
                        && !self.counts_rows(c)
                        && (words::is_summary(self.header(c))
                            || words::unit(self.header(c)).is_some()
                            || self.is_like(c, time))
                };
                columns.extend(unknown.into_iter().filter(is_rival));
            }
            None if unknown.is_empty() => {
                columns = self.open(|c| words::names_time(self.header(c)) && self.is_numeric(c));
                columns.retain(|&column| self.meaning(column) != Some(Meaning::Takt));
            }
            None => columns = unknown,
        }
        columns.sort_unstable();
        self.leave_out(&mut columns, HIDDEN, |guess, column, _| {
            guess.table.sheet.hides(column)
        });
        self.leave_out_readings(&mut columns);
        self.leave_out_derived(&mut columns);
        self.leave_out(
            &mut columns,
            "manual time with the walk or the machine's",
            Self::adds_walk_or_machine,
        );
        self.prefer_by_header(&mut columns);
        match columns[..] {
            [column] if self.meaning(column).is_none() && self.rises(column) => {
                let doubt = format!(
                    "{} is the only column of numbers, but they rise from row to row \
                     as a numbering does",
                    self.table.title(column)
                );
                let answer = ("times", self.choice(Role::Time, &columns));
                self.questions.push(Question::new(doubt, [answer]));
                self.take(Role::Time, columns, why);
            }
            [column] => match self.machine_beside(column) {
                Some(machine) => self.ask_of_times(&[column.min(machine), column.max(machine)]),
                None => self.take(Role::Time, columns, why),
            },
            [] => {}
            _ if self.are_timed_models(&columns) => {
                self.take(Role::Time, columns, "its header names a time and a model");
            }
            _ => self.ask_of_times(&columns),
        }
    }

    /// Where every task has either a manual time or a machine's, an operator may work the machine,
    /// as in sewing.
    fn machine_beside(&self, manual: usize) -> Option<usize> {
        let is_timed = |c: usize| {
            words::names_time(self.header(c)) || self.table.groups[c] == Some(Meaning::Time)
        };
        let machines = self.open(|c| self.meaning(c) == Some(Meaning::MACHINE) && is_timed(c));
        machines
            .into_iter()
            .find(|&machine| self.are_by_turns(&[manual, machine]))
    }

    /// A standard time shows a series to be the readings of a time study.
    fn leave_out_readings(&mut self, columns: &mut Vec<usize>) {
        let series = self.series(columns);
        let is_standard = |&column: &usize| {
            self.meaning(column) == Some(Meaning::Time)
                && words::is_standard(self.header(column))
                && !series.contains(&column)
        };
        if self.table.has(Meaning::RATING) || columns.iter().any(is_standard) {
            self.leave_out(columns, A_READING, |_, column, _| series.contains(&column));
        }
    }

    fn stations_among(&self, mut columns: Vec<usize>) -> Option<Vec<usize>> {
        columns.retain(|&column| {
            let is_other = matches!(
                self.meaning(column),
                Some(Meaning::Other(_) | Meaning::Takt)
            );
            !is_other && self.has_work(column) && !words::is_summary(self.header(column))
        });
        columns.sort_unstable();
        spreads_over_stations(self.table, &columns).then_some(columns)
    }

    /// Leaves out those that pass the test against the others, unless that is all of them.
    fn leave_out(
        &mut self,
        columns: &mut Vec<usize>,
        why: &'static str,
        test: impl Fn(&Self, usize, &[usize]) -> bool,
    ) {
        let out: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|&c| test(self, c, columns))
            .collect();
        if out.len() < columns.len() {
            columns.retain(|column| !out.contains(column));
            self.take(Role::Ignored, out, why);
        }
    }

    fn leave_out_derived(&mut self, columns: &mut Vec<usize>) {
        if columns.len() > FEW_COLUMNS {
            return;
        }
        self.leave_out(
            columns,
            "a running sum of the times",
            |guess, column, all| {
                all.iter()
                    .any(|&other| other != column && guess.runs_up(column, other))
            },
        );
        self.leave_out(columns, "a sum for each station", |guess, column, all| {
            all.iter()
                .any(|&other| other != column && guess.sums_groups(column, other))
        });
        self.leave_out(columns, "the same in every row", |guess, column, _| {
            let numbers = guess.numbers(column);
            guess.meaning(column).is_none()
                && numbers.len() >= TELLING_ROWS
                && numbers
                    .iter()
                    .all(|number| (number - numbers[0]).abs() < 1e-9)
        });
        self.leave_out(
            columns,
            "the same times in another unit",
            |guess, column, all| {
                let is_in = |unit, c: usize| words::unit_of(guess.header(c)) == Some(unit);
                let is_rescaled = |&other: &usize| {
                    is_in(Unit::SECOND, other) && guess.is_multiple(other, column) == Some(60)
                };
                all.iter().any(is_rescaled)
            },
        );
    }

    /// The standard time holds over those that it is made from, and a mean over its readings.
    fn prefer_by_header(&mut self, columns: &mut Vec<usize>) {
        self.leave_out(
            columns,
            "a time that is no work on the piece",
            |guess, column, _| words::is_no_work(guess.header(column)),
        );
        let extremes = columns
            .iter()
            .filter(|&&c| words::is_extreme(self.header(c)));
        // A least and a greatest time are a study's range, but a lone "Max" may be a model.
        let is_range = extremes.count() > 1;
        let has_mean = columns
            .iter()
            .any(|&c| words::is_summary(self.header(c)) && words::is_lesser_time(self.header(c)));
        self.leave_out(columns, "the range of the readings", |guess, column, _| {
            is_range && words::is_extreme(guess.header(column))
        });
        self.leave_out(columns, A_READING, |guess, column, _| {
            let name = words::plain(&words::besides_time(guess.header(column)));
            has_mean && is_number(name.trim_start_matches(['t', '#', ' ']))
        });
        let is_standard = |&column: &usize| {
            self.meaning(column) == Some(Meaning::Time) && words::is_standard(self.header(column))
        };
        if let [standard] = columns
            .iter()
            .copied()
            .filter(is_standard)
            .collect::<Vec<_>>()[..]
            && self.table.groups[standard].is_none()
        {
            self.leave_out(columns, A_STEP, |guess, column, _| {
                column != standard && words::is_lesser_time(guess.header(column))
            });
        }
    }

    /// "Time City" and "F40 time" are models, unless their numbers speak against it.
    /// "Test time" may as well be a part of the work.
    fn are_timed_models(&self, columns: &[usize]) -> bool {
        let names_one = |column: usize| {
            let header = self.header(column);
            let name = words::besides_time(header);
            is_code(&name)
                || (words::begins_with_time(header) && !name.starts_with(char::is_lowercase))
        };
        let is_own = |&column: &usize| {
            self.is_like(column, columns[0]) && self.is_multiple(column, columns[0]).is_none()
        };
        columns
            .iter()
            .all(|&column| self.meaning(column) == Some(Meaning::Time) && names_one(column))
            && self.are_models(columns, &["basic", "base"])
            && columns[1..].iter().all(is_own)
    }

    fn ask_of_times(&mut self, columns: &[usize]) {
        let series = self.series(columns);
        let mut offered = columns.to_vec();
        offered.sort_by_key(|column| series.contains(column));
        offered.truncate(FEW_COLUMNS - 1);
        let alone = |&c: &usize| {
            (
                format!("{} alone", self.table.title(c)),
                self.choice(Role::Time, &[c]),
            )
        };
        let mut answers: Vec<_> = offered.iter().map(alone).collect();
        let all = self.choice(Role::Time, columns);
        let each = ("a model in each column".to_owned(), all.clone());
        let sum = (
            "their sum".to_owned(),
            all.and(&Choices::assuming(Assumption::Sum)),
        );
        let are_alike =
            (columns.iter()).all(|&c| self.meaning(c).is_none() && self.is_like(c, columns[0]));
        if self.are_by_turns(columns) {
            answers.insert(0, sum);
            answers.push(each);
            self.take(Role::Time, columns.to_vec(), BY_TURNS);
        } else if are_alike {
            answers.insert(0, each);
            answers.push(sum);
            self.take(Role::Time, columns.to_vec(), "a guess");
        } else {
            answers.extend([each, sum]);
            self.take(Role::Time, [offered[0]], "a guess");
        }
        self.take(Role::Ignored, columns.to_vec(), "it could hold times too");
        if columns.len() > self.table.body.len() && !self.table.sheet.is_turned {
            answers.push((
                "a task in each column".into(),
                Choices::assuming(Assumption::TasksAcross),
            ));
        }
        let doubt = format!("{} could each hold the times", self.titles(columns));
        self.questions.push(Question::new(doubt, answers));
    }

    /// Columns that look like the models beside them, or models that the sheet hides.
    fn ask_of_further_models(&mut self, models: &[usize], mut unknown: Vec<usize>) {
        unknown.retain(|&c| !words::is_summary(self.header(c)) && !self.table.sheet.hides(c));
        unknown.retain(|&column| self.is_like(column, models[0]));
        let (hidden, visible): (Vec<usize>, Vec<usize>) = models
            .iter()
            .partition(|&&column| self.table.sheet.hides(column));
        let (doubt, fewer) = if !unknown.is_empty() {
            let titles = self.titles(&unknown);
            (
                format!("{titles} could be a model too, but there is no sign of that"),
                models,
            )
        } else if !hidden.is_empty() && !visible.is_empty() {
            (
                format!("the model {} is hidden", self.titles(&hidden)),
                &visible[..],
            )
        } else {
            return;
        };
        let mut all = [models, &unknown].concat();
        all.sort_unstable();
        let mut answers = [("the line without it", fewer), ("the line with it", &all)];
        if unknown.is_empty() {
            answers.reverse();
        }
        let answers = answers.map(|(reading, columns)| (reading, self.choice(Role::Time, columns)));
        self.questions.push(Question::new(doubt, answers));
    }
}
