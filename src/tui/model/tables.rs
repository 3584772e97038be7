//! A line as five tables of text cells, and what typing into each cell does.

use crate::error::{Result, refuse};
use crate::files::sheet::{self, lists};
use crate::line::text::{excerpt, letters};
use crate::line::{ConveyorStation, Line, Model, Pace, Place, Side, Task, Time};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(in crate::tui) enum Table {
    #[default]
    Tasks,
    Models,
    Line,
    Zoning,
    Conveyor,
}

/// The rows of the Line table, each with what it means.
const SETTINGS: [(&str, &str); 7] = [
    (
        "Cycle time",
        "The time between two units (the takt). Typing it replaces the available time.",
    ),
    (
        "Available time",
        "The time in which the whole demand must be made, in the unit of the tasks; it sets the cycle time.",
    ),
    ("Layout", "u, straight, two-sided or two-sided-u."),
    (
        "Parallel stations",
        "Empty forbids them. 0 gives a task longer than the cycle the operators it needs; more adds so many.",
    ),
    ("Time unit", "A label only, such as s or min."),
    ("Name", "What the line is called."),
    ("Source", "Where the data come from."),
];

fn time(text: &str) -> Result<Time> {
    if text.is_empty() {
        Ok(Time::ZERO)
    } else {
        Time::parse_typed(text)
    }
}

fn count(text: &str, what: &str) -> Result<Option<usize>> {
    match text.parse::<u32>() {
        _ if text.is_empty() => Ok(None),
        Ok(count) => Ok(Some(count as usize)),
        Err(_) => refuse!(
            "\"{}\" is not {what}; write a whole number, or nothing",
            excerpt(text)
        ),
    }
}

/// Ids may be separated by spaces too, and typed in any letter case.
fn ids(line: &Line, text: &str) -> Vec<String> {
    let find = |id: &str| {
        let ids = || line.tasks.iter().map(|task| &task.id);
        ids()
            .find(|known| *known == id)
            .or_else(|| ids().find(|known| known.eq_ignore_ascii_case(id)))
            .cloned()
    };
    let words = |part: &str| {
        part.split_whitespace()
            .map(|word| find(word).unwrap_or_else(|| word.into()))
            .collect()
    };
    lists::split(text)
        .iter()
        .filter(|part| *part != "-")
        .flat_map(|part| find(part).map_or_else(|| words(part), |id| vec![id]))
        .collect()
}

fn lists_of_ids(line: &mut Line) -> impl Iterator<Item = &mut Vec<String>> {
    line.tasks
        .iter_mut()
        .map(|task| &mut task.after)
        .chain(&mut line.together)
        .chain(&mut line.apart)
}

fn times_of(line: &mut Line) -> impl Iterator<Item = &mut Vec<Time>> {
    line.tasks
        .iter_mut()
        .map(|task| &mut task.times)
        .chain(line.conveyor.iter_mut().map(|station| &mut station.times))
}

/// The list that holds a row of the Zoning table, and the row's place in it.
fn group(line: &mut Line, row: usize) -> (&mut Vec<Vec<String>>, usize) {
    match row.checked_sub(line.together.len()) {
        Some(place) if !line.apart.is_empty() => (&mut line.apart, place),
        _ => (&mut line.together, row),
    }
}

impl Table {
    pub const ALL: [Self; 5] = [
        Self::Tasks,
        Self::Models,
        Self::Line,
        Self::Zoning,
        Self::Conveyor,
    ];

