//! What the user says about how to read a table, and the questions that ask for it.

use std::fmt;
use std::ops::RangeInclusive;

use strum::{Display, IntoStaticStr, VariantArray};

use super::Role;
use super::cells::Row;
use crate::error::{Result, refuse};
use crate::line::text::excerpt;

/// Each field but the last is the flag of its name.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Choices {
    /// A sheet's name, or its number from 1.
    pub sheet: Option<String>,
    /// Which of the sheet's tables, from 1.
    pub table: Option<usize>,
    /// As in `id=A,time=C,after=D`. A later word about a column replaces an earlier one.
    pub columns: Vec<String>,
    /// As in `header=3,task=12,ignore=14+20-25`, with `hidden` for all hidden rows.
    pub rows: Vec<String>,
    /// A file, a sheet, or one of [`Choices::ORDER`], [`Choices::COLUMNS`] and [`Choices::NONE`].
    pub precedence: Option<String>,
    /// A sheet, or [`Choices::NONE`].
    pub skills: Option<String>,
    /// As in `1=no,2=75%,3=yes`.
    pub skill_levels: Vec<String>,
    pub assume: Vec<Assumption>,
    pub encoding: Option<String>,
    /// Whether the rows are for a line that has tasks already, which their lists may name.
    pub is_addition: bool,
}

/// One side of a doubt that no row or column settles.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Assumption {
    TasksDown,
    TasksAcross,
    /// In a matrix, a row's task comes before a column's; in a list of arcs, the left one first.
    Forward,
    Backward,
    /// `3-7` is tasks 3 and 7.
    Lists,
    Ranges,
    #[strum(serialize = "m:ss")]
    MinutesSeconds,
    #[strum(serialize = "h:mm")]
    HoursMinutes,
    /// Several columns of times are parts of one model's.
    Sum,
    /// What the numbers of a skills matrix are.
    OwnTimes,
    Percentages,
    /// What a blank in it says.
    BlankCan,
    BlankCannot,
}

impl Choices {
    /// Each task comes after the one listed before it.
    pub const ORDER: &str = "order";
    /// Only the task table's own columns count.
    pub const COLUMNS: &str = "columns";
    pub const NONE: &str = "none";

    pub fn column(role: Role, columns: &str) -> Self {
        Self {
            columns: vec![format!("{role}={columns}")],
            ..Self::default()
        }
    }

    pub fn row(is_task: bool, rows: &str) -> Self {
        let word = if is_task { "task" } else { "ignore" };
        Self {
            rows: vec![format!("{word}={rows}")],
            ..Self::default()
        }
    }

    pub fn precedence(source: &str) -> Self {
        Self {
            precedence: Some(source.into()),
            ..Self::default()
        }
    }

    pub fn assuming(assumption: Assumption) -> Self {
        Self {
            assume: vec![assumption],
            ..Self::default()
        }
    }

    /// These choices and those, which hold where the two differ.
    pub fn and(&self, more: &Self) -> Self {
        let either = |old: &Option<String>, new: &Option<String>| new.clone().or(old.clone());
        Self {
            sheet: either(&self.sheet, &more.sheet),
            table: more.table.or(self.table),
            columns: [&self.columns[..], &more.columns].concat(),
            rows: [&self.rows[..], &more.rows].concat(),
            precedence: either(&self.precedence, &more.precedence),
            skills: either(&self.skills, &more.skills),
            skill_levels: [&self.skill_levels[..], &more.skill_levels].concat(),
            assume: [&self.assume[..], &more.assume].concat(),
            encoding: either(&self.encoding, &more.encoding),
            is_addition: self.is_addition,
        }
    }

    /// Whichever of the two sides was assumed last.
    pub(super) fn side(&self, sides: [Assumption; 2]) -> Option<Assumption> {
        self.assume
            .iter()
            .copied()
            .rfind(|said| sides.contains(said))
    }

    /// Whether tasks stand across, if the user has said.
    pub(super) fn are_across(&self) -> Option<bool> {
        let side = self.side([Assumption::TasksDown, Assumption::TasksAcross])?;
        Some(side == Assumption::TasksAcross)
    }

