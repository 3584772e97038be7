//! Re-evaluates a result against its line.

use super::Outcome;
use crate::balance::simulation::{self, Simulation};
use crate::balance::{
    Balance, Bound, CrossingTable, Fragility, MoveTable, RiskTable, Staffing, evaluate,
};
use crate::error::Result;
use crate::line::text::decimal;
use crate::line::{Line, Time};
use crate::search::Settings;
use crate::sequence::level::{self, Level, Weights};
use crate::sequence::stoppage::{self, Stoppage};

/// A figure may be off by this share, or by this much if it is below 1: it may have been rounded
/// to six decimals.
const TOLERANCE: f64 = 1e-6;

/// Returns the result with its true figures, and a sentence for each rule that it breaks or figure
/// that it misreports.
///
/// A figure that is not a number counts as not reported. A claim of optimality is checked only
/// against the bound. A simulation is not run again: its plan is checked, and its sums.
///
/// # Errors
/// If the line is faulty.
pub fn check(line: &Line, outcome: &Outcome) -> Result<(Outcome, Vec<String>)> {
    line.validate()?;
    let mut truth = outcome.clone();
    let mut faults = Vec::new();
    if !outcome.sequence().starts_with(outcome.frozen()) {
        faults.push("the sequence does not begin with its frozen units".into());
    }
    let verdict = match &mut truth {
        Outcome::Balance(balance) => check_balance(line, balance, &mut faults),
        Outcome::Level(level) => check_level(line, level, &mut faults),
        Outcome::Stoppage(stoppage) => check_stoppage(line, stoppage, &mut faults),
        Outcome::Staffing(Staffing { rows, .. })
        | Outcome::Moves(MoveTable { rows, .. })
        | Outcome::Crossing(CrossingTable { rows, .. })
        | Outcome::Risks(RiskTable { rows, .. }) => check_rows(line, rows, &mut faults),
        Outcome::Fragility(result) => check_fragility(line, result, &mut faults),
        Outcome::Simulation(simulation) => check_simulation(line, simulation, &mut faults),
    };
    faults.extend(verdict.err().map(|error| error.to_string()));
    Ok((truth, faults))
}

/// Each figure is a name, its reported value and its true one.
fn compare(faults: &mut Vec<String>, figures: &[(&str, f64, f64)]) {
    let wrong = figures.iter().filter(|(_, claimed, actual)| {
        (claimed - actual).abs() > TOLERANCE * actual.abs().max(1.0)
    });
    faults.extend(wrong.map(|(name, claimed, actual)| {
        format!(
            "{name} is reported as {claimed} but is {}",
            decimal(*actual, 6)
        )
    }));
}

/// A count or a time cannot be "not a number", so its largest value stands for that.
fn reported(count: usize) -> f64 {
    if count == usize::MAX {
        f64::NAN
    } else {
        count as f64
    }
}

fn check_rows(line: &Line, rows: &mut [Balance], faults: &mut Vec<String>) -> Result<()> {
    for (row, balance) in (1..).zip(rows) {
        let first = faults.len();
        check_balance(line, balance, faults)?;
        for fault in &mut faults[first..] {
            *fault = format!("row {row}: {fault}");
        }
    }
    Ok(())
}

fn check_fragility(line: &Line, result: &mut Fragility, faults: &mut Vec<String>) -> Result<()> {
    check_rows(line, &mut result.rows, faults)?;
    for training in &mut result.trainings {
        let first = faults.len();
        check_balance(
            &training.skill.added_to(line),
            &mut training.balance,
            faults,
        )?;
        for fault in &mut faults[first..] {
            *fault = format!("the training of {}: {fault}", training.skill.worker);
        }
    }
    Ok(())
}

