//! The Tasks table, where a change to a task reaches whatever refers to it.

use super::{TaskField, records, references};
use crate::error::{Result, refuse};
use crate::files::sheet::set_cell;
use crate::line::fields::{ID, Kind, OF_A_STUDY, Presence, Record};
use crate::line::{Line, Task};

pub(super) fn columns(line: &Line, added: &[&TaskField]) -> Vec<usize> {
    let is_shown = |field: &&TaskField| {
        field.presence != Presence::Optional
            || added.contains(field)
            || line.tasks.iter().any(|task| field.is_set(task))
    };
    let of_field = |field: &TaskField| {
        let first = records::place(&line.models, field);
        first..first + field.width(line.models.len())
    };
    Task::FIELDS
        .iter()
        .filter(is_shown)
        .flat_map(of_field)
        .collect()
}

pub(super) fn set(
    line: &mut Line,
    row: usize,
    column: usize,
    text: &str,
    is_new: bool,
) -> Result<()> {
    let column = records::column(&line.models, column);
    if column.field == ID {
        rename(line, row, text, !is_new)
    } else if let Kind::Ids(lens) = &column.field.kind {
        *(lens.get_mut)(&mut line.tasks[row]) = references::ids(line, text)?;
        Ok(())
    } else {
        let task = &mut line.tasks[row];
        let is_change = column.text(task, &line.models) != text;
        set_cell(&column, task, text, &line.models)?;
        if is_change && OF_A_STUDY.contains(&column.field) {
            task.apply_time_study(line.models.len());
        }
        Ok(())
    }
}

fn rename(line: &mut Line, row: usize, id: &str, follow: bool) -> Result<()> {
    if id.is_empty() {
        refuse!("a task needs an id; Ctrl-K deletes the row");
    }
    if let Some(other) =
        (0..line.tasks.len()).find(|&other| other != row && line.tasks[other].id == id)
    {
        refuse!("row {} has the id {id} already", other + 1);
    }
    let old = std::mem::replace(&mut line.tasks[row].id, id.into());
    if follow && line.tasks.iter().all(|task| task.id != old) {
        line.edit_id_lists(|ids| {
            for listed in ids.iter_mut().filter(|listed| **listed == old) {
                *listed = id.into();
            }
        });
    }
    Ok(())
}

/// Its successors inherit its predecessors, so that the remaining work keeps its order.
pub(super) fn delete(line: &mut Line, row: usize) {
    let gone = line.tasks.remove(row);
    if line.tasks.iter().any(|task| task.id == gone.id) {
        return;
    }
    for task in line
        .tasks
        .iter_mut()
        .filter(|task| task.after.contains(&gone.id))
    {
        let inherited: Vec<String> = gone
            .after
            .iter()
            .filter(|id| !task.after.contains(id) && **id != task.id)
            .cloned()
            .collect();
        task.after.extend(inherited);
    }
    for groups in [&mut line.together, &mut line.apart] {
        groups.retain(|group| group.len() > 2 || !group.contains(&gone.id));
    }
    line.edit_id_lists(|ids| ids.retain(|id| *id != gone.id));
}
