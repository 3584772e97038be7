//! The fields of a task and of a conveyor station, each declared once, in [`table`].
//!
//! Files, sheets, the editor and the docs go by the table and know a field only by its [`Kind`].

mod table;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Line, Model, Share, Task, Time, list};
use crate::error::Result;

pub(crate) const ID: &Field<Task> = Field::named("id");
pub(crate) const NAME: &Field<Task> = Field::named("name");
pub(crate) const TIMES: &Field<Task> = Field::named("times");
pub(crate) const AFTER: &Field<Task> = Field::named("after");
pub(crate) const SIDE: &Field<Task> = Field::named("side");
pub(crate) const STATION: &Field<Task> = Field::named("station");
pub(crate) const CURRENT: &Field<Task> = Field::named("current");
pub(crate) const WALK: &Field<Task> = Field::named("walk");
pub(crate) const UNATTENDED: &Field<Task> = Field::named("unattended");
pub(crate) const PLACES: &Field<Task> = Field::named("places");
pub(crate) const VALUE: &Field<Task> = Field::named("value");
pub(crate) const READINGS: &Field<Task> = Field::named("readings");
pub(crate) const RATING: &Field<Task> = Field::named("rating");
pub(crate) const ALLOWANCE: &Field<Task> = Field::named("allowance");
pub(crate) const DEVIATION: &Field<Task> = Field::named("deviation");
pub(crate) const TOOLS: &Field<Task> = Field::named("tools");
pub(crate) const USES: &Field<Task> = Field::named("uses");
pub(crate) const ALLOWED_STATIONS: &Field<Task> = Field::named("allowed_stations");

/// The fields whose columns a sheet's header alone does not give away.
pub(crate) const OF_THE_FLOOR: [&Field<Task>; 11] = [
    WALK,
    UNATTENDED,
    PLACES,
    VALUE,
    READINGS,
    RATING,
    ALLOWANCE,
    DEVIATION,
    TOOLS,
    USES,
    ALLOWED_STATIONS,
];
/// The fields from which a time study works out a task's time.
pub(crate) const OF_A_STUDY: [&Field<Task>; 3] = [READINGS, RATING, ALLOWANCE];

/// The fields of a task beyond its id, name, times and predecessors.
pub(crate) fn attributes() -> impl DoubleEndedIterator<Item = &'static Field<Task>> {
    Task::FIELDS
        .iter()
        .filter(|field| ![ID, NAME, TIMES, AFTER].contains(field))
}

/// The fields that are written only where they are set.
pub(crate) fn optional<R: Record>() -> impl Iterator<Item = &'static Field<R>> {
    let is_optional = |field: &&Field<R>| field.presence == Presence::Optional;
    R::FIELDS.iter().filter(is_optional)
}

/// What a file holds as one object of a list, and a table as one row. Its default is empty.
pub(crate) trait Record: Default + 'static {
    /// What a message calls one.
    const NOUN: &str;
    /// In the order of the JSON object and of the editor's columns.
    const FIELDS: &[Field<Self>];
}

pub(crate) struct Field<R> {
    /// In JSON and in `--columns`; the same as in Rust.
    pub name: &'static str,
    /// Above its column in the editor, where room is short.
    pub title: &'static str,
    /// Above its column in the tables that taktline writes.
    pub header: &'static str,
    /// What gives its column away in other people's tables. A word with `*` matches any header
    /// that contains it; others, a whole word.
    pub words: &'static str,
    /// What a notice calls it when a format cannot hold it.
    pub plural: &'static str,
    pub kind: Kind<R>,
    pub presence: Presence,
    /// For the editor and the docs.
    pub explanation: &'static str,
}

/// When a field is read and written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    /// JSON must give it.
    Required,
    /// JSON may leave it out, but it is always written.
    Always,
    /// Tables always have its column; JSON has it only where it is set.
    Column,
    /// Written only where it is set, so that a line without it is saved as format 1 first was.
    /// Every new field is of this sort.
    Optional,
}

