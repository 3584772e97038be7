//! Any problem as one [`Job`], and any result as one [`Outcome`]. Commands, screens and studies all
//! start solvers here.
//!
//! ```
//! use taktline::line::{Line, Model};
//! use taktline::search::{Command, Settings};
//! use taktline::sequence::level;
//! use taktline::solve::{Job, Outcome, Solver};
//!
//! let mut line = Line::default();
//! line.models = vec![Model::new("A", 5), Model::new("B", 2)];
//! let solver = Solver::start(line, Job::Level(level::Options::default()), Settings::default());
//! solver.send(Command::Stop);
//! // Even a search that is stopped at once returns its best result.
//! let Outcome::Level(result) = solver.wait()? else { unreachable!() };
//! assert_eq!(result.sequence.len(), 7);
//! # Ok::<(), taktline::Error>(())
//! ```

mod check;
mod solver;
#[cfg(test)]
mod tests;

pub use check::check;
pub use solver::Solver;
pub(crate) use solver::caught;

use crate::balance::simulation::{self, Simulation};
use crate::balance::{
    self, Balance, CrossingTable, Fragility, LoadRule, MoveTable, Plan, RiskTable, Smoothing,
    Staffing,
};
use crate::error::Result;
use crate::line::Line;
use crate::search::{Link, MethodInfo, Progress, Run, Settings, Stop};
use crate::sequence::level::{self, Level};
use crate::sequence::stoppage::{self, Objective, Stoppage};

/// What to solve on a line.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Job {
    /// See [`balance::solve`].
    Balance(balance::Options),
    /// See [`balance::staffing`].
    Staffing(balance::Options),
    /// See [`level::solve`].
    Level(level::Options),
    /// See [`stoppage::solve`].
    Stoppage(stoppage::Options),
    /// See [`stoppage::resequence`].
    Resequence(Plan),
    /// See [`balance::move_table`].
    Moves(balance::Options),
    /// See [`balance::crossing_table`].
    Crossing(balance::Options),
    /// See [`balance::risk_table`].
    Risks(balance::Options),
    /// See [`simulation::simulate`].
    Simulate(simulation::Options),
    /// See [`balance::fragility`].
    Fragility(balance::Options),
}

/// The result of a job.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// A plan, balanced or re-sequenced.
    Balance(Balance),
    /// A plan for each head count.
    Staffing(Staffing),
    /// A level schedule.
    Level(Level),
    /// An order for a conveyor.
    Stoppage(Stoppage),
    /// A plan for each count of moves.
    Moves(MoveTable),
    /// A plan for each head count that a U saves, and the straight line.
    Crossing(CrossingTable),
    /// A plan with the lowest risk for each head count.
    Risks(RiskTable),
    /// Shifts of a plan, with times that vary.
    Simulation(Simulation),
    /// A plan for each absence, and the best trainings.
    Fragility(Fragility),
}

