//! What a column or a row of a task table can be taken for.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::words::Meaning;
use crate::error::{Error, Result};
use crate::line::Task;
use crate::line::fields::{
    self, AFTER, CURRENT, DEVIATION, Field, ID, NAME, READINGS, TIMES, TOOLS, USES,
};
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
    /// The square of a task's deviation.
    Variance,
    /// Names the models whose time the row gives; or, under a model's name, ticks its tasks.
    Model,
    CycleTime,
    /// The earlier and the later tasks of a list of arcs that stands beside the tasks.
    From,
    To,
    /// A list of arcs with both ends in one cell.
    Arcs,
    /// A column of a precedence matrix.
    Matrix,
}

impl Role {
    pub const CURRENT: Self = Self::Attribute(CURRENT);
    pub const READINGS: Self = Self::Attribute(READINGS);

    pub fn all() -> Vec<Self> {
        let basic = [
            Self::Ignored,
            Self::Id,
            Self::Name,
            Self::Time,
            Self::After,
            Self::Before,
        ];
        let rare = [
            Self::Variance,
            Self::Model,
            Self::CycleTime,
            Self::From,
            Self::To,
            Self::Arcs,
            Self::Matrix,
        ];
        let attributes = fields::attributes().map(Self::Attribute);
        basic.into_iter().chain(attributes).chain(rare).collect()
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

    /// Whether several columns may have it.
    pub fn is_shared(self) -> bool {
        match self {
            Self::Attribute(field) => [READINGS, DEVIATION, TOOLS, USES].contains(&field),
            Self::Ignored | Self::Time | Self::After | Self::Before => true,
            role => matches!(role, Self::Variance | Self::Model | Self::Matrix),
        }
    }

    /// Whether its cells are precedence, in any form.
    pub fn is_precedence(self) -> bool {
        matches!(self, Self::After | Self::Before | Self::Matrix) || self.is_arc_list()
    }

    /// Whether its cells have nothing to do with the task in their row.
    pub(super) fn is_arc_list(self) -> bool {
        matches!(self, Self::From | Self::To | Self::Arcs)
    }

    /// Its name in `--columns`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Ignored => "ignore",
            Self::Id => "id",
            Self::Name => "name",
            Self::Time => "time",
            Self::After => "after",
            Self::Before => "before",
            Self::Attribute(field) => field.name,
            Self::Variance => "variance",
            Self::Model => "model",
            Self::CycleTime => "cycle-time",
            Self::From => "from",
            Self::To => "to",
            Self::Arcs => "arcs",
            Self::Matrix => "matrix",
        }
    }

    pub fn label(self) -> Cow<'static, str> {
        match self {
            Self::Ignored => "left out".into(),
            Self::Id => "task id".into(),
            Self::After => "predecessors".into(),
            Self::Before => "successors".into(),
            Self::Attribute(field) => field.header.to_lowercase().into(),
            Self::CycleTime => "cycle time".into(),
            Self::From => "arcs from".into(),
            Self::To => "arcs to".into(),
            Self::Name | Self::Time | Self::Variance | Self::Model | Self::Arcs | Self::Matrix => {
                self.word().into()
            }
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

/// A column's role with the evidence for it, or with the reason that it has none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Taken {
    pub role: Role,
    pub why: &'static str,
}

/// The reason for whatever the user has settled.
pub(super) const AS_TOLD: &str = "as you said";
pub(super) const NO_SIGN_OF_MODEL: &str = "numbers, with no sign of being a model's times";
/// The evidence that makes several columns one model's.
pub(super) const BY_TURNS: &str = "each task has its time in just one of these columns";
/// The evidence that makes a column a model, even where it is the only one.
pub(super) const BY_DEMAND: &str = "there is a demand for it";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::files) enum RowRole {
    Header,
    Task,
    /// Another predecessor, or another model's time, of a task in a row above.
    MoreOfTask,
    /// It holds only arcs of a list beside the tasks.
    Arcs,
    /// The demand, or a conveyor's windows or walks, under each column.
    Margin(Meaning),
    /// It names the station of the tasks below it.
    Station,
    /// A label and a value that the line has taken, such as the cycle time.
    Setting,
    /// With the reason.
    LeftOut(&'static str),
}

impl RowRole {
    pub const TOTAL: Self = Self::LeftOut("a total");
    pub const FIGURE: Self = Self::LeftOut("a figure about the line");
    pub const TITLE: Self = Self::LeftOut("above the table");

    pub fn label(self) -> &'static str {
        match self {
            Self::Header => "headers",
            Self::Task => "a task",
            Self::MoreOfTask => "more of a task",
            Self::Arcs => "arcs",
            Self::Margin(Meaning::Field(name)) => name,
            Self::Margin(_) => "the demand",
            Self::Station => "a current station",
            Self::Setting => "a setting",
            Self::LeftOut(why) => why,
        }
    }
}
