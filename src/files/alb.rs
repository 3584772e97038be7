//! The `.alb` format of the line-balancing literature (Otto, Otto and Scholl, 2013).

use rustc_hash::FxHashMap;

use super::{Loaded, ROUNDED, lost_parts, sheet};
use crate::error::{Error, Result, refuse};
use crate::line::fields::{AFTER, ID, Record, SIDE, TIMES};
use crate::line::text::excerpt;
use crate::line::{Layout, Line, Mix, Model, Pace, Precedence, Task, Time, limits};

/// Sections that describe the line without constraining it.
const REMARKS: [&str; 3] = [
    "order strength",
    "optimal salbp-1 value",
    "number of stations",
];

#[derive(Default)]
struct Reader {
    loaded: Loaded,
    declared: Option<usize>,
    index: FxHashMap<String, usize>,
    rounded: bool,
}

pub(super) fn read(text: &str) -> Result<Loaded> {
    let mut reader = Reader::default();
    // Times come first, whatever the order of the sections, since the others refer to tasks.
    for times_pass in [true, false] {
        let mut section = String::new();
        for (number, mut row) in (1..).zip(text.lines().map(str::trim)) {
            if let Some((title, rest)) = row.strip_prefix('<').and_then(|row| row.split_once('>')) {
                section = title.trim().to_lowercase();
                row = rest.trim();
            }
            if section == "end" {
                break;
            }
            if !row.is_empty()
                && times_pass == matches!(section.as_str(), "task times" | "number of tasks")
            {
                reader
                    .row(&section, row, number)
                    .map_err(|error| error.at(format!("line {number}")))?;
            }
        }
    }
    let Reader {
        mut loaded,
        declared,
        rounded,
        ..
    } = reader;
    match (declared, loaded.line.tasks.len()) {
        (_, 0) => refuse!("the file has no <task times>"),
        (Some(declared), found) if declared != found => {
            refuse!("<number of tasks> says {declared}, but <task times> lists {found}")
        }
        _ => {}
    }
    if !text.to_lowercase().contains("<end>") {
        loaded
            .notices
            .push("the file has no <end>; see that it was not cut short".into());
    }
    loaded.line.models = vec![Model::new("A", 1)];
    loaded.notices.extend(rounded.then(|| ROUNDED.into()));
    Ok(loaded)
}

impl Reader {
    fn time(&mut self, text: &str) -> Result<Time> {
        let (time, rounded) = if text.contains(',') {
            (Time::parse_typed(text)?, false)
        } else {
            Time::parse_rounding(text)?
        };
        self.rounded |= rounded;
        Ok(time)
    }

    fn task(&self, id: &str) -> Result<usize> {
        self.index.get(id).copied().ok_or_else(|| {
            Error::input(format!(
                "{} is no task; add it to <task times>",
                excerpt(id)
            ))
        })
    }

    fn row(&mut self, section: &str, row: &str, number: usize) -> Result<()> {
        let separates = |c: char| c.is_whitespace() || matches!(c, ',' | ':' | ';');
        let pair = || match row.split_once(separates) {
            Some((first, rest)) => Ok((first, rest.trim_start_matches(separates))),
            None => refuse!(
                "\"{}\" should be two values under <{section}>",
                excerpt(row)
            ),
        };
        match section {
            "number of tasks" => {
                let Ok(count) = row.parse() else {
                    refuse!("\"{}\" is not a number of tasks", excerpt(row))
                };
                limits::within(count, limits::TASKS, "tasks")?;
                self.declared = Some(count);
            }
            "cycle time" => self.loaded.line.pace = Some(Pace::CycleTime(self.time(row)?)),
            "task times" => {
                let (id, time) = pair()?;
                limits::within(self.index.len() + 1, limits::TASKS, "tasks")?;
                if self.index.insert(id.into(), self.index.len()).is_some() {
                    refuse!("task {} has a second time", excerpt(id));
                }
                let time = self.time(time)?;
                self.loaded.line.tasks.push(Task::new(id, [time]));
                self.loaded.origins.push(format!("line {number}"));
            }
            "precedence relations" => {
                let (earlier, later) = pair()?;
                self.task(earlier)?;
                let later = self.task(later)?;
                self.loaded.line.tasks[later].after.push(earlier.into());
            }
            "task directions" => {
                let (id, side) = pair()?;
                let task = self.task(id)?;
                let Line { tasks, models, .. } = &mut self.loaded.line;
                sheet::set_cell(&SIDE.into(), &mut tasks[task], side, models)?;
                self.loaded.line.layout = Layout::TwoSided;
            }
            _ if REMARKS.contains(&section) => {}
            "" => refuse!("\"{}\" stands before the first <section>", excerpt(row)),
            _ => refuse!(
                "taktline cannot honour the section <{}>; remove it to solve without it",
                excerpt(section)
            ),
        }
        Ok(())
    }
}

