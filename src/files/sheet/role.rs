//! What a column of a task table can be taken for.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::line::Task;
use crate::line::fields::{self, AFTER, Field, ID, NAME, TIMES};
use crate::line::text::parse_choice;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Ignored,
    Id,
    Name,
    Time,
    After,
    Before,
    /// One of [`fields::attributes`].
    Attribute(&'static Field<Task>),
}

impl Role {
    pub fn all() -> Vec<Self> {
        let basic = [
            Self::Ignored,
            Self::Id,
            Self::Name,
            Self::Time,
            Self::After,
            Self::Before,
        ];
        let attributes = fields::attributes().map(Self::Attribute);
        basic.into_iter().chain(attributes).collect()
    }

    /// The role of a column that holds this field.
    pub(super) fn of(field: &'static Field<Task>) -> Self {
        [
            (ID, Self::Id),
            (NAME, Self::Name),
            (TIMES, Self::Time),
            (AFTER, Self::After),
        ]
        .into_iter()
        .find(|&(basic, _)| basic == field)
        .map_or(Self::Attribute(field), |(_, role)| role)
    }

    /// Its name in `--columns`.
    fn word(self) -> &'static str {
        match self {
            Self::Ignored => "ignore",
            Self::Id => "id",
            Self::Name => "name",
            Self::Time => "time",
            Self::After => "after",
            Self::Before => "before",
            Self::Attribute(field) => field.name,
        }
    }

    pub fn label(self) -> Cow<'static, str> {
        match self {
            Self::Ignored => "ignored".into(),
            Self::Id => "task id".into(),
            Self::Name => "name".into(),
            Self::Time => "time".into(),
            Self::After => "predecessors".into(),
            Self::Before => "successors".into(),
            Self::Attribute(field) => field.header.to_lowercase().into(),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_choice(text, "a kind of column", &Self::all(), Self::word)
    }
}
