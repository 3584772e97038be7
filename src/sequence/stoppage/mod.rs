//! Line stoppage: an order in which workers finish before units leave their stations.
//!
//! ```
//! use taktline::line::{ConveyorStation, Line, Model, Pace};
//! use taktline::search::Settings;
//! use taktline::sequence::stoppage::{self, Options};
//!
//! let mut line = Line::default();
//! line.pace = Some(Pace::CycleTime(10.into()));
//! line.models = vec![Model::new("Heavy", 2), Model::new("Light", 2)];
//! line.conveyor = vec![ConveyorStation::new("Trim", 13.into(), [13, 7])];
//!
//! let result = stoppage::solve(&line, &Options::default(), &Settings::default())?;
//! // Two heavy units in a row would stop the belt for 3.
//! assert_eq!((result.start, result.metrics.stoppage), (Some(3.0), 0.0));
//! # Ok::<(), taktline::Error>(())
//! ```

mod anneal;
mod auto;
mod belt;
mod chain;
mod exact;
mod genetic;
mod goal_chasing;
mod indexed;
mod landscape;
mod lanes;
mod moves;
mod starts;
mod tabu;
#[cfg(test)]
mod tests;
mod timeline;
mod walker;

pub(crate) use belt::Belt;
pub use belt::Metrics;
pub(crate) use timeline::{Activity, Timeline};

use std::str::FromStr;

use strum::{Display, IntoStaticStr, VariantArray};

use self::indexed::Indexed;
use self::landscape::{Conveyor, Landscape, Task};
use crate::balance::{Balance, LoadRule, Plan, evaluate};
use crate::error::{Error, Result, refuse};
use crate::line::text::parse_keyword;
use crate::line::{ConveyorStation, Line, Mix, Model, Time};
use crate::search::{Link, Method, MethodInfo, Run, Search, Settings};

pub(crate) const METHODS: &[MethodInfo] = &[
    auto::INFO,
    anneal::INFO,
    tabu::INFO,
    genetic::INFO,
    goal_chasing::INFO,
    exact::INFO,
];

/// What an order should keep low.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[derive(Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub enum Objective {
    /// How long the belt stands still.
    #[default]
    Stoppage,
    /// The work that helpers would have to finish if the belt never stopped.
    UtilityWork,
    /// How far each station's work runs ahead of its mean rate, or behind.
    WorkloadDeviation,
}

impl FromStr for Objective {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "an objective")
    }
}

/// What a conveyor's order is asked to achieve.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// What to keep low.
    pub objective: Objective,
    /// Only evaluate this order, by model name.
    pub sequence: Option<Vec<String>>,
    /// Use these stations instead of the line's own.
    pub conveyor: Option<Vec<ConveyorStation>>,
}

/// An order of the whole demand on a conveyor, with what is known about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stoppage {
    /// The demand that it serves.
    pub demand: Vec<Model>,
    /// The time between two units.
    pub cycle_time: Time,
    /// What was kept low.
    pub objective: Objective,
    /// The launch order, by model name.
    pub sequence: Vec<String>,
    /// Its figures, from the plain evaluator.
    pub metrics: Metrics,
    /// The objective of the starting order: each model's units together, as the line lists them.
    pub start: Option<f64>,
    /// Whether no order has a lower objective.
    pub optimal: bool,
    /// The stations used, with times in the order of `demand`, if they differ from the line's.
    pub conveyor: Option<Vec<ConveyorStation>>,
    /// How it was found; absent where it was only evaluated.
    pub run: Option<Run>,
}

impl Stoppage {
    /// The share of the starting order's objective that this order saves.
    pub fn improvement(&self) -> Option<f64> {
        self.start.map(|start| {
            if start > 0.0 {
                1.0 - self.metrics.of(self.objective) / start
            } else {
                0.0
            }
        })
    }

    /// The line as this result saw it.
    pub(crate) fn line(&self, line: &Line) -> Result<Line> {
        let mut seen = Line {
            pace: Some(crate::line::Pace::CycleTime(self.cycle_time)),
            ..line.clone()
        };
        if let Some(conveyor) = &self.conveyor {
            line.with_demand(&self.demand)?;
            (seen.models, seen.conveyor, seen.tasks) =
                (self.demand.clone(), conveyor.clone(), Vec::new());
            (seen.together, seen.apart) = Default::default();
        } else {
            seen.models = line.with_demand(&self.demand)?;
        }
        Ok(seen)
    }
}

/// Orders the whole demand on the line's conveyor.
///
/// # Errors
/// If the line lacks a conveyor, a cycle time or demand, or the options or the settings are wrong.
pub fn solve(line: &Line, options: &Options, settings: &Settings) -> Result<Stoppage> {
    run(line, options, settings, None)
}

