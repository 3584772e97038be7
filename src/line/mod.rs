//! The line as its user describes it: times, tasks, models, precedence and their validation.

mod current;
mod demand;
mod digest;
mod equipment;
mod faults;
pub(crate) mod fields;
pub(crate) mod limits;
pub(crate) mod list;
pub(crate) mod people;
mod precedence;
mod share;
mod standard_work;
pub(crate) mod text;
mod time;
mod time_study;
pub(crate) mod variation;

use std::collections::BTreeMap;
use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

pub(crate) use current::{CurrentOrder, CurrentStation};
pub(crate) use demand::{Mix, gcd, longest_run};
pub(crate) use digest::Digest;
pub(crate) use faults::{Fault, Place};
pub(crate) use people::EFFICIENCIES;
pub use people::Worker;
pub(crate) use precedence::Precedence;
pub use share::Share;
pub use standard_work::ValueClass;
use text::{counted, parse_keyword};
pub(crate) use time::MILLION;
pub use time::Time;
pub use time_study::TimeStudy;

use crate::error::{Error, Result, refuse};

/// Everything that a line file holds.
///
/// A line may be unfinished or wrong, as it is while someone edits it. Solvers check it first.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// What the line is called; may be empty.
    pub name: String,
    /// Where the data come from; may be empty.
    pub source: String,
    /// The unit of all times, as a label only; may be empty.
    pub time_unit: String,
    /// The shape of the line.
    pub layout: Layout,
    /// What sets the cycle time.
    pub pace: Option<Pace>,
    /// The share of the available time in which the line really runs.
    pub uptime: Option<Share>,
    /// The time to walk from one leg of the U to the other.
    pub crossing: Option<Time>,
    /// Standard deviation ÷ time, for the tasks with no [`deviation`](Task::deviation) of their own.
    pub variation: Option<Share>,
    /// The greatest accepted chance, below a half, that a given station overruns in a given cycle.
    pub risk: Option<Share>,
    /// The most kinds of tool at one station.
    pub tools_per_station: Option<usize>,
    /// The copies of each tool that the plant owns. A tool that is left out is not limited.
    pub tool_stock: BTreeMap<String, usize>,
    /// For each operator, the most of anything that tasks [use](Task::uses).
    pub limits: BTreeMap<String, Time>,
    /// The head count. Where the line has no cycle time, a balance seeks the shortest one for it.
    pub operators: Option<usize>,
    /// The product variants and their demand.
    pub models: Vec<Model>,
    /// The work to share out, in any order.
    pub tasks: Vec<Task>,
    /// Groups of task ids that must share a station.
    pub together: Vec<Vec<String>>,
    /// Groups of task ids of which no two may share a station.
    pub apart: Vec<Vec<String>>,
    /// Allows parallel stations, with this many operators beyond the fewest that a long task needs.
    pub parallel: Option<usize>,
    /// The stations of a moving conveyor, in flow order.
    pub conveyor: Vec<ConveyorStation>,
    /// If there are any, each station gets one of them.
    pub workers: Vec<Worker>,
    /// What the tasks' [`current`](Task::current) labels leave open about the current plan.
    pub(crate) current_order: CurrentOrder,
}

/// The shape of a line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Layout {
    /// A station may work on both legs of a U.
    #[default]
    U,
    /// Each work piece passes each station once.
    Straight,
    /// Operators work on the left and the right of each position.
    TwoSided,
    /// A two-sided line folded so that facing inner workplaces can share an operator.
    TwoSidedU,
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a layout")
    }
}

impl Layout {
    pub(crate) fn is_two_sided(self) -> bool {
        matches!(self, Self::TwoSided | Self::TwoSidedU)
    }
}

/// The side of a two-sided line on which a task can be done.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[derive(Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Side {
    /// The outer side of a U.
    Left,
    /// The inner side of a U.
    Right,
    /// Whichever suits.
    #[default]
    Either,
}

impl FromStr for Side {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a side")
    }
}

/// What sets the cycle time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pace {
    /// The cycle time itself.
    CycleTime(Time),
    /// The time in which the whole demand must be made.
    AvailableTime(Time),
}

/// A product variant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// Its name, unique in the line.
    pub name: String,
    /// Units to make. A model with none takes no part in a solve.
    pub demand: u64,
}

impl Model {
    /// A model with this name and demand.
    pub fn new(name: impl Into<String>, demand: u64) -> Self {
        Self {
            name: name.into(),
            demand,
        }
    }
}

