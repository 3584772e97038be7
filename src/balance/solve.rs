//! Wires a line, a question and a method together.

use super::conflicts::{self, Conditions};
use super::diagnosis::explain;
use super::goals::{self, Balancer, Best, Question, pursue};
use super::known::offer_best;
use super::one_sided::{OneSided, published};
use super::problem::Problem;
use super::two_sided::{self, TwoSided};
use super::{Balance, Options};
use crate::error::{Result, refuse};
use crate::line::{Layout, Line};
use crate::search::{Link, Method, MethodInfo, Search, Settings, Stop};

pub(super) const AUTO: MethodInfo = MethodInfo {
    method: Method::Auto,
    summary: "Our best: bounds, beam search and annealing on all cores. Stops at a proof.",
    step: "round",
    parameters: &[],
};
pub(super) const EXACT: MethodInfo = MethodInfo {
    method: Method::Exact,
    summary: "The searches of auto on one core; on a U or straight line of up to 64 tasks, \
              more of the time goes to proving the smoothing.",
    step: "round",
    parameters: &[],
};

pub(crate) fn methods(layout: Layout) -> &'static [MethodInfo] {
    if layout.is_two_sided() {
        &[AUTO, two_sided::anneal::INFO, EXACT]
    } else {
        &[
            AUTO,
            published::anneal::INFO,
            published::genetic::INFO,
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
    let question = question(&problem, options, settings)?;
    if line.layout.is_two_sided() {
        let balancer = TwoSided { problem: &problem };
        let best = Best::new(&balancer, &search, question);
        let mut pareto = Vec::new();
        let result = watch(&best, link, || match (settings.method, question) {
            (Method::Anneal, Question::FewestOperators { cycle_time }) => {
                two_sided::anneal::run(&best, cycle_time).map(|points| pareto = points)
            }
            _ => auto(&best, options),
        });
        return result.map(|balance| Balance { pareto, ..balance });
    }
    let balancer = OneSided::new(&problem);
    let best = Best::new(&balancer, &search, question);
    let result = watch(&best, link, || match (settings.method, question) {
        (Method::Anneal, Question::FewestOperators { cycle_time }) => {
            published::anneal::run(&best, cycle_time)
        }
        (Method::Genetic, Question::FewestOperators { cycle_time }) => {
            published::genetic::run(&best, cycle_time)
        }
        _ => auto(&best, options),
    });
    result.map_err(|error| match search.record(false) {
        run if line.limits_equipment() && run.stop != Stop::Interrupted => {
            explain(error, line, options, settings, run.evaluations)
        }
        _ => error,
    })
}

/// Whether a U or a straight line has any plan, or why not.
pub(super) fn any_plan(line: &Line, options: &Options, settings: &Settings) -> Result<()> {
    let search = Search::new(methods(line.layout), settings)?;
    let problem = Problem::new(line, options)?;
    let question = question(&problem, options, settings)?;
    goals::any_plan(&Best::new(&OneSided::new(&problem), &search, question))
}

fn question(problem: &Problem, options: &Options, settings: &Settings) -> Result<Question> {
    let method = settings.method;
    let is_published = matches!(method, Method::Anneal | Method::Genetic);
    let head_count = options.head_count_on(problem.line);
    if is_published && problem.team().is_some() {
        refuse!("the method {method} cannot choose who stands where; use auto or exact");
    }
    if is_published && head_count.is_some() {
        refuse!(
            "the method {method} cannot seek the shortest cycle for a head count; \
             use auto or exact"
        );
    }
    if is_published && options.from.is_some() {
        refuse!("the method {method} cannot rebalance with the fewest moves; use auto or exact");
    }
    if is_published && options.max_run.is_some() && problem.fixed_sequence.is_none() {
        refuse!(
            "the method {method} cannot limit the runs of a model; \
             use auto or exact, or keep the level sequence"
        );
    }
    let check_memory =
        |stations: usize| problem.check_memory(stations.min(problem.tasks()), settings.memory);
    if let Some(operators) = head_count {
        check_memory(operators)?;
        let conditions = Conditions {
            most_operators: head_count,
            ..Conditions::default()
        };
        conflicts::check(problem.line, conditions)?;
        return Ok(Question::ShortestCycle { operators });
    }
    let cycle_time = problem.line.cycle_time()?.millionths();
    problem.check_fits(cycle_time)?;
    // The papers' methods start with a station for each task; a greedy plan is half full at worst.
    check_memory(if is_published {
        usize::MAX
    } else {
        2 * problem.least_operators(cycle_time)
    })?;
    Ok(Question::FewestOperators { cycle_time })
}

fn auto<B: Balancer>(best: &Best<B>, options: &Options) -> Result<()> {
    offer_best(best, &options.known);
    let mut outcome = Ok(());
    best.search.in_spells(1.0, |until| {
        outcome = pursue(best, until, 1.0);
        outcome.is_err() || best.is_optimal()
    });
    outcome
}

/// Runs a method, and shows its plans on the way.
fn watch<B: Balancer>(
    best: &Best<B>,
    link: Option<&Link<Balance>>,
    method: impl FnOnce() -> Result<()>,
) -> Result<Balance> {
    best.search
        .supervise(link, || best.preview()?.ok(), method)?;
    best.result()
}