pub(crate) fn run(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Stoppage>>,
) -> Result<Stoppage> {
    let search = Search::new(METHODS, settings)?;
    let changed = options
        .conveyor
        .clone()
        .filter(|conveyor| *conveyor != line.conveyor);
    let line = &Line {
        conveyor: changed.clone().unwrap_or_else(|| line.conveyor.clone()),
        ..line.clone()
    };
    let belt = Belt::new(line, settings.memory)?;
    let (conveyor, cycle_time) = (Conveyor::new(&belt, options.objective), line.cycle_time()?);
    let start = belt.metrics(&belt.mix.batched()).of(options.objective);
    let describe = |sequence: &[usize], optimal: bool, run: Option<Run>| Stoppage {
        demand: line.models.clone(),
        cycle_time,
        objective: options.objective,
        sequence: belt.mix.named(sequence),
        metrics: belt.metrics(sequence),
        start: Some(start),
        optimal,
        conveyor: changed.clone(),
        run,
    };
    if let Some(names) = &options.sequence {
        return Ok(describe(&belt.mix.number(names)?, false, None));
    }
    let task = Task::new(&conveyor, &belt.mix, belt.mix.batched(), &search);
    let optimal = search.supervise(
        link,
        || {
            Some(describe(
                &task.best.fresh()?,
                false,
                Some(search.record(false)),
            ))
        },
        || task.solve(),
    );
    Ok(describe(
        &task.sequence(),
        optimal,
        Some(search.record(optimal)),
    ))
}

/// Keeps a plan's stations, and orders the line's whole demand at the line's cycle time for the least stoppage.
///
/// The result has the load rule `none`: overloads are reported, not refused.
///
/// # Errors
/// If the plan is two-sided or does not fit the line's tasks, or the settings are wrong.
pub fn resequence(line: &Line, plan: &Plan, settings: &Settings) -> Result<Balance> {
    run_on_plan(line, plan, None, settings, None)
}

/// With `given`, only evaluates that order.
pub(crate) fn run_on_plan(
    line: &Line,
    plan: &Plan,
    given: Option<&[String]>,
    settings: &Settings,
    link: Option<&Link<Balance>>,
) -> Result<Balance> {
    let search = Search::new(METHODS, settings)?;
    let mix = Mix::whole(&line.models)?;
    let start = starting_plan(line, plan)?;
    let indexed = Indexed::new(line, &start, &mix)?;
    let first_stoppage = evaluate(line, &start)?.metrics.stoppage;
    let describe = |sequence: &[usize], optimal: bool, searched: bool| {
        let plan = Plan {
            sequence: mix.named(sequence),
            ..start.clone()
        };
        let metrics = evaluate(line, &plan)?.metrics;
        Ok(Balance {
            optimal,
            start: Some(first_stoppage),
            run: searched.then(|| search.record(optimal)),
            ..Balance::unproved(plan, metrics)
        })
    };
    if let Some(names) = given {
        return describe(&mix.number(names)?, false, false);
    }
    let task = Task::new(&indexed, &mix, mix.number(&start.sequence)?, &search);
    let optimal = search.supervise(
        link,
        || describe(&task.best.fresh()?, false, true).ok(),
        || task.solve(),
    );
    describe(&task.sequence(), optimal, true)
}

/// The plan at today's cycle time and demand: its own order repeated if that makes the demand, else an even spread.
pub(crate) fn starting_plan(line: &Line, plan: &Plan) -> Result<Plan> {
    if plan.layout.is_two_sided() {
        refuse!(
            "a {} plan cannot be re-sequenced; only u and straight plans can",
            plan.layout
        );
    }
    let mix = Mix::whole(&line.models)?;
    let repeated: Vec<String> = plan
        .sequence
        .iter()
        .cycle()
        .take(mix.total())
        .cloned()
        .collect();
    Ok(Plan {
        cycle_time: line.cycle_time()?,
        load_rule: LoadRule::None,
        demand: line.models.clone(),
        sequence: if mix.number(&repeated).is_ok() {
            repeated
        } else {
            mix.named(&mix.spread())
        },
        fixed_sequence: false,
        ..plan.clone()
    })
}

/// A straight plan as a moving conveyor whose stations all have this window.
///
/// # Errors
/// If the plan has back legs or parallel stations, or does not fit the line's tasks.
pub fn conveyor_of(line: &Line, plan: &Plan, window: Time) -> Result<Vec<ConveyorStation>> {
    if plan.layout.is_two_sided()
        || plan
            .stations
            .iter()
            .any(|station| !station.back.is_empty() || station.operators > 1)
    {
        refuse!(
            "only a straight plan with one operator per station can become a conveyor; leave out the window"
        );
    }
    let evaluation = indexed::fitting(
        line,
        &Plan {
            load_rule: LoadRule::None,
            ..plan.clone()
        },
    )?;
    let station = |k: usize| {
        ConveyorStation::new(
            plan.label(k),
            window,
            evaluation.legs(line, k).swap_remove(0).1,
        )
    };
    Ok((0..plan.stations.len()).map(station).collect())
}

impl<L: Landscape> Task<'_, L> {
    /// Returns whether the best order is proved optimal.
    fn solve(&self) -> bool {
        let method = match self.search.settings.method {
            Method::Anneal => anneal::run,
            Method::Tabu => tabu::run,
            Method::Genetic => genetic::run,
            Method::GoalChasing => goal_chasing::run,
            Method::Exact => return exact::run(self, 1.0),
            _ => return auto::run(self),
        };
        self.search
            .on_one_thread(1.0, |searcher| method(self, searcher));
        self.is_at_floor()
    }
}
