//! Plans from earlier runs, as a start for a new one.

use super::goals::{Best, Question, Representation};
use super::{Evaluation, Plan, evaluate, rules};
use crate::line::Time;

/// Offers the plan that answers the question best, of those that are still valid.
pub(super) fn offer_best<B: Representation>(best: &Best<B>, plans: &[Plan]) {
    let rank = |plan: &Plan| {
        let operators: usize = plan.stations.iter().map(|station| station.operators).sum();
        match best.question {
            Question::FewestOperators { cycle_time } => {
                let takt = Time::from_millionths(cycle_time);
                (plan.cycle_time <= takt).then_some((takt, operators))
            }
            Question::ShortestCycle { operators: most } => {
                (operators <= most).then_some((plan.cycle_time, operators))
            }
        }
    };
    let mut ranked: Vec<_> = plans
        .iter()
        .filter_map(|plan| Some((rank(plan)?, plan)))
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    for ((cycle_time, _), plan) in ranked {
        if let Some(solution) = adopt(best.balancer, plan, cycle_time) {
            best.offer(cycle_time.millionths(), &solution);
            return;
        }
    }
}

/// The plan as a solution at this cycle time, if it is valid there. It may have been made for
/// another layout, demand or load rule, or before the line was edited.
pub(super) fn adopt<B: Representation>(
    balancer: &B,
    plan: &Plan,
    cycle_time: Time,
) -> Option<B::Solution> {
    let problem = balancer.problem();
    let sequence = problem.sequence_like(Some(plan));
    let mut plan = Plan {
        stations: plan.stations.clone(),
        positions: plan.positions,
        ..problem.empty_plan(cycle_time.millionths(), &sequence)
    };
    let loads = Evaluation::of(problem.line, &plan).ok()?;
    rules::assign_crews(problem.line, &mut plan, &loads);
    let is_valid =
        |plan: &Plan| evaluate(problem.line, plan).is_ok_and(|e| e.violations.is_empty());
    let solution = is_valid(&plan)
        .then(|| balancer.solution(&plan))
        .flatten()?;
    is_valid(&balancer.plan(cycle_time.millionths(), &solution)).then_some(solution)
}
