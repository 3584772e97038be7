//! Finds the column of times, or a column for each model.

use super::{Guess, SAMPLE};
use crate::error::{Result, refuse};
use crate::files::sheet::Role;
use crate::files::sheet::numbers::magnitude;
use crate::files::sheet::words::{self, Meaning};
use crate::line::text::letters;

/// The mean times of one product's models seldom differ by a greater factor.
const MODEL_SPREAD: f64 = 3.0;

impl Guess<'_> {
    pub(super) fn choose_times(&mut self, id: usize) -> Result<()> {
        if self.settled.contains(&Role::Time) {
            return Ok(());
        }
        let table = self.table;
        let header = |column: usize| table.headers[column].as_str();
        let keep = |columns: &[usize], test: &dyn Fn(usize) -> bool| {
            columns
                .iter()
                .copied()
                .filter(|&c| test(c))
                .collect::<Vec<_>>()
        };
        let narrow = |columns: Vec<usize>, test: &dyn Fn(usize) -> bool| {
            Some(keep(&columns, test))
                .filter(|kept| !kept.is_empty())
                .unwrap_or(columns)
        };
        let open = self.open();
        let demanded = keep(&open, &|c| {
            self.has_demand(c) && !words::is_summary(header(c))
        });
        let timed = keep(&open, &|c| table.meanings[c] == Some(Meaning::Time));
        let unknown = keep(&open, &|c| {
            matches!(table.meanings[c], None | Some(Meaning::Model)) && self.is_numeric(c)
        });
        let ids = self.ids(id);
        let arcs = keep(&unknown, &|c| {
            ids.find(header(c)).is_some()
                && table.cells(c).all(|cell| matches!(cell.text(), "0" | "1"))
        });
        if arcs.len() > 2 {
            refuse!(
                "the precedence is a matrix; list each task's predecessors in one column instead"
            );
        }
        let modelled = keep(&unknown, &|c| table.meanings[c] == Some(Meaning::Model));
        let by_demand = demanded.len() > 1;
        // A least and a greatest time are a study's range, but a lone "Max" may be a model.
        let is_range = keep(&timed, &|c| words::is_extreme(header(c))).len() > 1;
        let columns = match () {
            () if by_demand => keep(&open, &|c| {
                demanded.contains(&c)
                    || (unknown.contains(&c)
                        && (demanded[0]..demanded[demanded.len() - 1]).contains(&c))
            }),
            () if modelled.len() > 1 => modelled,
            () if !timed.is_empty() => narrow(narrow(timed, &|c| self.is_numeric(c)), &|c| {
                !is_range || !words::is_extreme(header(c)) || words::is_summary(header(c))
            }),
            () => narrow(unknown, &|c| !self.counts_rows(c)),
        };
        self.assign(Role::Time, columns.iter().copied());
        let kinds = keep(&columns, &|c| {
            let is_kind = words::is_qualifier(header(c)) || words::is_extreme(header(c));
            words::is_summary(header(c)) || (table.meanings[c] == Some(Meaning::Time) && is_kind)
        });
        let unnamed = columns.iter().all(|&c| table.meanings[c].is_none());
        match columns.len() {
            0 => refuse!("no column holds times; name one, as in --columns time=C"),
            1 => Ok(()),
            _ if by_demand || (kinds.is_empty() && (!unnamed || self.are_alike(&columns))) => {
                Ok(())
            }
            _ => {
                let all = columns
                    .iter()
                    .map(|&c| letters(c))
                    .collect::<Vec<_>>()
                    .join("+");
                refuse!(
                    "{}, or --columns time={all} if each is a model",
                    self.either("the time", "time", &columns)
                )
            }
        }
    }

    /// Whether the column runs 1, 2, 3 or 10, 20, 30.
    fn counts_rows(&self, column: usize) -> bool {
        let values: Vec<f64> = self
            .table
            .cells(column)
            .take(SAMPLE)
            .filter_map(magnitude)
            .collect();
        values.len() > 2
            && values
                .iter()
                .zip(1..)
                .all(|(value, n)| (value - values[0] * f64::from(n)).abs() < 1e-9)
    }

    /// Models of one product take about as long; a time and a grade do not.
    fn are_alike(&self, columns: &[usize]) -> bool {
        let mean = |&column: &usize| {
            let values: Vec<f64> = self
                .table
                .cells(column)
                .take(SAMPLE)
                .filter_map(magnitude)
                .filter(|&value| value > 0.0)
                .collect();
            (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
        };
        let means: Vec<f64> = columns.iter().filter_map(mean).collect();
        means
            .iter()
            .all(|a| means.iter().all(|b| *a <= MODEL_SPREAD * b))
    }
}
