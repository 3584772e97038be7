//! A result, with the line and the settings that it came from.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::document::Document;
use super::setup::Setup;
use crate::balance::simulation::Simulation;
use crate::balance::{Balance, Bound, Evaluation, LoadRule, Plan, current_balance, evaluate};
use crate::error::{Result, refuse};
use crate::files::SavedPlan;
use crate::files::orders::LaunchList;
use crate::line::text::{counted, decimal};
use crate::line::{Digest, Line, Mix, Model, Pace};
use crate::report::{self, standing::Change};
use crate::search::Settings;
use crate::sequence::level::{self, Level, Weights};
use crate::sequence::stoppage::{self, Timeline};
use crate::sequence::with_frozen_first;
use crate::solve::Outcome;

/// What a search was given.
#[derive(Clone)]
pub(in crate::tui) struct Origin {
    pub number: usize,
    /// The line as it was being edited, and as the setup changed it for this run.
    pub document: Arc<Line>,
    pub line: Arc<Line>,
    /// The digest of `document`; `None` if the result was made for some other line.
    pub made_for: Option<Digest>,
    pub setup: Setup,
    /// The name of the figure that the run's curve follows.
    pub figure: &'static str,
}

/// Where a result comes from.
#[derive(Clone)]
pub(in crate::tui) enum Source {
    Search,
    Hand,
    /// The line's current plan, which is made anew after each edit.
    Today,
    Saved(SavedPlan),
    /// A result's own file.
    File,
}

pub(in crate::tui) struct Record {
    pub origin: Rc<Origin>,
    pub outcome: Outcome,
    pub source: Source,
    /// The best figure against seconds.
    pub curve: Vec<(f64, f64)>,
    /// These follow from the outcome, and are worked out when they are first needed.
    evaluation: OnceCell<Option<Evaluation>>,
    change: OnceCell<Option<Change>>,
    launch_list: OnceCell<Result<LaunchList>>,
    timeline: OnceCell<Result<Timeline>>,
    starting_timeline: OnceCell<Result<Timeline>>,
}

impl Record {
    pub fn new(origin: Rc<Origin>, outcome: Outcome) -> Self {
        Self {
            origin,
            outcome,
            source: Source::Search,
            curve: Vec::new(),
            evaluation: OnceCell::new(),
            change: OnceCell::new(),
            launch_list: OnceCell::new(),
            timeline: OnceCell::new(),
            starting_timeline: OnceCell::new(),
        }
    }

    /// A result that was not made here, on the document's line under the result's own conditions.
    /// It has no number yet.
    pub fn given(document: &Document, setup: &Setup, outcome: Outcome, source: Source) -> Self {
        let mut line = document.line().clone();
        if let Outcome::Balance(balance) = &outcome
            && !matches!(source, Source::Today)
        {
            take_conditions(Arc::make_mut(&mut line), balance);
        }
        let mut setup = setup.clone();
        setup.settings.parameters.clear();
        (setup.from, setup.day) = (None, None);
        let origin = Origin {
            number: 0,
            document: document.line().clone(),
            line,
            made_for: Some(document.digest()),
            setup,
            figure: "",
        };
        Self {
            source,
            ..Self::new(Rc::new(origin), outcome)
        }
    }

    pub fn today(document: &Document, setup: &Setup) -> Result<Self> {
        let outcome = Outcome::Balance(current_balance(document.line())?);
        Ok(Self::given(document, setup, outcome, Source::Today))
    }

    pub fn reopened(document: &Document, setup: &Setup, plan: &SavedPlan) -> Result<Self> {
        let reopened = plan.reopen(document.line())?;
        let source = Source::Saved(plan.clone());
        let mut record = Self::given(document, setup, reopened.outcome, source);
        if reopened.is_stale {
            Rc::make_mut(&mut record.origin).made_for = None;
        }
        Ok(record)
    }

    /// Another result on the same line.
    pub fn with(&self, outcome: Outcome, by_hand: bool) -> Self {
        Self {
            source: if by_hand {
                Source::Hand
            } else {
                Source::Search
            },
            ..Self::new(self.origin.clone(), outcome)
        }
    }

    pub fn line(&self) -> &Line {
        &self.origin.line
    }

    pub fn is_by_hand(&self) -> bool {
        matches!(self.source, Source::Hand)
    }

    pub fn is_today(&self) -> bool {
        matches!(self.source, Source::Today)
    }

    /// Whether it was last brought up to date with this very version of the line.
    pub fn is_on(&self, document: &Document) -> bool {
        Arc::ptr_eq(&self.origin.document, document.line())
    }

    /// Today's plan is stale only while the line has a fault that keeps it from being made anew.
    pub fn is_stale(&self, document: &Document) -> bool {
        self.origin.made_for != Some(document.digest())
            || (self.is_today() && !self.is_on(document))
    }

    /// Whether the saved plan is this result.
    pub fn is_saved_as(&self, plan: &SavedPlan) -> bool {
        match &self.source {
            Source::Saved(own) => Arc::ptr_eq(&own.outcome, &plan.outcome),
            _ => plan.made_for == self.origin.made_for && *plan.outcome == self.outcome,
        }
    }

    pub fn saved_as(&self, name: String) -> SavedPlan {
        match &self.source {
            Source::Saved(plan) => SavedPlan {
                name,
                ..plan.clone()
            },
            _ => SavedPlan {
                name,
                made_for: self.origin.made_for,
                outcome: Arc::new(self.outcome.clone()),
            },
        }
    }

