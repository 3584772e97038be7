//! Scholl's `.IN2` format: the number of tasks, a time for each, then arcs up to `-1,-1`.

use super::Loaded;
use crate::error::{Error, Result, refuse};
use crate::line::text::excerpt;
use crate::line::{Model, Task, Time, limits};

pub(super) fn read(text: &str) -> Result<Loaded> {
    let mut rows = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, row): &(usize, _)| !row.is_empty());
    let Some((number, first)) = rows.next() else {
        refuse!("the file is empty")
    };
    let Ok(count) = first.parse::<usize>() else {
        refuse!(
            "line {number}: \"{}\" is not a number of tasks",
            excerpt(first)
        )
    };
    limits::within(count, limits::TASKS, "tasks")?;
    let mut loaded = Loaded::default();
    for id in 1..=count {
        let Some((number, row)) = rows.next() else {
            refuse!(
                "the file promises {count} task times, but ends after {}",
                id - 1
            )
        };
        let time: Time = row.parse().map_err(|error: Error| {
            error.at(format!("line {number}, the time of task {id} of {count}"))
        })?;
        loaded.line.tasks.push(Task::new(id.to_string(), [time]));
        loaded.origins.push(format!("line {number}"));
    }
    for (number, row) in rows {
        let ends: Vec<_> = row
            .split([',', ' ', '\t'])
            .filter(|end| !end.is_empty())
            .take(3)
            .map(str::parse::<i64>)
            .collect();
        match ends[..] {
            [Ok(-1), Ok(-1), ..] => break,
            [Ok(earlier), Ok(later)]
                if [earlier, later]
                    .iter()
                    .all(|end| (1..=count as i64).contains(end)) =>
            {
                loaded.line.tasks[later as usize - 1]
                    .after
                    .push(earlier.to_string());
            }
            _ => {
                refuse!(
                    "line {number}: \"{}\" should be two task numbers from 1 to {count}, \
                     such as 1,2",
                    excerpt(row)
                )
            }
        }
    }
    loaded.line.models = vec![Model::new("A", 1)];
    Ok(loaded)
}
