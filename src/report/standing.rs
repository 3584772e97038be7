//! How a plan stands against the takt, and how it differs from the plan before it.

use super::standard_work::limit_name;
use super::summary;
use crate::balance::{Balance, Evaluation, Metrics, Plan};
use crate::line::text::{against, approximate, decimal, excerpt};
use crate::line::{Line, Time};

/// "S3 is the bottleneck: 80 s against a takt of 60; 72% efficient".
pub(crate) fn bottleneck(line: &Line, balance: &Balance) -> String {
    let Balance { plan, metrics, .. } = balance;
    let load = against_takt(line, plan, metrics, balance.takt(line));
    let station = bottleneck_label(plan, metrics);
    let efficiency = whole_percent(efficiency(plan, metrics));
    format!("{station} is the bottleneck: {load}; {efficiency} efficient")
}

pub(crate) fn bottleneck_label(plan: &Plan, metrics: &Metrics) -> String {
    excerpt(&plan.label(metrics.bottleneck.saturating_sub(1))).into()
}

/// With several models, a load is a mean.
fn against_takt(line: &Line, plan: &Plan, metrics: &Metrics, takt: Option<Time>) -> String {
    let mean = if is_mixed(plan) { "a mean " } else { "" };
    let Some(takt) = takt else {
        return format!("{mean}{}", line.duration(metrics.max_load));
    };
    let [load, takt] = against(metrics.max_load, takt.to_f64());
    format!(
        "{mean}{} against a {} of {takt}",
        line.with_unit(load),
        limit_name(line)
    )
}

pub(crate) fn is_mixed(plan: &Plan) -> bool {
    plan.sequence.iter().any(|model| *model != plan.sequence[0])
}

/// A line cannot run faster than its bottleneck, so that sets the cycle where it is overloaded.
pub(crate) fn efficiency(plan: &Plan, metrics: &Metrics) -> f64 {
    let cycle_time = plan.cycle_time.to_f64();
    metrics.efficiency * cycle_time / cycle_time.max(metrics.max_load)
}

/// Only a line with no idle time is 100% efficient.
pub(crate) fn whole_percent(share: f64) -> String {
    let is_nearly_whole = (0.995..1.0 - 1e-9).contains(&share);
    if is_nearly_whole {
        format!("{}%", decimal((share * 1000.0).floor() / 10.0, 1))
    } else {
        format!("{}%", decimal(share * 100.0, 0))
    }
}

/// The bottleneck's load, which is never rounded down to the cycle time.
fn highest_load(line: &Line, plan: &Plan, metrics: &Metrics) -> String {
    let cycle_time = plan.cycle_time.to_f64();
    if metrics.max_load <= cycle_time {
        return line.duration(metrics.max_load);
    }
    let [load, _] = against(metrics.max_load, cycle_time);
    line.with_unit(load)
}

/// "41 to 80 s".
pub(crate) fn loads(line: &Line, plan: &Plan, metrics: &Metrics) -> String {
    let lowest = approximate(metrics.min_load);
    format!("{lowest} to {}", highest_load(line, plan, metrics))
}

/// A rebalance, as before and after.
pub(crate) struct Change {
    /// The old stations, at the new demand and cycle time.
    pub before: Plan,
    pub evaluation: Evaluation,
    /// Each figure's name, its value before, and its value after.
    pub figures: Vec<[String; 3]>,
}

impl Change {
    /// `None` unless the result replaces a plan that can still be evaluated.
    pub fn of(line: &Line, balance: &Balance) -> Option<Self> {
        let before = balance.before.as_deref()?.clone();
        let evaluation = Evaluation::of(line, &before).ok()?;
        let (span, span_name) = summary::span(line);
        let figures = |plan: &Plan, metrics: &Metrics| {
            let label = bottleneck_label(plan, metrics);
            let output = Some(span / metrics.free_cycle).filter(|units| units.is_finite());
            [
                metrics.operators.to_string(),
                output.map_or("–".into(), |units| decimal(units, 1)),
                format!("{label}, {}", highest_load(line, plan, metrics)),
                whole_percent(efficiency(plan, metrics)),
                loads(line, plan, metrics),
                line.duration(metrics.smoothness_index),
            ]
        };
        let names = [
            "Operators".into(),
            format!("Output {span_name}"),
            "Bottleneck".into(),
            "Efficiency".into(),
            "Loads".into(),
            "Smoothness index".into(),
        ];
        let values = figures(&before, &evaluation.metrics).into_iter();
        let values = values.zip(figures(&balance.plan, &balance.metrics));
        let rows = names.into_iter().zip(values);
        let mut figures: Vec<_> = rows.map(|(name, (old, new))| [name, old, new]).collect();
        if line.has_walking() {
            let [old, new] = [&evaluation.metrics, &balance.metrics]
                .map(|it| line.duration(it.walking.to_f64()));
            figures.insert(4, ["Walking".into(), old, new]);
        }
        let both = [&evaluation.metrics, &balance.metrics];
        if line.has_tools() {
            let [old, new] = both.map(|it| it.tool_copies.to_string());
            figures.push(["Tool copies".into(), old, new]);
        }
        if let [Some(old), Some(new)] = both.map(|it| it.overrun_risk.map(super::risks::chance)) {
            figures.push(["Overrun risk".into(), old, new]);
        }
        Some(Self {
            before,
            evaluation,
            figures,
        })
    }
}

/// A moved task, with its stations by their labels.
pub(crate) struct MovedTask<'a> {
    pub id: &'a str,
    pub name: &'a str,
    pub from: String,
    pub to: String,
}

/// In the order of the stations that they go to.
pub(crate) fn moved_tasks<'a>(line: &'a Line, balance: &'a Balance) -> Vec<MovedTask<'a>> {
    let index = line.task_index();
    let old = balance.before.as_deref().unwrap_or(&balance.plan);
    let moves = balance.moves.iter().flatten().map(|moved| MovedTask {
        id: &moved.id,
        name: index
            .get(moved.id.as_str())
            .map_or("", |&task| &line.tasks[task].name),
        from: old.label(moved.from.saturating_sub(1)),
        to: balance.plan.label(moved.to.saturating_sub(1)),
    });
    moves.collect()
}
