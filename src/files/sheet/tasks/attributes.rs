//! A task's further fields, from the cells of its row.

use rustc_hash::FxHashMap;

use crate::error::{Result, refuse};
use crate::files::sheet::cells::{Cell, Row};
use crate::files::sheet::field_cells::{amounts, read_cell};
use crate::files::sheet::numbers::{Times, looks_numeric};
use crate::files::sheet::reading::Reading;
use crate::files::sheet::role::Role;
use crate::files::sheet::words::{self, Unit};
use crate::files::sheet::{labelled, template};
use crate::line::fields::{
    self, ALLOWANCE, CURRENT, DEVIATION, Field, Kind, RATING, READINGS, STATION, TOOLS,
};
use crate::line::text::{excerpt, letters};
use crate::line::{Model, Share, Task, Time, list};

/// A rating outside these is on some other scale, such as points or a difference from 100%.
const RATINGS: [Share; 2] = [Share::percent(40), Share::percent(200)];
/// A bare allowance between 1 and this is a factor: 1.15 adds 15%.
const MOST_FACTOR: f64 = 2.0;

struct Source {
    field: &'static Field<Task>,
    column: usize,
    /// It names what a column of amounts holds.
    header: String,
    unit: Option<Unit>,
    /// Of a deviation: whether it is squared, and the model that it is for, unless for all.
    is_variance: bool,
    model: Option<usize>,
}

pub(super) struct Attributes {
    sources: Vec<Source>,
    /// Whether taktline wrote the table, so that each cell is as it would be typed.
    is_own: bool,
    /// Those that a label gives for all tasks.
    rating: Option<Share>,
    allowance: Option<Share>,
}

impl Attributes {
    pub fn of(reading: &mut Reading) -> Self {
        let others = fields::attributes().filter(|field| ![CURRENT, STATION].contains(field));
        let roles = others.map(|field| (field, Role::Attribute(field)));
        let mut sources = Vec::new();
        for (field, role) in roles.chain([(DEVIATION, Role::Variance)]) {
            let columns = reading.with(role);
            sources.extend(columns.iter().enumerate().map(|(place, &column)| Source {
                field,
                column,
                header: reading.table.headers[column].trim().into(),
                unit: words::unit_of(&reading.table.headers[column]),
                is_variance: role == Role::Variance,
                model: (columns.len() > 1).then_some(place),
            }));
        }
        let has = |field| sources.iter().any(|source| source.field == field);
        let [rating, allowance] = [RATING, ALLOWANCE].map(|field| {
            let is_label = |label: &str| words::names(label, field);
            (has(READINGS) && !has(field))
                .then(|| labelled::take(reading, is_label, |text| share(field, text)))?
        });
        Self {
            sources,
            is_own: template::is_task_table(&reading.table.headers),
            rating,
            allowance,
        }
    }

    /// "Press", "press" and "Press." are one tool, which is called as it first was.
    pub fn unify_tools(&self, tasks: &mut [Task]) {
        let mut spellings = FxHashMap::default();
        for task in tasks.iter_mut().filter(|_| !self.is_own) {
            for tool in std::mem::take(&mut task.tools) {
                let key = words::plain(tool.trim_end_matches('.'));
                let first = spellings.entry(key).or_insert(tool);
                if !task.tools.contains(first) {
                    task.tools.push(first.clone());
                }
            }
        }
    }

    /// A time study gives the deviation, where no column does.
    pub fn read(
        &self,
        row: &Row,
        task: &mut Task,
        models: &[Model],
        times: &mut Times,
    ) -> Result<()> {
        (task.rating, task.allowance) = (self.rating, self.allowance);
        for source in &self.sources {
            if let Some(cell) = row.given(source.column) {
                let read = if self.is_own && !source.is_variance {
                    read_cell(&source.field.into(), task, cell, models, times)
                } else {
                    source.read(cell, task, models, times)
                };
                read.map_err(|error| error.at(row.place(source.column)))?;
            }
        }
        let deviation = task.time_study().and_then(|study| study.deviation);
        if let Some(deviation) = deviation.filter(|_| !self.is_own && task.deviation.is_empty()) {
            task.deviation = vec![deviation; models.len()];
        }
        Ok(())
    }
}

impl Source {
    fn read(
        &self,
        cell: &Cell,
        task: &mut Task,
        models: &[Model],
        times: &mut Times,
    ) -> Result<()> {
        let (field, text) = (self.field, cell.text());
        match &field.kind {
            Kind::Names(_) if field == TOOLS => {
                for tool in list::split(text)
                    .into_iter()
                    .filter(|_| !words::is_nothing(text))
                {
                    if !words::is_by_hand(&tool) {
                        task.tools.push(tool);
                    }
                }
            }
            Kind::Text(_) | Kind::Word(_) => read_cell(&field.into(), task, cell, models, times)?,
            _ if words::is_no_time(text) => {}
            Kind::Time(lens) => *(lens.get_mut)(task) = times.read_in(cell, self.unit)?,
            Kind::Share(lens, _) => *(lens.get_mut)(task) = Some(share(field, text)?),
            Kind::Amounts(_) if text.contains('=') => task.uses.extend(amounts(text)?),
            Kind::Amounts(_) => {
                let name = Some(self.header.clone()).filter(|name| !name.is_empty());
                let name = name.unwrap_or_else(|| letters(self.column));
                *task.uses.entry(name).or_default() += Time::parse_typed(text)?;
            }
            Kind::Series(_) if looks_numeric(cell) || self.model.is_some() => {
                task.readings.push(times.read_in(cell, self.unit)?);
            }
            Kind::TimeOrTimes(_) if !text.contains('=') => {
                let mut deviation = times.read_in(cell, self.unit.filter(|_| !self.is_variance))?;
                if self.is_variance {
                    deviation = format!("{:.6}", deviation.to_f64().sqrt()).parse()?;
                }
                task.deviation.resize(models.len(), Time::ZERO);
                let own = (task.deviation.iter_mut().enumerate())
                    .filter(|(model, _)| self.model.is_none_or(|own| own == *model));
                own.for_each(|(_, time)| *time = deviation);
            }
            _ => read_cell(&field.into(), task, cell, models, times)?,
        }
        Ok(())
    }
}

fn share(field: &Field<Task>, text: &str) -> Result<Share> {
    if field == RATING {
        let rating = Share::parse_typed(text, RATINGS[1])?;
        if !(RATINGS[0]..=RATINGS[1]).contains(&rating) {
            refuse!(
                "\"{}\" is not a rating from 40% to 200%; write a normal pace as 100% or 1, or \
                 leave the column out with --columns rating=none",
                excerpt(text)
            );
        }
        return Ok(rating);
    }
    let bare = text.parse::<Share>()?;
    if !text.contains('%') && bare >= Share::ONE && bare.to_f64() < MOST_FACTOR {
        return (bare.as_decimal() - Share::ONE.as_decimal())
            .to_string()
            .parse();
    }
    Share::parse_typed(text, Share::ONE)
}
