//! The line with someone away or someone trained, and what is known of its shortest cycle.

use super::Skill;
use crate::balance::conflicts::{self, Conditions};
use crate::balance::goals::{self, Best, Question};
use crate::balance::known::offer_best;
use crate::balance::one_sided::OneSided;
use crate::balance::problem::Problem;
use crate::balance::{Balance, Bound, Options, Plan, evaluate};
use crate::error::{ErrorKind, Result};
use crate::line::{Line, Time};
use crate::search::Search;

pub(super) struct Case {
    pub absent: Option<String>,
    pub training: Option<Skill>,
    pub best: Option<Balance>,
    /// No cycle is shorter; `i64::MAX` if there is no plan.
    pub bound: i64,
}

impl Case {
    pub fn new(absent: Option<String>, training: Option<Skill>) -> Self {
        Self {
            absent,
            training,
            best: None,
            bound: 0,
        }
    }

    /// `i64::MAX` while it has no plan.
    pub fn cycle_time(&self) -> i64 {
        (self.best.as_ref()).map_or(i64::MAX, |it| it.plan.cycle_time.millionths())
    }

    pub fn is_settled(&self) -> bool {
        self.bound >= self.cycle_time()
    }

    /// Its plan, which claims only the bound.
    pub fn row(&self) -> Option<Balance> {
        let best = self.best.clone()?;
        Some(Balance {
            bound: Some(Bound::CycleTime(Time::from_millionths(self.bound))),
            optimal: false,
            run: None,
            ..best
        })
    }
}

pub(super) struct Prober<'a> {
    pub search: &'a Search,
    pub line: &'a Line,
    pub options: Options,
    pub memory: usize,
}

impl Prober<'_> {
    fn line_of(&self, case: &Case) -> Line {
        let trained = case.training.as_ref().map(|it| it.added_to(self.line));
        let mut line = trained.unwrap_or_else(|| self.line.clone());
        for worker in &mut line.workers {
            worker.absent |= case.absent.as_ref() == Some(&worker.name);
        }
        line
    }

    /// Searches until this share of the budget is used, from the case's plan or the `hint`. A case that
    /// `must_run` takes what it needs for a first plan, and fails without one.
    pub fn solve(
        &self,
        case: &mut Case,
        hint: Option<&Balance>,
        until: f64,
        must_run: bool,
    ) -> Result<()> {
        self.adopt(case, hint);
        // Setting a search up takes long on a large line.
        if case.is_settled() || (!must_run && self.search.is_halted()) {
            return Ok(());
        }
        match self.search(case, until, must_run) {
            Err(error) if must_run || error.kind() == ErrorKind::Internal => return Err(error),
            Err(error) if error.kind() == ErrorKind::Impossible => case.bound = i64::MAX,
            _ => {}
        }
        Ok(())
    }

    fn search(&self, case: &mut Case, until: f64, must_run: bool) -> Result<()> {
        let line = self.line_of(case);
        let problem = Problem::new(&line, &self.options)?;
        let operators = line
            .present()
            .count()
            .min(self.options.operators.unwrap_or(usize::MAX));
        problem.check_memory(operators.min(problem.tasks()), self.memory)?;
        let conditions = Conditions {
            most_operators: Some(operators),
            ..Conditions::default()
        };
        conflicts::check(&line, conditions)?;
        let balancer = OneSided::new(&problem);
        let best = Best::new(
            &balancer,
            self.search,
            Question::ShortestCycle { operators },
        );
        best.raise_least_cycle_time(case.bound);
        offer_best(
            &best,
            case.best.as_ref().map(|it| it.plan.clone()).as_slice(),
        );
        if must_run && case.best.is_none() {
            goals::any_plan(&best)?;
        }
        let outcome = goals::shortest_cycle(&best, operators, until);
        case.bound = case.bound.max(best.least_cycle_time());
        outcome?;
        let found = best.preview().transpose()?;
        case.best = found.or(case.best.take());
        Ok(())
    }

    /// Takes another case's plan, if it is better and holds here too.
    pub fn adopt(&self, case: &mut Case, other: Option<&Balance>) {
        let is_better = |it: &&Balance| it.plan.cycle_time.millionths() < case.cycle_time();
        let Some(other) = other.filter(is_better) else {
            return;
        };
        if (case.absent.as_ref()).is_some_and(|it| other.plan.station_of_worker(it).is_some()) {
            return;
        }
        let line = self.line_of(case);
        let plan = Plan {
            absent: line.absent(),
            ..other.plan.clone()
        };
        if let Ok(evaluation) = evaluate(&line, &plan)
            && evaluation.violations.is_empty()
        {
            case.best = Some(Balance {
                plan,
                metrics: evaluation.metrics,
                ..other.clone()
            });
        }
    }
}
