//! What the next search will be: the goal, the method, and changes to the line for this run only.

use std::borrow::Cow;
use std::rc::Rc;
use std::str::FromStr;
use std::time::Duration;

use strum::{Display, IntoStaticStr, VariantArray};

use super::day::Day;
use super::goal::Goal;
use crate::balance::{self, LoadRule, Plan, Smoothing, simulation};
use crate::error::{Error, Result, refuse};
use crate::files::Example;
use crate::line::text::{Keyword, parse_keyword};
use crate::line::{Layout, Line, Pace, Share, Time};
use crate::search::{Method, MethodInfo, Settings};
use crate::sequence::level::{self, Weights};
use crate::sequence::stoppage::{self, Objective};
use crate::solve::Job;

/// With no more tasks than this, a search at full speed is over before it can be seen.
const SMALL_LINE: usize = 15;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(in crate::tui) enum Speed {
    Crawl,
    Slow,
    Watch,
    Brisk,
    #[default]
    Full,
}

impl FromStr for Speed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a speed")
    }
}

impl Speed {
    /// The rest after each step.
    pub fn rest(self) -> Duration {
        Duration::from_millis(match self {
            Self::Crawl => 500,
            Self::Slow => 100,
            Self::Watch => 25,
            Self::Brisk => 5,
            Self::Full => 0,
        })
    }
}

/// Where a rebalance may open and close stations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(in crate::tui) enum Opening {
    #[default]
    Anywhere,
    AtEnd,
}

impl FromStr for Opening {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_keyword(text, "a place for new stations")
    }
}

#[derive(Debug, Clone, Default)]
pub(in crate::tui) struct Setup {
    pub goal: Goal,
    pub settings: Settings,
    pub speed: Speed,
    pub layout: Option<Layout>,
    pub demand: Option<String>,
    pub cycle_time: Option<Time>,
    pub variation: Option<Share>,
    pub risk: Option<Share>,
    /// Of a simulation.
    pub cycles: Option<u64>,
    pub shifts: Option<u64>,
    pub operators: usize,
    pub load_rule: LoadRule,
    pub smoothing: Option<Smoothing>,
    pub sequence: Option<String>,
    pub max_run: Option<usize>,
    pub max_moves: Option<usize>,
    pub opening: Opening,
    pub weights: Weights,
    pub objective: Objective,
    pub window: Option<Time>,
    pub walk: Option<Time>,
    /// The plan to rebalance, re-sequence or simulate.
    pub from: Option<Rc<Plan>>,
    /// The operators that a rebalance keeps while it shortens the cycle.
    pub kept_operators: Option<usize>,
    /// The list on the Orders screen.
    pub day: Option<Day>,
}

impl Setup {
    /// A paper's example starts with the paper's anneal. That, and a small line, run in slow motion.
    pub fn suited_to(line: &Line, is_example: bool) -> Self {
        let mut setup = Self {
            goal: Goal::of(line),
            operators: line
                .operators
                .or_else(|| line.everyone())
                .or_else(|| least_operators(line))
                .unwrap_or(1),
            ..Self::default()
        };
        if is_example && !Example::is_invented(line) {
            setup.choose(Method::Anneal);
        } else if (1..=SMALL_LINE).contains(&line.tasks.len()) {
            setup.speed = Speed::Watch;
        }
        setup
    }

    /// The goals on offer. The last are there only for lines that have a use for them, or once their
    /// name has been typed.
    pub fn goals(&self, line: &Line) -> Vec<Goal> {
        let times_vary = self.times_vary(line);
        let is_offered = |&goal: &Goal| match goal {
            _ if goal == self.goal => true,
            Goal::Crossing => line.has_walking(),
            Goal::Risks | Goal::Simulate => times_vary,
            Goal::Fragility => line.has_workers(),
            _ => true,
        };
        Goal::ALL.iter().copied().filter(is_offered).collect()
    }

    pub fn times_vary(&self, line: &Line) -> bool {
        line.times_vary_with(self.variation.or(line.variation))
    }

