//! What each operator does, task by task.

use super::equipment;
use crate::balance::{Evaluation, Plan};
use crate::files::sheet::export::{Page, Value};
use crate::line::{Line, Task, Time};

/// A station's tasks in working order, each with its place and its time for each model,
/// and then the totals.
pub(crate) fn of_station(line: &Line, plan: &Plan, evaluation: &Evaluation, k: usize) -> Page {
    let station = &plan.stations[k];
    let models = evaluation.models();
    let placed_tasks = &evaluation.placed_tasks[k];
    let legs = station
        .front
        .iter()
        .map(|_| "front".into())
        .chain(station.back.iter().map(|_| "back".into()));
    let places = station
        .tasks
        .iter()
        .map(|task| format!("position {} {}", task.position, task.side))
        .chain(legs);
    let mut page = Page::new(
        "Work",
        ["Order", "Place", "Task", "Name"]
            .into_iter()
            .chain(models.iter().map(|&m| line.models[m].name.as_str())),
    );
    for (order, (placed, place)) in placed_tasks.iter().zip(places).enumerate() {
        let task = &line.tasks[placed.task];
        let times = models.iter().map(|&model| task.time(model).into());
        page.add(
            [
                (order + 1).into(),
                place.into(),
                task.id.as_str().into(),
                task.name.as_str().into(),
            ]
            .into_iter()
            .chain(times),
        );
    }
    let totals = models.iter().map(|&model| {
        placed_tasks
            .iter()
            .map(|placed| line.tasks[placed.task].time(model))
            .sum::<Time>()
            .into()
    });
    page.add(
        [Value::Blank, Value::Blank, "Total".into(), Value::Blank]
            .into_iter()
            .chain(totals),
    );
    add_floor_fields(&mut page, line, evaluation, k);
    page
}

/// A column for each of the fields that the line has. A walk is the one to the operator's next task.
fn add_floor_fields(sheet: &mut Page, line: &Line, evaluation: &Evaluation, k: usize) {
    let placed = &evaluation.placed_tasks[k];
    let tasks = || placed.iter().map(|placed| &line.tasks[placed.task]);
    let mut add = |header: &str, values: Vec<Value>| {
        sheet.headers.push(header.into());
        let values = values.into_iter().chain([Value::Blank]);
        (sheet.rows.iter_mut().zip(values)).for_each(|(row, value)| row.push(value));
    };
    if line.has_machines() {
        let time = |task: &Task| {
            if task.is_machine() {
                task.unattended.into()
            } else {
                Value::Blank
            }
        };
        add("Machine", tasks().map(time).collect());
    }
    if evaluation.metrics.walking > Time::ZERO {
        let walks = placed.iter().map(|placed| placed.walk);
        add(
            "Walk on",
            walks
                .chain([evaluation.walking[k]])
                .map(Value::from)
                .collect(),
        );
    }
    if line.has_value_classes() {
        let class = |task: &Task| task.value.map_or(Value::Blank, |it| it.to_string().into());
        add("Value", tasks().map(class).collect());
    }
    for name in equipment::uses(line) {
        let amount = |task: &Task| task.uses.get(name).map_or(Value::Blank, |&it| it.into());
        add(
            name,
            tasks()
                .map(amount)
                .chain([evaluation.used(line, k, name).into()])
                .collect(),
        );
    }
    if line.has_tools() {
        add(
            "Tools",
            tasks().map(|task| task.tools.join(", ").into()).collect(),
        );
    }
}

/// All work sheets in one table, without their totals.
pub(super) fn all(line: &Line, plan: &Plan, evaluation: &Evaluation) -> Page {
    let mut page = Page::new(
        "Work",
        std::iter::once("Station".into()).chain(of_station(line, plan, evaluation, 0).headers),
    );
    for k in 0..plan.stations.len() {
        let mut rows = of_station(line, plan, evaluation, k).rows;
        rows.pop();
        for row in rows {
            page.add(std::iter::once(plan.label(k).into()).chain(row));
        }
    }
    page
}