/// Tasks are numbered from 1. With several models, each task gets its demand-weighted mean time.
pub(super) fn write(line: &Line) -> Result<(Vec<u8>, Vec<String>)> {
    if line.tasks.is_empty() {
        refuse!("the .alb format holds tasks only, and this line has none");
    }
    let mix = Mix::minimum_part_set(&line.models)?;
    let mean = |task: &Task| {
        let work: i128 = mix
            .models
            .iter()
            .zip(&mix.units)
            .map(|(&m, &units)| i128::from(task.time(m).millionths()) * units as i128)
            .sum();
        Time::from_millionths(((2 * work + mix.total() as i128) / (2 * mix.total() as i128)) as i64)
    };
    let numbered = || (1..).zip(&line.tasks);
    let mut rows = vec!["<number of tasks>".into(), line.tasks.len().to_string()];
    if line.pace.is_some() {
        rows.extend(["<cycle time>".into(), line.cycle_time()?.to_string()]);
    }
    rows.push("<task times>".into());
    rows.extend(numbered().map(|(number, task): (usize, _)| format!("{number} {}", mean(task))));
    if line.layout.is_two_sided() {
        rows.push("<task directions>".into());
        rows.extend(numbered().map(|(number, task)| {
            format!("{number} {}", task.side.to_string()[..1].to_uppercase())
        }));
    }
    rows.push("<precedence relations>".into());
    for (task, successors) in Precedence::of(line).successors.iter().enumerate() {
        rows.extend(
            successors
                .iter()
                .map(|next| format!("{},{}", task + 1, next + 1)),
        );
    }
    rows.push("<end>\n".into());
    let decimals = line
        .tasks
        .iter()
        .any(|task| mean(task).to_string().contains('.'));
    Ok((rows.join("\n").into_bytes(), lost(line, decimals)))
}

/// What the format has no place for. A field of a task counts as lost unless it is named here.
fn lost(line: &Line, has_decimals: bool) -> Vec<String> {
    let is_kept = |field| {
        [ID, TIMES, AFTER].contains(&field) || (field == SIDE && line.layout.is_two_sided())
    };
    let fields = Task::FIELDS
        .iter()
        .filter(|&field| !is_kept(field))
        .map(|field| {
            (
                field.plural,
                line.tasks.iter().any(|task| field.is_set(task)),
            )
        });
    let changed = [
        (
            "the models and their demand (each task has its demand-weighted mean time)",
            line.models != [Model::new("A", 1)],
        ),
        (
            "the task ids (tasks are numbered from 1)",
            (1..)
                .zip(&line.tasks)
                .any(|(number, task)| task.id != number.to_string()),
        ),
    ];
    let settings = [
        (
            "the layout",
            matches!(line.layout, Layout::Straight | Layout::TwoSidedU),
        ),
        (
            "the available time (the cycle time is kept)",
            matches!(line.pace, Some(Pace::AvailableTime(_))),
        ),
        (
            "decimal times, for other programs (taktline reads them)",
            has_decimals,
        ),
    ];
    lost_parts(line, changed.into_iter().chain(fields).chain(settings))
}