fn check_balance(line: &Line, balance: &mut Balance, faults: &mut Vec<String>) -> Result<()> {
    let evaluation = evaluate(line, &balance.plan)?;
    faults.extend(evaluation.violations);
    let claimed = std::mem::replace(&mut balance.metrics, evaluation.metrics);
    let actual = &balance.metrics;
    let reported_time = |time: Time| match time.millionths() {
        i64::MAX => f64::NAN,
        _ => time.to_f64(),
    };
    compare(
        faults,
        &[
            (
                "stations",
                reported(claimed.stations),
                actual.stations as f64,
            ),
            (
                "operators",
                reported(claimed.operators),
                actual.operators as f64,
            ),
            ("adw", claimed.adw, actual.adw),
            ("efficiency", claimed.efficiency, actual.efficiency),
            (
                "max_idle",
                reported_time(claimed.max_idle),
                actual.max_idle.to_f64(),
            ),
            (
                "walking",
                reported_time(claimed.walking),
                actual.walking.to_f64(),
            ),
            (
                "work_in_process",
                reported(claimed.work_in_process),
                actual.work_in_process as f64,
            ),
            (
                "tool_copies",
                reported(claimed.tool_copies),
                actual.tool_copies as f64,
            ),
            (
                "overrun_risk",
                claimed.overrun_risk.unwrap_or(f64::NAN),
                actual.overrun_risk.unwrap_or(0.0),
            ),
            ("stoppage", claimed.stoppage, actual.stoppage),
            (
                "bottleneck",
                reported(claimed.bottleneck),
                actual.bottleneck as f64,
            ),
            ("min_load", claimed.min_load, actual.min_load),
            ("max_load", claimed.max_load, actual.max_load),
            (
                "smoothness_index",
                claimed.smoothness_index,
                actual.smoothness_index,
            ),
            ("free_cycle", claimed.free_cycle, actual.free_cycle),
            (
                "usage_variation",
                claimed.usage_variation,
                actual.usage_variation,
            ),
            (
                "longest_run",
                reported(claimed.longest_run),
                actual.longest_run as f64,
            ),
        ],
    );
    match (claimed.z, actual.z) {
        (Some(claimed), Some(actual)) => compare(faults, &[("z", claimed, actual)]),
        (Some(claimed), None) if !claimed.is_nan() => {
            faults.push(format!(
                "z is reported as {claimed}, but an overload leaves it undefined"
            ));
        }
        (None, Some(actual)) => faults.push(format!(
            "z is reported as undefined but is {}",
            decimal(actual, 6)
        )),
        _ => {}
    }
    let exceeded = match balance.bound {
        Some(Bound::Operators(bound)) => bound > actual.operators,
        Some(Bound::CycleTime(bound)) => bound > balance.plan.cycle_time,
        None => return Ok(()),
    };
    if exceeded {
        faults.push("the lower bound exceeds what the plan itself reaches".into());
    } else if balance.optimal && !balance.meets_bound() {
        faults.push("the plan is called optimal, but is above its bound".into());
    }
    Ok(())
}

fn check_simulation(line: &Line, result: &Simulation, faults: &mut Vec<String>) -> Result<()> {
    simulation::check_plan(line, &result.plan)?;
    let by_stations = result.stations.iter().map(|station| station.stoppage).sum();
    compare(
        faults,
        &[
            (
                "the number of stations",
                result.stations.len() as f64,
                result.plan.stations.len() as f64,
            ),
            ("the mean stoppage", result.stoppage.mean, by_stations),
        ],
    );
    Ok(())
}

fn check_level(line: &Line, result: &mut Level, faults: &mut Vec<String>) -> Result<()> {
    let demand = if line.models.is_empty() {
        result.demand.clone()
    } else {
        line.with_demand(&result.demand)?
    };
    let weights = Weights::Given(result.weights.0, result.weights.1);
    let metrics = |sequence: &[String]| {
        let options = level::Options {
            weights,
            frontier: false,
            sequence: Some(sequence.to_vec()),
        };
        level::solve(&demand, &options, &Settings::default()).map(|level| level.metrics)
    };
    let actual = metrics(&result.sequence)?;
    let claimed = std::mem::replace(&mut result.metrics, actual);
    compare(
        faults,
        &[
            (
                "usage_variation",
                claimed.usage_variation,
                actual.usage_variation,
            ),
            (
                "changeovers",
                reported(claimed.changeovers),
                actual.changeovers as f64,
            ),
            ("objective", claimed.objective, actual.objective),
        ],
    );
    for point in &result.frontier {
        if !point.sequence.starts_with(&result.frozen) {
            faults.push("a frontier point does not begin with the frozen units".into());
        }
        let actual = metrics(&point.sequence)?;
        compare(
            faults,
            &[
                (
                    "a frontier point's usage_variation",
                    point.usage_variation,
                    actual.usage_variation,
                ),
                (
                    "a frontier point's changeovers",
                    reported(point.changeovers),
                    actual.changeovers as f64,
                ),
            ],
        );
    }
    let mut points: Vec<(usize, f64)> = result
        .frontier
        .iter()
        .map(|point| (point.changeovers, point.usage_variation))
        .collect();
    points.sort_by_key(|point| point.0);
    if points
        .windows(2)
        .any(|pair| pair[0].0 == pair[1].0 || pair[0].1 <= pair[1].1)
    {
        faults.push("a frontier point is dominated by another".into());
    }
    Ok(())
}

fn check_stoppage(line: &Line, result: &mut Stoppage, faults: &mut Vec<String>) -> Result<()> {
    let options = stoppage::Options {
        objective: result.objective,
        sequence: Some(result.sequence.clone()),
        conveyor: None,
    };
    let actual = stoppage::solve(&result.line(line)?, &options, &Settings::default())?.metrics;
    let claimed = std::mem::replace(&mut result.metrics, actual);
    compare(
        faults,
        &[
            ("stoppage", claimed.stoppage, actual.stoppage),
            ("utility_work", claimed.utility_work, actual.utility_work),
            (
                "workload_deviation",
                claimed.workload_deviation,
                actual.workload_deviation,
            ),
        ],
    );
    Ok(())
}
