//! A balanced plan in today's conditions: re-sequenced as it is, or turned into a conveyor.

use super::indexing::IndexingLine;
use super::problem::Problem;
use super::{METHODS, run_method};
use crate::balance::{Balance, Evaluation, LoadRule, Plan, evaluate};
use crate::error::{Result, refuse};
use crate::line::text::excerpt;
use crate::line::{ConveyorStation, Line, Mix, Time};
use crate::search::{Link, Search, Settings};
use crate::sequence::frozen::Frozen;

/// Keeps a plan's stations, and orders the line's whole demand at the line's cycle time for the
/// least stoppage.
///
/// The result has the load rule `none`: overloads are reported, not refused.
///
/// # Errors
/// If the plan is two-sided or does not fit the line's tasks, or the settings are wrong.
pub fn resequence(line: &Line, plan: &Plan, settings: &Settings) -> Result<Balance> {
    run_on_plan(line, plan, None, settings, None)
}

/// With `given`, only evaluates that order.
pub(crate) fn run_on_plan(
    line: &Line,
    plan: &Plan,
    given: Option<&[String]>,
    settings: &Settings,
    link: Option<&Link<Balance>>,
) -> Result<Balance> {
    let search = Search::new(METHODS, settings)?;
    let mix = Mix::whole(&line.models)?;
    let frozen = Frozen::new(&mix, &settings.frozen)?;
    let mut start = starting_plan(line, plan)?;
    let first_order = frozen.put_first(&mix.number(&start.sequence)?);
    start.sequence = mix.named(&first_order);
    let evaluation = evaluate_valid(line, &start)?;
    let objective = IndexingLine::new(line, &start, &evaluation, &mix);
    let first_stoppage = evaluation.metrics.stoppage;
    // Its table of loads is large, and the search has no use for it.
    drop(evaluation);
    let describe = |sequence: &[usize], optimal: bool, searched: bool| {
        let plan = Plan {
            sequence: mix.named(sequence),
            ..start.clone()
        };
        let metrics = evaluate(line, &plan)?.metrics;
        Ok(Balance {
            optimal,
            start: Some(first_stoppage),
            frozen: settings.frozen.clone(),
            run: searched.then(|| search.record(optimal)),
            ..Balance::unproved(plan, metrics)
        })
    };
    if let Some(names) = given {
        return describe(&frozen.number(&mix, names)?, false, false);
    }
    let problem = Problem::new(&objective, &frozen, first_order, &search);
    let preview = || describe(&problem.best.fresh()?, false, true).ok();
    let optimal = search.supervise(link, preview, || run_method(&problem));
    describe(&problem.best_sequence(), optimal, true)
}

/// The plan at today's cycle time and demand: its own order repeated if that makes the demand,
/// else an even spread.
pub(crate) fn starting_plan(line: &Line, plan: &Plan) -> Result<Plan> {
    if plan.layout.is_two_sided() {
        refuse!(
            "a {} plan cannot be re-sequenced; only u and straight plans can",
            plan.layout
        );
    }
    let mix = Mix::whole(&line.models)?;
    let repeated: Vec<String> = plan
        .sequence
        .iter()
        .cycle()
        .take(mix.total())
        .cloned()
        .collect();
    Ok(Plan {
        cycle_time: line.cycle_time()?,
        load_rule: LoadRule::None,
        demand: line.models.clone(),
        sequence: if mix.number(&repeated).is_ok() {
            repeated
        } else {
            mix.named(&mix.spread())
        },
        fixed_sequence: false,
        ..plan.clone()
    })
}

/// A straight plan as a moving conveyor whose stations all have this window. Each worker walks his
/// loop between two units.
///
/// # Errors
/// If the plan has back legs, parallel stations or machines, or does not fit the line's tasks.
pub fn conveyor_of(line: &Line, plan: &Plan, window: Time) -> Result<Vec<ConveyorStation>> {
    if plan.layout.is_two_sided()
        || plan
            .stations
            .iter()
            .any(|station| !station.back.is_empty() || station.operators > 1)
    {
        refuse!(
            "only a straight plan with one operator per station can become a conveyor; leave out \
             the window"
        );
    }
    if let Some(task) = line.tasks.iter().find(|task| task.is_machine()) {
        refuse!(
            "a moving conveyor cannot leave a piece in a machine, as task {} does; leave out the \
             window",
            excerpt(&task.id)
        );
    }
    let unlimited = Plan {
        load_rule: LoadRule::None,
        ..plan.clone()
    };
    let evaluation = evaluate_valid(line, &unlimited)?;
    let station = |k: usize| {
        let (_, work) = evaluation.pieces(line, k).swap_remove(0);
        ConveyorStation {
            walk: evaluation.walking[k],
            ..ConveyorStation::new(plan.label(k), window, work)
        }
    };
    Ok((0..plan.stations.len()).map(station).collect())
}

/// Evaluates a plan that must break no rule.
fn evaluate_valid(line: &Line, plan: &Plan) -> Result<Evaluation> {
    let evaluation = evaluate(line, plan)?;
    if let Some(violation) = evaluation.violations.first() {
        refuse!(
            "the plan does not fit this line: {violation}; rebalance it first (balance --from)"
        );
    }
    Ok(evaluation)
}
