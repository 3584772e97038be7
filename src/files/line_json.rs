//! The line file.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use super::json::records::{self, Raw, Resolver};
use super::json::values::{ByName, Capped, Decimal, Demand, Part, Text, Whole, Word};
use super::json::workers::{self, RawWorker};
use super::result_json::{self, RawResult};
use super::{Loaded, ROUNDED, SavedPlan, json};
use crate::error::{Result, refuse};
use crate::line::limits::{CONVEYOR_STATIONS, MODELS, SAVED_PLANS, TASKS, UNITS, WORKERS};
use crate::line::text::excerpt;
use crate::line::{ConveyorStation, CurrentOrder, Layout, Line, Model, Pace, Task};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawLine {
    #[serde(default, rename = "format")]
    _format: IgnoredAny,
    name: Option<Text>,
    source: Option<Text>,
    time_unit: Option<Text>,
    layout: Option<Word<Layout>>,
    cycle_time: Option<Decimal>,
    available_time: Option<Decimal>,
    uptime: Option<Part>,
    crossing: Option<Decimal>,
    variation: Option<Part>,
    risk: Option<Part>,
    tools_per_station: Option<Whole>,
    tool_stock: Option<ByName<Whole>>,
    limits: Option<ByName<Decimal>>,
    operators: Option<Whole>,
    #[serde(default)]
    models: Capped<RawModel, MODELS>,
    #[serde(default)]
    tasks: Capped<Raw<Task>, TASKS>,
    #[serde(default)]
    together: Capped<Capped<Text, TASKS>, UNITS>,
    #[serde(default)]
    apart: Capped<Capped<Text, TASKS>, UNITS>,
    parallel: Option<RawParallel>,
    #[serde(default)]
    conveyor: Capped<Raw<ConveyorStation>, CONVEYOR_STATIONS>,
    #[serde(default)]
    workers: Capped<RawWorker, WORKERS>,
    #[serde(default)]
    current_order: RawCurrentOrder,
    #[serde(default)]
    plans: Capped<RawResult, SAVED_PLANS>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RawCurrentOrder {
    stations: Capped<Text, TASKS>,
    back: Capped<Text, TASKS>,
    tasks: Capped<Text, TASKS>,
    sequence: Capped<Text, UNITS>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawModel {
    name: Text,
    demand: Demand,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RawParallel {
    #[serde(default)]
    extra_operators: Whole,
}

pub(super) fn read(text: &str) -> Result<Loaded> {
    if let Some(kind) = json::head(text)? {
        refuse!("this is a {kind} result, not a line; give the line file here");
    }
    let raw: RawLine = json::parse(text)?;
    let models: Vec<Model> = raw
        .models
        .0
        .into_iter()
        .map(|model| Model::new(model.name.0, model.demand.0))
        .collect();
    let mut resolver = Resolver::new(&models);
    let mut time = |decimal: Decimal| decimal.noting(&mut resolver.rounded);
    let pace = match (raw.cycle_time, raw.available_time) {
        (Some(_), Some(_)) => refuse!("the file has both cycle_time and available_time; keep one"),
        (Some(cycle_time), None) => Some(Pace::CycleTime(time(cycle_time))),
        (None, available) => available.map(time).map(Pace::AvailableTime),
    };
    let crossing = raw.crossing.map(|it| it.noting(&mut resolver.rounded));
    let tool_stock = once_each(raw.tool_stock, "tool_stock", |copies| copies.0)?;
    let limits = once_each(raw.limits, "limits", |it| it.noting(&mut resolver.rounded))?;
    let tasks = resolver.tasks(raw.tasks.0)?;
    let conveyor = resolver.conveyor(raw.conveyor.0)?;
    let workers = raw
        .workers
        .0
        .into_iter()
        .map(|worker| worker.resolved(&mut resolver));
    let workers = workers.collect::<Result<_>>()?;
    let notices = Vec::from_iter(resolver.rounded.then(|| ROUNDED.into()));
    let line = Line {
        name: raw.name.unwrap_or_default().0,
        source: raw.source.unwrap_or_default().0,
        time_unit: raw.time_unit.unwrap_or_default().0,
        layout: raw.layout.map_or(Layout::U, |layout| layout.0),
        pace,
        uptime: raw.uptime.map(|share| share.0),
        crossing,
        variation: raw.variation.map(|share| share.0),
        risk: raw.risk.map(|share| share.0),
        tools_per_station: raw.tools_per_station.map(|count| count.0),
        tool_stock,
        limits,
        operators: raw.operators.map(|count| count.0),
        models,
        tasks,
        together: raw.together.0.into_iter().map(Capped::strings).collect(),
        apart: raw.apart.0.into_iter().map(Capped::strings).collect(),
        parallel: raw.parallel.map(|parallel| parallel.extra_operators.0),
        conveyor,
        workers,
        current_order: CurrentOrder {
            stations: raw.current_order.stations.strings(),
            back: raw.current_order.back.strings(),
            tasks: raw.current_order.tasks.strings(),
            sequence: raw.current_order.sequence.strings(),
        },
    };
    let plan = |(index, plan): (usize, RawResult)| {
        (plan.saved(index, &line)).map_err(|error| error.at(format!("plans[{index}]")))
    };
    let plans = raw.plans.0.into_iter().enumerate().map(plan);
    Ok(Loaded {
        plans: plans.collect::<Result<_>>()?,
        line,
        notices,
        origins: Vec::new(),
        native: true,
    })
}

fn once_each<R, T>(
    given: Option<ByName<R>>,
    field: &str,
    mut value: impl FnMut(R) -> T,
) -> Result<BTreeMap<String, T>> {
    let mut entries = BTreeMap::new();
    for (name, raw) in given.into_iter().flat_map(|given| given.0) {
        if entries.insert(name.clone(), value(raw)).is_some() {
            refuse!("{field}: \"{}\" is given twice; keep one", excerpt(&name));
        }
    }
    Ok(entries)
}

pub(crate) fn write(line: &Line, plans: &[SavedPlan]) -> String {
    let model = |model: &Model| json!({"name": model.name, "demand": model.demand});
    let if_any = |value: Value| {
        if value == "" || value.as_array().is_some_and(Vec::is_empty) {
            Value::Null
        } else {
            value
        }
    };
    let (cycle_time, available) = match line.pace {
        Some(Pace::CycleTime(time)) => (Some(time), None),
        Some(Pace::AvailableTime(time)) => (None, Some(time)),
        None => (None, None),
    };
    let order = &line.current_order;
    let current_order = json::without_nulls(json!({
        "stations": if_any(json!(order.stations)),
        "back": if_any(json!(order.back)),
        "tasks": if_any(json!(order.tasks)),
        "sequence": if_any(json!(order.sequence)),
    }));
    json::layout(&json::without_nulls(json!({
        "format": json::FORMAT,
        "name": if_any(json!(line.name)),
        "source": if_any(json!(line.source)),
        "time_unit": if_any(json!(line.time_unit)),
        "layout": line.layout.to_string(),
        "cycle_time": cycle_time.map(json::time),
        "available_time": available.map(json::time),
        "uptime": line.uptime.map(json::share),
        "crossing": line.crossing.map(json::time),
        "variation": line.variation.map(json::share),
        "risk": line.risk.map(json::share),
        "tools_per_station": line.tools_per_station,
        "tool_stock": (!line.tool_stock.is_empty()).then_some(&line.tool_stock),
        "limits": (!line.limits.is_empty()).then(|| json::amounts(&line.limits)),
        "operators": line.operators,
        "models": line.models.iter().map(model).collect::<Value>(),
        "tasks": if_any(records::write(&line.tasks, &line.models)),
        "together": if_any(json!(line.together)),
        "apart": if_any(json!(line.apart)),
        "parallel": line.parallel.map(|extra| json!({"extra_operators": extra})),
        "conveyor": if_any(records::write(&line.conveyor, &line.models)),
        "workers": if_any(line.workers.iter().map(|it| workers::write(it, &line.models)).collect()),
        "current_order": (!order.is_empty()).then_some(current_order),
        "plans": if_any(plans.iter().map(result_json::saved).collect()),
    })))
}