impl Job {
    pub(crate) fn methods(&self, line: &Line) -> &'static [MethodInfo] {
        match self {
            Self::Balance(_) => balance::methods(line.layout),
            Self::Staffing(_)
            | Self::Moves(_)
            | Self::Crossing(_)
            | Self::Risks(_)
            | Self::Fragility(_) => balance::STAFFING_METHODS,
            Self::Simulate(_) => simulation::METHODS,
            Self::Level(_) => level::METHODS,
            Self::Stoppage(_) | Self::Resequence(_) => stoppage::METHODS,
        }
    }

    /// The one of [`Outcome::figures`] that best tells a good run from a poor one.
    pub(crate) fn main_figure(&self, line: &Line) -> &'static str {
        match self {
            Self::Balance(options) if options.head_count_on(line).is_some() => "cycle_time",
            Self::Balance(options)
                if options.smoothing_on(line.layout) == Smoothing::Z
                    && options.load_rule != LoadRule::Average =>
            {
                "z"
            }
            Self::Balance(_) => "operators",
            Self::Staffing(_)
            | Self::Moves(_)
            | Self::Crossing(_)
            | Self::Risks(_)
            | Self::Fragility(_) => "rows",
            Self::Level(_) => "objective",
            Self::Stoppage(options) if options.objective == Objective::UtilityWork => {
                "utility_work"
            }
            Self::Stoppage(options) if options.objective == Objective::WorkloadDeviation => {
                "workload_deviation"
            }
            Self::Stoppage(_) | Self::Resequence(_) | Self::Simulate(_) => "stoppage",
        }
    }

    /// Solves on the calling thread. Use a [`Solver`] to watch or steer the search.
    ///
    /// # Errors
    /// If the line, the job or the settings are wrong, or no result was found.
    pub fn solve(&self, line: &Line, settings: &Settings) -> Result<Outcome> {
        self.run(line, settings, None)
    }

    pub(crate) fn run(
        &self,
        line: &Line,
        settings: &Settings,
        link: Option<&Link<Outcome>>,
    ) -> Result<Outcome> {
        match self {
            Self::Balance(options) => relay(link, Outcome::Balance, |link| {
                balance::run(line, options, settings, link)
            }),
            Self::Staffing(options) => relay(link, Outcome::Staffing, |link| {
                balance::run_staffing(line, options, settings, link)
            }),
            Self::Moves(options) => relay(link, Outcome::Moves, |link| {
                balance::run_move_table(line, options, settings, link)
            }),
            Self::Crossing(options) => relay(link, Outcome::Crossing, |link| {
                balance::run_crossing_table(line, options, settings, link)
            }),
            Self::Risks(options) => relay(link, Outcome::Risks, |link| {
                balance::run_risk_table(line, options, settings, link)
            }),
            Self::Fragility(options) => relay(link, Outcome::Fragility, |link| {
                balance::run_fragility(line, options, settings, link)
            }),
            Self::Simulate(options) => relay(link, Outcome::Simulation, |link| {
                simulation::run(line, options, settings, link)
            }),
            Self::Level(options) => relay(link, Outcome::Level, |link| {
                level::run(&line.models, options, settings, link)
            }),
            Self::Stoppage(options) => relay(link, Outcome::Stoppage, |link| {
                stoppage::run(line, options, settings, link)
            }),
            Self::Resequence(plan) => relay(link, Outcome::Balance, |link| {
                stoppage::run_on_plan(line, plan, None, settings, link)
            }),
        }
    }
}

/// Runs one problem's solver, and wraps whatever it finds.
fn relay<T>(
    link: Option<&Link<Outcome>>,
    wrap: fn(T) -> Outcome,
    run: impl FnOnce(Option<&Link<T>>) -> Result<T>,
) -> Result<Outcome> {
    let Some(link) = link else {
        return run(None).map(wrap);
    };
    let send = |progress| match progress {
        Progress::Samples(samples) => (link.send)(Progress::Samples(samples)),
        Progress::Best(best) => (link.send)(Progress::Best(wrap(best))),
    };
    run(Some(&Link {
        commands: link.commands,
        has_room: link.has_room,
        send: &send,
    }))
    .map(wrap)
}

impl Outcome {
    /// How it was found, if it was searched for.
    pub fn run(&self) -> Option<&Run> {
        match self {
            Self::Balance(Balance { run, .. })
            | Self::Staffing(Staffing { run, .. })
            | Self::Moves(MoveTable { run, .. })
            | Self::Crossing(CrossingTable { run, .. })
            | Self::Risks(RiskTable { run, .. })
            | Self::Fragility(Fragility { run, .. })
            | Self::Simulation(Simulation { run, .. })
            | Self::Level(Level { run, .. })
            | Self::Stoppage(Stoppage { run, .. }) => run.as_ref(),
        }
    }