    pub fn methods(&self, line: &Line) -> &'static [MethodInfo] {
        match self.goal {
            Goal::Operators => balance::methods(self.layout.unwrap_or(line.layout)),
            Goal::Cycle
            | Goal::Rebalance
            | Goal::Staffing
            | Goal::Moves
            | Goal::Crossing
            | Goal::Risks
            | Goal::Fragility => balance::STAFFING_METHODS,
            Goal::Simulate => simulation::METHODS,
            Goal::Level => level::METHODS,
            Goal::Stoppage | Goal::Resequence => stoppage::METHODS,
        }
    }

    pub fn method(&self, line: &Line) -> &'static MethodInfo {
        let methods = self.methods(line);
        methods
            .iter()
            .find(|info| info.method == self.settings.method)
            .unwrap_or(&methods[0])
    }

    /// The papers' method that follows the chosen one, if the goal has any other.
    pub fn next_published(&self, line: &Line) -> Option<&'static MethodInfo> {
        let methods = self.methods(line);
        let chosen = self.method(line).method;
        let from_chosen = methods.iter().cycle().skip_while(|it| it.method != chosen);
        let mut others = from_chosen.take(methods.len()).skip(1);
        others.find(|info| info.is_published())
    }

    /// Whether the parameters of one setup mean the same in the other.
    pub fn is_same_search(&self, other: &Self) -> bool {
        (self.goal, self.settings.method, self.layout)
            == (other.goal, other.settings.method, other.layout)
    }

    /// The papers' methods are there to be watched; ours are there to be quick.
    pub fn choose(&mut self, method: Method) {
        self.settings.method = method;
        self.settings.parameters = Vec::new();
        self.speed = if matches!(method, Method::Auto | Method::Exact) {
            Speed::Full
        } else {
            Speed::Watch
        };
    }

    pub fn aim(&mut self, goal: Goal) {
        // One day's orders must not become the demand, and so the takt, of the next balance.
        if self.goal.orders_a_day() && !goal.orders_a_day() {
            self.demand = None;
            self.cycle_time = None;
        }
        if self.goal == Goal::Rebalance && goal != Goal::Rebalance {
            self.kept_operators = None;
        }
        if std::mem::replace(&mut self.goal, goal) != goal {
            self.choose(Method::Auto);
        }
    }

    /// The orders, if it is they that the next run sequences.
    pub fn day_in_force(&self) -> Option<&Day> {
        let is_demand = |day: &&Day| self.demand == Some(day.demand());
        self.day
            .as_ref()
            .filter(|day| self.goal.orders_a_day() && is_demand(day))
    }

    /// A rebalance is a single act: no later run has its goal, its plan or its head count.
    pub fn end_rebalance(&mut self, line: &Line) {
        if self.goal == Goal::Rebalance {
            self.aim(Goal::of(line));
        }
        if self.goal != Goal::Resequence {
            self.from = None;
        }
        self.kept_operators = None;
    }

    /// An edit of the line takes the place of a change made for one run.
    pub fn follow(&mut self, old: &Line, new: &Line) {
        self.layout = self.layout.filter(|_| old.layout == new.layout);
        self.cycle_time = self.cycle_time.filter(|_| old.pace == new.pace);
        self.variation = self.variation.filter(|_| old.variation == new.variation);
        self.risk = self.risk.filter(|_| old.risk == new.risk);
        if old.models != new.models {
            self.demand = None;
            self.sequence.take_if(|it| it != balance::Options::LEVEL);
            let names = |line: &Line| {
                line.models
                    .iter()
                    .map(|it| it.name.clone())
                    .collect::<Vec<_>>()
            };
            self.day.take_if(|_| names(old) != names(new));
        }
        if self.goal == Goal::Operators && new.tasks.is_empty() && !new.conveyor.is_empty() {
            self.aim(Goal::Stoppage);
        } else if self.goal == Goal::Level && old.tasks.is_empty() && !new.tasks.is_empty() {
            self.aim(Goal::Operators);
        }
        // The papers' methods do not choose who stands where.
        if new.has_workers() && !old.has_workers() && self.goal == Goal::Operators {
            self.choose(Method::Auto);
        }
        if old.operators != new.operators {
            self.operators = new.operators.unwrap_or(self.operators);
        } else if old.everyone() != new.everyone() {
            self.operators = new.operators.or(new.everyone()).unwrap_or(self.operators);
        }
        match (self.goal, old.head_count(), new.head_count()) {
            (Goal::Operators, None, Some(_)) => self.aim(Goal::Cycle),
            (Goal::Cycle, Some(_), None) => self.aim(Goal::Operators),
            _ => {}
        }
    }

    /// The cycle time of the next run; a level schedule has none of its own.
    pub fn cycle_time(&self, line: &Line) -> Option<Time> {
        if self.goal == Goal::Level {
            line.cycle_time()
        } else {
            self.outline(line).cycle_time()
        }
        .ok()
    }

    /// The line with this run's changes, but without its tasks and stations, which can be many.
    pub fn outline(&self, line: &Line) -> Line {
        let outline = Line {
            layout: line.layout,
            pace: line.pace,
            uptime: line.uptime,
            variation: line.variation,
            risk: line.risk,
            models: line.models.clone(),
            time_unit: line.time_unit.clone(),
            ..Line::default()
        };
        self.line(&outline).unwrap_or(outline)
    }

    /// The line with this run's changes.
    pub fn line(&self, line: &Line) -> Result<Line> {
        let mut line = line.clone();
        line.layout = self.layout.unwrap_or(line.layout);
        line.variation = self.variation.or(line.variation);
        line.risk = self.risk.or(line.risk);
        let keeps_plan = matches!(self.goal, Goal::Resequence | Goal::Simulate);
        if let Some(plan) = self.from.as_ref().filter(|_| keeps_plan) {
            line.pace = Some(Pace::CycleTime(plan.cycle_time));
            line.models = line
                .with_demand(&plan.demand)
                .unwrap_or_else(|_| line.models.clone());
        }
        line.pace = self.cycle_time.map(Pace::CycleTime).or(line.pace);
        if let Some(demand) = &self.demand {
            line.set_demand(demand)?;
        }
        Ok(line)
    }

    /// The plan to rebalance or re-sequence. Until one is chosen, a rebalance starts from the
    /// line's current plan, which is made anew each time so that it follows the edits.
    pub fn plan(&self, line: &Line) -> Result<Cow<'_, Plan>> {
        match &self.from {
            Some(plan) => Ok(Cow::Borrowed(plan)),
            None if self.goal.moves_tasks() && line.has_current_plan() => {
                balance::current_plan(&self.line(line)?).map(Cow::Owned)
            }
            None => refuse!(
                "there is no plan yet; balance the line first, or open a saved plan with Ctrl-O"
            ),
        }
    }

    /// `None` if a rebalance is to have the fewest operators at the cycle time.
    pub fn operators_of_rebalance(&self, line: &Line) -> Option<usize> {
        self.kept_operators.or(line.head_count_for_rebalance())
    }

    fn simulation_of(&self, mut plan: Plan) -> simulation::Options {
        plan.variation = self.variation.or(plan.variation);
        simulation::Options {
            plan,
            cycles: self.cycles,
            shifts: self.shifts.unwrap_or(simulation::USUAL_SHIFTS),
        }
    }

    /// The job for a line that [`Self::line`] has changed.
    pub fn job(&self, line: &Line) -> Result<Job> {
        let from = || self.plan(line).map(Cow::into_owned);
        let options = balance::Options {
            load_rule: self.load_rule,
            smoothing: self.smoothing,
            max_run: self.max_run,
            ..balance::Options::keeping(self.sequence.as_deref(), line)
        };
        let from_old_plan = |options| {
            Ok::<_, Error>(balance::Options {
                from: Some(from()?),
                open_anywhere: self.opening == Opening::Anywhere,
                max_moves: self.max_moves,
                ..options
            })
        };
        let mut conveyor = match (self.goal, self.window) {
            (Goal::Operators, _) => return Ok(Job::Balance(options)),
            (Goal::Cycle, _) => {
                return Ok(Job::Balance(balance::Options {
                    operators: Some(self.operators),
                    ..options
                }));
            }
            (Goal::Rebalance, _) => {
                return Ok(Job::Balance(balance::Options {
                    operators: self.operators_of_rebalance(line),
                    ..from_old_plan(options)?
                }));
            }
            (Goal::Staffing, _) => return Ok(Job::Staffing(options)),
            (Goal::Crossing, _) => return Ok(Job::Crossing(options)),
            (Goal::Risks, _) => return Ok(Job::Risks(options)),
            (Goal::Fragility, _) => return Ok(Job::Fragility(options)),
            (Goal::Simulate, _) => return Ok(Job::Simulate(self.simulation_of(from()?))),
            (Goal::Moves, _) => return Ok(Job::Moves(from_old_plan(options)?)),
            (Goal::Level, _) => {
                return Ok(Job::Level(level::Options {
                    weights: self.weights,
                    frontier: true,
                    sequence: None,
                }));
            }
            (Goal::Resequence, None) => return Ok(Job::Resequence(from()?)),
            (Goal::Resequence, Some(window)) => stoppage::conveyor_of(line, &from()?, window)?,
            (Goal::Stoppage, _) => line.conveyor.clone(),
        };
        for station in &mut conveyor {
            station.adjust(self.window, self.walk);
        }
        Ok(Job::Stoppage(stoppage::Options {
            objective: self.objective,
            sequence: None,
            conveyor: Some(conveyor),
        }))
    }
}

/// The work on one unit, weighted by demand.
pub(in crate::tui) fn mean_work(line: &Line) -> f64 {
    let work = line
        .models
        .iter()
        .enumerate()
        .map(|(m, model)| line.work(m).to_f64() * model.demand as f64);
    work.sum::<f64>() / line.total_demand().max(1) as f64
}

/// What the work alone calls for, with one walk along the line. With workers, that depends on who does it.
pub(in crate::tui) fn least_operators(line: &Line) -> Option<usize> {
    let length: Time = line.tasks.iter().map(|task| task.walk).sum();
    let work: u128 = line
        .models
        .iter()
        .enumerate()
        .map(|(m, model)| (line.work(m) + length).millionths() as u128 * u128::from(model.demand))
        .sum();
    let room = line.cycle_time().ok()?.millionths() as u128 * u128::from(line.total_demand());
    (room > 0 && !line.has_workers()).then(|| (work.div_ceil(room) as usize).max(1))
}
