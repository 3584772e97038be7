//! A result, with the line and the settings that it came from.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::setup::Setup;
use crate::balance::{Balance, Evaluation, LoadRule, Plan, evaluate};
use crate::error::{Result, refuse};
use crate::line::text::decimal;
use crate::line::{Line, Mix, Model, Pace};
use crate::search::Settings;
use crate::sequence::level::{self, Level, Weights};
use crate::sequence::stoppage::{self, Timeline};
use crate::solve::Outcome;

/// What a search was given.
#[derive(Clone)]
pub(in crate::tui) struct Origin {
    pub number: usize,
    /// The line as it was being edited, and as the setup changed it for this run.
    pub document: Arc<Line>,
    pub line: Arc<Line>,
    pub setup: Setup,
    /// The name of the figure that the run's curve follows.
    pub figure: &'static str,
}

pub(in crate::tui) struct Record {
    pub origin: Rc<Origin>,
    pub outcome: Outcome,
    pub by_hand: bool,
    /// The best figure against seconds.
    pub curve: Vec<(f64, f64)>,
    /// These follow from the outcome, and are worked out when they are first needed.
    evaluation: OnceCell<Option<Evaluation>>,
    timeline: OnceCell<Result<Timeline>>,
    starting_timeline: OnceCell<Result<Timeline>>,
}

impl Record {
    pub fn new(origin: Rc<Origin>, outcome: Outcome) -> Self {
        Self {
            origin,
            outcome,
            by_hand: false,
            curve: Vec::new(),
            evaluation: OnceCell::new(),
            timeline: OnceCell::new(),
            starting_timeline: OnceCell::new(),
        }
    }

    /// Another result on the same line.
    pub fn with(&self, outcome: Outcome, by_hand: bool) -> Self {
        Self {
            by_hand,
            ..Self::new(self.origin.clone(), outcome)
        }
    }

    pub fn line(&self) -> &Line {
        &self.origin.line
    }

    pub fn is_stale(&self, line: &Arc<Line>) -> bool {
        !Arc::ptr_eq(&self.origin.document, line) && self.origin.document != *line
    }

    pub fn balance(&self) -> Option<&Balance> {
        if let Outcome::Balance(balance) = &self.outcome {
            Some(balance)
        } else {
            None
        }
    }

    pub fn plan(&self) -> Option<(&Plan, &Evaluation)> {
        let plan = &self.balance()?.plan;
        Some((
            plan,
            self.evaluation
                .get_or_init(|| Evaluation::of(self.line(), plan).ok())
                .as_ref()?,
        ))
    }

    /// The rule that a plan was solved under, even if it has since been overloaded by hand.
    pub fn rule(&self) -> LoadRule {
        self.balance()
            .map(|balance| balance.plan.load_rule)
            .filter(|&rule| rule != LoadRule::None)
            .unwrap_or(self.origin.setup.load_rule)
    }

    pub fn sequence(&self) -> Option<(&[String], &[Model])> {
        match &self.outcome {
            Outcome::Balance(balance) => Some((&balance.plan.sequence, &self.line().models)),
            Outcome::Level(level) => Some((&level.sequence, &level.demand)),
            Outcome::Stoppage(result) => Some((&result.sequence, &result.demand)),
            Outcome::Staffing(_) => None,
        }
    }

    pub fn timeline(&self) -> Result<&Timeline> {
        let timeline = self.timeline.get_or_init(|| match &self.outcome {
            Outcome::Stoppage(result) => {
                Timeline::of_conveyor(self.line(), result, &result.sequence)
            }
            Outcome::Balance(balance) => Timeline::of_plan(self.line(), &balance.plan),
            _ => refuse!("this result has no timeline"),
        });
        timeline.as_ref().map_err(Clone::clone)
    }

    /// The timeline of the order that the search started from.
    pub fn starting_timeline(&self) -> Result<&Timeline> {
        let line = self.line();
        let timeline =
            self.starting_timeline
                .get_or_init(|| match (&self.outcome, &self.origin.setup.from) {
                    (Outcome::Stoppage(result), _) => {
                        let mix = Mix::whole(&result.demand)?;
                        Timeline::of_conveyor(line, result, &mix.named(&mix.batched()))
                    }
                    (Outcome::Balance(balance), Some(plan)) if balance.start.is_some() => {
                        Timeline::of_plan(line, &stoppage::starting_plan(line, plan)?)
                    }
                    (Outcome::Balance(_), _) => refuse!(
                        "this plan was not re-sequenced, so it has no starting order; \
                 w orders today's demand on it"
                    ),
                    _ => refuse!("this result has no timeline"),
                });
        timeline.as_ref().map_err(Clone::clone)
    }

    /// The record of a plan once the document has fixed or freed one of its tasks.
    pub fn with_task_fixed(&self, mut balance: Balance, document: Arc<Line>, task: usize) -> Self {
        let station = document.tasks[task].station;
        let mut line = self.line().clone();
        line.tasks[task].station = station;
        // A freed task may allow a better plan, so what was proved no longer is.
        if station.is_none() {
            balance.optimal = false;
            balance.bound = None;
        }
        let origin = Origin {
            document,
            line: Arc::new(line),
            ..Origin::clone(&self.origin)
        };
        Self {
            by_hand: self.by_hand,
            ..Self::new(Rc::new(origin), Outcome::Balance(balance))
        }
    }

    /// The same result under another launch order.
    pub fn reordered(&self, sequence: Vec<String>) -> Result<Outcome> {
        let settings = Settings::default();
        Ok(match &self.outcome {
            Outcome::Level(old) => {
                let options = level::Options {
                    weights: Weights::Given(old.weights.0, old.weights.1),
                    frontier: false,
                    sequence: Some(sequence),
                };
                let new = level::solve(&old.demand, &options, &settings)?;
                Outcome::Level(Level {
                    frontier: old.frontier.clone(),
                    frontier_exact: old.frontier_exact,
                    ..new
                })
            }
            Outcome::Stoppage(old) => {
                let line = Line {
                    pace: Some(Pace::CycleTime(old.cycle_time)),
                    models: self.line().with_demand(&old.demand)?,
                    ..self.line().clone()
                };
                let options = stoppage::Options {
                    objective: old.objective,
                    sequence: Some(sequence),
                    conveyor: old.conveyor.clone(),
                };
                Outcome::Stoppage(stoppage::solve(&line, &options, &settings)?)
            }
            Outcome::Balance(old) => {
                let mut plan = Plan {
                    sequence,
                    load_rule: self.rule(),
                    ..old.plan.clone()
                };
                let evaluation = evaluate(self.line(), &plan)?;
                if !evaluation.violations.is_empty() {
                    plan.load_rule = LoadRule::None;
                }
                Outcome::Balance(Balance {
                    start: old.start,
                    ..Balance::unproved(plan, evaluation.metrics)
                })
            }
            Outcome::Staffing(_) => refuse!("a staffing table has no order of its own"),
        })
    }

    /// The method, and the parameters that were changed.
    pub fn method(&self) -> String {
        let Some(run) = self.outcome.run().filter(|_| !self.by_hand) else {
            return if self.by_hand { "by hand" } else { "given" }.into();
        };
        let changed = self
            .origin
            .setup
            .settings
            .parameters
            .iter()
            .map(|(name, value)| format!(" {name}={}", decimal(*value, 6)));
        format!("{}{}", run.method, changed.collect::<String>())
    }
}