/// A piece of work that cannot be divided.
// Each field has a row in `fields/table.rs`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Task {
    /// Its id, unique in the line.
    pub id: String,
    /// A description; may be empty.
    pub name: String,
    /// Its time for each model, in the order of [`Line::models`].
    pub times: Vec<Time>,
    /// The ids of the tasks that must come before it.
    pub after: Vec<String>,
    /// Where it can be done on a two-sided line.
    pub side: Side,
    /// The station, counted from 1, to which it is fixed.
    pub station: Option<usize>,
    /// The station or operator that does it today, as the user calls it; empty if none does.
    /// It binds no solver.
    pub current: String,
    /// The time to walk the length of line that it takes up.
    pub walk: Time,
    /// The time that a machine runs, or the piece cures, after the manual work.
    pub unattended: Time,
    /// How many pieces that machine or rack holds at once; one if not set.
    pub places: Option<usize>,
    /// What it is worth to the customer. It binds no solver.
    pub value: Option<ValueClass>,
    /// The stopwatch readings of a time study. Solvers go by [`times`](Self::times), which
    /// [`Self::apply_time_study`] sets from them.
    pub readings: Vec<Time>,
    /// The pace of the operator who was timed, against the normal one.
    pub rating: Option<Share>,
    /// What the standard time adds for rest and delays.
    pub allowance: Option<Share>,
    /// The standard deviation of its time for each model; empty if not known.
    pub deviation: Vec<Time>,
    /// The names of the machines or tools that it needs at its station.
    pub tools: Vec<String>,
    /// How much it takes of anything that adds up at a station, such as space.
    pub uses: BTreeMap<String, Time>,
    /// The stations, counted from 1, to which it may go; empty if any will do.
    pub allowed_stations: Vec<usize>,
}

impl Task {
    /// A task with a time for each model and no predecessors.
    pub fn new(id: impl Into<String>, times: impl IntoIterator<Item = impl Into<Time>>) -> Self {
        Self {
            id: id.into(),
            times: times.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    /// The same task with these predecessors.
    #[must_use]
    pub fn after(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            after: ids.into_iter().map(Into::into).collect(),
            ..self
        }
    }

    pub(crate) fn time(&self, model: usize) -> Time {
        self.times.get(model).copied().unwrap_or_default()
    }
}

/// A station of a moving conveyor.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConveyorStation {
    /// Its name.
    pub name: String,
    /// How long a unit takes to pass through: the station's length ÷ the belt's speed.
    pub window: Time,
    /// How long the worker takes to walk back to the next unit.
    pub walk: Time,
    /// Its work on each model, in the order of [`Line::models`].
    pub times: Vec<Time>,
}

impl ConveyorStation {
    /// A station with a window, a time for each model and no walk.
    pub fn new(
        name: impl Into<String>,
        window: Time,
        times: impl IntoIterator<Item = impl Into<Time>>,
    ) -> Self {
        Self {
            name: name.into(),
            window,
            walk: Time::ZERO,
            times: times.into_iter().map(Into::into).collect(),
        }
    }

    /// Replaces the window and the walk, where one is given.
    pub(crate) fn adjust(&mut self, window: Option<Time>, walk: Option<Time>) {
        self.window = window.unwrap_or(self.window);
        self.walk = walk.unwrap_or(self.walk);
    }

    pub(crate) fn time(&self, model: usize) -> Time {
        self.times.get(model).copied().unwrap_or_default()
    }
}

impl Line {
    /// The cycle time: as given, or available time × uptime ÷ total demand, rounded down to six
    /// decimals.
    ///
    /// # Errors
    /// If the line has neither time, or the cycle time comes to zero.
    pub fn cycle_time(&self) -> Result<Time> {
        let cycle_time = match self.pace {
            None => refuse!(
                "the line has no cycle time; give a cycle time (--cycle-time) or an available time"
            ),
            Some(Pace::CycleTime(time)) => time,
            Some(Pace::AvailableTime(available)) => match self.total_demand() {
                0 => refuse!("{}", demand::NO_DEMAND),
                units => Time::from_millionths(
                    (self.running(available) / (i128::from(units) * i128::from(MILLION))) as i64,
                ),
            },
        };
        if cycle_time <= Time::ZERO || cycle_time > Time::MAX {
            refuse!("the cycle time is {cycle_time}; it must be above 0 and at most 1,000,000,000");
        }
        Ok(cycle_time)
    }

    /// The line's own head count, unless a cycle time takes its place.
    pub(crate) fn head_count(&self) -> Option<usize> {
        self.operators
            .or_else(|| self.everyone())
            .filter(|_| self.pace.is_none())
    }

    /// What a balance makes of the line's own head count.
    pub(crate) fn head_count_note(&self) -> Option<String> {
        let count = self.operators?;
        let operators = counted(count, "operator");
        Some(match self.pace {
            None => format!(
                "the line has {operators} and no cycle time, so the shortest cycle is sought"
            ),
            Some(_) => format!(
                "the line has both a cycle time and {operators}, and the cycle time holds; \
                 --operators {count} seeks the shortest cycle instead"
            ),
        })
    }

    /// Where each task stands in the list; the first one, where an id is repeated.
    pub(crate) fn task_index(&self) -> rustc_hash::FxHashMap<&str, usize> {
        self.tasks
            .iter()
            .enumerate()
            .rev()
            .map(|(index, task)| (task.id.as_str(), index))
            .collect()
    }

    /// The sum of all task times of one model.
    pub(crate) fn work(&self, model: usize) -> Time {
        self.tasks.iter().map(|task| task.time(model)).sum()
    }

    /// A time as a person would say it, with the line's unit: "134.8 s".
    pub(crate) fn duration(&self, time: f64) -> String {
        self.with_unit(text::approximate(time))
    }

    /// A time with the line's unit after it.
    pub(crate) fn with_unit(&self, time: impl std::fmt::Display) -> String {
        format!("{time} {}", self.time_unit).trim_end().into()
    }
}
