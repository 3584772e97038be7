//! Runs a plan as a paced line, with task times that vary.
//!
//! Each task's time is drawn from the gamma distribution with its mean and deviation; walking does not
//! vary. A cycle lasts the cycle time, or until its slowest station is done. Each shift starts at the
//! sequence's first cycle, and has a random stream of its own, so the threads play no part in the result.
//!
//! ```
//! use taktline::balance::{self, simulation};
//! use taktline::line::Share;
//! use taktline::search::Settings;
//!
//! let mut line = taktline::files::example("gear-cell")?;
//! let plan = balance::solve(&line, &balance::Options::default(), &Settings::default())?.plan;
//! line.variation = Some(Share::percent(10));
//! let mut options = simulation::Options::new(plan);
//! options.cycles = Some(100);
//! let result = simulation::simulate(&line, &options, &Settings::default())?;
//! // The first station is full, so it overruns in about every other cycle.
//! assert!((result.stations[0].overruns - 0.5).abs() < 0.02);
//! # Ok::<(), taktline::Error>(())
//! ```

mod distribution;
mod shift;
#[cfg(test)]
mod tests;

use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

pub use self::distribution::Distribution;
pub(crate) use self::shift::PacedLine;
use self::shift::Tally;
use super::{LoadRule, Plan, evaluate};
use crate::error::{Result, refuse};
use crate::line::text::grouped;
use crate::line::{Line, MILLION};
use crate::search::{
    Flow, Link, Method, MethodInfo, Run, Sample, Search, Searcher, Settings, lock,
};

pub(crate) const USUAL_SHIFTS: u64 = 1000;
/// A demand of fewer units is a mix, and no shift's work.
pub(crate) const FEWEST_CYCLES: u64 = 20;
/// Two figures of each shift are kept.
const MOST_SHIFTS: u64 = 10_000_000;
const MOST_CYCLES: u64 = 1_000_000_000_000;
/// A thread takes shifts of about so many task times at once.
const BATCH: u64 = 200_000;
/// How long a thread with no shift left rests before it looks whether the others are done.
const REST: Duration = Duration::from_micros(200);

pub(crate) const METHODS: &[MethodInfo] = &[MethodInfo {
    method: Method::Auto,
    summary: "Draws every task's time in every cycle, on all cores.",
    step: "batch",
    parameters: &[],
}];

/// What to simulate.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// It may be overloaded, but must break no other rule.
    pub plan: Plan,
    /// The cycles of a shift; if not set, the plan's demand.
    pub cycles: Option<u64>,
    /// How many shifts to run.
    pub shifts: u64,
}

impl Options {
    /// A thousand shifts of the plan's demand.
    pub fn new(plan: Plan) -> Self {
        Self {
            plan,
            cycles: None,
            shifts: USUAL_SHIFTS,
        }
    }

    pub(crate) fn cycles_on(&self, line: &Line) -> u64 {
        let demand = if self.plan.demand.is_empty() {
            &line.models
        } else {
            &self.plan.demand
        };
        self.cycles
            .unwrap_or_else(|| demand.iter().map(|it| it.demand).sum())
    }
}

/// What the shifts came to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The plan that was run, with the variation that held.
    pub plan: Plan,
    /// The cycles of a shift.
    pub cycles: u64,
    /// The shifts that were run to their end: fewer than were asked for, if the run was stopped.
    pub shifts: u64,
    /// The seed of the draws.
    pub seed: u64,
    /// The time by which a shift's cycles take longer than planned.
    pub stoppage: Distribution,
    /// The units that are done when the shift's planned time is over.
    pub output: Distribution,
    /// In the order of the plan.
    pub stations: Vec<StationFigures>,
    /// How it ran.
    pub run: Option<Run>,
}

/// One station's part in the stops.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct StationFigures {
    /// The share of cycles in which it exceeds its capacity.
    pub overruns: f64,
    /// The mean stoppage of a shift for which it was the last to finish.
    pub stoppage: f64,
}

/// Runs the shifts. Of the settings, the seed decides the result; there is no time limit unless one is set.
///
/// # Errors
/// If the line is faulty, the plan is two-sided or breaks a rule, or the run is stopped before its
/// first shift ends.
pub fn simulate(line: &Line, options: &Options, settings: &Settings) -> Result<Simulation> {
    run(line, options, settings, None)
}

