//! Takes a pasted table into the open line.

use rustc_hash::FxHashMap;

use super::tables::{Table, listed_ids};
use crate::error::{Result, refuse};
use crate::files::sheet::set_cell;
use crate::line::fields::{self, Column, NAME};
use crate::line::text::{counted, excerpt, listing};
use crate::line::{Layout, Line, Task, Time};

/// Returns what was done, in words.
pub(in crate::tui) fn merge(line: &mut Line, pasted: &Line) -> Result<String> {
    if line.tasks.is_empty() {
        begin(line, pasted);
        return Ok(format!("pasted {}", counted(line.tasks.len(), "task")));
    }
    let models = model_places(line, pasted)?;
    let known = line.tasks.len();
    let places = task_places(line, pasted);
    // A column that is empty throughout clears nothing.
    let columns: Vec<Column<Task>> = (fields::attributes().chain([NAME]))
        .filter(|field| pasted.tasks.iter().any(|task| field.is_set(task)))
        .map(Column::from)
        .collect();
    let has_links = pasted.tasks.iter().any(|task| !task.after.is_empty());
    let index = pasted.task_index();
    for (task, &place) in pasted.tasks.iter().zip(&places) {
        for (&time, &model) in task.times.iter().zip(&models) {
            line.tasks[place].times[model] = time;
        }
        for column in &columns {
            let text = column.text(task, &pasted.models);
            set_cell(column, &mut line.tasks[place], &text, &line.models)?;
        }
        if has_links {
            let ids = |id: &String| match index.get(id.as_str()) {
                Some(&other) => Ok(vec![line.tasks[places[other]].id.clone()]),
                None => listed_ids(line, id),
            };
            let after: Vec<_> = task.after.iter().map(ids).collect::<Result<_>>()?;
            line.tasks[place].after = after.concat();
        }
    }
    let added = line.tasks.len() - known;
    let updated = counted(pasted.tasks.len() - added, "task");
    Ok(format!("updated {updated} and added {added}"))
}

/// The line keeps the settings that the table says nothing of.
fn begin(line: &mut Line, pasted: &Line) {
    line.tasks.clone_from(&pasted.tasks);
    if (line.models.len(), pasted.models.len()) != (1, 1) || pasted.models[0].demand > 1 {
        line.models.clone_from(&pasted.models);
        line.conveyor.clone_from(&pasted.conveyor);
    }
    line.pace = pasted.pace.or(line.pace);
    line.uptime = pasted.uptime.or(line.uptime);
    line.crossing = pasted.crossing.or(line.crossing);
    line.limits.extend(pasted.limits.clone());
    if !pasted.time_unit.is_empty() {
        line.time_unit.clone_from(&pasted.time_unit);
    }
    if pasted.layout != Layout::default() {
        line.layout = pasted.layout;
    }
}

/// The line's model for each pasted one. A model with a new name is added.
fn model_places(line: &mut Line, pasted: &Line) -> Result<Vec<usize>> {
    let units = [&line.time_unit, &pasted.time_unit];
    if units.iter().all(|unit| !unit.is_empty()) && units[0] != units[1] {
        let [own, other] = units.map(|unit| excerpt(unit));
        refuse!("the line's times are in {own}, and the pasted ones in {other}");
    }
    if pasted.models.len() == 1 && line.models.len() == 1 {
        return Ok(vec![0]);
    } else if pasted.models.len() == 1 {
        refuse!(
            "the block has one time for each task, and the line has the models {}; \
             paste the times alone, under their model",
            listing(line.models.iter().map(|model| excerpt(&model.name)))
        );
    }
    let mut places = Vec::new();
    for model in &pasted.models {
        let known = line.model_index(&model.name).ok();
        let place = known.unwrap_or(line.models.len());
        if known.is_none() {
            Table::Models.insert(line, place, None)?;
            line.models[place] = model.clone();
        }
        places.push(place);
    }
    Ok(places)
}

/// The line's task for each pasted one, by its id or else by its name. A new task is added.
fn task_places(line: &mut Line, pasted: &Line) -> Vec<usize> {
    let mut by_name = FxHashMap::default();
    for (place, task) in line.tasks.iter().enumerate() {
        let entry = by_name.entry(task.name.as_str());
        entry
            .and_modify(|clash| *clash = None)
            .or_insert(Some(place));
    }
    let by_id = line.task_index();
    let find = |task: &Task| {
        let id = task.id.as_str();
        by_id.get(id).copied().or_else(|| *by_name.get(id)?)
    };
    let found: Vec<_> = pasted.tasks.iter().map(find).collect();
    let place = |(found, task): (Option<usize>, &Task)| {
        found.unwrap_or_else(|| {
            let times = vec![Time::ZERO; line.models.len()];
            line.tasks.push(Task::new(&task.id, times));
            line.tasks.len() - 1
        })
    };
    found.into_iter().zip(&pasted.tasks).map(place).collect()
}
