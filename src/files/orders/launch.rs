//! Gives each unit of a sequence to an order, and so puts the list in launch order.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::field::Field;
use super::{Clock, Orders};
use crate::error::{Result, refuse};
use crate::files::sheet::export::{Page, Value};
use crate::line::text::{approximate, counted};
use crate::line::{Line, Mix, Pace};
use crate::sequence::stoppage::{launches_on_conveyor, launches_on_plan};
use crate::solve::Outcome;

const POSITION: &str = "Position";
const LAUNCH: &str = "Launch time";
const SPLIT: &str = "Split";

/// The orders in launch order: a row for each run of one order's units.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LaunchList {
    /// What its times stand for, or why it has none.
    pub timing: String,
    pub(super) headers: Vec<String>,
    pub(super) rows: Vec<Vec<Field>>,
    /// Whether the second column holds times in the line's unit.
    pub(super) has_elapsed_times: bool,
    pub(super) has_semicolons: bool,
}

/// Units of one order that are launched one after another.
struct Run {
    order: usize,
    /// The place of its first unit in the sequence.
    start: usize,
    units: usize,
}

/// How many of the first columns are those that a launch list adds.
pub(super) fn added_columns(headers: &[String]) -> usize {
    let is_added = |header: &&String| header.starts_with(LAUNCH) || *header == SPLIT;
    match headers {
        [first, rest @ ..] if first == POSITION => match rest.iter().take_while(is_added).count() {
            // Alone, it may be a column of the planner's own.
            0 => 0,
            more => 1 + more,
        },
        _ => 0,
    }
}

impl Orders {
    /// The outcome must order [`Self::demand`] on this line. Without a clock, times count from the
    /// first launch.
    pub fn launch_list(
        &self,
        line: &Line,
        outcome: &Outcome,
        clock: Option<Clock>,
    ) -> Result<LaunchList> {
        let runs = self.runs(outcome.sequence())?;
        let (times, mut timing) = launch_times(line, outcome)?;
        let mut runs_of = vec![0_usize; self.list.len()];
        runs.iter().for_each(|run| runs_of[run.order] += 1);
        let is_split = runs_of.iter().any(|&runs| runs > 1);
        let mut launched = vec![0_usize; self.list.len()];
        let row = |run: &Run| {
            let order = &self.list[run.order];
            let mut fields = order.fields.clone();
            let mut split = Field::default();
            launched[run.order] += 1;
            if let Some(quantity) = self.quantity.filter(|_| run.units < order.units) {
                fields[quantity] = Field::number(run.units as f64);
                split.text = format!("{} of {}", launched[run.order], runs_of[run.order]);
            }
            let time = times.get(run.start).map(|&time| match clock {
                Some(clock) => clock.at(time),
                None => Field::number(time),
            });
            std::iter::once(Field::number((run.start + 1) as f64))
                .chain(time)
                .chain(is_split.then_some(split))
                .chain(fields)
                .collect()
        };
        let launch = match (clock, line.time_unit.as_str()) {
            (Some(_), "") => {
                timing += "; the line has no time unit, so its times were taken as seconds";
                LAUNCH.into()
            }
            (Some(_), _) | (None, "") => LAUNCH.into(),
            (None, unit) => format!("{LAUNCH} ({unit})"),
        };
        Ok(LaunchList {
            timing,
            headers: std::iter::once(POSITION.into())
                .chain((!times.is_empty()).then_some(launch))
                .chain(is_split.then(|| SPLIT.into()))
                .chain(self.headers.iter().cloned())
                .collect(),
            rows: runs.iter().map(row).collect(),
            has_elapsed_times: clock.is_none() && !times.is_empty(),
            has_semicolons: self.has_semicolons,
        })
    }

    /// Each unit goes to the first order of its model that is not yet complete.
    fn runs(&self, sequence: &[String]) -> Result<Vec<Run>> {
        Mix::whole(&self.demand)?.number(sequence)?;
        let mut waiting: FxHashMap<&str, VecDeque<usize>> = FxHashMap::default();
        for (index, order) in self.list.iter().enumerate() {
            let queue = waiting.entry(&self.demand[order.model].name).or_default();
            queue.extend(std::iter::repeat_n(index, order.units));
        }
        let mut runs: Vec<Run> = Vec::new();
        let next_order = |name: &String| waiting.get_mut(name.as_str())?.pop_front();
        for (start, order) in sequence.iter().filter_map(next_order).enumerate() {
            match runs.last_mut() {
                Some(run) if run.order == order => run.units += 1,
                _ => runs.push(Run {
                    order,
                    start,
                    units: 1,
                }),
            }
        }
        Ok(runs)
    }
}

/// When each unit is launched, if that is known, and what that rests on.
fn launch_times(line: &Line, outcome: &Outcome) -> Result<(Vec<f64>, String)> {
    let every = |cycle_time: f64| match line.pace {
        Some(Pace::AvailableTime(time)) => format!(
            "a unit every {} (the available {} ÷ {})",
            line.duration(cycle_time),
            line.duration(time.to_f64()),
            counted(outcome.sequence().len(), "unit")
        ),
        _ => format!("a unit every {}", line.duration(cycle_time)),
    };
    let (times, cycle_time) = match outcome {
        Outcome::Balance(balance) => {
            let plan = &balance.plan;
            (launches_on_plan(line, plan)?, plan.cycle_time)
        }
        Outcome::Stoppage(result) => (launches_on_conveyor(line, result)?, result.cycle_time),
        Outcome::Level(_) if line.pace.is_none() => {
            return Ok((Vec::new(), "none, since there is no cycle time".into()));
        }
        Outcome::Level(level) => {
            let today = Line {
                pace: line.pace,
                models: level.demand.clone(),
                ..Line::default()
            };
            let cycle_time = today.cycle_time()?.to_f64();
            let times = (0..level.sequence.len()).map(|unit| unit as f64 * cycle_time);
            let timing = every(cycle_time) + ", with no stops";
            return Ok((times.collect(), timing));
        }
        Outcome::Staffing(_)
        | Outcome::Moves(_)
        | Outcome::Crossing(_)
        | Outcome::Risks(_)
        | Outcome::Fragility(_) => {
            refuse!("a table of plans has no order of its own")
        }
        Outcome::Simulation(_) => refuse!("a simulation has no order of its own"),
    };
    let timing = every(cycle_time.to_f64()) + ", and later by each stop before it";
    Ok((times, timing))
}

impl LaunchList {
    /// For people, so with its times as they would say them.
    pub fn page(&self) -> Page {
        let mut page = self.page_of(Field::value);
        for row in page.rows.iter_mut().filter(|_| self.has_elapsed_times) {
            if let Value::Number(time) = &mut row[1] {
                *time = approximate(*time).parse().unwrap_or(*time);
            }
        }
        page
    }

    pub(super) fn page_of(&self, value: impl Fn(&Field) -> Value) -> Page {
        let mut page = Page::new("Launch order", &self.headers);
        for row in &self.rows {
            page.add(row.iter().map(&value));
        }
        page
    }
}