    pub fn title(self) -> &'static str {
        ["Tasks", "Models", "Line", "Zoning", "Conveyor"][self as usize]
    }

    pub fn headers(self, line: &Line) -> Vec<&str> {
        let models = line.models.iter().map(|model| model.name.as_str());
        match self {
            Self::Tasks => ["Id", "Name"]
                .into_iter()
                .chain(models)
                .chain(["After", "Side", "Station"])
                .collect(),
            Self::Models => vec!["Model", "Demand"],
            Self::Line => vec!["Setting", "Value"],
            Self::Zoning => vec!["Rule", "Tasks"],
            Self::Conveyor => ["Station", "Window", "Walk"]
                .into_iter()
                .chain(models)
                .collect(),
        }
    }

    pub fn rows(self, line: &Line) -> usize {
        [
            line.tasks.len(),
            line.models.len(),
            SETTINGS.len(),
            line.together.len() + line.apart.len(),
            line.conveyor.len(),
        ][self as usize]
    }

    pub fn is_numeric(self, line: &Line, column: usize) -> bool {
        match self {
            Self::Tasks => (2..2 + line.models.len()).contains(&column),
            Self::Models | Self::Conveyor => column > 0,
            Self::Line | Self::Zoning => false,
        }
    }

    pub fn explanation(self, line: &Line, row: usize, column: usize) -> &'static str {
        match (self, column, column.checked_sub(2 + line.models.len())) {
            (Self::Tasks, 0, _) => "A short id. Renaming it updates whatever refers to it.",
            (Self::Tasks, 1, _) => "What the operator does; optional.",
            (Self::Tasks, _, None) => {
                "The task's time for this model; 0 if the model skips it. Add models in the Models table."
            }
            (Self::Tasks, _, Some(0)) => {
                "The ids of the tasks that must be done first, separated by commas."
            }
            (Self::Tasks, _, Some(1)) => "On a two-sided line: left, right, or empty for either.",
            (Self::Tasks, ..) => {
                "The number of the station to which the task is fixed; empty leaves it free."
            }
            (Self::Models, 0, _) => "A product variant. Each gets a column of times.",
            (Self::Models, ..) => "Units to make. A model with none takes no part in a solve.",
            (Self::Line, ..) => SETTINGS[row].1,
            (Self::Zoning, 0, _) => {
                "together: the tasks share a station. apart: no two of them do."
            }
            (Self::Zoning, ..) => "The ids of the tasks, separated by commas.",
            (Self::Conveyor, 0, _) => {
                "A station of a moving conveyor, in flow order. Only line stoppage needs these."
            }
            (Self::Conveyor, 1, _) => {
                "How long a unit takes to pass through: the station's length ÷ the belt's speed."
            }
            (Self::Conveyor, 2, _) => "How long the worker takes to walk back to the next unit.",
            (Self::Conveyor, ..) => "The station's work on this model.",
        }
    }

    pub fn text(self, line: &Line, row: usize, column: usize) -> String {
        let optional =
            |count: Option<usize>| count.map(|count| count.to_string()).unwrap_or_default();
        match (self, column) {
            _ if row >= self.rows(line) => String::new(),
            (Self::Tasks, 0) => line.tasks[row].id.clone(),
            (Self::Tasks, 1) => line.tasks[row].name.clone(),
            (Self::Tasks, _) => match (&line.tasks[row], column.checked_sub(2 + line.models.len()))
            {
                (task, None) => task.time(column - 2).to_string(),
                (task, Some(0)) => lists::join(&task.after),
                (task, Some(1)) => Some(task.side)
                    .filter(|&side| side != Side::Either)
                    .map(|side| side.to_string())
                    .unwrap_or_default(),
                (task, _) => optional(task.station),
            },
            (Self::Models, 0) => line.models[row].name.clone(),
            (Self::Models, _) => line.models[row].demand.to_string(),
            (Self::Line, 0) => SETTINGS[row].0.into(),
            (Self::Line, _) => match (row, line.pace) {
                (0, Some(Pace::CycleTime(time))) | (1, Some(Pace::AvailableTime(time))) => {
                    time.to_string()
                }
                (0 | 1, _) => String::new(),
                (2, _) => line.layout.to_string(),
                (3, _) => optional(line.parallel),
                _ => [&line.time_unit, &line.name, &line.source][row - 4].clone(),
            },
            (Self::Zoning, 0) => if row < line.together.len() {
                "together"
            } else {
                "apart"
            }
            .into(),
            (Self::Zoning, _) => line
                .together
                .iter()
                .chain(&line.apart)
                .nth(row)
                .map(|group| lists::join(group))
                .unwrap_or_default(),
            (Self::Conveyor, 0) => line.conveyor[row].name.clone(),
            (Self::Conveyor, 1) => line.conveyor[row].window.to_string(),
            (Self::Conveyor, 2) => line.conveyor[row].walk.to_string(),
            (Self::Conveyor, _) => line.conveyor[row].time(column - 3).to_string(),
        }
    }

    /// Types into a cell; in the row after the last, that adds a row. Returns the row, which only a change of rule moves.
    pub fn set(self, line: &mut Line, row: usize, column: usize, text: &str) -> Result<usize> {
        let (text, is_new) = (text.trim(), row >= self.rows(line));
        if is_new && text.is_empty() {
            return Ok(row);
        } else if is_new {
            self.insert(line, row, None)?;
        }
        match (self, column) {
            (Self::Tasks, 0) => rename_task(line, row, text, !is_new)?,
            (Self::Tasks, 1) => line.tasks[row].name = text.into(),
            (Self::Tasks, _) => match column.checked_sub(2 + line.models.len()) {
                None => line.tasks[row].times[column - 2] = time(text)?,
                Some(0) => line.tasks[row].after = ids(line, text),
                Some(1) => line.tasks[row].side = sheet::side(text)?,
                Some(_) => line.tasks[row].station = count(text, "a station")?,
            },
            (Self::Models, 0) if text.is_empty() => {
                refuse!("a model needs a name; Ctrl-K deletes the row")
            }
            (Self::Models, 0) if line.model_index(text).is_ok_and(|other| other != row) => {
                refuse!("there is a model {text} already")
            }
            (Self::Models, 0) => line.models[row].name = text.into(),
            (Self::Models, _) => {
                line.models[row].demand = if text.is_empty() {
                    0
                } else {
                    Model::parse_demand(text)?
                }
            }
            (Self::Line, 0) => refuse!("type in the Value column"),
            (Self::Line, _) => set_setting(line, row, text)?,
            (Self::Zoning, 0) => return set_rule(line, row, text),
            (Self::Zoning, _) => {
                let (ids, (groups, place)) = (ids(line, text), group(line, row));
                groups[place] = ids;
            }
            (Self::Conveyor, 0) => line.conveyor[row].name = text.into(),
            (Self::Conveyor, 1) => line.conveyor[row].window = time(text)?,
            (Self::Conveyor, 2) => line.conveyor[row].walk = time(text)?,
            (Self::Conveyor, _) => line.conveyor[row].times[column - 3] = time(text)?,
        }
        Ok(row)
    }

    /// Adds a row at this place: an empty one, or a copy of another.
    pub fn insert(self, line: &mut Line, row: usize, copy_of: Option<usize>) -> Result<()> {
        let zeros = vec![Time::ZERO; line.models.len()];
        match self {
            Self::Tasks => {
                let known = line.task_index();
                let id = (line.tasks.len() + 1..usize::MAX)
                    .map(|n| n.to_string())
                    .find(|id| !known.contains_key(id.as_str()))
                    .unwrap_or_default();
                let task =
                    copy_of.map_or_else(|| Task::new("", zeros), |other| line.tasks[other].clone());
                line.tasks.insert(row, Task { id, ..task });
            }
            Self::Models => {
                let name = (0..usize::MAX)
                    .map(letters)
                    .find(|name| line.model_index(name).is_err())
                    .unwrap_or_default();
                line.models.insert(
                    row,
                    Model::new(name, copy_of.map_or(1, |other| line.models[other].demand)),
                );
                times_of(line).for_each(|times| {
                    times.insert(row, copy_of.map_or(Time::ZERO, |other| times[other]));
                });
            }
            Self::Line => refuse!("the settings are a fixed list"),
            Self::Zoning => {
                let (groups, place) = group(line, copy_of.unwrap_or(row));
                groups.insert(
                    place,
                    if copy_of.is_some() {
                        groups[place].clone()
                    } else {
                        Vec::new()
                    },
                );
            }
            Self::Conveyor => {
                let window = line
                    .conveyor
                    .last()
                    .map_or_else(|| line.cycle_time().unwrap_or_default(), |last| last.window);
                let station = copy_of.map_or_else(
                    || ConveyorStation::new("", window, zeros),
                    |other| line.conveyor[other].clone(),
                );
                line.conveyor.insert(
                    row,
                    ConveyorStation {
                        name: (line.conveyor.len() + 1).to_string(),
                        ..station
                    },
                );
            }
        }
        Ok(())
    }

    pub fn delete(self, line: &mut Line, row: usize) -> Result<()> {
        match self {
            Self::Tasks => delete_task(line, row),
            Self::Models if line.models.len() == 1 => refuse!("a line needs at least one model"),
            Self::Models => {
                line.models.remove(row);
                times_of(line).for_each(|times| _ = times.remove(row));
            }
            Self::Line => refuse!("the settings are a fixed list; Del clears a value"),
            Self::Zoning => {
                let (groups, place) = group(line, row);
                groups.remove(place);
            }
            Self::Conveyor => _ = line.conveyor.remove(row),
        }
        Ok(())
    }

    pub fn swap(self, line: &mut Line, a: usize, b: usize) -> Result<()> {
        match self {
            Self::Tasks => line.tasks.swap(a, b),
            Self::Models => {
                line.models.swap(a, b);
                times_of(line).for_each(|times| times.swap(a, b));
            }
            Self::Conveyor => line.conveyor.swap(a, b),
            Self::Line | Self::Zoning => refuse!("the order of these rows makes no difference"),
        }
        Ok(())
    }

    /// The cell at which a problem is shown.
    pub fn cell_of(line: &Line, place: Place) -> (Self, usize, usize) {
        let after = 2 + line.models.len();
        match place {
            Place::Line | Place::Pace => (
                Self::Line,
                usize::from(matches!(line.pace, Some(Pace::AvailableTime(_)))),
                1,
            ),
            Place::Parallel => (Self::Line, 3, 1),
            Place::ModelName(model) => (Self::Models, model, 0),
            Place::Demand(model) => (Self::Models, model, 1),
            Place::TaskId(task) => (Self::Tasks, task, 0),
            Place::TaskTime(task, model) => (Self::Tasks, task, 2 + model),
            Place::After(task) => (Self::Tasks, task, after),
            Place::Station(task) => (Self::Tasks, task, after + 2),
            Place::Together(group) => (Self::Zoning, group, 1),
            Place::Apart(group) => (Self::Zoning, line.together.len() + group, 1),
            Place::Window(station) => (Self::Conveyor, station, 1),
        }
    }
}

