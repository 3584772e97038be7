//! Writes a result.

use serde_json::{Map, Value, json};

use super::simulation;
use crate::balance::{
    Balance, Bound, Fragility, Move, Placement, Plan, RiskTable, Skill, Station, Training,
};
use crate::files::SavedPlan;
use crate::files::json::{self, number, share, time, without_nulls};
use crate::line::Model;
use crate::search::Run;
use crate::sequence::level::{FrontierPoint, Level};
use crate::sequence::stoppage::Stoppage;
use crate::solve::Outcome;

/// A result as JSON, in the form that `--json` prints.
pub fn write(outcome: &Outcome) -> String {
    json::layout(&value(outcome))
}

/// The same, with the way to its line.
pub(in crate::files) fn write_with(outcome: &Outcome, line: Option<&str>) -> String {
    json::layout(&joined(value(outcome), json!({"line": line})))
}

/// A plan in a line file, which has the format's number already.
pub(in crate::files) fn saved(plan: &SavedPlan) -> Value {
    let made_for = plan.made_for.map(|digest| digest.to_string());
    let head = without_nulls(json!({"name": plan.name, "made_for": made_for}));
    let mut result = value(&plan.outcome);
    result["format"] = Value::Null;
    joined(head, result)
}

/// An object with those fields of another that have a value.
fn joined(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, without_nulls(more)) {
        object.extend(more);
    }
    object
}

fn value(outcome: &Outcome) -> Value {
    without_nulls(match outcome {
        Outcome::Balance(result) => balance(result),
        Outcome::Level(result) => level(result),
        Outcome::Stoppage(result) => stoppage(result),
        Outcome::Staffing(result) => table("staffing", &result.rows, result.run.as_ref()),
        Outcome::Moves(result) => table("moves", &result.rows, result.run.as_ref()),
        Outcome::Risks(result) => risks(result),
        Outcome::Fragility(result) => fragility(result),
        Outcome::Simulation(result) => joined(
            simulation::write(result),
            json!({"plan": plan(&result.plan), "run": result.run.as_ref().map(run)}),
        ),
        Outcome::Crossing(result) => joined(
            table("crossing", &result.rows, result.run.as_ref()),
            json!({"break_even": result.break_even().map(time)}),
        ),
    })
}

fn table(kind: &str, rows: &[Balance], search: Option<&Run>) -> Value {
    json!({
        "format": json::FORMAT,
        "kind": kind,
        "rows": rows.iter().map(balance).collect::<Value>(),
        "run": search.map(run),
    })
}

fn risks(result: &RiskTable) -> Value {
    let mut table = table("risks", &result.rows, result.run.as_ref());
    let rows = table["rows"].as_array_mut().into_iter().flatten();
    for (row, &stoppage) in rows.zip(&result.stoppage) {
        row["stoppage_per_cycle"] = number(stoppage);
    }
    table
}

fn fragility(result: &Fragility) -> Value {
    let skill = |it: &Skill| json!({"worker": it.worker, "task": it.task});
    let training = |it: &Training| joined(skill(&it.skill), json!({"plan": balance(&it.balance)}));
    joined(
        table("fragility", &result.rows, result.run.as_ref()),
        json!({
            "indispensable": result.indispensable,
            "undecided": result.undecided,
            "sole_skills": result.sole_skills.iter().map(skill).collect::<Value>(),
            "trainings": result.trainings.iter().map(training).collect::<Value>(),
        }),
    )
}

fn demand(models: &[Model]) -> Map<String, Value> {
    models
        .iter()
        .map(|model| (model.name.clone(), json!(model.demand)))
        .collect()
}

fn run(run: &Run) -> Value {
    let seconds = |seconds: f64| number((seconds * 1e6).round() / 1e6);
    json!({
        "method": run.method.to_string(),
        "seed": run.seed,
        "seconds": seconds(run.seconds),
        "best_at": seconds(run.best_at),
        "evaluations": run.evaluations,
        "stop": run.stop.to_string(),
    })
}

fn placement(task: &Placement) -> Value {
    json!({"id": task.id, "position": task.position, "side": task.side.to_string()})
}

fn moves(moves: &[Move]) -> Value {
    let entry = |task: &Move| json!({"id": task.id, "from": task.from, "to": task.to});
    moves.iter().map(entry).collect()
}

fn stations(plan: &Plan) -> Value {
    let station = |station: &Station| {
        let name = Some(&station.name).filter(|name| !name.is_empty());
        without_nulls(if plan.layout.is_two_sided() {
            json!({"name": name, "tasks": station.tasks.iter().map(placement).collect::<Value>()})
        } else {
            json!({
                "name": name,
                "worker": station.worker,
                "front": station.front,
                "back": station.back,
                "operators": station.operators,
            })
        })
    };
    plan.stations.iter().map(station).collect()
}

/// `was` is the one field that is written even if it is null.
fn stations_of(result: &Balance) -> Value {
    let mut stations = stations(&result.plan);
    let listed = stations.as_array_mut().into_iter().flatten();
    for (station, was) in listed.zip(result.was.iter().flatten()) {
        station["was"] = json!(was);
    }
    stations
}

/// Its demand and its cycle time are those of the result.
fn before(plan: &Plan) -> Value {
    json!({
        "layout": plan.layout.to_string(),
        "stations": stations(plan),
        "sequence": plan.sequence,
    })
}

