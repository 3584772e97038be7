//! Wires a line, a goal and a method together.

use super::goals::{Balancer, Best, Goal, not_found, pursue};
use super::one_sided::{self, OneSided};
use super::problem::Problem;
use super::two_sided::{self, TwoSided};
use super::{Balance, Options, Plan, evaluate};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::line::{Layout, Line};
use crate::search::{Link, Method, MethodInfo, Search, Settings};

pub(super) const AUTO: MethodInfo = MethodInfo {
    method: Method::Auto,
    summary: "Our best: bounds, beam search and annealing on all cores. Stops at a proof.",
    step: "round",
    parameters: &[],
};
pub(super) const EXACT: MethodInfo = MethodInfo {
    method: Method::Exact,
    summary: "Branch and bound on one core, with most of its time spent on the proof. For small lines.",
    step: "round",
    parameters: &[],
};

pub(crate) fn methods(layout: Layout) -> &'static [MethodInfo] {
    if layout.is_two_sided() {
        &[AUTO, two_sided::anneal::INFO, EXACT]
    } else {
        &[
            AUTO,
            one_sided::anneal::INFO,
            one_sided::genetic::INFO,
            EXACT,
        ]
    }
}

/// Balances the line and sequences its models.
///
/// # Errors
/// If the line, the options or the settings are wrong, or no plan was found.
pub fn solve(line: &Line, options: &Options, settings: &Settings) -> Result<Balance> {
    run(line, options, settings, None)
}

pub(crate) fn run(
    line: &Line,
    options: &Options,
    settings: &Settings,
    link: Option<&Link<Balance>>,
) -> Result<Balance> {
    let search = Search::new(methods(line.layout), settings)?;
    let problem = Problem::new(line, options)?;
    let goal = goal(&problem, options, settings)?;
    let method = settings.method;
    if line.layout.is_two_sided() {
        let balancer = TwoSided { problem: &problem };
        let (best, mut pareto) = (Best::new(&balancer, &search), Vec::new());
        let result = watch(&best, goal, link, || match (method, goal) {
            (Method::Anneal, Goal::FewestOperators { cycle }) => {
                pareto = two_sided::anneal::run(&best, cycle)?;
                Ok(false)
            }
            _ => pursue(&best, goal, 1.0),
        });
        return result.map(|balance| Balance { pareto, ..balance });
    }
    let balancer = OneSided::new(&problem);
    let best = Best::new(&balancer, &search);
    watch(&best, goal, link, || {
        match (method, goal) {
            (Method::Anneal, Goal::FewestOperators { cycle }) => {
                one_sided::anneal::run(&best, cycle)?;
            }
            (Method::Genetic, Goal::FewestOperators { cycle }) => {
                one_sided::genetic::run(&best, cycle)?;
            }
            _ => return pursue(&best, goal, 1.0),
        }
        Ok(best.operators_proved() && !problem.has_later_goals())
    })
}

fn goal(problem: &Problem, options: &Options, settings: &Settings) -> Result<Goal> {
    let from_a_paper = matches!(settings.method, Method::Anneal | Method::Genetic);
    if from_a_paper && options.operators.is_some() {
        refuse!(
            "the method {} cannot seek the shortest cycle for a head count; use auto or exact",
            settings.method
        );
    }
    if from_a_paper && options.from.is_some() {
        refuse!(
            "the method {} cannot rebalance with the fewest moves; use auto or exact",
            settings.method
        );
    }
    let (goal, stations) = if let Some(operators) = options.operators {
        (Goal::ShortestCycle { operators }, operators)
    } else {
        let cycle = problem.line.cycle_time()?.millionths();
        problem.check_fits(cycle)?;
        (
            Goal::FewestOperators { cycle },
            if from_a_paper {
                usize::MAX
            } else {
                2 * problem.least_operators(cycle)
            },
        )
    };
    problem.check_memory(stations.min(problem.tasks()), settings.memory)?;
    Ok(goal)
}

/// Runs a method, which tells whether it has a proof, and shows its plans on the way.
fn watch<B: Balancer>(
    best: &Best<B>,
    goal: Goal,
    link: Option<&Link<Balance>>,
    method: impl FnOnce() -> Result<bool>,
) -> Result<Balance> {
    if let Goal::FewestOperators { cycle } = goal {
        best.raise_bound(best.balancer.least_operators(cycle));
    }
    let optimal = best.search.supervise(
        link,
        || checked(best, best.fresh_plan()?, false).ok(),
        method,
    )?;
    checked(best, best.plan().ok_or_else(not_found)?, optimal)
}

/// No plan is shown to anyone before the plain evaluator has passed it.
pub(super) fn checked<B: Balancer>(best: &Best<B>, plan: Plan, optimal: bool) -> Result<Balance> {
    let problem = best.balancer.problem();
    let evaluation = evaluate(problem.line, &plan)?;
    if let Some(violation) = evaluation.violations.first() {
        return Err(Error::new(
            ErrorKind::Internal,
            format!("taktline found a faulty plan ({violation}); please report this"),
        ));
    }
    Ok(Balance {
        bound: Some(best.bound()),
        optimal,
        smoothing: Some(problem.smoothing),
        moves: problem.old_plan.map(|old| plan.moves_since(old)),
        run: Some(best.search.record(optimal)),
        ..Balance::unproved(plan, evaluation.metrics)
    })
}