fn rename_task(line: &mut Line, row: usize, id: &str, follow: bool) -> Result<()> {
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
        lists_of_ids(line)
            .flatten()
            .filter(|listed| **listed == old)
            .for_each(|listed| *listed = id.into());
    }
    Ok(())
}

/// Its successors inherit its predecessors, so that the order of the remaining work stays as it was.
fn delete_task(line: &mut Line, row: usize) {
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
    lists_of_ids(line).for_each(|ids| ids.retain(|id| *id != gone.id));
}

fn set_setting(line: &mut Line, row: usize, text: &str) -> Result<()> {
    match row {
        0 | 1 if text.is_empty() && Table::Line.text(line, row, 1).is_empty() => {}
        0 | 1 if text.is_empty() => line.pace = None,
        0 => line.pace = Some(Pace::CycleTime(time(text)?)),
        1 => line.pace = Some(Pace::AvailableTime(time(text)?)),
        2 => line.layout = text.parse()?,
        3 => line.parallel = count(text, "a number of extra operators")?,
        _ => *[&mut line.time_unit, &mut line.name, &mut line.source][row - 4] = text.into(),
    }
    Ok(())
}

fn set_rule(line: &mut Line, row: usize, text: &str) -> Result<usize> {
    let is = |rule: &str| !text.is_empty() && rule.starts_with(&text.to_lowercase());
    if !is("together") && !is("apart") {
        refuse!(
            "\"{}\" is not a rule; write together or apart",
            excerpt(text)
        );
    }
    if is("together") == (row < line.together.len()) {
        return Ok(row);
    }
    let (groups, place) = group(line, row);
    let ids = groups.remove(place);
    if is("together") {
        &mut line.together
    } else {
        &mut line.apart
    }
    .push(ids);
    Ok(line.together.len() + if is("together") { 0 } else { line.apart.len() } - 1)
}
