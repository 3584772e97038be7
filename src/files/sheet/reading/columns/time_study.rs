//! Finds the columns of a time study: readings, rating and allowance, and the spread of the times.

use super::{BY_HEADER, Guess};
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Meaning};
use crate::line::fields::{ALLOWANCE, DEVIATION, RATING};

pub(super) const A_READING: &str = "a reading";
pub(super) const A_STEP: &str = "a step towards the standard time";

impl Guess<'_> {
    /// By their headers; or a numbered series, where a rating shows the table to be a study.
    pub(super) fn take_readings(&mut self) {
        let mut columns = self.open(|column| {
            let header = self.header(column);
            self.meaning(column) == Some(Meaning::READINGS)
                && self.is_numeric(column)
                && !(words::is_summary(header) || words::is_extreme(header))
                && !words::names_how_many(header)
        });
        let mut why = BY_HEADER;
        if columns.is_empty() && self.table.has(Meaning::RATING) {
            columns = self.series(&self.open(|column| self.is_numeric(column)));
            why = "a numbered series beside a rating";
        }
        // Readings cannot be told to any one of several models.
        if columns.len() > 1 && self.having(Role::Time).len() < 2 {
            self.take(Role::READINGS, columns, why);
        }
    }

    /// Whether the times are to be worked out from readings.
    pub(super) fn is_study(&self) -> bool {
        self.having(Role::Time).is_empty() && !self.having(Role::READINGS).is_empty()
    }

    /// The same, once it is seen that no other column has the times. A sheet's own standard time
    /// holds, and so does its mean if nothing is to be added to that.
    pub(super) fn goes_by_readings(&mut self) -> bool {
        if !self.is_study() {
            return false;
        }
        let worked_out = self.open(|column| {
            let header = self.header(column);
            self.is_numeric(column)
                && match self.meaning(column) {
                    None => words::is_summary(header) || words::is_standard(header),
                    meaning => meaning == Some(Meaning::Time),
                }
        });
        let is_step = |&column: &usize| {
            let header = self.header(column);
            let is_rated = self.table.has(Meaning::RATING) && !words::is_standard(header);
            words::has_total(header)
                || words::is_extreme(header)
                || (is_rated && words::is_lesser_time(header))
        };
        let steps: Vec<usize> = worked_out.iter().copied().filter(is_step).collect();
        let has_no_other = steps.len() == worked_out.len();
        self.take(Role::Ignored, steps, A_STEP);
        has_no_other
    }

    pub(super) fn take_rest_of_study(&mut self) {
        let models = self.having(Role::Time).len().max(1);
        let mut readings = self.having(Role::Ignored);
        readings.retain(|&column| self.taken[column].is_some_and(|it| it.why == A_READING));
        if models > 1 {
            let all = self.having(Role::READINGS);
            if !self.settled.contains(&Role::READINGS) && all.len() > 1 {
                self.retake(Role::Ignored, &all, A_READING);
            }
        } else if !self.settled.contains(&Role::READINGS) {
            self.retake(
                Role::READINGS,
                &readings,
                "a numbered series beside the times",
            );
        }
        if !self.having(Role::READINGS).is_empty() {
            for field in [ALLOWANCE, RATING] {
                let is_it = |c| {
                    self.meaning(c) == Some(Meaning::RATING) && words::names(self.header(c), field)
                };
                self.take_one(field, &self.open(is_it));
            }
        }
        // A difference from a standard may be called so too, and can be negative.
        let spreads = self.open(|column| {
            self.meaning(column) == Some(Meaning::SPREAD)
                && self.is_numeric(column)
                && self.numbers(column).iter().all(|&number| number >= 0.0)
        });
        let (variances, mut deviations): (Vec<usize>, Vec<usize>) =
            (spreads.iter()).partition(|&&column| words::names_variance(self.header(column)));
        deviations.retain(|&column| words::names(self.header(column), DEVIATION));
        let roles = [Role::Attribute(DEVIATION), Role::Variance];
        for (role, columns) in roles.into_iter().zip([deviations, variances]) {
            let is_taken = roles.iter().any(|&role| !self.having(role).is_empty());
            if !is_taken && [1, models].contains(&columns.len()) {
                self.take(role, columns, BY_HEADER);
            }
        }
    }
}