/// The type of a field, with the way to reach it.
pub(crate) enum Kind<R> {
    Text(Lens<R, String>),
    Time(Lens<R, Time>),
    /// A time for each model, in a column each. A record has one such field.
    Times(Lens<R, Vec<Time>>),
    /// One time for all models or a time for each, in one column. It is held as a time for each.
    TimeOrTimes(Lens<R, Vec<Time>>),
    /// Any number of times, in one column.
    Series(Lens<R, Vec<Time>>),
    /// A share, and the most that it can be. Typed without a sign, more than that is a percentage.
    Share(Lens<R, Option<Share>>, Share),
    /// A whole number, and what a message calls it: "a station number".
    Count(Lens<R, Option<usize>>, &'static str),
    /// Whole numbers, and what a message calls one.
    Counts(Lens<R, Vec<usize>>, &'static str),
    /// Task ids, which follow a task that is renamed or deleted.
    Ids(Lens<R, Vec<String>>),
    Names(Lens<R, Vec<String>>),
    /// An exact decimal for each of some names.
    Amounts(Lens<R, BTreeMap<String, Time>>),
    Word(Word<R>),
}

pub(crate) struct Lens<R, T> {
    pub get: fn(&R) -> &T,
    pub get_mut: fn(&mut R) -> &mut T,
}

/// The [`Lens`] onto the field of this name.
macro_rules! lens {
    ($field:ident) => {
        $crate::line::fields::Lens {
            get: |record| &record.$field,
            get_mut: |record| &mut record.$field,
        }
    };
}
use lens;

/// One of an enum's words. `None` stands for the default.
pub(crate) struct Word<R> {
    pub get: fn(&R) -> Option<&'static str>,
    pub set: fn(&mut R, Option<&str>) -> Result<()>,
    /// Each word, with the other ways in which a cell may spell it.
    pub spellings: &'static [(&'static str, &'static str)],
}

impl<R: Record> Field<R> {
    /// For constants, where a name that is not in the table fails to compile.
    pub const fn named(name: &str) -> &'static Self {
        let mut index = 0;
        while !R::FIELDS[index].name.eq_ignore_ascii_case(name) {
            index += 1;
        }
        &R::FIELDS[index]
    }

    /// Whether it has a column for each model.
    pub fn is_per_model(&self) -> bool {
        matches!(self.kind, Kind::Times(_))
    }

    pub fn is_set(&self, record: &R) -> bool {
        match &self.kind {
            Kind::Text(lens) => !(lens.get)(record).is_empty(),
            Kind::Time(lens) => *(lens.get)(record) != Time::ZERO,
            Kind::Times(lens) | Kind::TimeOrTimes(lens) | Kind::Series(lens) => {
                !(lens.get)(record).is_empty()
            }
            Kind::Share(lens, _) => (lens.get)(record).is_some(),
            Kind::Count(lens, _) => (lens.get)(record).is_some(),
            Kind::Counts(lens, _) => !(lens.get)(record).is_empty(),
            Kind::Ids(lens) | Kind::Names(lens) => !(lens.get)(record).is_empty(),
            Kind::Amounts(lens) => !(lens.get)(record).is_empty(),
            Kind::Word(word) => (word.get)(record).is_some(),
        }
    }

    /// What [`Self::is_in_range`] allows, for a message.
    pub fn range(&self) -> String {
        match &self.kind {
            Kind::Share(_, most) => format!("0 to {most}"),
            _ => "0 to 1,000,000,000".into(),
        }
    }

    /// Whether all the times in it are from 0 to [`Time::MAX`], and a share is within its limit.
    pub fn is_in_range(&self, record: &R) -> bool {
        let fits = |time: &Time| (Time::ZERO..=Time::MAX).contains(time);
        match &self.kind {
            Kind::Time(lens) => fits((lens.get)(record)),
            Kind::Times(lens) | Kind::TimeOrTimes(lens) | Kind::Series(lens) => {
                (lens.get)(record).iter().all(fits)
            }
            Kind::Share(lens, most) => *(lens.get)(record) <= Some(*most),
            Kind::Amounts(lens) => (lens.get)(record).values().all(fits),
            Kind::Text(_)
            | Kind::Count(..)
            | Kind::Counts(..)
            | Kind::Ids(_)
            | Kind::Names(_)
            | Kind::Word(_) => true,
        }
    }

    /// Its one column, or its column for each model.
    pub fn columns(&'static self, models: usize) -> impl Iterator<Item = Column<R>> {
        (0..self.width(models)).map(|model| Column { field: self, model })
    }

    /// How many columns it has.
    pub fn width(&self, models: usize) -> usize {
        if self.is_per_model() { models } else { 1 }
    }
}

// A field is known by its name.
impl<R> PartialEq for Field<R> {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl<R> Eq for Field<R> {}

impl<R> Hash for Field<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl<R> fmt::Debug for Field<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// A column of a table of records.
pub(crate) struct Column<R: 'static> {
    pub field: &'static Field<R>,
    /// 0 unless the field has a column for each model.
    pub model: usize,
}

impl<R: Record> From<&'static Field<R>> for Column<R> {
    fn from(field: &'static Field<R>) -> Self {
        Self { field, model: 0 }
    }
}