pub(crate) fn run(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Simulation>>,
) -> Result<Simulation> {
    let settings = Settings {
        time_limit: settings.time_limit.or(Some(Duration::MAX)),
        ..settings.clone()
    };
    let search = Search::new(METHODS, &settings)?;
    let plan = Plan {
        variation: options.plan.variation_on(line),
        ..options.plan.clone()
    };
    check_plan(line, &plan)?;
    let cycles = options.cycles_on(line);
    for (count, most, what) in [
        (cycles, MOST_CYCLES, "cycles"),
        (options.shifts, MOST_SHIFTS, "shifts"),
    ] {
        if !(1..=most).contains(&count) {
            refuse!("the {what} must be from 1 to {}", grouped(most));
        }
    }
    let shifts = Shifts {
        line: PacedLine::new(line, &plan, settings.seed)?,
        cycles,
        count: options.shifts,
        taken: AtomicU64::new(0),
        done: Mutex::new(Tally::new(plan.stations.len())),
    };
    let result = |run: Option<Run>| shifts.result(&plan, settings.seed, run);
    let work = || search.on_all_threads(1.0, |searcher| shifts.work(searcher));
    search.supervise(link, || result(None), work);
    match result(Some(search.record(false))) {
        Some(simulation) => Ok(simulation),
        None => refuse!("the simulation was stopped before its first shift had ended"),
    }
}

pub(crate) fn check_plan(line: &Line, plan: &Plan) -> Result<()> {
    if plan.layout.is_two_sided() {
        refuse!(
            "a {} plan cannot be simulated; only u and straight plans can",
            plan.layout
        );
    }
    let unlimited = Plan {
        load_rule: LoadRule::None,
        ..plan.clone()
    };
    match evaluate(line, &unlimited)?.violations.first() {
        Some(violation) => refuse!("the plan does not fit the line: {violation}"),
        None => Ok(()),
    }
}

/// The stoppage of a mean cycle, from whole passes of the sequence with about so many task times.
pub(super) fn mean_stoppage(line: &Line, plan: &Plan, seed: u64, draws: u64) -> Result<f64> {
    let units = plan.sequence.len() as u64;
    let cycles = (draws / line.tasks.len() as u64).max(1);
    let cycles = if cycles < units {
        cycles
    } else {
        cycles / units * units
    };
    let mut tally = Tally::new(plan.stations.len());
    _ = PacedLine::new(line, plan, seed)?.run(0, cycles, &mut tally, || Ok(()));
    Ok(tally.stoppage[0] / cycles as f64)
}

struct Shifts {
    line: PacedLine,
    cycles: u64,
    count: u64,
    taken: AtomicU64,
    done: Mutex<Tally>,
}

impl Shifts {
    fn work(&self, searcher: &mut Searcher) -> Flow {
        let tasks = self.line.tasks() as u64;
        let batch = (BATCH / tasks.saturating_mul(self.cycles)).max(1);
        let progress = || {
            let done = lock(&self.done);
            (done.stoppage.len() as u64, done.mean_stoppage())
        };
        loop {
            let first = self.taken.fetch_add(batch, Relaxed);
            if first >= self.count {
                break;
            }
            let mut tally = Tally::new(self.line.stations());
            for shift in first..(first + batch).min(self.count) {
                self.line
                    .run(shift, self.cycles, &mut tally, || searcher.spend(tasks))?;
            }
            lock(&self.done).add(&tally);
            if searcher.index == 0 {
                let (done, stoppage) = progress();
                searcher.step(Sample {
                    best: Some(stoppage),
                    done: Some(done as f64 / self.count as f64),
                    ..Sample::of("simulating", "stoppage")
                })?;
            }
        }
        // The first thread to return ends the others.
        while progress().0 < self.count {
            searcher.spend(0)?;
            std::thread::sleep(REST);
        }
        Ok(())
    }

    fn result(&self, plan: &Plan, seed: u64, run: Option<Run>) -> Option<Simulation> {
        let tally = lock(&self.done).clone();
        let shifts = tally.stoppage.len() as f64;
        let figures = |&(overruns, stoppage): &(u64, u128)| StationFigures {
            overruns: overruns as f64 / (shifts * self.cycles as f64),
            stoppage: stoppage as f64 / shifts / MILLION as f64,
        };
        Some(Simulation {
            plan: plan.clone(),
            cycles: self.cycles,
            shifts: shifts as u64,
            seed,
            stations: tally.stations.iter().map(figures).collect(),
            stoppage: Distribution::of(tally.stoppage, false)?,
            output: Distribution::of(tally.output, true)?,
            run,
        })
    }
}