    pub fn balance(&self) -> Option<&Balance> {
        if let Outcome::Balance(balance) = &self.outcome {
            Some(balance)
        } else {
            None
        }
    }

    pub fn simulation(&self) -> Option<&Simulation> {
        if let Outcome::Simulation(simulation) = &self.outcome {
            Some(simulation)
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

    /// Before and after, if the plan replaces another.
    pub fn change(&self) -> Option<&Change> {
        let of_balance = || Change::of(self.line(), self.balance()?);
        self.change.get_or_init(of_balance).as_ref()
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
            Outcome::Simulation(result) => Some((&result.plan.sequence, &self.line().models)),
            Outcome::Staffing(_)
            | Outcome::Moves(_)
            | Outcome::Crossing(_)
            | Outcome::Risks(_)
            | Outcome::Fragility(_) => None,
        }
    }

    pub fn launch_list(&self) -> Result<&LaunchList> {
        let list = self
            .launch_list
            .get_or_init(|| match self.origin.setup.day_in_force() {
                Some(day) => day.launch_list(self.line(), &self.outcome),
                None => refuse!("this result is not for a list of orders"),
            });
        list.as_ref().map_err(Clone::clone)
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
                        let order =
                            with_frozen_first(&mix, &result.frozen, &mix.named(&mix.batched()))?;
                        Timeline::of_conveyor(line, result, &order)
                    }
                    (Outcome::Balance(balance), Some(plan)) if balance.start.is_some() => {
                        let mut plan = stoppage::starting_plan(line, plan)?;
                        let mix = Mix::whole(&plan.demand)?;
                        plan.sequence = with_frozen_first(&mix, &balance.frozen, &plan.sequence)?;
                        Timeline::of_plan(line, &plan)
                    }
                    (Outcome::Balance(balance), None) if balance.start.is_some() => {
                        refuse!("the order that the search started from was not saved with it")
                    }
                    (Outcome::Balance(_), _) => refuse!(
                        "this plan was not re-sequenced, so it has no starting order; \
                 w orders today's demand on it"
                    ),
                    _ => refuse!("this result has no timeline"),
                });
        timeline.as_ref().map_err(Clone::clone)
    }

    /// The result on another version of the line, for which it holds as well. The run's own
    /// layout, pace and demand stay.
    pub fn carried_to(&self, document: &Arc<Line>, digest: Digest) -> Self {
        let old = self.line();
        let mut line = document.clone();
        if (old.layout, old.pace, &old.models) != (line.layout, line.pace, &line.models) {
            let line = Arc::make_mut(&mut line);
            (line.layout, line.pace) = (old.layout, old.pace);
            line.models.clone_from(&old.models);
        }
        let origin = Origin {
            document: document.clone(),
            line,
            made_for: Some(digest),
            ..Origin::clone(&self.origin)
        };
        let source = match &self.source {
            // What is saved was made for the other line.
            Source::Saved(_) | Source::File if self.origin.made_for != Some(digest) => {
                Source::Search
            }
            source => source.clone(),
        };
        Self {
            source,
            curve: self.curve.clone(),
            ..Self::new(Rc::new(origin), self.outcome.clone())
        }
    }

    /// The same result with no one's name in it, for a report.
    pub fn nameless(&self) -> Self {
        let (line, outcome) = report::nameless(self.line(), &self.outcome);
        let origin = Origin {
            line: Arc::new(line),
            ..Origin::clone(&self.origin)
        };
        Self::new(Rc::new(origin), outcome)
    }

    /// The same result under another launch order.
    pub fn reordered(&self, sequence: Vec<String>) -> Result<Outcome> {
        let frozen = self.outcome.frozen().to_vec();
        if !sequence.starts_with(&frozen) {
            refuse!(
                "the first {} have started, and stay as they are",
                counted(frozen.len(), "unit")
            );
        }
        let settings = Settings {
            frozen,
            ..Settings::default()
        };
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
                    frozen: settings.frozen,
                    ..Balance::unproved(plan, evaluation.metrics)
                })
            }
            Outcome::Staffing(_)
            | Outcome::Moves(_)
            | Outcome::Crossing(_)
            | Outcome::Risks(_)
            | Outcome::Fragility(_)
            | Outcome::Simulation(_) => {
                refuse!("this result has no order of its own")
            }
        })
    }

    /// The method, and the parameters that were changed.
    pub fn method(&self) -> String {
        let Some(run) = self.outcome.run().filter(|_| !self.is_by_hand()) else {
            return if self.is_by_hand() {
                "by hand"
            } else {
                "given"
            }
            .into();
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

/// Gives the line the layout, the crossing, the risk, the demand and the takt that the plan was made for.
pub(in crate::tui) fn take_conditions(line: &mut Line, balance: &Balance) {
    let plan = &balance.plan;
    line.layout = plan.layout;
    if plan.crossing != line.plan_crossing() {
        line.crossing = plan.crossing.or(line.crossing);
    }
    (line.variation, line.risk) = (plan.variation_on(line), plan.risk_on(line));
    if let Ok(models) = line.with_demand(&plan.demand) {
        line.models = models;
    }
    let is_takt = match balance.bound {
        Some(Bound::CycleTime(_)) => false,
        _ => line.pace.is_some() || balance.run.is_some(),
    };
    if is_takt && line.cycle_time().ok() != Some(plan.cycle_time) {
        line.pace = Some(Pace::CycleTime(plan.cycle_time));
    }
}