impl<R: Record> Column<R> {
    /// Whether the cell is left empty, rather than showing a zero.
    pub fn is_blank(&self, record: &R) -> bool {
        self.field.presence == Presence::Optional && !self.field.is_set(record)
    }

    /// The record's cell, as it would be typed.
    pub fn text(&self, record: &R, models: &[Model]) -> String {
        let time = |times: &[Time], model: usize| times.get(model).copied().unwrap_or_default();
        match &self.field.kind {
            Kind::Text(lens) => (lens.get)(record).clone(),
            Kind::Time(_) if self.is_blank(record) => String::new(),
            Kind::Time(lens) => (lens.get)(record).to_string(),
            Kind::Times(lens) => time((lens.get)(record), self.model).to_string(),
            Kind::TimeOrTimes(lens) => one_time_or_each((lens.get)(record), models),
            Kind::Series(lens) => {
                let times = (lens.get)(record).iter().map(Time::to_string);
                times.collect::<Vec<_>>().join(" ")
            }
            Kind::Share(lens, _) => list::join((lens.get)(record).iter().map(Share::to_string)),
            Kind::Count(lens, _) => list::join((lens.get)(record).iter().map(usize::to_string)),
            Kind::Counts(lens, _) => list::join((lens.get)(record).iter().map(usize::to_string)),
            Kind::Ids(lens) | Kind::Names(lens) => list::join((lens.get)(record)),
            Kind::Amounts(lens) => list::join_named((lens.get)(record)),
            Kind::Word(word) => (word.get)(record).unwrap_or_default().into(),
        }
    }
}

/// Whether a [`Kind::TimeOrTimes`] can be written as one number.
pub(crate) fn is_one_time(times: &[Time], models: &[Model]) -> bool {
    !times.is_empty() && times.len() == models.len() && times.iter().all(|&time| time == times[0])
}

/// `2.5`, or `A=2, B=3`.
pub(crate) fn one_time_or_each(times: &[Time], models: &[Model]) -> String {
    let each = |(m, model): (usize, &Model)| {
        format!(
            "{}={}",
            model.name,
            times.get(m).copied().unwrap_or_default()
        )
    };
    match times {
        [] => String::new(),
        _ if is_one_time(times, models) => times[0].to_string(),
        _ => list::join(models.iter().enumerate().map(each)),
    }
}

/// A line of text for each [`Presence::Optional`] field that is set in one of the records.
/// Who does a task today is no part of the problem, and is passed over.
pub(crate) fn optional_facts<R: Record>(records: &[R], models: &[Model]) -> Vec<String> {
    let mut facts = Vec::new();
    for (index, record) in records.iter().enumerate() {
        let is_fact = |field: &&Field<R>| field.name != CURRENT.name && field.is_set(record);
        for field in optional::<R>().filter(is_fact) {
            let text = Column::from(field).text(record, models);
            facts.push(format!("{index} {} {text}", field.name));
        }
    }
    facts
}

impl Line {
    /// Changes every list of times that is in the order of the models.
    pub(crate) fn edit_times_by_model(&mut self, mut edit: impl FnMut(&mut Vec<Time>)) {
        fn edit_all<R: Record>(records: &mut [R], edit: &mut impl FnMut(&mut Vec<Time>)) {
            for field in R::FIELDS {
                if let Kind::Times(lens) | Kind::TimeOrTimes(lens) = &field.kind {
                    for record in &mut *records {
                        if field.is_per_model() || field.is_set(record) {
                            edit((lens.get_mut)(record));
                        }
                    }
                }
            }
        }
        edit_all(&mut self.tasks, &mut edit);
        edit_all(&mut self.conveyor, &mut edit);
        self.workers
            .iter_mut()
            .flat_map(|worker| worker.times.values_mut())
            .for_each(edit);
    }

    /// Changes every list of task ids.
    pub(crate) fn edit_id_lists(&mut self, mut edit: impl FnMut(&mut Vec<String>)) {
        for field in Task::FIELDS {
            if let Kind::Ids(lens) = &field.kind {
                self.tasks.iter_mut().map(lens.get_mut).for_each(&mut edit);
            }
        }
        for group in self.together.iter_mut().chain(&mut self.apart) {
            edit(group);
        }
        for worker in &mut self.workers {
            let mut cannot = Vec::from_iter(std::mem::take(&mut worker.cannot));
            edit(&mut cannot);
            worker.cannot.extend(cannot);
            for (id, times) in std::mem::take(&mut worker.times) {
                let mut ids = vec![id];
                edit(&mut ids);
                worker.times.extend(ids.pop().map(|id| (id, times)));
            }
        }
        edit(&mut self.current_order.back);
        edit(&mut self.current_order.tasks);
    }
}