/// A plan with no claims made of it.
fn plan(plan: &Plan) -> Value {
    let rest = json!({
        "demand": demand(&plan.demand),
        "stations": stations(plan),
        "sequence": plan.sequence,
        "fixed_sequence": plan.fixed_sequence.then_some(true),
    });
    joined(conditions(plan), rest)
}

fn conditions(plan: &Plan) -> Value {
    without_nulls(json!({
        "format": json::FORMAT,
        "kind": "balance",
        "layout": plan.layout.to_string(),
        "cycle_time": time(plan.cycle_time),
        "crossing": plan.crossing.map(time),
        "variation": plan.variation.map(share),
        "risk": plan.risk.map(share),
        "absent": Some(&plan.absent).filter(|names| !names.is_empty()),
        "load_rule": plan.load_rule.to_string(),
    }))
}

/// A figure that the result was read without stays out.
fn balance_metrics(result: &Balance) -> Value {
    let metrics = &result.metrics;
    let figures = json!({
        "stations": metrics.stations,
        "operators": metrics.operators,
        "z": metrics.z.map(number),
        "adw": number(metrics.adw),
        "efficiency": number(metrics.efficiency),
        "balance_delay": number(metrics.balance_delay()),
        "max_idle": time(metrics.max_idle),
        "stoppage": number(metrics.stoppage),
    });
    let loads = json!({
        "adw_per_cycle": number(result.adw_per_cycle()),
        "bottleneck": (metrics.bottleneck != usize::MAX).then_some(metrics.bottleneck),
        "min_load": number(metrics.min_load),
        "max_load": number(metrics.max_load),
        "smoothness_index": number(metrics.smoothness_index),
        "free_cycle": number(metrics.free_cycle),
        "usage_variation": number(metrics.usage_variation),
        "longest_run": (metrics.longest_run != usize::MAX).then_some(metrics.longest_run),
        "walking": (metrics.walking.millionths() != i64::MAX).then(|| time(metrics.walking)),
        "work_in_process": Some(metrics.work_in_process).filter(|&it| it != usize::MAX),
        "tool_copies": Some(metrics.tool_copies).filter(|&it| it != usize::MAX),
        "overrun_risk": metrics.overrun_risk.map(number),
    });
    joined(figures, loads)
}

fn balance(result: &Balance) -> Value {
    let plan = &result.plan;
    let two_sided = plan.layout.is_two_sided();
    let pareto = result
        .pareto
        .iter()
        .map(|&(operators, idle)| json!({"operators": operators, "max_idle": time(idle)}));
    let rest = json!({
        "smooth": result.smoothing.map(|smoothing| smoothing.to_string()),
        "demand": demand(&plan.demand),
        "positions": two_sided.then_some(plan.positions),
        "stations": stations_of(result),
        "sequence": plan.sequence,
        "fixed_sequence": plan.fixed_sequence.then_some(true),
        "max_moves": result.max_moves,
        "max_run": result.max_run,
        "metrics": balance_metrics(result),
        "bound": result.bound.map(|bound| match bound {
            Bound::Operators(operators) => json!({"operators": operators}),
            Bound::CycleTime(least) => json!({"cycle_time": time(least)}),
        }),
        "start": result.start.map(number),
        "improvement": result.improvement().map(number),
        "optimal": result.optimal,
        "frozen": (!result.frozen.is_empty()).then_some(&result.frozen),
        "moves": result.moves.as_deref().map(moves),
        "before": result.before.as_deref().map(before),
        "pareto": (!result.pareto.is_empty()).then(|| pareto.collect::<Value>()),
        "run": result.run.as_ref().map(run),
    });
    joined(conditions(plan), rest)
}

fn level(result: &Level) -> Value {
    let point = |point: &FrontierPoint| {
        json!({
            "changeovers": point.changeovers,
            "usage_variation": number(point.usage_variation),
            "sequence": point.sequence,
        })
    };
    let has_frontier = !result.frontier.is_empty();
    json!({
        "format": json::FORMAT,
        "kind": "level",
        "demand": demand(&result.demand),
        "weights": {"usage": number(result.weights.0), "changeover": number(result.weights.1)},
        "sequence": result.sequence,
        "metrics": {
            "usage_variation": number(result.metrics.usage_variation),
            "changeovers": result.metrics.changeovers,
            "objective": number(result.metrics.objective),
        },
        "optimal": result.optimal,
        "frozen": (!result.frozen.is_empty()).then_some(&result.frozen),
        "frontier": has_frontier.then(|| result.frontier.iter().map(point).collect::<Value>()),
        "frontier_exact": has_frontier.then_some(result.frontier_exact),
        "run": result.run.as_ref().map(run),
    })
}

fn stoppage(result: &Stoppage) -> Value {
    let conveyor = |stations| json::records::write(stations, &result.demand);
    json!({
        "format": json::FORMAT,
        "kind": "stoppage",
        "demand": demand(&result.demand),
        "cycle_time": time(result.cycle_time),
        "objective": result.objective.to_string(),
        "conveyor": result.conveyor.as_deref().map(conveyor),
        "sequence": result.sequence,
        "metrics": {
            "stoppage": number(result.metrics.stoppage),
            "utility_work": number(result.metrics.utility_work),
            "workload_deviation": number(result.metrics.workload_deviation),
        },
        "start": result.start.map(number),
        "improvement": result.improvement().map(number),
        "optimal": result.optimal,
        "frozen": (!result.frozen.is_empty()).then_some(&result.frozen),
        "run": result.run.as_ref().map(run),
    })
}
