//! The matrix as taktline writes it and as it is typed: a row for each worker, with their name and
//! details, and then a cell for each task.

use crate::error::{Result, refuse};
use crate::files::sheet::cells::{Row, Sheet};
use crate::files::sheet::export::{Page, Value};
use crate::files::sheet::field_cells::time_or_times;
use crate::files::sheet::words::{self, Meaning};
use crate::line::fields::one_time_or_each;
use crate::line::text::excerpt;
use crate::line::{EFFICIENCIES, Line, Share, Task, Time, Worker, limits};

pub(in crate::files::sheet) const PEOPLE: &str = "People";
pub(crate) const NAME: &str = "Name";
const CAN: &str = "yes";
pub(crate) const CANNOT: &str = "no";

/// What is said of a person besides their name and skills.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Absent,
    Efficiency,
    Today,
}

/// A share of the standard pace: `80%`, `80` or `0.8`.
pub(super) fn pace(text: &str) -> Result<Share> {
    let pace = Share::parse_typed(text, Share::percent(500))?;
    if !(EFFICIENCIES[0]..=EFFICIENCIES[1]).contains(&pace) {
        refuse!("a pace of {pace} is not from 1% to 1000%");
    }
    Ok(pace)
}

impl Detail {
    pub const ALL: [Self; 3] = [Self::Absent, Self::Efficiency, Self::Today];

    pub fn header(self) -> &'static str {
        match self {
            Self::Absent => "Absent",
            Self::Efficiency => "Efficiency",
            Self::Today => "Today",
        }
    }

    pub(super) fn headed(header: &str) -> Option<Self> {
        let is_place =
            words::meaning(header) == Some(Meaning::Station) || words::plain(header) == "today";
        match () {
            () if words::names_absence(header) => Some(Self::Absent),
            () if words::names_efficiency(header) => Some(Self::Efficiency),
            () => is_place.then_some(Self::Today),
        }
    }

    pub fn text(self, worker: &Worker) -> String {
        match self {
            Self::Absent => if worker.absent { "absent" } else { "" }.into(),
            Self::Efficiency => worker
                .efficiency
                .map(|it| it.to_string())
                .unwrap_or_default(),
            Self::Today => worker.current.clone(),
        }
    }

    pub fn set(self, worker: &mut Worker, text: &str) -> Result<()> {
        match self {
            Self::Absent => match words::tick(text) {
                _ if words::names_absence(text) || text == "1" => worker.absent = true,
                _ if text == "0" => worker.absent = false,
                Some(is_absent) => worker.absent = is_absent,
                None => refuse!(
                    "\"{}\" does not say if they are absent; write yes, or nothing",
                    excerpt(text)
                ),
            },
            Self::Efficiency => {
                worker.efficiency = (!words::is_no_time(text)).then(|| pace(text)).transpose()?;
            }
            Self::Today => worker.current = text.into(),
        }
        Ok(())
    }
}

pub(crate) fn skill_text(worker: &Worker, task: &Task, line: &Line) -> String {
    match worker.times.get(&task.id) {
        _ if !worker.can_do(task) => CANNOT.into(),
        Some(times) => one_time_or_each(times, &line.models),
        None => CAN.into(),
    }
}

/// The inverse of [`skill_text`]. A percentage becomes own times, and nothing is a yes.
pub(crate) fn set_skill(worker: &mut Worker, task: &Task, line: &Line, text: &str) -> Result<()> {
    worker.train(&task.id);
    match words::can_do(text) {
        _ if text.is_empty() => {}
        _ if words::is_cross(text) => refuse!("an x could mean either; write yes or no"),
        Some(true) => {}
        Some(false) => _ = worker.cannot.insert(task.id.clone()),
        None if text.ends_with('%') => worker.set_pace(task, pace(text)?),
        None if !text.contains(char::is_numeric) => {
            refuse!(
                "\"{}\" is no skill; write yes, no, a time, or a pace such as 80%",
                excerpt(text)
            )
        }
        None => {
            let times = time_or_times(text, &line.models)?;
            worker.times.insert(task.id.clone(), times);
        }
    }
    Ok(())
}

pub(crate) fn headers(line: &Line) -> impl Iterator<Item = &str> {
    let leading = std::iter::once(NAME).chain(Detail::ALL.map(Detail::header));
    leading.chain(line.tasks.iter().map(|task| task.id.as_str()))
}

pub(in crate::files::sheet) fn page(line: &Line) -> Page {
    let mut page = Page::new(PEOPLE, headers(line));
    for worker in &line.workers {
        let details = Detail::ALL.map(|detail| detail.text(worker).into());
        let skills = line.tasks.iter().map(|task| {
            let text = skill_text(worker, task, line);
            text.parse::<Time>().map_or(text.into(), Value::from)
        });
        page.add(
            std::iter::once(worker.name.as_str().into())
                .chain(details)
                .chain(skills),
        );
    }
    page
}

/// `None` if the sheet no longer has the columns that taktline gave it.
pub(in crate::files::sheet) fn read(sheet: &Sheet, line: &Line) -> Option<Result<Vec<Worker>>> {
    let (header, body) = sheet.rows.split_first().filter(|_| sheet.name == PEOPLE)?;
    let is_as_written = headers(line)
        .enumerate()
        .all(|(column, it)| header.raw(column) == it);
    let worker = |row: &Row| {
        let mut worker = Worker::new(row.raw(0));
        for column in 1..=Detail::ALL.len() + line.tasks.len() {
            let checked = row
                .cell(column)
                .map_or(Ok(()), crate::files::sheet::cells::Cell::check);
            let set = checked.and_then(|()| match Detail::ALL.get(column - 1) {
                Some(Detail::Today) => Detail::Today.set(&mut worker, row.raw(column)),
                Some(detail) => detail.set(&mut worker, row.text(column)),
                None => set_skill(
                    &mut worker,
                    &line.tasks[column - 1 - Detail::ALL.len()],
                    line,
                    row.text(column),
                ),
            });
            set.map_err(|error| error.at(row.place(column)))?;
        }
        Ok(worker)
    };
    is_as_written.then(|| {
        limits::within(body.len(), limits::WORKERS, "workers")?;
        body.iter().map(worker).collect()
    })
}
