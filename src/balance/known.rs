//! Plans from earlier runs, as a start for a new one.

use super::goals::Balancer;
use super::{Plan, evaluate, rules};
use crate::line::Time;

/// The plan as a solution at this cycle time, if it is valid there. It may have been made for
/// another layout, demand or load rule, or before the line was edited.
pub(super) fn adopt<B: Balancer>(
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
    let crews = rules::crews_needed(problem.line, &plan, &evaluate(problem.line, &plan).ok()?);
    for (station, crew) in plan.stations.iter_mut().zip(crews) {
        station.operators = crew;
    }
    let is_valid =
        |plan: &Plan| evaluate(problem.line, plan).is_ok_and(|e| e.violations.is_empty());
    let solution = is_valid(&plan)
        .then(|| balancer.solution(&plan))
        .flatten()?;
    is_valid(&balancer.plan(cycle_time.millionths(), &solution)).then_some(solution)
}
