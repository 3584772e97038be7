//! The People table: a row for each worker, with a cell for each task after their details.

use crate::error::{Result, refuse};
use crate::files::sheet::skills::own::{self, Detail};
use crate::line::text::excerpt;
use crate::line::{Line, Task, Time, Worker};

const FIRST_TASK: usize = 1 + Detail::ALL.len();

fn detail(column: usize) -> Option<Detail> {
    Detail::ALL.get(column.checked_sub(1)?).copied()
}

pub(in crate::tui) fn task(line: &Line, column: usize) -> Option<&Task> {
    line.tasks.get(column.checked_sub(FIRST_TASK)?)
}

pub(super) fn explanation(column: usize) -> &'static str {
    match detail(column) {
        _ if column == 0 => {
            "Someone who can stand at a station. Type a name, or paste a whole skills matrix, \
             or open one with Ctrl-O."
        }
        Some(Detail::Absent) => {
            "Type yes if they are away. T ticks the absent too, and rebalances."
        }
        Some(Detail::Efficiency) => "Their pace, as in 80%: a task takes its standard time ÷ this.",
        Some(Detail::Today) => {
            "Where they stand today, as the tasks' Today column has it. \
             Not needed where that has their name."
        }
        None => "Type yes, no, their own time, or a pace such as 80%.",
    }
}

pub(super) fn text(line: &Line, row: usize, column: usize) -> String {
    let worker = &line.workers[row];
    match (detail(column), task(line, column)) {
        (Some(detail), _) => detail.text(worker),
        (_, Some(task)) => own::skill_text(worker, task, line),
        _ => worker.name.clone(),
    }
}

pub(super) fn set(line: &mut Line, row: usize, column: usize, text: &str) -> Result<()> {
    let mut worker = line.workers[row].clone();
    match (detail(column), task(line, column)) {
        (Some(detail), _) => detail.set(&mut worker, text)?,
        (_, Some(task)) => own::set_skill(&mut worker, task, line, text)?,
        _ => return rename(line, row, text),
    }
    line.workers[row] = worker;
    Ok(())
}

/// A station that goes by their name keeps them.
fn rename(line: &mut Line, row: usize, name: &str) -> Result<()> {
    if name.is_empty() {
        refuse!("a worker needs a name; Ctrl-K deletes the row");
    } else if line.workers[row].name != name && line.worker(name).is_some() {
        refuse!("there is a worker {} already", excerpt(name));
    }
    let old = std::mem::replace(&mut line.workers[row].name, name.into()).to_lowercase();
    let labels = (line.tasks.iter_mut().map(|task| &mut task.current))
        .chain(line.workers.iter_mut().map(|worker| &mut worker.current))
        .chain(&mut line.current_order.stations);
    for label in labels.filter(|label| label.trim().to_lowercase() == old) {
        *label = name.into();
    }
    Ok(())
}

pub(super) fn insert(line: &mut Line, row: usize, copy_of: Option<usize>) {
    let mut names = (line.workers.len() + 1..usize::MAX).map(|n| format!("Worker {n}"));
    let worker = Worker {
        name: names
            .find(|name| line.worker(name).is_none())
            .unwrap_or_default(),
        current: String::new(),
        ..copy_of
            .map(|other| line.workers[other].clone())
            .unwrap_or_default()
    };
    line.workers.insert(row, worker);
}

/// Whoever cannot do a task, or has their own time for it, has the same for its copy.
pub(super) fn copy_skills(line: &mut Line, from: &str, to: &str) {
    for worker in &mut line.workers {
        if worker.cannot.contains(from) {
            worker.cannot.insert(to.into());
        }
        let times = worker.times.get(from).cloned();
        worker.times.extend(times.map(|times| (to.into(), times)));
    }
}

/// An own time of 0 would make a new model's work cost nothing, so it gets the longest of the others.
pub(super) fn time_new_model(line: &mut Line, model: usize) {
    for times in line.workers.iter_mut().flat_map(|it| it.times.values_mut()) {
        times[model] = times.iter().copied().max().unwrap_or(Time::ZERO);
    }
}
