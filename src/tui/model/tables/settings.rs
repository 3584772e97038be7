//! The rows of the Line table.

use strum::VariantArray;

use crate::error::Result;
use crate::files::sheet::{amounts, copies, optional_count};
use crate::line::{Line, Pace, Share, Time, list};

#[derive(Clone, Copy, PartialEq, Eq, VariantArray)]
pub(super) enum Setting {
    CycleTime,
    AvailableTime,
    Layout,
    Parallel,
    TimeUnit,
    Name,
    Source,
    Operators,
    Crossing,
    Uptime,
    Variation,
    Risk,
    ToolsPerStation,
    ToolStock,
    Limits,
}

impl Setting {
    /// Those from the operators on are there only while the line has a use for them.
    pub fn shown(line: &Line) -> Vec<Self> {
        let is_shown = |setting: &Self| match setting {
            Self::Operators => line.operators.is_some(),
            Self::Crossing => line.plan_crossing().is_some(),
            Self::Uptime => line.uptime.is_some(),
            Self::Variation | Self::Risk => {
                line.variation.or(line.risk).is_some() || line.times_vary()
            }
            Self::ToolsPerStation => line.tools_per_station.is_some() || line.has_tools(),
            Self::ToolStock => !line.tool_stock.is_empty() || line.has_tools(),
            Self::Limits => {
                !line.limits.is_empty() || line.tasks.iter().any(|it| !it.uses.is_empty())
            }
            _ => true,
        };
        Self::VARIANTS.iter().copied().filter(is_shown).collect()
    }

    pub fn row(self, line: &Line) -> usize {
        let row = Self::shown(line).iter().position(|&it| it == self);
        row.unwrap_or(0)
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::CycleTime => "Cycle time",
            Self::AvailableTime => "Available time",
            Self::Layout => "Layout",
            Self::Parallel => "Parallel stations",
            Self::TimeUnit => "Time unit",
            Self::Name => "Name",
            Self::Source => "Source",
            Self::Operators => "Operators",
            Self::Crossing => "Crossing",
            Self::Uptime => "Uptime",
            Self::Variation => "Variation",
            Self::Risk => "Risk",
            Self::ToolsPerStation => "Tools per station",
            Self::ToolStock => "Tool stock",
            Self::Limits => "Limits",
        }
    }

    pub fn explanation(self) -> &'static str {
        match self {
            Self::CycleTime => {
                "The time between two units (the takt). Typing it replaces the available time."
            }
            Self::AvailableTime => {
                "The time in which the whole demand must be made, in the unit of the tasks; \
                 it sets the cycle time."
            }
            Self::Layout => "u, straight, two-sided or two-sided-u.",
            Self::Parallel => {
                "Empty forbids them. 0 gives a task longer than the cycle the operators it needs; \
                 more adds so many."
            }
            Self::TimeUnit => "A label only, such as s or min.",
            Self::Name => "What the line is called.",
            Self::Source => "Where the data come from.",
            Self::Operators => {
                "A head count. With no cycle time, a balance seeks the shortest cycle for it."
            }
            Self::Crossing => "The time to walk from one leg of the U to the other.",
            Self::Uptime => {
                "The share of the available time in which the line really runs (OEE), such as 85%. \
                 It makes the cycle shorter than the takt."
            }
            Self::Variation => {
                "Standard deviation ÷ time, such as 10%, for tasks with no deviation of their own."
            }
            Self::Risk => {
                "The accepted chance that a station overruns in a cycle, such as 5%. \
                 Empty balances by mean times."
            }
            Self::ToolsPerStation => "The most kinds of tool at one station. Empty sets no limit.",
            Self::ToolStock => {
                "The copies that the plant owns, as in press=2, oven=1. Other tools are not limited."
            }
            Self::Limits => "The most that one operator's tasks may use, as in space=8, strain=12.",
        }
    }

    pub fn text(self, line: &Line) -> String {
        let count = |count: Option<usize>| count.map(|n| n.to_string()).unwrap_or_default();
        let share = |share: Option<Share>| share.map(|it| it.to_string()).unwrap_or_default();
        match (self, line.pace) {
            (Self::CycleTime, Some(Pace::CycleTime(time)))
            | (Self::AvailableTime, Some(Pace::AvailableTime(time))) => time.to_string(),
            (Self::CycleTime | Self::AvailableTime, _) => String::new(),
            (Self::Layout, _) => line.layout.to_string(),
            (Self::Parallel, _) => count(line.parallel),
            (Self::Operators, _) => count(line.operators),
            (Self::Crossing, _) => line.crossing.map(|it| it.to_string()).unwrap_or_default(),
            (Self::Uptime, _) => share(line.uptime),
            (Self::Variation, _) => share(line.variation),
            (Self::Risk, _) => share(line.risk),
            (Self::ToolsPerStation, _) => count(line.tools_per_station),
            (Self::ToolStock, _) => list::join_named(&line.tool_stock),
            (Self::Limits, _) => list::join_named(&line.limits),
            (Self::TimeUnit, _) => line.time_unit.clone(),
            (Self::Name, _) => line.name.clone(),
            (Self::Source, _) => line.source.clone(),
        }
    }

    pub fn set(self, line: &mut Line, text: &str) -> Result<()> {
        let given = Some(text).filter(|text| !text.is_empty());
        match self {
            // Clearing the empty one of the two leaves the other.
            Self::CycleTime | Self::AvailableTime if text.is_empty() => {
                if !self.text(line).is_empty() {
                    line.pace = None;
                }
            }
            Self::CycleTime => line.pace = Some(Pace::CycleTime(Time::parse_typed(text)?)),
            Self::AvailableTime => line.pace = Some(Pace::AvailableTime(Time::parse_typed(text)?)),
            Self::Layout => line.layout = text.parse()?,
            Self::Parallel => line.parallel = optional_count(text, "a number of extra operators")?,
            Self::Operators => line.operators = optional_count(text, "a number of operators")?,
            Self::Crossing => line.crossing = given.map(Time::parse_typed).transpose()?,
            Self::Uptime => {
                let share = |text| Share::parse_typed(text, Share::ONE);
                line.uptime = given.map(share).transpose()?;
            }
            Self::Variation => line.variation = given.map(Share::parse_variation).transpose()?,
            Self::Risk => line.risk = given.map(Share::parse_risk).transpose()?,
            Self::ToolsPerStation => {
                line.tools_per_station = optional_count(text, "a number of tools")?;
            }
            Self::ToolStock => line.tool_stock = copies(text)?,
            Self::Limits => line.limits = amounts(text)?,
            Self::TimeUnit => line.time_unit = text.into(),
            Self::Name => line.name = text.into(),
            Self::Source => line.source = text.into(),
        }
        Ok(())
    }
}