    /// Whether it is proved optimal. A table is only if no row can be missing either.
    pub fn is_optimal(&self) -> bool {
        match self {
            Self::Balance(Balance { optimal, .. })
            | Self::Level(Level { optimal, .. })
            | Self::Stoppage(Stoppage { optimal, .. }) => *optimal,
            Self::Staffing(staffing) => staffing.is_optimal(),
            Self::Simulation(_) => false,
            Self::Moves(_) | Self::Crossing(_) | Self::Risks(_) | Self::Fragility(_) => {
                self.run().is_some_and(|run| run.stop == Stop::Proved)
            }
        }
    }

    /// The plans of a staffing table, or a table of moves, crossings, risks or absences.
    pub(crate) fn rows(&self) -> Option<&[Balance]> {
        match self {
            Self::Staffing(Staffing { rows, .. })
            | Self::Moves(MoveTable { rows, .. })
            | Self::Crossing(CrossingTable { rows, .. })
            | Self::Risks(RiskTable { rows, .. })
            | Self::Fragility(Fragility { rows, .. }) => Some(rows),
            _ => None,
        }
    }

    /// The model of each unit in launch order. A table or a simulation has no order of its own.
    pub(crate) fn sequence(&self) -> &[String] {
        match self {
            Self::Balance(balance) => &balance.plan.sequence,
            Self::Level(Level { sequence, .. }) | Self::Stoppage(Stoppage { sequence, .. }) => {
                sequence
            }
            Self::Staffing(_)
            | Self::Moves(_)
            | Self::Crossing(_)
            | Self::Risks(_)
            | Self::Fragility(_)
            | Self::Simulation(_) => &[],
        }
    }

    /// The units that had already started, and were not the search's to order.
    pub(crate) fn frozen(&self) -> &[String] {
        match self {
            Self::Balance(Balance { frozen, .. })
            | Self::Level(Level { frozen, .. })
            | Self::Stoppage(Stoppage { frozen, .. }) => frozen,
            Self::Staffing(_)
            | Self::Moves(_)
            | Self::Crossing(_)
            | Self::Risks(_)
            | Self::Fragility(_)
            | Self::Simulation(_) => &[],
        }
    }

    /// The figures by which runs are compared.
    pub(crate) fn figures(&self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Balance(Balance { plan, metrics, .. }) => {
                let mut figures = vec![
                    ("operators", metrics.operators as f64),
                    ("cycle_time", plan.cycle_time.to_f64()),
                ];
                figures.extend(metrics.z.map(|z| ("z", z)));
                figures.extend([
                    ("adw", metrics.adw),
                    ("max_idle", metrics.max_idle.to_f64()),
                ]);
                figures.extend([
                    ("efficiency", metrics.efficiency),
                    ("stoppage", metrics.stoppage),
                ]);
                figures.extend(plan.crossing.map(|_| ("walking", metrics.walking.to_f64())));
                let copies =
                    Some(metrics.tool_copies).filter(|copies| (1..usize::MAX).contains(copies));
                figures.extend(copies.map(|copies| ("tool_copies", copies as f64)));
                figures.extend(metrics.overrun_risk.map(|risk| ("overrun_risk", risk)));
                figures
            }
            Self::Simulation(simulation) => vec![
                ("stoppage", simulation.stoppage.mean),
                ("output", simulation.output.mean),
            ],
            Self::Staffing(Staffing { rows, .. })
            | Self::Moves(MoveTable { rows, .. })
            | Self::Crossing(CrossingTable { rows, .. })
            | Self::Risks(RiskTable { rows, .. })
            | Self::Fragility(Fragility { rows, .. }) => {
                vec![("rows", rows.len() as f64)]
            }
            Self::Level(Level { metrics, .. }) => {
                vec![
                    ("objective", metrics.objective),
                    ("usage_variation", metrics.usage_variation),
                    ("changeovers", metrics.changeovers as f64),
                ]
            }
            Self::Stoppage(Stoppage { metrics, .. }) => {
                vec![
                    ("stoppage", metrics.stoppage),
                    ("utility_work", metrics.utility_work),
                    ("workload_deviation", metrics.workload_deviation),
                ]
            }
        }
    }
}