    /// As they would be typed in a shell.
    fn flags(&self) -> String {
        let list = |items: &[String]| (!items.is_empty()).then(|| items.join(","));
        let assumed: Vec<String> = self.assume.iter().map(ToString::to_string).collect();
        let flags = [
            ("sheet", self.sheet.clone()),
            ("table", self.table.map(|table| table.to_string())),
            ("columns", list(&self.columns)),
            ("rows", list(&self.rows)),
            ("precedence", self.precedence.clone()),
            ("skill-levels", list(&self.skill_levels)),
            ("assume", list(&assumed)),
        ];
        let typed =
            |(flag, value): (&str, Option<String>)| Some(format!("--{flag} {}", quoted(&value?)));
        flags
            .into_iter()
            .filter_map(typed)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// A sheet's name is a stranger's text, which the user is about to paste into a shell.
pub(super) fn quoted(value: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || "=+,@:-_.%".contains(c);
    if value.chars().all(is_safe) {
        value.into()
    } else if value.chars().all(|c| is_safe(c) || " ()&'".contains(c)) {
        format!("\"{value}\"")
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

/// Each `word=value` of lists such as `a=1,2,b=3`, where a value alone keeps the word before it.
pub(in crate::files) fn pairs(lists: &[String]) -> impl Iterator<Item = (&str, &str)> {
    let items = lists.iter().flat_map(|list| list.split(',')).map(str::trim);
    items
        .filter(|item| !item.is_empty())
        .scan("", |word, item| {
            let (named, value) = item.split_once('=').unwrap_or((word, item));
            *word = named.trim();
            Some((*word, value.trim()))
        })
}

/// [`Choices::rows`], understood.
#[derive(Default)]
pub(in crate::files) struct RowChoices {
    /// 0 if the table has no header.
    pub header: Option<usize>,
    /// Whether hidden rows count like any others.
    pub keeps_hidden: Option<bool>,
    /// Whether these rows are tasks.
    tasks: Vec<(RangeInclusive<usize>, bool)>,
}

impl RowChoices {
    pub fn of(choices: &Choices) -> Result<Self> {
        let mut rows = Self::default();
        for (word, value) in pairs(&choices.rows) {
            match (word, value) {
                ("header", "none") => rows.header = Some(0),
                ("header", _) => rows.header = Some(row_number(value)?),
                ("task" | "ignore", "hidden") => rows.keeps_hidden = Some(word == "task"),
                ("task" | "ignore", _) => {
                    for range in value.split('+') {
                        let (first, last) = range.split_once('-').unwrap_or((range, range));
                        let numbers = row_number(first)?..=row_number(last)?;
                        rows.tasks.push((numbers, word == "task"));
                    }
                }
                _ => refuse!("write --rows as header=3,task=12,ignore=14+20-25"),
            }
        }
        Ok(rows)
    }

    /// Whether the user has called this row a task, or has left it out.
    pub fn is_task(&self, row: &Row) -> Option<bool> {
        let said = self.tasks.iter().rfind(|said| said.0.contains(&row.number));
        let as_hidden = (row.is_hidden && self.keeps_hidden == Some(false)).then_some(false);
        said.map(|said| said.1).or(as_hidden)
    }
}

fn row_number(text: &str) -> Result<usize> {
    let text = text.trim();
    match super::cells::row_number(text) {
        Some(number @ 1..) => Ok(number),
        _ => refuse!("\"{}\" in --rows is not the number of a row", excerpt(text)),
    }
}

/// A point at which the sheet can be read in several ways. Until it is answered, the reading
/// goes on as if by the first answer.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Question {
    pub doubt: String,
    pub answers: Vec<Answer>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Answer {
    pub reading: String,
    /// What picks it, on top of the choices so far.
    pub choices: Choices,
}

impl Question {
    pub(super) fn new<T: Into<String>>(
        doubt: String,
        answers: impl IntoIterator<Item = (T, Choices)>,
    ) -> Self {
        let answer = |(reading, choices): (T, Choices)| Answer {
            reading: reading.into(),
            choices,
        };
        Self {
            doubt,
            answers: answers.into_iter().map(answer).collect(),
        }
    }
}

/// With the flags that answer it.
impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let request = if self.answers.len() == 1 {
            "Confirm"
        } else {
            "Say which"
        };
        write!(f, "{}. {request}", self.doubt)?;
        for (index, answer) in self.answers.iter().enumerate() {
            let mark = if index == 0 { ':' } else { ';' };
            write!(
                f,
                "{mark} {} for {}",
                answer.choices.flags(),
                answer.reading
            )?;
        }
        Ok(())
    }
}
